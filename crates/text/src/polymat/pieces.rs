//! Parts of a text, and how they split outside brackets.

use reseau_rings::{Error, Result};

use crate::cursor::{Cursor, is_blank};
use crate::limits::{MAX_DEPTH, too_deep};

/// Signs that need an operand after them.
const OPERATORS: [char; 8] = ['+', '-', '*', '/', '^', '·', '×', ','];

/// A part of a text whose brackets match, with no blank at either end.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    all: &'a str,
    start: usize,
    end: usize,
}

/// The text with blanks in place of comments, so that every place is kept.
pub(super) fn without_comments(text: &str) -> String {
    let (mut cursor, mut plain) = (Cursor::new(text), String::with_capacity(text.len()));
    while !cursor.is_at_end() {
        plain.push_str(cursor.take_while(|c| !matches!(c, '#' | '%' | '/' | '\\' | '`')));
        let start = cursor.at;
        if cursor.skip_comment() {
            plain.extend(text[start..cursor.at].chars().map(|_| ' '));
        } else if !cursor.is_at_end() {
            cursor.at += 1;
            plain.push_str(&text[start..cursor.at]);
        }
    }
    plain
}

impl<'a> Piece<'a> {
    /// All of a text.
    pub fn new(all: &'a str) -> Result<Self> {
        let (cursor, mut open) = (Cursor::new(all), Vec::new());
        for (at, byte) in all.bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' if open.len() == MAX_DEPTH => return Err(too_deep()),
                b'(' => open.push((at, b')')),
                b'[' | b'{' => open.push((at, byte + 2)),
                b')' | b']' | b'}' if open.pop().is_none_or(|(_, close)| close != byte) => {
                    return Err(cursor.fault(at, "this bracket closes none of its kind"));
                }
                _ => {}
            }
        }
        match open.pop() {
            Some((at, _)) => {
                Err(cursor.fault(at, "this bracket is never closed; is the text cut off?"))
            }
            None => Ok(Self { all, start: 0, end: all.len() }.part(0, all.len())),
        }
    }

    pub fn text(self) -> &'a str {
        &self.all[self.start..self.end]
    }

    pub fn start(self) -> usize {
        self.start
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    pub fn fault(self, message: impl Into<String>) -> Error {
        Cursor::new(self.all).fault(self.start, message)
    }

    /// What lies between two offsets in this piece.
    pub fn part(self, from: usize, to: usize) -> Self {
        let text = self.text()[from..to].trim_start_matches(is_blank);
        let start = self.start + to - text.len();
        Self { all: self.all, start, end: start + text.trim_end_matches(is_blank).len() }
    }

    pub fn after(self, from: usize) -> Self {
        self.part(from, self.text().len())
    }

    /// Without `open` at its start and `close` at its end, if it has both.
    pub fn between(self, open: &str, close: &str) -> Option<Self> {
        let inner = self.text().strip_prefix(open)?.strip_suffix(close)?;
        Some(self.part(open.len(), open.len() + inner.len()))
    }

    /// What is inside, if all of this is in one pair of square brackets or braces.
    pub fn inside(self) -> Option<Self> {
        let inner = self.between("[", "]").or_else(|| self.between("{", "}"))?;
        self.outer_characters().nth(1).is_none().then_some(inner)
    }

    /// The characters outside all brackets, and the brackets that close the outermost.
    pub fn outer_characters(self) -> impl Iterator<Item = (usize, char)> {
        let mut depth = 0;
        self.text().char_indices().filter(move |(_, c)| {
            depth +=
                i32::from(matches!(c, '(' | '[' | '{')) - i32::from(matches!(c, ')' | ']' | '}'));
            depth == 0
        })
    }

    pub fn has(self, sign: char) -> bool {
        self.outer_characters().any(|(_, c)| c == sign)
    }

    /// Splits outside brackets at the characters that `is_cut` takes, given their offsets.
    fn split_where(self, is_cut: impl Fn(usize, char) -> bool) -> Vec<Self> {
        let (mut parts, mut from) = (Vec::new(), 0);
        for (at, c) in self.outer_characters().filter(|&(at, c)| is_cut(at, c)) {
            parts.push(self.part(from, at));
            from = at + c.len_utf8();
        }
        parts.push(self.after(from));
        parts
    }

    /// Splits at a sign, which may also end the piece.
    pub fn split(self, sign: char) -> Vec<Self> {
        let mut parts = self.split_where(|_, c| c == sign);
        parts.pop_if(|last| last.is_empty());
        parts
    }

    /// Splits at the runs of blanks that `is_cut` takes, unless an operator bridges them.
    pub fn split_at_blanks(self, is_cut: impl Fn(&str) -> bool) -> Vec<Self> {
        let text = self.text();
        let mut parts = self.split_where(|at, c| {
            if !is_blank(c) || text[..at].ends_with(is_blank) {
                return false;
            }
            let after = text[at..].trim_start_matches(is_blank);
            // A minus that touches its operand starts an entry.
            let is_sign = after.strip_prefix('-').is_some_and(|rest| !rest.starts_with(is_blank));
            is_cut(&text[at..text.len() - after.len()])
                && !text[..at].ends_with(OPERATORS)
                && (is_sign || !after.starts_with(OPERATORS))
        });
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// The insides of the bracketed groups that make up all of this, if they do.
    pub fn groups(self) -> Option<Vec<Self>> {
        let (mut groups, mut from) = (Vec::new(), 0);
        for (at, c) in self.outer_characters() {
            match c {
                ']' | '}' => groups.push(self.part(from, at + 1).inside()?),
                _ if is_blank(c) || c == ',' => {}
                _ => return None,
            }
            from = at + c.len_utf8();
        }
        Some(groups)
    }
}
