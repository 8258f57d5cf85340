//! A circle's half chord as a function of height, and its integrals.

/// ∫dA, ∫z dA and ∫z² dA.
pub(crate) type Moments = [f64; 3];

pub(super) fn half_chord(radius: f64, offset: f64) -> f64 {
    ((radius - offset) * (radius + offset)).max(0.0).sqrt()
}

/// Antiderivatives of s, zs and z²s, where s is the half chord at `z` of a circle centred at `c`.
pub(super) fn chord_integrals(c: f64, r: f64, z: f64) -> Moments {
    let u = (z - c).clamp(-r, r);
    let s = half_chord(r, u);
    let sector = r * r * u.atan2(s);
    let area = (u * s + sector) / 2.0;
    let first = -s * s * s / 3.0;
    let second = (u * (2.0 * u * u - r * r) * s + r * r * sector) / 8.0;
    [area, first + c * area, second + 2.0 * c * first + c * c * area]
}
