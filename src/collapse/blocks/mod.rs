//! Equilibrium and yield as a program of blocks, one for each member, for collapse and for design.
//!
//! It is the program of `program`, without its cuts and many times faster. It does not suit every
//! frame and it may give up, so callers keep the general methods in reserve.

mod conditions;

use conditions::{Limit, Shared, Span};

use super::Loaded;
use super::equilibrium::Equilibrium;
use super::program::{Multiple, Sized};
use crate::parallel::{Work, side_by_side};
use crate::solver::blocks::{Blocks, Point, Term};
use crate::statics::{Deformation, Discontinuity, Factors, Field, Nodal, Station};

/// Shared variables are eliminated last, at a cost that grows as their square.
const MOST_SHARED: usize = 400;
/// A uniform piece has two conditions at each end, and one at its peak.
const USUAL_CONDITIONS: usize = 5;

/// A program that is being written.
pub(crate) struct BlockProgram<'a> {
    program: Blocks<Limit<'a>>,
    fields: Vec<Layout<'a>>,
    /// The unit of moment.
    moment: f64,
}

/// Where one field of forces is in the program.
struct Layout<'a> {
    loaded: &'a Loaded<'a>,
    equilibrium: Equilibrium<'a>,
    /// The load factor that a unit of the first shared variable stands for, unless it is 1.
    growth: Option<f64>,
    first_block: usize,
    first_equation: usize,
    conditions: std::ops::Range<usize>,
}

/// A program with its optimum.
pub(crate) struct BlockOptimum<'a> {
    program: BlockProgram<'a>,
    point: Point,
    multipliers: Vec<f64>,
}

impl<'a> BlockProgram<'a> {
    /// One shared variable for each cost, between its two bounds. `None` if that does not suit.
    pub fn new(costs: Vec<f64>, bounds: &[[f64; 2]], moment: f64) -> Option<Self> {
        if costs.len() > MOST_SHARED {
            return None;
        }
        let mut program = Blocks::new(costs);
        for (shared, &[low, high]) in bounds.iter().enumerate() {
            program.conditions.push(Limit::bound(-1.0, low));
            program.conditions.extend(high.is_finite().then(|| Limit::bound(1.0, high)));
            program.block(Some(shared), &[]);
        }
        Some(Self { program, fields: Vec::new(), moment })
    }

    /// Adds a field under its loads, with the first shared variable as the load factor if there is
    /// a `growth`, and otherwise with `limits` on each element. `None` if some member does not suit.
    pub fn add(&mut self, loaded: &'a Loaded, growth: Option<f64>, limits: &[Sized]) -> Option<()> {
        let (equilibrium, moment) = (Equilibrium::sparsest(loaded), self.moment);
        let (first_block, first_equation, first_condition) = (
            self.program.block_count(),
            self.program.equation_count(),
            self.program.conditions.len(),
        );
        for loads in equilibrium.denoised_loads() {
            let [constant, growing] = [loads.constant, loads.growing].map(|load| -load / moment);
            match growth {
                Some(unit) => self.program.equation(constant, unit * growing),
                None => self.program.equation(constant + growing, 0.0),
            }
        }
        let mut terms: Vec<Term> = Vec::new();
        self.program.conditions.reserve(USUAL_CONDITIONS * loaded.size());
        for (member, columns) in equilibrium.columns.iter().enumerate() {
            let units = units(&equilibrium, loaded, member, moment);
            let sized = sized(loaded, member, limits)?;
            for (piece, resistance) in loaded.strength.pieces(member).iter().enumerate() {
                let start = Station { member, piece, t: 0.0 };
                let shared = match (growth, sized) {
                    (Some(unit), _) => Shared::Load(unit),
                    (None, Some((_, unit))) if !loaded.actions.is_point(start) => {
                        resistance.is_flat().then_some(Shared::Strength(unit))?
                    }
                    (None, _) => Shared::Nothing,
                };
                let over = [0.0, 1.0].map(|t| {
                    loaded.actions.basic(Station { t, ..start }, Deformation::rotation(1.0))[2]
                });
                let free = loaded.actions.free_piece(member, piece);
                let span = Span { resistance, free, over, units, shared };
                Limit::add_all(span, start, &mut self.program.conditions);
            }
            terms.clear();
            for (k, column) in columns.iter().enumerate().filter(|(k, _)| units[*k] != 0.0) {
                terms.extend(column.iter().map(|&(equation, coefficient)| {
                    let mut coefficients = [0.0; 3];
                    coefficients[k] = coefficient * units[k] / moment;
                    Term { equation: first_equation + equation, coefficients }
                }));
            }
            terms.sort_by_key(|term| term.equation);
            terms.dedup_by(|next, kept| {
                let is_same = next.equation == kept.equation;
                (0..3)
                    .filter(|_| is_same)
                    .for_each(|k| kept.coefficients[k] += next.coefficients[k]);
                is_same
            });
            self.program.block(growth.map(|_| 0).or(sized.map(|(shared, _)| shared)), &terms);
        }
        let conditions = first_condition..self.program.conditions.len();
        self.fields.push(Layout {
            loaded,
            equilibrium,
            growth,
            first_block,
            first_equation,
            conditions,
        });
        Some(())
    }

    /// `None` if the method gives up.
    pub fn solve(mut self) -> Option<BlockOptimum<'a>> {
        let (point, multipliers) = self.program.solve()?;
        Some(BlockOptimum { program: self, point, multipliers })
    }

    /// Solves a program of one field, and gives that with every axial force.
    pub fn best_field(mut self) -> Option<(Field, BlockOptimum<'a>)> {
        let (program, Layout { loaded, equilibrium, .. }) = (&mut self.program, &self.fields[0]);
        let (solved, truss) =
            side_by_side(Work::Passes(loaded.size()), || program.solve(), || equilibrium.truss());
        let (loaded, (point, multipliers)) = (*loaded, solved?);
        let optimum = BlockOptimum { program: self, point, multipliers };
        let mut field = optimum.field(0);
        if let Some(truss) = truss {
            loaded.carry_imbalance(&truss, &mut field);
        }
        Some((field, optimum))
    }
}

/// The basic forces that unit variables stand for; zero for those that are not unknowns.
fn units(equilibrium: &Equilibrium, loaded: &Loaded, member: usize, moment: f64) -> [f64; 3] {
    let [axial, start, end] = equilibrium.unknowns(member).map(f64::from);
    [axial * moment / loaded.statics.length, start * moment, end * moment]
}

/// The variable that sizes an element, if any. `None` for a taper with an unknown end, since a
/// block has one shared variable.
fn sized(loaded: &Loaded, member: usize, limits: &[Sized]) -> Option<Multiple> {
    match limits.get(member).copied().flatten() {
        Some([first, _]) => loaded.frame().members[member].tapers_to.is_none().then_some(first),
        None => Some(None),
    }
}

impl BlockOptimum<'_> {
    pub fn shared(&self) -> &[f64] {
        &self.point.shared
    }

    /// The forces of the `index`th field, but for any axial forces that cannot yield.
    pub fn field(&self, index: usize) -> Field {
        let Layout { loaded, equilibrium, growth, first_block, .. } = &self.program.fields[index];
        let forces = (0..equilibrium.columns.len()).map(|member| {
            let units = units(equilibrium, loaded, member, self.program.moment);
            std::array::from_fn(|k| units[k] * self.point.own[first_block + member][k] + 0.0)
        });
        let factor = growth.map_or(1.0, |unit| unit * self.point.shared[0]);
        Field { forces: forces.collect(), factors: Factors::at(factor) }
    }

    /// The same with every axial force.
    pub fn whole_field(&self, index: usize) -> Field {
        let mut field = self.field(index);
        self.program.fields[index].equilibrium.complete(&mut field);
        field
    }

    /// The mechanism that a field's multipliers describe, compatible to the solver's tolerance.
    pub fn mechanism(&self, index: usize) -> (Nodal, Vec<Discontinuity>) {
        let Layout { loaded, equilibrium, first_equation, conditions, .. } =
            &self.program.fields[index];
        let multipliers =
            &self.point.multipliers[*first_equation..][..equilibrium.loads.growing.len()];
        let amounts: Vec<f64> = multipliers.iter().map(|y| -y / self.program.moment).collect();
        let hinges = conditions.clone().filter_map(|k| {
            let (station, normal) = self.program.program.conditions[k].hinge?;
            Some(Discontinuity::new(&loaded.actions, station, normal * self.multipliers[k]))
        });
        (equilibrium.displacements(&amounts), hinges.collect())
    }
}
