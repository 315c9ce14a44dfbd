//! An algebra is itself a GSI ring, so it can be the coefficients of another.
//!
//! Membership in a left ideal is decided by the normal form modulo its reduced basis, which is also
//! the chosen remainder. Cofactors and syzygies are those of any submodule. All of this is
//! auxiliary work: it is proved, and it shows no steps.

use std::sync::{Arc, PoisonError};

use crate::algebra::{Algebra, Element, Gsi, LeftModel, OppositeRing, Side};
use crate::context::{Context, Outcome};
use crate::error::Result;
use crate::groebner::{Lifted, Request, basis, lift, normal_forms, relations};
use crate::ring::{Polynomial, Ring};

/// How many ideals an algebra remembers the bases of, before it forgets them all.
const REMEMBERED_IDEALS: usize = 4096;

/// A left ideal, in the model of the algebra in which bases are computed.
struct Ideal<R: Gsi> {
    model: LeftModel<R>,
    generators: Vec<Polynomial<R>>,
}

impl<R: Gsi> Algebra<R> {
    /// Answers a question about the left ideal of `generators`. The answer inherits their marks.
    fn ask_ideal<T>(
        &self,
        generators: &[Element<R>],
        context: &Context,
        question: impl FnOnce(&Ideal<R>) -> Result<T>,
    ) -> Result<Outcome<T>> {
        for generator in generators {
            self.require_same(&generator.algebra)?;
        }

        context.observe(|| {
            context.mark_probabilistic_if(generators.iter().any(|g| g.probabilistic));
            context.auxiliary(|| question(&self.left_ideal_in_model(generators, context)?))
        })
    }

    fn left_ideal_in_model(
        &self,
        generators: &[Element<R>],
        context: &Context,
    ) -> Result<Ideal<R>> {
        let model = LeftModel::new(self, Side::Left, context)?;
        let mut in_model = Vec::with_capacity(generators.len());
        for generator in generators {
            in_model.push(model.to_model(&generator.terms, context)?);
        }
        Ok(Ideal {
            model,
            generators: in_model,
        })
    }

    /// The reduced basis of an ideal. It is remembered, because a division asks about the same few
    /// ideals of leading coefficients many times.
    fn remembered_basis(
        &self,
        ideal: &Ideal<R>,
        context: &Context,
    ) -> Result<Arc<Vec<Polynomial<R>>>> {
        let cache = || {
            self.ideal_cache()
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(known) = cache().get(&ideal.generators) {
            return Ok(known.clone());
        }

        let generators = ideal.generators.clone();
        let found = Arc::new(basis(
            &ideal.model.algebra,
            generators,
            &Request::default(),
            context,
        )?);

        let mut cache = cache();
        if cache.len() >= REMEMBERED_IDEALS {
            cache.clear();
        }
        cache.insert(ideal.generators.clone(), found.clone());
        Ok(found)
    }

    /// The entries of a vector of this rank, each with the mark.
    fn marked_entries(
        &self,
        rank: usize,
        vector: Polynomial<R>,
        probabilistic: bool,
    ) -> Vec<Element<R>> {
        self.vector_of(rank, vector)
            .marked_if(probabilistic)
            .entries()
    }
}

impl<R: Gsi> Gsi for Algebra<R> {
    fn cofactors(
        &self,
        a: &Element<R>,
        generators: &[Element<R>],
    ) -> Result<Option<Vec<Element<R>>>> {
        Context::enter(|context| self.cofactors_in(a, generators, context))
    }

    fn syzygies(&self, generators: &[Element<R>]) -> Result<Vec<Vec<Element<R>>>> {
        Context::enter(|context| self.syzygies_in(generators, context))
    }

    fn remainder(&self, a: &Element<R>, generators: &[Element<R>]) -> Result<Element<R>> {
        Context::enter(|context| self.remainder_in(a, generators, context))
    }

    fn ideal_basis(&self, generators: &[Element<R>]) -> Result<Vec<Element<R>>> {
        Context::enter(|context| self.ideal_basis_in(generators, context))
    }

    fn normalize(&self, coefficients: &mut [Element<R>]) {
        Context::enter_infallible(|context| self.normalize_in(coefficients, context));
    }

    fn opposite_ring(&self) -> Result<Option<OppositeRing<Self>>> {
        Context::enter(|context| self.opposite_ring_in(context))
    }

    fn opposite_ring_in(&self, context: &Context) -> Result<Option<OppositeRing<Self>>> {
        if self.is_commutative() {
            return Ok(Some(OppositeRing::of_commutative(self)));
        }
        self.as_opposite_ring(context).map(Some)
    }

    fn cofactors_in(
        &self,
        a: &Element<R>,
        generators: &[Element<R>],
        context: &Context,
    ) -> Result<Option<Vec<Element<R>>>> {
        // The remembered basis turns away what lies outside, with no search for cofactors.
        if !self.remainder_in(a, generators, context)?.terms.is_zero() {
            return Ok(None);
        }

        let answer = self.ask_ideal(generators, context, |Ideal { model, generators }| {
            let target = model.to_model(&a.terms, context)?;
            match lift(&model.algebra, generators, &[target], context)? {
                Lifted::Cofactors(found) => Ok(model.all_from_model(found, context)?.pop()),
                Lifted::Outside(_) => Ok(None),
            }
        })?;

        let probabilistic = answer.probabilistic || a.probabilistic;
        Ok(answer
            .value
            .map(|h| self.marked_entries(generators.len(), h, probabilistic)))
    }

    fn syzygies_in(
        &self,
        generators: &[Element<R>],
        context: &Context,
    ) -> Result<Vec<Vec<Element<R>>>> {
        let answer = self.ask_ideal(generators, context, |Ideal { model, generators }| {
            let found = relations(&model.algebra, 1, generators, &[], context)?;
            model.all_from_model(found, context)
        })?;

        let entries = |h| self.marked_entries(generators.len(), h, answer.probabilistic);
        Ok(answer.value.into_iter().map(entries).collect())
    }

    fn remainder_in(
        &self,
        a: &Element<R>,
        generators: &[Element<R>],
        context: &Context,
    ) -> Result<Element<R>> {
        self.require_same(&a.algebra)?;

        let answer = self.ask_ideal(generators, context, |ideal| {
            let basis = self.remembered_basis(ideal, context)?;
            let f = ideal.model.to_model(&a.terms, context)?;
            let mut forms = normal_forms(&ideal.model.algebra, &basis, &[f], context)?;
            ideal.model.from_model(forms.swap_remove(0), context)
        })?;

        Ok(self
            .element(answer.value)
            .marked_if(answer.probabilistic || a.probabilistic))
    }

    fn ideal_basis_in(
        &self,
        generators: &[Element<R>],
        context: &Context,
    ) -> Result<Vec<Element<R>>> {
        let answer = self.ask_ideal(generators, context, |ideal| {
            let basis = self.remembered_basis(ideal, context)?;
            ideal.model.all_from_model(basis.to_vec(), context)
        })?;

        let element = |g| self.element(g).marked_if(answer.probabilistic);
        Ok(answer.value.into_iter().map(element).collect())
    }

    fn normalize_in(&self, coefficients: &mut [Element<R>], context: &Context) -> Result<()> {
        if let Some(first) = coefficients.first()
            && let Some(unit) = self.inverse_in(first, context)?
        {
            for c in coefficients {
                *c = self.mul_in(&unit, c, context)?;
            }
        }
        Ok(())
    }
}
