//! The complex transform modulo x^n − i, on eight sequences side by side.
//!
//! A real polynomial modulo x^2n + 1 is a complex one modulo x^n − i, with coefficient `j + n` as
//! the imaginary part of coefficient `j`. Each level splits x^2m − w² into x^m − w and x^m + w.

use std::f64::consts::FRAC_PI_2;

use crate::{Fma, Simd};

pub(super) const LANES: usize = 8;

/// Eight real parts, then their imaginary parts.
pub(super) type Point = [[f64; LANES]; 2];

/// The error of a level relative to its values, in units of 2^-53: 1 for the sum, √5 for the
/// product (Brent, Percival and Zimmermann, 2007) and 3 for the root.
pub(crate) const ERROR_PER_LEVEL: f64 = 6.3;

/// Blocks of this many points fit the first cache and are finished level by level.
const CACHED_POINTS: usize = 128;

/// The roots `w` of the tree of splittings: node 1 is the root, and node `v` has children `2v` and
/// `2v + 1`.
pub(super) struct Transform {
    simd: Simd,
    roots: Vec<(f64, f64)>,
}

impl Transform {
    /// The transform of `points` points, a power of two.
    pub fn new(simd: Simd, points: usize) -> Self {
        // Angles in quarter turns are dyadic, so they are exact.
        let mut angles = vec![0.5; points.max(2)];
        for node in 2..points {
            angles[node] = angles[node / 2] / 2.0 + (node % 2) as f64;
        }
        Self { simd, roots: angles.into_iter().map(root_of_unity).collect() }
    }

    pub fn forward(&self, points: &mut [Point]) {
        self.walk::<true>(points, 1);
    }

    /// The inverse, times the number of points.
    pub fn backward(&self, points: &mut [Point]) {
        self.walk::<false>(points, 1);
    }

    fn walk<const FORWARD: bool>(&self, points: &mut [Point], node: usize) {
        let levels = if points.len() <= CACHED_POINTS { points.len().ilog2() } else { 1 };
        if FORWARD {
            self.levels::<FORWARD>(points, node, levels);
        }
        if points.len() > CACHED_POINTS {
            let (low, high) = points.split_at_mut(points.len() / 2);
            self.walk::<FORWARD>(low, 2 * node);
            self.walk::<FORWARD>(high, 2 * node + 1);
        }
        if !FORWARD {
            self.levels::<FORWARD>(points, node, levels);
        }
    }

    /// The butterflies of the top `count` levels under `node`.
    fn levels<const FORWARD: bool>(&self, points: &mut [Point], node: usize, count: u32) {
        self.simd.run(
            #[inline(always)]
            |fma| {
                for step in 0..count {
                    let level = if FORWARD { step } else { count - 1 - step };
                    let blocks = points.chunks_exact_mut(points.len() >> level);
                    for (block, &root) in blocks.zip(&self.roots[node << level..]) {
                        let (low, high) = block.split_at_mut(block.len() / 2);
                        for (u, v) in low.iter_mut().zip(high) {
                            (*u, *v) = butterfly::<FORWARD>(fma, *u, *v, root);
                        }
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn butterfly<const FORWARD: bool>(
    fma: Fma,
    u: Point,
    v: Point,
    (cos, sin): (f64, f64),
) -> (Point, Point) {
    let (mut sum, mut difference) = (u, v);
    for lane in 0..LANES {
        let (u, v) = ((u[0][lane], u[1][lane]), (v[0][lane], v[1][lane]));
        let turn = |(x, y): (f64, f64), sin: f64| {
            (fma.mul_add(x, cos, -(y * sin)), fma.mul_add(y, cos, x * sin))
        };
        let v = if FORWARD { turn(v, sin) } else { v };
        let apart = (u.0 - v.0, u.1 - v.1);
        (sum[0][lane], sum[1][lane]) = (u.0 + v.0, u.1 + v.1);
        (difference[0][lane], difference[1][lane]) =
            if FORWARD { apart } else { turn(apart, -sin) };
    }
    (sum, difference)
}

/// The point at an angle of less than three quarter turns. Only angles up to an eighth of a turn go
/// to `sin_cos`, which keeps the error under 3·2^-53.
pub(crate) fn root_of_unity(quarters: f64) -> (f64, f64) {
    let whole = quarters.round();
    let (sin, cos) = ((quarters - whole) * FRAC_PI_2).sin_cos();
    match whole as u8 {
        0 => (cos, sin),
        1 => (-sin, cos),
        2 => (-cos, -sin),
        _ => (sin, -cos),
    }
}
