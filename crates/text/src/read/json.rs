//! A JSON object that holds a matrix, as `--json` prints it. Arrays are read as any brackets are.

use reseau_rings::Result;

use super::Reader;
use super::shape::Shape;
use crate::cursor::Cursor;

/// The keys that may hold the matrix; the earliest one present is read.
const KEYS: [&str; 3] = ["basis", "matrix", "gram"];

pub(super) fn is_at_object(mut cursor: Cursor) -> bool {
    cursor.eat("{") && take_key(&mut cursor).is_some()
}

/// Takes `"key":` and the blanks around it.
fn take_key<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.skip_blank();
    let key = take_string(cursor)?;
    cursor.skip_blank();
    let has_colon = cursor.eat(":");
    cursor.skip_blank();
    has_colon.then_some(key)
}

/// Takes a string in JSON's quotes or Python's.
fn take_string<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    let quote = Some(cursor.peek()).filter(|quote| b"\"'".contains(quote))?;
    let (rest, mut escaped) = (&cursor.rest()[1..], false);
    let length = rest.bytes().position(|byte| {
        let ends = byte == quote && !escaped;
        escaped = byte == b'\\' && !escaped;
        ends
    });
    cursor.at = length.map_or(cursor.text.len(), |length| cursor.at + length + 2);
    length.map(|length| &rest[..length])
}

/// Moves to the comma or brace after a value, or to the end of the text.
fn skip_value(cursor: &mut Cursor) {
    let mut depth = 0usize;
    loop {
        cursor.take_while(|c| !matches!(c, '[' | ']' | '{' | '}' | ',' | '"' | '\''));
        match cursor.peek() {
            b'"' | b'\'' => {
                take_string(cursor);
                continue;
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' if depth > 0 => depth -= 1,
            b',' if depth > 0 => {}
            _ => return,
        }
        cursor.at += 1;
    }
}

impl Reader<'_> {
    pub(super) fn json_object(&mut self) -> Result<Shape> {
        let (start, mut places) = (self.cursor.at, [None; KEYS.len()]);
        self.cursor.eat("{");
        loop {
            let key = take_key(&mut self.cursor).ok_or_else(|| self.cursor.unexpected("a key"))?;
            if let Some(rank) = KEYS.iter().position(|&known| known == key)
                && places[rank].replace(self.cursor.at).is_some()
            {
                let message = format!("a second \"{key}\" starts here; give one matrix alone");
                return Err(self.cursor.fault(self.cursor.at, message));
            }
            skip_value(&mut self.cursor);
            let has_comma = self.cursor.eat(",");
            self.cursor.skip_blank();
            if !has_comma || self.cursor.peek() == b'}' {
                break;
            }
        }
        if !self.cursor.eat("}") {
            return Err(self.cursor.unexpected("the `}` that ends the object"));
        }
        self.expect_end()?;
        self.cursor.at = places.into_iter().flatten().next().ok_or_else(|| {
            self.cursor.fault(start, r#"the object has no key "basis", "matrix" or "gram""#)
        })?;
        if self.cursor.peek() != b'[' {
            return Err(self.cursor.unexpected("an array of rows"));
        }
        let whole = self.value()?;
        self.cursor.skip_blank();
        if !matches!(self.cursor.peek(), b',' | b'}') {
            return Err(self.cursor.unexpected("`,` or `}`"));
        }
        self.shape_of(whole)
    }
}
