//! The elastic effect of the members' own weight, which changes with the design.

use super::gauge::Kink;
use super::redistribution::Reach;
use super::space::{DesignSpace, Pick, Range};
use super::strains::product;
use crate::elastic::{Response, Structure};
use crate::error::Result;
use crate::model::{Frame, to_local};
use crate::statics::{Actions, Diagram, Factors, Loading, add_scaled, dot, largest};

pub(super) struct Weights {
    /// Each member's free diagram under a unit mass.
    free: Vec<Diagram>,
    reference: Pick,
    /// For each group, the energies of forces that carry it at a unit mass.
    carried: Vec<Energies>,
}

/// Twice the energy stored in the reference design.
struct Energies {
    /// In each group, by stretching and by bending.
    groups: Vec<[f64; 2]>,
    elsewhere: f64,
}

/// The weight of a group's members at a unit mass.
pub(super) fn unit_weight(space: &DesignSpace, frame: &Frame, group: usize) -> Actions {
    let mut loading = Loading::new(frame, []);
    for (member, _) in space.sized_members().filter(|sized| sized.1 == group) {
        loading.add_weight(frame, member, [0.0, frame.members[member].length], [1.0; 2]);
    }
    Actions::growing(frame, "self-weight", loading)
}

impl Weights {
    pub fn new(space: &DesignSpace) -> Result<Self> {
        let reference = space.largest();
        let frame = space.sized(&reference);
        let structure = Structure::new(&frame)?;
        let mut free: Vec<Diagram> = vec![Diagram { pieces: Vec::new() }; frame.members.len()];
        let mut carried = Vec::new();
        for group in 0..reference.len() {
            let actions = unit_weight(space, &frame, group);
            for (member, _) in space.sized_members().filter(|sized| sized.1 == group) {
                free[member] = actions.free[member].growing.clone();
            }
            carried.push(Energies::new(space, &structure, &actions)?);
        }
        Ok(Self { free, reference, carried })
    }

    /// The work of a member's weight at a unit mass, in a state where it carries `forces`.
    pub fn work(
        &self,
        structure: &Structure,
        member: usize,
        forces: &Diagram,
        state: &Response,
    ) -> f64 {
        let (bar, free) = (&structure.statics.frame.members[member], &self.free[member]);
        let [from, to] =
            bar.nodes.map(|node| to_local(bar.axis, [0, 1].map(|k| state.displacements[node][k])));
        let [start, end] = free.ends();
        let within = dot(
            product(free, forces),
            structure.compliances[member].rigidity.by_kind().map(f64::recip),
        );
        within - start[1] * from[1] + dot([-end[0], end[1]], to)
    }

    /// The further work of that weight on a kink in the member.
    pub fn work_at(&self, kink: &Kink) -> f64 {
        self.free[kink.member].at(kink.at).work(kink.amount)
    }

    /// Over a range, the most by which the reading under the change in weight can differ from
    /// what it is in `base`. `own` is the gauge's energy in each group, and `redistributed` the
    /// norm of the change in its forces.
    pub fn uncertainty(
        &self,
        space: &DesignSpace,
        base: &[usize],
        range: &Range,
        reach: &Reach,
        own: &[[f64; 2]],
        redistributed: f64,
    ) -> f64 {
        let softer = |group: usize, choice: usize| {
            [0, 1].map(|k| {
                space.choices[self.reference[group]].stiffness[k]
                    / space.choices[choice].stiffness[k]
            })
        };
        let each = self.carried.iter().enumerate().map(|(carried, energies)| {
            let (mut stored, mut mutual) = (energies.elsewhere, 0.0);
            for (group, energy) in energies.groups.iter().enumerate() {
                let softening = softer(group, base[group]);
                for k in 0..2 {
                    stored += energy[k] * softening[k] * (1.0 + reach.change[group][k]);
                    mutual +=
                        reach.change[group][k] * (energy[k] * softening[k] * own[group][k]).sqrt();
                }
            }
            let heavier = largest(
                range[carried]
                    .iter()
                    .map(|&choice| space.choices[choice].mass - space.choices[base[carried]].mass),
            );
            heavier * (mutual + stored.sqrt() * redistributed)
        });
        each.sum()
    }
}

impl Energies {
    fn new(space: &DesignSpace, structure: &Structure, actions: &Actions) -> Result<Self> {
        let response = structure.respond(actions, Factors::at(1.0))?;
        let moved = structure.statics.gather(&response.displacements);
        let elsewhere = structure
            .statics
            .springs()
            .map(|(equation, stiffness)| stiffness * moved[equation].powi(2))
            .sum();
        let mut energies = Self { groups: vec![[0.0; 2]; space.sections.len()], elsewhere };
        for (member, compliance) in
            structure.compliances.iter().enumerate().take(space.groups.len())
        {
            let diagram = actions.diagram(&response.field, member);
            let ([axial, bending], [ea, ei]) =
                (product(&diagram, &diagram), compliance.rigidity.by_kind());
            match space.groups[member] {
                Some(group) => {
                    add_scaled(&mut energies.groups[group], 1.0, &[axial / ea, bending / ei])
                }
                None => energies.elsewhere += axial / ea + bending / ei,
            }
        }
        Ok(energies)
    }
}
