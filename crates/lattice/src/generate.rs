use reseau_linalg::{Matrix, MatrixExt};
use reseau_numbers::random_prime;
use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Random, Result, longest_bits};

use crate::Family;
use crate::family::FACTOR_BITS;

const STAGE: &str = "generating";

/// A random basis from `family`. The same family and seed give the same basis on every platform.
///
/// Its primes are Baillie-PSW probable primes. The numbers are predictable: do not make keys of
/// them.
///
/// # Cost
/// About the size of the result, plus the search for a prime, which takes milliseconds at 1,000
/// bits and minutes at the limit. [`Family::Scrambled`] rewrites the basis about `bits / 10`
/// times.
///
/// # Errors
/// - [`Error::Invalid`](reseau_rings::Error::Invalid) if the rank or a length is 0, or outside
///   the range that [`Family`] gives.
/// - [`Error::Limit`](reseau_rings::Error::Limit) past rank 4,096, a prime of 16,384 bits, entries
///   of 100,000,000 bits, or 1,000 MB of entries.
/// - [`Error::Stopped`](reseau_rings::Error::Stopped) if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::{Control, generate};
///
/// let basis = generate(&"knapsack-10-200".parse()?, 7, &Control::new())?;
/// assert_eq!((basis.row_count(), basis.column_count()), (10, 11));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn generate(family: &Family, seed: u64, control: &Control) -> Result<Matrix<Integer>> {
    family.validate()?;
    let mut source = Source { random: Random::new(seed), control };
    match *family {
        Family::Qary { rank, bits } => source.modular(rank, rank / 2, bits),
        Family::Ntru { rank, bits } => source.ntru(rank, bits),
        Family::Knapsack { rank, bits } => source.knapsack(rank, bits),
        Family::Challenge { rank } => source.modular(rank, 1, 10 * rank as u64),
        Family::Hnp { rank, bits } => source.hidden_number(rank, bits),
        Family::Uniform { rank, bits } => source.uniform(rank, bits),
        Family::Scrambled { rank, bits } => source.scrambled(rank, bits),
        Family::Coppersmith { rank, unknown_bits } => source.coppersmith(rank, unknown_bits),
    }
}

struct Source<'a> {
    random: Random,
    control: &'a Control,
}

impl Source<'_> {
    fn prime(&mut self, bits: u64) -> Result<Integer> {
        self.control.report("finding a prime", None);
        random_prime(bits, &mut self.random, self.control)
    }

    fn matrix(
        &mut self,
        (rows, columns): (usize, usize),
        mut entry: impl FnMut(&mut Random, usize, usize) -> Integer,
    ) -> Result<Matrix<Integer>> {
        let mut entries = Vec::with_capacity(rows * columns);
        for i in 0..rows {
            self.control.check()?;
            self.control.report(STAGE, Some(i as f64 / rows as f64));
            entries.extend((0..columns).map(|j| entry(&mut self.random, i, j)));
        }
        Ok(Matrix::from_entries(rows, columns, entries))
    }

    /// [[qI 0] [A I]], with `moduli` multiples of q.
    fn modular(&mut self, rank: usize, moduli: usize, bits: u64) -> Result<Matrix<Integer>> {
        let q = self.prime(bits)?;
        self.matrix((rank, rank), |random, i, j| match (i < moduli, j < moduli) {
            (true, true) if i == j => q.clone(),
            (false, true) => random.below(&q),
            _ => identity(i, j),
        })
    }

    fn ntru(&mut self, rank: usize, bits: u64) -> Result<Matrix<Integer>> {
        let (q, half) = (self.prime(bits)?, rank / 2);
        let h: Vec<_> = (0..half).map(|_| self.random.below(&q)).collect();
        self.matrix((rank, rank), |_, i, j| match (i < half, j < half) {
            (true, false) => h[(j - i) % half].clone(),
            (false, false) if i == j => q.clone(),
            _ => identity(i, j),
        })
    }

    fn knapsack(&mut self, rank: usize, bits: u64) -> Result<Matrix<Integer>> {
        self.matrix((rank, rank + 1), |random, i, j| match j {
            0 => random.bits(bits),
            _ => identity(i, j - 1),
        })
    }

    fn hidden_number(&mut self, rank: usize, bits: u64) -> Result<Matrix<Integer>> {
        let mut basis = self.modular(rank, rank - 1, bits)?;
        for i in 0..rank {
            for entry in &mut basis.row_mut(i)[..rank - 1] {
                *entry = entry.times_power_of_two(8);
            }
        }
        Ok(basis)
    }

    fn uniform(&mut self, rank: usize, bits: u64) -> Result<Matrix<Integer>> {
        self.matrix((rank, rank), |random, _, _| random.bits(bits))
    }

    fn scrambled(&mut self, rank: usize, bits: u64) -> Result<Matrix<Integer>> {
        let mut basis = self.uniform(rank, 10)?;
        // The zero matrix would never grow.
        while basis.entries().iter().all(Integer::is_zero) {
            basis = self.uniform(rank, 10)?;
        }
        loop {
            let reached = longest_bits(basis.row(0));
            if reached >= bits {
                return Ok(basis);
            }
            self.control.report(STAGE, Some(reached as f64 / bits as f64));
            let mut targets: Vec<_> = (0..rank).collect();
            self.random.shuffle(&mut targets);
            for i in targets {
                self.control.check()?;
                let j = (i + 1 + self.random.index(rank - 1)) % rank;
                let multiple = Integer::from(self.random.index(511) as i64 - 255);
                let (target, source) = basis.row_pair(i, j);
                target.iter_mut().zip(source).for_each(|(a, b)| a.add_product(b, &multiple));
            }
        }
    }

    /// With f = known + x, X = 2^unknown_bits and m = rank/2, the coefficients at x·X of
    /// f^i·N^(m−i) for i ≤ m, and then of f^m·x^i.
    fn coppersmith(&mut self, rank: usize, unknown_bits: u64) -> Result<Matrix<Integer>> {
        let (shift, m) = (unknown_bits as i64, rank / 2);
        let p = self.prime(FACTOR_BITS)?;
        let modulus = &p * self.prime(FACTOR_BITS)?;
        let known = p.times_power_of_two(-shift).times_power_of_two(shift);
        let mut basis = self.matrix((rank, rank), |_, _, _| Integer::ZERO)?;
        basis[(0, 0)] = modulus.pow(m as u64);
        for i in 1..rank {
            self.control.check()?;
            self.control.report(STAGE, Some(i as f64 / rank as f64));
            let (row, above) = basis.row_pair(i, i - 1);
            for j in 0..i {
                row[j + 1] = above[j].times_power_of_two(shift);
            }
            if i <= m {
                for j in 0..=i {
                    row[j] = (&row[j] + &known * &above[j]).div_exact(&modulus);
                }
            }
        }
        Ok(basis)
    }
}

fn identity(i: usize, j: usize) -> Integer {
    u8::from(i == j).into()
}

#[cfg(test)]
mod tests {
    use reseau_numbers::is_probable_prime;
    use reseau_rings::Stop;

    use super::*;
    use crate::testing::determinant;

    fn make(name: &str, seed: u64) -> Matrix<Integer> {
        generate(&name.parse().unwrap(), seed, &Control::new()).unwrap()
    }

    /// Each row as a word: 0 and 1 for themselves, q for the largest entry, * for any other.
    fn pattern(basis: &Matrix<Integer>) -> String {
        let largest = basis.entries().iter().max();
        let letters = basis.map(|entry| match entry.to_i64() {
            Some(0) => '0',
            Some(1) => '1',
            _ if Some(entry) == largest => 'q',
            _ => '*',
        });
        letters.rows().map(String::from_iter).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn modular_families_have_their_shape_and_a_prime_modulus() {
        let cases = [
            ("qary-5-40", "q0000 0q000 **100 **010 **001", 40, 0),
            ("ntru-4-70", "10** 01** 00q0 000q", 70, 0),
            ("challenge-3", "q00 *10 *01", 30, 0),
            ("hnp-3-64", "q00 0q0 **1", 64, 8),
        ];
        for (name, shape, bits, shift) in cases {
            let basis = make(name, 0);
            assert_eq!(pattern(&basis), shape);
            let long = || basis.entries().iter().filter(|entry| entry.bits() > 1);
            assert_eq!(long().filter_map(Integer::trailing_zeros).min(), Some(shift));
            let q = long().max().unwrap().times_power_of_two(-(shift as i64));
            assert_eq!((q.bits(), is_probable_prime(&q, &Control::new())), (bits, Ok(true)));
        }
        let ntru = make("ntru-6-30", 0);
        assert_eq!([&ntru[(1, 3)], &ntru[(1, 4)], &ntru[(2, 3)]], [5, 3, 4].map(|j| &ntru[(0, j)]));
    }

    #[test]
    fn dense_families_have_their_sizes() {
        let longest = |entries: &[Integer]| entries.iter().map(Integer::bits).max().unwrap();
        let knapsack = make("knapsack-20-100", 0);
        assert_eq!(longest(knapsack.entries()), 100);
        assert_eq!(knapsack.block(0..20, 1..21), Matrix::identity(20));
        assert_eq!(longest(make("uniform-6-65", 0).entries()), 65);
        let scrambled = make("scrambled-5-300", 0);
        assert!((300..350).contains(&longest(scrambled.row(0))));
        assert_eq!(determinant(&scrambled), determinant(&make("uniform-5-10", 0)));
    }

    #[test]
    fn coppersmith_rows_vanish_at_the_unknown_bits() {
        let basis = make("coppersmith-5-300", 3);
        let p = random_prime(FACTOR_BITS, &mut Random::new(3), &Control::new()).unwrap();
        let root = &p - p.times_power_of_two(-300).times_power_of_two(300);
        for (i, row) in basis.rows().enumerate() {
            assert_eq!(row.iter().rposition(|entry| !entry.is_zero()), Some(i));
            let term = |j: usize| row[j].times_power_of_two(-300 * j as i64) * root.pow(j as u64);
            let value = (0..5).fold(Integer::ZERO, |sum, j| sum + term(j));
            assert_eq!(value.gcd(&p.pow(3)), p.pow(2));
        }
    }

    #[test]
    fn the_seed_decides() {
        assert_eq!(make("qary-6-30", 1), make("qary-6-30", 1));
        assert_ne!(make("qary-6-30", 1), make("qary-6-30", 2));
    }

    #[test]
    fn the_smallest_of_each_family_is_made_and_can_be_stopped() {
        let stopped = Control::new();
        stopped.cancel();
        let names = "qary-1-2 ntru-2-2 knapsack-1-1 challenge-1 hnp-1-2 uniform-1-1 scrambled-2-1 \
            coppersmith-2-1";
        for name in names.split(' ') {
            assert_eq!(name.split('-').nth(1), Some(&*make(name, 0).row_count().to_string()));
            assert_eq!(generate(&name.parse().unwrap(), 0, &stopped), Err(Stop::Cancelled.into()));
        }
    }
}
