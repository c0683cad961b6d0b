//! Berlekamp's method (1967). The a with a^p = a modulo a square-free f are the kernel of a matrix,
//! which has one dimension for each irreducible factor.

use reseau_linalg::{Matrix, Pluq};
use reseau_rings::{Random, Result};

use super::equal_degree::{random_elements, split};
use super::frobenius::image_of_x;
use crate::modular::Quotient;
use crate::polynomial::resized;
use crate::polynomials::Over;
use crate::{Coefficients, Polynomials};

/// The degree up to which elimination costs less than the products and gcds of the other method.
pub(super) const WINNING_DEGREE: usize = 20;

/// The irreducible factors of f, which is monic and square-free, of positive degree.
pub(super) fn factor<R: Coefficients>(ring: &Polynomials<R>, f: Over<R>) -> Result<Vec<Over<R>>> {
    let (base, n, control) = (&ring.base, f.len() - 1, ring.watcher());
    let quotient = Quotient::new(ring, &f)?;
    let (images, _) = quotient.powers(&image_of_x(&quotient)?, n)?;
    let matrix = Matrix::from_fn(n, n, |i, j| {
        let entry = images[j].get(i).cloned().unwrap_or_default();
        if i == j { base.sub(&entry, &base.one()) } else { entry }
    });
    let kernel = Pluq::new(base, matrix, &control)?.kernel(&control)?;
    let (mut factors, mut random) = (vec![f], Random::new(ring.seed));
    while factors.len() < kernel.row_count() {
        let mut splitter = resized(&[], n);
        for (row, scale) in
            kernel.rows().zip(random_elements(base, kernel.row_count(), &mut random))
        {
            base.add_multiple(&mut splitter, &scale, row);
        }
        let pieces = factors.into_iter().map(|factor| split(ring, factor, &splitter, &mut random));
        factors = pieces.collect::<Result<Vec<_>>>()?.concat();
    }
    Ok(factors)
}
