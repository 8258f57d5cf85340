//! Decks of crossing beams.

use serde_json::json;

use super::Maker;

impl Maker<'_> {
    pub(super) fn grillage(&mut self) {
        self.problem["kind"] = "grillage".into();
        for name in ["along", "across"] {
            let mp = self.pick(&[100.0, 60.0, 15.0, 1500.0]);
            self.problem["sections"][name] = self.pick_from(json!([
                { "mp": mp, "ei": 2e4 }, { "mp": mp, "tp": mp / 3.0, "ei": 2e4, "gj": 5e3 },
                { "mp": { "sagging": mp, "hogging": mp / 2.0 }, "ei": 8e4 },
                { "profile": "IPE 300", "steel": "S275" },
            ]));
        }
        if self.for_design {
            self.problem["sections"]["along"] = json!({});
        }
        let (columns, rows) = (self.pick(&[2, 3, 5]), self.pick(&[2, 1, 4]));
        let (pitch, skew) = (self.pick(&[2.0, 3.0, 1.2]), self.pick(&[0.0, 0.0, 0.5, -1.0]));
        let node = |column: usize, row: usize| format!("n{column}{row}");
        for (column, row) in (0..=columns).flat_map(|c| (0..=rows).map(move |r| (c, r))) {
            let here = node(column, row);
            self.problem["nodes"][&here] =
                json!([pitch * column as f64 + skew * row as f64, 2.0 * row as f64]);
            if column == 0 || column == columns {
                self.problem["supports"][&here] =
                    self.pick_from(json!(["pinned", "pinned", "fixed", ["+z"], ["z", "rx"]]));
            } else if self.rarely() {
                self.load(json!({ "node": here, "fz": -40 }));
            }
            if column > 0 {
                self.beam(&node(column - 1, row), &here, "along");
            }
            if row > 0 {
                self.beam(&node(column, row - 1), &here, "across");
            }
        }
    }

    fn beam(&mut self, from: &str, to: &str, section: &str) {
        let name = format!("{from}_{to}");
        self.problem["members"][&name] = json!({ "from": from, "to": to, "section": section });
        if section == "along" || self.rarely() {
            let mut load = self.pick_from(json!([
                { "wz": -10 }, { "wz": -10 }, { "wz": [0, -20] }, { "at": "L/3", "fz": -25 },
                { "wz": 4, "over": ["L/4", "L/2"] },
            ]));
            load["member"] = name.into();
            self.load(load);
        }
    }
}
