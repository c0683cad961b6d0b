//! The subgroups of Z/n1 × … × Z/nk. Each is a lattice between diag(n)·Z^k and Z^k, and is the
//! product of one subgroup for each prime.

mod count;
mod lattice;
mod list;
mod primary;
mod subgroup;
#[cfg(test)]
mod tests;

use reseau_numbers::{Options, factor};
use reseau_rings::{Control, Error, Integer, IntegerExt, Result};

pub use lattice::SubgroupLattice;
pub use list::Subgroups;
use primary::{Primary, Types};
pub use subgroup::Subgroup;

const MOST_FACTORS: usize = 256;
const MOST_BITS: u64 = 1 << 20;

/// The group Z/n1 × … × Z/nk. An element is k integers.
#[derive(Clone, Debug)]
pub struct AbelianGroup {
    moduli: Vec<Integer>,
    control: Control,
}

/// Which subgroups are wanted; all of them by default.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Filter {
    /// Only those of this order.
    pub order: Option<Integer>,
    /// Only those isomorphic to the product of the cyclic groups of these orders.
    pub invariants: Option<Vec<Integer>>,
    /// Only the cyclic ones.
    pub cyclic: bool,
}

impl Filter {
    /// All subgroups.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`order`](field@Self::order).
    #[must_use]
    pub fn order(self, order: impl Into<Integer>) -> Self {
        Self { order: Some(order.into()), ..self }
    }

    /// Sets [`invariants`](field@Self::invariants).
    #[must_use]
    pub fn invariants(self, orders: impl IntoIterator<Item: Into<Integer>>) -> Self {
        Self { invariants: Some(orders.into_iter().map(Into::into).collect()), ..self }
    }

    /// Sets [`cyclic`](field@Self::cyclic).
    #[must_use]
    pub fn cyclic(self, cyclic: bool) -> Self {
        Self { cyclic, ..self }
    }
}

impl AbelianGroup {
    /// The product of the cyclic groups of these orders.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless they are positive; [`Error::Limit`] past 256 of them, or 2^20 bits
    /// in all.
    pub fn new(moduli: impl IntoIterator<Item: Into<Integer>>) -> Result<Self> {
        let moduli: Vec<Integer> = moduli.into_iter().map(Into::into).collect();
        require_positive(&moduli, "each modulus")?;
        if moduli.len() > MOST_FACTORS || moduli.iter().map(Integer::bits).sum::<u64>() > MOST_BITS
        {
            return Err(Error::Limit(format!(
                "the group is past the limit of {MOST_FACTORS} factors, or an order of 2^20 bits"
            )));
        }
        Ok(Self { moduli, control: Control::new() })
    }

    /// Watches and stops all work on the group. Whatever counts or lists subgroups first factors the
    /// moduli, and fails with [`Error::Stopped`] if it is stopped.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The orders of the factors.
    pub fn moduli(&self) -> &[Integer] {
        &self.moduli
    }

    /// For each prime, its part of the group and the types that `filter` allows there. `None` if it
    /// allows no subgroup.
    fn parts(&self, filter: &Filter) -> Result<Option<Vec<(Primary, Types)>>> {
        require_positive(filter.order.as_slice(), "the order")?;
        require_positive(filter.invariants.as_deref().unwrap_or_default(), "each invariant")?;
        let exponent = self.moduli.iter().fold(Integer::ONE, |lcm, n| lcm.lcm(n));
        let primes = factor(
            &exponent,
            &Options::new().factors(self.moduli.clone()).control(self.control.clone()),
        )?
        .complete()?;
        let (mut order, mut invariants, mut parts) =
            (filter.order.clone(), filter.invariants.clone(), Vec::new());
        for (prime, _) in primes {
            let exponents = self.moduli.iter().map(|n| remove(&mut n.clone(), &prime)).collect();
            let size = order.as_mut().map(|order| remove(order, &prime));
            let exact = invariants
                .as_mut()
                .map(|orders| orders.iter_mut().map(|n| remove(n, &prime)).collect());
            let primary = Primary::new(prime, exponents, &self.moduli);
            let Some(types) = Types::new(&primary, size, exact, filter.cyclic) else {
                return Ok(None);
            };
            parts.push((primary, types));
        }
        let has_other_primes =
            order.iter().chain(invariants.iter().flatten()).any(|rest| *rest != Integer::ONE);
        Ok((!has_other_primes).then_some(parts))
    }
}

fn require_positive(numbers: &[Integer], what: &str) -> Result<()> {
    match numbers.iter().find(|n| **n <= Integer::ZERO) {
        Some(n) => Err(Error::Invalid(format!("{what} must be positive, not {}", n.brief()))),
        None => Ok(()),
    }
}

/// Divides the positive `n` by `prime` as often as it goes, and returns how often that is.
fn remove(n: &mut Integer, prime: &Integer) -> usize {
    if !n.modulo(prime).is_zero() {
        return 0;
    }
    *n = n.div_exact(prime);
    let pairs = remove(n, &prime.pow(2));
    let is_odd = n.modulo(prime).is_zero();
    if is_odd {
        *n = n.div_exact(prime);
    }
    1 + 2 * pairs + usize::from(is_odd)
}
