//! Drawings of a cross-section: its shape, its stresses and its curves of strength.

mod curves;
mod shape;
mod stress;

use super::canvas::Figure;
use crate::section::{ShapeProperties, Stresses};
use crate::units::Units;

pub(crate) fn figures(
    name: &str,
    shape: &ShapeProperties,
    stresses: Option<&Stresses>,
    units: Units,
) -> Vec<Figure> {
    let outline = shape::Outline::new(shape, units);
    let mut figures = vec![outline.with_axes(name, stresses)];
    match stresses {
        Some(stresses) => {
            figures.extend(outline.stresses_over_depth(stresses));
            figures.extend(outline.shear_flow(stresses));
            figures.extend(curves::mohr(&stresses.worst, units));
        }
        None => figures.push(outline.stress_blocks()),
    }
    figures.extend([curves::interaction(shape), curves::moment_curvature(shape)]);
    figures
}
