//! Pollard's rho method, with Brent's search for the cycle.

use reseau_rings::{Control, Integer, Stop};

use crate::arithmetic::Arithmetic;

/// The differences that share one gcd.
const BATCH: usize = 128;

/// A proper divisor of the modulus, if x² + `increment` finds one with laps up to `longest_lap`.
pub(super) fn rho<A: Arithmetic>(
    ring: &A,
    increment: i64,
    longest_lap: usize,
    control: &Control,
) -> Result<Option<Integer>, Stop> {
    let increment = ring.small(increment);
    let next = |x: &A::Residue| ring.add(&ring.square(x), &increment);
    let (mut hare, mut product, mut lap) = (ring.small(2), ring.small(1), BATCH / 4);
    while lap <= longest_lap {
        let tortoise = hare.clone();
        for step in 0..lap {
            ring.pace(step, control)?;
            hare = next(&hare);
        }
        for start in (0..lap).step_by(BATCH) {
            let mut saved = hare.clone();
            for step in start..lap.min(start + BATCH) {
                ring.pace(step, control)?;
                hare = next(&hare);
                product = ring.mul(&product, &ring.sub(&hare, &tortoise));
            }
            let mut divisor = ring.gcd(&product);
            if divisor == *ring.modulus() {
                // Every prime showed in this batch, but perhaps not at the same step.
                divisor = Integer::ONE;
                while divisor == Integer::ONE {
                    ring.pace(0, control)?;
                    saved = next(&saved);
                    divisor = ring.gcd(&ring.sub(&saved, &tortoise));
                }
            }
            if divisor != Integer::ONE {
                return Ok((divisor != *ring.modulus()).then_some(divisor));
            }
        }
        lap *= 2;
    }
    Ok(None)
}
