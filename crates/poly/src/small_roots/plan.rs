//! The choice of the cheapest way to search an interval.

use reseau_numbers::{is_probable_prime, word_primes_from};
use reseau_rings::{Error, Integer, IntegerExt, Integers, Result};

use super::congruence::Congruence;
use super::{Interval, Options, power_of_two};
use crate::{Polynomial, Polynomials};

/// The largest lattice: its rank, and the bits of all its entries.
pub(super) const MOST_RANK: usize = 400;
const MOST_BITS: f64 = 3e10;
/// Without a bound, the search may take about this many seconds.
const CHEAP_SECONDS: f64 = 0.25;
/// A search that is expected to take longer than this is not started.
pub(super) const HOPELESS_SECONDS: f64 = 86_400.0;
/// From this cost it pays to see whether the modulus factors easily.
const FACTORING_SECONDS: f64 = 0.02;
/// A modulus factors easily if its primes under this leave a prime or a short number.
const TRIAL_BOUND: u64 = 1 << 12;
const SHORT_BITS: u64 = 128;

/// A way to find all the roots in an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Trying each number.
    Evaluation,
    /// Finding the roots modulo each prime power of the modulus, which factors easily. Past 2^64 its
    /// primes are only probable ones.
    Factoring,
    /// Howgrave-Graham's lattice, reduced once and then moved from piece to piece of the interval.
    #[non_exhaustive]
    Lattice {
        /// Its rank.
        rank: usize,
        /// The power of the divisor that its polynomials are multiples of at a root.
        multiplicity: usize,
        /// The number of pieces, or `u64::MAX` for more.
        pieces: u64,
    },
}

/// How [`small_roots`](super::small_roots) goes about its work.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// What is searched.
    pub interval: Interval,
    /// How.
    pub strategy: Strategy,
    /// A rough estimate of the time.
    pub seconds: f64,
}

/// The plan that [`small_roots`](super::small_roots) would follow, even one that is out of reach.
///
/// # Errors
/// Those of [`small_roots`](super::small_roots), but for [`Error::OutOfReach`].
pub fn plan(
    f: &Polynomial<Integer>,
    modulus: &Integer,
    interval: Option<&Interval>,
    options: &Options,
) -> Result<Plan> {
    let ring = Polynomials::new(Integers).control(options.control.clone());
    let monic = Congruence::new(f, modulus, options)?.monic(&ring)?;
    Planner::new(&monic, options.depth)?.plan(interval, &ring)
}

/// A lattice: the polynomials of degree under `rank` in the ideal (N, f)^`multiplicity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Size {
    pub multiplicity: usize,
    pub rank: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    congruence: &'a Congruence,
    /// The lattice that the caller asked for.
    fixed: Option<Size>,
    may_factor: bool,
    degree: f64,
    modulus_bits: f64,
    divisor_bits: f64,
}

impl<'a> Planner<'a> {
    /// `congruence` is monic.
    pub fn new(congruence: &'a Congruence, depth: Option<usize>) -> Result<Self> {
        let Congruence { modulus, least, .. } = congruence;
        let (degree, modulus_bits, divisor_bits) =
            (congruence.degree(), modulus.log2(), least.log2());
        let may_factor = depth.is_none() && least.times_power_of_two(1) > *modulus;
        let mut planner = Self {
            congruence,
            fixed: None,
            may_factor,
            degree: degree as f64,
            modulus_bits,
            divisor_bits,
        };
        match depth {
            Some(0 | 1) => return Err(Error::Invalid("the depth must be at least 2".into())),
            Some(depth) if !planner.is_trivial() => {
                let size = Size { multiplicity: depth - 1, rank: depth.saturating_mul(degree) };
                if !planner.fits(size) {
                    return Err(Error::Limit(format!(
                        "depth {depth} is past the limit of a lattice of rank {MOST_RANK} and 4 GB"
                    )));
                }
                planner.fixed = Some(size);
            }
            _ => {}
        }
        Ok(planner)
    }

    pub fn without_factoring(self) -> Self {
        Self { may_factor: false, ..self }
    }

    /// Whether no number is a root, or all may be.
    fn is_trivial(&self) -> bool {
        self.congruence.least > self.congruence.modulus || self.congruence.least == Integer::ONE
    }

    fn fits(&self, Size { multiplicity, rank }: Size) -> bool {
        rank <= MOST_RANK && (rank * rank * multiplicity) as f64 * self.modulus_bits <= MOST_BITS
    }

    /// Log2 of the radius at which a vector that is `loss` bits longer than the root of the
    /// determinant is short enough.
    fn radius(&self, size: Size, loss: f64) -> f64 {
        let (m, n) = (size.multiplicity as f64, size.rank as f64);
        let moduli = self.degree * self.modulus_bits * m * (m + 1.0) / (2.0 * n);
        2.0 * (m * self.divisor_bits - moduli - loss) / (n - 1.0)
    }

    /// The radius that LLL reaches in practice.
    fn usual_radius(&self, size: Size) -> f64 {
        self.radius(size, 0.04 * size.rank as f64 + (size.rank as f64).log2() / 2.0 + 0.5)
    }

    /// The radius that LLL's worst case proves.
    fn classical_radius(&self, size: Size) -> f64 {
        self.radius(size, (size.rank - 1) as f64 / 4.0 + (size.rank as f64).log2() / 2.0)
    }

    /// For each rank, the multiplicity with the largest radius.
    fn sizes(&self) -> impl Iterator<Item = Size> {
        let best = move |rank: usize| {
            let peak = rank as f64 * self.divisor_bits / (self.degree * self.modulus_bits);
            Size {
                multiplicity: (peak as usize).clamp(1, (rank - 1) / self.congruence.degree()),
                rank,
            }
        };
        let ranks = if self.fixed.is_none() && !self.is_trivial() {
            self.congruence.degree() + 1..MOST_RANK + 1
        } else {
            0..0
        };
        ranks.map(best).take_while(|&size| self.fits(size)).chain(self.fixed)
    }

    /// Seconds for the first reduction, and for each further piece; fitted to measurements.
    fn lattice_seconds(&self, size: Size) -> (f64, f64) {
        let (n, bits) = (size.rank as f64, size.multiplicity as f64 * self.divisor_bits);
        let first = 2e-4 + bits * n * (1e-7 + 2e-10 * n * n * (1.0 + n / 200.0));
        (first, 2e-4 + n * n * (2e-6 + 2e-10 * bits + 3e-8 * n))
    }

    /// Seconds for trying one number.
    fn evaluation_seconds(&self) -> f64 {
        let limbs = self.modulus_bits / 64.0 + 1.0;
        let divisor = if self.congruence.least < self.congruence.modulus {
            1e-7 + 3e-9 * limbs * limbs
        } else {
            0.0
        };
        (self.degree + 1.0) * (5e-8 + 2e-9 * limbs * limbs) + divisor
    }

    /// The cheapest lattice for a radius of 2^`radius`, its pieces and its seconds.
    fn cheapest_lattice(&self, radius: f64) -> Option<(Size, f64, f64)> {
        let price = |size: Size| {
            // A piece reaches at least to the next integers.
            let reach = Some(self.usual_radius(size))
                .filter(|&reach| reach >= 0.0 || self.fixed.is_some())?;
            let pieces = (radius - reach.max(0.0)).min(1000.0).exp2().ceil().max(1.0);
            let (first, each) = self.lattice_seconds(size);
            Some((size, pieces, first + (pieces - 1.0) * each))
        };
        self.sizes().filter_map(price).min_by(|a, b| a.2.total_cmp(&b.2))
    }

    /// Log2 of the largest radius that takes about `seconds`.
    fn reach_within(&self, seconds: f64) -> f64 {
        let reach = |size: Size| {
            let (first, each) = self.lattice_seconds(size);
            (first < seconds)
                .then(|| self.usual_radius(size) + (1.0 + (seconds - first) / each).floor().log2())
        };
        self.sizes()
            .filter_map(reach)
            .fold((seconds / self.evaluation_seconds() / 2.0).log2(), f64::max)
    }

    pub fn plan(&self, interval: Option<&Interval>, ring: &Polynomials<Integers>) -> Result<Plan> {
        let whole = || Interval::within(self.congruence.modulus.times_power_of_two(-1));
        let interval = match (interval, self.fixed) {
            (Some(interval), _) => interval.clone(),
            (_, Some(size)) => Interval::within(power_of_two(self.classical_radius(size) - 1e-9)),
            _ if self.is_trivial() || self.factors_easily(ring)? => whole(),
            _ => Interval::within(
                power_of_two(self.reach_within(CHEAP_SECONDS).floor()).min(whole().high),
            ),
        };
        interval.validate()?;
        if self.is_trivial() {
            return Ok(Plan { interval, strategy: Strategy::Evaluation, seconds: 0.0 });
        }
        // The roots repeat with the modulus.
        let width = interval.width().min(self.congruence.modulus.clone()).max(Integer::ONE).log2();
        let mut best =
            (Strategy::Evaluation, (width.min(1000.0).exp2() + 1.0) * self.evaluation_seconds());
        if let Some((Size { multiplicity, rank }, pieces, seconds)) =
            self.cheapest_lattice(width - 1.0)
            && (seconds < best.1 || self.fixed.is_some())
        {
            best = (Strategy::Lattice { rank, multiplicity, pieces: pieces as u64 }, seconds);
        }
        let factoring = FACTORING_SECONDS + 2e-11 * self.degree * self.modulus_bits.powf(2.6);
        if best.1 > factoring && self.factors_easily(ring)? {
            best = (Strategy::Factoring, factoring);
        }
        Ok(Plan { interval, strategy: best.0, seconds: best.1 })
    }

    fn factors_easily(&self, ring: &Polynomials<Integers>) -> Result<bool> {
        if !self.may_factor {
            return Ok(false);
        }
        let mut rest = self.congruence.modulus.clone();
        for prime in word_primes_from(2).take_while(|&prime| prime < TRIAL_BOUND).map(Integer::from)
        {
            while rest.modulo(&prime).is_zero() {
                ring.check()?;
                rest = rest.div_exact(&prime);
            }
        }
        Ok(rest.bits() <= SHORT_BITS || is_probable_prime(&rest, &ring.watcher())?)
    }

    /// The refusal of a plan that would take too long.
    pub fn out_of_reach(&self, plan: &Plan) -> Error {
        let limit = self.divisor_bits.powi(2) / (self.modulus_bits * self.degree);
        Error::OutOfReach(format!(
            "the bound 2^{:.1} is out of reach: it would take about {:.0e} years. A minute reaches 2^{:.1} and a day 2^{:.1}; lattices alone stop short of 2^{limit:.1}",
            plan.interval.centre_and_radius().1.log2(),
            plan.seconds / 3.156e7,
            self.reach_within(60.0),
            self.reach_within(HOPELESS_SECONDS),
        ))
    }
}
