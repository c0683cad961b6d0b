//! Guruswami and Sudan's list decoding, by reduction of a lattice.
//!
//! Let Q(x, y) vanish s times at each (point, symbol). If f agrees with the word in t places, then
//! Q(x, f) has s·t zeros; so it is zero if its degree is lower. That degree is at most the degree of
//! Q's coefficients under the shift 0, k − 1, 2(k − 1), …, and reduction finds the least.

use reseau_linalg::Matrix;
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result, Ring};

use super::roots::series_roots;
use super::{Decoded, Received, ReedSolomon};
use crate::PrimeField;
use crate::degrees::{live_rows, weights};
use crate::limits::{allow, fits};

/// Bounds the rows of the lattice.
const MAX_ROWS: usize = 512;

#[derive(Clone, Copy)]
struct Plan {
    multiplicity: usize,
    /// One more than the degree of Q in y.
    rows: usize,
}

impl<R: PrimeField> ReedSolomon<R> {
    /// All the messages whose codewords differ from `word` in at most `errors` places outside the
    /// `erasures`, ascending.
    ///
    /// # Cost
    /// A reduction of order l + 1 and degree s·n, for the least multiplicity s and list size l that
    /// prove the radius. Both grow without bound near Johnson's bound.
    ///
    /// # Errors
    /// - [`Error::Invalid`] unless `errors` is under Johnson's bound n − √(n·(k − 1)), where n does
    ///   not count the erasures.
    /// - [`Error::Limit`] if the lattice would have over 512 rows or 2^28 words.
    pub fn list_decode(
        &self,
        word: &[R::Element],
        erasures: &[usize],
        errors: usize,
    ) -> Result<Vec<Decoded<R::Element>>> {
        let received = self.received(word, erasures)?;
        let (n, k) = (received.points.len(), self.dimension);
        if n < k {
            return Err(Error::Invalid(format!(
                "the erasures leave {n} symbols, fewer than the dimension {k}"
            )));
        }
        let johnson = n - 1 - (n as u64 * (k as u64 - 1)).isqrt() as usize;
        let candidates = if errors > johnson {
            return Err(Error::Invalid(format!(
                "{errors} errors are past the Johnson bound: {n} symbols of a code of dimension {k} allow at most {johnson}"
            )));
        } else if 2 * errors <= n - k {
            self.nearest(&received)?
        } else if k == 1 {
            let mut symbols = received.symbols.clone();
            symbols.sort_unstable();
            let frequent = symbols.chunk_by(|a, b| a == b).filter(|run| run.len() >= n - errors);
            let constants =
                Vec::from_iter(frequent.map(|run| self.matrices.ring.constant(run[0].clone())));
            // Each of them comes with its error positions.
            allow(self.matrices.base(), [constants.len(), 1], errors)?;
            constants
        } else {
            let plan = self.plan(n, errors).ok_or_else(|| self.out_of_reach(n, errors))?;
            let q = self.least_vanishing(&received, plan)?;
            series_roots(&self.matrices.ring, q, plan.multiplicity * (n - errors), k)?
        };
        self.checked(&received, candidates, errors)
    }

    /// The least plan in which Q has more coefficients than it must meet equations.
    fn plan(&self, n: usize, errors: usize) -> Option<Plan> {
        let with_multiplicity = |multiplicity: usize| {
            let (zeros, mut unknowns) = (multiplicity * (n - errors), 0);
            let rows = (1..=MAX_ROWS).find(|rows| {
                unknowns += zeros.saturating_sub((rows - 1) * (self.dimension - 1));
                unknowns > n * multiplicity * (multiplicity + 1) / 2
            });
            Some(Plan { multiplicity, rows: rows? })
        };
        let plan = (1..MAX_ROWS).find_map(with_multiplicity)?;
        fits(self.matrices.base(), [plan.rows; 2], 2 * plan.multiplicity * n).then_some(plan)
    }

    fn out_of_reach(&self, n: usize, errors: usize) -> Error {
        let (mut within, mut past) = ((n - self.dimension) / 2, errors);
        while past - within > 1 {
            let middle = within.midpoint(past);
            *if self.plan(n, middle).is_some() { &mut within } else { &mut past } = middle;
        }
        Error::Limit(format!(
            "{errors} errors are so near the Johnson bound that the lattice is past the limit of \
             {MAX_ROWS} rows or 2^28 words; {within} errors are within it"
        ))
    }

    /// The coefficients in y of the least Q. With G zero at the points and W taking the symbols,
    /// the rows are G^(s − i)·(y − W)^i up to i = s, and then y^(i − s)·(y − W)^s.
    fn least_vanishing(
        &self,
        received: &Received<R::Element>,
        plan: Plan,
    ) -> Result<Vec<Polynomial<R::Element>>> {
        let (ring, Plan { multiplicity, rows }) = (&self.matrices.ring, plan);
        let [vanishing, word] = self.interpolated(received)?;
        let mut scales = vec![ring.one()];
        for i in 0..multiplicity {
            scales.push(ring.times(&scales[i], &vanishing)?);
        }
        let (mut lattice, mut power) =
            (Matrix::from_fn(rows, rows, |_, _| ring.zero()), vec![ring.one()]);
        for i in 0..rows {
            for (j, entry) in power.iter().enumerate() {
                lattice[(i, j)] = ring.times(entry, &scales[multiplicity.saturating_sub(i)])?;
            }
            power.insert(0, ring.zero());
            for j in (0..=i).filter(|_| i < multiplicity) {
                power[j] = ring.minus(&power[j], &ring.times(&power[j + 1], &word)?);
            }
        }
        let shift = weights(&Vec::from_iter((0..rows).map(|j| (j * (self.dimension - 1)) as i64)));
        self.matrices.reduce(&mut lattice, &shift, false)?;
        let degrees = live_rows(&lattice, &shift).1;
        Ok(lattice.row((0..rows).min_by_key(|&i| degrees[i]).expect("there are rows")).to_vec())
    }
}
