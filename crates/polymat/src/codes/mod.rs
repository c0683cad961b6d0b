//! Reed-Solomon codes.

mod list;
mod roots;
#[cfg(test)]
mod tests;

use reseau_poly::{FieldPolynomials, Polynomial, Polynomials, SubproductTree, allow_degree};
use reseau_rings::{Error, Result};

use crate::matrices::admit;
use crate::{PolynomialMatrices, PrimeField};

/// The code whose words are the values, at n distinct points, of the polynomials of degree under k.
/// A message is the k coefficients, the constant first. Positions count from 0.
///
/// Every method may give [`Error::Invalid`] for a wrong length, a position outside the word or a
/// residue that is not reduced, and [`Error::Stopped`].
///
/// # Example
/// ```
/// use reseau::WordResidues;
/// use reseau::poly::Polynomials;
/// use reseau::polymat::ReedSolomon;
///
/// let code = ReedSolomon::new(Polynomials::new(WordResidues::new(11)?), (1..=7).collect(), 2)?;
/// let mut word = code.encode(&[3, 1])?;
/// (word[0], word[4], word[5]) = (0, 0, 0);
/// // Position 5 is known to be lost.
/// let found = code.decode(&word, &[5])?.unwrap();
/// assert_eq!((found.message, found.error_positions), (vec![3, 1], vec![0, 4]));
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReedSolomon<R: PrimeField> {
    matrices: PolynomialMatrices<R>,
    points: Vec<R::Element>,
    dimension: usize,
}

/// A message whose codeword has been compared with the received word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decoded<E> {
    /// The k symbols.
    pub message: Vec<E>,
    /// Where the two differ, ascending. Erasures do not count.
    pub error_positions: Vec<usize>,
}

/// A word without its erasures.
struct Received<E> {
    positions: Vec<usize>,
    points: Vec<E>,
    symbols: Vec<E>,
}

impl<R: PrimeField> ReedSolomon<R> {
    /// The code of this dimension k at these points, under the control of `ring`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the modulus is prime, the points are distinct and 1 ≤ k ≤ n;
    /// [`Error::Limit`] past 2^24 points.
    pub fn new(ring: Polynomials<R>, points: Vec<R::Element>, dimension: usize) -> Result<Self> {
        FieldPolynomials::new(ring.clone(), "a Reed-Solomon code")?;
        allow_degree("length", points.len())?;
        admit(ring.base(), &points)?;
        let mut sorted = Vec::from_iter(&points);
        sorted.sort_unstable();
        if let Some([point, _]) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(Error::Invalid(format!(
                "the point {point} is repeated; a code needs distinct points, so its length is at most the modulus"
            )));
        } else if !(1..=points.len()).contains(&dimension) {
            return Err(Error::Invalid(format!(
                "the dimension is {dimension}, but must lie between 1 and the length, {}",
                points.len()
            )));
        }
        Ok(Self { matrices: PolynomialMatrices { ring }, points, dimension })
    }

    /// The codeword of a message of k symbols. It costs O(M(n) log n).
    pub fn encode(&self, message: &[R::Element]) -> Result<Vec<R::Element>> {
        self.admit("message", message, self.dimension)?;
        self.matrices.ring.evaluate_many(&Polynomial::new(message.to_vec()), &self.points)
    }

    /// The message whose codeword differs from `word` in at most (n − e − k)/2 places outside the e
    /// `erasures`; `None` if there is none. It costs O(M(n) log n), by Gao's method.
    pub fn decode(
        &self,
        word: &[R::Element],
        erasures: &[usize],
    ) -> Result<Option<Decoded<R::Element>>> {
        let received = self.received(word, erasures)?;
        match received.points.len().checked_sub(self.dimension) {
            Some(spare) => Ok(self.checked(&received, self.nearest(&received)?, spare / 2)?.pop()),
            None => Ok(None),
        }
    }

    fn admit(&self, what: &str, symbols: &[R::Element], length: usize) -> Result<()> {
        if symbols.len() != length {
            return Err(Error::Invalid(format!(
                "the {what} has length {}, where the code needs {length}",
                symbols.len()
            )));
        }
        admit(self.matrices.base(), symbols)
    }

    fn received(&self, word: &[R::Element], erasures: &[usize]) -> Result<Received<R::Element>> {
        self.admit("word", word, self.points.len())?;
        let mut is_kept = vec![true; word.len()];
        for &position in erasures {
            *is_kept.get_mut(position).ok_or_else(|| {
                Error::Invalid(format!(
                    "the erasure {position} is outside the word, whose positions are 0 to {}",
                    word.len() - 1
                ))
            })? = false;
        }
        let positions = Vec::from_iter((0..word.len()).filter(|&i| is_kept[i]));
        let (points, symbols) =
            positions.iter().map(|&i| (self.points[i].clone(), word[i].clone())).unzip();
        Ok(Received { positions, points, symbols })
    }

    /// The polynomial that is zero at the points, and the one that takes the symbols there.
    fn interpolated(&self, received: &Received<R::Element>) -> Result<[Polynomial<R::Element>; 2]> {
        let tree = SubproductTree::new(&self.matrices.ring, &received.points)?;
        let mut scalars = tree.weights()?;
        scalars
            .iter_mut()
            .zip(&received.symbols)
            .for_each(|(w, y)| *w = self.matrices.base().mul(w, y));
        Ok([tree.product().clone(), tree.combine(&scalars)?])
    }

    /// The only candidate within half the distance.
    fn nearest(&self, received: &Received<R::Element>) -> Result<Vec<Polynomial<R::Element>>> {
        let (ring, [vanishing, word]) = (&self.matrices.ring, self.interpolated(received)?);
        let found =
            ring.half_gcd(&vanishing, &word, (received.points.len() + self.dimension).div_ceil(2))?;
        Ok(vec![ring.quotient(&found.remainders[1], &found.cofactors[1][1])?])
    }

    /// The candidates that are messages within `radius`, ascending.
    fn checked(
        &self,
        received: &Received<R::Element>,
        candidates: Vec<Polynomial<R::Element>>,
        radius: usize,
    ) -> Result<Vec<Decoded<R::Element>>> {
        let mut found = Vec::new();
        for candidate in candidates.into_iter().filter(|f| f.len() <= self.dimension) {
            let values = self.matrices.ring.evaluate_many(&candidate, &received.points)?;
            let wrong = (0..values.len()).filter(|&i| values[i] != received.symbols[i]);
            let error_positions = Vec::from_iter(wrong.map(|i| received.positions[i]));
            if error_positions.len() <= radius {
                let mut message = candidate.into_coefficients();
                message.resize(self.dimension, self.matrices.base().zero());
                found.push(Decoded { message, error_positions });
            }
        }
        found.sort_by(|a, b| a.message.cmp(&b.message));
        found.dedup();
        Ok(found)
    }
}
