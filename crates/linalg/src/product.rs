use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::Matrix;

/// The product `a · b`. Panics unless `a` has as many columns as `b` has rows.
pub fn product(
    a: &Matrix<Integer>,
    b: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>, Stop> {
    assert_eq!(a.column_count(), b.row_count());
    control.check()?;
    Ok(Matrix::from_fn(a.row_count(), b.column_count(), |i, j| {
        let mut sum = Integer::ZERO;
        for (k, factor) in a.row(i).iter().enumerate() {
            sum.add_product(factor, &b[(k, j)]);
        }
        sum
    }))
}
