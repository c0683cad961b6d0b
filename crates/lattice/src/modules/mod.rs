//! Linear algebra as users call it, and lattices as objects. It lies above `reseau_linalg` because
//! LLL makes its kernels, solutions and transforms small.

mod congruences;
mod entries;
mod lattice;
mod limits;
mod matrices;
mod small;
#[cfg(test)]
mod tests;

pub use congruences::solve_congruences;
pub use entries::Entries;
pub use lattice::{Lattice, Relations};
pub use matrices::Matrices;
