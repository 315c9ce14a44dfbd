//! From a file's bytes to text that the TOML parser accepts, however the file was saved.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, ensure, error};
use crate::limits;

pub fn read_file(path: &Path) -> Result<String> {
    read(std::fs::File::open(path).map_err(|e| error!(Io, "cannot read {}: {e}", path.display()))?, path)
}

pub fn read(source: impl Read, path: &Path) -> Result<String> {
    let (mut bytes, name) = (Vec::new(), path.display().to_string());
    source
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|e| error!(Io, "cannot read {name}: {e}"))?;
    ensure!(
        bytes.len() as u64 <= limits::FILE_BYTES,
        Limit,
        "{name} passes the limit of {} MiB",
        limits::FILE_BYTES >> 20
    );
    decode(&bytes, &name)
}

fn decode(bytes: &[u8], name: &str) -> Result<String> {
    // TOML has no NUL, so one among the first bytes is the high half of a UTF-16 character.
    let unmarked = match bytes.iter().take(64).position(|&byte| byte == 0) {
        Some(i) if i % 2 == 0 => UTF_16BE,
        Some(_) => UTF_16LE,
        None => UTF_8,
    };
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((unmarked, 0));
    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
        ensure!(!text.contains('\0'), Invalid, "{name} is not text in UTF-8 or UTF-16; save it as UTF-8");
        return Ok(text.into_owned());
    }
    ensure!(encoding == UTF_8, Invalid, "{name} is not valid UTF-16; save it as UTF-8");
    // A wrong guess of code page is harmless in a comment. Elsewhere only the signs that the Latin pages
    // share are taken, because a letter could be misread as another.
    let text = WINDOWS_1252.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
    let doubtful = places(&text)
        .find(|&(_, c, place)| place != Place::Comment && !c.is_ascii() && !"\u{a0}·²³×–“”‘’".contains(c));
    match doubtful {
        None => Ok(text),
        Some((at, c, _)) => {
            let error =
                error!(Invalid, "the file is not UTF-8, so this letter is uncertain; save the file as UTF-8");
            Err(error.at(&(at..at + c.len_utf8())).within(&text, Some(name)))
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Syntax,
    Comment,
    /// Inside a string, with its quote, and whether that is tripled.
    String(char, bool),
}

/// Each character with its offset and what it is part of.
fn places(text: &str) -> impl Iterator<Item = (usize, char, Place)> {
    let (mut place, mut skip) = (Place::Syntax, 0);
    text.char_indices().map(move |(at, c)| {
        let tripled = || text[at..].chars().take(3).eq([c; 3]);
        match (place, c) {
            _ if skip > 0 => skip -= 1,
            (Place::Syntax, '#') => place = Place::Comment,
            (Place::Syntax, '"' | '\'') => {
                (place, skip) = (Place::String(c, tripled()), 2 * usize::from(tripled()))
            }
            (Place::Comment | Place::String(_, false), '\n' | '\r') => place = Place::Syntax,
            (Place::String('"', _), '\\') => skip = 1,
            (Place::String(quote, long), _) if c == quote && (!long || tripled()) => {
                (place, skip) = (Place::Syntax, 2 * usize::from(long))
            }
            _ => {}
        }
        (at, c, place)
    })
}

/// Replaces the blanks and line ends that TOML rejects, and explains curly quotes.
pub fn tidy(text: &str, name: &str) -> Result<String> {
    let mut tidy = String::with_capacity(text.len());
    for (at, c, place) in places(text) {
        match (c, place) {
            ('\r', _) if !text[at + 1..].starts_with('\n') => tidy.push('\n'),
            ('“' | '”' | '„' | '‘' | '’' | '«' | '»', Place::Syntax) => {
                let error = error!(Invalid, "curly quotes cannot delimit a string; use straight ones (\")");
                return Err(error.at(&(at..at + c.len_utf8())).within(text, Some(name)));
            }
            ('\u{feff}' | '\u{200b}' | '\u{1a}', Place::Syntax) => {}
            (_, Place::Syntax) if c.is_whitespace() && !matches!(c, '\n' | '\r') => tidy.push(' '),
            _ => tidy.push(c),
        }
    }
    Ok(tidy)
}
