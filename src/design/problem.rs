//! The program of minimum weight: one safe field for each state of load, within shared strengths.

use super::unknowns::Unknowns;
use crate::collapse::Loaded;
use crate::collapse::program::{FieldRows, optimise};
use crate::error::Result;
use crate::model::Frame;
use crate::solver::{Failure, Optimum, Program, Solver};
use crate::statics::{Actions, Loading, Part, Statics, largest};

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

/// The solver's answer. Its first variables are the unknowns.
pub(super) struct Lightest<'a> {
    pub mp: Vec<f64>,
    pub optimum: Optimum,
    pub fields: Vec<FieldRows<'a>>,
    /// The weight that a unit of the program's objective stands for.
    pub weight_unit: f64,
}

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
    pub fn lightest(
        &self,
        costs: &[f64],
        bounded: bool,
        method: Solver,
    ) -> std::result::Result<Lightest<'_>, Failure> {
        let cost_unit = largest(costs.iter().copied());
        let mut program = Program::default();
        for (unknown, cost) in self.unknowns.list.iter().zip(costs) {
            let [least, most] = if bounded { unknown.bounds } else { [0.0, f64::INFINITY] };
            let variable = program.variable(cost / cost_unit);
            program.bound(variable, least / self.moment, most / self.moment);
        }
        // A tie's ratio is already in the member's capacity.
        let limits: Vec<_> = (0..self.unknowns.frame.element_count())
            .map(|element| Some(self.unknowns.of_element(element)?.map(|end| Some((end?.0, 1.0)))))
            .collect();
        let mut fields: Vec<FieldRows> = self
            .states
            .iter()
            .map(|state| {
                FieldRows::new(
                    &mut program,
                    &state.loads,
                    self.moment,
                    None,
                    limits.clone(),
                    method,
                )
            })
            .collect();
        let optimum = optimise(program, &mut fields, method)?;
        let mp = optimum.x[..costs.len()].iter().map(|x| x.max(0.0) * self.moment).collect();
        Ok(Lightest { mp, optimum, fields, weight_unit: cost_unit * self.moment })
    }

    /// The least plastic moments within which the solver's fields lie exactly.
    pub fn needed(&self, lightest: &Lightest) -> Vec<f64> {
        let mut needed = vec![0.0_f64; self.unknowns.list.len()];
        for (state, rows) in self.states.iter().zip(&lightest.fields) {
            let field = rows.field(&lightest.optimum.x);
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
