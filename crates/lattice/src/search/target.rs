//! The exact side of a search: the target, and the distance of a lattice point from it.

use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{
    Control, ControlExt, Error, Integer, IntegerExt, Integers, Rational, Result, Ring, longest_bits,
};

use super::Prepared;
use crate::enumeration::Frame;
use crate::generators::{Form, Generators};

/// A target that would take more rounds of Babai's rounding gets a frame of its own precision.
const MOST_ROUNDS: i64 = 16;

/// The point `numerators` over `denominator`, at the scale of the integral basis.
#[derive(Clone)]
pub(super) struct Target {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Target {
    /// `scale` is the factor that made the basis integral.
    pub fn new(entries: &[Rational], generators: &Generators, scale: &Integer) -> Result<Self> {
        let columns = generators.matrix.column_count();
        if generators.form == Form::Gram {
            return Err(Error::Invalid("a target needs a basis, not a Gram matrix".into()));
        } else if entries.len() != columns {
            return Err(Error::Invalid(format!(
                "the target has {} entries, but the vectors of the lattice have {columns}",
                entries.len()
            )));
        }
        let scaled =
            Matrix::from_fn(1, columns, |_, j| &entries[j] * Rational::from(scale.clone()));
        let (numerators, denominator) = Rational::clear_denominators(&scaled)?;
        Ok(Self { numerators: numerators.into_owned().into_entries(), denominator })
    }

    /// The measure of the zero vector.
    pub fn norm(&self) -> Integer {
        Integers.dot(&self.numerators, &self.numerators)
    }
}

/// The measure of a squared distance of 1, for a basis that `scale` made integral.
pub(super) fn unit_measure(form: Form, scale: &Integer, target: Option<&Target>) -> Integer {
    match (form, target) {
        (Form::Gram, _) => scale.clone(),
        (Form::Rows, None) => scale.pow(2),
        (Form::Rows, Some(target)) => (scale * &target.denominator).pow(2),
    }
}

/// Σ `coefficients[i]` · row i.
pub(super) fn combination(coefficients: &[Integer], rows: &Matrix<Integer>) -> Vec<Integer> {
    let mut sum = vec![Integer::ZERO; rows.column_count()];
    for (coefficient, row) in coefficients.iter().zip(rows.rows()).filter(|(c, _)| !c.is_zero()) {
        Integers.add_multiple(&mut sum, coefficient, row);
    }
    sum
}

/// A target, or zero, as one basis sees it. Points are given relative to Babai's. The *measure* of
/// one is its squared distance times the target's squared denominator: an integer.
pub(super) struct Aim<'a> {
    pub generators: &'a Generators,
    frame: &'a Frame,
    /// The coefficients of Babai's point, and the target less that point.
    base: Vec<Integer>,
    rest: Option<Target>,
    /// The rest in the frame's coordinates, and its squared distance from their span.
    pub centre: Vec<Integer>,
    outside: Integer,
    squared_denominator: Integer,
}

impl<'a> Aim<'a> {
    pub fn new(prepared: &'a Prepared, target: Option<&Target>, control: &Control) -> Result<Self> {
        let (generators, frame) = (&prepared.generators, prepared.frame());
        let zeros = vec![Integer::ZERO; frame.rank()];
        let mut aim = Self {
            generators,
            frame,
            base: zeros.clone(),
            rest: None,
            centre: zeros,
            outside: Integer::ZERO,
            squared_denominator: Integer::ONE,
        };
        let Some(mut rest) = target.cloned() else { return Ok(aim) };
        loop {
            control.check()?;
            let products: Vec<Integer> =
                generators.matrix.rows().map(|row| Integers.dot(row, &rest.numerators)).collect();
            aim.centre = frame.coordinates(&products, &rest.denominator);
            let excess = longest_bits(&aim.centre) as i64 - longest_bits(frame.l.entries()) as i64;
            let mut step = vec![Integer::ZERO; frame.rank()];
            if excess > MOST_ROUNDS * frame.precision / 2 {
                let sharp = Frame::new(generators, frame.precision + excess, control)?;
                sharp.round(
                    0..frame.rank(),
                    &mut sharp.coordinates(&products, &rest.denominator),
                    &mut step,
                );
            } else if !frame.round(0..frame.rank(), &mut aim.centre, &mut step) {
                break;
            }
            let point = combination(&step, &generators.matrix);
            Integers.add_multiple(&mut rest.numerators, &-&rest.denominator, &point);
            Integers.add_multiple(&mut aim.base, &Integer::ONE, &step);
        }
        aim.squared_denominator = rest.denominator.pow(2);
        aim.outside = frame.in_units(&rest.norm(), &aim.squared_denominator)
            - Integers.dot(&aim.centre, &aim.centre);
        aim.rest = Some(rest);
        Ok(aim)
    }

    pub fn measure(&self, x: &[Integer]) -> Integer {
        let mut image = combination(x, &self.generators.matrix);
        if let Some(rest) = &self.rest {
            image
                .iter_mut()
                .zip(&rest.numerators)
                .for_each(|(v, t)| *v = &*v * &rest.denominator - t);
        }
        Integers.dot(&image, if self.generators.form == Form::Gram { x } else { &image })
    }

    /// A radius for the frame that takes in every point of at most this measure.
    pub fn outer_radius(&self, measure: &Integer) -> Integer {
        self.frame.in_units(measure, &self.squared_denominator) - &self.outside + &self.frame.margin
    }

    /// A radius for the frame that takes in only points of at most this measure.
    pub fn inner_radius(&self, measure: &Integer) -> Integer {
        self.outer_radius(&(measure + Integer::ONE)) - self.frame.margin.times_power_of_two(2)
    }

    /// The point's coefficients in the basis.
    pub fn coefficients(&self, x: &[Integer]) -> Vec<Integer> {
        x.iter().zip(&self.base).map(|(x, base)| x + base).collect()
    }
}

/// The vector with these coefficients, in the caller's terms: for a Gram matrix, its coordinates.
pub(super) fn vector_of(generators: &Generators, coefficients: &[Integer]) -> Vec<Integer> {
    match (&generators.transform, generators.form) {
        (Some(transform), Form::Gram) => combination(coefficients, transform),
        _ => combination(coefficients, &generators.matrix),
    }
}

/// Undoes the `scale` that made the basis integral.
pub(super) fn restored<T: Scalar>(vector: Vec<Integer>, form: Form, scale: &Integer) -> Vec<T> {
    let scale = if form == Form::Gram { &Integer::ONE } else { scale };
    T::restore_denominator(Matrix::from_entries(1, vector.len(), vector), scale).into_entries()
}
