//! How elements and vectors are written in the steps of a computation.
//!
//! The elements of a basis are called f1, f2, …, and vectors are written in e1, e2, …. Either letter is
//! lengthened if the algebra already has such names.
//!
//! A right module is computed as a left module over the opposite algebra. Its steps are written back in
//! the user's multiplication, so every product is turned round: the multiple d·f1 is shown as `f1*d`.

use itertools::Itertools;

use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::ring::format::{self, is_sum};
use crate::ring::{Polynomial, Ring, Term};
use crate::syntax::fresh_name;

pub struct Notation<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    /// The letter for the basis vectors. It is empty when all vectors are elements of the algebra.
    basis_letter: String,
}

impl<'a, R: Gsi> Notation<'a, R> {
    /// The notation for a computation with these vectors.
    pub fn new<'b>(
        algebra: &'a Algebra<R>,
        vectors: impl IntoIterator<Item = &'b Polynomial<R>>,
    ) -> Self {
        let mut notation = Self {
            algebra,
            basis_letter: String::new(),
        };
        if !vectors.into_iter().all(Polynomial::is_element) {
            notation.basis_letter = notation.letter("e");
        }
        notation
    }

    /// `stem`, lengthened until no generator of the algebra is called by it and a number.
    pub fn letter(&self, stem: &str) -> String {
        let mut taken = Vec::new();
        for (name, _) in self.algebra.generators() {
            let without_number = name.trim_end_matches(|c: char| c.is_ascii_digit());
            if without_number != name {
                taken.push(without_number.to_owned());
            }
        }
        fresh_name(stem, &taken)
    }

    /// The name of the element with this number, counted from 0, among those called by `stem`.
    pub fn name(&self, stem: &str, number: usize) -> String {
        format!("{}{}", self.letter(stem), number + 1)
    }

    /// Whether the user's module is a right module.
    pub fn is_mirrored(&self) -> bool {
        self.algebra.kernel().is_opposite()
    }

    pub fn vector(&self, f: &[Term<R>], context: &Context) -> Result<String> {
        if self.basis_letter.is_empty() {
            return self.element(f, context);
        }
        self.sum_over(&self.basis_letter, f, context)
    }

    /// The combination of the elements called by `stem` that has these cofactors.
    pub fn combination(
        &self,
        stem: &str,
        cofactors: &[Term<R>],
        context: &Context,
    ) -> Result<String> {
        self.sum_over(&self.letter(stem), cofactors, context)
    }

    /// The line that introduces an element.
    pub fn definition(
        &self,
        stem: &str,
        number: usize,
        f: &[Term<R>],
        context: &Context,
    ) -> Result<String> {
        let value = self.vector(f, context)?;
        let lead = self.vector(&f[..f.len().min(1)], context)?;
        Ok(format!(
            "  {} = {value}, with leading term {lead}",
            self.name(stem, number)
        ))
    }

    fn sum_over(&self, letter: &str, f: &[Term<R>], context: &Context) -> Result<String> {
        let mut entries = Vec::new();
        for term in f {
            if entries.len() <= term.position() {
                entries.resize(term.position() + 1, Vec::new());
            }
            entries[term.position()].push(term.clone().at(0));
        }

        let mut summands = Vec::new();
        for (position, entry) in entries.into_iter().enumerate() {
            if !entry.is_empty() {
                let factor = self.element(&self.algebra.adopt(entry), context)?;
                summands.push(multiple(
                    &factor,
                    &format!("{letter}{}", position + 1),
                    self.is_mirrored(),
                ));
            }
        }
        Ok(sum(&summands))
    }

    fn element(&self, f: &[Term<R>], context: &Context) -> Result<String> {
        let (algebra, ring) = (self.algebra, self.algebra.coefficients());
        if !self.is_mirrored() {
            return Ok(algebra.show(f));
        }

        let names = algebra.variables().iter().rev().cloned().collect_vec();
        let mut terms = f.to_vec();
        for term in &mut terms {
            term.monomial.exponents.reverse();
        }
        if R::BUILT_IN.is_some() && algebra.kernel().has_central_coefficients() {
            return Ok(format::polynomial(ring, &names, &terms));
        }

        // Otherwise each coefficient has to stand on the right of its monomial.
        let mut summands = Vec::new();
        for Term {
            monomial,
            coefficient,
        } in terms
        {
            let factor = algebra.kernel().show_as_given(&coefficient, context)?;
            summands.push(if monomial.is_constant() {
                factor
            } else {
                multiple(
                    &factor,
                    &format::polynomial(ring, &names, &[Term::new(monomial, ring.one())]),
                    true,
                )
            });
        }
        Ok(sum(&summands))
    }
}

/// The product of a factor and a name or a monomial.
fn multiple(factor: &str, name: &str, is_on_right: bool) -> String {
    let (sign, factor) = match factor.strip_prefix('-') {
        _ if is_sum(factor) => ("", format!("({factor})")),
        Some(positive) => ("-", positive.to_owned()),
        None => ("", factor.to_owned()),
    };

    match factor.as_str() {
        "1" => format!("{sign}{name}"),
        _ if is_on_right => format!("{sign}{name}*{factor}"),
        _ => format!("{sign}{factor}*{name}"),
    }
}

fn sum(summands: &[String]) -> String {
    if summands.is_empty() {
        return "0".into();
    }
    summands.join(" + ").replace("+ -", "- ")
}
