//! How much the elastic forces can change with the profiles.
//!
//! Multiplying a group's EA or EI by r adds y = 1/r − 1 times its own strain. The frame takes
//! most of that up by moving. What is left, the *misfit*, is found once for each group, and the
//! energy of the self-stress that a new design sets up is at most that of the summed misfits.

use super::space::{Choice, DesignSpace, Range};
use crate::elastic::Structure;
use crate::statics::{Actions, Field, add_scaled, largest};

/// For the stretching and then the bending of each group, the self-stress that doubling that
/// strain sets up: the members' basic forces and the springs' movements.
pub(super) struct Misfits(Vec<(Vec<[f64; 3]>, Vec<f64>)>);

/// The energies of two sets of misfits: the first with itself, with the second, and the second
/// with itself. They are listed by misfit, then by the group that stores them, with the rest of
/// the frame last.
pub(super) struct Redistribution(Vec<Vec<[f64; 3]>>);

impl Misfits {
    pub fn new(
        space: &DesignSpace,
        structure: &Structure,
        actions: &Actions,
        field: &Field,
    ) -> Option<Self> {
        let members = structure.compliances.iter().enumerate();
        let strains: Vec<[f64; 3]> = members
            .map(|(member, compliance)| {
                compliance.deformation(&actions.diagram(field, member), Default::default())
            })
            .collect();
        let misfit = |part: usize| {
            let imposed =
                strains.iter().zip(&space.groups).map(|(&[extension, start, end], &group)| {
                    match part % 2 {
                        _ if group != Some(part / 2) => [0.0; 3],
                        0 => [extension, 0.0, 0.0],
                        _ => [0.0, start, end],
                    }
                });
            let (moved, forces) = structure.solve_roughly(imposed.collect())?;
            Some((forces, moved))
        };
        (0..2 * space.sections.len()).map(misfit).collect::<Option<_>>().map(Self)
    }
}

impl Redistribution {
    pub fn new(
        space: &DesignSpace,
        structure: &Structure,
        first: &Misfits,
        second: &Misfits,
    ) -> Self {
        let rest = space.sections.len();
        let members = structure.statics.frame.members.iter().zip(&structure.compliances);
        let flexibilities: Vec<[f64; 2]> = members
            .map(|(bar, compliance)| {
                compliance.rigidity.by_kind().map(|stiffness| bar.length / stiffness)
            })
            .collect();
        let springs: Vec<(usize, f64)> = structure.statics.springs().collect();
        let energies = first.0.iter().zip(&second.0).map(|((p, moved), (d, also_moved))| {
            let mut stored = vec![[0.0; 3]; rest + 1];
            for (((p, d), [axial, bending]), group) in
                p.iter().zip(d).zip(&flexibilities).zip(&space.groups)
            {
                let energy = |a: &[f64; 3], b: &[f64; 3]| {
                    axial * a[0] * b[0]
                        + bending * (a[1] * (2.0 * b[1] + b[2]) + a[2] * (b[1] + 2.0 * b[2])) / 6.0
                };
                add_scaled(
                    &mut stored[group.unwrap_or(rest)],
                    1.0,
                    &[energy(p, p), energy(p, d), energy(d, d)],
                );
            }
            for &(equation, stiffness) in &springs {
                let (p, d) = (moved[equation], also_moved[equation]);
                add_scaled(&mut stored[rest], stiffness, &[p * p, p * d, d * d]);
            }
            stored
        });
        Self(energies.collect())
    }

    /// The self-stress of `a × first + b × second` has, in each design of a range, an energy of at
    /// most Σ c y². This gives each group's two c, and the most that the sum can be.
    pub fn bound(&self, reach: &Reach, [a, b]: [f64; 2]) -> (Vec<[f64; 2]>, f64) {
        let norm = |energies: &[f64; 3]| {
            (a * a * energies[0] + 2.0 * a * b * energies[1] + b * b * energies[2]).max(0.0).sqrt()
        };
        let mut sums = vec![0.0; reach.stiffening.len()];
        let parts = || self.0.iter().zip(reach.change.as_flattened());
        for (stored, change) in parts().filter(|part| *part.1 > 0.0) {
            sums.iter_mut().zip(stored).for_each(|(sum, energies)| *sum += change * norm(energies));
        }
        // By Cauchy and Schwarz, (Σ |y| n)² ≤ (Σ Y n)(Σ y² n / Y) for any weights Y.
        let coefficients = parts().map(|(stored, &change)| match change {
            0.0 => 0.0,
            _ => {
                stored
                    .iter()
                    .zip(&sums)
                    .zip(&reach.stiffening)
                    .map(|((energies, sum), r)| r * sum * norm(energies))
                    .sum::<f64>()
                    / change
            }
        });
        let coefficients: Vec<f64> = coefficients.collect();
        let most = sums.iter().zip(&reach.stiffening).map(|(sum, r)| r * sum * sum).sum();
        (coefficients.as_chunks().0.to_vec(), most)
    }
}

/// How far a range strays from one design.
pub(super) struct Reach {
    /// For each group, the largest size of y in stretching and in bending.
    pub change: Vec<[f64; 2]>,
    /// The largest r of each group, and 1 for the rest of the frame.
    stiffening: Vec<f64>,
}

impl Reach {
    pub fn new(space: &DesignSpace, base: &[usize], range: &Range) -> Self {
        let each = |choices: &'_ Vec<usize>| {
            choices
                .iter()
                .map(|&choice| changes(space, base, &space.choices[choice]))
                .collect::<Vec<_>>()
        };
        let changes: Vec<Vec<[f64; 2]>> = range.iter().map(each).collect();
        let stiffening = changes
            .iter()
            .map(|group| largest(group.as_flattened().iter().map(|y| 1.0 / (1.0 + y))));
        Self {
            stiffening: stiffening.chain([1.0]).collect(),
            change: changes
                .iter()
                .map(|group| [0, 1].map(|k| largest(group.iter().map(|y| y[k]))))
                .collect(),
        }
    }
}

/// y in stretching and in bending, for a choice in place of that of `base`.
pub(super) fn changes(space: &DesignSpace, base: &[usize], choice: &Choice) -> [f64; 2] {
    [0, 1].map(|k| space.choices[base[choice.group]].stiffness[k] / choice.stiffness[k] - 1.0)
}
