//! The files of certificates: where one is written, and `spbw verify`.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::arguments::Settings;
use super::output::print;
use super::supervisor::Supervisor;
use crate::verify::{Effort, verify};
use crate::{Error, ErrorKind, Result};

/// The exit code when a claim is not proved.
const NOT_PROVED: u8 = 4;

/// A larger file is not read, so that an endless one is refused.
const LARGEST_FILE: u64 = 1 << 30;

fn failed(action: &str, path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::new(
        ErrorKind::Io,
        format!("cannot {action} {}: {cause}", path.display()),
    )
}

/// Finds the common mistakes before a long computation, and not after it.
pub fn check_destination(out: &Path, problem: &Path) -> Result<()> {
    if out
        .canonicalize()
        .is_ok_and(|out| problem.canonicalize().is_ok_and(|problem| problem == out))
    {
        return Err(Error::new(
            ErrorKind::Invalid,
            "the certificate would overwrite the problem file",
        ));
    }
    if out.is_dir() {
        return Err(failed("write", out, "it is a folder"));
    }
    if out
        .parent()
        .is_some_and(|folder| folder != Path::new("") && !folder.is_dir())
    {
        return Err(failed("write", out, "its folder does not exist"));
    }
    Ok(())
}

pub fn write(out: &Path, certificate: &str) -> Result<()> {
    std::fs::write(out, certificate).map_err(|cause| failed("write", out, cause))
}

/// Prints the checker's report, and returns the exit code.
pub fn check(file: PathBuf, no_limit: bool, settings: Settings) -> Result<u8> {
    let effort = if no_limit {
        Effort::Unbounded
    } else {
        Effort::Bounded
    };
    let report = Supervisor::new(settings).run(
        move |_| {
            verify(&read(&file)?, effort)
                .map_err(|reason| Error::new(ErrorKind::Invalid, reason.to_string()))
        },
        &mut |_| Ok(()),
    )?;

    // A reader that goes away early must not turn a failure into the exit code of success.
    if report.holds {
        print(&[&report.text])?;
        return Ok(0);
    }
    let _ = io::Write::write_all(&mut io::stdout(), report.text.as_bytes());
    super::output::say("error: the certificate does not prove all that it claims");
    Ok(NOT_PROVED)
}

fn read(file: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    let mut read_from =
        |source: &mut dyn Read| source.take(LARGEST_FILE + 1).read_to_end(&mut bytes);
    let outcome = if file == Path::new("-") {
        read_from(&mut io::stdin())
    } else {
        std::fs::File::open(file).and_then(|mut opened| read_from(&mut opened))
    };
    outcome.map_err(|cause| failed("read", file, cause))?;

    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Error::new(
            ErrorKind::Limit,
            "the file passes the limit of 1 GiB for a certificate",
        ));
    }
    String::from_utf8(bytes).map_err(|_| {
        Error::new(
            ErrorKind::Invalid,
            "this is no certificate: it is not UTF-8 text",
        )
    })
}
