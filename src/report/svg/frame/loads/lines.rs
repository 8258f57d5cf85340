//! Line loads, added up along each member and drawn as blocks of arrows.

use itertools::Itertools;

use super::{ALONGSIDE, Loads, Note, Parts, TRACE, amount};
use crate::model::to_global;
use crate::report::svg::arrows::arrow;
use crate::report::svg::canvas::{Canvas, Label, Path, UP, Xy, direction, fractions, ink};
use crate::report::svg::frame::view::{View, on_page};
use crate::statics::{Loading, largest};
use crate::units::Units;
use crate::words;

/// The depth of the block of the heaviest line load.
const BLOCK: f64 = 22.0;
const SPACING: f64 = 19.0;

/// A length of member over which the load varies linearly.
struct Stretch {
    member: usize,
    over: [f64; 2],
    /// At its start and its end, per true length.
    intensities: [Parts<Xy>; 2],
}

impl Loads {
    pub(super) fn draw_lines(&self, canvas: &mut Canvas, view: &View) -> Vec<Note> {
        let members =
            (0..view.frame.members.len()).map(|member| self.stretches(view, member)).collect_vec();
        let peak = |stretches: &Vec<Stretch>| {
            largest(
                stretches
                    .iter()
                    .flat_map(|stretch| stretch.intensities)
                    .map(|w| self.resultant(w).norm()),
            )
        };
        let heaviest = largest(members.iter().map(peak));
        let (mut blocks, mut arrows, mut notes) = (Path::default(), Path::default(), Vec::new());
        for stretches in members.iter().filter(|stretches| peak(stretches) > 0.0) {
            // To scale within a member; between members, a light load must still be seen.
            let scale = BLOCK * view.symbol * (0.6 / peak(stretches) + 0.4 / heaviest);
            for stretch in stretches {
                let loads = stretch.intensities.map(|w| self.resultant(w) * scale);
                let backs = stretch.draw(view, loads, &mut blocks, &mut arrows);
                // The chords of an arc share one label, in the middle of those that are loaded.
                let is_named = view.frame.whole(stretch.member).is_none_or(|arc| {
                    let loaded =
                        arc.members.clone().filter(|&part| !members[part].is_empty()).collect_vec();
                    loaded[loaded.len() / 2] == stretch.member
                });
                if is_named {
                    notes.extend(self.notes(view, stretch, backs));
                }
            }
        }
        canvas.draw(ink::LOAD_BLOCK, &blocks);
        canvas.draw(ink::LINE_LOAD, &arrows);
        notes
    }

    fn stretches(&self, view: &View, member: usize) -> Vec<Stretch> {
        let ends = self.parts(|loading| {
            loading.members[member].lines.iter().flat_map(|line| line.over).collect_vec()
        });
        let breaks = ends.concat().into_iter().sorted_by(f64::total_cmp).dedup();
        let stretch = |(from, to): (f64, f64)| {
            let sum = |loading: &Loading, at: f64| -> Xy {
                let lines = loading.members[member]
                    .lines
                    .iter()
                    .filter(|line| line.over[0] <= from && to <= line.over[1]);
                lines
                    .map(|line| on_page(to_global(view.frame.members[member].axis, line.at(at))))
                    .sum()
            };
            Stretch {
                member,
                over: [from, to],
                intensities: [from, to].map(|at| self.parts(|loading| sum(loading, at))),
            }
        };
        let is_loaded = |stretch: &Stretch| {
            stretch.intensities.iter().any(|&w| self.resultant(w) != Xy::zeros())
        };
        // Equal loads that meet end to end are one.
        let mut stretches = breaks.tuple_windows().map(stretch).filter(is_loaded).collect_vec();
        stretches.dedup_by(|next, first| {
            let is_level = first.is_uniform() && first.intensities == next.intensities;
            let goes_on = is_level && first.over[1] == next.over[0];
            if goes_on {
                first.over[1] = next.over[1];
            }
            goes_on
        });
        stretches
    }

    /// One label for a uniform load, and one at each end of a varying one.
    fn notes(&self, view: &View, stretch: &Stretch, backs: [Xy; 2]) -> Vec<Note> {
        let units = view.frame.units;

        let note = |end: usize, places: &[f64]| {
            let load = self.resultant(stretch.intensities[end]);
            let way = direction(load, -UP);
            let parts = stretch.intensities[end].map(|part| part.dot(&way));
            let across = view.across(stretch.member);
            let side = if across.dot(&way) > 1.0 - ALONGSIDE { -across } else { across };
            let mut anchors = places.iter().map(|&t| backs[0].lerp(&backs[1], t));
            let label =
                Label::new(intensity(parts, units, way, across), ink::FORCE, anchors.next()?, side)
                    .or_at(anchors);
            (load.norm() > 0.0).then_some((load.norm(), label))
        };
        let [start, end] = stretch.intensities.map(|w| self.resultant(w));
        if (start - end).norm() <= TRACE * start.norm() {
            return note(0, &[0.5, 0.3, 0.7]).into_iter().collect();
        }
        [note(0, &[0.0]), note(1, &[1.0])].into_iter().flatten().collect()
    }
}

/// The intensity per true length; or on plan, for an upright load on a slope that is rounder so.
fn intensity(parts: Parts<f64>, units: Units, way: Xy, across: Xy) -> String {
    let digits = |parts: Parts<f64>| {
        parts.map(|part| words::figures(part, 9).replace('.', "").trim_matches('0').len())
    };
    let on_plan = parts.map(|part| part / across.y.abs());
    if way.x.abs() < TRACE && across.x != 0.0 && across.y != 0.0 && digits(on_plan) <= digits(parts)
    {
        return amount(on_plan, units, 0) + " on plan";
    }
    amount(parts, units, 0)
}

impl Stretch {
    fn is_uniform(&self) -> bool {
        self.intensities[0] == self.intensities[1]
    }

    /// Adds the block whose end arrows are `loads`, in pixels, and gives the ends of its back.
    fn draw(&self, view: &View, loads: [Xy; 2], blocks: &mut Path, arrows: &mut Path) -> [Xy; 2] {
        let (along, across) = (view.along(self.member), view.across(self.member));
        let ends = self.over.map(|at| view.point(self.member, at));
        let steps =
            (((ends[1] - ends[0]).norm() / (SPACING * view.symbol.sqrt())).round() as usize).max(1);
        let head = 5.5 * view.symbol;
        if loads.iter().all(|load| load.dot(&along).abs() >= ALONGSIDE * load.norm()) {
            let lane = ends.map(|end| end + across * 8.0 * view.symbol);
            for t in (0..steps).map(|step| (step as f64 + 0.5) / steps as f64) {
                let middle = lane[0].lerp(&lane[1], t);
                let half = direction(loads[0].lerp(&loads[1], t), along) * 6.5 * view.symbol;
                arrows.append(arrow(middle - half, middle + half, head));
            }
            return lane;
        }
        let backs = [0, 1].map(|end| ends[end] - loads[end]);
        blocks.ring([ends[0], backs[0], backs[1], ends[1]]);
        arrows.polyline(backs);
        // The chords of an arc are too short for an arrow each.
        let every = (SPACING / (view.frame.members[self.member].length * view.scale))
            .round()
            .max(1.0) as usize;
        let part = view.frame.whole(self.member).map(|arc| self.member - arc.members.start);
        let is_drawn = |t: &f64| part.is_none_or(|part| part % every == 0 && *t < 1.0);
        for t in fractions(steps).filter(|_| view.room > 2.0 * SPACING).filter(is_drawn) {
            let (tip, load) = (ends[0].lerp(&ends[1], t), loads[0].lerp(&loads[1], t));
            if load.norm() > head + 2.0 {
                arrows.append(arrow(tip - load, tip - load.normalize() * 2.0 * view.symbol, head));
            }
        }
        backs
    }
}
