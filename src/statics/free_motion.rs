//! Motions that nothing resists: refused where a load excites them, and warned of otherwise.

use itertools::Itertools;

use super::{Actions, Part, Statics, largest, turn};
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
                "the {} moves freely under combination `{}`: {what}",
                self.frame.kind.noun(),
                actions.name
            ))
        };
        let hint = match self.frame.is_grillage() {
            true => {
                "add a support or a beam; a beam carries no torque unless its section has `tp` for collapse, and `gj` for an elastic analysis"
            }
            false => "add a support or a member, or remove a release",
        };
        for part in Part::BOTH {
            let loads = &actions.equivalent[part];
            let noise = IDLE_WORK * actions.size(part, self.length);
            for (index, (node, load)) in self.frame.nodes.iter().zip(loads).enumerate() {
                let local = turn(node.axis(), *load, to_local);
                let loose =
                    |k: usize| self.restraints[index][k] == Restraint::Free && local[k] != 0.0;
                if loose(2) && !self.turns[index] && !self.frame.is_grillage() {
                    return Err(freely(format!("node {} spins, since it carries a couple and no member is rigidly joined to it", node.name))
                        .hint("remove a release there, or put the couple on a member"));
                }
                if (0..3).any(loose) && !self.turns[index] && self.is_unused(index) {
                    return Err(freely(format!(
                        "node {} is loaded, and no member reaches it",
                        node.name
                    )));
                }
            }
            for (index, member) in self.frame.members.iter().enumerate() {
                if !self.carried(index)[0] && actions.free[index][part].sizes().n > noise {
                    return Err(
                        freely(format!("a couple twists member {}", member.name)).hint(hint)
                    );
                }
            }
            let work = self.free_motions.work(loads, &[]);
            if work.iter().any(|work| work.abs() > noise) {
                let motion = self.describe(&work).unwrap_or_else(|| self.describe_twist(&work));
                return Err(freely(motion).hint(hint));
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
        warnings.extend(self.frame.divisions());
        if let Some(motion) = self.loose_nodes() {
            warnings.push(format!(
                "the {} is not fully held: {motion}. No load acts that way, so the answer stands, but the slightest push would move it",
                self.frame.kind.noun()
            ));
        }
        warnings
    }

    /// Says which nodes can move with nothing to resist, if any.
    pub fn loose_nodes(&self) -> Option<String> {
        // Unrelated amounts, so that the motions cannot cancel at a node.
        let mix: Vec<f64> =
            (0..self.free_motions.freedoms()).map(|k| ((k + 2) as f64).sqrt()).collect();
        (!mix.is_empty()).then(|| self.describe(&mix)).flatten()
    }

    /// `None` if the motion only twists the beams of a grillage, which is no fault.
    fn describe(&self, amounts: &[f64]) -> Option<String> {
        let (displacements, _) = self.free_motions.motion(amounts);
        let travels = displacements.iter().map(|&u| self.frame.kind.translation(u).length());
        let twists = displacements.iter().map(|u| self.span * u[0].hypot(u[1]));
        if self.frame.is_grillage() && largest(travels.clone()) <= STILL * largest(twists) {
            return None;
        }
        Some(format!("{} can move with nothing to resist", self.moving_nodes(travels)))
    }

    fn describe_twist(&self, amounts: &[f64]) -> String {
        let (displacements, _) = self.free_motions.motion(amounts);
        let twists = displacements.iter().map(|u| u[0].hypot(u[1]));
        format!("a couple turns {} with nothing to resist", self.moving_nodes(twists))
    }

    /// Such as "nodes A and B", given how far each node moves.
    fn moving_nodes(&self, travels: impl Iterator<Item = f64> + Clone) -> String {
        let least = STILL * largest(travels.clone());
        let moving = travels.positions(|travel| travel > least).collect_vec();
        let given = moving.iter().filter(|&&node| !self.frame.is_inner_node(node)).collect_vec();
        let shown = if given.is_empty() { moving.iter().collect() } else { given };
        let names = shown.into_iter().map(|&node| &self.frame.nodes[node].name).collect_vec();
        format!("{} {}", if names.len() == 1 { "node" } else { "nodes" }, words::list(names))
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
