//! The state of a design at its loads, found in one step and not along a path.
//!
//! Suppose that the design passes, so that only sections of class 1 yield. If no hinge has turned and
//! then closed, the plastic deformations are those at which each hinge is just at yield and no other such
//! section is past it. That is a linear complementarity problem.

use itertools::Itertools;

use super::reanalysis::{Imposed, Reanalysed, Response};
use super::resistances::Resistance;
use crate::solver::complementary;
use crate::statics::{Deformation, Forces, dot, largest};

/// A hinge is added, or its place and face are found anew, past this utilisation.
const YIELDS: f64 = 1.003;
const ROUNDS: usize = 8;
/// A section may hinge if it is of class 1 with this much more of its squash load in tension.
pub(super) const CLASS_MARGIN: f64 = 0.005;
/// Past this share of Vpl,Rd a section loses more of its Mp than `check` allows for rounding.
pub(super) const SHEARED: f64 = 0.52;
/// Past this share of its squash load, a member's hinges may shed its axial force as they turn.
const BEAM_THRUST: f64 = 0.15;
/// One member's doubt may be small by chance, so it is at least this share of the greatest.
const SHARED_DOUBT: f64 = 0.25;
/// The state is trusted while hinges turn this far at most, in radians, and while the axial force adds no
/// more than this share of the plastic moment by acting on a kink within a member.
const GREATEST_ROTATION: f64 = 0.03;
const GREATEST_KINKING: f64 = 0.01;

/// One design under one combination and one tilt.
pub(super) struct Hinged<'a, 'f> {
    pub frame: &'a mut Reanalysed<'f>,
    /// For each member.
    pub resistances: &'a [&'a Resistance],
    pub terms: Terms,
    pub response: Response,
    hinges: Vec<Hinge>,
    /// The shortening of each member that it allows for.
    bowed: Imposed,
    /// The greatest utilisation that a hinge would have if nothing yielded.
    pub elastic_use: f64,
    /// The greatest utilisation of a section that may not be a hinge.
    pub forbidden_use: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Terms {
    /// The sign of the tilt.
    pub way: f64,
    /// False in an elastic design.
    pub may_yield: bool,
    /// Whether a class that is in doubt is taken at its best.
    pub is_lenient: bool,
}

/// About how far [`Hinged::refined`] would change the utilisations. They are infinite if it might change a class.
pub(super) struct Doubts {
    pub most: f64,
    each: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct Hinge {
    pub member: usize,
    /// A member has at most one hinge at each end, and one of each sign between them.
    kind: (Stretch, bool),
    pub place: usize,
    /// Of the member's length.
    share: f64,
    /// The basic deformations in a unit of its amount. The forces do unit work on them at yield.
    pub normal: [f64; 3],
    /// That work in the elastic frame.
    pub elastic: f64,
    /// The displacements from a unit of its amount.
    pub moved: Vec<f64>,
    pub amount: f64,
}

/// A section with no hinge that is near yield, or past it.
pub(super) struct Ripe {
    pub member: usize,
    /// As a hinge's would be.
    pub normal: [f64; 3],
    pub forces: Forces,
    pub used: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Stretch {
    End(usize),
    Span,
}

impl<'a, 'f> Hinged<'a, 'f> {
    /// With the axial forces of first order. `None` where there is no state to be trusted.
    pub fn new(
        frame: &'a mut Reanalysed<'f>,
        resistances: &'a [&'a Resistance],
        terms: Terms,
    ) -> Option<Self> {
        frame.soften(frame.linear.iter().map(|own| own[0]).collect())?;
        let response = frame.respond(terms.way, &[]);
        let (hinges, elastic_use, forbidden_use) = (Vec::new(), 0.0, 0.0);
        let bowed = (0..resistances.len()).map(|member| (member, [0.0; 3])).collect();
        Self { frame, resistances, terms, response, hinges, bowed, elastic_use, forbidden_use }
            .settle()
    }

    /// `None` if a bar is too near Euler's load.
    pub fn doubts(&self) -> Option<Doubts> {
        let mut further = self.bowing();
        for ((member, own), (_, used)) in further.iter_mut().zip(&self.bowed) {
            own[0] -= used[0];
            if self.frame.is_bar(*member) {
                own[0] -= self.frame.misfit(*member, self.response.forces[*member][0])?;
            }
        }
        let changes = self.frame.imposing(&further).into_iter().zip(&self.response.forces);
        let each = changes.enumerate().map(|(member, ([n, start, end], &basic))| {
            let (resistance, bent) =
                (self.resistances[member], self.frame.greatest(member, basic).m);
            let m = start.abs().max(end.abs()) + bent * self.frame.staleness(member, basic[0]);
            let is_classed = resistance.worst_class == 1
                || resistance.linear_use(Forces { n, m: 0.0 }) <= CLASS_MARGIN / 2.0
                || self.keeps_class(member, super::DOUBTED * n.abs());
            let buckling = if basic[0] < 0.0 { n.abs() / self.frame.euler(member) } else { 0.0 };
            if is_classed {
                resistance.linear_use(Forces { n, m }) + buckling
            } else {
                f64::INFINITY
            }
        });
        let each = each.collect_vec();
        Some(Doubts { most: largest(each.iter().copied()), each })
    }

    /// Whether a member's class would be no better with so much less thrust.
    fn keeps_class(&self, member: usize, unloading: f64) -> bool {
        let (Resistance { rules, capacity, .. }, basic) =
            (self.resistances[member], self.response.forces[member]);
        let (diagram, last) = (self.frame.diagram(member, basic), self.frame.places(member) - 1);
        let keeps = |own: Forces, scale: f64| {
            let class =
                |more: f64| rules.class(Forces { n: scale * (own.n + more), m: scale * own.m });
            class(0.0) == 1 || class(0.0) == class(unloading)
        };
        // For buckling it is classed under its forces raised to yield.
        let greatest = Forces { n: basic[0], m: self.frame.greatest(member, basic).m };
        [0, last / 2, last].into_iter().all(|place| keeps(diagram(place).1, 1.0))
            && (basic[0] >= 0.0 || keeps(greatest, capacity.utilisation(greatest).recip()))
    }

    /// With its own axial forces, and with the members drawn together by its bending.
    pub fn refined(mut self) -> Option<Self> {
        self.bowed = self.bowing();
        self.frame.soften(self.response.forces.iter().map(|own| own[0]).collect())?;
        self.response = self.frame.respond(self.terms.way, &self.bowed);
        self.hinges.clear();
        self.settle()
    }

    fn bowing(&self) -> Imposed {
        let shortening = |member: usize| {
            let kinks = self.hinges.iter().filter(|own| own.member == member);
            let kinks = kinks.map(|own| (own.share, own.rotation())).collect_vec();
            (member, [-self.frame.bowing(member, &self.response, &kinks), 0.0, 0.0])
        };
        (0..self.resistances.len()).map(shortening).collect()
    }

    fn settle(mut self) -> Option<Self> {
        let elastic = self.response.forces.clone();
        for _ in 0..ROUNDS {
            let mut is_settled = true;
            self.forbidden_use = 0.0;
            for (member, &own) in elastic.iter().enumerate() {
                is_settled &= !self.find_hinges(member, own);
            }
            if is_settled {
                self.elastic_use = largest(self.turning().map(|own| own.elastic));
                self.forbidden_use =
                    self.turning().map(|own| self.misuse(own)).fold(self.forbidden_use, f64::max);
                return self.is_trusted().then_some(self);
            }
            let new = self.hinges.iter_mut().filter(|own| own.moved.is_empty()).collect_vec();
            let each = new.iter().map(|own| (own.member, own.normal)).collect_vec();
            new.into_iter()
                .zip(self.frame.influences(&each))
                .for_each(|(own, moved)| own.moved = moved);
            let excesses = self.hinges.iter().map(|own| own.elastic - 1.0).collect_vec();
            let (amounts, mut imposed) =
                (complementary(reliefs(self.frame, &self.hinges), &excesses)?, self.bowed.clone());
            for (hinge, amount) in self.hinges.iter_mut().zip(amounts) {
                hinge.amount = amount;
                imposed.push((hinge.member, hinge.normal.map(|own| amount * own)));
            }
            self.response = self.frame.respond(self.terms.way, &imposed);
        }
        None
    }

    pub fn turning(&self) -> impl Iterator<Item = &Hinge> {
        self.hinges.iter().filter(|own| own.amount > 0.0)
    }

    /// Puts a hinge wherever a member is past yield and may have one. `true` if there is any such place.
    fn find_hinges(&mut self, member: usize, elastic: [f64; 3]) -> bool {
        let (resistance, forces) = (self.resistances[member], self.response.forces[member]);
        if resistance.linear_use(self.frame.greatest(member, forces)) <= YIELDS {
            return false;
        }
        let mut found = Vec::new();
        for (stretch, place) in peaks(self.frame, member, resistance, forces, YIELDS) {
            let (share, forces) = self.frame.diagram(member, forces)(place);
            let along = resistance.capacity.face(forces).normal;
            let (used, Forces { n, m }) = (forces.work(along), forces);
            if used <= YIELDS {
                continue;
            }
            // Its axial force at yield is in doubt, and the less it is the better its class.
            if !self.may_hinge(member, Forces { n: n.max(n / used), m }) {
                self.forbidden_use = self.forbidden_use.max(used);
                continue;
            }
            let normal = basic(along, share);
            let relief = dot(normal, self.response.forces[member]) - dot(normal, elastic);
            found.push(Hinge {
                member,
                kind: (stretch, m > 0.0),
                place,
                share,
                normal,
                elastic: used - relief,
                moved: Vec::new(),
                amount: 0.0,
            });
        }
        let is_any = !found.is_empty();
        for hinge in found {
            self.hinges.retain(|old| (old.member, old.kind) != (member, hinge.kind));
            self.hinges.push(hinge);
        }
        is_any
    }

    /// The sections of a member that are used this much, and where another profile could put a new hinge.
    pub fn ripe(&self, member: usize, least: f64) -> Vec<Ripe> {
        let (resistance, forces) = (self.resistances[member], self.response.forces[member]);
        if !self.terms.may_yield
            || resistance.linear_use(self.frame.greatest(member, forces)) <= least
        {
            return Vec::new();
        }
        let places = peaks(self.frame, member, resistance, forces, least).into_iter();
        let each = places.filter_map(|(stretch, place)| {
            let (share, forces) = self.frame.diagram(member, forces)(place);
            let is_new = !self.has_hinge(member, (stretch, forces.m > 0.0))
                && (stretch != Stretch::Span || !self.would_collapse(member, forces));
            let along = is_new.then(|| resistance.capacity.face(forces).normal)?;
            Some(Ripe { member, normal: basic(along, share), forces, used: forces.work(along) })
        });
        each.filter(|own| own.used > least).collect()
    }

    fn has_hinge(&self, member: usize, kind: (Stretch, bool)) -> bool {
        self.turning().any(|own| (own.member, own.kind) == (member, kind))
    }

    /// Whether a hinge under these forces, within a beam, would be its third. Its ends can take no more from
    /// it, so that relieves no other member.
    fn would_collapse(&self, member: usize, Forces { n, m }: Forces) -> bool {
        let has = |kind| self.has_hinge(member, kind);
        let is_spent =
            |end: usize| self.frame.is_pinned(member, end) || has((Stretch::End(end), m < 0.0));
        self.resistances[member].linear_use(Forces { n, m: 0.0 }) <= BEAM_THRUST
            && !self.frame.is_bar(member)
            && !has((Stretch::Span, m > 0.0))
            && (0..2).all(is_spent)
    }

    /// Short of the factored loads a stress or a shear may yet fall.
    pub fn is_factored(&self) -> bool {
        self.frame.factor >= super::LOADED
    }

    pub fn may_hinge(&self, member: usize, Forces { n, m }: Forces) -> bool {
        let resistance = self.resistances[member];
        let n =
            n + f64::from(self.terms.is_lenient) * CLASS_MARGIN * resistance.capacity.np.least();
        let is_stocky = |n: f64| resistance.rules.class(Forces { n, m }) == 1;
        self.terms.may_yield
            && (resistance.worst_class == 1
                || is_stocky(n)
                || (is_stocky(0.0) && self.may_shed(member)))
    }

    /// Whether a member might yield and sag until it has no thrust, which can mend its class and its buckling.
    pub fn may_shed(&self, member: usize) -> bool {
        self.terms.is_lenient && self.terms.may_yield && self.frame.is_abutted(member)
    }

    /// How far past its limit a hinge is that may not be one after all. Later hinges can add to its
    /// thrust, and shear can leave it less than Mp.
    pub fn misuse(&self, hinge: &Hinge) -> f64 {
        let Hinge { member, place, .. } = *hinge;
        let basic = self.response.forces[member];
        let if_elastic = 1.0 + hinge.amount * hinge.relief(self.frame, hinge);
        if !self.may_hinge(member, self.frame.diagram(member, basic)(place).1) {
            return if_elastic;
        }
        let is_sheared = self.is_factored() && !self.frame.is_bar(member);
        let shear = if is_sheared { self.frame.shear(member, basic, place) } else { 0.0 };
        if_elastic.min(shear / (SHEARED * self.resistances[member].shear))
    }

    fn is_trusted(&self) -> bool {
        let is_slight = |own: &Hinge| {
            let (n, length) =
                (self.response.forces[own.member][0], self.frame.setting(own.member).length);
            let m = n * length * own.share * (1.0 - own.share) * own.rotation();
            own.rotation().abs() <= GREATEST_ROTATION
                && self.resistances[own.member].linear_use(Forces { n: 0.0, m }) <= GREATEST_KINKING
        };
        self.hinges.iter().all(is_slight) && self.frame.has_small_turns(&self.response)
    }
}

impl Doubts {
    pub fn of(&self, member: usize) -> f64 {
        self.each[member].max(SHARED_DOUBT * self.most)
    }
}

impl Hinge {
    pub fn is_at(&self, end: usize) -> bool {
        self.kind.0 == Stretch::End(end)
    }

    /// How much a unit of its amount lowers the utilisation of a hinge.
    pub fn relief(&self, frame: &Reanalysed, of: &Self) -> f64 {
        -frame.work((of.member, of.normal), (self.member, self.normal), &self.moved)
    }

    fn rotation(&self) -> f64 {
        self.amount * (self.normal[1] + self.normal[2])
    }
}

/// How much a unit of each hinge relieves each, row after row. By reciprocity that is symmetric.
pub(super) fn reliefs(frame: &Reanalysed, hinges: &[Hinge]) -> Vec<f64> {
    let (size, mut all) = (hinges.len(), vec![0.0; hinges.len().pow(2)]);
    for (row, own) in hinges.iter().enumerate() {
        for (column, other) in hinges[..=row].iter().enumerate() {
            let relief = other.relief(frame, own);
            (all[row * size + column], all[column * size + row]) = (relief, relief);
        }
    }
    all
}

/// The basic deformations of one at a share of a member's length.
fn basic(along: Deformation, share: f64) -> [f64; 3] {
    [along.extension, along.rotation * (1.0 - share), along.rotation * share]
}

/// The places of a member whose utilisation may be past `least`: its ends, and its greatest peak of each sign.
fn peaks(
    frame: &Reanalysed,
    member: usize,
    resistance: &Resistance,
    forces: [f64; 3],
    least: f64,
) -> Vec<(Stretch, usize)> {
    let (diagram, last) = (frame.diagram(member, forces), frame.places(member) - 1);
    let used = |place: usize| resistance.linear_use(diagram(place).1);
    let mut greatest = [(least, None); 2];
    for ((_, before), (place, own), (_, after)) in (0..=last).map(used).enumerate().tuple_windows()
    {
        if own > least && own >= before && own >= after {
            let known = &mut greatest[usize::from(diagram(place).1.m > 0.0)];
            if own > known.0 {
                *known = (own, Some(place));
            }
        }
    }
    let ends = [(Stretch::End(0), 0), (Stretch::End(1), last)].into_iter();
    let spans = greatest.into_iter().filter_map(|own| Some((Stretch::Span, own.1?)));
    ends.filter(|end| used(end.1) > least).chain(spans).collect()
}
