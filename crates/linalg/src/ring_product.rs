//! The matrix product over any ring, and the faster ones that rings bring along.

use reseau_kernels::{Simd, Store, View, ViewMut, modular};
use reseau_rings::{
    Control, ControlExt, GaussianIntegers, Integer, IntegerExt, Integers, LongResidues, Rational,
    Rationals, Ring, Stop, WordResidues,
};

use crate::{Matrix, MatrixExt, block_product, product};

/// A ring whose matrices can be multiplied.
pub trait MatrixRing: Ring {
    /// Stores `a · b` in `c`, which is spoilt if the work is stopped. The shapes must fit.
    #[doc(hidden)]
    fn multiply_blocks(
        &self,
        store: Store,
        c: ViewMut<'_, Self::Element>,
        a: View<'_, Self::Element>,
        b: View<'_, Self::Element>,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut sums = vec![self.zero(); a.rows() * b.columns()];
        for (i, row) in sums.chunks_mut(b.columns().max(1)).enumerate() {
            for k in (0..a.columns()).filter(|&k| !self.is_zero(&a.row(i)[k])) {
                control.check()?;
                self.add_multiple(row, &a.row(i)[k], b.row(k));
            }
        }
        store_all(self, store, c, sums);
        Ok(())
    }
}

/// The product `a · b` over `ring`. Panics unless `a` has as many columns as `b` has rows.
pub fn ring_product<R: MatrixRing>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
    control: &Control,
) -> Result<Matrix<R::Element>, Stop> {
    assert_eq!(a.column_count(), b.row_count());
    let (rows, columns) = (a.row_count(), b.column_count());
    let mut c = Matrix::from_entries(rows, columns, vec![ring.zero(); rows * columns]);
    ring.multiply_blocks(Store::Set, c.view_mut(), a.view(), b.view(), control)?;
    Ok(c)
}

/// Stores `sums`, row after row, in `c`.
fn store_all<R: Ring>(
    ring: &R,
    store: Store,
    mut c: ViewMut<'_, R::Element>,
    sums: impl IntoIterator<Item = R::Element>,
) {
    let width = c.view().columns();
    for (index, sum) in sums.into_iter().enumerate() {
        let entry = &mut c.row(index / width)[index % width];
        *entry = match store {
            Store::Set => sum,
            Store::Add => ring.add(entry, &sum),
            Store::Subtract => ring.sub(entry, &sum),
        };
    }
}

impl MatrixRing for GaussianIntegers {}

impl MatrixRing for WordResidues {
    fn multiply_blocks(
        &self,
        store: Store,
        c: ViewMut<'_, u64>,
        a: View<'_, u64>,
        b: View<'_, u64>,
        control: &Control,
    ) -> Result<(), Stop> {
        let should_stop = || control.check().is_err();
        modular::multiply(Simd::current(), self.kernel(), store, c, a, b, &should_stop)
            .ok_or_else(|| control.check().expect_err("a control that has stopped stays so"))
    }
}

impl MatrixRing for Integers {
    fn multiply_blocks(
        &self,
        store: Store,
        c: ViewMut<'_, Integer>,
        a: View<'_, Integer>,
        b: View<'_, Integer>,
        control: &Control,
    ) -> Result<(), Stop> {
        store_all(self, store, c, block_product(a.into(), b.into(), control)?.into_entries());
        Ok(())
    }
}

impl MatrixRing for LongResidues {
    fn multiply_blocks(
        &self,
        store: Store,
        c: ViewMut<'_, Integer>,
        a: View<'_, Integer>,
        b: View<'_, Integer>,
        control: &Control,
    ) -> Result<(), Stop> {
        let mut sums = block_product(a.into(), b.into(), control)?.into_entries();
        for chunk in sums.chunks_mut(b.columns().max(1)) {
            control.check()?;
            chunk.iter_mut().for_each(|sum| self.canonicalise(sum));
        }
        store_all(self, store, c, sums);
        Ok(())
    }
}

impl MatrixRing for Rationals {
    /// Each row on the left and each column on the right is put over its own denominator.
    fn multiply_blocks(
        &self,
        store: Store,
        c: ViewMut<'_, Rational>,
        a: View<'_, Rational>,
        b: View<'_, Rational>,
        control: &Control,
    ) -> Result<(), Stop> {
        let (height, depth, width) = (a.rows(), a.columns(), b.columns());
        let (left, row_scales) = cleared_rows(height, depth, |i, k| &a.row(i)[k], control)?;
        let (right, column_scales) = cleared_rows(width, depth, |j, k| &b.row(k)[j], control)?;
        let mut sums = Vec::with_capacity(height * width);
        for (index, sum) in
            product(&left, &right.transpose(), control)?.into_entries().into_iter().enumerate()
        {
            control.check()?;
            let scale = &row_scales[index / width] * &column_scales[index % width];
            sums.push(Rational::new(sum, scale).expect("denominators are positive"));
        }
        store_all(self, store, c, sums);
        Ok(())
    }
}

/// The rows times their least common denominators, and those.
pub(crate) fn cleared_rows<'a>(
    rows: usize,
    columns: usize,
    entry: impl Fn(usize, usize) -> &'a Rational,
    control: &Control,
) -> Result<(Matrix<Integer>, Vec<Integer>), Stop> {
    let (mut entries, mut scales) = (Vec::with_capacity(rows * columns), Vec::new());
    for i in 0..rows {
        control.check()?;
        let row = || (0..columns).map(|j| entry(i, j));
        let scale = row().fold(Integer::ONE, |scale, x| scale.lcm(&x.denominator()));
        entries.extend(row().map(|x| x.numerator() * scale.div_exact(&x.denominator())));
        scales.push(scale);
    }
    Ok((Matrix::from_entries(rows, columns, entries), scales))
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    fn assert_matches_definition<R: MatrixRing>(ring: &R, mut draw: impl FnMut() -> R::Element) {
        for (n, k, m) in [(0, 2, 2), (2, 0, 3), (2, 2, 0), (3, 4, 5), (20, 21, 22)] {
            let a = Matrix::from_fn(n, k, |_, _| draw());
            let b = Matrix::from_fn(k, m, |_, _| draw());
            let columns = b.transpose();
            let wanted = Matrix::from_fn(n, m, |i, j| ring.dot(a.row(i), columns.row(j)));
            assert_eq!(ring_product(ring, &a, &b, &Control::new()), Ok(wanted));
        }
    }

    #[test]
    fn every_ring_matches_the_definition() {
        let mut random = Random::new(0);
        assert_matches_definition(&Integers, || random.signed_bits(90));
        assert_matches_definition(&Rationals, || {
            Rational::new(random.signed_bits(9), 1 + random.index(9)).unwrap()
        });
        let (word, long) =
            (WordResidues::new(u64::MAX).unwrap(), LongResidues::new(u128::MAX).unwrap());
        assert_matches_definition(&word, || word.element(&random.bits(99)));
        assert_matches_definition(&long, || long.element(&random.bits(199)));
    }
}
