//! The radical of an ideal.
//!
//! In general it is the intersection of the minimal primes. An ideal whose leading monomials are squarefree is radical
//! already. In dimension zero it is enough to add the squarefree part of the minimal polynomial of each variable, since
//! QQ and finite fields are perfect (A. Seidenberg, *Constructions in algebra*, 1974, lemma 92).

use itertools::Itertools;

use super::fibre::with_monomials;
use super::ideals::{Ideal, Space};
use super::points::value_at;
use crate::algebra::Algebra;
use crate::commutative::system::minimal_polynomial;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{self, Request};
use crate::monomial::{ModuleOrder, Monomial, MonomialOrder, TermOrder};
use crate::ring::Polynomial;
use crate::ring::factor::FiniteField;
use crate::ring::univariate::Univariate;

/// A polynomial with the same zeros. A high power of a variable would make the degree of the ideal needlessly large.
fn with_squarefree_monomial_factor(f: &Polynomial) -> Polynomial {
    let Some(mut excess) = f.monomials().cloned().reduce(|a, b| a.gcd(&b)) else {
        return Polynomial::zero();
    };
    excess
        .exponents
        .iter_mut()
        .for_each(|e| *e = e.saturating_sub(1));
    with_monomials(f, |m| m.over(&excess).exponents.to_vec())
}

impl Space {
    pub fn radical(&self, generators: &[Polynomial], context: &Context) -> Result<Ideal> {
        let generators = &generators
            .iter()
            .map(with_squarefree_monomial_factor)
            .collect_vec();
        let ideal = self.ideal(generators.to_vec(), context)?;
        if ideal
            .iter()
            .flat_map(|g| &g.leading_monomial().exponents)
            .all(|&e| e <= 1)
        {
            return Ok(ideal);
        }
        if self.codimension(&ideal, context)? < self.variable_count() {
            return self.intersection(&self.minimal_primes(generators, context)?, context);
        }

        let (algebra, ring, mut ideal) = (&self.algebra, Univariate(&self.ring.base), ideal);
        for x in (0..self.variable_count())
            .rev()
            .map(|v| algebra.variable(v))
        {
            let minimal = minimal_polynomial(algebra, &ideal, &x, context)?;
            let squarefree = ring.squarefree_part(&minimal, context)?;
            if squarefree.len() < minimal.len() {
                ideal.push(value_at(algebra, &ideal, &squarefree, &x, context)?);
                ideal = self.ideal(ideal, context)?;
            }
        }
        Ok(ideal)
    }

    /// Over a finite field, the ideal of all f with f^p in J is found by eliminating x from J + (y − x^p), and taking the p-th
    /// roots of the coefficients. An ideal that this leaves as it is, is radical. No separability is needed (R. Matsumoto,
    /// *Computing the radical of an ideal in positive characteristic*, 2001).
    pub fn radical_by_frobenius(&self, mut ideal: Ideal, context: &Context) -> Result<Ideal> {
        let (field, n) = (&self.ring.base, self.variable_count());
        let finite = FiniteField::new(field).expect("inseparability needs characteristic p");
        let p = u32::try_from(finite.characteristic())
            .expect("it divides the degree of an inseparable element");

        let names = (0..2 * n).map(|k| format!("x{}", k + 1)).collect();
        let order = TermOrder::new(
            &MonomialOrder::Blocks(vec![n, n]),
            ModuleOrder::TopRev,
            2 * n,
            context,
        )?;
        let doubled = Algebra::polynomial_ring(field, names, context)?.with_order(order);
        let graph = (0..n)
            .map(|v| {
                doubled
                    .monomial(Monomial::power(2 * n, v, p))
                    .followed_by(doubled.negated(&doubled.variable(n + v)))
            })
            .collect_vec();

        let is_free_of_x = |lead: &Monomial| lead.support().all(|(v, _)| v >= n);
        let request = Request {
            keep: Some(&is_free_of_x),
            ..Request::default()
        };
        loop {
            let in_x = ideal
                .iter()
                .map(|g| with_monomials(g, |m| [&m.exponents[..], &vec![0; n]].concat()));
            let preimage = groebner::basis(
                &doubled,
                in_x.chain(graph.clone()).collect(),
                &request,
                context,
            )?;

            let root = |g: &Polynomial| {
                finite.root_of_power(with_monomials(g, |m| m.exponents[n..].to_vec()), 1, context)
            };
            let roots: Ideal = preimage.iter().map(root).try_collect()?;
            if roots == ideal {
                return Ok(ideal);
            }
            ideal = roots;
        }
    }
}
