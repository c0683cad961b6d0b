//! Roots modulo any number: those modulo each of its prime powers, joined by Chinese remainders.

use reseau_numbers::{Options, factor};
use reseau_rings::{Error, Integer, IntegerExt, Integers, LongResidues, Residues, Result, Ring};

use super::prime::{lift, roots_by_kind};
use crate::gcd::residues::lifted;
use crate::limits::size;
use crate::polynomial::low;
use crate::polynomials::Over;
use crate::{Coefficients, Polynomial, Polynomials};

const MAX_ROOTS: u64 = 1 << 22;

/// The numbers `first + k·step`.
struct Class {
    first: Integer,
    step: Integer,
}

pub(crate) fn roots<R: Coefficients + Residues>(
    ring: &Polynomials<R>,
    f: &Over<R>,
) -> Result<Vec<R::Element>> {
    let roots = modulo(&ring.over(Integers), &lifted(ring, f), &ring.characteristic())?;
    Ok(roots.iter().map(|root| ring.base.element(root)).collect())
}

fn modulo(
    ring: &Polynomials<Integers>,
    f: &Polynomial<Integer>,
    n: &Integer,
) -> Result<Vec<Integer>> {
    if f.is_zero() {
        allow_roots(ring, n, n)?;
    }
    let options = Options::new().control(ring.watcher()).seed(ring.seed);
    let (mut parts, mut count) = (Vec::new(), Integer::ONE);
    for (prime, exponent) in factor(n, &options)?.complete()? {
        let (power, classes) = (prime.pow(exponent), classes(ring, f, &prime, exponent)?);
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        count *=
            classes.iter().fold(Integer::ZERO, |sum, class| sum + power.div_exact(&class.step));
        parts.push((power, classes));
    }
    allow_roots(ring, &count, n)?;
    let (mut roots, mut modulus) = (vec![Integer::ZERO], Integer::ONE);
    for (power, classes) in parts {
        let (inverse, mut joined) = (modulus.extended_gcd(&power).1, Vec::new());
        for Class { first: mut local, step } in classes {
            while local < power {
                for root in &roots {
                    ring.check()?;
                    joined.push(root + ((&local - root) * &inverse).modulo(&power) * &modulus);
                }
                local += &step;
            }
        }
        (roots, modulus) = (joined, modulus * power);
    }
    Ok(roots)
}

fn allow_roots(ring: &Polynomials<Integers>, count: &Integer, n: &Integer) -> Result<()> {
    match count.to_u64() {
        Some(count @ ..=MAX_ROOTS) => ring.allow(size(count as usize, n.bits())),
        _ => Err(Error::Limit(format!(
            "the count of roots, {}, is past the limit of {MAX_ROOTS}",
            count.brief()
        ))),
    }
}

/// Disjoint classes that hold just the roots modulo a prime power.
///
/// A simple root modulo p lifts in one way. Above a multiple root r, f(r + p·y) is divisible by p,
/// and the quotient poses the same problem with a lower exponent.
fn classes(
    ring: &Polynomials<Integers>,
    f: &Polynomial<Integer>,
    prime: &Integer,
    exponent: u64,
) -> Result<Vec<Class>> {
    let mut found = Vec::new();
    let mut open = vec![(f.clone(), exponent, Class { first: Integer::ZERO, step: Integer::ONE })];
    while let Some((g, exponent, class)) = open.pop() {
        let content = g.iter().fold(prime.pow(exponent), |content, c| content.gcd(c));
        let exponent = exponent - (content.log2() / prime.log2()).round() as u64;
        if exponent == 0 {
            found.push(class);
            continue;
        }
        let (g, power) = (g.map(|c| c.div_exact(&content)), prime.pow(exponent));
        let within = |y: &Integer, step: &Integer| Class {
            first: &class.first + y * &class.step,
            step: step * &class.step,
        };
        let [simple, multiple] = roots_by_kind(ring, &g, prime)?;
        found.extend(lift(ring, &g, simple, prime, exponent)?.iter().map(|y| within(y, &power)));
        let residues = ring.over(LongResidues::new(power)?);
        for root in multiple {
            let mut scale = Integer::ONE;
            let shifted = if exponent == 1 {
                ring.zero()
            } else {
                residues.shift(&residues.reduced(&g), &root)?
            };
            let terms = low(&shifted, exponent as usize).iter().map(|c| {
                let term = residues.base.mul(c, &scale);
                scale *= prime;
                term
            });
            open.push((Polynomial::new(terms.collect()), exponent, within(&root, prime)));
        }
    }
    Ok(found)
}
