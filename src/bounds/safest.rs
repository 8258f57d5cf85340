//! The static problem with the forces at some sites prescribed.

use crate::collapse::{
    Fixed, Loaded, by_either_method, carry_constant, make_safe, proof, safest_field, withheld,
};
use crate::error::{Error, ErrorKind, Result};
use crate::mechanisms::Site;
use crate::solver::{Failure, Solver};
use crate::statics::{Field, Part, Parts};

/// A site, and its force as `constant + growing × λ`.
pub(super) type Prescribed<'s> = (&'s Site, Parts<f64>);

/// The proved field of highest load factor that has the prescribed forces, if any safe field has.
pub(super) fn safest(
    loaded: &Loaded,
    solver: Solver,
    prescribed: &[Prescribed],
) -> Result<Option<Field>> {
    let fix = |&(site, value): &Prescribed| Fixed {
        station: site.station,
        weights: site.unit * (1.0 / site.scale()),
        value,
    };
    let fixed: Vec<Fixed> = prescribed.iter().map(fix).collect();
    by_either_method(solver, loaded.size(), |method| {
        let mut field = match safest_field(loaded, method, f64::INFINITY, &fixed) {
            Ok(field) => field,
            Err(Failure::Infeasible) => return Ok(None),
            Err(failure) => return Err(Error::unproven(failure.to_string())),
        };
        // Where a one-way part allows no load at all, the solver leaves only rounding.
        let carried = field.factors.growing * loaded.load_size(Part::Growing);
        if !loaded.actions.has_constant() && carried < proof::ROUNDING * loaded.reference_moment() {
            return Ok(None);
        }
        if proof::utilisation(loaded, &field)? > 1.0 {
            let base = loaded
                .actions
                .has_constant()
                .then(|| carry_constant(loaded, method))
                .transpose()?;
            field = make_safe(loaded, &field, base.as_ref())?;
        }
        proof::lower_bound(loaded, &field)?;
        Ok(Some(field))
    })
    .map_err(|error| match error.kind() {
        ErrorKind::Unproven => {
            withheld(&format!("the lower bound for combination `{}`", loaded.actions.name), &error)
        }
        _ => error,
    })
}
