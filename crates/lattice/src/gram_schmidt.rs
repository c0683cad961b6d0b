use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, ControlExt, Integer, Rational, Result};

use crate::exact::{Minors, eliminate};
use crate::generators::Form;
use crate::input::{integral, require_square_fits};

/// An exact orthogonalisation: basis = `mu` · `vectors`. [`gram_schmidt`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GramSchmidt {
    /// The orthogonal vectors b\*(i), one for each row; zero for a dependent row.
    pub vectors: Matrix<Rational>,
    /// The coefficients μ(i, j): square and lower triangular, with 1 on the diagonal. Below the
    /// diagonal, the column of a dependent row is zero.
    pub mu: Matrix<Rational>,
    /// |b\*(i)|² for each row.
    pub norms_squared: Vec<Rational>,
}

/// The Gram-Schmidt orthogonalisation of the rows of `basis`, exact and not normalised.
///
/// b\*(i) is the part of row b(i) orthogonal to the rows before it, and
/// μ(i, j) = ⟨b(i), b\*(j)⟩ / |b\*(j)|². For the lengths alone, [`profile`](crate::profile) is
/// quicker.
///
/// # Cost
/// For n rows of m entries of β bits and rank r, O(n·r·m) products and exact divisions of numbers
/// of O(r·β) bits, and one gcd for each entry of the result.
///
/// # Errors
/// - [`Error::Limit`](reseau_rings::Error::Limit) past 5,000 rows.
/// - [`Error::Stopped`](reseau_rings::Error::Stopped) if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::{Control, Integer, Matrix, gram_schmidt};
///
/// let basis = Matrix::<Integer>::from_rows([[1, 1], [1, 0]])?;
/// let result = gram_schmidt(&basis, &Control::new())?;
/// assert_eq!(result.vectors.to_string(), "[[1 1]\n[1/2 -1/2]\n]");
/// assert_eq!(result.mu[(1, 0)].to_string(), "1/2");
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn gram_schmidt<T: Scalar>(basis: &Matrix<T>, control: &Control) -> Result<GramSchmidt> {
    let rows = basis.row_count();
    require_square_fits("the matrix mu", rows)?;
    let (generators, denominator) = integral(Form::Rows, basis, false)?;
    let norm_scale = Rational::new(1, denominator.pow(2))?;
    let mut result = GramSchmidt {
        vectors: basis.map(|_| Rational::ZERO),
        mu: Matrix::from_fn(rows, rows, |i, j| if i == j { Rational::ONE } else { Rational::ZERO }),
        norms_squared: vec![Rational::ZERO; rows],
    };
    let (mut minors, mut held, mut scaled_vectors) = (Minors::new(), Vec::new(), Vec::new());
    for row in 0..rows {
        control.report("exact Gram-Schmidt", Some(row as f64 / rows as f64));
        let k = held.len();
        minors.push(&generators, &held, row, control)?;
        for (j, &column) in held.iter().enumerate() {
            control.check()?;
            result.mu[(row, column)] = minors.mu(k, j)?;
        }
        if minors.is_dependent(k) {
            minors.pop();
            continue;
        }
        result.norms_squared[row] = minors.norm_squared(k)? * &norm_scale;
        let scaled = scaled_vector(generators.matrix.row(row), &scaled_vectors, &minors, control)?;
        let divisor = minors.determinant(k) * &denominator;
        for (j, entry) in scaled.iter().enumerate() {
            control.check()?;
            result.vectors[(row, j)] = Rational::new(entry.clone(), divisor.clone())?;
        }
        scaled_vectors.push(scaled);
        held.push(row);
    }
    Ok(result)
}

/// d(k)·b*(k), which is integral, from b(k) and the k such vectors before it.
fn scaled_vector(
    row: &[Integer],
    earlier: &[Vec<Integer>],
    minors: &Minors,
    control: &Control,
) -> Result<Vec<Integer>> {
    let mut vector = row.to_vec();
    for (j, (other, lambda)) in earlier.iter().zip(minors.lambdas(earlier.len())).enumerate() {
        control.check()?;
        let (divisor, factor) = (minors.determinant(j), minors.determinant(j + 1));
        for (entry, other) in vector.iter_mut().zip(other) {
            *entry = eliminate([factor, entry], [lambda, other], divisor, control)?;
        }
    }
    Ok(vector)
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Error, Random, Stop};

    use super::*;
    use crate::testing::*;

    #[test]
    fn agrees_with_the_definition() {
        for seed in 0..300 {
            let basis =
                divided(&awkward_lattice(&mut Random::new(seed), 7, 100), 1 + seed as i64 % 12);
            assert_eq!(gram_schmidt(&basis, &Control::new()), Ok(naive_gram_schmidt(&basis)));
        }
    }

    #[test]
    fn refuses_and_stops() {
        let (tall, control) = (Matrix::from_fn(5001, 1, |_, _| Integer::ONE), Control::new());
        assert!(matches!(gram_schmidt(&tall, &control), Err(Error::Limit(_))));
        control.cancel();
        assert_eq!(gram_schmidt(&matrix(&[[1]]), &control), Err(Stop::Cancelled.into()));
    }
}
