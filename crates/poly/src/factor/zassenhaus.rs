//! Zassenhaus's recombination: try the subsets of a few local factors, the smallest first.

use reseau_rings::{Integer, Result};

use super::hensel::Lifter;
use crate::Polynomial;

/// The irreducible factors. `possible` tells which degrees a factor can have.
pub(super) fn recombine(
    mut lifter: Lifter<'_>,
    possible: &[bool],
) -> Result<Vec<Polynomial<Integer>>> {
    lifter.lift_to(lifter.sufficient_bits())?;
    let local = lifter.factors();
    let members =
        |set: u32| Vec::from_iter((0..local.len()).filter(|i| set >> i & 1 == 1).map(|i| local[i]));
    let mut left = (1u32 << local.len()) - 1;
    let mut subsets = Vec::from_iter(1..left);
    subsets.sort_by_key(|subset| subset.count_ones());
    let (mut rest, mut factors) = (lifter.f.clone(), Vec::new());
    for subset in subsets {
        if 2 * subset.count_ones() > left.count_ones() {
            break;
        }
        let degree: usize = members(subset).iter().map(|g| g.len() - 1).sum();
        if subset & !left != 0 || !possible[degree] {
            continue;
        }
        // The modulus is sure to show only the side of lower degree.
        let is_lower = 2 * degree < rest.len();
        let side = members(if is_lower { subset } else { left & !subset });
        if let Some([shown, other]) = lifter.try_factor(&rest, &side)? {
            let factor;
            (factor, rest) = if is_lower { (shown, other) } else { (other, shown) };
            factors.push(factor);
            left &= !subset;
        }
    }
    factors.push(rest);
    Ok(factors)
}
