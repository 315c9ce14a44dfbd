//! What Gröbner bases need from a coefficient ring.
//!
//! The notion of a left Gröbner-soluble ring is taken from H. Jiménez Tafur, *Bases de Gröbner para
//! módulos sobre extensiones σ-PBW* (2010). The crate's own rings implement it in `groebner::gsi`.

use std::sync::Arc;

use itertools::Itertools;

use super::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Coefficients, Polynomial, Ring, Scalar, Term};

/// A left Gröbner-soluble ring (*Gröbner soluble a izquierda*): left Noetherian, with algorithms
/// for membership in a left ideal and for syzygies.
///
/// The two required methods give every algorithm. Bases and normal forms are unique as well when
/// the ring is a field, or when it provides [`remainder`](Self::remainder) and
/// [`ideal_basis`](Self::ideal_basis).
pub trait Gsi: Ring {
    /// Elements b with a = Σ b_i·generators_i, if `a` lies in that left ideal.
    fn cofactors(
        &self,
        a: &Self::Element,
        generators: &[Self::Element],
    ) -> Result<Option<Vec<Self::Element>>>;

    /// Generators of the left module of all b with Σ b_i·generators_i = 0.
    fn syzygies(&self, generators: &[Self::Element]) -> Result<Vec<Vec<Self::Element>>>;

    /// The chosen representative of `a` modulo a left ideal. It must be 0 for the ideal's members.
    fn remainder(&self, a: &Self::Element, generators: &[Self::Element]) -> Result<Self::Element> {
        Ok(if self.cofactors(a, generators)?.is_some() {
            self.zero()
        } else {
            a.clone()
        })
    }

    /// The chosen generators of a left ideal.
    fn ideal_basis(&self, generators: &[Self::Element]) -> Result<Vec<Self::Element>> {
        let unit = generators.iter().any(|g| self.inverse(g).is_some());
        Ok(if unit {
            vec![self.one()]
        } else {
            generators.iter().unique().cloned().collect()
        })
    }

    /// Whether the ring is commutative with every ideal principal, so that pairs give all syzygies.
    fn is_principal(&self) -> bool {
        self.is_field()
    }

    /// Multiplies the coefficients of a vector on the left by one unit, chosen to keep them small.
    fn normalize(&self, coefficients: &mut [Self::Element]) {
        if let Some(unit) = coefficients.first().and_then(|first| self.inverse(first)) {
            coefficients
                .iter_mut()
                .for_each(|c| *c = self.mul(&unit, c));
        }
    }

    /// What is known of the endomorphism that sends the [generators](Ring::generators) to `images`.
    fn invert(&self, _images: &[Self::Element]) -> Result<Invertibility<Self::Element>> {
        Ok(Invertibility::Unknown)
    }

    /// The ring with the reversed product, which right modules need unless the ring is commutative.
    fn opposite_ring(&self) -> Result<Option<OppositeRing<Self>>> {
        Ok(None)
    }

    // The rest is not part of the public interface. As in `Ring`, the crate calls only the methods
    // that end in `_in`.

    #[doc(hidden)]
    fn cofactors_in(
        &self,
        a: &Self::Element,
        generators: &[Self::Element],
        context: &Context,
    ) -> Result<Option<Vec<Self::Element>>> {
        context.lend(|| self.cofactors(a, generators))
    }

    #[doc(hidden)]
    fn syzygies_in(
        &self,
        generators: &[Self::Element],
        context: &Context,
    ) -> Result<Vec<Vec<Self::Element>>> {
        context.lend(|| self.syzygies(generators))
    }

    #[doc(hidden)]
    fn remainder_in(
        &self,
        a: &Self::Element,
        generators: &[Self::Element],
        context: &Context,
    ) -> Result<Self::Element> {
        context.lend(|| self.remainder(a, generators))
    }

    #[doc(hidden)]
    fn ideal_basis_in(
        &self,
        generators: &[Self::Element],
        context: &Context,
    ) -> Result<Vec<Self::Element>> {
        context.lend(|| self.ideal_basis(generators))
    }

    #[doc(hidden)]
    fn normalize_in(&self, coefficients: &mut [Self::Element], context: &Context) -> Result<()> {
        context.lend(|| {
            self.normalize(coefficients);
            Ok(())
        })
    }

    #[doc(hidden)]
    fn invert_in(&self, images: &[Self::Element], context: &Context) -> Result<Inversion<Self>> {
        Ok(match context.lend(|| self.invert(images))? {
            Invertibility::Bijective(inverse) => {
                Inversion::Bijective(Arc::new(move |r, context| context.lend(|| Ok(inverse(r)))))
            }
            Invertibility::Injective => Inversion::Injective,
            Invertibility::NotInjective => Inversion::NotInjective,
            Invertibility::Unknown => Inversion::Unknown,
        })
    }

    #[doc(hidden)]
    fn opposite_ring_in(&self, context: &Context) -> Result<Option<OppositeRing<Self>>> {
        if context.lend(|| Ok(self.is_commutative()))? {
            return Ok(Some(OppositeRing::of_commutative(self)));
        }
        context.lend(|| self.opposite_ring())
    }

    /// Present for [`Coefficients`] alone, whose rings can say what else they can do.
    #[doc(hidden)]
    const BUILT_IN: Option<BuiltIn<Self>> = None;
}

/// The opposite of a ring, with an anti-isomorphism in each direction.
#[derive(Clone)]
pub struct OppositeRing<R: Ring> {
    pub(crate) ring: R,
    pub(crate) there: FallibleMap<R>,
    pub(crate) back: FallibleMap<R>,
}

impl<R: Ring> OppositeRing<R> {
    /// `there` takes the given ring to `ring`, and `back` undoes it. Both keep sums and reverse
    /// products. A ring with an anti-automorphism, such as the transpose of matrices or the
    /// conjugate of quaternions, can be its own opposite.
    pub fn new(
        ring: R,
        there: impl Fn(&R::Element) -> R::Element + Send + Sync + 'static,
        back: impl Fn(&R::Element) -> R::Element + Send + Sync + 'static,
    ) -> Self {
        Self {
            ring,
            there: Arc::new(move |r, context| context.lend(|| Ok(there(r)))),
            back: Arc::new(move |r, context| context.lend(|| Ok(back(r)))),
        }
    }

    pub(crate) fn of_commutative(ring: &R) -> Self {
        let identity: FallibleMap<R> = Arc::new(|r, _| Ok(r.clone()));
        Self {
            ring: ring.clone(),
            there: identity.clone(),
            back: identity,
        }
    }
}

/// A shared function on a ring's elements.
pub type RingMap<E> = Arc<dyn Fn(&E) -> E + Send + Sync>;

/// What [`Gsi::invert`] found out about an endomorphism.
#[derive(Clone)]
#[non_exhaustive]
pub enum Invertibility<E> {
    /// It is an automorphism with this inverse.
    Bijective(RingMap<E>),
    /// It is injective and not surjective.
    Injective,
    /// It has a kernel.
    NotInjective,
    /// The ring cannot tell.
    Unknown,
}

/// A [`RingMap`] that can be stopped and can fail.
pub type FallibleMap<R> =
    Arc<dyn Fn(&<R as Ring>::Element, &Context) -> Result<<R as Ring>::Element> + Send + Sync>;

/// [`Invertibility`] as the crate uses it, with an inverse that takes a context.
pub enum Inversion<R: Ring> {
    Bijective(FallibleMap<R>),
    Injective,
    NotInjective,
    Unknown,
}

/// The way from code that is written for any ring `R` to the fast algorithms, which are written for
/// the built-in rings and compiled once.
///
/// It exists only when `R` is [`Coefficients`], so each of these functions is the identity.
pub struct BuiltIn<R: Gsi> {
    pub algebra: fn(&Algebra<R>) -> &Algebra,
    pub ring: fn(&R) -> &Coefficients,
    pub scalars: fn(&[R::Element]) -> &[Scalar],
    pub terms: fn(&[Term<R>]) -> &[Term],
    pub polynomials: fn(&[Polynomial<R>]) -> &[Polynomial],
    pub algebra_back: fn(Algebra) -> Algebra<R>,
    pub polynomial_back: fn(Polynomial) -> Polynomial<R>,
}

impl BuiltIn<Coefficients> {
    pub const IDENTITY: Self = Self {
        algebra: |algebra| algebra,
        ring: |ring| ring,
        scalars: |scalars| scalars,
        terms: |terms| terms,
        polynomials: |polynomials| polynomials,
        algebra_back: |algebra| algebra,
        polynomial_back: |f| f,
    };
}

impl<R: Gsi> BuiltIn<R> {
    pub fn polynomial<'a>(&self, f: &'a Polynomial<R>) -> &'a Polynomial {
        &(self.polynomials)(std::slice::from_ref(f))[0]
    }

    pub fn polynomials_back(&self, polynomials: Vec<Polynomial>) -> Vec<Polynomial<R>> {
        polynomials.into_iter().map(self.polynomial_back).collect()
    }
}
