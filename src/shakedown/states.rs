//! Every state of load that may occur, held as the elastic response to each load that varies alone.
//!
//! A *source* is a whole case, or one share of a pattern case. A *group* is what one factor
//! multiplies: a case's sources, or a train. There are far fewer of those than there are states.

use std::ops::Range;

use indexmap::IndexSet;
use itertools::Itertools;

use super::rolling::{Position, Rolling};
use super::section::Section;
use crate::collapse::Loaded;
use crate::elastic::Structure;
use crate::error::{Error, Result};
use crate::model::{Carrier, Combination, Frame, Load, to_local};
use crate::named::Named;
use crate::parallel::in_parallel;
use crate::path::Stop;
use crate::statics::{
    Actions, Deformation, Factors, Field, Loading, Part, Piece, Statics, Station, Strength,
    add_scaled, largest,
};
use crate::words::list;

/// The most responses times elements that are held in memory.
const MOST_FORCES: usize = 30_000_000;

pub(crate) struct States<'a> {
    pub frame: &'a Frame,
    /// Cut at every load, with growing loads that bend every member that any state bends.
    pub actions: Actions,
    pub(super) combinations: Vec<(&'a Combination, Vec<Acting>)>,
    pub(super) groups: Vec<Group<'a>>,
    pub(super) sources: Vec<Source>,
    /// By element, the basic forces under each source.
    pub(super) basic: Vec<Vec<[f64; 3]>>,
    /// By element and piece, the free forces of the sources that have any there.
    pub(super) free: Vec<Vec<Vec<(usize, Piece)>>>,
}

pub(super) enum Group<'a> {
    Case { case: usize, sources: Range<usize> },
    Train(Rolling<'a>),
}

pub(super) struct Source {
    case: usize,
    /// What carries it, if it is a share that may be off.
    pub carrier: Option<Carrier>,
    loads: Vec<Load>,
}

/// One group's part in a combination.
#[derive(Clone, Copy)]
pub(super) struct Acting {
    pub group: usize,
    pub factor: f64,
    pub part: Part,
}

/// One state of load.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct State {
    pub combination: usize,
    /// False if only the combination's constant loads act.
    pub is_grown: bool,
    /// For each of the combination's groups.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Choice {
    /// The sources that act.
    Sources(Vec<usize>),
    /// `None` is off the path.
    Train(Option<Position>),
}

/// Unrelated amounts, so that the loads of different sources cannot cancel.
fn weight(index: usize) -> f64 {
    1.0 + ((index + 2) as f64 * std::f64::consts::SQRT_2).fract()
}

impl<'a> States<'a> {
    pub fn new(frame: &'a Frame) -> Result<Self> {
        let ultimate = frame.ultimate_as_given()?;
        require_linear(frame)?;
        let structure = Structure::new(frame)?;
        let is_whole = |own: &&&Combination| {
            own.arranges.as_ref().is_none_or(|name| ultimate.iter().all(|c| c.name != *name))
        };
        // A group is a case, or else a train.
        let mut keys: IndexSet<std::result::Result<usize, usize>> = IndexSet::new();
        let mut combinations = Vec::new();
        for &combination in ultimate.iter().filter(is_whole) {
            let cases = combination
                .terms
                .iter()
                .filter(|term| term.factor != 0.0)
                .map(|&term| (Ok(term.case), term));
            let trains = frame
                .trains_in(combination)
                .filter(|_| !frame.moving.is_placed)
                .map(|(train, term)| (Err(train), term));
            let acting = cases.chain(trains).map(|(key, term)| Acting {
                group: keys.insert_full(key).0,
                factor: term.factor,
                part: if term.constant { Part::Constant } else { Part::Growing },
            });
            combinations.push((combination, acting.collect_vec()));
        }
        let (mut groups, mut sources) = (Vec::new(), Vec::new());
        for key in keys {
            groups.push(match key {
                Ok(case) => {
                    let first = sources.len();
                    sources.extend(Source::all(frame, case));
                    Group::Case { case, sources: first..sources.len() }
                }
                Err(train) => Group::Train(Rolling::new(
                    &structure,
                    &frame.moving.trains[train],
                    MOST_FORCES,
                )?),
            });
        }
        if sources.len() * frame.element_count() > MOST_FORCES {
            return Err(too_large(MOST_FORCES));
        }
        let actions =
            Actions::growing(frame, &combinations[0].0.name, everything(frame, &sources, &groups));
        let responses = in_parallel(&sources, |source| source.respond(&structure, &actions))?;
        let mut free = (0..frame.element_count())
            .map(|element| vec![Vec::new(); actions.piece_count(element)])
            .collect_vec();
        for (source, (_, pieces)) in responses.iter().enumerate() {
            pieces
                .iter()
                .for_each(|&(member, piece, forces)| free[member][piece].push((source, forces)));
        }
        let basic = (0..frame.element_count())
            .map(|element| responses.iter().map(|own| own.0[element]).collect());
        Ok(Self { frame, combinations, groups, sources, basic: basic.collect(), free, actions })
    }

    /// The frame with the strength of each piece. A residual field has none of its loads.
    pub fn loaded<'s>(&self, statics: &'s Statics<'s>) -> Result<Loaded<'s>> {
        let strength = Strength::new(statics.frame, &self.actions)?;
        if let Some((element, _)) = strength.one_way().next() {
            return Err(does_not_add_up(format!(
                "{} acts one way only",
                self.frame.describe(element)
            )));
        }
        Ok(Loaded { statics, actions: self.actions.clone(), strength })
    }

    pub fn has_constant(&self) -> bool {
        self.combinations.iter().flat_map(|own| &own.1).any(|acting| acting.part == Part::Constant)
    }

    /// Whether the shares of a case are on or off in any combination.
    pub(super) fn varies(&self, case: &str) -> bool {
        self.sources
            .iter()
            .any(|source| source.carrier.is_some() && self.frame.cases[source.case].name == case)
    }

    /// About the largest elastic moment in any state, at a load factor of 1.
    pub fn largest_moment(&self) -> f64 {
        let stations = self
            .actions
            .all_pieces()
            .cartesian_product([0.0, 0.5, 1.0])
            .map(|((member, piece), t)| Station { member, piece, t });
        largest(stations.flat_map(|station| {
            let (section, factors) = (Section::new(self, station), Factors::at(1.0));
            [1.0, -1.0]
                .map(|sense| section.extreme(Deformation::rotation(sense), factors).at(factors).m)
        }))
    }

    /// All the sources at once, and the sum of the responses that are held for them.
    pub(super) fn blend(&self) -> (Actions, Field) {
        let sum = |basic: &Vec<[f64; 3]>| {
            let mut sum = [0.0; 3];
            basic
                .iter()
                .enumerate()
                .for_each(|(source, forces)| add_scaled(&mut sum, weight(source), forces));
            sum
        };
        let actions = Actions::growing(self.frame, "", everything(self.frame, &self.sources, &[]));
        (actions, Field { forces: self.basic.iter().map(sum).collect(), factors: Factors::at(1.0) })
    }

    /// One part of a state's loads.
    pub(super) fn loads(&self, state: &State, part: Part) -> Stop {
        let acting = self.combinations[state.combination].1.iter().zip(&state.choices);
        let own = acting.filter(|(acting, _)| acting.part == part).flat_map(|(acting, choice)| {
            let loads = match (choice, &self.groups[acting.group]) {
                (Choice::Sources(on), _) => {
                    on.iter().flat_map(|&source| self.sources[source].loads.clone()).collect()
                }
                (&Choice::Train(Some(position)), Group::Train(rolling)) => {
                    rolling.loads(self.frame, position)
                }
                _ => Vec::new(),
            };
            loads.into_iter().map(|load| (load, acting.factor))
        });
        own.collect()
    }

    /// For each pattern case in a state, what carries the shares that are on.
    pub(super) fn shares(&self, state: &State) -> Named<Vec<String>> {
        let name = |carrier: Carrier| match carrier {
            Carrier::Member(member) => self.frame.members[member].name.clone(),
            Carrier::Node(node) => format!("node {}", self.frame.nodes[node].name),
        };
        let of_case = |(acting, choice): (&Acting, &Choice)| {
            let (Choice::Sources(on), Group::Case { case, sources }) =
                (choice, &self.groups[acting.group])
            else {
                return None;
            };
            self.sources[sources.clone()].first()?.carrier?;
            Some((
                self.frame.cases[*case].name.clone(),
                on.iter().filter_map(|&own| self.sources[own].carrier).map(name).collect(),
            ))
        };
        self.combinations[state.combination]
            .1
            .iter()
            .zip(&state.choices)
            .filter_map(of_case)
            .collect()
    }

    /// Such as "ULS [live on AB and CD; crane at 4 m]".
    pub(super) fn name(&self, state: &State) -> String {
        let (frame, (combination, acting)) = (self.frame, &self.combinations[state.combination]);
        if !state.is_grown && acting.iter().all(|acting| acting.part == Part::Growing) {
            return "no load".into();
        }
        let shares = self.shares(state);
        let note = |(acting, choice): (&Acting, &Choice)| match (choice, &self.groups[acting.group])
        {
            _ if !state.is_grown && acting.part == Part::Growing => None,
            (Choice::Sources(_), Group::Case { case, .. }) => {
                let case = &frame.cases[*case].name;
                let on = shares.get(case)?;
                Some(if on.is_empty() {
                    format!("no {case}")
                } else {
                    format!("{case} on {}", list(on))
                })
            }
            (Choice::Train(position), Group::Train(rolling)) => {
                Some(rolling.train.label(frame, position.map(|position| rolling.stand(position))))
            }
            _ => None,
        };
        let alone = (!state.is_grown).then(|| "constant loads alone".to_owned());
        let notes = alone
            .into_iter()
            .chain(acting.iter().zip(&state.choices).filter_map(note))
            .collect_vec();
        if notes.is_empty() && combination.name == "default" {
            "all the loads".into()
        } else {
            combination.name_with(&notes)
        }
    }
}

/// Basic forces by element, and free forces by member and piece.
type Response = (Vec<[f64; 3]>, Vec<(usize, usize, Piece)>);

impl Source {
    fn all(frame: &Frame, case: usize) -> Vec<Self> {
        let own = &frame.cases[case];
        match own.nature.is_pattern {
            true => own
                .shares()
                .into_iter()
                .map(|(carrier, loads)| Self { case, carrier: Some(carrier), loads })
                .collect(),
            false => vec![Self { case, carrier: None, loads: own.loads.clone() }],
        }
    }

    /// The free forces are given on the pieces of `all`.
    fn respond(&self, structure: &Structure, all: &Actions) -> Result<Response> {
        let frame = structure.statics.frame;
        let loading = Loading::of_loads(frame, self.loads.iter().map(|&load| (load, 1.0)));
        let own = Actions::growing(frame, &frame.cases[self.case].name, loading);
        let forces = structure.respond(&own, Factors::at(1.0))?.field.forces;
        let loads = own.loading.growing.members.iter();
        let loaded = loads.positions(|loads| !loads.points.is_empty() || !loads.lines.is_empty());
        let pieces = loaded.flat_map(|member| {
            let diagram = &own.free[member].growing;
            let pieces = all.free[member].growing.pieces.iter().enumerate();
            pieces.map(move |(index, piece)| (member, index, diagram.over([piece.from, piece.to])))
        });
        Ok((forces, pieces.collect()))
    }
}

/// Every source, and each axle spread along its path.
fn everything(frame: &Frame, sources: &[Source], groups: &[Group]) -> Loading {
    let still = sources
        .iter()
        .enumerate()
        .flat_map(|(index, source)| source.loads.iter().map(move |&load| (load, weight(index))));
    let trains = groups.iter().filter_map(|group| match group {
        Group::Train(rolling) => Some(rolling.train),
        Group::Case { .. } => None,
    });
    let spread = trains.flat_map(|train| train.path.iter().cartesian_product(&train.axles)).map(
        |(link, axle)| {
            let bar = &frame.members[link.member];
            let spread = to_local(bar.axis, axle.force) / bar.length;
            let (along, across) = ([spread.x; 2], [spread.y; 2]);
            Load::Line { member: link.member, over: [0.0, bar.length], along, across }
        },
    );
    Loading::of_loads(frame, still.chain(spread.zip((sources.len()..).map(weight))))
}

fn require_linear(frame: &Frame) -> Result<()> {
    let one_way =
        frame.one_way().map(|(element, _)| frame.describe(element)).unique().collect_vec();
    match one_way.len() {
        0 if frame.is_linear() => Ok(()),
        0 => Err(does_not_add_up("some members are stiffer bent one way than the other".into())),
        1 => Err(does_not_add_up(format!("{} acts one way only", list(one_way)))),
        _ => Err(does_not_add_up(format!("{} act one way only", list(one_way)))),
    }
}

fn does_not_add_up(cause: String) -> Error {
    Error::input(format!("shakedown needs the elastic effects of loads to add up, and here they do not: {cause}"))
        .hint("let every bar and support act both ways, with one stiffness; `rotula collapse` takes the frame as it is")
}

pub(super) fn too_large(most: usize) -> Error {
    Error::input(format!(
        "the frame is too large for shakedown: its members, times the shares and positions of its loads, exceed {most}"
    ))
    .hint("use fewer axles, or a pattern case on fewer members")
}
