//! A polynomial as a plain value.

use std::fmt;
use std::ops::Deref;

/// A dense polynomial in one variable, with coefficients of type `E`. The default is zero.
///
/// It is a plain value: a [`Polynomials`](crate::Polynomials) makes it and does its arithmetic. It
/// dereferences to its coefficients, the constant first and the last one not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial<E>(Vec<E>);

impl<E> Polynomial<E> {
    /// The degree; `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.0.len().checked_sub(1)
    }

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The coefficients, with the constant first. Zero has none.
    pub fn coefficients(&self) -> &[E] {
        &self.0
    }

    /// The same, owned.
    pub fn into_coefficients(self) -> Vec<E> {
        self.0
    }

    /// The polynomial as an expression in `variable`, such as `3*t^2 - t + 5`. Its own `Display`
    /// uses `x`.
    pub fn display<'a>(&'a self, variable: &'a str) -> impl fmt::Display + 'a
    where
        E: fmt::Display + Default + PartialEq,
    {
        Expression { coefficients: &self.0, variable }
    }
}

#[doc(hidden)]
impl<E: Default + PartialEq> Polynomial<E> {
    /// Takes coefficients that a ring made, and drops the zeros at the top.
    pub fn new(mut coefficients: Vec<E>) -> Self {
        coefficients.truncate(trimmed(&coefficients).len());
        Self(coefficients)
    }

    /// The images of the coefficients.
    pub fn map<F: Default + PartialEq>(&self, image: impl FnMut(&E) -> F) -> Polynomial<F> {
        Polynomial::new(self.0.iter().map(image).collect())
    }
}

impl<E> Deref for Polynomial<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.0
    }
}

impl<E: fmt::Display + Default + PartialEq> fmt::Display for Polynomial<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display("x").fmt(f)
    }
}

struct Expression<'a, E> {
    coefficients: &'a [E],
    variable: &'a str,
}

impl<E: fmt::Display + Default + PartialEq> fmt::Display for Expression<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (zero, variable) = (E::default(), self.variable);
        if self.coefficients.is_empty() {
            return f.write_str("0");
        }
        for (power, coefficient) in self.coefficients.iter().enumerate().rev() {
            if *coefficient == zero {
                continue;
            }
            let text = coefficient.to_string();
            let size = text.trim_start_matches('-');
            f.write_str(match (power + 1 == self.coefficients.len(), size.len() < text.len()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            })?;
            match (power, size) {
                (0, _) => f.write_str(size)?,
                (_, "1") => f.write_str(variable)?,
                _ => write!(f, "{size}*{variable}")?,
            }
            if power > 1 {
                write!(f, "^{power}")?;
            }
        }
        Ok(())
    }
}

/// Without the zeros at the top.
pub(crate) fn trimmed<E: Default + PartialEq>(coefficients: &[E]) -> &[E] {
    let zero = E::default();
    &coefficients[..coefficients.iter().rposition(|c| *c != zero).map_or(0, |last| last + 1)]
}

/// Modulo x^`count`.
pub(crate) fn low<E>(coefficients: &[E], count: usize) -> &[E] {
    &coefficients[..count.min(coefficients.len())]
}

/// Divided by x^`count`, without the remainder.
pub(crate) fn high<E>(coefficients: &[E], count: usize) -> &[E] {
    &coefficients[count.min(coefficients.len())..]
}

/// Cut or padded to `length`.
pub(crate) fn resized<E: Clone + Default>(coefficients: &[E], length: usize) -> Vec<E> {
    let mut resized = Vec::with_capacity(length);
    resized.extend_from_slice(low(coefficients, length));
    resized.resize(length, E::default());
    resized
}

/// Times x^`count`.
pub(crate) fn raised<E: Clone + Default>(coefficients: &[E], count: usize) -> Vec<E> {
    let mut raised = vec![E::default(); count];
    raised.extend_from_slice(coefficients);
    raised
}

/// Up to `count` coefficients, from the top down.
pub(crate) fn reversed<E: Clone>(coefficients: &[E], count: usize) -> Vec<E> {
    coefficients.iter().rev().take(count).cloned().collect()
}
