use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Control, ControlExt, Rational, Result, Stop};

use super::nearest::{Best, Question};
use super::shortest::shortest;
use super::target::{restored, unit_measure};
use super::{Method, Prepared, SearchOptions, catch_stop};
use crate::block::Plan;
use crate::bounds::Bounds;
use crate::engine;
use crate::enumeration::Meter;

/// The successive minima of a lattice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Minima<T> {
    /// Independent vectors that reach them. They need not be a basis.
    pub vectors: Matrix<T>,
    /// Their squared norms, which never fall.
    pub norms_squared: Vec<Rational>,
    /// Set if the work was stopped. The minima so far are proven, but there are more.
    pub unfinished: Option<Stop>,
}

/// For each k up to the rank, the least radius within which the lattice has k independent vectors.
///
/// # Cost
/// Somewhat more than that of [`svp`](crate::svp) for each of them.
///
/// # Errors
/// Those of [`svp`](crate::svp).
pub fn successive_minima<T: Scalar>(
    basis: &Matrix<T>,
    options: &SearchOptions,
) -> Result<Minima<T>> {
    let (mut prepared, scale) = Prepared::from_input(basis, false, options)?;
    // This reduces the basis as far as one search is worth.
    shortest(&mut prepared, &options.clone().method(Method::Proven))?;
    let mut found = Vec::new();
    let unfinished = catch_stop(find_all(&mut prepared, &mut found, &options.control))?.err();
    let form = prepared.generators.form;
    let unit = unit_measure(form, &scale, None);
    let norms_squared = found
        .iter()
        .map(|best| Rational::new(best.measure.clone(), unit.clone()))
        .collect::<Result<_>>()?;
    let (count, entries) = (found.len(), found.into_iter().flat_map(|best| best.vector).collect());
    let vectors =
        Matrix::from_entries(count, basis.column_count(), restored(entries, form, &scale));
    Ok(Minima { vectors, norms_squared, unfinished })
}

/// The first k rows are kept a basis of the lattice's part in the span of the first k minima.
fn find_all(prepared: &mut Prepared, found: &mut Vec<Best>, control: &Control) -> Result<()> {
    prepared.make_ready(control)?;
    let (rank, block, quiet) = (prepared.generators.count(), prepared.block, control.silent());
    for k in 0..rank {
        control.report("finding the minima", Some(k as f64 / rank as f64));
        let (mut best, question) =
            (Best::shortest_row(&prepared.generators, k), Question { target: None, goal: None });
        prepared.prove(false, &quiet, &mut |prepared, effort, meter| {
            question.attempt(prepared, &mut best, effort, meter)
        })?;
        let coefficients = std::mem::take(&mut best.coefficients);
        best.normalise_sign();
        found.push(best);
        prepared.split = k + 1;
        if coefficients[k + 1..].iter().any(|x| !x.is_zero()) {
            prepared.insert(k, &coefficients, &quiet)?;
            prepared.change_projection(0..k + 1, &quiet, |part| {
                engine::reduce(part, &Bounds::usual(), 0, &quiet)
            })?;
            prepared.reduce_blocks(Plan::new(0, block.max(2), 1), &Meter::new(&quiet))?;
        }
    }
    Ok(())
}
