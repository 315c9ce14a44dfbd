//! The algebra in which a module is really computed: flattened where possible, and opposite for a
//! right module.

use itertools::Itertools;

use super::{Algebra, Side, SkewPbw, Tables};
use crate::control::general_method;
use crate::error::{Result, ensure};
use crate::monomial::Monomial;
use crate::ring::terms::{self, Poly, Terms};
use crate::ring::{Gsi, Kind, Ring, Scalar, cast, cast_owned};

/// An algebra whose left modules are the given algebra's modules on one side, with the maps between them.
#[derive(Clone)]
pub struct View<R: Gsi> {
    pub algebra: Algebra<R>,
    original: Algebra<R>,
    /// The algebra before any opposite is taken: the original, or its flattening.
    left: Algebra<R>,
}

impl<R: Gsi> View<R> {
    /// The view that the chosen method asks for.
    pub fn new(original: &Algebra<R>, side: Side) -> Result<Self> {
        // A right basis is reduced with respect to the flat monomials, whichever method finds it.
        Self::build(original, side, side == Side::Right || !general_method())
    }

    /// The view in which coefficient variables are variables, if there is one.
    pub fn flat(original: &Algebra<R>, side: Side) -> Result<Self> {
        Self::build(original, side, true)
    }

    /// The view that keeps the coefficient ring as it was declared.
    pub fn declared(original: &Algebra<R>, side: Side) -> Result<Self> {
        Self::build(original, side, false)
    }

    fn build(original: &Algebra<R>, side: Side, flatten: bool) -> Result<Self> {
        if flatten && original.0.flat.get().is_none() {
            let flat = cast::<_, Algebra>(original).map(flattened).transpose()?.flatten();
            let _ = original.0.flat.set(flat.and_then(cast_owned));
        }
        let left =
            original.0.flat.get().filter(|_| flatten).and_then(Option::as_ref).unwrap_or(original).clone();
        let algebra =
            if side == Side::Right && !left.is_commutative() { opposite(&left)? } else { left.clone() };
        Ok(Self { algebra, original: original.clone(), left })
    }

    pub fn to(&self, f: &Poly<R>) -> Poly<R> {
        let flat = cast(f).filter(|_| self.left != self.original).and_then(|f| cast_owned(expand(f)));
        let f = flat.unwrap_or_else(|| f.clone());
        if self.algebra == self.left { f } else { mirror(&self.algebra, &f) }
    }

    pub fn to_all(&self, generators: &[Poly<R>]) -> Vec<Poly<R>> {
        generators.iter().map(|f| self.to(f)).collect()
    }

    /// The inverse of [`to`](Self::to). The terms may be in any order.
    pub fn back(&self, f: Poly<R>) -> Poly<R> {
        let f = if self.algebra == self.left { self.left.adopt(f) } else { mirror(&self.left, &f) };
        let count = self.left.n() - self.original.n();
        cast(&f).filter(|_| count > 0).and_then(|f| cast_owned(contract(f, count))).unwrap_or(f)
    }

    pub fn back_all(&self, generators: Vec<Poly<R>>) -> Vec<Poly<R>> {
        generators.into_iter().map(|f| self.back(f)).collect()
    }
}

/// Turns the variables of polynomial coefficients into the first variables of the monomials.
fn expand(f: &Terms<Scalar>) -> Terms<Scalar> {
    let joined = |t: &Monomial, x: &Monomial| Monomial {
        position: x.position,
        exponents: t.exponents.iter().chain(&x.exponents).copied().collect(),
    };
    f.iter().flat_map(|(x, c)| c.sparse().iter().map(move |(t, c)| (joined(t, x), c.clone()))).collect()
}

fn contract(f: &Terms<Scalar>, count: usize) -> Terms<Scalar> {
    let outer = |m: &Monomial| Monomial::new(&m.exponents[count..], m.position);
    let inner = |(m, c): &(Monomial, Scalar)| (Monomial::new(&m.exponents[..count], 0), c.clone());
    let groups =
        f.chunk_by(|a, b| a.0.position == b.0.position && a.0.exponents[count..] == b.0.exponents[count..]);
    groups.map(|group| (outer(&group[0].0), Scalar::new(group.iter().map(inner).collect_vec()))).collect()
}

/// An extension of K[t…] as one of K, when each σ(t) is a unit times t plus smaller terms.
fn flattened(algebra: &Algebra) -> Result<Option<Algebra>> {
    let Kind::Polynomials(polynomials) = algebra.coefficients().kind() else { return Ok(None) };
    let (base, count, n) = (&polynomials.base, polynomials.names.len(), algebra.n());
    let tables = || {
        let mut tables = Tables::new(base.clone(), [&polynomials.names, algebra.variables()].concat());
        let generators = algebra.coefficients().generators();
        let (constants, ts) = generators.split_at(generators.len() - count);
        let (extension, constant) =
            (&algebra.kernel().extension, |c: &Scalar| terms::constant(base, c.sparse()));
        for i in 0..n {
            for (k, (_, g)) in constants.iter().enumerate() {
                tables.set_sigma(count + i, k, constant(&extension.sigma(i, g))?);
                tables.set_delta(count + i, k, constant(&extension.delta(i, g))?);
            }
            for (k, (_, t)) in ts.iter().enumerate() {
                let product = expand(&algebra.product(&algebra.variable(i), &algebra.constant(t.clone())));
                let ((lead, c), tail) = product.split_first()?;
                base.inverse(c).filter(|_| *lead == Monomial::pair(count + n, k, count + i))?;
                tables.rules.insert((k, count + i), (c.clone(), tail.to_vec()));
            }
        }
        for (i, j, rule) in algebra.kernel().rules() {
            tables.rules.insert((count + i, count + j), (constant(&rule.constant)?, expand(&rule.tail)));
        }
        Some(tables)
    };
    let tables = algebra.is_bijective().then(tables).flatten();
    tables.map(|tables| Algebra::unchecked(tables, algebra.order().with_minor_variables(count))).transpose()
}

/// The anti-isomorphism onto `target`, the opposite algebra: r·x^α becomes x^α reversed, times r.
fn mirror<R: Gsi>(target: &Algebra<R>, f: &Poly<R>) -> Poly<R> {
    let reversed = |m: &Monomial| Monomial {
        position: m.position,
        exponents: m.exponents.iter().rev().copied().collect(),
    };
    let terms = f.iter().flat_map(|(m, c)| target.kernel().past_coefficient(&reversed(m), c));
    terms::collect(target.coefficients(), target.order(), terms.collect())
}

/// The opposite algebra, whose variable i is variable n − 1 − i of `of`.
struct Opposite<R: Gsi> {
    of: std::sync::Arc<super::Kernel<R>>,
    /// The right-hand sides of the rules, leading term first.
    rules: hashbrown::HashMap<(usize, usize), Poly<R>>,
}

impl<R: Gsi> SkewPbw for Opposite<R> {
    type Ring = R;

    fn ring(&self) -> R {
        self.of.ring.clone()
    }

    fn variables(&self) -> Vec<String> {
        self.of.names.iter().rev().cloned().collect()
    }

    fn sigma(&self, i: usize, r: &R::Element) -> R::Element {
        self.of.twists[self.of.names.len() - 1 - i]
            .inverse
            .as_ref()
            .map_or_else(|| r.clone(), |inverse| inverse(r))
    }

    fn delta(&self, i: usize, r: &R::Element) -> R::Element {
        self.of.ring.neg(&self.of.extension.delta(self.of.names.len() - 1 - i, &self.sigma(i, r)))
    }

    fn sigma_inverse(&self, i: usize, r: &R::Element) -> Option<R::Element> {
        Some(self.of.extension.sigma(self.of.names.len() - 1 - i, r))
    }

    fn constant(&self, i: usize, j: usize) -> R::Element {
        self.rules.get(&(i, j)).map_or_else(|| self.of.ring.one(), |rule| rule[0].1.clone())
    }

    fn tail(&self, i: usize, j: usize) -> Vec<(R::Element, Vec<u32>)> {
        let tail = self.rules.get(&(i, j)).into_iter().flat_map(|rule| &rule[1..]);
        tail.map(|(m, c)| (c.clone(), m.exponents.to_vec())).collect()
    }
}

fn opposite<R: Gsi>(algebra: &Algebra<R>) -> Result<Algebra<R>> {
    if let Some(found) = algebra.0.opposite.get() {
        return Ok(found.clone());
    }
    algebra.require_bijective("a right module")?;
    let commutative = algebra.coefficients().is_commutative();
    ensure!(
        commutative,
        Undefined,
        "right modules need commutative coefficients; declare their generators as variables"
    );
    let build = |rules| {
        Algebra::unchecked(Opposite { of: algebra.0.kernel.clone(), rules }, algebra.order().mirrored())
    };
    // Moving coefficients across monomials takes only σ and δ, so an algebra without rules can do it.
    let (bare, last) = (build(Default::default())?, algebra.n() - 1);
    let rule = |(i, j, _)| {
        ((last - j, last - i), mirror(&bare, &algebra.product(&algebra.variable(j), &algebra.variable(i))))
    };
    let found = build(algebra.kernel().rules().map(rule).collect())?;
    Ok(algebra.0.opposite.get_or_init(|| found).clone())
}
