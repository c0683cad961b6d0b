//! Lines of hexadecimal integers, on standard input and output.

use std::borrow::Borrow;
use std::io::{self, BufWriter, Write};

use reseau::{Integer, Matrix};
use reseau_linalg::MatrixExt;
use reseau_rings::IntegerExt;

/// Reads a line at a time, so that the text adds little to the peak memory. The race wrote it, so
/// a fault in it is a bug, and panics.
pub struct Input;

impl Input {
    fn line<T>(&mut self, read: impl Fn(&str) -> Option<T>) -> Vec<T> {
        let line = io::stdin().lines().next().and_then(Result::ok).expect("one more line");
        line.split_ascii_whitespace().map(|word| read(word).expect("a number")).collect()
    }

    pub fn words(&mut self) -> Vec<u64> {
        self.line(|word| u64::from_str_radix(word, 16).ok())
    }

    pub fn integers(&mut self) -> Vec<Integer> {
        self.line(|word| match word.strip_prefix('-') {
            Some(digits) => Integer::from_digits(digits, 16).map(|magnitude| -magnitude),
            None => Integer::from_digits(word, 16),
        })
    }

    /// A line with the numbers of rows and columns, and then the rows, each read by `row`.
    pub fn matrix<T>(&mut self, row: impl Fn(&mut Self) -> Vec<T>) -> Matrix<T> {
        let [rows, columns] = self.words()[..] else { panic!("two sizes") };
        let mut entries = Vec::with_capacity((rows * columns) as usize);
        (0..rows).for_each(|_| entries.extend(row(self)));
        Matrix::from_entries(rows as usize, columns as usize, entries)
    }
}

pub fn print_words(words: &[u64]) -> io::Result<()> {
    print_integers(words.iter().map(|&word| Integer::from(word)))
}

pub fn print_integers(integers: impl IntoIterator<Item: Borrow<Integer>>) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for (index, integer) in integers.into_iter().enumerate() {
        let integer = integer.borrow();
        let (gap, sign) =
            (if index == 0 { "" } else { " " }, if integer.is_negative() { "-" } else { "" });
        let (top, rest) = integer.limbs().split_last().unwrap_or((&0, &[]));
        write!(out, "{gap}{sign}{top:x}")?;
        rest.iter().rev().try_for_each(|limb| write!(out, "{limb:016x}"))?;
    }
    writeln!(out)?;
    out.flush()
}
