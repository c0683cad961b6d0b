//! The spectral test of linear congruential generators.
