//! Plain values, which can be used without the GIL.

use reseau::poly::Polynomial;
use reseau::{Integer, Matrix, Rational};

pub enum Value {
    None,
    Bool(bool),
    Integer(Integer),
    /// Never whole.
    Fraction(Rational),
    Float(f64),
    Text(String),
    List(Vec<Value>),
    Tuple(Vec<Value>),
    Record(Vec<(&'static str, Value)>),
}

/// A record from `key: value` pairs, which becomes a dict.
macro_rules! record {
    ($($key:ident: $value:expr),* $(,)?) => {
        $crate::value::Value::Record(vec![$((stringify!($key), $value.into())),*])
    };
}
pub(crate) use record;

macro_rules! from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
from!(bool => Bool, Integer => Integer, i8 => Integer, i64 => Integer, u64 => Integer, usize => Integer, f64 => Float, String => Text, &str => Text);

impl From<Rational> for Value {
    fn from(value: Rational) -> Self {
        if value.is_integer() { Self::Integer(value.numerator()) } else { Self::Fraction(value) }
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        Self::Tuple(items.into_iter().map(Into::into).collect())
    }
}

impl<A: Into<Value>, B: Into<Value>> From<(A, B)> for Value {
    fn from((a, b): (A, B)) -> Self {
        Self::Tuple(vec![a.into(), b.into()])
    }
}

impl<T: Into<Value>> From<Polynomial<T>> for Value {
    fn from(f: Polynomial<T>) -> Self {
        f.into_coefficients().into()
    }
}

impl<T: Into<Value>> From<Matrix<T>> for Value {
    fn from(matrix: Matrix<T>) -> Self {
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        let mut entries =
            reseau_linalg::MatrixExt::into_entries(matrix).into_iter().map(Into::into);
        Self::List(
            (0..rows).map(|_| Self::List(entries.by_ref().take(columns).collect())).collect(),
        )
    }
}

impl Value {
    /// Whether a number in it is not whole.
    pub fn has_fraction(&self) -> bool {
        match self {
            Self::Fraction(_) => true,
            Self::List(items) => items.iter().any(Self::has_fraction),
            Self::Text(text) => text.contains(['/', '.']),
            _ => false,
        }
    }
}
