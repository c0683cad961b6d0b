//! The characteristic polynomial det(x·I − A), with its constant first.

use reseau_kernels::Store;
use reseau_rings::{Control, ControlExt, Random, Result, Ring};

use crate::elementary::Elementary;
use crate::{Matrix, MatrixExt, MatrixRing, Pluq, complement, submatrix};

/// By Krylov spaces, in O(n³) operations: the space that a vector generates gives one factor, and
/// the map on the quotient gives the others.
///
/// # Errors
/// Those of [`Pluq::new`].
pub fn krylov<R: MatrixRing>(
    ring: &R,
    mut a: Matrix<R::Element>,
    control: &Control,
) -> Result<Vec<R::Element>> {
    if ring.is_zero(&ring.one()) {
        return Ok(vec![ring.zero(); a.row_count() + 1]);
    }
    let (mut polynomial, mut random) = (vec![ring.one()], Random::new(0));
    while a.row_count() > 0 {
        let order = a.row_count();
        let mut vectors = Matrix::from_fn(1, order, |_, j| {
            if j == 0 { ring.one() } else { ring.element(&random.word().into()) }
        });
        // More and more of the images, until one depends on those before it.
        let columns = loop {
            let known = vectors.row_count();
            for last in known - 1..if 8 * known > order { order } else { 4 * known } {
                control.check()?;
                let image = Matrix::from_fn(1, order, |_, i| ring.dot(a.row(i), vectors.row(last)));
                vectors.append_rows(image);
            }
            let columns = Pluq::new(ring, vectors.transpose(), control)?;
            if columns.rank() < vectors.row_count() {
                break columns;
            }
        };
        let degree = columns.rank();
        let factor = &columns.kernel(control)?.into_entries()[..=degree];
        polynomial = convolve(ring, &polynomial, factor, polynomial.len() + degree, control)?;
        if degree == order {
            break;
        }
        let space = Pluq::new(ring, vectors.block(0..degree, 0..order), control)?;
        let pivots = space.column_profile();
        let free = complement(&pivots, order);
        let basis =
            submatrix(&space.echelon(control)?, &Vec::from_iter(0..degree), &free).transpose();
        let (mut quotient, upper) = (submatrix(&a, &free, &free), submatrix(&a, &pivots, &free));
        ring.multiply_blocks(
            Store::Subtract,
            quotient.view_mut(),
            basis.view(),
            upper.view(),
            control,
        )?;
        a = quotient;
    }
    Ok(polynomial)
}

/// By similarity to a Hessenberg matrix, in O(n³) operations. Euclid's steps on the rows stand in
/// for divisions, so it serves modulo a composite.
pub fn hessenberg<R: Elementary>(
    ring: &R,
    mut a: Matrix<R::Element>,
    control: &Control,
) -> Result<Vec<R::Element>> {
    let order = a.row_count();
    for column in 0..order.saturating_sub(2) {
        while clear_some(ring, &mut a, column, control)? {}
    }
    // Those of the leading blocks, each by expansion along its last column.
    let mut polynomials = vec![vec![ring.one()]];
    for k in 0..order {
        let (mut next, mut chain) =
            ([&[ring.zero()], &polynomials[k][..]].concat(), ring.neg(&ring.one()));
        for i in (0..=k).rev() {
            control.check()?;
            ring.add_multiple(&mut next, &ring.mul(&chain, &a[(i, k)]), &polynomials[i]);
            chain = ring.mul(&chain, &a[(i, i.saturating_sub(1))]);
        }
        polynomials.push(next);
    }
    Ok(polynomials.swap_remove(order))
}

/// Reduces `column` under the diagonal by its smallest entry there, and undoes each operation on
/// the columns. Tells whether there was anything to reduce.
fn clear_some<R: Elementary>(
    ring: &R,
    a: &mut Matrix<R::Element>,
    column: usize,
    control: &Control,
) -> Result<bool> {
    let (order, pivot) = (a.row_count(), column + 1);
    let candidates = Vec::from_iter((pivot..order).filter(|&i| !ring.is_zero(&a[(i, column)])));
    let best = candidates.iter().copied().min_by_key(|&i| ring.size(&a[(i, column)]));
    let Some(best) = best.filter(|_| candidates != [pivot]) else { return Ok(false) };
    a.swap_rows(pivot, best);
    let unit = ring.unit(&a[(pivot, column)]);
    a.row_mut(pivot).iter_mut().for_each(|x| *x = ring.mul(&unit, x));
    let mut factors = vec![ring.inverse(&unit)?];
    for i in pivot + 1..order {
        control.check()?;
        let (target, source) = a.row_pair(i, pivot);
        let quotient = ring.quotient(&target[column], &source[column]);
        ring.add_multiple(&mut target[column..], &ring.neg(&quotient), &source[column..]);
        factors.push(quotient);
    }
    for i in 0..order {
        control.check()?;
        let row = a.row_mut(i);
        row.swap(pivot, best);
        row[pivot] = ring.dot(&row[pivot..], &factors);
    }
    Ok(true)
}

/// Without a division, in O(n⁴) operations (Berkowitz).
pub fn berkowitz<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    control: &Control,
) -> Result<Vec<R::Element>> {
    // That of the leading block, with its highest coefficient first.
    let mut polynomial = vec![ring.one()];
    for k in 0..a.row_count() {
        let mut series = vec![ring.one(), ring.neg(&a[(k, k)])];
        let mut column = Vec::from_iter((0..k).map(|i| a[(i, k)].clone()));
        for power in 0..k {
            series.push(ring.neg(&ring.dot(a.row(k), &column)));
            if power + 1 < k {
                let entry = |i| control.check().map(|()| ring.dot(a.row(i), &column));
                column = (0..k).map(entry).collect::<Result<_, _>>()?;
            }
        }
        polynomial = convolve(ring, &polynomial, &series, k + 2, control)?;
    }
    polynomial.reverse();
    Ok(polynomial)
}

/// The first `length` coefficients of a product, where `a` has at most as many.
fn convolve<R: Ring>(
    ring: &R,
    a: &[R::Element],
    b: &[R::Element],
    length: usize,
    control: &Control,
) -> Result<Vec<R::Element>> {
    let mut product = vec![ring.zero(); length];
    for (shift, factor) in a.iter().enumerate() {
        control.check()?;
        ring.add_multiple(&mut product[shift..], factor, b);
    }
    Ok(product)
}
