//! All integration tests, in one binary because linking is the slow part.

mod arches;
mod bounds;
mod catalogue;
mod check;
mod cli;
mod collapse;
mod common;
mod design;
mod docs;
mod elastic;
mod format_1;
mod fuzzed;
mod grillages;
mod history;
mod input;
mod loading;
mod mechanisms;
mod members;
mod moving;
mod open;
#[cfg(unix)]
mod overwriting;
mod pictures;
mod programs;
mod report;
mod second_order;
mod section;
mod shakedown;
mod stubborn;
mod teaching;
