use std::borrow::Cow;

use reseau_linalg::elementary::{Board, ElementaryStep};
use reseau_linalg::{
    Hermite, MatrixExt, Smith, Solution, diagonal, ring_identity, ring_product, shape,
};
use reseau_rings::{Control, ControlExt, Error, Result, Ring};

use super::entries::{Entries, Over};
use super::limits::{require_fits, require_square, require_steppable, require_system};

type Steps<R> = Vec<ElementaryStep<<R as Ring>::Element>>;

/// Exact linear algebra over Z, Q, Z/n or Z\[i\]. Every answer is proven, and n is never factored.
///
/// Costs are for order n and entries of β bits, with ω the exponent of the matrix product.
///
/// # Errors
/// Beside those that each method names:
/// - [`Error::Limit`] if a result could have more than 2^26 entries.
/// - [`Error::Stopped`] if the [`control`](Self::control) ends the work.
///
/// # Example
/// ```
/// use reseau::matrices::Matrices;
/// use reseau::{Matrix, WordResidues};
///
/// // No entry is a unit modulo 6, but the determinant is.
/// let matrices = Matrices::new(WordResidues::new(6)?);
/// let a = Matrix::from_rows([[2u64, 3], [3, 2]])?;
/// assert_eq!(matrices.determinant(&a)?, 1);
/// assert_eq!(matrices.inverse(&a)?, a);
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Matrices<R> {
    ring: R,
    control: Control,
}

impl<R: Entries> Matrices<R> {
    /// The matrices over `ring`.
    pub fn new(ring: R) -> Self {
        Self { ring, control: Control::new() }
    }

    /// Lets `control` watch and stop the work.
    #[must_use]
    pub fn control(self, control: Control) -> Self {
        Self { control, ..self }
    }

    /// The ring of the entries.
    pub fn base(&self) -> &R {
        &self.ring
    }

    /// `a` with its residues reduced, since callers make matrices from any numbers.
    fn accept<'a>(&self, a: &'a Over<R>) -> Result<Cow<'a, Over<R>>> {
        self.control.check()?;
        let mut a = Cow::Borrowed(a);
        if !a.entries().iter().all(|x| self.ring.is_canonical(x)) {
            a.to_mut().entries_mut().iter_mut().for_each(|x| self.ring.canonicalise(x));
        }
        Ok(a)
    }

    /// `a`·`b`, in O(n^ω) operations.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `a` has as many columns as `b` has rows.
    pub fn product(&self, a: &Over<R>, b: &Over<R>) -> Result<Over<R>> {
        let ((height, depth), (rows, width)) = (shape(a), shape(b));
        if depth != rows {
            return Err(Error::Invalid(format!(
                "the shapes do not match: {height} by {depth} times {rows} by {width}; the first matrix needs as many columns as the second has rows"
            )));
        }
        require_fits("the product", height, width)?;
        Ok(ring_product(&self.ring, &*self.accept(a)?, &*self.accept(b)?, &self.control)?)
    }

    /// The determinant: O(n^ω) operations modulo a prime, and about n³·β over Z.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `a` is square.
    pub fn determinant(&self, a: &Over<R>) -> Result<R::Element> {
        require_square("the determinant", a)?;
        self.ring.determinant(&*self.accept(a)?, &self.control)
    }

    /// The most independent rows. Modulo a composite it is the fewest rows that generate them all.
    pub fn rank(&self, a: &Over<R>) -> Result<usize> {
        self.ring.rank(&*self.accept(a)?, &self.control)
    }

    /// The coefficients of det(x·I − `a`), with the constant first: O(n³) operations modulo a
    /// prime, and about n⁴·β over Z.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `a` is square.
    pub fn characteristic_polynomial(&self, a: &Over<R>) -> Result<Vec<R::Element>> {
        require_square("the characteristic polynomial", a)?;
        self.ring.charpoly(&*self.accept(a)?, &self.control)
    }

    /// The inverse over this ring; over Z, that needs a determinant of ±1.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `a` is square, and its determinant a unit.
    pub fn inverse(&self, a: &Over<R>) -> Result<Over<R>> {
        require_square("the inverse", a)?;
        let (ring, a) = (&self.ring, self.accept(a)?);
        let require_unit = || {
            let determinant = ring.determinant(&a, &self.control)?;
            let fault = match ring.inverse(&determinant) {
                Ok(_) => return Ok(()),
                Err(_) if ring.is_zero(&determinant) => "its determinant is 0".into(),
                Err(Error::NotInvertible { factor, .. }) => {
                    format!("its determinant shares the factor {factor} with the modulus")
                }
                Err(_) => "its determinant is no unit, so that the inverse has fractions".into(),
            };
            Err(Error::Invalid(format!("the matrix is singular over this ring: {fault}")))
        };
        // Where entries grow, the determinant costs far less than a failed solution.
        if ring.characteristic().is_zero() {
            require_unit()?;
        }
        let found = ring.solve(&a, &ring_identity(ring, a.row_count()), &self.control)?;
        found
            .particular
            .map_err(|_| require_unit().expect_err("a unit determinant gives an inverse"))
    }

    /// All X with `a`·X = `b`. Over Z they are integers: the kernel is LLL-reduced, and the
    /// particular solution is small. Transpose for X·`a` = `b`.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless `a` and `b` have equally many rows.
    ///
    /// # Example
    /// ```
    /// use reseau::matrices::{Matrices, Obstacle};
    /// use reseau::{Integers, Matrix};
    ///
    /// let (matrices, a) = (Matrices::new(Integers), Matrix::from_rows([[6, 10]])?);
    /// let found = matrices.solve(&a, &Matrix::from_rows([[2]])?)?;
    /// assert_eq!(found.particular, Ok(Matrix::from_rows([[2], [-1]])?));
    /// let found = matrices.solve(&a, &Matrix::from_rows([[3]])?)?;
    /// assert_eq!(found.particular, Err(Obstacle::NotIntegral));
    /// # Ok::<(), reseau::Error>(())
    /// ```
    pub fn solve(&self, a: &Over<R>, b: &Over<R>) -> Result<Solution<R::Element>> {
        require_system(a, b)?;
        self.ring.solve(&*self.accept(a)?, &*self.accept(b)?, &self.control)
    }

    /// Rows that generate {x : `a`·x = 0}, as in [`solve`](Self::solve).
    pub fn kernel(&self, a: &Over<R>) -> Result<Over<R>> {
        Ok(self.solve(a, &diagonal(a.row_count(), 0, &[]))?.kernel)
    }

    /// The Hermite form of the rows. Over Z the pivots are positive, and the entries above one lie
    /// in [0, pivot); it costs about as much as the determinant.
    ///
    /// Over a field it is the reduced echelon form. Modulo a composite it is the Howell form, which
    /// may need more rows than `a` has: `a` then counts as having zero rows below it.
    pub fn hermite(&self, a: &Over<R>) -> Result<Hermite<R::Element>> {
        self.ring.hermite(&*self.accept(a)?, false, &self.control)
    }

    /// As [`hermite`](Self::hermite), with the transform. Over Z, where dependent rows leave a
    /// choice, LLL makes its entries small.
    pub fn hermite_with_transform(&self, a: &Over<R>) -> Result<Hermite<R::Element>> {
        require_fits("the transform", a.row_count(), a.row_count())?;
        self.ring.hermite(&*self.accept(a)?, true, &self.control)
    }

    /// The Smith form. Its invariants are positive over Z, in the first quadrant over Z\[i\], and
    /// divisors of n modulo n. It mostly costs little more than the Hermite form.
    pub fn smith(&self, a: &Over<R>) -> Result<Smith<R::Element>> {
        self.ring.smith(&*self.accept(a)?, false, &self.control)
    }

    /// As [`smith`](Self::smith), with both transforms.
    pub fn smith_with_transforms(&self, a: &Over<R>) -> Result<Smith<R::Element>> {
        let order = a.row_count().max(a.column_count());
        require_fits("a transform", order, order)?;
        self.ring.smith(&*self.accept(a)?, true, &self.control)
    }

    /// The Hermite form by the textbook's method: each elementary operation, and their product as
    /// the transform.
    ///
    /// # Errors
    /// [`Error::Limit`] past 12 rows or columns, or 10,000 steps.
    pub fn hermite_steps(&self, a: &Over<R>) -> Result<(Hermite<R::Element>, Steps<R>)> {
        let mut steps = Vec::new();
        Ok((self.board(a)?.recording(&mut steps).hermite()?, steps))
    }

    /// As [`hermite_steps`](Self::hermite_steps), for the Smith form.
    pub fn smith_steps(&self, a: &Over<R>) -> Result<(Smith<R::Element>, Steps<R>)> {
        let mut steps = Vec::new();
        Ok((self.board(a)?.recording(&mut steps).smith()?, steps))
    }

    fn board(&self, a: &Over<R>) -> Result<Board<'_, R>> {
        require_steppable(a)?;
        Ok(Board::new(&self.ring, &*self.accept(a)?, &self.control).with_transforms(true, true))
    }
}
