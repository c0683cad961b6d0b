use std::any::Any;
use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;
use reseau_linalg::{Matrix, MatrixExt, Scalar};
use reseau_rings::{Integer, IntegerExt, Rational};

use crate::Format;

/// About how much text one task converts. A shorter matrix never wakes the threads.
const PIECE_BYTES: usize = 1 << 17;
/// How many pieces are held in memory at once.
const PIECES_AT_ONCE: usize = 64;

/// Writes a matrix, with no line end after it. Long matrices are converted on all threads.
///
/// [`read_matrix`](crate::read_matrix), told the format, reads it back. Only PARI's, Sage's, Magma's
/// and FLINT's formats keep the size of every matrix that has no entries.
///
/// # Errors
/// Those of `out`.
pub fn write_matrix<T: Scalar + 'static>(
    mut out: impl Write,
    matrix: &Matrix<T>,
    format: Format,
) -> io::Result<()> {
    let layout = Layout::new(matrix, format);
    out.write_all(layout.start.as_bytes())?;
    let pieces = pieces(matrix.entries());
    let convert = |piece: &Range<usize>| layout.text_of(matrix, piece.clone());
    if let [only] = &pieces[..] {
        out.write_all(&convert(only)?)?;
    } else {
        for batch in pieces.chunks(PIECES_AT_ONCE) {
            for text in batch.par_iter().map(convert).collect::<Vec<_>>() {
                out.write_all(&text?)?;
            }
        }
    }
    out.write_all(layout.end.as_bytes())
}

/// Writes a matrix whose rows come one by one, without holding them where the format allows.
pub struct RowWriter<T> {
    format: Format,
    /// The rows that are held back, row after row.
    held: Vec<T>,
    rows: usize,
    columns: usize,
    layout: Option<Layout>,
}

impl<T: Scalar + 'static> RowWriter<T> {
    /// For rows of `columns` entries.
    pub fn new(columns: usize, format: Format) -> Self {
        Self { format, held: Vec::new(), rows: 0, columns, layout: None }
    }

    /// Adds a row.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn push(&mut self, out: &mut dyn Write, row: &[T]) -> io::Result<()> {
        self.held.extend_from_slice(row);
        self.rows += 1;
        // Two formats start with the number of rows, and one row alone is special in another.
        if self.rows < 2 || row.is_empty() || matches!(self.format, Format::Flint | Format::Magma) {
            return Ok(());
        }
        let rows = Matrix::from_entries(
            self.held.len() / row.len(),
            row.len(),
            std::mem::take(&mut self.held),
        );
        let is_first = self.layout.is_none();
        let layout = self.layout.get_or_insert_with(|| Layout::new(&rows, self.format));
        out.write_all(if is_first { &layout.start } else { layout.between_rows }.as_bytes())?;
        out.write_all(&layout.text_of(&rows, 0..rows.entries().len())?)
    }

    /// Ends the matrix, with no line end after it.
    ///
    /// # Errors
    /// Those of `out`.
    pub fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        match self.layout {
            Some(layout) => out.write_all(layout.end.as_bytes()),
            None => write_matrix(
                out,
                &Matrix::from_entries(self.rows, self.columns, self.held),
                self.format,
            ),
        }
    }
}

/// The text before, between and after the entries.
struct Layout {
    format: Format,
    start: String,
    between_entries: &'static str,
    between_rows: &'static str,
    end: &'static str,
}

impl Layout {
    fn new<T: 'static>(matrix: &Matrix<T>, format: Format) -> Self {
        let (rows, columns) = (matrix.row_count(), matrix.column_count());
        let is_integral = (matrix as &dyn Any).is::<Matrix<Integer>>();
        let (sage, magma) = if is_integral { ("ZZ", "Integers()") } else { ("QQ", "Rationals()") };
        let (start, between_entries, between_rows, end) = match format {
            Format::Fplll if rows * columns == 0 => {
                (format!("[{}", "[]\n".repeat(rows)), "", "", "]")
            }
            Format::Fplll => ("[[".into(), " ", "]\n[", "]\n]"),
            Format::Json if rows * columns == 0 => {
                (format!("[{}", vec!["[]"; rows].join(",")), "", "", "]")
            }
            Format::Json => ("[[\"".into(), "\",\"", "\"],[\"", "\"]]"),
            Format::Pari if rows + columns == 0 => ("[;]".into(), "", "", ""),
            Format::Pari if rows * columns == 0 => {
                (format!("matrix({rows}, {columns})"), "", "", "")
            }
            // Without a semicolon, PARI would see a vector.
            Format::Pari if rows == 1 => ("Mat([".into(), ", ", "", "])"),
            Format::Pari => ("[".into(), ", ", "; ", "]"),
            Format::Sage if rows * columns == 0 => {
                (format!("matrix({sage}, {rows}, {columns}, [])"), "", "", "")
            }
            Format::Sage => (format!("matrix({sage}, [\n["), ", ", "],\n[", "]])"),
            Format::Latex => {
                let start = format!("\\left(\\begin{{array}}{{{}}}\n", "r".repeat(columns.max(1)));
                (start, " & ", " \\\\\n", "\n\\end{array}\\right)")
            }
            Format::Csv => (String::new(), ",", "\n", ""),
            Format::Plain => (String::new(), " ", "\n", ""),
            Format::DecimalComma => (String::new(), ";", "\n", ""),
            Format::Flint => (format!("{rows} {columns}  "), " ", " ", ""),
            Format::Magma => (format!("Matrix({magma}, {rows}, {columns}, [\n"), ", ", ",\n", "])"),
            Format::Matlab => ("[".into(), " ", ";\n", "]"),
        };
        Self { format, start, between_entries, between_rows, end }
    }

    /// The entries in `piece`, each after the separator that comes before it.
    fn text_of<T: Scalar + 'static>(
        &self,
        matrix: &Matrix<T>,
        piece: Range<usize>,
    ) -> io::Result<Vec<u8>> {
        let mut text = Vec::with_capacity(8 * piece.len());
        let mut column = piece.start % matrix.column_count();
        for index in piece {
            if index > 0 {
                let separator = if column == 0 { self.between_rows } else { self.between_entries };
                text.extend_from_slice(separator.as_bytes());
            }
            column = if column + 1 == matrix.column_count() { 0 } else { column + 1 };
            self.push_entry(&mut text, &matrix.entries()[index])?;
        }
        Ok(text)
    }

    #[inline]
    fn push_entry<T: Scalar + 'static>(&self, text: &mut Vec<u8>, entry: &T) -> io::Result<()> {
        let any: &dyn Any = entry;
        if let Some(integer) = any.downcast_ref::<Integer>()
            && let word @ ([] | [_]) = integer.limbs()
        {
            push_word(text, integer.is_negative(), word.first().copied().unwrap_or(0));
            return Ok(());
        }
        match any.downcast_ref::<Rational>() {
            Some(fraction) if self.format == Format::Latex && !fraction.is_integer() => {
                let sign = if fraction.is_negative() { "-" } else { "" };
                let (top, bottom) = (fraction.numerator().abs(), fraction.denominator());
                write!(text, "{sign}\\frac{{{top}}}{{{bottom}}}")
            }
            _ => write!(text, "{entry}"),
        }
    }
}

#[inline]
fn push_word(text: &mut Vec<u8>, negative: bool, mut magnitude: u64) {
    let mut digits = [b'-'; 21];
    let mut start = digits.len();
    loop {
        start -= 1;
        digits[start] = b'0' + (magnitude % 10) as u8;
        magnitude /= 10;
        if magnitude == 0 {
            break;
        }
    }
    text.extend_from_slice(&digits[start - usize::from(negative)..]);
}

/// Cuts the entries into runs of about `PIECE_BYTES` of text.
fn pieces<T: 'static>(entries: &[T]) -> Vec<Range<usize>> {
    let (mut pieces, mut start, mut bytes) = (Vec::new(), 0, 0);
    for (index, entry) in entries.iter().enumerate() {
        bytes += 2 + bits(entry) as usize * 3 / 10;
        if bytes >= PIECE_BYTES || index + 1 == entries.len() {
            pieces.push(start..index + 1);
            (start, bytes) = (index + 1, 0);
        }
    }
    pieces
}

#[inline]
fn bits(entry: &dyn Any) -> u64 {
    match entry.downcast_ref::<Rational>() {
        Some(fraction) => fraction.numerator().bits() + fraction.denominator().bits(),
        None => entry.downcast_ref::<Integer>().map_or(0, Integer::bits),
    }
}
