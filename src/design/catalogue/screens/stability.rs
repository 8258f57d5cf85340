//! How one member bends under an axial force. Its `thrust` is N L²/EI, with compression positive.

use std::f64::consts::PI;

/// Past this share of Euler's load, the moments at a member's ends show too little of how it bows.
const SLENDER: f64 = 0.3;

/// The stability functions: the stiffness of each mode of bending over EI/L.
/// `None` if the member buckles with its nodes held.
pub(super) fn bending(thrust: f64, pinned: [bool; 2]) -> Option<[f64; 2]> {
    let [single, double] = curvatures(thrust);
    match pinned {
        [true, true] => (thrust < PI * PI).then_some([0.0; 2]),
        _ if thrust >= 4.0 * PI * PI => None,
        [false, false] => Some([single, double]),
        _ => (single + double > 0.0).then_some([4.0 * single * double / (single + double), 0.0]),
    }
}

/// Those of single and of double curvature, with both ends held.
fn curvatures(thrust: f64) -> [f64; 2] {
    let half = thrust.abs().sqrt() / 2.0;
    if half < 0.1 {
        return [1.0 - thrust / 12.0, 3.0 - thrust / 20.0];
    }
    let single = half / if thrust > 0.0 { half.tan() } else { half.tanh() };
    [single, thrust / 4.0 / (1.0 - single)]
}

/// What is left of a pin-ended member's stiffness, in single and in double curvature.
pub(super) fn eased(thrust: f64) -> [f64; 2] {
    [1.0, 4.0].map(|mode| 1.0 - thrust / (mode * PI * PI))
}

/// `[even, odd]`, where the moment of the thrust on the bow is x (1 − x) (even + odd (1 − 2x)), near enough.
/// The moments at the ends are given, and the turns that the member's loads alone would give them, times EI/L.
pub(super) fn bows(thrust: f64, [start, end]: [f64; 2], [first, last]: [f64; 2]) -> [f64; 2] {
    let ([single, double], free) = (eased(thrust), first.midpoint(last));
    let even = if 1.0 - single < SLENDER {
        ((start + end) * 0.25 + free * 1.25) / single
    } else {
        // From the turn of its ends, and its sag with them fixed.
        let turn = (start + end) / (4.0 * curvatures(thrust)[0]) + free / single;
        let quarter = thrust.sqrt() / 4.0;
        turn * quarter.tan() / quarter + free / (4.0 * double)
    };
    [even, ((start - end) / 12.0 + (first - last) / 2.0) / double].map(|own| own * thrust)
}

/// That moment at a share x of the length.
pub(super) fn bow([even, odd]: [f64; 2], x: f64) -> f64 {
    (even + odd * (1.0 - 2.0 * x)) * x * (1.0 - x)
}
