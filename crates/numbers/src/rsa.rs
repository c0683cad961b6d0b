//! Textbook RSA.

use reseau_rings::{Control, Error, Integer, IntegerExt, Random, Result};

use crate::integers::{inverse_mod, pow_mod};
use crate::options::check_modulus;
use crate::primes::check_prime;
use crate::{Options, random_prime};

const KEY_BITS: std::ops::RangeInclusive<u64> = 10..=16_384;
/// An exponent that this many pairs of primes do not suit has too many small factors.
const MOST_ATTEMPTS: usize = 2000;

/// A key of textbook RSA. **It is for teaching and protects nothing**: there is no padding, the
/// seed gives away the primes, and the time taken gives away the exponent.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RsaKey {
    /// n = p·q.
    pub modulus: Integer,
    /// e.
    pub public_exponent: Integer,
    /// The inverse of e modulo λ(n).
    pub private_exponent: Integer,
    /// p and q, ascending.
    pub primes: [Integer; 2],
}

impl RsaKey {
    /// The key with these primes and this public exponent.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless p and q are different primes, and the exponent is positive and
    /// coprime to p − 1 and q − 1; else as for [`is_prime`](crate::is_prime).
    pub fn from_primes(
        p: &Integer,
        q: &Integer,
        exponent: &Integer,
        control: &Control,
    ) -> Result<Self> {
        check_prime(p, control)?;
        check_prime(q, control)?;
        check_exponent(exponent)?;
        if p == q {
            return Err(Error::Invalid("the two primes must differ".into()));
        }
        let lambda = (p - Integer::ONE).lcm(&(q - Integer::ONE));
        let private_exponent = inverse_mod(exponent, &lambda).map_err(|common| {
            Error::Invalid(format!(
                "the exponent shares the factor {} with (p-1)(q-1)",
                common.brief()
            ))
        })?;
        let primes = [p.min(q).clone(), p.max(q).clone()];
        Ok(Self { modulus: p * q, public_exponent: exponent.clone(), private_exponent, primes })
    }

    /// A key whose modulus has exactly `bits` bits, drawn from the seed in `options`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `bits` is from 10 to 16384 and the exponent is odd, positive and
    /// suits some primes; [`Error::Stopped`] if the work is stopped.
    pub fn generate(bits: u64, exponent: &Integer, options: &Options) -> Result<Self> {
        check_exponent(exponent)?;
        if !KEY_BITS.contains(&bits) {
            let (least, most) = KEY_BITS.into_inner();
            return Err(Error::Invalid(format!(
                "a key has from {least} bits to the limit of {most}"
            )));
        }
        let (mut random, control) = (Random::new(options.seed), &options.control);
        let mut drawn: Vec<Integer> = Vec::new();
        for attempt in 0..MOST_ATTEMPTS as u64 {
            let q = random_prime((bits + attempt % 2) / 2, &mut random, control)?;
            if exponent.gcd(&(&q - Integer::ONE)) == Integer::ONE {
                if let Some(p) = drawn.iter().find(|&p| *p != q && (p * &q).bits() == bits) {
                    return Self::from_primes(p, &q, exponent, control);
                }
                drawn.push(q);
            }
        }
        Err(Error::Invalid("no primes of this length suit the exponent; take another".into()))
    }
}

fn check_exponent(exponent: &Integer) -> Result<()> {
    if exponent.is_negative() || !exponent.bit(0) {
        return Err(Error::Invalid("an RSA exponent must be positive and odd".into()));
    }
    Ok(())
}

/// `message` to the power `exponent` modulo n. This encrypts with the public exponent of an
/// [`RsaKey`], and decrypts with the private one. **It protects nothing.**
///
/// # Errors
/// [`Error::Invalid`] unless 0 ≤ `message` < n and the exponent is positive; [`Error::Limit`] past
/// 2^22 bits; [`Error::Stopped`] if `control` ends the work.
pub fn textbook_rsa(
    message: &Integer,
    exponent: &Integer,
    n: &Integer,
    control: &Control,
) -> Result<Integer> {
    check_modulus(n)?;
    if *exponent <= Integer::ZERO {
        return Err(Error::Invalid("an RSA exponent must be positive".into()));
    }
    if message.is_negative() || message >= n {
        return Err(Error::Invalid(
            "the message must be at least 0 and less than the modulus".into(),
        ));
    }
    Ok(pow_mod(message, exponent, n, control)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_have_their_length_and_undo_themselves() {
        let control = &Control::new();
        for (bits, exponent) in (10..40).chain([512]).flat_map(|bits| [(bits, 3), (bits, 65537)]) {
            let key = RsaKey::generate(bits, &exponent.into(), &Options::new().seed(bits)).unwrap();
            assert_eq!(key.modulus.bits(), bits);
            for message in [0.into(), 65.into(), key.primes[0].clone(), &key.modulus - Integer::ONE]
            {
                let sent =
                    textbook_rsa(&message, &key.public_exponent, &key.modulus, control).unwrap();
                assert_eq!(
                    textbook_rsa(&sent, &key.private_exponent, &key.modulus, control),
                    Ok(message)
                );
            }
        }
    }

    #[test]
    fn refuses_what_would_not_decrypt() {
        let key = |p: u8, q: u8, e: u8| {
            RsaKey::from_primes(&p.into(), &q.into(), &e.into(), &Control::new())
        };
        assert_eq!(key(61, 53, 17).unwrap().private_exponent, 413.into());
        assert!(
            [key(61, 61, 17), key(61, 55, 17), key(61, 53, 3), key(61, 53, 0)]
                .iter()
                .all(Result::is_err)
        );
        assert!(textbook_rsa(&3233.into(), &17.into(), &3233.into(), &Control::new()).is_err());
        assert!(RsaKey::generate(10, &(3 * 5 * 7 * 11).into(), &Options::new()).is_err());
    }
}
