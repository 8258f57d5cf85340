//! The mirror symmetry of a frame's nodes.

use itertools::Itertools;

use super::{Frame, Node};
use crate::order::Ordered;

impl Frame {
    /// The node opposite each node, across the vertical line through the middle of the frame.
    pub(crate) fn mirror_images(&self, tolerance: f64) -> Option<Vec<usize>> {
        let nodes = &self.nodes;
        let (left, right) = nodes.iter().map(|node| node.x).minmax().into_option()?;
        let by_height = (0..nodes.len()).ordered_by(|&a, &b| nodes[a].y.total_cmp(&nodes[b].y));
        let by_height = by_height.as_slice();
        let image = |node: &Node| {
            let first = by_height.partition_point(|&other| nodes[other].y < node.y - tolerance);
            let above = by_height[first..].iter().copied();
            let mut level = above.take_while(|&other| nodes[other].y <= node.y + tolerance);
            level.find(|&other| (nodes[other].x + node.x - left - right).abs() <= tolerance)
        };
        nodes.iter().map(image).collect()
    }
}
