//! The subalgebra in which some generators are left out, as after a summation or an integration.
//!
//! A subalgebra remembers the whole algebra that it came from, so its elements can be carried there, or
//! to any other subalgebra that has their generators. The same generators always give the same subalgebra.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use itertools::Itertools;

use super::{Algebra, Element, Gsi, Shared, Tables, Vector};
use crate::context::Context;
use crate::error::{Result, error};
use crate::ring::{Polynomial, Ring, Term, renamed};
use crate::syntax::unknown_name;

pub struct Kin<R: Gsi> {
    /// The algebra of which this one is a subalgebra.
    whole: Option<Algebra<R>>,
    /// The subalgebras of this one that are in use.
    parts: Mutex<Vec<Part<R>>>,
}

/// The names that a subalgebra lacks, and the subalgebra.
type Part<R> = (Vec<String>, Weak<Shared<R>>);

impl<R: Gsi> Default for Kin<R> {
    fn default() -> Self {
        Self {
            whole: None,
            parts: Mutex::default(),
        }
    }
}

impl Algebra {
    /// The subalgebra that these variables and generators of K\[t…\] or K(t…) are left out of. It is the one
    /// that telescopers, restrictions and integrals belong to when they lack the same names.
    pub fn subalgebra_without(&self, names: &[&str]) -> Result<Self> {
        self.require_extension("a subalgebra")?;

        let known = self
            .coefficients()
            .own_names()
            .iter()
            .chain(self.variables());
        let known = known.map(String::as_str).collect_vec();
        if let Some(name) = names.iter().find(|name| !known.contains(name)) {
            return Err(unknown_name(name, &known).never_a_parameter());
        }
        Context::enter(|context| self.without(names, context))
    }

    /// The subalgebra without these variables and generators of K\[t…\] or K(t…). The algebra must be no
    /// quotient, and the relations of the other generators must not mention these.
    pub(crate) fn without(&self, names: &[&str], context: &Context) -> Result<Self> {
        let whole = self.whole();
        let is_kept = |name: &String| self.has_generator(name) && !names.contains(&name.as_str());
        let all_names = whole
            .coefficients()
            .own_names()
            .iter()
            .chain(whole.variables());
        let removed = all_names
            .filter(|name| !is_kept(name))
            .cloned()
            .collect_vec();
        if removed.is_empty() {
            return Ok(whole.clone());
        }

        let mut parts = whole
            .0
            .kin
            .parts
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        parts.retain(|(_, part)| part.strong_count() > 0);
        if let Some(known) = parts
            .iter()
            .filter(|(lacks, _)| *lacks == removed)
            .find_map(|(_, part)| part.upgrade())
        {
            return Ok(Self(known));
        }

        let plain = whole.build_without(&removed, context)?;
        let kin = Kin {
            whole: Some(whole.clone()),
            ..Kin::default()
        };
        let part = Arc::new(Shared {
            kin,
            ..Shared::new(plain.0.kernel.clone(), plain.order().clone())
        });
        parts.push((removed, Arc::downgrade(&part)));
        Ok(Self(part))
    }

    fn has_generator(&self, name: &String) -> bool {
        self.variables().contains(name)
            || self
                .coefficients()
                .tower()
                .any(|level| level.own_names().contains(name))
    }

    fn build_without(&self, removed: &[String], context: &Context) -> Result<Self> {
        let (ring, kernel) = (self.coefficients(), self.kernel());
        let subring = ring.without(&removed.iter().map(String::as_str).collect_vec());
        let kept = self
            .variables()
            .iter()
            .positions(|name| !removed.contains(name))
            .collect_vec();
        let names = kept
            .iter()
            .map(|&i| self.variables()[i].clone())
            .collect_vec();

        let not_closed = || {
            error!(
                Undefined,
                "the generators other than {} span no subalgebra",
                removed.join(", ")
            )
        };
        let down = |c| ring.transfer(&c, &subring).ok_or_else(not_closed);
        let mut tables = Tables::new(subring.clone(), names.clone());

        for (k, (_, t)) in subring.generators().iter().enumerate() {
            let t = subring.transfer(t, ring).ok_or_else(not_closed)?;
            for (place, &i) in kept.iter().enumerate() {
                tables.set_sigma(place, k, down(kernel.sigma(i, &t, context)?)?);
                tables.set_delta(place, k, down(kernel.delta(i, &t, context)?)?);
            }
        }

        for rule in kernel.rules() {
            if let (Ok(earlier), Ok(later)) = (
                kept.binary_search(&rule.earlier),
                kept.binary_search(&rule.later),
            ) {
                let tail = renamed(&rule.tail, self.variables(), &names).ok_or_else(not_closed)?;
                let tail = tail
                    .into_iter()
                    .map(|term| Ok(Term::new(term.monomial, down(term.coefficient)?)));
                tables.set_rule(
                    earlier,
                    later,
                    down(rule.constant.clone())?,
                    tail.collect::<Result<_>>()?,
                );
            }
        }
        Self::from_tables(tables, self.order().restricted_to(&kept), context)
    }
}

impl<R: Gsi> Algebra<R> {
    /// The algebra of which this one is a subalgebra, or else this one itself.
    pub fn whole(&self) -> &Self {
        self.0.kin.whole.as_ref().unwrap_or(self)
    }

    /// Whether the two were built separately from the same data.
    pub(crate) fn is_twin_of(&self, other: &Self) -> bool {
        R::BUILT_IN.is_some_and(|built_in| {
            (built_in.algebra)(self).is_written_like((built_in.algebra)(other))
        })
    }

    /// A vector over this algebra as one over `target`, if the two are twins, or if they are parts of one whole
    /// and it lies there.
    pub(crate) fn transfer(&self, f: &Polynomial<R>, target: &Self) -> Option<Polynomial<R>> {
        if self == target || self.is_twin_of(target) {
            return Some(f.clone());
        }
        let built_in = R::BUILT_IN.filter(|_| self.whole() == target.whole())?;
        let [from, to] = [self, target].map(|algebra| (built_in.ring)(algebra.coefficients()));

        let mut image = renamed(built_in.polynomial(f), self.variables(), target.variables())?;
        for term in image.iter_mut() {
            term.coefficient = from.transfer(&term.coefficient, to)?;
        }
        Some((built_in.polynomial_back)(image))
    }

    /// [`transfer`](Self::transfer) for a user's argument.
    pub(crate) fn require_transfer(
        &self,
        f: &Polynomial<R>,
        target: &Self,
    ) -> Result<Polynomial<R>> {
        self.transfer(f, target)
            .ok_or_else(|| error!(Invalid, "the operands belong to different algebras"))
    }
}

impl<R: Gsi> Element<R> {
    /// The same element in another algebra. Telescopers, restrictions and integrals belong to a subalgebra,
    /// and this carries elements between that and the whole algebra, in either direction. It also
    /// carries them between two algebras that have the same [`declaration`](Algebra::declaration).
    pub fn in_algebra(&self, algebra: &Algebra<R>) -> Result<Self> {
        let terms = self.algebra.require_transfer(&self.terms, algebra)?;
        Ok(algebra.element(terms).marked_if(self.probabilistic))
    }
}

impl<R: Gsi> Vector<R> {
    /// As [`Element::in_algebra`], for each entry.
    pub fn in_algebra(&self, algebra: &Algebra<R>) -> Result<Self> {
        let terms = self.algebra.require_transfer(&self.terms, algebra)?;
        Ok(algebra
            .vector_of(self.rank, terms)
            .marked_if(self.probabilistic))
    }
}
