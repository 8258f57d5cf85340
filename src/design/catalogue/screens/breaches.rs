//! The ways in which a member of a state fails, in a form that other designs can share.

use super::hinges::{CLASS_MARGIN, Hinged, SHEARED};
use crate::check::CheckKind;
use crate::statics::Forces;

/// A rule that one member breaks.
#[derive(Clone, Copy)]
pub(super) struct Breach {
    pub member: usize,
    pub rule: Rule,
    /// The hinge that it counts on, among those that turn.
    pub hinge: Option<usize>,
    pub used: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Rule {
    Shear,
    /// Of the cross-section at a place.
    Section(usize),
    /// With Ncr at this multiple of Euler's load.
    Buckling(f64),
    /// Of a hinge at a place.
    HingeClass(usize),
    HingeShear(usize),
}

impl Rule {
    /// Whether `check` measures it alike in a finding of this kind.
    pub fn is_measured_by(self, kind: CheckKind) -> bool {
        use CheckKind::{
            BeamColumn, EffectiveSection, ElasticStress, FlexuralBuckling, Redistribution,
        };
        matches!(
            (self, kind),
            (Self::Shear, CheckKind::Shear)
                | (Self::Section(_), ElasticStress | EffectiveSection | Redistribution)
                | (Self::Buckling(_), FlexuralBuckling | BeamColumn)
        )
    }
}

impl Hinged<'_, '_> {
    /// Those whose [`Self::least_use`] passes a limit. Sections that differ top and bottom have none, since
    /// their class changes with the sign of the moment. Nor does a member that may shed its thrust.
    pub fn breaches(&self, member: usize, limit: f64) -> Vec<Breach> {
        let (resistance, basic) = (self.resistances[member], self.response.forces[member]);
        if !resistance.is_even {
            return Vec::new();
        }
        let (mut rules, diagram) = (vec![(Rule::Shear, None)], self.frame.diagram(member, basic));
        let may_pass = |forces: Forces| resistance.most_use(forces) > limit;
        if may_pass(self.frame.greatest(member, basic)) {
            let places = (0..self.frame.places(member)).filter(|&place| may_pass(diagram(place).1));
            rules.extend(places.map(|place| (Rule::Section(place), None)));
        }
        // More moment could take it out of class 4.
        if resistance.worst_class < 4
            && self.buckling(member, basic, limit, &|_, euler| euler).is_some()
        {
            rules.extend(
                self.restraints(member).map(|(credit, hinge)| (Rule::Buckling(credit), hinge)),
            );
        }
        for (index, hinge) in self.turning().enumerate().filter(|own| own.1.member == member) {
            if self.misuse(hinge) > limit {
                rules.extend(
                    [Rule::HingeClass, Rule::HingeShear]
                        .map(|rule| (rule(hinge.place), Some(index))),
                );
            }
        }
        let each = rules.into_iter().map(|(rule, hinge)| Breach {
            member,
            rule,
            hinge,
            used: self.least_use(member, rule, basic),
        });
        let all: Vec<Breach> = each.filter(|own| own.used > limit).collect();
        if all.is_empty() || self.may_shed(member) { Vec::new() } else { all }
    }

    /// The utilisation under some forces, in any design that gives the member this profile and as much thrust.
    pub fn least_use(&self, member: usize, rule: Rule, basic: [f64; 3]) -> f64 {
        let resistance = self.resistances[member];
        let at = |place: usize| self.frame.diagram(member, basic)(place).1;
        match rule {
            Rule::Shear => self.shear(member, basic),
            Rule::Section(place) => match resistance
                .best_class(at(place).n + CLASS_MARGIN * resistance.capacity.np.least())
            {
                1 if self.terms.may_yield => 0.0,
                class @ 3.. if self.is_factored() => resistance.rules.stress(at(place), class),
                _ => resistance.capacity.utilisation(at(place)),
            },
            // More moment could take it out of class 3 too, unless its thrust alone keeps it there.
            Rule::Buckling(credit)
                if resistance.worst_class < 3 || resistance.best_class(basic[0]) == 3 =>
            {
                self.buckling(member, basic, 0.0, &|_, euler| credit * euler).unwrap_or(0.0)
            }
            Rule::HingeClass(place) if !self.may_hinge(member, at(place)) => 2.0,
            Rule::HingeShear(place) if self.is_factored() && !self.frame.is_bar(member) => {
                self.frame.shear(member, basic, place) / (SHEARED * resistance.shear)
            }
            _ => 0.0,
        }
    }
}
