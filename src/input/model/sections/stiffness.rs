//! Reads `ea` and `ei`, and finds the `e`, `a` and `i` that they stand for.

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{FORCE, RIGIDITY};
use crate::input::values::table::Table;
use crate::model::{BySign, Section};

/// Any value would do, and this one leaves the products exactly as they were given.
const NOMINAL_MODULUS: f64 = 1.0;
/// Each product's key, and that of the size which `e` multiplies in it.
const PRODUCTS: [(&str, &str); 2] = [("ea", "a"), ("ei", "i")];

pub(super) struct Rigidities {
    ea: Option<f64>,
    ei: Option<BySign>,
}

impl Rigidities {
    pub fn read(table: &Table) -> Self {
        check_keys(table);
        Self {
            ea: table.positive("ea", FORCE),
            ei: table.get("ei").and_then(|ei| ei.positive_by_sign(keys::RIGIDITIES, RIGIDITY)),
        }
    }

    /// Makes the products of `section` the given ones. `typed` has only what its table says.
    pub fn impose(&self, section: &mut Section, typed: &Section) {
        if self.ea.is_none() && self.ei.is_none() {
            return;
        }
        let quotient = |product: Option<f64>, size: Option<f64>| Some(product? / size?);
        let implied = |by: &Section| {
            quotient(self.ei.map(|ei| ei.positive), by.i.map(|i| i.positive))
                .or(quotient(self.ea, by.a))
        };
        // One product fixes the modulus of a shape, but two would each fix another.
        let by_shape = implied(section).filter(|_| self.ea.is_none() || self.ei.is_none());
        let known = section.e.or(implied(typed)).or(by_shape);
        let e = known.unwrap_or(NOMINAL_MODULUS);
        section.has_nominal_modulus = known.is_none();
        section.e = Some(e);
        section.a = typed.a.or(self.ea.map(|ea| ea / e)).or(section.a);
        section.i = typed.i.or(self.ei.map(|ei| ei.map(|ei| ei / e))).or(section.i);
    }
}

/// Notes a fault if the keys say one thing twice, or leave a size with no modulus to multiply it.
fn check_keys(table: &Table) {
    let stated = ["e", "steel"].into_iter().find(|key| table.has(key));
    let mut modulus = stated.map(|key| format!("`{key}`"));
    for (product, size) in PRODUCTS {
        let Some(field) = table.get(product).filter(|_| table.has(size)) else { continue };
        let is_signed =
            [product, size].iter().any(|key| table.get(key).is_some_and(Field::is_table));
        match &modulus {
            None if is_signed => field
                .fault(format!("and `{size}` cannot both be given if either differs by sign"))
                .hint(format!("give `e` in place of `{product}`")),
            Some(source) => field
                .fault(format!("is given twice: it also follows from `{size}` with {source}"))
                .hint(format!("leave out `{product}` or `{size}`")),
            None => modulus = Some(format!("`{product}` over `{size}`")),
        }
    }
    let is_nominal = modulus.is_none()
        && table.has_any(&["ea", "ei"])
        && !table.has_any(&["profile", "shape", "family"]);
    for (product, size) in PRODUCTS {
        if let Some(field) = table.get(size).filter(|_| is_nominal) {
            field
                .fault("gives no stiffness without `e`")
                .hint(format!("add `e`, or give `{product}` in its place"));
        }
    }
}
