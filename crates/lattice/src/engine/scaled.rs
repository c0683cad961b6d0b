//! Integer matrices with a power of two on each row and column, so that the gaps between vectors of
//! very different sizes take no room.

use reseau_linalg::{Matrix, MatrixExt, product};
use reseau_rings::{Control, Integer, IntegerExt, Stop};

use crate::float::Move;

/// Entry (i, j) is `core[(i, j)]` times 2^(`rows[i]` − `columns[j]`).
pub(super) struct Scaled {
    pub core: Matrix<Integer>,
    pub rows: Vec<i64>,
    pub columns: Vec<i64>,
}

impl Scaled {
    /// The product of `moves`, the last on the left; `None` if there are none.
    pub fn from_moves(moves: &[Move], control: &Control) -> Result<Option<Self>, Stop> {
        moves.iter().try_fold(None, |total, Move { core, levels }| {
            let n = levels.len();
            let core = Matrix::from_fn(n, n, |i, j| Integer::from(core[(i, j)] as i64));
            Self { core, rows: levels.clone(), columns: levels.clone() }
                .after(total, control)
                .map(Some)
        })
    }

    /// Row `i` of `matrix`, which is in units of 2^`unit(i)`, cut to units of 2^`wanted[i]` where
    /// those are coarser. Columns that this makes zero are left out.
    pub fn truncated(
        matrix: &Matrix<Integer>,
        unit: impl Fn(usize) -> i64,
        wanted: &[i64],
    ) -> Self {
        let rows: Vec<i64> =
            wanted.iter().enumerate().map(|(i, &wanted)| wanted.max(unit(i))).collect();
        let mut is_used = vec![false; matrix.column_count()];
        for (i, row) in matrix.rows().enumerate() {
            let cut = (rows[i] - unit(i)) as u64;
            is_used.iter_mut().zip(row).for_each(|(used, entry)| *used |= entry.bits() > cut);
        }
        let used: Vec<usize> = (0..is_used.len()).filter(|&j| is_used[j]).collect();
        let cut =
            |i, j: usize| Integer::times_power_of_two(&matrix[(i, used[j])], unit(i) - rows[i]);
        let core = Matrix::from_fn(matrix.row_count(), used.len(), cut);
        Self { core, rows, columns: vec![0; used.len()] }
    }

    /// This transform applied after `earlier`.
    pub fn after(self, earlier: Option<Self>, control: &Control) -> Result<Self, Stop> {
        match earlier {
            Some(earlier) => self.times(&earlier, control),
            None => Ok(self),
        }
    }

    pub fn times(&self, right: &Self, control: &Control) -> Result<Self, Stop> {
        // The powers of two between the factors. Those of zero rows do not matter.
        let inner = |k: usize| {
            (!right.core.row(k).iter().all(Integer::is_zero))
                .then(|| right.rows[k] - self.columns[k])
        };
        let inner: Vec<Option<i64>> = (0..self.columns.len()).map(inner).collect();
        let least = inner.iter().flatten().copied().min().unwrap_or(0);
        let mut rows: Vec<i64> = self.rows.iter().map(|row| row + least).collect();
        let core = if inner.iter().flatten().all(|&power| power == least) {
            product(&self.core, &right.core, control)?
        } else {
            let mut left = Vec::with_capacity(self.core.entries().len());
            for (row, exponent) in self.core.rows().zip(&mut rows) {
                // Zero bits that a whole row shares go into its exponent.
                let low_end = |(entry, power): (&Integer, &Option<i64>)| {
                    Some(entry.trailing_zeros()? as i64 + (*power)?)
                };
                let lowest = row.iter().zip(&inner).filter_map(low_end).min().unwrap_or(least);
                *exponent += lowest - least;
                left.extend(row.iter().zip(&inner).map(|(entry, power)| {
                    power.map_or(Integer::ZERO, |power| entry.times_power_of_two(power - lowest))
                }));
            }
            product(&Matrix::from_entries(rows.len(), inner.len(), left), &right.core, control)?
        };
        Ok(Self { core, rows, columns: right.columns.clone() })
    }

    /// The entries, which must be integers.
    pub fn into_integers(mut self) -> Matrix<Integer> {
        for (i, row) in self.rows.iter().enumerate() {
            for (entry, column) in self.core.row_mut(i).iter_mut().zip(&self.columns) {
                if row != column {
                    assert!(
                        entry.trailing_zeros().is_none_or(|zeros| zeros as i64 >= column - row)
                    );
                    *entry = entry.times_power_of_two(row - column);
                }
            }
        }
        self.core
    }
}
