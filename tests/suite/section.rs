//! Sections: validation against closed forms and tables, then behaviour.

mod catalogues;
mod closed_forms;
mod command;
mod frames;
mod grades;
mod minor_axis;
mod polygons;
mod published;
mod ranges;
mod reading;
mod rigidities;
mod stresses;
mod warping;

use rotula::{SectionProperties, SectionReport, ShapeProperties, Source};

const HEAD: &str = "units = { force = \"N\", length = \"mm\" }\n[sections]\n";

/// Reads one section, `s`, in N and mm from the keys of its table.
fn read(keys: &str) -> rotula::Result<SectionReport> {
    Source::from_bytes(format!("{HEAD}s = {{ {keys} }}").as_bytes(), "test")?.sections()
}

#[track_caller]
fn section(keys: &str) -> SectionProperties {
    read(keys).unwrap_or_else(|error| panic!("{error}")).sections["s"].clone()
}

/// The keys of a section of this shape, with a yield strength that makes ε one.
fn of_shape(keys: &str) -> String {
    format!("shape = {{ {keys} }}, fy = 235")
}

#[track_caller]
fn shape(keys: &str) -> ShapeProperties {
    section(&of_shape(keys)).shape.unwrap()
}

/// The keys of a thin-walled shape, from each wall's two ends and thickness.
fn walls(walls: &[[f64; 5]]) -> String {
    let wall =
        |[a, b, c, d, t]: &[f64; 5]| format!("{{ from = [{a}, {b}], to = [{c}, {d}], t = {t} }}");
    let walls: Vec<String> = walls.iter().map(wall).collect();
    format!("type = 'thin-walled', walls = [{}]", walls.join(", "))
}

#[track_caller]
fn assert_says(text: &str, expected: &str) {
    assert!(text.contains(expected), "`{expected}` is not in:\n{text}");
}
