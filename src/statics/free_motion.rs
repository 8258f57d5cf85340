//! Motions that nothing resists: refused where a load excites them, and warned of otherwise.

use itertools::Itertools;

use super::{Actions, Part, Statics, turn};
use crate::error::{Error, Result};
use crate::model::{Restraint, to_local};
use crate::words;

/// Work below this share of the largest load is rounding, not a load on a free motion.
const IDLE_WORK: f64 = 1e-10;
/// A node that moves less than this share of the furthest stands still.
const STILL: f64 = 1e-7;

impl Statics<'_> {
    /// Refuses loads that nothing resists, naming the nodes that would move.
    pub fn require_stable(&self, actions: &Actions) -> Result<()> {
        let freely = |what: String| {
            Error::no_answer(format!(
                "the frame moves freely under combination `{}`: {what}",
                actions.name
            ))
        };
        for part in Part::BOTH {
            let loads = &actions.equivalent[part];
            let noise = IDLE_WORK * actions.size(part, self.length);
            for (index, (node, load)) in self.frame.nodes.iter().zip(loads).enumerate() {
                let local = turn(node.axis(), *load, to_local);
                let loose =
                    |k: usize| self.restraints[index][k] == Restraint::Free && local[k] != 0.0;
                if loose(2) && !self.turns[index] {
                    return Err(freely(format!("node {} spins, since it carries a couple and no member is rigidly joined to it", node.name))
                        .hint("remove a release there, or put the couple on a member"));
                }
                if (loose(0) || loose(1)) && !self.turns[index] && self.is_unused(index) {
                    return Err(freely(format!(
                        "node {} is loaded, and no member reaches it",
                        node.name
                    )));
                }
            }
            let work = self.free_motions.work(loads, &[]);
            if work.iter().any(|work| work.abs() > noise) {
                return Err(freely(self.describe(&work))
                    .hint("add a support or a member, or remove a release"));
            }
        }
        Ok(())
    }

    fn is_unused(&self, node: usize) -> bool {
        self.equations[node] == [None; 3]
            && !self.frame.members.iter().any(|member| member.nodes.contains(&node))
    }

    /// The frame's own warnings, and one more if it has free motions that no load excites.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.frame.warnings.clone();
        // Unrelated amounts, so that the motions cannot cancel at a node.
        let mix: Vec<f64> =
            (0..self.free_motions.freedoms()).map(|k| ((k + 2) as f64).sqrt()).collect();
        if !mix.is_empty() {
            warnings.push(format!(
                "the frame is not fully held: {}. No load acts that way, so the answer stands, but the slightest push would move it",
                self.describe(&mix)
            ));
        }
        warnings
    }

    fn describe(&self, amounts: &[f64]) -> String {
        let (displacements, _) = self.free_motions.motion(amounts);
        let travel = |u: &[f64; 3]| u[0].hypot(u[1]);
        let largest = displacements.iter().map(travel).fold(0.0, f64::max);
        let moving = self
            .frame
            .nodes
            .iter()
            .zip(&displacements)
            .filter(|(_, u)| travel(u) > STILL * largest);
        let names: Vec<&str> = moving.map(|(node, _)| node.name.as_str()).collect();
        let noun = if names.len() == 1 { "node" } else { "nodes" };
        format!("{noun} {} can move with nothing to resist", words::list(names))
    }
}

/// The refusal of loads that move the frame as these elements go slack or lift off.
pub(crate) fn gives_way(
    frame: &crate::model::Frame,
    combination: &str,
    elements: impl Iterator<Item = usize>,
) -> Error {
    let phrase = |element: usize| {
        let verb = if frame.bearing(element).is_some() { "lifts off" } else { "goes slack" };
        format!("{} {verb}", frame.describe(element))
    };
    Error::no_answer(format!(
        "the frame moves freely under combination `{combination}`: {}, and nothing else resists",
        words::list(elements.map(phrase).unique())
    ))
    .hint("add a bar or a support that acts the other way")
}
