//! Members and supports as they are built: tapers, haunches, joints, one-way bars and bearings.

mod closed_forms;
mod input;
mod properties;
mod reports;
