//! Testing, proving and finding primes.

mod aks;
mod apr_cl;
mod baillie_psw;
mod bases;
mod carmichael;
mod pocklington;
mod random;
mod search;
mod sieve;
mod special_forms;
mod verdict;
mod word;

pub use baillie_psw::is_probable_prime;
pub use bases::Bases;
pub use carmichael::is_carmichael;
pub use random::random_prime;
use reseau_rings::{Control, Error, Integer, IntegerExt, Result};
pub use search::{next_prime, previous_prime, primes_between};
pub(crate) use sieve::sieved_primes;
pub use verdict::{Primality, PrimalityTest, Witness};
pub use word::{is_word_prime, word_primes_below, word_primes_from};

use crate::Options;
use crate::options::check_length;

/// Whether `n` is prime, by the Baillie-PSW test: proven under 2^64, and probable above. No
/// composite is known to pass it. Numbers under 2 are not prime.
///
/// # Cost
/// One modular product for each bit of `n` to reject most composites, and three to accept.
///
/// # Errors
/// [`Error::Limit`] past 2^22 bits; [`Error::Stopped`] if `control` ends the work.
pub fn is_prime(n: &Integer, control: &Control) -> Result<Primality> {
    let options = Options::new().control(control.clone());
    test_prime(n, PrimalityTest::BailliePsw, &Bases::default(), &options)
}

/// Whether `n` is prime, with proof: by Lucas and Lehmer for 2ᵖ − 1, by Pocklington where a third
/// of n − 1 comes apart easily or through known factors, and else by APR-CL.
///
/// # Cost
/// APR-CL takes time (log n)^O(log log log n), in practice about the fourth power of the length.
///
/// # Errors
/// As for [`is_prime`], and [`Error::Limit`] if APR-CL is needed past 8192 bits.
///
/// # Example
/// ```
/// use reseau::numbers::{Options, is_prime, prove_prime};
/// use reseau::{Control, Integer};
///
/// let n = Integer::from(10).pow(100) + Integer::from(267);
/// assert!(!is_prime(&n, &Control::new())?.proven);
/// let verdict = prove_prime(&n, &Options::new())?;
/// assert!(verdict.prime && verdict.proven);
/// # Ok::<(), reseau::Error>(())
/// ```
pub fn prove_prime(n: &Integer, options: &Options) -> Result<Primality> {
    if n.bits() > 64 && special_forms::is_mersenne(n) {
        return test_prime(n, PrimalityTest::LucasLehmer, &Bases::default(), options);
    }
    let verdict = is_prime(n, &options.control)?;
    if verdict.proven {
        return Ok(verdict);
    }
    pocklington::if_easy(n, options)?.map_or_else(|| apr_cl::apr_cl(n, &options.control), Ok)
}

/// Runs one test by name. `bases` serves those of Fermat, Solovay-Strassen and Miller-Rabin.
///
/// # Errors
/// As for [`is_prime`]; [`Error::Invalid`] if `n` lacks the form that the test needs, or no base
/// tells anything; [`Error::Limit`] past the test's own limit.
pub fn test_prime(
    n: &Integer,
    test: PrimalityTest,
    bases: &Bases,
    options: &Options,
) -> Result<Primality> {
    check_length(n)?;
    let control = &options.control;
    match test {
        _ if *n <= Integer::ONE => Ok(Primality::proof(test, false)),
        PrimalityTest::LucasLehmer => special_forms::lucas_lehmer(n, control),
        PrimalityTest::Pepin => special_forms::pepin(n, control),
        _ if n.bits() == 2 => Ok(Primality::proof(test, true)),
        PrimalityTest::BailliePsw => Ok(baillie_psw::baillie_psw(n, control)?),
        PrimalityTest::Fermat | PrimalityTest::SolovayStrassen | PrimalityTest::MillerRabin => {
            bases::try_bases(n, test, bases, options)
        }
        PrimalityTest::Aks => aks::aks(n, control),
        PrimalityTest::Pocklington => pocklington::by_factoring(n, options),
        PrimalityTest::AprCl => apr_cl::apr_cl(n, control),
    }
}

/// Refuses an argument that should be prime and is not.
pub(crate) fn check_prime(p: &Integer, control: &Control) -> Result<()> {
    if is_prime(p, control)?.prime {
        Ok(())
    } else {
        Err(Error::Invalid(format!("{} is not prime", p.brief())))
    }
}

#[cfg(test)]
mod tests;
