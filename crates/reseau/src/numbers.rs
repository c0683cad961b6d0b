//! Number theory, on integers of any size.
//!
//! | To | Call |
//! |---|---|
//! | Run Euclid's algorithm in Z, Z\[i\] or K\[x\] | [`gcd`], [`bezout`], [`lcm`] |
//! | Combine congruences, or find the fraction behind a residue | [`crt`], [`rational_reconstruction`] |
//! | Test or prove a prime | [`is_prime`], [`prove_prime`], [`test_prime`], [`is_carmichael`] |
//! | Find primes | [`next_prime`], [`previous_prime`], [`primes_between`] |
//! | Factor | [`factor`], [`factor_gaussian`], [`valuation`] |
//! | Study the units modulo n | [`phi`], [`lambda`], [`unit_group`], [`order`], [`primitive_root`], [`primitive_roots`], [`discrete_log`] |
//! | Take square roots modulo n | [`legendre`], [`jacobi`], [`kronecker`], [`square_root_mod`], [`square_roots_mod`] |
//! | Write a sum of squares | [`two_squares`], [`three_squares`], [`four_squares`], [`cornacchia`] |
//! | Expand a continued fraction | [`continued_fraction`], [`pell`], [`negative_pell`] |
//! | Study a congruential generator | [`Lcg`], [`spectral_test`] |
//! | Teach RSA | [`RsaKey`], [`textbook_rsa`] |
//!
//! "There is none" is `None` or an empty list, never an error. A call that has to factor takes
//! [`Options`], which can carry factors that you already know.
//!
//! ```
//! use reseau::Integer;
//! use reseau::numbers::{Options, discrete_log, phi};
//!
//! let (p, q) = (Integer::from(i128::MAX), Integer::from(10).pow(100) + Integer::from(267));
//! let units = phi(&(&p * &q), &Options::new().factors([p.clone()]))?;
//! assert_eq!(units, (p - Integer::ONE) * (q - Integer::ONE));
//!
//! let log = |target: i64| discrete_log(&target.into(), &2.into(), &7.into(), &Options::new());
//! assert_eq!((log(4)?, log(3)?), (Some(2.into()), None));
//! # Ok::<(), reseau::Error>(())
//! ```

pub use reseau_lattice::spectral::{SpectralTest, spectral_test};
pub use reseau_numbers::{
    Bases, Congruence, ContinuedFraction, Factorisation, Lcg, Options, Orbit, Primality,
    PrimalityTest, Real, RsaKey, UnitGroup, Witness, continued_fraction, cornacchia, crt,
    discrete_log, factor, factor_gaussian, four_squares, is_carmichael, is_prime, jacobi,
    kronecker, lambda, legendre, negative_pell, next_prime, order, pell, phi, previous_prime,
    primes_between, primitive_root, primitive_roots, prove_prime, rational_reconstruction,
    square_root_mod, square_roots_mod, test_prime, textbook_rsa, three_squares, two_squares,
    unit_group, valuation,
};
pub use reseau_rings::{Bezout, Gaussian, GaussianIntegers, bezout, gcd, lcm};
