//! Runs work on our own threads, while the caller's thread listens for Ctrl-C and shows progress.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use reseau::{Control, Progress};

const POLLED_AFTER: Duration = Duration::from_millis(50);
const STACK_BYTES: usize = 16 << 20;

/// Pools that no call is using, and the process that made them. Each call has a pool to itself, so
/// that none waits for another; a forked process inherits the pools, but not their threads.
static IDLE: Mutex<(u32, Vec<ThreadPool>)> = Mutex::new((0, Vec::new()));

/// Called with the GIL, so that no fork can come while the lock is held.
fn with_idle<T>(_py: Python<'_>, action: impl FnOnce(&mut Vec<ThreadPool>) -> T) -> T {
    let mut idle = IDLE.lock().unwrap_or_else(PoisonError::into_inner);
    if idle.0 != std::process::id() {
        std::mem::forget(std::mem::replace(&mut *idle, (std::process::id(), Vec::new())));
    }
    action(&mut idle.1)
}

pub fn run<T: Send>(
    py: Python<'_>,
    mut control: Control,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Control) -> T + Send,
) -> PyResult<T> {
    let latest = Arc::new(Mutex::new(None::<Progress>));
    if progress.is_some() {
        let latest = Arc::clone(&latest);
        control = control.on_progress(move |report| {
            if let Ok(mut latest) = latest.try_lock() {
                *latest = Some(report);
            }
        });
    }
    let new_pool = || {
        ThreadPoolBuilder::new()
            .stack_size(STACK_BYTES)
            .build()
            .map_err(|error| PyRuntimeError::new_err(error.to_string()))
    };
    let pool = with_idle(py, Vec::pop).map_or_else(new_pool, Ok)?;
    let progress = progress.map(|callback| callback.clone().unbind());
    let attend = |py: Python<'_>| {
        py.check_signals()?;
        let report = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        if let Some((callback, report)) = progress.as_ref().zip(report) {
            callback.call1(py, (report.stage, report.fraction, report.seconds_left))?;
        }
        Ok(())
    };
    let outcome = py.detach(|| {
        pool.in_place_scope(|scope| {
            let ((sender, receiver), control) = (channel(), &control);
            scope.spawn(move |_| drop(sender.send(work(control))));
            loop {
                match receiver.recv_timeout(POLLED_AFTER) {
                    Ok(result) => return Ok(result),
                    Err(RecvTimeoutError::Timeout) => {
                        Python::attach(attend).inspect_err(|_: &PyErr| control.cancel())?
                    }
                    Err(RecvTimeoutError::Disconnected) => {
                        return Err(PyRuntimeError::new_err("the work panicked"));
                    }
                }
            }
        })
    });
    with_idle(py, |idle| idle.push(pool));
    outcome
}
