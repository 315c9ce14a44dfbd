//! Creative telescoping: the operators T, free of ∂ and of its variable x, with T + Δ·C in an ideal I.
//!
//! Here Δ is ∂ − 1 for a shift and ∂ for a derivation. The telescopers are the kernel of the map that sends
//! T to its class in N/Δ·N, where N = A/I. They are found in three steps.
//!
//! 1. A cyclic vector writes N as the solutions of one equation L in ∂. Summation or integration by parts then
//!    turns each vector into a single rational function f, and the vector lies in Δ·N exactly when f = L*(g) for
//!    a rational g, where L* is the adjoint of L. That is in `adjoint`.
//! 2. For the f's of some monomials, `rational/equation` turns this into a linear system. Its bounds are proved, so
//!    no telescoper is missed. The system is solved at points modulo primes, where eliminating by the images
//!    of the powers of x is a reduction in Hermite's manner, and only the telescopers are interpolated.
//! 3. The walk of `ore/walk` adds monomials until the telescopers have finite rank, and has then found all of them.
//!
//! `search` puts the steps together. The walk need not end. For one hypergeometric term, `existence` decides that first.
//!
//! Sources: F. Chyzak, *An extension of Zeilberger's fast algorithm to general holonomic functions* (2000);
//! A. Bostan, F. Chyzak, P. Lairez and B. Salvy, *Generalized Hermite reduction, creative telescoping and
//! definite integration of D-finite functions* (2018).

mod adjoint;
mod existence;
mod search;

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;

use crate::algebra::Element;
use crate::context::{Context, Outcome};
use crate::error::{Result, ensure};
use crate::module::Submodule;
use crate::ring::{Polynomial, Ring};
use crate::syntax::unknown_name;
use search::Search;

/// The telescopers of an ideal, and their certificates.
///
/// ```
/// let a = spbw::families::operators(&["Sn", "Sk"]).build()?;
/// let term = a.annihilator_of("binomial(n, k)")?;
/// let found = term.telescope("Sk")?;
/// assert_eq!(found.telescopers().to_string(), "[Sn - 2]");
///
/// let certificate = &found.certificates()?[0];
/// assert!(term.contains(a.parse("Sn - 2")? + a.parse("Sk - 1")? * certificate)?);
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone)]
pub struct Telescoping {
    telescopers: Submodule,
    search: Arc<Search>,
    /// They are often far larger than the telescopers, so they are computed when they are first read.
    certificates: Arc<Mutex<Option<Outcome<Vec<Polynomial>>>>>,
}

impl Submodule {
    /// The operators T, free of the named one and of its variable, for which T + (S − 1)·C lies in this ideal
    /// for some C. For a derivation D it is T + D·C. The ideal must have finite rank.
    ///
    /// The search goes on until the telescopers have finite rank. If they never do it has no end, except for one
    /// hypergeometric term, where that is decided and is an error. So is a result with no telescoper but 0.
    pub fn telescope(&self, operator: &str) -> Result<Telescoping> {
        Context::enter(|context| self.telescope_in(operator, context))
    }

    pub(crate) fn telescope_in(&self, name: &str, context: &Context) -> Result<Telescoping> {
        let variables = self.algebra().variables();
        let Some(operator) = variables.iter().position(|variable| variable == name) else {
            let is_coefficient = self
                .algebra()
                .coefficients()
                .generators()
                .iter()
                .any(|(known, _)| known == name);
            ensure!(
                !is_coefficient,
                Invalid,
                "{name} belongs to the coefficients; name the operator that acts on it"
            );
            return Err(
                unknown_name(name, &variables.iter().map(String::as_str).collect_vec())
                    .never_a_parameter(),
            );
        };

        let mut search = None;
        let telescopers = self.derive(context, |_| {
            let (found, telescopers) = Search::run(self, operator, context)?;
            search = Some(found);
            Ok(telescopers)
        })?;

        let search = Arc::new(search.expect("the search has ended"));
        Ok(Telescoping {
            telescopers,
            search,
            certificates: Arc::default(),
        })
    }
}

impl Telescoping {
    /// The ideal of all telescopers, with its reduced basis for generators. It belongs to the subalgebra without
    /// the operator and its variable, and [`Submodule::in_algebra`] carries it to the whole algebra.
    pub fn telescopers(&self) -> &Submodule {
        &self.telescopers
    }

    /// A certificate C for each telescoper, in normal form modulo the ideal. They are computed on the first call.
    pub fn certificates(&self) -> Result<Vec<Element>> {
        Context::enter(|context| self.certificates_in(context))
    }

    pub(crate) fn certificates_in(&self, context: &Context) -> Result<Vec<Element>> {
        let lock = || {
            self.certificates
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        let known = lock()
            .clone()
            .filter(|known| !(known.probabilistic && context.needs_proof()));

        let found = match known {
            Some(known) => known,
            None => {
                let found =
                    context.observe(|| self.search.certificates(&self.telescopers, context))?;
                *lock() = Some(found.clone());
                found
            }
        };

        let probabilistic = found.probabilistic || self.telescopers.is_probabilistic();
        context.mark_probabilistic_if(probabilistic);
        Ok(found
            .value
            .into_iter()
            .map(|terms| {
                self.search
                    .line
                    .ore
                    .algebra
                    .element(terms)
                    .marked_if(probabilistic)
            })
            .collect())
    }
}

impl fmt::Debug for Telescoping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Telescoping")
            .field("telescopers", &self.telescopers)
            .finish_non_exhaustive()
    }
}
