//! What the library gives to other programs: its model, its files, its faults and its values.

mod cancelling;
mod points;
mod showing;
mod spans;
mod views;
mod writing;
