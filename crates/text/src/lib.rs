//! Reads matrices and numbers from the text that people and other programs write, and writes
//! matrices for them.
//!
//! The `reseau` crate re-exports [`read_matrix`], [`write_matrix`] and [`Format`]; the rest serves
//! the workspace.

mod algebra;
mod approximation;
mod cursor;
mod decode;
mod entries;
mod equations;
mod expression;
mod format;
pub mod groups;
mod limits;
mod literal;
pub mod matrices;
pub mod numbers;
pub mod plots;
pub mod polymat;
pub mod polynomial;
mod read;
mod write;

pub use approximation::read_approximations;
pub use decode::decode;
pub use entries::AnyMatrix;
pub use equations::read_equations;
pub use expression::{read_integer, read_rational};
pub use format::{FORMATS, Format, comment_sign};
pub use limits::MAX_TEXT_BYTES;
pub use read::{Reading, read, read_matrix, split_off_vector};
pub use write::{RowWriter, write_matrix};
