//! Order bases: M-basis, and PM-basis on top of it (Giorgi, Jeannerod and Villard, 2003).

use std::cmp::Reverse;

use reseau_kernels::{in_pool_if, map_if};
use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::allow_degree;
use reseau_rings::{ControlExt, Result};

use super::rows::Rows;
use crate::limits::allow;
use crate::matrices::{Over, PARALLEL_ENTRIES, Slices, length, one_for_each_column, slices};
use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

/// PM-basis leaves to M-basis the bases of about this degree: modulo a word, modulo a word from
/// `MANY_ROWS` on, and modulo a long prime.
const LEAF_DEGREES: [usize; 3] = [16, 8, 4];
const MANY_ROWS: usize = 100;
/// The coefficients of a basis from which the products inside may use threads.
pub(super) const PARALLEL_COEFFICIENTS: usize = 1 << 14;

/// The whole work, and the part of it that came before, as orders.
type Share = [usize; 2];

impl<R: PrimeField> PolynomialMatrices<R> {
    /// A basis of the rows v for which entry j of v·`f` is 0 modulo x^`orders[j]`. It is in weak
    /// Popov form, with its pivots on the diagonal. It reads the options `shift`, which has an entry
    /// for each row of `f`, `popov` and `iterative`.
    ///
    /// # Cost
    /// m^ω·σ for the greatest order σ, whatever the shift.
    ///
    /// # Errors
    /// [`Error::Limit`](reseau_rings::Error::Limit) for an order past 2^24.
    ///
    /// # Example
    /// ```
    /// use reseau::WordResidues;
    /// use reseau::poly::Polynomials;
    /// use reseau::polymat::{Options, PolynomialMatrices, read_polynomial_matrix};
    ///
    /// let matrices = PolynomialMatrices::new(Polynomials::new(WordResidues::new(101)?))?;
    /// let f = read_polynomial_matrix("[1 + x + 2x^2 + 3x^3 + 5x^4 + 8x^5; -1]", matrices.ring())?;
    /// let basis = matrices.order_basis(&f, &[6], &Options::new().popov(true))?;
    /// assert_eq!(basis[(0, 0)].to_string(), "x^2 + x + 100");
    /// assert!(matrices.is_order_basis(&basis, &f, &[6])?);
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn order_basis(
        &self,
        f: &PolynomialMatrix<R::Element>,
        orders: &[usize],
        options: &Options,
    ) -> Result<PolynomialMatrix<R::Element>> {
        self.admit_orders(f, orders)?;
        self.square_basis(f.row_count(), options, &|degrees| {
            self.approximants(f, orders, degrees, options.iterative)
        })
    }

    pub(crate) fn admit_orders(&self, f: &Over<R>, orders: &[usize]) -> Result<()> {
        one_for_each_column("order", orders.len(), f.column_count())?;
        orders.iter().try_for_each(|&order| allow_degree("order", order))?;
        self.admit(f)
    }

    /// An order basis of determinant x^k, for the shift `degrees`, which become its row degrees.
    pub(crate) fn approximants(
        &self,
        f: &Over<R>,
        orders: &[usize],
        degrees: &mut [i64],
        iterative: bool,
    ) -> Result<Over<R>> {
        let height = f.row_count();
        let counts = |&j: &usize| orders[j] > 0 && f.rows().any(|row| !row[j].is_zero());
        let mut columns = Vec::from_iter((0..orders.len()).filter(counts));
        if columns.is_empty() {
            return self.identity(height);
        }
        columns.sort_by_key(|&j| Reverse(orders[j]));
        let f = Matrix::from_fn(height, columns.len(), |i, j| f[(i, columns[j])].coefficients());
        let orders = Vec::from_iter(columns.iter().map(|&j| orders[j]));
        let total = orders.iter().sum::<usize>();
        allow(self.base(), [height; 2], total.div_ceil(height).min(orders[0]))?;
        in_pool_if(height * total >= PARALLEL_COEFFICIENTS, || match iterative {
            true => self.m_basis(&f, &orders, degrees),
            false => self.pm_basis(&f, &orders, degrees, [orders[0], 0]),
        })
    }

    /// The number of equations that raise the degree of a basis to where products pay.
    pub(super) fn leaf_equations(&self, height: usize) -> usize {
        let kind = if self.base().words().is_none() { 2 } else { usize::from(height >= MANY_ROWS) };
        LEAF_DEGREES[kind] * height
    }

    /// The orders descend, and are positive.
    fn pm_basis(
        &self,
        f: &Slices<R>,
        orders: &[usize],
        degrees: &mut [i64],
        [whole, before]: Share,
    ) -> Result<Over<R>> {
        let (height, order) = (f.row_count(), orders[0]);
        if length(f.entries()) == 0 {
            return self.identity(height);
        } else if order * orders.len().min(height.div_ceil(2)) <= self.leaf_equations(height) {
            return self.m_basis(f, orders, degrees);
        }
        self.ring.watcher().report("finding an order basis", Some(before as f64 / whole as f64));
        let half = order.div_ceil(2);
        let lower = Vec::from_iter(orders.iter().map(|&order| order.min(half)));
        let upper = Vec::from_iter(orders.iter().filter(|&&o| o > half).map(|order| order - half));
        let first = self.pm_basis(f, &lower, degrees, [whole, before])?;
        let second = {
            let (basis, rest) = (slices(&first), f.block(0..height, 0..upper.len()));
            let residual = self.window(&basis, &rest, half..order)?;
            self.pm_basis(&slices(&residual), &upper, degrees, [whole, before + half])?
        };
        self.times(&second, &first)
    }

    /// As `pm_basis`, a power of x at a time.
    fn m_basis(&self, f: &Slices<R>, orders: &[usize], degrees: &mut [i64]) -> Result<Over<R>> {
        let (width, order, zero) = (orders.len(), orders[0], self.base().zero());
        allow(self.base(), [f.row_count(), width], order)?;
        let interleaved = |row: &[&[R::Element]]| {
            let mut residual = vec![zero.clone(); order * width];
            for (j, entry) in row.iter().enumerate() {
                residual[j..]
                    .iter_mut()
                    .step_by(width)
                    .zip(*entry)
                    .for_each(|(r, c)| r.clone_from(c));
            }
            residual
        };
        let parallel = f.entries().len() * order >= PARALLEL_ENTRIES;
        let mut rows = Rows::new(self, map_if(parallel, f.rows(), interleaved), degrees);
        for power in 0..order {
            let (start, count) = (power * width, orders.partition_point(|&order| order > power));
            rows.step(start..start + count, &zero, |residual| residual.rotate_right(width))?;
        }
        Ok(rows.into_basis())
    }
}
