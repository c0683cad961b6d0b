//! Factoring in Z\[i\], through the primes of Z that lie below.

use reseau_rings::{
    Control, ControlExt, Error, Euclidean, Gaussian, GaussianIntegers, Integer, IntegerExt, Result,
    Ring,
};

use super::{Factorisation, GRACE, factor};
use crate::Options;
use crate::squares::gaussian_prime_above;

/// The Gaussian primes of `z`, in the first quadrant, by ascending norm and then real part.
///
/// If the work is stopped, all that is left of `z` is one part. Known factors in `options` are
/// those of its norm.
///
/// # Cost
/// That of [`factor`] on the gcd of its parts, and on the norm of the rest.
///
/// # Errors
/// As for [`factor`].
pub fn factor_gaussian(z: &Gaussian, options: &Options) -> Result<Factorisation<Gaussian>> {
    let (ring, content) = (GaussianIntegers, z.re.gcd(&z.im));
    let of_content = factor(&content, options)?;
    let primitive = Gaussian::new(z.re.div_exact(&content), z.im.div_exact(&content));
    let of_norm = factor(&primitive.norm(), options)?;
    let mut stopped = of_content.stopped.or(of_norm.stopped);

    let mut below = std::collections::BTreeMap::<&Integer, [u64; 2]>::new();
    for (source, found) in [&of_content, &of_norm].into_iter().enumerate() {
        found
            .factors
            .iter()
            .for_each(|(p, exponent)| below.entry(p).or_default()[source] = *exponent);
    }
    let (mut factors, lenient) = (Vec::new(), options.control.with_grace(2 * GRACE));
    for (p, exponents) in below {
        match primes_above(p, exponents, &primitive, &lenient) {
            Ok(primes) => factors.extend(primes.into_iter().filter(|(_, exponent)| *exponent > 0)),
            Err(Error::Stopped(stop)) => stopped = Some(stop),
            Err(error) => return Err(error),
        }
    }
    factors.sort_by_cached_key(|(prime, _)| (prime.norm(), prime.re.clone()));

    let powers = factors.iter().map(|(prime, exponent)| ring.pow(prime, &(*exponent).into()));
    let (rest, _) = ring.div_rem(z, &powers.fold(ring.one(), |all, power| all * power));
    let turn = ring.normalising_unit(&rest);
    let left = Vec::from_iter(stopped.map(|_| (&turn * &rest, 1)));
    let is_composite = !(of_content.composites.is_empty() && of_norm.composites.is_empty());
    let (composites, untested) = if is_composite { (left, vec![]) } else { (vec![], left) };
    Ok(Factorisation { unit: turn.conjugate(), factors, composites, untested, stopped })
}

/// The primes above `p` with their exponents, from its exponents in the content and in the norm of
/// the primitive part.
fn primes_above(
    p: &Integer,
    [in_content, in_norm]: [u64; 2],
    primitive: &Gaussian,
    control: &Control,
) -> Result<Vec<(Gaussian, u64)>> {
    control.check()?;
    Ok(match gaussian_prime_above(p, control)? {
        None => vec![(p.clone().into(), in_content)],
        Some(prime) if prime.re == prime.im => vec![(prime, 2 * in_content + in_norm)],
        Some(prime) => {
            let mirrored = Gaussian::new(prime.im.clone(), prime.re.clone());
            let divides = GaussianIntegers.div_rem(primitive, &prime).1.is_zero();
            let (more, fewer) = if divides { (prime, mirrored) } else { (mirrored, prime) };
            vec![(more, in_content + in_norm), (fewer, in_content)]
        }
    })
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::is_word_prime;

    fn multiplied(found: &Factorisation<Gaussian>) -> Gaussian {
        let parts = found.factors.iter().chain(&found.composites).chain(&found.untested);
        parts.fold(found.unit.clone(), |all, (z, e)| all * GaussianIntegers.pow(z, &(*e).into()))
    }

    #[test]
    fn small_numbers_split_into_distinct_primes() {
        for z in (-25..=25).flat_map(|re| (-25..=25).map(move |im| Gaussian::new(re, im))) {
            let Ok(found) = factor_gaussian(&z, &Options::new()) else {
                assert!(z.is_zero());
                continue;
            };
            assert_eq!((multiplied(&found), found.unit.norm()), (z, Integer::ONE));
            assert!(found.factors.windows(2).all(|pair| pair[0].0 != pair[1].0));
            for (prime, _) in found.complete().unwrap() {
                let [re, im] = [prime.re, prime.im].map(|part| part.to_u64().unwrap());
                let is_inert = im == 0 && re % 4 == 3 && is_word_prime(re);
                assert!(re > 0 && (is_inert || is_word_prime(re * re + im * im)));
            }
        }
    }

    #[test]
    fn a_stop_leaves_one_part() {
        let hard = Integer::from(i128::MAX) * Integer::from((1u128 << 107) - 1);
        let z = Gaussian::from(hard.clone()) * Gaussian::new(-7, 1);
        let options = Options::new().control(Control::new().time_limit(Duration::ZERO));
        let found = factor_gaussian(&z, &options).unwrap();
        assert_eq!((multiplied(&found), found.composites), (z, vec![(hard.into(), 1)]));
    }
}
