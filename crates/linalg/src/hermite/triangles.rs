//! Echelon forms over Z that are mostly zero above their pivots.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use crate::{Matrix, MatrixExt, complement, interleave, product, submatrix};

/// Makes the pivots of an echelon form positive, and reduces the entries above them.
pub(super) fn reduce(
    form: &mut Matrix<Integer>,
    pivots: &[usize],
    control: &Control,
) -> Result<()> {
    // From the bottom up, since a reduced row is zero above every pivot that is 1.
    let mut supports = vec![Vec::new(); pivots.len()];
    for i in (0..pivots.len()).rev() {
        if form[(i, pivots[i])].is_negative() {
            form.row_mut(i).iter_mut().for_each(|x| *x = -&*x);
        }
        for (k, &column) in pivots.iter().enumerate().skip(i + 1) {
            let (target, source) = form.row_pair(i, k);
            if !target[column].is_zero() {
                control.check()?;
                let quotient = target[column].div_floor(&source[column]);
                if !quotient.is_zero() {
                    supports[k]
                        .iter()
                        .for_each(|&j: &usize| target[j].sub_product(&quotient, &source[j]));
                }
            }
        }
        supports[i] =
            (pivots[i]..form.column_count()).filter(|&j| !form[(i, j)].is_zero()).collect();
    }
    Ok(())
}

/// The coordinates of the rows of `a` in the square Hermite basis `form`, whose lattice has them.
pub(super) fn coordinates(
    a: &Matrix<Integer>,
    form: &Matrix<Integer>,
    control: &Control,
) -> Result<Matrix<Integer>> {
    let (rows, order) = (Vec::from_iter(0..a.row_count()), form.row_count());
    let units = Vec::from_iter((0..order).filter(|&j| form[(j, j)] == Integer::ONE));
    let others = complement(&units, order);
    let known = submatrix(a, &rows, &units);
    let mut rest = product(&known, &submatrix(form, &units, &others), control)?;
    let corner = submatrix(form, &others, &others).transpose();
    for i in rows {
        let row = rest.row_mut(i);
        for (k, column) in corner.rows().enumerate() {
            control.check()?;
            let mut entry = &a[(i, others[k])] - &row[k];
            let terms = row[..k].iter().zip(column).filter(|(_, y)| !y.is_zero());
            terms.for_each(|(x, y)| entry.sub_product(x, y));
            row[k] = entry.div_exact(&column[k]);
        }
    }
    Ok(interleave(known, &units, rest))
}
