//! Minimal kernel bases (Zhou, Labahn and Storjohann, 2012), and relations as kernels.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_poly::Polynomial;
use reseau_rings::{Error, Result, Ring};

use crate::degrees::{checked_shift, lead, live_rows, weights};
use crate::matrices::{Over, is_zero, length, one_for_each_column, slices, take_rows};
use crate::{Options, PolynomialMatrices, PolynomialMatrix, PrimeField};

/// The order that a kernel takes grows with the spread of the shift. Past this many times the
/// length of the entries, the kernel is found for no shift and then reduced.
const WIDEST_SPREAD: usize = 4;

impl<R: PrimeField> PolynomialMatrices<R> {
    /// A basis of the rows v with v·`f` = 0, in weak Popov form with its pivots moving right. It
    /// reads the options `shift`, which has an entry for each row of `f`, and `popov`.
    ///
    /// # Cost
    /// m^ω·d. A shift that spreads over more than 4d adds a [`weak_popov`](Self::weak_popov) form.
    pub fn kernel(
        &self,
        f: &PolynomialMatrix<R::Element>,
        options: &Options,
    ) -> Result<PolynomialMatrix<R::Element>> {
        self.admit(f)?;
        let shift = checked_shift(options.shift.as_deref(), f.row_count())?;
        let spread = shift.iter().max().zip(shift.iter().min()).map_or(0, |(a, b)| a - b);
        let is_narrow = spread <= (WIDEST_SPREAD * length(f.entries())) as i64;
        let basis =
            self.minimal_kernel(f, &if is_narrow { shift.clone() } else { vec![0; shift.len()] })?;
        let finish = if options.popov { Self::popov } else { Self::weak_popov };
        Ok(finish(self, &basis, &Options::new().shift(shift))?.matrix)
    }

    /// A basis of the rows v for which `moduli[j]` divides entry j of v·`f`. The form is that of
    /// [`Self::order_basis`]; the options and the cost are those of [`Self::kernel`].
    ///
    /// # Errors
    /// [`Error::Invalid`] if a modulus is zero.
    pub fn relation_basis(
        &self,
        f: &PolynomialMatrix<R::Element>,
        moduli: &[Polynomial<R::Element>],
        options: &Options,
    ) -> Result<PolynomialMatrix<R::Element>> {
        let (height, stacked) = (f.row_count(), self.over_moduli(f, moduli)?);
        // The quotients have lower degrees than v, so under the least shift they hold no pivot.
        let mut shift = checked_shift(options.shift.as_deref(), height)?;
        shift.resize(stacked.row_count(), shift.iter().copied().min().unwrap_or(0));
        Ok(self.kernel(&stacked, &options.clone().shift(shift))?.block(0..height, 0..height))
    }

    /// The remainders of `f`, above the diagonal matrix of the moduli.
    pub(crate) fn over_moduli(
        &self,
        f: &Over<R>,
        moduli: &[Polynomial<R::Element>],
    ) -> Result<Over<R>> {
        one_for_each_column("modulus", moduli.len(), f.column_count())?;
        if moduli.iter().any(Polynomial::is_zero) {
            return Err(Error::Invalid(
                "a modulus is the zero polynomial; for exact relations take the kernel".into(),
            ));
        }
        let mut diagonal = self.identity(moduli.len())?;
        moduli.iter().enumerate().for_each(|(j, modulus)| diagonal[(j, j)] = modulus.clone());
        self.admit(f)?;
        self.admit(&diagonal)?;
        let rests =
            f.entries().iter().zip(moduli.iter().cycle()).map(|(f, m)| self.ring.rest(f, m));
        let mut stacked =
            Matrix::from_entries(f.row_count(), moduli.len(), rests.collect::<Result<_>>()?);
        stacked.append_rows(diagonal);
        Ok(stacked)
    }

    pub(crate) fn minimal_kernel(&self, f: &Over<R>, shift: &[i64]) -> Result<Over<R>> {
        let (height, width) = (f.row_count(), f.column_count());
        if is_zero(f.entries()) {
            return self.identity(height);
        } else if height == 1 || height <= width && self.least_rank(f)? == height {
            return Ok(Matrix::from_fn(0, height, |_, _| self.ring.zero()));
        } else if 2 * width <= height {
            return self.tall_kernel(f, shift);
        }
        let first = self.minimal_kernel(&f.block(0..height, 0..width / 2), shift)?;
        let rest = self.window(
            &slices(&first),
            &slices(f).block(0..height, width / 2..width),
            0..usize::MAX,
        )?;
        self.times(&self.minimal_kernel(&rest, &live_rows(&first, &weights(shift)).1)?, &first)
    }

    /// An order basis holds all the kernel of a generic matrix, and part of any other.
    fn tall_kernel(&self, f: &Over<R>, shift: &[i64]) -> Result<Over<R>> {
        let (height, width) = (f.row_count(), f.column_count());
        // Raised until it bounds the degrees of f, the shift's sum bounds that of the kernel's.
        let (rows, degrees) = live_rows(f, &weights(&vec![0; width]));
        let lift =
            rows.iter().zip(degrees).map(|(&i, degree)| degree - shift[i]).max().unwrap_or(0);
        let sum: i64 = shift.iter().map(|s| (s + lift).max(0)).sum();
        let (order, mut degrees) = (sum as usize / (height - width) + 1, shift.to_vec());
        let mut basis = self.approximants(f, &vec![order; width], &mut degrees, false)?;
        let mut residual = self.window(&slices(&basis), &slices(f), order..usize::MAX)?;
        let (found, others): (Vec<_>, Vec<_>) =
            (0..height).partition(|&i| is_zero(residual.row(i)));
        let degrees = Vec::from_iter(others.iter().map(|&i| degrees[i]));
        let rest = self.minimal_kernel(&take_rows(&mut residual, &others), &degrees)?;
        let mut kernel = self.times(&rest, &take_rows(&mut basis, &others))?;
        kernel.append_rows(take_rows(&mut basis, &found));
        let (weights, mut by_pivot) = (weights(shift), Vec::from_iter(0..kernel.row_count()));
        by_pivot.sort_by_cached_key(|&i| lead(kernel.row(i), &weights).map(|lead| lead.column));
        Ok(take_rows(&mut kernel, &by_pivot))
    }
}
