//! Shear flow and the shear centre of thin-walled open and single-cell sections.
//!
//! Along a wall dq/ds = −t f, where f is the linear field whose first moments are the shear force.
//! A cell is cut open, and then given the circulating flow that makes ∮q/t ds zero.

use super::WallFlow;
use super::normal::gradient;
use crate::section::geometry::{Network, Point, cross, dot, lerp, minus, quarter_turn};
use crate::section::{Geometry, Shape, Wall};

/// Steps at which the flow along a wall is reported.
const STEPS: u32 = 16;

/// A section as centre lines, measured from its centroid.
pub(super) struct Walls {
    network: Network,
    pub parts: Vec<Wall>,
    /// For each part, ±1 if it runs with or against a cell, and 0 if it is open.
    pub circuit: Vec<f64>,
}

/// The quadratic flow along one wall.
pub(super) struct Flow {
    pub wall: Wall,
    pub in_cell: bool,
    start: f64,
    /// How fast the flow falls per whole length, at each end.
    fall: [f64; 2],
}

impl Flow {
    /// The flow at a share of the way along.
    pub fn at(&self, share: f64) -> f64 {
        self.start - share * (self.fall[0] + share * (self.fall[1] - self.fall[0]) / 2.0)
    }

    fn mean(&self) -> f64 {
        self.start - (2.0 * self.fall[0] + self.fall[1]) / 6.0
    }

    /// Equal steps along the wall, and the point where the flow peaks.
    pub fn stations(&self) -> impl Iterator<Item = f64> {
        let turn = self.fall[0] / (self.fall[0] - self.fall[1]);
        steps().chain(Some(turn).filter(|turn| (0.0..1.0).contains(turn)))
    }

    pub fn reported(&self, geometry: &Geometry) -> WallFlow {
        let q_max = self.stations().map(|share| self.at(share).abs()).fold(0.0, f64::max);
        let without_rounding = |q: f64| if q.abs() > 1e-12 * q_max { q } else { 0.0 };
        WallFlow {
            from: geometry.place(self.wall.from),
            to: geometry.place(self.wall.to),
            t: self.wall.t,
            q: steps().map(|share| without_rounding(self.at(share))).collect(),
            q_max,
        }
    }
}

fn steps() -> impl Iterator<Item = f64> {
    (0..=STEPS).map(|k| f64::from(k) / f64::from(STEPS))
}

/// From the centroid; `None` unless the shape is symmetric about both axes or has thin walls.
pub(crate) fn shear_centre(geometry: &Geometry) -> Option<Point> {
    let by_flow = || {
        let walls = Walls::of(geometry)?;
        let turning = |shear: Point| {
            let moment = |flow: &Flow| flow.mean() * cross(flow.wall.from, flow.wall.to);
            Some(walls.flows(shear)?.iter().map(moment).sum::<f64>())
        };
        Some([turning([0.0, 1.0])?, -turning([1.0, 0.0])?])
    };
    by_flow().or_else(|| geometry.is_doubly_symmetric().then_some([0.0; 2]))
}

impl Walls {
    /// `None` for a shape that is not made of flat walls, or that has more than one cell.
    pub fn of(geometry: &Geometry) -> Option<Self> {
        let network = Network::new(&centre_lines(geometry)).ok().filter(|n| n.cells() <= 1)?;
        let parts = network.walls();
        let mut walls = Self { circuit: Vec::new(), network, parts };
        walls.circuit = walls.balanced(1.0, &vec![0.0; walls.parts.len()]);
        Some(walls)
    }

    /// ∮ds/t around the cell; zero for an open section.
    pub fn flexibility(&self) -> f64 {
        self.around(|wall| wall.length() / wall.t)
    }

    /// The sum of `of` over the walls of the cell.
    pub fn around(&self, of: impl Fn(&Wall) -> f64) -> f64 {
        self.parts.iter().zip(&self.circuit).map(|(wall, sense)| sense.abs() * of(wall)).sum()
    }

    pub fn enclosed_area(&self) -> f64 {
        let parts = self.parts.iter().zip(&self.circuit);
        parts.map(|(wall, sense)| sense * cross(wall.from, wall.to)).sum::<f64>().abs() / 2.0
    }

    /// The flows under a shear force `[y, z]` through the shear centre; `None` for walls in a line.
    pub fn flows(&self, shear: Point) -> Option<Vec<Flow>> {
        let (centroid, inertia @ [yy, zz, yz]) = self.inertia();
        if yy * zz - yz * yz <= 1e-10 * (yy + zz).powi(2) {
            return None;
        }
        let rate = gradient(inertia, shear);
        let open = |(&wall, &sense): (&Wall, &f64)| {
            let fall = |end| wall.t * wall.length() * dot(rate, minus(end, centroid));
            Flow { wall, in_cell: sense != 0.0, start: 0.0, fall: [wall.from, wall.to].map(fall) }
        };
        let mut flows: Vec<Flow> = self.parts.iter().zip(&self.circuit).map(open).collect();
        let losses: Vec<f64> = flows.iter().map(|flow| -flow.at(1.0)).collect();
        let mut twist = 0.0;
        for (k, start) in self.balanced(0.0, &losses).into_iter().enumerate() {
            flows[k].start = start;
            twist += self.circuit[k] * flows[k].mean() * flows[k].wall.length() / flows[k].wall.t;
        }
        let flexibility = self.flexibility();
        for (flow, sense) in flows.iter_mut().zip(&self.circuit).filter(|(flow, _)| flow.in_cell) {
            flow.start -= sense * twist / flexibility;
        }
        Some(flows)
    }

    /// The flow at the start of each wall that balances every junction, given what each wall loses
    /// along its length and the flow that starts at the cut through the cell.
    fn balanced(&self, at_cut: f64, losses: &[f64]) -> Vec<f64> {
        let Network { nodes, links, tree } = &self.network;
        let (mut starts, mut arriving) = (vec![at_cut; links.len()], vec![0.0; nodes.len()]);
        if let Some(cut) = (0..links.len()).find(|&k| tree.iter().all(|&(link, _)| link != k)) {
            arriving[links[cut].ends[0]] -= at_cut;
            arriving[links[cut].ends[1]] += at_cut - losses[cut];
        }
        for &(k, outer) in tree.iter().rev() {
            let [from, to] = links[k].ends;
            starts[k] = if from == outer { arriving[outer] } else { losses[k] - arriving[outer] };
            arriving[from + to - outer] += arriving[outer] - losses[k];
        }
        starts
    }

    /// The centroid of the centre lines, and their ∫y², ∫z² and ∫yz about it.
    fn inertia(&self) -> (Point, [f64; 3]) {
        // Simpson's rule is exact for a quadratic.
        let integral = |f: &dyn Fn(Point) -> f64| {
            let sum = |w: &Wall| f(w.from) + 4.0 * f(lerp(w.from, w.to, 0.5)) + f(w.to);
            self.parts.iter().map(|w| w.t * w.length() * sum(w) / 6.0).sum::<f64>()
        };
        let centroid = [0, 1].map(|k| integral(&|p| p[k]) / integral(&|_| 1.0));
        let second =
            |(j, k): (usize, usize)| integral(&|p| (p[j] - centroid[j]) * (p[k] - centroid[k]));
        (centroid, [(0, 0), (1, 1), (0, 1)].map(second))
    }
}

/// The walls of a shape, from its centroid. Fillets and rounded corners are left out.
fn centre_lines(g: &Geometry) -> Vec<Wall> {
    match g.shape {
        Shape::ThinWalled(ref walls) => {
            walls.iter().map(|wall| wall.moved(|point| minus(point, g.centroid))).collect()
        }
        Shape::Turned(ref upright) => {
            let walls = plates(upright, g.heights, [-g.sides[1], -g.sides[0]]);
            walls.iter().map(|wall| wall.moved(quarter_turn)).collect()
        }
        ref shape => plates(shape, g.sides, g.heights),
    }
}

/// The walls of a shape given by dimensions, which fills the given ranges of y and z.
fn plates(shape: &Shape, [left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> Vec<Wall> {
    let level = |z: f64, from: f64, to: f64, t: f64| Wall { from: [from, z], to: [to, z], t };
    let upright = |y: f64, from: f64, to: f64, t: f64| Wall { from: [y, from], to: [y, to], t };
    let flanged = |tf: f64, start: f64, end: f64, webs: &[f64], tw: f64| {
        let (low, high) = (bottom + tf / 2.0, top - tf / 2.0);
        let webs = webs.iter().map(|&y| upright(y, low, high, tw));
        [level(high, start, end, tf)]
            .into_iter()
            .chain(webs)
            .chain([level(low, start, end, tf)])
            .collect()
    };
    match *shape {
        Shape::I(f) => flanged(f.tf, left, right, &[0.0], f.tw),
        Shape::Channel(f) => flanged(f.tf, left + f.tw / 2.0, right, &[left + f.tw / 2.0], f.tw),
        Shape::Box { t, .. } => {
            let webs = [left + t / 2.0, right - t / 2.0];
            flanged(t, webs[0], webs[1], &webs, t)
        }
        Shape::Tee(f) => {
            let z = top - f.tf / 2.0;
            vec![level(z, left, right, f.tf), upright(0.0, bottom, z, f.tw)]
        }
        Shape::Angle { t, .. } => {
            let [y, z] = [left + t / 2.0, bottom + t / 2.0];
            vec![upright(y, z, top, t), level(z, y, right, t)]
        }
        _ => Vec::new(),
    }
}
