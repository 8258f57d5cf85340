//! The frames of the soak test, with the fuzzer making the choices.

use std::fmt;

use libfuzzer_sys::arbitrary::{Arbitrary, Result, Unstructured};
use serde_json::Value;

use crate::problems;

/// The JSON of a problem.
pub struct Reasonable(pub Value);

/// Shows a failing input as a problem file.
impl fmt::Debug for Reasonable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<'a> Arbitrary<'a> for Reasonable {
    fn arbitrary(choices: &mut Unstructured<'a>) -> Result<Self> {
        let for_design = choices.ratio(1, 4)?;
        Ok(Self(problems::problem(
            &mut |below| choices.choose_index(below).unwrap_or(0),
            for_design,
        )))
    }
}
