//! The yield set of every piece of a frame, and what is missing where there is none.

use std::borrow::Cow;
use std::sync::Arc;

use super::resistance::Varying;
use super::{Actions, Capacity, Field, Forces, Resistance, Rule, Station, largest};
use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::model::{BySign, Frame, Interaction, Make, Masonry, Segment};

#[derive(Clone, Debug)]
pub(crate) struct Strength {
    /// By element and piece.
    pieces: Vec<Vec<Resistance>>,
}

impl Strength {
    /// Refuses a section that lacks the strength its members need.
    pub fn new(frame: &Frame, actions: &Actions) -> Result<Self> {
        Self::by_rule(frame, actions, Capacity::of)
    }

    /// The same with another limit than full plasticity in the members that bend.
    pub fn by_rule(frame: &Frame, actions: &Actions, rule: Rule) -> Result<Self> {
        let mut faults: Vec<Option<Diagnostic>> = vec![None; frame.sections.len()];
        let mut pieces = Vec::with_capacity(frame.element_count());
        for element in 0..frame.element_count() {
            if let Some((_, masonry)) = frame.masonry_of(element) {
                pieces.push(of_joint(frame, actions, element, masonry));
                continue;
            }
            let is_straight = is_straight(frame, actions, element)?;
            if let Some(member) = frame.members.get(element).filter(|_| !is_straight) {
                for section in
                    member.sections().into_iter().filter(|&s| frame.sections[s].mp.is_none())
                {
                    faults[section].get_or_insert_with(|| no_strength(frame, section, element));
                }
            }
            pieces.push(resistances(
                frame,
                actions,
                element,
                if is_straight { Capacity::straight } else { rule },
            ));
        }
        let faults: Vec<Diagnostic> = faults.into_iter().flatten().collect();
        if faults.is_empty() {
            Ok(Self { pieces })
        } else {
            Err(Error::new(ErrorKind::Input, faults))
        }
    }

    /// No limit anywhere, except that one-way bars and supports still act one way.
    pub fn unyielding(frame: &Frame, actions: &Actions) -> Self {
        let pieces = (0..frame.element_count())
            .map(|element| resistances(frame, actions, element, Capacity::straight));
        Self { pieces: pieces.collect() }
            .map(|_, piece| Resistance::Uniform(piece.first().clone().one_way()))
    }

    /// The same, with nearness to going slack measured against these forces.
    pub fn measured_by(mut self, scale: Forces) -> Self {
        for resistance in self.pieces.iter_mut().flatten() {
            if let Resistance::Uniform(capacity) = resistance {
                capacity.scale = scale;
            }
        }
        self
    }

    /// Each piece's yield set replaced by what `change` makes of it and its element.
    pub fn map(&self, change: impl Fn(usize, &Resistance) -> Resistance) -> Self {
        let of_element = |(element, pieces): (usize, &Vec<Resistance>)| {
            pieces.iter().map(|piece| change(element, piece)).collect()
        };
        Self { pieces: self.pieces.iter().enumerate().map(of_element).collect() }
    }

    /// Lets one piece carry any forces.
    pub fn unlimit(&mut self, element: usize, piece: usize) {
        self.pieces[element][piece] = Resistance::Uniform(Capacity::unlimited());
    }

    pub fn element_count(&self) -> usize {
        self.pieces.len()
    }

    pub fn of(&self, element: usize, piece: usize) -> &Resistance {
        &self.pieces[element][piece]
    }

    pub fn pieces(&self, element: usize) -> &[Resistance] {
        &self.pieces[element]
    }

    pub fn at(&self, station: Station) -> Cow<'_, Capacity> {
        self.of(station.member, station.piece).at(station.t)
    }

    /// Whether moment can make an element yield anywhere.
    pub fn bends(&self, element: usize) -> bool {
        self.pieces[element].iter().any(|piece| piece.first().bends())
    }

    /// Whether axial force can.
    pub fn stretches(&self, element: usize) -> bool {
        self.pieces[element].iter().any(|piece| piece.first().stretches())
    }

    /// About the least axial force and moment that make an element yield; infinite where none does.
    pub fn typical(&self, element: usize) -> Forces {
        let least = |of: fn(&Capacity) -> BySign| {
            let sizes = self.pieces[element].iter().map(|piece| of(piece.first()).typical());
            sizes.fold(f64::INFINITY, f64::min)
        };
        Forces { n: least(|capacity| capacity.np), m: least(|capacity| capacity.mp) }
    }

    /// Each one-way bar or support, with its face through the origin.
    pub fn one_way(&self) -> impl Iterator<Item = (usize, super::Face)> + '_ {
        let elements = self.pieces.iter().enumerate();
        elements.filter_map(|(element, pieces)| Some((element, pieces[0].first().slack()?)))
    }

    /// A close bound on the utilisation at every point of the frame.
    pub fn utilisation(&self, actions: &Actions, field: &Field) -> f64 {
        let (uniform, varying): (Vec<_>, Vec<_>) = actions
            .all_pieces()
            .partition(|&(element, piece)| self.of(element, piece).is_uniform());
        // The uniform pieces are quick, and spare the others a close search below what they reach.
        uniform.into_iter().chain(varying).fold(0.0, |most, (element, piece)| {
            let forces = actions.piece(field, element, piece);
            largest([most, self.of(element, piece).most(&forces, most)])
        })
    }
}

/// Whether an element is a bar that nothing bends.
fn is_straight(frame: &Frame, actions: &Actions, element: usize) -> Result<bool> {
    let Some(member) = frame.members.get(element) else { return Ok(false) };
    let section = frame.section_of(element);
    if !actions.bends(element) {
        return Ok(member.pinned == [true; 2] || section.is_momentless());
    }
    if section.is_momentless() {
        return Err(Error::no_answer(format!(
            "member {} is bent by the loads of combination `{}`, and its section `{}` has mp = 0",
            member.name, actions.name, section.name
        )));
    }
    Ok(false)
}

fn of_joint(frame: &Frame, actions: &Actions, element: usize, masonry: Masonry) -> Vec<Resistance> {
    let pieces = actions.free[element].growing.pieces.iter().enumerate();
    let capacities = pieces.map(|(index, piece)| match masonry.friction {
        _ if !piece.is_point() => Capacity::unlimited(),
        Some(friction) if actions.slides(element, index) => {
            Capacity::of_friction(friction, frame.members[element].length)
        }
        _ => Capacity::of_joint(masonry),
    });
    capacities.map(Resistance::Uniform).collect()
}

fn resistances(frame: &Frame, actions: &Actions, element: usize, rule: Rule) -> Vec<Resistance> {
    let (segments, pieces) = (frame.segments(element), &actions.free[element].growing.pieces);
    pieces.iter().map(|piece| resistance(&segments, [piece.from, piece.to], rule)).collect()
}

fn resistance(segments: &[Segment], over @ [from, to]: [f64; 2], rule: Rule) -> Resistance {
    let middle = (from + to) / 2.0;
    let holds = |segment: &&Segment| {
        (segment.from == segment.to) == (from == to)
            && (segment.from..=segment.to).contains(&middle)
    };
    Resistance::Uniform(match segments.iter().find(holds).filter(|s| s.yields).map(|s| &s.make) {
        None => Capacity::unlimited(),
        Some(Make::Varying(taper)) => {
            return Resistance::Varying(Arc::new(Varying::new(taper.clone(), over, rule)));
        }
        Some(Make::Uniform(properties)) => rule(properties),
        Some(&Make::Point { mp, np, .. }) => Capacity::new(mp, np, Interaction::None),
    })
}

fn no_strength(frame: &Frame, section: usize, member: usize) -> Diagnostic {
    let section = &frame.sections[section];
    let hint = match (&section.sizing, &section.geometry) {
        (Some(_), _) => "give it `mp` or a `profile`, or let `rotula design` size it",
        (None, Some(_)) => "give it `steel` or `fy`",
        (None, None) => {
            "give it `mp`, or make its members pin-ended bars with `release = \"both\"`"
        }
    };
    let member = &frame.members[member].name;
    Diagnostic::new(format!(
        "section `{}` has no plastic moment, which member {member} needs",
        section.name
    ))
    .at(section.place.clone())
    .hint(hint)
}
