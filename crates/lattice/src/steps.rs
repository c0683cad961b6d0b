use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Error, Integer, Rational, Result};

use crate::bounds::Bounds;
use crate::generators::Form;
use crate::input::integral;
use crate::lll::conclude;
use crate::{LllOptions, Reduction, exact};

// The docs of `lll_steps` state these limits.
const MAX_SIDE: usize = 100;
const MAX_STEPS: usize = 100_000;
const MAX_MEGABYTES: u64 = 256;

/// One step of [`lll_steps`], which has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step<T> {
    /// What was done, and why.
    pub operation: Operation,
    /// All the rows, after the step.
    pub basis: Matrix<T>,
}

/// What a [`Step`] does. Rows count from 0, and the reasons are values from before the step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// Subtracts `multiple` times row `by` from row `row`, because |`mu`| > η.
    SizeReduce {
        /// The row that changes.
        row: usize,
        /// The earlier row that is subtracted.
        by: usize,
        /// The integer nearest to `mu`.
        multiple: Integer,
        /// μ(`row`, `by`).
        mu: Rational,
    },
    /// Exchanges rows k − 1 and k, because they fail Lovász's condition: `left` > `right`.
    Swap {
        /// k.
        row: usize,
        /// δ·|b\*(k−1)|².
        left: Rational,
        /// |b\*(k)|² + μ(k, k−1)²·|b\*(k−1)|².
        right: Rational,
    },
}

impl Operation {
    /// The length of its numbers together.
    fn bits(&self) -> u64 {
        let bits = |x: &Rational| x.numerator().bits() + x.denominator().bits();
        match self {
            Self::SizeReduce { multiple, mu, .. } => multiple.bits() + bits(mu),
            Self::Swap { left, right, .. } => bits(left) + bits(right),
        }
    }
}

/// Runs the textbook LLL algorithm in exact arithmetic, and records each size reduction and swap.
///
/// Row k is size-reduced by row k − 1 and tested against it. If it fails they are swapped and k
/// goes down; if not, it is size-reduced by the other earlier rows and k goes up. A dependent row
/// is size-reduced by all the earlier rows first; it ends as zero, and is swapped to the top.
///
/// The result meets the same contract as that of [`lll`](crate::lll), but need not be the same
/// basis.
///
/// # Cost
/// O(n²·β) swaps for n rows with entries of β bits, and a copy of the basis for each step.
///
/// # Errors
/// - [`Error::Invalid`] if δ or η is out of range, or deep insertions are asked for.
/// - [`Error::Limit`] past 100 rows or columns, or once the record passes 100,000 steps or 256 MB.
///
/// # Example
/// ```
/// use reseau::{Integer, LllOptions, Matrix, Operation, lll_steps};
///
/// let basis = Matrix::<Integer>::from_rows([[3, 0], [7, 1]])?;
/// let (reduction, steps) = lll_steps(&basis, &LllOptions::new())?;
/// assert!(matches!(steps[0].operation, Operation::SizeReduce { row: 1, by: 0, .. }));
/// assert_eq!(steps[0].basis, Matrix::from_rows([[3, 0], [1, 1]])?);
/// assert!(matches!(steps[1].operation, Operation::Swap { row: 1, .. }));
/// assert_eq!(steps.last().map(|step| &step.basis), Some(&reduction.basis));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn lll_steps<T: Scalar>(
    basis: &Matrix<T>,
    options: &LllOptions,
) -> Result<(Reduction<T>, Vec<Step<T>>)> {
    let bounds = Bounds::new(&options.delta, &options.eta)?;
    let (rows, columns) = (basis.row_count(), basis.column_count());
    if options.deep != 0 {
        return Err(Error::Invalid(
            "steps are shown for plain LLL, without deep insertions".into(),
        ));
    }
    if rows.max(columns) > MAX_SIDE {
        return Err(Error::Limit(format!(
            "the basis is {rows} by {columns}, past the limit of {MAX_SIDE} by {MAX_SIDE} for showing steps"
        )));
    }
    let (mut generators, denominator) = integral(Form::Rows, basis, options.transform)?;
    let mut record = Record { steps: Vec::new(), bytes: 0, denominator: &denominator };
    let mut observer =
        |operation, matrix: &Matrix<_>, order: &[_]| record.add(operation, matrix, order);
    let outcome =
        exact::reduce_observed(&mut generators, &bounds, &options.control, Some(&mut observer));
    Ok((conclude(generators, &denominator, outcome)?, record.steps))
}

/// The steps so far, at the scale of the input.
struct Record<'a, T> {
    steps: Vec<Step<T>>,
    bytes: u64,
    denominator: &'a Integer,
}

impl<T: Scalar> Record<'_, T> {
    fn add(
        &mut self,
        mut operation: Operation,
        matrix: &Matrix<Integer>,
        order: &[usize],
    ) -> Result<()> {
        let size =
            |entry: &Integer| size_of::<T>() as u64 + (entry.bits() + self.denominator.bits()) / 8;
        self.bytes += matrix.entries().iter().map(size).sum::<u64>() + operation.bits() / 8;
        if self.steps.len() == MAX_STEPS || self.bytes > MAX_MEGABYTES * 1_000_000 {
            return Err(Error::Limit(format!(
                "the steps pass the limit of {MAX_STEPS} steps or {MAX_MEGABYTES} MB; \
                 take a smaller basis, or reduce it without steps"
            )));
        }
        if let Operation::Swap { left, right, .. } = &mut operation {
            let scale = Rational::new(1, self.denominator.pow(2))?;
            *left *= &scale;
            *right *= &scale;
        }
        let basis = Matrix::from_fn(order.len(), matrix.column_count(), |i, j| {
            matrix[(order[i], j)].clone()
        });
        self.steps.push(Step { operation, basis: T::restore_denominator(basis, self.denominator) });
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;
    use crate::GramSchmidt;
    use crate::testing::*;

    /// Applies `operation`, after checking its reasons against the definition.
    fn replay(basis: &mut Matrix<Rational>, operation: Operation, bounds: &Bounds) {
        let GramSchmidt { mu: true_mu, norms_squared: norms, .. } = naive_gram_schmidt(basis);
        match operation {
            Operation::SizeReduce { row, by, multiple, mu } => {
                assert_eq!(mu, true_mu[(row, by)]);
                let multiple = Rational::from(multiple);
                let rest = &mu - &multiple;
                assert!(&mu * &mu > &bounds.eta * &bounds.eta);
                assert!(&rest * &rest <= Rational::new(1, 4).unwrap());
                let (target, source) = basis.row_pair(row, by);
                target.iter_mut().zip(source).for_each(|(a, b)| *a -= b * &multiple);
            }
            Operation::Swap { row, left, right } => {
                let mu = &true_mu[(row, row - 1)];
                assert_eq!(left, &bounds.delta * &norms[row - 1]);
                assert_eq!(right, &norms[row] + mu * mu * &norms[row - 1]);
                assert!(left > right);
                basis.swap_rows(row - 1, row);
            }
        }
    }

    #[test]
    fn the_steps_are_justified_and_lead_to_the_result() {
        for seed in 0..200 {
            let mut random = Random::new(seed);
            let (input, bounds) = (awkward_lattice(&mut random, 5, 6), random_bounds(&mut random));
            let options = LllOptions::new().delta(bounds.delta.clone()).eta(bounds.eta.clone());
            let mut basis = divided(&input, 6);
            let (reduction, steps) = lll_steps(&basis, &options.transform(true)).unwrap();
            for step in steps {
                replay(&mut basis, step.operation, &bounds);
                assert_eq!(basis, step.basis, "seed {seed}");
            }
            let image = multiply(&reduction.transform.unwrap(), &input);
            assert_reduced(&image, &bounds);
            assert_eq!((&reduction.basis, &divided(&image, 6)), (&basis, &basis));
        }
    }

    #[test]
    fn refuses_what_it_cannot_show() {
        let options = LllOptions::new();
        assert!(lll_steps(&matrix(&[[1; 100]]), &options).is_ok());
        assert!(matches!(lll_steps(&matrix(&[[1; 101]]), &options), Err(Error::Limit(_))));
        assert!(matches!(lll_steps(&matrix(&[[1]]), &options.deep(2)), Err(Error::Invalid(_))));
    }

    #[test]
    fn the_record_is_bounded_in_steps_and_in_bytes() {
        let capacity = |bytes, multiple: Integer| {
            let mut record =
                Record::<Integer> { steps: Vec::new(), bytes, denominator: &Integer::ONE };
            let operation = Operation::SizeReduce { row: 1, by: 0, multiple, mu: Rational::ONE };
            while record.add(operation.clone(), &matrix(&[[1]]), &[0]).is_ok() {}
            record.steps.len()
        };
        assert_eq!(capacity(0, Integer::ONE), MAX_STEPS);
        assert_eq!(capacity(MAX_MEGABYTES * 1_000_000 - 3500, Integer::from(2).pow(8000)), 3);
    }
}
