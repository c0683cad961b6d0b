//! Reduction in `f64`. It only steers: what it returns are exact unimodular transforms.
//!
//! Rows are vectors, so a basis is `L·Q` with `L` lower triangular, and the profile is the list of
//! log2 of the diagonal of `L`.

mod cancellation;
mod dense;
mod gaps;
mod householder;
mod leaf;
mod seysen;
mod sweeps;
mod tracked;
mod triangle;
mod workspace;

pub(crate) use dense::{Dense, power_of_two};
pub(crate) use gaps::Move;
pub(crate) use leaf::LEAF_RANK;
pub(crate) use sweeps::{Goal, Sweeper, windows};
pub(crate) use tracked::Tracked;
pub(crate) use triangle::{FloatRows, Triangle, rise};
pub(crate) use workspace::{WORKSPACE_RANK, Workspace, workspace};
