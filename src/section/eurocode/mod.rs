//! The rules of EN 1993-1-1:2005 for sections and members, a file to a clause.

mod class;
pub(crate) mod effective;
pub(crate) mod flexural;
pub(crate) mod interaction;
pub(crate) mod lateral;
mod parts;
mod shear;
pub(crate) mod stable;

pub use class::Slenderness;

/// A profile in N and mm, for the worked examples.
#[cfg(test)]
fn profile(name: &str, steel: &str) -> std::sync::Arc<super::CrossSection> {
    let report = super::SectionReport::of_profile(name, Some(steel)).unwrap();
    report.sections[name].geometry.clone().unwrap()
}

#[cfg(test)]
#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found / expected - 1.0).abs() < tolerance, "{found} against {expected}");
}
