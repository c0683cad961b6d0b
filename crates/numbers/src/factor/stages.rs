//! The two stages that the p − 1 method and ECM share. The first multiplies a point by all prime
//! powers up to B1. The second tries each prime up to B2 as the last factor of its order.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use crate::arithmetic::{Arithmetic, Chain};
use crate::primes::sieved_primes;

/// The prime powers that share one gcd.
const POWERS_IN_BATCH: usize = 256;
/// The giant steps that share one inversion and one gcd.
const GIANTS_IN_BATCH: usize = 128;
/// From this B1 on, the longer giant step repays its baby steps.
const LONG_STRIDE_FROM: u64 = 2000;

/// Why an attempt ended before its last step.
pub(super) enum End {
    /// A divisor above 1, perhaps the modulus itself.
    Divisor(Integer),
    Stopped(Stop),
}

impl From<Integer> for End {
    fn from(divisor: Integer) -> Self {
        Self::Divisor(divisor)
    }
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The proper divisor of `n` that an attempt found, if any.
pub(super) fn proper(attempt: Result<(), End>, n: &Integer) -> Result<Option<Integer>, Stop> {
    match attempt {
        Ok(()) => Ok(None),
        Err(End::Divisor(divisor)) => Ok((divisor != *n).then_some(divisor)),
        Err(End::Stopped(stop)) => Err(stop),
    }
}

/// What all attempts with the same bounds share.
pub(super) struct Stages {
    /// The highest power up to B1 of each prime.
    powers: Vec<u64>,
    /// Each prime of the second stage is a multiple of this, plus or minus a baby step.
    stride: u64,
    babies: Vec<u64>,
    first_giant: u64,
    /// For each giant step, a bit for each baby step that makes a prime with it.
    pairs: Vec<[u64; 4]>,
}

impl Stages {
    /// B1 must be at least 105.
    pub fn new(b1: u64, b2: u64, control: &Control) -> Result<Self, Stop> {
        let powers = sieved_primes(2, b1).map(|p| p.pow(b1.ilog(p))).collect();
        let stride = if b1 < LONG_STRIDE_FROM { 210 } else { 2310 };
        let is_coprime = |&j: &u64| Integer::from(j).gcd(&stride.into()) == Integer::ONE;
        let babies: Vec<u64> = (1..stride / 2).filter(is_coprime).collect();
        let mut places = vec![0; stride as usize / 2];
        babies.iter().enumerate().for_each(|(place, &j)| places[j as usize] = place);
        let nearest = |p: u64| (p + stride / 2) / stride;
        let first_giant = nearest(b1);
        let mut pairs = vec![[0; 4]; (nearest(b2) - first_giant + 1) as usize];
        for (count, p) in sieved_primes(b1 + 1, b2).enumerate() {
            if count % (1 << 16) == 0 {
                control.check()?;
            }
            let place = places[p.abs_diff(nearest(p) * stride) as usize];
            pairs[(nearest(p) - first_giant) as usize][place / 64] |= 1 << (place % 64);
        }
        Ok(Self { powers, stride, babies, first_giant, pairs })
    }

    /// The prime powers of the first stage in batches, each with its product.
    pub fn first(&self) -> impl Iterator<Item = (&[u64], Integer)> {
        let product =
            |batch: &[u64]| batch.iter().fold(Integer::ONE, |all, &q| all * Integer::from(q));
        self.powers.chunks(POWERS_IN_BATCH).map(move |batch| (batch, product(batch)))
    }

    /// The second stage, at one product for each prime or pair of primes.
    pub fn second<A: Arithmetic, C: Chain<A>>(
        &self,
        chain: &C,
        point: &C::Point,
        control: &Control,
    ) -> Result<(), End> {
        let (ring, double) = (chain.ring(), chain.double(point));
        let (mut older, mut odd, mut babies) = (point.clone(), point.clone(), Vec::new());
        for j in (1..self.stride / 2).step_by(2) {
            ring.pace(0, control)?;
            if self.babies.get(babies.len()) == Some(&j) {
                babies.push(odd.clone());
            }
            (odd, older) = (chain.add(&odd, &double, &older), odd);
        }
        let (babies, step) = (chain.coordinates(babies)?, chain.double(&odd));
        let [mut giant, mut next] = chain.ladder(&step, &self.first_giant.into(), control)?;
        let mut product = ring.small(1);
        for batch in self.pairs.chunks(GIANTS_IN_BATCH) {
            control.check()?;
            let mut giants = Vec::with_capacity(batch.len());
            for _ in batch {
                ring.pace(0, control)?;
                let after = chain.add(&next, &step, &giant);
                giants.push(std::mem::replace(&mut giant, std::mem::replace(&mut next, after)));
            }
            for (x, words) in chain.coordinates(giants)?.iter().zip(batch) {
                for (index, mut word) in words.iter().copied().enumerate() {
                    while word != 0 {
                        ring.pace(0, control)?;
                        let baby = &babies[64 * index + word.trailing_zeros() as usize];
                        product = ring.mul(&product, &ring.sub(x, baby));
                        word &= word - 1;
                    }
                }
            }
            coprime(ring.leave(&product), ring.modulus())?;
        }
        Ok(())
    }
}

/// Fails with the gcd, unless that is 1.
pub(super) fn coprime(value: Integer, n: &Integer) -> Result<(), Integer> {
    let divisor = value.gcd(n);
    if divisor == Integer::ONE { Ok(()) } else { Err(divisor) }
}
