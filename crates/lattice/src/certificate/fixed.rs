//! The enclosure in fixed point. The products are exact, so the only errors are those of the Gram
//! matrix and of one truncation.

use reseau_linalg::{MatrixExt, block_product, product, whole};
use reseau_rings::{Control, Integer, IntegerExt, Stop, longest_bits};

use super::{Enclosure, advised_precision};
use crate::fixed::{Factor, ScaledGram};
use crate::float::{Dense, rise};
use crate::generators::Generators;

/// The enclosure, and the precision to try if it is too wide; `None` for a Gram matrix that seems
/// not to be semi-definite.
pub(super) fn enclose(
    generators: &Generators,
    precision: i64,
    control: &Control,
) -> Result<Option<(Enclosure, i64)>, Stop> {
    let (n, gram) = (generators.count(), ScaledGram::new(generators, precision, control)?);
    let Some(factor) = Factor::new(&gram, control)? else { return Ok(None) };
    let rise = rise(&factor.exponents, &factor.profile());
    // The rest of the precision is lost to the square of the condition.
    let depth = (0..n).map(|i| precision - factor.l[(i, i)].bits() as i64).max().unwrap_or(0);
    let inverse_bits = (precision - 2 * depth).max(16);
    let mut inverse = factor.inverse(inverse_bits, control)?;
    drop(factor);
    (0..n).for_each(|i| inverse.row_mut(i)[i + 1..].fill(Integer::ZERO));
    // Log2 of a bound on the 1-norms of the first rows of V, and on 1.
    let (mut norms, mut largest) = (Vec::new(), 0f64);
    for (j, row) in inverse.rows().enumerate() {
        largest =
            largest.max(longest_bits(row) as f64 - inverse_bits as f64 + (j as f64 + 1.0).log2());
        norms.push(largest);
    }
    let mut p = block_product(whole(&gram.entries), whole(&inverse).transposed(), control)?;
    let ScaledGram { exponents, .. } = gram;
    let p_bits = (precision - largest as i64).max(16);
    p.entries_mut()
        .iter_mut()
        .for_each(|x| *x = x.times_power_of_two(p_bits - precision - inverse_bits));
    let mut defects = product(&inverse, &p, control)?;
    let (defect_bits, mut errors, mut widest) = (inverse_bits + p_bits, Vec::new(), 0f64);
    for j in 0..n {
        defects[(j, j)] -= Integer::ONE.times_power_of_two(defect_bits);
        // The true E is symmetric, so its lower triangle bounds it.
        widest = widest.max(longest_bits(&defects.row(j)[..=j]) as f64);
        let p_error = (1.0 + norms[j] - precision as f64).max(-p_bits as f64) + 1.0;
        let entry = (widest - defect_bits as f64).max(norms[j] + p_error) + 1.0;
        let defect = entry + (j as f64 + 1.0).log2();
        let usable = defect < -2.0 && inverse[(j, j)] > Integer::ZERO;
        errors.push(if usable { defect + 1.0 } else { f64::INFINITY });
    }
    let (mut mu, mut diagonal) = (Dense::zeros(n, n), Vec::new());
    for j in 0..n {
        // V(j, j) is `pivot` times 2^`size`.
        let length = inverse[(j, j)].bits() as i64;
        let (pivot, size) = (inverse[(j, j)].to_scaled_f64(-length), length - inverse_bits);
        diagonal.push(-pivot.log2() - size as f64);
        for i in j + 1..n {
            mu[(i, j)] =
                p[(i, j)].to_scaled_f64(size - p_bits + exponents[i] - exponents[j]) * pivot;
        }
    }
    // A condition at the limit that the added diagonal sets may be far worse.
    let saturated = 2.0 * largest + 8.0 > precision as f64;
    let advice = advised_precision(largest, rise, n).max(if saturated { 2 * precision } else { 0 });
    Ok(Some((Enclosure { exponents, mu, diagonal, errors }, advice)))
}
