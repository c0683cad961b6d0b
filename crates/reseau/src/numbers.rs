//! Number theory.
