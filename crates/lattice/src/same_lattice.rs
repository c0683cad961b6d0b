use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Control, Result};

use crate::bounds::Bounds;
use crate::certificate;
use crate::engine::reduce;
use crate::generators::{Form, Generators};
use crate::input::{default_delta, default_eta, integral};

/// Whether the rows of `a` and those of `b` generate the same lattice. Either answer is proven.
///
/// The rows may be dependent. Matrices of different widths give different lattices, unless
/// neither has a non-zero row.
///
/// # Cost
/// Three reductions by [`lll`](crate::lll): of `a`, of `b`, and of the two results together.
///
/// # Errors
/// - [`Error::Limit`](reseau_rings::Error::Limit) past 10,000,000 rows.
/// - [`Error::Stopped`](reseau_rings::Error::Stopped) if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::{Control, Integer, Matrix, same_lattice};
///
/// let even_sum = Matrix::<Integer>::from_rows([[1, 1], [1, -1]])?;
/// let generators = Matrix::from_rows([[2, 0], [0, 2], [3, 5]])?;
/// assert!(same_lattice(&even_sum, &generators, &Control::new())?);
/// let even_second = Matrix::from_rows([[1, 0], [0, 2]])?;
/// assert!(!same_lattice(&even_sum, &even_second, &Control::new())?);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn same_lattice<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>, control: &Control) -> Result<bool> {
    let (mut a, a_denominator) = integral(Form::Rows, a, false)?;
    let (mut b, b_denominator) = integral(Form::Rows, b, false)?;
    if a.set_zeros_aside().is_empty() | b.set_zeros_aside().is_empty() {
        return Ok(a.count() == b.count());
    }
    // The least common denominator belongs to the lattice, whichever rows generate it.
    if a_denominator != b_denominator || a.matrix.column_count() != b.matrix.column_count() {
        return Ok(false);
    }
    let size = Size::by_reducing(&mut a, control)?;
    if !size.matches(&Size::by_reducing(&mut b, control)?) {
        return Ok(false);
    }
    a.matrix.append_rows(b.matrix);
    let mut sum = Generators::new(Form::Rows, a.matrix, false);
    Ok(size.matches(&Size::by_reducing(&mut sum, control)?))
}

struct Size {
    rank: usize,
    log2_volume: f64,
}

impl Size {
    fn by_reducing(generators: &mut Generators, control: &Control) -> Result<Self> {
        reduce(generators, &Bounds::new(&default_delta(), &default_eta())?, 0, control)?;
        let log2_volume = certificate::log2_profile(generators, control)?.iter().sum();
        Ok(Self { rank: generators.count(), log2_volume })
    }

    /// Each lattice lies in the sum. At equal ranks its index there is an integer, the ratio of
    /// the volumes, so a proper one shows as a whole bit or more. A third of a bit is allowed:
    /// twice that is still short of one, and far above any rounding.
    fn matches(&self, other: &Self) -> bool {
        self.rank == other.rank && (self.log2_volume - other.log2_volume).abs() < 1.0 / 3.0
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Integer, IntegerExt, Random};

    use super::*;
    use crate::testing::*;

    fn same<T: Scalar>(a: &Matrix<T>, b: &Matrix<T>) -> bool {
        let answer = same_lattice(a, b, &Control::new()).unwrap();
        assert_eq!(same_lattice(b, a, &Control::new()), Ok(answer));
        answer
    }

    /// The non-zero rows of the Hermite normal form, by Euclid's algorithm on the rows.
    fn hermite(mut a: Matrix<Integer>) -> Matrix<Integer> {
        let reduce_row = |a: &mut Matrix<Integer>, row, by, column: usize| {
            let (target, source) = a.row_pair(row, by);
            let quotient = target[column].div_floor(&source[column]);
            target.iter_mut().zip(source).for_each(|(a, b)| *a -= b * &quotient);
        };
        let mut rank = 0;
        for column in 0..a.column_count() {
            for i in rank + 1..a.row_count() {
                while !a[(i, column)].is_zero() {
                    reduce_row(&mut a, rank, i, column);
                    a.swap_rows(rank, i);
                }
            }
            if rank < a.row_count() && !a[(rank, column)].is_zero() {
                if a[(rank, column)].is_negative() {
                    a.row_mut(rank).iter_mut().for_each(|entry| *entry = -&*entry);
                }
                (0..rank).for_each(|i| reduce_row(&mut a, i, rank, column));
                rank += 1;
            }
        }
        a.block(0..rank, 0..a.column_count())
    }

    #[test]
    fn agrees_with_hermite_forms() {
        let mut counts = [0, 0];
        for seed in 0..400 {
            let mut random = Random::new(seed);
            let a = awkward_lattice(&mut random, 5, 70);
            let (rows, columns) = (a.row_count(), a.column_count());
            let mut b = a.clone();
            match random.index(4) {
                // Another basis, an isometric lattice, a sublattice, or one entry off by 1.
                0 => {}
                1 => b = Matrix::from_fn(rows, columns, |i, j| a[(i, columns - 1 - j)].clone()),
                2 => b = multiply(&random_matrix(&mut random, rows + 1, rows, 1), &a),
                _ => b.entries_mut().iter_mut().take(1).for_each(|entry| *entry += Integer::ONE),
            }
            let b = multiply(&random_unimodular(&mut random, b.row_count(), 20), &b);
            let wanted = hermite(a.clone()) == hermite(b.clone());
            counts[usize::from(wanted)] += 1;
            assert_eq!(same(&a, &b), wanted, "seed {seed}");
            assert_eq!(same(&divided(&a, 12), &divided(&b, 12)), wanted, "seed {seed}");
        }
        assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
    }

    #[test]
    fn denominators_widths_and_empty_input() {
        let one = matrix(&[[1]]);
        assert!(!same(&divided(&one, 2), &divided(&one, 3)));
        assert!(same(&divided(&matrix(&[[2], [3]]), 6), &divided(&one, 6)));
        assert!(!same(&one, &matrix(&[[1, 0]])));
        assert!(!same(&one, &matrix::<1>(&[])));
        assert!(same(&matrix(&[[0, 0]]), &matrix::<0>(&[])));
    }
}
