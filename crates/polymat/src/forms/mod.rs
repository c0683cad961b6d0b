//! Normal forms of any matrix, and what follows from them.

mod determinant;
mod reduce;
mod smith;
mod solve;
#[cfg(test)]
mod tests;

use reseau_linalg::{MatrixExt, beside};
use reseau_rings::Result;
pub use solve::Solution;

use crate::degrees::{Weight, leading, leads};
use crate::matrices::{Over, take_rows};
use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

/// A matrix with the same shape and the same row module as a given one, A.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form<E> {
    /// A basis, by the columns of its pivots, and then zero rows.
    pub matrix: PolynomialMatrix<E>,
    /// The number of rows that are not zero.
    pub rank: usize,
    /// If it was asked for, a unimodular U with U·A = `matrix`.
    pub transform: Option<PolynomialMatrix<E>>,
}

#[derive(Clone, Copy)]
enum Kind {
    WeakPopov,
    Popov,
    Hermite,
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// A [weak Popov](Self::is_weak_popov) form, which is reduced, of a matrix of any shape and rank.
    /// It reads the options `shift`, `transform` and `iterative`.
    ///
    /// # Cost
    /// m^ω·(d + e) + m³·d, where e is the degree of the transform: often about d, and without a
    /// shift at most m·d.
    pub fn weak_popov(
        &self,
        a: &PolynomialMatrix<R::Element>,
        options: &Options,
    ) -> Result<Form<R::Element>> {
        self.form(a, options, Kind::WeakPopov)
    }

    /// The [Popov](Self::is_popov) form, which depends on the module and the shift alone. The
    /// options and the cost are those of [`Self::weak_popov`].
    pub fn popov(
        &self,
        a: &PolynomialMatrix<R::Element>,
        options: &Options,
    ) -> Result<Form<R::Element>> {
        self.form(a, options, Kind::Popov)
    }

    /// The [Hermite](Self::is_hermite) form, which is upper triangular and depends on the module
    /// alone. It reads the options `transform` and `iterative`, and costs m^(ω+1)·d.
    pub fn hermite(
        &self,
        a: &PolynomialMatrix<R::Element>,
        options: &Options,
    ) -> Result<Form<R::Element>> {
        self.form(a, &Options { shift: None, ..options.clone() }, Kind::Hermite)
    }

    fn form(&self, a: &Over<R>, options: &Options, kind: Kind) -> Result<Form<R::Element>> {
        let (weights, iterative) = (self.weigh(a, options.shift.as_deref())?, options.iterative);
        let (height, width) = (a.row_count(), a.column_count());
        let mut work =
            if options.transform { beside(a, &self.identity(height)?) } else { a.clone() };
        self.reduce(&mut work, &weights, iterative)?;
        self.mulders_storjohann(&mut work, &weights)?;
        let (leads, mut order) = (leads(&work, &weights), Vec::from_iter(0..height));
        order.sort_by_key(|&i| leads[i].map_or(width, |lead| lead.column));
        let columns = Vec::from_iter(order.iter().filter_map(|&i| Some(leads[i]?.column)));
        let rank = columns.len();
        let basis = take_rows(&mut work, &order[..rank]);
        let pivots = match kind {
            Kind::WeakPopov => None,
            Kind::Popov => Some(
                columns
                    .iter()
                    .enumerate()
                    .map(|(i, &j)| Weight::of_pivot(j, &basis[(i, j)]))
                    .collect::<Vec<_>>(),
            ),
            Kind::Hermite => {
                let diagonal = self.diagonal(basis.block(0..rank, 0..width), iterative)?;
                Some(diagonal.iter().map(|(j, pivot)| Weight::of_pivot(*j, pivot)).collect())
            }
        };
        let mut matrix = match pivots {
            Some(pivots) => self.normalised(basis, &pivots, iterative)?,
            None => basis,
        };
        matrix.append_rows(take_rows(&mut work, &order[rank..]));
        if !options.transform {
            return Ok(Form { matrix, rank, transform: None });
        }
        let transform = Some(matrix.block(0..height, width..width + height));
        Ok(Form { matrix: matrix.block(0..height, 0..width), rank, transform })
    }

    /// The normal form of a basis, given the columns and degrees of that form's pivots. Under their
    /// weights it is the reduced basis whose leading matrix is the identity.
    pub(crate) fn normalised(
        &self,
        mut basis: Over<R>,
        pivots: &[Weight],
        iterative: bool,
    ) -> Result<Over<R>> {
        self.reduce(&mut basis, pivots, iterative)?;
        let inverse = self.eliminated(leading(&basis, pivots))?.inverse(&self.ring.watcher())?;
        let inverse = inverse.expect("the basis is reduced");
        self.times(&inverse.map(|c| self.ring.constant(c.clone())), &basis)
    }
}
