//! Splitting by a polynomial that is a constant modulo each irreducible factor: x where the factors
//! are linear, a trace where they have one degree, or an element of Berlekamp's kernel.

use reseau_rings::{IntegerExt, Random, Result, Ring};

use super::distinct_degree::{Degrees, PARALLEL_DEGREE};
use super::frobenius::Frobenius;
use crate::modular::{Composer, Quotient};
use crate::polynomials::Over;
use crate::threads::join_if;
use crate::{Coefficients, Polynomial, Polynomials};

pub(super) fn random_elements<R: Ring>(
    ring: &R,
    count: usize,
    random: &mut Random,
) -> Vec<R::Element> {
    let p = ring.characteristic();
    (0..count).map(|_| ring.element(&random.below(&p))).collect()
}

/// The monic f as a product of pieces, modulo each of which `splitter` is constant. Half of the
/// values t + r are squares, so each random r parts two values t half of the time.
pub(crate) fn split<R: Coefficients>(
    ring: &Polynomials<R>,
    f: Over<R>,
    splitter: &[R::Element],
    random: &mut Random,
) -> Result<Vec<Over<R>>> {
    let splitter = ring.rest(splitter, &f)?;
    if splitter.len() <= 1 {
        return Ok(vec![f]);
    }
    // Modulo 2 the exponent is 1, which serves as well.
    let (quotient, half) = (Quotient::new(ring, &f)?, ring.characteristic().times_power_of_two(-1));
    let part = loop {
        let shifted = ring.plus(&splitter, &random_elements(&ring.base, 1, random));
        let part = ring.gcd(&f, &ring.sub(&quotient.power(&shifted, &half)?, &ring.one()))?;
        if (2..f.len()).contains(&part.len()) {
            break part;
        }
    };
    let (other, mut fork) = (ring.quotient(&f, &part)?, Random::new(random.word()));
    drop(quotient);
    let (left, right) = join_if(
        f.len() > PARALLEL_DEGREE,
        || split(ring, part, &splitter, random),
        || split(ring, other, &splitter, &mut fork),
    );
    Ok([left?, right?].concat())
}

/// The irreducible factors of all the parts.
pub(super) fn factor_all<R: Coefficients>(
    ring: &Polynomials<R>,
    degrees: Degrees<R>,
) -> Result<Vec<Over<R>>> {
    ring.report("splitting factors of equal degree", None);
    let (Degrees { mut parts, image }, mut factors) = (degrees, Vec::new());
    let mut random = Random::new(ring.seed);
    while let Some((part, degree)) = parts.pop() {
        if part.len() - 1 == degree {
            factors.push(part);
            continue;
        }
        let splitter = if degree == 1 {
            ring.polynomial([0, 1])
        } else {
            let quotient = Quotient::new(ring, &part)?;
            let element = Polynomial::new(random_elements(&ring.base, part.len() - 1, &mut random));
            trace(&quotient, &element, &quotient.reduce(&image)?, degree)?
        };
        parts.extend(
            split(ring, part, &splitter, &mut random)?.into_iter().map(|piece| (piece, degree)),
        );
    }
    Ok(factors)
}

/// a + a^p + … + a^(p^(degree − 1)), given x^p. Long sums are doubled, by composition.
fn trace<R: Coefficients>(
    quotient: &Quotient<'_, R>,
    a: &Over<R>,
    image: &Over<R>,
    degree: usize,
) -> Result<Over<R>> {
    const TERMS_ONE_BY_ONE: usize = 8;
    let ring = quotient.ring;
    if degree <= TERMS_ONE_BY_ONE {
        let frobenius = Frobenius::new(quotient, image, degree - 1)?;
        return (1..degree).try_fold(a.clone(), |sum, _| Ok(ring.add(a, &frobenius.apply(&sum)?)));
    }
    let frobenius = Frobenius::new(quotient, image, 2 * degree.count_ones() as usize - 2)?;
    // The sum of the first k terms, and x^(p^k).
    let (mut sum, mut power) = (a.clone(), image.clone());
    for bit in (0..degree.ilog2()).rev() {
        let composer = Composer::new(quotient, &power, quotient.degree(), 2)?;
        (sum, power) = (ring.add(&sum, &composer.compose(&sum)?), composer.compose(&power)?);
        if degree >> bit & 1 == 1 {
            (sum, power) = (ring.add(a, &frobenius.apply(&sum)?), frobenius.apply(&power)?);
        }
    }
    Ok(sum)
}
