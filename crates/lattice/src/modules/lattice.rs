use reseau_linalg::integer::{self, Echelon, Fractions, solve_nonsingular};
use reseau_linalg::{
    Matrix, MatrixExt, Scalar, diagonal, integer_hermite, product, residues, shape, submatrix,
};
use reseau_rings::{Control, Error, Integer, IntegerExt, Integers, Rational, Result};

use super::Matrices;
use super::congruences::any_solution;
use super::small::reduced;

/// A lattice in Qⁿ, of any rank. Every answer about it is proven.
///
/// Most methods cost a Hermite form or a linear system.
///
/// # Errors
/// - [`Error::Invalid`] if two lattices, or a lattice and a vector, differ in dimension.
/// - [`Error::Limit`] if a result could have more than 2^26 entries.
/// - [`Error::Stopped`] if `control` ends the work.
///
/// # Example
/// ```
/// use reseau::matrices::Lattice;
/// use reseau::{Control, Integer, Matrix};
///
/// let control = &Control::new();
/// // The pairs (a, b) with a − b ≡ 0 modulo 10.
/// let equal = Lattice::from_relations(&Matrix::from_rows([[1], [-1]])?, &[10.into()], control)?;
/// assert_eq!(equal.basis(), Matrix::from_rows([[1, 1], [0, 10]])?);
/// let even = Lattice::new(&Matrix::<Integer>::from_rows([[2, 0], [0, 2]])?, control)?;
/// let both = equal.intersection(&even, control)?;
/// assert_eq!(equal.index(&both, control)?, Some(2.into()));
/// # Ok::<(), reseau::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Lattice {
    /// Independent rows, times the denominator.
    rows: Matrix<Integer>,
    /// The least one, which belongs to the lattice and not to its basis.
    denominator: Integer,
}

/// The conditions that give a lattice: {v : v·`matrix` ≡ 0}, with a modulus for each column.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relations {
    /// A column for each condition, and as few of them as can be.
    pub matrix: Matrix<Integer>,
    /// Each divides the next. A modulus 0 means equality.
    pub moduli: Vec<Integer>,
}

/// The non-zero rows of the Hermite form.
fn hermite_basis(generators: &Matrix<Integer>, control: &Control) -> Result<Matrix<Integer>> {
    let mut found = integer_hermite(generators, false, control)?;
    found.form.split_off_rows(found.rank());
    Ok(found.form)
}

impl Lattice {
    /// The lattice that the rows of `generators` generate. If they are independent they are its
    /// basis, and else their Hermite basis is.
    pub fn new<T: Scalar>(generators: &Matrix<T>, control: &Control) -> Result<Self> {
        let (rows, denominator) = T::clear_denominators(generators)?;
        let (count, dimension) = shape(&rows);
        let is_basis = count <= dimension && integer::rank(&rows, control)? == count;
        let rows = if is_basis { rows.into_owned() } else { hermite_basis(&rows, control)? };
        Ok(Self { rows, denominator })
    }

    /// {v in Zⁿ : v·`matrix` ≡ 0}, with its Hermite basis. `moduli` has one entry for all columns,
    /// or one for each, and 0 asks for equality. They are never factored.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a negative modulus, or the wrong number of them.
    pub fn from_relations(
        matrix: &Matrix<Integer>,
        moduli: &[Integer],
        control: &Control,
    ) -> Result<Self> {
        let none = diagonal(matrix.column_count(), 0, &[]);
        let kernel = any_solution(&matrix.transpose(), &none, moduli, control)?.kernel;
        Self::over(hermite_basis(&kernel, control)?, Integer::ONE, control)
    }

    fn over(rows: Matrix<Integer>, denominator: Integer, control: &Control) -> Result<Self> {
        let Fractions { numerators, denominator } = Fractions::new(rows, denominator, control)?;
        Ok(Self { rows: numerators, denominator })
    }

    /// The number of vectors in a basis.
    pub fn rank(&self) -> usize {
        self.rows.row_count()
    }

    /// The number of entries in a vector.
    pub fn dimension(&self) -> usize {
        self.rows.column_count()
    }

    /// The basis, as rows.
    pub fn basis(&self) -> Matrix<Rational> {
        Rational::restore_denominator(self.rows.clone(), &self.denominator)
    }

    /// The basis, if the lattice lies in Zⁿ.
    pub fn integer_basis(&self) -> Option<&Matrix<Integer>> {
        (self.denominator == Integer::ONE).then_some(&self.rows)
    }

    /// The same lattice with its Hermite basis, which does not depend on how it was given.
    pub fn hermite(&self, control: &Control) -> Result<Self> {
        Ok(Self {
            rows: hermite_basis(&self.rows, control)?,
            denominator: self.denominator.clone(),
        })
    }

    /// The same lattice with a basis that [`lll`](crate::lll) has reduced, with its defaults.
    pub fn reduced(&self, control: &Control) -> Result<Self> {
        Ok(Self { rows: reduced(&self.rows, control)?, denominator: self.denominator.clone() })
    }

    fn gram(&self, control: &Control) -> Result<Matrix<Integer>> {
        Ok(product(&self.rows, &self.rows.transpose(), control)?)
    }

    /// The determinant of the Gram matrix of a basis; 1 at rank 0.
    pub fn volume_squared(&self, control: &Control) -> Result<Rational> {
        let scaled = if self.rank() == self.dimension() {
            integer::determinant(&self.rows, control)?.pow(2)
        } else {
            integer::determinant(&self.gram(control)?, control)?
        };
        Rational::new(scaled, self.denominator.pow(2 * self.rank() as u64))
    }

    /// Both sets of rows over one denominator, and that. No rows at all fit any dimension.
    fn beside(
        &self,
        rows: &Matrix<Integer>,
        denominator: &Integer,
    ) -> Result<([Matrix<Integer>; 2], Integer)> {
        let (ours, theirs) = (self.dimension(), rows.column_count());
        if ours != theirs && ours.min(theirs) > 0 {
            return Err(Error::Invalid(format!(
                "the dimensions do not match: one matrix has vectors of length {ours}, the other of length {theirs}"
            )));
        }
        let common = self.denominator.lcm(denominator);
        let scaled = [(&self.rows, &self.denominator), (rows, denominator)].map(|(rows, own)| {
            let scale = common.div_exact(own);
            Matrix::from_fn(rows.row_count(), ours.max(theirs), |i, j| {
                rows.row(i).get(j).map_or(Integer::ZERO, |x| x * &scale)
            })
        });
        Ok((scaled, common))
    }

    /// The integer C with C·[`basis`](Self::basis) = `vectors`, or `None` unless every row of
    /// `vectors` lies in the lattice.
    pub fn coordinates<T: Scalar>(
        &self,
        vectors: &Matrix<T>,
        control: &Control,
    ) -> Result<Option<Matrix<Integer>>> {
        let (rows, denominator) = T::clear_denominators(vectors)?;
        self.express(&rows, &denominator, control)
    }

    fn express(
        &self,
        rows: &Matrix<Integer>,
        denominator: &Integer,
        control: &Control,
    ) -> Result<Option<Matrix<Integer>>> {
        let ([basis, vectors], _) = self.beside(rows, denominator)?;
        let found = integer::solve(&basis.transpose(), &vectors.transpose(), control)?;
        Ok(found.particular.ok().map(|columns| columns.transpose()))
    }

    /// Whether `other` is a sublattice of this one.
    pub fn contains(&self, other: &Self, control: &Control) -> Result<bool> {
        Ok(self.express(&other.rows, &other.denominator, control)?.is_some())
    }

    /// Whether the two have the same vectors.
    pub fn equals(&self, other: &Self, control: &Control) -> Result<bool> {
        let ([ours, theirs], _) = self.beside(&other.rows, &other.denominator)?;
        Ok(self.rank() == other.rank()
            && hermite_basis(&ours, control)? == hermite_basis(&theirs, control)?)
    }

    /// The number of cosets of `sublattice`, or `None` if its lower rank makes them infinitely many.
    ///
    /// # Errors
    /// [`Error::Invalid`] if this lattice does not contain it.
    pub fn index(&self, sublattice: &Self, control: &Control) -> Result<Option<Integer>> {
        let Some(coordinates) = self.express(&sublattice.rows, &sublattice.denominator, control)?
        else {
            let fault = "there is no index: the second lattice is not a sublattice of the first";
            return Err(Error::Invalid(fault.into()));
        };
        if sublattice.rank() < self.rank() {
            return Ok(None);
        }
        Ok(Some(integer::determinant(&coordinates, control)?.abs()))
    }

    /// The least lattice that contains both, with its Hermite basis.
    pub fn sum(&self, other: &Self, control: &Control) -> Result<Self> {
        let ([mut rows, more], denominator) = self.beside(&other.rows, &other.denominator)?;
        rows.append_rows(more);
        Self::over(hermite_basis(&rows, control)?, denominator, control)
    }

    /// The vectors that lie in both, with their Hermite basis.
    pub fn intersection(&self, other: &Self, control: &Control) -> Result<Self> {
        let ([ours, mut both], denominator) = self.beside(&other.rows, &other.denominator)?;
        // With a Hermite basis last, the common vectors mostly come out in echelon form.
        let ours = hermite_basis(&ours, control)?;
        both.append_rows(ours.clone());
        let none = diagonal(both.column_count(), 0, &[]);
        let kernel = integer::solve(&both.transpose(), &none, control)?.kernel;
        let factors = kernel.block(0..kernel.row_count(), other.rank()..both.row_count());
        Self::over(
            hermite_basis(&product(&factors, &ours, control)?, control)?,
            denominator,
            control,
        )
    }

    /// The vectors of the span whose inner products with the lattice are integers. Its basis D is
    /// the dual of this one's B: D·Bᵀ = I.
    pub fn dual(&self, control: &Control) -> Result<Self> {
        let found = if self.rank() == self.dimension() {
            solve_nonsingular(&self.rows.transpose(), &Matrix::identity(self.rank()), control)?
        } else {
            solve_nonsingular(&self.gram(control)?, &self.rows, control)?
        };
        Self::over(found.numerators.map(|x| x * &self.denominator), found.denominator, control)
    }

    /// All integer vectors of the span, with their Hermite basis.
    pub fn saturation(&self, control: &Control) -> Result<Self> {
        let echelon = Echelon::new(&self.rows, control)?;
        let (Fractions { numerators, denominator }, none) =
            (&echelon.entries, diagonal(0, echelon.free.len(), &[]));
        let (_, leading) = residues::solve_congruences(numerators, &none, denominator, control)?;
        Self::over(echelon.complete(&leading, control)?, Integer::ONE, control)
    }

    /// Conditions from which [`from_relations`](Self::from_relations) gives this lattice back.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the lattice lies in Zⁿ.
    pub fn relations(&self, control: &Control) -> Result<Relations> {
        let Some(basis) = self.integer_basis() else {
            return Err(Error::Invalid(
                "relations describe integer vectors, but this lattice has fractions".into(),
            ));
        };
        // With U·B·V = D, a vector v lies in the lattice just if v·V lies in that of D.
        let matrices = Matrices::new(Integers).control(control.clone());
        let smith = matrices.smith_with_transforms(&hermite_basis(basis, control)?)?;
        let (mut moduli, dimension) = (smith.invariants, self.dimension());
        moduli.resize(dimension, Integer::ZERO);
        moduli.retain(|modulus| *modulus != Integer::ONE);
        let [rows, columns] =
            [0, dimension - moduli.len()].map(|first| Vec::from_iter(first..dimension));
        let mut matrix = submatrix(&smith.right.expect("it was asked for"), &rows, &columns);
        for (entry, modulus) in matrix.entries_mut().iter_mut().zip(moduli.iter().cycle()) {
            if !modulus.is_zero() {
                *entry = entry.modulo(modulus);
            }
        }
        Ok(Relations { matrix, moduli })
    }
}
