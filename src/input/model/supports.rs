//! Reads one entry of `supports`.

use crate::input::values::field::Field;
use crate::input::values::keys;
use crate::input::values::quantity::{ANGLE, PER_LENGTH, PER_ROTATION};
use crate::model::{BySign, Restraint, Support};

const HOLDS: [(&str, [bool; 3]); 6] = [
    ("fixed", [true; 3]),
    ("pinned", [true, true, false]),
    ("roller", [false, true, false]),
    ("x", [true, false, false]),
    ("y", [false, true, false]),
    ("rz", [false, false, true]),
];

pub(super) fn read(field: Field) -> Option<Support> {
    if !field.is_table() {
        return Some(Support {
            axis: [1.0, 0.0],
            restraints: held(field)?,
            capacities: [BySign::UNLIMITED; 3],
            nominally_pinned: false,
        });
    }
    let table = field.table(keys::SUPPORT)?;
    let axis = table.get("angle").map_or(Some(0.0), |angle| angle.quantity(ANGLE)).map(direction);
    let mut restraints = table.get("hold").map_or(Some([Restraint::Free; 3]), held)?;
    if let Some(springs) = table.get("spring") {
        let springs = springs.table(keys::SPRING).filter(|springs| !springs.has_strays)?;
        let freedoms = [("x", PER_LENGTH), ("y", PER_LENGTH), ("rz", PER_ROTATION)];
        for (restraint, (key, dimension)) in restraints.iter_mut().zip(freedoms) {
            let Some(spring) = springs.get(key) else { continue };
            if *restraint == Restraint::Held {
                spring
                    .fault("is both held and on a spring")
                    .hint(format!("leave {key} out of `hold`"));
            }
            *restraint = Restraint::Spring(spring.positive(dimension)?);
        }
    }
    if restraints == [Restraint::Free; 3] {
        table.lacks("something to `hold`, or a `spring`");
        return None;
    }
    Some(Support {
        axis: axis?,
        restraints,
        capacities: [BySign::UNLIMITED; 3],
        nominally_pinned: false,
    })
}

fn held(field: Field) -> Option<[Restraint; 3]> {
    // `hold = []` is a natural way to write a support that is all springs.
    let words =
        if field.key == "hold" && field.is_list() { field.list()? } else { field.one_or_more()? };
    let holds = words.into_iter().map(|word| word.keyword(&HOLDS)).collect::<Option<Vec<_>>>()?;
    let is_held = |freedom: usize| holds.iter().any(|hold| hold[freedom]);
    Some([0, 1, 2].map(|freedom| if is_held(freedom) { Restraint::Held } else { Restraint::Free }))
}

/// Cosine and sine, exact at right angles so that a turned roller holds nothing along its track.
fn direction(degrees: f64) -> [f64; 2] {
    let quarters = degrees.rem_euclid(360.0) / 90.0;
    if (quarters - quarters.round()).abs() < 1e-12 {
        return [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]][quarters.round() as usize % 4];
    }
    let (sin, cos) = degrees.to_radians().sin_cos();
    [cos, sin]
}
