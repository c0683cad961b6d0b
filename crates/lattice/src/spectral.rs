//! The spectral test of linear congruential generators.

use std::f64::consts::TAU;

use reseau_linalg::Matrix;
use reseau_rings::{Control, Error, Integer, IntegerExt, LongResidues, Result, Ring};

use crate::{Certainty, SearchOptions, svp};

/// Well past the rank at which a proof of the shortest vector is within reach.
const MAX_DIMENSION: usize = 256;

/// How far apart the hyperplanes lie that hold all runs of a generator's terms.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpectralTest {
    /// ν², where 1/ν is the widest such distance in the unit cube.
    pub nu_squared: Integer,
    /// The normal of those hyperplanes: a vector of length ν.
    pub vector: Vec<Integer>,
    /// Knuth's figure of merit: the volume of a ball of radius ν, over the modulus.
    pub merit: f64,
}

/// The shortest non-zero integer vector with s₁ + a·s₂ + … + aᵗ⁻¹·sₜ ≡ 0 modulo m, for the
/// multiplier a and the dimension t. The increment does not matter.
///
/// # Cost
/// That of a proven [`svp`] at rank t.
///
/// # Errors
/// [`Error::Invalid`] unless m and t are positive; [`Error::Limit`] for t over 256;
/// [`Error::Stopped`] if `control` ends the work.
pub fn spectral_test(
    multiplier: &Integer,
    modulus: &Integer,
    dimension: usize,
    control: &Control,
) -> Result<SpectralTest> {
    let ring = LongResidues::new(modulus.clone())?;
    if dimension == 0 {
        return Err(Error::Invalid("the dimension must be positive, not zero".into()));
    } else if dimension > MAX_DIMENSION {
        return Err(Error::Limit(format!("the dimension is past the limit of {MAX_DIMENSION}")));
    }
    let basis = Matrix::from_fn(dimension, dimension, |i, j| match (i, j) {
        (0, 0) => modulus.clone(),
        (_, 0) => -ring.pow(multiplier, &i.into()),
        _ => u8::from(i == j).into(),
    });
    let found = svp(&basis, &SearchOptions::new().control(control.clone()))?;
    if let Certainty::Unfinished(stop) = found.certainty {
        return Err(stop.into());
    }
    let nu_squared = found.distance_squared.numerator();
    // The volume of the unit ball is 2π/t times that of two dimensions lower.
    let ratios =
        (1..=dimension).rev().step_by(2).map(|t| if t == 1 { 2.0 } else { TAU / t as f64 });
    let log_volume =
        ratios.map(f64::log2).sum::<f64>() + dimension as f64 * nu_squared.log2() / 2.0;
    Ok(SpectralTest {
        nu_squared,
        vector: found.vector,
        merit: (log_volume - modulus.log2()).exp2(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn test(a: i64, m: i64, dimension: usize) -> Result<SpectralTest> {
        spectral_test(&a.into(), &m.into(), dimension, &Control::new())
    }

    #[test]
    fn agrees_with_brute_force() {
        let cube = || (0..9 * 9 * 9).map(|i| [i / 81 - 4, i / 9 % 9 - 4, i % 9 - 4]);
        for (a, m) in [1, 2, 16, 27, 31].into_iter().flat_map(|m| (-1..m).map(move |a| (a, m))) {
            let normals = cube().filter(|[x, y, z]| (x + a * y + a * a * z) % m == 0);
            let lengths = normals.map(|s| s.iter().map(|x| x * x).sum::<i64>());
            let least = lengths.filter(|&length| length > 0).min().map(Integer::from);
            assert_eq!(Some(test(a, m, 3).unwrap().nu_squared), least);
        }
    }

    #[test]
    fn randu_lies_on_few_planes() {
        let found = test(65539, 1 << 31, 3).unwrap();
        assert_eq!(found.vector, [9, -6, 1].map(Integer::from));
        assert!((found.merit * 2f64.powi(31) / 118f64.powf(1.5) - TAU / 1.5).abs() < 1e-9);
        assert!((test(3, 7, 1).unwrap().merit - 2.0).abs() < 1e-9);
        assert!([test(3, 0, 2), test(3, 7, 0), test(3, 7, 257)].iter().all(Result::is_err));
    }
}
