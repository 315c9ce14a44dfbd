//! Evidence for results, in the form that [`verify`](crate::verify) checks.
//!
//! The evidence is found afresh, by exact and plain algorithms, so it owes nothing to the way in which the
//! result was computed. The checker is run on each claim before that joins the certificate.
//!
//! | File | What it is for |
//! |---|---|
//! | `structure` | The algebra written out, and the facts about it that the checker does not look for |
//! | `frame` | The algebra in which evidence is found, and how that is written |
//! | `relations` | The relations that show some vectors to be a basis |
//! | `tangled` | A basis and its relations, where polynomial coefficients do not flatten |
//! | `lemmas` | A basis of a module with its whole proof |
//! | `claims` | The claim of each function, and its evidence |

mod claims;
mod frame;
mod lemmas;
mod relations;
mod structure;
mod tangled;

use std::cell::Cell;
use std::rc::Rc;

pub use claims::{Items, Statement, Written};

use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Error, Result, error};
use crate::verify::format::{Certificate, Lemmas, VERSION};
use crate::verify::{Checker, allowance};
use lemmas::Library;

/// A certificate while it is being made.
pub struct Certifier {
    algebra: Algebra,
    certificate: Certificate,
    library: Library,
    /// The checker, or its reason for refusing the algebra.
    checker: std::result::Result<Checker, String>,
    /// The work that the checker has done.
    work: Rc<Cell<u64>>,
}

impl Certifier {
    pub fn new(algebra: &Algebra, context: &Context) -> Result<Self> {
        let (declaration, structure) =
            context.auxiliary(|| structure::describe(algebra, context))?;

        let work = Rc::new(Cell::new(0u64));
        let (done, watcher) = (work.clone(), context.companion());
        let meter = Rc::new(move |amount| {
            done.set(done.get().saturating_add(amount));
            watcher.spend(amount).map_err(|stop| stop.to_string())
        });

        Ok(Self {
            algebra: algebra.clone(),
            checker: Checker::new(&declaration, &structure, meter),
            library: Library::new(algebra, structure.is_tangled),
            certificate: Certificate {
                version: VERSION,
                algebra: declaration,
                claims: Vec::new(),
                lemmas: Lemmas {
                    structure,
                    bases: Vec::new(),
                },
            },
            work,
        })
    }

    /// Adds a claim, and says whether it settles the whole result. An error is the reason why it has no evidence.
    pub fn add(&mut self, name: String, statement: &Statement, context: &Context) -> Result<bool> {
        if *statement.algebra() != self.algebra {
            return self.add_in_own_algebra(name, statement, context);
        }

        let checker = self
            .checker
            .as_mut()
            .map_err(|reason| refusal(reason, context))?;
        let claim = context
            .auxiliary(|| statement.claim(name, &self.algebra, &mut self.library, context))?;

        checker
            .check(&claim, &self.library.written)
            .map_err(|reason| refusal(&reason, context))?;
        self.certificate.claims.push(claim);
        Ok(statement.is_complete(self.library.is_tangled))
    }

    /// Telescopers, restrictions and some modules of maps belong to other algebras than the file's.
    fn add_in_own_algebra(
        &mut self,
        name: String,
        statement: &Statement,
        context: &Context,
    ) -> Result<bool> {
        let mut own = Self::new(statement.algebra(), context)?;
        let is_complete = own.add(name, statement, context)?;
        self.work.update(|work| work.saturating_add(own.work.get()));

        let Certificate {
            algebra,
            mut claims,
            lemmas,
            ..
        } = own.into_certificate();
        (claims[0].algebra, claims[0].evidence.lemmas) = (Some(algebra), Some(lemmas));
        self.certificate.claims.append(&mut claims);
        Ok(is_complete)
    }

    fn into_certificate(mut self) -> Certificate {
        self.certificate.lemmas.bases = self.library.written;
        self.certificate
    }

    pub fn rename_last_claim(&mut self, name: &str) {
        if let Some(claim) = self.certificate.claims.last_mut() {
            claim.name = name.into();
        }
    }

    /// The text of the certificate.
    pub fn finish(self, context: &Context) -> String {
        let work = self.work.get();
        let text = serde_json::to_string_pretty(&self.into_certificate())
            .expect("the keys are names and numbers")
            + "\n";

        if work >= allowance(text.len()) {
            context.note("this certificate takes much work for its size, so `spbw verify` needs `--no-limit` for it");
        }
        text
    }
}

/// The checker cannot tell a stop from any other failure, so the context is asked.
fn refusal(reason: &str, context: &Context) -> Error {
    let stop = context.check_for_stop().err();
    stop.unwrap_or_else(|| error!(Undefined, "the checker does not accept it, since {reason}"))
}
