//! Hollow sections, channels and angles: their tables, their names and their families.

use std::fs;

use rotula::{SectionProperties, SectionReport, Source};

use super::{HEAD, assert_says, section};
use crate::common::assert_near;

#[track_caller]
fn profile(name: &str) -> SectionProperties {
    let report = SectionReport::of_profile(name, None).unwrap_or_else(|error| panic!("{error}"));
    report.sections.iter().next().unwrap().1.clone()
}

/// The largest difference in per cent from a table's A, I, Wpl, minor I, It and Iw.
fn allowed(name: &str) -> [f64; 6] {
    match name.split(|c: char| !c.is_alphabetic()).next().unwrap() {
        "W" => [1.0, 1.0, 1.1, 1.5, 1.2, 2.0],
        "UB" | "UC" => [0.5, 0.5, 0.5, 0.5, 0.5, 1.3],
        "HSS" => [1.0; 6],
        // The tables add the walls' own stiffness to Bredt's It.
        "SHS" | "RHS" | "CFSHS" | "CFRHS" => [0.5, 0.5, 0.5, 0.5, 4.0, 0.0],
        // Its table leaves the fillets out of Iw.
        "UPE" => [0.5, 0.5, 0.5, 0.5, 0.5, 14.0],
        // The listed Wpl of these three does not follow from their listed dimensions.
        "UPN" if ["UPN 65", "UPN 80", "UPN 350"].contains(&name) => [0.5, 0.5, 2.1, 1.0, 2.1, 4.0],
        "UPN" => [0.5, 0.5, 1.0, 1.0, 2.1, 4.0],
        "L" => [0.6, 1.3, 0.0, 1.3, 2.4, 0.0],
        _ => [0.5; 6],
    }
}

/// Compares every row of a table whose lengths are `unit` millimetres, and counts them.
fn compare(table: &str, unit: f64) -> usize {
    let rows = table.lines().filter(|line| !line.starts_with('#')).skip(1);
    let check = |row: &&str| {
        let cells: Vec<&str> = row.split(',').collect();
        let (name, s) = (cells[0], profile(cells[0]));
        let p = s.shape.unwrap();
        let computed =
            [s.a, s.i, Some(p.wpl), Some(p.i_minor), p.torsion_constant, p.warping_constant];
        for (k, power) in [2, 4, 3, 4, 4, 6].into_iter().enumerate() {
            if !cells[k + 1].is_empty() {
                let ratio =
                    computed[k].unwrap() / unit.powi(power) / cells[k + 1].parse::<f64>().unwrap();
                assert!(100.0 * (ratio - 1.0).abs() <= allowed(name)[k], "{name}, {k}: {ratio}");
            }
        }
    };
    rows.inspect(check).count()
}

#[test]
fn american_profiles_agree_with_their_tables() {
    assert_eq!(compare(include_str!("tables/american.csv"), 25.4), 289 + 525 + 189);
}

#[test]
fn european_profiles_agree_with_their_tables() {
    assert_eq!(compare(include_str!("tables/european.csv"), 10.0), 98);
}

#[test]
fn every_profile_has_its_own_name_and_both_constants() {
    let mut count = 0;
    for file in fs::read_dir("src/section/catalogue/data").unwrap() {
        for row in fs::read_to_string(file.unwrap().path()).unwrap().lines().skip(1) {
            let name = row.split(',').next().unwrap();
            let p = profile(name).shape.unwrap();
            assert_eq!(p.profile.unwrap(), name);
            assert!(p.torsion_constant > Some(0.0) && p.warping_constant >= Some(0.0), "{name}");
            count += 1;
        }
    }
    assert_eq!(count, 532 + 106 + 112 + 259 + 148 + 163 + 525 + 189 + 18 + 14 + 16 + 91 + 43);
}

#[test]
fn names_are_read_as_drawings_write_them() {
    let names = [
        ("100x100x5 SHS", "SHS 100x100x5", "hot-finished"),
        ("shs 100×5,0 HF", "SHS 100x100x5", "hot-finished"),
        ("RHS 100x100x5", "SHS 100x100x5", "hot-finished"),
        ("SHS 100x100x5 CF", "CFSHS 100x100x5", "cold-formed"),
        ("cold-formed RHS 200x100x8", "CFRHS 200x100x8", "cold-formed"),
        ("CHS Ø114.3x5.0", "CHS 114.3x5", "hot-finished"),
        ("114.3x5 CFCHS", "CFCHS 114.3x5", "cold-formed"),
        ("HSS 3 1/2 x 2 1/2 x 1/4", "HSS3-1/2X2-1/2X1/4", "cold-formed"),
        ("hss6x6x.25", "HSS6X6X1/4", "cold-formed"),
        ("HSS6.625x.28", "HSS6.625X0.280", "cold-formed"),
        ("UNP200", "UPN 200", "rolled"),
        ("200x75x23 PFC", "PFC 200x75x23", "rolled"),
        ("L100x10", "L 100x100x10", "rolled"),
        ("150x90x10 UA", "L 150x90x10", "rolled"),
    ];
    for (typed, canonical, fabrication) in names {
        let p = profile(typed).shape.unwrap();
        assert_eq!((&*p.profile.unwrap(), p.fabrication), (canonical, fabrication));
    }
    let turned = section("profile = 'RHS 200x100x8', axis = 'minor', fy = 355").shape.unwrap();
    assert_eq!(turned.fabrication, "hot-finished");
}

/// The areas are the formulas of EN 10210-2 and EN 10219-2.
#[test]
fn a_hollow_section_may_have_any_size_that_its_name_gives() {
    let pi = std::f64::consts::PI;
    let hot = 2.0 * 3.6 * (200.0 - 7.2) - (4.0 - pi) * (5.4 * 5.4 - 3.6 * 3.6);
    assert_near(profile("SHS 100x3.6").a.unwrap(), hot, 1e-12);
    assert_near(profile("CHS 48.3x3 CF").a.unwrap(), pi * 45.3 * 3.0, 1e-12);
    for name in ["SHS 100x100x30", "SHS 100x50x5", "RHS 100x200x5", "CHS 50x0", "CHS 0.1x0.005"] {
        let error = SectionReport::of_profile(name, None).unwrap_err().to_string();
        assert_says(&error, "there is no profile");
        assert_says(&error, "did you mean");
    }
}

/// The profile that `design` gives a short beam, beside a catalogue with one SHS.
fn chosen(family: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("stock.csv"), "name,h (mm),b,t\nSHS 300x13,300,300,13").unwrap();
    let problem = format!(
        "catalogues = 'stock.csv'\n{HEAD}s = {{ family = '{family}', steel = 'S355' }}\n\
         [nodes]\nA = [0, 0]\nB = [1000, 0]\n[supports]\nA = 'fixed'\n\
         [members]\nAB = {{ from = 'A', to = 'B', section = 's' }}\n\
         [[loads]]\nnode = 'B'\nfy = -5000"
    );
    fs::write(folder.path().join("beam.toml"), problem).unwrap();
    let frame = Source::read(folder.path().join("beam.toml")).unwrap().frame().unwrap();
    let design = rotula::design(&frame, &rotula::Options::default()).unwrap();
    design.sections["s"].profile.clone().unwrap()
}

#[test]
fn design_chooses_from_each_family() {
    let families = [
        ("RHS", "RHS "),
        ("SHS CF", "CFSHS "),
        ("CFCHS", "CFCHS "),
        ("HSS round", "HSS"),
        ("UPN", "UPN "),
        ("PFC", "PFC "),
        ("UA", "L "),
        // A user's own profiles with these letters hide the built-in range.
        ("SHS", "SHS 300x13"),
    ];
    for (family, start) in families {
        assert!(chosen(family).starts_with(start), "{family}");
    }
}
