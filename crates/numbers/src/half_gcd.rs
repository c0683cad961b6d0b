//! The quotients of Euclid's algorithm over Z, in quasi-linear time.
//!
//! Leading bits propose quotients. They are the true ones just if the whole numbers still come out
//! positive and descending, and the last few are taken back until they do.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Stop};

/// Numbers up to this length are divided in machine words.
const NATIVE_BITS: u64 = 128;
/// Kept beyond twice the bits to be removed, so that few quotients are wrong.
const GUARD_BITS: u64 = 8;

/// Euclid's algorithm under way.
pub(crate) struct Remainders {
    /// The last two remainders, descending.
    pub pair: [Integer; 2],
    /// Times `pair` as a column, it gives the first pair. Its columns are the last two convergents.
    pub matrix: [[Integer; 2]; 2],
}

impl Remainders {
    /// Needs a ≥ b ≥ 0.
    pub fn new(a: Integer, b: Integer) -> Self {
        Self {
            pair: [a, b],
            matrix: [[Integer::ONE, Integer::ZERO], [Integer::ZERO, Integer::ONE]],
        }
    }

    /// One division.
    pub fn step(&mut self, quotients: &mut Vec<Integer>) {
        let quotient;
        (quotient, self.pair[0]) = self.pair[0].div_rem_euclid(&self.pair[1]);
        self.pair.swap(0, 1);
        for row in &mut self.matrix {
            let [newer, older] = row;
            older.add_product(newer, &quotient);
            row.swap(0, 1);
        }
        quotients.push(quotient);
    }

    fn step_back(&mut self, quotient: &Integer) {
        let [a, b] = &mut self.pair;
        b.add_product(a, quotient);
        self.pair.swap(0, 1);
        for row in &mut self.matrix {
            row.swap(0, 1);
            let [newer, older] = row;
            older.sub_product(newer, quotient);
        }
    }

    /// Divides up to the first remainder that is at most `bound`.
    pub fn advance_to(
        &mut self,
        bound: &Integer,
        quotients: &mut Vec<Integer>,
        control: &Control,
    ) -> Result<(), Stop> {
        self.advance(bound.bits(), quotients, control)?;
        while self.pair[1] > *bound {
            self.step(quotients);
        }
        Ok(())
    }

    /// Divides up to the first remainder of at most `goal` bits.
    fn advance(
        &mut self,
        goal: u64,
        quotients: &mut Vec<Integer>,
        control: &Control,
    ) -> Result<(), Stop> {
        while self.pair[1].bits() > goal {
            let (length, known) = (self.pair[0].bits(), quotients.len());
            if length <= NATIVE_BITS {
                self.append(Self::native(&self.pair, goal, quotients));
                break;
            }
            control.check()?;
            let gap = length - goal;
            let stride = if 2 * gap + GUARD_BITS < length { gap } else { gap / 2 };
            let dropped = length.saturating_sub(2 * stride + GUARD_BITS);
            let [a, b] = self.pair.each_ref().map(|x| x.times_power_of_two(-(dropped as i64)));
            let mut part = Self::new(a, b);
            part.advance(length - dropped - stride, quotients, control)?;

            let ([a, b], [[p, q], [r, s]]) = (&self.pair, &part.matrix);
            part.pair = [s * a - q * b, p * b - r * a];
            if (quotients.len() - known) % 2 == 1 {
                part.pair = part.pair.map(|x| -x);
            }
            while !part.is_sound(goal)
                && quotients.len() > known
                && let Some(quotient) = quotients.pop()
            {
                part.step_back(&quotient);
            }
            if quotients.len() > known { self.append(part) } else { self.step(quotients) }
        }
        Ok(())
    }

    fn is_sound(&self, goal: u64) -> bool {
        let [a, b] = &self.pair;
        a > b && *b > Integer::ZERO && a.bits() > goal
    }

    /// Goes on with steps that were taken from this pair.
    fn append(&mut self, next: Self) {
        self.pair = next.pair;
        if self.matrix[1][0].is_zero() {
            self.matrix = next.matrix;
            return;
        }
        for row in &mut self.matrix {
            *row = [0, 1].map(|j| &row[0] * &next.matrix[0][j] + &row[1] * &next.matrix[1][j]);
        }
    }

    fn native(pair: &[Integer; 2], goal: u64, quotients: &mut Vec<Integer>) -> Self {
        let wide = |x: &Integer| {
            x.limbs().iter().rev().fold(0, |high, &limb| high << 64 | u128::from(limb))
        };
        let ([mut a, mut b], mut matrix) = (pair.each_ref().map(wide), [[1u128, 0], [0, 1]]);
        while b >> goal != 0 {
            let quotient = a / b;
            (a, b) = (b, a - quotient * b);
            matrix = matrix.map(|[newer, older]| [newer * quotient + older, newer]);
            quotients.push(quotient.into());
        }
        Self { pair: [a.into(), b.into()], matrix: matrix.map(|row| row.map(Integer::from)) }
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    #[test]
    fn agrees_with_one_division_at_a_time() {
        let mut random = Random::new(0);
        for round in 0..400 {
            // Runs of ones and sudden long quotients are what truncation gets wrong.
            let (mut a, mut b) =
                (random.bits([1, 1, 200][round % 3]) + Integer::ONE, Integer::ZERO);
            for _ in 0..random.index(if round % 10 == 0 { 900 } else { 90 }) {
                let bits = [0, 0, 0, 1, 3, 70, 300][random.index(1 + round % 7)];
                (a, b) = ((random.bits(bits) + Integer::ONE) * &a + b, a);
            }
            let length = random.index(a.bits() as usize + 1) as u64;
            for bound in [Integer::ZERO, random.bits(length)] {
                let [mut fast, mut plain] = [0, 1].map(|_| Remainders::new(a.clone(), b.clone()));
                let (mut found, mut wanted) = (Vec::new(), Vec::new());
                fast.advance_to(&bound, &mut found, &Control::new()).unwrap();
                while plain.pair[1] > bound {
                    plain.step(&mut wanted);
                }
                assert_eq!((found, fast.pair, fast.matrix), (wanted, plain.pair, plain.matrix));
            }
        }
    }
}
