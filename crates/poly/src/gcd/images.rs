//! Results over Z from their images modulo primes. The inputs are reduced down a tree of the
//! primes, and the images joined up it, so that long coefficients cost quasi-linear time.

use reseau_numbers::is_word_prime;
use reseau_rings::{Integer, IntegerExt, Integers, Result, Ring, WordResidues, longest_bits};

use crate::threads::join_if;
use crate::{Polynomial, Polynomials};

/// Each prime has more bits than this.
pub(super) const PRIME_BITS: f64 = 48.0;
/// The primes up to which each reduces the inputs by itself.
const FEW_PRIMES: usize = 32;
/// Primes times coefficients from which the pool is used.
const PARALLEL_WORK: usize = 1 << 11;

/// Primes that have roots of unity for transforms, and divide none of `avoided`.
pub(super) fn primes<'a>(avoided: &'a [&'a Integer]) -> impl Iterator<Item = u64> + 'a {
    let candidates = (1 << 30..1 << 31).rev().map(|i: u64| i << 18 | 1);
    candidates.filter(|&p| is_word_prime(p)).filter(|&p| {
        let field = WordResidues::new(p).expect("a prime is positive");
        avoided.iter().all(|n| field.element(n) != 0)
    })
}

/// Integers that are known modulo a number.
pub(super) struct Images {
    residues: Vec<Integer>,
    pub modulus: Integer,
}

/// The result modulo one prime, from the two inputs modulo that prime.
pub(super) type Solver<'a> =
    &'a (dyn Fn(&Polynomials<WordResidues>, [Polynomial<u64>; 2]) -> Result<Vec<u64>> + Sync);

impl Images {
    /// A prime whose image is longer than another's is unlucky, and is left out.
    pub fn new(
        ring: &Polynomials<Integers>,
        primes: &[u64],
        inputs: [&[Integer]; 2],
        solve: Solver<'_>,
    ) -> Result<Self> {
        ring.check()?;
        if let [prime] = *primes {
            let field = ring.over(WordResidues::new(prime)?);
            let image = solve(&field, inputs.map(|f| field.reduced(f)))?;
            let residues = image.into_iter().map(Integer::from).collect();
            return Ok(Self { residues, modulus: prime.into() });
        }
        let part = |primes: &[u64]| {
            let longest = longest_bits(inputs[0]).max(longest_bits(inputs[1]));
            if primes.len() <= FEW_PRIMES / 2 || longest < 100 * primes.len() as u64 {
                return Self::new(ring, primes, inputs, solve);
            }
            let modulus = product(primes);
            let [a, b] = inputs.map(|f| -> Result<Vec<_>> {
                f.iter().map(|c| ring.check().map(|()| c.modulo(&modulus))).collect()
            });
            Self::new(ring, primes, [&a?, &b?], solve)
        };
        let parallel = primes.len() * (inputs[0].len() + inputs[1].len()) >= PARALLEL_WORK;
        let (left, right) = primes.split_at(primes.len() / 2);
        let (left, right) = join_if(parallel, || part(left), || part(right));
        left?.join(ring, right?)
    }

    pub fn join(mut self, ring: &Polynomials<Integers>, other: Self) -> Result<Self> {
        if self.residues.len() != other.residues.len() {
            return Ok(std::cmp::min_by_key(self, other, |images| images.residues.len()));
        }
        let inverse = self.modulus.extended_gcd(&other.modulus).1;
        for (known, more) in self.residues.iter_mut().zip(other.residues) {
            ring.check()?;
            let digit = ((more - &*known) * &inverse).modulo(&other.modulus);
            known.add_product(&digit, &self.modulus);
        }
        self.modulus *= other.modulus;
        Ok(self)
    }

    /// The representatives of least size.
    pub fn centred(&self) -> Vec<Integer> {
        self.residues.iter().map(|residue| centred(residue.clone(), &self.modulus)).collect()
    }
}

/// The representative of least size of a residue in `0..modulus`.
pub(crate) fn centred(residue: Integer, modulus: &Integer) -> Integer {
    let negative = &residue - modulus;
    if negative.cmp_abs(&residue).is_lt() { negative } else { residue }
}

fn product(primes: &[u64]) -> Integer {
    match *primes {
        [prime] => prime.into(),
        _ => product(&primes[..primes.len() / 2]) * product(&primes[primes.len() / 2..]),
    }
}
