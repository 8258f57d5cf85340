//! The report of an elastic analysis.

use super::envelope::PARTS;
use super::{VERIFIED, tilt};
use crate::check::Finding;
use crate::model::{FrameKind, Vector};
use crate::path::Ending;
use crate::readable::{Measure, Unit};
use crate::report::document::{Column, Describe, Document, Medium, Tone, row};
use crate::response::{Buckled, Elastic, ElasticState};
use crate::statics::largest;
use crate::units::Units;
use crate::words::{list, number};

pub(in crate::report) const ENVELOPES: &str = "Envelopes: forces over the ultimate combinations, and deflection across each member over the service ones";
/// A moment or a movement below this size, as it is shown, is rounding.
const TRACE: f64 = 1e-9;

impl Describe for Elastic {
    fn describe(&self, document: &mut Document) {
        document.kind = self.frame.kind;
        document.title(self.frame.title());
        document.limits(self.units, &self.limits);
        if self.second_order {
            document.paragraph(VERIFIED);
        }
        document.patterns(&self.frame);
        if !self.moving.is_empty() {
            document.paragraph("The envelopes are over every position tried. Each combination is given in full where its moment is largest.");
        }
        let is_abridged = document.abridges(self.combinations.len());
        if document.medium != Medium::Page {
            document.envelopes(ENVELOPES, self.units, &self.envelopes);
            document.case_reactions(self.units, &self.case_reactions);
            document.influence(self.units, &self.influence);
        }
        for (name, state) in self.combinations.iter().filter(|_| !is_abridged) {
            document.combination(Some(name));
            if let Some(sway) = state.imperfection {
                document.paragraph(tilt(sway, self.units));
            }
            document.paragraph(extremes(state, self.units, self.frame.kind));
            for (what, names) in [("Slack", &state.slack), ("Lifted off", &state.lifted)] {
                if !names.is_empty() {
                    document.paragraph(format!("{what}: {}.", list(names)));
                }
            }
            tables(document, state, self.units);
        }
        document.combination(None);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

impl Document {
    /// A verdict on the problem's limits, and each of them.
    pub(in crate::report) fn limits(&mut self, units: Units, limits: &[Finding]) {
        let Some(worst) = limits.iter().max_by(|a, b| a.utilisation.total_cmp(&b.utilisation))
        else {
            return;
        };
        let small = units.readable(Measure::Small);
        let (tone, outcome) = match worst.passed {
            true => (Tone::Good, "Within its limits; the nearest is"),
            false => (Tone::Bad, "Exceeds its limits; the worst is"),
        };
        let [value, limit] = [worst.value, worst.limit].map(|length| small.show(length));
        self.verdict(
            tone,
            format!("{outcome} {}, which moves {value} of {limit} allowed", worst.subject),
        );
        let names = ["Limit", "Of", "Combination"].map(Column::new);
        let sizes = ["Value", "Allowed"].map(|title| Column::of(title, &small));
        let columns = names.into_iter().chain(sizes).chain(["Used", "Result"].map(Column::new));
        let rows = limits.iter().map(|own| {
            let result = if own.passed { "passes" } else { "fails" };
            let (subject, combination) = (own.subject.as_str(), own.combination.as_str());
            row![
                own.kind.words(),
                subject,
                combination,
                own.value,
                own.limit,
                own.utilisation,
                result
            ]
        });
        self.table("limits", "Limits", columns, rows);
    }
}

impl Describe for Buckled {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        let verb = if self.ending == Ending::SnapThrough { "Snaps through" } else { "Buckles" };
        document.verdict(
            Tone::Bad,
            format!(
                "{verb} at load factor {}, under {}",
                number(self.load_factor),
                self.combination
            ),
        );
        let rows = self.shape.iter().map(|(name, u)| row![name, u[0], u[1]]);
        let caption = "Buckled shape (its furthest point, which may lie between nodes, moves 1)";
        document.table("shape", caption, ["Node", "ux", "uy"].map(Column::new), rows);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

fn extremes(state: &ElasticState, units: Units, kind: FrameKind) -> String {
    let (small, moment) = (units.readable(Measure::Small), Unit::from(units.moment()));
    let moments = state
        .members
        .iter()
        .map(|(name, member)| (format!("in {name}"), member.forces.largest_moment));
    let deflections =
        state.members.iter().map(|(name, member)| (format!("in {name}"), member.deflection));
    let travel = |moved: &[f64; 3]| kind.translation(kind.unreported(*moved)).length();
    let at_nodes = state.displacements.iter().map(|(name, u)| (format!("at {name}"), travel(u)));
    let furthest = largest(state.displacements.values().map(travel));
    let in_members = state.members.iter().filter_map(|(name, member)| {
        let ends =
            [0.0, member.forces.diagram.length()].map(|at| member.shape.at(at)).map(Vector::length);
        // No point moves much further than an end does, plus the deflection.
        let (at, moved) = (largest(ends) + 2.0 * member.deflection > furthest)
            .then(|| member.shape.largest_movement())?;
        Some((format!("in {name}, {} {} along", number(at), units.length.symbol()), moved))
    });
    let phrases = [
        greatest("moment", &moment, moments),
        greatest("deflection", &small, deflections),
        greatest("movement", &small, at_nodes.chain(in_members)),
    ];
    let phrases: Vec<String> = phrases.into_iter().flatten().collect();
    if phrases.is_empty() { "Nothing bends or moves.".into() } else { phrases.join(" ") }
}

/// A sentence on the first value of largest size, unless all are zero.
fn greatest(
    what: &str,
    unit: &Unit,
    values: impl Iterator<Item = (String, f64)>,
) -> Option<String> {
    let (place, value) =
        values.reduce(
            |best, next| if next.1.abs() > best.1.abs() * (1.0 + 1e-9) { next } else { best },
        )?;
    (value.abs() * unit.factor > TRACE)
        .then(|| format!("Largest {what} {} {place}.", unit.show(value)))
}

fn tables(document: &mut Document, state: &ElasticState, units: Units) {
    let (length, small) = (units.length.symbol(), units.readable(Measure::Small));
    document.displacements("displacements", "Displacements", units, &state.displacements);
    document.reactions(units, &state.reactions);
    document.member_forces(
        "Member forces",
        units,
        state.members.iter().map(|(name, member)| (name, &member.forces)),
    );
    let columns =
        [Column::new("Member"), Column::of("Deflection", &small), Column::of("At", length)];
    let bent = state.members.iter().filter(|(_, member)| member.deflection > 0.0);
    let rows = bent.map(|(name, member)| row![name, member.deflection, member.deflection_at]);
    document.table("deflections", "Deflections from the chord", columns, rows);
    let (force, is_spreadsheet) = (units.force.symbol(), document.medium == Medium::Spreadsheet);
    let (axial, unit) = document.axial(units);
    let movements = if document.kind == FrameKind::Grillage { &["uz"][..] } else { &["ux", "uy"] };
    let columns = [
        Column::new("Member"),
        Column::of("At", length),
        Column::of(axial, unit),
        Column::of("V", force),
        Column::of("M", units.moment()),
    ];
    let columns = columns.into_iter().chain(movements.iter().map(|&name| Column::of(name, &small)));
    let rows = state.members.iter().flat_map(|(name, member)| {
        let points = if member.stations.is_empty() && is_spreadsheet {
            member.divided(PARTS)
        } else {
            member.stations.clone()
        };
        points.into_iter().map(move |p| match p.forces.t.zip(p.uz) {
            Some((t, uz)) => row![name, p.at, t, p.forces.v, p.forces.m, uz],
            None => row![name, p.at, p.forces.n, p.forces.v, p.forces.m, p.ux, p.uy],
        })
    });
    document.table("stations", "Along the members", columns, rows);
}
