//! Where a frame's points fall on the page, and how much detail there is room for.

use crate::model::{Frame, Member, Vector};
use crate::report::svg::canvas::{
    Bounds, Canvas, UP, Xy, direction, fractions, left_of, turned, xy,
};

/// The box that a small frame fills. With its labels, it can still be read at a phone's width.
const SMALL: Xy = xy(320.0, 270.0);
/// The boxes that one arch and a bridge of several fill, so that a line can be seen within a ring.
const RING: Xy = xy(500.0, 380.0);
const BRIDGE: Xy = xy(1150.0, 500.0);
/// The box to which a drawing grows to give its spans room for their labels.
const LARGE: Xy = xy(760.0, 900.0);
/// The box to which it grows to give them [`VISIBLE`] pixels.
const HUGE: Xy = xy(1800.0, 1800.0);
const VISIBLE: f64 = 20.0;
/// A drawing is not reduced to less room than this for each span.
const ROOMY: f64 = 110.0;
/// The room that a span needs for its haunches and restraints to be seen.
const DETAILED: f64 = 170.0;
/// The box that fills the width of a printed page.
const PRINTED: Xy = xy(560.0, 560.0);
/// With less room than this for each span, only the chief labels are written.
const CROWDED: f64 = 70.0;
/// Two members that meet at less than about 25° read as one span.
const STRAIGHT_ON: f64 = -0.9;

pub(crate) struct View<'a> {
    pub frame: &'a Frame,
    /// Pixels per unit of length.
    pub scale: f64,
    /// The pixels along a typical span between corners, joints and supports.
    pub room: f64,
    /// How many such spans there are.
    pub spans: usize,
    /// Multiplies the size of every symbol.
    pub symbol: f64,
    /// The directions in which members leave each node.
    pub arms: Vec<Vec<Xy>>,
    /// How far through its travel a mechanism is drawn, from 0 to 1.
    pub swing: f64,
    extent: Bounds,
}

/// A direction in the frame's global axes as a direction on the page.
pub(crate) fn on_page(Vector { x, y }: Vector) -> Xy {
    xy(x, -y)
}

impl<'a> View<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let mut arms = vec![Vec::new(); frame.nodes.len()];
        for member in &frame.members {
            arms[member.nodes[0]].push(on_page(member.axis));
            arms[member.nodes[1]].push(-on_page(member.axis));
        }
        let passed_through = frame.nodes.iter().zip(&arms).filter(|(node, arms)| {
            node.support.is_none() && matches!(arms[..], [a, b] if a.dot(&b) < STRAIGHT_ON)
        });
        let spans = frame.members.len().saturating_sub(passed_through.count()).max(1);
        let span = frame.members.iter().map(|member| member.length).sum::<f64>() / spans as f64;
        let extent = Bounds::of(frame.nodes.iter().map(|node| on_page(node.point())));
        let fit = |page: Xy| page.component_div(&extent.size().abs()).min();
        // Spans in the midst of others have less free space around them.
        let has_details =
            !frame.bracing.is_empty() || frame.members.iter().any(|member| !member.is_prismatic());
        let wanted = if has_details { DETAILED } else { (90.0 + 6.0 * spans as f64).min(165.0) };
        let grown =
            [(wanted, LARGE), (VISIBLE, HUGE)].map(|(room, page)| (room / span).min(fit(page)));
        let least = match frame.has_masonry() {
            true => fit(RING).max((RING.x / span).min(fit(BRIDGE))),
            false => fit(SMALL),
        };
        let scale = grown.into_iter().fold(least, f64::max);
        let room = span * scale;
        let symbol = (room / 90.0).clamp(0.3, 1.0);
        Self { frame, scale, room, spans, symbol, arms, swing: 1.0, extent }
    }

    /// The same view, as small as leaves its labels room: for one of many drawings.
    pub fn reduced(self) -> Self {
        let by = (ROOMY / self.room).clamp(0.6, 1.0);
        Self {
            scale: self.scale * by,
            room: self.room * by,
            symbol: self.symbol * by.sqrt(),
            ..self
        }
    }

    /// The same view, as wide as a printed page.
    pub fn printed(self) -> Self {
        let by = PRINTED.component_div(&self.extent.size().abs()).min() / self.scale;
        let room = self.room * by;
        Self { scale: self.scale * by, room, symbol: (room / 90.0).clamp(0.3, 1.0), ..self }
    }

    /// Whether three members make a triangle, so that diagrams drawn beside one would lie along another.
    pub fn is_triangulated(&self) -> bool {
        let mut neighbours = vec![Vec::new(); self.frame.nodes.len()];
        for &Member { nodes: [from, to], .. } in &self.frame.members {
            neighbours[from].push(to);
            neighbours[to].push(from);
        }
        let closes = |&Member { nodes: [from, to], .. }: &Member| {
            neighbours[from].iter().any(|third| neighbours[to].contains(third))
        };
        self.frame.members.iter().any(closes)
    }

    pub fn canvas(&self) -> Canvas {
        Canvas::new(self.symbol.max(0.4))
    }

    pub fn is_crowded(&self) -> bool {
        self.room < CROWDED
    }

    /// The height of a diagram's largest ordinate, or the length of the largest displacement.
    pub fn reach(&self) -> f64 {
        (0.27 * self.room).min(if self.extent.size().min() == 0.0 { 55.0 } else { 40.0 })
    }

    pub fn place(&self, point: Vector) -> Xy {
        (on_page(point) - self.extent.low) * self.scale
    }

    pub fn node(&self, node: usize) -> Xy {
        self.place(self.frame.nodes[node].point())
    }

    pub fn point(&self, member: usize, at: f64) -> Xy {
        self.place(self.frame.point(member, at))
    }

    pub fn ends(&self, member: usize) -> [Xy; 2] {
        self.frame.members[member].nodes.map(|node| self.node(node))
    }

    /// A member's local x.
    pub fn along(&self, member: usize) -> Xy {
        on_page(self.frame.members[member].axis)
    }

    /// A member's local y.
    pub fn across(&self, member: usize) -> Xy {
        left_of(self.along(member))
    }

    /// The direction from the middle of the frame to `point`.
    fn outwards(&self, point: Xy) -> Xy {
        direction(point - self.extent.size() * self.scale / 2.0, UP)
    }

    /// The side of a member that faces away from the middle of the frame; on a tie, its local +y.
    pub fn outer_side(&self, member: usize) -> Xy {
        let ([start, end], across) = (self.ends(member), self.across(member));
        if across.dot(&self.outwards(start.lerp(&end, 0.5))) < -0.01 { -across } else { across }
    }

    /// The cosine of the angle between `way` and the nearest member at a node: the lower, the clearer.
    pub fn obstruction(&self, node: usize, way: Xy) -> f64 {
        self.arms[node].iter().map(|arm| arm.dot(&way)).fold(-1.0, f64::max)
    }

    /// The direction from a node that is furthest from its members; on a tie, the outermost.
    pub fn clearest(&self, node: usize) -> Xy {
        let outwards = self.outwards(self.node(node));
        let cost = |way: &Xy| {
            self.obstruction(node, *way) - 0.01 * way.dot(&outwards) - 0.02 * way.dot(&UP)
        };
        let ways = fractions(8).map(|turn| turned(UP, turn * std::f64::consts::TAU));
        ways.min_by(|a, b| cost(a).total_cmp(&cost(b))).unwrap_or(UP)
    }
}
