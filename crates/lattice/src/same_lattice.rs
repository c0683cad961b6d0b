use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Control, Result};

use crate::bounds::Bounds;
use crate::exact;
use crate::generators::{Form, Generators};
use crate::input::{default_delta, default_eta, integral};
use crate::reduce::reduce;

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
        let log2_volume = exact::log2_profile(generators, control)?.iter().sum();
        Ok(Self { rank: generators.count(), log2_volume })
    }

    /// Each lattice lies in the sum. At equal ranks its index there is an integer, the ratio of
    /// the volumes, so a proper one shows as a whole bit or more. A third of a bit is allowed:
    /// twice that is still short of one, and far above any rounding.
    fn matches(&self, other: &Self) -> bool {
        self.rank == other.rank && (self.log2_volume - other.log2_volume).abs() < 1.0 / 3.0
    }
}
