use std::f64::consts::{E, PI};
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Instant;

use reseau::{
    BkzOptions, Control, Integer, LllOptions, Matrix, Rational, bkz, lll, profile, read_matrix,
};
use reseau_linalg::MatrixExt;
use reseau_rings::longest_bits;
use reseau_text::read_rational;

use super::{Arguments, unsupported, write_rows};
use crate::exit::{Failure, Outcome};
use crate::input::read_bytes;
use crate::target::Target;

const HELP: &str = "\
Usage: reseau flatter [-v] [-q] [-p] [-alpha ALPHA | -rhf RHF | -delta DELTA] [INFILE [OUTFILE]]
  -v  tell sizes and quality on standard error
  -q  do not write the lattice
  -p  write the profile on standard error
The result is always LLL-reduced. Better quality is reached by deep insertions or BKZ.
Accepted and ignored: -logcond

Example:
  reseau flatter -rhf 1.015 basis.txt reduced.txt";

/// flatter's default root Hermite factor, which LLL reaches.
const USUAL_RHF: f64 = 1.0219;
/// The block sizes that a quality may ask for, and how much more than theory says is used.
const BLOCKS: std::ops::Range<usize> = 40..100;
const SPARE_BLOCK: usize = 10;

pub(super) fn run(mut arguments: Arguments) -> Outcome<()> {
    let (mut flags, mut files, mut options) =
        (String::new(), Vec::<PathBuf>::new(), LllOptions::new());
    let mut alpha = 2.0 * USUAL_RHF.log2();
    while let Some(word) = arguments.0.next() {
        match &*word.to_string_lossy() {
            "-h" | "--help" => {
                return Target::open(None)?.write(|out| writeln!(out, "{HELP}"))?.commit();
            }
            flag @ ("-v" | "-q" | "-p") => flags += flag,
            "-alpha" => alpha = arguments.value("-alpha", str::parse)?,
            "-rhf" => alpha = 2.0 * arguments.value("-rhf", str::parse::<f64>)?.log2(),
            "-delta" => {
                options.delta = options.delta.max(arguments.value("-delta", read_rational)?)
            }
            "-logcond" => drop(arguments.value("-logcond", str::parse::<String>)?),
            flag if flag.len() > 1 && flag.starts_with('-') => return Err(unsupported(flag)),
            _ => files.push(word.into()),
        }
    }
    if files.len() > 2 {
        return Err(Failure::bad_input("there are more than two files"));
    }
    options.deep = if options.delta > Rational::new(99, 100)? { 4 } else { 0 };
    let target = Target::open(files.get(1).map(PathBuf::as_path))?;
    let input: Matrix<Integer> =
        read_matrix(read_bytes(files.first().map_or("-".as_ref(), PathBuf::as_path))?, None)?;
    let (start, block) = (Instant::now(), block_for(alpha, input.row_count())?);
    let basis = match block {
        Some(block) => bkz(&input, &BkzOptions::new(block).slope(-alpha).lll(options))?.basis,
        None => lll(&input, &options)?.basis,
    };
    let milliseconds = start.elapsed().as_millis();
    if !flags.contains('q') {
        target.write(|out| write_rows(out, &basis, [" ", "", "\n", "\n"]))?.commit()?;
    }
    if !flags.contains(['v', 'p']) {
        return Ok(());
    }
    let (found, mut report) = (profile(&basis, &Control::new())?, String::new());
    if flags.contains('v') {
        report += &format!(
            "Input lattice of rank {} and dimension {}\nLargest entry is {} bits in length.\n\
             Target reduction quality alpha = {alpha:.7}, rhf = {:.4}\nReduction took {milliseconds} milliseconds.\n\
             Achieved reduction quality alpha = {:.7}, rhf = {:.6}\n",
            input.row_count(),
            input.column_count(),
            longest_bits(input.entries()),
            (alpha / 2.0).exp2(),
            (-found.slope).max(0.0),
            found.root_hermite_factor
        );
    }
    if flags.contains('p') {
        let levels = String::from_iter(found.log2_norms.iter().map(|level| format!("{level:.6} ")));
        report += &format!("Output profile:\n{levels}\n");
    }
    // A closed standard error is no reason to fail.
    let _ = io::stderr().write_all(report.as_bytes());
    Ok(())
}

/// The block size that gives a profile which falls by `alpha` a row; `None` if LLL does.
fn block_for(alpha: f64, rank: usize) -> Outcome<Option<usize>> {
    if alpha >= 2.0 * USUAL_RHF.log2() {
        return Ok(None);
    }
    // Chen's estimate of BKZ's root Hermite factor.
    let fall = |block: f64| {
        (block / (2.0 * PI * E) * (PI * block).powf(1.0 / block)).log2() / (block - 1.0)
    };
    match BLOCKS.into_iter().find(|&block| fall(block as f64) <= alpha || block >= rank) {
        Some(block) if alpha > 0.0 => Ok(Some(block + SPARE_BLOCK)),
        _ => Err(Failure::bad_input(
            "the quality that -alpha or -rhf asks for is out of reach; ask for an RHF of 1.0095 or more",
        )),
    }
}
