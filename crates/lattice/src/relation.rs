//! Integer relations among numbers that are known to some digits.

use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{
    Control, ControlExt, Error, Integer, IntegerExt, Integers, Rational, Rationals, Result, Ring,
    longest_bits,
};

use crate::bounds::Bounds;
use crate::enumeration::log2_ball_volume;
use crate::generators::{Form, Generators};
use crate::{certificate, engine};

/// A relation is believed if chance would give one as small less often than this.
const MOST_CHANCE: f64 = 1e-3;
const MOST_NUMBERS: usize = 1000;
/// Deep insertions find a relation that is only a little shorter than the other vectors.
const DEPTH: usize = 8;

/// What [`relation`] or [`algdep`] found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relation {
    /// Small integers that fit the numbers, and are too small to do so by chance. `None` if the
    /// digits support no relation.
    pub coefficients: Option<Vec<Integer>>,
    /// In that case, the smallest that were found to fit, if any. They are probably an accident.
    pub candidate: Option<Vec<Integer>>,
    /// An estimate of the chance that unrelated numbers fit coefficients as small; 0 if the numbers
    /// are exact. A relation is believed under 1/1000.
    pub chance: f64,
    /// It is proven that no relation has a Euclidean norm under this.
    pub least_norm: Integer,
}

/// Integers a, the first non-zero one positive, with Σ a(i)·x(i) = 0, where each x(i) is known to
/// lie within `errors[i]` of `values[i]`.
///
/// The largest error sets the precision. To be believed, a relation among n numbers with
/// coefficients of d digits needs somewhat more than n·d digits.
///
/// # Cost
/// That of [`lll`](crate::lll) on n rows with entries as long as the digits.
///
/// # Errors
/// [`Error::Invalid`] for fewer than two numbers, or errors that are negative or not one for each;
/// [`Error::Limit`] past 1,000 numbers; [`Error::Stopped`].
///
/// # Example
/// ```
/// use reseau::{Control, Rational, relation};
///
/// // The logarithms of 2, 3 and 12, to twelve places.
/// let unit = 10u64.pow(12);
/// let logs = [693_147_180_560u64, 1_098_612_288_668, 2_484_906_649_788];
/// let values = logs.iter().map(|&log| Rational::new(log, unit)).collect::<Result<Vec<_>, _>>()?;
/// let found = relation(&values, &vec![Rational::new(1, unit)?; 3], &Control::new())?;
/// assert_eq!(found.coefficients, Some(vec![2.into(), 1.into(), (-1).into()]));
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn relation(values: &[Rational], errors: &[Rational], control: &Control) -> Result<Relation> {
    if values.len() < 2 {
        return Err(Error::Invalid("a relation needs at least two numbers".into()));
    } else if errors.len() != values.len() || errors.iter().any(Rational::is_negative) {
        return Err(Error::Invalid("each number needs one error, which is not negative".into()));
    }
    require_few(values.len())?;
    let fits = |a: &[Integer]| {
        let a: Vec<Rational> = a.iter().cloned().map(Rational::from).collect();
        let sizes: Vec<Rational> = a.iter().map(magnitude).collect();
        magnitude(&Rationals.dot(&a, values)) <= Rationals.dot(&sizes, errors)
    };
    let found =
        smallest_fit(values, errors.iter().max().unwrap_or(&Rational::ZERO), fits, control)?;
    Ok(found.judged(|a| a.iter().find(|a| !a.is_zero())))
}

/// The polynomial over Z of least degree, up to `degree`, that has a root within `error` of `value`
/// and is too small to have one by chance. Its constant comes first, and its leading coefficient is
/// positive.
///
/// # Cost
/// That of [`relation`] for each degree in turn.
///
/// # Errors
/// [`Error::Invalid`] for degree 0 or a negative error; [`Error::Limit`] from degree 1,000;
/// [`Error::Stopped`].
pub fn algdep(
    value: &Rational,
    error: &Rational,
    degree: usize,
    control: &Control,
) -> Result<Relation> {
    if degree == 0 || error.is_negative() {
        return Err(Error::Invalid(
            "the degree must be at least 1, and the error not negative".into(),
        ));
    }
    require_few(degree.saturating_add(1))?;
    let size = magnitude(value);
    if error.is_zero() || size <= *error {
        let root = if error.is_zero() { value } else { &Rational::ZERO };
        let (a, chance) =
            (vec![-root.numerator(), root.denominator()], f64::from(u8::from(!error.is_zero())));
        return Ok(Fit { a: Some(a), chance, least_norm: Integer::ONE }.judged(<[Integer]>::last));
    }
    // The powers of a small number would all be lost in the error of the first.
    let is_inverted = size < Rational::ONE;
    let (base, base_error) = match is_inverted {
        true => (Rationals.inverse(value)?, error * Rationals.inverse(&(&size * (&size - error)))?),
        false => (value.clone(), error.clone()),
    };
    let in_order =
        |a: &[Integer]| if is_inverted { a.iter().rev().cloned().collect() } else { a.to_vec() };
    let fits = |a: &[Integer]| {
        let signs = [value - error, value + error].map(|end| sign_at(&in_order(a), &end));
        signs[0] * signs[1] <= 0
    };
    let (mut powers, mut farthest) = (vec![Rational::ONE], Rational::ONE);
    let mut best = Fit { a: None, chance: 1.0, least_norm: Integer::ONE };
    for d in 1..=degree {
        control.report("trying each degree", Some(d as f64 / degree as f64));
        powers.push(&powers[d - 1] * &base);
        farthest *= magnitude(&base) + &base_error;
        let mut fit =
            smallest_fit(&powers, &(&farthest - magnitude(&powers[d])), fits, &control.silent())?;
        fit.a = fit.a.map(|a| {
            // A factor x is no part of the polynomial of a number that is not zero.
            let a = in_order(&a);
            let kept = |end: Option<usize>| end.unwrap_or(0);
            a[kept(a.iter().position(|a| !a.is_zero()))
                ..=kept(a.iter().rposition(|a| !a.is_zero()))]
                .to_vec()
        });
        best.least_norm = fit.least_norm.clone();
        if fit.a.is_some() && fit.chance <= best.chance {
            best = fit;
        }
        if best.chance < MOST_CHANCE {
            break;
        }
    }
    Ok(best.judged(<[Integer]>::last))
}

fn require_few(count: usize) -> Result<()> {
    if count > MOST_NUMBERS {
        return Err(Error::Limit(format!(
            "{count} numbers or powers are past the limit of {MOST_NUMBERS}"
        )));
    }
    Ok(())
}

fn magnitude(x: &Rational) -> Rational {
    if x.is_negative() { -x } else { x.clone() }
}

/// The sign of a polynomial's value.
fn sign_at(polynomial: &[Integer], x: &Rational) -> i8 {
    let (top, bottom) = (x.numerator(), x.denominator());
    let (mut sum, mut scale) = (Integer::ZERO, Integer::ONE);
    for coefficient in polynomial.iter().rev() {
        sum = sum * &top + coefficient * &scale;
        scale *= &bottom;
    }
    sum.cmp(&Integer::ZERO) as i8
}

struct Fit {
    a: Option<Vec<Integer>>,
    chance: f64,
    least_norm: Integer,
}

impl Fit {
    /// `leader` picks the coefficient that is to be positive.
    fn judged(self, leader: impl Fn(&[Integer]) -> Option<&Integer>) -> Relation {
        let Self { a, chance, least_norm } = self;
        let a = a.map(|a| {
            if leader(&a).is_some_and(Integer::is_negative) {
                a.iter().map(|a| -a).collect()
            } else {
                a
            }
        });
        let (coefficients, candidate) = if chance < MOST_CHANCE { (a, None) } else { (None, a) };
        Relation { coefficients, candidate, chance, least_norm }
    }
}

/// The shortest row that `fits`, of a reduced basis of the lattice [I | values / `error`].
fn smallest_fit(
    values: &[Rational],
    error: &Rational,
    fits: impl Fn(&[Integer]) -> bool,
    control: &Control,
) -> Result<Fit> {
    let n = values.len();
    let column: Vec<Integer> = if error.is_zero() {
        // So heavy that LLL's first vector is a relation.
        let row = Matrix::from_entries(1, n, values.to_vec());
        let whole = Rational::clear_denominators(&row)?.0.into_owned().into_entries();
        whole
            .iter()
            .map(|x| x.times_power_of_two((longest_bits(&whole) + n as u64 + 2) as i64))
            .collect()
    } else {
        let scaled = |x: &Rational| {
            (x.numerator() * error.denominator())
                .div_nearest(&(x.denominator() * error.numerator()))
        };
        values.iter().map(scaled).collect()
    };
    let lattice =
        Matrix::from_fn(
            n,
            n + 1,
            |i, j| if j == n { column[i].clone() } else { u8::from(i == j).into() },
        );
    let mut generators = Generators::new(Form::Rows, lattice, false);
    engine::reduce(&mut generators, &Bounds::usual(), DEPTH, control)?;

    // The last entry of a true relation's vector is at most 1.5·Σ|a|.
    let lowest =
        certificate::log2_profile(&generators, control)?.into_iter().fold(f64::INFINITY, f64::min);
    let least = lowest - (1.0 + 2.25 * n as f64).log2() / 2.0 - 1e-6;
    let least_norm = Integer::from_scaled_f64((least - least.floor()).exp2(), least.floor() as i64)
        .max(Integer::ONE);

    let mut rows: Vec<&[Integer]> = generators.matrix.rows().collect();
    rows.sort_by_cached_key(|row| Integers.dot(row, row));
    for row in rows {
        control.check()?;
        if fits(&row[..n]) {
            let chance = if error.is_zero() { 0.0 } else { chance(row, &column) };
            return Ok(Fit { a: Some(row[..n].to_vec()), chance, least_norm });
        }
    }
    Ok(Fit { a: None, chance: 1.0, least_norm })
}

/// The number of pairs of vectors as short as `row` in a random lattice of the same volume, up to
/// 1. Large numbers that the row does not use lend it no weight.
fn chance(row: &[Integer], column: &[Integer]) -> f64 {
    let mut order: Vec<usize> = (0..column.len()).collect();
    order.sort_by(|&i, &j| column[i].cmp_abs(&column[j]));
    let used = order.iter().rposition(|&i| !row[i].is_zero()).unwrap_or(0);
    let (norm, mut squared_volume, mut most) =
        (Integers.dot(row, row).log2() / 2.0, Integer::ONE, f64::NEG_INFINITY);
    for (k, &i) in order.iter().enumerate() {
        squared_volume.add_product(&column[i], &column[i]);
        if k >= used {
            most = most.max(
                log2_ball_volume(k + 1) + (k + 1) as f64 * norm - squared_volume.log2() / 2.0 - 1.0,
            );
        }
    }
    most.min(0.0).exp2()
}

#[cfg(test)]
mod tests {
    use reseau_rings::Random;

    use super::*;

    /// The `degree`-th root of `radicand`, cut after `digits` places, and its error.
    fn root(radicand: Rational, degree: u64, digits: u64) -> (Rational, Rational) {
        let unit = Integer::from(10).pow(digits);
        let scaled = (radicand.numerator() * unit.pow(degree)).div_floor(&radicand.denominator());
        (
            Rational::new(scaled.root_floor(degree), unit.clone()).unwrap(),
            Rational::new(1, unit).unwrap(),
        )
    }

    fn integers(values: &[i64]) -> Option<Vec<Integer>> {
        Some(values.iter().map(|&value| value.into()).collect())
    }

    #[test]
    fn the_minimal_polynomial_is_found_under_a_higher_degree_and_at_any_size() {
        for (top, bottom) in [(2, 1), (3, 7), (5_000_000_011, 1), (1, 5_000_000_011)] {
            let (value, error) = root(Rational::new(top, bottom).unwrap(), 3, 120);
            for (value, constant) in [(-&value, top), (value, -top)] {
                let found = algdep(&value, &error, 7, &Control::new()).unwrap();
                assert_eq!(found.coefficients, integers(&[constant, 0, 0, bottom]));
            }
        }
        let exact = algdep(&Rational::new(-3, 4).unwrap(), &Rational::ZERO, 5, &Control::new());
        assert_eq!(exact.unwrap().coefficients, integers(&[3, 4]));
    }

    #[test]
    fn too_few_digits_and_unrelated_numbers_are_not_believed() {
        let (value, error) = root(1234.into(), 5, 8);
        let found = algdep(&value, &error, 5, &Control::new()).unwrap();
        assert!(found.coefficients.is_none() && found.candidate.is_some());
        let (mut random, unit) = (Random::new(0), Integer::ONE.times_power_of_two(100));
        for n in (2..12).cycle().take(60) {
            // Some of the numbers are far smaller than the others, and have few digits.
            let mut draw = |i: usize| {
                Rational::new(random.bits(if i % 3 == 1 { 20 } else { 100 }), unit.clone()).unwrap()
            };
            let values: Vec<_> = (0..n).map(&mut draw).collect();
            let found = relation(
                &values,
                &vec![Rational::new(1, unit.clone()).unwrap(); n],
                &Control::new(),
            )
            .unwrap();
            assert_eq!(found.coefficients, None);
            let candidate = found.candidate.unwrap();
            assert!(Integers.dot(&candidate, &candidate) >= found.least_norm.pow(2));
        }
    }

    #[test]
    fn exact_numbers_have_an_exact_relation() {
        let values = [6.into(), Rational::new(-3, 2).unwrap(), 1_000_003.into()];
        let found = relation(&values, &[Rational::ZERO; 3], &Control::new()).unwrap();
        assert_eq!((found.coefficients, found.chance), (integers(&[1, 4, 0]), 0.0));
    }
}
