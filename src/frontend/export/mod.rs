//! A problem file as a script for Singular or Macaulay2, so that a user can get a second opinion.
//!
//! Nothing is computed here but constants. The script declares the algebra, defines some routines, and then
//! has one assignment for each name of the file. The routines have the same names in both languages, so
//! expressions are translated once for both.
//!
//! | File | What it is for |
//! |---|---|
//! | `names` | The peer's name for each of the user's, and text that stays text |
//! | `ring` | The algebra as the peer declares it, and its elements |
//! | `expressions` | Arithmetic, vectors and lists |
//! | `functions` | The functions that a peer can compute |
//! | `singular.sing`, `macaulay2.m2` | The routines |

mod expressions;
mod functions;
mod names;
mod ring;

use std::fmt;

use super::bindings::Definition;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Error, Result, error};
use expressions::{Code, Translator};
use ring::PeerRing;

/// A system that a problem can be exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Peer {
    /// Singular, with its extension Plural.
    Singular,
    /// Macaulay2.
    Macaulay2,
}

impl fmt::Display for Peer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

impl Peer {
    /// The first of two texts for Singular, and the second for Macaulay2.
    fn choose<T>(self, singular: T, macaulay2: T) -> T {
        match self {
            Self::Singular => singular,
            Self::Macaulay2 => macaulay2,
        }
    }

    fn cannot_state(self, what: &str) -> Error {
        error!(Undefined, "the export to {self} cannot state {what}")
    }
}

/// A script while it is being written.
pub struct Script {
    translator: Translator,
    text: String,
}

impl Script {
    pub fn new(algebra: &Algebra, peer: Peer, context: &Context) -> Result<Self> {
        let ring = PeerRing::new(algebra, peer, context)?;
        let comment = peer.choose("//", "--");

        let command = peer.choose("Singular -q FILE", "M2 --script FILE");
        let mut text = format!("{comment} Written by `spbw export`. Run it with: {command}\n");
        for (own, renamed) in ring.names.changes() {
            text += &format!("{comment} {renamed} stands for {own}\n");
        }

        let routines = peer.choose(include_str!("singular.sing"), include_str!("macaulay2.m2"));
        text += &format!(
            "\n{}\n{routines}\n{comment} The problem.\n\n",
            ring.declaration(context)?
        );
        Ok(Self {
            translator: Translator::new(ring),
            text,
        })
    }

    /// Adds the assignment for one name, and a line that prints it if it is a result.
    pub fn add(
        &mut self,
        name: &str,
        definition: &Definition,
        is_printed: bool,
        context: &Context,
    ) -> Result<()> {
        let peer = self.translator.ring.peer;
        let code = self.translator.definition(definition, context)?;

        let variable = names::of_value(name, self.translator.bound.len());
        self.text += &format!(
            "{}{variable} = {};\n",
            peer.choose("def ", ""),
            code.assigned()
        );
        if is_printed {
            self.text += &format!(
                "spbwShow{}({}, {variable});\n",
                code.shape.printer(),
                names::quoted(name)
            );
        }

        self.translator.bound.insert(
            name.into(),
            Code {
                text: variable,
                ..code
            },
        );
        Ok(())
    }

    pub fn finish(self) -> String {
        self.text + self.translator.ring.peer.choose("quit;\n", "exit 0;\n")
    }
}
