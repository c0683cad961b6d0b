//! The choice of t and s.

use std::collections::BTreeMap;

use reseau_kernels::montgomery::LANES;
use reseau_rings::Integer;

use super::characters::Order;
use crate::integers::product;
use crate::is_word_prime;

/// t divides the product of these powers, which bounds the degrees of the rings.
const ORDERS: [(u64, u32); 8] =
    [(2, 5), (3, 3), (5, 2), (7, 1), (11, 1), (13, 1), (17, 1), (19, 1)];
/// A Jacobi sum needs a table of q words.
const LARGEST_PRIME: u64 = 1 << 22;
/// With s this much longer than √n, few powers are short enough to need a division.
const SPARE_BITS: f64 = 4.0;

pub(super) struct Plan {
    pub t: u64,
    /// Odd, above √n, and such that the order of every unit divides t.
    pub s: Integer,
    /// The primes of s.
    pub primes: Vec<u64>,
}

impl Plan {
    /// The cheapest plan for a number of this length.
    pub fn new(bits: u64) -> Self {
        let mut divisors = vec![1];
        for (p, most) in ORDERS {
            divisors =
                divisors.iter().flat_map(|d| (0..=most).map(move |k| d * p.pow(k))).collect();
        }
        divisors.retain(|d| d % 2 == 0);
        divisors.sort_unstable();
        let costs = Costs::new(bits);
        let price = |q: u64| {
            orders_of(q).map(|order| costs.character(order, q)).sum::<f64>() / (q as f64).log2()
        };
        // A prime far above the length to be reached never repays its table.
        let candidates = divisors
            .iter()
            .map(|d| d + 1)
            .take_while(|&q| q <= LARGEST_PRIME.min(64 + bits.pow(2)));
        let mut priced: Vec<_> =
            candidates.filter(|&q| is_word_prime(q)).map(|q| (price(q), q)).collect();
        priced.sort_by(|a, b| a.0.total_cmp(&b.0));

        let (mut best, mut least_cost) =
            (Self { t: 0, s: Integer::ONE, primes: Vec::new() }, f64::INFINITY);
        for t in divisors {
            if costs.last_step * t as f64 >= least_cost {
                break;
            }
            let (mut missing, mut primes) = (bits as f64 / 2.0 + SPARE_BITS, Vec::new());
            for &(_, q) in priced.iter().filter(|(_, q)| t % (q - 1) == 0) {
                if missing > 0.0 {
                    missing -= (power_in_s(q, t) as f64).log2();
                    primes.push(q);
                }
            }
            let plan = Self { t, s: Integer::ONE, primes };
            if missing <= 0.0 && costs.plan(&plan) < least_cost {
                (least_cost, best) = (costs.plan(&plan), plan);
            }
        }
        let powers: Vec<_> = best.primes.iter().map(|&q| power_in_s(q, best.t).into()).collect();
        Self { s: product(&powers), ..best }
    }

    /// The primes of t.
    pub fn small_primes(&self) -> impl Iterator<Item = u64> {
        ORDERS.into_iter().map(|(p, _)| p).filter(|&p| self.t.is_multiple_of(p))
    }

    /// For each order, the primes q that need a character of it.
    pub fn by_order(&self) -> BTreeMap<Order, Vec<u64>> {
        let mut primes = BTreeMap::<_, Vec<_>>::new();
        for &q in &self.primes {
            orders_of(q).for_each(|order| primes.entry(order).or_default().push(q));
        }
        primes
    }
}

/// The highest power of q modulo which the order of every unit divides t.
fn power_in_s(q: u64, t: u64) -> u64 {
    if t.is_multiple_of(q) { q * power_in_s(q, t / q) } else { q }
}

/// The highest prime powers in q − 1.
fn orders_of(q: u64) -> impl Iterator<Item = Order> {
    ORDERS.into_iter().filter_map(move |(p, most)| {
        (1..=most).rfind(|&k| (q - 1).is_multiple_of(p.pow(k))).map(|k| Order { p, k })
    })
}

/// Estimates in cycles.
struct Costs {
    /// One product of long numbers for each bit of n, in all lanes.
    products: f64,
    /// One power of n modulo s.
    last_step: f64,
}

impl Costs {
    fn new(bits: u64) -> Self {
        let (bits, digits, limbs) =
            (bits as f64, bits as f64 / 27.0 + 4.0, bits as f64 / 128.0 + 2.0);
        Self { products: 0.7 * bits * digits * digits, last_step: 8.0 * limbs * limbs }
    }

    fn batch(&self, order: Order) -> f64 {
        let degree = order.degree() as f64;
        self.products * (0.4 * degree * (degree + 1.0) + 1.4 * degree)
    }

    fn table(q: u64) -> f64 {
        20.0 * q as f64
    }

    fn character(&self, order: Order, q: u64) -> f64 {
        self.batch(order) / LANES as f64 + Self::table(q)
    }

    fn plan(&self, plan: &Plan) -> f64 {
        let characters = plan.by_order().into_iter().map(|(order, primes)| {
            primes.len().div_ceil(LANES) as f64 * self.batch(order)
                + Self::table(primes.iter().sum())
        });
        characters.sum::<f64>() + self.last_step * plan.t as f64
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::IntegerExt;

    use super::*;

    #[test]
    fn every_length_has_a_sound_plan() {
        for bits in
            (2..40).chain((40..super::super::MAX_BITS).step_by(499)).chain([super::super::MAX_BITS])
        {
            let plan = Plan::new(bits);
            assert!(plan.s.pow(2).bits() > bits, "{bits}");
            assert_eq!(Integer::from(2).pow_mod(&plan.t.into(), &plan.s), Integer::ONE);
            assert!(
                plan.primes
                    .iter()
                    .all(|&q| orders_of(q).map(Order::value).product::<u64>() == q - 1)
            );
        }
    }
}
