//! Convolutions of integers, by transforms modulo enough primes.

use std::ops::Range;
use std::sync::Arc;

use super::buffer::Buffer;
use super::lanes::GRAIN;
use super::passes::{Input, Pass};
use super::prime::{PRIME_BITS, PRIMES, Prime};
use super::walk::{UNCACHED, Walk};
use crate::{Simd, in_pool_if, join_if, map_if};

/// The points, over all primes, from which a transform uses the pool.
const PARALLEL_POINTS: usize = 1 << 16;
/// The coefficients whose digits are found at once, in the first-level cache.
const DIGITS_AT_ONCE: usize = 256;

/// Says whether long work should stop. Once it has said so, it must go on saying so.
pub type Stopper = Arc<dyn Fn() -> bool + Send + Sync>;

/// The points of a transform. Products are taken modulo x^`size` − 1, and must have at most
/// `points` coefficients unless the two are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    size: usize,
    points: usize,
}

impl Shape {
    /// For products of up to `length` coefficients, at a cost that follows the length.
    pub fn truncated(length: usize) -> Self {
        let size = length.max(GRAIN).next_power_of_two();
        let points = length.max(1).next_multiple_of(GRAIN.max(size / 256));
        // The edge of a truncation costs about what its last eighth saves.
        Self { size, points: if points > size - size / 8 { size } else { points } }
    }

    /// For products modulo x^n − 1, for the least possible n from `length` on.
    pub fn cyclic(length: usize) -> Self {
        Self::truncated(length.next_power_of_two())
    }

    /// The cheaper of the two, for a product of `length` coefficients that may wrap at any size
    /// from `least_size` on.
    pub fn wrapping(least_size: usize, length: usize) -> Self {
        let (cyclic, truncated) =
            (Self::cyclic(least_size), Self::truncated(length.max(least_size)));
        if cyclic.points <= truncated.points { cyclic } else { truncated }
    }

    /// For the coefficients in `range` of a product of `length` coefficients.
    pub fn window(length: usize, range: &Range<usize>) -> Self {
        Self::wrapping(range.end.max(length.saturating_sub(range.start)), length)
    }

    /// The n of x^n − 1.
    pub fn size(self) -> usize {
        self.size
    }

    /// The number of values for each prime.
    pub fn points(self) -> usize {
        self.points
    }
}

/// The values of a polynomial, modulo each prime of a transform.
#[derive(Default)]
pub struct Spectrum(pub(super) [Buffer; PRIMES.len()]);

#[derive(Clone)]
enum Primes {
    Fixed(&'static [Prime]),
    Own(Arc<Prime>),
}

/// A shape and its primes: the part of a product that does not depend on what the words mean.
#[derive(Clone)]
pub struct Transform {
    shape: Shape,
    primes: Primes,
    pub(super) stopper: Option<Stopper>,
}

/// The number of primes whose product is over 1.001·2^`bits`.
pub(super) fn primes_for(bits: f64) -> usize {
    ((bits + 0.01) / f64::from(PRIME_BITS)) as usize + 1
}

impl Transform {
    pub(super) fn over_fixed(simd: Simd, shape: Shape, count: usize) -> Self {
        assert!(shape.size.ilog2() <= 32, "a transform has at most 2^32 points");
        Self { shape, primes: Primes::Fixed(&Prime::fixed(simd)[..count]), stopper: None }
    }

    pub(super) fn over_own(simd: Simd, shape: Shape, modulus: u64) -> Option<Self> {
        let primes = Primes::Own(Prime::own(simd, modulus, shape.size)?);
        Some(Self { shape, primes, stopper: None })
    }

    /// The points in use.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub(super) fn with_shape(&self, shape: Shape) -> Self {
        Self { shape, ..self.clone() }
    }

    pub(super) fn primes(&self) -> &[Prime] {
        match &self.primes {
            Primes::Fixed(primes) => primes,
            Primes::Own(prime) => std::slice::from_ref(prime),
        }
    }

    /// The moduli of a spectrum's values.
    pub fn moduli(&self) -> impl ExactSizeIterator<Item = u64> {
        self.primes().iter().map(|prime| prime.modulus.get())
    }

    /// Whether one transform is worth sharing among threads.
    pub fn is_parallel(&self) -> bool {
        self.shape.points * self.primes().len() >= PARALLEL_POINTS
    }

    pub(super) fn has_stopped(&self) -> bool {
        self.stopper.as_ref().is_some_and(|stopper| stopper())
    }

    pub(super) fn walk(&self, prime: usize) -> Walk<'_> {
        let (parallel, stopper) = (self.is_parallel(), self.stopper.as_ref());
        Walk { prime: &self.primes()[prime], parallel, stopper }
    }

    /// A spectrum whose part for each prime is made by `part`.
    fn build(&self, part: impl Fn(usize) -> Buffer + Sync) -> Spectrum {
        let count = self.primes().len();
        in_pool_if(self.is_parallel(), || {
            Spectrum(std::array::from_fn(|i| if i < count { part(i) } else { Buffer::default() }))
        })
    }

    fn values(&self, prime: usize, words: &[u64], input: Input) -> Buffer {
        let mut data = Buffer::new(self.shape.size);
        self.walk(prime).evaluate(&mut data, words, input, self.shape.points);
        data
    }

    /// `words` may be as long as the size.
    pub(super) fn forward(&self, words: &[u64], input: Input) -> Spectrum {
        self.build(|prime| self.values(prime, words, input))
    }

    /// The spectrum of Σ a·b. The factors must be spectra of inputs, not of products, from this
    /// transform or from one with the same primes and more points.
    pub fn dot(&self, pairs: &[(&Spectrum, &Spectrum)]) -> Spectrum {
        self.build(|prime| {
            let (mut data, walk) = (Buffer::new(self.shape.size), self.walk(prime));
            walk.in_tasks(&mut data[..self.shape.points], |start, out| {
                if pairs.is_empty() {
                    out.fill(0);
                }
                for (i, &(a, b)) in pairs.iter().enumerate() {
                    let factors = [a, b].map(|factor| &factor.0[prime][start..][..out.len()]);
                    walk.prime.run(Pass::Product { out, factors, adds: i > 0 });
                }
            });
            data
        })
    }

    /// Turns the spectrum of a sum of products into its coefficients, for [`Self::digits`].
    pub(super) fn inverse(&self, spectrum: &mut Spectrum) {
        let parts = spectrum.0[..self.primes().len()].iter_mut().enumerate();
        map_if(self.is_parallel(), parts, |(prime, data)| {
            self.walk(prime).interpolate(data, self.shape.points);
        });
    }

    /// As `forward`, `dot` and `inverse`, but a prime at a time, which needs less memory.
    pub(super) fn convolve(&self, a: &[u64], b: &[u64], input: Input) -> Spectrum {
        let points = self.shape.points;
        self.build(|prime| {
            let (walk, values) = (self.walk(prime), |words| self.values(prime, words, input));
            let mut data = if std::ptr::eq(a, b) {
                let (mut data, values) = (Buffer::new(self.shape.size), values(a));
                walk.in_tasks(&mut data[..points], |start, out| {
                    let factors = [&values[start..]; 2];
                    walk.prime.run(Pass::Product { out, factors, adds: false });
                });
                data
            } else if points == self.shape.size && points >= UNCACHED {
                let [mut data, mut other] = [points; 2].map(Buffer::new);
                walk.convolve([&mut data, &mut other], [a, b], input);
                return data;
            } else {
                let (mut data, other) = join_if(walk.parallel, || values(a), || values(b));
                walk.in_tasks(&mut data[..points], |start, out| {
                    walk.prime.run(Pass::Multiply { out, factor: &other[start..] });
                });
                data
            };
            walk.interpolate(&mut data, points);
            data
        })
    }

    /// Garner's method. Calls `take` on runs of the coefficients in `range`, in order, with their
    /// digits d: a coefficient is d₀ + p₀·(d₁ + p₁·(d₂ + …)).
    pub(super) fn digits(
        &self,
        coefficients: &Spectrum,
        range: Range<usize>,
        take: &mut dyn FnMut(&[&[u64]]),
    ) {
        assert!(range.end <= self.shape.points);
        let mut scales = [0; PRIMES.len()];
        for (scale, prime) in scales.iter_mut().zip(self.primes()) {
            let (modulus, p) = (prime.modulus, prime.modulus.get());
            let factor = modulus.mul(prime.radix, p - (p >> self.shape.size.ilog2()));
            *scale = prime.encode(modulus.mul(factor, prime.inverse_of_earlier));
        }
        let mut room = Buffer::new(PRIMES.len() * DIGITS_AT_ONCE);
        for start in (range.start / 8 * 8..range.end).step_by(DIGITS_AT_ONCE) {
            let end = range.end.min(start + DIGITS_AT_ONCE);
            let mut found: [&[u64]; PRIMES.len()] = Default::default();
            let rows = self.primes().iter().zip(room.chunks_mut(DIGITS_AT_ONCE));
            for (i, (prime, row)) in rows.enumerate() {
                let out = &mut row[..(end - start).next_multiple_of(8)];
                let earlier: [_; PRIMES.len()] =
                    std::array::from_fn(|j| (found[j], prime.weights[j]));
                let source = &coefficients.0[i][start..];
                prime.run(Pass::Digit { out, source, root: scales[i], earlier: &earlier[..i] });
                found[i] = row;
            }
            let wanted = range.start.saturating_sub(start)..end - start;
            let found = found.map(|row| row.get(wanted.clone()).unwrap_or_default());
            take(&found[..self.primes().len()]);
        }
    }
}
