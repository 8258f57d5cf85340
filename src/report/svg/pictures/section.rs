//! Each section that has a shape.

use crate::report::Picture;
use crate::report::svg::canvas::Figure;
use crate::report::svg::section;
use crate::report::svg::sheet::{Group, sheet};
use crate::section::SectionReport;

impl Picture for SectionReport {
    fn svg(&self) -> String {
        let groups: Vec<Group> = self.figures().map(|figures| (None, figures)).collect();
        let apology = groups.is_empty().then_some("No section has a profile or a shape to draw");
        sheet(apology, &groups)
    }
}

impl SectionReport {
    /// The figures of each section in turn, its outline first.
    pub(in crate::report) fn figures(&self) -> impl Iterator<Item = Vec<Figure>> {
        self.sections.iter().filter_map(|(name, section)| {
            let shape = section.shape.as_ref()?;
            let title = match shape.profile.as_deref().filter(|profile| *profile != name) {
                Some(profile) => format!("{name}: {profile}"),
                None => name.into(),
            };
            section::figures(&title, section, self.units)
        })
    }
}
