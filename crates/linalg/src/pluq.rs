//! Gaussian elimination by recursion onto the matrix product.

use std::ops::Range;

use reseau_kernels::{Store, View, in_pool_if};
use reseau_rings::{Control, ControlExt, Result};

use crate::{
    Matrix, MatrixExt, MatrixRing, ring_identity, solve_unit_lower_left, solve_upper_left,
    solve_upper_right,
};

/// Entries from which the products inside may use threads.
const PARALLEL_ENTRIES: usize = 1 << 14;

/// A = P·L·U·Q over a field, for any shape and rank r.
///
/// Rows are taken in their order, and each gives its first possible pivot. So the pivots name both
/// rank profiles: the first independent rows, and the first independent columns.
#[derive(Clone, Debug)]
pub struct Pluq<R: MatrixRing> {
    ring: R,
    /// U on and above the diagonal of the first r rows. Below it, the first r columns of L, whose
    /// diagonal is 1.
    factors: Matrix<R::Element>,
    /// Entry (i, j) of L·U is entry (`rows[i]`, `columns[j]`) of A.
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// Of the r entries on the diagonal of U.
    inverses: Vec<R::Element>,
    is_odd: bool,
}

impl<R: MatrixRing> Pluq<R> {
    /// Factors `matrix`, whose entries are canonical, in O(m·n·r^(ω−2)) operations.
    ///
    /// # Errors
    /// That of [`Ring::inverse`](reseau_rings::Ring::inverse) for a pivot that is no unit, and
    /// [`Error::Stopped`](reseau_rings::Error::Stopped).
    pub fn new(ring: &R, matrix: Matrix<R::Element>, control: &Control) -> Result<Self> {
        let (height, width) = (matrix.row_count(), matrix.column_count());
        let mut pluq = Self {
            ring: ring.clone(),
            factors: matrix,
            rows: (0..height).collect(),
            columns: (0..width).collect(),
            inverses: Vec::new(),
            is_odd: false,
        };
        in_pool_if(height * width >= PARALLEL_ENTRIES, || pluq.eliminate(0..height, control))?;
        Ok(pluq)
    }

    /// Finds the pivots in `rows`, which the earlier pivots have already cleared.
    fn eliminate(&mut self, rows: Range<usize>, control: &Control) -> Result<()> {
        let (before, width) = (self.rank(), self.columns.len());
        if before == width || rows.is_empty() {
            return Ok(());
        } else if rows.len() == 1 {
            control.check()?;
            return self.take_pivot(rows.start);
        }
        let middle = rows.start + rows.len() / 2;
        self.eliminate(rows.start..middle, control)?;
        let (found, later, height) = (before..self.rank(), self.rank()..width, rows.end - middle);
        if !found.is_empty() {
            let (above, mut below) = self.factors.view_mut().split(middle);
            let triangle = above.view().block(found.clone(), found.clone());
            let mut multipliers = below.block(0..height, found.clone());
            solve_upper_right(
                &self.ring,
                triangle,
                &self.inverses[before..],
                multipliers.reborrow(),
                control,
            )?;
            let multipliers = multipliers.view().to_vec();
            let multipliers = View::new(&multipliers, height, found.len(), found.len());
            let (target, source) =
                (below.block(0..height, later.clone()), above.view().block(found, later));
            self.ring.multiply_blocks(Store::Subtract, target, multipliers, source, control)?;
        }
        self.eliminate(middle..rows.end, control)
    }

    fn take_pivot(&mut self, row: usize) -> Result<()> {
        let (rank, entries) = (self.rank(), self.factors.row(row));
        let candidates = (rank..entries.len()).filter(|&j| !self.ring.is_zero(&entries[j]));
        let Some(column) = candidates.min_by_key(|&j| self.columns[j]) else {
            return Ok(());
        };
        self.inverses.push(self.ring.inverse(&entries[column])?);
        if row != rank {
            self.factors.swap_rows(row, rank);
            self.rows.swap(row, rank);
        }
        if column != rank {
            (0..self.rows.len()).for_each(|i| self.factors.row_mut(i).swap(column, rank));
            self.columns.swap(column, rank);
        }
        self.is_odd ^= (row != rank) ^ (column != rank);
        Ok(())
    }

    /// The number of pivots.
    pub fn rank(&self) -> usize {
        self.inverses.len()
    }

    /// The rows of A that are independent of those before them, ascending.
    pub fn row_profile(&self) -> &[usize] {
        &self.rows[..self.rank()]
    }

    /// The columns of A that are independent of those before them, ascending.
    pub fn column_profile(&self) -> Vec<usize> {
        let mut profile = self.columns[..self.rank()].to_vec();
        profile.sort_unstable();
        profile
    }

    /// The determinant of A, which is square.
    pub fn determinant(&self) -> R::Element {
        let ring = &self.ring;
        if self.rank() < self.rows.len() {
            return ring.zero();
        }
        let sign = if self.is_odd { ring.neg(&ring.one()) } else { ring.one() };
        (0..self.rank()).fold(sign, |product, i| ring.mul(&product, &self.factors[(i, i)]))
    }

    /// The X with A·X = `b` that is zero outside the column profile, or `None` if there is no
    /// solution. `b` has as many rows as A.
    pub fn solve(
        &self,
        b: &Matrix<R::Element>,
        control: &Control,
    ) -> Result<Option<Matrix<R::Element>>> {
        let (ring, rank, height, count) =
            (&self.ring, self.rank(), self.rows.len(), b.column_count());
        assert_eq!(b.row_count(), height);
        let mut y = Matrix::from_fn(height, count, |i, j| b[(self.rows[i], j)].clone());
        in_pool_if(height * count >= PARALLEL_ENTRIES, || {
            let (factors, (mut above, below)) = (self.factors.view(), y.view_mut().split(rank));
            solve_unit_lower_left(ring, factors, above.reborrow(), control)?;
            if 0 < rank && rank < height {
                let multipliers = factors.block(rank..height, 0..rank);
                ring.multiply_blocks(Store::Subtract, below, multipliers, above.view(), control)?;
            }
            solve_upper_left(ring, factors, &self.inverses, above, control)
        })?;
        if !y.entries()[rank * count..].iter().all(|entry| ring.is_zero(entry)) {
            return Ok(None);
        }
        let mut x = Matrix::from_fn(self.columns.len(), count, |_, _| ring.zero());
        (0..rank).for_each(|i| x.row_mut(self.columns[i]).swap_with_slice(y.row_mut(i)));
        Ok(Some(x))
    }

    /// The inverse of A, which is square, or `None` if it is singular.
    pub fn inverse(&self, control: &Control) -> Result<Option<Matrix<R::Element>>> {
        if self.rank() < self.rows.len() {
            return Ok(None);
        }
        self.solve(&ring_identity(&self.ring, self.rank()), control)
    }

    /// The coordinates of the other columns in terms of those with pivots, in the order of U.
    fn free_columns(&self, control: &Control) -> Result<Matrix<R::Element>> {
        let rank = self.rank();
        let mut free = self.factors.block(0..rank, rank..self.columns.len());
        solve_upper_left(
            &self.ring,
            self.factors.view(),
            &self.inverses,
            free.view_mut(),
            control,
        )?;
        Ok(free)
    }

    /// The places in `within`, by the order of their columns in A.
    fn by_column(&self, within: Range<usize>) -> Vec<usize> {
        let mut places: Vec<usize> = within.collect();
        places.sort_unstable_by_key(|&j| self.columns[j]);
        places
    }

    /// The r non-zero rows of the reduced echelon form of A.
    pub fn echelon(&self, control: &Control) -> Result<Matrix<R::Element>> {
        let (rank, free) = (self.rank(), self.free_columns(control)?);
        let mut echelon = Matrix::from_fn(rank, self.columns.len(), |_, _| self.ring.zero());
        for (i, pivot) in self.by_column(0..rank).into_iter().enumerate() {
            echelon[(i, self.columns[pivot])] = self.ring.one();
            for (&column, entry) in self.columns[rank..].iter().zip(free.row(pivot)) {
                echelon[(i, column)] = entry.clone();
            }
        }
        Ok(echelon)
    }

    /// A basis of {x : A·x = 0}, as rows. Each ends with a 1, in a column that is 0 in the others.
    pub fn kernel(&self, control: &Control) -> Result<Matrix<R::Element>> {
        let (rank, width, free) = (self.rank(), self.columns.len(), self.free_columns(control)?);
        let mut kernel = Matrix::from_fn(width - rank, width, |_, _| self.ring.zero());
        for (i, place) in self.by_column(rank..width).into_iter().enumerate() {
            kernel[(i, self.columns[place])] = self.ring.one();
            for pivot in 0..rank {
                kernel[(i, self.columns[pivot])] = self.ring.neg(&free[(pivot, place - rank)]);
            }
        }
        Ok(kernel)
    }
}

#[cfg(test)]
mod tests {
    use reseau_rings::{Random, Ring, WordResidues};

    use super::*;
    use crate::ring_product;

    /// The reduced echelon form, its pivots and the determinant, by the textbook's steps.
    fn gauss_jordan(ring: &WordResidues, mut a: Matrix<u64>) -> (Matrix<u64>, Vec<usize>, u64) {
        let (mut pivots, mut determinant) = (Vec::new(), 1);
        for j in 0..a.column_count() {
            let rank = pivots.len();
            let Some(i) = (rank..a.row_count()).find(|&i| a[(i, j)] != 0) else { continue };
            a.swap_rows(i, rank);
            let signed = if i == rank { a[(rank, j)] } else { ring.neg(&a[(rank, j)]) };
            determinant = ring.mul(&determinant, &signed);
            let inverse = ring.inverse(&a[(rank, j)]).unwrap();
            a.row_mut(rank).iter_mut().for_each(|x| *x = ring.mul(x, &inverse));
            for i in (0..a.row_count()).filter(|&i| i != rank) {
                let (target, source) = a.row_pair(i, rank);
                ring.add_multiple(target, &ring.neg(&target[j]), source);
            }
            pivots.push(j);
        }
        let determinant = if pivots.len() == a.row_count() { determinant } else { 0 };
        (a.block(0..pivots.len(), 0..a.column_count()), pivots, determinant)
    }

    #[test]
    fn agrees_with_gauss_jordan_on_every_shape_and_rank() {
        let (mut random, control) = (Random::new(0), Control::new());
        for round in 0..400 {
            let p = [2, 3, 8_388_593, (1 << 60) - 93][round % 4];
            let (ring, most) = (WordResidues::new(p).unwrap(), if round < 380 { 9 } else { 90 });
            // The last rounds are large enough for threads.
            let least = if round < 396 { 0 } else { 160 };
            let (m, r) = (least + random.index(most), least + random.index(2 * most));
            let n = if round % 3 == 0 { m } else { least + random.index(most) };
            let mut draw = |_, _| if random.index(3) == 0 { random.word() % p } else { 0 };
            let (left, right) = (Matrix::from_fn(m, r, &mut draw), Matrix::from_fn(r, n, draw));
            let a = ring_product(&ring, &left, &right, &control).unwrap();
            let (echelon, pivots, determinant) = gauss_jordan(&ring, a.clone());
            let pluq = Pluq::new(&ring, a.clone(), &control).unwrap();
            assert_eq!(pluq.echelon(&control), Ok(echelon));
            assert_eq!(pluq.column_profile(), pivots);
            assert_eq!(pluq.row_profile(), gauss_jordan(&ring, a.transpose()).1);
            assert!(m != n || pluq.determinant() == determinant);
            let b = Matrix::from_fn(m, 1, |_, _| random.word() % p);
            let is_solvable = !gauss_jordan(&ring, crate::beside(&a, &b)).1.contains(&n);
            let image = |x| ring_product(&ring, &a, &x, &control).unwrap();
            assert_eq!(pluq.solve(&b, &control).unwrap().map(image), is_solvable.then_some(b));
            assert_eq!(pluq.solve(&a, &control).unwrap().map(image), Some(a.clone()));
            if m == n {
                let identity = (determinant != 0).then(|| ring_identity(&ring, n));
                assert_eq!(pluq.inverse(&control).unwrap().map(image), identity);
            }
            let kernel = pluq.kernel(&control).unwrap();
            let image = ring_product(&ring, &a, &kernel.transpose(), &control).unwrap();
            assert!(image.entries().iter().all(|&x| x == 0));
            assert_eq!(gauss_jordan(&ring, kernel).1.len(), n - pivots.len());
        }
    }
}
