//! The elements that Buchberger's algorithm has found so far, and which of them may reduce what.
//!
//! Elements are numbered as they arrive, and are never removed or changed, because waiting syzygies
//! refer to them. An element stops being *active* when its leading term is a multiple of a later
//! one's. The later element then reduces whatever it reduced, and stands for it in new syzygies.

use super::division::{Divisor, Multiples, numbered};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::grading::Grading;
use crate::monomial::Monomial;
use crate::ring::Polynomial;
use crate::sorting::Arrange;

pub struct PartialBasis<R: Gsi> {
    pub grading: Grading,
    elements: Vec<Polynomial<R>>,
    ecarts: Vec<i64>,
    /// The numbers of the active elements, by increasing ecart, and then the best reducer first.
    active: Vec<usize>,
}

impl<R: Gsi> PartialBasis<R> {
    pub fn new(grading: Grading) -> Self {
        Self {
            grading,
            elements: Vec::new(),
            ecarts: Vec::new(),
            active: Vec::new(),
        }
    }

    /// How many elements there are, active or not. It is also the number of the next one.
    pub fn len(&self) -> usize {
        self.elements.len()
    }

    pub fn active_count(&self) -> usize {
        self.active.len()
    }

    pub fn element(&self, number: usize) -> Divisor<'_, R> {
        Divisor {
            number,
            polynomial: &self.elements[number],
        }
    }

    pub fn ecart(&self, number: usize) -> i64 {
        self.ecarts[number]
    }

    /// Every element, in the order of arrival.
    pub fn all(&self) -> Vec<Divisor<'_, R>> {
        numbered(&self.elements)
    }

    pub fn active(&self) -> Vec<Divisor<'_, R>> {
        self.active
            .iter()
            .map(|&number| self.element(number))
            .collect()
    }

    pub fn into_active(mut self) -> Vec<Polynomial<R>> {
        self.active
            .iter()
            .map(|&number| std::mem::take(&mut self.elements[number]))
            .collect()
    }

    pub fn degree(&self, monomial: &Monomial) -> i64 {
        self.grading.degree(&monomial.exponents, monomial.position)
    }

    /// The highest degree of a term of `f`, or `at_least` if that is higher.
    pub fn sugar(&self, f: &Polynomial<R>, at_least: i64) -> i64 {
        f.monomials()
            .map(|monomial| self.degree(monomial))
            .fold(at_least, i64::max)
    }

    /// Those of `divisors` whose ecart lets them reduce `monomial` in a vector of this sugar. The
    /// divisors are elements, by increasing ecart.
    pub fn usable<'a>(
        &self,
        divisors: &'a [Divisor<'a, R>],
        monomial: &Monomial,
        sugar: i64,
    ) -> &'a [Divisor<'a, R>] {
        let room = (sugar - self.degree(monomial)).max(0);
        let count = divisors.partition_point(|divisor| self.ecarts[divisor.number] <= room);
        &divisors[..count]
    }

    /// Adds an element that is not yet active, and returns its number.
    pub fn push(&mut self, f: Polynomial<R>, ecart: i64) -> usize {
        self.elements.push(f);
        self.ecarts.push(ecart);
        self.elements.len() - 1
    }

    /// Makes an element active, in place of those whose leading terms are multiples of its own.
    ///
    /// Among reducers of one ecart the oldest comes first, or the smallest if `prefers_small`.
    pub fn activate(
        &mut self,
        algebra: &Algebra<R>,
        new: usize,
        prefers_small: bool,
        context: &Context,
    ) -> Result<()> {
        let mut active = vec![new];
        for &old in &self.active {
            if !self.replaces(algebra, new, old, context)? {
                active.push(old);
            }
        }

        active.arrange_by_key(|&number| {
            let size = if prefers_small {
                self.elements[number].size(algebra.coefficients())
            } else {
                0
            };
            (self.ecarts[number], size, number)
        });
        self.active = active;
        Ok(())
    }

    /// Whether element `new` can cancel the leading term of element `old`.
    fn replaces(
        &self,
        algebra: &Algebra<R>,
        new: usize,
        old: usize,
        context: &Context,
    ) -> Result<bool> {
        if self.ecarts[new] > self.ecarts[old] {
            return Ok(false);
        }

        let lead = self.elements[old].leading_term();
        let multiples = Multiples::new(algebra, &lead.monomial, &[self.element(new)], 1, context)?;
        let combination = multiples.reaching(algebra.coefficients(), &lead.coefficient, context)?;
        Ok(combination.is_some())
    }
}
