//! A place in a text, and the blanks, comments and words that all formats share.

use reseau_rings::Error;

/// What spreadsheets put in place of a number. Taken for a comment, it would hide a row.
const FAILED_CELLS: [&str; 9] =
    ["#N/A", "#DIV/0", "#VALUE", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!", "#SPILL!"];

#[derive(Clone, Copy)]
pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    /// A byte offset, always at the start of a character.
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    /// The next byte, or 0 at the end.
    #[inline]
    pub fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    pub fn is_at_line_end(&self) -> bool {
        self.is_at_end() || matches!(self.peek(), b'\n' | b'\r')
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    /// The rest of this line.
    pub fn line(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.bytes().position(|b| b == b'\n' || b == b'\r').unwrap_or(rest.len())]
    }

    /// Skips blanks, staying on this line or its continuation.
    #[inline]
    pub fn skip_spaces(&mut self) {
        loop {
            let length = match self.peek() {
                b' ' | b'\t' | 0x0b | 0x0c => 1,
                b'\\' => continuation(self.rest()),
                0x80.. => {
                    self.rest().chars().next().filter(|&c| is_blank(c)).map_or(0, char::len_utf8)
                }
                _ => 0,
            };
            if length == 0 {
                return;
            }
            self.at += length;
        }
    }

    /// Skips blanks, line ends and comments, and tells whether a line ended.
    #[inline]
    pub fn skip_blank(&mut self) -> bool {
        let mut line_ended = false;
        loop {
            self.skip_spaces();
            match self.peek() {
                b'\n' | b'\r' => (self.at, line_ended) = (self.at + 1, true),
                b'#' | b'%' | b'/' | b'\\' | b'`' if self.skip_comment() => {}
                _ => return line_ended,
            }
        }
    }

    /// Skips to the end of the line if a comment starts here.
    pub fn skip_comment(&mut self) -> bool {
        let found = self.is_at_comment();
        self.at += if found { self.line().len() } else { 0 };
        found
    }

    /// `%` and `//` are also operators, so they count only where no operator can stand.
    fn is_at_comment(&self) -> bool {
        let rest = self.rest();
        let before = || self.text[..self.at].trim_end_matches([' ', '\t']).bytes().next_back();
        let starts_line = || matches!(before(), None | Some(b'\n' | b'\r'));
        match rest.as_bytes() {
            [b'#', ..] => !FAILED_CELLS.iter().any(|cell| rest.starts_with(cell)),
            [b'%', ..] if starts_line() => {
                let after_number = rest[1..].trim_start_matches(|c: char| c.is_ascii_digit());
                let labels_result = after_number.len() < rest.len() - 1;
                !(labels_result && after_number.starts_with(" ="))
            }
            [b'%', ..] => {
                let after = rest[1..].trim_start_matches(' ').bytes().next();
                ![before(), after].iter().flatten().any(u8::is_ascii_digit)
            }
            [b'/', b'/', ..] | [b'\\', b'\\', ..] => starts_line() || before() == Some(b';'),
            [b'`', b'`', b'`', ..] => starts_line(),
            _ => false,
        }
    }

    /// Takes everything up to the next blank or punctuation, across continued lines.
    pub fn word(&mut self) -> &'a str {
        let start = self.at;
        loop {
            let piece = self.take_while(|c| !ends_word(c));
            let joint = continuation(self.rest());
            if piece.is_empty() || joint == 0 {
                return &self.text[start..self.at];
            }
            self.at += joint;
            // Magma indents the rest of a number that fills its line.
            if piece.len() >= 40 {
                self.take_while(|c| c == ' ');
            }
        }
    }

    /// The line and column of a byte offset, from 1.
    pub fn place(&self, at: usize) -> (usize, usize) {
        let before = &self.text[..at];
        let ends = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let line_start = before.rfind(['\n', '\r']).map_or(0, |end| end + 1);
        (ends + 1, before[line_start..].chars().count() + 1)
    }

    #[cold]
    pub fn fault(&self, at: usize, message: impl Into<String>) -> Error {
        let (line, column) = self.place(at);
        Error::syntax(line, column, message)
    }

    /// Gives a place to an error that has none.
    #[cold]
    pub fn locate(&self, at: usize, error: Error) -> Error {
        match error {
            Error::Invalid(message) => self.fault(at, message),
            Error::Limit(message) => {
                let (line, column) = self.place(at);
                Error::Limit(format!("line {line}, column {column}: {message}"))
            }
            placed => placed,
        }
    }

    /// Refuses what comes next. `wanted` says what should be there.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        let Some(next) = self.rest().chars().next() else {
            let message = format!("the text ends where {wanted} should be; is it cut off?");
            return self.fault(self.text.trim_end().len(), message);
        };
        let word = { *self }.word();
        let found = if word.is_empty() { &self.rest()[..next.len_utf8()] } else { word };
        self.fault(self.at, format!("found {} where {wanted} should be", quoted(found)))
    }

    /// Refuses text that can mean two things, each given with the format that chooses it.
    #[cold]
    pub fn ambiguity(&self, at: usize, readings: [(&str, crate::Format); 2]) -> Error {
        let [(one, first), (other, second)] = readings;
        let message = format!(
            "this can mean two things: {one} (--from {first}), or {other} (--from {second})"
        );
        self.fault(at, message)
    }
}

/// The length of the backslash and line end that start `text`, or 0.
fn continuation(text: &str) -> usize {
    match text.as_bytes() {
        [b'\\', b'\r', b'\n', ..] => 3,
        [b'\\', b'\n' | b'\r', ..] => 2,
        _ => 0,
    }
}

/// Thin spaces are no blanks: they group the digits of one number.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\u{2009}' | '\u{202f}')
        || matches!(c, '\u{200b}' | '\u{200e}' | '\u{feff}')
}

fn ends_word(c: char) -> bool {
    !c.is_ascii_digit() && (is_blank(c) || ",;[](){}<>|&\"'#\\$=~⎡⎢⎣⎤⎥⎦".contains(c))
}

/// A user's text for a message: in quotes, short, and with no control characters.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::new();
    for c in text.chars().take(SHOWN) {
        if c.is_control() { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    let is_cut = text.chars().nth(SHOWN).is_some();
    format!("`{shown}`{}", if is_cut { " (and more)" } else { "" })
}
