//! Chinese remainders.

use reseau_rings::{Control, ControlExt, Integer, IntegerExt, Result};

use crate::options::check_positive;

/// The integers that leave `residue` when divided by `modulus`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Congruence {
    /// The least that is not negative.
    pub residue: Integer,
    /// Positive.
    pub modulus: Integer,
}

/// The common solutions of x ≡ residue (mod modulus) for all the pairs (residue, modulus), or
/// `None` if they conflict. The moduli may share factors.
///
/// # Cost
/// A balanced tree of extended gcds: quasi-linear.
///
/// # Errors
/// [`Error::Invalid`](reseau_rings::Error::Invalid) unless every modulus is positive;
/// [`Error::Stopped`](reseau_rings::Error::Stopped) if `control` ends the work.
pub fn crt(congruences: &[(Integer, Integer)], control: &Control) -> Result<Option<Congruence>> {
    let (left, right) = match congruences {
        [] => return Ok(Some(Congruence { residue: Integer::ZERO, modulus: Integer::ONE })),
        [(residue, modulus)] => {
            check_positive(modulus)?;
            return Ok(Some(Congruence {
                residue: residue.modulo(modulus),
                modulus: modulus.clone(),
            }));
        }
        _ => congruences.split_at(congruences.len() / 2),
    };
    let (Some(left), Some(right)) = (crt(left, control)?, crt(right, control)?) else {
        return Ok(None);
    };
    control.check()?;
    let (common, inverse, _) = left.modulus.extended_gcd(&right.modulus);
    let (steps, conflict) = (right.residue - &left.residue).div_rem_euclid(&common);
    let gain = right.modulus.div_exact(&common);
    Ok(conflict.is_zero().then(|| Congruence {
        residue: left.residue + (steps * inverse).modulo(&gain) * &left.modulus,
        modulus: left.modulus * gain,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_brute_force() {
        let all: Vec<(i64, i64)> = (1..=9).flat_map(|n| (-1..n).map(move |r| (r, n))).collect();
        for system in all.iter().flat_map(|&a| all.iter().map(move |&b| [a, b, (3, 4)])) {
            let solutions = (0..700).filter(|x| system.iter().all(|(r, n)| (x - r) % n == 0));
            let wanted = match solutions.take(2).collect::<Vec<_>>()[..] {
                [x, next] => Some(Congruence { residue: x.into(), modulus: (next - x).into() }),
                _ => None,
            };
            assert_eq!(
                crt(&system.map(|(r, n)| (r.into(), n.into())), &Control::new()),
                Ok(wanted)
            );
        }
        assert!(crt(&[(1.into(), 0.into())], &Control::new()).is_err());
    }
}
