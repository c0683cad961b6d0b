use reseau_linalg::{Matrix, Scalar};
use reseau_rings::{Control, IntegerExt, Result};

use crate::certificate;
use crate::generators::Form;
use crate::input::integral;

/// The lengths of a basis's Gram-Schmidt vectors, and two measures of its quality.
///
/// The measures pass over dependent rows. [`profile`] has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Profile {
    /// log2 |b\*(i)| for each row; −∞ for a row in the span of those before it.
    pub log2_norms: Vec<f64>,
    /// The least-squares slope of log2 |b\*(i)| against i. The less steeply it falls, the better
    /// the basis. It is 0 below rank 2.
    pub slope: f64,
    /// (|b(0)| / volume^(1/n))^(1/n) at rank n: about 1.02 after LLL on a hard lattice. It is 1
    /// below rank 2, and 0 or ∞ where it leaves the range of `f64`.
    pub root_hermite_factor: f64,
}

/// The [`Profile`] of the rows of `basis`, in the order given.
///
/// # Cost
/// For n rows of m entries of β bits and rank r, at most n·r·m products of entries and O(n·r²)
/// of numbers of O(r·β) bits.
///
/// # Errors
/// - [`Error::Limit`](reseau_rings::Error::Limit) past 10,000,000 rows.
/// - [`Error::Stopped`](reseau_rings::Error::Stopped) if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::{Control, Integer, Matrix, profile};
///
/// let basis = Matrix::<Integer>::from_rows([[8, 0], [5, 2]])?;
/// let profile = profile(&basis, &Control::new())?;
/// assert!((profile.log2_norms[0] - 3.0).abs() < 1e-6);
/// assert!((profile.slope + 2.0).abs() < 1e-6);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn profile<T: Scalar>(basis: &Matrix<T>, control: &Control) -> Result<Profile> {
    let (generators, denominator) = integral(Form::Rows, basis, false)?;
    let mut log2_norms = certificate::log2_profile(&generators, control)?;
    let scale = denominator.log2();
    log2_norms.iter_mut().for_each(|norm| *norm -= scale);
    let (slope, root_hermite_factor) = measures(&log2_norms);
    Ok(Profile { log2_norms, slope, root_hermite_factor })
}

/// The slope and the root Hermite factor.
pub(crate) fn measures(log2_norms: &[f64]) -> (f64, f64) {
    let finite: Vec<f64> = log2_norms.iter().copied().filter(|norm| norm.is_finite()).collect();
    if finite.len() < 2 {
        return (0.0, 1.0);
    }
    let n = finite.len() as f64;
    let (mean, middle) = (finite.iter().sum::<f64>() / n, (n - 1.0) / 2.0);
    let moment: f64 =
        finite.iter().enumerate().map(|(i, y)| (i as f64 - middle) * (y - mean)).sum();
    (moment / (n * (n * n - 1.0) / 12.0), ((finite[0] - mean) / n).exp2())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{divided, matrix};

    #[test]
    pub(crate) fn measures_pass_over_dependent_rows() {
        let basis = matrix(&[[0, 0, 0], [64, 0, 0], [3, 0, 0], [9, 4, 0], [5, 7, 2]]);
        let got = profile(&divided(&basis, 4), &Control::new()).unwrap();
        let rounded: Vec<_> =
            got.log2_norms.iter().map(|norm| (norm * 1e6).round() / 1e6).collect();
        assert_eq!(rounded, [f64::NEG_INFINITY, 4.0, f64::NEG_INFINITY, 0.0, -1.0]);
        assert!((got.slope + 2.5).abs() < 1e-6 && (got.root_hermite_factor - 2.0).abs() < 1e-6);
    }

    #[test]
    fn ranks_below_two_are_flat() {
        for basis in [matrix::<1>(&[]), matrix(&[[0]]), matrix(&[[7], [3]])] {
            let got = profile(&basis, &Control::new()).unwrap();
            assert_eq!((got.slope, got.root_hermite_factor), (0.0, 1.0));
        }
    }
}
