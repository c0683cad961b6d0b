//! What products cost: counted by running them over a ring that counts, and timed.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::{Duration, Instant};

use reseau_rings::{
    Control, ControlExt, Error, Integer, Random, Result, Ring, Sealed, WordResidues,
};

use crate::Algorithm;
use crate::evaluation::dft::radix_two;
use crate::product::plain::Plain;

const MAX_LENGTH: usize = 1 << 16;
/// The lengths at which the two methods are counted go up to this, and those at which they are
/// timed up to that.
const COMPARED_LENGTHS: [usize; 2] = [128, 1024];
const TIMED_MODULUS: u64 = (1 << 60) - 93;
const TIME_FOR_EACH: Duration = Duration::from_millis(3);

/// The operations on coefficients that one product takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Products, those by roots of unity among them.
    pub multiplications: u64,
    /// Sums and differences.
    pub additions: u64,
}

/// The cost of multiplying two polynomials of `length` coefficients. Karatsuba's method leaves
/// lengths up to `cutoff` to the schoolbook. [`Algorithm::Fft`] is counted in its plain form: three
/// transforms of radix two, in a ring that has the roots of unity.
///
/// # Errors
/// [`Error::Invalid`] if `length` or `cutoff` is zero, [`Error::Limit`] past a length of 2^16, and
/// [`Error::Stopped`] if `control` ends the work.
pub fn product_cost(
    length: usize,
    algorithm: Algorithm,
    cutoff: usize,
    control: &Control,
) -> Result<Cost> {
    if length == 0 || cutoff == 0 {
        return Err(Error::Invalid("the length and the cutoff must be positive, not zero".into()));
    } else if length > MAX_LENGTH {
        return Err(Error::Limit(format!("the length is past the limit of {MAX_LENGTH}")));
    }
    let (ring, factor, check) = (Counting::default(), vec![(); length], || Ok(control.check()?));
    let plain = Plain { ring: &ring, cutoff, check: &check };
    match algorithm {
        Algorithm::Schoolbook => plain.schoolbook(&factor, &factor, 0..2 * length - 1),
        Algorithm::Karatsuba => plain.karatsuba(&factor, &factor),
        Algorithm::Fft => {
            let powers = vec![(); (2 * length - 1).next_power_of_two()];
            fourier_product(&ring, [&factor; 2], &powers, &(), &check)
        }
    }?;
    let [multiplications, additions] = ring.0.each_ref().map(|count| count.load(Ordering::Relaxed));
    Ok(Cost { multiplications, additions })
}

/// a·b by transforms, given all n powers of a root of order n, and 1/n.
fn fourier_product<R: Ring>(
    ring: &R,
    factors: [&[R::Element]; 2],
    powers: &[R::Element],
    scale: &R::Element,
    check: &dyn Fn() -> Result<()>,
) -> Result<Vec<R::Element>> {
    let [mut a, mut b] = factors.map(|f| crate::polynomial::resized(f, powers.len()));
    radix_two(ring, &mut a, powers, check)?;
    radix_two(ring, &mut b, powers, check)?;
    a.iter_mut().zip(&b).for_each(|(x, y)| *x = ring.mul(x, y));
    radix_two(ring, &mut a, powers, check)?;
    a[1..].reverse();
    Ok(a[..factors[0].len() + factors[1].len() - 1].iter().map(|c| ring.mul(c, scale)).collect())
}

/// The length from which one step of Karatsuba's method, over schoolbook halves, takes fewer
/// operations in all than the schoolbook.
pub fn crossover_by_count(control: &Control) -> Result<Option<usize>> {
    crossover((2..=COMPARED_LENGTHS[0]).collect(), |length, algorithm| {
        let cost = product_cost(length, algorithm, length.div_ceil(2), control)?;
        Ok(cost.multiplications + cost.additions)
    })
}

/// The same by the clock, on this machine and modulo a prime of 60 bits.
pub fn crossover_by_clock(control: &Control) -> Result<Option<usize>> {
    let (ring, mut random) = (WordResidues::new(TIMED_MODULUS)?, Random::new(0));
    let lengths = std::iter::successors(Some(4), |length| Some(length + length / 4));
    crossover(
        lengths.take_while(|&length| length <= COMPARED_LENGTHS[1]).collect(),
        |length, algorithm| {
            control.check()?;
            let factor: Vec<_> = (0..length).map(|_| random.word() % TIMED_MODULUS).collect();
            let cutoff =
                if algorithm == Algorithm::Karatsuba { length.div_ceil(2) } else { length };
            let plain = Plain { ring: &ring, cutoff, check: &|| Ok(()) };
            let (end, mut best) = (Instant::now() + TIME_FOR_EACH, Duration::MAX);
            loop {
                let start = Instant::now();
                std::hint::black_box(plain.karatsuba(&factor, &factor)?);
                best = best.min(start.elapsed());
                if start >= end {
                    return Ok(best);
                }
            }
        },
    )
}

/// The first of the lengths from which Karatsuba's method always costs less.
fn crossover<T: Ord>(
    lengths: Vec<usize>,
    mut cost: impl FnMut(usize, Algorithm) -> Result<T>,
) -> Result<Option<usize>> {
    let mut first = None;
    for length in lengths.into_iter().rev() {
        if cost(length, Algorithm::Karatsuba)? >= cost(length, Algorithm::Schoolbook)? {
            break;
        }
        first = Some(length);
    }
    Ok(first)
}

/// The ring of one element, which counts its multiplications and its additions.
#[derive(Clone, Debug, Default)]
struct Counting(Arc<[AtomicU64; 2]>);

impl Counting {
    fn count(&self, kind: usize, times: usize) {
        // One thread counts, so this needs no locked instruction.
        self.0[kind].store(self.0[kind].load(Ordering::Relaxed) + times as u64, Ordering::Relaxed);
    }
}

impl Sealed for Counting {}

impl Ring for Counting {
    type Element = ();

    fn element(&self, _: &Integer) {}

    fn characteristic(&self) -> Integer {
        Integer::ONE
    }

    fn add(&self, _: &(), _: &()) {
        self.count(1, 1);
    }

    fn sub(&self, _: &(), _: &()) {
        self.count(1, 1);
    }

    fn mul(&self, _: &(), _: &()) {
        self.count(0, 1);
    }

    fn inverse(&self, _: &()) -> Result<()> {
        Ok(())
    }

    fn dot(&self, a: &[()], b: &[()]) {
        let terms = a.len().min(b.len());
        self.count(0, terms);
        self.count(1, terms.saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_match_the_closed_forms() {
        let cost = |length, algorithm, cutoff| {
            let cost = product_cost(length, algorithm, cutoff, &Control::new()).unwrap();
            (cost.multiplications, cost.additions)
        };
        for k in 0..8 {
            let (n, three) = (1u64 << k, 3u64.pow(k));
            assert_eq!(cost(n as usize, Algorithm::Schoolbook, 1), (n * n, (n - 1) * (n - 1)));
            assert_eq!(cost(n as usize, Algorithm::Karatsuba, 1), (three, 6 * three + 2 - 8 * n));
            assert_eq!(cost(4 * n as usize, Algorithm::Karatsuba, 4).0, 16 * three);
        }
        assert_eq!(cost(4, Algorithm::Fft, 1), (3 * 5 + 8 + 7, 3 * 24));
        assert_eq!(crossover_by_count(&Control::new()), Ok(Some(8)));
        assert!(product_cost(MAX_LENGTH + 1, Algorithm::Fft, 1, &Control::new()).is_err());
    }

    #[test]
    fn the_counted_transforms_really_multiply() {
        let (ring, powers) = (WordResidues::new(17).unwrap(), [1, 2, 4, 8, 16, 15, 13, 9]);
        let product = fourier_product(&ring, [&[1, 2, 3], &[4, 5, 6]], &powers, &15, &|| Ok(()));
        assert_eq!(product.unwrap(), [4, 13, 11, 10, 1]);
    }
}
