//! The steps of the method, for a student.

use reseau_lattice::{LllOptions, Status, lll};
use reseau_linalg::Matrix;
use reseau_rings::{Error, Integer, IntegerExt, Integers, Result};

use super::congruence::Congruence;
use super::ideal::{scaled_matrix, shift_polynomials, unscaled};
use super::plan::{Planner, Size};
use super::{Interval, Options, Strategy};
use crate::{Polynomial, Polynomials};

/// The largest lattice that is shown.
const MOST_RANK: usize = 40;

/// One run of Howgrave-Graham's method, as a textbook has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Explanation {
    /// The polynomials below are in x − `centre`.
    pub centre: Integer,
    /// X: the run covers the x within this distance of the centre.
    pub radius: Integer,
    /// At a root, each of these is a multiple of `limit` or of more.
    pub shifts: Vec<Polynomial<Integer>>,
    /// A row for each, with the coefficient of x^j times X^j.
    pub matrix: Matrix<Integer>,
    /// The matrix after LLL.
    pub reduced: Matrix<Integer>,
    /// The polynomial of its first row.
    pub polynomial: Polynomial<Integer>,
    /// The sum of the absolute values of that row, which bounds the polynomial's values.
    pub norm: Integer,
    /// If the norm is under this power of the least divisor, every root is one of the polynomial.
    pub limit: Integer,
    /// The x at which the polynomial is zero.
    pub roots: Vec<Integer>,
}

/// The steps for the lattice that [`small_roots`](super::small_roots) would use on the middle piece
/// of `interval`, or for the smallest one if it would use none.
///
/// # Errors
/// Those of [`plan`](super::plan); [`Error::Limit`] past rank 40; [`Error::Invalid`] if the equation
/// is settled without any search; [`Error::Stopped`].
pub fn explain(
    f: &Polynomial<Integer>,
    modulus: &Integer,
    interval: Option<&Interval>,
    options: &Options,
) -> Result<Explanation> {
    let ring = Polynomials::new(Integers).control(options.control.clone());
    let monic = Congruence::new(f, modulus, options)?.monic(&ring)?;
    if monic.degree() == 0 {
        return Err(Error::Invalid(
            "there is no lattice to explain: the polynomial is a unit times a constant".into(),
        ));
    }
    let plan = Planner::new(&monic, options.depth)?.without_factoring().plan(interval, &ring)?;
    let (centre, radius) = plan.interval.centre_and_radius();
    let (size, pieces) = match plan.strategy {
        Strategy::Lattice { rank, multiplicity, pieces } => (Size { multiplicity, rank }, pieces),
        _ => (Size { multiplicity: 1, rank: monic.degree() + 1 }, 1),
    };
    if size.rank > MOST_RANK {
        return Err(Error::Limit(format!(
            "the lattice has rank {}, past the limit of {MOST_RANK} for an explanation",
            size.rank
        )));
    }
    let radius = (-(-radius).div_floor(&pieces.into())).max(Integer::ONE);
    let shifts = shift_polynomials(&monic.around(&centre, &ring)?, size, &ring)?;
    let matrix = scaled_matrix(&shifts, &radius);
    let reduction = lll(&matrix, &LllOptions::new().control(options.control.clone()))?;
    if let Status::Unfinished(stop) = reduction.status {
        return Err(stop.into());
    }
    let (reduced, limit) = (reduction.basis, monic.least.pow(size.multiplicity as u64));
    let polynomial = unscaled(reduced.row(0), &radius);
    let norm = reduced.row(0).iter().fold(Integer::ZERO, |sum, c| sum + c.abs());
    let roots = ring.roots(&polynomial)?.into_iter().map(|x| x + &centre).collect();
    Ok(Explanation { centre, radius, shifts, matrix, reduced, polynomial, norm, limit, roots })
}
