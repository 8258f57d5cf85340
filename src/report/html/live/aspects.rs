//! The analysis behind each aspect, and the figures that it is shown by.

use itertools::Itertools;

use super::animation::animated;
use super::{Checked, Pane, html};
use crate::check::Check;
use crate::collapse::{Collapse, CollapseState};
use crate::error::Result;
use crate::model::{Combination, Frame};
use crate::options::Options;
use crate::order::Ordered;
use crate::report::svg::{Escaped, Figure, Px, View};

/// The slider stops at this many events, evenly chosen, and at fewer on a crowded frame.
const MOST_STEPS: usize = 60;
const MOST_CROWDED_STEPS: usize = 12;
/// The working is given for this many members, the most used.
const MOST_WORKED: usize = 500;

/// A title, with its combination unless that has no name.
pub(super) fn under(title: &str, combination: &Combination) -> String {
    match combination.name.as_str() {
        "default" => title.into(),
        name => format!("{title}, under {name}"),
    }
}

pub(super) fn named<'a>(frame: &'a Frame, name: &str) -> &'a Combination {
    frame.combinations.iter().find(|own| own.name == name).unwrap_or(&frame.combinations[0])
}

fn at_collapse(
    frame: &Frame,
    options: &Options,
    draw: impl Fn(&Frame, &CollapseState, &Combination) -> Vec<Figure>,
) -> Result<Pane> {
    let collapse = crate::collapse(frame, options)?;
    let Collapse { frame, governing, .. } = &collapse;
    let state = &collapse.combinations[governing];
    let figures = draw(frame, state, named(frame, governing));
    options.proceed()?;
    let turning = state.hinges.iter().filter(|hinge| hinge.rotation != 0.0);
    let hinges = turning.map(|hinge| [hinge.x, hinge.y]).collect();
    Ok(Pane { hinges, ..Pane::describing(&collapse, Some(governing), &figures) })
}

pub(super) fn mechanism(frame: &Frame, options: &Options) -> Result<Pane> {
    at_collapse(frame, options, |frame, state, combination| {
        animated(frame, |view| state.figures(view, combination, false))
    })
}

pub(super) fn diagrams(frame: &Frame, options: &Options) -> Result<Pane> {
    at_collapse(frame, options, |frame, state, combination| {
        state.figures(&View::new(frame), combination, true).into_iter().skip(1).collect()
    })
}

pub(super) fn deflection(frame: &Frame, options: &Options) -> Result<Pane> {
    let elastic = crate::elastic(frame, options)?;
    let all = elastic.frame.combinations.iter();
    let solved = all.filter_map(|own| Some((own, elastic.combinations.get(&own.name)?)));
    // Deflections matter in service, if anywhere.
    let Some((combination, state)) = solved.min_by_key(|(own, _)| !own.service) else {
        return Ok(Pane::describing(&elastic, None, &[]));
    };
    let titled = |figure: Figure| Figure { title: under(&figure.title, combination), ..figure };
    let figures = state.figures(&View::new(&elastic.frame)).into_iter().map(titled).collect_vec();
    Ok(Pane::describing(&elastic, Some(&combination.name), &figures))
}

pub(super) fn history(frame: &Frame, options: &Options) -> Result<Pane> {
    let history = crate::history(frame, options)?;
    let (view, path) = (View::new(&history.frame), &history.combinations[&history.governing]);
    let most = if view.is_crowded() { MOST_CROWDED_STEPS } else { MOST_STEPS };
    let every = path.events.len().div_ceil(most).max(1);
    let mut chosen = path.clone();
    chosen.events = path.events.iter().rev().step_by(every).rev().cloned().collect();
    let steps = chosen.steps(&view);
    let figures = history.figures(&view, named(&history.frame, &history.governing), path);
    Ok(Pane {
        steps: steps.iter().map(|step| html(|page| page.figure(step))).collect(),
        ..Pane::describing(&history, Some(&history.governing), &figures)
    })
}

pub(super) fn thrust(frame: &Frame, options: &Options) -> Result<Pane> {
    let thrust = crate::thrust(frame, options)?;
    Ok(Pane::describing(&thrust, None, &thrust.figures()))
}

pub(super) fn checks(frame: &Frame, options: &Options) -> Result<Pane> {
    let check = crate::check(frame, &options.clone().working(true))?;
    let (view, members) = (View::new(&check.frame), &check.frame.members);
    let used = check.utilisations();
    let ranked = used.iter().enumerate().filter_map(|(member, used)| Some((member, (*used)?)));
    let ranked = ranked.ordered_by(|a, b| b.1.share.total_cmp(&a.1.share)).enumerate();
    let checked = ranked.map(|(rank, (member, used))| Checked {
        name: members[member].name.clone(),
        band: used.ink().class,
        working: if rank < MOST_WORKED {
            working(&check, member, used.share)
        } else {
            String::new()
        },
    });
    let members = checked.collect();
    let mut figure = view.utilisation(&used);
    for (index, member) in check.frame.members.iter().enumerate() {
        let [[x1, y1], [x2, y2]] = view.ends(index).map(|end| [Px(end.x), Px(end.y)]);
        let name = Escaped(&member.name);
        figure.body += &format!(r#"<path data-member="{name}" d="M{x1} {y1}L{x2} {y2}"/>"#);
    }
    let details = html(|page| {
        page.write(|document| {
            document.worked("The frame as a whole".into(), check.units, &check.of_frame());
            document.check_factors(&check);
            document.omissions(&check.not_checked);
        });
    });
    Ok(Pane {
        verdict: html(|page| page.write(|document| document.check_verdict(&check))),
        figures: html(|page| {
            page.gallery(&[figure.noting([(true, "Click a member for its working.")])])
        }),
        details,
        members,
        warnings: check.warnings.clone(),
        ..Pane::default()
    })
}

/// The worst check of each kind in a member.
fn working(check: &Check, member: usize, share: f64) -> String {
    let (name, findings) = (&check.frame.members[member].name, check.of_member(member));
    let make = check.frame.section_of(member).designation();
    html(|page| {
        page.write(|document| {
            let share = crate::words::figures(share, 3);
            document.heading(format!("Member {name}, {make}: utilisation {share}"));
            document.paragraph(match check.resistance_used(member) {
                Some(used) => format!(
                    "The factored loads use {} of its plastic resistance.",
                    crate::words::figures(used, 3)
                ),
                None => "Its plastic resistance in use is not known.".into(),
            });
            document.working(check.units, findings);
        });
    })
}
