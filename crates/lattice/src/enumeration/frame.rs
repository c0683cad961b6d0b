//! The Gram-Schmidt data of a basis in fixed point, exact for all that a search needs.
//!
//! The factor satisfies L·Lᵀ = G + Δ with |Δ(i, j)| ≤ (8n + 4)·2^(e(i) + e(j) − p), by the way it
//! is computed: 2^e(i) bounds the norm of b(i), and p is the precision. The coefficients of a point
//! are bounded through L's own μ. So p can be chosen to make |x·L|² differ from |x·B|² by less than
//! a `margin` that is tiny beside every Gram-Schmidt norm, for every point within 2^44 times the
//! longest basis vector.

use std::ops::Range;

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use crate::fixed::{Factor, ScaledGram, reduce_against};
use crate::float::Dense;
use crate::generators::{Form, Generators};
use crate::input::not_semi_definite;

/// The bits by which a radius may pass the longest basis vector.
const REACH_BITS: f64 = 45.0;
/// The bits by which the margin lies under the least squared Gram-Schmidt norm.
const MARGIN_BITS: i64 = 36;

#[derive(Clone)]
pub(crate) struct Frame {
    /// In units of 2^-`shift`.
    pub l: Matrix<Integer>,
    pub shift: i64,
    pub precision: i64,
    /// In squared units.
    pub margin: Integer,
    /// Log2 of the diagonal of `l`.
    pub profile: Vec<f64>,
    /// Each within 2^-50 of itself, or 2^-800.
    pub mu: Dense,
}

impl Frame {
    /// The frame of independent vectors, at `least_precision` or more.
    pub fn new(generators: &Generators, least_precision: i64, control: &Control) -> Result<Self> {
        let n = generators.count();
        let sizes = (0..n).map(|i| match generators.form {
            Form::Rows => reseau_rings::longest_bits(generators.matrix.row(i)),
            Form::Gram => generators.matrix[(i, i)].bits() / 2,
        });
        let spread = sizes.clone().max().unwrap_or(0) - sizes.min().unwrap_or(0);
        let usual = needed_precision(n, 0.6 * n as f64, spread as f64 + 0.07 * n as f64 + 3.0);
        let mut precision = usual.max(least_precision);
        loop {
            let gram = ScaledGram::new(generators, precision, control)?;
            let factor = Factor::new(&gram, control)?.ok_or_else(not_semi_definite)?;
            let frame = Self::from_factor(&factor);
            let largest_mu =
                |i: usize| frame.mu.row(i).iter().fold(0f64, |most, mu| most.max(mu.abs()));
            let growth = (0..n).map(|i| (1.0 + largest_mu(i)).log2().min(precision as f64)).sum();
            let highest = factor.exponents.iter().max().map_or(0.0, |&e| (e + frame.shift) as f64);
            let needed = needed_precision(n, growth, highest - frame.lowest(0..n).min(highest));
            if needed <= precision {
                return Ok(frame);
            }
            precision = (needed + 32).min(4 * precision);
        }
    }

    fn from_factor(factor: &Factor) -> Self {
        let (l, n) = (factor.unscaled(), factor.exponents.len());
        let mut mu = Dense::zeros(n, n);
        for j in 0..n {
            let scale = -(l[(j, j)].bits() as i64);
            let pivot = l[(j, j)].to_scaled_f64(scale);
            (j + 1..n).for_each(|i| mu[(i, j)] = l[(i, j)].to_scaled_f64(scale) / pivot);
        }
        let least = (0..n).map(|i| l[(i, i)].bits()).min().unwrap_or(0) as i64;
        Self {
            shift: factor.precision - factor.exponents.iter().min().unwrap_or(&0),
            precision: factor.precision,
            margin: Integer::ONE.times_power_of_two(2 * least - 2 - MARGIN_BITS),
            profile: (0..n).map(|i| l[(i, i)].log2()).collect(),
            mu,
            l,
        }
    }

    pub fn rank(&self) -> usize {
        self.profile.len()
    }

    /// Log2 of the least Gram-Schmidt norm among `levels`.
    pub fn lowest(&self, levels: Range<usize>) -> f64 {
        self.profile[levels].iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// The squared length `numerator / denominator` in squared units, within 1.
    pub fn in_units(&self, numerator: &Integer, denominator: &Integer) -> Integer {
        numerator.times_power_of_two(2 * self.shift).div_floor(denominator)
    }

    /// The coordinates of the vector whose inner products with the basis are `products` over
    /// `denominator`.
    pub fn coordinates(&self, products: &[Integer], denominator: &Integer) -> Vec<Integer> {
        let mut coordinates: Vec<Integer> = Vec::with_capacity(products.len());
        for (i, product) in products.iter().enumerate() {
            let mut rest = self.in_units(product, denominator);
            coordinates.iter().zip(self.l.row(i)).for_each(|(a, b)| rest.sub_product(a, b));
            coordinates.push(rest.div_floor(&self.l[(i, i)]));
        }
        coordinates
    }

    /// Takes `multiple` times basis vector `level` from the point `residual`.
    pub fn subtract(&self, residual: &mut [Integer], level: usize, multiple: &Integer) {
        if !multiple.is_zero() {
            let pairs = residual.iter_mut().zip(&self.l.row(level)[..=level]);
            pairs.for_each(|(entry, along)| entry.sub_product(multiple, along));
        }
    }

    /// Babai's nearest plane over `levels`: moves `residual` towards zero, and adds the multiples
    /// to `coefficients`. Tells whether it moved.
    pub fn round(
        &self,
        levels: Range<usize>,
        residual: &mut [Integer],
        coefficients: &mut [Integer],
    ) -> bool {
        let mut moved = false;
        for level in levels.rev() {
            // A point that is halfway stays, though the errors may tip it either way.
            let pivot = &self.l[(level, level)];
            let reach = pivot.times_power_of_two(-1) + pivot.times_power_of_two(-MARGIN_BITS);
            if residual[level].cmp_abs(&reach).is_gt() {
                let multiple = residual[level].div_nearest(pivot);
                self.subtract(residual, level, &multiple);
                coefficients[level] += multiple;
                moved = true;
            }
        }
        moved
    }

    /// Lets `work` change the basis of the lattice that `levels` project to, and changes the
    /// vectors of `generators` to match. What `work` did before a stop is kept.
    pub fn change_projection(
        &self,
        generators: &mut Generators,
        levels: Range<usize>,
        control: &Control,
        work: impl FnOnce(&mut Generators) -> Result<()>,
    ) -> Result<()> {
        // The transform magnifies the errors of the cut by the condition, at most.
        let cut = (self.lowest(levels.clone()) as i64 - 64 - levels.len() as i64 / 4).max(0);
        let block =
            self.l.block(levels.clone(), levels.clone()).map(|x| x.times_power_of_two(-cut));
        let mut projection = Generators::new(Form::Rows, block, true);
        let outcome = work(&mut projection);
        let (inner, mut step) = (projection.into_parts().1, Matrix::identity(self.rank()));
        let (start, inner) = (levels.start, inner.expect("the transform was asked for"));
        step.view_mut().block(start..levels.end, levels).copy_from(inner.view());
        generators.apply(&step, &control.with_grace(crate::engine::GRACE))?;
        outcome
    }

    /// Brings every μ of `generators`, whose frame this is, within about 1/2.
    pub fn size_reduce(&self, generators: &mut Generators, control: &Control) -> Result<()> {
        let multiples = reduce_against(&mut self.l.clone(), &self.l, false, control)?;
        let mut step = multiples.map(|multiple| -multiple);
        (0..self.rank()).for_each(|i| step[(i, i)] = Integer::ONE);
        Ok(generators.apply(&step, control)?)
    }
}

/// `growth` is log2 of Π(1 + the largest |μ| of a row), and `range` the bits from the least
/// Gram-Schmidt norm to the longest vector.
fn needed_precision(n: usize, growth: f64, range: f64) -> i64 {
    let size = (n as f64 + 1.0).log2();
    (2.0 * (growth + 2.0 * range + REACH_BITS + size) + size) as i64 + MARGIN_BITS + 12
}
