//! Polynomials, matrices and matrices of polynomials, over the ring that the first argument names:
//! a modulus, "Q", or else Z unless there are fractions.

use reseau::matrices::{Entries, Lattice, Matrices};
use reseau::poly::{Coefficients, Polynomial, Polynomials};
use reseau::polymat::{self, Options, PolynomialMatrices, PrimeField, ReedSolomon};
use reseau::{Control, Integer, Integers, LongResidues, Matrix, Rational, Rationals, WordResidues};
use reseau_rings::IntegerExt;

use crate::arguments::{Arguments, Failure, FromValue, Outcome, elements, matrix_of, polynomial};
use crate::value::{Value, record};

/// Calls `$work` with the ring of residues for a modulus.
macro_rules! modulo {
    ($modulus:expr, $work:ident, $($argument:expr),*) => {{
        let modulus = Integer::from_value($modulus)?;
        match modulus.to_u64() {
            Some(word) => $work(WordResidues::new(word)?, $($argument),*),
            None => $work(LongResidues::new(modulus)?, $($argument),*),
        }
    }};
}

macro_rules! over_ring {
    ($work:ident, $name:expr, $given:expr, $control:expr) => {
        match $given.take()? {
            Value::Text(ring) if ring == "Q" => $work(Rationals, $name, $given, $control),
            Value::None if $given.rest().iter().any(Value::has_fraction) => {
                $work(Rationals, $name, $given, $control)
            }
            Value::None => $work(Integers, $name, $given, $control),
            modulus => modulo!(modulus, $work, $name, $given, $control),
        }
    };
}

pub fn poly(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    over_ring!(poly_over, name, given, control)
}

fn poly_over<R: Coefficients<Element: Into<Value>>>(
    base: R,
    name: &str,
    given: &mut Arguments,
    control: &Control,
) -> Outcome<Value> {
    let ring = &Polynomials::new(base).control(control.clone());
    match name {
        "interpolate" => {
            return Ok(ring
                .interpolate(
                    &elements(ring.base(), given.take()?)?,
                    &elements(ring.base(), given.take()?)?,
                )?
                .into());
        }
        "recurrence" => {
            return Ok(
                polymat::shortest_recurrence(ring, &elements(ring.base(), given.take()?)?)?.into()
            );
        }
        _ => {}
    }
    let f = &polynomial(ring, given.take()?)?;
    let mut other = || polynomial(ring, given.take()?);
    Ok(match name {
        "mul" => ring.product(f, &other()?)?.into(),
        "divrem" => ring.divide(f, &other()?)?.into(),
        "gcd" => ring.gcd(f, &other()?)?.into(),
        "xgcd" => ring.bezout(f, &other()?).map(|found| [found.gcd, found.s, found.t])?.into(),
        "resultant" => ring.resultant(f, &other()?)?.into(),
        "compose" => ring.compose(f, &other()?)?.into(),
        "discriminant" => ring.discriminant(f)?.into(),
        "series_inverse" => ring.series_inverse(f, given.take()?)?.into(),
        "evaluate" => ring.evaluate_many(f, &elements(ring.base(), given.take()?)?)?.into(),
        "factor" => ring.factor(f).map(|found| (found.unit, found.factors))?.into(),
        "roots" => ring.roots(f)?.into(),
        "pade" => polymat::pade(ring, f, [given.take()?, given.take()?])?
            .map(|found| (found.numerator, found.denominator))
            .into(),
        _ => return Err(Failure::unknown(name)),
    })
}

pub fn matrices(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    match name.strip_prefix("lattice_") {
        Some(name) => lattice(name, given, control),
        None => over_ring!(matrices_over, name, given, control),
    }
}

fn matrices_over<R: Entries<Element: Into<Value>>>(
    base: R,
    name: &str,
    given: &mut Arguments,
    control: &Control,
) -> Outcome<Value> {
    let ring = Matrices::new(base).control(control.clone());
    let read = |value| matrix_of(value, |entry| crate::arguments::element(ring.base(), entry));
    let a = &read(given.take()?)?;
    Ok(match name {
        "mul" => ring.product(a, &read(given.take()?)?)?.into(),
        "det" => ring.determinant(a)?.into(),
        "rank" => ring.rank(a)?.into(),
        "inverse" => ring.inverse(a)?.into(),
        "charpoly" => ring.characteristic_polynomial(a)?.into(),
        "kernel" => ring.kernel(a)?.into(),
        "solve" => ring
            .solve(a, &read(given.take()?)?)
            .map(|found| (found.particular.ok(), found.kernel))?
            .into(),
        "hermite" => {
            let found =
                if given.take()? { ring.hermite_with_transform(a) } else { ring.hermite(a) }?;
            record! { form: found.form, pivots: found.pivots, transform: found.transform }
        }
        "smith" => {
            let found = if given.take()? { ring.smith_with_transforms(a) } else { ring.smith(a) }?;
            record! { form: found.form, invariants: found.invariants, left: found.left, right: found.right }
        }
        _ => return Err(Failure::unknown(name)),
    })
}

fn lattice(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    if name == "from_relations" {
        return Ok(Lattice::from_relations(&given.take()?, &given.take::<Vec<_>>()?, control)?
            .basis()
            .into());
    }
    let mut next = || Outcome::Ok(Lattice::new(&given.take::<Matrix<Rational>>()?, control)?);
    let first = next()?;
    Ok(match name {
        "dual" => first.dual(control)?.basis().into(),
        "saturation" => first.saturation(control)?.basis().into(),
        "volume_squared" => first.volume_squared(control)?.into(),
        "sum" => first.sum(&next()?, control)?.basis().into(),
        "intersection" => first.intersection(&next()?, control)?.basis().into(),
        "contains" => first.contains(&next()?, control)?.into(),
        _ => return Err(Failure::unknown(name)),
    })
}

pub fn polymat(name: &str, given: &mut Arguments, control: &Control) -> Outcome<Value> {
    modulo!(given.take()?, polymat_over, name, given, control)
}

fn polymat_over<R: PrimeField<Element: Into<Value>>>(
    base: R,
    name: &str,
    given: &mut Arguments,
    control: &Control,
) -> Outcome<Value> {
    let ring = Polynomials::new(base).control(control.clone());
    if let Some(name) = name.strip_prefix("rs_") {
        let (word, points) =
            (elements(ring.base(), given.take()?)?, elements(ring.base(), given.take()?)?);
        let code = ReedSolomon::new(ring, points, given.take()?)?;
        if name == "encode" {
            return Ok(code.encode(&word)?.into());
        }
        let decoded = match (given.take::<Vec<usize>>()?, given.take()?) {
            (erasures, Some(errors)) => code.list_decode(&word, &erasures, errors)?,
            (erasures, None) => Vec::from_iter(code.decode(&word, &erasures)?),
        };
        return Ok(Vec::from_iter(decoded.into_iter().map(|found| found.message)).into());
    }
    let read = |value| -> Outcome<Matrix<Polynomial<R::Element>>> {
        match value {
            Value::Text(text) => Ok(polymat::read_polynomial_matrix(&text, &ring)?),
            rows => matrix_of(rows, |entry| polynomial(&ring, entry)),
        }
    };
    let (matrices, a) = (PolynomialMatrices::new(ring.clone())?, &read(given.take()?)?);
    let options = &given
        .take::<Option<Vec<i64>>>()?
        .into_iter()
        .fold(Options::new().popov(true), Options::shift);
    Ok(match name {
        "mul" => matrices.product(a, &read(given.take()?)?)?.into(),
        "order_basis" => {
            let orders = match given.take()? {
                each @ Value::List(_) => Vec::from_value(each)?,
                all => vec![usize::from_value(all)?; a.column_count()],
            };
            matrices.order_basis(a, &orders, options)?.into()
        }
        "kernel" => matrices.kernel(a, options)?.into(),
        "popov" => matrices.popov(a, options)?.matrix.into(),
        "hermite" => matrices.hermite(a, &Options::new())?.matrix.into(),
        "smith" => matrices.smith(a, &Options::new())?.invariants.into(),
        "det" => matrices.determinant(a)?.into(),
        _ => return Err(Failure::unknown(name)),
    })
}
