//! The grades of steel, and how drawings write them.

use itertools::Itertools;

use super::Steel;
use crate::error::Diagnostic;
use crate::words::list;

const KSI: f64 = 6.894_757_293_168_361;
const ANY_THICKNESS: f64 = f64::INFINITY;

/// What may follow a strength in a name. EN 10025-2, with the qualities of its earlier edition.
const NON_ALLOY: &[&str] = &["", "JR", "J0", "J2", "K2", "JRG2", "J2G3", "K2G3"];
/// EN 10210-1 and EN 10219-1.
const HOLLOW: &[&str] = &["H", "JRH", "J0H", "J2H", "K2H"];
/// EN 10025-3 and -4, and the same steels as hollow sections.
const FINE_GRAIN: &[&str] = &["N", "NL", "M", "ML", "NH", "NLH", "MH", "MLH"];
/// EN 10025-5.
const WEATHERING: &[&str] = &["W", "J0W", "J2W", "K2W"];
/// Conditions of delivery and through-thickness classes, which leave the strength as it is.
const OPTIONS: [&str; 9] = ["+AR", "+N", "+M", "+Z15", "+Z25", "+Z35", "Z15", "Z25", "Z35"];

/// A steel, and the qualities that its name may end in.
type Grade = (Steel, &'static [&'static [&'static str]]);

/// Up to 80 mm the European values are those of EN 1993-1-1, table 3.1. That table stops there, and
/// thicker parts of non-alloy S235 to S355 take those of the product standard, EN 10025-2.
#[rustfmt::skip]
static GRADES: [Grade; 21] = [
    (european("S235", &[(40., 235.), (100., 215.), (150., 195.), (200., 185.), (250., 175.)]), &[NON_ALLOY]),
    (european("S275", &[(40., 275.), (80., 255.), (100., 235.), (150., 225.), (200., 215.), (250., 205.)]), &[NON_ALLOY]),
    (european("S355", &[(40., 355.), (80., 335.), (100., 315.), (150., 295.), (200., 285.), (250., 275.)]), &[NON_ALLOY]),
    (european("S235", &[(40., 235.), (80., 215.)]), &[HOLLOW, WEATHERING]),
    (european("S275", &[(40., 275.), (80., 255.)]), &[HOLLOW, FINE_GRAIN]),
    (european("S355", &[(40., 355.), (80., 335.)]), &[HOLLOW, FINE_GRAIN, WEATHERING]),
    (european("S420", &[(40., 420.), (80., 390.)]), &[&[""], FINE_GRAIN]),
    (european("S450", &[(40., 440.), (80., 410.)]), &[&["", "J0"]]),
    (european("S460", &[(40., 460.), (80., 430.)]), &[NON_ALLOY, FINE_GRAIN]),
    (european("S460Q", &[(40., 460.), (80., 440.)]), &[&["", "L", "L1"]]),
    american("A36", &[(203.2, 36. * KSI), (ANY_THICKNESS, 32. * KSI)], None),
    american("A992", &[(ANY_THICKNESS, 50. * KSI)], None),
    american("A572 Gr 42", &[(ANY_THICKNESS, 42. * KSI)], None),
    american("A572 Gr 50", &[(ANY_THICKNESS, 50. * KSI)], None),
    american("A572 Gr 55", &[(ANY_THICKNESS, 55. * KSI)], None),
    american("A572 Gr 60", &[(50.8, 60. * KSI)], None),
    american("A572 Gr 65", &[(50.8, 65. * KSI)], None),
    american("A500 Gr A", &[(ANY_THICKNESS, 33. * KSI)], Some(39. * KSI)),
    american("A500 Gr B", &[(ANY_THICKNESS, 42. * KSI)], Some(46. * KSI)),
    american("A500 Gr C", &[(ANY_THICKNESS, 46. * KSI)], Some(50. * KSI)),
    american("A500 Gr D", &[(ANY_THICKNESS, 36. * KSI)], None),
];

const fn european(name: &'static str, strengths: &'static [(f64, f64)]) -> Steel {
    Steel { name, strengths, shaped: None, modulus: 210_000.0, alpha: 12e-6 }
}

const fn american(
    name: &'static str,
    strengths: &'static [(f64, f64)],
    shaped: Option<f64>,
) -> Grade {
    (Steel { name, strengths, shaped, modulus: 29_000.0 * KSI, alpha: 11.7e-6 }, &[&[""]])
}

impl Steel {
    /// The grade of that name, in any letter case and spacing.
    pub fn named(name: &str) -> Result<&'static Self, Diagnostic> {
        let typed = plain(name);
        let mut wanted = typed.strip_prefix("ASTM").unwrap_or(&typed);
        while let Some(rest) = OPTIONS.iter().find_map(|option| wanted.strip_suffix(option)) {
            wanted = rest;
        }
        if wanted == "A500" {
            // The weaker of the two grades in common use.
            wanted = "A500B";
        }
        let is_named = |(steel, qualities): &&Grade| {
            let quality = wanted.strip_prefix(&plain(steel.name));
            quality.is_some_and(|quality| qualities.iter().any(|set| set.contains(&quality)))
        };
        GRADES.iter().find(is_named).map(|(steel, _)| steel).ok_or_else(|| {
            let names = GRADES.iter().map(|(steel, _)| steel.name).unique();
            let standard = |name: &'static str| name.split(' ').next().unwrap_or(name);
            let graded =
                |name: &&'static str| name.contains(' ') && wanted.starts_with(standard(name));
            let hint = match list(names.clone().filter(graded)).as_str() {
                "" => format!("the steels are {}", list(names.map(standard).unique())),
                grades => format!("its grades are {grades}"),
            };
            Diagnostic::new(format!("there is no steel `{name}`"))
                .hint(format!("{hint}; for any other, give `fy`"))
        })
    }
}

/// In capitals, without spacing or the word "grade".
fn plain(name: &str) -> String {
    let is_spacing = |c: char| c.is_whitespace() || matches!(c, '-' | '.' | ',');
    name.to_uppercase().replace(is_spacing, "").replace("GRADE", "").replace("GR", "")
}
