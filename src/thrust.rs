//! How safely masonry stands under its loads: its geometric factor, and the range of its thrust.

mod moving;

use itertools::Itertools;
use serde::Serialize;

use crate::collapse::masonry::{self, Fields, Need, Standing, unproven};
use crate::collapse::{Loaded, balance, proof, withheld};
use crate::error::{ErrorKind, Result};
use crate::line_of_thrust::MasonryJoint;
use crate::model::{Combination, Crossing, Divided, Frame};
use crate::named::Named;
use crate::options::Options;
use crate::order::Ordered;
use crate::parallel::{Work, in_parallel, side_by_side};
use crate::statics::{Actions, Field, Redundants, Statics, dot};
use crate::units::Units;

/// In the lines that are drawn, the thrust of each other span counts this much beside the first's, so
/// that it is extreme too, as far as the first allows.
const OTHER_SPANS: f64 = 1e-5;

/// The lines of thrust that masonry can have under each combination.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Thrust {
    /// The lowest geometric factor of any combination.
    pub geometric_factor: Option<f64>,
    /// Every combination, ultimate and service alike, with its loads at their factored values.
    pub combinations: Named<ThrustState>,
    /// How the positions of each moving load were found, which need the most depth and friction.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moving: Vec<Crossing>,
    /// The units of every number.
    pub units: Units,
    /// Likely slips in the problem, and caveats on the result.
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub(crate) frame: Frame,
}

/// The masonry under one combination. A value that has no limit is `None`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ThrustState {
    /// Its depth over the least that stands, with every section of masonry made thinner and lighter
    /// in proportion.
    pub geometric_factor: Option<f64>,
    /// That least depth, for each section.
    pub least_depth: Named<f64>,
    /// The least horizontal force at the left springing of the leftmost arch; `None` with no arch.
    pub least_thrust: Option<f64>,
    /// The greatest.
    pub greatest_thrust: Option<f64>,
    /// The least coefficient of friction with which no joint need slide.
    pub least_friction: Option<f64>,
    /// The range of the thrust of each arch.
    pub arches: Named<ThrustRange>,
    /// A line of thrust that has the least thrust; with no arch, any safe one.
    pub least_line: Vec<MasonryJoint>,
    /// One that has the greatest.
    pub greatest_line: Vec<MasonryJoint>,
    /// The line within the least depth.
    pub limiting_line: Vec<MasonryJoint>,
}

/// The horizontal force that one arch can have at its left springing.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ThrustRange {
    /// As its supports spread.
    pub least: Option<f64>,
    /// As they close in.
    pub greatest: Option<f64>,
}

/// Finds the geometric factor of safety of masonry, its least and greatest thrust, and the friction
/// that it needs. Each line of thrust is verified.
///
/// # Errors
/// [`ErrorKind::Input`] if there is no masonry. [`ErrorKind::NoAnswer`] if it cannot stand, with the
/// depth that would. [`ErrorKind::Unproven`] if a line cannot be verified.
pub fn thrust(frame: &Frame, options: &Options) -> Result<Thrust> {
    if !frame.has_masonry() {
        return Err(frame.does_not_take("thrust"));
    }
    options.unless_cancelled(|| under_each(frame, options))
}

fn under_each(given: &Frame, options: &Options) -> Result<Thrust> {
    let frame = moving::at_worst(given, options)?;
    let statics = Statics::plastic(&frame);
    let redundants = masonry::redundants(&statics)?;
    let state = |combination: &Combination| {
        let name = &combination.name;
        options.progress(&format!("finding the thrust under {name}"), None)?;
        match ThrustState::new(&statics, &redundants, combination) {
            Err(error) if error.kind() == ErrorKind::Unproven => {
                Err(withheld(&format!("the thrust under combination `{name}`"), &error))
            }
            outcome => Ok((name.clone(), outcome?)),
        }
    };
    let states = in_parallel(&frame.combinations, state)?;
    let combinations: Named<ThrustState> = states.into_iter().collect();
    let mut warnings = statics.warnings();
    warnings.extend(combinations.iter().filter(|(_, state)| state.slides()).map(|(name, _)| {
        format!("sliding limits the lines of thrust under combination `{name}`, so its figures are not proved safe: friction does not obey the normality rule")
    }));
    Ok(Thrust {
        geometric_factor: combinations
            .values()
            .filter_map(|own| own.geometric_factor)
            .reduce(f64::min),
        combinations,
        moving: frame.moving.crossings.clone(),
        units: frame.units,
        warnings,
        frame: frame.clone(),
    })
}

impl ThrustState {
    fn new(statics: &Statics, redundants: &Redundants, combination: &Combination) -> Result<Self> {
        let frame = statics.frame;
        let loaded = Loaded::new(statics, Actions::new(frame, combination))?;
        let fields = Fields::new(&loaded, redundants);
        let standing = Standing::new(statics, redundants, frame, combination, 1.0);
        let safe = fields.standing(1.0).map_err(unproven)?.ok_or_else(|| standing.refusal())?;
        let (thinnest, friction) = side_by_side(
            Work::Long,
            || standing.least(Need::Depth),
            || standing.least(Need::Friction),
        );
        let thinnest = thinnest?.filter(|least| !least.is_next_to_none);
        let left = |arch: &Divided| {
            arch.nodes.map(|node| frame.nodes[node].x).into_iter().fold(f64::MAX, f64::min)
        };
        let arches = frame.masonry().map(|(whole, _)| whole).filter(|whole| whole.spans());
        let arches = arches.ordered_by(|a, b| left(a).total_cmp(&left(b))).collect_vec();
        let range = |arch: &&Divided| {
            let (element, weights) = horizontal(frame, arch, 1.0);
            let [least, greatest] =
                [1.0, -1.0].map(|sign| extreme(&fields, &[horizontal(frame, arch, sign)]));
            let thrust = |field: Field| dot(weights, field.forces[element]) + 0.0;
            Ok((
                arch.name.clone(),
                ThrustRange { least: least?.map(thrust), greatest: greatest?.map(thrust) },
            ))
        };
        let ranges: Named<ThrustRange> = arches.iter().map(range).collect::<Result<_>>()?;
        let line = |sign: f64| {
            let shares = [sign].into_iter().chain(std::iter::repeat(sign * OTHER_SPANS));
            let bounded = arches
                .iter()
                .zip(shares)
                .filter(|(arch, _)| ranges[&arch.name].greatest.is_some() || sign > 0.0);
            let weights = bounded.map(|(arch, share)| horizontal(frame, arch, share)).collect_vec();
            Ok(extreme(&fields, &weights)?
                .map_or(Vec::new(), |field| MasonryJoint::all(frame, &loaded.actions, &field)))
        };
        let first =
            ranges.values().next().copied().unwrap_or(ThrustRange { least: None, greatest: None });
        let depths = thinnest.iter().flat_map(|least| &least.frame.sections);
        Ok(Self {
            geometric_factor: thinnest.as_ref().map(|least| least.value.recip()),
            least_depth: depths
                .filter_map(|own| Some((own.name.clone(), own.masonry?.depth)))
                .collect(),
            least_thrust: first.least,
            greatest_thrust: first.greatest,
            least_friction: friction?
                .map(|least| if least.is_next_to_none { 0.0 } else { least.value }),
            least_line: match first.least {
                Some(_) => line(1.0)?,
                None => MasonryJoint::all(frame, &loaded.actions, &verified(&loaded, safe)?),
            },
            greatest_line: first.greatest.map_or(Ok(Vec::new()), |_| line(-1.0))?,
            limiting_line: thinnest.map_or(Vec::new(), |least| {
                MasonryJoint::all(&least.frame, &least.actions, &least.field)
            }),
            arches: ranges,
        })
    }

    fn slides(&self) -> bool {
        let lines = [&self.least_line, &self.greatest_line, &self.limiting_line];
        lines.into_iter().flatten().any(|joint| joint.sliding)
    }
}

/// The joint at an arch's left springing, and the weights of its basic forces in `times` the push
/// of the support towards +x.
fn horizontal(frame: &Frame, arch: &Divided, times: f64) -> (usize, [f64; 3]) {
    let (element, times) = match arch.chord().x > 0.0 {
        true => (arch.members.start, times),
        false => (arch.members.end - 1, -times),
    };
    let joint = &frame.members[element];
    let shear = joint.axis.normal().x / joint.length;
    (element, [-joint.axis.x, -shear, shear].map(|weight| times * weight))
}

fn extreme(fields: &Fields, weights: &[(usize, [f64; 3])]) -> Result<Option<Field>> {
    fields.least(weights).map_err(unproven)?.map(|field| verified(fields.loaded, field)).transpose()
}

fn verified(loaded: &Loaded, field: Field) -> Result<Field> {
    let field = balance(loaded, field);
    proof::lower_bound(loaded, &field).map(|_| field)
}
