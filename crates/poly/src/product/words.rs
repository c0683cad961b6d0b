//! Products modulo a word.

use std::ops::Range;

use reseau_kernels::Simd;
use reseau_kernels::poly::{Shape, WordTransform, schoolbook};
use reseau_rings::{Result, WordResidues};

use super::plain::Plain;
use crate::limits::size;
use crate::polynomial::low;
use crate::threads::try_map_if;
use crate::{Algorithm, Polynomials};

/// A transform's point modulo one prime costs as much as this many of the schoolbook's products.
const TERMS_FOR_A_POINT: usize = 8;
/// Karatsuba's method never beats both of the others here, so this serves only when it is asked for.
pub(crate) const KARATSUBA_CUTOFF: usize = 32;
/// A factor this many times longer than the other is taken in pieces.
pub(super) const LOPSIDED: usize = 16;
/// The least size of a transform for such pieces.
const LEAST_PIECE: usize = 512;
/// The coefficients from which the pieces are shared among threads.
const PARALLEL_LENGTH: usize = 1 << 15;

pub(crate) fn product(
    ring: &Polynomials<WordResidues>,
    a: &[u64],
    b: &[u64],
    range: Range<usize>,
    algorithm: Option<Algorithm>,
) -> Result<Vec<u64>> {
    ring.allow(size(range.len(), 0))?;
    let (simd, modulus) = (Simd::current(), ring.base.kernel());
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let plain = Plain { ring: &ring.base, cutoff: KARATSUBA_CUTOFF, check: &|| ring.check() };
    let shape = Shape::window(a.len() + b.len() - 1, &range);
    match algorithm {
        Some(Algorithm::Schoolbook) => return plain.schoolbook(a, b, range),
        Some(Algorithm::Karatsuba) => return plain.karatsuba_window(a, b, range),
        Some(Algorithm::Fft) => {}
        None => {
            let points = shape.points() * WordTransform::likely_primes(modulus, short.len());
            if short.len().saturating_mul(long.len().min(range.len())) <= TERMS_FOR_A_POINT * points
            {
                return Ok(schoolbook(simd, modulus, a, b, range));
            }
        }
    }
    if range.len() / LOPSIDED >= short.len().max(LEAST_PIECE / 4) {
        return in_pieces(ring, short, long, range);
    }
    let transform = WordTransform::new(simd, modulus, shape, short.len());
    ring.unless_stopped(transform.stopped_by(ring.stopper(shape.points())).product(a, b, range))
}

/// Each piece of the result is a middle product, and all share the short factor's transform.
fn in_pieces(
    ring: &Polynomials<WordResidues>,
    short: &[u64],
    long: &[u64],
    range: Range<usize>,
) -> Result<Vec<u64>> {
    let (shape, degree) = (Shape::cyclic(LEAST_PIECE.max(4 * short.len())), short.len() - 1);
    let transform = WordTransform::new(Simd::current(), ring.base.kernel(), shape, short.len());
    let (spectrum, step) = (transform.forward(short), shape.size() - degree);
    let pieces = try_map_if(range.len() >= PARALLEL_LENGTH, range.len().div_ceil(step), &|i| {
        let start = range.start + i * step;
        ring.check()?;
        let (first, end) = (start.saturating_sub(degree), range.end.min(start + step));
        let sum = transform.dot(&[(&spectrum, &transform.forward(&low(long, end)[first..]))]);
        ring.unless_stopped(transform.recover(sum, start - first..end - first))
    });
    Ok(pieces?.concat())
}
