//! The loops over memory that transforms are made of, written once for all tiers. `Pass` says what
//! each computes.

use super::lanes::{LEAF, LINE, Lanes};
use super::passes::{Input, Step};

/// Runs `body` with `i` at the start of each vector within `length` words. Iterators over chunks are
/// not always inlined into code for another instruction set, and then cost more than the arithmetic.
macro_rules! each_vector {
    ($i:ident < $length:expr => $body:block) => {{
        let (mut $i, length) = (0, $length);
        while $i + L::WIDTH <= length {
            $body
            $i += L::WIDTH;
        }
    }};
}

#[inline(always)]
pub(super) fn load<L: Lanes>(lanes: L, out: &mut [u64], words: &[u64], input: Input) {
    let (words, signed) = (&words[..out.len()], input == Input::Signed);
    if input == Input::Small {
        each_vector!(i < out.len() => {
            lanes.store(&mut out[i..], lanes.of_small(lanes.load(&words[i..])));
        });
    } else {
        each_vector!(i < out.len() => {
            lanes.store(&mut out[i..], lanes.of_words(lanes.load(&words[i..]), signed));
        });
    }
}

#[inline(always)]
pub(super) fn table<L: Lanes>(lanes: L, out: &mut [u64], first: &[u64], root: u64) {
    let (mut level, mut root, mut short) = (out.len() / 2, lanes.splat(root), [0; 8]);
    while level > 0 {
        // A level shorter than a vector takes earlier entries along, which are then redone.
        let (target, source) = match level {
            8.. => (&mut out[level..2 * level], &first[level..2 * level]),
            _ => (&mut short[..], &first[..8]),
        };
        scale(lanes, target, source, root);
        if level < 8 {
            out[..2 * level].copy_from_slice(&short[..2 * level]);
        }
        (level, root) = (level / 2, lanes.tighten(lanes.mul(root, root)));
    }
}

#[inline(always)]
pub(super) fn scale<L: Lanes>(lanes: L, out: &mut [u64], source: &[u64], root: L::Vector) {
    let source = &source[..out.len()];
    each_vector!(i < out.len() => {
        lanes.store(&mut out[i..], lanes.mul(lanes.load(&source[i..]), root));
    });
}

#[inline(always)]
pub(super) fn multiply<L: Lanes>(lanes: L, out: &mut [u64], factor: &[u64]) {
    each_vector!(i < out.len() => {
        let product = lanes.mul(lanes.load(&out[i..]), lanes.load(&factor[i..]));
        lanes.store(&mut out[i..], product);
    });
}

#[inline(always)]
pub(super) fn product<L: Lanes>(lanes: L, out: &mut [u64], [a, b]: [&[u64]; 2], adds: bool) {
    let (a, b) = (&a[..out.len()], &b[..out.len()]);
    each_vector!(i < out.len() => {
        let product = lanes.mul(lanes.load(&a[i..]), lanes.load(&b[i..]));
        let sum = if adds { lanes.add(lanes.load(&out[i..]), product) } else { product };
        lanes.store(&mut out[i..], sum);
    });
}

#[inline(always)]
pub(super) fn scatter<L: Lanes>(lanes: L, out: &mut [u64], source: &[u64], stride: usize) {
    each_vector!(i < source.len() => {
        let value = lanes.tighten(lanes.load(&source[i..]));
        lanes.store(&mut out[i / LINE * stride + i % LINE..], value);
    });
}

#[inline(always)]
pub(super) fn matrices<L: Lanes>(
    lanes: L,
    out: &mut [u64],
    [a, b]: [&[u64]; 2],
    [height, width]: [usize; 2],
    depth: usize,
) {
    let (out, a, b) = (out.as_chunks_mut::<LINE>().0, a.as_chunks().0, b.as_chunks().0);
    for line in 0..out.len() / (height * width) {
        let (a, b) = (&a[line * height * depth..], &b[line * width * depth..]);
        let out = &mut out[line * height * width..];
        for j in 0..width.div_ceil(2) {
            // An odd side takes its last vector twice.
            let js = [2 * j, (2 * j + 1).min(width - 1)];
            let columns = [&b[js[0] * depth..][..depth], &b[js[1] * depth..][..depth]];
            for i in 0..height.div_ceil(2) {
                let is = [2 * i, (2 * i + 1).min(height - 1)];
                let rows = [&a[is[0] * depth..][..depth], &a[is[1] * depth..][..depth]];
                let sums = lanes.dots(rows, columns);
                for t in 0..4 {
                    out[is[t % 2] * width + js[t / 2]] = sums[t / 2][t % 2];
                }
            }
        }
    }
}

#[inline(always)]
pub(super) fn digit<L: Lanes, const EARLIER: usize>(
    lanes: L,
    out: &mut [u64],
    source: &[u64],
    root: u64,
    earlier: &[(&[u64], u64)],
) {
    let (source, root, earlier) = (&source[..out.len()], lanes.splat(root), &earlier[..EARLIER]);
    each_vector!(i < out.len() => {
        let mut digit = lanes.mul(lanes.load(&source[i..]), root);
        for k in 0..EARLIER {
            let known = lanes.of_small(lanes.load(&earlier[k].0[i..]));
            digit = lanes.lazy_sub(digit, lanes.mul(known, lanes.splat(earlier[k].1)));
        }
        lanes.store(&mut out[i..], lanes.to_integers(if EARLIER > 0 { lanes.tighten(digit) } else { digit }));
    });
}

#[inline(always)]
pub(super) fn two<L: Lanes>(lanes: L, step: Step, left: &mut [u64], right: &mut [u64], root: u64) {
    let (right, root) = (&mut right[..left.len()], lanes.splat(root));
    macro_rules! update {
        (|$l:ident, $r:ident| $pair:expr) => {
            each_vector!(i < left.len() => {
                let ($l, $r) = (lanes.load(&left[i..]), lanes.load(&right[i..]));
                let pair = $pair;
                lanes.store(&mut left[i..], pair[0]);
                lanes.store(&mut right[i..], pair[1]);
            })
        };
    }
    match step {
        Step::Forward => update!(|l, r| lanes.forward2([l, r], root)),
        Step::Inverse => update!(|l, r| lanes.inverse2([l, r], root)),
        Step::Left => update!(|l, r| [lanes.forward2([l, r], root)[0], r]),
        Step::ScaledLeft(h) => {
            update!(|l, r| [lanes.mul(lanes.forward2([l, r], root)[0], lanes.splat(h)), r])
        }
        Step::Cross => update!(|l, r| {
            let other = lanes.forward2([l, r], root)[1];
            [lanes.add(l, other), other]
        }),
        Step::Uncross => update!(|l, r| [lanes.add(l, lanes.forward2([l, r], root)[1]), r]),
    }
}

#[inline(always)]
pub(super) fn four<L: Lanes, const INVERSE: bool>(
    lanes: L,
    [a, b, c, d]: [&mut [u64]; 4],
    roots: [u64; 3],
) {
    let roots = [lanes.splat(roots[0]), lanes.splat(roots[1]), lanes.splat(roots[2])];
    let (b, c, d) = (&mut b[..a.len()], &mut c[..a.len()], &mut d[..a.len()]);
    each_vector!(i < a.len() => {
        let x = [lanes.load(&a[i..]), lanes.load(&b[i..]), lanes.load(&c[i..]), lanes.load(&d[i..])];
        let x = if INVERSE { lanes.inverse4(x, roots) } else { lanes.forward4(x, roots) };
        lanes.store(&mut a[i..], x[0]);
        lanes.store(&mut b[i..], x[1]);
        lanes.store(&mut c[i..], x[2]);
        lanes.store(&mut d[i..], x[3]);
    });
}

#[inline(always)]
pub(super) fn load_four<L: Lanes>(
    lanes: L,
    out: [&mut [u64]; 4],
    words: [&[u64]; 4],
    input: Input,
    roots: [u64; 3],
) {
    let roots = [lanes.splat(roots[0]), lanes.splat(roots[1]), lanes.splat(roots[2])];
    each_vector!(i < out[0].len() => {
        let mut all = [roots[0]; 4];
        for k in 0..4 {
            let x = lanes.load(&words[k][i..]);
            all[k] = match input {
                Input::Small => lanes.of_small(x),
                _ => lanes.of_words(x, input == Input::Signed),
            };
        }
        let x = lanes.forward4(all, roots);
        for k in 0..4 {
            lanes.store(&mut out[k][i..], x[k]);
        }
    });
}

#[inline(always)]
pub(super) fn quarters(data: &mut [u64]) -> [&mut [u64]; 4] {
    let quarter = data.len() / 4;
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}

/// Two levels on each node of this length, the first of which is `first`.
#[inline(always)]
fn two_levels<L: Lanes, const INVERSE: bool>(
    lanes: L,
    data: &mut [u64],
    length: usize,
    roots: &[u64],
    first: usize,
) {
    for i in 0..data.len() >> length.ilog2() {
        let (node, data) = (first + i, &mut data[i * length..][..length]);
        four::<L, INVERSE>(
            lanes,
            quarters(data),
            [roots[node], roots[2 * node], roots[2 * node + 1]],
        );
    }
}

/// The levels within the leaves, for a tier of one lane.
#[inline(always)]
pub(super) fn last_levels<L: Lanes, const INVERSE: bool>(
    lanes: L,
    data: &mut [u64],
    roots: &[u64],
    node: usize,
) {
    let [first, second] = if INVERSE { [4, LEAF] } else { [LEAF, 4] };
    two_levels::<L, INVERSE>(lanes, data, first, roots, node * LEAF / first);
    two_levels::<L, INVERSE>(lanes, data, second, roots, node * LEAF / second);
}

#[inline(always)]
pub(super) fn forward<L: Lanes>(lanes: L, data: &mut [u64], roots: &[u64], node: usize) {
    let (mut length, mut first) = (data.len(), node);
    if length.ilog2() % 2 == 1 {
        let (left, right) = data.split_at_mut(length / 2);
        two(lanes, Step::Forward, left, right, roots[node]);
        (length, first) = (length / 2, 2 * first);
    }
    while length > LEAF {
        two_levels::<L, false>(lanes, data, length, roots, first);
        (length, first) = (length / 4, 4 * first);
    }
    lanes.finish_forward(data, roots, first);
}

#[inline(always)]
pub(super) fn inverse<L: Lanes>(lanes: L, data: &mut [u64], roots: &[u64], node: usize) {
    let (mut length, mut first) = (LEAF, node * (data.len() / LEAF));
    lanes.start_inverse(data, roots, first);
    while 4 * length <= data.len() {
        (length, first) = (4 * length, first / 4);
        two_levels::<L, true>(lanes, data, length, roots, first);
    }
    if length < data.len() {
        let (left, right) = data.split_at_mut(length);
        two(lanes, Step::Inverse, left, right, roots[node]);
    }
}
