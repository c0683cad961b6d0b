//! The ring R\[x\] as an object, and its linear operations.

use std::sync::Arc;

use reseau_kernels::Simd;
use reseau_kernels::poly::{Stopper, are_reduced};
use reseau_rings::{Control, ControlExt, Error, Integer, Result, Ring, Sealed};

use crate::limits::{fits, too_large};
use crate::polynomial::{high, resized};
use crate::{Coefficients, Polynomial};

/// A polynomial over the ring `R`.
pub(crate) type Over<R> = Polynomial<<R as Ring>::Element>;

/// The polynomials in one variable over a ring: Z, Q or Z/n.
///
/// Sums, and products that need no watching, come from its [`Ring`] methods. Every method that
/// returns a `Result` may also give:
/// - [`Error::Stopped`] if its [`control`](Self::control) ends the work;
/// - [`Error::Limit`] if a result would have over 2^32 bits, counting at least 64 for each
///   coefficient;
/// - [`Error::Invalid`] for a residue that is not reduced, which another ring must have made.
///
/// Costs count operations on coefficients, where M(n) = O(n log n) is that of a product.
///
/// # Example
/// ```
/// use reseau::poly::Polynomials;
/// use reseau::{Ring, WordResidues};
///
/// let ring = Polynomials::new(WordResidues::new(6)?);
/// let (f, g) = (ring.polynomial([3, 0, 2]), ring.polynomial([1, 3]));
/// // 2·3 = 0, so the degree drops.
/// assert_eq!(ring.product(&f, &g)?.to_string(), "2*x^2 + 3*x + 3");
/// assert_eq!(ring.sub(&f, &g).coefficients(), [2, 3, 2]);
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomials<R> {
    pub(crate) base: R,
    /// `None` for the operations of [`Ring`], which cannot fail: no stop and no limit applies.
    control: Option<Control>,
    pub(crate) seed: u64,
}

impl<R: Coefficients> Polynomials<R> {
    /// The polynomials with coefficients in `base`.
    pub fn new(base: R) -> Self {
        Self { base, control: Some(Control::new()), seed: 0 }
    }

    /// Has `control` watch and stop all later work.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control: Some(control), ..self }
    }

    /// Seeds the random choices of factoring. They change its time, never its result.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The polynomial whose coefficients are the images of these integers, the constant first.
    pub fn polynomial(
        &self,
        integers: impl IntoIterator<Item: Into<Integer>>,
    ) -> Polynomial<R::Element> {
        Polynomial::new(integers.into_iter().map(|a| self.base.element(&a.into())).collect())
    }

    /// The polynomial with these coefficients, the constant first. Residues are reduced.
    pub fn with_coefficients(&self, mut coefficients: Vec<R::Element>) -> Polynomial<R::Element> {
        coefficients.iter_mut().for_each(|c| self.base.canonicalise(c));
        Polynomial::new(coefficients)
    }

    /// The derivative.
    pub fn derivative(&self, f: &Polynomial<R::Element>) -> Polynomial<R::Element> {
        let (base, one, mut power) = (&self.base, self.base.one(), self.base.zero());
        let term = |c| {
            power = base.add(&power, &one);
            base.mul(&power, c)
        };
        Polynomial::new(high(f, 1).iter().map(term).collect())
    }
}

/// For the workspace. Coefficients come as slices, which a ring made.
#[doc(hidden)]
impl<R: Coefficients> Polynomials<R> {
    /// The polynomials over another ring, under the same control and seed.
    pub fn over<S>(&self, base: S) -> Polynomials<S> {
        Polynomials { base, control: self.control.clone(), seed: self.seed }
    }

    /// The same ring with no stop and no limit, so that products cannot fail.
    pub fn unwatched(&self) -> Self {
        Self { base: self.base.clone(), control: None, seed: self.seed }
    }

    /// The control, for work in other crates.
    pub fn watcher(&self) -> Control {
        self.control.clone().unwrap_or_default()
    }

    /// Fails once the work should stop.
    pub fn check(&self) -> Result<()> {
        Ok(self.control.as_ref().map_or(Ok(()), Control::check)?)
    }

    /// What stops a transform of this many points, if it is long enough to need it.
    pub fn stopper(&self, points: usize) -> Option<Stopper> {
        const WATCHED_POINTS: usize = 1 << 20;
        let control = self.control.as_ref().filter(|_| points >= WATCHED_POINTS)?.clone();
        Some(Arc::new(move || control.check().is_err()))
    }

    /// The result of a kernel, which gives `None` if its stopper spoke.
    pub fn unless_stopped<T>(&self, result: Option<T>) -> Result<T> {
        result.ok_or_else(|| self.check().expect_err("a control that has stopped stays so"))
    }

    /// A constant.
    pub fn constant(&self, c: R::Element) -> Over<R> {
        Polynomial::new(vec![c])
    }

    /// a + b.
    pub fn plus(&self, a: &[R::Element], b: &[R::Element]) -> Over<R> {
        let mut sum = resized(a, a.len().max(b.len()));
        add_to(&self.base, &mut sum, b);
        Polynomial::new(sum)
    }

    /// a − b.
    pub fn minus(&self, a: &[R::Element], b: &[R::Element]) -> Over<R> {
        let mut difference = resized(a, a.len().max(b.len()));
        subtract_from(&self.base, &mut difference, b);
        Polynomial::new(difference)
    }

    /// c·a.
    pub fn scaled(&self, a: &[R::Element], c: &R::Element) -> Over<R> {
        let mut scaled = vec![self.base.zero(); a.len()];
        self.base.add_multiple(&mut scaled, c, a);
        Polynomial::new(scaled)
    }

    /// `a` over its leading coefficient; zero stays zero.
    pub fn monic(&self, a: &[R::Element]) -> Result<Over<R>> {
        a.last().map_or(Ok(self.zero()), |last| Ok(self.scaled(a, &self.base.inverse(last)?)))
    }

    pub(crate) fn report(&self, stage: &'static str, fraction: Option<f64>) {
        self.control.iter().for_each(|control| control.report(stage, fraction));
    }

    /// Refuses a result of this many bits, if it is past the limit.
    pub(crate) fn allow(&self, bits: u64) -> Result<()> {
        if fits(bits) || self.control.is_none() { Ok(()) } else { Err(too_large()) }
    }

    /// Refuses what a caller gives if it is not of this ring.
    pub(crate) fn admit(&self, inputs: &[&[R::Element]]) -> Result<()> {
        let is_ours = |input: &&[_]| match self.base.words() {
            Some(words) => are_reduced(Simd::current(), words.modulus, (words.view)(input)),
            None => input.iter().all(|c| self.base.is_canonical(c)),
        };
        if inputs.iter().all(is_ours) {
            return self.check();
        }
        Err(Error::Invalid("a residue is not reduced; was it made for another modulus?".into()))
    }
}

/// `target += source`, over the shorter slice.
pub(crate) fn add_to<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    target.iter_mut().zip(source).for_each(|(sum, term)| *sum = ring.add(sum, term));
}

/// `target -= source`, over the shorter slice.
pub(crate) fn subtract_from<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    target.iter_mut().zip(source).for_each(|(sum, term)| *sum = ring.sub(sum, term));
}

impl<R> Sealed for Polynomials<R> {}

impl<R: Coefficients> Ring for Polynomials<R> {
    type Element = Polynomial<R::Element>;

    fn element(&self, value: &Integer) -> Over<R> {
        self.constant(self.base.element(value))
    }

    fn characteristic(&self) -> Integer {
        self.base.characteristic()
    }

    fn add(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.plus(a, b)
    }

    fn sub(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.minus(a, b)
    }

    fn mul(&self, a: &Over<R>, b: &Over<R>) -> Over<R> {
        self.unwatched().times(a, b).expect("nothing stops it")
    }

    /// A unit is a constant unit plus, modulo some n, a nilpotent such as 2x modulo 4.
    fn inverse(&self, a: &Over<R>) -> Result<Over<R>> {
        let (base, n) = (&self.base, self.characteristic());
        let is_nilpotent = |c| base.is_zero(&base.pow(c, &n.bits().max(1).into()));
        if !high(a, 1).iter().all(is_nilpotent) {
            return Err(Error::Invalid("a polynomial of positive degree is not invertible".into()));
        }
        // Newton's iteration squares the error, which is nilpotent.
        let mut inverse = self.constant(base.inverse(a.first().unwrap_or(&base.zero()))?);
        loop {
            let error = self.minus(&self.one(), &self.times(a, &inverse)?);
            if error.is_zero() {
                return Ok(inverse);
            }
            inverse = self.plus(&inverse, &self.times(&inverse, &error)?);
        }
    }

    fn is_zero(&self, a: &Over<R>) -> bool {
        a.is_zero()
    }

    fn canonicalise(&self, a: &mut Over<R>) {
        *a = self.with_coefficients(std::mem::take(a).into_coefficients());
    }

    fn is_canonical(&self, a: &Over<R>) -> bool {
        a.iter().all(|c| self.base.is_canonical(c))
    }
}
