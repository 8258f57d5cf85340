//! The deflected shape, magnified.

use itertools::Itertools;

use super::view::{View, on_page};
use crate::model::{Member, Vector};
use crate::readable::Measure;
use crate::report::svg::canvas::{Canvas, Figure, Label, Path, UP, Xy, direction, fractions, ink};
use crate::words;

/// A point every few pixels is as smooth as the eye can tell.
const STEP: f64 = 5.0;

impl View<'_> {
    /// The frame as `moved` displaces the point at a distance along a member. `None` if nothing moves.
    pub(crate) fn deflected(&self, moved: impl Fn(usize, f64) -> Vector) -> Option<Figure> {
        self.deflected_in(1, |_, member, at| moved(member, at))
    }

    /// The same for several states, one over another.
    pub(crate) fn deflected_in(
        &self,
        states: usize,
        moved: impl Fn(usize, usize, f64) -> Vector,
    ) -> Option<Figure> {
        let (mut canvas, [peak, furthest], magnified) = self.displaced(states, moved)?;
        canvas.draw(ink::DOT, &Path::circle(peak, 3.5));
        let unit = self.frame.units.readable(Measure::Small);
        let text = format!(
            "{} {}",
            words::figures(unit.factor * furthest.norm() / self.scale, 3),
            unit.shown
        );
        canvas.label(Label::new(text, ink::VALUE, peak, direction(furthest, UP)).gap(6.0));
        let note =
            format!("Displacements × {}. The dot marks the largest.", words::number(magnified));
        Some(canvas.finish(
            if states > 1 { "Deflected shapes in service" } else { "Deflected shape" },
            note,
        ))
    }

    /// The same for a shape that has no size of its own.
    pub(crate) fn buckled(
        &self,
        title: &str,
        moved: impl Fn(usize, f64) -> Vector,
    ) -> Option<Figure> {
        Some(
            self.displaced(1, |_, member, at| moved(member, at))?
                .0
                .finish(title, "The shape has no size of its own."),
        )
    }

    /// The drawing, with where the furthest point goes and by how much, and the magnification.
    fn displaced(
        &self,
        states: usize,
        moved: impl Fn(usize, usize, f64) -> Vector,
    ) -> Option<(Canvas, [Xy; 2], f64)> {
        let sample = |(state, (index, member)): (usize, (usize, &Member))| -> Vec<[Xy; 2]> {
            let stations = fractions(2 * (member.length * self.scale / STEP / 2.0).ceil() as usize)
                .map(|t| t * member.length);
            stations
                .map(|at| [self.point(index, at), on_page(moved(state, index, at)) * self.scale])
                .collect()
        };
        let shapes: Vec<Vec<[Xy; 2]>> = (0..states)
            .cartesian_product(self.frame.members.iter().enumerate())
            .map(sample)
            .collect();
        let &[start, furthest] =
            shapes.iter().flatten().max_by(|a, b| a[1].norm().total_cmp(&b[1].norm()))?;
        let magnified = Some(round_down(self.reach().max(24.0) / furthest.norm()))
            .filter(|times| times.is_finite())?;
        let place = |[at, by]: &[Xy; 2]| at + by * magnified;

        let mut canvas = self.canvas();
        canvas.draw(ink::GHOST, &self.outline());
        let mut nodes: Vec<_> = (0..self.frame.nodes.len()).map(|node| self.node(node)).collect();
        let mut curves = Path::default();
        for (member, shape) in self.frame.members.iter().cycle().zip(&shapes) {
            curves.polyline(shape.iter().map(place));
            nodes[member.nodes[0]] = place(&shape[0]);
            nodes[member.nodes[1]] = place(&shape[shape.len() - 1]);
        }
        canvas.draw(if states > 1 { ink::CURVES } else { ink::CURVE }, &curves);
        self.draw_joints(
            &mut canvas,
            |node| if states > 1 { self.node(node) } else { nodes[node] },
        );

        Some((canvas, [place(&[start, furthest]), furthest], magnified))
    }
}

/// The displacement at a distance along a member, between points that are in order of distance.
pub(crate) fn interpolate(points: &[(f64, Vector)], at: f64) -> Vector {
    let next = points.partition_point(|(distance, _)| *distance <= at).max(1);
    let (from, start) = points[next - 1];
    let Some(&(to, end)) = points.get(next) else { return start };
    start + (end - start) * (at - from) / (to - from)
}

/// The nearest figure below `value` that a person would choose for a scale.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    [8.0, 6.0, 5.0, 4.0, 3.0, 2.0, 1.5]
        .into_iter()
        .map(|step| step * power)
        .find(|&round| round <= value)
        .unwrap_or(power)
}
