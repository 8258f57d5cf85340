//! Where a grillage's points fall in an oblique view: x to the right, y into the page and z up.

use crate::model::{Restraint, Vector};
use crate::report::svg::canvas::{Bounds, Canvas, Path, UP, Xy, ink, xy};
use crate::report::svg::frame::View;

/// What a unit of y becomes on the page. Its slope is one that few plans have among their beams.
const RECEDING: Xy = xy(0.52, -0.46);
/// The box that a small grillage fills.
const SMALL: Xy = xy(440.0, 300.0);
/// A larger one is drawn at this multiple of the scale of its plan.
const OF_PLAN: f64 = 0.85;
/// Half the width of a support's symbol.
const SUPPORT: f64 = 6.0;

pub(crate) struct Oblique<'a> {
    pub(super) view: &'a View<'a>,
    scale: f64,
    /// Of the plan, once it is slanted.
    extent: Bounds,
}

pub(super) fn slanted(Vector { x, y }: Vector) -> Xy {
    xy(x, 0.0) + RECEDING * y
}

impl<'a> Oblique<'a> {
    pub fn new(view: &'a View<'a>) -> Self {
        let extent = Bounds::of(view.frame.nodes.iter().map(|node| slanted(node.point())));
        let scale = SMALL.component_div(&extent.size().abs()).min().max(OF_PLAN * view.scale);
        Self { view, scale, extent }
    }

    /// The pixels to which the largest ordinate is drawn.
    pub(super) fn reach(&self) -> f64 {
        (0.1 * self.extent.size().x * self.scale).clamp(36.0, 110.0)
    }

    pub(super) fn place(&self, point: Vector) -> Xy {
        (slanted(point) - self.extent.low) * self.scale
    }

    pub(super) fn node(&self, node: usize) -> Xy {
        self.place(self.view.frame.nodes[node].point())
    }

    /// A point of a beam, raised by some pixels.
    pub(super) fn point(&self, member: usize, at: f64, height: f64) -> Xy {
        self.place(self.view.frame.point(member, at)) + UP * height
    }

    /// The beams as they stand.
    pub(super) fn outline(&self) -> Path {
        let members = self.view.frame.members.iter();
        members.map(|member| Path::through(member.nodes.map(|node| self.node(node)))).collect()
    }

    pub(super) fn draw_supports(&self, canvas: &mut Canvas) {
        let size = SUPPORT * self.view.symbol.max(0.5);
        let nodes = self.view.frame.nodes.iter().enumerate();
        let symbols = nodes.filter(|(_, node)| node.support.is_some()).map(|(index, node)| {
            let corners: &[[f64; 2]] = match node.restraints() {
                [Restraint::Free, Restraint::Free, _] => &[[0.0, 0.0], [1.0, 1.7], [-1.0, 1.7]],
                _ => &[[-0.8, -0.8], [0.8, -0.8], [0.8, 0.8], [-0.8, 0.8]],
            };
            Path::polygon(corners.iter().map(|&corner| self.node(index) + Xy::from(corner) * size))
        });
        canvas.draw(ink::CONNECTION, &symbols.collect());
    }
}
