//! Loads on the frame as it stands.

mod imposed;
mod lines;
mod masonry;
mod points;

use itertools::Itertools;

use super::view::View;
use crate::order::Ordered;
use crate::report::svg::canvas::{Canvas, Label, Xy};
use crate::statics::Loading;
use crate::units::Units;
use crate::words;

pub(super) use imposed::draw_imposed;

/// A component this much smaller than its fellow was left by turning the axes.
const TRACE: f64 = 1e-9;
/// An arrow within about 20° of a member would be lost in it.
const ALONGSIDE: f64 = 0.94;
/// How many loads of each kind are labelled on a crowded frame.
const LABELLED: usize = 2;

/// The loads to draw: those held constant, and those that λ multiplies.
pub(crate) struct Loads {
    pub constant: Loading,
    /// With the value of λ, which decides which way the sum of the two points.
    pub growing: Option<(Loading, f64)>,
    /// Self-weight is left out, since a label on every member would swamp the figure.
    pub has_weight: bool,
}

/// One load's constant and growing parts.
type Parts<T> = [T; 2];

/// A load's size and its label, which wait until it is known which loads are the largest.
type Note = (f64, Label);

impl Loads {
    pub fn draw(&self, canvas: &mut Canvas, view: &View) {
        for notes in [
            self.draw_on_masonry(canvas, view),
            self.draw_lines(canvas, view),
            self.draw_points(canvas, view),
        ] {
            let most = if view.is_crowded() { LABELLED } else { usize::MAX };
            for (_, label) in notes.into_iter().ordered_by(|a, b| b.0.total_cmp(&a.0)).take(most) {
                canvas.label(label.rank(2.0));
            }
        }
    }

    /// Where loads act, start or stop within a member.
    pub fn stations(&self, member: usize) -> Vec<f64> {
        let lines = self.parts(|loading| {
            loading.members[member].lines.iter().flat_map(|line| line.over).collect_vec()
        });
        [lines.concat(), self.point_stations(member)].concat()
    }

    pub(super) fn parts<T: Default>(&self, read: impl Fn(&Loading) -> T) -> Parts<T> {
        [
            read(&self.constant),
            self.growing.as_ref().map(|(loading, _)| read(loading)).unwrap_or_default(),
        ]
    }

    pub(super) fn total(&self, [constant, growing]: Parts<f64>) -> f64 {
        constant + self.growing.as_ref().map_or(0.0, |(_, factor)| factor * growing)
    }

    fn resultant(&self, parts: Parts<Xy>) -> Xy {
        Xy::from_fn(|k, _| self.total(parts.map(|part| part[k])))
    }
}

/// "10 kN", "5λ kN" or "10 + 5λ kN", for parts that are measured the way the arrow points.
/// In symbols it is "2P". `lengths` is 0 for a line load, 1 for a force and 2 for a couple.
pub(super) fn amount(parts: Parts<f64>, units: Units, lengths: usize) -> String {
    if let Some(load) = units.load {
        let size = Some(words::number((parts[0] + parts[1]).abs())).filter(|size| size != "1");
        return size.unwrap_or_default() + load.spellings()[lengths];
    }
    let (force, length) = (units.force.symbol(), units.length.symbol());
    let unit = &[format!("{force}/{length}"), force.into(), units.moment()][lengths];
    let noise = TRACE * (parts[0].abs() + parts[1].abs());
    let [constant, growing] = parts.map(|part| (part.abs() > noise).then_some(part));
    let times = |size: f64| if size == 1.0 { "λ".into() } else { words::number(size) + "λ" };
    let sum = match (constant, growing) {
        (Some(c), Some(g)) => {
            format!("{} {} {}", words::number(c), if g < 0.0 { '−' } else { '+' }, times(g.abs()))
        }
        (None, Some(g)) => times(g.abs()),
        (c, None) => words::number(c.unwrap_or(0.0)),
    };
    format!("{sum} {unit}")
}
