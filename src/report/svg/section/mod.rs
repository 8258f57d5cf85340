//! Drawings of a cross-section: its shape, its stresses and its curves of strength.

mod curves;
mod shape;
mod stress;

use super::canvas::Figure;
use crate::section::SectionProperties;
use crate::units::Units;

pub(crate) fn figures(
    name: &str,
    section: &SectionProperties,
    units: Units,
) -> Option<Vec<Figure>> {
    let (shape, cross_section, stresses) =
        (section.shape.as_ref()?, section.geometry.as_ref()?, section.stresses.as_ref());
    let outline = shape::Outline::new(shape, units);
    let is_elastic = !section.is_past_yield();
    let mut figures = vec![outline.with_axes(name, stresses.filter(|_| is_elastic))];
    if stresses.is_none() || !is_elastic {
        let given = section.partly_plastic.as_ref().zip(stresses.map(|stresses| stresses.forces));
        figures.push(outline.stress_blocks(&cross_section.geometry, given));
    }
    if let Some(stresses) = stresses {
        figures.extend(outline.stresses_over_depth(stresses, is_elastic));
        figures.extend(outline.shear_flow(stresses));
        figures.extend(is_elastic.then(|| curves::mohr(&stresses.worst, units)).flatten());
    }
    figures.extend([curves::interaction(shape), curves::moment_curvature(shape)]);
    Some(figures)
}
