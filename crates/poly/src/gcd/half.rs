//! The half-gcd: Euclid's steps whose quotients have degrees that add up to at most k depend only
//! on the top 2k + 1 coefficients. So half of them are found from half as many, and then the rest.
//!
//! The first half is given 2^j − 1 degrees and one plain step follows it. Every matrix then fits a
//! cyclic transform, and that of the first half is transformed once for both of its uses.

use std::ops::Range;

use reseau_kernels::poly::Shape;

use reseau_rings::{Result, Ring};

use crate::polynomial::{high, low, resized, trimmed};
use crate::polynomials::Over;
use crate::product::{Convolution, Image};
use crate::threads::{in_pool_if, map_if, try_map_if};
use crate::{Coefficients, Polynomial, Polynomials};

/// The total degree of quotients under which the steps are taken one by one.
pub(super) const PLAIN_DEGREE: usize = 64;
/// The degree of inputs from which the pool is used, and that of the matrices that it then takes.
const PARALLEL_DEGREES: [usize; 2] = [4096, 500];

/// The rows (s, t) that give two consecutive remainders as s·a + t·b, one after the other.
type Steps<R> = [Over<R>; 4];
/// Is told each quotient, and the leading coefficient of its divisor.
pub(crate) type Visitor<'a, E> = &'a mut (dyn FnMut(&[E], &E) + Send);

/// Euclid's algorithm, stopped between two steps.
#[derive(Clone, Debug, PartialEq)]
pub struct HalfGcd<E> {
    /// Two consecutive remainders.
    pub remainders: [Polynomial<E>; 2],
    /// For each of them, the s and t that give it as s·a + t·b.
    pub cofactors: [[Polynomial<E>; 2]; 2],
}

impl<R: Coefficients> Polynomials<R> {
    /// Of the remainders a, b, a mod b, …, the first after a whose degree is under `degree`, and
    /// the one before it. It costs O(M(n) log n) modulo a prime.
    #[doc(hidden)]
    pub fn half_gcd(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        degree: usize,
    ) -> Result<HalfGcd<R::Element>> {
        let (a, b) = (trimmed(a), trimmed(b));
        let (remainders, [s, t, u, v]) = if b.len() <= degree {
            ([a, b].map(|f| Polynomial::new(f.to_vec())), identity(self))
        } else {
            let (quotient, rest) = self.quotient_and_rest(a, b)?;
            let mut euclid = Euclid::new(self, b.len(), None);
            in_pool_if(euclid.parallel, || -> Result<_> {
                let steps = euclid.steps(b, &rest, b.len() - 1 - degree)?;
                Ok((euclid.remainders(&steps, b, &rest)?, euclid.after(&quotient, steps)?))
            })?
        };
        Ok(HalfGcd { remainders, cofactors: [[s, t], [u, v]] })
    }

    /// Visits the quotients whose degrees add up to at most `budget` ≤ deg a; a is longer than b.
    pub(crate) fn visit_quotients(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        budget: usize,
        visitor: Visitor<'_, R::Element>,
    ) -> Result<()> {
        let mut euclid = Euclid::new(self, budget, Some(visitor));
        in_pool_if(euclid.parallel, || euclid.steps(a, b, budget).map(drop))
    }

    /// The last remainder that is not zero, or zero if both are.
    pub(crate) fn last_remainder(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        visitor: Option<Visitor<'_, R::Element>>,
    ) -> Result<Over<R>> {
        let [mut a, mut b] = [a, b].map(|f| Polynomial::new(f.to_vec()));
        let mut euclid = Euclid::new(self, a.len().min(b.len()), visitor);
        in_pool_if(euclid.parallel, || {
            while !b.is_zero() {
                let rest = euclid.divide(&a, &b)?.1;
                (a, b) = (b, rest);
                if !R::GROWS && b.len() > 2 * PLAIN_DEGREE {
                    let steps = euclid.steps(&a, &b, (1 << (a.len() / 2).ilog2()) - 1)?;
                    [a, b] = euclid.remainders(&steps, &a, &b)?;
                }
            }
            Ok(a)
        })
    }
}

fn identity<R: Coefficients>(ring: &Polynomials<R>) -> Steps<R> {
    [ring.one(), ring.zero(), ring.zero(), ring.one()]
}

struct Euclid<'a, 'v, R: Coefficients> {
    ring: &'a Polynomials<R>,
    visitor: Option<Visitor<'v, R::Element>>,
    parallel: bool,
}

/// Steps that are ready to multiply by.
struct Transformed<'a, R: Coefficients> {
    convolution: Convolution<'a, R>,
    images: Vec<Image<R::Element>>,
    degree: usize,
    parallel: bool,
}

impl<'a, 'v, R: Coefficients> Euclid<'a, 'v, R> {
    fn new(
        ring: &'a Polynomials<R>,
        length: usize,
        visitor: Option<Visitor<'v, R::Element>>,
    ) -> Self {
        Self { ring, visitor, parallel: length > PARALLEL_DEGREES[0] }
    }

    fn divide(&mut self, a: &[R::Element], b: &[R::Element]) -> Result<(Over<R>, Over<R>)> {
        let (quotient, rest) = self.ring.quotient_and_rest(a, b)?;
        self.visitor.iter_mut().for_each(|visitor| visitor(&quotient, &b[b.len() - 1]));
        Ok((quotient, rest))
    }

    /// The steps whose quotients have a total degree of at most `budget`; a is longer than b.
    fn steps(&mut self, a: &[R::Element], b: &[R::Element], budget: usize) -> Result<Steps<R>> {
        let unused = a.len().saturating_sub(2 * budget + 1);
        let (a, b) = (high(a, unused), high(b, unused));
        if R::GROWS || budget < PLAIN_DEGREE || !can_step(a, b, budget) {
            return self.plain_steps(a, b, budget);
        }
        let first = self.steps(a, b, (1 << budget.ilog2()) - 1)?;
        let transformed = self.transform(&first, budget + 1);
        let (length, budget) = (a.len() - transformed.degree, budget - transformed.degree);
        let [a, b] = transformed.apply(a, b, length.saturating_sub(2 * budget + 1)..length)?;
        if !can_step(&a, &b, budget) {
            return Ok(first);
        }
        let (quotient, rest) = self.divide(&a, &b)?;
        let second = self.steps(&b, &rest, budget - (a.len() - b.len()))?;
        transformed.then(&self.after(&quotient, second)?)
    }

    fn plain_steps(
        &mut self,
        a: &[R::Element],
        b: &[R::Element],
        budget: usize,
    ) -> Result<Steps<R>> {
        let (ring, base, least_length) = (self.ring, &self.ring.base, a.len() - budget);
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        let [mut s, mut t, mut u, mut v] = identity(ring).map(Polynomial::into_coefficients);
        let mut quotient = Vec::new();
        while b.len() >= least_length {
            ring.check()?;
            // Coefficients too low to matter to the remaining steps are left wrong.
            let (degree, unused) =
                (b.len() - 1, a.len().saturating_sub(2 * (a.len() - least_length) + 1));
            let inverse = base.inverse(&b[degree])?;
            quotient.resize(a.len() - degree, base.zero());
            s.resize(s.len().max(crate::product::length(&quotient, &u)), base.zero());
            t.resize(quotient.len() + v.len() - 1, base.zero());
            for i in (0..quotient.len()).rev() {
                quotient[i] = base.mul(&a[degree + i], &inverse);
                let factor = base.neg(&quotient[i]);
                base.add_multiple(&mut a[unused + i..], &factor, &b[unused..degree]);
                base.add_multiple(s.get_mut(i..).unwrap_or_default(), &factor, &u);
                base.add_multiple(&mut t[i..], &factor, &v);
            }
            self.visitor.iter_mut().for_each(|visitor| visitor(&quotient, &b[degree]));
            a.truncate(trimmed(&a[..degree]).len());
            (a, b, s, t, u, v) = (b, a, u, v, s, t);
        }
        Ok([s, t, u, v].map(Polynomial::new))
    }

    /// One step with this quotient, and then `steps`.
    fn after(&self, quotient: &[R::Element], [s, t, u, v]: Steps<R>) -> Result<Steps<R>> {
        let less = |left: &[_], right: &[_]| -> Result<_> {
            let mut rest = resized(left, left.len().max(crate::product::length(quotient, right)));
            self.ring.subtract_product(&mut rest, quotient, right)?;
            Ok(Polynomial::new(rest))
        };
        let (first, second) = (less(&s, &t)?, less(&u, &v)?);
        Ok([t, first, v, second])
    }

    fn transform(&self, steps: &Steps<R>, size: usize) -> Transformed<'a, R> {
        let (degree, parallel) = (steps[3].len() - 1, self.parallel && size > PARALLEL_DEGREES[1]);
        let convolution = Convolution::new(self.ring, Shape::cyclic(size), 2 * (degree + 1));
        let images = map_if(parallel, 4, &|i| convolution.image(&steps[i]));
        Transformed { convolution, images, degree, parallel }
    }

    /// Where `steps` lead from a and b.
    fn remainders(
        &self,
        steps: &Steps<R>,
        a: &[R::Element],
        b: &[R::Element],
    ) -> Result<[Over<R>; 2]> {
        let transformed = self.transform(steps, 2 * steps[3].len());
        transformed.apply(a, b, 0..a.len() - transformed.degree)
    }
}

fn can_step<E>(a: &[E], b: &[E], budget: usize) -> bool {
    !b.is_empty() && a.len() - b.len() <= budget
}

impl<R: Coefficients> Transformed<'_, R> {
    /// The coefficients in `range` of the remainders that the steps lead to, by middle products.
    fn apply(
        &self,
        a: &[R::Element],
        b: &[R::Element],
        range: Range<usize>,
    ) -> Result<[Over<R>; 2]> {
        let (convolution, step) = (&self.convolution, self.convolution.size() - self.degree);
        let mut remainders = [Vec::new(), Vec::new()];
        for start in range.clone().step_by(step) {
            let (first, end) =
                (start.saturating_sub(self.degree), range.end.min(start.saturating_add(step)));
            let pieces =
                map_if(self.parallel, 2, &|i| convolution.image(high(low([a, b][i], end), first)));
            let sums = try_map_if(self.parallel, 2, &|i| {
                let row = &self.images[2 * i..];
                convolution.sum(
                    &[[&row[0], &pieces[0]], [&row[1], &pieces[1]]],
                    start - first..end - first,
                )
            });
            remainders.iter_mut().zip(sums?).for_each(|(remainder, sum)| remainder.extend(sum));
        }
        Ok(remainders.map(Polynomial::new))
    }

    /// These steps, and then `later`.
    fn then(&self, later: &Steps<R>) -> Result<Steps<R>> {
        let (convolution, range) = (&self.convolution, 0..self.degree + later[3].len());
        let rows = map_if(self.parallel, 2, &|i| {
            let [left, right] = [0, 1].map(|j| convolution.image(&later[2 * i + j]));
            [0, 1].map(|j| {
                let pairs = [[&left, &self.images[j]], [&right, &self.images[2 + j]]];
                convolution.sum(&pairs, range.clone())
            })
        });
        let mut steps = Steps::<R>::default();
        for (entry, sum) in steps.iter_mut().zip(rows.into_iter().flatten()) {
            *entry = Polynomial::new(sum?);
        }
        Ok(steps)
    }
}
