//! The kinds of lattice that can be generated, their names and their limits.

use std::str::FromStr;

use reseau_rings::{Error, Result};

// The docs of `generate` state these limits.
const MAX_RANK: u64 = 4096;
const MAX_PRIME_BITS: u64 = 16_384;
const MAX_ENTRY_BITS: u64 = 100_000_000;
const MAX_MEGABYTES: u64 = 1000;

/// The length of each factor of the modulus in [`Family::Coppersmith`].
pub(crate) const FACTOR_BITS: u64 = 1024;

const NAMES: &str = "qary-RANK-BITS, ntru-RANK-BITS, knapsack-RANK-BITS, challenge-RANK, \
    hnp-RANK-BITS, uniform-RANK-BITS, scrambled-RANK-BITS, coppersmith-RANK-UNKNOWN_BITS";

/// A kind of random lattice, for [`generate`](crate::generate).
///
/// Each has `rank` rows and, but for the knapsack, as many columns. It parses from its name and
/// parameters, joined by dashes.
///
/// # Example
/// ```
/// use reseau::Family;
///
/// assert_eq!("qary-256-20".parse(), Ok(Family::Qary { rank: 256, bits: 20 }));
/// assert_eq!("challenge-40".parse(), Ok(Family::Challenge { rank: 40 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// The blocks `[[qI 0] [A I]]`, with A uniform modulo a prime q: the shape of LWE and SIS.
    Qary {
        /// The number of rows. Half of them, rounded down, are multiples of q.
        rank: usize,
        /// The length of q, at least 2.
        bits: u64,
    },
    /// The blocks `[[I H] [0 qI]]`, with H circulant and uniform modulo a prime q. No short key
    /// is planted.
    Ntru {
        /// The number of rows, which is even.
        rank: usize,
        /// The length of q, at least 2.
        bits: u64,
    },
    /// A column of random weights, then the identity: subset sums and integer relations.
    Knapsack {
        /// The number of rows; there is one more column.
        rank: usize,
        /// The weights are below 2^`bits`.
        bits: u64,
    },
    /// Goldstein and Mayer's `[[p 0] [a I]]`, with the column a uniform modulo a prime p of
    /// 10·`rank` bits: the shape of the SVP challenge.
    Challenge {
        /// The number of rows.
        rank: usize,
    },
    /// The shape of a hidden-number problem: `[[256qI 0] [256t 1]]`, with the row t uniform
    /// modulo a prime q.
    Hnp {
        /// The number of rows.
        rank: usize,
        /// The length of q, at least 2.
        bits: u64,
    },
    /// Independent uniform entries: dense, and nearly reduced already. With very short entries
    /// the rows may be dependent.
    Uniform {
        /// The number of rows.
        rank: usize,
        /// The entries lie in 0..2^`bits`.
        bits: u64,
    },
    /// A uniform basis of 10-bit entries, hidden by rounds of random row operations.
    Scrambled {
        /// The number of rows, at least 2.
        rank: usize,
        /// The rounds go on until an entry of the first row is this long.
        bits: u64,
    },
    /// Howgrave-Graham's lattice for a product of two 1024-bit primes, one of which is known but
    /// for its low bits.
    Coppersmith {
        /// The number of rows, at least 2.
        rank: usize,
        /// The number of unknown bits, from 1 to 1023.
        unknown_bits: u64,
    },
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse(&text.trim().to_ascii_lowercase()).ok_or_else(|| {
            Error::Invalid(format!("{text:?} names no lattice family; the families are {NAMES}"))
        })
    }
}

fn parse(text: &str) -> Option<Family> {
    let mut parts = text.split('-');
    let (name, rank) = (parts.next()?, parts.next()?.parse().ok()?);
    let lengths: Vec<u64> = parts.map(|part| part.parse().ok()).collect::<Option<_>>()?;
    Some(match (name, &lengths[..]) {
        ("qary", &[bits]) => Family::Qary { rank, bits },
        ("ntru", &[bits]) => Family::Ntru { rank, bits },
        ("knapsack", &[bits]) => Family::Knapsack { rank, bits },
        ("challenge", []) => Family::Challenge { rank },
        ("hnp", &[bits]) => Family::Hnp { rank, bits },
        ("uniform", &[bits]) => Family::Uniform { rank, bits },
        ("scrambled", &[bits]) => Family::Scrambled { rank, bits },
        ("coppersmith", &[unknown_bits]) => Family::Coppersmith { rank, unknown_bits },
        _ => return None,
    })
}

impl Family {
    /// Refuses parameters that describe no lattice, or one past the limits.
    pub(crate) fn validate(&self) -> Result<()> {
        let total_bits = match *self {
            Self::Ntru { rank, .. } if rank % 2 == 1 => {
                return Err(Error::Invalid(format!(
                    "the rank is {rank}, but must be even for ntru"
                )));
            }
            Self::Qary { rank, bits } | Self::Ntru { rank, bits } => {
                valid_rank(rank, 1)?.pow(2) / 4 * valid_prime_bits(bits)?
            }
            Self::Knapsack { rank, bits } => valid_rank(rank, 1)? * valid_entry_bits(bits)?,
            Self::Challenge { rank } => {
                let rank = valid_rank(rank, 1)?;
                rank * valid_prime_bits(10 * rank)?
            }
            Self::Hnp { rank, bits } => 2 * valid_rank(rank, 1)? * valid_prime_bits(bits)?,
            Self::Uniform { rank, bits } => valid_rank(rank, 1)?.pow(2) * valid_entry_bits(bits)?,
            Self::Scrambled { rank, bits } => valid_rank(rank, 2)?.pow(2) * valid_entry_bits(bits)?,
            Self::Coppersmith { rank, unknown_bits } => {
                if !(1..FACTOR_BITS).contains(&unknown_bits) {
                    return Err(Error::Invalid(format!(
                        "the number of unknown bits is {unknown_bits}, but must be from 1 to {}",
                        FACTOR_BITS - 1
                    )));
                }
                // Under half of the entries are non-zero, none longer than the modulus to the
                // power rank/2.
                valid_rank(rank, 2)?.pow(3) / 2 * FACTOR_BITS
            }
        };
        let megabytes = total_bits.div_ceil(8_000_000);
        within("the size of the entries in MB", megabytes, 0, MAX_MEGABYTES).map(drop)
    }
}

fn valid_rank(rank: usize, least: u64) -> Result<u64> {
    within("the rank", rank as u64, least, MAX_RANK)
}

fn valid_prime_bits(bits: u64) -> Result<u64> {
    within("the number of bits of the prime", bits, 2, MAX_PRIME_BITS)
}

fn valid_entry_bits(bits: u64) -> Result<u64> {
    within("the number of bits", bits, 1, MAX_ENTRY_BITS)
}

fn within(what: &str, value: u64, least: u64, limit: u64) -> Result<u64> {
    if value < least {
        Err(Error::Invalid(format!("{what} is {value}, but must be at least {least}")))
    } else if value > limit {
        Err(Error::Limit(format!("{what} is {value}, past the limit of {limit}")))
    } else {
        Ok(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn validated(name: &str) -> Result<()> {
        name.parse::<Family>().unwrap().validate()
    }

    #[test]
    fn a_bad_name_gets_the_list_of_families() {
        for name in
            ["", "qary", "qary-4", "qary-4-", "qary--4-5", "qary-4-x", "challenge-4-5", "é-1-1"]
        {
            assert!(name.parse::<Family>().unwrap_err().to_string().contains(NAMES), "{name}");
        }
        assert_eq!(" NTRU-4-5\r\n".parse(), Ok(Family::Ntru { rank: 4, bits: 5 }));
    }

    #[test]
    fn degenerate_parameters_are_invalid() {
        let names = "qary-0-9 qary-4-1 ntru-5-9 knapsack-3-0 challenge-0 hnp-0-9 hnp-3-0 uniform-0-1 \
            scrambled-1-99 coppersmith-1-9 coppersmith-4-0 coppersmith-4-1024";
        for name in names.split(' ') {
            assert!(matches!(validated(name), Err(Error::Invalid(_))), "{name}");
        }
    }

    #[test]
    fn limits_lie_above_real_use_and_never_overflow() {
        for name in ["qary-4096-64", "knapsack-64-1000000", "challenge-1000", "coppersmith-200-500"]
        {
            assert_eq!(validated(name), Ok(()));
        }
        let huge = ["qary-4097-2", "qary-2-16385", "challenge-1639", "uniform-4096-100000000"];
        let extreme = [format!("challenge-{}", usize::MAX), format!("knapsack-9-{}", u64::MAX)];
        for name in huge.into_iter().chain(extreme.iter().map(String::as_str)) {
            assert!(matches!(validated(name), Err(Error::Limit(_))), "{name}");
        }
    }
}
