//! Finite groups.
