//! Reads a section's `family` into the profiles that `design` may choose from.

use itertools::Itertools;

use super::given::Given;
use super::profiles::Profiles;
use super::report;
use crate::input::values::field::Field;
use crate::input::values::quantity::LENGTH;
use crate::input::values::table::Table;
use crate::model::{Section, Sizing};
use crate::order::Ordered;
use crate::section::CrossSection;
use crate::words::number;

/// Keeps a profile that is exactly on a bound, whatever units each came by.
const ROUNDING: f64 = 1e-9;

/// One end of the range that a property of the profile must lie in.
struct Bound {
    key: &'static str,
    limit: f64,
    /// 1 for an upper bound and −1 for a lower one.
    sense: f64,
    property: fn(&Section) -> f64,
    unit: String,
}

pub(super) fn read(
    field: Field,
    table: &Table,
    given: &Given,
    profiles: &mut Profiles,
    sizing: &mut Sizing,
) {
    table.forbid(&["tie"], "as well as a `family`: profiles come in steps, not in any ratio");
    if !table.has_any(&["steel", "fy"]) {
        table.lacks("`steel` or `fy` to go with its `family`");
    }
    let families = field.one_or_more().unwrap_or_default();
    sizing.families = families.iter().flat_map(|f| f.as_text()).map(String::from).collect();
    let mut candidates = candidates(&families, given, profiles);
    if let Some(first) = candidates.first().filter(|section| section.mp.is_some()) {
        given.check_interaction(table, first);
    }
    let mut passed = String::new();
    for bound in bounds(table, sizing) {
        let excess = |section: &Section| bound.sense * ((bound.property)(section) - bound.limit);
        let nearest = candidates.iter().min_by(|a, b| excess(a).total_cmp(&excess(b)));
        let within = |section: &Section| excess(section) <= ROUNDING * bound.limit;
        if let Some(nearest) = nearest.filter(|nearest| !within(nearest)) {
            sizing.obstacle = Some(bound.obstacle(&sizing.families, &passed, nearest));
        }
        let before = candidates.len();
        candidates.retain(within);
        if candidates.len() < before {
            let joint = if passed.is_empty() { " within" } else { " and" };
            passed += &format!("{joint} `{}`", bound.key);
        }
    }
    sizing.candidates = candidates;
}

/// Lightest first. Profiles too thick for the grade to have a yield strength are left out.
fn candidates(families: &[Field], given: &Given, profiles: &mut Profiles) -> Vec<Section> {
    let mut candidates = Vec::new();
    for &family in families {
        let (Some(members), Some(material)) = (profiles.family(family, given.axis), given.material)
        else {
            continue;
        };
        let units = family.context.units.get();
        let (made, mut refused): (Vec<_>, Vec<_>) = members
            .into_iter()
            .map(|(name, geometry)| CrossSection::new(Some(name), geometry, material, units))
            .partition_result();
        if made.is_empty() {
            refused.drain(..).take(1).for_each(|fault| report(family, fault));
        }
        candidates.extend(made);
    }
    let area = |profile: &CrossSection| profile.geometry.area;
    let distinct = candidates.into_iter().unique_by(|profile| profile.profile.clone());
    distinct.ordered_by(|a, b| area(a).total_cmp(&area(b))).map(|p| given.by_geometry(p)).collect()
}

fn bounds(table: &Table, sizing: &Sizing) -> [Bound; 4] {
    let units = table.field.context.units.get();
    let moment = |key, limit, sense| Bound {
        key,
        limit,
        sense,
        property: |section| section.finite_mp().unwrap_or_default(),
        unit: units.moment(),
    };
    let depth = Bound {
        key: "max_depth",
        limit: table.positive("max_depth", LENGTH).unwrap_or(f64::INFINITY),
        sense: 1.0,
        property: |section| section.geometry.as_ref().map_or(0.0, |shape| shape.geometry.depth()),
        unit: units.length.symbol().into(),
    };
    let width = Bound {
        key: "min_width",
        limit: table.positive("min_width", LENGTH).unwrap_or(0.0),
        sense: -1.0,
        property: |section| {
            section.geometry.as_ref().map_or(0.0, |shape| shape.geometry.flange_width())
        },
        unit: units.length.symbol().into(),
    };
    [depth, width, moment("mp_min", sizing.mp_min, -1.0), moment("mp_max", sizing.mp_max, 1.0)]
}

impl Bound {
    fn obstacle(&self, families: &[String], passed: &str, nearest: &Section) -> String {
        let Self { key, unit, .. } = self;
        let (families, name) = (families.join(" or "), nearest.profile().unwrap_or_default());
        let (limit, value) = (number(self.limit), number((self.property)(nearest)));
        format!(
            "no {families} profile{passed} meets `{key}` = {limit} {unit}: \
             the nearest is {name}, with {value} {unit}"
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::model::{Frame, Interaction, Sizing};

    fn sizing(keys: &str) -> Sizing {
        let text = format!(
            "nodes = {{ A = [0, 0], B = [4, 0] }}\nsupports = {{ A = 'fixed' }}\n\
             members = {{ AB = {{ from = 'A', to = 'B', section = 's' }} }}\n\
             sections = {{ s = {{ steel = 'S275', {keys} }} }}"
        );
        text.parse::<Frame>().unwrap().sections.remove(0).sizing.unwrap()
    }

    #[test]
    fn candidates_lie_within_the_bounds_lightest_first() {
        // The bounds are 364 and 764 cm³. The tables' masses run from 30.7 to 60.3 kg/m.
        let keys =
            "family = ['HEA', 'ipe', 'IPE'], max_depth = '270 mm', mp_min = 100, mp_max = 210";
        let Sizing { candidates, obstacle, .. } = sizing(keys);
        let names: Vec<_> = candidates.iter().flat_map(|section| section.profile()).collect();
        assert_eq!(names, ["IPE 240", "IPE 270", "HEA 200", "HEA 220", "HEA 240"]);
        assert!(candidates.iter().all(|s| matches!(s.interaction, Interaction::Exact(_))));
        assert_eq!(obstacle, None);
    }

    #[test]
    fn the_bound_that_leaves_no_candidate_is_named() {
        assert_eq!(
            sizing("family = 'IPE', max_depth = 0.3, mp_min = 200").obstacle.unwrap(),
            "no IPE profile within `max_depth` meets `mp_min` = 200 kNm: \
             the nearest is IPE 300, with 172.8 kNm"
        );
    }
}
