//! What each result has to tell, one file for each, and the tables that they share.

mod bars;
mod bounds;
mod catalogue;
mod check;
mod collapse;
mod design;
mod elastic;
mod envelope;
mod history;
mod loads;
mod masonry;
mod mechanisms;
mod moving;
mod reserve;
mod section;
mod shakedown;

pub(super) use elastic::ENVELOPES;
pub(super) use mechanisms::{Notation, way};

use super::document::{Cell, Column, Document, row};
use crate::model::FrameKind;
use crate::named::Named;
use crate::path::Sway;
use crate::readable::{Measure, Unit};
use crate::results::{Hinge, MemberForces};
use crate::units::Units;
use crate::words;

/// Significant figures of a load factor: as many as the proof supports.
const FACTOR_DIGITS: usize = 6;

/// Follows any result of the hand method that leaves out an interaction.
const BENDING_ONLY: &str = "This working is for bending alone. Axial force alters the plastic moments of this frame, so no factor here is proved safe: the true one is that of the collapse analysis.";

/// Opens any result in second order.
const VERIFIED: &str = "Each state is verified for equilibrium on the deformed shape, not proved: the bound \
    theorems do not hold in second order. Members are straight, free of residual stress and held out of the plane.";

fn factor(value: f64) -> String {
    words::figures(value, FACTOR_DIGITS)
}

fn tilt(sway: Sway, units: Units) -> String {
    let way = if sway.angle < 0.0 { "−x" } else { "+x" };
    let angle = format!("The frame leans {} rad towards {way}", words::number(sway.angle.abs()));
    match sway.height.zip(sway.columns) {
        Some((height, columns)) => format!(
            "{angle}: the sway imperfection of EN 1993-1-1, 5.3.2, for h = {} {} and m = {columns}.",
            words::number(height),
            units.length.symbol()
        ),
        None => format!("{angle}, as its sway imperfection."),
    }
}

/// What moves at a hinge, unless it is the member's own section that yields.
fn nature(hinge: &Hinge) -> Option<String> {
    match (hinge.support.as_ref().zip(hinge.movement), hinge.slack) {
        (Some((node, movement)), true) => Some(format!("support {node} lifts off in {movement}")),
        (Some((node, movement)), false) => Some(format!("support {node} yields in {movement}")),
        (None, true) => Some("slack".into()),
        (None, false) => hinge.joint.then(|| "joint yields".into()),
    }
}

impl Document {
    /// The symbol and the unit of what a member carries along its axis.
    fn axial(&self, units: Units) -> (&'static str, Unit) {
        match self.kind {
            FrameKind::Plane => ("N", units.force.symbol().into()),
            FrameKind::Grillage => ("T", units.moment().into()),
        }
    }

    /// The columns of a node's three values, given the units of those that do not turn and that do.
    fn at_node(&self, names: [&str; 3], along: Unit, about: Unit) -> [Column; 3] {
        let unit = |k: usize| if self.kind.turns(k) { &about } else { &along };
        self.kind.reported([0, 1, 2].map(|k| Column::of(names[k], unit(k))))
    }

    fn reaction_columns(&self, units: Units) -> [Column; 3] {
        let names = match self.kind {
            FrameKind::Plane => ["Fx", "Fy", "Mz"],
            FrameKind::Grillage => ["Mx", "My", "Fz"],
        };
        self.at_node(names, units.force.symbol().into(), units.moment().into())
    }

    /// Axial columns appear only where a hinge extends, and those of torsion where one twists.
    pub(super) fn hinges(&mut self, caption: &str, units: Units, hinges: &[Hinge]) {
        let (force, length) = (units.force.symbol(), units.length.symbol());
        let columns = [
            Column::new("Member"),
            Column::of("At", length),
            Column::of("x", length),
            Column::of("y", length),
            Column::of("Moment", units.moment()),
            Column::new("Rotation"),
            Column::of("Axial", force),
            Column::new("Extension"),
        ];
        let extends = |hinge: &Hinge| hinge.extension.abs() > 1e-12 * hinge.rotation.abs();
        let shown = if hinges.iter().any(extends) { 8 } else { 6 };
        let twists = hinges.iter().any(|hinge| hinge.twist.is_some_and(|twist| twist != 0.0));
        let torsion = [Column::of("Torque", units.moment()), Column::new("Twist")];
        let has_names = hinges.iter().any(|hinge| hinge.name.is_some());
        let has_notes = hinges.iter().any(|hinge| nature(hinge).is_some());
        let rows = hinges.iter().map(|h| {
            let cells =
                row![h.member.as_str(), h.at, h.x, h.y, h.moment, h.rotation, h.axial, h.extension];
            cells
                .into_iter()
                .take(shown)
                .chain(row![h.torque, h.twist].into_iter().filter(|_| twists))
                .chain(has_names.then(|| h.name.as_deref().into()))
                .chain(has_notes.then(|| nature(h).into()))
                .collect()
        });
        let columns = columns
            .into_iter()
            .take(shown)
            .chain(torsion.into_iter().filter(|_| twists))
            .chain(has_names.then(|| Column::new("Section")))
            .chain(has_notes.then(|| Column::new("Note")));
        self.table("hinges", caption, columns, rows);
    }

    fn member_forces<'a>(
        &mut self,
        caption: &str,
        units: Units,
        members: impl Iterator<Item = (&'a str, &'a MemberForces)>,
    ) {
        self.member_forces_as("members", caption, units, members);
    }

    fn member_forces_as<'a>(
        &mut self,
        table: &'static str,
        caption: &str,
        units: Units,
        members: impl Iterator<Item = (&'a str, &'a MemberForces)>,
    ) {
        let (force, moment) = (units.force.symbol(), units.moment());
        let ends = [self.axial(units), ("V", force.into()), ("M", (&moment).into())]
            .into_iter()
            .flat_map(|(name, unit)| {
                ["start", "end"].map(|end| Column::of(format!("{name} {end}"), &unit))
            });
        let peak = [Column::of("Largest M", &moment), Column::of("At", units.length.symbol())];
        let rows = members.map(|(name, f)| {
            let axial = f.t.unwrap_or(f.n);
            row![
                name,
                axial[0],
                axial[1],
                f.v[0],
                f.v[1],
                f.m[0],
                f.m[1],
                f.largest_moment,
                f.largest_moment_at
            ]
        });
        self.table(
            table,
            caption,
            [Column::new("Member")].into_iter().chain(ends).chain(peak),
            rows,
        );
    }

    fn displacements(
        &mut self,
        table: &'static str,
        caption: &str,
        units: Units,
        displacements: &Named<[f64; 3]>,
    ) {
        let names = match self.kind {
            FrameKind::Plane => ["ux", "uy", "rz"],
            FrameKind::Grillage => ["rx", "ry", "uz"],
        };
        let movements = self.at_node(names, units.readable(Measure::Small), "rad".into());
        let columns = [Column::new("Node")].into_iter().chain(movements);
        let rows = displacements.iter().map(|(name, u)| row![name, u[0], u[1], u[2]]);
        self.table(table, caption, columns, rows);
    }

    fn reactions(&mut self, units: Units, reactions: &Named<[f64; 3]>) {
        self.reactions_as("reactions", "Reactions", units, reactions);
    }

    fn reactions_as(
        &mut self,
        table: &'static str,
        caption: &str,
        units: Units,
        reactions: &Named<[f64; 3]>,
    ) {
        let columns = [Column::new("Node")].into_iter().chain(self.reaction_columns(units));
        let rows = reactions.iter().map(|(name, values)| {
            [Cell::from(name)].into_iter().chain(values.map(Cell::from)).collect()
        });
        self.table(table, caption, columns, rows);
    }
}
