//! The object that does the work, and what all its operations share.

use reseau_kernels::map_if;
use reseau_linalg::{Matrix, MatrixExt, Pluq, ring_identity};
use reseau_poly::{Coefficients, FieldPolynomials, Polynomial, Polynomials};
use reseau_rings::{Error, Residues, Result, Ring};

use crate::limits::allow;

/// A matrix whose entries are polynomials with coefficients of type `E`.
pub type PolynomialMatrix<E> = Matrix<Polynomial<E>>;

/// A matrix of polynomials over the field `R`.
pub(crate) type Over<R> = PolynomialMatrix<<R as Ring>::Element>;
/// A matrix of borrowed coefficients, which is cheap to cut and to transpose.
pub(crate) type Slices<'a, R> = Matrix<&'a [<R as Ring>::Element]>;

/// The rings that can hold Z/p: [`WordResidues`](reseau_rings::WordResidues) and
/// [`LongResidues`](reseau_rings::LongResidues).
pub trait PrimeField: Coefficients + Residues {}

impl<R: Coefficients + Residues> PrimeField for R {}

/// The matrices of polynomials modulo a prime. Rows are vectors, and kernels are on the left.
///
/// A *shift* s adds sⱼ to the degrees in column j. A row's *degree* is the greatest shifted degree
/// of its entries, and its *pivot* is the last entry that reaches it.
///
/// Every method may give:
/// - [`Error::Invalid`] for shapes that do not fit, a shift of the wrong length, or a residue that
///   is not reduced;
/// - [`Error::Limit`] for a shift past ±2^60, or a matrix of over 2^28 words;
/// - [`Error::Stopped`] if the control of its [`Polynomials`] ends the work.
///
/// Costs are for order m and degree d, without logarithms; ω is the exponent of the matrix product.
///
/// # Example
/// ```
/// use reseau::WordResidues;
/// use reseau::poly::Polynomials;
/// use reseau::polymat::{Options, PolynomialMatrices, read_polynomial_matrix};
///
/// let ring = Polynomials::new(WordResidues::new(7)?);
/// let a = read_polynomial_matrix("[[x^2 + 1, x], [x^3, x^2 + 1]]", &ring)?;
/// let matrices = PolynomialMatrices::new(ring)?;
/// assert_eq!(matrices.determinant(&a)?.to_string(), "2*x^2 + 1");
/// let popov = matrices.popov(&a, &Options::new())?.matrix;
/// assert_eq!(matrices.row_degrees(&popov, None)?, [Some(1), Some(1)]);
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PolynomialMatrices<R> {
    pub(crate) ring: Polynomials<R>,
}

impl<R: PrimeField> PolynomialMatrices<R> {
    /// The matrices over `ring`, under its control.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the modulus is prime.
    pub fn new(ring: Polynomials<R>) -> Result<Self> {
        FieldPolynomials::new(ring.clone(), "a matrix of polynomials")?;
        Ok(Self { ring })
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &Polynomials<R> {
        &self.ring
    }

    pub(crate) fn base(&self) -> &R {
        self.ring.base()
    }

    /// Refuses what a caller gives if it is not of this ring.
    pub(crate) fn admit(&self, a: &Over<R>) -> Result<()> {
        a.entries().iter().try_for_each(|entry| admit(self.base(), entry))?;
        self.ring.check()
    }

    pub(crate) fn identity(&self, order: usize) -> Result<Over<R>> {
        allow(self.base(), [order; 2], 0)?;
        Ok(ring_identity(&self.ring, order))
    }

    pub(crate) fn eliminated(&self, constants: Matrix<R::Element>) -> Result<Pluq<R>> {
        Pluq::new(self.base(), constants, &self.ring.watcher())
    }

    /// The rank at one point: at most the true rank, and over a large field nearly always equal.
    pub(crate) fn least_rank(&self, a: &Over<R>) -> Result<usize> {
        const POINT: u64 = 0x9e37_79b9_7f4a_7c15;
        let (base, mut powers) = (self.base(), vec![self.base().one()]);
        let point = base.element(&POINT.into());
        (1..length(a.entries())).for_each(|k| powers.push(base.mul(&powers[k - 1], &point)));
        Ok(self.eliminated(a.map(|entry| base.dot(entry, &powers)))?.rank())
    }
}

/// Refuses residues that are not reduced.
pub(crate) fn admit<R: Ring>(base: &R, residues: &[R::Element]) -> Result<()> {
    if residues.iter().all(|c| base.is_canonical(c)) {
        return Ok(());
    }
    Err(Error::Invalid("a residue is not reduced; was it made for another modulus?".into()))
}

/// Refuses a list of `what` unless it has one for each of `columns`.
pub(crate) fn one_for_each_column(what: &str, count: usize, columns: usize) -> Result<()> {
    if count == columns {
        return Ok(());
    }
    Err(Error::Invalid(format!("give one {what} for each column: {columns}, and not {count}")))
}

/// The most coefficients that one of these has.
pub(crate) fn length<'a, E: 'a>(
    entries: impl IntoIterator<Item = &'a (impl std::ops::Deref<Target = [E]> + 'a)>,
) -> usize {
    entries.into_iter().map(|entry| entry.len()).max().unwrap_or(0)
}

pub(crate) fn slices<E>(a: &PolynomialMatrix<E>) -> Matrix<&[E]> {
    Matrix::from_fn(a.row_count(), a.column_count(), |i, j| a[(i, j)].coefficients())
}

pub(crate) fn is_zero<E>(entries: &[Polynomial<E>]) -> bool {
    entries.iter().all(Polynomial::is_zero)
}

/// The coefficient of x^`power`, for any integer power.
pub(crate) fn coefficient<E: Clone + Default>(f: &[E], power: i64) -> E {
    usize::try_from(power).ok().and_then(|power| f.get(power)).cloned().unwrap_or_default()
}

/// Takes these rows out, and leaves zeros.
pub(crate) fn take_rows<T: Default>(a: &mut Matrix<T>, rows: &[usize]) -> Matrix<T> {
    Matrix::from_fn(rows.len(), a.column_count(), |i, j| std::mem::take(&mut a[(rows[i], j)]))
}

/// The coefficients from which a pass over them is shared among threads.
pub(crate) const PARALLEL_ENTRIES: usize = 1 << 15;

/// The matrix of the polynomials with these coefficients, of which each has about `length`.
pub(crate) fn gathered<E: Default + PartialEq + Send>(
    height: usize,
    width: usize,
    length: usize,
    coefficients: &(dyn Fn(usize, usize) -> Vec<E> + Sync),
) -> PolynomialMatrix<E> {
    let row = |i| Vec::from_iter((0..width).map(|j| Polynomial::new(coefficients(i, j))));
    let rows = map_if(height * width * length >= PARALLEL_ENTRIES, 0..height, row);
    Matrix::from_entries(height, width, rows.into_iter().flatten().collect())
}
