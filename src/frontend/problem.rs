//! Problem files: an `[algebra]`, `[input]` names and `[compute]` results.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::session::{Definition, Session};
use super::{Answer, Format, decode};
use crate::algebra::Declaration;
use crate::error::{Error, Result, abridged, ensure, error, suggestion};
use crate::limits;
use crate::syntax::{SourceFile, Span, Text};

const TABLES: [&str; 3] = ["algebra", "input", "compute"];
const KEYS: [&str; 9] =
    ["coefficients", "variables", "relations", "sigma", "delta", "order", "module_order", "family", "file"];

/// A problem file that has been read, but not yet checked or run.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    declaration: Declaration,
    /// In file order: the name, its definition, and whether it is printed.
    bindings: Vec<(Text, Definition, bool)>,
}

impl From<Declaration> for Problem {
    /// A problem with this algebra and no names.
    fn from(declaration: Declaration) -> Self {
        Self { declaration, bindings: Vec::new() }
    }
}

impl Problem {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        Reader::new(&decode::read_file(path.as_ref())?, path.as_ref(), &[])?.problem()
    }

    /// Reads a file's contents. `path` names it in errors, and is what a `file` key is relative to.
    pub fn from_reader(contents: impl std::io::Read, path: impl AsRef<Path>) -> Result<Self> {
        Reader::new(&decode::read(contents, path.as_ref())?, path.as_ref(), &[])?.problem()
    }

    /// The `[algebra]` table.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// Builds the algebra and gives a session with the file's names. Each is computed when it is first used.
    pub fn session(&self) -> Result<Session> {
        let mut session = Session::new(self.declaration.build()?);
        self.bindings
            .iter()
            .try_for_each(|(name, definition, _)| session.define(name, definition.clone()))?;
        Ok(session)
    }

    /// Computes every name in file order, and hands over each `[compute]` result as soon as it is known.
    pub fn run(&self, format: Format, mut deliver: impl FnMut(Answer) -> Result<()>) -> Result<()> {
        let session = self.session()?;
        for (index, (name, _, printed)) in self.bindings.iter().enumerate() {
            let answer = session.answer(index, printed.then_some(format)).map_err(|e| name.blame(e))?;
            answer.map_or(Ok(()), &mut deliver)?;
        }
        Ok(())
    }

    /// Every `[compute]` result.
    pub fn answers(&self, format: Format) -> Result<Vec<Answer>> {
        let mut answers = Vec::new();
        self.run(format, |answer| {
            answers.push(answer);
            Ok(())
        })?;
        Ok(answers)
    }
}

struct Reader {
    file: Arc<SourceFile>,
    path: PathBuf,
    /// The files that include this one, and last this one.
    chain: Vec<PathBuf>,
}

type Item<'a> = Spanned<DeValue<'a>>;

impl Reader {
    fn new(text: &str, path: &Path, including: &[PathBuf]) -> Result<Self> {
        let name = path.display().to_string();
        let chain = [including, &[path.canonicalize().unwrap_or_else(|_| path.to_owned())]].concat();
        Ok(Self {
            file: Arc::new(SourceFile { contents: decode::tidy(text, &name)?, name }),
            path: path.to_owned(),
            chain,
        })
    }

    fn blame(&self, span: Span, error: Error) -> Error {
        error.at(&span).within(&self.file.contents, Some(&self.file.name))
    }

    fn expected(&self, what: &str, item: &Item) -> Error {
        self.blame(
            item.span(),
            error!(Invalid, "expected {what}, found a TOML {}", item.get_ref().type_str()),
        )
    }

    fn unknown(&self, key: &Text, what: &str, known: &[&str]) -> Error {
        let advice = match suggestion(&key.text, known) {
            _ if known == TABLES && KEYS.contains(&&*key.text) => "; it belongs under [algebra]".into(),
            near => format!(": expected one of {}{near}", known.join(", ")),
        };
        key.blame(error!(Invalid, "unknown {what} `{}`{advice}", abridged(&key.text, 60)))
    }

    /// A table's entries in file order.
    fn entries<'a>(&self, table: &'a DeTable<'a>) -> Vec<(Text, &'a Item<'a>)> {
        let sorted = table.iter().sorted_by_key(|(key, _)| key.span().start);
        sorted.map(|(key, item)| (Text::from_file(&**key.get_ref(), &self.file, key.span()), item)).collect()
    }

    fn table<'a>(&self, item: &'a Item<'a>) -> Result<Vec<(Text, &'a Item<'a>)>> {
        item.get_ref()
            .as_table()
            .map(|table| self.entries(table))
            .ok_or_else(|| self.expected("a table", item))
    }

    fn problem(&self) -> Result<Problem> {
        let document = DeTable::parse(&self.file.contents).map_err(|e| self.syntax_error(&e))?;
        let mut problem = Problem::default();
        for (key, item) in self.entries(document.get_ref()) {
            match &*key.text {
                "algebra" => {
                    problem.declaration = Declaration { origin: Some(key), ..self.declaration(item)? }
                }
                "input" | "compute" => {
                    for (name, item) in self.table(item)? {
                        problem.bindings.push((name, self.definition(item)?, key.text == "compute"));
                    }
                }
                _ => return Err(self.unknown(&key, "table", &TABLES)),
            }
        }
        Ok(problem)
    }

    fn syntax_error(&self, error: &toml::de::Error) -> Error {
        let message = error.message().trim_end();
        let found = if message.contains("recurs") {
            error!(Limit, "the nesting of arrays passes the limit")
        } else {
            error!(Invalid, "this is not valid TOML: {message}")
        };
        let span = error.span().unwrap_or(0..0);
        let near = self
            .file
            .contents
            .as_bytes()
            .get(span.start.saturating_sub(1)..(span.start + 2).min(self.file.contents.len()));
        if matches!(near, Some([b'0'..=b'9', b',', b'0'..=b'9'])) {
            return self
                .blame(span, error!(Invalid, "this looks like a decimal comma; write a point, as in 1.5"));
        }
        self.blame(span, found)
    }

    fn text(&self, item: &Item) -> Result<Text> {
        let text = match item.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(n) if n.radix() == 10 => n.as_str().replace('_', ""),
            DeValue::Integer(n) => i128::from_str_radix(n.as_str(), n.radix())
                .map_err(|_| self.expected("a smaller number", item))?
                .to_string(),
            // The digits are taken as they are spelt, so 0.1 is exactly 1/10.
            DeValue::Float(x) if !x.as_str().contains('n') => {
                x.as_str().replace('_', "").replace(['e', 'E'], "*10^")
            }
            _ => return Err(self.expected("a string", item)),
        };
        Ok(Text::from_file(text, &self.file, item.span()))
    }

    fn texts(&self, item: &Item) -> Result<Vec<Text>> {
        let array = item
            .get_ref()
            .as_array()
            .ok_or_else(|| self.expected("an array of strings, such as [\"x\", \"y\"]", item))?;
        array.iter().map(|item| self.text(item)).collect()
    }

    fn definition(&self, item: &Item) -> Result<Definition> {
        let Some(items) = item.get_ref().as_array() else {
            return self.text(item).map(Definition::Expression);
        };
        let row = |item: &Item| match item.get_ref() {
            DeValue::Array(_) => {
                Ok(Definition::Vector(Text::from_file("", &self.file, item.span()), self.texts(item)?))
            }
            _ => self.text(item).map(Definition::Expression),
        };
        items.iter().map(row).try_collect().map(Definition::List)
    }

    fn images(&self, item: &Item) -> Result<Vec<[Text; 3]>> {
        let mut images = Vec::new();
        for (variable, table) in self.table(item)? {
            for (generator, image) in self.table(table)? {
                images.push([variable.clone(), generator, self.text(image)?]);
            }
        }
        Ok(images)
    }

    fn declaration(&self, table: &Item) -> Result<Declaration> {
        let entries = self.table(table)?;
        let given = |name: &str| entries.iter().find(|(key, _)| key.text == name).map(|(_, item)| *item);
        let mut declaration =
            given("file").map_or_else(|| Ok(Declaration::new()), |item| self.included(&self.text(item)?))?;
        // A family and variables stand in for each other, so either overrides the other.
        if given("family").is_some() {
            (declaration.variables, declaration.relations) = Default::default();
        } else if given("variables").is_some() {
            declaration.family = None;
        }
        for (key, item) in &entries {
            match &*key.text {
                "coefficients" => declaration.coefficients = Some(self.text(item)?),
                "family" => declaration.family = Some(self.text(item)?),
                "order" => declaration.order = Some(self.text(item)?),
                "module_order" => declaration.module_order = Some(self.text(item)?),
                "variables" => declaration.variables = self.texts(item)?,
                "relations" => declaration.relations = self.texts(item)?,
                "sigma" => declaration.sigma = self.images(item)?,
                "delta" => declaration.delta = self.images(item)?,
                "file" => {}
                _ => return Err(self.unknown(key, "key", &KEYS)),
            }
        }
        Ok(declaration)
    }

    fn included(&self, name: &Text) -> Result<Declaration> {
        name.read(|name| {
            let path = self.path.parent().unwrap_or(Path::new("")).join(name);
            let special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
            ensure!(!special, Io, "cannot read {}: it is not a regular file", path.display());
            let reader = Self::new(&decode::read_file(&path)?, &path, &self.chain)?;
            if !reader.chain.iter().all_unique() {
                return Err(error!(Invalid, "{} includes itself", path.display()));
            }
            ensure!(
                reader.chain.len() <= limits::FILE_DEPTH,
                Limit,
                "the chain of files passes the limit of {}",
                limits::FILE_DEPTH
            );
            let declaration = reader.problem()?.declaration;
            ensure!(declaration.origin.is_some(), Invalid, "{} has no [algebra] table", path.display());
            Ok(declaration)
        })
    }
}
