//! Prepares the words of a command line, so that clap reads them as a mathematician means them.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};

/// What the readers of numbers take for `-`, and clap does not.
const MINUS_SIGN: &str = "\u{2212}";

/// Lets a value start with a minus sign, as in `gcd 240 -46` or `--at -x`.
///
/// Also joins an optional value to its option. It counts as one only if it is all digits, so that
/// `--deep basis.txt` names a file.
pub fn prepare(top: &Command, words: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut words = words.peekable();
    let mut prepared = Vec::from_iter(words.next());
    let mut path = vec![top];
    while let Some(mut word) = words.next() {
        let (command, text) = (path[path.len() - 1], word.to_string_lossy().into_owned());
        if text == "--" {
            prepared.push(word);
            prepared.extend(words);
            break;
        } else if let Some(subcommand) = command.find_subcommand(&text) {
            path.push(subcommand);
        } else if let Some(option) = find_option(&path, &text) {
            let is_its_value = |next: &OsString| match next.as_encoded_bytes() {
                bytes if option.is_require_equals_set() => {
                    !bytes.is_empty() && bytes.iter().all(u8::is_ascii_digit)
                }
                bytes => !bytes.starts_with(b"--") && !is_flags(&path, &next.to_string_lossy()),
            };
            if option.get_action().takes_values()
                && let Some(value) = words.next_if(is_its_value)
            {
                word.push("=");
                word.push(value);
            }
        } else if let Some(rest) = text.strip_prefix('-')
            && !(rest.is_empty() || rest.starts_with('-') || is_flags(&path, &text))
            && command.get_positionals().any(|arg| arg.get_value_hint() != ValueHint::AnyPath)
        {
            word = [MINUS_SIGN, rest].concat().into();
        }
        prepared.push(word);
    }
    prepared
}

/// The option that is all of `word`, in the command at the end of `path` or above it.
fn find_option<'a>(path: &[&'a Command], word: &str) -> Option<&'a Arg> {
    path.iter().rev().flat_map(|command| command.get_arguments()).find(|arg| {
        arg.get_long().is_some_and(|long| word.strip_prefix("--") == Some(long))
            || arg.get_short().is_some_and(|short| word == format!("-{short}"))
    })
}

/// Whether `word` is a run of short options, the last one perhaps with its value.
fn is_flags(path: &[&Command], word: &str) -> bool {
    let Some(letters) = word.strip_prefix('-').filter(|letters| !letters.is_empty()) else {
        return false;
    };
    for letter in letters.chars().filter(|&letter| letter != 'h') {
        match find_option(path, &format!("-{letter}")) {
            Some(option) if option.get_action().takes_values() => return true,
            Some(_) => {}
            None => return false,
        }
    }
    true
}
