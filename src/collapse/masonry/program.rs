//! The static problem of masonry, in its redundant forces.
//!
//! An arch of any number of blocks has three redundants. So the program starts with a few joints, and
//! gains a cut at the joint where the line of thrust strays furthest, until it strays nowhere.

use indexmap::IndexMap;

use crate::collapse::Loaded;
use crate::order::Ordered;
use crate::solver::{Failure, Program, Row, Solver};
use crate::statics::{
    Face, Factors, Field, Part, Parts, Peak, Redundants, Station, add_scaled, dot,
};

/// Yield may be broken by this much without a further cut: more than the simplex method notices, and
/// less than the proof does.
const EXCESS: f64 = 3e-10;
/// The simplex method's tolerance is on the variables, and a joint's lever magnifies it. So it is given
/// them in units this much finer.
const FINER: f64 = 1024.0;
const ROUNDS: usize = 300;
/// The excess of masonry that clearly stands, or clearly falls, is found to this share, unless that takes
/// more than so many rounds.
const ROUGHLY: f64 = 0.02;
const ENOUGH: usize = 12;
/// Each member is cut in this many stretches at once, and their ends are written down at the start.
const STRETCHES: usize = 4;
/// A coefficient this small is rounding.
const TRACE: f64 = 1e-13;
/// Forces of this many times the loads' own size are taken to have no limit.
const ENDLESS: f64 = 1e6;

/// What the field is to be best at. The program's last variable is called `g`.
#[derive(Clone, Copy)]
enum Goal<'g> {
    /// The highest load factor, as `g / (1 − g)`. All the forces are multiplied by `1 − g`, which
    /// keeps them finite even where the factor is not.
    Collapse,
    /// Any safe field at this load factor. Every face is moved out by `g`, which is made least.
    Stand(f64),
    /// At a load factor of 1, the least sum of some elements' basic forces times their weights.
    Least(&'g [(usize, [f64; 3])]),
}

/// The fields in equilibrium with one combination.
pub(crate) struct Fields<'a> {
    pub loaded: &'a Loaded<'a>,
    redundants: &'a Redundants,
    /// Basic forces that carry each part of the loads.
    carrying: Parts<Vec<[f64; 3]>>,
    /// The force that a unit of a redundant stands for.
    force: f64,
    /// The load factor at which the growing loads are of that size.
    unit: f64,
    /// The pieces that can yield.
    limited: Vec<(usize, usize)>,
    is_about_safe: bool,
}

impl<'a> Fields<'a> {
    pub fn new(loaded: &'a Loaded<'a>, redundants: &'a Redundants) -> Self {
        Self::about(loaded, redundants, None)
    }

    /// Measures the redundants from a `safe` field of the constant loads, if there is one. Spans that
    /// the other loads leave alone then need no rows at all.
    pub fn about(loaded: &'a Loaded<'a>, redundants: &'a Redundants, safe: Option<&Field>) -> Self {
        let carrying = |part: Part| match (part, safe) {
            (Part::Constant, Some(safe)) => safe.forces.clone(),
            _ => redundants.carrying(&loaded.statics.gather(&loaded.actions.equivalent[part])),
        };
        let is_limited = |&(element, piece): &(usize, usize)| {
            let capacity = loaded.strength.of(element, piece).first();
            capacity.bends() || capacity.stretches()
        };
        let moment = loaded.reference_moment();
        Self {
            loaded,
            redundants,
            carrying: Parts::from_fn(carrying),
            force: moment / loaded.statics.length,
            unit: moment / loaded.load_size(Part::Growing),
            limited: loaded.actions.all_pieces().filter(is_limited).collect(),
            is_about_safe: safe.is_some(),
        }
    }

    /// The field at the highest load factor, or `None` if that has no limit.
    pub fn at_collapse(&self) -> Result<Option<Field>, Failure> {
        if !self.unit.is_finite() {
            return Ok(None);
        }
        let (field, _) = self.best(Goal::Collapse)?;
        Ok((field.factors.growing < ENDLESS / 2.0 * self.unit).then_some(field))
    }

    /// A safe field at a load factor, if there is one.
    pub fn standing(&self, load_factor: f64) -> Result<Option<Field>, Failure> {
        Ok(self.excess(load_factor)?.1)
    }

    /// About how far the best field is outside the joints, or inside if that is negative, and the field
    /// if it is safe.
    pub fn excess(&self, load_factor: f64) -> Result<(f64, Option<Field>), Failure> {
        match self.best(Goal::Stand(load_factor)) {
            Err(Failure::Infeasible) => Ok((f64::INFINITY, None)),
            outcome => outcome.map(|(field, g)| (g, (g <= EXCESS).then_some(field))),
        }
    }

    /// The safe field in which a weighted sum of forces is least, or `None` if that has no limit.
    pub fn least(&self, weights: &[(usize, [f64; 3])]) -> Result<Option<Field>, Failure> {
        let (field, _) = self.best(Goal::Least(weights))?;
        let sum: f64 = weights.iter().map(|&(element, own)| dot(own, field.forces[element])).sum();
        Ok((sum > -ENDLESS / 2.0 * self.force).then_some(field))
    }

    /// The field, and `g`.
    fn best(&self, goal: Goal) -> Result<(Field, f64), Failure> {
        let finer = |row: Row| Row { constant: row.constant * FINER, ..row };
        let (mut program, g) = (self.first_program(goal), self.redundants.count);
        program.inequalities = program.inequalities.into_iter().map(finer).collect();
        let mut optimum = program.solve(Solver::Simplex)?;
        for round in 0..ROUNDS {
            let x: Vec<f64> = optimum.x.iter().map(|value| value / FINER).collect();
            let (floor, size) = match goal {
                Goal::Stand(_) => (1.0 + x[g], 1.0),
                Goal::Collapse => (1.0, 1.0 - x[g]),
                Goal::Least(_) => (1.0, 1.0),
            };
            let field = self.field(goal, &x);
            let worst = self.worst(&field, floor + EXCESS);
            let most =
                worst.iter().map(|(_, peak)| peak.utilisation - 1.0).fold(x[g].min(0.0), f64::max);
            let (is_decided, is_close) = match goal {
                // The least excess lies between `g` and this field's.
                Goal::Stand(_) => {
                    (most <= EXCESS || x[g] > EXCESS, most - x[g] <= ROUGHLY * x[g].abs() + EXCESS)
                }
                _ => (most <= EXCESS, true),
            };
            if is_decided && (is_close || round >= ENOUGH) {
                return Ok((field, x[g]));
            }
            let rows =
                worst.iter().map(|&(at, peak)| self.row(goal, at, peak.face).scaled(1.0 / size));
            let before = optimum.x.clone();
            // Each cut costs a factorisation, and the deepest often mends the others.
            for cut in rows.ordered_by(|a, b| b.value(&x).total_cmp(&a.value(&x))).map(finer) {
                if cut.value(&optimum.x) > FINER * EXCESS / 2.0 {
                    optimum = match optimum.cut(vec![cut]) {
                        Err(_) if is_decided => return Ok((field, x[g])),
                        outcome => outcome?,
                    };
                }
            }
            match goal {
                _ if optimum.x != before => {}
                // It is within rounding of standing, and to say that it does not is safe.
                Goal::Stand(_) if most > EXCESS => return Ok((field, most)),
                // The proof judges what is left.
                _ => return Ok((field, x[g])),
            }
        }
        Err(Failure::Failed("the cuts did not settle".into()))
    }

    fn first_program(&self, goal: Goal) -> Program {
        let g = self.redundants.count;
        let mut program = Program { costs: vec![0.0; g + 1], ..Program::default() };
        match goal {
            Goal::Collapse => {
                program.costs[g] = -1.0;
                program.bound(g, 0.0, 1.0 - 1.0 / ENDLESS);
            }
            Goal::Stand(_) => {
                program.costs[g] = 1.0;
                program.bound(g, -1.0, f64::INFINITY);
            }
            Goal::Least(weights) => {
                let each = weights
                    .iter()
                    .map(|&(element, own)| self.work(goal, element, own, Parts::default()));
                let sum = each.fold(Row::default(), |sum, row| sum.plus(1.0 / self.force, &row));
                sum.terms.iter().for_each(|&(variable, cost)| program.costs[variable] = cost);
                program.inequalities.push(Row::new([], -ENDLESS).plus(-1.0, &sum));
                program.bound(g, 0.0, 0.0);
            }
        }
        for &(member, piece) in self.limited.iter().filter(|_| !self.is_about_safe) {
            let is_last =
                self.loaded.frame().whole(member).is_some_and(|own| member + 1 == own.members.end);
            let stretch = self.stretch(member);
            if stretch.is_some()
                && (is_last || member.checked_sub(1).and_then(|k| self.stretch(k)) != stretch)
            {
                let faces = self.loaded.strength.of(member, piece).first().faces().into_iter();
                let station = Station { member, piece, t: 0.0 };
                program.inequalities.extend(faces.map(|face| self.row(goal, station, face)));
            }
        }
        program
    }

    /// If an element is a joint, a number that it shares with the others of its stretch alone.
    fn stretch(&self, element: usize) -> Option<usize> {
        let (whole, _) = self.loaded.frame().masonry_of(element)?;
        let step = whole.members.len().div_ceil(STRETCHES);
        Some(element - (element - whole.members.start) % step)
    }

    /// The peaks that reach `floor`; in a stretch of masonry, just the highest of each kind.
    fn worst(&self, field: &Field, floor: f64) -> Vec<(Station, Peak)> {
        let Loaded { actions, strength, .. } = self.loaded;
        let (mut in_steel, mut in_joints) = (Vec::new(), IndexMap::new());
        for &(member, piece) in &self.limited {
            for peak in
                strength.of(member, piece).peaks(&actions.piece(field, member, piece), floor)
            {
                let found = (Station { member, piece, t: peak.t }, peak);
                let Some(stretch) = self.stretch(member) else {
                    in_steel.push(found);
                    continue;
                };
                let kind =
                    (stretch, actions.slides(member, piece), peak.face.normal.rotation > 0.0);
                let highest: &mut (Station, Peak) = in_joints.entry(kind).or_insert(found);
                if peak.utilisation > highest.1.utilisation {
                    *highest = found;
                }
            }
        }
        in_joints.into_values().chain(in_steel).collect()
    }

    /// The multiple of each part of the loads, as a constant and a multiple of `g`.
    fn factors(&self, goal: Goal) -> Parts<[f64; 2]> {
        match goal {
            Goal::Collapse => Parts { constant: [1.0, -1.0], growing: [0.0, self.unit] },
            Goal::Stand(factor) => Parts { constant: [1.0, 0.0], growing: [factor, 0.0] },
            Goal::Least(_) => Parts { constant: [1.0, 0.0], growing: [1.0, 0.0] },
        }
    }

    /// The work of an element's basic forces on `weights`, plus `free` for each part of the loads.
    fn work(&self, goal: Goal, element: usize, weights: [f64; 3], free: Parts<f64>) -> Row {
        let (factors, mut loads) = (self.factors(goal), [0.0; 2]);
        for part in Part::BOTH {
            add_scaled(
                &mut loads,
                dot(weights, self.carrying[part][element]) + free[part],
                &factors[part],
            );
        }
        let states = self.redundants.states[element].iter();
        let terms = states.map(|&(state, forces)| (state, self.force * dot(weights, forces)));
        Row::new(terms.chain([(self.redundants.count, loads[1])]), loads[0])
    }

    /// How far a section's forces are past a face.
    fn row(&self, goal: Goal, station: Station, face: Face) -> Row {
        let actions = &self.loaded.actions;
        let mut free = actions.free_work(station, face.normal);
        free.constant -= face.limit;
        let mut row = self.work(goal, station.member, actions.basic(station, face.normal), free);
        row.terms.retain(|term| term.1.abs() > TRACE);
        if let Goal::Stand(_) = goal {
            row.terms.push((self.redundants.count, -1.0));
        }
        row
    }

    fn field(&self, goal: Goal, x: &[f64]) -> Field {
        let factors = self.factors(goal).map(|&own| dot(own, [1.0, x[self.redundants.count]]));
        let (scale, factors) =
            (self.force / factors.constant, Factors::at(factors.growing / factors.constant));
        let forces = self.redundants.states.iter().enumerate().map(|(element, states)| {
            let mut forces = self.carrying.constant[element];
            add_scaled(&mut forces, factors.growing, &self.carrying.growing[element]);
            states.iter().for_each(|(state, own)| add_scaled(&mut forces, scale * x[*state], own));
            forces
        });
        Field { forces: forces.collect(), factors }
    }
}
