//! What the calls share: their options, and the limits on their input.

use reseau_rings::{Control, Error, Integer, Result};

/// The longest number that is factored, tested or used as a modulus. One gcd then takes under a
/// second, so that work can still be stopped.
pub(crate) const MAX_BITS: u64 = 1 << 22;
/// The most items in a list that a call returns.
pub(crate) const MAX_LIST: usize = 10_000_000;
/// The most bits in such a list, all items together.
const MAX_LIST_BITS: u64 = 1 << 30;

/// Options of the calls that factor a number or make random choices.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    pub(crate) factors: Vec<Integer>,
    pub(crate) seed: u64,
    pub(crate) control: Control,
}

impl Options {
    /// No known factors, the seed 0, and no time limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// Known factors of whatever the call has to factor: of n, and of p − 1 for its primes p.
    ///
    /// They need not be prime or complete. They are used only through gcds, so one that is wrong
    /// cannot change an answer.
    #[must_use]
    pub fn factors(mut self, factors: impl IntoIterator<Item: Into<Integer>>) -> Self {
        self.factors = factors.into_iter().map(Into::into).collect();
        self
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Watches and stops the work.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }
}

pub(crate) fn check_length(n: &Integer) -> Result<()> {
    match n.bits() {
        ..=MAX_BITS => Ok(()),
        bits => {
            Err(Error::Limit(format!("a number of {bits} bits is past the limit of 2^22 bits")))
        }
    }
}

pub(crate) fn check_modulus(n: &Integer) -> Result<()> {
    check_positive(n).and(check_length(n))
}

pub(crate) fn check_positive(n: &Integer) -> Result<()> {
    if *n <= Integer::ZERO {
        return Err(Error::Invalid("the modulus must be positive, not zero or negative".into()));
    }
    Ok(())
}

/// Refuses a list of `count` `items` of `bits` bits each, if it is too long.
pub(crate) fn check_list(count: &Integer, bits: u64, items: &str) -> Result<()> {
    if *count > MAX_LIST.into() || count * Integer::from(bits) > MAX_LIST_BITS.into() {
        return Err(Error::Limit(format!(
            "the list of {items} is too long: the limit is {MAX_LIST} items, and 2^30 bits in all"
        )));
    }
    Ok(())
}
