//! The native half of the Python package: one function, which runs a call of the library by name
//! on plain values. The names, the defaults and the types are in `python/reseau`.

mod algebra;
mod arguments;
mod crossing;
mod groups;
mod lattices;
mod numbers;
mod roots;
mod value;
mod worker;

use std::time::Duration;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use reseau::Control;

use arguments::{Arguments, Failure, Outcome};
use value::Value;

/// A reduction of a matrix this small ends within a millisecond, and uses no other thread.
const TINY_SIDE: usize = 16;
const TINY_BITS: u64 = 256;

fn dispatch(area: &str, name: &str, arguments: Vec<Value>, control: &Control) -> Outcome<Value> {
    let run = match area {
        "lattices" => lattices::run,
        "roots" => roots::run,
        "numbers" => numbers::run,
        "poly" => algebra::poly,
        "matrices" => algebra::matrices,
        "polymat" => algebra::polymat,
        "groups" => groups::run,
        _ => return Err(Failure::unknown(area)),
    };
    run(name, &mut Arguments::new(arguments), control)
}

fn is_tiny(value: &Value) -> bool {
    match value {
        Value::List(items) => items.len() <= TINY_SIDE && items.iter().all(is_tiny),
        Value::Integer(integer) => integer.bits() <= TINY_BITS,
        Value::None | Value::Bool(_) => true,
        _ => false,
    }
}

/// Runs a call of the library without the GIL.
#[pyfunction]
fn call<'py>(
    area: &str,
    name: &str,
    arguments: &Bound<'py, PyAny>,
    time_limit: Option<f64>,
    progress: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = arguments.py();
    let arguments = arguments
        .try_iter()?
        .map(|item| crossing::from_python(&item?, 0))
        .collect::<PyResult<Vec<_>>>()?;
    let control = match time_limit {
        None => Control::new(),
        Some(seconds) if seconds >= 0.0 => {
            Control::new().time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        Some(_) => {
            return Err(PyValueError::new_err(
                "the time limit must be a number of seconds, not negative",
            ));
        }
    };
    let outcome = if name == "lll" && arguments.iter().all(is_tiny) {
        py.detach(|| dispatch(area, name, arguments, &control))
    } else {
        worker::run(py, control, progress, |control| dispatch(area, name, arguments, control))?
    };
    crossing::to_python(py, outcome.map_err(|failure| crossing::exception(py, failure))?)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(call, module)?)
}
