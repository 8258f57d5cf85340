//! The panel mechanisms of a girder without diagonals: two chords hinge, and all else is rigid.

use itertools::Itertools;

use super::layout::Layout;
use super::naming::Subject;
use super::space::{Space, unit_vector, without_rounding};
use crate::statics::Echelon;

/// Puts each panel's mechanism in the place of one that only leans some span.
pub(super) fn substitute(space: &mut Space, layout: &Layout, subjects: &mut [Subject]) {
    if !subjects.iter().any(|subject| matches!(subject, Subject::Lean)) {
        return;
    }
    for chords in chords(layout) {
        let is_open = |site: usize| {
            let site = &space.sites[site];
            layout.is_at_end(space.setting, site)
                && chords.iter().any(|&chord| layout.holds(space.setting, chord, site))
        };
        let closed = (0..space.sites.len())
            .filter(|&site| !is_open(site))
            .map(|site| space.rows[site].clone());
        let motions = Echelon::new(closed.collect(), space.freedoms());
        if motions.free.len() != 1 {
            continue;
        }
        let coefficients = without_rounding(motions.solve(&unit_vector(1, 0)));
        let share = |k: &usize| coefficients[*k].abs() * space.basis[*k].size();
        let leaning = (0..subjects.len()).filter(|&k| {
            matches!(subjects[k], Subject::Lean | Subject::Storey) && coefficients[k] != 0.0
        });
        if let Some(k) = leaning.max_by(|a, b| share(a).total_cmp(&share(b))) {
            (space.basis[k], subjects[k]) = (space.mode(&coefficients), Subject::Panel(chords));
            let basis = std::mem::take(&mut space.basis);
            space.rebase(basis);
        }
    }
}

/// Each two spans that are not columns, and whose ends two posts join.
fn chords(layout: &Layout) -> Vec<[usize; 2]> {
    let posts = layout.spans.iter().filter(|span| layout.is_column(span));
    let posts: std::collections::HashSet<[usize; 2]> =
        posts.flat_map(|post| [post.ends, [post.ends[1], post.ends[0]]]).collect();
    let is_panel = |&[first, second]: &[usize; 2]| {
        let ([a, b], [c, d]) = (layout.spans[first].ends, layout.spans[second].ends);
        [[[a, c], [b, d]], [[a, d], [b, c]]]
            .iter()
            .any(|sides| sides.iter().all(|side| posts.contains(side)))
    };
    let level = layout.spans.iter().positions(|span| !layout.is_column(span)).collect_vec();
    let pairs = level
        .iter()
        .enumerate()
        .flat_map(|(k, &first)| level[k + 1..].iter().map(move |&second| [first, second]));
    pairs.filter(is_panel).collect()
}
