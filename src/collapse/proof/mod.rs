//! The two bound theorems, applied without a solver.
//!
//! Both checks start from the loads as given. They use neither the equilibrium matrix nor the
//! equivalent nodal loads, so a fault in those cannot prove itself right.

mod field;
mod mechanism;

pub(crate) use field::{imbalance, lower_bound, unbalanced, utilisation};
pub(crate) use mechanism::{upper_bound, work};

/// The relative error allowed in equilibrium, yield and compatibility.
pub(crate) const ROUNDING: f64 = 1e-9;

#[cfg(test)]
mod tests {
    use super::super::{Loaded, Solution, solve};
    use super::*;
    use crate::model::Frame;
    use crate::solver::Solver;
    use crate::statics::{Actions, Deformation, Discontinuity, Statics, Station};

    /// Runs a test on a propped cantilever of unit span, strength and uniform load.
    fn with_beam(test: impl Fn(&Loaded, Solution)) {
        let frame: Frame = r#"
            nodes = { A = [0, 0], B = [1, 0] }
            supports = { A = "fixed", B = "roller" }
            sections.s.mp = 1
            members.AB = { from = "A", to = "B", section = "s" }
            loads = [{ member = "AB", wy = -1 }]"#
            .parse()
            .unwrap();
        let statics = Statics::plastic(&frame);
        let loaded = Loaded::new(&statics, Actions::new(&frame, &frame.combinations[0])).unwrap();
        test(&loaded, solve(&loaded, Solver::Simplex).unwrap().unwrap());
    }

    fn says<T: std::fmt::Debug>(outcome: crate::Result<T>, cause: &str) {
        let error = outcome.unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }

    #[test]
    fn a_field_out_of_equilibrium_is_rejected() {
        with_beam(|loaded, solution| {
            for (force, error) in [(0, 1e-7), (2, 1e-7), (1, f64::NAN)] {
                let mut field = solution.field.clone();
                field.forces[0][force] += error;
                says(lower_bound(loaded, &field), "equilibrium");
            }
        });
    }

    #[test]
    fn a_field_that_yields_only_off_centre_is_rejected() {
        with_beam(|loaded, mut solution| {
            // With hinges assumed at the wall and at mid-span, λ = 12 and the true peak is 25/24.
            solution.field.factors.growing = 12.0;
            assert!((utilisation(loaded, &solution.field).unwrap() - 25.0 / 24.0).abs() < 1e-8);
            says(lower_bound(loaded, &solution.field), "yield");
        });
    }

    #[test]
    fn a_field_that_yields_only_between_the_samples_of_a_taper_is_rejected() {
        let frame: Frame = r#"
            nodes = { A = [0, 0], B = [10, 0] }
            supports = { A = "pinned", B = "roller" }
            sections = { a.mp = 20, b.mp = 120 }
            members.AB = { from = "A", to = "B", section = ["a", "b"] }
            loads = [{ member = "AB", wy = -1 }]"#
            .parse()
            .unwrap();
        let statics = Statics::plastic(&frame);
        let loaded = Loaded::new(&statics, Actions::new(&frame, &frame.combinations[0])).unwrap();
        let mut field = solve(&loaded, Solver::Simplex).unwrap().unwrap().field;
        // The hinge is at x² + 4x = 20, and this much too high a load breaks yield for 3 mm about it.
        let x = 24_f64.sqrt() - 2.0;
        field.factors.growing = (1.0 + 1e-7) * (40.0 + 20.0 * x) / (x * (10.0 - x));
        says(lower_bound(&loaded, &field), "yield");
    }

    #[test]
    fn a_corrupted_mechanism_is_rejected() {
        with_beam(|loaded, Solution { motion, .. }| {
            type Corruption = fn(&mut crate::statics::Motion);
            let corruptions: [(Corruption, &str); 5] = [
                (|motion| motion.hinges[0].amount.rotation *= 1.000_001, "fit together"),
                (|motion| _ = motion.hinges.pop(), "fit together"),
                (|motion| motion.displacements[1][0] = 1e-6, "fit together"),
                (|motion| motion.displacements.iter_mut().for_each(|u| u[1] += 1e-3), "support"),
                (|motion| *motion = motion.clone().scaled(-1.0), "no work"),
            ];
            for (corrupt, cause) in corruptions {
                let mut motion = motion.clone();
                corrupt(&mut motion);
                says(upper_bound(loaded, &motion), cause);
            }
        });
    }

    #[test]
    fn a_wrong_but_compatible_mechanism_gives_a_higher_bound() {
        with_beam(|loaded, Solution { mut motion, .. }| {
            let hinge = |t, rotation| {
                Discontinuity::new(
                    &loaded.actions,
                    Station { member: 0, piece: 0, t },
                    Deformation::rotation(rotation),
                )
            };
            motion.hinges = vec![hinge(0.0, -1.0), hinge(0.5, 2.0)];
            motion.displacements[1] = [0.0, 0.0, 1.0];
            assert!((upper_bound(loaded, &motion).unwrap() - 12.0).abs() < 1e-12);
        });
    }
}
