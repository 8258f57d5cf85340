//! Leaves a problem's sections to be sized again, though it gives them all.

use super::{Change, Edit};
use crate::model::{BySign, Frame, Section};
use crate::section::Catalogue;

/// The sections that `design` can size afresh, each with the edits that let it. There are none if
/// it has some to size already.
///
/// One design chooses one kind of thing: profiles if there are any, else plastic moments, else the
/// strengths of bars. A section that would lose a limit or a difference by sign stays as it is.
pub fn afresh(frame: &Frame) -> Vec<(&str, Vec<Edit>)> {
    if frame.sections.iter().any(Section::is_open) {
        return Vec::new();
    }
    let has_profiles = frame.sections.iter().any(|own| own.profile().is_some());
    let is_bars_alone = frame.sections.iter().all(|own| own.mp.is_none());
    let is_plain = |size: Option<BySign>| size.is_some_and(|own| own.is_even() && own.is_limited());
    let edits = |section: &Section| {
        let path = |key: &str| vec!["sections".into(), section.name.as_str().into(), key.into()];
        let remove = |key: &str| Edit(Change::Remove { path: path(key) });
        if has_profiles || section.geometry.is_some() {
            let value = Catalogue::family_of(section.profile()?)?.into();
            Some(vec![Edit(Change::Set { path: path("family"), value })])
        } else if is_bars_alone {
            is_plain(section.np).then(|| vec![remove("np")])
        } else {
            let has_one_limit =
                section.np.is_none() && section.torsion.is_none_or(|own| own.tp.is_none());
            (is_plain(section.mp) && has_one_limit).then(|| vec![remove("mp"), remove("wpl")])
        }
    };
    frame.sections.iter().filter_map(|own| Some((own.name.as_str(), edits(own)?))).collect()
}
