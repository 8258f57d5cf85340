//! Thin walls by their centre lines, and how they join.

use itertools::Itertools;

use super::plane::{Point, contact, distance, distance_to, minus, span};
use crate::order::Ordered;

/// Every pair of walls is compared, which is still quick at this size.
const MOST_WALLS: usize = 1000;
/// Ends closer than this share of the shape's size are joined.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Wall {
    pub from: Point,
    pub to: Point,
    pub t: f64,
}

/// Walls cut at every junction, so that they meet only at their ends. They form one piece.
#[derive(Debug)]
pub(crate) struct Network {
    pub nodes: Vec<Point>,
    pub links: Vec<Link>,
    /// The links of a spanning tree, each with the node it reaches, outwards from node 0.
    pub tree: Vec<(usize, usize)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub ends: [usize; 2],
    pub t: f64,
    /// The wall that it is part of.
    wall: usize,
}

impl Wall {
    fn line(&self) -> [Point; 2] {
        [self.from, self.to]
    }

    /// The wall with both of its ends moved by `to_new`.
    pub fn moved(&self, to_new: impl Fn(Point) -> Point) -> Self {
        Self { from: to_new(self.from), to: to_new(self.to), t: self.t }
    }

    pub fn length(&self) -> f64 {
        distance(self.from, self.to)
    }

    /// The wall as a rectangle, anticlockwise.
    pub fn corners(&self) -> [Point; 4] {
        let ([dy, dz], length) = (minus(self.to, self.from), self.length());
        let left = [-dz / length * self.t / 2.0, dy / length * self.t / 2.0];
        let right = left.map(|value| -value);
        [
            minus(self.from, left),
            minus(self.to, left),
            minus(self.to, right),
            minus(self.from, right),
        ]
    }
}

impl Network {
    /// Joins the walls, or says why they are not one section.
    pub fn new(walls: &[Wall]) -> Result<Self, String> {
        if !(1..=MOST_WALLS).contains(&walls.len()) {
            return Err(format!("a thin-walled shape needs from 1 to {MOST_WALLS} walls"));
        }
        let tolerance = TOLERANCE * span(walls.iter().flat_map(Wall::line));
        for (wall, k) in walls.iter().zip(1..) {
            if !(wall.t > 0.0 && wall.t.is_finite()) {
                return Err(format!("`t` of wall {k} must be a positive length"));
            }
            let length = wall.length();
            if !(length > 2.0 * tolerance && length.is_finite()) {
                return Err(format!("wall {k} needs two different, finite ends"));
            }
        }
        let nodes = junctions(walls, tolerance)?;
        let mut links: Vec<Link> = Vec::new();
        for (k, wall) in walls.iter().enumerate() {
            let from_start = |&node: &usize| distance(nodes[node], wall.from);
            let on_wall = (0..nodes.len())
                .filter(|&node| distance_to(nodes[node], wall.line()) <= tolerance)
                .ordered_by(|a, b| from_start(a).total_cmp(&from_start(b)));
            for (a, b) in on_wall.tuple_windows() {
                if let Some(twin) = links.iter().find(|l| l.ends == [a, b] || l.ends == [b, a]) {
                    return Err(format!("walls {} and {} overlap", twin.wall + 1, k + 1));
                }
                links.push(Link { ends: [a, b], t: wall.t, wall: k });
            }
        }
        let tree = spanning_tree(nodes.len(), &links)?;
        Ok(Self { nodes, links, tree })
    }

    /// Each link as a wall of its own.
    pub fn walls(&self) -> Vec<Wall> {
        let wall =
            |l: &Link| Wall { from: self.nodes[l.ends[0]], to: self.nodes[l.ends[1]], t: l.t };
        self.links.iter().map(wall).collect()
    }

    /// How many closed cells the walls form.
    pub fn cells(&self) -> usize {
        self.links.len() - self.tree.len()
    }
}

/// Every end of a wall and every point where two walls cross, once each.
fn junctions(walls: &[Wall], tolerance: f64) -> Result<Vec<Point>, String> {
    let crossings = walls.iter().enumerate().flat_map(|(k, wall)| {
        walls[..k].iter().filter_map(move |other| contact(wall.line(), other.line(), tolerance))
    });
    let mut nodes: Vec<Point> = Vec::new();
    for point in walls.iter().flat_map(Wall::line).chain(crossings) {
        if nodes.iter().all(|&node| distance(node, point) > tolerance) {
            nodes.push(point);
        }
        if nodes.len() > 2 * MOST_WALLS {
            return Err(format!("the walls meet at more than {} points", 2 * MOST_WALLS));
        }
    }
    Ok(nodes)
}

fn spanning_tree(nodes: usize, links: &[Link]) -> Result<Vec<(usize, usize)>, String> {
    let mut reached = vec![false; nodes];
    let (mut tree, mut frontier) = (Vec::new(), vec![0]);
    reached[0] = true;
    while let Some(node) = frontier.pop() {
        for (k, link) in links.iter().enumerate().filter(|(_, link)| link.ends.contains(&node)) {
            let other = link.ends[0] + link.ends[1] - node;
            if !std::mem::replace(&mut reached[other], true) {
                tree.push((k, other));
                frontier.push(other);
            }
        }
    }
    match links.iter().find(|link| !reached[link.ends[0]]) {
        Some(loose) => Err(format!(
            "wall {} is not joined to wall 1: walls are centre lines, which must meet",
            loose.wall + 1
        )),
        None => Ok(tree),
    }
}
