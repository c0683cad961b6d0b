//! Slices in, slices out: the vector kernels under reseau.
