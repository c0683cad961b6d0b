//! Proofs about a basis, from floating-point and fixed-point data with rigorous error bounds.
//!
//! Let B = L·Q have rows of norm at most 1, let V be *any* lower triangular matrix, and C = V·B.
//! If V is near L⁻¹ then C·Cᵀ = I + E with E small. Its Cholesky factor is V·L = I + F, and
//! F + Fᵀ = E − F·Fᵀ gives ‖F‖ ≤ ‖E‖ in the Frobenius norm once ‖E‖ ≤ 0.4. Now P = B·Cᵀ is
//! L·(I + F)ᵀ. So both |L(i, j) − P(i, j)| and |L(j, j)·V(j, j) − 1| are at most the norm of E's
//! first j + 1 rows and columns.
//! Only the products that give P and E need error bounds: how V was found does not matter.
//!
//! `f64` is tried first, then fixed point at rising precision, and exact integers settle ties.

mod enclosure;
mod fixed;
mod float;
#[cfg(test)]
mod tests;

use std::ops::Range;

use reseau_rings::{Control, ControlExt, Integer, Result};

use self::enclosure::{Enclosure, Verdict};
use crate::bounds::Bounds;
use crate::fixed::exact_is_cheaper;
use crate::generators::{Form, Generators};
use crate::{Violation, exact};

/// The first condition that the vectors fail. Leading zero vectors are allowed.
pub(crate) fn first_violation(
    generators: &Generators,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Violation>> {
    let is_zero = |row: &&[Integer]| row.iter().all(Integer::is_zero);
    let (count, zeros) = (generators.count(), generators.matrix.rows().take_while(is_zero).count());
    // One vector more than the dimension is sure to fail.
    let examined = (count - zeros).min(generators.matrix.column_count() + 1);
    // A failure is usually early, and the rows after it may be very costly to orthogonalise.
    for length in [examined / 64, examined / 16, examined / 4].into_iter().filter(|&n| n > 1) {
        if let Some(violation) =
            violation_among(generators, zeros..zeros + length, bounds, control)?
        {
            return Ok(Some(violation));
        }
    }
    violation_among(generators, zeros..zeros + examined, bounds, control)
}

/// The first condition that `rows` fail. All the rows before them are zero.
fn violation_among(
    generators: &Generators,
    rows: Range<usize>,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Violation>> {
    let part = (rows.len() < generators.count()).then(|| generators.part(rows.clone()));
    let judge = |enclosure: &Enclosure| enclosure.verdict(bounds, rows.start);
    match sharpen(part.as_ref().unwrap_or(generators), control, judge)? {
        Some(Verdict { violation, tied_rows: 0 }) => Ok(violation),
        Some(Verdict { violation, tied_rows }) => {
            Ok(exact::first_violation(generators, tied_rows, bounds, control)?.or(violation))
        }
        None => exact::first_violation(generators, rows.end, bounds, control),
    }
}

/// Log2 of each Gram-Schmidt norm, to within 2^-24; −∞ for a vector that depends on those before
/// it. A Gram matrix that is not semi-definite is refused.
pub(crate) fn log2_profile(generators: &Generators, control: &Control) -> Result<Vec<f64>> {
    let may_be_independent = generators.count() <= generators.matrix.column_count();
    if may_be_independent && let Some(profile) = sharpen(generators, control, Enclosure::profile)? {
        return Ok(profile);
    }
    exact::log2_profile(generators, control)
}

/// The answer that `judge` draws from the first enclosure that is sharp enough for it; `None` once
/// exact arithmetic is the cheaper way on.
fn sharpen<T>(
    generators: &Generators,
    control: &Control,
    judge: impl Fn(&Enclosure) -> Option<T>,
) -> Result<Option<T>> {
    control.check()?;
    control.report("certifying", None);
    let mut precision = 96 + generators.count() as i64 / 4;
    if generators.form == Form::Rows {
        let (enclosure, advice) = float::enclose(&generators.matrix, control)?;
        if let Some(answer) = judge(&enclosure) {
            return Ok(Some(answer));
        }
        precision = advice;
    }
    while !exact_is_cheaper(generators, precision) {
        let Some((enclosure, advice)) = fixed::enclose(generators, precision, control)? else {
            break;
        };
        if let Some(answer) = judge(&enclosure) {
            return Ok(Some(answer));
        }
        precision = advice.max(precision * 3 / 2);
    }
    Ok(None)
}

/// The fixed-point precision that should resolve every μ of vectors with this `condition` (log2),
/// where a norm is at most `rise` bits above a Gram-Schmidt norm of the same or an earlier row.
fn advised_precision(condition: f64, rise: f64, count: usize) -> i64 {
    (2.0 * condition + rise + 2.0 * (count as f64 + 1.0).log2()) as i64 + 24
}
