//! The program of minimum weight: one safe field for each state of load, within shared strengths.

use super::unknowns::Unknowns;
use crate::collapse::Loaded;
use crate::collapse::blocks::{BlockOptimum, BlockProgram};
use crate::collapse::program::{FieldRows, Sized, optimise};
use crate::error::Result;
use crate::model::Frame;
use crate::solver::{Failure, Optimum, Program, Solver};
use crate::statics::{Actions, Discontinuity, Field, Loading, Nodal, Part, Statics, largest};

/// A plastic moment below this share of the loads' size is the solver's rounding.
const TRACE: f64 = 1e-7;
/// Kept in hand under constant loads alone, so that a later analysis can tell that they are carried.
const CONSTANT_MARGIN: f64 = 1e-7;
/// Plastic moments are rounded to this many figures, so that 150 is not written 150.00000000000003.
const FIGURES: usize = 12;

/// Loads that the frame must carry: a whole combination, or its constant loads before the rest.
pub(super) struct State<T> {
    pub loads: T,
    pub constant_only: bool,
}

pub(super) struct Problem<'a> {
    pub unknowns: &'a Unknowns<'a>,
    pub states: Vec<State<Loaded<'a>>>,
    /// The unit of moment in the program.
    pub moment: f64,
}

/// How the program is solved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// Member by member, which is quickest but may give up.
    Blocks,
    Rows(Solver),
}

/// The solver's answer.
pub(super) struct Lightest<'a> {
    pub mp: Vec<f64>,
    answer: Answer<'a>,
    /// The weight that a unit of the program's objective stands for.
    pub weight_unit: f64,
}

/// The first variables are the unknowns, and there is a field for each state.
enum Answer<'a> {
    Blocks(BlockOptimum<'a>),
    Rows(Optimum, Vec<FieldRows<'a>>),
}

impl Lightest<'_> {
    /// The forces in one state, but for any axial forces that cannot yield.
    fn field(&self, state: usize) -> Field {
        match &self.answer {
            Answer::Blocks(optimum) => optimum.field(state),
            Answer::Rows(optimum, fields) => fields[state].field(&optimum.x),
        }
    }

    pub fn whole_field(&self, state: usize) -> Field {
        match &self.answer {
            Answer::Blocks(optimum) => optimum.whole_field(state),
            Answer::Rows(optimum, fields) => fields[state].whole_field(&optimum.x),
        }
    }

    /// The mechanism that the multipliers describe in each of `count` states.
    pub fn mechanisms(&self, count: usize) -> Solved<Vec<(Nodal, Vec<Discontinuity>)>> {
        Ok(match &self.answer {
            Answer::Blocks(optimum) => (0..count).map(|state| optimum.mechanism(state)).collect(),
            Answer::Rows(optimum, fields) => {
                let duals = optimum.duals()?;
                fields.iter().map(|rows| rows.mechanism(&duals)).collect()
            }
        })
    }
}

type Solved<T> = std::result::Result<T, Failure>;

pub(super) fn states(frame: &Frame) -> Result<Vec<State<Actions>>> {
    let mut states = Vec::new();
    for combination in frame.ultimate()? {
        states
            .push(State { loads: Actions::proportional(frame, combination), constant_only: false });
        let constant = combination.terms.iter().filter(|term| term.constant);
        if constant.clone().next().is_some() {
            let loads = Actions::growing(frame, &combination.name, Loading::new(frame, constant));
            states.push(State { loads, constant_only: true });
        }
    }
    Ok(states)
}

/// The size of the loads, since the strengths are yet to be found.
pub(super) fn reference_moment(frame: &Frame, states: &[State<Actions>]) -> f64 {
    let length =
        frame.members.iter().map(|member| member.length).sum::<f64>() / frame.members.len() as f64;
    let size = largest(states.iter().map(|state| state.loads.size(Part::Growing, length)));
    if size > 0.0 { size } else { 1.0 }
}

impl<'a> Problem<'a> {
    /// In the frame of `statics`, each unknown is the reference moment.
    pub fn new(
        unknowns: &'a Unknowns<'a>,
        statics: &'a Statics<'a>,
        states: Vec<State<Actions>>,
    ) -> Result<Self> {
        let moment = reference_moment(unknowns.frame, &states);
        let load = |State { loads, constant_only }| {
            Ok(State { loads: Loaded::new(statics, loads)?, constant_only })
        };
        Ok(Self { unknowns, states: states.into_iter().map(load).collect::<Result<_>>()?, moment })
    }

    pub fn size(&self) -> usize {
        self.states.iter().map(|state| state.loads.size()).sum()
    }

    /// Whether a hinge's position or direction can change smoothly with the design.
    pub fn is_curved(&self) -> bool {
        let frees = self.states.iter().flat_map(|state| &state.loads.actions.free);
        frees.flat_map(|free| &free.growing.pieces).any(|piece| !piece.is_straight())
            || (self.states[0].loads.actions.all_pieces())
                .any(|(element, piece)| !self.states[0].loads.strength.of(element, piece).is_flat())
    }

    /// The design of least `costs · mp`, within `mp_min` and `mp_max` if it is `bounded`.
    pub fn lightest(&self, costs: &[f64], bounded: bool, method: Method) -> Solved<Lightest<'_>> {
        let cost_unit = largest(costs.iter().copied());
        let costs = costs.iter().map(|cost| cost / cost_unit).collect();
        let bounds: Vec<[f64; 2]> = (self.unknowns.list.iter())
            .map(|unknown| if bounded { unknown.bounds } else { [0.0, f64::INFINITY] })
            .map(|bounds| bounds.map(|mp| mp / self.moment))
            .collect();
        // A tie's ratio is already in the member's capacity.
        let limits: Vec<Sized> = (0..self.unknowns.frame.element_count())
            .map(|element| Some(self.unknowns.of_element(element)?.map(|end| Some((end?.0, 1.0)))))
            .collect();
        let answer = match method {
            Method::Blocks => self
                .by_blocks(costs, &bounds, &limits)
                .ok_or_else(|| Failure::Failed("the method of blocks gave up".into()))?,
            Method::Rows(method) => self.by_rows(costs, &bounds, &limits, method)?,
        };
        let x = match &answer {
            Answer::Blocks(optimum) => optimum.shared(),
            Answer::Rows(optimum, _) => &optimum.x[..bounds.len()],
        };
        let mp = x.iter().map(|x| x.max(0.0) * self.moment).collect();
        Ok(Lightest { mp, answer, weight_unit: cost_unit * self.moment })
    }

    fn by_blocks(
        &self,
        costs: Vec<f64>,
        bounds: &[[f64; 2]],
        limits: &[Sized],
    ) -> Option<Answer<'_>> {
        let mut program = BlockProgram::new(costs, bounds, self.moment)?;
        self.states.iter().try_for_each(|state| program.add(&state.loads, None, limits))?;
        program.solve().map(Answer::Blocks)
    }

    fn by_rows(
        &self,
        costs: Vec<f64>,
        bounds: &[[f64; 2]],
        limits: &[Sized],
        method: Solver,
    ) -> Solved<Answer<'_>> {
        let mut program = Program { costs, ..Program::default() };
        for (variable, &[least, most]) in bounds.iter().enumerate() {
            program.bound(variable, least, most);
        }
        let mut fields: Vec<FieldRows> = (self.states.iter())
            .map(|state| {
                FieldRows::new(
                    &mut program,
                    &state.loads,
                    self.moment,
                    None,
                    limits.to_vec(),
                    method,
                )
            })
            .collect();
        Ok(Answer::Rows(optimise(program, &mut fields, method)?, fields))
    }

    /// The least plastic moments within which the solver's fields lie exactly.
    pub fn needed(&self, lightest: &Lightest) -> Vec<f64> {
        let mut needed = vec![0.0_f64; self.unknowns.list.len()];
        for (index, state) in self.states.iter().enumerate() {
            let field = lightest.field(index);
            let margin = if state.constant_only { 1.0 + CONSTANT_MARGIN } else { 1.0 };
            let Loaded { actions, strength, .. } = &state.loads;
            for (member, piece) in actions.all_pieces() {
                let (resistance, forces) =
                    (strength.of(member, piece), actions.piece(&field, member, piece));
                let ends = self.unknowns.of_element(member).filter(|_| !forces.is_point());
                for (unknown, ratio) in ends.into_iter().flatten().flatten() {
                    // The two ends of a taper share its moments, so only the solver can part them.
                    let moment = match resistance.is_uniform() {
                        _ if !resistance.first().bends() => 0.0,
                        true => largest(forces.m.extremes().map(|t| forces.m.at(t))) / ratio,
                        false => lightest.mp[unknown],
                    };
                    needed[unknown] = needed[unknown].max(margin * moment);
                }
            }
        }
        let rounded = |mp: f64| format!("{mp:.*e}", FIGURES - 1).parse().unwrap_or(mp);
        needed
            .into_iter()
            .zip(&self.unknowns.list)
            .map(|(mp, unknown)| rounded(mp).clamp(unknown.bounds[0], unknown.bounds[1]))
            .collect()
    }

    /// The same plastic moments, with those that are only rounding made zero.
    pub fn without_traces(&self, needed: &[f64]) -> Vec<f64> {
        let is_trace = |(mp, unknown): (&f64, &super::unknowns::Unknown)| {
            *mp < TRACE * self.moment && unknown.bounds[0] == 0.0
        };
        let mut traces: Vec<bool> = needed.iter().zip(&self.unknowns.list).map(is_trace).collect();
        for (index, member) in self.unknowns.frame.members.iter().enumerate() {
            let is_bent = || self.states.iter().any(|state| state.loads.actions.bends(index));
            if let Some((unknown, _)) =
                self.unknowns.of_section(member.section).filter(|(unknown, _)| traces[*unknown])
            {
                traces[unknown] = !is_bent();
            }
        }
        needed.iter().zip(traces).map(|(&mp, is_trace)| if is_trace { 0.0 } else { mp }).collect()
    }
}
