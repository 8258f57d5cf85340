//! Seeded random frames, held as the JSON of a problem file so that tests can alter them.

use fastrand::Rng;
use rotula::Frame;
use serde_json::{Value, json};

/// What a random frame may have. It always has leaning columns, point loads and `e`, `a` and `i`.
#[derive(Clone, Copy)]
pub struct Features {
    pub bays: usize,
    pub storeys: usize,
    pub line_loads: bool,
    /// Couples, pins, braces that yield, inclined rollers and springs.
    pub oddities: bool,
    /// A case held constant, too light to collapse the frame alone.
    pub constant: bool,
    /// Gives every section an `np` and this interaction.
    pub interaction: Option<&'static str>,
    /// Tapers, haunches, joints, zones, sizes by sign, one-way bars and supports that give way.
    pub as_built: bool,
}

impl Features {
    pub const SMALL: Self = Self {
        bays: 2,
        storeys: 1,
        line_loads: false,
        oddities: false,
        constant: false,
        interaction: None,
        as_built: false,
    };
    pub const RICH: Self = Self {
        bays: 3,
        storeys: 3,
        line_loads: true,
        oddities: true,
        constant: true,
        interaction: None,
        as_built: false,
    };
}

/// A stable frame with the sections `s0`, `s1`, `s2` and perhaps `brace`, and one combination, `ULS`.
#[derive(Clone)]
pub struct Sketch(pub Value);

pub(super) fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    ((low + (high - low) * random.f64()) * 100.0).round() / 100.0
}

impl Sketch {
    pub fn random(seed: u64, features: Features) -> Self {
        let random = &mut Rng::with_seed(seed);
        let mut sketch = Self(
            json!({ "nodes": {}, "supports": {}, "sections": {}, "members": {}, "loads": [] }),
        );
        sketch.add_sections(random, features);
        let (bays, storeys) = (random.usize(1..=features.bays), random.usize(1..=features.storeys));
        for line in 0..=bays {
            for level in 0..=storeys {
                let lean = if random.bool() { between(random, -0.8, 0.8) } else { 0.0 };
                sketch.0["nodes"][node(line, level)] =
                    json!([6.0 * line as f64 + lean, 4.0 * level as f64]);
            }
            sketch.0["supports"][node(line, 0)] = support(random, features.oddities && line > 0);
        }
        for level in 1..=storeys {
            for line in 0..=bays {
                let column = sketch.add_member(random, &node(line, level - 1), &node(line, level));
                if features.line_loads && random.u8(..5) == 0 {
                    sketch.load(json!({ "member": column, "wx": between(random, -3.0, 3.0) }));
                }
            }
            (0..bays)
                .for_each(|bay| sketch.add_bay(random, features, bay, level, level == storeys));
            sketch.load(json!({ "node": node(0, level), "fx": between(random, -15.0, 25.0) }));
        }
        sketch.0["combinations"] = json!({ "ULS": { "factors": { "default": 1 } } });
        if features.constant && random.bool() {
            let member = sketch.members().pop().unwrap();
            let light = if features.line_loads {
                json!({ "wy": -1 })
            } else {
                json!({ "at": 1, "fy": -4 })
            };
            let mut load = json!({ "member": member, "case": "dead" });
            load.as_object_mut().unwrap().extend(light.as_object().unwrap().clone());
            sketch.load(load);
            sketch.0["combinations"]["ULS"] =
                json!({ "factors": { "default": 1, "dead": 1.35 }, "constant": ["dead"] });
        }
        if features.as_built {
            super::as_built::alter(&mut sketch, random);
        }
        sketch
    }

    #[track_caller]
    pub fn frame(&self) -> Frame {
        super::frame(&self.0.to_string())
    }

    pub fn members(&self) -> Vec<String> {
        self.0["members"].as_object().unwrap().keys().cloned().collect()
    }

    pub fn ends(&self, member: &str) -> [[f64; 2]; 2] {
        let node = |end: &str| &self.0["nodes"][self.0["members"][member][end].as_str().unwrap()];
        ["from", "to"].map(|end| [0, 1].map(|k| node(end)[k].as_f64().unwrap()))
    }

    pub fn length(&self, member: &str) -> f64 {
        let [from, to] = self.ends(member);
        (to[0] - from[0]).hypot(to[1] - from[1])
    }

    pub fn load(&mut self, load: Value) {
        self.0["loads"].as_array_mut().unwrap().push(load);
    }

    fn add_sections(&mut self, random: &mut Rng, features: Features) {
        for k in 0..3 {
            // Equal strengths make ties, which are the hard cases.
            let mp = if random.bool() { 100.0 } else { between(random, 60.0, 200.0) };
            let mut section =
                json!({ "mp": mp, "e": 2.1e8, "a": 5e-3, "i": between(random, 0.5, 2.0) * 1e-4 });
            if let Some(interaction) = features.interaction {
                section["np"] = json!(between(random, 300.0, 1200.0));
                section["interaction"] = json!(interaction);
            }
            self.0["sections"][format!("s{k}")] = section;
        }
    }

    fn add_member(&mut self, random: &mut Rng, from: &str, to: &str) -> String {
        let (from, to) = if random.u8(..4) == 0 { (to, from) } else { (from, to) };
        let name = format!("{from}_{to}");
        self.0["members"][&name] =
            json!({ "from": from, "to": to, "section": format!("s{}", random.u8(..3)) });
        name
    }

    fn add_bay(
        &mut self,
        random: &mut Rng,
        features: Features,
        bay: usize,
        level: usize,
        is_roof: bool,
    ) {
        let (left, right) = (node(bay, level), node(bay + 1, level));
        if features.oddities && random.u8(..6) == 0 {
            self.0["sections"]["brace"] = json!({ "np": 40, "e": 2.1e8, "a": 4e-4 });
            self.0["members"][format!("brace{bay}_{level}")] = json!({ "from": node(bay, level - 1), "to": right, "section": "brace", "release": "both" });
        }
        let beams = if is_roof && random.u8(..3) == 0 {
            let apex = format!("apex{bay}");
            self.0["nodes"][&apex] =
                json!([6.0 * bay as f64 + 3.0, 4.0 * level as f64 + between(random, 0.5, 2.0)]);
            vec![self.add_member(random, &left, &apex), self.add_member(random, &apex, &right)]
        } else {
            vec![self.add_member(random, &left, &right)]
        };
        // The first bay stays rigid, so that it braces the others.
        if features.oddities && bay > 0 && beams.len() == 1 && random.u8(..5) == 0 {
            self.0["members"][&beams[0]]["release"] =
                json!(if random.bool() { "start" } else { "end" });
        }
        for beam in beams {
            let load = self.beam_load(random, features, &beam);
            self.load(load);
        }
    }

    fn beam_load(&self, random: &mut Rng, features: Features, member: &str) -> Value {
        let length = self.length(member);
        let (at, w) = (between(random, 0.2 * length, 0.8 * length), between(random, -20.0, -4.0));
        match random.u8(..8) {
            0 if features.oddities => json!({ "member": member, "at": at, "mz": 3.0 * w, "fy": w }),
            1 | 2 if features.line_loads => json!({ "member": member, "wy": w }),
            3 if features.line_loads => json!({ "member": member, "wy": w, "axes": "projected" }),
            4 if features.line_loads => {
                json!({ "member": member, "wy": [w, between(random, -20.0, 5.0)] })
            }
            5 if features.line_loads => {
                json!({ "member": member, "wy": w, "over": [at / 4.0, at], "axes": "local" })
            }
            _ => json!({ "member": member, "at": at, "fy": 3.0 * w }),
        }
    }
}

fn node(line: usize, level: usize) -> String {
    format!("n{line}{level}")
}

fn support(random: &mut Rng, odd: bool) -> Value {
    match random.u8(..8) {
        0 if odd => json!({ "hold": ["y"], "angle": between(random, -20.0, 20.0) }),
        1 if odd => json!({ "hold": ["x", "y"], "spring": { "rz": 8000 } }),
        2..=4 => json!("pinned"),
        _ => json!("fixed"),
    }
}
