//! Distinct-degree factoring by baby steps and giant steps (Kaltofen and Shoup, 1998).
//!
//! With h(i) = x^(p^i), an irreducible of degree d divides h(j) − h(i) just if d divides j − i. So
//! the product of the h(k·l) − h(i) for i < l finds all factors of degrees from (k − 1)·l + 1 to k·l.

use reseau_rings::{Result, Ring};

use super::frobenius::{Frobenius, image_of_x};
use crate::modular::{Composer, Multiplier, Quotient};
use crate::polynomials::Over;
use crate::threads::try_map_if;
use crate::{Coefficients, Polynomials};

/// The degree from which the pool is used.
pub(super) const PARALLEL_DEGREE: usize = 300;
/// The giant steps that share one gcd.
const BATCH: usize = 4;
/// Bounds the coefficients of the baby steps that are kept as transforms, at ten times the memory.
const MOST_PREPARED: usize = 1 << 20;

pub(super) struct Degrees<R: Coefficients> {
    /// The products of all the irreducible factors of one degree, each with that degree.
    pub parts: Vec<(Over<R>, usize)>,
    /// x^p modulo their product.
    pub image: Over<R>,
}

/// f is monic and square-free, of positive degree. With `first_only`, the search ends as soon as it
/// has a part.
pub(super) fn factor<R: Coefficients>(
    ring: &Polynomials<R>,
    f: &Over<R>,
    first_only: bool,
) -> Result<Degrees<R>> {
    ring.report("factoring by degree", None);
    let quotient = Quotient::new(ring, f)?;
    let image = image_of_x(&quotient)?;
    let mut babies = baby_steps(&quotient, &image)?;
    let stride = babies.pop().expect("there are two steps");
    let (rest, giant) = (f.clone(), stride.clone());
    let mut search =
        Search { ring, babies, stride, giant, reached: 0, rest, parts: Vec::new(), first_only };
    search.advance(&quotient)?;
    while !search.is_over() {
        search.advance(&Quotient::new(ring, &search.rest)?)?;
    }
    let Search { mut parts, rest, .. } = search;
    if let Some(degree @ 1..) = rest.degree() {
        parts.push((rest, degree));
    }
    Ok(Degrees { parts, image })
}

/// h(0), …, h(l). They end early if they come back to x, since every degree then divides l.
fn baby_steps<R: Coefficients>(
    quotient: &Quotient<'_, R>,
    image: &Over<R>,
) -> Result<Vec<Over<R>>> {
    let (count, x) = ((quotient.degree() / 2).isqrt().max(1), quotient.ring.polynomial([0, 1]));
    let mut steps = vec![quotient.reduce(&x)?, image.clone()];
    if count > 1 && *image != x {
        let frobenius = Frobenius::new(quotient, image, count - 1)?;
        while steps.len() <= count && steps[steps.len() - 1] != x {
            steps.push(frobenius.apply(&steps[steps.len() - 1])?);
        }
    }
    Ok(steps)
}

struct Search<'a, R: Coefficients> {
    ring: &'a Polynomials<R>,
    babies: Vec<Over<R>>,
    /// h(l), and h(`reached`) once that is positive.
    stride: Over<R>,
    giant: Over<R>,
    /// `rest` has no factor of a degree up to this.
    reached: usize,
    rest: Over<R>,
    parts: Vec<(Over<R>, usize)>,
    first_only: bool,
}

impl<R: Coefficients> Search<'_, R> {
    /// The giant steps that it takes to show that the rest is irreducible.
    fn steps_left(&self) -> usize {
        ((self.rest.len() - 1) / 2).saturating_sub(self.reached).div_ceil(self.babies.len())
    }

    fn is_over(&self) -> bool {
        self.steps_left() == 0 || self.first_only && !self.parts.is_empty()
    }

    /// Works modulo one multiple of the rest, until a smaller modulus is worth new tables.
    fn advance(&mut self, quotient: &Quotient<'_, R>) -> Result<()> {
        let (ring, n) = (self.ring, quotient.degree());
        let (parallel, prepared) = (n >= PARALLEL_DEGREE, n * self.babies.len() <= MOST_PREPARED);
        for step in self.babies.iter_mut().chain([&mut self.stride, &mut self.giant]) {
            *step = quotient.reduce(step)?;
        }
        let opposite = |i| quotient.multiplier(ring.neg(&self.babies[i]), prepared);
        let opposites = try_map_if(parallel, self.babies.len(), &opposite)?;
        let mut composer = None;
        while !self.is_over() && (4 * self.rest.len() > 3 * n || self.steps_left() <= BATCH) {
            ring.report(
                "factoring by degree",
                Some(2.0 * self.reached as f64 / self.rest.len() as f64),
            );
            // The first interval goes alone, since it most often ends the search or shortens it.
            let mut giants = Vec::from_iter((self.reached == 0).then(|| self.giant.clone()));
            while self.reached > 0 && giants.len() < self.steps_left().min(BATCH) {
                let composer = match &mut composer {
                    Some(composer) => composer,
                    none => none.insert(Composer::new(
                        quotient,
                        &self.stride,
                        n,
                        self.steps_left().div_ceil(2),
                    )?),
                };
                self.giant = composer.compose(&self.giant)?;
                giants.push(self.giant.clone());
            }
            let product = |i| interval(quotient, &giants[i], &opposites, prepared);
            self.take_factors(quotient, &giants, &try_map_if(parallel, giants.len(), &product)?)?;
        }
        Ok(())
    }

    fn take_factors(
        &mut self,
        quotient: &Quotient<'_, R>,
        giants: &[Over<R>],
        products: &[Over<R>],
    ) -> Result<()> {
        let ring = self.ring;
        let all = products[1..]
            .iter()
            .try_fold(products[0].clone(), |all, next| quotient.mul(&all, next))?;
        let mut found = ring.gcd(&self.rest, &all)?;
        self.rest = ring.quotient(&self.rest, &found)?;
        for (giant, product) in giants.iter().zip(products) {
            let group = ring.gcd(&found, product)?;
            found = ring.quotient(&found, &group)?;
            self.refine(group, giant)?;
            self.reached += self.babies.len();
        }
        Ok(())
    }

    /// Splits by degree the factors that the giant step after `reached` has found.
    fn refine(&mut self, mut group: Over<R>, giant: &Over<R>) -> Result<()> {
        let ring = self.ring;
        for (baby, degree) in self.babies.iter().rev().zip(self.reached + 1..) {
            if group.len() <= 2 * degree {
                break;
            }
            let part = ring.gcd(&group, &ring.sub(giant, baby))?;
            if part.len() > 1 {
                group = ring.quotient(&group, &part)?;
                self.parts.push((part, degree));
            }
        }
        if let Some(degree @ 1..) = group.degree() {
            self.parts.push((group, degree));
        }
        Ok(())
    }
}

/// The product of the differences between a giant step and each baby step.
fn interval<R: Coefficients>(
    quotient: &Quotient<'_, R>,
    giant: &Over<R>,
    opposites: &[Multiplier<R>],
    prepared: bool,
) -> Result<Over<R>> {
    let giant = quotient.multiplier(giant.clone(), prepared)?;
    opposites
        .iter()
        .try_fold(quotient.ring.one(), |product, baby| quotient.mul_by(&product, &[&giant, baby]))
}
