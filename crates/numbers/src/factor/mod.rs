//! Factoring: cheap methods first, and the sieve once they have had their share of its time.

mod ecm;
mod gaussian;
mod p_minus_one;
mod rho;
mod siqs;
mod split;
mod stages;
mod trial;

use std::time::Duration;

use reseau_rings::{Control, ControlExt, Error, Integer, IntegerExt, Result, Stop};

use crate::integers::remove;
use crate::options::check_length;
use crate::{Options, is_probable_prime};
pub use gaussian::factor_gaussian;
pub(crate) use trial::{perfect_power, trial_division};

/// The time after a stop in which the parts already found may still be tested.
const GRACE: Duration = Duration::from_millis(200);

/// A number as its unit times all the powers listed here. Each list ascends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factorisation<T = Integer> {
    /// ±1, or in Z\[i\] also ±i.
    pub unit: T,
    /// The primes and their exponents. Those above 2^64 are probable primes.
    pub factors: Vec<(T, u64)>,
    /// If the work was stopped: the parts that are known to be composite.
    pub composites: Vec<(T, u64)>,
    /// If the work was stopped: the parts that may be prime or not.
    pub untested: Vec<(T, u64)>,
    /// Why some parts are left, if any are.
    pub stopped: Option<Stop>,
}

impl<T> Factorisation<T> {
    /// The primes and their exponents, if they are all there is.
    ///
    /// # Errors
    /// [`Error::Stopped`] if some parts are left.
    pub fn complete(self) -> Result<Vec<(T, u64)>> {
        self.stopped.map_or(Ok(self.factors), |stop| Err(stop.into()))
    }
}

/// A divisor whose primes are still to be found.
struct Part {
    value: Integer,
    exponent: u64,
    /// How many rounds of [`split::find_divisor`] have been spent on it.
    effort: usize,
}

/// The prime factors of `n`. If the work is stopped, the result holds what was found and the rest.
///
/// # Cost
/// Subexponential in the second largest prime factor (ECM), or in `n` where that is less (the
/// quadratic sieve, up to 352 bits).
///
/// # Errors
/// [`Error::Invalid`] if `n` is zero; [`Error::Limit`] past 2^22 bits.
///
/// # Example
/// ```
/// use reseau::numbers::{Options, factor};
///
/// let found = factor(&(-360).into(), &Options::new())?;
/// assert_eq!(found.unit, (-1).into());
/// assert_eq!(found.complete()?, [(2.into(), 3), (3.into(), 2), (5.into(), 1)]);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn factor(n: &Integer, options: &Options) -> Result<Factorisation> {
    if n.is_zero() {
        return Err(Error::Invalid("zero has no factorisation".into()));
    }
    check_length(n)?;
    let unit = if n.is_negative() { -Integer::ONE } else { Integer::ONE };
    let mut found = Factorisation {
        unit,
        factors: vec![],
        composites: vec![],
        untested: vec![],
        stopped: None,
    };
    let (mut value, lenient) = (n.abs(), options.control.with_grace(GRACE));
    let bound = trial::usual_bound(n);
    if let Err(stop) = trial_division(&mut value, bound, &mut found.factors, &lenient) {
        return Ok(Factorisation { untested: vec![(value, 1)], stopped: Some(stop), ..found });
    }
    let mut parts = vec![Part { value, exponent: 1, effort: 0 }];
    for known in options.factors.iter().take_while(|_| lenient.check().is_ok()) {
        for index in 0..parts.len() {
            let common = known.gcd(&parts[index].value);
            let divisor = parts[index].split_off(common);
            parts.extend(divisor);
        }
    }
    // The least part goes first, since its primes may divide the others.
    while let Some(least) = (0..parts.len()).min_by_key(|&index| &parts[index].value) {
        let mut part = parts.swap_remove(least);
        match part.is_prime(bound, &lenient) {
            _ if part.value == Integer::ONE => {}
            Ok(true) => {
                for other in &mut parts {
                    part.exponent += other.exponent * remove(&mut other.value, &part.value);
                }
                found.factors.push((part.value, part.exponent));
            }
            Ok(false) => match split::find_divisor(&part.value, &mut part.effort, options) {
                Ok(divisor) => parts.extend(part.split_off(divisor).into_iter().chain([part])),
                Err(Error::Stopped(stop)) => {
                    found.composites.push((part.value, part.exponent));
                    found.stopped = Some(stop);
                }
                Err(error) => return Err(error),
            },
            Err(stop) => {
                found.untested.push((part.value, part.exponent));
                found.stopped = Some(stop);
            }
        }
    }
    [&mut found.factors, &mut found.composites, &mut found.untested]
        .into_iter()
        .for_each(|list| list.sort());
    Ok(found)
}

impl Part {
    /// Takes a root where it can, and tests it. No prime up to `bound` divides the value.
    fn is_prime(&mut self, bound: u64, control: &Control) -> Result<bool, Stop> {
        let degree;
        (self.value, degree) = perfect_power(&self.value, bound, control)?;
        self.exponent *= degree;
        is_probable_prime(&self.value, control)
    }

    /// Moves all powers of a divisor into a new part, if it is a proper one.
    fn split_off(&mut self, divisor: Integer) -> Option<Self> {
        (divisor != Integer::ONE && divisor != self.value).then(|| {
            let exponent = self.exponent * remove(&mut self.value, &divisor);
            Self { value: divisor, exponent, effort: 0 }
        })
    }
}

#[cfg(test)]
mod tests;
