//! Restriction to x = 0, and integration over x, for some of the x's.
//!
//! Let N = A^m/M. The restriction N/Σ x·N is a module over the Weyl algebra of the other variables, and the
//! monomials d^β·e_k in the removed d's generate it. Give those d's the weight 1, and their x's the weight −1. In
//! weight j, the Euler operator acts on the restriction as the number j, so nothing is left there unless j is a
//! root of the b-function. Hence the generators up to the largest whole root are enough, and their relations are
//! the d^β·g at x = 0, for g in a basis for those weights, up to the same bound.
//!
//! The Fourier transform turns the integral N/Σ d·N into a restriction.
//!
//! Source: T. Oaku and N. Takayama, *Algorithms for D-modules: restriction, tensor product, localization, and
//! local cohomology groups* (2001).

use hashbrown::HashMap;
use itertools::Itertools;

use super::Weyl;
use super::standard::Standard;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner;
use crate::holonomic::integer_roots::{integer_roots, within_reach};
use crate::limits;
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::monomial::staircase::Staircase;
use crate::ring::{Polynomial, Term};

impl Submodule {
    /// (M + Σ x·A^m) ∩ B^m, where the x's have these names and B is the Weyl algebra of the other variables. It
    /// annihilates the solutions of M at x = 0, and is a module over the subalgebra B.
    pub fn restrict(&self, variables: &[&str]) -> Result<Self> {
        Context::enter(|context| self.restrict_in(variables, context))
    }

    pub(crate) fn restrict_in(&self, names: &[&str], context: &Context) -> Result<Self> {
        self.without_variables(names, "restrict", false, context)
    }

    /// As [`restrict`](Self::restrict), with the derivations in the place of the x's. It annihilates the integrals
    /// of the solutions over any cycle on which no boundary term arises.
    ///
    /// ```
    /// let a = spbw::families::weyl(2).build()?;
    /// let gaussian = a.ideal(["d1 + 2*x1 - x2", "d2 - x1"])?; // exp(x1*x2 - x1^2)
    /// assert_eq!(gaussian.integrate(&["x1"])?.to_string(), "[x2 - 2*d2]");
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn integrate(&self, variables: &[&str]) -> Result<Self> {
        Context::enter(|context| self.integrate_in(variables, context))
    }

    pub(crate) fn integrate_in(&self, names: &[&str], context: &Context) -> Result<Self> {
        self.without_variables(names, "integrate", true, context)
    }

    fn without_variables(
        &self,
        names: &[&str],
        purpose: &str,
        is_integral: bool,
        context: &Context,
    ) -> Result<Self> {
        self.derive(context, |_| {
            let (weyl, mut module) = Weyl::of(self, purpose, context)?;
            let (standard, removed) = (&weyl.standard, weyl.coordinates(names)?);
            if is_integral {
                module = standard.fourier(&module, &removed, context)?;
            }

            let generators = (0..self.rank())
                .map(|k| standard.algebra.basis_vector(k))
                .collect_vec();
            let relations =
                standard.relations_in_restriction(&module, &removed, &generators, context)?;
            let pairs = removed
                .iter()
                .flat_map(|&i| [i, standard.n + i])
                .collect_vec();
            weyl.export_module(&relations, &pairs, context)
        })
    }
}

impl Standard {
    /// The relations among some vectors in the restriction of the quotient by `module`. Neither they nor the result
    /// have any of the removed variables.
    pub fn relations_in_restriction(
        &self,
        module: &Submodule,
        removed: &[usize],
        vectors: &[Polynomial],
        context: &Context,
    ) -> Result<Submodule> {
        let (algebra, n, rank) = (&self.algebra, self.n, module.rank());
        let w = (0..n)
            .map(|i| i64::from(removed.contains(&i)))
            .collect_vec();
        let deformation = self.deform(module, &w, context)?;
        let b = self.b_function(&deformation.initial, &w, context)?;

        let Some(bound) = integer_roots(self.field(), &b, context)?
            .into_iter()
            .max()
            .filter(|&root| root >= 0)
        else {
            return Ok(self.module(
                vectors.len(),
                (0..vectors.len())
                    .map(|k| algebra.basis_vector(k))
                    .collect(),
            ));
        };

        // These are the monomials in the removed d's.
        let kept = (0..2 * n)
            .filter(|&i| i < n || w[i - n] == 0)
            .map(|i| Monomial::power(2 * n, i, 1));
        let derivatives = Staircase::new(2 * n, 1, kept, context)?;
        let generators = derivatives.monomials_up_to(within_reach(bound)? as u64, context)?;
        ensure!(
            generators.len().saturating_mul(rank) <= limits::RANK,
            Limit,
            "the restriction passes the limit on rank"
        );
        let number_of: HashMap<&Monomial, usize> = generators.iter().zip(0..).collect();

        // The generators of higher order get the earlier positions, which the order takes for the larger.
        let at_origin = |f: &Polynomial| {
            let on_generator = |term: &Term| {
                let (mut derivative, mut rest) = (Monomial::one(2 * n), term.clone());
                for &i in removed {
                    derivative.exponents[n + i] =
                        std::mem::take(&mut rest.monomial.exponents[n + i]);
                }
                rest.at((generators.len() - 1 - number_of[&derivative]) * rank + term.position())
            };
            algebra.adopt(
                f.iter()
                    .filter(|term| removed.iter().all(|&i| term.monomial.exponents[i] == 0))
                    .map(on_generator),
            )
        };

        let mut relations = Vec::new();
        for (g, weight) in deformation
            .basis
            .iter()
            .filter(|(_, weight)| *weight <= bound)
        {
            for derivative in derivatives.monomials_up_to((bound - weight) as u64, context)? {
                relations.push(at_origin(&algebra.product(
                    &algebra.monomial(derivative),
                    g,
                    context,
                )?));
            }
        }

        let tracked = vectors.iter().map(at_origin).collect_vec();
        let found = groebner::relations(
            algebra,
            generators.len() * rank,
            &tracked,
            &relations,
            context,
        )?;
        Ok(self.module(vectors.len(), found))
    }
}
