//! Leaves a problem's sections to be sized again, though it gives them all.

use super::tree::Item;
use super::{Change, Edit};
use crate::input::text::syntax;
use crate::model::{BySign, Frame, Section};
use crate::section::Catalogue;

/// The sections that `design` can size afresh, each with the edit that lets it. There are none if
/// it has some to size already.
///
/// One design chooses one kind of thing: profiles if there are any, else plastic moments, else the
/// strengths of bars. A section that would lose a limit, a difference by sign or its `wpl` stays as it is.
pub fn afresh<'a>(frame: &'a Frame, text: &str) -> Vec<(&'a str, Edit)> {
    if frame.sections.iter().any(Section::is_open) {
        return Vec::new();
    }
    let has_profiles = frame.sections.iter().any(|own| own.profile().is_some());
    let is_bars_alone = frame.sections.iter().all(|own| own.mp.is_none());
    let is_plain = |size: Option<BySign>| size.is_some_and(|own| own.is_even() && own.is_limited());
    let tree = Item::parse(&syntax::parse(text).text);
    let edit = |section: &Section| {
        let path = |key: &str| vec!["sections".into(), section.name.as_str().into(), key.into()];
        let remove = |key: &str| {
            let path = path(key);
            tree.as_ref()?.find(&path).map(|_| Edit(Change::Remove { path }))
        };
        if has_profiles || section.geometry.is_some() {
            let value = Catalogue::family_of(section.profile()?)?.into();
            Some(Edit(Change::Set { path: path("family"), value }))
        } else if is_bars_alone {
            remove("np").filter(|_| is_plain(section.np))
        } else {
            let has_one_limit =
                section.np.is_none() && section.torsion.is_none_or(|own| own.tp.is_none());
            remove("mp").filter(|_| is_plain(section.mp) && has_one_limit)
        }
    };
    frame.sections.iter().filter_map(|own| Some((own.name.as_str(), edit(own)?))).collect()
}
