//! What a table tells once it is known to be a group.

use super::Table;

/// The structure of a group, from its [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GroupFacts {
    /// The order of each element.
    pub orders: Vec<usize>,
    /// The elements that commute with all.
    pub centre: Vec<usize>,
    /// If it is abelian: the orders of its cyclic factors, each above 1 and dividing the next.
    pub invariants: Option<Vec<usize>>,
}

impl GroupFacts {
    pub(super) fn new(table: &Table, identity: usize) -> Self {
        let n = table.order();
        let order = |a: usize| {
            std::iter::successors(Some(a), |&power| {
                (power != identity).then(|| table.product(a, power))
            })
            .count()
        };
        let orders: Vec<usize> = (0..n).map(order).collect();
        let centre: Vec<usize> = (0..n).filter(|&a| (0..n).all(|b| table.commute(a, b))).collect();
        Self { invariants: (centre.len() == n).then(|| invariants(&orders)), orders, centre }
    }
}

/// The elements that p^i kills outnumber those that p^(i−1) kills by a factor of p for each
/// invariant that p^i divides.
fn invariants(orders: &[usize]) -> Vec<usize> {
    let (mut rest, mut falling) = (orders.len(), Vec::new());
    for prime in 2..=orders.len() {
        let (mut power, mut killed) = (1usize, 1);
        while rest.is_multiple_of(prime) {
            power *= prime;
            let growth =
                orders.iter().filter(|&&order| power.is_multiple_of(order)).count() / killed;
            let count = growth.ilog(prime) as usize;
            falling.resize(falling.len().max(count), 1);
            falling[..count].iter_mut().for_each(|invariant| *invariant *= prime);
            (rest, killed) = (rest / growth, killed * growth);
        }
    }
    falling.into_iter().rev().collect()
}
