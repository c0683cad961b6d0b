//! Factoring over Z: factor modulo a prime, lift the factors, and find which belong together.

use reseau_numbers::word_primes_from;
use reseau_rings::{Integer, IntegerExt, Integers, Result, Ring, WordResidues};

use super::distinct_degree::{self, Degrees};
use super::hensel::Lifter;
use super::{Depth, Factorisation, cyclotomic, deepen, equal_degree, van_hoeij, zassenhaus};
use crate::polynomial::resized;
use crate::threads::try_map_if;
use crate::{Polynomial, Polynomials};

type Whole = Polynomial<Integer>;

/// Primes from here on seldom make two factors equal, and their products still fit one transform.
const LEAST_PRIME: u64 = 1 << 18;
/// The primes that are compared.
const TRIED_PRIMES: usize = 2;
/// The degree from which they are tried side by side.
const PARALLEL_DEGREE: usize = 100;
/// The most local factors whose subsets are searched. More go to a lattice.
pub(super) const SEARCHED_FACTORS: usize = 10;

pub(crate) fn factor(
    ring: &Polynomials<Integers>,
    f: &Whole,
    depth: Depth,
) -> Result<Factorisation<Integer>> {
    let (unit, primitive) = ring.content(f)?;
    if depth == Depth::SquareFree {
        return Ok(Factorisation { unit, factors: ring.yun(&primitive)? });
    }
    let zeros = primitive.iter().take_while(|c| c.is_zero()).count();
    let mut parts = ring.yun(&Polynomial::new(primitive[zeros..].to_vec()))?;
    parts.extend((zeros > 0).then(|| (ring.polynomial([0, 1]), zeros as u64)));
    deepen(unit, parts, depth, |part| irreducibles(ring, part))
}

/// f is primitive and square-free, and f(0) is not zero.
fn irreducibles(ring: &Polynomials<Integers>, f: Whole) -> Result<Vec<Whole>> {
    if let Some(factors) = cyclotomic::of_binomial(ring, &f)? {
        return Ok(factors);
    }
    // Where f = g(x^q), the factors of g are cheaper to find, and split most of f.
    let spacing =
        (1..f.len()).filter(|&i| !f[i].is_zero()).fold(Integer::ZERO, |all, i| all.gcd(&i.into()));
    let spacing = spacing.to_u64().expect("it divides the degree") as usize;
    let Some(q) = (2..=spacing).find(|&q| spacing.is_multiple_of(q)) else {
        return by_lifting(ring, f, false);
    };
    let mut factors = Vec::new();
    for g in irreducibles(ring, Polynomial::new(f.iter().step_by(q).cloned().collect()))? {
        let mut spread = resized(&[], (g.len() - 1) * q + 1);
        spread.iter_mut().step_by(q).zip(g.into_coefficients()).for_each(|(place, c)| *place = c);
        factors.extend(by_lifting(ring, Polynomial::new(spread), q == 2)?);
    }
    Ok(factors)
}

/// With `is_doubled`, f is g(x²) for an irreducible g. Then it is irreducible or ±h(x)·h(−x).
pub(super) fn by_lifting(
    ring: &Polynomials<Integers>,
    f: Whole,
    is_doubled: bool,
) -> Result<Vec<Whole>> {
    let is_square = |c: &Integer| c.sqrt_floor().pow(2) == c.abs();
    if f.len() == 2 || is_doubled && !(is_square(&f[0]) && is_square(&f[f.len() - 1])) {
        return Ok(vec![f]);
    }
    let (field, degrees, possible) = best_prime(ring, &f)?;
    if !possible[1..f.len() - 1].contains(&true) {
        return Ok(vec![f]);
    }
    let local = equal_degree::factor_all(&field, degrees)?;
    let pairs = if is_doubled { mirror_images(&field, &local)? } else { Vec::new() };
    if is_doubled && 2 * pairs.len() < local.len() {
        return Ok(vec![f]);
    }
    let lifter = Lifter::new(ring, &f, &field, &local)?;
    if local.len() <= SEARCHED_FACTORS {
        zassenhaus::recombine(lifter, &possible)
    } else {
        van_hoeij::recombine(lifter, &pairs)
    }
}

/// The places of the pairs of different factors g(x) and ±g(−x).
fn mirror_images(
    field: &Polynomials<WordResidues>,
    local: &[Polynomial<u64>],
) -> Result<Vec<[usize; 2]>> {
    let mut pairs = Vec::new();
    for (i, g) in local.iter().enumerate() {
        let mut image = g.to_vec();
        image.iter_mut().rev().skip(1).step_by(2).for_each(|c| *c = field.base.neg(c));
        field.check()?;
        pairs.extend(local[..i].iter().position(|other| other[..] == image).map(|j| [i, j]));
    }
    Ok(pairs)
}

/// The prime that gives the fewest factors, those factors by degree, and for each degree whether
/// every prime allows a factor of it.
fn best_prime(
    ring: &Polynomials<Integers>,
    f: &Whole,
) -> Result<(Polynomials<WordResidues>, Degrees<WordResidues>, Vec<bool>)> {
    let mut images = Vec::new();
    for prime in word_primes_from(LEAST_PRIME) {
        let field = ring.over(WordResidues::new(prime)?);
        let image = field.monic(&field.reduced(f))?;
        if image.len() == f.len()
            && image[0] != 0
            && field.gcd(&image, &field.derivative(&image))?.len() == 1
        {
            images.push((field, image));
        }
        if images.len() == TRIED_PRIMES {
            break;
        }
    }
    let outcomes = try_map_if(f.len() > PARALLEL_DEGREE, images.len(), &|i| {
        let (field, image) = &images[i];
        Ok((field.clone(), distinct_degree::factor(field, image, false)?))
    })?;
    let mut possible = vec![true; f.len()];
    for (_, degrees) in &outcomes {
        let mut sums = vec![false; f.len()];
        sums[0] = true;
        for degree in each_degree(degrees) {
            ring.check()?;
            (degree..f.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
    }
    let best = outcomes.into_iter().min_by_key(|(_, degrees)| each_degree(degrees).count());
    let (field, degrees) = best.expect("a prime was tried");
    Ok((field, degrees, possible))
}

fn each_degree(degrees: &Degrees<WordResidues>) -> impl Iterator<Item = usize> {
    degrees
        .parts
        .iter()
        .flat_map(|(part, degree)| std::iter::repeat_n(*degree, (part.len() - 1) / degree))
}
