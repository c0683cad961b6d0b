//! The transform modulo x^n − i, two levels at a time and depth first. Node 1 is the root of the
//! tree, and node v has the children 2v and 2v + 1.

use std::arch::x86_64::*;
use std::sync::OnceLock;

use super::MOST_SIZE;
use crate::long::root_of_unity;

/// Four real parts, and their imaginary parts.
pub(super) type Point = [__m256d; 2];

/// s, s² and s³, for a node that holds a polynomial modulo x^4m − s⁴.
type Roots = [(f64, f64); 3];

/// The roots of the nodes that have at least four of so many points.
fn roots(points: usize) -> &'static [Roots] {
    static TABLES: [OnceLock<Vec<Roots>>; MOST_SIZE.ilog2() as usize] =
        [const { OnceLock::new() }; _];
    TABLES[points.ilog2() as usize].get_or_init(|| {
        // Angles in quarter turns are dyadic, so they are exact.
        let mut angles = vec![0.25; points / 2];
        for node in 2..angles.len() {
            angles[node] = (angles[node / 2] + (node % 2) as f64) / 2.0;
        }
        let powers = |angle: f64| [1.0, 2.0, 3.0].map(|power| root_of_unity(power * angle));
        angles.into_iter().map(powers).collect()
    })
}

/// Replaces two polynomials by the low and the high digits of their product, times their length.
#[target_feature(enable = "avx2,fma")]
pub(super) fn convolve(a: &mut [Point], b: &mut [Point]) {
    let (roots, half) = (roots(a.len()), a.len() / 2);
    if a.len().ilog2().is_multiple_of(2) {
        return below(a, b, 1, roots);
    }
    let root = splat(roots[1][1]);
    let ((a0, a1), (b0, b1)) = (a.split_at_mut(half), b.split_at_mut(half));
    for (u, v) in a0.iter_mut().zip(&mut *a1).chain(b0.iter_mut().zip(&mut *b1)) {
        [*u, *v] = sum_and_difference(*u, times(*v, root));
    }
    below(a0, b0, 2, roots);
    below(a1, b1, 3, roots);
    for (u, v) in a0.iter_mut().zip(a1).chain(b0.iter_mut().zip(b1)) {
        let [sum, difference] = sum_and_difference(*u, *v);
        [*u, *v] = [sum, over(difference, root)];
    }
}

/// `convolve` for a node whose length is a power of four, from 16 on.
#[target_feature(enable = "avx2,fma")]
fn below(a: &mut [Point], b: &mut [Point], node: usize, roots: &[Roots]) {
    let quarter = a.len() / 4;
    pass::<true>(a, &roots[node]);
    pass::<true>(b, &roots[node]);
    if let (Ok(a), Ok(b)) = (a.try_into(), b.try_into()) {
        leaves(a, b, &roots[4 * node..][..4]);
    } else {
        for (i, (a, b)) in a.chunks_exact_mut(quarter).zip(b.chunks_exact_mut(quarter)).enumerate()
        {
            below(a, b, 4 * node + i, roots);
        }
    }
    pass::<false>(a, &roots[node]);
    pass::<false>(b, &roots[node]);
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn leaves(a: &mut [Point; 16], b: &mut [Point; 16], roots: &[Roots]) {
    for i in 0..4 {
        pass::<true>(&mut a[4 * i..][..4], &roots[i]);
        pass::<true>(&mut b[4 * i..][..4], &roots[i]);
    }
    for (a, b) in a.iter_mut().zip(&mut *b) {
        [*a, *b] = digit_product(a, *b);
    }
    for i in 0..4 {
        pass::<false>(&mut a[4 * i..][..4], &roots[i]);
        pass::<false>(&mut b[4 * i..][..4], &roots[i]);
    }
}

/// From a node to its four grandchildren, or back and times four.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn pass<const FORWARD: bool>(points: &mut [Point], roots: &Roots) {
    let (quarter, [s, s2, s3]) =
        (points.len() / 4, [splat(roots[0]), splat(roots[1]), splat(roots[2])]);
    let (low, high) = points.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
        if FORWARD {
            let [p, q] = sum_and_difference(*a, times(*c, s2));
            let [u, [x, y]] = sum_and_difference(times(*b, s), times(*d, s3));
            [*a, *b] = sum_and_difference(p, u);
            // q ± i·(x + iy)
            let [sum, difference] = sum_and_difference(q, [y, x]);
            [*c, *d] = [[difference[0], sum[1]], [sum[0], difference[1]]];
        } else {
            let [p, u] = sum_and_difference(*a, *b);
            let [q, [x, y]] = sum_and_difference(*c, *d);
            let [first, third] = sum_and_difference(p, q);
            let [sum, difference] = sum_and_difference(u, [y, x]);
            [*a, *c] = [first, over(third, s2)];
            [*b, *d] = [over([sum[0], difference[1]], s), over([difference[0], sum[1]], s3)];
        }
    }
}

/// The low and the high lanes of the product, where lanes are the coefficients of a polynomial.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn digit_product(a: &Point, b: Point) -> [Point; 2] {
    // SAFETY: a vector is four floats.
    let [real, imaginary] = unsafe { &*std::ptr::from_ref(a).cast::<[[f64; 4]; 2]>() };
    let digit = |j: usize| splat((real[j], imaginary[j]));
    // The digits moved up by one to six lanes, as seen through the low or the high four.
    let windows = |v: __m256d| {
        let (up, down) =
            (_mm256_permute2f128_pd::<0x08>(v, v), _mm256_permute2f128_pd::<0x81>(v, v));
        let between = |low, high| _mm256_shuffle_pd::<0b0101>(low, high);
        let zero = _mm256_setzero_pd();
        [[between(up, v), between(down, zero)], [up, down], [between(zero, up), between(v, down)]]
    };
    let (x, y) = (windows(b[0]), windows(b[1]));
    let moved = |j: usize, half: usize| [x[j - 1][half], y[j - 1][half]];
    let (mut low, mut high) = (times(b, digit(0)), times(moved(1, 1), digit(1)));
    low = add_product(low, moved(1, 0), digit(1));
    for j in 2..4 {
        low = add_product(low, moved(j, 0), digit(j));
        high = add_product(high, moved(j, 1), digit(j));
    }
    [low, high]
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn splat((real, imaginary): (f64, f64)) -> Point {
    [_mm256_set1_pd(real), _mm256_set1_pd(imaginary)]
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn sum_and_difference([a, b]: Point, [c, d]: Point) -> [Point; 2] {
    [[_mm256_add_pd(a, c), _mm256_add_pd(b, d)], [_mm256_sub_pd(a, c), _mm256_sub_pd(b, d)]]
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn times([a, b]: Point, [c, d]: Point) -> Point {
    [_mm256_fmsub_pd(a, c, _mm256_mul_pd(b, d)), _mm256_fmadd_pd(b, c, _mm256_mul_pd(a, d))]
}

/// The quotient by a root of unity.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn over([a, b]: Point, [c, d]: Point) -> Point {
    [_mm256_fmadd_pd(a, c, _mm256_mul_pd(b, d)), _mm256_fmsub_pd(b, c, _mm256_mul_pd(a, d))]
}

#[target_feature(enable = "avx2,fma")]
#[inline]
fn add_product([x, y]: Point, [a, b]: Point, [c, d]: Point) -> Point {
    [
        _mm256_fmadd_pd(a, c, _mm256_fnmadd_pd(b, d, x)),
        _mm256_fmadd_pd(b, c, _mm256_fmadd_pd(a, d, y)),
    ]
}
