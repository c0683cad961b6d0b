//! The arguments of a call, read in their order.

use reseau::poly::{Coefficients, Polynomial, Polynomials, read_polynomial};
use reseau::{Error, Integer, Matrix, Rational, Ring};
use reseau_rings::IntegerExt;

use crate::value::Value;

/// Every whole float up to this is the integer that was meant.
const EXACT_FLOAT: f64 = (1u64 << 53) as f64;

pub enum Failure {
    WrongType(String),
    Library(Error),
}

pub type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

impl Failure {
    pub fn invalid(message: impl Into<String>) -> Self {
        Error::Invalid(message.into()).into()
    }

    pub fn unknown(name: &str) -> Self {
        Self::invalid(format!("{name:?} is not known"))
    }

    fn expected(what: &str, found: &Value) -> Self {
        let found = match found {
            Value::None => "None",
            Value::Bool(_) => "a truth value",
            Value::Integer(_) | Value::Fraction(_) | Value::Float(_) => "a number",
            Value::Text(_) => "a string",
            _ => "a list",
        };
        Self::WrongType(format!("expected {what}, but found {found}"))
    }
}

pub trait FromValue: Sized {
    fn from_value(value: Value) -> Outcome<Self>;
}

impl FromValue for Value {
    fn from_value(value: Value) -> Outcome<Self> {
        Ok(value)
    }
}

impl FromValue for Rational {
    fn from_value(value: Value) -> Outcome<Self> {
        match value {
            Value::Integer(integer) => Ok(integer.into()),
            Value::Fraction(fraction) => Ok(fraction),
            Value::Bool(truth) => Ok(u8::from(truth).into()),
            Value::Float(float) if float.fract() == 0.0 && float.abs() <= EXACT_FLOAT => {
                Ok((float as i64).into())
            }
            Value::Float(float) => Err(Failure::invalid(format!(
                "the float {float:?} is not exact; give an int or a Fraction"
            ))),
            Value::Text(text) => Ok(reseau_text::read_rational(&text)?),
            other => Err(Failure::expected("a number", &other)),
        }
    }
}

impl FromValue for Integer {
    fn from_value(value: Value) -> Outcome<Self> {
        if let Value::Integer(integer) = value {
            return Ok(integer);
        }
        let number = Rational::from_value(value)?;
        if number.is_integer() {
            Ok(number.numerator())
        } else {
            Err(Failure::invalid("expected an integer, but found a fraction"))
        }
    }
}

macro_rules! words {
    ($($type:ty => $convert:ident),*) => {$(
        impl FromValue for $type {
            fn from_value(value: Value) -> Outcome<Self> {
                let integer = Integer::from_value(value)?;
                let word = integer.$convert().and_then(|word| Self::try_from(word).ok());
                word.ok_or_else(|| Failure::invalid(format!("{} is not between {} and {}", integer.brief(), Self::MIN, Self::MAX)))
            }
        }
    )*};
}
words!(usize => to_u64, u64 => to_u64, i64 => to_i64);

impl FromValue for f64 {
    fn from_value(value: Value) -> Outcome<Self> {
        if let Value::Float(float) = value {
            return Ok(float);
        }
        let number = Rational::from_value(value)?;
        Ok(number.numerator().to_scaled_f64(0) / number.denominator().to_scaled_f64(0))
    }
}

impl FromValue for bool {
    fn from_value(value: Value) -> Outcome<Self> {
        Ok(!Rational::from_value(value)?.is_zero())
    }
}

impl FromValue for String {
    fn from_value(value: Value) -> Outcome<Self> {
        if let Value::Text(text) = value {
            Ok(text)
        } else {
            Err(Failure::expected("a string", &value))
        }
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: Value) -> Outcome<Self> {
        if let Value::None = value { Ok(None) } else { T::from_value(value).map(Some) }
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: Value) -> Outcome<Self> {
        let Value::List(items) = value else { return Err(Failure::expected("a list", &value)) };
        items.into_iter().map(T::from_value).collect()
    }
}

impl<T: FromValue> FromValue for (T, T) {
    fn from_value(value: Value) -> Outcome<Self> {
        let pair: [T; 2] =
            Vec::from_value(value)?.try_into().map_err(|_| Failure::invalid("expected a pair"))?;
        Ok(pair.into())
    }
}

/// Rows, or the text of a matrix in any format.
impl<T: FromValue> FromValue for Matrix<T> {
    fn from_value(value: Value) -> Outcome<Self> {
        let value = match value {
            Value::Text(text) => reseau::read_matrix::<Rational>(text, None)?.into(),
            rows => rows,
        };
        Ok(Matrix::from_rows(Vec::<Vec<T>>::from_value(value)?)?)
    }
}

pub fn element<R: Ring>(ring: &R, value: Value) -> Outcome<R::Element> {
    if let Value::Integer(integer) = &value {
        return Ok(ring.element(integer));
    }
    let number = Rational::from_value(value)?;
    Ok(ring.mul(
        &ring.element(&number.numerator()),
        &ring.inverse(&ring.element(&number.denominator()))?,
    ))
}

pub fn elements<R: Ring>(ring: &R, value: Value) -> Outcome<Vec<R::Element>> {
    Vec::from_value(value)?.into_iter().map(|item| element(ring, item)).collect()
}

/// An expression, the coefficients from the constant up, or a constant.
pub fn polynomial<R: Coefficients>(
    ring: &Polynomials<R>,
    value: Value,
) -> Outcome<Polynomial<R::Element>> {
    Ok(match value {
        Value::Text(text) => read_polynomial(&text, ring)?,
        list @ Value::List(_) => ring.with_coefficients(elements(ring.base(), list)?),
        constant => ring.with_coefficients(vec![element(ring.base(), constant)?]),
    })
}

/// A matrix whose entries `read` makes.
pub fn matrix_of<T>(value: Value, read: impl Fn(Value) -> Outcome<T>) -> Outcome<Matrix<T>> {
    use reseau_linalg::MatrixExt;
    let matrix = Matrix::<Value>::from_value(value)?;
    let (rows, columns) = (matrix.row_count(), matrix.column_count());
    Ok(Matrix::from_entries(
        rows,
        columns,
        matrix.into_entries().into_iter().map(read).collect::<Outcome<_>>()?,
    ))
}

pub struct Arguments(std::vec::IntoIter<Value>);

impl Arguments {
    pub fn new(values: Vec<Value>) -> Self {
        Self(values.into_iter())
    }

    pub fn take<T: FromValue>(&mut self) -> Outcome<T> {
        T::from_value(self.0.next().unwrap_or(Value::None))
    }

    /// Those that have not been taken.
    pub fn rest(&self) -> &[Value] {
        self.0.as_slice()
    }
}
