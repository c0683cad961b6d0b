//! `reseau poly`.
