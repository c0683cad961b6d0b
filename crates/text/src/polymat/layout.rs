//! Finds the entries of a matrix, without reading them.

use reseau_linalg::{Matrix, MatrixExt};
use reseau_rings::{Error, Integer, Result};

use super::pieces::Piece;
use crate::limits::{MAX_ENTRIES, too_large};
use crate::read_integer;

type Rows<'a> = Vec<Vec<Piece<'a>>>;

/// The text of each entry. The text has no comments, and is to be read modulo `modulus`.
pub(super) fn cells<'a>(text: &'a str, modulus: &Integer) -> Result<Matrix<Piece<'a>>> {
    let all = unlabelled(Piece::new(text)?);
    if all.is_empty() {
        return Err(Error::Invalid("the input is empty, where a matrix should be".into()));
    }
    let rows = match all.text().split_once('(') {
        Some((name, _)) if ["matrix", "mat"].contains(&name.trim().to_lowercase().as_str()) => {
            call(all.after(name.len()), modulus)?
        }
        _ => latex(all).or_else(|| json_object(all)).unwrap_or_else(|| rows(all)),
    };
    let (height, width) = (rows.len(), rows.first().map_or(0, Vec::len));
    if let Some(i) = rows.iter().position(|row| row.len() != width) {
        let message = format!(
            "row {} has {} entries, but row 1 has {width}; commas between entries leave no doubt",
            i + 1,
            rows[i].len()
        );
        return Err(rows[i].first().unwrap_or(&all).fault(message));
    } else if height * width > MAX_ENTRIES {
        return Err(too_large());
    }
    let unquoted = |cell: Piece<'a>| cell.between("\"", "\"").unwrap_or(cell);
    let cells = Vec::from_iter(rows.into_iter().flatten().map(unquoted));
    match cells.iter().find(|cell| cell.is_empty()) {
        Some(cell) => Err(cell.fault("an entry is missing here; write 0 for zero")),
        None => Ok(Matrix::from_entries(height, width, cells)),
    }
}

/// Without `A =` or `A :=` before it, and `;` after it.
fn unlabelled(all: Piece) -> Piece {
    let text = all.text();
    let is_label = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_%: ".contains(c));
    let start = text.find('=').filter(|&at| is_label(&text[..at])).map_or(0, |at| at + 1);
    all.part(start, text.trim_end_matches(';').len())
}

fn rows(all: Piece) -> Rows {
    let Some(groups) = all.groups() else { return table(all) };
    let [inside] = groups[..] else { return entries(groups) };
    inside.groups().map_or_else(|| table(inside), entries)
}

/// Rows that end at line ends or semicolons.
fn table(all: Piece) -> Rows {
    let lines = all.split_at_blanks(|blanks| blanks.contains(['\n', '\r']));
    let parts = Vec::from_iter(lines.iter().map(|line| line.split(';')));
    // A spreadsheet may put semicolons between the entries of each line.
    if parts.len() > 1 && parts.iter().all(|parts| parts.len() > 1) && !all.has(',') {
        return parts;
    }
    entries(parts.concat())
}

fn entries(rows: Vec<Piece>) -> Rows {
    let has_commas = rows.iter().any(|row| row.has(','));
    let split = |row| {
        if has_commas { Piece::split(row, ',') } else { Piece::split_at_blanks(row, |_| true) }
    };
    rows.into_iter().map(split).collect()
}

/// The arguments of `matrix(…)`: perhaps a ring, perhaps the sides, and the entries.
fn call<'a>(arguments: Piece<'a>, modulus: &Integer) -> Result<Rows<'a>> {
    let is_whole = arguments.outer_characters().nth(1).is_none();
    let list = arguments.between("(", ")").filter(|_| is_whole).map(|list| list.split(','));
    let Some((&body, others)) = list.as_ref().and_then(|list| list.split_last()) else {
        return Err(arguments.fault("give one call, whose last argument holds the entries"));
    };
    for argument in others {
        let field = argument.text().split_once("GF(").and_then(|(_, rest)| rest.split_once(')'));
        if let Some((size, _)) = field
            && read_integer(size).is_ok_and(|size| size != *modulus)
        {
            return Err(
                argument.fault(format!("this matrix is over GF({size}); give --mod {size}"))
            );
        }
    }
    let (rows, sides) = (rows(body), others.iter().filter_map(|side| side.text().parse().ok()));
    let (count, sides): (usize, Vec<usize>) = (rows.iter().map(Vec::len).sum(), sides.collect());
    let Some(&height) = sides.first() else { return Ok(rows) };
    let width = sides.get(1).copied().unwrap_or(count / height.max(1));
    if height.checked_mul(width) != Some(count) || rows.len() > 1 && rows.len() != height {
        return Err(body.fault("the entries do not have the shape that is stated before them"));
    }
    Ok(if count == 0 { rows } else { rows.concat().chunks(width).map(<[_]>::to_vec).collect() })
}

/// The member `matrix` of a JSON object, as the command writes it.
fn json_object(all: Piece) -> Option<Rows> {
    let members = all.between("{", "}")?.split(',');
    let value = members.iter().find_map(|member| match member.split(':')[..] {
        [key, value] if key.text() == "\"matrix\"" => Some(value),
        _ => None,
    });
    value.map(rows)
}

/// An `array` or a `…matrix` environment.
fn latex(all: Piece) -> Option<Rows> {
    let text = all.text();
    let (before, rest) = text.split_once("\\begin{")?;
    let (name, mut body) = rest.split_once('}')?;
    if name == "array" {
        body = body.split_once('}')?.1;
    }
    let (body, after) = body.split_once("\\end{")?;
    if after.contains("\\begin") || before.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let mut start = text.len() - after.len() - "\\end{".len() - body.len();
    let lines = body.split("\\\\").map(|line| {
        start += line.len() + 2;
        all.part(start - line.len() - 2, start - 2)
    });
    Some(lines.filter(|line| !line.is_empty()).map(|line| line.split('&')).collect())
}
