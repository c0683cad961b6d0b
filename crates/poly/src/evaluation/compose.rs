//! Composition, and the Taylor shift.

use reseau_rings::{Result, Ring};

use crate::limits::{allow_degree, size};
use crate::polynomial::resized;
use crate::polynomials::Over;
use crate::threads::join_if;
use crate::{Coefficients, Polynomial, Polynomials};

/// The length up to which a shift is done by repeated synthetic division.
pub(super) const SYNTHETIC_LENGTH: usize = 32;
/// The length of a result from which its halves are computed side by side.
const PARALLEL_LENGTH: usize = 4096;

impl<R: Coefficients> Polynomials<R> {
    /// f(g), by halves, at a cost of O(M(n) log n) for a result of degree n.
    ///
    /// # Errors
    /// [`Error::Limit`](reseau_rings::Error::Limit) if the degree would pass 2^24.
    pub fn compose(
        &self,
        f: &Polynomial<R::Element>,
        g: &Polynomial<R::Element>,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[f, g])?;
        let (Some(m), Some(n @ 1..)) = (f.degree(), g.degree()) else {
            return Ok(self.constant(self.evaluate(f, &g.first().cloned().unwrap_or_default())?));
        };
        allow_degree("degree", m.saturating_mul(n))?;
        self.allow(size(m * n + 1, self.growth(g).unwrap_or(0).saturating_mul(m as u64)))?;
        let mut squares = vec![g.clone()];
        for i in 0..m.max(1).ilog2() as usize {
            squares.push(self.times(&squares[i], &squares[i])?);
        }
        self.compose_by_halves(f, &squares)
    }

    /// The Taylor shift f(x + c). It costs M(n) modulo a number that has no prime factor up to the
    /// degree, and else O(M(n) log n).
    pub fn shift(
        &self,
        f: &Polynomial<R::Element>,
        c: &R::Element,
    ) -> Result<Polynomial<R::Element>> {
        self.admit(&[f, std::slice::from_ref(c)])?;
        if !R::GROWS
            && f.len() > SYNTHETIC_LENGTH
            && let Some(shifted) = self.shift_by_factorials(f, c)?
        {
            return Ok(shifted);
        }
        self.compose(f, &Polynomial::new(vec![c.clone(), self.base.one()]))
    }

    /// `squares` are g, g², g⁴, ….
    fn compose_by_halves(&self, f: &[R::Element], squares: &[Over<R>]) -> Result<Over<R>> {
        let (base, g) = (&self.base, &squares[0]);
        if f.len() == 1 || f.len() <= SYNTHETIC_LENGTH && g[1..] == [base.one()] {
            let mut shifted = f.to_vec();
            for done in 1..f.len() {
                self.check()?;
                for i in (done..f.len()).rev() {
                    let (lower, upper) = shifted.split_at_mut(i);
                    base.add_product(&mut lower[i - 1], &g[0], &upper[0]);
                }
            }
            return Ok(Polynomial::new(shifted));
        }
        let level = (f.len() - 1).ilog2() as usize;
        let (low, high) = join_if(
            f.len() * (g.len() - 1) >= PARALLEL_LENGTH,
            || self.compose_by_halves(&f[..1 << level], squares),
            || self.times(&self.compose_by_halves(&f[1 << level..], squares)?, &squares[level]),
        );
        Ok(self.add(&low?, &high?))
    }

    /// k!·g(k) = Σ i!·f(i) · c^(i−k)/(i−k)!, if the factorials are units.
    fn shift_by_factorials(&self, f: &[R::Element], c: &R::Element) -> Result<Option<Over<R>>> {
        let (base, n) = (&self.base, f.len());
        let (mut weighted, mut factorial) = (f.to_vec(), base.one());
        for (i, term) in weighted.iter_mut().enumerate().skip(1) {
            factorial = base.mul(&factorial, &base.element(&i.into()));
            *term = base.mul(term, &factorial);
        }
        let Ok(last) = base.inverse(&factorial) else { return Ok(None) };
        let mut inverses = vec![last; n];
        (1..n)
            .rev()
            .for_each(|i| inverses[i - 1] = base.mul(&inverses[i], &base.element(&i.into())));
        let (mut backwards, mut power) = (resized(&[], n), base.one());
        for (term, inverse) in backwards.iter_mut().rev().zip(&inverses) {
            (*term, power) = (base.mul(&power, inverse), base.mul(&power, c));
        }
        let sums = self.window(&weighted, &backwards, n - 1..2 * n - 1)?;
        Ok(Some(Polynomial::new(sums.iter().zip(&inverses).map(|(s, i)| base.mul(s, i)).collect())))
    }
}
