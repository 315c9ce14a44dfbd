//! Elements of an algebra, and vectors over it.

use std::fmt;
use std::hash::{Hash, Hasher};

use itertools::Itertools;

use super::{Algebra, Gsi};
use crate::context::Context;
use crate::ring::{Coefficients, Polynomial, Ring};

/// An element of an [`Algebra`], in normal form: a sum of standard monomials with their
/// coefficients on the left. `Display` prints text that reads back as itself.
///
/// # Panics
///
/// The operators panic when their operands belong to different algebras. Outside
/// [`Options::run`](crate::Options::run) they also panic when an exponent or a power passes its
/// limit; inside it, and in [`Algebra::parse`], that is an error.
#[derive(Clone)]
pub struct Element<R: Gsi = Coefficients> {
    pub(crate) algebra: Algebra<R>,
    pub(crate) terms: Polynomial<R>,
    pub(crate) probabilistic: bool,
}

/// A vector of the free module A^rank. A vector of rank 1 prints as its entry.
///
/// # Panics
///
/// The operators panic as those of [`Element`] do, and when two ranks differ.
#[derive(Clone)]
pub struct Vector<R: Gsi = Coefficients> {
    pub(crate) algebra: Algebra<R>,
    pub(crate) rank: usize,
    pub(crate) terms: Polynomial<R>,
    pub(crate) probabilistic: bool,
}

impl<R: Gsi> Algebra<R> {
    pub(crate) fn element(&self, terms: Polynomial<R>) -> Element<R> {
        Element {
            algebra: self.clone(),
            terms,
            probabilistic: false,
        }
    }

    /// The element that a polynomial of the cover stands for. This is for callers that have no
    /// context, and for polynomials that are quickly reduced.
    pub(crate) fn class_of(&self, terms: Polynomial<R>) -> Element<R> {
        self.element(self.reduced_without_context(terms))
    }

    pub(super) fn reduced_without_context(&self, terms: Polynomial<R>) -> Polynomial<R> {
        if !self.is_quotient() {
            return terms;
        }
        Context::enter_infallible(|context| self.reduced(terms, context))
    }

    pub(crate) fn vector_of(&self, rank: usize, terms: Polynomial<R>) -> Vector<R> {
        Vector {
            algebra: self.clone(),
            rank,
            terms,
            probabilistic: false,
        }
    }
}

impl<R: Gsi> Element<R> {
    /// The algebra that the element belongs to.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// Whether the element is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_zero()
    }

    /// The coefficient and the exponents of each term, leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&R::Element, &[u32])> {
        self.terms
            .iter()
            .map(|term| (&term.coefficient, &term.monomial.exponents[..]))
    }

    /// The element as a coefficient, if no variable occurs in it.
    pub fn as_scalar(&self) -> Option<R::Element> {
        self.terms.as_constant(self.algebra.coefficients())
    }

    /// The element to a power.
    pub fn pow(&self, exponent: u32) -> Self {
        self.algebra.pow(self, exponent)
    }
}

impl<R: Gsi> Vector<R> {
    /// The algebra that the entries belong to.
    pub fn algebra(&self) -> &Algebra<R> {
        &self.algebra
    }

    /// The number of entries.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_zero()
    }

    /// The entries, which are the coordinates in the standard basis of A^rank.
    pub fn entries(&self) -> Vec<Element<R>> {
        Context::mark_enclosing_run_if(self.probabilistic);

        let mut entries = vec![Vec::new(); self.rank];
        for term in &self.terms {
            entries[term.position()].push(term.clone().at(0));
        }

        let element = |terms| {
            self.algebra
                .element(Polynomial::from_iter(terms))
                .marked_if(self.probabilistic)
        };
        entries.into_iter().map(element).collect()
    }

    /// The coefficient, the exponents and the position (from 0) of each term, leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&R::Element, &[u32], usize)> {
        self.terms.iter().map(|term| {
            (
                &term.coefficient,
                &term.monomial.exponents[..],
                term.position(),
            )
        })
    }
}

impl<R: Gsi> From<Element<R>> for Vector<R> {
    fn from(element: Element<R>) -> Self {
        Self {
            algebra: element.algebra,
            rank: 1,
            terms: element.terms,
            probabilistic: element.probabilistic,
        }
    }
}

/// Prints a sum of terms. That can take long, so it obeys the caller's options.
fn write_terms<R: Gsi>(
    algebra: &Algebra<R>,
    terms: &Polynomial<R>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    f.write_str(&Context::enter_infallible(|context| {
        algebra.show_in(terms, context)
    }))
}

impl<R: Gsi> fmt::Display for Element<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_terms(&self.algebra, &self.terms, f)
    }
}

impl<R: Gsi> fmt::Display for Vector<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.rank == 1 {
            write_terms(&self.algebra, &self.terms, f)
        } else {
            write!(f, "({})", self.entries().iter().format(", "))
        }
    }
}

/// Implements what elements and vectors have in common. Equality compares the fields listed.
macro_rules! common_items {
    ($type:ident, $($field:ident),+) => {
        impl<R: Gsi> $type<R> {
            /// Whether it came out of an unproved step. What is computed from it is marked too.
            /// Equality and hashing ignore the mark.
            pub fn is_probabilistic(&self) -> bool {
                self.probabilistic
            }

            /// Adds the probabilistic mark if `unproved` holds. No context is told of it.
            pub(crate) fn marked_if(mut self, unproved: bool) -> Self {
                self.probabilistic |= unproved;
                self
            }
        }

        impl<R: Gsi> PartialEq for $type<R> {
            fn eq(&self, other: &Self) -> bool {
                $(self.$field == other.$field)&&+
            }
        }

        impl<R: Gsi> Eq for $type<R> {}

        impl<R: Gsi> Hash for $type<R> {
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.terms.hash(state);
            }
        }

        impl<R: Gsi> fmt::Debug for $type<R> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(self, f)
            }
        }
    };
}

common_items!(Element, algebra, terms);
common_items!(Vector, algebra, rank, terms);
