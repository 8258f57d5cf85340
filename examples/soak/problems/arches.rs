//! Bridges of masonry, and portals with a curved rafter.

use serde_json::json;

use super::{Maker, extend};

impl Maker<'_> {
    pub(super) fn masonry(&mut self) {
        let (spans, span) = (self.pick(&[1, 1, 2, 3]), self.pick(&[10.0, 4.0, 25.0]));
        let rise = span * self.pick(&[0.3, 0.5, 0.25, 0.1]);
        let joints = self.pick_from(json!([
            {}, {}, { "friction": 0.6 }, { "strength": 5000 }, { "friction": 0.3, "strength": 2000 },
        ]));
        let ring = span / self.pick(&[12.0, 8.0, 20.0]);
        for (name, depth) in [("ring", ring), ("pier", span / self.pick(&[5.0, 8.0]))] {
            let mut masonry = json!({ "depth": depth, "unit_weight": 22 });
            extend(&mut masonry, joints.clone());
            self.problem["sections"][name] = json!({ "masonry": masonry });
        }
        for k in 0..=spans {
            let (top, x) = (format!("n{k}"), span * f64::from(k));
            self.problem["nodes"][&top] = json!([x, 0]);
            if k == 0 || k == spans {
                self.problem["supports"][&top] = self.pick(&["fixed", "fixed", "pinned"]).into();
            } else {
                let foot = format!("f{k}");
                self.problem["nodes"][&foot] = json!([x, -0.4 * span]);
                self.problem["supports"][&foot] = "fixed".into();
                self.problem["members"][format!("p{k}")] =
                    json!({ "from": foot, "to": top, "section": "pier" });
            }
            if k > 0 {
                self.beams.push(format!("a{k}"));
                self.problem["members"][format!("a{k}")] = json!({
                    "from": format!("n{}", k - 1), "to": top, "section": "ring", "rise": rise,
                    "blocks": self.pick(&[20, 7, 40]),
                });
            }
        }
        let (arches, at) = (self.beams.clone(), self.pick(&["L/4", "L/2", "L/3", "L/10"]));
        let live = self.pick_from(json!([
            { "member": "a1", "at": at, "fy": -40 }, { "member": "a1", "at": at, "fx": 5, "fy": -40 },
            { "member": "a1", "wy": -10, "over": ["start", "L/2"] },
            { "path": arches, "axles": [{ "at": 0, "fy": -40 }] },
        ]));
        let mut loads = vec![json!({ "case": "dead", "self_weight": true }), live];
        loads[1]["case"] = "live".into();
        if self.pick(&[true, false]) {
            let fill = json!({ "level": rise + ring, "unit_weight": 18 });
            loads.push(json!({ "case": "dead", "member": arches, "fill": fill }));
        }
        self.problem["loads"] = loads.into();
        self.problem["combinations"] =
            json!({ "U": { "factors": { "dead": 1, "live": 1 }, "constant": "dead" } });
    }

    pub(super) fn steel_arc(&mut self) {
        let (span, height) = (self.pick(&[20.0, 8.0]), self.pick(&[4.0, 6.0]));
        let base = self.pick(&["pinned", "fixed"]);
        let section = self.pick_from(json!([
            { "profile": "IPE 400", "steel": "S275" }, { "mp": 200, "ei": 5e4, "ea": 2e6 },
        ]));
        let rise = span * self.pick(&[0.1, 0.25, 0.02]);
        let more = json!({
            "nodes": { "A": [0, 0], "B": [0, height], "C": [span, height], "D": [span, 0] },
            "supports": { "A": base, "D": base },
            "sections": { "s": if self.for_design { json!({}) } else { section } },
            "members": {
                "AB": { "from": "A", "to": "B", "section": "s" },
                "BC": { "from": "B", "to": "C", "section": "s", "rise": rise },
                "CD": { "from": "C", "to": "D", "section": "s" },
            },
        });
        extend(&mut self.problem, more);
        let mut load = self.pick_from(json!([
            { "wy": -6 }, { "wy": -6, "axes": "projected" }, { "wy": 3, "axes": "local" },
            { "at": "L/3", "fy": -50 },
        ]));
        load["member"] = "BC".into();
        self.load(load);
        let fx = self.pick(&[10, 0]);
        self.load(json!({ "node": "B", "fx": fx }));
    }
}
