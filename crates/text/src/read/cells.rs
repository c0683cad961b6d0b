//! The cells of a table, and the marks that spreadsheets put in numbers.

use std::borrow::Cow;

use reseau_rings::Result;

use crate::Format;
use crate::cursor::{Cursor, is_blank, quoted};
use crate::limits::{MAX_ENTRIES, too_large};

/// Marks that can only group digits: fixed spaces, and the Swiss apostrophe.
const GROUPING: [char; 5] = ['\u{a0}', '\u{2009}', '\u{202f}', '\'', '’'];

/// The offset and the text of a cell.
pub(super) type Cell<'a> = (usize, &'a str);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Delimiter {
    /// Any run of blanks and bars.
    Blanks,
    One(u8),
}

/// Puts the cells of the next line that has any into `cells`, without the empty ones at its end.
/// Returns false at the end of the text.
pub(super) fn next_line<'a>(
    cursor: &mut Cursor<'a>,
    delimiter: Delimiter,
    cells: &mut Vec<Cell<'a>>,
) -> Result<bool> {
    cells.clear();
    while cells.is_empty() && !cursor.is_at_end() {
        cursor.take_while(|c| c == '\n' || c == '\r');
        let mut after_rule = *cursor;
        let drawn = after_rule.take_while(|c| "-|:+= ".contains(c));
        if drawn.contains("---") && drawn.contains(['|', '+']) && after_rule.is_at_line_end() {
            *cursor = after_rule;
        }
        while let Some(cell) = next_cell(cursor, delimiter)? {
            if cells.len() == MAX_ENTRIES {
                return Err(cursor.locate(cell.0, too_large()));
            }
            cells.push(cell);
        }
        cells
            .truncate(cells.iter().rposition(|cell| !cell.1.is_empty()).map_or(0, |last| last + 1));
    }
    Ok(!cells.is_empty())
}

fn next_cell<'a>(cursor: &mut Cursor<'a>, delimiter: Delimiter) -> Result<Option<Cell<'a>>> {
    skip_padding(cursor, delimiter);
    if cursor.is_at_line_end() || cursor.skip_comment() {
        return Ok(None);
    }
    let at = cursor.at;
    let text = match (cursor.peek(), delimiter) {
        (quote @ (b'"' | b'\''), _) => {
            cursor.at += 1;
            let text = cursor.take_while(|c| c != quote.into() && c != '\n' && c != '\r');
            if cursor.peek() != quote {
                return Err(cursor.fault(at, "this quote is not closed on its line"));
            }
            cursor.at += 1;
            text
        }
        (_, Delimiter::Blanks) => {
            // Punctuation stays in the cell, to be named in the message that refuses it.
            while !cursor.word().is_empty() || cursor.at == at || cursor.peek() == b',' {
                match cursor.rest().chars().next() {
                    Some(c) if !is_blank(c) && (cursor.at == at || !"|#".contains(c)) => {
                        cursor.at += c.len_utf8();
                    }
                    _ => break,
                }
            }
            &cursor.text[at..cursor.at]
        }
        (_, Delimiter::One(delimiter)) => {
            let rest = cursor.rest();
            let ends = |(i, b)| b == delimiter || b == b'\n' || b == b'\r' || b == b'#' && i > 0;
            let length = rest.bytes().enumerate().position(ends).unwrap_or(rest.len());
            cursor.at += length;
            &rest[..length]
        }
    };
    if let Delimiter::One(byte) = delimiter {
        skip_padding(cursor, delimiter);
        if cursor.peek() == byte {
            cursor.at += 1;
        } else if !cursor.is_at_line_end() && !cursor.skip_comment() {
            return Err(cursor.unexpected("the end of the cell"));
        }
    }
    Ok(Some((at, text.trim_matches(is_blank))))
}

fn skip_padding(cursor: &mut Cursor, delimiter: Delimiter) {
    match delimiter {
        Delimiter::Blanks => {
            cursor.skip_spaces();
            while cursor.eat("|") {
                cursor.skip_spaces();
            }
        }
        Delimiter::One(byte) => {
            cursor.take_while(|c| is_blank(c) && c != byte.into() && c != '\n' && c != '\r');
        }
    }
}

/// The character that starts the decimals; the other one may group thousands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// Finds the first cell that only one mark explains.
    pub fn of_table(
        mut cursor: Cursor,
        delimiter: Delimiter,
        from: Option<Format>,
    ) -> Result<Self> {
        let has = |byte| cursor.rest().as_bytes().contains(&byte);
        let may_be_comma = match delimiter {
            Delimiter::Blanks => false,
            Delimiter::One(b',') => has(b'"'),
            Delimiter::One(b';') => has(b',') || has(b'.'),
            Delimiter::One(_) => has(b','),
        };
        if from == Some(Format::DecimalComma) {
            return Ok(Self::Comma);
        } else if from.is_some() || !may_be_comma {
            return Ok(Self::Point);
        }
        // Spreadsheets choose semicolons where the comma starts the decimals.
        let raises_doubt = |cell: &str| cell.contains(',') || delimiter == Delimiter::One(b';');
        let (mut cells, mut doubtful) = (Vec::new(), None);
        while next_line(&mut cursor, delimiter, &mut cells)? {
            for &(at, cell) in &cells {
                match [Self::Point, Self::Comma].map(|mark| mark.standardise(cell)) {
                    [Some(_), None] => return Ok(Self::Point),
                    [None, Some(_)] => return Ok(Self::Comma),
                    [Some(point), Some(comma)] if point != comma && raises_doubt(cell) => {
                        doubtful.get_or_insert_with(|| (at, quoted(&point), quoted(&comma)));
                    }
                    _ => {}
                }
            }
        }
        doubtful.map_or(Ok(Self::Point), |(at, point, comma)| {
            Err(cursor.ambiguity(at, [(&point, Format::Csv), (&comma, Format::DecimalComma)]))
        })
    }

    /// The cell with a decimal point and no grouping, unless its marks are out of place.
    pub fn standardise(self, cell: &str) -> Option<Cow<'_, str>> {
        let (decimal, thousands) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let is_foreign = |b: u8| b == b',' || b == b'\'' || b >= 0x80 || b == thousands as u8;
        if !cell.bytes().any(is_foreign) {
            return Some(cell.into());
        }
        let groups_digits = |c: char| c == thousands || GROUPING.contains(&c);
        let (whole, decimals) =
            cell.split_once(decimal).map_or((cell, None), |(a, b)| (a, Some(b)));
        if decimals.is_some_and(|decimals| decimals.contains(['.', ','])) {
            return None;
        }
        if let Some((first, rest)) = whole.split_once(groups_digits) {
            let is_group = |digits: &str| digits.bytes().all(|b| b.is_ascii_digit());
            let first = first.trim_start_matches(['-', '+', '\u{2212}']);
            let leads =
                (1..=3).contains(&first.len()) && is_group(first) && !first.starts_with('0');
            if !leads || !rest.split(groups_digits).all(|g| g.len() == 3 && is_group(g)) {
                return None;
            }
        }
        let whole = whole.replace(groups_digits, "");
        Some(decimals.map_or_else(|| whole.clone(), |digits| format!("{whole}.{digits}")).into())
    }
}
