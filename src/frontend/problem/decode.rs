//! From a file's bytes to text that the TOML parser accepts, however the file was saved.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, ensure, error};
use crate::limits;

/// The bytes that are searched for a sign of UTF-16 when a file has no byte-order mark.
const SEARCHED_BYTES: usize = 64;

/// The signs beyond ASCII that have the same byte in the Latin code pages of Windows.
const SHARED_SIGNS: &str = "\u{a0}·²³×–“”‘’";

pub fn read_file(path: &Path) -> Result<String> {
    let mut file =
        File::open(path).map_err(|cause| error!(Io, "cannot read {}: {cause}", path.display()))?;
    read(&mut file, path)
}

/// The text of `source`, which errors call `path`.
pub fn read(source: &mut dyn Read, path: &Path) -> Result<String> {
    let name = path.display().to_string();

    let mut bytes = Vec::new();
    source
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|cause| error!(Io, "cannot read {name}: {cause}"))?;
    ensure!(
        bytes.len() as u64 <= limits::FILE_BYTES,
        Limit,
        "{name} passes the limit of {} MiB",
        limits::FILE_BYTES >> 20
    );

    decode(&bytes, &name)
}

fn decode(bytes: &[u8], name: &str) -> Result<String> {
    let (encoding, mark_length) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (guess_encoding(bytes), 0));
    let bytes = &bytes[mark_length..];

    if let Some(text) = encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        ensure!(
            !text.contains('\0'),
            Invalid,
            "{name} is not text in UTF-8 or UTF-16; save it as UTF-8"
        );
        return Ok(text.into_owned());
    }

    ensure!(
        encoding == UTF_8,
        Invalid,
        "{name} is not valid UTF-16; save it as UTF-8"
    );
    decode_code_page(bytes, name)
}

/// TOML has no NUL, so one among the first bytes is the high half of a UTF-16 character.
fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes
        .iter()
        .take(SEARCHED_BYTES)
        .position(|&byte| byte == 0)
    {
        Some(offset) if offset % 2 == 0 => UTF_16BE,
        Some(_) => UTF_16LE,
        None => UTF_8,
    }
}

/// Reads a file that is not Unicode as Windows-1252.
///
/// That is a guess, and a wrong guess is harmless only in a comment. Elsewhere a letter could be
/// misread as another, so only the signs that the code pages share are accepted.
fn decode_code_page(bytes: &[u8], name: &str) -> Result<String> {
    let (text, _) = WINDOWS_1252.decode_without_bom_handling(bytes);

    for character in characters(&text) {
        let is_certain = character.value.is_ascii() || SHARED_SIGNS.contains(character.value);
        if !is_certain && character.part != Part::Comment {
            let error = error!(
                Invalid,
                "the file is not UTF-8, so this letter is uncertain; save the file as UTF-8"
            );
            return Err(character.blame(error, &text, name));
        }
    }
    Ok(text.into_owned())
}

/// Replaces the blanks and line ends that TOML rejects, and explains curly quotes.
pub fn tidy(text: &str, name: &str) -> Result<String> {
    let mut tidy = String::with_capacity(text.len());
    for character in characters(text) {
        let c = character.value;
        match (c, character.part) {
            ('\r', _) if !text[character.offset + 1..].starts_with('\n') => tidy.push('\n'),
            ('“' | '”' | '„' | '‘' | '’' | '«' | '»', Part::Syntax) => {
                let error = error!(
                    Invalid,
                    "curly quotes cannot delimit a string; use straight ones (\")"
                );
                return Err(character.blame(error, text, name));
            }
            // A byte-order mark, a space of no width, and the end-of-file mark of DOS.
            ('\u{feff}' | '\u{200b}' | '\u{1a}', Part::Syntax) => {}
            (_, Part::Syntax) if c.is_whitespace() && !matches!(c, '\n' | '\r') => tidy.push(' '),
            _ => tidy.push(c),
        }
    }
    Ok(tidy)
}

/// The parts of a TOML document that treat characters differently.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Syntax,
    Comment,
    /// A string with a tripled quote may have several lines.
    String {
        quote: char,
        is_tripled: bool,
    },
}

struct Character {
    value: char,
    /// In bytes from the start of the text.
    offset: usize,
    /// The part that the text is in after this character.
    part: Part,
}

impl Character {
    /// Makes an error point at this character of the file `name`.
    fn blame(&self, error: Error, text: &str, name: &str) -> Error {
        let span = self.offset..self.offset + self.value.len_utf8();
        error.at(&span).within(text, Some(name))
    }
}

fn characters(text: &str) -> impl Iterator<Item = Character> {
    let mut scanner = Scanner {
        part: Part::Syntax,
        to_skip: 0,
    };
    text.char_indices().map(move |(offset, value)| {
        scanner.advance(value, &text[offset..]);
        Character {
            value,
            offset,
            part: scanner.part,
        }
    })
}

/// Follows just enough of TOML to tell syntax, comments and strings apart.
struct Scanner {
    part: Part,
    /// The next characters that mean nothing of their own: the rest of a tripled quote, or the
    /// character after a backslash.
    to_skip: usize,
}

impl Scanner {
    /// Moves past `c`, which is the first character of `rest`.
    fn advance(&mut self, c: char, rest: &str) {
        if self.to_skip > 0 {
            self.to_skip -= 1;
            return;
        }

        let comes_three_times = || rest.chars().take(3).eq([c; 3]);
        match (self.part, c) {
            (Part::Syntax, '#') => self.part = Part::Comment,
            (Part::Syntax, '"' | '\'') => {
                let is_tripled = comes_three_times();
                self.part = Part::String {
                    quote: c,
                    is_tripled,
                };
                self.to_skip = if is_tripled { 2 } else { 0 };
            }
            (Part::Comment, '\n' | '\r') => self.part = Part::Syntax,
            (Part::String { is_tripled, .. }, '\n' | '\r') if !is_tripled => {
                self.part = Part::Syntax
            }
            (Part::String { quote: '"', .. }, '\\') => self.to_skip = 1,
            (Part::String { quote, is_tripled }, _)
                if c == quote && (!is_tripled || comes_three_times()) =>
            {
                self.part = Part::Syntax;
                self.to_skip = if is_tripled { 2 } else { 0 };
            }
            _ => {}
        }
    }
}
