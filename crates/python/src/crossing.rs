//! Values and errors on their way from and to Python. Long integers cross as bytes.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyBytes, PyDict, PyFloat, PyInt, PyList, PyString, PyTuple};
use pyo3::{IntoPyObjectExt, intern};
use reseau::{Error, Integer, Rational};
use reseau_rings::IntegerExt;

use crate::arguments::Failure;
use crate::value::Value;

/// Deeper than any argument, so a list that holds itself ends here.
const MOST_DEPTH: usize = 12;

fn fraction_type(py: Python<'_>) -> PyResult<&Bound<'_, PyAny>> {
    static FRACTION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    FRACTION.import(py, "fractions", "Fraction")
}

pub fn from_python(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    static PLAIN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = object.py();
    Ok(if object.is_exact_instance_of::<PyInt>() {
        Value::Integer(integer(object)?)
    } else if depth > MOST_DEPTH {
        return Err(PyValueError::new_err("the input is nested too deeply"));
    } else if object.is_exact_instance_of::<PyList>() || object.is_exact_instance_of::<PyTuple>() {
        py.check_signals()?;
        Value::List(
            object
                .try_iter()?
                .map(|item| from_python(&item?, depth + 1))
                .collect::<PyResult<_>>()?,
        )
    } else if object.is_none() {
        Value::None
    } else if object.is_exact_instance_of::<PyBool>() {
        Value::Bool(object.extract()?)
    } else if object.is_instance_of::<PyFloat>() {
        Value::Float(object.extract()?)
    } else if object.is_instance_of::<PyString>() {
        Value::Text(object.extract()?)
    } else if object.get_type().is(fraction_type(py)?) {
        let [top, bottom] = [intern!(py, "numerator"), intern!(py, "denominator")]
            .map(|name| integer(&object.getattr(name)?));
        Rational::new(top?, bottom?).map_err(|error| exception(py, error.into()))?.into()
    } else {
        from_python(&PLAIN.import(py, "reseau._convert", "plain")?.call1((object,))?, depth + 1)?
    })
}

fn integer(object: &Bound<'_, PyAny>) -> PyResult<Integer> {
    if let Ok(word) = object.extract::<i64>() {
        return Ok(word.into());
    }
    let (py, magnitude) = (object.py(), object.abs()?);
    let limbs = magnitude.call_method0(intern!(py, "bit_length"))?.extract::<usize>()?.div_ceil(64);
    let bytes =
        magnitude.call_method1(intern!(py, "to_bytes"), (8 * limbs, intern!(py, "little")))?;
    let limbs: Vec<u64> = bytes
        .cast::<PyBytes>()?
        .as_bytes()
        .as_chunks()
        .0
        .iter()
        .map(|&limb| u64::from_le_bytes(limb))
        .collect();
    Ok(Integer::from_limbs(object.lt(0)?, &limbs))
}

pub fn to_python(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    let all = |items: Vec<Value>| {
        items.into_iter().map(|item| to_python(py, item)).collect::<PyResult<Vec<_>>>()
    };
    match value {
        Value::None => Ok(py.None().into_bound(py)),
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Float(float) => float.into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::Integer(integer) => {
            if let Some(word) = integer.to_i64() {
                return word.into_bound_py_any(py);
            }
            let bytes: Vec<u8> =
                integer.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
            let magnitude = py.get_type::<PyInt>().call_method1(
                intern!(py, "from_bytes"),
                (PyBytes::new(py, &bytes), intern!(py, "little")),
            )?;
            if integer.is_negative() { magnitude.neg() } else { Ok(magnitude) }
        }
        Value::Fraction(fraction) => fraction_type(py)?.call1((
            to_python(py, fraction.numerator().into())?,
            to_python(py, fraction.denominator().into())?,
        )),
        Value::List(items) => Ok(PyList::new(py, all(items)?)?.into_any()),
        Value::Tuple(items) => Ok(PyTuple::new(py, all(items)?)?.into_any()),
        Value::Record(members) => {
            let record = PyDict::new(py);
            members
                .into_iter()
                .try_for_each(|(key, value)| record.set_item(key, to_python(py, value)?))?;
            Ok(record.into_any())
        }
    }
}

pub fn exception(py: Python<'_>, failure: Failure) -> PyErr {
    let error = match failure {
        Failure::WrongType(message) => return PyTypeError::new_err(message),
        Failure::Library(error) => error,
    };
    let (class, detail) = match &error {
        Error::Syntax { .. } => ("ParseError", None),
        Error::Limit(_) => ("LimitError", None),
        Error::OutOfReach(_) => ("OutOfReachError", None),
        Error::Stopped(_) => ("TimeLimitError", None),
        Error::NotInvertible { factor, .. } => ("NotInvertibleError", Some(factor.clone())),
        _ => ("InvalidInputError", None),
    };
    let build = || {
        let arguments =
            [Value::Text(error.to_string())].into_iter().chain(detail.map(Value::Integer));
        let arguments = to_python(py, Value::Tuple(arguments.collect()))?;
        py.import("reseau._errors")?.getattr(class)?.call1(arguments.cast_into::<PyTuple>()?)
    };
    build().map_or_else(|error| error, PyErr::from_value)
}
