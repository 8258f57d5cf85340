//! The loads on masonry, gathered onto its blocks with the moments that their true places give.

use itertools::Itertools;

use super::{Loading, add_scaled, gauss, poly};
use crate::model::{CurveLoad, Divided, Frame, Masonry, SAME_PLACE, Vector};

/// Over at most this many radians of arc, a rule of this degree integrates a load to rounding.
const WIDEST: f64 = 0.1;
const DEGREE: usize = 7;

/// The blocks of one member, and the factor on the load that is being added to them.
struct Blocks<'a> {
    frame: &'a Frame,
    whole: &'a Divided,
    nodal: &'a mut [[f64; 3]],
    factor: f64,
}

impl Loading {
    /// Adds the weight of every block, at its centroid.
    pub(super) fn add_blocks(&mut self, frame: &Frame, factor: f64) {
        for (whole, Masonry { depth, width, unit_weight, .. }) in frame.masonry() {
            let weight = unit_weight.unwrap_or(0.0) * depth * width * whole.edge(1);
            let mut blocks = Blocks { frame, whole, nodal: &mut self.nodal, factor };
            for block in 0..whole.parts {
                let centroid = whole.curve.centroid(whole.extent(block), depth);
                blocks.add(block, centroid, [0.0, -weight, 0.0]);
            }
        }
    }

    pub(super) fn add_on_masonry(
        &mut self,
        frame: &Frame,
        member: usize,
        load: CurveLoad,
        factor: f64,
    ) {
        let Some((whole, masonry)) = frame.masonry_of(member) else { return };
        self.on_masonry.push((member, load, factor));
        let (mut blocks, curve) =
            (Blocks { frame, whole, nodal: &mut self.nodal, factor }, whole.curve);
        match load {
            // A load that is on a joint is shared by the blocks to either side.
            CurveLoad::Point { at, force } => {
                for side in [-SAME_PLACE, SAME_PLACE] {
                    let block = whole.part_at(at + side * curve.length);
                    blocks.add(block, curve.point(at), force.map(|part| part / 2.0));
                }
            }
            CurveLoad::Line { over, ends: [first, last], axes } => {
                let intensity = |at: f64| {
                    let given = first + (last - first) * ((at - over[0]) / (over[1] - over[0]));
                    (curve.point(at), axes.resolve(given, curve.tangent(at)))
                };
                blocks.spread(over, intensity, |at| curve.tangent(at).into());
            }
            CurveLoad::Fill { level, unit_weight } => blocks.fill(masonry, level, unit_weight),
        }
    }
}

impl Blocks<'_> {
    fn add(&mut self, block: usize, point: Vector, [x, y, couple]: [f64; 3]) {
        let node = self.whole.inner_nodes.start + block;
        let moment = (point - self.frame.nodes[node].point()).cross(Vector::new(x, y));
        add_scaled(&mut self.nodal[node], self.factor, &[x, y, couple + moment]);
    }

    /// The column of fill over each point of the upper face.
    fn fill(&mut self, masonry: Masonry, level: f64, unit_weight: f64) {
        let (curve, side) = (self.whole.curve, self.whole.chord().x.signum());
        let (offset, [left, right]) =
            (side * masonry.depth / 2.0, self.frame.filled_between(self.whole));
        // The load is there while all of these are positive.
        let margins = |at: f64| {
            let top = curve.beside(at, offset);
            [level - top.y, side * curve.tangent(at).x, top.x - left, right - top.x]
        };
        let intensity = |at: f64| {
            let margins @ [height, flatness, ..] = margins(at);
            let area = height * flatness * (1.0 + curve.curvature * offset);
            let is_loaded = margins.iter().all(|&margin| margin > 0.0);
            let weight = if is_loaded { unit_weight * masonry.width * area } else { 0.0 };
            (curve.beside(at, offset), Vector::new(0.0, -weight))
        };
        self.spread([0.0, curve.length], intensity, margins);
    }

    /// Adds a load per length of centre line, which `intensity` gives with the point where it acts.
    /// It is smooth except where one of `kinks` changes sign.
    fn spread<const N: usize>(
        &mut self,
        over: [f64; 2],
        intensity: impl Fn(f64) -> (Vector, Vector),
        kinks: impl Fn(f64) -> [f64; N],
    ) {
        let whole = self.whole;
        for (block, [from, to]) in whole.parts_within(over) {
            let along = |t: f64| from + t * (to - from);
            let steps = (whole.curve.curvature.abs() * (to - from) / WIDEST).ceil().max(1.0);
            let mut edges = (0..=steps as usize).map(|k| k as f64 / steps).collect_vec();
            let signs = edges.iter().map(|&t| (t, kinks(along(t)))).collect_vec();
            for ((before, after), k) in signs.iter().tuple_windows().cartesian_product(0..N) {
                if before.1[k] * after.1[k] < 0.0 {
                    let [before, after] = [before, after].map(|end| (end.0, end.1[k]));
                    edges.push(poly::root(|t| kinks(along(t))[k], before, after));
                }
            }
            edges.sort_by(f64::total_cmp);
            for (&start, &end) in edges.iter().tuple_windows() {
                for (at, weight) in gauss(DEGREE, along(start), along(end)) {
                    let (point, load) = intensity(at);
                    self.add(block, point, (load * weight).with(0.0));
                }
            }
        }
    }
}

impl Frame {
    /// The least and the greatest x of the fill over an arch. Where two spring from one node, each
    /// takes the fill on its own side.
    pub(crate) fn filled_between(&self, arch: &Divided) -> [f64; 2] {
        let mut ends = arch.nodes;
        ends.rotate_left(usize::from(arch.chord().x < 0.0));
        let is_shared = |node: usize| {
            let mut others = self.masonry().filter(|(other, _)| other.members != arch.members);
            others.any(|(other, _)| other.spans() && other.nodes.contains(&node))
        };
        [(ends[0], f64::NEG_INFINITY), (ends[1], f64::INFINITY)]
            .map(|(node, open)| if is_shared(node) { self.nodes[node].x } else { open })
    }
}
