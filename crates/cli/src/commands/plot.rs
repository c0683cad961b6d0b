//! The picture of a reduction.

use std::time::Duration;

use reseau::{Control, Integer, Integers, Matrix, Reduction, Ring, Scalar, profile};
use reseau_rings::IntegerExt;
use reseau_text::plots::{Point, plane_plot, profile_plot};

/// The profile of an unreduced basis can cost far more than reducing it, and is then left out.
const PATIENCE: Duration = Duration::from_secs(5);
/// More vectors than this are not drawn in the plane.
const MOST_VECTORS: usize = 50;

pub fn picture<T: Scalar>(input: &Matrix<T>, reduction: &Reduction<T>) -> String {
    let levels = |basis| {
        profile(basis, &Control::new().time_limit(PATIENCE)).ok().map(|found| found.log2_norms)
    };
    let (before, after) = (levels(input), levels(&reduction.basis).unwrap_or_default());
    match in_plane(input, reduction).as_deref() {
        Some([given @ .., first, second]) => {
            plane_plot(before.as_deref(), &after, given, [*first, *second])
        }
        _ => profile_plot(before.as_deref(), &after),
    }
}

/// The given vectors and then the two reduced ones, as points of the plane that they span.
fn in_plane<T: Scalar>(input: &Matrix<T>, reduction: &Reduction<T>) -> Option<Vec<Point>> {
    (reduction.rank == 2).then_some(())?;
    let rows =
        input.rows().take(MOST_VECTORS).chain(reduction.basis.rows().skip(input.row_count() - 2));
    let all = Matrix::from_rows(rows.map(<[T]>::to_vec)).ok()?;
    let all = T::clear_denominators(&all).ok()?.0;
    let [first, second] = [2, 1].map(|back| all.row(all.row_count() - back));
    // Two orthogonal axes: the usual ones if there are two columns, and else along the first vector.
    let axes: [Vec<Integer>; 2] = if all.column_count() == 2 {
        [vec![1.into(), 0.into()], vec![0.into(), 1.into()]]
    } else {
        let (norm, product) = (Integers.dot(first, first), Integers.dot(first, second));
        [first.to_vec(), first.iter().zip(second).map(|(a, b)| b * &norm - a * &product).collect()]
    };
    let log2_norm = |vector: &[Integer]| Integers.dot(vector, vector).log2() / 2.0;
    let point = |row: &[Integer]| {
        // Far vectors are drawn only by their direction, so they may shrink to fit a float.
        let unit = log2_norm(second).max(log2_norm(row) - 20.0);
        [0, 1].map(|k| {
            let product = Integers.dot(row, &axes[k]);
            (product.log2() - log2_norm(&axes[k]) - unit).max(-60.0).exp2()
                * if product.is_negative() { -1.0 } else { 1.0 }
        })
    };
    let points: Vec<Point> = all.rows().map(point).collect();
    // An unfinished reduction may have left two dependent vectors.
    points.iter().flatten().all(|x| x.is_finite()).then_some(points)
}
