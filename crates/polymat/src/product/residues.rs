//! Products modulo a long prime: over Z, modulo enough words that have roots of unity.

use reseau_kernels::map_if;
use reseau_linalg::{Matrix, MatrixExt};
use reseau_numbers::is_probable_prime;
use reseau_poly::Polynomial;
use reseau_rings::{Integer, IntegerExt, Result, Ring, WordResidues};

use super::Job;
use crate::matrices::{Over, coefficient, slices};
use crate::{PolynomialMatrices, PrimeField};

/// The words are the primes under 2^49 that are 1 modulo 2^26, from the top down.
const WORD_BITS: u32 = 49;
const ROOT_BITS: u32 = 26;
/// The coefficients of a result from which the work is shared among threads.
const PARALLEL_COEFFICIENTS: usize = 1 << 11;

impl<R: PrimeField> Job<'_, R> {
    pub(super) fn by_residues(&self) -> Result<Over<R>> {
        let (ring, base, [height, _, width]) =
            (&self.matrices.ring, self.matrices.base(), self.sides());
        let (fields, modulus) = self.word_fields()?;
        let parallel = height * width * self.range.len() >= PARALLEL_COEFFICIENTS;
        let factors =
            [&self.a, &self.b].map(|m| m.map(|f| Vec::from_iter(f.iter().map(|c| base.lift(c)))));
        // With M the product of the words q, a coefficient is Σ y·M/q − k·M. The images give the y.
        let images = map_if(parallel, &fields, |field| {
            let scale =
                field.inverse(&field.element(&modulus.div_exact(&field.characteristic())))?;
            let image = |factor: &Matrix<Vec<Integer>>, scale: u64| {
                let residue = |c| field.mul(&field.element(c), &scale);
                let entries = factor.entries().iter().map(|f| {
                    ring.check().map(|()| Polynomial::new(f.iter().map(residue).collect()))
                });
                let entries = entries.collect::<Result<_>>();
                entries.map(|entries| {
                    Matrix::from_entries(factor.row_count(), factor.column_count(), entries)
                })
            };
            let (a, b) = (image(&factors[0], scale)?, image(&factors[1], 1)?);
            PolynomialMatrices { ring: ring.over(*field) }.window(
                &slices(&a),
                &slices(&b),
                self.range.clone(),
            )
        });
        let images = images.into_iter().collect::<Result<Vec<_>>>()?;
        let cofactors = fields.iter().map(|field| modulus.div_exact(&field.characteristic()));
        let weights =
            Vec::from_iter(cofactors.chain([-&modulus]).map(|w| base.lift(&base.element(&w))));
        let entries = map_if(parallel, 0..height * width, |place| {
            let combined = |power: usize| {
                ring.check()?;
                // The coefficient is under M/4, so the floor of this is k.
                let (mut sum, mut turns) = (Integer::ZERO, 0.25);
                for ((image, field), weight) in images.iter().zip(&fields).zip(&weights) {
                    let y = coefficient(&image.entries()[place], power as i64);
                    turns += y as f64 / field.kernel().get() as f64;
                    sum.add_product(&y.into(), weight);
                }
                sum.add_product(&(turns as u64).into(), &weights[fields.len()]);
                Ok(base.element(&sum))
            };
            let length = images.iter().map(|image| image.entries()[place].len()).max().unwrap_or(0);
            (0..length).map(combined).collect::<Result<_>>().map(Polynomial::new)
        });
        Ok(Matrix::from_entries(height, width, entries.into_iter().collect::<Result<_>>()?))
    }

    /// Primes whose product is over four times any coefficient, and that product.
    fn word_fields(&self) -> Result<(Vec<WordResidues>, Integer)> {
        let (p, control) = (self.matrices.base().characteristic(), self.matrices.ring.watcher());
        let bound = &p * &p * Integer::from(4 * self.terms());
        let (mut fields, mut product, mut word) =
            (Vec::new(), Integer::ONE, (1u64 << WORD_BITS) + 1);
        while product <= bound {
            word -= 1 << ROOT_BITS;
            if is_probable_prime(&word.into(), &control)? {
                fields.push(WordResidues::new(word)?);
                product *= Integer::from(word);
            }
        }
        Ok((fields, product))
    }
}
