//! The interaction factors of 6.3.3, by Annex B, for a member bent in the frame's plane alone.

/// No equivalent uniform moment is less than this share of the greatest, by table B.3.
pub(crate) const LEAST_CM: f64 = 0.4;
/// Cm of a member that buckles in a sway mode.
pub(crate) const SWAY_CM: f64 = 0.9;

/// Which row of table B.1 a section follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bending {
    /// Class 1 or 2: an I about its major axis, or a hollow section.
    Major,
    /// Class 1 or 2: an I about its minor axis, and any shape that the table lacks.
    Minor,
    /// Class 3 or 4.
    Elastic,
}

/// Buckling about one axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Strut {
    /// The relative slenderness.
    pub slenderness: f64,
    /// NEd / Nb,Rd.
    pub n: f64,
}

impl Bending {
    /// kyy, or kzz for bending about the minor axis.
    pub fn in_plane(self, cm: f64, Strut { slenderness, n }: Strut) -> f64 {
        let growth = match self {
            Self::Major => (slenderness - 0.2).min(0.8),
            Self::Minor => (2.0 * slenderness - 0.6).min(1.4),
            Self::Elastic => 0.6 * slenderness.min(1.0),
        };
        // Past n = 1 the strut has failed, and a stocky one must not earn a negative factor.
        cm * (1.0 + growth * n.min(1.0))
    }

    /// kzy of table B.1, or kyz if `is_turned`, for a member that does not twist.
    pub fn untwisted(self, in_plane: f64, is_turned: bool) -> f64 {
        match self {
            Self::Elastic if is_turned => in_plane,
            Self::Elastic => 0.8 * in_plane,
            _ => 0.6 * in_plane,
        }
    }

    /// kzy of table B.2, for a member that can twist.
    pub fn twisting(self, cm_lt: f64, Strut { slenderness, n }: Strut) -> f64 {
        let share = if self == Self::Elastic { 0.05 } else { 0.1 };
        let factor = 1.0 - share * slenderness.min(1.0) * n.min(1.0) / (cm_lt - 0.25);
        if self != Self::Elastic && slenderness < 0.4 {
            factor.min(0.6 + slenderness)
        } else {
            factor
        }
    }
}

/// Cm of table B.3, on the greatest of the moments at the ends and in the span.
pub(crate) fn moment_factor([first, last]: [f64; 2], span: f64, is_point_load: bool) -> f64 {
    let (end, other) = if first.abs() >= last.abs() { (first, last) } else { (last, first) };
    if end == 0.0 && span == 0.0 {
        return 1.0;
    }
    let reversal = if end == 0.0 { 0.0 } else { (other / end).min(0.0) };
    if span.abs() > end.abs() {
        let alpha = end / span;
        let alpha = if alpha < 0.0 { alpha * (1.0 + 2.0 * reversal) } else { alpha };
        // Sources differ on the sign for a point load between reversed ends: take the greater.
        let worse = if reversal < 0.0 { alpha.abs() } else { alpha };
        return if is_point_load { 0.9 + 0.1 * worse } else { 0.95 + 0.05 * alpha };
    }
    let factor = match span / end {
        alpha if alpha >= 0.0 => 0.2 + 0.8 * alpha,
        alpha if is_point_load => -0.2 * reversal - 0.8 * alpha,
        alpha => 0.1 * (1.0 - reversal) - 0.8 * alpha,
    };
    factor.max(LEAST_CM)
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::*;

    /// The rafter of Steel Buildings in Europe: 127 kN and a uniform 356 kNm.
    #[test]
    fn a_published_rafter() {
        let strut = Strut { slenderness: 0.540, n: 127.0 / 3034.0 };
        assert_near(strut.n + Bending::Major.twisting(1.0, strut) * 356.0 / 581.0, 0.653, 2e-3);
    }

    #[test]
    fn the_rows_of_table_b3() {
        for (ends, span, is_point_load, expected) in [
            ([1.0, 0.5], 0.75, false, 0.6 + 0.4 * 0.5),
            ([1.0, -1.0], 0.0, false, 0.4),
            ([0.0, 0.0], 1.0, false, 0.95),
            ([0.0, 0.0], -1.0, true, 0.9),
            ([-2.0, -2.0], 1.0, false, 0.1 + 0.8 * 0.5),
            ([-1.0, -1.0], 1.0, true, 0.8),
            ([0.5, -1.0], 0.5, false, 0.1 * 1.5 + 0.8 * 0.5),
            ([-0.5, 0.125], 1.0, false, 0.95 - 0.05 * 0.5 * 0.5),
        ] {
            assert_near(moment_factor(ends, span, is_point_load), expected, 1e-12);
        }
    }

    #[test]
    fn the_caps_of_table_b1() {
        let slender = Strut { slenderness: 2.0, n: 0.5 };
        let factors = [Bending::Major, Bending::Minor, Bending::Elastic];
        assert_eq!(factors.map(|row| row.in_plane(1.0, slender)), [1.4, 1.7, 1.3]);
    }
}
