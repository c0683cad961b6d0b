//! Plain elimination in machine words, which is given up once an entry grows long.
//!
//! On a sparse matrix with small entries, such as a boundary map, it costs little more than reading
//! it. On a dense one it gives up within a few columns.

use reseau_rings::{Control, ControlExt, Integer, Result};

use crate::{Matrix, MatrixExt, shape};

/// Entries stay under this, so that a row operation cannot overflow.
const BOUND: u64 = 1 << 31;

/// The Hermite form of `a` with pivots in its first `width` columns, and those pivots.
pub(super) fn eliminate(
    a: &Matrix<Integer>,
    width: usize,
    control: &Control,
) -> Result<Option<(Matrix<Integer>, Vec<usize>)>> {
    let word = |x: &Integer| x.to_i64().filter(|x| x.unsigned_abs() < BOUND);
    let Some(entries) = a.entries().iter().map(word).collect() else { return Ok(None) };
    let rows = Matrix::from_entries(a.row_count(), a.column_count(), entries);
    let weights = rows.rows().map(|row| row.iter().filter(|&&x| x != 0).count()).collect();
    let mut state = Elimination { rows, weights, control };
    let pivots = state.run(width);
    control.check()?;
    Ok(pivots.map(|pivots| (state.rows.map(|&x| x.into()), pivots)))
}

struct Elimination<'a> {
    rows: Matrix<i64>,
    /// The number of non-zero entries in each row.
    weights: Vec<usize>,
    control: &'a Control,
}

impl Elimination<'_> {
    /// `None` if an entry grew long, or the work was stopped.
    fn run(&mut self, width: usize) -> Option<Vec<usize>> {
        let ((height, _), mut pivots) = (shape(&self.rows), Vec::new());
        for column in 0..width {
            let rank = pivots.len();
            let mut active =
                Vec::from_iter((rank..height).filter(|&i| self.rows[(i, column)] != 0));
            // The smallest entry, and of those the one whose row causes the least fill.
            while let Some(&best) =
                active.iter().min_by_key(|&&i| (self.rows[(i, column)].abs(), self.weights[i]))
            {
                if self.rows[(best, column)] < 0 {
                    self.rows.row_mut(best).iter_mut().for_each(|x| *x = -*x);
                }
                if active.len() == 1 {
                    self.rows.swap_rows(best, rank);
                    self.weights.swap(best, rank);
                    pivots.push(column);
                    break;
                }
                let others = active.iter().copied().filter(|&i| i != best);
                self.reduce(others, best, column, self.rows[(best, column)] / 2)?;
                active.retain(|&i| self.rows[(i, column)] != 0);
            }
        }
        for (row, &column) in pivots.iter().enumerate() {
            self.reduce(0..row, row, column, 0)?;
        }
        Some(pivots)
    }

    /// Takes the entries of `targets` in `column` to their remainders from −`offset` on.
    fn reduce(
        &mut self,
        targets: impl Iterator<Item = usize>,
        source: usize,
        column: usize,
        offset: i64,
    ) -> Option<()> {
        self.control.check().ok()?;
        let entries = self.rows.row(source).iter().copied().enumerate().skip(column);
        let support = Vec::from_iter(entries.filter(|&(_, x)| x != 0));
        for i in targets {
            let row = self.rows.row_mut(i);
            let quotient =
                if row[column] == 0 { 0 } else { (row[column] + offset).div_euclid(support[0].1) };
            if quotient == 0 {
                continue;
            }
            let (mut weight, mut sizes) = (self.weights[i], 0);
            for &(j, x) in &support {
                weight += usize::from(row[j] == 0);
                row[j] -= quotient * x;
                weight -= usize::from(row[j] == 0);
                sizes |= row[j].unsigned_abs();
            }
            self.weights[i] = weight;
            (sizes < BOUND).then_some(())?;
        }
        Some(())
    }
}
