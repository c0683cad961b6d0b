//! Short representatives: a kernel is reduced, and then shortens what is only known modulo it.

use reseau_linalg::integer::{solve_nonsingular, tabulate};
use reseau_linalg::{Hermite, Matrix, MatrixExt, Solution, integer_hermite, product, shape};
use reseau_rings::{Control, Integer, IntegerExt, Result, longest_bits};

use crate::{LllOptions, Status, lll};

/// A transform whose entries have at most these bits is left as it is.
const SMALL_BITS: u64 = 3;

/// An LLL-reduced basis in place of the independent rows of `basis`.
pub(super) fn reduced(basis: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>> {
    let reduction = lll(basis, &LllOptions::new().control(control.clone()))?;
    match reduction.status {
        Status::Unfinished(stop) => Err(stop.into()),
        Status::Certified => Ok(reduction.basis),
    }
}

/// Takes from each of the `vectors` its rounded projection on the reduced `basis` (Babai).
fn shorten(
    vectors: &mut Matrix<Integer>,
    basis: &Matrix<Integer>,
    control: &Control,
) -> Result<()> {
    if vectors.row_count() == 0 || basis.row_count() == 0 {
        return Ok(());
    }
    let gram = product(basis, &basis.transpose(), control)?;
    let exact = solve_nonsingular(&gram, &product(basis, &vectors.transpose(), control)?, control)?;
    let (size, bits) =
        ((vectors.row_count(), basis.row_count()), longest_bits(exact.numerators.entries()));
    let rounded = tabulate(size, bits, control, |i, j| {
        exact.numerators[(j, i)].div_nearest(&exact.denominator)
    })?;
    let nearest = product(&rounded, basis, control)?;
    vectors.entries_mut().iter_mut().zip(nearest.entries()).for_each(|(x, y)| *x -= y);
    Ok(())
}

/// The same solutions, with a reduced kernel and a short particular one.
pub(super) fn small_solution(
    mut found: Solution<Integer>,
    control: &Control,
) -> Result<Solution<Integer>> {
    found.kernel = reduced(&found.kernel, control)?;
    if let Ok(columns) = &mut found.particular {
        let mut rows = columns.transpose();
        shorten(&mut rows, &found.kernel, control)?;
        *columns = rows.transpose();
    }
    Ok(found)
}

/// The Hermite form, with a transform whose entries are small.
pub(super) fn small_hermite(
    a: &Matrix<Integer>,
    with_transform: bool,
    control: &Control,
) -> Result<Hermite<Integer>> {
    let mut found = integer_hermite(a, with_transform, control)?;
    let rank = found.rank();
    if let Some(transform) = &mut found.transform
        && rank < shape(a).0
        && longest_bits(transform.entries()) > SMALL_BITS
    {
        let kernel = reduced(&transform.split_off_rows(rank), control)?;
        shorten(transform, &kernel, control)?;
        transform.append_rows(kernel);
    }
    Ok(found)
}
