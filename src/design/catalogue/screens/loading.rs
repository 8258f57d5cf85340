//! The loads of one ultimate combination, in the form that every design can share.

use itertools::Itertools;

use super::super::space::DesignSpace;
use crate::check::{STEPS, Setting};
use crate::elastic::Structure;
use crate::model::Imperfection;
use crate::path;
use crate::statics::{Actions, Factors, Forces, Part, largest};

/// Each pair is a value in the reference design, and its gain for each unit of the member's mass.
pub(super) struct Loading {
    pub nodal: Vec<f64>,
    /// For each group, the gain of those.
    pub weights: Vec<Vec<f64>>,
    /// The free turns of each member's ends, times its EI.
    pub turns: Vec<[[f64; 2]; 2]>,
    /// Along each member, at the steps of `check` and beside its point loads.
    pub free: Vec<Vec<Place>>,
    /// The greatest sizes of their forces.
    pub greatest: Vec<[Forces; 2]>,
    pub settings: Vec<Setting>,
    /// The least that any design has.
    pub tilt: f64,
}

/// A share of a member's length, with the free forces there.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub share: f64,
    pub forces: [Forces; 2],
    pub shear: [f64; 2],
}

impl Loading {
    /// `weights` are those of each group at a unit mass.
    pub fn new(
        space: &DesignSpace,
        structure: &Structure,
        weights: &[Actions],
        index: usize,
    ) -> Option<Self> {
        let (statics, frame) = (&structure.statics, structure.statics.frame);
        let combination = &frame.combinations[index];
        let is_staged = combination.terms.iter().any(|term| term.constant);
        if !combination.ultimate || is_staged || frame.imposes_strain(combination) {
            return None;
        }
        let actions = Actions::proportional(frame, combination);
        let factor = frame.weight_factor(&combination.terms);
        let weight = |member: usize| space.groups[member].map(|group| &weights[group]);
        let deformations = |member: usize| {
            let [ea, ei] = structure.compliances[member].rigidity.by_kind();
            [(Some(&actions), 1.0), (weight(member), factor)].map(|(actions, factor)| {
                let own = actions.map(|own| structure.free_deformation(own, Part::Growing, member));
                own.map_or([0.0; 3], |[e, a, b]| [e * ea, a * ei, b * ei].map(|own| factor * own))
            })
        };
        let deformations = (0..frame.members.len()).map(deformations).collect_vec();
        // The free axial force is given a mean of zero, so that a member's basic one is its mean.
        let mean =
            |member: usize, k: usize| deformations[member][k][0] / frame.members[member].length;
        let at_nodes = |actions: &Actions, factor: f64, mean: &dyn Fn(usize) -> f64| {
            let mut loads = statics.gather(&actions.loads(Factors::at(factor)));
            for member in 0..frame.members.len() {
                statics.entries(member).for_each(|(e, row)| loads[e] += row[0] * mean(member));
            }
            loads
        };
        let of_group = |(group, own)| {
            at_nodes(own, factor, &|m| {
                if space.groups[m] == Some(group) { mean(m, 1) } else { 0.0 }
            })
        };
        let free = |member: usize| {
            let length = frame.members[member].length;
            let pieces = actions.free[member].growing.pieces.iter();
            let places = pieces.filter(|piece| !piece.is_point()).flat_map(|piece| {
                let steps = (1..STEPS).map(|k| length * k as f64 / STEPS as f64);
                let inside = steps.map(|x| (x - piece.from) / piece.width());
                let inside = inside.filter(|&t| 0.0 < t && t < 1.0);
                [0.0].into_iter().chain(inside).chain([1.0]).map(move |t| (piece, t))
            });
            let each = places.map(|(piece, t)| {
                let (at, unit) =
                    (piece.position(t), weight(member).map(|own| &own.free[member].growing));
                let gain = unit.map(|own| own.at(at)).unwrap_or_default();
                let both = [piece.at(t), Forces::default().plus(factor, gain)];
                let shear = [piece.shear(t), unit.map_or(0.0, |own| factor * own.shear_at(at))];
                let forces = [0, 1].map(|k| Forces { n: both[k].n - mean(member, k), ..both[k] });
                Place { share: at / length, forces, shear }
            });
            each.collect_vec()
        };
        let free = (0..frame.members.len()).map(free).collect_vec();
        let greatest = |places: &Vec<Place>| {
            [0, 1].map(|k| Forces {
                n: largest(places.iter().map(|place| place.forces[k].n)),
                m: largest(places.iter().map(|place| place.forces[k].m)),
            })
        };
        let supports = frame.nodes.iter().filter(|node| node.support.is_some()).count();
        let sway = path::sway(frame, combination, Imperfection::En1993).ok()?;
        Some(Self {
            nodal: at_nodes(&actions, 1.0, &|member| mean(member, 0)),
            weights: weights.iter().enumerate().map(of_group).collect(),
            turns: deformations
                .iter()
                .map(|both| both.map(|[_, start, end]| [start, end]))
                .collect(),
            greatest: free.iter().map(greatest).collect(),
            free,
            settings: Setting::all(frame, &actions),
            tilt: sway.map_or(0.0, |sway| sway.among(supports)),
        })
    }
}
