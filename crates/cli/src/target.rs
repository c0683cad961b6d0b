//! Where a result goes: standard output, a device, or a file that is replaced as a whole.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::exit::{Failure, Outcome};
use crate::input::is_standard;
use crate::interrupt::drafts;

const MOST_LINKS: usize = 40;
const BUFFER_BYTES: usize = 1 << 16;

pub struct Target {
    name: String,
    kind: Kind,
}

enum Kind {
    Standard,
    /// A device, a pipe or an inherited descriptor: it can only be written to.
    Stream(File),
    /// The path of a file to replace, with no link in it.
    File(PathBuf),
}

/// A result that is written, but has not yet replaced its file. Dropping it leaves the file as it
/// was.
#[must_use]
pub struct Written<'a> {
    target: &'a Target,
    draft: Option<Draft>,
}

impl Target {
    /// Refuses now what could not be written later, and changes no file.
    pub fn open(path: Option<&Path>) -> Outcome<Self> {
        match path.filter(|&path| !is_standard(path) && path != Path::new("/dev/stdout")) {
            None => Ok(Self { name: "standard output".into(), kind: Kind::Standard }),
            Some(path) => {
                let name = path.display().to_string();
                let kind = examine(path).map_err(|error| failure(&name, &error))?;
                Ok(Self { name, kind })
            }
        }
    }

    /// Whether writing to one would spoil what was written to the other.
    pub fn clashes_with(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (Kind::Standard, Kind::Standard) => true,
            (Kind::File(one), Kind::File(another)) => one == another,
            _ => false,
        }
    }

    /// Writes what `content` gives. A reader that has closed its pipe wants no more: that is no
    /// failure.
    pub fn write(
        &self,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Outcome<Written<'_>> {
        let fill = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
            let outcome = content(&mut out).and_then(|()| out.flush());
            // What was buffered before a failure is no result.
            let _ = out.into_parts();
            outcome
        };
        let outcome = match &self.kind {
            Kind::Standard => fill(&mut io::stdout().lock()).map(|()| None),
            Kind::Stream(file) => fill(&mut &*file).map(|()| None),
            Kind::File(path) => Draft::beside(path).and_then(|(draft, mut file)| {
                if let Ok(old) = fs::metadata(path) {
                    file.set_permissions(old.permissions())?;
                }
                fill(&mut file)?;
                file.sync_all()?;
                Ok(Some(draft))
            }),
        };
        match outcome {
            Ok(draft) => Ok(Written { target: self, draft }),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => {
                Ok(Written { target: self, draft: None })
            }
            Err(error) => Err(failure(&self.name, &error)),
        }
    }
}

impl Written<'_> {
    pub fn commit(self) -> Outcome<()> {
        match (&self.draft, &self.target.kind) {
            (Some(draft), Kind::File(path)) => {
                fs::rename(&draft.0, path).map_err(|error| failure(&self.target.name, &error))
            }
            _ => Ok(()),
        }
    }
}

fn failure(name: &str, error: &io::Error) -> Failure {
    Failure::bad_input(format!("cannot write {name}: {error}"))
}

fn examine(path: &Path) -> io::Result<Kind> {
    let append = || OpenOptions::new().append(true).open(path);
    let Some(file) = resolve(path)? else { return append().map(Kind::Stream) };
    match fs::metadata(&file) {
        Ok(metadata) if !metadata.is_file() => return append().map(Kind::Stream),
        // A rename would replace a file that is protected against writing.
        Ok(_) => drop(append()?),
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        Err(error) => return Err(error),
    }
    Draft::beside(&file)?;
    Ok(Kind::File(file))
}

/// Follows links to the file that they name, which need not exist. `None` stands for a descriptor
/// of the process: the shell has opened that file, perhaps to append to it.
fn resolve(path: &Path) -> io::Result<Option<PathBuf>> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let names_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), names_folder)
        else {
            return Err(ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        if folder.starts_with("/proc") || folder == Path::new("/dev/fd") {
            return Ok(None);
        }
        match fs::read_link(folder.join(name)) {
            Ok(next) => path = folder.join(next),
            Err(_) => return Ok(Some(folder.join(name))),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// A new file that is removed again, unless it has been renamed.
struct Draft(PathBuf);

impl Draft {
    fn beside(file: &Path) -> io::Result<(Self, File)> {
        let (mut drafts, mut attempt) = (drafts(), 0);
        loop {
            let path = file.with_file_name(format!(".reseau-{}-{attempt}.tmp", std::process::id()));
            match File::create_new(&path) {
                Ok(file) => {
                    drafts.push(path.clone());
                    return Ok((Self(path), file));
                }
                Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
                Err(error) => return Err(error),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        drafts().retain(|path| *path != self.0);
    }
}
