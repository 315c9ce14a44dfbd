//! An ideal of positive dimension as one of dimension zero, over the rational functions of some of its variables.
//!
//! Let the variables u be independent modulo J, and as many as its dimension. A basis of J for a block order, with the other
//! variables x first, is also a basis of J·K(u)\[x\]. The primes of that *generic fibre* are the primes of J that hold no polynomial
//! in u alone. An ideal of K(u)\[x\] comes back by clearing the denominators of its basis, and saturating by the leading coefficients.
//!
//! Source: P. Gianni, B. Trager and G. Zacharias, *Gröbner bases and primary decomposition of polynomial ideals* (1988).

use itertools::Itertools;

use super::ideals::{Ideal, Space, basis};
use super::points::{Point, points};
use super::special_fibres::is_field;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::general::division::normalized;
use crate::monomial::{ModuleOrder, Monomial, MonomialOrder, TermOrder};
use crate::ring::factor::without_denominators;
use crate::ring::fraction::FractionField;
use crate::ring::{Coefficients, Kind, Polynomial, Scalar, Term};

pub struct Fibre<'a> {
    space: &'a Space,
    /// The numbers of the x's, and then those of the u's. A variable that occurs nowhere is neither.
    variables: Vec<usize>,
    /// The number of x's.
    bound: usize,
    /// K(u)\[x\], or K\[x\] if there is no u.
    algebra: Algebra,
    ideal: Ideal,
    /// A minimal basis of the fibre that lies in J. Its variables are the x's and then the u's.
    block_basis: Vec<Polynomial>,
}

impl<'a> Fibre<'a> {
    /// The ideal must be proper and not zero.
    pub fn new(
        space: &'a Space,
        ideal: Ideal,
        is_independent: &[bool],
        context: &Context,
    ) -> Result<Self> {
        let occurs = |&v: &usize| ideal.iter().any(|g| g.degree_in(v) > 0);
        let (free, bound): (Vec<_>, Vec<_>) = (0..space.variable_count())
            .filter(occurs)
            .partition(|&v| is_independent[v]);
        let names = |variables: &[usize]| {
            variables
                .iter()
                .map(|&v| space.ring.names[v].clone())
                .collect_vec()
        };

        let (variables, ground) = ([&bound[..], &free].concat(), &space.ring.base);
        let rearranged = |g: &Polynomial| {
            with_monomials(g, |m| variables.iter().map(|&v| m.exponents[v]).collect())
        };
        let mut block_basis = ideal.iter().map(rearranged).collect_vec();

        let mut field = ground.clone();
        if !free.is_empty() {
            let blocks = MonomialOrder::Blocks(vec![bound.len(), free.len()]);
            let order = TermOrder::new(&blocks, ModuleOrder::TopRev, variables.len(), context)?;
            let algebra =
                Algebra::polynomial_ring(ground, names(&variables), context)?.with_order(order);
            block_basis = minimal_in_first(
                basis(&algebra, algebra.adopt_all(&block_basis), context)?,
                bound.len(),
            );
            field = Coefficients::new(Kind::Fractions(FractionField::new(
                ground.clone(),
                names(&free),
            )));
        }

        let algebra = Algebra::polynomial_ring(&field, names(&bound), context)?;
        Ok(Self {
            space,
            variables,
            bound: bound.len(),
            algebra,
            ideal,
            block_basis,
        })
    }

    fn parameters(&self) -> Option<&FractionField> {
        if let Kind::Fractions(field) = self.algebra.coefficients().kind() {
            Some(field)
        } else {
            None
        }
    }

    /// J·K(u)\[x\] ∩ K\[u, x\]. It is the intersection of those primary components of J that the fibre sees.
    pub fn contraction(&self, context: &Context) -> Result<Ideal> {
        match self.parameters() {
            None => Ok(self.ideal.clone()),
            Some(_) => self.space.saturation(
                self.ideal.clone(),
                &self.leading_factors(&self.block_basis, context)?,
                context,
            ),
        }
    }

    /// The primes of J that the fibre sees, given its [`contraction`](Self::contraction).
    pub fn primes(&self, contraction: &Ideal, context: &Context) -> Result<Vec<Ideal>> {
        if self.parameters().is_some()
            && is_field(
                &self.space.ring.base,
                &self.block_basis,
                self.bound,
                context,
            )?
        {
            return Ok(vec![contraction.clone()]);
        }

        let mut extended = self
            .block_basis
            .iter()
            .map(|g| self.extended(g))
            .collect_vec();
        if self.parameters().is_some() {
            extended = basis(&self.algebra, extended, context)?;
        }

        let of_point = |Point { ideal, is_prime }, context: &Context| {
            let primary = if ideal == extended {
                contraction.clone()
            } else {
                self.contracted(ideal, contraction, context)?
            };
            if is_prime {
                Ok(primary)
            } else {
                self.space.radical_by_frobenius(primary, context)
            }
        };
        let found = points(&self.algebra, extended.clone(), context)?;
        context.map_in_parallel(found, self.parameters().is_some(), of_point)
    }

    /// An element of the block basis in K(u)\[x\].
    fn extended(&self, g: &Polynomial) -> Polynomial {
        let (Some(field), k) = (self.parameters(), self.bound) else {
            return g.clone();
        };

        let g = if *field.base.kind() == Kind::Rationals {
            without_denominators(g.clone())
        } else {
            g.clone()
        };
        let groups = g.chunk_by(|a, b| a.monomial.exponents[..k] == b.monomial.exponents[..k]);
        let term = |group: &[Term]| {
            let coefficient = with_monomials(group, |m| m.exponents[k..].to_vec());
            Term::new(
                Monomial::new(&group[0].monomial.exponents[..k], 0),
                Scalar::new(field.polynomial(coefficient)),
            )
        };
        groups.map(term).collect()
    }

    /// The part in K\[u, x\] of an ideal of the fibre's ring. `smaller` lies in it, and shortens the saturation.
    fn contracted(&self, ideal: Ideal, smaller: &Ideal, context: &Context) -> Result<Ideal> {
        if self.parameters().is_none() {
            return Ok(ideal.iter().map(|g| self.in_space(g)).collect());
        }

        let mut cleared = Vec::new();
        for g in ideal {
            let mut terms = Polynomial::zero();
            for Term {
                monomial,
                coefficient,
            } in normalized(self.algebra.coefficients(), g, context)?
            {
                terms = terms.followed_by(with_monomials(&coefficient.fraction().num, |u| {
                    [&monomial.exponents[..], &u.exponents[..]].concat()
                }));
            }
            cleared.push(terms);
        }

        let generators = cleared
            .iter()
            .map(|g| self.in_space(g))
            .chain(smaller.iter().cloned())
            .collect();
        self.space.saturation(
            generators,
            &self.leading_factors(&cleared, context)?,
            context,
        )
    }

    /// The irreducible factors of the leading coefficients, in K\[u\], of polynomials in the x's and the u's.
    fn leading_factors(
        &self,
        polynomials: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let (k, mut factors) = (self.bound, Vec::new());
        for g in polynomials {
            let lead = &g.leading_monomial().exponents[..k];
            let length = g
                .iter()
                .take_while(|term| term.monomial.exponents[..k] == *lead)
                .count();
            let coefficient = with_monomials(&g[..length], |m| {
                [&vec![0; k][..], &m.exponents[k..]].concat()
            });
            factors.extend(self.space.factors(&self.in_space(&coefficient), context)?);
        }
        Ok(factors
            .into_iter()
            .unique()
            .sorted_by_key(|f| (f.len(), f.leading_monomial().degree()))
            .collect())
    }

    fn in_space(&self, g: &Polynomial) -> Polynomial {
        self.space.algebra.adopt(with_monomials(g, |m| {
            let mut exponents = vec![0; self.space.variable_count()];
            for (&v, &e) in self.variables.iter().zip(&m.exponents) {
                exponents[v] = e;
            }
            exponents
        }))
    }
}

/// The same coefficients with other exponents, in the same order.
pub fn with_monomials(terms: &[Term], exponents: impl Fn(&Monomial) -> Vec<u32>) -> Polynomial {
    let moved = |term: &Term| {
        Term::new(
            Monomial::new(&exponents(&term.monomial), 0),
            term.coefficient.clone(),
        )
    };
    terms.iter().map(moved).collect()
}

/// The elements of an ascending basis whose leading monomials, in the first k variables, are divided by no earlier one.
fn minimal_in_first(basis: Vec<Polynomial>, k: usize) -> Vec<Polynomial> {
    let lead = |g: &Polynomial| Monomial::new(&g.leading_monomial().exponents[..k], 0);

    let mut minimal: Vec<Polynomial> = Vec::new();
    for g in basis {
        if !minimal
            .iter()
            .any(|earlier| lead(earlier).divides(&lead(&g)))
        {
            minimal.push(g);
        }
    }
    minimal
}
