//! The rules of `sections` and `in_plane` for one prismatic member under given forces, as bare
//! utilisations. They serve a search that has too many designs to build a frame for each.

use std::collections::HashSet;
use std::f64::consts::PI;
use std::sync::Arc;

use itertools::Itertools;

use super::demand::{self, Demand, greatest};
use super::in_plane::{self, Flexural, PROPPED};
use super::sections::{effective_stress, elastic_stress};
use super::survey::{Cut, Station, Survey};
use crate::model::{Frame, Link, Properties, Section};
use crate::statics::{Actions, Forces, largest};
use crate::units::Units;

pub(crate) struct Prismatic {
    cut: Arc<Cut>,
    units: Units,
}

/// What a member's checks take from its place in the frame, under one combination.
pub(crate) struct Setting {
    pub length: f64,
    /// Whether it is not part of a longer run.
    pub buckles_alone: bool,
    /// At its start and its end, whether a support holds it rigidly.
    pub is_fixed: [bool; 2],
    has_one_point_load: bool,
}

impl Setting {
    pub fn all(frame: &Frame, actions: &Actions) -> Vec<Self> {
        let alone: HashSet<usize> = Survey::new(frame).buckling_alone().collect();
        let of_member = |member: usize| Self {
            length: frame.members[member].length,
            buckles_alone: alone.contains(&member),
            is_fixed: [0, 1].map(|end| in_plane::is_fixed(frame, (member, end))),
            has_one_point_load: in_plane::has_one_point_load(
                actions,
                &[Link { member, is_reversed: false }],
            ),
        };
        (0..frame.members.len()).map(of_member).collect()
    }
}

impl Prismatic {
    /// Ncr over Euler's load, at most, by what a support that fixes one end gives.
    pub const BUILT_IN: f64 = 1.0 / (PROPPED * PROPPED);

    pub fn new(section: &Section, units: Units) -> Self {
        Self { cut: Arc::new(Cut::new(section, Properties::of(section))), units }
    }

    pub fn euler(&self, length: f64) -> Option<f64> {
        Some(self.cut.rigidity()? * (PI / length).powi(2))
    }

    pub fn class(&self, Forces { n, m }: Forces) -> u8 {
        self.cut.shape.as_ref().and_then(|shape| shape.slenderness(n, m)).map_or(1, |own| own.class)
    }

    /// The design resistances to compression and to moment, each alone, that a class allows.
    pub fn resistances(&self, class: u8) -> Forces {
        let [first, second] = [1.0, -1.0].map(|sign| self.cut.resistances(class, sign));
        Forces { m: first.m.min(second.m), ..first }
    }

    /// The utilisation in class 3 or 4, with no shear. It is zero in the other classes.
    pub fn stress(&self, forces: Forces, class: u8) -> f64 {
        match (class, &self.cut.shape) {
            (3, Some(shape)) => elastic_stress(shape, forces),
            (4, _) => effective_stress(&self.cut, forces).0,
            _ => 0.0,
        }
    }

    /// Vpl,Rd.
    pub fn shear_resistance(&self) -> Option<f64> {
        self.cut.shape.as_ref()?.shear_resistance()
    }

    /// Nb,Rd on the whole area.
    pub fn buckling_resistance(&self, critical: f64) -> f64 {
        let station = self.station(0.0, Forces::default());
        Flexural::new(self.units, Demand::new(&station, 1, false), critical, 0).resistance
    }

    /// The greater utilisation of 6.3.1 and 6.61. `forces` are of second order, each at a share of the
    /// length, and `critical` is Ncr where the compression is greatest.
    ///
    /// Cm jumps as a peak of moment comes to count, so peaks are left out if it `is_lenient`.
    pub fn buckling(
        &self,
        setting: &Setting,
        forces: impl Iterator<Item = (f64, Forces)>,
        critical: f64,
        is_lenient: bool,
    ) -> Option<f64> {
        let stations = forces.map(|(x, own)| self.station(x * setting.length, own)).collect_vec();
        let along = Demand::along(&stations, true).into_iter();
        let along = along.map(|demand| (demand.station.at, 1.0, demand)).collect_vec();
        let squashed = greatest(&along, |point| point.2.n())?.2;
        let strut = Flexural::new(self.units, squashed, critical, 0).strut;
        let rigidities = vec![(0.0, self.cut.rigidity()?); along.len()];
        let moments = in_plane::moments(&along, &rigidities, true);
        let bent = in_plane::most_bent(&along, &moments)?.0;
        let three = [0.0, 0.5, 1.0].map(|share| share * setting.length);
        let three = three.map(|x| (x, demand::interpolated(&moments, x)));
        let counted = if is_lenient { &three } else { &moments[..] };
        let cm = demand::moment_factor(counted, setting.has_one_point_load, false);
        let m = largest(counted.iter().map(|point| point.1));
        Some(strut.n + bent.bending().in_plane(cm, strut) * m)
    }

    fn station(&self, at: f64, forces: Forces) -> Station {
        Station { member: 0, at, forces, shear: 0.0, cut: self.cut.clone(), yields: true }
    }
}
