//! Constructors, such as `matrix(ZZ, 2, 2, [1, 2, 3, 4])`, `ZZ[1 2; 3 4]` and `Fraction(1, 2)`.
//! Only known names are read: an unknown function might change the matrix.

use reseau_rings::Result;

use super::Reader;
use super::brackets::{Value, opener};
use super::shape::{Shape, stated_size};
use crate::Format;
use crate::cursor::{Cursor, quoted};

/// Names are compared in lower case, after the last dot.
const MATRICES: &str = "matrix mat array asarray tensor vector list matrixform tableform sym \
    immutablematrix immutabledensematrix mutabledensematrix fmpz_mat fmpq_mat from_matrix \
    integerlattice lattice latticewithbasis matrixspace rmatrixspace kmatrixspace matrixalgebra \
    matrixring";
/// Rings and number types. A call of one on numbers is a number.
const RINGS: &str = "z q zz qq rr rdf integers integerring rationals rationalfield integer \
    rational fraction decimal int int8 int16 int32 int64 int128 bigint big float float32 float64 \
    bigfloat double object any mpz mpq fmpz fmpq zzringelem qqfieldelem";
/// Keyword arguments that leave the entries and their order alone.
const KEYWORDS: &str = "dtype datatype sparse immutable storage order shape device";

struct Call<'a> {
    at: usize,
    name: &'a str,
    ring: Option<&'a str>,
    sizes: Vec<usize>,
    entries: Option<Value>,
}

fn is_among(name: &str, names: &str) -> bool {
    let last = name.rsplit('.').next().unwrap_or(name);
    names.split(' ').any(|known| known.eq_ignore_ascii_case(last))
}

/// Takes a name, and skips the parameters of a Julia type after it.
fn take_name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    if !cursor.peek().is_ascii_alphabetic() {
        return "";
    }
    let name = cursor.take_while(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.');
    let mut after = *cursor;
    if after.eat("{") && after.peek().is_ascii_alphabetic() {
        let parameters = after.take_while(|c| c.is_ascii_alphanumeric() || "{}, ".contains(c));
        if parameters.ends_with('}') {
            *cursor = after;
        }
    }
    name
}

pub(super) fn is_at_call(mut cursor: Cursor) -> bool {
    let name = take_name(&mut cursor);
    if name.is_empty() {
        return false;
    }
    let is_attached = matches!(cursor.peek(), b'(' | b'[' | b'{');
    cursor.skip_spaces();
    is_attached && is_among(name, RINGS) || opener(&cursor).is_some() && is_among(name, MATRICES)
}

impl<'a> Reader<'a> {
    pub(super) fn call_or_number(&mut self) -> Result<Value> {
        let (at, mut after) = (self.cursor.at, self.cursor);
        let name = take_name(&mut after);
        if !is_at_call(self.cursor) {
            if !name.is_empty() && after.peek() == b'(' {
                return Err(self.cursor.fault(at, unknown(name)));
            }
            self.entries.take(&mut self.cursor)?;
            return Ok(Value::Number);
        }
        self.cursor = after;
        self.cursor.skip_spaces();
        let is_ring = is_among(name, RINGS);
        let close = match self.cursor.peek() {
            b'(' => ")",
            b'[' if name.ends_with("Form") => "]",
            _ => return self.value(),
        };
        self.cursor.at += 1;
        self.cursor.skip_blank();
        let takes_number = opener(&self.cursor).is_none() && (is_ring || name == "Mat");
        if takes_number {
            self.wrapped_number()?;
            return Ok(if is_ring { Value::Number } else { Value::Matrix(Shape::new(1, 1)) });
        }
        let mut call = Call { at, name, ring: None, sizes: Vec::new(), entries: None };
        while !self.closes(at, close)? {
            self.argument(&mut call)?;
            self.cursor.skip_blank();
            self.cursor.eat(",");
            self.cursor.skip_blank();
        }
        // Magma's `RMatrixSpace(Integers(), 2, 2) ! [1, 2, 3, 4]`.
        let mut after = self.cursor;
        after.skip_blank();
        if call.entries.is_none() && after.eat("!") {
            after.skip_blank();
            self.cursor = after;
            call.entries = Some(self.value()?);
        }
        self.result_of(call)
    }

    /// Reads the rest of `mpz(3)`, `Decimal('1.5')` or `Fraction(1, 2)`.
    fn wrapped_number(&mut self) -> Result<()> {
        let (at, mut parts) = (self.cursor.at, Vec::new());
        loop {
            self.cursor.take_while(|c| " '\"".contains(c));
            parts.push(self.cursor.word());
            self.cursor.take_while(|c| " '\"".contains(c));
            if parts.len() == 2 || !self.cursor.eat(",") {
                break;
            }
        }
        if !self.cursor.eat(")") {
            return Err(self.cursor.unexpected("`)`"));
        }
        self.entries.push(parts.join("/").into()).map_err(|error| self.cursor.locate(at, error))
    }

    fn argument(&mut self, call: &mut Call<'a>) -> Result<()> {
        let (at, mut after) = (self.cursor.at, self.cursor);
        let name = take_name(&mut after);
        after.eat("()");
        after.skip_blank();
        if !name.is_empty() && after.eat("=") {
            if !is_among(name, KEYWORDS) {
                return Err(self.cursor.fault(at, unknown(name)));
            }
            self.cursor = after;
            self.skip_keyword_value();
        } else if is_among(name, RINGS) && matches!(after.peek(), b',' | b')') {
            (self.cursor, call.ring) = (after, Some(name));
        } else if call.entries.is_some() {
            return Err(self.cursor.unexpected("`)`"));
        } else if self.cursor.peek().is_ascii_digit() {
            let size = stated_size(self.cursor.word()).filter(|_| call.sizes.len() < 2);
            let message = "this is no number of rows or columns within the limit; \
                           put the entries in brackets";
            call.sizes.push(size.ok_or_else(|| self.cursor.fault(at, message))?);
        } else if self.cursor.rest().starts_with("{(") {
            let message = "entries by position are not read; list them row by row \
                           (Maple: convert(M, listlist), Sage: m.rows())";
            return Err(self.cursor.fault(at, message));
        } else if opener(&self.cursor).is_some() || after.peek() == b'(' || is_at_call(self.cursor)
        {
            call.entries = Some(self.value()?);
        } else {
            return Err(self.cursor.unexpected("a ring, a size or the entries in brackets"));
        }
        Ok(())
    }

    fn skip_keyword_value(&mut self) {
        let mut depth = 0usize;
        loop {
            self.cursor.take_while(|c| !",()[]".contains(c));
            match self.cursor.peek() {
                b'(' | b'[' => depth += 1,
                b')' | b']' if depth > 0 => depth -= 1,
                b',' if depth > 0 => {}
                _ => return,
            }
            self.cursor.at += 1;
        }
    }

    fn result_of(&self, mut call: Call) -> Result<Value> {
        let misfit = |stated: String, found: String| {
            let message = format!("the call announces {stated}, but holds {found}");
            Err(self.cursor.fault(call.at, message))
        };
        let length = match (call.entries.take(), &call.sizes[..]) {
            (Some(value), []) => return Ok(value),
            (None, []) => return Ok(Value::Matrix(Shape::default())),
            (None, _) => 0,
            (Some(Value::List(list)), _) if !list.has_semicolons() => list.length,
            (Some(value), sizes) => {
                let shape = self.shape_of(value)?;
                let mut found = [shape.rows, shape.columns];
                found.rotate_left(shape.transposed.into());
                if !found.starts_with(sizes) {
                    return misfit(format!("the size {sizes:?}"), format!("{found:?}"));
                }
                return Ok(Value::Matrix(shape));
            }
        };
        let (rows, columns) = match call.sizes[..] {
            [rows, columns] => (rows, columns),
            _ => self.divide(&call, length)?,
        };
        if rows.checked_mul(columns) != Some(length) {
            return misfit(format!("{rows} x {columns} entries"), length.to_string());
        }
        Ok(Value::Matrix(Shape::new(rows, columns)))
    }

    /// A single size counts rows in Sage, and columns in Magma.
    fn divide(&self, call: &Call, length: usize) -> Result<(usize, usize)> {
        let size = call.sizes[0];
        let other = length.div_ceil(size.max(1)).max(size.min(1));
        let is_sage =
            call.name == "matrix" || matches!(call.ring, Some("ZZ" | "QQ" | "RR" | "RDF"));
        match self.from {
            Some(Format::Magma) => Ok((other, size)),
            None if !is_sage && size != other && size * other == length => {
                let (by_rows, by_columns) = (format!("{size} rows"), format!("{size} columns"));
                let readings = [(&*by_rows, Format::Sage), (&*by_columns, Format::Magma)];
                Err(self.cursor.ambiguity(call.at, readings))
            }
            _ => Ok((size, other)),
        }
    }
}

fn unknown(name: &str) -> String {
    format!(
        "{} is not understood here; give the entries alone, as in [[1, 2], [3, 4]]",
        quoted(name)
    )
}
