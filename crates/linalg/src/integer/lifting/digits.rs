//! The p-adic digits of A⁻¹·B. Each is A⁻¹ times the residual modulo p; the next residual is what
//! that digit leaves, divided by p. Entries are numbered column after column.

use reseau_kernels::Simd;
use reseau_kernels::modular::{Prepared, SHORT_BITS};
use reseau_kernels::word::Modulus;
use reseau_numbers::word_primes_below;
use reseau_rings::{
    Control, Integer, IntegerExt, LongResidues, Result, Ring, WordResidues, longest_bits,
};

use crate::integer::{centred, residues_of, tabulate};
use crate::{Matrix, MatrixExt, Pluq, product, ring_product, shape};

/// The most right-hand sides that are taken one by one, rather than by matrix products.
const THIN: usize = 12;
const PRIME_BITS: u32 = 60;
/// The length of entries from which digits of several words pay.
const LONG_DIGIT_BITS: u64 = 1024;
/// Digits of one word that are joined by Horner's rule.
const GROUP: usize = 48;

/// Gives an entry from its number.
type Values<'a> = Box<dyn Fn(usize) -> Integer + Send + Sync + 'a>;

pub(super) trait Digits {
    fn base(&self) -> &Integer;
    /// The digits known of each entry.
    fn count(&self) -> usize;
    /// Finds one more digit of each entry.
    fn advance(&mut self, control: &Control) -> Result<()>;
    /// The sum of the digits in one place, each times its weight of half a word.
    fn weighted_sum(&self, place: usize, weights: &[u64]) -> Integer;
    /// The entries, as far as their first `count` digits go.
    fn values(&self, count: usize) -> Values<'_>;
}

/// `base`, its square and so on: what [`from_radix`] needs for `count` digits.
pub(super) fn squares(base: Integer, count: usize) -> Vec<Integer> {
    let mut powers = vec![base];
    while 1 << powers.len() < count {
        powers.push(powers[powers.len() - 1].pow(2));
    }
    powers
}

/// The number with these digits, least significant first.
pub(super) fn from_radix(mut digits: Vec<Integer>, squares: &[Integer]) -> Integer {
    for power in squares {
        let mut old = digits.into_iter();
        let pairs = std::iter::from_fn(|| Some((old.next()?, old.next().unwrap_or_default())));
        digits = pairs.map(|(low, high)| low + high * power).collect();
    }
    digits.pop().unwrap_or_default()
}

/// The first prime under 2^`bits` modulo which `a` has an inverse, and that inverse.
fn invert(
    a: &Matrix<Integer>,
    bits: u32,
    control: &Control,
) -> Result<(WordResidues, Matrix<u64>)> {
    for prime in word_primes_below(1 << bits) {
        let ring = WordResidues::new(prime)?;
        let pluq = Pluq::new(&ring, residues_of(&ring, a), control)?;
        if let Some(inverse) = pluq.inverse(control)? {
            return Ok((ring, inverse));
        }
    }
    unreachable!("no determinant that fits the memory has all these primes as factors")
}

/// A square matrix modulo a word, kept to multiply the columns of many others.
enum Factor {
    Thin(Prepared),
    /// The transpose.
    Wide(WordResidues, Matrix<u64>),
}

impl Factor {
    fn new(ring: WordResidues, matrix: &Matrix<u64>, is_thin: bool) -> Self {
        if is_thin {
            Self::Thin(Prepared::new(Simd::current(), ring.kernel(), matrix.view()))
        } else {
            Self::Wide(ring, matrix.transpose())
        }
    }

    /// The images of the rows of `vectors`.
    fn apply(&self, vectors: &Matrix<u64>, control: &Control) -> Result<Matrix<u64>> {
        match self {
            Self::Thin(prepared) => {
                let mut images = vectors.clone();
                (0..vectors.row_count())
                    .for_each(|i| prepared.apply(vectors.row(i), images.row_mut(i)));
                Ok(images)
            }
            Self::Wide(ring, transpose) => Ok(ring_product(ring, vectors, transpose, control)?),
        }
    }
}

/// For short entries. B comes in a digit at a time, so a residual stays under the norm of A plus
/// 2, and can be found modulo a power of two just above that.
pub(super) struct WordDigits {
    base: Integer,
    prime: Modulus,
    power: Modulus,
    inverse: Factor,
    matrix: Factor,
    residuals: Matrix<i64>,
    /// The entries of B that have digits left to come in, and those digits.
    waiting: Vec<(usize, Integer)>,
    digits: Vec<Vec<u64>>,
}

impl WordDigits {
    /// `None` if the entries are too long.
    pub fn new(
        a: &Matrix<Integer>,
        b: &Matrix<Integer>,
        norm_bits: u64,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (order, count) = shape(b);
        let power_bits = norm_bits.max(2) + 2;
        if power_bits > 62 || longest_bits(b.entries()) > LONG_DIGIT_BITS * order as u64 {
            return Ok(None);
        }
        let is_thin = count <= THIN;
        let is_short = is_thin && power_bits <= u64::from(SHORT_BITS);
        let (field, inverse) = invert(a, if is_short { SHORT_BITS } else { PRIME_BITS }, control)?;
        let ring = WordResidues::new(1 << power_bits)?;
        let entries = b.transpose().into_entries().into_iter().enumerate();
        Ok(Some(Self {
            base: field.characteristic(),
            prime: field.kernel(),
            power: ring.kernel(),
            inverse: Factor::new(field, &inverse, is_thin),
            matrix: Factor::new(ring, &residues_of(&ring, a), is_thin),
            residuals: Matrix::from_fn(count, order, |_, _| 0),
            waiting: entries.filter(|(_, entry)| !entry.is_zero()).collect(),
            digits: Vec::new(),
        }))
    }
}

impl Digits for WordDigits {
    fn base(&self) -> &Integer {
        &self.base
    }

    fn count(&self) -> usize {
        self.digits.len()
    }

    fn advance(&mut self, control: &Control) -> Result<()> {
        let (prime, mask) = (self.prime, self.power.get() - 1);
        self.waiting.retain_mut(|(index, rest)| {
            let digit = centred(rest, &self.base);
            self.residuals.entries_mut()[*index] += digit.to_i64().expect("the base is a word");
            *rest = (&*rest - digit).div_exact(&self.base);
            !rest.is_zero()
        });
        // A multiple of the prime, above every residual.
        let offset = prime.get() << (prime.get().leading_zeros() - 1);
        let residues = self.residuals.map(|&r| prime.reduce_pair(0, offset.wrapping_add_signed(r)));
        let digits = self.inverse.apply(&residues, control)?;
        let images = self.matrix.apply(&digits.map(|digit| digit & mask), control)?;
        let reciprocal = self.power.inverse(prime.get() & mask).expect("the prime is odd");
        let spare = mask.leading_zeros();
        for (residual, &image) in self.residuals.entries_mut().iter_mut().zip(images.entries()) {
            let quotient = (*residual as u64).wrapping_sub(image).wrapping_mul(reciprocal);
            *residual = (quotient << spare) as i64 >> spare;
        }
        self.digits.push(digits.into_entries());
        Ok(())
    }

    fn weighted_sum(&self, place: usize, weights: &[u64]) -> Integer {
        let terms = self.digits[place].iter().zip(weights);
        terms.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum::<u128>().into()
    }

    fn values(&self, count: usize) -> Values<'_> {
        let powers = squares(self.base.pow(GROUP as u64), count.div_ceil(GROUP));
        let (digits, prime) = (&self.digits[..count], u128::from(self.prime.get()));
        Box::new(move |index| {
            let join = |group: &[Vec<u64>]| {
                let (mut limbs, mut length) = ([0; GROUP], 0);
                for place in group.iter().rev() {
                    let mut carry = place[index];
                    for limb in &mut limbs[..length] {
                        let wide = u128::from(*limb) * prime + u128::from(carry);
                        (*limb, carry) = (wide as u64, (wide >> 64) as u64);
                    }
                    limbs[length] = carry;
                    length += usize::from(carry != 0);
                }
                Integer::from_limbs(false, &limbs[..length])
            };
            from_radix(digits.chunks(GROUP).map(join).collect(), &powers)
        })
    }
}

/// For long entries. The base is a power of the prime that grows with them, so that the cost stays
/// quasi-linear in their length.
pub(super) struct LongDigits {
    ring: LongResidues,
    /// These three are transposed.
    inverse: Matrix<Integer>,
    matrix: Matrix<Integer>,
    residuals: Matrix<Integer>,
    digits: Vec<Vec<Integer>>,
}

impl LongDigits {
    pub fn new(a: &Matrix<Integer>, b: &Matrix<Integer>, control: &Control) -> Result<Self> {
        let (matrix, order) = (a.transpose(), a.row_count());
        let (field, inverse) = invert(&matrix, PRIME_BITS, control)?;
        let mut ring = LongResidues::new(field.characteristic())?;
        let mut inverse = inverse.map(|&x| Integer::from(x));
        let total: u64 = a.entries().iter().chain(b.entries()).map(Integer::bits).sum();
        let mean_bits = total / (order * (order + b.column_count())) as u64;
        // Newton's iteration: C becomes 2C − C·A·C.
        while ring.modulus().bits() < mean_bits.max(LONG_DIGIT_BITS) / 2 {
            ring = LongResidues::new(ring.modulus().pow(2))?;
            let near_one =
                ring_product(&ring, &matrix.map(|x| ring.element(x)), &inverse, control)?;
            let square = ring_product(&ring, &inverse, &near_one, control)?;
            let pairs = inverse.entries_mut().iter_mut().zip(square.entries());
            pairs.for_each(|(entry, less)| *entry = ring.sub(&ring.add(entry, entry), less));
        }
        Ok(Self { ring, inverse, matrix, residuals: b.transpose(), digits: Vec::new() })
    }
}

impl Digits for LongDigits {
    fn base(&self) -> &Integer {
        self.ring.modulus()
    }

    fn count(&self) -> usize {
        self.digits.len()
    }

    fn advance(&mut self, control: &Control) -> Result<()> {
        let (ring, old) = (&self.ring, &self.residuals);
        let (size, bits) = (shape(old), longest_bits(old.entries()));
        let residues = tabulate(size, bits, control, |i, j| ring.element(&old[(i, j)]))?;
        let digits = ring_product(ring, &residues, &self.inverse, control)?;
        let images = product(&digits, &self.matrix, control)?;
        self.residuals = tabulate(size, bits, control, |i, j| {
            (&old[(i, j)] - &images[(i, j)]).div_exact(ring.modulus())
        })?;
        self.digits.push(digits.into_entries());
        Ok(())
    }

    fn weighted_sum(&self, place: usize, weights: &[u64]) -> Integer {
        let terms = self.digits[place].iter().zip(weights);
        terms.fold(Integer::ZERO, |sum, (digit, &weight)| sum + digit * Integer::from(weight))
    }

    fn values(&self, count: usize) -> Values<'_> {
        let (digits, powers) = (&self.digits[..count], squares(self.base().clone(), count));
        Box::new(move |index| {
            from_radix(digits.iter().map(|place| place[index].clone()).collect(), &powers)
        })
    }
}
