//! Initial modules for the weights −w on the x's and w on the d's, and their b-functions.
//!
//! These weights give no well-order. But in the homogenised algebra, where d·x = x·d + h², each degree has
//! finitely many monomials, so they may be compared after the degree. A basis there, at h = 1, is one whose
//! initial forms generate the initial module.
//!
//! The b-function is the minimal polynomial of Σ w_i·x_i·d_i on the generators, modulo the initial module. A
//! holonomic module always has one. For any other, an elimination decides whether there is one.
//!
//! Source: T. Oaku and N. Takayama, *Algorithms for D-modules: restriction, tensor product, localization, and
//! local cohomology groups* (2001).

use itertools::Itertools;

use super::Weyl;
use super::standard::{Standard, initial_form};
use crate::algebra::{Algebra, Element};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::{self, Request};
use crate::holonomic::minimal_polynomial::minimal_polynomial;
use crate::limits;
use crate::module::Submodule;
use crate::monomial::{Monomial, check_exponent};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Polynomial, Ring, Term};
use crate::syntax::fresh_name;

impl Submodule {
    /// The module of the initial forms for the weights −w on the x's and w on the d's, in a Weyl algebra. There
    /// is one weight for each x, in the order of their declaration.
    pub fn initial_ideal(&self, w: &[i64]) -> Result<Self> {
        Context::enter(|context| self.initial_ideal_in(w, context))
    }

    pub(crate) fn initial_ideal_in(&self, w: &[i64], context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            let (weyl, module) = Weyl::of(self, "initial_ideal", context)?;
            weyl.export_module(
                &weyl.standard.deform(&module, w, context)?.initial,
                &[],
                context,
            )
        })
    }

    /// The b-function for the weights w: the monic b of least degree for which b(Σ w_i·x_i·d_i) takes every
    /// basis vector into the [`initial_ideal`](Self::initial_ideal). It is a polynomial in a new variable s.
    pub fn indicial(&self, w: &[i64]) -> Result<Element> {
        Context::enter(|context| self.indicial_in(w, context))
    }

    pub(crate) fn indicial_in(&self, w: &[i64], context: &Context) -> Result<Element> {
        let found = self.observed(context, |_| {
            let (weyl, module) = Weyl::of(self, "indicial", context)?;
            let (standard, field) = (&weyl.standard, weyl.standard.field());
            let b =
                standard.b_function(&standard.deform(&module, w, context)?.initial, w, context)?;

            let taken = field
                .generators()
                .into_iter()
                .map(|(name, _)| name)
                .collect_vec();
            let polynomials =
                Algebra::polynomial_ring(field, vec![fresh_name("s", &taken)], context)?;
            Ok(polynomials.element(Univariate(field).sparse(&b)))
        })?;
        Ok(found.value.marked_if(found.probabilistic))
    }
}

/// A module and its limit under the weights.
pub struct Deformation {
    /// Generators whose initial forms generate the initial module, each with its weight.
    pub basis: Vec<(Polynomial, i64)>,
    pub initial: Submodule,
}

impl Standard {
    pub fn deform(&self, module: &Submodule, w: &[i64], context: &Context) -> Result<Deformation> {
        ensure!(
            w.len() == self.n,
            Invalid,
            "expected one weight for each x, {} in all, found {}",
            self.n,
            w.len()
        );
        ensure!(
            w.iter().all(|w| w.unsigned_abs() <= limits::WEIGHT as u64),
            Limit,
            "a weight passes the limit of {}",
            limits::WEIGHT
        );
        let weights = w
            .iter()
            .map(|w| -w)
            .chain(w.iter().copied())
            .chain([0])
            .collect_vec();

        let homogenised = self.homogenised(context)?;
        let homogenised = homogenised.with_order(
            homogenised
                .order()
                .refining(&weights)
                .refining(&vec![1; weights.len()]),
        );
        let mut generators = Vec::new();
        for f in module.terms() {
            generators.push(homogenised.adopt(with_h(f)?));
        }

        let (mut basis, mut forms) = (Vec::new(), Vec::new());
        for mut g in groebner::basis(&homogenised, generators, &Request::default(), context)? {
            for term in g.iter_mut() {
                term.monomial.exponents.pop();
            }

            let g = self.algebra.adopt(g);
            let (form, weight) = initial_form(&g, &weights);
            basis.push((g, weight));
            forms.push(form);
        }
        Ok(Deformation {
            basis,
            initial: self.module(module.rank(), forms),
        })
    }

    pub fn b_function(&self, initial: &Submodule, w: &[i64], context: &Context) -> Result<Dense> {
        let (algebra, field, ring) = (&self.algebra, self.field(), Univariate(self.field()));
        let summand = |(i, &w): (usize, &i64)| {
            Term::new(
                Monomial::pair(2 * self.n, i, self.n + i),
                field.whole(&w.into()),
            )
        };
        let euler = algebra.collect(w.iter().enumerate().map(summand).collect(), context)?;

        let initial = initial.reduced_in(context)?;
        let is_holonomic = initial.gkdim_in(context)? <= self.n as i64;
        let mut b = vec![field.one()];
        for k in 0..initial.rank() {
            let generator = algebra.basis_vector(k);
            let minimal = if is_holonomic {
                minimal_polynomial(&initial, &euler, generator, context)?
            } else {
                let annihilator =
                    initial.quotient_in(&algebra.vector_of(initial.rank(), generator), context)?;
                let relations =
                    annihilator.dependencies_in(&[algebra.element(euler.clone())], context)?;
                ring.dense(relations.terms().first().ok_or_else(|| {
                    error!(Undefined, "the module is not holonomic, and has no b-function for these variables or weights")
                })?)
            };

            let missing = ring.quotient(&minimal, &ring.gcd(&b, &minimal, context)?, context)?;
            b = ring.mul(&b, &missing, context)?;
        }
        Ok(b)
    }
}

/// The terms of a vector, each with the power of h that brings it to the largest degree.
fn with_h(f: &Polynomial) -> Result<Vec<Term>> {
    let degree = f.monomials().map(Monomial::degree).max().unwrap_or(0);

    let mut terms = f.to_vec();
    for term in &mut terms {
        let exponent = u32::try_from(degree - term.monomial.degree()).unwrap_or(u32::MAX);
        check_exponent(exponent)?;
        term.monomial.exponents.push(exponent);
    }
    Ok(terms)
}
