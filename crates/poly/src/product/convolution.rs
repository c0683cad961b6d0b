//! Sums of products whose factors are transformed once and used often.

use std::ops::Range;

use reseau_kernels::Simd;
use reseau_kernels::poly::{Shape, Spectrum, WordTransform};
use reseau_rings::Result;

use crate::coefficients::Words;
use crate::polynomial::{high, low, resized};
use crate::polynomials::add_to;
use crate::{Coefficients, Polynomials};

/// Transforms pay from this many points, and as many again for each prime.
const LEAST_POINTS: usize = 32;

/// Computes windows of sums of products. Modulo a word, and unless the shape is short, it works by
/// transforms, and so modulo x^[`size`](Self::size) − 1. Otherwise each product is taken by itself,
/// and nothing wraps.
pub struct Convolution<'a, R: Coefficients> {
    ring: &'a Polynomials<R>,
    transform: Option<(WordTransform, Words<R::Element>)>,
}

/// A factor, as a [`Convolution`] wants it.
pub struct Image<E> {
    /// One of the two is empty.
    coefficients: Vec<E>,
    spectrum: Spectrum,
}

impl<'a, R: Coefficients> Convolution<'a, R> {
    /// For results each of whose coefficients is a sum of at most `terms` products.
    pub fn new(ring: &'a Polynomials<R>, shape: Shape, terms: usize) -> Self {
        let pays = |words: &Words<_>| {
            shape.points()
                >= LEAST_POINTS * (1 + WordTransform::likely_primes(words.modulus, terms))
        };
        let transform = ring.base.words().filter(pays).map(|words| {
            let transform = WordTransform::new(Simd::current(), words.modulus, shape, terms);
            (transform.stopped_by(ring.stopper(shape.points())), words)
        });
        Self { ring, transform }
    }

    /// A convolution of at most as many points, which can use this one's images.
    pub fn shortened(&self, shape: Shape) -> Self {
        let transform = self.transform.as_ref();
        Self {
            ring: self.ring,
            transform: transform.map(|(t, words)| (t.shortened(shape), *words)),
        }
    }

    /// The transform, if there is one.
    pub fn transform(&self) -> Option<&WordTransform> {
        self.transform.as_ref().map(|(transform, _)| transform)
    }

    /// Where products wrap round; `usize::MAX` if they do not.
    pub fn size(&self) -> usize {
        self.transform().map_or(usize::MAX, |transform| transform.shape().size())
    }

    /// The first `count` coefficients of `a`, wrapped as products are.
    pub fn wrapped(&self, a: &[R::Element], count: usize) -> Vec<R::Element> {
        let mut sums = resized(low(a, self.size()), count);
        for piece in high(a, self.size()).chunks(self.size()) {
            add_to(&self.ring.base, &mut sums, piece);
        }
        sums
    }

    /// Prepares a factor.
    pub fn image(&self, a: &[R::Element]) -> Image<R::Element> {
        match &self.transform {
            Some((transform, words)) => {
                Image { coefficients: Vec::new(), spectrum: transform.forward((words.view)(a)) }
            }
            None => Image { coefficients: a.to_vec(), spectrum: Spectrum::default() },
        }
    }

    /// The coefficients in `range` of Σ a·b. The range lies within the points of the shape.
    pub fn sum(
        &self,
        pairs: &[[&Image<R::Element>; 2]],
        range: Range<usize>,
    ) -> Result<Vec<R::Element>> {
        let ring = self.ring;
        if let Some((transform, words)) = &self.transform {
            ring.check()?;
            let spectra: Vec<_> = pairs.iter().map(|[a, b]| (&a.spectrum, &b.spectrum)).collect();
            let sum = transform.recover(transform.dot(&spectra), range);
            return ring.unless_stopped(sum).map(words.own);
        }
        let mut terms =
            pairs.iter().map(|[a, b]| ring.window(&a.coefficients, &b.coefficients, range.clone()));
        let mut sum = terms.next().unwrap_or_else(|| Ok(resized(&[], range.len())))?;
        for term in terms {
            add_to(&ring.base, &mut sum, &term?);
        }
        Ok(sum)
    }
}
