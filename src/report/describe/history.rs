//! The report of a hinge-by-hinge history.

use super::{VERIFIED, nature, tilt};
use crate::history::{Event, Factored, History, LoadHistory, NumberedHinge, Residual};
use crate::named::Named;
use crate::path::Ending;
use crate::readable::Measure;
use crate::report::document::{Cell, Column, Describe, Document, Tone, row};
use crate::results::MemberForces;
use crate::statics::largest;
use crate::units::Units;
use crate::words::{self, count, number};

/// A history is accurate to about 1e-5, which is a figure fewer than `collapse` proves.
const DIGITS: usize = 5;
/// In second order it is a figure fewer again.
const SECOND_ORDER_DIGITS: usize = 4;
/// A plastic rotation, in radians, that is several times what a steel hinge is expected to bear.
const LARGE_ROTATION: f64 = 0.2;
/// Residual forces below this share of those at collapse are rounding.
const NO_RESIDUAL: f64 = 1e-7;

impl Describe for History {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        let under = if self.combinations.len() > 1 {
            format!(", under {}", self.governing)
        } else {
            String::new()
        };
        let (ending, reached) = (
            self.combinations[&self.governing].ending,
            factor(self.load_factor, self.second_order),
        );
        let verdict = match (ending, self.second_order) {
            (Some(Ending::Stopped), _) => {
                format!("Stands at load factor {reached}, where the history was stopped")
            }
            (_, false) => format!("Collapse at load factor {reached}{under}"),
            (_, true) => format!("Peak load factor {reached} in second order{under}"),
        };
        document.verdict(Tone::Plain, verdict);
        if self.second_order {
            document.paragraph(VERIFIED);
        }
        let events = || self.combinations.values().flat_map(|history| &history.events);
        let hinges = || self.combinations.values().flat_map(|history| &history.hinges);
        let layout = Layout {
            units: self.units,
            constant: events().any(|event| event.constant_share < 1.0),
            second_order: self.second_order,
            notes: hinges().any(|numbered| nature(&numbered.hinge).is_some()),
            axial: hinges()
                .any(|numbered| numbered.hinge.extension != 0.0 || numbered.hinge.moment == 0.0),
        };
        document.patterns(&self.frame);
        let is_abridged = document.abridges(self.combinations.len());
        for (name, history) in
            self.combinations.iter().filter(|(name, _)| !is_abridged || *name == self.governing)
        {
            document.combination(Some(name));
            if let Some(sway) = history.imperfection {
                document.paragraph(tilt(sway, self.units));
            }
            document.paragraph(summary(history, self.second_order, self.frame.has_nominal_bases()));
            layout.events(document, history);
            layout.hinges(document, history);
            layout.factored(document, history.factored.as_ref());
            if let Some(residual) = &history.residual {
                unloading(document, self.units, history, residual);
            }
        }
        document.combination(None);
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

fn digits(second_order: bool) -> usize {
    if second_order { SECOND_ORDER_DIGITS } else { DIGITS }
}

fn factor(value: f64, second_order: bool) -> String {
    words::figures(value, digits(second_order))
}

fn summary(history: &LoadHistory, second_order: bool, has_nominal_bases: bool) -> String {
    let (Some(ending), Some(last)) = (history.ending, history.events.last()) else {
        return "These loads cannot collapse the frame.".into();
    };
    let factor = |value: f64| factor(value, second_order);
    let first =
        history.events.iter().find(|event| event.hinges.iter().any(|formed| !formed.hinge.slack));
    let mut text = match first.map(|first| (first.load_factor, first.constant_share)) {
        None => "No hinge forms.".into(),
        Some((0.0, share)) => {
            format!("The first hinge forms under {}% of the constant loads.", number(100.0 * share))
        }
        Some((value, _)) => format!("The first hinge forms at load factor {}.", factor(value)),
    };
    let (end, events) = (factor(last.load_factor), count(history.events.len(), "event"));
    let hinges =
        last.state.hinges.iter().filter(|hinge| hinge.is_yielding && !hinge.is_slack).count();
    let is_at_collapse =
        history.collapse_load_factor.is_some_and(|collapse| factor(collapse) == end);
    text += &match ending {
        Ending::Stopped => format!(" The frame still stands at {end}."),
        _ if !second_order => format!(
            " The frame collapses at {end} after {events}, which agrees with the rigid-plastic analysis."
        ),
        Ending::Mechanism if has_nominal_bases && is_at_collapse => format!(
            " At {end} it reaches the collapse load on true pins, which ends the history: a nominal pin is not trusted to add strength."
        ),
        Ending::Mechanism => format!(
            " At {end} its hinges make a mechanism, which ends the history: whatever more it might carry as a cable is nothing to design on."
        ),
        Ending::Buckling if hinges == 0 => format!(" At {end} the elastic frame buckles."),
        Ending::Buckling => format!(
            " At {end} the frame buckles with {}, before there is a mechanism.",
            count(hinges, "hinge")
        ),
        Ending::SnapThrough => format!(" At {end} the frame snaps through."),
        Ending::Deformation => format!(
            " At {end} the load is still rising, but the frame has moved too far to be of use."
        ),
    };
    if second_order {
        if let Some(collapse) =
            history.collapse_load_factor.filter(|_| ending != Ending::Stopped && !is_at_collapse)
        {
            let share = words::figures(last.load_factor / collapse, 3);
            text += &format!(
                " That is {share} of the first-order collapse factor, {}.",
                factor(collapse)
            );
        }
        return text;
    }
    let turns_far =
        |event: &Event| event.rotations.iter().any(|rotation| rotation.abs() > LARGE_ROTATION);
    if let Some(index) = history.events.iter().position(turns_far) {
        text += &format!(
            " By event {} a hinge has turned more than {LARGE_ROTATION} rad, so the displacements from there on are beyond first-order theory.",
            index + 1
        );
    }
    text
}

/// The columns that any combination needs, which all share so that their tables make one file.
struct Layout {
    units: Units,
    second_order: bool,
    /// Whether anything yields that is not a section.
    notes: bool,
    constant: bool,
    axial: bool,
}

impl Layout {
    fn events(&self, document: &mut Document, history: &LoadHistory) {
        let Some(curve) = &history.curve else { return };
        let columns =
            [Column::new("Event"), Column::new("Load factor").digits(digits(self.second_order))]
                .into_iter()
                .chain(self.constant.then(|| Column::of("Constant loads", "%")))
                .chain([
                    Column::of("Deflection", self.units.readable(Measure::Small)),
                    Column::new("Change"),
                ])
                .chain(self.hinge_columns())
                .chain([Column::new("Section")]);
        let mut rows = Vec::new();
        let mut known = 0;
        let end = match history.ending {
            Some(Ending::Buckling) => "buckles",
            Some(Ending::SnapThrough) => "snaps through",
            Some(Ending::Deformation) => "moves too far",
            Some(Ending::Stopped) => "stopped",
            _ => "mechanism",
        };
        for (index, (event, movement)) in history.events.iter().zip(&curve.movements).enumerate() {
            let mut start = row![(index + 1) as f64, event.load_factor];
            start.extend(self.constant.then(|| Cell::from(100.0 * event.constant_share)));
            start.push(Cell::from(*movement));
            let formed = event.hinges.iter().map(|formed| {
                match (formed.hinge.slack, formed.number > known) {
                    (true, _) => ("lets go", formed),
                    (false, is_new) => (if is_new { "forms" } else { "forms again" }, formed),
                }
            });
            let unloaded = event
                .unloaded
                .iter()
                .map(|each| (if each.hinge.slack { "takes hold" } else { "unloads" }, each));
            let changes = formed.chain(unloaded);
            rows.extend(changes.map(|(change, hinge)| {
                [
                    start.clone(),
                    row![change],
                    self.hinge_cells(hinge),
                    row![hinge.hinge.name.as_deref()],
                ]
                .concat()
            }));
            if event.hinges.is_empty() && event.unloaded.is_empty() {
                rows.push(
                    [start, row![end], vec![Cell::Empty; self.hinge_columns().len() + 1]].concat(),
                );
            }
            known = event.rotations.len();
        }
        document.table(
            "events",
            format!("Events (the deflection is {})", curve.label),
            columns,
            rows,
        );
    }

    fn hinges(&self, document: &mut Document, history: &LoadHistory) {
        let Some(last) = history.events.last() else { return };
        let columns =
            self.deformation_columns().into_iter().chain(["State", "Section"].map(Column::new));
        let rows = history.hinges.iter().zip(&last.state.hinges).map(|(numbered, own)| {
            let state = [["unloaded", "at yield"], ["taut", "slack"]][usize::from(own.is_slack)]
                [usize::from(own.is_yielding)];
            [self.deformation_cells(numbered), row![state, numbered.hinge.name.as_deref()]].concat()
        });
        let caption = match (history.ending, self.second_order) {
            (Some(Ending::Stopped), _) => "Plastic deformation at the end",
            (_, true) => "Plastic deformation at the peak",
            (_, false) => "Plastic deformation at collapse",
        };
        document.table("plastic", caption, columns, rows);
    }

    fn factored(&self, document: &mut Document, state: Option<&Factored>) {
        let Some(state) = state else {
            return document
                .paragraph("The factored loads, at a load factor of 1, are not reached.");
        };
        let (units, under) = (self.units, "under the factored loads");
        let hinges = state.hinges.iter().map(|numbered| {
            [self.deformation_cells(numbered), row![numbered.hinge.name.as_deref()]].concat()
        });
        document.table(
            "factored-hinges",
            format!("Hinges {under}"),
            self.deformation_columns().into_iter().chain([Column::new("Section")]),
            hinges,
        );
        document.member_forces_as(
            "factored-members",
            &format!("Member forces {under}"),
            units,
            state.members.iter(),
        );
        document.reactions_as(
            "factored-reactions",
            &format!("Reactions {under}"),
            units,
            &state.reactions,
        );
        document.displacements(
            "factored-displacements",
            &format!("Displacements {under}"),
            units,
            &state.displacements,
        );
    }

    fn deformation_columns(&self) -> Vec<Column> {
        let mut columns = self.hinge_columns();
        columns.push(Column::of("Rotation", "rad"));
        columns.extend(
            self.axial.then(|| Column::of("Extension", self.units.readable(Measure::Small))),
        );
        columns
    }

    fn deformation_cells(&self, numbered: &NumberedHinge) -> Vec<Cell> {
        let mut cells = self.hinge_cells(numbered);
        cells.push(numbered.hinge.rotation.into());
        cells.extend(self.axial.then(|| numbered.hinge.extension.into()));
        cells
    }

    fn hinge_columns(&self) -> Vec<Column> {
        let units = self.units;
        let place =
            [Column::new("Hinge"), Column::new("Member"), Column::of("At", units.length.symbol())];
        let axial = self.axial.then(|| Column::of("Axial", units.force.symbol()));
        place
            .into_iter()
            .chain([Column::of("Moment", units.moment())])
            .chain(axial)
            .chain(self.notes.then(|| Column::new("Note")))
            .collect()
    }

    fn hinge_cells(&self, NumberedHinge { number, hinge }: &NumberedHinge) -> Vec<Cell> {
        let mut cells = row![*number as f64, hinge.member.as_str(), hinge.at, hinge.moment];
        cells.extend(self.axial.then(|| hinge.axial.into()));
        cells.extend(self.notes.then(|| nature(hinge).into()));
        cells
    }
}

fn unloading(document: &mut Document, units: Units, history: &LoadHistory, residual: &Residual) {
    let size = |members: &Named<MemberForces>| {
        largest(members.values().flat_map(|forces| [forces.n, forces.v, forces.m]).flatten())
    };
    if size(&residual.members) <= NO_RESIDUAL * size(&history.members) {
        return document.paragraph("Unloading leaves no residual forces.");
    }
    document.hinges("Further yield as the loads come off", units, &residual.hinges);
    document.member_forces("Residual forces after unloading", units, residual.members.iter());
}
