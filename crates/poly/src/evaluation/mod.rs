//! Values at points, and polynomials from their values.

mod compose;
pub(crate) mod dft;
#[cfg(test)]
mod tests;
mod tree;

use reseau_rings::{Error, Result};
pub use tree::SubproductTree;

use crate::threads::try_map_if;
use crate::{Coefficients, Polynomial, Polynomials};

/// A tree is used once both the points and the coefficients are more than this.
const HORNER_COUNT: usize = 64;
/// The steps of Horner's rule between two looks at the control.
const WATCHED_STEPS: usize = 64;
/// The points from which their groups are shared among threads.
const PARALLEL_POINTS: usize = 1 << 12;

impl<R: Coefficients> Polynomials<R> {
    /// f(`point`).
    pub fn evaluate(&self, f: &Polynomial<R::Element>, point: &R::Element) -> Result<R::Element> {
        Ok(self.evaluate_many(f, std::slice::from_ref(point))?.swap_remove(0))
    }

    /// The values of f at the points, which may repeat. Modulo a number, n values of a polynomial
    /// of degree n cost O(M(n) log n), by a subproduct tree.
    pub fn evaluate_many(
        &self,
        f: &Polynomial<R::Element>,
        points: &[R::Element],
    ) -> Result<Vec<R::Element>> {
        self.admit(&[f, points])?;
        if R::GROWS {
            let growth = points.iter().map(|point| self.base.bits(point).saturating_sub(1));
            self.allow(growth.sum::<u64>().saturating_mul(f.len() as u64))?;
            return points.iter().map(|point| self.value_by_halves(f, point)).collect();
        }
        let groups: Vec<_> = points.chunks(f.len().max(HORNER_COUNT).next_power_of_two()).collect();
        let values = try_map_if(points.len() >= PARALLEL_POINTS, groups.len(), &|i| {
            let group = groups[i];
            if group.len().min(f.len()) <= HORNER_COUNT {
                self.horner(f, group)
            } else {
                SubproductTree::new(self, group)?.values(f)
            }
        });
        Ok(values?.concat())
    }

    /// The polynomial of degree under n that takes n given values at n points, at a cost of
    /// O(M(n) log n).
    ///
    /// # Errors
    /// - [`Error::Invalid`] if the two counts differ, or a point is repeated.
    /// - [`Error::NotInvertible`] if the difference of two points is no unit; over Z, where that is
    ///   nearly always so, [`Error::Invalid`].
    ///
    /// # Example
    /// ```
    /// use reseau::WordResidues;
    /// use reseau::poly::Polynomials;
    ///
    /// let ring = Polynomials::new(WordResidues::new(101)?);
    /// let f = ring.interpolate(&[1, 2, 3], &[2, 5, 10])?;
    /// assert_eq!(f.to_string(), "x^2 + 1");
    /// assert_eq!(ring.evaluate_many(&f, &[4, 10])?, [17, 0]);
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn interpolate(
        &self,
        points: &[R::Element],
        values: &[R::Element],
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[points, values])?;
        if points.len() != values.len() {
            let (m, n) = (points.len(), values.len());
            return Err(Error::Invalid(format!("there are {m} points but {n} values")));
        }
        let mut sorted: Vec<_> = points.iter().collect();
        sorted.sort_unstable();
        if let Some([point, _]) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::Invalid(format!(
                "the point {point} is repeated; give each point once"
            )));
        }
        let tree = SubproductTree::new(self, points)?;
        let weights = tree.weights()?;
        tree.combine(&Vec::from_iter(values.iter().zip(&weights).map(|(y, w)| self.base.mul(y, w))))
    }

    /// All the points advance together, so that their products overlap in the CPU.
    fn horner(&self, f: &[R::Element], points: &[R::Element]) -> Result<Vec<R::Element>> {
        let (base, mut values) = (&self.base, vec![self.base.zero(); points.len()]);
        for run in f.rchunks(WATCHED_STEPS) {
            self.check()?;
            for c in run.iter().rev() {
                values.iter_mut().zip(points).for_each(|(y, x)| *y = base.add(&base.mul(y, x), c));
            }
        }
        Ok(values)
    }

    /// Where values grow, balanced products make the cost quasi-linear in the result.
    fn value_by_halves(&self, f: &[R::Element], point: &R::Element) -> Result<R::Element> {
        if f.len() <= HORNER_COUNT {
            return Ok(self.horner(f, std::slice::from_ref(point))?.swap_remove(0));
        }
        let (low, high) = f.split_at(f.len() / 2);
        let (mut value, upper) =
            (self.value_by_halves(low, point)?, self.value_by_halves(high, point)?);
        if !self.base.is_zero(&upper) {
            self.base.add_product(&mut value, &upper, &self.base.pow(point, &low.len().into()));
        }
        Ok(value)
    }
}
