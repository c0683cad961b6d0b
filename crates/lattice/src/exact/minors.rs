//! Gram-Schmidt data without fractions (de Weger; Cohen's algorithm 2.6.7).

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Rational, Result, Stop};

use super::arithmetic::{eliminate, inner_product};
use crate::generators::Generators;
use crate::input::not_semi_definite;

/// The Gram-Schmidt data of some vectors b(0), b(1), …, as minors of their Gram matrix.
///
/// Only the last vector may depend on the others, so every divisor is positive. After a stop the
/// data are of no further use.
pub(crate) struct Minors {
    /// d(k), the Gram determinant of the first k vectors: |b*(k)|² = d(k + 1) / d(k).
    determinants: Vec<Integer>,
    /// λ(k, j) = d(j + 1)·μ(k, j), for j < k.
    lambdas: Vec<Vec<Integer>>,
}

impl Minors {
    pub fn new() -> Self {
        Self { determinants: vec![Integer::ONE], lambdas: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.lambdas.len()
    }

    pub fn determinant(&self, k: usize) -> &Integer {
        &self.determinants[k]
    }

    pub fn lambdas(&self, k: usize) -> &[Integer] {
        &self.lambdas[k]
    }

    pub fn is_dependent(&self, k: usize) -> bool {
        self.determinants[k + 1].is_zero()
    }

    pub fn mu(&self, k: usize, j: usize) -> Result<Rational> {
        Rational::new(self.lambdas[k][j].clone(), self.determinants[j + 1].clone())
    }

    pub fn norm_squared(&self, k: usize) -> Result<Rational> {
        Rational::new(self.determinants[k + 1].clone(), self.determinants[k].clone())
    }

    /// Appends generator `new`, where `held` names the generators that are here, in order.
    pub fn push(
        &mut self,
        generators: &Generators,
        held: &[usize],
        new: usize,
        control: &Control,
    ) -> Result<(), Error> {
        let lambdas = self.lambdas_of(generators, held, new, control)?;
        let norm = inner_product(generators, new, new, control)?;
        let determinant = self.project(norm, &lambdas, &lambdas, control)?;
        if determinant.is_negative() {
            return Err(not_semi_definite());
        }
        self.determinants.push(determinant);
        self.lambdas.push(lambdas);
        Ok(())
    }

    /// Forgets the last vector.
    pub fn pop(&mut self) {
        self.determinants.pop();
        self.lambdas.pop();
    }

    /// The λ that generator `new` would have if it were appended.
    pub(super) fn lambdas_of(
        &self,
        generators: &Generators,
        held: &[usize],
        new: usize,
        control: &Control,
    ) -> Result<Vec<Integer>, Stop> {
        debug_assert_eq!(held.len(), self.count());
        let mut lambdas = Vec::with_capacity(held.len());
        for (&old, old_lambdas) in held.iter().zip(&self.lambdas) {
            let product = inner_product(generators, new, old, control)?;
            lambdas.push(self.project(product, &lambdas, old_lambdas, control)?);
        }
        Ok(lambdas)
    }

    /// The Gram determinant that a vector would give if it were appended, from its inner products
    /// with the vectors here and with itself.
    pub fn projected_norm(
        &self,
        products: Vec<Integer>,
        norm: Integer,
        control: &Control,
    ) -> Result<Integer, Stop> {
        let mut lambdas = Vec::with_capacity(products.len());
        for (product, old_lambdas) in products.into_iter().zip(&self.lambdas) {
            lambdas.push(self.project(product, &lambdas, old_lambdas, control)?);
        }
        self.project(norm, &lambdas, &lambdas, control)
    }

    /// From the inner product of two vectors and their first k values of λ: d(k) times the inner
    /// product of their parts orthogonal to the first k vectors.
    pub(super) fn project(
        &self,
        mut product: Integer,
        left: &[Integer],
        right: &[Integer],
        control: &Control,
    ) -> Result<Integer, Stop> {
        control.check()?;
        for ((a, b), d) in left.iter().zip(right).zip(self.determinants.windows(2)) {
            product = eliminate([&d[1], &product], [a, b], &d[0], control)?;
        }
        Ok(product)
    }

    /// Whether |μ(k, j)| > η, for η ≥ 1/2.
    pub(super) fn exceeds(&self, k: usize, j: usize, eta: &Rational) -> bool {
        let (lambda, d) = (&self.lambdas[k][j], &self.determinants[j + 1]);
        lambda.bits() + 1 >= d.bits() && lambda.abs() * eta.denominator() > d * eta.numerator()
    }

    /// If b(k − 1) and b(k) fail Lovász's condition, what d(k) becomes once they are exchanged.
    pub(super) fn lovasz_failure(
        &self,
        k: usize,
        delta: &Rational,
        control: &Control,
    ) -> Result<Option<Integer>, Stop> {
        let (d, lambda) = (&self.determinants, &self.lambdas[k][k - 1]);
        let exchanged = eliminate([&d[k + 1], &d[k - 1]], [lambda, &-lambda], &d[k], control)?;
        let fails = &exchanged * delta.denominator() < &d[k] * delta.numerator();
        Ok(fails.then_some(exchanged))
    }

    /// The integer nearest to μ(k, j).
    pub(super) fn rounded_mu(&self, k: usize, j: usize) -> Integer {
        self.lambdas[k][j].div_nearest(&self.determinants[j + 1])
    }

    /// Follows the subtraction of `multiple` times b(j) from b(k).
    pub(super) fn subtract(
        &mut self,
        (k, j): (usize, usize),
        multiple: &Integer,
        control: &Control,
    ) -> Result<(), Stop> {
        let (above, below) = self.lambdas.split_at_mut(k);
        let sources = above[j].iter().chain([&self.determinants[j + 1]]);
        for (target, source) in below[0].iter_mut().zip(sources) {
            if multiple.limbs().len() > 1 {
                control.check()?;
            }
            target.sub_product(source, multiple);
        }
        Ok(())
    }

    /// Follows the exchange of b(k − 1) and b(k), given the result of `lovasz_failure`.
    ///
    /// If that makes b(k − 1) the dependent vector, b(k) is forgotten.
    pub(super) fn swap(
        &mut self,
        k: usize,
        exchanged: Integer,
        control: &Control,
    ) -> Result<(), Stop> {
        let (above, below) = self.lambdas.split_at_mut(k + 1);
        let (upper, lower) = above.split_at_mut(k);
        upper[k - 1].swap_with_slice(&mut lower[0][..k - 1]);
        let (d, lambda) = (&self.determinants, &lower[0][k - 1]);
        let negated = -lambda;
        for row in below {
            let [first, second] = [&row[k - 1], &row[k]];
            (row[k - 1], row[k]) = (
                eliminate([second, &d[k - 1]], [first, &negated], &d[k], control)?,
                eliminate([first, &d[k + 1]], [second, lambda], &d[k], control)?,
            );
        }
        self.determinants[k] = exchanged;
        if self.is_dependent(k - 1) {
            self.pop();
        }
        Ok(())
    }
}
