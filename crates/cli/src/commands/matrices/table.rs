//! A matrix over any of the rings, as it is read and written.

use std::fmt::Display;
use std::path::Path;

use reseau::matrices::Entries;
use reseau::numbers::{Gaussian, GaussianIntegers};
use reseau::poly::Polynomial;
use reseau::{
    Integer, Integers, LongResidues, Matrix, Rational, Rationals, Residues, Scalar, WordResidues,
};
use reseau_linalg::MatrixExt;
use reseau_text::AnyMatrix;
use reseau_text::matrices::read_gaussians;

use crate::arguments::Common;
use crate::exit::{Failure, Outcome};
use crate::input::{is_standard, read_input, read_matrix};
use crate::output::bracketed;
use crate::progress::note;

#[derive(Clone)]
pub enum Table {
    Integer(Matrix<Integer>),
    Rational(Matrix<Rational>),
    Gaussian(Matrix<Gaussian>),
}

impl Table {
    /// Reads the matrices in `paths`, with their vectors as rows whatever `--columns` says.
    pub fn read_all(paths: &[&Path], is_gaussian: bool, common: &Common) -> Outcome<Vec<Self>> {
        if paths.iter().filter(|path| is_standard(path)).count() > 1 {
            return Err(Failure::bad_input(
                "standard input can hold only one of the matrices; name a file",
            ));
        }
        let read = |path: &&Path| {
            if !is_gaussian {
                return Ok(match read_matrix(path, common)? {
                    AnyMatrix::Integer(matrix) => Self::Integer(matrix),
                    AnyMatrix::Rational(matrix) => Self::Rational(matrix),
                });
            }
            let name =
                if is_standard(path) { "standard input".into() } else { path.to_string_lossy() };
            let (matrix, headers) = read_gaussians(&read_input(path, common)?, common.from)
                .map_err(|error| Failure::bad_input(format!("{name}: {error}")))?;
            for line in headers {
                note(common, format_args!("{name}: line {line} is taken for a header, not a row"));
            }
            Ok(Self::Gaussian(matrix).transposed_if(common.columns))
        };
        paths.iter().map(read).collect()
    }

    pub fn transposed_if(self, is_wanted: bool) -> Self {
        match self {
            table if !is_wanted => table,
            Self::Integer(matrix) => Self::Integer(matrix.transpose()),
            Self::Rational(matrix) => Self::Rational(matrix.transpose()),
            Self::Gaussian(matrix) => Self::Gaussian(matrix.transpose()),
        }
    }

    /// Puts a matrix of integers over `denominator`.
    pub fn over(self, denominator: &Integer) -> Self {
        match self {
            Self::Integer(matrix) if *denominator != Integer::ONE => {
                Self::Rational(Rational::restore_denominator(matrix, denominator))
            }
            table => table,
        }
    }

    /// The entries as text.
    pub fn spelt(&self) -> Matrix<String> {
        match self {
            Self::Integer(matrix) => matrix.map(ToString::to_string),
            Self::Rational(matrix) => matrix.map(ToString::to_string),
            Self::Gaussian(matrix) => matrix.map(ToString::to_string),
        }
    }
}

/// A ring whose matrices the command can read and write.
pub trait Shown: Entries<Element: Display> {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<Self::Element>>;

    fn table(matrix: Matrix<Self::Element>) -> Table;

    fn polynomial(coefficients: Vec<Self::Element>) -> String {
        Polynomial::new(coefficients).to_string()
    }
}

impl Shown for Integers {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<Integer>> {
        let Table::Integer(matrix) = table else {
            return Err(reseau::Error::Invalid(
                "an entry is a fraction, where integers are needed".into(),
            ));
        };
        Ok(matrix)
    }

    fn table(matrix: Matrix<Integer>) -> Table {
        Table::Integer(matrix)
    }
}

impl Shown for Rationals {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<Rational>> {
        match table {
            Table::Rational(matrix) => Ok(matrix),
            other => Ok(AnyMatrix::Integer(Integers.entries(other)?).into_rational()),
        }
    }

    fn table(matrix: Matrix<Rational>) -> Table {
        Table::Rational(matrix)
    }
}

impl Shown for GaussianIntegers {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<Gaussian>> {
        match table {
            Table::Gaussian(matrix) => Ok(matrix),
            other => Ok(Integers.entries(other)?.map(|x| x.clone().into())),
        }
    }

    fn table(matrix: Matrix<Gaussian>) -> Table {
        Table::Gaussian(matrix)
    }

    /// A list, since `1+i*x` would be misread.
    fn polynomial(coefficients: Vec<Gaussian>) -> String {
        bracketed(&coefficients)
    }
}

/// The residues of integers, or of fractions whose denominators are units.
fn residues<R: Residues>(ring: &R, table: Table) -> reseau::Result<Matrix<R::Element>> {
    let Table::Rational(matrix) = table else {
        return Ok(Integers.entries(table)?.map(|x| ring.element(x)));
    };
    let residue = |x: &Rational| {
        Ok(ring.mul(&ring.element(&x.numerator()), &ring.inverse(&ring.element(&x.denominator()))?))
    };
    let entries = matrix.entries().iter().map(residue).collect::<reseau::Result<_>>()?;
    Ok(Matrix::from_entries(matrix.row_count(), matrix.column_count(), entries))
}

impl Shown for WordResidues {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<u64>> {
        residues(self, table)
    }

    fn table(matrix: Matrix<u64>) -> Table {
        Table::Integer(matrix.map(|&x| x.into()))
    }
}

impl Shown for LongResidues {
    fn entries(&self, table: Table) -> reseau::Result<Matrix<Integer>> {
        residues(self, table)
    }

    fn table(matrix: Matrix<Integer>) -> Table {
        Table::Integer(matrix)
    }
}
