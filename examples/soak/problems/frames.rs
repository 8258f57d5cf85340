//! Plane frames of steel.

use serde_json::{Value, json};

use super::{Maker, extend};

impl Maker<'_> {
    pub(super) fn frame(&mut self) {
        let (bays, storeys) = (self.pick(&[1, 2, 3]), self.pick(&[1, 0, 2, 1, 3]));
        for name in ["s0", "s1", "s2"] {
            self.problem["sections"][name] = self.section();
        }
        if self.for_design {
            self.leave_to_size();
        }
        let node = |line: usize, level: usize| format!("n{line}{level}");
        let (span, height) = (self.pick(&[6.0, 4.0, 7.5, 20.0]), self.pick(&[4.0, 3.0, 6.0]));
        for line in 0..=bays {
            for level in 0..=storeys {
                let [dx, dy] =
                    [(); 2].map(|()| self.pick(&[0.0, 0.0, 0.0, 0.0, 0.0, 0.5, -1.0, 0.05]));
                self.problem["nodes"][node(line, level)] =
                    json!([span * line as f64 + dx, height * level as f64 + dy]);
                if level > 0 {
                    self.member(&node(line, level - 1), &node(line, level), false);
                }
            }
            self.support(&node(line, 0));
        }
        for level in storeys.min(1)..=storeys {
            for bay in 0..bays {
                let (left, right) = (node(bay, level), node(bay + 1, level));
                if level == storeys && self.rarely() {
                    let (apex, rise) = (format!("a{bay}"), self.pick(&[2.0, 1.0, 0.2]));
                    self.problem["nodes"][&apex] =
                        json!([span * (bay as f64 + 0.5), height * level as f64 + rise]);
                    self.member(&left, &apex, true);
                    self.member(&apex, &right, true);
                } else {
                    self.member(&left, &right, true);
                }
                if level > 0 && self.rarely() {
                    self.brace(&node(bay, level - 1), &right);
                }
            }
            let (fx, mz) = (self.pick(&[10.0, 0.0, -20.0, 0.1, 60.0]), self.pick(&[0, 0, 0, 25]));
            self.load(json!({ "node": node(0, level), "fx": fx, "mz": mz }));
        }
    }

    fn section(&mut self) -> Value {
        let mp = self.pick(&[100.0, 100.0, 200.0, 50.0, 137.3, 15.0, 1500.0]);
        let mut section = self.pick_from(json!([
            { "mp": mp }, { "mp": mp }, { "mp": mp }, { "mp": mp }, { "mp": mp }, { "mp": "inf" },
            { "mp": mp, "np": 8.0 * mp }, { "mp": { "sagging": mp, "hogging": mp / 2.0 } },
            { "mp": mp, "np": 8.0 * mp, "interaction": "linear" },
            { "mp": mp, "np": 8.0 * mp, "interaction": "rectangle" },
            { "profile": "IPE 300", "steel": "S275" },
            { "shape": { "type": "tee", "b": 0.2, "h": 0.3, "tf": 0.02, "tw": 0.012 }, "steel": "S355" },
            { "profile": "HEB 160", "steel": "S355", "axis": "minor" },
            { "profile": "SHS 150x150x8", "steel": "S355" },
        ]));
        if section.get("steel").is_none() {
            let i = self.pick(&[1e-4, 2e-4, 1e-5, 2e-3]);
            extend(
                &mut section,
                json!({ "e": 2.1e8, "a": 5e-3, "i": i, "alpha": 12e-6, "depth": 0.3 }),
            );
        }
        section
    }

    fn leave_to_size(&mut self) {
        let has_families = self.rarely() && self.rarely() && self.rarely();
        for name in &["s0", "s1", "s2"][..self.pick(&[2, 1, 3])] {
            self.problem["sections"][name] = if has_families {
                json!({ "family": "IPE", "steel": "S275" })
            } else {
                self.pick_from(json!([{}, {}, { "mp_min": 50, "mp_max": 400, "cost": 2 }]))
            };
        }
    }

    fn support(&mut self, node: &str) {
        self.problem["supports"][node] = self.pick_from(json!([
            "fixed", "fixed", "fixed", "pinned", "pinned", "roller", ["y", "rz"],
            { "hold": "y", "angle": 30 }, { "hold": "pinned", "spring": { "rz": 8000 } },
            "nominally pinned", ["x", "+y"], { "hold": "fixed", "capacity": { "rz": 30 } },
        ]));
        if self.rarely() && self.rarely() {
            self.load(json!({ "node": node, "uy": -0.01 }));
        }
    }

    fn member(&mut self, from: &str, to: &str, is_beam: bool) {
        let (from, to) = if self.rarely() { (to, from) } else { (from, to) };
        let name = format!("{from}_{to}");
        let mut member =
            json!({ "from": from, "to": to, "section": self.pick(&["s0", "s1", "s2"]) });
        if self.rarely() {
            member["release"] = self.pick(&["start", "end", "both"]).into();
        } else if self.rarely() {
            for (name, profile) in [("deep", "IPE 400"), ("shallow", "IPE 240")] {
                self.problem["sections"][name] = json!({ "profile": profile, "steel": "S275" });
            }
            let more = self.pick_from(json!([
                { "joints": { "start": { "mp": 40, "stiffness": 8000 } } },
                { "joints": { "end": { "zone": "L/10" } } },
                { "section": "shallow", "haunch": { "start": { "length": "L/5", "face": "bottom" } } },
                { "section": ["deep", "shallow"] },
            ]));
            extend(&mut member, more);
        }
        self.problem["members"][&name] = member;
        self.beams.extend(is_beam.then(|| name.clone()));
        for _ in 0..self.pick(if is_beam { &[1, 1, 2, 0] } else { &[0, 0, 0, 1] }) {
            self.member_load(&name);
        }
    }

    fn brace(&mut self, from: &str, to: &str) {
        self.problem["sections"]["rod"] = json!({ "np": 60, "e": 2.1e8, "a": 4e-4 });
        let acts = self.pick(&["both", "tension", "compression"]);
        self.problem["members"][format!("{from}_{to}")] =
            json!({ "from": from, "to": to, "section": "rod", "release": "both", "acts": acts });
    }

    fn member_load(&mut self, member: &str) {
        let w = self.pick(&[-10.0, -20.0, -3.7, 5.0, -0.2]);
        let at = self.pick(&["L/2", "L/3", "L/1.5", "L/4", "start", "end", "L/50"]);
        let mut load = self.pick_from(json!([
            { "wy": w }, { "at": at, "fy": 4.0 * w }, { "wy": w, "axes": "projected" },
            { "wy": w, "axes": "local" }, { "wx": w / 4.0 }, { "wy": [0, w] }, { "wy": [w, -w] },
            { "wy": w, "over": ["L/4", "L/2"] }, { "at": at, "mz": 3.0 * w },
            { "at": at, "fx": w, "fy": w }, { "temperature": [w, 20] },
        ]));
        load["member"] = member.into();
        self.load(load);
    }

    pub(super) fn load(&mut self, mut load: Value) {
        load["case"] = self.pick(&["live", "live", "dead"]).into();
        self.problem["loads"].as_array_mut().unwrap().push(load);
    }

    pub(super) fn stability(&mut self) {
        if self.rarely() {
            self.problem["imperfection"] = self.pick_from(json!(["EN 1993", { "sway": "1/300" }]));
        }
        if self.rarely() {
            self.problem["restraints"] =
                json!([{ "member": self.beams[0], "face": "top", "every": 1.5 }]);
        }
    }

    pub(super) fn combinations(&mut self) {
        if self.rarely() && self.rarely() {
            let axles = json!([{ "at": 0, "fy": -30 }, { "at": 1.5, "fy": -20 }]);
            self.load(json!({ "path": self.beams[0], "axles": axles }));
        }
        let loads = self.problem["loads"].as_array().unwrap();
        if !["live", "dead"].iter().all(|case| loads.iter().any(|load| load["case"] == *case)) {
            return;
        }
        let both = ["ultimate", "service"];
        self.problem["combinations"] = self.pick_from(json!([
            { "U": { "factors": { "dead": 1, "live": 1 }, "limit": both } },
            { "U": { "factors": { "dead": 1, "live": 1.5 }, "constant": "dead", "limit": both } },
            { "U": { "factors": { "dead": 1.35, "live": 1.5 } }, "V": { "factors": { "dead": 1, "live": -1 }, "limit": both } },
        ]));
        if self.rarely() && self.rarely() {
            self.problem["cases"] =
                json!({ "dead": { "kind": "permanent" }, "live": { "kind": "imposed" } });
            self.problem["combinations"] = "EN 1990".into();
        } else if self.beams.len() < 3 && self.rarely() {
            self.problem["cases"] = json!({ "live": { "pattern": true } });
        }
        if self.rarely() {
            let member = self.problem["members"].as_object().unwrap().keys().next().cloned();
            self.problem["limits"] =
                json!([{ "member": member, "deflection": "L/360", "drift": "H/300" }]);
        }
    }
}
