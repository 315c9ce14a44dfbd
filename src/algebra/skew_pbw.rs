//! The trait by which a user describes an extension, and the reading of such a description.
//!
//! An implementation is a user's code, so every call of it goes through [`Context::lend`].

use std::sync::Arc;

use super::extension::{CoefficientMaps, Extension, Rule};
use super::gsi::Gsi;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Polynomial, Ring, Term};

/// A coefficient of the extension `S`.
type Coefficient<S> = <<S as SkewPbw>::Ring as Ring>::Element;

/// The data of a σ-PBW extension A = σ(R)⟨x_0, …, x_(n−1)⟩:
///
/// - x_i·r = σ_i(r)·x_i + δ_i(r) for r in R;
/// - x_j·x_i = c_ij·x_i·x_j + tail_ij for i < j.
///
/// The defaults describe commuting variables.
/// [`Algebra::new`](crate::Algebra::new) checks the data.
///
/// ```
/// use spbw::{Algebra, Coefficients, ModuleOrder, MonomialOrder, Ring, Scalar, SkewPbw};
///
/// struct QuantumPlane;
///
/// impl SkewPbw for QuantumPlane {
///     type Ring = Coefficients;
///     fn ring(&self) -> Coefficients { Coefficients::rationals() }
///     fn variables(&self) -> Vec<String> { vec!["x".into(), "y".into()] }
///     fn constant(&self, _i: usize, _j: usize) -> Scalar { self.ring().integer(&2.into()) }
/// }
///
/// let a = Algebra::new(QuantumPlane, &MonomialOrder::DegRevLex, ModuleOrder::TopRev)?;
/// assert_eq!(a.parse("y*x^2")?.to_string(), "4*x^2*y");
/// # Ok::<(), spbw::Error>(())
/// ```
pub trait SkewPbw: Send + Sync + 'static {
    /// The coefficient ring R.
    type Ring: Gsi;

    /// R as a value.
    fn ring(&self) -> Self::Ring;

    /// The names of the variables, largest first.
    fn variables(&self) -> Vec<String>;

    /// σ_i(r).
    fn sigma(&self, _i: usize, r: &Coefficient<Self>) -> Coefficient<Self> {
        r.clone()
    }

    /// δ_i(r).
    fn delta(&self, _i: usize, _r: &Coefficient<Self>) -> Coefficient<Self> {
        self.ring().zero()
    }

    /// σ_i⁻¹(r), for every r or for none. It is needed only when σ_i is not the identity and the
    /// ring cannot [invert](Gsi::invert) it.
    fn sigma_inverse(&self, _i: usize, _r: &Coefficient<Self>) -> Option<Coefficient<Self>> {
        None
    }

    /// The unit c_ij, for i < j.
    fn constant(&self, _i: usize, _j: usize) -> Coefficient<Self> {
        self.ring().one()
    }

    /// The terms of tail_ij, for i < j: each a coefficient and the exponents of all the variables.
    /// They must be below x_i·x_j in the order.
    fn tail(&self, _i: usize, _j: usize) -> Vec<(Coefficient<Self>, Vec<u32>)> {
        Vec::new()
    }
}

/// The maps σ and δ of a user's description.
struct UserMaps<R>(Arc<dyn SkewPbw<Ring = R>>);

impl<R: Gsi> CoefficientMaps<R> for UserMaps<R> {
    fn sigma(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        context.lend(|| Ok(self.0.sigma(i, r)))
    }

    fn delta(&self, i: usize, r: &R::Element, context: &Context) -> Result<R::Element> {
        context.lend(|| Ok(self.0.delta(i, r)))
    }

    fn sigma_inverse(
        &self,
        i: usize,
        r: &R::Element,
        context: &Context,
    ) -> Result<Option<R::Element>> {
        context.lend(|| Ok(self.0.sigma_inverse(i, r)))
    }
}

/// The ring, the variables and the maps that `source` describes.
pub(super) fn extension_without_rules<R: Gsi>(
    source: &Arc<dyn SkewPbw<Ring = R>>,
    context: &Context,
) -> Result<Extension<R>> {
    context.lend(|| {
        Ok(Extension {
            names: source.variables(),
            ring: source.ring(),
            maps: Arc::new(UserMaps(source.clone())),
            rules: Vec::new(),
        })
    })
}

/// Asks `source` about every pair of its `n` variables, and keeps the pairs that do not commute.
pub(super) fn rules<R: Gsi>(
    source: &dyn SkewPbw<Ring = R>,
    ring: &R,
    order: &TermOrder,
    n: usize,
    context: &Context,
) -> Result<Vec<Rule<R>>> {
    let mut rules = Vec::new();
    for earlier in 0..n {
        for later in earlier + 1..n {
            let constant = context.lend(|| Ok(source.constant(earlier, later)))?;
            let terms = context.lend(|| read_terms(n, source.tail(earlier, later)))?;
            let tail = Polynomial::sum_of(ring, order, terms, context)?;

            let rule = Rule {
                earlier,
                later,
                constant,
                tail,
            };
            if !rule.is_trivial(ring) {
                rules.push(rule);
            }
        }
    }
    Ok(rules)
}

/// Reads terms in their public form: a coefficient, and the exponents of all `n` variables.
pub(super) fn read_terms<R: Ring>(
    n: usize,
    terms: impl IntoIterator<Item = (R::Element, Vec<u32>)>,
) -> Result<Vec<Term<R>>> {
    let limit = limits::EXPONENT;
    let mut read = Vec::new();
    for (coefficient, exponents) in terms {
        ensure!(
            exponents.len() == n,
            Invalid,
            "a term has {} exponents for {n} variables",
            exponents.len()
        );
        ensure!(
            exponents.iter().all(|&e| e <= limit),
            Limit,
            "an exponent passes the limit of {limit}"
        );
        read.push(Term::new(Monomial::new(&exponents, 0), coefficient));
    }
    Ok(read)
}
