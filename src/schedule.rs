//! The steel to order.

use itertools::Itertools;
use serde::Serialize;

use crate::model::Frame;

/// Members that are alike in their section, length and haunches.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ScheduleItem {
    /// Their names.
    pub members: Vec<String>,
    /// The catalogue profile, or else the section's name.
    pub profile: String,
    /// The grade of steel, if it was given by name.
    pub steel: Option<&'static str>,
    /// The length of one, from node to node.
    pub length: f64,
    /// The total length of one's haunches.
    pub haunch_length: f64,
    /// The kilograms in all of them, with their haunches.
    pub mass: f64,
}

impl Frame {
    /// The members that have a mass. Plates, bolts and stays are not counted.
    pub(crate) fn schedule(&self) -> Vec<ScheduleItem> {
        /// Lengths and masses that agree to this many figures are the same.
        const FIGURES: usize = 7;
        let mut items: indexmap::IndexMap<_, ScheduleItem> = indexmap::IndexMap::new();
        for (index, member) in self.members.iter().enumerate() {
            let Some(mass) = self.mass_with(index, &|section| &self.sections[section]) else {
                continue;
            };
            let sections =
                member.sections().into_iter().dedup().map(|section| &self.sections[section]);
            let key = (
                member.sections(),
                [member.length, mass].map(|size| crate::words::figures(size, FIGURES)),
            );
            let item = items.entry(key).or_insert_with(|| ScheduleItem {
                members: Vec::new(),
                profile: sections
                    .map(|section| section.profile().unwrap_or(&section.name))
                    .join(" to "),
                steel: self.section_of(index).grade(),
                length: member.length,
                haunch_length: member
                    .haunches
                    .iter()
                    .flatten()
                    .map(|haunch| haunch.length)
                    .sum::<f64>()
                    + 0.0,
                mass: 0.0,
            });
            item.members.push(member.name.clone());
            item.mass += mass;
        }
        items.into_values().collect()
    }
}
