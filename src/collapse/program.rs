//! Equilibrium and yield as the rows of a program, for collapse and for design.
//!
//! Yield is `normal · forces ≤ limit` for every face of the yield set at every section. A parabola
//! under a flat face is one cone. Elsewhere a few sections and faces are written down, and cuts are
//! added wherever the solution breaks yield until it breaks none.

use super::Loaded;
use super::equilibrium::{Equilibrium, TRACE, beyond};
use crate::solver::{Duals, Failure, Optimum, Program, Row, Solver};
use crate::statics::poly::Cubic;
use crate::statics::{
    Deformation, Discontinuity, Face, Factors, Field, Nodal, Parts, Peak, Piece, Station, largest,
};

/// Yield may be broken by this much without a further cut.
const SIMPLEX_EXCESS: f64 = 2e-10;
/// The interior-point method is less exact, and starts afresh after each round of cuts.
const INTERIOR_EXCESS: f64 = 2e-8;
/// Each round of cuts typically quarters the excess.
const ROUNDS: usize = 150;
/// How far a cut's neighbours are from it, as shares of the root of the excess. The optimum is
/// about that root away.
pub(crate) const FAN: [f64; 5] = [0.12, 0.25, 0.45, 0.7, 1.0];
/// Up to here the simplex method is quick with every force as an unknown, and gives them exactly.
const FEW_PIECES: usize = 30;
/// The furthest that a cut's neighbours are from it.
pub(crate) const WIDEST_FAN: f64 = 0.2;

/// A quantity that is 1, or else a multiple of a variable.
pub(crate) type Multiple = Option<(usize, f64)>;

/// The plastic moments at the two ends of a member that is being sized, as multiples of those in
/// the frame.
pub(crate) type Sized = Option<[Multiple; 2]>;

/// The variables and rows of one field of forces.
pub(crate) struct FieldRows<'a> {
    loaded: &'a Loaded<'a>,
    equilibrium: Equilibrium<'a>,
    /// The forces that unit values of a member's variables stand for.
    units: [f64; 3],
    variables: Vec<[Option<usize>; 3]>,
    growing: Multiple,
    /// For each element.
    limits: Vec<Sized>,
    first_equation: usize,
    faces: Vec<Condition>,
    /// Faces that hold along a whole piece, with the index of the cone that says so.
    spans: Vec<(Condition, usize)>,
}

/// A face of one section's yield set, and its row.
struct Condition {
    row: usize,
    station: Station,
    normal: Deformation,
}

impl<'a> FieldRows<'a> {
    /// Adds a field that carries the constant loads and `growing` times the others. `moment` is
    /// the unit of its moments.
    pub fn new(
        program: &mut Program,
        loaded: &'a Loaded<'a>,
        moment: f64,
        growing: Multiple,
        limits: Vec<Sized>,
        method: Solver,
    ) -> Self {
        let mut rows = Self::balanced(program, loaded, moment, growing, limits, method);
        (0..loaded.strength.element_count())
            .for_each(|element| rows.add_yield(program, element, method));
        rows
    }

    /// The same field, held to equilibrium alone.
    pub fn balanced(
        program: &mut Program,
        loaded: &'a Loaded<'a>,
        moment: f64,
        growing: Multiple,
        limits: Vec<Sized>,
        method: Solver,
    ) -> Self {
        let equilibrium = if method == Solver::Simplex && loaded.size() <= FEW_PIECES {
            Equilibrium::nodal(loaded)
        } else {
            Equilibrium::sparsest(loaded)
        };
        let variables = (0..limits.len()).map(|member| {
            equilibrium.unknowns(member).map(|exists| exists.then(|| program.variable(0.0)))
        });
        let variables = variables.collect();
        let rows = Self {
            loaded,
            equilibrium,
            units: [moment / loaded.statics.length, moment, moment],
            variables,
            growing,
            limits,
            first_equation: program.equalities.len(),
            faces: Vec::new(),
            spans: Vec::new(),
        };
        rows.add_equilibrium(program);
        rows
    }

    fn add_equilibrium(&self, program: &mut Program) {
        let moment = self.units[1];
        let loads = self.equilibrium.denoised_loads();
        let mut rows: Vec<Row> =
            loads.map(|loads| self.loads(loads).scaled(-1.0 / moment)).collect();
        for (columns, variables) in self.equilibrium.columns.iter().zip(&self.variables) {
            for ((column, variable), unit) in columns.iter().zip(variables).zip(self.units) {
                for &(equation, coefficient) in column {
                    let term = variable.map(|variable| (variable, coefficient * unit / moment));
                    rows[equation].terms.extend(term.filter(|term| term.1.abs() > TRACE));
                }
            }
        }
        program.equalities.extend(rows);
    }

    /// Writes down each face of an element's yield sets at a few sections, or as cones.
    fn add_yield(&mut self, program: &mut Program, member: usize, method: Solver) {
        let pieces = self.loaded.strength.pieces(member);
        let firsts: Vec<Vec<Face>> = pieces.iter().map(|piece| piece.first().faces()).collect();
        for k in 0..firsts.iter().map(Vec::len).max().unwrap_or(0) {
            let mut last = Row::default();
            for (piece, resistance) in pieces.iter().enumerate() {
                let Some(&first) = firsts[piece].get(k) else { continue };
                let station = |t: f64| Station { member, piece, t };
                let free = self.loaded.actions.free_piece(member, piece);
                let free = free.map(|free| free.along(first.normal));
                let is_cubic = free.iter().any(|along| along.0[3] != 0.0);
                let is_arched = free.iter().any(|along| along.0[2] < 0.0);
                let sections: &[f64] = match (is_cubic || !resistance.is_uniform(), is_arched) {
                    (true, _) => &[0.0, 0.25, 0.5, 0.75, 1.0],
                    (false, true) if method == Solver::Interior && resistance.is_flat() => {
                        self.add_cone(program, station(0.0), first, free);
                        continue;
                    }
                    (false, true) => &[0.0, 0.5, 1.0],
                    (false, false) => &[0.0, 1.0],
                };
                for &t in sections {
                    let face =
                        if resistance.is_uniform() { first } else { resistance.at(t).faces()[k] };
                    let row = self.excess(station(t), face);
                    let is_idle = row.terms.is_empty() && row.constant <= 0.0;
                    if !is_idle && !row.repeats(&last) {
                        let (station, normal) = (station(t), face.normal);
                        self.faces.push(Condition {
                            row: program.inequalities.len(),
                            station,
                            normal,
                        });
                        program.inequalities.push(row.clone());
                        last = row;
                    }
                }
            }
        }
    }

    /// `a(1−t) + bt + w·t(1−t) ≤ limit` on all of [0, 1] exactly when, with `p` and `q` the margins
    /// at the ends, some `s` has `s² ≤ pq` and `w ≤ p + q + 2s`.
    fn add_cone(&mut self, program: &mut Program, start: Station, face: Face, free: Parts<Cubic>) {
        let [p, q] = [0.0, 1.0].map(|t| self.excess(Station { t, ..start }, face).scaled(-1.0));
        let s = Row::new([(program.variable(0.0), 1.0)], 0.0);
        let w = self.loads(free.map(|along| -along.0[2]));
        self.spans.push((
            Condition { row: program.inequalities.len(), station: start, normal: face.normal },
            program.cones.len(),
        ));
        program.inequalities.push(w.plus(-1.0, &p).plus(-1.0, &q).plus(-2.0, &s));
        program.cones.push([p, q, s]);
    }

    /// The effect of the loads, given that of the constant and of the unfactored growing ones.
    fn loads(&self, effects: Parts<f64>) -> Row {
        let mut row = multiple(self.growing, effects.growing);
        row.constant += effects.constant;
        row
    }

    /// The work of a section's forces on `weights`.
    pub fn forces(&self, station: Station, weights: Deformation) -> Row {
        let actions = &self.loaded.actions;
        let free = actions.free_piece(station.member, station.piece).map(|free| {
            let along = free.along(weights);
            beyond(TRACE * largest(along.0), along.at(station.t))
        });
        let basic = actions.basic(station, weights);
        let terms = (0..3)
            .filter_map(|k| Some((self.variables[station.member][k]?, basic[k] * self.units[k])));
        Row::new(terms, 0.0).plus(1.0, &self.loads(free))
    }

    /// How far a section's forces are past a face.
    pub fn excess(&self, station: Station, face: Face) -> Row {
        self.forces(station, face.normal).plus(-face.limit, &self.strength(station, face))
    }

    /// A section's strength on one face, as a multiple of what it is in the frame.
    fn strength(&self, station: Station, face: Face) -> Row {
        let (frame, actions) = (self.loaded.frame(), &self.loaded.actions);
        let Some([first, last]) =
            self.limits[station.member].filter(|_| !actions.is_point(station))
        else {
            return multiple(None, 1.0);
        };
        let member = &frame.members[station.member];
        if member.tapers_to.is_none() {
            return multiple(first, 1.0);
        }
        let share = actions.position(station) / member.length;
        let mp = |end: usize| {
            frame.sections[member.sections()[end]].mp.map_or(0.0, |mp| mp.of(face.normal.rotation))
        };
        let (start, end) = ((1.0 - share) * mp(0), share * mp(1));
        multiple(first, start / (start + end)).plus(1.0, &multiple(last, end / (start + end)))
    }

    /// The forces that `x` stands for.
    pub fn whole_field(&self, x: &[f64]) -> Field {
        let mut field = self.field(x);
        self.equilibrium.complete(&mut field);
        field
    }

    /// The same, but for any axial forces that cannot yield.
    pub fn field(&self, x: &[f64]) -> Field {
        let forces = self
            .variables
            .iter()
            .map(|variables| [0, 1, 2].map(|k| variables[k].map_or(0.0, |v| x[v] * self.units[k])));
        Field {
            forces: forces.collect(),
            factors: Factors::at(multiple(self.growing, 1.0).value(x)),
        }
    }

    /// Adds a row to `cuts` wherever `x` breaks yield. They will follow `known` inequalities.
    fn cut(&mut self, x: &[f64], method: Solver, known: usize, cuts: &mut Vec<Row>) {
        let (loaded, field) = (self.loaded, self.field(x));
        let allowed = if method == Solver::Interior { INTERIOR_EXCESS } else { SIMPLEX_EXCESS };
        for (member, piece) in loaded.actions.all_pieces() {
            let (resistance, forces) =
                (loaded.strength.of(member, piece), loaded.actions.piece(&field, member, piece));
            let is_parabola = forces.m.0[3] == 0.0;
            if resistance.is_flat()
                && (forces.is_straight() || (is_parabola && method == Solver::Interior))
            {
                continue;
            }
            let station = |t: f64| Station { member, piece, t };
            let peaks = match self.limits[member] {
                Some(_) if !resistance.is_uniform() => self.sized_peaks(station(0.0), &forces, x),
                Some(_) => resistance.peaks(&forces, 0.0),
                None => resistance.peaks(&forces, 1.0),
            };
            for peak in peaks {
                let excess = peak.utilisation - self.strength(station(peak.t), peak.face).value(x);
                let is_written =
                    !resistance.first().is_curved() && (peak.t == 0.0 || peak.t == 1.0);
                if excess <= allowed || is_written {
                    continue;
                }
                // Neighbouring cuts cost the interior-point method less than another round does.
                let fan = FAN.into_iter().filter(|_| method == Solver::Interior);
                let spreads = fan.map(|share| share * excess.sqrt().min(WIDEST_FAN));
                let neighbours =
                    spreads.flat_map(|spread| resistance.neighbours(&forces, peak, spread));
                for (t, face) in [(peak.t, peak.face)].into_iter().chain(neighbours) {
                    let (station, normal) = (station(t), face.normal);
                    self.faces.push(Condition { row: known + cuts.len(), station, normal });
                    cuts.push(self.excess(station, face));
                }
            }
        }
    }

    /// Where the moment passes furthest beyond a taper whose ends have the strengths in `x`.
    fn sized_peaks(&self, start: Station, forces: &Piece, x: &[f64]) -> Vec<Peak> {
        let resistance = self.loaded.strength.of(start.member, start.piece);
        let of_face = |k: usize| {
            let face = |t: f64| resistance.at(t).faces()[k];
            let [first, last] = [0.0, 1.0].map(|t| {
                self.strength(Station { t, ..start }, face(t)).value(x) / face(t).normal.rotation
            });
            let mut beyond = forces.m;
            beyond.0[1] -= last - first;
            beyond.turning_points().map(move |t| Peak::new(forces, t, face(t))).collect::<Vec<_>>()
        };
        (0..resistance.first().faces().len()).flat_map(of_face).collect()
    }

    /// The mechanism that the multipliers describe, compatible to the solver's tolerance.
    pub fn mechanism(&self, duals: &Duals) -> (Nodal, Vec<Discontinuity>) {
        let multipliers =
            &duals.equalities[self.first_equation..][..self.equilibrium.loads.growing.len()];
        let amounts: Vec<f64> = multipliers.iter().map(|y| -y / self.units[1]).collect();
        let at_sections =
            self.faces.iter().map(|face| (face.station, face.normal, duals.inequalities[face.row]));
        let in_spans = self.spans.iter().map(|(face, cone)| {
            let [start, end] =
                duals.cones[*cone].map(|multiplier| multiplier + duals.inequalities[face.row]);
            (
                Station { t: (end / (start + end)).clamp(0.0, 1.0), ..face.station },
                face.normal,
                start + end,
            )
        });
        let hinges = at_sections.chain(in_spans).filter(|(.., amount)| *amount > 0.0);
        let hinges = hinges.map(|(station, normal, amount)| {
            Discontinuity::new(&self.loaded.actions, station, normal * amount)
        });
        (self.equilibrium.displacements(&amounts), hinges.collect())
    }
}

/// Solves the program, cutting until no field breaks yield. The proof judges what is left.
pub(crate) fn optimise(
    program: Program,
    fields: &mut [FieldRows],
    method: Solver,
) -> Result<Optimum, Failure> {
    let mut known = program.inequalities.len();
    let mut optimum = program.solve(method)?;
    for _ in 0..ROUNDS {
        let mut cuts = Vec::new();
        fields.iter_mut().for_each(|field| field.cut(&optimum.x, method, known, &mut cuts));
        if cuts.is_empty() {
            break;
        }
        known += cuts.len();
        let before = optimum.x.clone();
        optimum = optimum.cut(cuts)?;
        if optimum.x == before {
            break;
        }
    }
    Ok(optimum)
}

fn multiple(quantity: Multiple, by: f64) -> Row {
    match quantity {
        Some((variable, unit)) => Row::new([(variable, unit * by)], 0.0),
        None => Row::new([], by),
    }
}
