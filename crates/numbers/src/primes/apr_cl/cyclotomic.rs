//! Z\[ζ\] modulo n for a root of unity ζ of prime-power order, on a few elements at once.

use reseau_kernels::Simd;
use reseau_kernels::montgomery::{LANES, LaneModulus, Lanes, Shape};
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

use super::characters::Order;
use crate::integers::inverse_mod;

/// The bits of an exponent that share one product.
const WINDOW_BITS: u64 = 6;

/// An element for each lane: the digits of each coefficient in turn, in Montgomery's form.
#[derive(Clone)]
pub(super) struct Element(Vec<Lanes>);

pub(super) struct Cyclotomic<'a> {
    n: &'a Integer,
    order: Order,
    shape: Shape,
    modulus: LaneModulus,
    /// Montgomery's R, modulo n.
    radix: Integer,
    simd: Simd,
    /// The columns of each coefficient of a product before reduction.
    sums: Vec<Vec<Lanes>>,
    /// Those of −aᵢbᵢ.
    diagonal: Vec<Vec<Lanes>>,
    differences: [Vec<Lanes>; 2],
    zeros: Vec<Lanes>,
}

/// `target = operation(target, a, b)` in each lane.
#[inline(always)]
fn combine(
    target: &mut [Lanes],
    a: &[Lanes],
    b: &[Lanes],
    operation: impl Fn(i64, i64, i64) -> i64,
) {
    let (a, b) = (&a[..target.len()], &b[..target.len()]);
    for i in 0..target.len() {
        // Whole values, so that the lanes and not the digits fill a vector.
        let (mut result, x, y) = (target[i], a[i], b[i]);
        for lane in 0..LANES {
            result.0[lane] = operation(result.0[lane], x.0[lane], y.0[lane]);
        }
        target[i] = result;
    }
}

#[inline(always)]
fn difference(target: &mut [Lanes], a: &[Lanes], b: &[Lanes]) {
    combine(target, a, b, |_, x, y| x.wrapping_sub(y));
}

/// Rewrites the powers of ζ from the degree on. It calls `fold(to, from, adds)` to add or
/// subtract one coefficient, for the first `count` of them.
#[inline(always)]
fn fold_powers(order: Order, count: usize, mut fold: impl FnMut(usize, usize, bool)) {
    let (m, degree) = (order.value() as usize, order.degree());
    for from in degree..count {
        if from >= m {
            fold(from - m, from, true);
        } else {
            for to in (from - degree..degree).step_by(m - degree) {
                fold(to, from, false);
            }
        }
    }
}

impl<'a> Cyclotomic<'a> {
    /// For odd n.
    pub fn new(n: &'a Integer, order: Order, simd: Simd) -> Self {
        // A folded coefficient is the difference of two sums of at most `degree` products.
        let shape = Shape::new(n.bits(), 2 * order.degree());
        let digit_bits = i64::from(shape.digit_bits);
        let radix = Integer::ONE.times_power_of_two(digit_bits * shape.length as i64).modulo(n);
        let weights = std::iter::successors(inverse_mod(&radix, n).ok(), |weight| {
            Some(weight.times_power_of_two(digit_bits).modulo(n))
        });
        let weights: Vec<_> = weights.take(shape.length).collect();
        let modulus = LaneModulus::new(shape, weights.iter().map(Integer::limbs), simd);
        let blank = |numbers| vec![Lanes::default(); numbers * shape.length];
        let (sums, diagonal) =
            (vec![blank(2); 2 * order.degree() - 1], vec![blank(2); order.degree()]);
        Self {
            n,
            order,
            shape,
            modulus,
            radix,
            simd,
            sums,
            diagonal,
            differences: [blank(1), blank(1)],
            zeros: blank(2),
        }
    }

    pub fn one(&self) -> Element {
        self.enter(&vec![vec![1]; LANES])
    }

    /// From the coefficients of the powers of ζ for each lane.
    pub fn enter(&self, lanes: &[Vec<i64>]) -> Element {
        self.store(
            lanes
                .iter()
                .map(|terms| terms.iter().map(|&term| &self.radix * Integer::from(term)).collect()),
        )
    }

    /// The image of `a` when ζˣ becomes ζ.
    pub fn conjugate(&self, a: &Element, x: u64) -> Element {
        let m = self.order.value();
        self.store((0..LANES).map(|lane| {
            let terms = self.load(a, lane);
            (0..m).map(|i| terms.get((i * x % m) as usize).cloned().unwrap_or_default()).collect()
        }))
    }

    /// The h for which this lane holds ζʰ, if there is one.
    pub fn as_root_of_unity(&self, a: &Element, lane: usize) -> Option<u64> {
        let terms = self.load(a, lane);
        (0..self.order.value()).find(|&h| {
            let power = (0..=h).map(|i| if i == h { self.radix.clone() } else { Integer::ZERO });
            self.folded(power.collect()) == terms
        })
    }

    fn folded(&self, mut terms: Vec<Integer>) -> Vec<Integer> {
        fold_powers(self.order, terms.len(), |to, from, adds| {
            terms[to] = if adds { &terms[to] + &terms[from] } else { &terms[to] - &terms[from] };
        });
        terms.resize(self.order.degree(), Integer::ZERO);
        terms.iter().map(|term| term.modulo(self.n)).collect()
    }

    fn store(&self, lanes: impl Iterator<Item = Vec<Integer>>) -> Element {
        let mut digits = vec![Lanes::default(); self.order.degree() * self.shape.length];
        for (lane, terms) in lanes.enumerate() {
            let terms = self.folded(terms);
            let all = terms.iter().flat_map(|term| self.shape.digits(term.limbs()));
            digits.iter_mut().zip(all).for_each(|(lanes, digit)| lanes.0[lane] = digit);
        }
        Element(digits)
    }

    fn load(&self, a: &Element, lane: usize) -> Vec<Integer> {
        let radix = Integer::from(1u64 << self.shape.digit_bits);
        let value = |digits: &[Lanes]| {
            digits
                .iter()
                .rev()
                .fold(Integer::ZERO, |high, digit| high * &radix + Integer::from(digit.0[lane]))
        };
        a.0.chunks(self.shape.length).map(|digits| value(digits).modulo(self.n)).collect()
    }

    pub fn mul(&mut self, a: &Element, b: &Element) -> Element {
        let mut product = a.clone();
        self.multiply(&mut product, Some(b));
        product
    }

    /// By sliding windows.
    pub fn pow(
        &mut self,
        base: &Element,
        exponent: &Integer,
        control: &Control,
    ) -> Result<Element, Stop> {
        let window = WINDOW_BITS.min(u64::from((exponent.bits() / 24 + 2).ilog2()) + 1);
        let (square, mut odd_powers) = (self.mul(base, base), vec![base.clone()]);
        for i in 1..1 << (window - 1) {
            odd_powers.push(self.mul(&odd_powers[i - 1], &square));
        }
        let (mut power, mut left) = (self.one(), exponent.bits());
        while left > 0 {
            control.check()?;
            let top = left - 1;
            let end = (left.saturating_sub(window)..top)
                .find(|&i| exponent.bit(top) && exponent.bit(i))
                .unwrap_or(top);
            let mut value = 0;
            for i in (end..left).rev() {
                self.multiply(&mut power, None);
                value = 2 * value + usize::from(exponent.bit(i));
            }
            if value > 0 {
                self.multiply(&mut power, Some(&odd_powers[value / 2]));
            }
            left = end;
        }
        Ok(power)
    }

    /// Multiplies `a` by `b`, or by itself.
    fn multiply(&mut self, a: &mut Element, b: Option<&Element>) {
        self.simd.run(
            #[inline(always)]
            |_| self.expand(a, b),
        );
        for (sum, target) in self.sums.iter_mut().zip(a.0.chunks_mut(self.shape.length)) {
            self.modulus.reduce(sum, target);
        }
    }

    /// Fills `sums`, with one product for each pair: aᵢbⱼ + aⱼbᵢ = aᵢbᵢ + aⱼbⱼ − (aᵢ − aⱼ)(bᵢ − bⱼ).
    #[inline(always)]
    fn expand(&mut self, a: &Element, b: Option<&Element>) {
        let Self { modulus, sums, diagonal, differences: [left, right], zeros, .. } = self;
        let (degree, length) = (self.order.degree(), self.shape.length);
        let place = |i: usize| i * length..(i + 1) * length;
        for (i, columns) in diagonal.iter_mut().enumerate() {
            columns.copy_from_slice(zeros);
            match b {
                Some(b) => modulus.subtract_product(columns, &a.0[place(i)], &b.0[place(i)]),
                None => modulus.subtract_square(columns, &a.0[place(i)]),
            }
        }
        // Each coefficient takes a run of the diagonal: a prefix, or from the middle on a suffix.
        for c in 0..degree {
            let (shorter, sum) = sums.split_at_mut(c);
            difference(&mut sum[0], shorter.last().unwrap_or(zeros), &diagonal[c]);
        }
        for c in (degree..2 * degree - 1).rev() {
            let (sum, shorter) = sums.split_at_mut(c + 1);
            difference(&mut sum[c], shorter.first().unwrap_or(zeros), &diagonal[c + 1 - degree]);
        }
        for i in 1..degree {
            for j in 0..i {
                difference(left, &a.0[place(i)], &a.0[place(j)]);
                if let Some(b) = b {
                    difference(right, &b.0[place(i)], &b.0[place(j)]);
                    modulus.subtract_product(&mut sums[i + j], left, right);
                } else {
                    modulus.subtract_square(&mut sums[i + j], left);
                }
            }
        }
        fold_powers(
            self.order,
            2 * degree - 1,
            #[inline(always)]
            |to, from, adds| {
                let (low, high) = sums.split_at_mut(from);
                if adds {
                    combine(&mut low[to], &high[0], &high[0], |sum, x, _| sum.wrapping_add(x));
                } else {
                    combine(&mut low[to], &high[0], &high[0], |sum, x, _| sum.wrapping_sub(x));
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    #[test]
    fn products_match_whole_integers_on_every_tier() {
        let mut random = Random::new(0);
        for (bits, p, k) in
            [(3, 2, 1), (60, 2, 3), (77, 3, 2), (1024, 7, 1), (1024, 5, 2), (3000, 3, 1)]
        {
            let (n, order) = (Integer::ONE.times_power_of_two(bits) - Integer::ONE, Order { p, k });
            for simd in Simd::available() {
                let mut ring = Cyclotomic::new(&n, order, simd);
                // Lane 0 has every digit near its greatest size.
                let width = i64::from(ring.shape.digit_bits);
                let unit = (0..bits / width)
                    .fold(Integer::ZERO, |all, _| all.times_power_of_two(width) + Integer::ONE);
                let extreme = unit.times_power_of_two(width - 1) - unit;
                let mut draw = |lane| {
                    (0..order.degree())
                        .map(|_| if lane == 0 { extreme.clone() } else { random.below(&n) })
                        .collect()
                };
                let [mut a, b] = [0, 1].map(|_| ring.store((0..LANES).map(&mut draw)));
                for factor in [Some(&b), None, None, Some(&b)] {
                    let before = a.clone();
                    ring.multiply(&mut a, factor);
                    for lane in 0..LANES {
                        let mut wanted = vec![Integer::ZERO; 2 * order.degree() - 1];
                        let (xs, ys) =
                            (ring.load(&before, lane), ring.load(factor.unwrap_or(&before), lane));
                        for (i, j) in (0..xs.len()).flat_map(|i| (0..ys.len()).map(move |j| (i, j)))
                        {
                            wanted[i + j].add_product(&xs[i], &ys[j]);
                        }
                        let found =
                            ring.load(&a, lane).iter().map(|term| term * &ring.radix).collect();
                        assert_eq!(ring.folded(found), ring.folded(wanted));
                    }
                }
            }
        }
    }
}
