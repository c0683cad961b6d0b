//! The common integer roots of polynomials: those modulo a small prime, by a search that fixes one
//! variable after the other, and then lifted by Newton's method.

use std::collections::BTreeMap;

use reseau_linalg::{Matrix, Pluq};
use reseau_numbers::word_primes_from;
use reseau_rings::{
    Control, ControlExt, Integer, IntegerExt, LongResidues, Result, Ring, WordResidues,
    longest_bits,
};

use super::multivariate::Monomial;
use super::shifts::Short;
use super::{Multivariate, Offer};

/// Primes that are tried, since a root may be singular modulo one.
const PRIMES: usize = 6;
/// The first prime is chosen so that there are about this many points, and at most this large.
const POINTS: f64 = 3e3;
const LARGEST_FIRST_PRIME: f64 = 31.0;
/// The search modulo one prime gives up after this many steps, or this many roots.
const MOST_STEPS: usize = 1 << 19;
const MOST_ZEROS: usize = 1 << 10;
/// Polynomials past the sure ones often vanish too. This many more are tried.
const DOUBTFUL: usize = 2;

/// Offers the common roots of the short polynomials. True if it found a solution, or that there can
/// be none.
pub(super) fn recover(
    polynomials: &[Short],
    modulus: &Integer,
    radii: &[Integer],
    control: &Control,
    offer: Offer<'_>,
) -> Result<bool> {
    let (variables, sure) =
        (radii.len(), polynomials.iter().take_while(|short| short.is_sure).count());
    let first_prime = POINTS.powf(1.0 / variables as f64).min(LARGEST_FIRST_PRIME) as u64;
    let counts = [sure]
        .into_iter()
        .chain((sure + 1).max(variables)..=(sure.max(variables) + DOUBTFUL).min(polynomials.len()));
    for count in counts.filter(|&count| count > 0) {
        let mut has_found = false;
        let primes =
            word_primes_from(first_prime.max(3)).filter(|&p| !modulus.modulo(&p.into()).is_zero());
        for prime in primes.take(if count < variables { 1 } else { PRIMES }) {
            control.report("recovering the roots", None);
            let field = WordResidues::new(prime)?;
            let Some(zeros) = zeros_modulo(&field, &polynomials[..count], variables, control)?
            else {
                continue;
            };
            let mut are_all_simple = true;
            for zero in zeros {
                match lift(&field, &polynomials[..count], &zero, radii, control)? {
                    Some(point) => has_found |= offer(point),
                    None => are_all_simple = false,
                }
            }
            if are_all_simple && (count == sure || has_found) {
                return Ok(true);
            } else if are_all_simple {
                break;
            }
        }
        if has_found {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Terms in descending lexicographic order, so that the last variable changes fastest.
type Reduced = Vec<(Monomial, u64)>;

/// The common zeros in the field; `None` if there are too many, or they take too long to find.
fn zeros_modulo(
    field: &WordResidues,
    polynomials: &[Short],
    variables: usize,
    control: &Control,
) -> Result<Option<Vec<Vec<u64>>>> {
    let mut columns: BTreeMap<&Monomial, usize> = polynomials
        .iter()
        .flat_map(|short| &short.terms)
        .map(|(monomial, _)| (monomial, 0))
        .collect();
    columns.values_mut().rev().zip(0..).for_each(|(place, index)| *place = index);
    let mut matrix = Matrix::from_fn(polynomials.len(), columns.len(), |_, _| 0);
    for (i, short) in polynomials.iter().enumerate() {
        short
            .terms
            .iter()
            .for_each(|(monomial, c)| matrix[(i, columns[monomial])] = field.element(c));
    }
    // The echelon form has rows in the last variables alone wherever it can, and they cut early.
    let echelon = Pluq::new(field, matrix, control)?.echelon(control)?;
    let mut by_variable = vec![Vec::<Reduced>::new(); variables + 1];
    for row in echelon.rows() {
        let terms: Reduced = columns
            .keys()
            .rev()
            .zip(row)
            .filter(|(_, c)| **c != 0)
            .map(|(&monomial, &c)| (monomial.clone(), c))
            .collect();
        by_variable[terms[0].0.iter().position(|&e| e > 0).unwrap_or(variables)].push(terms);
    }
    let mut search = Search {
        field,
        by_variable,
        point: vec![0; variables],
        zeros: Vec::new(),
        steps: 0,
        control,
    };
    let is_done = !search.by_variable[variables].is_empty() || search.extend(variables)?;
    Ok(is_done.then_some(search.zeros))
}

struct Search<'a> {
    field: &'a WordResidues,
    /// The polynomials whose first variable is each one; the constants come last.
    by_variable: Vec<Vec<Reduced>>,
    point: Vec<u64>,
    zeros: Vec<Vec<u64>>,
    steps: usize,
    control: &'a Control,
}

impl Search<'_> {
    /// Tries all values for the first `open` variables. False if it gave up.
    fn extend(&mut self, open: usize) -> Result<bool> {
        let (Some(variable), modulus) = (open.checked_sub(1), self.field.kernel()) else {
            self.zeros.push(self.point.clone());
            return Ok(self.zeros.len() <= MOST_ZEROS);
        };
        self.control.check()?;
        let in_one_variable = |terms: &Reduced| {
            let mut coefficients = vec![0; terms[0].0[variable] as usize + 1];
            for (monomial, c) in terms {
                let powers = self.point[open..]
                    .iter()
                    .zip(&monomial[open..])
                    .map(|(&x, &e)| modulus.pow(x, e.into()));
                let sum = &mut coefficients[monomial[variable] as usize];
                *sum = modulus.add(*sum, powers.fold(*c, |term, power| modulus.mul(term, power)));
            }
            coefficients
        };
        let mut values: Vec<u64> = (0..modulus.get()).collect();
        for terms in self.by_variable[variable].iter().rev() {
            if !values.is_empty() {
                let f = in_one_variable(terms);
                values.retain(|&x| {
                    f.iter().rev().fold(0, |sum, &c| modulus.add(modulus.mul(sum, x), c)) == 0
                });
            }
        }
        for value in values {
            (self.point[variable], self.steps) = (value, self.steps + 1);
            if self.steps > MOST_STEPS || !self.extend(variable)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn derivative(short: &Short, variable: usize) -> Multivariate {
    Multivariate::from_terms(short.terms.iter().filter(|(monomial, _)| monomial[variable] > 0).map(
        |(monomial, c)| {
            let mut lower = monomial.clone();
            lower[variable] -= 1;
            (c * Integer::from(monomial[variable]), lower)
        },
    ))
}

/// The one point within the radii that can lie over `zero`; `None` if the zero is singular.
fn lift(
    field: &WordResidues,
    polynomials: &[Short],
    zero: &[u64],
    radii: &[Integer],
    control: &Control,
) -> Result<Option<Vec<Integer>>> {
    let (variables, prime) = (zero.len(), field.characteristic());
    let mut point: Vec<Integer> = zero.iter().map(|&x| x.into()).collect();
    let slope = |i: usize, j: usize| {
        let modulus = field.kernel();
        let term = |(monomial, c): &(Monomial, Integer)| {
            let powers = (0..variables)
                .map(|k| modulus.pow(zero[k], u64::from(monomial[k] - u32::from(k == j))));
            powers.fold(modulus.mul(field.element(c), monomial[j].into()), |term, power| {
                modulus.mul(term, power)
            })
        };
        polynomials[i]
            .terms
            .iter()
            .filter(|(monomial, _)| monomial[j] > 0)
            .map(term)
            .fold(0, |sum, term| modulus.add(sum, term))
    };
    let jacobian = Pluq::new(field, Matrix::from_fn(polynomials.len(), variables, slope), control)?;
    if jacobian.rank() < variables {
        return Ok(None);
    }
    // Each chosen equation as its derivatives, and then itself.
    let with_derivatives = |&i: &usize| {
        let itself = Multivariate::from_terms(
            polynomials[i].terms.iter().map(|(monomial, c)| (c.clone(), monomial.clone())),
        );
        Vec::from_iter((0..variables).map(|j| derivative(&polynomials[i], j)).chain([itself]))
    };
    let rows: Vec<_> = jacobian.row_profile().iter().map(with_derivatives).collect();
    let mut modulus = prime.clone();
    while modulus.bits() < longest_bits(radii) + 2 {
        modulus = modulus.pow(2);
        let mut system: Vec<Vec<Integer>> = Vec::new();
        for row in &rows {
            control.check()?;
            system.push(row.iter().map(|f| f.value(&point, &modulus)).collect());
        }
        let steps = solve(&LongResidues::new(modulus.clone())?, system, &prime)?;
        point.iter_mut().zip(steps).for_each(|(x, step)| *x -= step);
    }
    let half = modulus.times_power_of_two(-1);
    Ok(Some(point.into_iter().map(|x| (x + &half).modulo(&modulus) - &half).collect()))
}

/// Solves the rows [A | b] modulo a power of `prime`, modulo which A is invertible.
fn solve(
    ring: &LongResidues,
    mut rows: Vec<Vec<Integer>>,
    prime: &Integer,
) -> Result<Vec<Integer>> {
    for k in 0..rows.len() {
        let unit = (k..rows.len()).find(|&i| !rows[i][k].modulo(prime).is_zero()).unwrap_or(k);
        rows.swap(k, unit);
        let inverse = ring.inverse(&rows[k][k])?;
        let pivot: Vec<Integer> = rows[k].iter().map(|c| ring.mul(c, &inverse)).collect();
        for row in &mut rows {
            let factor = ring.neg(&row[k]);
            ring.add_multiple(row, &factor, &pivot);
        }
        rows[k] = pivot;
    }
    Ok(rows.into_iter().filter_map(|mut row| row.pop()).collect())
}
