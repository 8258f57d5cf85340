//! What geometry alone says of collapse: whether any mechanism takes work from the loads, and
//! whether one does so against no resistance at all.

use itertools::Itertools;

use super::{Loaded, corner};
use crate::error::Result;
use crate::statics::{
    Deformation, Factors, Forces, Linkage, Part, Release, Station, gives_way, largest,
};

/// Forces and work below this share of the largest load are rounding.
const IDLE: f64 = 1e-11;
/// The same for the work on a motion that a solver has found.
const DRIVEN: f64 = 1e-9;

/// One direction in which a station can deform.
pub(crate) type Way = (Station, Deformation);

impl<'a> Loaded<'a> {
    /// Which basic deformations of an element no yield can change.
    pub fn unyielding(&self, element: usize) -> [bool; 3] {
        let [axial, start, end] = self.statics.carried(element);
        let mut bending = self.bending_stations(element);
        let is_held = match (bending.next(), bending.next()) {
            (None, _) => [true; 2],
            (Some(only), None) => [only.piece > 0, only.piece == 0],
            _ => [false; 2],
        };
        [axial && !self.strength.stretches(element), start && is_held[0], end && is_held[1]]
    }

    /// The ends of every piece of an element that can yield in bending, in order.
    pub fn bending_stations(&self, member: usize) -> impl DoubleEndedIterator<Item = Station> + '_ {
        let pieces = self.strength.pieces(member).iter().positions(|piece| piece.first().bends());
        let ends = pieces.flat_map(move |piece| [0.0, 1.0].map(|t| Station { member, piece, t }));
        ends.filter(|&station| station.t == 0.0 || !self.actions.is_point(station))
    }

    /// Whether the growing loads do work on any mechanism. Geometry decides this, because a
    /// solver's word that a program is unbounded proves nothing.
    pub fn can_collapse(&self) -> bool {
        let noise = IDLE * self.load_size(Part::Growing);
        let (mut rigid, mut ways, mut one_way) = (Vec::new(), Vec::new(), Vec::new());
        for element in 0..self.strength.element_count() {
            let is_plain = self.frame().members.get(element).is_some_and(|bar| bar.is_plain());
            let np = self.strength.of(element, 0).first().np;
            if is_plain && (np.greatest().is_finite() || !np.is_limited()) {
                let Forces { n, m } = self.actions.free[element].growing.sizes();
                if (self.strength.bends(element) && m > noise)
                    || (np.is_limited() && n * self.statics.length > noise)
                {
                    return true;
                }
                rigid.push(self.unyielding(element));
            } else if self.yields_within(element, noise, &mut ways, &mut one_way) {
                return true;
            } else {
                rigid.push(self.statics.carried(element));
            }
        }
        let (_, work) = self.driven(&rigid, &ways, Factors::only(Part::Growing));
        if largest(work) > noise {
            return true;
        }
        let reversed = ways.iter().map(|&(station, way)| (station, way * -1.0)).collect_vec();
        !one_way.is_empty()
            && self
                .moving(&rigid, &[ways, reversed, one_way].concat(), Factors::only(Part::Growing))
                .is_some()
    }

    /// Whether the loads along an element can make it yield with its ends still. If not, it gives
    /// the ways in which the element can deform: in both senses, or in one only.
    fn yields_within(
        &self,
        member: usize,
        noise: f64,
        ways: &mut Vec<Way>,
        one_way: &mut Vec<Way>,
    ) -> bool {
        for (piece, resistance) in self.strength.pieces(member).iter().enumerate() {
            let (free, capacity) =
                (self.actions.free_piece(member, piece).growing, resistance.first());
            let curves = largest(free.m.0[2..].iter().copied()) > noise;
            let varies = largest(free.n.0[1..].iter().copied()) * self.statics.length > noise;
            if (capacity.bends() && curves) || (capacity.np.greatest().is_finite() && varies) {
                return true;
            }
            let stations = [0.0, 1.0].map(|t| Station { member, piece, t });
            let kinds = [
                (capacity.np, Deformation::extension(1.0)),
                (capacity.mp, Deformation::rotation(1.0)),
            ];
            for (&station, (size, way)) in stations.iter().cartesian_product(kinds) {
                match [size.positive, size.negative].map(f64::is_finite) {
                    [true, true] => ways.push((station, way)),
                    [true, false] => one_way.push((station, way)),
                    [false, true] => one_way.push((station, way * -1.0)),
                    [false, false] => {}
                }
            }
        }
        false
    }

    /// Refuses growing loads that move the frame as its one-way bars go slack or it lifts off.
    pub fn require_taut(&self) -> Result<()> {
        self.require_taut_under(Factors::only(Part::Growing))
    }

    /// The same for these multiples of the loads.
    pub fn require_taut_under(&self, factors: Factors) -> Result<()> {
        let way = |(member, face): (usize, crate::statics::Face)| {
            (Station { member, piece: 0, t: 0.0 }, face.normal)
        };
        let slack = self.strength.one_way().map(way).collect_vec();
        if slack.is_empty() {
            return Ok(());
        }
        let rigid =
            (0..self.strength.element_count()).map(|e| self.statics.carried(e)).collect_vec();
        let Some(amounts) = self.moving(&rigid, &slack, factors) else { return Ok(()) };
        let giving = slack.iter().zip(amounts).filter(|(_, amount)| *amount > 0.0);
        Err(gives_way(self.frame(), &self.actions.name, giving.map(|(way, _)| way.0.member)))
    }

    /// Whether the growing loads drive a mechanism that deforms in just these ways.
    pub fn is_driven_by(&self, ways: &[Way]) -> bool {
        let rigid =
            (0..self.strength.element_count()).map(|e| self.statics.carried(e)).collect_vec();
        self.moving(&rigid, ways, Factors::only(Part::Growing)).is_some()
    }

    /// The motions that some ways allow, and the work on each of these multiples of the loads.
    fn driven(
        &self,
        rigid: &[[bool; 3]],
        ways: &[Way],
        factors: Factors,
    ) -> (Linkage<'a>, Vec<f64>) {
        let (releases, within): (Vec<Release>, Vec<f64>) = ways
            .iter()
            .map(|&(station, way)| {
                let (release, size) = self.release(station, way);
                let work = self.actions.free_work(station, way);
                (release, work.factored(factors).map(|(work, by)| work * by).sum::<f64>() / size)
            })
            .unzip();
        let linkage = self.statics.linkage(rigid, &releases);
        let work = linkage.work(&self.actions.loads(factors), &within);
        (linkage, work)
    }

    /// The amounts of a motion that takes work from those loads and reverses no way.
    fn moving(&self, rigid: &[[bool; 3]], ways: &[Way], factors: Factors) -> Option<Vec<f64>> {
        let (linkage, mut work) = self.driven(rigid, ways, factors);
        let noise = DRIVEN * largest(Part::BOTH.map(|part| factors[part] * self.load_size(part)));
        work.iter_mut().filter(|work| work.abs() <= noise).for_each(|work| *work = 0.0);
        let most = largest(work.iter().copied());
        let (_, amounts) = corner(&linkage, &vec![1.0; ways.len()], &work)?;
        // The motion does `most` of work, which is rounding if it has to be vast.
        (most > noise * largest(amounts.iter().copied())).then_some(amounts)
    }
}
