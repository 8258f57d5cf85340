//! Self-stresses: forces that balance with no load, such as plastic deformation leaves behind.

use std::collections::HashMap;

use nalgebra::{DVector, Matrix3};

use crate::elastic::Structure;
use crate::error::Result;
use crate::statics::{Actions, Field, Forces, Part, dot};

/// `[N, Ma, Mb]` of each member in turn, then the force in each spring.
pub(super) type SelfStress = DVector<f64>;

/// The space of self-stresses. Its inner product is the work of one on the strains of another.
pub(super) struct SelfStresses<'a> {
    structure: &'a Structure<'a>,
    flexibilities: Vec<Matrix3<f64>>,
    /// Each spring's equation and stiffness.
    springs: Vec<(usize, f64)>,
    /// The measure of the free diagrams of the constant and of the growing loads.
    free: [f64; 2],
    /// The relief of a unit basic deformation, by member and deformation, once it has been needed.
    influences: HashMap<(usize, usize), SelfStress>,
}

impl<'a> SelfStresses<'a> {
    pub fn new(structure: &'a Structure<'a>, actions: &Actions) -> Self {
        let mut stresses = Self {
            structure,
            flexibilities: (0..structure.compliances.len())
                .map(|member| structure.flexibility(member))
                .collect(),
            springs: structure.statics.springs().collect(),
            free: [0.0; 2],
            influences: HashMap::new(),
        };
        stresses.free = Part::BOTH.map(|part| {
            let sizes = actions.free.iter().map(|free| free[part].sizes());
            stresses.measure(&sizes.map(|Forces { n, m }| [n, m, 0.0]).collect::<Vec<_>>())
        });
        stresses
    }

    pub fn zero(&self) -> SelfStress {
        SelfStress::zeros(self.first_spring() + self.springs.len())
    }

    /// The forces that plastic basic deformations of one member take out of the frame.
    pub fn relief(&mut self, member: usize, deformation: [f64; 3]) -> Result<SelfStress> {
        let mut relief = self.zero();
        for k in (0..3).filter(|&k| deformation[k] != 0.0) {
            if !self.influences.contains_key(&(member, k)) {
                let mut strains = vec![[0.0; 3]; self.flexibilities.len()];
                strains[member][k] = -1.0;
                let influence =
                    self.solve(vec![0.0; self.structure.statics.equation_count], strains)?;
                self.influences.insert((member, k), influence);
            }
            relief.axpy(deformation[k], &self.influences[&(member, k)], 1.0);
        }
        Ok(relief)
    }

    /// Removes the part of `stress` that rounding has left out of balance.
    pub fn balance(&self, stress: &mut SelfStress) -> Result<()> {
        let statics = &self.structure.statics;
        let mut loads = statics.unbalanced(&vec![0.0; statics.equation_count], self.basic(stress));
        for (&(equation, _), force) in
            self.springs.iter().zip(&stress.as_slice()[self.first_spring()..])
        {
            loads[equation] -= force;
        }
        *stress += self.solve(loads, vec![[0.0; 3]; self.flexibilities.len()])?;
        Ok(())
    }

    /// The elastic deformations that go with the forces.
    pub fn strains(&self, stress: &SelfStress) -> DVector<f64> {
        let mut strains = Vec::with_capacity(stress.len());
        for (flexibility, &forces) in self.flexibilities.iter().zip(self.basic(stress)) {
            strains.extend_from_slice((flexibility * nalgebra::Vector3::from(forces)).as_slice());
        }
        let springs = self.springs.iter().zip(&stress.as_slice()[self.first_spring()..]);
        strains.extend(springs.map(|((_, stiffness), force)| force / stiffness));
        strains.into()
    }

    pub fn norm(&self, stress: &SelfStress) -> f64 {
        self.strains(stress).dot(stress).sqrt()
    }

    /// About the same measure of all the forces in a loaded frame.
    pub fn size(&self, field: &Field) -> f64 {
        self.measure(&field.forces)
            + dot(self.free, Part::BOTH.map(|part| field.factors[part].abs()))
    }

    fn measure(&self, forces: &[[f64; 3]]) -> f64 {
        let mut stress = self.zero();
        stress.as_mut_slice()[..self.first_spring()].copy_from_slice(forces.as_flattened());
        self.norm(&stress)
    }

    /// The members' part of a stress.
    pub fn basic<'s>(&self, stress: &'s SelfStress) -> &'s [[f64; 3]] {
        stress.as_slice()[..self.first_spring()].as_chunks().0
    }

    fn first_spring(&self) -> usize {
        3 * self.flexibilities.len()
    }

    fn solve(&self, loads: Vec<f64>, strains: Vec<[f64; 3]>) -> Result<SelfStress> {
        let (moved, forces) = self.structure.solve(loads, strains)?;
        let mut values = forces.into_flattened();
        values
            .extend(self.springs.iter().map(|&(equation, stiffness)| stiffness * moved[equation]));
        Ok(values.into())
    }
}
