//! Enumeration of the lattice points in a ball.
//!
//! | File | Job |
//! |---|---|
//! | `frame` | Gram-Schmidt data in fixed point, with an error too small to matter |
//! | `segment` | Some of its levels in floating point, with a bound on what rounding can do |
//! | `descent` | The search through the segments, which misses no point |
//! | `walk` | One tree in floating point, on several threads |
//! | `cost`, `pruning` | The size of a tree, and how best to cut it down |

mod cost;
mod descent;
mod frame;
mod meter;
mod pruning;
mod segment;
mod walk;

pub(crate) use cost::{Shape, log2_ball_volume};
pub(crate) use descent::{Collector, CollectorTask, Descent, Effort, Report};
pub(crate) use frame::Frame;
pub(crate) use meter::Meter;
pub(crate) use pruning::{Metric, Pruning};
pub(crate) use walk::{Leaves, LeavesTask, walk};
