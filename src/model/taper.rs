//! Strength and stiffness at one cross-section, and how they vary along a taper or a haunch.

use super::{BySign, Interaction, Section, Torsion};
use crate::section::{InPlane, Shape, Variation};

/// What the analyses need to know of one cross-section. What the problem leaves out is `None`.
#[derive(Clone, Debug)]
pub(crate) struct Properties {
    pub mp: Option<BySign>,
    pub np: Option<BySign>,
    /// The moment at first yield.
    pub my: Option<f64>,
    pub interaction: Interaction,
    pub e: Option<f64>,
    pub a: Option<f64>,
    pub i: Option<BySign>,
    pub alpha: Option<f64>,
    pub depth: Option<f64>,
    /// The centroid's height above the bottom face, as a share of the depth.
    pub centroid: f64,
    pub mass: Option<f64>,
}

/// A length of member whose dimensions, or else whose numbers, vary linearly.
#[derive(Debug)]
pub(crate) struct Taper {
    /// Its ends, as distances along the member.
    pub over: [f64; 2],
    ends: [Properties; 2],
    shapes: Option<Shapes>,
}

#[derive(Debug)]
struct Shapes {
    ends: [Shape; 2],
    /// The design strength, if the sections have one.
    strength: Option<f64>,
}

impl Properties {
    pub fn of(section: &Section) -> Self {
        let Section { mp, np, e, a, i, alpha, depth, mass, .. } = *section;
        let centroid = section.geometry.as_ref().map_or(0.5, |s| centroid(s.geometry.heights));
        let interaction = section.interaction.clone();
        let my = section.geometry.as_ref().and_then(|shape| shape.yield_moment());
        let own = Self { mp, np, my, interaction, e, a, i, alpha, depth, centroid, mass };
        let Some(Torsion { tp, gj }) = section.torsion else { return own };
        let a = gj.zip(e).map(|(gj, e)| gj / e);
        Self { np: tp.map(BySign::both), interaction: Interaction::Ellipse, a, ..own }
    }
}

fn centroid([bottom, top]: [f64; 2]) -> f64 {
    bottom / (bottom - top)
}

impl Taper {
    /// From one section to another that is like it.
    pub fn between(over: [f64; 2], sections: [&Section; 2]) -> Self {
        match sections.map(|section| Some(section.geometry.as_ref()?.geometry.shape.clone())) {
            [Some(first), Some(last)] => Self::of_shapes(over, sections, [first, last]),
            _ => Self { over, ends: sections.map(Properties::of), shapes: None },
        }
    }

    /// From one shape to another, in the material of `sections`.
    pub fn of_shapes(over: [f64; 2], sections: [&Section; 2], ends: [Shape; 2]) -> Self {
        let strength = sections[0].geometry.as_ref().and_then(|s| Some(s.strength?.design()));
        Self { over, ends: sections.map(Properties::of), shapes: Some(Shapes { ends, strength }) }
    }

    /// How far along the taper a distance along the member is.
    pub fn share(&self, at: f64) -> f64 {
        ((at - self.over[0]) / (self.over[1] - self.over[0])).clamp(0.0, 1.0)
    }

    pub fn shape(&self, at: f64) -> Option<Shape> {
        let [first, last] = &self.shapes.as_ref()?.ends;
        first.between(last, self.share(at))
    }

    pub fn at(&self, at: f64) -> Properties {
        let ([first, last], share) = (&self.ends, self.share(at));
        // Equal ends may be infinite.
        let mix = |a: f64, b: f64| if a == b { a } else { (1.0 - share) * a + share * b };
        let one = |of: fn(&Properties) -> Option<f64>| Some(mix(of(first)?, of(last)?));
        let two = |of: fn(&Properties) -> Option<BySign>| Some(of(first)?.zip(of(last)?, mix));
        let numbers = Properties {
            mp: two(|end| end.mp),
            np: two(|end| end.np),
            my: None,
            interaction: first.interaction.clone(),
            e: one(|end| end.e),
            a: one(|end| end.a),
            i: two(|end| end.i),
            alpha: one(|end| end.alpha),
            depth: one(|end| end.depth),
            centroid: first.centroid,
            mass: one(|end| end.mass),
        };
        let Some((shape, shapes)) = self.shape(at).zip(self.shapes.as_ref()) else {
            return numbers;
        };
        let InPlane { area, i, wpl, heights, curve } = InPlane::of(&shape);
        let times_strength = |property: f64| Some(BySign::both(property * shapes.strength?));
        Properties {
            mp: times_strength(wpl),
            my: shapes.strength.map(|fy| fy * i / heights[1].max(-heights[0])),
            np: numbers.np.and(times_strength(area)),
            interaction: match numbers.interaction {
                Interaction::Exact(_) => Interaction::Exact(curve),
                other => other,
            },
            a: Some(area),
            i: Some(BySign::both(i)),
            depth: Some(heights[1] - heights[0]),
            centroid: centroid(heights),
            mass: one(|end| Some(end.mass? / end.a?)).map(|density| density * area),
            ..numbers
        }
    }

    /// For shapes, bounds on how fast the yield set changes over the whole taper.
    pub fn variation(&self) -> Option<Variation> {
        let [first, last] = &self.shapes.as_ref()?.ends;
        Some(Variation::between(first, last))
    }
}
