//! Terms, and sums of terms.
//!
//! One type serves for polynomials in a coefficient ring, for elements of an algebra and for vectors
//! of a free module, because a monomial carries its position. A polynomial knows neither its ring
//! nor its order, so the operations that need them take them as arguments.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, DerefMut};

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::{Coefficients, Ring};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::{Monomial, TermOrder};
use crate::number::random::{Fingerprint, Fingerprinted};

/// coefficient·monomial, with the coefficient on the left.
#[derive(Clone)]
pub struct Term<R: Ring = Coefficients> {
    pub monomial: Monomial,
    pub coefficient: R::Element,
}

impl<R: Ring> Term<R> {
    #[inline]
    pub fn new(monomial: Monomial, coefficient: R::Element) -> Self {
        Self {
            monomial,
            coefficient,
        }
    }

    /// The number of the basis vector, counted from 0.
    #[inline]
    pub fn position(&self) -> usize {
        self.monomial.position as usize
    }

    /// The same term at another position.
    pub fn at(self, position: usize) -> Self {
        Self::new(self.monomial.at(position as u32), self.coefficient)
    }
}

/// A sum of terms with distinct monomials, the largest first, and with no coefficient that is zero.
///
/// It can be used as a slice of terms. Whoever builds one from an iterator, or changes its terms in
/// place, must keep them in that form. [`Polynomial::sum_of`] takes any terms.
#[derive(Clone)]
pub struct Polynomial<R: Ring = Coefficients>(Vec<Term<R>>);

impl<R: Ring> Polynomial<R> {
    pub const fn zero() -> Self {
        Self(Vec::new())
    }

    /// coefficient·monomial, where the coefficient may be zero.
    pub fn term(ring: &R, monomial: Monomial, coefficient: R::Element) -> Self {
        if ring.is_zero(&coefficient) {
            Self::zero()
        } else {
            Term::new(monomial, coefficient).into()
        }
    }

    /// The sum of terms that have distinct monomials and no zero coefficient, in any order.
    pub fn sorted(order: &TermOrder, mut terms: Vec<Term<R>>) -> Self {
        terms.sort_by(|a, b| order.cmp(&b.monomial, &a.monomial));
        Self(terms)
    }

    /// The sum of any terms.
    pub fn sum_of(
        ring: &R,
        order: &TermOrder,
        terms: Vec<Term<R>>,
        context: &Context,
    ) -> Result<Self> {
        let Self(mut terms) = Self::sorted(order, terms);

        // The terms before `distinct` are the sums of all those that have been read.
        let mut distinct = 0;
        for next in 0..terms.len() {
            if distinct > 0 && terms[distinct - 1].monomial == terms[next].monomial {
                let (sum, summand) = (&terms[distinct - 1].coefficient, &terms[next].coefficient);
                terms[distinct - 1].coefficient = ring.add_in(sum, summand, context)?;
            } else {
                if distinct != next {
                    terms.swap(distinct, next);
                }
                distinct += 1;
            }
        }

        terms.truncate(distinct);
        terms.retain(|term| !ring.is_zero(&term.coefficient));
        Ok(Self(terms))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The largest term of a polynomial that is not zero.
    #[inline]
    pub fn leading_term(&self) -> &Term<R> {
        &self.0[0]
    }

    #[inline]
    pub fn leading_monomial(&self) -> &Monomial {
        &self.leading_term().monomial
    }

    #[inline]
    pub fn leading_coefficient(&self) -> &R::Element {
        &self.leading_term().coefficient
    }

    pub fn monomials(
        &self,
    ) -> impl DoubleEndedIterator<Item = &Monomial> + ExactSizeIterator + Clone {
        self.0.iter().map(|term| &term.monomial)
    }

    pub fn coefficients(
        &self,
    ) -> impl DoubleEndedIterator<Item = &R::Element> + ExactSizeIterator + Clone {
        self.0.iter().map(|term| &term.coefficient)
    }

    pub fn into_terms(self) -> Vec<Term<R>> {
        self.0
    }

    /// Keeps only the leading term, and returns the sum of the others.
    pub fn split_off_tail(&mut self) -> Self {
        Self(self.0.split_off(self.0.len().min(1)))
    }

    /// This polynomial followed by terms that are all smaller than its own.
    pub fn followed_by(mut self, smaller: impl IntoIterator<Item = Term<R>>) -> Self {
        self.0.extend(smaller);
        self
    }

    /// An element as the vector that has it at `position`, and no other entry.
    pub fn at(self, position: usize) -> Self {
        self.into_iter().map(|term| term.at(position)).collect()
    }

    /// Drops the terms that are not wanted.
    pub fn retain(&mut self, is_wanted: impl FnMut(&Term<R>) -> bool) {
        self.0.retain(is_wanted);
    }

    /// The value of a polynomial in which no variable occurs.
    pub fn as_constant(&self, ring: &R) -> Option<R::Element> {
        match &self.0[..] {
            [] => Some(ring.zero()),
            [term] if term.monomial.is_constant() => Some(term.coefficient.clone()),
            _ => None,
        }
    }

    /// Whether every term is at position 0, as in an element of the algebra.
    pub fn is_element(&self) -> bool {
        self.monomials().all(|monomial| monomial.position == 0)
    }

    /// The largest exponent of a variable, which is 0 for the polynomial 0.
    pub fn degree_in(&self, variable: usize) -> u32 {
        self.monomials()
            .map(|monomial| monomial.exponents[variable])
            .max()
            .unwrap_or(0)
    }

    /// Roughly the machine words that the coefficients take.
    pub fn size(&self, ring: &R) -> u64 {
        self.coefficients().map(|c| ring.size(c)).sum()
    }

    pub fn negated(&self, ring: &R) -> Self {
        self.iter()
            .map(|term| Term::new(term.monomial.clone(), ring.neg(&term.coefficient)))
            .collect()
    }

    /// The sum of two polynomials, by merging their terms.
    pub fn plus(self, other: Self, ring: &R, order: &TermOrder, context: &Context) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self });
        }
        context.spend(30 * (self.len() + other.len()) as u64)?;

        let mut sum = Vec::with_capacity(self.len() + other.len());
        let (mut left, mut right) = (self.into_iter(), other.into_iter());
        while let ([a, ..], [b, ..]) = (left.as_slice(), right.as_slice()) {
            match order.cmp(&a.monomial, &b.monomial) {
                Ordering::Greater => sum.extend(left.next()),
                Ordering::Less => sum.extend(right.next()),
                Ordering::Equal => {
                    let coefficient = ring.add_in(&a.coefficient, &b.coefficient, context)?;
                    right.next();
                    if let Some(term) = left.next()
                        && !ring.is_zero(&coefficient)
                    {
                        sum.push(Term::new(term.monomial, coefficient));
                    }
                }
            }
        }

        sum.extend(left);
        sum.extend(right);
        Ok(Self(sum))
    }

    /// factor·self.
    pub fn scaled(mut self, factor: &R::Element, ring: &R, context: &Context) -> Result<Self> {
        if ring.is_one(factor) {
            return Ok(self);
        }
        context.spend(20 * self.len() as u64)?;

        for term in &mut self.0 {
            term.coefficient = ring.mul_in(factor, &term.coefficient, context)?;
        }
        self.retain(|term| !ring.is_zero(&term.coefficient));
        Ok(self)
    }
}

/// A sum that takes its terms in any order, and never holds a monomial twice.
pub struct Accumulator<'a, R: Ring> {
    ring: &'a R,
    coefficients: HashMap<Monomial, R::Element>,
}

impl<'a, R: Ring> Accumulator<'a, R> {
    pub fn new(ring: &'a R) -> Self {
        Self {
            ring,
            coefficients: HashMap::new(),
        }
    }

    pub fn add(&mut self, term: Term<R>, context: &Context) -> Result<()> {
        context.spend(60)?;
        match self.coefficients.entry(term.monomial) {
            Entry::Occupied(mut sum) => {
                *sum.get_mut() = self.ring.add_in(sum.get(), &term.coefficient, context)?
            }
            Entry::Vacant(place) => {
                place.insert(term.coefficient);
            }
        }
        Ok(())
    }

    pub fn finish(self, order: &TermOrder) -> Polynomial<R> {
        let non_zero = self
            .coefficients
            .into_iter()
            .filter(|(_, c)| !self.ring.is_zero(c));
        Polynomial::sorted(
            order,
            non_zero
                .map(|(monomial, c)| Term::new(monomial, c))
                .collect(),
        )
    }
}

// The standard traits are written out because deriving them would ask them of the ring as well.

impl<R: Ring> PartialEq for Term<R> {
    fn eq(&self, other: &Self) -> bool {
        self.monomial == other.monomial && self.coefficient == other.coefficient
    }
}

impl<R: Ring> Eq for Term<R> {}

impl<R: Ring> Hash for Term<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.monomial, &self.coefficient).hash(state);
    }
}

impl<R: Ring> fmt::Debug for Term<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (&self.monomial, &self.coefficient).fmt(f)
    }
}

impl<R: Ring> PartialEq for Polynomial<R> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<R: Ring> Eq for Polynomial<R> {}

impl<R: Ring> Hash for Polynomial<R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<R: Ring> fmt::Debug for Polynomial<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<R: Ring> Default for Polynomial<R> {
    fn default() -> Self {
        Self::zero()
    }
}

impl<R: Ring> Deref for Polynomial<R> {
    type Target = [Term<R>];

    fn deref(&self) -> &[Term<R>] {
        &self.0
    }
}

impl<R: Ring> DerefMut for Polynomial<R> {
    fn deref_mut(&mut self) -> &mut [Term<R>] {
        &mut self.0
    }
}

impl<R: Ring> From<Term<R>> for Polynomial<R> {
    fn from(term: Term<R>) -> Self {
        Self(vec![term])
    }
}

impl<R: Ring> FromIterator<Term<R>> for Polynomial<R> {
    fn from_iter<I: IntoIterator<Item = Term<R>>>(terms: I) -> Self {
        Self(terms.into_iter().collect())
    }
}

impl<R: Ring> IntoIterator for Polynomial<R> {
    type Item = Term<R>;
    type IntoIter = std::vec::IntoIter<Term<R>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, R: Ring> IntoIterator for &'a Polynomial<R> {
    type Item = &'a Term<R>;
    type IntoIter = std::slice::Iter<'a, Term<R>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl Fingerprinted for Polynomial {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        self.len().feed(fingerprint);
        for term in self {
            (&term.monomial, &term.coefficient).feed(fingerprint);
        }
    }
}
