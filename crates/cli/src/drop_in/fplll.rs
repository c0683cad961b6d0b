use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use reseau::matrices::Matrices;
use reseau::{
    BkzOptions, Control, Found, Integer, Integers, LllOptions, Matrix, SearchOptions, bkz, cvp,
    hkz, lll, read_matrix, svp,
};
use reseau_text::{decode, read_rational, split_off_vector};

use super::{Arguments, unsupported, write_rows};
use crate::arguments::Vector;
use crate::exit::{Failure, Outcome};
use crate::input::read_bytes;
use crate::output::bracketed;
use crate::target::Target;

const HELP: &str = "\
Usage: reseau fplll [options] [file]
  -a lll|bkz|hkz|svp|cvp   what to do; for cvp the target follows the basis
  -d DELTA, -e ETA         what reduced means
  -b BLOCK                 the block size of bkz
  -bkzmaxloops N, -bkzmaxtime SECONDS, -bkzautoabort
  -of LETTERS              b basis, u transform, v its inverse, each with k for commas;
                           s vector, c its coordinates; t status
Accepted and ignored: -f -p -z -m -y -l -r -c -t -v -nolll -s -bkzghbound -bkzboundedlll

Example:
  reseau fplll -a bkz -b 20 -of bu basis.txt";

/// Up to this block size nothing is pruned, so the tours can run until they find nothing.
const CONVERGING_BLOCK: usize = 20;

#[derive(Default)]
struct Request {
    action: Option<String>,
    lll: LllOptions,
    block: Option<usize>,
    tours: Option<usize>,
    seconds: Option<f64>,
    auto_abort: bool,
    letters: Option<String>,
    file: Option<PathBuf>,
}

pub(super) fn run(mut arguments: Arguments) -> Outcome<()> {
    let (mut request, target) = (Request::default(), Target::open(None)?);
    while let Some(word) = arguments.0.next() {
        match &*word.to_string_lossy() {
            "-h" | "--help" => return target.write(|out| writeln!(out, "{HELP}"))?.commit(),
            "-a" => request.action = Some(arguments.value("-a", str::parse)?),
            flag @ ("-d" | "-delta") => request.lll.delta = arguments.value(flag, read_rational)?,
            flag @ ("-e" | "-eta") => request.lll.eta = arguments.value(flag, read_rational)?,
            "-b" => request.block = Some(arguments.value("-b", str::parse)?),
            flag @ "-bkzmaxloops" => request.tours = Some(arguments.value(flag, str::parse)?),
            flag @ "-bkzmaxtime" => request.seconds = Some(arguments.value(flag, str::parse)?),
            "-bkzautoabort" => request.auto_abort = true,
            "-of" => request.letters = Some(arguments.value("-of", str::parse)?),
            // These say only how fplll should get there.
            flag @ ("-f" | "-p" | "-z" | "-m" | "-l" | "-r" | "-c" | "-t" | "-theta" | "-s"
            | "-bkzghbound") => {
                arguments.value(flag, str::parse::<String>)?;
            }
            "-v" | "-y" | "-nolll" | "-bkzboundedlll" => {}
            flag if flag.len() > 1 && flag.starts_with('-') => return Err(unsupported(flag)),
            _ if request.file.is_some() => {
                return Err(Failure::bad_input("there is more than one input file"));
            }
            _ => request.file = Some(word.into()),
        }
    }
    let (is_search, allowed) = match request.action.as_deref().unwrap_or("lll") {
        "bkz" if request.block.is_none() => return Err(Failure::bad_input("Option -b is missing")),
        "lll" | "hlll" | "bkz" | "hkz" => (false, "buvkt"),
        "svp" | "cvp" => (true, "sct"),
        action => return Err(unsupported(&format!("-a {action}"))),
    };
    let letters = request.letters.clone().unwrap_or(allowed[..1].into());
    if let Some(letter) = letters.chars().find(|&letter| !allowed.contains(letter)) {
        return Err(unsupported(&format!("-of {letter}")));
    }
    let bytes = read_bytes(request.file.as_deref().unwrap_or("-".as_ref()))?;
    if is_search {
        let found = request.search(&decode(&bytes)?)?;
        let line = |letter| {
            if letter == 't' {
                "0".into()
            } else {
                bracketed(if letter == 's' { &found.vector } else { &found.coordinates })
            }
        };
        return target
            .write(|out| letters.chars().try_for_each(|letter| writeln!(out, "{}", line(letter))))?
            .commit();
    }
    let matrices = request.reduce(&read_matrix(bytes, None)?, &letters)?;
    target.write(|out| write_matrices(out, &matrices, &letters))?.commit()
}

impl Request {
    fn search(&self, text: &str) -> Outcome<Found<Integer>> {
        if self.action.as_deref() == Some("svp") {
            return Ok(svp(&read_matrix(text, None)?, &SearchOptions::new())?);
        }
        let (basis, target) = split_off_vector(text)
            .ok_or_else(|| Failure::bad_input("no target follows the basis"))?;
        Ok(cvp(&read_matrix(basis, None)?, &Vector::read(target)?.0, &SearchOptions::new())?)
    }

    /// The basis, the transform and its inverse, as far as `letters` ask for them.
    fn reduce(
        &self,
        input: &Matrix<Integer>,
        letters: &str,
    ) -> Outcome<[Option<Matrix<Integer>>; 3]> {
        let options = self.lll.clone().transform(letters.contains(['u', 'v']));
        let reduction = match (self.action.as_deref(), self.block) {
            (Some("hkz"), _) => hkz(input, &options)?,
            (Some("bkz"), Some(block)) => {
                let limit = self
                    .seconds
                    .filter(|&seconds| seconds > 0.0)
                    .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                let control = limit.into_iter().fold(Control::new(), Control::time_limit);
                let mut options = BkzOptions::new(block)
                    .auto_abort(self.auto_abort || block > CONVERGING_BLOCK)
                    .lll(options.control(control));
                options.tours = self.tours.filter(|&tours| tours > 0);
                let mut reduction = bkz(input, &options)?;
                if reduction.status != reseau::Status::Certified {
                    // The limit is on the tours: fplll's result is LLL-reduced all the same.
                    let rest = lll(&reduction.basis, &options.lll.control(Control::new()))?;
                    let both = rest.transform.as_ref().zip(reduction.transform.as_ref());
                    reduction.transform = both
                        .map(|(last, first)| Matrices::new(Integers).product(last, first))
                        .transpose()?;
                    reduction.basis = rest.basis;
                }
                reduction
            }
            _ => lll(input, &options)?,
        };
        let transform = reduction.transform.as_ref().filter(|_| letters.contains('v'));
        let inverse =
            transform.map(|transform| Matrices::new(Integers).inverse(transform)).transpose()?;
        Ok([Some(reduction.basis), reduction.transform, inverse])
    }
}

fn write_matrices(
    out: &mut dyn Write,
    matrices: &[Option<Matrix<Integer>>; 3],
    letters: &str,
) -> io::Result<()> {
    for (place, letter) in letters.char_indices() {
        let has_commas = letters[place + 1..].starts_with('k');
        match "buv".find(letter).and_then(|index| matrices[index].as_ref()) {
            Some(matrix) => write_rows(
                out,
                matrix,
                if has_commas { [", ", "", ",\n", ""] } else { [" ", " ", "\n", "\n"] },
            )?,
            None if letter == 't' => writeln!(out, "0")?,
            None => {}
        }
    }
    Ok(())
}
