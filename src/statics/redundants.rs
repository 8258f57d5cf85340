//! Every field in equilibrium, as one that carries the loads plus states of self-stress.

use super::{Echelon, Sparse, Statics, largest};
use crate::solver::Triplets;

/// A force below this share of the largest in its state is rounding.
const TRACE: f64 = 1e-15;

type Solve = dyn Fn(&mut [f64]) + Send + Sync;

pub(crate) struct Redundants {
    /// For each element, its basic forces in each state that reaches it.
    pub states: Vec<Vec<(usize, [f64; 3])>>,
    pub count: usize,
    /// The basic forces that are left once the redundant ones are cut, by element and kind.
    primary: Vec<(usize, usize)>,
    /// For the equations in those forces, all as moments; `None` if there are none.
    solve: Option<Box<Solve>>,
    levers: Vec<f64>,
    /// What makes a moment of each kind of basic force.
    arms: [f64; 3],
}

impl Redundants {
    /// In each state the largest axial force, or moment over `reach`, is 1. `None` if rounding
    /// defeats the factorisation.
    pub fn new(statics: &Statics, reach: f64) -> Option<Self> {
        let (levers, arms) = (statics.levers(), [statics.length, 1.0, 1.0]);
        let elements = 0..statics.frame.element_count();
        let forces: Vec<(usize, usize)> = (elements.clone())
            .flat_map(|element| (0..3).map(move |k| (element, k)))
            .filter(|&(element, k)| statics.carried(element)[k])
            .collect();
        let column = |&(element, k): &(usize, usize)| -> Sparse {
            let entries = statics.entries(element).filter(|(_, row)| row[k] != 0.0);
            entries.map(|(equation, row)| (equation, row[k] * levers[equation] / arms[k])).collect()
        };
        let columns: Vec<Sparse> = forces.iter().map(column).collect();
        let mut rows = vec![Sparse::new(); levers.len()];
        for (index, column) in columns.iter().enumerate() {
            column.iter().for_each(|&(equation, value)| rows[equation].push((index, value)));
        }
        let cut = Echelon::new(rows, columns.len()).free;
        let kept: Vec<usize> =
            (0..columns.len()).filter(|k| cut.binary_search(k).is_err()).collect();
        if kept.len() != levers.len() {
            return None;
        }
        let mut matrix = Triplets::new(kept.len());
        for (place, &index) in kept.iter().enumerate() {
            columns[index].iter().for_each(|&(equation, value)| matrix.add(equation, place, value));
        }
        let mut redundants = Self {
            states: vec![Vec::new(); elements.len()],
            count: cut.len(),
            primary: kept.iter().map(|&index| forces[index]).collect(),
            solve: if kept.is_empty() { None } else { Some(Box::new(matrix.lu()?)) },
            levers,
            arms,
        };
        for (state, &index) in cut.iter().enumerate() {
            let mut loads = vec![0.0; kept.len()];
            columns[index].iter().for_each(|&(equation, value)| loads[equation] = -value);
            let (mut field, (element, k)) = (redundants.balancing(loads), forces[index]);
            field[element][k] = 1.0 / arms[k];
            let size = |&[n, a, b]: &[f64; 3]| largest([n, a / reach, b / reach]);
            let most = largest(field.iter().map(size));
            for (states, own) in redundants.states.iter_mut().zip(&field) {
                states.extend((size(own) > TRACE * most).then(|| (state, own.map(|q| q / most))));
            }
        }
        Some(redundants)
    }

    /// Basic forces that balance a load for each equation.
    pub fn carrying(&self, loads: &[f64]) -> Vec<[f64; 3]> {
        self.balancing(loads.iter().zip(&self.levers).map(|(load, lever)| load * lever).collect())
    }

    fn balancing(&self, mut moments: Vec<f64>) -> Vec<[f64; 3]> {
        self.solve.iter().for_each(|solve| solve(&mut moments));
        let mut forces = vec![[0.0; 3]; self.states.len()];
        for (&(element, k), moment) in self.primary.iter().zip(moments) {
            forces[element][k] = moment / self.arms[k];
        }
        forces
    }
}
