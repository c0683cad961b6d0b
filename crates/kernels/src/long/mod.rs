//! Products of matrices of long integers.
//!
//! Every method cuts the entries into digits and turns the product into register tiles. Each
//! states its own cost, and the cheapest runs:
//!
//! | Method | Wins for | Cost in entry length |
//! |---|---|---|
//! | `planes` | word-sized entries, and short by long | product of the lengths |
//! | `ifma` | the same on AVX-512, with digits of 52 bits | product of the lengths |
//! | `residues` | hundreds to thousands of bits | linear, plus conversions |
//! | `fourier` | longer entries | quasi-linear |

mod digits;
mod fft;
mod fourier;
mod ifma;
mod moduli;
mod operand;
mod panels;
mod planes;
mod residues;
#[cfg(test)]
mod tests;

pub(crate) use fft::{ERROR_PER_LEVEL, root_of_unity};
use operand::Sizes;
pub use operand::{Entry, Operand};

use crate::Simd;

/// Cycles from which a second thread pays.
pub const PARALLEL_CYCLES: f64 = 4e5;

/// Under this length of the shorter factor, digit planes always win.
const SCHOOLBOOK_BITS: usize = 80;

/// Asked now and then whether to give up.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Clone, Copy, Debug)]
enum Method {
    Planes(planes::Planes),
    Ifma(ifma::Ifma),
    Residues(residues::Residues),
    Fourier(fourier::Fourier),
    /// `fourier` cuts up its right factor, so a longer left one goes through (Bᵀ·Aᵀ)ᵀ.
    FourierTransposed(fourier::Fourier),
}

/// A product and the cheapest way to compute it.
pub struct Plan<'a, T> {
    simd: Simd,
    left: Operand<'a, T>,
    right: Operand<'a, T>,
    method: Method,
    cycles: f64,
}

impl<'a, T: Entry> Plan<'a, T> {
    /// Plans `left · right`. No dimension may be zero.
    pub fn new(simd: Simd, left: Operand<'a, T>, right: Operand<'a, T>) -> Self {
        let candidates = Self::candidates(simd, left, right, false);
        let cheapest = candidates.into_iter().min_by(|a, b| a.cycles.total_cmp(&b.cycles));
        cheapest.expect("digit planes serve every product")
    }

    /// The methods that apply, less those that cannot win unless `all`.
    fn candidates(simd: Simd, left: Operand<'a, T>, right: Operand<'a, T>, all: bool) -> Vec<Self> {
        assert_eq!(left.columns, right.rows);
        let sizes = Sizes::new(left, right);
        let mut found = Vec::from_iter(
            planes::Planes::plan(simd, &sizes).map(|(plan, cycles)| (Method::Planes(plan), cycles)),
        );
        found.extend(
            ifma::Ifma::plan(simd, &sizes).map(|(plan, cycles)| (Method::Ifma(plan), cycles)),
        );
        if all || sizes.left_bits().min(sizes.right_bits()) >= SCHOOLBOOK_BITS {
            found.extend(
                residues::Residues::plan(simd, &sizes)
                    .map(|(plan, cycles)| (Method::Residues(plan), cycles)),
            );
            let plan = |sizes: &Sizes, method: fn(fourier::Fourier) -> Method| {
                fourier::Fourier::plan(simd, sizes).map(|(plan, cycles)| (method(plan), cycles))
            };
            found.extend(plan(&sizes, Method::Fourier));
            found.extend(plan(&sizes.transposed(), Method::FourierTransposed));
        }
        found
            .into_iter()
            .map(|(method, cycles)| Self { simd, left, right, method, cycles })
            .collect()
    }

    /// An estimate of the cost on one core.
    pub fn cycles(&self) -> f64 {
        self.cycles
    }

    /// The entries of the product, row after row; `None` if it was stopped.
    pub fn run(&self, should_stop: ShouldStop<'_>) -> Option<Vec<T>> {
        let Self { simd, left, right, .. } = *self;
        let job = Job { simd, left, right, parallel: self.cycles >= PARALLEL_CYCLES, should_stop };
        match self.method {
            Method::Planes(method) => panels::multiply(&method, &job),
            Method::Ifma(method) => panels::multiply(&method, &job),
            Method::Residues(method) => panels::multiply(&method.tables(simd), &job),
            Method::Fourier(method) => {
                let mut columns = method.multiply(&job)?;
                let rows = (0..left.rows).flat_map(|i| (0..right.columns).map(move |j| (i, j)));
                Some(rows.map(|(i, j)| std::mem::take(&mut columns[j * left.rows + i])).collect())
            }
            Method::FourierTransposed(method) => {
                method.multiply(&Job { left: right.transposed(), right: left.transposed(), ..job })
            }
        }
    }
}

/// What every method is given.
struct Job<'a, T> {
    simd: Simd,
    left: Operand<'a, T>,
    right: Operand<'a, T>,
    parallel: bool,
    should_stop: ShouldStop<'a>,
}

impl<T> Job<'_, T> {
    /// `None` once the product should be given up.
    fn go_on(&self) -> Option<()> {
        (!(self.should_stop)()).then_some(())
    }
}
