//! From the TOML of a problem file to a declaration and a list of statements.
//!
//! No expression is parsed here. Each piece of text keeps its place in the file, so that an error
//! which is found later can point at it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::decode;
use super::quoting::with_quotes;
use crate::algebra::{Declaration, StatedImage};
use crate::error::{Error, Result, abridged, ensure, error, suggestion};
use crate::frontend::bindings::Definition;
use crate::limits;
use crate::sorting::Arranged;
use crate::syntax::{SourceFile, Span, Text};

const TABLES: &[&str] = &["algebra", "input", "compute"];
const ALGEBRA_KEYS: &[&str] = &[
    "coefficients",
    "variables",
    "relations",
    "modulo",
    "invertible",
    "sigma",
    "delta",
    "order",
    "module_order",
    "family",
    "file",
];

/// What a problem file holds.
#[derive(Default)]
pub struct Contents {
    pub declaration: Declaration,
    /// In file order.
    pub statements: Vec<Statement>,
}

/// One key of `[input]` or `[compute]`, with its value.
#[derive(Clone, Debug)]
pub struct Statement {
    pub key: Text,
    pub definition: Definition,
    /// Whether it stands under `[compute]`.
    pub is_printed: bool,
}

/// Reads the text of the file at `path`.
pub fn read(text: &str, path: &Path) -> Result<Contents> {
    Reader::new(text, path, &[])?.contents(&Declaration::new())
}

/// `base` with the keys of an `[algebra]` table, which are written as in an inline table.
pub fn read_keys(keys: &str, base: &Declaration) -> Result<Declaration> {
    let contents = Reader::new(&format!("algebra = {{ {keys} }}"), Path::new("<keys>"), &[])?
        .contents(base)?;
    Ok(contents.declaration)
}

/// A TOML value with its place in the file.
type Item<'a> = Spanned<DeValue<'a>>;

/// One key of a TOML table, with its value.
struct Entry<'a> {
    key: Text,
    item: &'a Item<'a>,
}

struct Reader {
    file: Arc<SourceFile>,
    path: PathBuf,
    /// The files that led to this one through their `file` keys, and then this one.
    chain: Vec<PathBuf>,
}

impl Reader {
    fn new(text: &str, path: &Path, including: &[PathBuf]) -> Result<Self> {
        let mut chain = including.to_vec();
        chain.push(path.canonicalize().unwrap_or_else(|_| path.to_owned()));

        let name = path.display().to_string();
        let contents = decode::tidy(text, &name)?;
        Ok(Self {
            file: Arc::new(SourceFile { name, contents }),
            path: path.to_owned(),
            chain,
        })
    }

    /// The keys of the `[algebra]` table override those of `base`.
    fn contents(&self, base: &Declaration) -> Result<Contents> {
        let document =
            DeTable::parse(&self.file.contents).map_err(|cause| self.syntax_error(&cause))?;

        let mut contents = Contents::default();
        for Entry { key, item } in self.entries(document.get_ref()) {
            match key.text.as_str() {
                "algebra" => {
                    contents.declaration = self.declaration(item, base)?;
                    contents.declaration.origin = Some(key);
                }
                "input" | "compute" => {
                    for entry in self.table(item)? {
                        contents.statements.push(Statement {
                            key: entry.key,
                            definition: self.definition(entry.item)?,
                            is_printed: key.text == "compute",
                        });
                    }
                }
                name if ALGEBRA_KEYS.contains(&name) => {
                    let error = error!(
                        Invalid,
                        "unknown table `{name}`; it belongs under [algebra]"
                    );
                    return Err(key.blame(error));
                }
                _ => return Err(unknown(&key, "table", TABLES)),
            }
        }
        Ok(contents)
    }

    /// The `[algebra]` table. Its keys override those of the file that it includes.
    fn declaration(&self, table: &Item, base: &Declaration) -> Result<Declaration> {
        let entries = self.table(table)?;
        let given = |key: &str| entries.iter().find(|entry| entry.key.text == key);

        let mut declaration = match given("file") {
            Some(entry) => self.text(entry.item)?.read(|name| self.included(name))?,
            None => base.clone(),
        };

        // A family and variables stand in for each other, so either overrides the other.
        if given("family").is_some() {
            declaration.variables.clear();
            declaration.relations.clear();
        } else if given("variables").is_some() {
            declaration.family = None;
        }

        for Entry { key, item } in &entries {
            match key.text.as_str() {
                "coefficients" => declaration.coefficients = Some(self.text(item)?),
                "family" => declaration.family = Some(self.text(item)?.into()),
                "order" => declaration.order = Some(self.text(item)?),
                "module_order" => declaration.module_order = Some(self.text(item)?),
                "variables" => declaration.variables = self.texts(item)?,
                "relations" => declaration.relations = self.texts(item)?,
                "modulo" => declaration.modulo = self.texts(item)?,
                "invertible" => declaration.invertible = self.texts(item)?,
                "sigma" => declaration.sigma = self.images(item)?,
                "delta" => declaration.delta = self.images(item)?,
                "file" => {}
                _ => return Err(unknown(key, "key", ALGEBRA_KEYS)),
            }
        }
        Ok(declaration)
    }

    /// The declaration in the file that a `file` key names.
    fn included(&self, name: &str) -> Result<Declaration> {
        let path = self.path.parent().unwrap_or(Path::new("")).join(name);
        let shown = path.display();

        // Reading a pipe or a device might never end.
        let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        ensure!(
            !is_special,
            Io,
            "cannot read {shown}: it is not a regular file"
        );

        let reader = Self::new(&decode::read_file(&path)?, &path, &self.chain)?;
        ensure!(
            reader.chain.iter().all_unique(),
            Invalid,
            "{shown} includes itself"
        );
        ensure!(
            reader.chain.len() <= limits::FILE_DEPTH,
            Limit,
            "the chain of files passes the limit of {}",
            limits::FILE_DEPTH
        );

        let declaration = reader.contents(&Declaration::new())?.declaration;
        ensure!(
            declaration.origin.is_some(),
            Invalid,
            "{shown} has no [algebra] table"
        );
        Ok(declaration)
    }

    /// The table `sigma` or `delta`, which has for each variable a table of generators.
    fn images(&self, item: &Item) -> Result<Vec<StatedImage>> {
        let mut images = Vec::new();
        for variable in self.table(item)? {
            for generator in self.table(variable.item)? {
                images.push(StatedImage {
                    variable: variable.key.clone(),
                    generator: generator.key,
                    image: self.text(generator.item)?,
                });
            }
        }
        Ok(images)
    }

    /// An expression, or an array of expressions and of arrays, which stand for vectors.
    fn definition(&self, item: &Item) -> Result<Definition> {
        let Some(array) = item.get_ref().as_array() else {
            return Ok(Definition::Expression(self.text(item)?));
        };

        let mut rows = Vec::new();
        for row in array.iter() {
            rows.push(match row.get_ref() {
                DeValue::Array(_) => Definition::Vector {
                    place: Text::from_file("", &self.file, row.span()),
                    entries: self.texts(row)?,
                },
                _ => Definition::Expression(self.text(row)?),
            });
        }
        Ok(Definition::List(rows))
    }

    /// The entries of a table, in file order.
    fn entries<'a>(&self, table: &'a DeTable<'a>) -> Vec<Entry<'a>> {
        let mut entries = Vec::new();
        for (key, item) in table.iter().arranged_by_key(|(key, _)| key.span().start) {
            let key = Text::from_file(&**key.get_ref(), &self.file, key.span());
            entries.push(Entry { key, item });
        }
        entries
    }

    fn table<'a>(&self, item: &'a Item<'a>) -> Result<Vec<Entry<'a>>> {
        match item.get_ref().as_table() {
            Some(table) => Ok(self.entries(table)),
            None => Err(self.expected("a table", item)),
        }
    }

    /// A string, or a TOML number as the expression that has its exact value.
    fn text(&self, item: &Item) -> Result<Text> {
        let text = match item.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(n) if n.radix() == 10 => n.as_str().replace('_', ""),
            DeValue::Integer(n) => match i128::from_str_radix(n.as_str(), n.radix()) {
                Ok(n) => n.to_string(),
                Err(_) => return Err(self.expected("a smaller number", item)),
            },
            // The digits are taken as they are spelt, so 0.1 is exactly 1/10. The only floats
            // with an `n` are `inf` and `nan`.
            DeValue::Float(x) if !x.as_str().contains('n') => {
                x.as_str().replace('_', "").replace(['e', 'E'], "*10^")
            }
            _ => return Err(self.expected("a string", item)),
        };
        Ok(Text::from_file(text, &self.file, item.span()))
    }

    fn texts(&self, item: &Item) -> Result<Vec<Text>> {
        match item.get_ref().as_array() {
            Some(array) => array.iter().map(|item| self.text(item)).collect(),
            None => Err(self.expected("an array of strings, such as [\"x\", \"y\"]", item)),
        }
    }

    fn blame(&self, span: Span, error: Error) -> Error {
        error
            .at(&span)
            .within(&self.file.contents, Some(&self.file.name))
    }

    fn expected(&self, wanted: &str, item: &Item) -> Error {
        let found = item.get_ref().type_str();
        self.blame(
            item.span(),
            error!(Invalid, "expected {wanted}, found a TOML {found}"),
        )
    }

    fn syntax_error(&self, cause: &toml::de::Error) -> Error {
        let span = cause.span().unwrap_or(0..0);
        let message = cause.message().trim_end();

        let error = if self.has_comma_between_digits(span.start) {
            error!(
                Invalid,
                "this looks like a decimal comma; write a point, as in 1.5"
            )
        } else if message.contains("recurs") {
            // The parser says that it has reached its limit on recursion only in its message.
            error!(Limit, "the nesting of arrays passes the limit")
        } else if let Some(line) = with_quotes(&self.file.contents, span.start) {
            error!(
                Invalid,
                "this is not valid TOML: text needs quotes; write {}",
                abridged(&line, 200)
            )
        } else {
            error!(Invalid, "this is not valid TOML: {message}")
        };
        self.blame(span, error)
    }

    fn has_comma_between_digits(&self, offset: usize) -> bool {
        let around = self
            .file
            .contents
            .as_bytes()
            .get(offset.saturating_sub(1)..offset + 2);
        matches!(around, Some([b'0'..=b'9', b',', b'0'..=b'9']))
    }
}

/// The error for a key that is not among those `known`. `what` says whether it names a table.
fn unknown(key: &Text, what: &str, known: &[&str]) -> Error {
    let shown = abridged(&key.text, 60);
    let advice = suggestion(&key.text, known);
    let known = known.join(", ");
    key.blame(error!(
        Invalid,
        "unknown {what} `{shown}`: expected one of {known}{advice}"
    ))
}
