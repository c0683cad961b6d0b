//! Subproduct trees. Values go down as scaled remainders, the first terms of (f mod M)/M in 1/x
//! (Bernstein, 2004), so that each step is a middle product and no node needs an inverse.

use reseau_kernels::poly::Shape;
use reseau_rings::{Error, Result};

use crate::polynomial::{high, raised, resized};
use crate::polynomials::Over;
use crate::product::Convolution;
use crate::threads::join_if;
use crate::{Coefficients, Polynomial, Polynomials};

/// The most points of a node without children.
pub(super) const LEAF_POINTS: usize = 16;
/// The points from which the children of a node are worked on side by side.
const PARALLEL_POINTS: usize = 2048;

/// The product M of the x − a for some points a, and the trees of the two halves of the points.
pub struct SubproductTree<'a, R: Coefficients> {
    ring: &'a Polynomials<R>,
    points: &'a [R::Element],
    product: Over<R>,
    children: Option<Box<[Self; 2]>>,
}

impl<'a, R: Coefficients> SubproductTree<'a, R> {
    /// The tree of these points, which may repeat.
    pub fn new(ring: &'a Polynomials<R>, points: &'a [R::Element]) -> Result<Self> {
        if points.len() <= LEAF_POINTS {
            let (base, mut product) = (&ring.base, resized(&[ring.base.one()], points.len() + 1));
            for (count, point) in points.iter().enumerate() {
                for i in (0..=count).rev() {
                    product[i + 1] = base.sub(&product[i + 1], &base.mul(&product[i], point));
                }
            }
            product.reverse();
            return Ok(Self { ring, points, product: Polynomial::new(product), children: None });
        }
        let (left, right) = points.split_at(points.len() / 2);
        let [left, right] = both(points.len(), [left, right], |half| Self::new(ring, half))?;
        let product = ring.times(&left.product, &right.product)?;
        Ok(Self { ring, points, product, children: Some(Box::new([left, right])) })
    }

    /// M.
    pub fn product(&self) -> &Over<R> {
        &self.product
    }

    /// The values of f at the points.
    pub fn values(&self, f: &[R::Element]) -> Result<Vec<R::Element>> {
        let (ring, n) = (self.ring, self.points.len());
        if self.product.is_zero() {
            // In the ring Z/1.
            return Ok(resized(&[], n));
        }
        let rest = ring.rest(f, &self.product)?;
        self.descend(&resized(&ring.quotient(&raised(&rest, n), &self.product)?, n))
    }

    /// `scaled` is (f mod M)·x^n div M.
    fn descend(&self, scaled: &[R::Element]) -> Result<Vec<R::Element>> {
        let (ring, n) = (self.ring, self.points.len());
        let Some([left, right]) = self.children.as_deref() else {
            return ring.horner(&ring.window(scaled, &self.product, n..2 * n)?, self.points);
        };
        let convolution = Convolution::new(ring, Shape::wrapping(n, n + right.points.len()), n);
        let image = convolution.image(scaled);
        let values = both(n, [(left, right), (right, left)], |(child, other)| {
            let pair = [&image, &convolution.image(&other.product)];
            child.descend(&convolution.sum(&[pair], other.points.len()..n)?)
        });
        Ok(values?.concat())
    }

    /// Lagrange's weights 1/M′(a). Fails if the difference of two points is no unit.
    pub fn weights(&self) -> Result<Vec<R::Element>> {
        let (ring, base) = (self.ring, &self.ring.base);
        let derivative = ring.derivative(&self.product);
        if R::GROWS {
            let values = ring.evaluate_many(&derivative, self.points)?;
            return values.iter().map(|value| base.inverse(value)).collect();
        }
        let mut values = self.values(&derivative)?;
        // One inverse serves them all.
        let mut products = vec![base.one()];
        values
            .iter()
            .enumerate()
            .for_each(|(i, value)| products.push(base.mul(&products[i], value)));
        let Ok(mut inverse) = base.inverse(&products[values.len()]) else {
            return Err(self.missing_inverse(&values));
        };
        for (value, before) in values.iter_mut().zip(&products).rev() {
            (*value, inverse) = (base.mul(&inverse, before), base.mul(&inverse, value));
        }
        Ok(values)
    }

    /// The error of a difference that is no unit. It shows a proper factor of the modulus, where a
    /// product of differences may be zero.
    fn missing_inverse(&self, values: &[R::Element]) -> Error {
        let base = &self.ring.base;
        let i = values
            .iter()
            .position(|value| base.inverse(value).is_err())
            .expect("a factor is no unit");
        let mut others = self.points.iter().enumerate().filter(|&(j, _)| j != i);
        let error =
            others.find_map(|(_, other)| base.inverse(&base.sub(&self.points[i], other)).err());
        error.expect("a difference is no unit")
    }

    /// Σ c·M/(x − a), with one c for each point a.
    pub fn combine(&self, scalars: &[R::Element]) -> Result<Over<R>> {
        let (ring, base, n) = (self.ring, &self.ring.base, self.points.len());
        let Some([left, right]) = self.children.as_deref() else {
            // Synthetic division by all the x − a at once.
            let (mut terms, mut sum) = (resized(&[], n), resized(&[], n));
            for (coefficient, c) in sum.iter_mut().zip(high(&self.product, 1)).rev() {
                terms
                    .iter_mut()
                    .zip(self.points)
                    .for_each(|(t, a)| *t = base.add(&base.mul(t, a), c));
                *coefficient = base.dot(&terms, scalars);
            }
            return Ok(Polynomial::new(sum));
        };
        let convolution = Convolution::new(ring, Shape::truncated(n), n + 1);
        let (first, second) = scalars.split_at(left.points.len());
        let [a, b] =
            both(n, [(left, first, right), (right, second, left)], |(child, scalars, other)| {
                Ok([convolution.image(&child.combine(scalars)?), convolution.image(&other.product)])
            })?;
        convolution.sum(&[a.each_ref(), b.each_ref()], 0..n).map(Polynomial::new)
    }
}

fn both<T: Send, U: Send>(
    points: usize,
    [left, right]: [T; 2],
    work: impl Fn(T) -> Result<U> + Sync,
) -> Result<[U; 2]> {
    let (left, right) = join_if(points >= PARALLEL_POINTS, || work(left), || work(right));
    Ok([left?, right?])
}
