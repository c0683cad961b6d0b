//! The search of an interval in pieces, with one lattice.
//!
//! A reduced basis for one piece, moved to the next by y → y + 2, is nearly reduced there (Bi,
//! Coron, Faugère, Nguyen, Renault and Zeitoun, 2014). Only its leading bits are moved and reduced;
//! beside them go the coordinates, which give the one exact polynomial that a piece needs.

use std::sync::atomic::{AtomicU64, Ordering};

use reseau_kernels::map_if;
use reseau_lattice::reduce_roughly;
use reseau_linalg::{Matrix, MatrixExt, product};
use reseau_rings::{ControlExt, Integer, IntegerExt, Integers, Result, longest_bits};

use super::Interval;
use super::congruence::Congruence;
use super::ideal::{reduced_basis, unscaled};
use super::plan::Size;
use crate::Polynomials;

/// The most runs of pieces that go to the threads, and the least pieces that make a run pay.
const MOST_CHAINS: u64 = 64;
const CHAIN_PIECES: u64 = 8;
/// Roots of a piece's polynomial are looked for this many bits beyond the piece.
const BEYOND_BITS: i64 = 24;

/// What a search in pieces leaves to its caller.
#[derive(Default)]
pub(super) struct Harvest {
    /// Every root in the other pieces is among these.
    pub candidates: Vec<Integer>,
    /// The pieces whose vector was not short enough.
    pub unproven: Vec<Interval>,
}

/// Adds to `harvest` what the pieces give, also if the work is stopped.
pub(super) fn search(
    congruence: &Congruence,
    interval: &Interval,
    size: Size,
    pieces: u64,
    ring: &Polynomials<Integers>,
    harvest: &mut Harvest,
) -> Result<()> {
    let radius =
        (-(-interval.width()).div_floor(&Integer::from(2 * u128::from(pieces)))).max(Integer::ONE);
    let middle = pieces / 2;
    let centre = &interval.low + &radius * Integer::from(2 * middle + 1);
    let centre = if pieces == 1 { interval.centre_and_radius().0 } else { centre };
    let basis = reduced_basis(&congruence.around(&centre, ring)?, size, &radius, ring)?;
    let limit = congruence.least.pow(size.multiplicity as u64);
    let chains = Chains { basis, centre, radius, limit, pieces, ring, done: AtomicU64::new(0) };
    let count = if pieces <= 2 { 1 } else { (pieces / CHAIN_PIECES / 2 * 2).clamp(2, MOST_CHAINS) };
    let edge = |chain: u64| {
        (i128::from(chain) * i128::from(pieces) / i128::from(count)) as i64 - middle as i64
    };
    let outcomes = map_if(count > 1, 0..count, |chain| {
        let mut harvest = Harvest::default();
        (chains.run(edge(chain)..edge(chain + 1), &mut harvest), harvest)
    });
    let mut result = Ok(());
    for (outcome, found) in outcomes {
        harvest.candidates.extend(found.candidates);
        harvest.unproven.extend(found.unproven);
        result = result.and(outcome);
    }
    result
}

struct Chains<'a> {
    /// Reduced for piece 0, whose centre is `centre`.
    basis: Matrix<Integer>,
    centre: Integer,
    radius: Integer,
    /// A multiple of this that is smaller than it is zero.
    limit: Integer,
    pieces: u64,
    ring: &'a Polynomials<Integers>,
    done: AtomicU64,
}

impl Chains<'_> {
    fn run(&self, pieces: std::ops::Range<i64>, harvest: &mut Harvest) -> Result<()> {
        let (n, control) = (self.basis.column_count(), self.ring.watcher());
        let (mut rough, mut place) = (None, 0);
        for piece in pieces {
            let mut short = self.basis.row(0).to_vec();
            if piece != 0 {
                let mut rows = rough.take().unwrap_or_else(|| self.leading_bits());
                (0..rows.row_count())
                    .for_each(|i| shift(&mut rows.row_mut(i)[..n], 2 * (piece - place)));
                let rows = reduce_roughly(rows, &control.silent())?;
                short = product(&rows.block(0..1, n..rows.column_count()), &self.basis, &control)?
                    .into_entries();
                shift(&mut short, 2 * piece);
                (rough, place) = (Some(rows), piece);
            }
            self.settle(piece, &short, harvest)?;
            let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
            control.report("searching the pieces", Some(done as f64 / self.pieces as f64));
        }
        Ok(())
    }

    /// The basis cut to the bits that the farthest piece needs, with an identity beside it.
    fn leading_bits(&self) -> Matrix<Integer> {
        let (rows, n) = (self.basis.row_count(), self.basis.column_count());
        // Both the move and the transform that undoes it magnify what is cut off.
        let kept = 2.0 * n as f64 * (self.pieces as f64 + 3.0).log2() + 40.0;
        let shortest = self.basis.rows().map(longest_bits).min().unwrap_or(0);
        let entry = |i: usize, j: usize| match j.checked_sub(n) {
            None => self.basis[(i, j)].times_power_of_two(kept as i64 - shortest as i64),
            Some(j) => u8::from(i == j).into(),
        };
        Matrix::from_fn(rows, n + rows, entry)
    }

    /// Takes the roots of `short`, the scaled polynomial of a piece, and applies Howgrave-Graham's
    /// test: if its values on the piece are under the limit, every root there is one over Z.
    fn settle(&self, piece: i64, short: &[Integer], harvest: &mut Harvest) -> Result<()> {
        let centre = &self.centre + &self.radius * Integer::from(2 * piece);
        let polynomial = unscaled(short, &self.radius);
        let reach = if self.pieces == 1 {
            self.radius.times_power_of_two(BEYOND_BITS)
        } else {
            self.radius.clone()
        };
        harvest
            .candidates
            .extend(self.ring.roots_within(&polynomial, &reach)?.into_iter().map(|x| x + &centre));
        if short.iter().fold(Integer::ZERO, |sum, c| sum + c.abs()) >= self.limit {
            harvest.unproven.push(Interval::new(&centre - &self.radius, centre + &self.radius));
        }
        Ok(())
    }
}

/// Replaces g(y) by g(y + `step`).
fn shift(g: &mut [Integer], step: i64) {
    let step = Integer::from(step);
    for start in 0..g.len() {
        for j in (start + 1..g.len()).rev() {
            let (lower, upper) = g.split_at_mut(j);
            lower[j - 1].add_product(&step, &upper[0]);
        }
    }
}
