//! The multiples of some monic elements, each reduced once and remembered.
//!
//! The *multiple* of an element g at the monomial m is the monic vector with the leading monomial m
//! that is made from g one variable at a time, with the tail reduced after each. It differs from
//! c·x^θ·g only by multiples of elements below m, so it serves in its place, both as a reducer and
//! in an S-element. Its coefficients are those of a normal form, and do not swell with θ.
//!
//! Central coefficients do not swell in x^θ·g either, so then the multiple is just that, made monic.

use std::rc::Rc;

use hashbrown::HashMap;

use super::vectors::{Entry, Pending, Vector, Vectors};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::monomial::Monomial;
use crate::ring::packed::{Fitting, Stop};
use crate::stack::deeper;

/// The most variables by which an element is multiplied one at a time. Every step is kept in memory.
const MOST_STEPS: u64 = 2000;

pub struct Reducers<'a> {
    pub vectors: Vectors<'a>,
    /// The leading monomial of each element.
    pub leads: Vec<Monomial>,
    /// The elements whose leading monomial is no multiple of a later one's.
    pub active: Vec<usize>,
    /// For each element, the tails of its multiples that are known, its own among them.
    tails: Vec<HashMap<Monomial, Rc<Vector>>>,
    /// The size of each element's own tail.
    sizes: Vec<usize>,
    is_central: bool,
}

impl<'a> Reducers<'a> {
    pub fn new(algebra: &'a Algebra, context: &Context) -> Fitting<Self> {
        Ok(Self {
            vectors: Vectors::new(algebra, context)?,
            leads: Vec::new(),
            active: Vec::new(),
            tails: Vec::new(),
            sizes: Vec::new(),
            is_central: algebra.kernel().has_central_coefficients(),
        })
    }

    /// Makes a vector that is not zero monic, and adds it as the last element.
    pub fn insert(&mut self, mut f: Vector, context: &Context) -> Fitting<()> {
        let (lead, c) = f.remove(0);
        let tail = self.vectors.divided(f, &c, context)?;

        // These multiples are cheap to make again, and are better made from newly reduced tails.
        if self.is_central {
            for (tails, own) in self.tails.iter_mut().zip(&self.leads) {
                tails.retain(|monomial, _| monomial == own);
            }
        }

        self.sizes.push(self.vectors.size(&tail));
        self.active.retain(|&old| !lead.divides(&self.leads[old]));
        self.active.push(self.leads.len());
        self.tails
            .push(HashMap::from([(lead.clone(), Rc::new(tail))]));
        self.leads.push(lead);
        Ok(())
    }

    pub fn is_reducible(&self, monomial: &Monomial) -> bool {
        self.active.iter().any(|&g| self.leads[g].divides(monomial))
    }

    /// The element that is to reduce a monomial: one whose multiple is known, or else the nearest,
    /// and of those the smallest.
    fn reducer(&self, monomial: &Monomial) -> Option<usize> {
        let dividing = self
            .active
            .iter()
            .copied()
            .filter(|&g| self.leads[g].divides(monomial));
        dividing.min_by_key(|&g| {
            let is_known = self.tails[g].contains_key(monomial);
            let steps = monomial.degree() - self.leads[g].degree();
            (
                !is_known,
                if self.is_central { 0 } else { steps },
                self.sizes[g],
            )
        })
    }

    /// The tail of the multiple of element `g` at a monomial. An element's own tail is reduced.
    pub fn tail(
        &mut self,
        g: usize,
        monomial: &Monomial,
        context: &Context,
    ) -> Fitting<Rc<Vector>> {
        let is_own = *monomial == self.leads[g];
        let is_reduced = |tail: &Vector| !tail.iter().any(|(m, _)| self.is_reducible(m));

        let tail = match self.tails[g].get(monomial).cloned() {
            Some(tail) if (self.is_central && !is_own) || is_reduced(&tail) => return Ok(tail),
            Some(tail) => deeper(|| self.normal_form(&tail, context))?,
            None if self.is_central => self.tail_at_once(g, monomial, context)?,
            None => deeper(|| self.tail_by_steps(g, monomial, context))?,
        };
        if is_own {
            self.sizes[g] = self.vectors.size(&tail);
        }

        let tail = Rc::new(tail);
        self.tails[g].insert(monomial.clone(), tail.clone());
        Ok(tail)
    }

    /// The tail of x^θ·g made monic, when the coefficients are central.
    fn tail_at_once(
        &mut self,
        g: usize,
        monomial: &Monomial,
        context: &Context,
    ) -> Fitting<Vector> {
        let lead = self.leads[g].clone();
        let theta = monomial.over(&lead);
        let tail = self.tail(g, &lead, context)?;
        let head = self.vectors.product_of_monomials(&theta, &lead, context)?;

        let mut sum = self.vectors.pending();
        sum.add_multiple(&self.vectors.factors.one(), &head[1..]);
        for (m, c) in tail.iter() {
            sum.add_multiple(c, &self.vectors.product_of_monomials(&theta, m, context)?);
        }

        let mut tail = Vec::new();
        while let Some(entry) = sum.pop(&mut self.vectors.factors, context)? {
            tail.push(entry);
        }
        self.vectors.divided(tail, &head[0].1, context)
    }

    /// The reduced tail of a variable times an earlier multiple, the smallest that is known.
    fn tail_by_steps(
        &mut self,
        g: usize,
        monomial: &Monomial,
        context: &Context,
    ) -> Fitting<Vector> {
        context.spend(1000)?;
        let theta = monomial.over(&self.leads[g]);
        if theta.degree() > MOST_STEPS {
            return Err(Stop::DoesNotFit);
        }

        let lowered = |i: usize| monomial.clone().with(i, monomial.exponents[i] - 1);
        let known_size = |i| {
            self.tails[g]
                .get(&lowered(i))
                .map(|tail| self.vectors.size(tail))
        };
        let variables = theta.support().map(|(i, _)| i);
        let i = variables.min_by_key(|&i| known_size(i).unwrap_or(usize::MAX));
        let i = i.expect("an element's own tail is known");

        let before = lowered(i);
        let tail = self.tail(g, &before, context)?;
        let head = self.vectors.times_monomial(i, &before, context)?;

        let mut sum = self.vectors.pending();
        sum.add_multiple(&self.vectors.factors.one(), &head[1..]);
        self.vectors.add_product(&mut sum, i, &tail, context)?;
        let tail = self.reduce(sum, context)?;
        self.vectors.divided(tail, &head[0].1, context)
    }

    pub fn normal_form(&mut self, f: &[Entry], context: &Context) -> Fitting<Vector> {
        let mut sum = self.vectors.pending();
        sum.add_multiple(&self.vectors.factors.one(), f);
        self.reduce(sum, context)
    }

    pub fn reduce(&mut self, mut sum: Pending, context: &Context) -> Fitting<Vector> {
        let mut remainder = Vec::new();
        while let Some((monomial, c)) = sum.pop(&mut self.vectors.factors, context)? {
            context.spend(300 + 10 * self.active.len() as u64)?;
            match self.reducer(&monomial) {
                Some(g) => {
                    let tail = self.tail(g, &monomial, context)?;
                    sum.add_multiple(&self.vectors.factors.negated(&c), &tail);
                }
                None => remainder.push((monomial, c)),
            }
        }
        Ok(remainder)
    }
}
