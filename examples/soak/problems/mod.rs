//! Problems that an engineer might type. Round numbers make ties and degenerate geometry common.

mod arches;
mod frames;
mod grillages;

use serde_json::{Value, json};

/// Gives a number below the one that it is given. Zero is the plainest choice.
pub type Choose<'a> = &'a mut dyn FnMut(usize) -> usize;

/// The JSON of a problem in kN and m, with sections left to size if it is `for_design`. It may be a
/// mechanism, or be one that cannot collapse.
pub fn problem(choose: Choose, for_design: bool) -> Value {
    let problem =
        json!({ "nodes": {}, "supports": {}, "sections": {}, "members": {}, "loads": [] });
    let mut maker = Maker { choose, for_design, beams: Vec::new(), problem };
    match (maker.choose)(12) {
        9 => maker.grillage(),
        10 if !for_design => maker.masonry(),
        11 => maker.steel_arc(),
        _ => {
            maker.frame();
            maker.combinations();
            maker.stability();
        }
    }
    maker.problem
}

struct Maker<'a> {
    choose: Choose<'a>,
    for_design: bool,
    beams: Vec<String>,
    problem: Value,
}

impl Maker<'_> {
    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[(self.choose)(options.len())].clone()
    }

    fn pick_from(&mut self, options: Value) -> Value {
        self.pick(options.as_array().unwrap())
    }

    fn rarely(&mut self) -> bool {
        self.pick(&[false, false, false, false, false, true])
    }
}

fn extend(table: &mut Value, more: Value) {
    table.as_object_mut().unwrap().extend(more.as_object().unwrap().clone());
}
