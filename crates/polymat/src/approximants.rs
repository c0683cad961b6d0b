//! Padé and Hermite-Padé approximants, and shortest recurrences.

use reseau_linalg::Matrix;
use reseau_poly::{Coefficients, FieldPolynomials, Polynomial, Polynomials, allow_degree};
use reseau_rings::{Error, Result, Ring};

use crate::degrees::{live_rows, weights};
use crate::matrices::admit;
use crate::{Options, PolynomialMatrices, PrimeField};

/// A rational function in lowest terms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pade<E> {
    /// The numerator.
    pub numerator: Polynomial<E>,
    /// The denominator, whose constant term is 1.
    pub denominator: Polynomial<E>,
}

/// A remainder of Euclid's algorithm on x^n and f, and the t for which it is t·f modulo x^n.
type Step<R> = [Polynomial<<R as Ring>::Element>; 2];

/// The rational function of degrees at most m over n that agrees with `series` modulo x^(m + n + 1),
/// over Q or modulo a prime; `None` if there is none.
///
/// # Cost
/// A half-gcd modulo a prime; over Q, O((m + n)·n) operations on fractions.
///
/// # Errors
/// [`Error::Invalid`] unless the ring is a field, and [`Error::Limit`] past an order of 2^24.
///
/// # Example
/// ```
/// use reseau::Rationals;
/// use reseau::poly::{Polynomials, read_polynomial};
///
/// let ring = Polynomials::new(Rationals);
/// let exp = read_polynomial("1 + x + x^2/2", &ring)?;
/// let found = reseau::polymat::pade(&ring, &exp, [1, 1])?.unwrap();
/// assert_eq!(format!("{} over {}", found.numerator, found.denominator), "1/2*x + 1 over -1/2*x + 1");
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn pade<R: Coefficients>(
    ring: &Polynomials<R>,
    series: &Polynomial<R::Element>,
    [m, n]: [usize; 2],
) -> Result<Option<Pade<R::Element>>> {
    let order = m.saturating_add(n).saturating_add(1);
    FieldPolynomials::new(ring.clone(), "a Pade approximant")?;
    let [_, [top, bottom]] =
        euclid(ring, &series[..order.min(series.len())], order, m.saturating_add(1))?;
    if ring.base().is_zero(&bottom[0]) {
        return Ok(None);
    }
    let scale = ring.base().inverse(&bottom[0])?;
    Ok(Some(Pade {
        numerator: ring.scaled(&top, &scale),
        denominator: ring.scaled(&bottom, &scale),
    }))
}

/// A monic c of least degree L with Σ cⱼ·s(i + j) = 0 wherever `sequence` has the terms, over Q or
/// modulo a prime. It is the only one if there are at least 2L terms. The cost and the errors are
/// those of [`pade`].
pub fn shortest_recurrence<R: Coefficients>(
    ring: &Polynomials<R>,
    sequence: &[R::Element],
) -> Result<Polynomial<R::Element>> {
    FieldPolynomials::new(ring.clone(), "a recurrence")?;
    let (count, reversed) = (sequence.len(), Vec::from_iter(sequence.iter().rev().cloned()));
    // The answer is the first cofactor that is longer than its remainder.
    let [before, mut last] = euclid(ring, &reversed, count, count.div_ceil(2))?;
    if last[0].len() >= last[1].len() {
        last = next_step(ring, &before, &last)?;
    }
    ring.monic(&last[1])
}

/// The first step after x^`order` whose remainder has a degree under `degree`, after the one before
/// it; each up to a constant factor.
fn euclid<R: Coefficients>(
    ring: &Polynomials<R>,
    f: &[R::Element],
    order: usize,
    degree: usize,
) -> Result<[Step<R>; 2]> {
    allow_degree("order", order)?;
    admit(ring.base(), f)?;
    let mut power = vec![ring.base().zero(); order];
    power.push(ring.base().one());
    if !R::GROWS {
        let found = ring.half_gcd(&power, f, degree)?;
        let ([a, b], [[_, s], [_, t]]) = (found.remainders, found.cofactors);
        return Ok([[a, s], [b, t]]);
    }
    let mut before = [Polynomial::new(power), ring.zero()];
    let mut last = [Polynomial::new(f.to_vec()), ring.one()];
    while last[0].len() > degree {
        let next = next_step(ring, &before, &last)?;
        before = std::mem::replace(&mut last, next);
    }
    Ok([before, last])
}

/// Its cofactor is monic, which keeps fractions as short as minors.
fn next_step<R: Coefficients>(
    ring: &Polynomials<R>,
    before: &Step<R>,
    last: &Step<R>,
) -> Result<Step<R>> {
    let (quotient, rest) = ring.quotient_and_rest(&before[0], &last[0])?;
    let cofactor = ring.minus(&before[1], &ring.times(&quotient, &last[1])?);
    let scale = ring.base().inverse(&cofactor[cofactor.len() - 1])?;
    Ok([rest, cofactor].map(|f| ring.scaled(&f, &scale)))
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// Polynomials pᵢ of at most these `degrees`, not all zero, with Σ pᵢ·`series[i]` = 0 modulo x^σ,
    /// where σ is one less than the number of their coefficients. They are the first row of least
    /// degree in the Popov [`order_basis`](Self::order_basis) for the shift −`degrees`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there are some series, and a degree for each.
    pub fn hermite_pade(
        &self,
        series: &[Polynomial<R::Element>],
        degrees: &[usize],
    ) -> Result<Vec<Polynomial<R::Element>>> {
        if series.is_empty() || series.len() != degrees.len() {
            return Err(Error::Invalid(format!(
                "there are {} series and {} degrees; give some series, and a degree for each",
                series.len(),
                degrees.len()
            )));
        }
        degrees.iter().try_for_each(|&degree| allow_degree("degree", degree))?;
        let order = degrees.iter().sum::<usize>() + degrees.len() - 1;
        let shift = Vec::from_iter(degrees.iter().map(|&degree| -(degree as i64)));
        let column = Matrix::from_fn(series.len(), 1, |i, _| series[i].clone());
        let basis =
            self.order_basis(&column, &[order], &Options::new().shift(&shift[..]).popov(true))?;
        let degrees = live_rows(&basis, &weights(&shift)).1;
        let least = (0..series.len()).min_by_key(|&i| degrees[i]).expect("there are some series");
        Ok(basis.row(least).to_vec())
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Random, Rational, Rationals};

    use super::*;
    use crate::testing::{polynomial, word_field};

    /// All the lists of this length modulo 3.
    fn lists(length: usize) -> impl Iterator<Item = Vec<u64>> {
        (0..3u64.pow(length as u32))
            .map(move |n| (0..length as u32).map(|i| n / 3u64.pow(i) % 3).collect())
    }

    #[test]
    fn every_short_sequence_agrees_with_a_search() {
        let ring = word_field(3).ring;
        for sequence in (0..=6).flat_map(lists) {
            let holds =
                |c: &[u64]| sequence.windows(c.len()).all(|terms| ring.base().dot(terms, c) == 0);
            let least = (0..).find(|&degree| lists(degree).any(|c| holds(&[c, vec![1]].concat())));
            let found = shortest_recurrence(&ring, &sequence).unwrap();
            assert!(holds(&found) && found.degree() == least && found.last() == Some(&1));
            let (order, series) = (sequence.len(), Polynomial::new(sequence.clone()));
            for m in 0..order {
                let top = |q: &[u64]| Polynomial::new(ring.window(q, &series, 0..order).unwrap());
                let exists =
                    lists(order - 1 - m).any(|q| top(&[vec![1], q].concat()).len() <= m + 1);
                let found = pade(&ring, &series, [m, order - 1 - m]).unwrap();
                assert_eq!(found.is_some(), exists);
                assert!(found.is_none_or(|Pade { numerator: p, denominator: q }| {
                    top(&q) == p && q[0] == 1 && p.len() <= m + 1 && q.len() <= order - m
                }));
            }
        }
    }

    #[test]
    fn fractions_give_the_recurrence_that_made_them() {
        let ring = Polynomials::new(Rationals);
        let terms =
            (0..9u32).map(|n| Rational::new(3i64.pow(n) + i64::from(n), 2i64.pow(n)).unwrap());
        let found = shortest_recurrence(&ring, &Vec::from_iter(terms)).unwrap();
        assert_eq!(found.to_string(), "x^3 - 5/2*x^2 + 7/4*x - 3/8");
    }

    #[test]
    fn hermite_pade_meets_its_bounds_and_its_order() {
        let (matrices, mut random, degrees) = (word_field(97), Random::new(0), [40, 0, 25]);
        let series = degrees.map(|_| polynomial(&matrices, 80, &mut random));
        let (ring, found) = (&matrices.ring, matrices.hermite_pade(&series, &degrees).unwrap());
        assert!(found.iter().zip(degrees).all(|(p, d)| p.len() <= d + 1) && !found[0].is_zero());
        assert_eq!(ring.dot(&found, &series)[..67], [0; 67]);
    }
}
