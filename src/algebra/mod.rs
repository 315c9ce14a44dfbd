//! σ-PBW extensions: the trait that describes one, and the algebra built from it.

mod check;
mod declaration;
mod element;
pub mod families;
mod kernel;
mod relations;
mod tables;
mod view;

use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use hashbrown::HashMap;
use itertools::Itertools;
use num_bigint::BigInt;

pub use declaration::Declaration;
pub use element::{Element, ToVector, Vector};
pub use kernel::Kernel;
use tables::Stated;
pub use tables::Tables;
pub use view::View;

use crate::control::guard;
use crate::error::{Result, ensure, error};
use crate::monomial::{ModuleOrder, Monomial, MonomialOrder, TermOrder};
use crate::number::random::{Fingerprint, Fingerprinted};
use crate::ring::terms::{self, Poly};
use crate::ring::{Coefficients, Gsi, Ring, check_names, evaluate};

/// A coefficient of the extension `S`.
type Coefficient<S> = <<S as SkewPbw>::Ring as Ring>::Element;

/// The data of a σ-PBW extension A = σ(R)⟨x_0, …, x_(n−1)⟩:
///
/// - x_i·r = σ_i(r)·x_i + δ_i(r) for r in R;
/// - x_j·x_i = c_ij·x_i·x_j + tail_ij for i < j.
///
/// The defaults describe commuting variables. [`Algebra::new`] checks the data.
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

/// Which side of a module the scalars act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// Closed under multiplication on the left.
    Left,
    /// Closed under multiplication on the right.
    Right,
    /// Closed under both. Operations treat it as a left module unless it meets a right one.
    TwoSided,
}

/// A checked σ-PBW extension with a monomial order and a module order. Clones are cheap and are the
/// same algebra; two algebras built separately are different, even from the same data.
///
/// An algebra is itself a [`Ring`] and a [`Gsi`] ring, so it can be the coefficients of another.
#[derive(Clone)]
pub struct Algebra<R: Gsi = Coefficients>(Arc<Inner<R>>);

/// Reduced bases, by their generators, for an algebra that serves as a coefficient ring.
pub type IdealCache<R> = Mutex<HashMap<Vec<Poly<R>>, Arc<Vec<Poly<R>>>>>;

struct Inner<R: Gsi> {
    kernel: Arc<Kernel<R>>,
    order: TermOrder,
    flat: OnceLock<Option<Algebra<R>>>,
    opposite: OnceLock<Algebra<R>>,
    ideals: IdealCache<R>,
}

impl<R: Gsi> Algebra<R> {
    /// Builds the algebra after checking that the data define a σ-PBW extension and fit the order.
    pub fn new(
        extension: impl SkewPbw<Ring = R>,
        order: &MonomialOrder,
        module_order: ModuleOrder,
    ) -> Result<Self> {
        guard(|| {
            let variables = extension.variables();
            check_names(extension.ring().generators().iter().map(|(name, _)| name).chain(&variables))?;
            check::twists(&extension)?;
            let algebra = Self::unchecked(extension, TermOrder::new(order, module_order, variables.len())?)?;
            check::relations(&algebra)?;
            Ok(algebra)
        })
    }

    /// For data derived from an algebra that was checked.
    pub(crate) fn unchecked(extension: impl SkewPbw<Ring = R>, order: TermOrder) -> Result<Self> {
        Ok(Self::from_kernel(Arc::new(Kernel::new(Arc::new(extension), order.clone())?), order))
    }

    fn from_kernel(kernel: Arc<Kernel<R>>, order: TermOrder) -> Self {
        Self(Arc::new(Inner {
            kernel,
            order,
            flat: OnceLock::new(),
            opposite: OnceLock::new(),
            ideals: Mutex::default(),
        }))
    }

    /// The coefficient ring.
    pub fn coefficients(&self) -> &R {
        &self.kernel().ring
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.kernel().names
    }

    /// Reads an element. The names are the variables and the generators of the coefficient ring.
    pub fn parse(&self, text: &str) -> Result<Element<R>> {
        Ring::parse(self, text)
    }

    /// A coefficient as an element.
    pub fn scalar(&self, c: R::Element) -> Element<R> {
        let probabilistic = self.coefficients().carries_mark(&c);
        self.element(self.constant(c)).marked(probabilistic)
    }

    /// The element with these terms: each a coefficient and the exponents of all the variables.
    pub fn from_terms(&self, terms: impl IntoIterator<Item = (R::Element, Vec<u32>)>) -> Result<Element<R>> {
        let terms = kernel::read_terms(self.n(), terms)?;
        let probabilistic = terms.iter().any(|(_, c)| self.coefficients().carries_mark(c));
        guard(|| {
            Ok(self.element(terms::collect(self.coefficients(), self.order(), terms)).marked(probabilistic))
        })
    }

    /// Reads a vector from text, an element, or a list of entries such as `["x", "0"]`.
    pub fn vector(&self, entries: impl ToVector<R>) -> Result<Vector<R>> {
        entries.to_vector(self)
    }

    /// Whether every σ_i is known to be bijective.
    pub fn is_bijective(&self) -> bool {
        self.require_bijective("").is_ok()
    }

    /// Whether every δ_i and every tail is zero.
    pub fn is_quasi_commutative(&self) -> bool {
        self.kernel().twists.iter().all(|t| !t.has_delta)
            && self.kernel().rules().all(|(.., rule)| rule.tail.is_empty())
    }

    pub(crate) fn require_bijective(&self, purpose: &str) -> Result<()> {
        let twisted = self
            .kernel()
            .twists
            .iter()
            .zip(self.variables())
            .find(|(t, _)| t.has_sigma && t.inverse.is_none());
        let Some((twist, name)) = twisted else { return Ok(()) };
        let reason = if twist.decided { "is not surjective" } else { "has no known inverse" };
        Err(error!(Undefined, "{purpose} needs a bijective extension, and σ of {name} {reason}"))
    }

    pub(crate) fn require_same(&self, other: &Self) -> Result<()> {
        ensure!(self == other, Invalid, "the operands belong to different algebras");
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

    /// The number of variables.
    pub(crate) fn n(&self) -> usize {
        self.variables().len()
    }

    /// The same algebra with another order, which must be admissible.
    pub(crate) fn with_order(&self, order: TermOrder) -> Self {
        if order == *self.order() { self.clone() } else { Self::from_kernel(self.0.kernel.clone(), order) }
    }

    /// Puts terms that were sorted for another order into this one.
    pub(crate) fn adopt(&self, f: Poly<R>) -> Poly<R> {
        terms::sorted(self.order(), f)
    }

    /// Sorts terms, and adds up those with one monomial.
    pub(crate) fn collect(&self, f: Poly<R>) -> Poly<R> {
        terms::collect(self.coefficients(), self.order(), f)
    }

    pub(crate) fn adopt_all(&self, generators: &[Poly<R>]) -> Vec<Poly<R>> {
        generators.iter().map(|f| self.adopt(f.clone())).collect()
    }

    pub(crate) fn constant(&self, c: R::Element) -> Poly<R> {
        terms::single(self.coefficients(), Monomial::one(self.n()), c)
    }

    pub(crate) fn monomial(&self, m: Monomial) -> Poly<R> {
        vec![(m, self.coefficients().one())]
    }

    pub(crate) fn variable(&self, i: usize) -> Poly<R> {
        self.monomial(Monomial::power(self.n(), i, 1))
    }

    /// The basis vector at `position`.
    pub(crate) fn unit(&self, position: usize) -> Poly<R> {
        self.monomial(Monomial::one(self.n()).at(position as u32))
    }

    pub(crate) fn sum(&self, f: Poly<R>, g: Poly<R>) -> Poly<R> {
        terms::add(self.coefficients(), self.order(), f, g)
    }

    pub(crate) fn negated(&self, f: &Poly<R>) -> Poly<R> {
        terms::neg(self.coefficients(), f)
    }

    /// f·g, where at most one of the two is a vector.
    pub(crate) fn product(&self, f: &[(Monomial, R::Element)], g: &[(Monomial, R::Element)]) -> Poly<R> {
        self.kernel().product(self.order(), f, g)
    }

    /// Σ cofactors_i·generators_i, where the cofactors are the entries of a vector.
    pub(crate) fn combine(&self, cofactors: &Poly<R>, generators: &[Poly<R>]) -> Poly<R> {
        let by_position =
            cofactors.iter().into_group_map_by(|(m, _)| m.position).into_iter().sorted_by_key(|(i, _)| *i);
        let products = by_position.map(|(i, entry)| {
            let entry = entry.into_iter().map(|(m, c)| (m.clone().at(0), c.clone())).collect_vec();
            self.product(&entry, &generators[i as usize])
        });
        products.tree_reduce(|f, g| self.sum(f, g)).unwrap_or_default()
    }

    /// The vector's terms at positions in `range`, moved so that the range starts at `start`.
    pub(crate) fn moved(&self, f: &Poly<R>, range: std::ops::Range<usize>, start: usize) -> Poly<R> {
        let inside = f.iter().filter(|(m, _)| range.contains(&(m.position as usize)));
        self.adopt(
            inside
                .map(|(m, c)| (m.clone().at(m.position - range.start as u32 + start as u32), c.clone()))
                .collect(),
        )
    }

    pub(crate) fn show(&self, f: &[(Monomial, R::Element)]) -> String {
        terms::format(self.coefficients(), self.variables(), f)
    }
}

impl Fingerprinted for Algebra {
    fn feed(&self, fingerprint: &mut Fingerprint) {
        let (kernel, generators) = (self.kernel(), self.coefficients().generators());
        (self.coefficients(), self.order()).feed(fingerprint);

        for (i, twist) in kernel.twists.iter().enumerate() {
            (twist.has_sigma, twist.has_delta).feed(fingerprint);
            for (_, t) in generators.iter().filter(|_| twist.has_sigma || twist.has_delta) {
                (kernel.extension.sigma(i, t), kernel.extension.delta(i, t)).feed(fingerprint);
            }
        }

        kernel.rules().count().feed(fingerprint);
        for (i, j, rule) in kernel.rules() {
            ((i, j), (&rule.constant, &rule.tail)).feed(fingerprint);
        }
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
        f.debug_struct("Algebra").field("variables", &self.variables()).finish_non_exhaustive()
    }
}

impl<R: Gsi> Ring for Algebra<R> {
    type Element = Element<R>;

    fn integer(&self, n: &BigInt) -> Element<R> {
        self.scalar(self.coefficients().integer(n))
    }

    fn add(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a + b
    }

    fn neg(&self, a: &Element<R>) -> Element<R> {
        -a
    }

    fn mul(&self, a: &Element<R>, b: &Element<R>) -> Element<R> {
        a * b
    }

    /// Only units of the coefficient ring are recognised.
    fn inverse(&self, a: &Element<R>) -> Option<Element<R>> {
        Some(self.scalar(self.coefficients().inverse(&a.as_scalar()?)?).marked(a.probabilistic))
    }

    fn generators(&self) -> Vec<(String, Element<R>)> {
        let scalars = self.coefficients().generators().into_iter().map(|(name, c)| (name, self.scalar(c)));
        scalars
            .chain((0..self.n()).map(|i| (self.variables()[i].clone(), self.element(self.variable(i)))))
            .collect()
    }

    fn format(&self, a: &Element<R>) -> String {
        a.to_string()
    }

    fn is_zero(&self, a: &Element<R>) -> bool {
        a.is_zero()
    }

    fn pow(&self, a: &Element<R>, exponent: u32) -> Element<R> {
        let ring = self.coefficients();
        let power = match &a.terms[..] {
            [(m, c)] if m.is_constant() => self.scalar(ring.pow(c, exponent)),
            [(m, c)] if ring.is_one(c) && m.support().count() == 1 => {
                self.element(self.monomial(m.pow(exponent)))
            }
            _ => evaluate::power(self, a, exponent),
        };
        power.marked(a.probabilistic)
    }

    fn size(&self, a: &Element<R>) -> u64 {
        terms::size(self.coefficients(), &a.terms)
    }

    fn is_commutative(&self) -> bool {
        self.kernel().has_central_coefficients() && self.kernel().rules().next().is_none()
    }

    fn relation_witnesses(&self) -> Vec<[Element<R>; 2]> {
        let (ring, kernel) = (self.coefficients(), self.kernel());
        let variable = |i| self.element(self.variable(i));

        let mut pairs =
            ring.relation_witnesses().into_iter().map(|pair| pair.map(|c| self.scalar(c))).collect_vec();
        pairs.extend(kernel.rules().map(|(i, j, _)| [variable(j), variable(i)]));
        for i in kernel.twists.iter().positions(|twist| twist.has_sigma || twist.has_delta) {
            pairs.extend(ring.generators().into_iter().map(|(_, t)| [variable(i), self.scalar(t)]));
        }
        pairs
    }

    fn carries_mark(&self, a: &Element<R>) -> bool {
        a.probabilistic
    }

    fn is_domain(&self) -> bool {
        self.coefficients().is_domain()
    }
}
