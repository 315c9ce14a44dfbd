//! The data of a σ-PBW extension, in the form that the crate works with.
//!
//! A = σ(R)⟨x_0, …, x_(n−1)⟩ is a free left R-module on the standard monomials x^α. Its product is
//! fixed by the maps σ_i and δ_i, with x_i·r = σ_i(r)·x_i + δ_i(r), and by a rule for each pair of
//! variables. See C. Gallego and O. Lezama, *Gröbner bases for ideals of σ-PBW extensions* (2011).

use std::sync::Arc;

use super::gsi::FallibleMap;
use crate::context::Context;
use crate::error::Result;
use crate::number::random::{Fingerprint, Fingerprinted};
use crate::ring::{Coefficients, Polynomial, Ring};

/// The data as they were given. Nothing about them has been checked.
pub struct Extension<R: Ring> {
    pub ring: R,
    pub names: Vec<String>,
    pub maps: Arc<dyn CoefficientMaps<R>>,
    /// At most one rule for each pair, in any order. A pair without a rule commutes.
    pub rules: Vec<Rule<R>>,
}

/// The maps σ_i and δ_i of every variable.
pub trait CoefficientMaps<R: Ring>: Send + Sync {
    fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element>;

    fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element>;

    /// σ_i⁻¹(r), for every r or for none. When it is not given, the ring is asked to invert σ_i.
    fn sigma_inverse(
        &self,
        _i: usize,
        _r: &R::Element,
        _context: &Context,
    ) -> Result<Option<R::Element>> {
        Ok(None)
    }

    /// If the algebra is the opposite of the user's, the user's ring and the map to it.
    fn as_opposite(&self) -> Option<(&R, &FallibleMap<R>)> {
        None
    }
}

/// x_later·x_earlier = constant·x_earlier·x_later + tail.
#[derive(Clone)]
pub struct Rule<R: Ring = Coefficients> {
    pub earlier: usize,
    pub later: usize,
    pub constant: R::Element,
    pub tail: Polynomial<R>,
}

impl<R: Ring> Rule<R> {
    /// Whether the rule only says that its two variables commute.
    pub fn is_trivial(&self, ring: &R) -> bool {
        ring.is_one(&self.constant) && self.tail.is_zero()
    }

    /// The variables that occur in the tail, some of them more than once.
    pub fn tail_variables(&self) -> impl Iterator<Item = usize> {
        self.tail
            .monomials()
            .flat_map(|monomial| monomial.support().map(|(variable, _)| variable))
    }
}

impl Fingerprinted for Rule {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        (self.earlier, self.later).feed(fingerprint);
        (&self.constant, &self.tail).feed(fingerprint);
    }
}

/// The maps of variables that commute with the ring: each σ is the identity, and each δ is zero.
pub struct Commuting<R>(pub R);

impl<R: Ring> CoefficientMaps<R> for Commuting<R> {
    fn sigma(&self, _i: usize, r: &R::Element, _context: &Context) -> Result<R::Element> {
        Ok(r.clone())
    }

    fn delta(&self, _i: usize, _r: &R::Element, _context: &Context) -> Result<R::Element> {
        Ok(self.0.zero())
    }
}
