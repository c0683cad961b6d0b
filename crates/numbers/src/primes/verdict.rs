//! What a primality test says.

use reseau_rings::Integer;

/// A primality test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PrimalityTest {
    /// A strong test to base 2, then a strong Lucas test.
    BailliePsw,
    /// aⁿ⁻¹ = 1. A Carmichael number passes for every base coprime to it.
    Fermat,
    /// a^((n − 1)/2) is the Jacobi symbol (a/n). A composite passes for at most half the bases.
    SolovayStrassen,
    /// The strong test. A composite passes for at most a quarter of the bases.
    MillerRabin,
    /// The proof for 2ᵖ − 1.
    LucasLehmer,
    /// The proof for 2^(2ᵏ) + 1.
    Pepin,
    /// The proof of Agrawal, Kayal and Saxena, for n under 2^64. It is slow from about 2^40.
    Aks,
    /// The proof from the factors of n − 1.
    Pocklington,
    /// The proof by Jacobi sums, for n of up to 8192 bits.
    AprCl,
}

/// What shows that a number is composite.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness {
    /// A proper divisor.
    Divisor(Integer),
    /// A base for which the test fails. For AKS, an a with (X + a)ⁿ ≠ Xⁿ + a.
    Base(Integer),
    /// The last term of the Lucas-Lehmer sequence, which is not zero.
    Residue(Integer),
}

/// The verdict of a test.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Primality {
    /// Whether the number passed.
    pub prime: bool,
    /// Whether `prime` is certain. It always is for a number that failed.
    pub proven: bool,
    /// The test that decided.
    pub test: PrimalityTest,
    /// Why the number failed, where the test has something short to show.
    pub witness: Option<Witness>,
}

impl Primality {
    pub(super) fn proof(test: PrimalityTest, prime: bool) -> Self {
        Self { prime, proven: true, test, witness: None }
    }

    /// Prime just if there is no witness.
    pub(super) fn settled(test: PrimalityTest, witness: Option<Witness>) -> Self {
        Self { prime: witness.is_none(), proven: true, test, witness }
    }
}
