//! Operation tables, as people type them and as programs export them.

use std::borrow::Cow;
use std::collections::HashMap;

use reseau_groups::Table;
use reseau_rings::{Error, Result};

use crate::cursor::{is_blank, quoted};
use crate::decode;

const MOST_ORDER: usize = 10_000;
/// Lines above the table that may be skipped as titles.
const MOST_TITLES: usize = 3;
/// In the order in which they are tried; a space stands for any run of blanks.
const SEPARATORS: [char; 5] = ['\t', '|', ';', ',', ' '];

/// Reads an operation table with any symbols. The first line names the columns, with or without a
/// corner cell, and each other line starts with the name of its row, in any order.
///
/// Cells are separated by tabs, commas, semicolons, spaces or Markdown's bars, and may be quoted as
/// in CSV. A table without headings must be of the numbers from 0 or 1, or start with the identity.
///
/// # Errors
/// [`Error::Syntax`], with the place, for a missing cell or a heading that is repeated or unmatched;
/// [`Error::Invalid`] for empty or binary input; [`Error::Limit`] past order 10,000.
pub fn read_table(text: impl AsRef<[u8]>) -> Result<Table> {
    let text = decode(text.as_ref())?;
    let text = if text.contains('\n') { text } else { text.replace('\r', "\n").into() };
    let mut lines: Vec<Line> =
        text.lines().zip(1..).map(|(text, number)| Line { text, number }).collect();
    lines.retain(|line| !line.is_decoration());
    if lines.len() > MOST_ORDER + 1 + MOST_TITLES {
        return Err(Error::Limit(format!("the table is past the limit of order {MOST_ORDER}")));
    }
    let last = lines
        .last()
        .ok_or_else(|| Error::Invalid("the input is empty; give an operation table".into()))?;
    // The fault that is told is that of the reading under which most lines have the right length.
    let mut likeliest: Option<(usize, Error)> = None;
    for separator in SEPARATORS
        .into_iter()
        .filter(|&sign| sign == ' ' || last.text.contains(sign) || lines[0].text.contains(sign))
    {
        for titles in 0..lines.len().min(MOST_TITLES + 1) {
            let lines = &lines[titles..];
            let error = match read_with(lines, separator) {
                Ok(table) if titles == 0 || table.order() > 1 => return Ok(table),
                Ok(_) => continue,
                Err(error) => error,
            };
            let is_even = |line: &&Line<'_>| {
                let mut cells = Vec::new();
                line.split(separator, &mut cells);
                cells.len() > 1 && cells.len().abs_diff(lines.len()) <= 1
            };
            let score = lines.iter().filter(is_even).count();
            if likeliest.as_ref().is_none_or(|(best, _)| score > *best) {
                likeliest = Some((score, error));
            }
        }
    }
    Err(likeliest.expect("blanks are always tried").1)
}

#[derive(Clone, Copy)]
struct Line<'a> {
    text: &'a str,
    number: usize,
}

/// A symbol, and the byte of its line at which it starts.
type Cell<'a> = (Cow<'a, str>, usize);

impl<'a> Line<'a> {
    /// Whether it is empty, a ruler or a fence.
    fn is_decoration(&self) -> bool {
        let is_made_of = |signs: &str| self.text.chars().all(|c| is_blank(c) || signs.contains(c));
        let is_ruler = is_made_of("-=+|:─┼│")
            && ["--", "==", "──", ":-", "-:", "|-|"].iter().any(|run| self.text.contains(run));
        is_ruler
            || is_made_of(",;")
            || self.text.starts_with("```")
            || self.text.starts_with("sep=")
    }

    fn fault(&self, at: usize, message: String) -> Error {
        Error::syntax(self.number, self.text[..at].chars().count() + 1, message)
    }

    fn split(&self, separator: char, cells: &mut Vec<Cell<'a>>) {
        cells.clear();
        let ends = |c: char| if separator == ' ' { is_blank(c) } else { c == separator };
        let is_padding = |c: char| is_blank(c) && (c != separator || c == ' ');
        let mut rest = self.text.trim_end_matches(is_padding);
        let length = rest.len();
        if separator == '|' {
            rest = rest.trim_start().strip_prefix('|').unwrap_or(rest);
        }
        while !rest.is_empty() {
            rest = rest.trim_start_matches(is_padding);
            let (at, closing) = (length - rest.len(), closing_quote(rest, ends));
            let mut previous = ' ';
            let is_end =
                |c: char| ends(c) & !(std::mem::replace(&mut previous, c) == '\\' && c == '|');
            let end = closing.unwrap_or(0)
                + rest[closing.unwrap_or(0)..]
                    .find(is_end)
                    .unwrap_or(rest.len() - closing.unwrap_or(0));
            let cell: Cow<str> = match (closing, rest[..end].trim_end_matches(is_blank)) {
                (Some(closing), _) => {
                    rest[1..closing].replace("\"\"", "\"").trim().to_owned().into()
                }
                (None, cell) if separator == '|' => markdown(cell),
                (None, cell) => cell.into(),
            };
            // A bar between the headings and the rest is only drawn.
            if !(separator == ' ' && cells.len() < 2 && ["|", "│", "||"].contains(&&*cell)) {
                cells.push((cell, at));
            }
            rest = rest[end..].strip_prefix(ends).unwrap_or("");
        }
        while cells.last().is_some_and(|(cell, _)| cell.is_empty()) {
            cells.pop();
        }
    }
}

/// Where the quotes that start `text` end, if the cell ends there too.
fn closing_quote(text: &str, ends: impl Fn(char) -> bool) -> Option<usize> {
    // A quote that stands alone is a symbol.
    let mut end =
        1 + text.strip_prefix('"').filter(|rest| !rest.starts_with(is_blank))?.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    let after = &text[end + 1..];
    (after.is_empty() || after.starts_with(&ends) || after.trim_start().starts_with(ends))
        .then_some(end)
}

/// A cell without its emphasis and escapes.
fn markdown(cell: &str) -> Cow<'_, str> {
    let unwrapped = |mark: &&str| {
        cell.strip_prefix(*mark)?.strip_suffix(*mark).filter(|inner| !inner.is_empty())
    };
    let cell = ["**", "`"].iter().find_map(unwrapped).unwrap_or(cell);
    if cell.contains('\\') {
        cell.replace("\\|", "|").replace("\\*", "*").into()
    } else {
        cell.into()
    }
}

fn read_with(lines: &[Line<'_>], separator: char) -> Result<Table> {
    let (header, mut headings, mut cells) = (lines[0], Vec::new(), Vec::new());
    header.split(separator, &mut headings);
    if let Some(table) = without_headings(lines, separator, &headings) {
        return Ok(table);
    }
    // Where rows are missing, their number cannot tell whether there is a corner cell.
    let mut names_a_row = |corner: &Cell| {
        lines[1..].iter().any(|line| {
            line.split(separator, &mut cells);
            cells.first().is_some_and(|name| name.0 == corner.0)
        })
    };
    let has_corner = headings.len() >= lines.len()
        && headings
            .first()
            .is_some_and(|corner| headings.len() == lines.len() || !names_a_row(corner));
    let headings = &headings[usize::from(has_corner)..];
    let (n, mut symbols) = (headings.len(), Symbols::default());
    if lines.len() == 1 {
        return Err(header.fault(header.text.len(), "the table has headings, but no rows".into()));
    }
    for (index, (heading, at)) in headings.iter().enumerate() {
        if heading.is_empty() || symbols.index(heading) != index as u32 {
            let cause = if heading.is_empty() {
                "a heading is missing".into()
            } else {
                format!("the heading {} is repeated", quoted(heading))
            };
            return Err(header.fault(*at, cause));
        }
    }
    let mut rows: Vec<Option<Vec<u32>>> = vec![None; n];
    for line in &lines[1..] {
        line.split(separator, &mut cells);
        let (name, at) = cells.first().cloned().unwrap_or_default();
        let Some(row) = rows.get_mut(symbols.index(&name) as usize) else {
            return Err(line.fault(
                at,
                format!(
                    "the row {} is not among the headings of line {}",
                    quoted(&name),
                    header.number
                ),
            ));
        };
        if row.is_some() {
            return Err(line.fault(
                at,
                format!("the heading {} is repeated: it has a row already", quoted(&name)),
            ));
        } else if let Some(column) = cells[1..].iter().take(n).position(|(cell, _)| cell.is_empty())
        {
            let message = format!(
                "the cell in row {} and column {} is missing",
                quoted(&name),
                quoted(&headings[column].0)
            );
            return Err(line.fault(cells[column + 1].1, message));
        } else if cells.len() != n + 1 {
            let (at, cause) =
                cells.get(n + 1).map_or((line.text.len(), "a cell is missing"), |(_, at)| {
                    (*at, "there is a cell too many")
                });
            return Err(line.fault(
                at,
                format!(
                    "{cause}: the row {} has {}, for {n} headings",
                    quoted(&name),
                    cells.len() - 1
                ),
            ));
        }
        *row = Some(cells[1..].iter().map(|(cell, _)| symbols.index(cell)).collect());
    }
    match rows.iter().position(Option::is_none) {
        Some(row) => Err(header.fault(
            headings[row].1,
            format!("the row for {} is missing", quoted(&headings[row].0)),
        )),
        None => Table::new(symbols.names, n, rows.into_iter().flatten().flatten().collect()),
    }
}

/// A square of indices, or of symbols whose first one recurs in every line, as no corner cell does.
fn without_headings(lines: &[Line<'_>], separator: char, first: &[Cell<'_>]) -> Option<Table> {
    let (n, mut symbols, mut cells) = (lines.len(), Symbols::default(), Vec::new());
    (first.len() == n && n > 1 && !first[0].0.is_empty()).then_some(())?;
    let mut rows = Vec::new();
    for line in lines {
        line.split(separator, &mut cells);
        (cells.len() == n).then_some(())?;
        let is_number = |(cell, _): &Cell| cell.parse::<usize>().is_ok_and(|number| number <= n);
        (cells.iter().all(is_number) || cells.iter().any(|cell| cell.0 == first[0].0))
            .then_some(())?;
        rows.push(Vec::from_iter(cells.iter().map(|(cell, _)| symbols.index(cell))));
    }
    let numbers: Option<Vec<usize>> =
        symbols.names.iter().map(|name| name.parse().ok().filter(|&number| number <= n)).collect();
    if let Some(numbers) = numbers {
        let least = usize::from(!numbers.contains(&0));
        numbers.iter().all(|number| number - least < n).then_some(())?;
        let products =
            rows.iter().flatten().map(|&index| (numbers[index as usize] - least) as u32).collect();
        return Table::new(
            (least..least + n).map(|number| number.to_string()).collect(),
            n,
            products,
        )
        .ok();
    }
    let is_framed =
        (0..n).all(|i| rows[0][i] == i as u32 && rows[i][0] == i as u32 && rows[i].contains(&0));
    is_framed.then(|| Table::new(symbols.names, n, rows.concat()).ok())?
}

#[derive(Default)]
struct Symbols {
    names: Vec<String>,
    indices: HashMap<String, u32>,
}

impl Symbols {
    fn index(&mut self, name: &str) -> u32 {
        self.indices.get(name).copied().unwrap_or_else(|| {
            self.names.push(name.into());
            *self.indices.entry(name.into()).or_insert(self.names.len() as u32 - 1)
        })
    }
}

/// Reads `a * x = b` or `x * a = b` as a, b, and whether the unknown comes first. Any one sign may
/// stand for the operation, and `?` for the unknown.
///
/// # Errors
/// [`Error::Invalid`] for other text, and for text that can be read both ways.
pub fn read_equation(text: &str, table: &Table) -> Result<(usize, usize, bool)> {
    let find = |name: &str| table.symbols().iter().position(|symbol| symbol == name.trim());
    let is_sign = |c: char| !c.is_alphanumeric() || text.contains(&format!(" {c} "));
    let mut readings = Vec::new();
    for (equals, _) in text.match_indices('=') {
        let (left, Some(b)) = (text[..equals].trim(), find(&text[equals + 1..])) else { continue };
        let before =
            left.strip_suffix(['x', '?']).and_then(|rest| rest.trim_end().strip_suffix(is_sign));
        let after =
            left.strip_prefix(['x', '?']).and_then(|rest| rest.trim_start().strip_prefix(is_sign));
        for (known, is_left) in [(before, false), (after, true)] {
            readings.extend(
                known.and_then(find).filter(|&a| a < table.order()).map(|a| (a, b, is_left)),
            );
        }
    }
    match readings[..] {
        [reading] => Ok(reading),
        [] => Err(Error::Invalid(format!(
            "{} is not of the form a * x = b or x * a = b, with a and b from the table",
            quoted(text)
        ))),
        _ => Err(Error::Invalid(format!(
            "{} can be read in two ways; write ? for the unknown",
            quoted(text)
        ))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_gives_the_same_table() {
        let wanted = Table::new(
            ["e", "a", "b"].map(String::from).into(),
            3,
            vec![0, 1, 2, 1, 2, 0, 2, 0, 1],
        )
        .unwrap();
        for text in [
            "* e a b\ne e a b\na a b e\nb b e a",
            "\u{feff}Z/3, by hand\r\n\r\ne a b\r\nb b e a\r\ne e a b\r\na a b e\r\n",
            "\te\ta\tb\ne\te\ta\tb\na\ta\tb\te\nb\tb\te\ta\t\n",
            "\"\",\"e\",\"a\",\"b\"\ne, e, a, b\n,,,\na,a,b,e\nb,b,e,a",
            "+;e;a;b\re;e;a;b\ra;a;b;e\rb;b;e;a",
            "| | e | a | b |\n|:-:|---|---|---|\n| **e** | e | a | b |\n| **a** | a | b | e |\n| **b** | b | e | a |",
            " o | e a b\n---+------\n e | e a b\n a | a b e\n b | b e a",
            "e a b\na b e\nb e a",
        ] {
            assert_eq!(read_table(text).as_ref(), Ok(&wanted), "{text}");
        }
        assert_eq!(read_table("2 1\n1 2").unwrap().product(0, 0), 1);
        assert_eq!(read_table("+ 0 1\n0 0 1\n1 1 2").unwrap().symbols(), ["0", "1", "2"]);
    }

    #[test]
    fn odd_symbols_stay_as_they_are() {
        for (text, symbols) in [
            ("* (0,1) <&\n(0,1) <& <&\n<& <& <&", ["(0,1)", "<&"]),
            ("*,\"a,\"\"\",\\\n\"a,\"\"\",\\,\\\n\\,\\,\\", ["a,\"", "\\"]),
            ("* \" #\n\" # #\n# \" \"", ["\"", "#"]),
            ("* + -\n+ + -\n- - +", ["+", "-"]),
        ] {
            assert_eq!(read_table(text).unwrap().symbols(), symbols);
        }
    }

    #[test]
    fn faults_are_placed() {
        for (text, wanted) in [
            (
                "*,a,b\na,a,b\nb,,a",
                "line 3, column 3: the cell in row `b` and column `a` is missing",
            ),
            ("* a b\na a\nb b a", "line 2, column 4: a cell is missing"),
            ("a b\na a\nb b a", "line 2, column 4: a cell is missing"),
            ("*,a,b", "line 1, column 6: the table has headings, but no rows"),
            ("* a a\na a a\na a a", "line 1, column 5: the heading `a` is repeated"),
            ("* a b\na a b\na b a", "line 3, column 1: the heading `a` is repeated"),
            ("* a b c\na a b c\nb b c a", "line 1, column 7: the row for `c` is missing"),
            ("* a b\na a b\nc b a", "line 3, column 1: the row `c` is not among"),
        ] {
            let message = read_table(text).unwrap_err().to_string();
            assert!(message.starts_with(wanted), "{text}: {message}");
        }
    }

    #[test]
    fn equations_name_their_side() {
        let table = read_table("* x =\nx x =\n= = x").unwrap();
        assert_eq!(read_equation("= * x = x", &table), Ok((1, 0, false)));
        assert_eq!(read_equation("?·x==", &table), Ok((0, 1, true)));
        assert!(
            read_equation("x * x = x", &table).is_err()
                && read_equation("y * x = x", &table).is_err()
        );
    }
}
