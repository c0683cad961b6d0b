//! Gram-Schmidt orthogonalisation and lattice reduction over Z.

mod bounds;
mod generators;
