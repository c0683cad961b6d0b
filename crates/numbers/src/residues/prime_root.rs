use reseau_rings::{Control, Error, Integer, IntegerExt, Result};

use crate::arithmetic::{Arithmetic, Chain, Lucas, with_arithmetic};
use crate::integers::{inverse_mod, pow_mod, remainder};

/// The lesser square root of `a` modulo the prime `p`, if there is one.
///
/// For p ≡ 1 mod 4 this is Cipolla's method as a Lucas sequence, so it takes two products for each
/// bit however high a power of 2 divides p − 1.
pub(crate) fn sqrt_mod_prime(
    a: &Integer,
    p: &Integer,
    control: &Control,
) -> Result<Option<Integer>> {
    let a = a.modulo(p);
    if a <= Integer::ONE {
        return Ok(Some(a));
    }
    if a.kronecker(p) != 1 {
        return Ok(None);
    }
    let quarter = (p + Integer::ONE).times_power_of_two(-2);
    let root = if remainder(p, 4) == 3 {
        pow_mod(&a, &quarter, p, control)?
    } else {
        // The roots of X² − t·√a·X + 1 then lie outside the field, and have norm 1.
        let mut t = Integer::ONE;
        while (&a * t.pow(2) - Integer::from(4)).kronecker(p) != -1 {
            t += Integer::ONE;
        }
        let trace = &a * t.pow(2) - Integer::from(2);
        let scaled = with_arithmetic!(p, |ring| {
            ring.leave(&Lucas::new(ring).ladder(&ring.enter(&trace), &quarter, control)?[0])
        });
        (scaled * inverse_mod(&t, p).unwrap_or_default()).modulo(p)
    };
    if root.pow(2).modulo(p) != a {
        return Err(Error::Invalid(format!("{} is not prime", p.brief())));
    }
    Ok(Some((p - &root).min(root)))
}
