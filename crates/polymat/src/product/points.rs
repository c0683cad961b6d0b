//! Evaluation at 0, 1, 2, … and interpolation, as products by constant matrices. It takes no more
//! points than it must, so it suits large matrices of low degree.

use reseau_kernels::{Store, View, ViewMut, map_if};
use reseau_linalg::{Matrix, MatrixExt, ring_product};
use reseau_rings::Result;

use super::Job;
use crate::PrimeField;
use crate::matrices::{Over, PARALLEL_ENTRIES, Slices, coefficient, gathered};

/// The terms, over all points, from which the points are shared among threads.
const PARALLEL_TERMS: usize = 1 << 19;

impl<R: PrimeField> Job<'_, R> {
    pub(super) fn point_count(&self) -> usize {
        self.lengths[0] + self.lengths[1].min(self.range.len()) - 1
    }

    /// The field has at least `point_count` elements.
    pub(super) fn by_points(&self) -> Result<Over<R>> {
        let (base, control) = (self.matrices.base(), self.matrices.ring.watcher());
        let ([height, depth, width], [of_a, of_b, back]) = (self.sides(), self.maps()?);
        let values = |map: &Matrix<_>, factor: &Slices<R>| {
            ring_product(base, map, &layers(factor.entries(), map.column_count()), &control)
        };
        let (left, right, count) =
            (values(&of_a, &self.a)?, values(&of_b, &self.b)?, of_a.row_count());
        let mut products =
            Matrix::from_entries(count, height * width, vec![base.zero(); count * height * width]);
        let targets = products.entries_mut().chunks_mut(height * width).enumerate();
        let outcomes =
            map_if(count * height * depth * width >= PARALLEL_TERMS, targets, |(i, target)| {
                self.matrices.ring.check()?;
                let a = View::new(left.row(i), height, depth, depth);
                let b = View::new(right.row(i), depth, width, width);
                Ok(base.multiply_blocks(
                    Store::Set,
                    ViewMut::new(target, height, width, width),
                    a,
                    b,
                    &control,
                )?)
            });
        outcomes.into_iter().collect::<Result<()>>()?;
        drop((left, right));
        let layers = ring_product(base, &back, &products, &control)?;
        drop(products);
        Ok(gathered(height, width, layers.row_count(), &|i, j| {
            layers.rows().map(|layer| layer[i * width + j].clone()).collect()
        }))
    }

    /// The linear maps from a and from b to their values, and from the products to the result.
    fn maps(&self) -> Result<[Matrix<R::Element>; 3]> {
        let (count, [a, b], range) = (self.point_count(), self.lengths, &self.range);
        let [powers, lagrange] = vandermonde(self.matrices.base(), count)?;
        if b <= range.len() {
            let back = lagrange.block(0..count, range.clone()).transpose();
            return Ok([powers.block(0..count, 0..a), powers.block(0..count, 0..b), back]);
        }
        // A middle product is the transpose of the product by the reverse of a.
        let place = |power: usize| (power + a - 1) as i64 - range.start as i64;
        Ok([
            Matrix::from_fn(count, a, |i, power| powers[(i, a - 1 - power)].clone()),
            Matrix::from_fn(count, b, |i, power| coefficient(lagrange.row(i), place(power))),
            powers.block(0..count, 0..range.len()).transpose(),
        ])
    }
}

/// A row for each of the first `count` powers, with its coefficient in each entry.
fn layers<E: Clone + Default + Send + Sync>(entries: &[&[E]], count: usize) -> Matrix<E> {
    /// The entries that stay in the first cache while all their powers are read.
    const RUN: usize = 64;
    let mut layers =
        Matrix::from_entries(count, entries.len(), vec![E::default(); count * entries.len()]);
    let parallel = count * entries.len() >= PARALLEL_ENTRIES;
    map_if(parallel, layers.view_mut().bands(count.div_ceil(2)), |(first, mut band)| {
        for (run, entries) in entries.chunks(RUN).enumerate() {
            for i in 0..band.view().rows() {
                for (place, entry) in band.row(i)[run * RUN..].iter_mut().zip(entries) {
                    *place = coefficient(entry, (first + i) as i64);
                }
            }
        }
    });
    layers
}

/// A row for each point: its powers, and the polynomial that is 1 there and 0 at the others.
fn vandermonde<R: PrimeField>(base: &R, count: usize) -> Result<[Matrix<R::Element>; 2]> {
    let points = Vec::from_iter((0..count).map(|i| base.element(&i.into())));
    let mut product = vec![base.one()];
    for point in &points {
        let before = product.clone();
        product.insert(0, base.zero());
        base.add_multiple(&mut product, &base.neg(point), &before);
    }
    let [mut powers, mut lagrange] =
        [(); 2].map(|()| Matrix::from_fn(count, count, |_, _| base.one()));
    for (i, point) in points.iter().enumerate() {
        let (powers, quotient) = (powers.row_mut(i), lagrange.row_mut(i));
        for k in 1..count {
            powers[k] = base.mul(&powers[k - 1], point);
            quotient[count - k - 1] =
                base.add(&product[count - k], &base.mul(&quotient[count - k], point));
        }
        let scale = base.inverse(&base.dot(powers, quotient))?;
        quotient.iter_mut().for_each(|c| *c = base.mul(c, &scale));
    }
    Ok([powers, lagrange])
}
