//! Reading the objects of number theory.
