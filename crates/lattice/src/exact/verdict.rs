use reseau_rings::{Control, ControlExt, Integer, Result};

use super::Minors;
use crate::Violation;
use crate::bounds::Bounds;
use crate::generators::Generators;
use crate::input::not_semi_definite;

/// The first condition that the first `rows` vectors fail. Leading zero vectors are allowed.
///
/// Nothing after the failing row is computed, so a Gram matrix that is not semi-definite is
/// refused only if the rows up to there show it.
pub(crate) fn first_violation(
    generators: &Generators,
    rows: usize,
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Violation>> {
    let is_zero = |row: &[Integer]| row.iter().all(Integer::is_zero);
    let zeros = generators.matrix.rows().take(rows).take_while(|row| is_zero(row)).count();
    let (mut minors, mut held) = (Minors::new(), Vec::new());
    for (k, row) in (zeros..rows).enumerate() {
        control.report("checking exactly", Some(row as f64 / rows as f64));
        minors.push(generators, &held, row, control)?;
        held.push(row);
        if let Some(j) = (0..k).find(|&j| minors.exceeds(k, j, &bounds.eta)) {
            return Ok(Some(Violation::Size { row, column: zeros + j }));
        }
        if minors.is_dependent(k) {
            // The first vector is not zero, so no semi-definite form gives it length zero.
            return if k == 0 {
                Err(not_semi_definite())
            } else {
                Ok(Some(Violation::Dependent { row }))
            };
        }
        if k > 0 && minors.lovasz_failure(k, &bounds.delta, control)?.is_some() {
            return Ok(Some(Violation::Lovasz { row }));
        }
    }
    Ok(None)
}
