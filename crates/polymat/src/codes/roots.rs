//! The roots y = f(x) of a polynomial Q(x, y), by halves of the precision (Alekhnovich, 2005).

use reseau_poly::{Polynomial, Polynomials};
use reseau_rings::Result;

use crate::PrimeField;
use crate::matrices::coefficient;

/// The coefficients of the powers of y.
type Bivariate<E> = Vec<Polynomial<E>>;

/// Polynomials among which are all the roots of Q of at most `length` coefficients. Q is not zero,
/// and Q(x, f) has a degree under `precision` for any such f.
pub(super) fn series_roots<R: PrimeField>(
    ring: &Polynomials<R>,
    q: Bivariate<R::Element>,
    precision: usize,
    length: usize,
) -> Result<Vec<Polynomial<R::Element>>> {
    Ok(prefixes(ring, &q, precision, length)?.into_iter().map(Polynomial::new).collect())
}

/// The starts of the series f with Q(x, f) = 0 modulo x^`precision`. Each has `wanted` terms, or
/// else any further terms will do.
fn prefixes<R: PrimeField>(
    ring: &Polynomials<R>,
    q: &[Polynomial<R::Element>],
    precision: usize,
    wanted: usize,
) -> Result<Vec<Vec<R::Element>>> {
    let base = ring.base();
    let valuations =
        q.iter().filter_map(|f| f.iter().take(precision).position(|c| !base.is_zero(c)));
    let Some(valuation) = valuations.min() else { return Ok(vec![Vec::new()]) };
    let cut = |f: &Polynomial<_>| {
        Polynomial::new(f[valuation.min(f.len())..precision.min(f.len())].to_vec())
    };
    let (mut q, precision): (Bivariate<_>, _) =
        (q.iter().map(cut).collect(), precision - valuation);
    q.truncate(q.iter().rposition(|f| !f.is_zero()).map_or(0, |last| last + 1));
    if let [constant, slope] = &q[..]
        && !base.is_zero(&slope[0])
    {
        let count = precision.min(wanted);
        let mut root =
            ring.series_of(&ring.minus(&[], constant), slope, count)?.into_coefficients();
        root.resize(count, base.zero());
        return Ok(vec![root]);
    } else if precision == 1 {
        let at_zero = Polynomial::new(q.iter().map(|f| coefficient(f, 0)).collect());
        return Ok(ring.roots_in_field(&at_zero)?.into_iter().map(|root| vec![root]).collect());
    }
    let mut found = Vec::new();
    for start in prefixes(ring, &q, precision.div_ceil(2), wanted)? {
        if start.len() == wanted {
            found.push(start);
            continue;
        }
        let rest = substituted(ring, q.clone(), &start, precision)?;
        let ends = prefixes(ring, &rest, precision, wanted - start.len())?;
        found.extend(ends.into_iter().map(|end| [start.clone(), end].concat()));
    }
    Ok(found)
}

/// Q(x, `start` + x^t·y) modulo x^`precision`, for a start of t > 0 terms.
fn substituted<R: PrimeField>(
    ring: &Polynomials<R>,
    mut q: Bivariate<R::Element>,
    start: &[R::Element],
    precision: usize,
) -> Result<Bivariate<R::Element>> {
    let count = q.len().min(precision.div_ceil(start.len()));
    for i in 0..count {
        // A pass of Horner's rule leaves the next coefficient of Taylor's expansion.
        for j in (i + 1..q.len()).rev() {
            q[j - 1] =
                ring.plus(&q[j - 1], &ring.window(&q[j], start, 0..precision - i * start.len())?);
        }
        q[i] = Polynomial::new([&vec![ring.base().zero(); i * start.len()], &q[i][..]].concat());
    }
    q.truncate(count);
    Ok(q)
}
