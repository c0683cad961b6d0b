//! Lattices as objects.
