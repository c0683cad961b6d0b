//! The equations under a monomial order, with distinct leading monomials.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, LongResidues, Result, Ring};

use super::Multivariate;
use super::multivariate::Monomial;

/// Up to this many variables, each gets an order in which it comes first.
const FEW_VARIABLES: usize = 4;

/// Terms from the leading one down, each with an exponent for every variable.
pub(super) type Terms = Vec<(Monomial, Integer)>;

pub(super) struct System<'a> {
    pub equations: Vec<Terms>,
    pub modulus: &'a Integer,
    pub least: &'a Integer,
    pub radii: &'a [Integer],
    /// Monomials are ordered by their degree with these weights, and then lexicographically.
    weights: Vec<u64>,
}

impl<'a> System<'a> {
    /// The system under each of some orders that give it different leading monomials.
    pub fn by_orders(
        equations: &[Multivariate],
        modulus: &'a Integer,
        least: &'a Integer,
        radii: &'a [Integer],
        control: &Control,
    ) -> Result<Vec<Self>> {
        let by_size: Vec<u64> = radii.iter().map(Integer::bits).collect();
        let favoured = (0..radii.len()).filter(|_| radii.len() <= FEW_VARIABLES);
        let favouring = favoured
            .map(|first| (0..radii.len()).map(|i| if i == first { 1 << 24 } else { 1 }).collect());
        let mut systems: Vec<Self> = Vec::new();
        for weights in [by_size, vec![1; radii.len()]].into_iter().chain(favouring) {
            let mut system = Self { equations: Vec::new(), modulus, least, radii, weights };
            for equation in equations {
                control.check()?;
                system.add(equation)?;
            }
            if !systems.iter().any(|other| other.leaders().eq(system.leaders())) {
                systems.push(system);
            }
        }
        Ok(systems)
    }

    fn leaders(&self) -> impl Iterator<Item = &Monomial> {
        self.equations.iter().map(|terms| &terms[0].0)
    }

    pub fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        let degree = |exponents: &[u32]| {
            exponents.iter().zip(&self.weights).map(|(&e, w)| u64::from(e) * w).sum::<u64>()
        };
        degree(a).cmp(&degree(b)).then_with(|| a.cmp(b))
    }

    /// Clears from `equation` the leading monomials of the others, and makes it monic if it can.
    fn add(&mut self, equation: &Multivariate) -> Result<()> {
        let ring = LongResidues::new(self.modulus.clone())?;
        let padded = |exponents: &[u32]| {
            (0..self.radii.len()).map(|i| exponents.get(i).copied().unwrap_or(0)).collect()
        };
        let mut sums: BTreeMap<Monomial, Integer> =
            equation.terms().map(|(c, exponents)| (padded(exponents), c.clone())).collect();
        for other in self.equations.iter().filter(|other| other[0].1 == Integer::ONE) {
            let factor = sums.get(&other[0].0).map_or(Integer::ZERO, |c| ring.neg(c));
            other.iter().for_each(|(monomial, c)| {
                ring.add_product(sums.entry(monomial.clone()).or_default(), &factor, c)
            });
        }
        let mut terms: Terms = sums.into_iter().filter(|(_, c)| !c.is_zero()).collect();
        terms.sort_by(|a, b| self.compare(&b.0, &a.0));
        if let Some(Ok(inverse)) = terms.first().map(|(_, leading)| ring.inverse(leading)) {
            terms.iter_mut().for_each(|(_, c)| *c = ring.mul(c, &inverse));
        }
        // A constant says nothing of where the roots are, and the final check respects it.
        if terms.first().is_some_and(|(monomial, _)| monomial.iter().any(|&e| e > 0)) {
            self.equations.push(terms);
        }
        Ok(())
    }

    /// Log2 of a monomial at the bounds.
    pub fn size(&self, monomial: &[u32]) -> f64 {
        monomial.iter().zip(self.radii).map(|(&e, radius)| f64::from(e) * radius.log2()).sum()
    }
}
