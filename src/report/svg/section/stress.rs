//! How stress is spread over a section.

use super::shape::Outline;
use crate::order::Order;
use crate::readable::Measure;
use crate::report::svg::arrows::arrow;
use crate::report::svg::canvas::{
    Canvas, Figure, Label, Path, RIGHT, UP, Xy, direction, fractions, ink, left_of, sentences, xy,
};
use crate::report::svg::chart::figure;
use crate::section::{Geometry, PartlyPlastic, SectionForces, Stresses};
use crate::statics::largest;

/// The width of the largest stress, and the distance between two plots.
const REACH: f64 = 48.0;
const APART: f64 = 190.0;
const BLOCKS_APART: f64 = 160.0;
/// The most points in a distribution of straight lines.
const CORNERS: usize = 4;

impl Outline<'_> {
    /// The stresses at first yield, when partly and fully plastic, and after unloading. The partly
    /// plastic state is `given` in units of stress, or else is midway between the other two.
    pub fn stress_blocks(
        &self,
        geometry: &Geometry,
        given: Option<(&PartlyPlastic, SectionForces)>,
    ) -> Figure {
        let mut canvas = Canvas::new(1.0);
        let [[_, bottom], [_, top]] = self.shape.extent;
        let (centroid, level) = (self.shape.centroid[1], self.shape.equal_area_axis);
        let (furthest, sense) = (
            (top - centroid).max(centroid - bottom),
            given.map_or(1.0, |(_, forces)| forces.m.signum()),
        );
        let elastic = [bottom, top].map(|z| [z, sense * (centroid - z) / furthest]);
        let plastic = [[bottom, sense], [level, sense], [level, -sense], [top, -sense]];
        let midway = geometry.partly_plastic(0.0, geometry.wel.midpoint(geometry.wpl));
        let state = given.map(|given| given.0).or(midway.as_ref());
        let fy =
            state.map_or(1.0, |state| largest(state.plastic_stress.iter().map(|point| point[1])));
        let in_fy =
            |points: &Vec<[f64; 2]>| points.iter().map(|&[z, stress]| [z, stress / fy]).collect();
        let plots: [(&str, Option<Vec<[f64; 2]>>); 4] = [
            ("First yield", Some(elastic.into())),
            ("Partly plastic", state.map(|state| in_fy(&state.plastic_stress))),
            ("Fully plastic", Some(plastic.into())),
            ("Residual", state.and_then(|state| state.residual_stress.as_ref()).map(in_fy)),
        ];
        let unit = self.units.readable(Measure::Stress);
        let text = |share: f64| match figure(share).as_str() {
            _ if given.is_some() => figure(share * fy * unit.factor),
            "1" => "+fy".into(),
            "−1" => "−fy".into(),
            _ => format!("{share:+.2} fy").replace('-', "−"),
        };
        let mut x = -BLOCKS_APART;
        for (name, points) in
            plots.iter().filter_map(|(name, points)| Some((name, points.as_ref()?)))
        {
            x += BLOCKS_APART;
            self.plot(&mut canvas, x, name, points, 1.0, text);
        }
        let ends = [-REACH - 10.0, x + REACH + 10.0].map(|x| xy(x, self.at([0.0, level]).y));
        canvas.line(ink::LIMIT, ends[0], ends[1]);
        canvas.label(Label::new("equal-area axis", ink::PLASTIC, ends[0], -RIGHT).rank(1.0));
        let core = state.map(|state| {
            format!(
                ", with an elastic core of {}",
                self.units.readable(Measure::Small).show(state.elastic_core)
            )
        });
        let (title, cause) = match given {
            Some(_) => (format!("Stress in bending ({})", unit.shown), "under the given forces"),
            None => ("Stress in bending".into(), "midway from My to Mp"),
        };
        let note = format!(
            "Partly plastic is {cause}{}; residual is what unloading from there leaves. The other two are for a moment alone. Tension is positive.",
            core.unwrap_or_default()
        );
        canvas.finish(title, note)
    }

    /// `is_elastic` is false past yield, where a linear normal stress would be untrue.
    pub fn stresses_over_depth(&self, stresses: &Stresses, is_elastic: bool) -> Option<Figure> {
        let mut canvas = Canvas::new(1.0);
        let (unit, cuts) = (self.units.readable(Measure::Stress), || stresses.over_depth.iter());
        let [[_, bottom], [_, top]] = self.shape.extent;
        let is_skew = stresses.neutral_axis.is_some_and(|axis| axis.angle.abs() > 1e-9);
        let normal = if !is_elastic {
            Vec::new()
        } else if is_skew {
            let mut fibres = [stresses.sigma_least, stresses.sigma_greatest];
            fibres.order_by(|a, b| a.at[1].total_cmp(&b.at[1]));
            vec![[bottom, fibres[0].sigma], [top, fibres[1].sigma]]
        } else {
            cuts().map(|cut| [cut.z, cut.sigma]).collect()
        };
        let plots: [(&str, Vec<[f64; 2]>); 2] =
            [("Normal, σ", normal), ("Shear, τ", cuts().map(|cut| [cut.z, cut.tau]).collect())];
        let plots: Vec<_> = plots
            .iter()
            .filter(|(_, points)| points.iter().any(|[_, stress]| *stress != 0.0))
            .collect();
        for (place, (name, points)) in plots.iter().enumerate() {
            let size = largest(points.iter().map(|[_, stress]| *stress));
            self.plot(&mut canvas, place as f64 * APART, name, points, size, |stress| {
                figure(stress * unit.factor)
            });
        }
        let title = format!("Stress over the depth ({})", unit.shown);
        let note = sentences([
            (true, "Tension is positive."),
            (
                is_skew && is_elastic,
                "σ runs between the extreme fibres, square to the neutral axis.",
            ),
            (
                stresses.tau_shear != 0.0,
                "τ is the mean on each level cut, from the shear force alone.",
            ),
        ]);
        (!plots.is_empty()).then(|| canvas.finish(title, note))
    }

    /// One distribution, from points `[z, stress]` that run upwards, about an upright line at `x`.
    /// A stress of `full` is drawn to the full width.
    fn plot(
        &self,
        canvas: &mut Canvas,
        x: f64,
        name: &str,
        points: &[[f64; 2]],
        full: f64,
        text: impl Fn(f64) -> String,
    ) {
        let size = largest(points.iter().map(|[_, stress]| *stress));
        let at = |[z, stress]: [f64; 2]| xy(x + REACH * stress / full, self.at([0.0, z]).y);
        let (first, last) = (points[0], points[points.len() - 1]);
        let base = [at([first[0], 0.0]), at([last[0], 0.0])];
        canvas.draw(
            ink::DIAGRAM,
            &Path::through(
                [base[0]].into_iter().chain(points.iter().copied().map(at)).chain([base[1]]),
            ),
        );
        canvas.line(ink::SUPPORT, base[0], base[1]);
        canvas.write(name, ink::PLAIN, base[1] + UP * 14.0, UP);
        let inner = points[1..points.len() - 1]
            .iter()
            .copied()
            .max_by(|a, b| a[1].abs().total_cmp(&b[1].abs()));
        // A few points are corners, of which the greatest matters even if an end is greater.
        let is_peak = |[_, stress]: &[f64; 2]| stress.abs() == size || points.len() <= CORNERS;
        let peak = inner
            .filter(is_peak)
            .filter(|[_, stress]| [first, last].iter().all(|end| text(end[1]) != text(*stress)));
        for point in
            [first, last].into_iter().chain(peak).filter(|[_, stress]| stress.abs() > 1e-6 * size)
        {
            canvas.label(Label::new(
                text(point[1]),
                ink::VALUE,
                at(point),
                RIGHT * point[1].signum(),
            ));
        }
    }

    /// The flow along thin walls, drawn across them, with arrows for its sense.
    pub fn shear_flow(&self, stresses: &Stresses) -> Option<Figure> {
        let size = largest(stresses.shear_flow.iter().map(|wall| wall.q_max));
        if size == 0.0 {
            return None;
        }
        let mut canvas = Canvas::new(1.0);
        let unit = self.units.readable(Measure::ShearFlow);
        for wall in &stresses.shear_flow {
            let [start, end] = [wall.from, wall.to].map(|point| self.at(point));
            let (along, middle) = (direction(end - start, RIGHT), start.lerp(&end, 0.5));
            let inwards = left_of(along).dot(&(middle - self.at(self.shape.centroid))) < -0.5;
            let side = left_of(along) * if inwards { -1.0 } else { 1.0 };
            let steps = fractions(wall.q.len() - 1).zip(&wall.q);
            let tips: Vec<(Xy, f64)> = steps
                .map(|(t, q)| (start.lerp(&end, t) + side * 0.7 * REACH * q.abs() / size, *q))
                .collect();
            canvas.draw(
                ink::DIAGRAM,
                &Path::through(
                    [start].into_iter().chain(tips.iter().map(|(tip, _)| *tip)).chain([end]),
                ),
            );
            canvas.line(ink::MEMBER, start, end);
            let half = (0.2 * (end - start).norm()).min(12.0);
            // A flange's flow runs from both tips, so each half has its own arrow.
            for (t, q) in [0.25, 0.75].map(|t| (t, wall.q[(t * wall.q.len() as f64) as usize])) {
                let (centre, way) = (start.lerp(&end, t) - side * 8.0, along * q.signum() * half);
                if q.abs() > 0.02 * size && half > 5.0 {
                    canvas.draw(ink::LINE_LOAD, &arrow(centre - way, centre + way, 6.0));
                }
            }
            if let Some(&(tip, _)) = tips.iter().max_by(|a, b| a.1.abs().total_cmp(&b.1.abs())) {
                canvas.label(
                    Label::new(figure(wall.q_max * unit.factor), ink::VALUE, tip, side)
                        .rank(wall.q_max)
                        .optional(),
                );
            }
        }
        let title = format!("Shear flow ({})", unit.shown);
        Some(canvas.finish(title, "From the shear force, along the centre lines of the walls."))
    }
}
