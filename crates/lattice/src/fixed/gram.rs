use std::borrow::Cow;

use reseau_linalg::{Matrix, block_product, whole};
use reseau_rings::{Control, Integer, IntegerExt, Stop};

use crate::float::FloatRows;
use crate::generators::{Form, Generators};

/// The Gram matrix of the vectors b(i) / 2^`exponents[i]`, whose norms are at most 1.
pub(crate) struct ScaledGram {
    /// In units of 2^-`precision`, each within 2 units.
    pub entries: Matrix<Integer>,
    pub exponents: Vec<i64>,
    pub precision: i64,
}

impl ScaledGram {
    pub fn new(generators: &Generators, precision: i64, control: &Control) -> Result<Self, Stop> {
        let (n, matrix) = (generators.count(), &generators.matrix);
        let (exponents, cuts, gram): (Vec<i64>, _, _) = match generators.form {
            Form::Gram => {
                let exponents = (0..n).map(|i| matrix[(i, i)].bits().div_ceil(2) as i64).collect();
                (exponents, vec![0; n], Cow::Borrowed(matrix))
            }
            Form::Rows => {
                let exponents = FloatRows::from_integers(matrix, |_| 0).exponents;
                let exponents: Vec<i64> = exponents.into_iter().map(|e| e.max(0)).collect();
                // Cutting the rows to this length moves a product by under half a unit.
                let kept = precision + i64::from(matrix.column_count().max(1).ilog2()) / 2 + 4;
                let cuts: Vec<i64> = exponents.iter().map(|e| (e - kept).max(0)).collect();
                let cut = |i, j| Integer::times_power_of_two(&matrix[(i, j)], -cuts[i]);
                let short = Matrix::from_fn(n, matrix.column_count(), cut);
                let gram = block_product(whole(&short), whole(&short).transposed(), control)?;
                (exponents, cuts, Cow::Owned(gram))
            }
        };
        let entries = Matrix::from_fn(n, n, |i, j| {
            gram.row(i)[j]
                .times_power_of_two(precision + cuts[i] + cuts[j] - exponents[i] - exponents[j])
        });
        Ok(Self { entries, exponents, precision })
    }
}
