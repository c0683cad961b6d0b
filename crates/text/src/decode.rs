use std::borrow::Cow;

use reseau_rings::{Error, Result};

use crate::MAX_TEXT_BYTES;

/// The starts of binary files that are given by mistake, and what to do about each.
const BINARY_FILES: [(&[u8], &str); 7] = [
    (b"\x1f\x8b", "a gzip file; unpack it first"),
    (b"BZh9", "a bzip2 file; unpack it first"),
    (b"\xfd7zXZ", "an xz file; unpack it first"),
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "a workbook; save the sheet as CSV"),
    (b"\x93NUMPY", "a binary numpy file; write it with print(a.tolist())"),
    (b"MATLAB ", "a binary MATLAB file; write it with writematrix"),
];

/// The text in `bytes`: UTF-8, UTF-16 or UTF-32, and else Latin-1. The choice of a code page cannot
/// change a number, since digits and signs are ASCII in them all.
///
/// # Errors
/// [`Error::Invalid`] for binary data, and [`Error::Limit`] past 2 GiB.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.len() > MAX_TEXT_BYTES {
        return Err(Error::Limit("the text is past the limit of 2 GiB".into()));
    }
    if let Some((_, kind)) = BINARY_FILES.iter().find(|(start, _)| bytes.starts_with(start)) {
        return Err(Error::Invalid(format!("this is not text but {kind}")));
    }
    let text: Cow<str> = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => {
            utf32(bytes, u32::from_le_bytes)?.into()
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => {
            utf32(bytes, u32::from_be_bytes)?.into()
        }
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => {
            let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
            // DOS programs end a file with Ctrl-Z.
            let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
            match str::from_utf8(bytes) {
                Ok(text) => text.into(),
                Err(_) => bytes.iter().map(|&byte| char::from(byte)).collect(),
            }
        }
    };
    if text.as_bytes().contains(&0) {
        return Err(not_text());
    }
    Ok(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().map(|&pair| unit(pair)));
    collect(characters.map(|character| character.ok()), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().map(|&four| char::from_u32(unit(four))), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Result<String> {
    if !rest.is_empty() {
        return Err(not_text());
    }
    let unmarked = characters.skip_while(|&character| character == Some('\u{feff}'));
    unmarked.collect::<Option<String>>().ok_or_else(not_text)
}

fn not_text() -> Error {
    Error::Invalid("this is binary data, or text that is cut off; save it as UTF-8 text".into())
}
