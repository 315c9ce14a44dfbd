//! Finds the problem that an argument names.

use std::path::Path;

use crate::frontend::{Problem, catalogue};
use crate::{Declaration, Result};

/// A problem file, or standard input for `-`.
pub fn file(path: &Path) -> Result<Problem> {
    if path == Path::new("-") {
        Problem::from_reader(std::io::stdin(), "<stdin>")
    } else {
        Problem::read(path)
    }
}

/// A problem file, or a family such as `weyl(2)`. A file of that name comes first.
pub fn file_or_family(argument: &str) -> Result<Problem> {
    let path = Path::new(argument);
    let is_call = argument.trim_end().ends_with(')');

    // A name such as `sl2` is no family, but the library can say which one was meant.
    let stem = argument.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_family_name = catalogue()
        .iter()
        .any(|entry| entry.is_family && [argument, stem].contains(&entry.name));

    if (is_call || is_family_name) && !path.exists() {
        Ok(Declaration::new().family(argument).into())
    } else {
        file(path)
    }
}
