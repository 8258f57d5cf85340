use super::*;

/// In kN, by the definitions of the pound and of standard gravity.
const KIP: f64 = 0.453_592_37 * 9.806_65;
const INCH: f64 = 0.0254;
const FOOT: f64 = 12.0 * INCH;

#[test]
fn units_have_their_defined_sizes() {
    for (text, dimension, expected) in [
        ("2.2 kips", FORCE, 2.2 * KIP),
        ("500 lb", FORCE, 0.5 * KIP),
        ("50 daN", FORCE, 0.5),
        ("2 tf", FORCE, 2.0 * 9.806_65),
        ("1'200.5 MN", FORCE, 1_200_500.0),
        ("83.6×10⁶ mm⁴", INERTIA, 83.6e-6),
        ("57 ft-lb", MOMENT, 0.057 * KIP * FOOT),
        ("3 k-in", MOMENT, 3.0 * KIP * INCH),
        ("300 plf", PER_LENGTH, 0.3 * KIP / FOOT),
        ("0,125 kN per m", PER_LENGTH, 0.125),
        ("50 ksi", STRESS, 50.0 * KIP / (INCH * INCH)),
        ("2400 kgf/cm2", STRESS, 2400.0 * 9.806_65e-3 / 1e-4),
        ("90 kNm/deg", PER_ROTATION, 90.0 * 180.0 / PI),
        ("26 lb/ft", MASS, 26.0 * 0.453_592_37 / FOOT),
        ("54 °F", TEMPERATURE, 30.0),
        ("30 °C", TEMPERATURE, 30.0),
        ("6.5e-6 /°F", EXPANSION, 11.7e-6),
        ("0.5 rad", ANGLE, 90.0 / PI),
        ("0.1 deg", ROTATION, PI / 1800.0),
        ("2 mrad", ROTATION, 0.002),
        ("14 ft 6 in", LENGTH, 14.5 * FOOT),
        ("14'-6\"", LENGTH, 14.5 * FOOT),
        ("-14′ 6 1/2″", LENGTH, -174.5 * INCH),
        ("14'", LENGTH, 14.0 * FOOT),
        ("3/8 in", LENGTH, 0.375 * INCH),
        ("1'200", LENGTH, 1200.0),
        ("1'200 in", LENGTH, 1200.0 * INCH),
    ] {
        let got = parse(text, dimension, Units::default()).unwrap();
        assert!((got / expected - 1.0).abs() < 1e-14, "{text} is {got}, not {expected}");
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for text in
        ["1,500 kN", "12 34 kN", "1,2,3", "5 kN 3", "5 kN/", "2 x 3 kN", "--5", "5 t", "5 K", ""]
    {
        assert!(parse(text, FORCE, Units::default()).is_err(), "{text}");
    }
}

#[test]
fn a_millipascal_and_too_many_inches_are_refused() {
    assert!(parse("355 mPa", STRESS, Units::default()).unwrap_err().contains("`MPa`"));
    assert!(parse("14 ft 13 in", LENGTH, Units::default()).unwrap_err().contains("12 inches"));
}
