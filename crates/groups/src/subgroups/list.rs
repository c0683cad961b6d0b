//! Listing by Birkhoff's normal form, which gives each subgroup of a type exactly one basis.
//!
//! Row j has order p^μ(j), and its pivot is the first column in which it has that order. The pivot
//! is the least element of that order, and rows of one order have rising pivots. Under a pivot all
//! is zero, and above it the entries are reduced by it. All other entries are free.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Integer, Result};

use super::primary::{Primary, Types, height};
use super::{AbelianGroup, Filter, Subgroup};

/// The subgroups of a group, one after the other. It holds only the current one.
#[derive(Clone, Debug)]
pub struct Subgroups {
    group: AbelianGroup,
    /// One for each prime; `None` at the end.
    cursors: Option<Vec<Cursor>>,
}

impl AbelianGroup {
    /// Each subgroup that passes `filter`, once. No work is spent on the others.
    ///
    /// # Errors
    /// [`Error::Invalid`](reseau_rings::Error::Invalid) for a filter with a number that is not
    /// positive. [`Error::Stopped`](reseau_rings::Error::Stopped) comes from here, or as the last item.
    pub fn subgroups(&self, filter: &Filter) -> Result<Subgroups> {
        let cursors = self.parts(filter)?.map(|parts| {
            parts.into_iter().map(|(primary, types)| Cursor::new(primary, types)).collect()
        });
        Ok(Subgroups { group: self.clone(), cursors })
    }
}

impl Iterator for Subgroups {
    type Item = Result<Subgroup>;

    fn next(&mut self) -> Option<Self::Item> {
        let cursors = self.cursors.as_mut()?;
        let subgroup = self.group.with_bases(cursors.iter().map(Cursor::basis));
        if subgroup.is_err() || !cursors.iter_mut().any(Cursor::advance) {
            self.cursors = None;
        }
        Some(subgroup)
    }
}

/// Independent elements, and their falling orders.
#[derive(Clone, Debug)]
pub(super) struct Basis {
    pub rows: Matrix<Integer>,
    pub orders: Vec<Integer>,
}

/// An entry that takes the multiples of `step` under `end`.
#[derive(Clone, Debug)]
struct Free {
    place: (usize, usize),
    step: Integer,
    end: Integer,
}

/// A place in the list of the subgroups at one prime.
#[derive(Clone, Debug)]
pub(super) struct Cursor {
    primary: Primary,
    types: Types,
    shape: Vec<usize>,
    pivots: Vec<usize>,
    basis: Basis,
    free: Vec<Free>,
}

impl Cursor {
    pub fn new(primary: Primary, types: Types) -> Self {
        let basis = Basis { rows: Matrix::from_entries(0, 0, Vec::new()), orders: Vec::new() };
        let mut cursor = Self {
            shape: types.first(),
            primary,
            types,
            pivots: Vec::new(),
            basis,
            free: Vec::new(),
        };
        cursor.choose_pivots(0);
        cursor
    }

    pub fn basis(&self) -> &Basis {
        &self.basis
    }

    /// Moves on, or else back to the start, and then returns false.
    pub fn advance(&mut self) -> bool {
        for Free { place, step, end } in self.free.iter().rev() {
            self.basis.rows[*place] += step;
            if self.basis.rows[*place] < *end {
                return true;
            }
            self.basis.rows[*place] = Integer::ZERO;
        }
        while let Some(last) = self.pivots.pop() {
            if self.choose_pivots(last + 1) {
                return true;
            }
        }
        let next = self.types.after(&self.shape);
        let has_moved = next.is_some();
        self.shape = next.unwrap_or_else(|| self.types.first());
        self.choose_pivots(0);
        has_moved
    }

    /// Gives the other rows their first pivots, the next one from column `first` on, and starts on
    /// their first basis. False, with nothing changed, if too few columns are left.
    fn choose_pivots(&mut self, mut first: usize) -> bool {
        let kept = self.pivots.len();
        for row in kept..height(&self.shape, 0) {
            if row > kept && self.shape[row] != self.shape[row - 1] {
                first = 0;
            }
            let suits = |column: &usize| {
                self.primary.exponents[*column] >= self.shape[row] && !self.pivots.contains(column)
            };
            let Some(column) = (first..self.primary.rank()).find(suits) else {
                self.pivots.truncate(kept);
                return false;
            };
            self.pivots.push(column);
            first = column + 1;
        }
        self.start_basis();
        true
    }

    fn start_basis(&mut self) {
        let Self { primary, shape, pivots, .. } = &*self;
        let mut rows = Matrix::from_fn(pivots.len(), primary.rank(), |_, _| Integer::ZERO);
        let mut free = Vec::new();
        for (row, &pivot) in pivots.iter().enumerate() {
            rows[(row, pivot)] = primary.unit(pivot, shape[row]);
            for column in (0..primary.rank()).filter(|column| !pivots[..=row].contains(column)) {
                let most = primary.exponents[column].min(shape[row] - usize::from(column < pivot));
                let least = pivots
                    .iter()
                    .position(|&later| later == column)
                    .map_or(0, |later| shape[later]);
                if most > least {
                    free.push(Free {
                        place: (row, column),
                        step: primary.unit(column, most),
                        end: primary.unit(column, least),
                    });
                }
            }
        }
        let orders = shape[..pivots.len()].iter().map(|&part| primary.power(part)).collect();
        (self.basis, self.free) = (Basis { rows, orders }, free);
    }
}
