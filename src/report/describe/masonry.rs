//! Masonry: its mechanism and its line of thrust at collapse, and the range of its thrust.

use itertools::Itertools;

use super::collapse::BOUND_DIGITS;
use crate::collapse::{CollapseKind, CollapseState};
use crate::line_of_thrust::MasonryJoint;
use crate::order::Ordered;
use crate::report::document::{Cell, Column, Describe, Document, Medium, Tone, row};
use crate::results::Hinge;
use crate::thrust::{Thrust, ThrustState};
use crate::units::Units;
use crate::words::{count, figures, list, number};

impl Describe for Thrust {
    fn describe(&self, document: &mut Document) {
        document.title(self.frame.title());
        let governing =
            self.combinations.iter().find(|(_, own)| own.geometric_factor == self.geometric_factor);
        let under = match governing {
            Some((name, _)) if name != "default" => format!(", in combination {name}"),
            _ => String::new(),
        };
        document.verdict(
            Tone::Plain,
            match self.geometric_factor {
                Some(factor) => format!("Geometric factor of safety {}{under}", number(factor)),
                None => "The masonry stands however thin it is".into(),
            },
        );
        let force = self.units.force.symbol();
        let columns = [
            Column::new("Combination"),
            Column::new("Geometric factor"),
            Column::of("Least thrust", force),
            Column::of("Greatest thrust", force),
            Column::new("Least friction"),
        ];
        let rows = self.combinations.iter().map(|(name, own)| {
            let greatest = own.least_thrust.map_or(Cell::Empty, |_| limited(own.greatest_thrust));
            row![
                name,
                limited(own.geometric_factor),
                own.least_thrust,
                greatest,
                own.least_friction
            ]
        });
        document.table("thrust", "", columns, rows);
        document.patterns(&self.frame);
        let is_abridged = document.abridges(self.combinations.len());
        for (name, state) in self.combinations.iter().filter(|_| !is_abridged) {
            document.combination(Some(name));
            document.thrust_state(self.units, state);
        }
    }

    fn caveats(&self) -> &[String] {
        &self.warnings
    }
}

fn limited(value: Option<f64>) -> Cell {
    value.map_or("no limit".into(), Cell::from)
}

impl Document {
    fn thrust_state(&mut self, units: Units, state: &ThrustState) {
        let (force, length) = (units.force.symbol(), units.length.symbol());
        let depths = state
            .least_depth
            .iter()
            .map(|(name, &depth)| format!("{} {length} in section {name}", number(depth)));
        let depths = Some(list(depths)).filter(|text| !text.is_empty());
        let depths = depths.map(|text| format!("The least depth that stands is {text}."));
        let place = state.arches.iter().next().map(|(name, _)| {
            format!("The thrust is the horizontal force at the left springing of {name}: least as the supports spread, and greatest as they close in.")
        });
        let verified = "Each line of thrust is in equilibrium, and lies within every joint.".into();
        self.paragraph([depths, place, Some(verified)].into_iter().flatten().join(" "));
        if state.arches.len() > 1 {
            let columns = [
                Column::new("Arch"),
                Column::of("Least thrust", force),
                Column::of("Greatest thrust", force),
            ];
            let rows =
                state.arches.iter().map(|(name, own)| row![name, own.least, limited(own.greatest)]);
            self.table("arches", "", columns, rows);
        }
        let lines = [
            ("least-line", "least thrust", &state.least_line),
            ("greatest-line", "greatest thrust", &state.greatest_line),
            ("limiting-line", "thrust in the least depth", &state.limiting_line),
        ];
        for (table, name, line) in lines {
            if self.medium == Medium::Spreadsheet {
                self.joints(table, "", units, line.iter());
            } else {
                let touching = line.iter().filter(|joint| joint.face.is_some() || joint.sliding);
                self.joints(
                    table,
                    &format!("Where the line of {name} is at a limit"),
                    units,
                    touching,
                );
            }
        }
    }

    fn joints<'a>(
        &mut self,
        table: &'static str,
        caption: &str,
        units: Units,
        joints: impl Iterator<Item = &'a MasonryJoint>,
    ) {
        let (force, length) = (units.force.symbol(), units.length.symbol());
        let columns = [
            Column::new("Member"),
            Column::of("At", length),
            Column::of("x", length),
            Column::of("y", length),
            Column::of("N", force),
            Column::of("V", force),
            Column::of("Eccentricity", length),
            Column::new("Limit"),
        ];
        let rows = joints.map(|own| {
            let limits = own.face.into_iter().chain(own.sliding.then_some("sliding")).join(", ");
            row![own.member.as_str(), own.at, own.x, own.y, own.n, own.v, own.eccentricity, limits]
        });
        self.table(table, caption, columns, rows);
    }

    /// The proof, the mechanism and the line of thrust of one combination.
    pub(super) fn masonry_at_collapse(
        &mut self,
        units: Units,
        state: &CollapseState,
        bounds: [f64; 2],
    ) {
        let is_joint = |hinge: &Hinge| {
            state.joints.iter().any(|joint| joint.member == hinge.member && hinge.support.is_none())
        };
        let (joints, others): (Vec<Hinge>, Vec<Hinge>) =
            state.hinges.iter().cloned().partition(is_joint);
        let noun = |hinge: &Hinge| match (hinge.face, hinge.slip) {
            (Some(_), _) => "hinge",
            (_, Some(_)) => "sliding joint",
            _ if hinge.extension < 0.0 => "crushed joint",
            _ => "open joint",
        };
        let nouns = joints.iter().map(noun).chain(others.iter().map(|_| "yielding part"));
        let parts = list(nouns.ordered().dedup_with_count().map(|(n, noun)| count(n, noun)));
        self.paragraph(match state.kind {
            Some(CollapseKind::Complete) => format!("A mechanism of {parts} settles the line of thrust."),
            Some(CollapseKind::Overcomplete) => format!("Other mechanisms tie with this one of {parts}."),
            _ => format!("The mechanism has {parts}. Away from it, the line of thrust is one safe choice among many."),
        });
        let [lower, upper] = bounds.map(|bound| figures(bound, BOUND_DIGITS));
        self.paragraph(match state.sliding {
            true => format!("At λ = {lower} the line of thrust lies within every joint and none has more shear than its friction. That proves nothing safe where joints slide: they are taken to ride up as they do, and real ones may give way sooner. The mechanism gives λ ≤ {upper}."),
            false => format!("The line of thrust is in equilibrium and lies within every joint, so λ ≥ {lower}. Virtual work on the mechanism gives λ ≤ {upper}."),
        });
        let length = units.length.symbol();
        let has_slip = joints.iter().any(|hinge| hinge.slip.is_some());
        let columns = [
            Column::new("Member"),
            Column::of("At", length),
            Column::of("x", length),
            Column::of("y", length),
            Column::new("Face"),
            Column::of("N", units.force.symbol()),
            Column::new("Rotation"),
        ];
        let rows = joints.iter().map(|own| {
            let cells =
                row![own.member.as_str(), own.at, own.x, own.y, own.face, own.axial, own.rotation];
            cells.into_iter().chain(has_slip.then(|| own.slip.into())).collect()
        });
        let columns = columns.into_iter().chain(has_slip.then(|| Column::new("Slip")));
        self.table("masonry-hinges", "Mechanism", columns, rows);
        self.hinges("What yields beside the masonry", units, &others);
        match self.medium {
            Medium::Terminal => self.paragraph(
                "--svg draws the line of thrust, and --json or --csv gives it at every joint.",
            ),
            _ => self.joints("joints", "Line of thrust", units, state.joints.iter()),
        }
    }
}
