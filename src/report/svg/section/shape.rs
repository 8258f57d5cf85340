//! A section's outline, with its axes and its notable points.

use crate::readable::Measure;
use crate::report::svg::canvas::{
    Bounds, Canvas, DOWN, Figure, LEFT, Label, Path, RIGHT, UP, Xy, ink, turned, xy,
};
use crate::section::{ShapeProperties, Stresses};
use crate::units::Units;

const PAGE: Xy = xy(200.0, 210.0);
/// How far an axis runs on past the shape.
const OVERSHOOT: f64 = 18.0;

/// A shape at the scale to which it is drawn, with the top left of its extent at the origin.
pub(super) struct Outline<'a> {
    pub shape: &'a ShapeProperties,
    pub units: Units,
    scale: f64,
    corner: Xy,
}

/// The page's y runs downwards.
fn on_page([y, z]: [f64; 2]) -> Xy {
    Xy::new(y, -z)
}

impl<'a> Outline<'a> {
    pub fn new(shape: &'a ShapeProperties, units: Units) -> Self {
        let extent = Bounds::of(shape.extent.map(on_page));
        Self { shape, units, scale: PAGE.component_div(&extent.size()).min(), corner: extent.low }
    }

    pub fn at(&self, point: [f64; 2]) -> Xy {
        (on_page(point) - self.corner) * self.scale
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.shape.extent.map(|corner| self.at(corner)))
    }

    pub fn draw(&self, canvas: &mut Canvas) {
        let ring =
            |points: &Vec<[f64; 2]>| Path::polygon(points.iter().map(|&point| self.at(point)));
        if self.shape.holes.is_empty() {
            // Thin walls overlap at their joints, where one path would leave a hole.
            self.shape.outline.iter().for_each(|wall| canvas.draw(ink::STEEL, &ring(wall)));
        } else {
            canvas.draw(
                ink::STEEL,
                &self.shape.outline.iter().chain(&self.shape.holes).map(ring).collect(),
            );
        }
    }

    pub fn with_axes(&self, name: &str, stresses: Option<&Stresses>) -> Figure {
        let (shape, mut canvas) = (self.shape, Canvas::new(1.0));
        self.draw(&mut canvas);
        let centroid = self.at(shape.centroid);
        let mut axes = vec![(0.0, "y"), (90.0, "z")];
        let mut note = "G is the centroid".to_owned();
        if shape.i_product != 0.0 {
            axes.extend([(shape.principal_angle, "u"), (shape.principal_angle + 90.0, "v")]);
            note += "; u and v are the principal axes";
        }
        for (angle, letter) in axes {
            self.draw_axis(&mut canvas, ink::CENTRE_LINE, centroid, angle, |end, way| {
                Label::new(letter, ink::ASIDE, end, way)
            });
        }
        if let Some(axis) =
            stresses.and_then(|stresses| stresses.neutral_axis).filter(|axis| axis.cuts_section)
        {
            let label = |end, way| Label::new("n.a.", ink::PLASTIC, end, way);
            self.draw_axis(
                &mut canvas,
                ink::LIMIT,
                self.at(axis.through),
                axis.angle + 180.0,
                label,
            );
            note += "; n.a. is the neutral axis";
        }
        if let Some(centre) =
            shape.shear_centre.map(|point| self.at(point)).filter(|at| (at - centroid).norm() > 1.0)
        {
            canvas.draw(ink::PIN, &Path::circle(centre, 3.6));
            canvas.label(Label::new("S", ink::NAME, centre, turned(UP, 0.7)).gap(5.0));
            note += "; S is the shear centre";
        }
        canvas.draw(ink::DOT, &Path::circle(centroid, 3.8));
        canvas.label(Label::new("G", ink::NAME, centroid, turned(UP, -0.7)).gap(5.0));
        self.dimension(&mut canvas);
        canvas.finish(name, note + ".")
    }

    /// A line through `point`, at `angle` degrees to y, that crosses the whole shape.
    fn draw_axis(
        &self,
        canvas: &mut Canvas,
        ink: ink::Ink,
        point: Xy,
        angle: f64,
        label: impl Fn(Xy, Xy) -> Label,
    ) {
        let way = turned(RIGHT, angle.to_radians());
        let outline = self.shape.outline.iter().flatten();
        let reach = |way: Xy| {
            outline.clone().map(|&corner| (self.at(corner) - point).dot(&way)).fold(0.0, f64::max)
        };
        let [start, end] = [-way, way].map(|way| point + way * (reach(way) + OVERSHOOT));
        canvas.line(ink, start, end);
        canvas.label(label(end, way));
    }

    fn dimension(&self, canvas: &mut Canvas) {
        let (drawn, shape) = (canvas.settle().grown(12.0), self.bounds());
        let width = [shape.low.x, shape.high.x].map(|x| xy(x, drawn.high.y));
        let depth = [shape.low.y, shape.high.y].map(|y| xy(drawn.low.x, y));
        for (ends, side) in [(width, DOWN), (depth, LEFT)] {
            let length = (ends[1] - ends[0]).norm() / self.scale;
            canvas.dimension(ends, side, &self.units.readable(Measure::Small).show(length));
        }
    }
}
