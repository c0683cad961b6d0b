//! Products of matrices modulo a word.
