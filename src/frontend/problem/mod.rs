//! Problem files: an `[algebra]`, `[input]` names and `[compute]` results.
//!
//! - `decode` turns a file's bytes into text that the TOML parser accepts.
//! - `reader` turns that text into a declaration and a list of statements.
//! - `quoting` explains a value that has no quotes.

mod decode;
mod quoting;
mod reader;

use std::path::Path;

use reader::{Contents, Statement};

use super::audit::Auditor;
use super::export::{Peer, Script};
use super::output::{Answer, Format};
use super::session::Session;
use super::typed::Value;
use crate::algebra::Declaration;
use crate::context::Context;
use crate::error::Result;

/// A problem file that has been read, but not yet checked or run.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    declaration: Declaration,
    /// In file order.
    statements: Vec<Statement>,
}

impl From<Declaration> for Problem {
    /// A problem with this algebra and no names.
    fn from(declaration: Declaration) -> Self {
        Self {
            declaration,
            statements: Vec::new(),
        }
    }
}

impl Problem {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_text(&decode::read_file(path)?, path)
    }

    /// Reads a file's contents. `path` names it in errors, and is what a `file` key is relative to.
    pub fn from_reader(mut contents: impl std::io::Read, path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::from_text(&decode::read(&mut contents, path)?, path)
    }

    fn from_text(text: &str, path: &Path) -> Result<Self> {
        let Contents {
            declaration,
            statements,
        } = reader::read(text, path)?;
        Ok(Self {
            declaration,
            statements,
        })
    }

    /// The same problem with some keys of its `[algebra]` table set anew. They are written as in a
    /// file, with commas between them: `coefficients = "GF(7)", order = "lex"`.
    pub fn with_keys(&self, keys: &str) -> Result<Self> {
        Ok(Self {
            declaration: reader::read_keys(keys, &self.declaration)?,
            statements: self.statements.clone(),
        })
    }

    /// The `[algebra]` table.
    pub fn declaration(&self) -> &Declaration {
        &self.declaration
    }

    /// Builds the algebra and gives a session with the file's names. Each is computed when it is
    /// first used.
    pub fn session(&self) -> Result<Session> {
        let algebra = Context::enter(|context| self.declaration.build_in(context))?;

        let mut session = Session::new(algebra);
        for statement in &self.statements {
            session.define(&statement.key, statement.definition.clone())?;
        }
        Ok(session)
    }

    /// Computes every name in file order, and hands over each `[compute]` result as soon as it is
    /// known.
    pub fn run(&self, format: Format, mut deliver: impl FnMut(Answer) -> Result<()>) -> Result<()> {
        self.run_in(&self.session()?, None, format, &mut deliver)
    }

    /// As [`run`](Self::run), and returns the text of a certificate for [`verify`](crate::verify::verify). Each
    /// result without evidence gets a [note](crate::Options::on_note). A result is not marked as probabilistic
    /// if every unproved step under it is certified.
    ///
    /// ```
    /// use spbw::frontend::{Format, Problem};
    /// use spbw::verify::{Effort, verify};
    ///
    /// let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]\nG = 'gb([x1*d1 - 1, d1^3])'";
    /// let certificate = Problem::from_reader(file.as_bytes(), "example.toml")?.certify(Format::Text, |_| Ok(()))?;
    /// assert!(verify(&certificate, Effort::Bounded).is_ok_and(|report| report.holds));
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn certify(
        &self,
        format: Format,
        mut deliver: impl FnMut(Answer) -> Result<()>,
    ) -> Result<String> {
        let session = self.session()?;
        let auditor = Context::enter(|context| Auditor::new(session.algebra(), context))?;

        self.run_in(&session, Some(&auditor), format, &mut deliver)?;
        Context::enter(|context| Ok(auditor.finish(context)))
    }

    fn run_in(
        &self,
        session: &Session,
        auditor: Option<&Auditor>,
        format: Format,
        deliver: &mut dyn FnMut(Answer) -> Result<()>,
    ) -> Result<()> {
        // `deliver` is the user's code, so the context is entered anew between its calls.
        for (number, statement) in self.statements.iter().enumerate() {
            if let Some(auditor) = auditor {
                Context::enter(|context| {
                    session.audit(number, auditor, statement.is_printed, context)
                })
                .map_err(|error| statement.key.blame(error))?;
            }
            if let Some(answer) = self.answer(session, number, format)? {
                deliver(answer)?;
            }
        }
        Ok(())
    }

    /// Computes statement `number`, and prints it if it stands under `[compute]`.
    fn answer(&self, session: &Session, number: usize, format: Format) -> Result<Option<Answer>> {
        let statement = &self.statements[number];
        let format = statement.is_printed.then_some(format);

        Context::enter(|context| session.answer(number, format, context))
            .map_err(|error| statement.key.blame(error))
    }

    /// A script that makes another system compute the same results. What that cannot state is refused by name.
    /// Nothing is computed here.
    pub fn export(&self, peer: Peer) -> Result<String> {
        let session = self.session()?;
        Context::enter(|context| {
            let mut script = Script::new(session.algebra(), peer, context)?;
            for (number, statement) in self.statements.iter().enumerate() {
                script
                    .add(
                        session.name(number),
                        &statement.definition,
                        statement.is_printed,
                        context,
                    )
                    .map_err(|error| statement.key.blame(error))?;
            }
            Ok(script.finish())
        })
    }

    /// Every `[compute]` result as a value, with its name.
    pub fn results(&self) -> Result<Vec<(String, Value)>> {
        let session = self.session()?;

        let mut results = Vec::new();
        for (number, statement) in self.statements.iter().enumerate() {
            let result = session
                .result(number)
                .map_err(|error| statement.key.blame(error))?;
            if statement.is_printed {
                results.push(result);
            }
        }
        Ok(results)
    }

    /// Every `[compute]` result, printed.
    pub fn answers(&self, format: Format) -> Result<Vec<Answer>> {
        let mut answers = Vec::new();
        self.run(format, |answer| {
            answers.push(answer);
            Ok(())
        })?;
        Ok(answers)
    }
}
