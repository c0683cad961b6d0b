//! Euclid's algorithm in Z\[i\], steered by leading bits. Every step is unimodular, so a quotient
//! that truncation spoils costs time and never the answer.

use crate::{
    Bezout, Control, ControlExt, Euclidean, Gaussian, GaussianIntegers, IntegerExt, Result,
};

/// Up to this length, dividing is cheaper than truncating.
const PLAIN_BITS: u64 = 64;
/// Kept beyond twice the bits to be removed, so that the steps also fit the whole numbers.
const GUARD_BITS: u64 = 16;

type Pair = [Gaussian; 2];

pub(super) fn gcd(a: &Gaussian, b: &Gaussian, control: &Control) -> Result<Gaussian> {
    let mut pairs = [[a.clone(), b.clone()]];
    shorten(&mut pairs, 0, control)?;
    let [[gcd, _]] = pairs;
    Ok(gcd)
}

pub(super) fn bezout(a: &Gaussian, b: &Gaussian, control: &Control) -> Result<Bezout<Gaussian>> {
    let mut pairs = with_identity([a.clone(), b.clone()]);
    shorten(&mut pairs, 0, control)?;
    let [[gcd, _], [s, null_s], [t, null_t]] = pairs;
    if null_s.is_zero() {
        return Ok(Bezout::new(gcd, s, t));
    }
    let (excess, s) = GaussianIntegers.div_rem(&s, &null_s);
    Ok(Bezout::new(gcd, s, t - excess * null_t))
}

fn with_identity(pair: Pair) -> [Pair; 3] {
    [pair, [1.into(), 0.into()], [0.into(), 1.into()]]
}

/// Takes steps until the second number of the first pair has at most `goal` bits, and takes the
/// same steps on the other pairs.
fn shorten(pairs: &mut [Pair], goal: u64, control: &Control) -> Result<()> {
    while pairs[0][1].bits() > goal {
        control.check()?;
        let (quotient, _) = GaussianIntegers.div_rem(&pairs[0][0], &pairs[0][1]);
        for pair in pairs.iter_mut() {
            pair[0] = &pair[0] - &(&quotient * &pair[1]);
            pair.swap(0, 1);
        }
        let length = pairs[0][0].bits();
        let gap = length - goal;
        let stride = if 2 * gap + GUARD_BITS < length { gap } else { gap / 2 };
        if length <= PLAIN_BITS || pairs[0][1].bits() + stride <= length {
            continue;
        }
        let dropped = length.saturating_sub(2 * stride + GUARD_BITS);
        let cut = |part: &crate::Integer| part.times_power_of_two(-(dropped as i64));
        let mut leading =
            with_identity(pairs[0].each_ref().map(|a| Gaussian::new(cut(&a.re), cut(&a.im))));
        shorten(&mut leading, length - dropped - stride, control)?;
        for pair in pairs.iter_mut() {
            control.check()?;
            *pair = [0, 1].map(|i| &leading[1][i] * &pair[0] + &leading[2][i] * &pair[1]);
        }
    }
    Ok(())
}
