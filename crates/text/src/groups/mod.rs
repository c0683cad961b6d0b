//! Reading operation tables, and drawing lattices of subgroups.

mod drawing;
mod layout;
mod table;

pub use drawing::{Picture, allow_drawing, draw, label};
pub use table::{read_equation, read_table};
