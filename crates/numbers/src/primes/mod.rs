//! Testing, proving and finding primes.

mod baillie_psw;
mod random;
mod sieve;
mod word;

pub use baillie_psw::is_probable_prime;
pub use random::random_prime;
pub(crate) use sieve::sieved_primes;
pub use word::{is_word_prime, word_primes_below, word_primes_from};
