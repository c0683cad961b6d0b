//! Integral LLL, with Pohst's treatment of dependent vectors.
//!
//! Vectors are taken in one at a time. One that depends on those before it always fails Lovász's
//! condition, so it is worked on until it is zero, and only then does the next come in. Each swap
//! either moves it up or lowers a positive integer d(k) and raises none, so the work ends, even
//! for δ = 1. No swap raises the largest |b*(k)|, which bounds the entries.

use reseau_linalg::Matrix;
use reseau_rings::{Control, ControlExt, Integer, Result};

use super::Minors;
use super::arithmetic::subtract_multiple;
use crate::Operation;
use crate::bounds::Bounds;
use crate::generators::Generators;
use crate::input::not_semi_definite;

/// Is told each operation, the matrix after it, and the order in which to read its rows.
type Observer<'a> = dyn FnMut(Operation, &Matrix<Integer>, &[usize]) -> Result<()> + 'a;

/// Sets the zero vectors aside and makes the rest a reduced basis, which is left as it is if it
/// was one. After a stop, `generators` holds the best vectors so far.
pub(crate) fn reduce(
    generators: &mut Generators,
    bounds: &Bounds,
    control: &Control,
) -> Result<()> {
    reduce_observed(generators, bounds, control, None)
}

/// As [`reduce`]. An error from `observer` ends the work.
pub(crate) fn reduce_observed<'a>(
    generators: &'a mut Generators,
    bounds: &'a Bounds,
    control: &'a Control,
    observer: Option<&'a mut Observer<'a>>,
) -> Result<()> {
    let order = (0..generators.count()).collect();
    let minors = Minors::new();
    let mut lll = Lll { generators, bounds, control, observer, minors, order, zeros: 0, seen: 0 };
    let outcome = lll.run();
    lll.generators.reorder(&lll.order);
    lll.generators.set_zeros_aside();
    outcome
}

struct Lll<'a> {
    generators: &'a mut Generators,
    bounds: &'a Bounds,
    control: &'a Control,
    observer: Option<&'a mut Observer<'a>>,
    minors: Minors,
    /// The generator in each place. They stay where they are until the end, so that a swap or a
    /// zero vector costs nothing for the many rows that may follow.
    order: Vec<usize>,
    /// The number of zero vectors, which come first: b(k) is in place `zeros + k`.
    zeros: usize,
    /// The number of places that have been worked on.
    seen: usize,
}

impl Lll<'_> {
    fn run(&mut self) -> Result<()> {
        // The vectors before b(k) are a reduced basis.
        let mut k = 0;
        while self.zeros + k < self.order.len() {
            self.control.check()?;
            self.control.report("exact LLL", Some(self.seen as f64 / self.order.len() as f64));
            if k == self.minors.count() {
                self.take_next()?;
            }
            if self.minors.is_dependent(k) {
                self.size_reduce(k, 0..k)?;
                if self.minors.lambdas(k).iter().all(Integer::is_zero) {
                    self.retire_zero(k)?;
                    continue;
                }
            }
            if k > 0 {
                self.size_reduce(k, k - 1..k)?;
                if let Some(d) = self.minors.lovasz_failure(k, &self.bounds.delta, self.control)? {
                    self.exchange_places(k, k)?;
                    self.minors.swap(k, d, self.control)?;
                    k -= 1;
                    continue;
                }
                self.size_reduce(k, 0..k - 1)?;
            }
            k += 1;
        }
        Ok(())
    }

    fn take_next(&mut self) -> Result<()> {
        let place = self.zeros + self.minors.count();
        self.seen = self.seen.max(place + 1);
        let held = &self.order[self.zeros..place];
        self.minors.push(self.generators, held, self.order[place], self.control)
    }

    /// Makes |μ(k, j)| ≤ η for each j in `columns`.
    fn size_reduce(&mut self, k: usize, columns: std::ops::Range<usize>) -> Result<()> {
        for j in columns.rev() {
            if !self.minors.exceeds(k, j, &self.bounds.eta) {
                continue;
            }
            let multiple = self.minors.rounded_mu(k, j);
            let (row, by) = (self.zeros + k, self.zeros + j);
            let pair = (self.order[row], self.order[by]);
            subtract_multiple(self.generators, pair, &multiple, self.control)?;
            if let Some(observer) = &mut self.observer {
                let (multiple, mu) = (multiple.clone(), self.minors.mu(k, j)?);
                let operation = Operation::SizeReduce { row, by, multiple, mu };
                observer(operation, &self.generators.matrix, &self.order)?;
            }
            self.minors.subtract((k, j), &multiple, self.control)?;
        }
        Ok(())
    }

    /// Exchanges places k − 1 and k, the second of which holds vector `rising` of the minors.
    fn exchange_places(&mut self, k: usize, rising: usize) -> Result<()> {
        let row = self.zeros + k;
        self.order.swap(row - 1, row);
        let Some(observer) = &mut self.observer else { return Ok(()) };
        let (mu, above) = (self.minors.mu(rising, k - 1)?, self.minors.norm_squared(k - 1)?);
        let left = &self.bounds.delta * &above;
        let right = self.minors.norm_squared(rising)? + &mu * &mu * above;
        observer(Operation::Swap { row, left, right }, &self.generators.matrix, &self.order)
    }

    /// Moves b(k), which has length zero, up to the other zero vectors.
    fn retire_zero(&mut self, k: usize) -> Result<()> {
        let zero = self.order[self.zeros + k];
        // In a semi-definite form, a vector of length zero is orthogonal to all.
        if !self.generators.matrix.row(zero).iter().all(Integer::is_zero) {
            return Err(not_semi_definite());
        }
        for place in (1..=k).rev() {
            self.exchange_places(place, k)?;
        }
        self.minors.pop();
        self.zeros += 1;
        Ok(())
    }
}
