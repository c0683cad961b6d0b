//! The Smith form over any Euclidean ring: Hermite forms of the rows and of the columns in turn,
//! until the matrix is diagonal, and then gcds and lcms along the diagonal.

use reseau_rings::{Control, ControlExt, Euclidean, Result, bezout};

use super::Smith;
use crate::Matrix;
use crate::hermite::{combine_rows, echelonise};
use crate::shape::ring_identity;

/// The Smith form of `matrix`, whose entries are canonical. It costs a few Hermite forms.
///
/// # Errors
/// [`Error::Stopped`](reseau_rings::Error::Stopped).
pub fn euclidean_smith<R: Euclidean>(
    ring: &R,
    matrix: &Matrix<R::Element>,
    with_transforms: bool,
    control: &Control,
) -> Result<Smith<R::Element>> {
    let (height, width) = (matrix.row_count(), matrix.column_count());
    // U, and the transpose of V.
    let mut sides = [height, width].map(|n| with_transforms.then(|| ring_identity(ring, n)));
    let (mut form, mut side) = (matrix.clone(), 0);
    let mut invariants = loop {
        let rank = echelonise(ring, &mut form, sides[side].as_mut(), control)?.len();
        let is_clear = |(i, row): (usize, &[R::Element])| {
            row.iter().enumerate().all(|(j, entry)| i == j || ring.is_zero(entry))
        };
        if form.rows().enumerate().all(is_clear) {
            break Vec::from_iter((0..rank).map(|i| form[(i, i)].clone()));
        }
        (form, side) = (form.transpose(), 1 - side);
    };
    make_chain(ring, &mut invariants, &mut sides, control)?;
    let [left, right] = sides;
    Ok(Smith::new(matrix, invariants, left.zip(right.map(|v| v.transpose()))))
}

/// Makes each of the normalised, non-zero `entries` of a diagonal divide the next.
fn make_chain<R: Euclidean>(
    ring: &R,
    entries: &mut [R::Element],
    sides: &mut [Option<Matrix<R::Element>>; 2],
    control: &Control,
) -> Result<()> {
    let one = ring.one();
    for i in 0..entries.len() {
        for j in i + 1..entries.len() {
            if entries[i] == one {
                break;
            }
            control.check()?;
            if ring.is_zero(&ring.div_rem(&entries[j], &entries[i]).1) {
                continue;
            }
            let found = bezout(ring, &entries[i], &entries[j], control)?;
            let [a, b] = [i, j].map(|k| ring.div_rem(&entries[k], &found.gcd).0);
            let multiple = ring.mul(&a, &entries[j]);
            let unit = ring.normalising_unit(&multiple);
            (entries[i], entries[j]) = (found.gcd, ring.mul(&unit, &multiple));
            if let [Some(left), Some(right)] = sides {
                let lower = [ring.neg(&ring.mul(&found.t, &b)), ring.mul(&found.s, &a)];
                combine_rows(ring, right, [i, j], &[[one.clone(), one.clone()], lower], control)?;
                let lower = [ring.neg(&ring.mul(&unit, &b)), ring.mul(&unit, &a)];
                combine_rows(ring, left, [i, j], &[[found.s, found.t], lower], control)?;
            }
        }
    }
    Ok(())
}
