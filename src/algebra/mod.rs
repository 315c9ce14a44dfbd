//! σ-PBW extensions, and their elements.
//!
//! An algebra is described in one of three ways:
//!
//! - `skew_pbw`: by a user's implementation of the trait [`SkewPbw`];
//! - `declaration`: by text. `relations` solves its equations, `orders` reads its orders, and
//!   `descriptions` its ring;
//! - `families`: by the name of a built-in algebra and its parameters.
//!
//! The last two fill in `tables`, and all three end in the data of `extension`. From there:
//!
//! - `check` proves that the data define a σ-PBW extension;
//! - `kernel` multiplies;
//! - `arithmetic` has the operations on bare polynomials that the layers above use;
//! - `element`, `operators` and `to_vector` are the public elements and vectors;
//! - `parts` takes them apart, and `substitution` maps them;
//! - `as_ring` lets an algebra be the coefficient ring of another;
//! - `gsi` says what Gröbner bases need from a coefficient ring;
//! - `left_model` finds the algebra in which a module is computed;
//! - `quotient` takes it modulo a two-sided ideal, and `central` adds variables to it;
//! - `subalgebra` leaves some generators out;
//! - `written` writes an algebra out as a declaration again;
//! - `bare_matrix` holds a matrix by its rows;
//! - `serialization` supports serde.

mod arithmetic;
mod as_ring;
mod bare_matrix;
mod central;
mod check;
mod declaration;
mod descriptions;
mod element;
mod extension;
pub mod families;
mod gsi;
mod kernel;
mod left_model;
mod operators;
mod orders;
mod parts;
mod quotient;
mod relations;
#[cfg(feature = "serde")]
mod serialization;
mod skew_pbw;
mod subalgebra;
mod substitution;
mod tables;
mod to_vector;
mod written;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use hashbrown::HashMap;

pub use bare_matrix::BareMatrix;
pub use central::{with_leading_variables, without_leading_variables};
pub use declaration::{Declaration, StatedImage};
pub use element::{Element, Vector};
pub use extension::Rule;
use extension::{Commuting, Extension};
pub use gsi::{BuiltIn, Gsi, Inversion, Invertibility, OppositeRing, RingMap};
pub use kernel::Kernel;
pub use left_model::LeftModel;
pub use quotient::Bases;
use quotient::Quotient;
pub use skew_pbw::SkewPbw;
pub use substitution::Substitution;
pub use tables::Tables;
pub use to_vector::ToVector;

use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::monomial::{ModuleOrder, MonomialOrder, TermOrder};
use crate::number::random::Seed;
use crate::ring::evaluate::Evaluator;
use crate::ring::{Coefficients, Polynomial, Ring, check_names};

/// Which side of a module the scalars act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
pub enum Side {
    /// Closed under multiplication on the left.
    Left,
    /// Closed under multiplication on the right.
    Right,
    /// Closed under both. Operations treat it as a left module unless it meets a right one.
    TwoSided,
}

/// A checked σ-PBW extension, or a quotient of one, with a monomial order and a module order. Clones
/// are cheap and are the same algebra; two algebras built separately are different, even from the same data.
///
/// An algebra is itself a [`Ring`] and a [`Gsi`] ring, so it can be the coefficients of another.
#[derive(Clone)]
pub struct Algebra<R: Gsi = Coefficients>(Arc<Shared<R>>);

/// The reduced bases of ideals, found by their generators. An algebra keeps them when it serves as
/// a coefficient ring, because division asks about the same few ideals many times.
pub type IdealCache<R> = Mutex<HashMap<Vec<Polynomial<R>>, Arc<Vec<Polynomial<R>>>>>;

/// What the clones of an algebra have in common.
struct Shared<R: Gsi> {
    /// Algebras that differ only in their order have one kernel, and so one table of products.
    kernel: Arc<Kernel<R>>,
    order: TermOrder,
    /// The flattening, if there is one, and the opposite algebra. Each is made on first use.
    flat: OnceLock<Option<Algebra<R>>>,
    opposite: OnceLock<left_model::Mirror<R>>,
    ideals: IdealCache<R>,
    quotient: Option<Quotient<R>>,
    kin: subalgebra::Kin<R>,
    written: OnceLock<written::Written>,
}

impl<R: Gsi> Shared<R> {
    fn new(kernel: Arc<Kernel<R>>, order: TermOrder) -> Self {
        Self {
            kernel,
            order,
            flat: OnceLock::new(),
            opposite: OnceLock::new(),
            ideals: Mutex::default(),
            quotient: None,
            kin: subalgebra::Kin::default(),
            written: OnceLock::new(),
        }
    }
}

impl<R: Gsi> Algebra<R> {
    /// Builds the algebra after checking that the data define a σ-PBW extension and fit the order.
    pub fn new(
        extension: impl SkewPbw<Ring = R>,
        order: &MonomialOrder,
        module_order: ModuleOrder,
    ) -> Result<Self> {
        let source = Arc::new(extension);
        Context::enter(|context| Self::new_in(source, order, module_order, context))
    }

    fn new_in(
        source: Arc<dyn SkewPbw<Ring = R>>,
        order: &MonomialOrder,
        module_order: ModuleOrder,
        context: &Context,
    ) -> Result<Self> {
        let mut extension = skew_pbw::extension_without_rules(&source, context)?;
        check_names(
            extension
                .ring
                .generators()
                .iter()
                .map(|(name, _)| name)
                .chain(&extension.names),
        )?;
        check::coefficient_maps(&extension, context)?;

        let n = extension.names.len();
        let order = TermOrder::new(order, module_order, n, context)?;
        extension.rules = skew_pbw::rules(&*source, &extension.ring, &order, n, context)?;

        let algebra = Self::unchecked(extension, order, context)?;
        check::rules(&algebra, context)?;
        Ok(algebra)
    }

    /// The algebra with these data. The caller checks them, or knows them to be consistent.
    fn unchecked(extension: Extension<R>, order: TermOrder, context: &Context) -> Result<Self> {
        let kernel = Kernel::new(extension, order.clone(), context)?;
        Ok(Self::from_kernel(Arc::new(kernel), order))
    }

    fn from_kernel(kernel: Arc<Kernel<R>>, order: TermOrder) -> Self {
        Self(Arc::new(Shared::new(kernel, order)))
    }

    /// The polynomial ring in central variables, ordered by degrevlex.
    pub(crate) fn polynomial_ring(ring: &R, names: Vec<String>, context: &Context) -> Result<Self> {
        let order = TermOrder::degrevlex(names.len());
        let maps = Arc::new(Commuting(ring.clone()));
        Self::unchecked(
            Extension {
                ring: ring.clone(),
                names,
                maps,
                rules: Vec::new(),
            },
            order,
            context,
        )
    }

    /// The same algebra with another order, which must fit the relations.
    pub(crate) fn with_order(&self, order: TermOrder) -> Self {
        if order == *self.order() {
            self.clone()
        } else if let Some(quotient) = &self.0.quotient {
            quotient.with_order(order)
        } else {
            Self::from_kernel(self.0.kernel.clone(), order)
        }
    }

    /// The coefficient ring R, over which the standard monomials are a basis of the algebra.
    pub fn coefficients(&self) -> &R {
        &self.kernel().ring
    }

    /// The names of the variables, in the order in which a standard monomial has them. An
    /// invertible variable `K` is followed by one for its inverse, which has the name `K^-1`.
    pub fn variables(&self) -> &[String] {
        &self.kernel().names
    }

    /// Reads an element. The names are the variables and the generators of the coefficient ring.
    pub fn parse(&self, text: &str) -> Result<Element<R>> {
        Context::enter(|context| self.parse_in(text, context))
    }

    pub(crate) fn parse_in(&self, text: &str, context: &Context) -> Result<Element<R>> {
        Evaluator::new(self).parse(text, context)
    }

    /// A coefficient as an element.
    pub fn scalar(&self, c: R::Element) -> Element<R> {
        let probabilistic = self.coefficients().carries_mark(&c);
        Context::mark_enclosing_run_if(probabilistic);
        self.class_of(self.constant(c)).marked_if(probabilistic)
    }

    /// The element with these terms: each a coefficient and the exponents of all the variables.
    pub fn from_terms(
        &self,
        terms: impl IntoIterator<Item = (R::Element, Vec<u32>)>,
    ) -> Result<Element<R>> {
        let terms = skew_pbw::read_terms(self.variable_count(), terms)?;
        let probabilistic = terms
            .iter()
            .any(|term| self.coefficients().carries_mark(&term.coefficient));

        Context::enter(|context| {
            context.mark_probabilistic_if(probabilistic);
            Ok(self
                .element(self.reduced(self.collect(terms, context)?, context)?)
                .marked_if(probabilistic))
        })
    }

    /// Reads a vector from text, an element, or a list of entries such as `["x", "0"]`.
    pub fn vector(&self, entries: impl ToVector<R>) -> Result<Vector<R>> {
        entries.to_vector(self)
    }

    /// Whether every σ_i is known to be bijective.
    pub fn is_bijective(&self) -> bool {
        self.kernel()
            .twists
            .iter()
            .all(|twist| twist.is_bijective())
    }

    /// Whether every δ_i and every tail is zero.
    pub fn is_quasi_commutative(&self) -> bool {
        let kernel = self.kernel();
        kernel.twists.iter().all(|twist| !twist.has_delta)
            && kernel.rules().all(|rule| rule.tail.is_zero())
    }

    /// Refuses an algebra that is not known to be bijective. `purpose` says what needs that.
    pub(crate) fn require_bijective(&self, purpose: &str) -> Result<()> {
        for (twist, name) in self.kernel().twists.iter().zip(self.variables()) {
            if !twist.is_bijective() {
                let is_decided = matches!(twist.inversion, Inversion::Injective);
                let reason = if is_decided {
                    "is not surjective"
                } else {
                    "has no known inverse"
                };
                return Err(error!(
                    Undefined,
                    "{purpose} needs a bijective extension, and σ of {name} {reason}"
                ));
            }
        }
        Ok(())
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<()> {
        ensure!(
            self == other,
            Invalid,
            "the operands belong to different algebras"
        );
        Ok(())
    }

    pub(crate) fn kernel(&self) -> &Kernel<R> {
        &self.0.kernel
    }

    pub(crate) fn order(&self) -> &TermOrder {
        &self.0.order
    }

    pub(crate) fn ideal_cache(&self) -> &IdealCache<R> {
        &self.0.ideals
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables().len()
    }
}

impl Algebra {
    /// The algebra with these tables, which are not checked. They must be known to be consistent.
    pub(crate) fn from_tables(tables: Tables, order: TermOrder, context: &Context) -> Result<Self> {
        Self::unchecked(tables.into_extension(), order, context)
    }

    /// A hash of everything that defines the algebra. Random choices are seeded with it.
    pub(crate) fn fingerprint(&self, context: &Context) -> Result<Seed> {
        let kernel = self.kernel();
        let generators = self.coefficients().generators();
        let mut seed = Seed::of(&(self.coefficients(), self.order()));

        for (i, twist) in kernel.twists.iter().enumerate() {
            if !twist.is_trivial() {
                for (_, t) in &generators {
                    let images = (kernel.sigma(i, t, context)?, kernel.delta(i, t, context)?);
                    seed = seed.with(&(i, images));
                }
            }
        }

        let rules: Vec<&Rule> = kernel.rules().collect();
        Ok(seed.with(&rules))
    }
}

impl<R: Gsi> PartialEq for Algebra<R> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<R: Gsi> Eq for Algebra<R> {}

impl<R: Gsi> fmt::Debug for Algebra<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Algebra")
            .field("variables", &self.variables())
            .finish_non_exhaustive()
    }
}
