//! Operation tables: which laws they obey, and what they are if they are groups.

mod group;
#[cfg(test)]
mod tests;

use reseau_rings::{Control, ControlExt, Error, Result};

pub use group::GroupFacts;

/// A binary operation on the elements `0..order`. A product may also be a later symbol, which is
/// then outside the set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    symbols: Vec<String>,
    order: usize,
    products: Vec<u32>,
}

/// The laws that a [`Table`] fails, each with a counter-example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// a and b whose product is outside the set.
    pub not_closed: Option<[usize; 2]>,
    /// a, b and c with (a·b)·c ≠ a·(b·c). It is looked for only if the table is closed.
    pub not_associative: Option<[usize; 3]>,
    /// a and b with a·b ≠ b·a.
    pub not_commutative: Option<[usize; 2]>,
    /// The identity, or else for each element e an x with e·x ≠ x or x·e ≠ x.
    pub identity: Result<usize, Vec<usize>>,
    /// If there is an identity: an inverse on both sides for each element that has one.
    pub inverses: Vec<Option<usize>>,
    /// Set if the table is a group.
    pub group: Option<GroupFacts>,
}

impl Table {
    /// The table on the first `order` of `symbols`, with the product of a and b at `a * order + b`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there are `order`² products, at least one, and each is a symbol.
    pub fn new(symbols: Vec<String>, order: usize, products: Vec<u32>) -> Result<Self> {
        let fits = (1..=symbols.len()).contains(&order)
            && order.checked_mul(order) == Some(products.len());
        if !fits || products.iter().any(|&product| product as usize >= symbols.len()) {
            return Err(Error::Invalid(
                "a table needs elements, and one of its symbols for each pair of them".into(),
            ));
        }
        Ok(Self { symbols, order, products })
    }

    /// The number of elements.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The names of the elements, and then of the products that are none.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// a·b. Panics unless both are elements.
    pub fn product(&self, a: usize, b: usize) -> usize {
        self.row(a)[b] as usize
    }

    fn row(&self, a: usize) -> &[u32] {
        &self.products[a * self.order..][..self.order]
    }

    /// All x with a·x = b, for an element a.
    pub fn solve_right(&self, a: usize, b: usize) -> Vec<usize> {
        (0..self.order).filter(|&x| self.product(a, x) == b).collect()
    }

    /// All x with x·a = b, for an element a.
    pub fn solve_left(&self, a: usize, b: usize) -> Vec<usize> {
        (0..self.order).filter(|&x| self.product(x, a) == b).collect()
    }

    /// Tests every law.
    ///
    /// # Cost
    /// n² for each generator at order n, and a group has at most log2 n of them.
    ///
    /// # Errors
    /// [`Error::Stopped`].
    pub fn analyse(&self, control: &Control) -> Result<Analysis> {
        let n = self.order;
        let not_closed = self
            .products
            .iter()
            .position(|&product| product as usize >= n)
            .map(|place| [place / n, place % n]);
        let not_associative = if not_closed.is_none() { self.lights_test(control)? } else { None };
        let not_commutative =
            (0..n).find_map(|a| (a + 1..n).find(|&b| !self.commute(a, b)).map(|b| [a, b]));
        let witnesses: Vec<_> = (0..n)
            .map(|e| (0..n).find(|&x| self.product(e, x) != x || self.product(x, e) != x))
            .collect();
        let identity = witnesses
            .iter()
            .position(Option::is_none)
            .ok_or_else(|| Vec::from_iter(witnesses.iter().flatten().copied()));
        let inverse = |e: usize, a: usize| {
            (0..n).find(|&x| self.product(a, x) == e && self.product(x, a) == e)
        };
        let inverses: Vec<_> =
            identity.iter().flat_map(|&e| (0..n).map(move |a| inverse(e, a))).collect();
        let is_group = not_closed.is_none()
            && not_associative.is_none()
            && inverses.iter().all(Option::is_some);
        control.check()?;
        let group = identity
            .as_ref()
            .ok()
            .filter(|_| is_group)
            .map(|&identity| GroupFacts::new(self, identity));
        Ok(Analysis { not_closed, not_associative, not_commutative, identity, inverses, group })
    }

    fn commute(&self, a: usize, b: usize) -> bool {
        self.product(a, b) == self.product(b, a)
    }

    /// Light's test: the b with (a·b)·c = a·(b·c) for all a and c are closed under products, so only
    /// generators need trying.
    fn lights_test(&self, control: &Control) -> Result<Option<[usize; 3]>> {
        let (mut is_reached, mut reached, mut generators) =
            (vec![false; self.order], Vec::new(), Vec::new());
        for b in 0..self.order {
            if std::mem::replace(&mut is_reached[b], true) {
                continue;
            }
            control.report("testing associativity", Some(reached.len() as f64 / self.order as f64));
            for a in 0..self.order {
                control.check()?;
                let (row, left) = (self.row(a), self.row(self.product(a, b)));
                if let Some(c) =
                    left.iter().zip(self.row(b)).position(|(&left, &bc)| left != row[bc as usize])
                {
                    return Ok(Some([a, b, c]));
                }
            }
            // Brackets no longer matter among these, so each is a word in the generators.
            let (old, mut next) = (reached.len(), 0);
            generators.push(b);
            reached.push(b);
            while let Some(&word) = reached.get(next) {
                for &letter in
                    if next < old { &generators[generators.len() - 1..] } else { &generators }
                {
                    if !std::mem::replace(&mut is_reached[self.product(word, letter)], true) {
                        reached.push(self.product(word, letter));
                    }
                }
                next += 1;
            }
        }
        Ok(None)
    }
}
