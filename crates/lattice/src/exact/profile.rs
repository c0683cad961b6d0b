use reseau_rings::{Control, ControlExt, IntegerExt, Result};

use super::Minors;
use crate::generators::{Form, Generators};
use crate::input::not_semi_definite;

/// log2 |b*(i)| for each vector; −∞ for one that depends on those before it.
///
/// Every Gram matrix that is not positive semi-definite is refused.
pub(crate) fn log2_profile(generators: &Generators, control: &Control) -> Result<Vec<f64>> {
    let (mut minors, mut held, mut dependent) = (Minors::new(), Vec::new(), Vec::new());
    let mut profile = vec![f64::NEG_INFINITY; generators.count()];
    for row in 0..generators.count() {
        let k = held.len();
        if k == generators.matrix.column_count() {
            break;
        }
        control.report("exact Gram-Schmidt", Some(row as f64 / profile.len() as f64));
        minors.push(generators, &held, row, control)?;
        if minors.is_dependent(k) {
            minors.pop();
            dependent.push(row);
        } else {
            profile[row] = (minors.determinant(k + 1).log2() - minors.determinant(k).log2()) / 2.0;
            held.push(row);
        }
    }
    if generators.form == Form::Gram {
        require_zero_complement(generators, &minors, &held, &dependent, control)?;
    }
    Ok(profile)
}

/// The form is definite on the vectors `held`. It is semi-definite just if nothing is left of it
/// on the others, once they are made orthogonal to those.
fn require_zero_complement(
    gram: &Generators,
    minors: &Minors,
    held: &[usize],
    others: &[usize],
    control: &Control,
) -> Result<()> {
    let mut lambdas = Vec::new();
    for (place, &i) in others.iter().enumerate() {
        lambdas.push(minors.lambdas_of(gram, held, i, control)?);
        for (&j, earlier) in others.iter().zip(&lambdas) {
            if !minors
                .project(gram.inner_product(i, j), &lambdas[place], earlier, control)?
                .is_zero()
            {
                return Err(not_semi_definite());
            }
        }
    }
    Ok(())
}
