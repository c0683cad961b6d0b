//! Proofs that a matrix is a basis: its rows lie in the module, and generate all of it. None of
//! them is randomised. Whether a basis is also minimal is for `is_reduced` to say.

use reseau_linalg::{Matrix, MatrixExt, beside};
use reseau_poly::{Polynomial, SubproductTree};
use reseau_rings::{Error, Result};

use crate::matrices::{Over, coefficient, is_zero, length, slices};
use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

impl<R: PrimeField> PolynomialMatrices<R> {
    /// Whether `basis` is a basis of the module of [`Self::order_basis`]. It costs a product and a
    /// determinant.
    pub fn is_order_basis(
        &self,
        basis: &PolynomialMatrix<R::Element>,
        f: &PolynomialMatrix<R::Element>,
        orders: &[usize],
    ) -> Result<bool> {
        self.admit_orders(f, orders)?;
        self.admit_basis(basis, f.row_count())?;
        let (height, end) = (f.row_count(), orders.iter().max().map_or(0, |order| order + 1));
        let vanishes =
            |f: &[R::Element], order| f.iter().take(order).all(|c| self.base().is_zero(c));
        let image = self.window(&slices(basis), &slices(f), 0..end)?;
        let is_inside =
            image.rows().all(|row| row.iter().zip(orders).all(|(f, &order)| vanishes(f, order)));
        if basis.row_count() != height || !is_inside {
            return Ok(false);
        }
        // The basis beside its quotients must have full rank at every point. With a monomial as its
        // determinant it has, but perhaps at 0.
        let next = Matrix::from_fn(height, orders.len(), |i, j| {
            coefficient(&image[(i, j)], orders[j] as i64)
        });
        let at_zero = self.eliminated(beside(&basis.map(|f| coefficient(f, 0)), &next))?;
        let determinant = self.determinant(basis)?;
        Ok(at_zero.rank() == height
            && determinant.degree().is_some_and(|degree| vanishes(&determinant, degree)))
    }

    /// Whether `basis` is a basis of the module of [`Self::interpolation_basis`].
    pub fn is_interpolation_basis(
        &self,
        basis: &PolynomialMatrix<R::Element>,
        f: &PolynomialMatrix<R::Element>,
        points: &[Vec<R::Element>],
    ) -> Result<bool> {
        self.admit_points(f, points)?;
        let modulus = |points: &Vec<R::Element>| {
            let mut distinct = points.clone();
            distinct.sort_unstable();
            distinct.dedup();
            Ok(SubproductTree::new(&self.ring, &distinct)?.product().clone())
        };
        self.is_relation_basis(basis, f, &points.iter().map(modulus).collect::<Result<Vec<_>>>()?)
    }

    /// Whether `basis` is a basis of the module of [`Self::relation_basis`]. It costs a product and a
    /// reduction.
    pub fn is_relation_basis(
        &self,
        basis: &PolynomialMatrix<R::Element>,
        f: &PolynomialMatrix<R::Element>,
        moduli: &[Polynomial<R::Element>],
    ) -> Result<bool> {
        let rests = self.over_moduli(f, moduli)?.block(0..f.row_count(), 0..moduli.len());
        self.admit_basis(basis, f.row_count())?;
        let mut quotients = self.times(basis, &rests)?;
        for (entry, modulus) in quotients.entries_mut().iter_mut().zip(moduli.iter().cycle()) {
            let (quotient, rest) = self.ring.quotient_and_rest(entry, modulus)?;
            if !rest.is_zero() {
                return Ok(false);
            }
            *entry = quotient;
        }
        Ok(basis.row_count() == f.row_count() && self.is_saturated(&beside(basis, &quotients))?)
    }

    /// Whether `basis` is a basis of the [`kernel`](Self::kernel) of `f`. It costs a product, a rank
    /// and a reduction.
    pub fn is_kernel_basis(
        &self,
        basis: &PolynomialMatrix<R::Element>,
        f: &PolynomialMatrix<R::Element>,
    ) -> Result<bool> {
        self.admit_basis(basis, f.row_count())?;
        Ok(basis.row_count() + self.rank(f)? == f.row_count()
            && is_zero(self.times(basis, f)?.entries())
            && self.is_saturated(basis)?)
    }

    /// Whether the rows of `a` and those of `b` generate one module. It costs two Popov forms.
    pub fn same_module(
        &self,
        a: &PolynomialMatrix<R::Element>,
        b: &PolynomialMatrix<R::Element>,
    ) -> Result<bool> {
        self.admit_basis(a, b.column_count())?;
        let (a, b) = (self.popov(a, &Options::new())?, self.popov(b, &Options::new())?);
        Ok(a.matrix.rows().take(a.rank).eq(b.matrix.rows().take(b.rank)))
    }

    fn admit_basis(&self, basis: &Over<R>, length: usize) -> Result<()> {
        if basis.column_count() != length {
            return Err(Error::Invalid(format!(
                "the rows have length {}, but the vectors of the module have length {length}",
                basis.column_count()
            )));
        }
        self.admit(basis)
    }

    /// Whether the rows are independent, and generate every vector of polynomials in their span.
    /// That is so just if the columns generate everything.
    fn is_saturated(&self, a: &Over<R>) -> Result<bool> {
        let columns = self.row_basis(a.transpose())?;
        Ok(columns.row_count() == a.row_count() && length(columns.entries()) <= 1)
    }
}
