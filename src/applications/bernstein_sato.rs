//! The annihilator of f^s, by the method of Briançon and Maisonobe, and the Bernstein–Sato polynomial.

use hashbrown::HashMap;
use itertools::Itertools;
use num_rational::BigRational;

use super::real_roots::{rational_roots, squarefree};
use crate::algebra::{Algebra, Element, Side, Tables, View};
use crate::control::{self, within_budget};
use crate::error::{Result, ensure};
use crate::groebner::EXACT_WORK;
use crate::module::Submodule;
use crate::monomial::{ModuleOrder, Monomial, MonomialOrder, TermOrder};
use crate::number::Rational;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::ring::factor::FiniteField;
use crate::ring::linear::{Entries, Span, add_multiple};
use crate::ring::terms::{self, Terms};
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};
use crate::syntax::fresh_name;

/// Pairs of primes to try before the roots are taken to be too large to recognise modulo one.
const MODULAR_ATTEMPTS: usize = 3;

/// A polynomial, with the names of its variables, of their derivations, and of s.
#[derive(Clone)]
struct Hypersurface {
    field: Coefficients,
    f: Terms<Scalar>,
    names: Vec<String>,
}

impl Hypersurface {
    /// With `all`, the variables that f does not involve are kept too.
    fn new(f: &Element, all: bool) -> Result<Self> {
        let view = View::flat(f.algebra(), Side::Left)?;
        let (algebra, kernel, f) = (&view.algebra, view.algebra.kernel(), view.to(&f.terms));
        let field = algebra.coefficients().clone();
        ensure!(
            *field.kind() == Kind::Rationals,
            Undefined,
            "Bernstein–Sato polynomials need rational coefficients, not {field}"
        );
        ensure!(!f.is_empty(), Undefined, "zero has no Bernstein–Sato polynomial");
        let mut derivation_of = HashMap::new();
        for (i, j, rule) in kernel.rules() {
            let sign = terms::constant(&field, &rule.tail)
                .filter(|c| rule.constant.is_one() && field.mul(c, c).is_one());
            let weyl_pair = sign.is_some() && kernel.factors[kernel.factor_of[i]].len() == 2;
            ensure!(
                weyl_pair,
                Undefined,
                "Bernstein–Sato polynomials are defined in a Weyl algebra or a commutative one"
            );
            derivation_of.extend([if sign.is_some_and(|c| c.is_one()) { (i, j) } else { (j, i) }]);
        }
        let occurs = |i: usize| f.iter().any(|(m, _)| m.exponents[i] > 0);
        if let Some(&d) = derivation_of.values().filter(|&&d| occurs(d)).min() {
            return Err(crate::error::error!(
                Undefined,
                "f must be a polynomial in the x's, but it involves {}",
                algebra.variables()[d]
            ));
        }
        let xs = (0..algebra.n())
            .filter(|i| occurs(*i) || (all && !derivation_of.values().contains(i)))
            .collect_vec();
        let mut taken = algebra.variables().to_vec();
        let mut fresh = |name: String| {
            let name = fresh_name(&name, &taken);
            taken.push(name.clone());
            name
        };
        let name = |i: &usize| algebra.variables()[*i].clone();
        let mut names = xs.iter().map(name).collect_vec();
        names.extend(
            xs.iter()
                .map(|x| derivation_of.get(x).map_or_else(|| fresh(format!("d{}", name(x))), name))
                .collect_vec(),
        );
        names.push(fresh("s".into()));
        let f = f
            .iter()
            .map(|(m, c)| (Monomial::new(&xs.iter().map(|&i| m.exponents[i]).collect_vec(), 0), c.clone()))
            .collect();
        Ok(Self { field, f, names })
    }

    fn n(&self) -> usize {
        self.names.len() / 2
    }

    fn modulo(&self, p: u64) -> Option<Self> {
        let image = |(m, c): &(Monomial, Scalar)| {
            Some((m.clone(), Scalar::new(c.number().residue(p).filter(|&r| r != 0)?)))
        };
        Some(Self {
            field: Coefficients::new(Kind::PrimeField(p)),
            f: self.f.iter().map(image).collect::<Option<_>>()?,
            names: self.names.clone(),
        })
    }

    /// D\[s\] in x…, d…, s; with `shift`, followed by the operator dt with dt·s = (s − 1)·dt.
    fn algebra(&self, shift: bool) -> Result<Algebra> {
        let (n, field) = (self.n(), &self.field);
        let names =
            self.names.iter().cloned().chain(shift.then(|| fresh_name("∂t", &self.names))).collect_vec();
        let (count, mut tables) = (names.len(), Tables::new(field.clone(), names));
        tables
            .rules
            .extend((0..n).map(|i| ((i, n + i), (field.one(), vec![(Monomial::one(count), field.one())]))));
        if shift {
            tables.rules.insert(
                (2 * n, 2 * n + 1),
                (field.one(), vec![(Monomial::power(count, 2 * n + 1, 1), field.neg(&field.one()))]),
            );
        }
        let order = TermOrder::new(&MonomialOrder::DegRevLex, ModuleOrder::default(), count)?;
        let weights =
            |range: std::ops::Range<usize>| (0..count).map(|i| i64::from(range.contains(&i))).collect_vec();
        // Both bases are found many times faster when s is eliminated next.
        let order = order.refining(&weights(2 * n..2 * n + 1));
        Algebra::unchecked(tables, order)
    }

    /// f and its partial derivatives, as elements.
    fn jacobian(&self, algebra: &Algebra) -> Vec<Element> {
        let f = algebra.element(resized(algebra, &self.f));
        let derivations = (0..self.n()).map(|i| algebra.element(algebra.variable(self.n() + i)));
        [f.clone()].into_iter().chain(derivations.map(|d| &d * &f - &f * &d)).collect()
    }

    /// The part of ⟨s + f·dt, d_i + f_i·dt⟩ that is free of dt.
    fn annihilator(&self) -> Result<Submodule> {
        let (n, large, small) = (self.n(), self.algebra(true)?, self.algebra(false)?);
        let variable = |i| large.element(large.variable(i));
        let generators = [2 * n]
            .into_iter()
            .chain(n..2 * n)
            .zip(self.jacobian(&large))
            .map(|(i, f)| variable(i) + f * variable(2 * n + 1));
        let large_ideal = large.ideal(generators)?;
        large_ideal.derive(|_| {
            let basis = large_ideal.eliminate_where(|i| i == 2 * n + 1)?;
            Ok(Submodule::new(
                &small,
                1,
                Side::Left,
                basis.terms().iter().map(|g| resized(&small, g)).collect(),
            )
            .known_reduced())
        })
    }

    /// b(s)/(s + 1): the minimal polynomial of s modulo the annihilator, f and its derivatives.
    fn reduced_bfunction(&self) -> Result<Dense> {
        let annihilator = self.annihilator()?;
        let (algebra, field) = (annihilator.algebra(), &self.field);
        let ideal = algebra.ideal(
            annihilator.generators().into_iter().chain(self.jacobian(algebra).into_iter().map(Into::into)),
        )?;
        let mut times_s: HashMap<Monomial, Entries<Monomial, Scalar>> = HashMap::new();
        let mut power: Entries<_, _> = ideal.normal_form(algebra.one())?.terms.into_iter().collect();
        let mut span = Span::new(field, true);
        loop {
            if let Some(minimal) = span.insert(power.clone()) {
                return Ok(minimal);
            }
            let new = power.keys().filter(|m| !times_s.contains_key(*m)).cloned().collect_vec();
            if !new.is_empty() {
                let products = new
                    .iter()
                    .map(|m| algebra.product(&algebra.variable(2 * self.n()), &algebra.monomial(m.clone())))
                    .collect_vec();
                times_s.extend(
                    new.into_iter().zip(ideal.normal_forms(&products)?.into_iter().map(Entries::from_iter)),
                );
            }
            std::mem::take(&mut power)
                .iter()
                .for_each(|(m, c)| add_multiple(field, &mut power, c, &times_s[m]));
        }
    }

    /// The roots of the reduced b-function with multiplicity, if they can all be recognised as fractions.
    fn roots(&self) -> Result<Option<Vec<Rational>>> {
        let (field, ring, mut b) = (&self.field, Univariate(&self.field), self.reduced_bfunction()?);
        let distinct = match FiniteField::new(field) {
            Some(finite) => finite.roots(&b),
            None => rational_roots(&squarefree(&b)).into_iter().map(Scalar::new).collect(),
        };
        let mut roots = Vec::new();
        for root in distinct {
            while let (quotient, remainder) = ring.div_rem(&b, &[field.neg(&root), field.one()])
                && remainder.is_empty()
            {
                roots.push(if let Kind::PrimeField(p) = field.kind() {
                    small_fraction(*root.word(), *p)
                } else {
                    Some(root.number().clone())
                });
                b = quotient;
            }
        }
        Ok(roots.into_iter().sorted().collect::<Option<_>>().filter(|_| b.len() == 1))
    }

    /// The roots are small fractions, so one prime finds them and a second confirms them.
    fn probable_roots(&self) -> Result<Option<Vec<Rational>>> {
        let mut primes = Primes::new(Seed::of(&self.f));
        for _ in 0..MODULAR_ATTEMPTS {
            let [Some(first), Some(second)] = [(); 2].map(|()| self.modulo(primes.draw().into())) else {
                continue;
            };
            let (first, second) = control::join(|| first.roots(), || second.roots());
            if let (Some(first), Some(second)) = (first?, second?)
                && first == second
            {
                control::doubt(true);
                return Ok(Some(first));
            }
        }
        Ok(None)
    }
}

/// The same polynomial after variables that it does not involve are added or dropped at the end.
fn resized(algebra: &Algebra, f: &Terms<Scalar>) -> Terms<Scalar> {
    let mut f = f.clone();
    f.iter_mut().for_each(|(m, _)| m.exponents.resize(algebra.n(), 0));
    algebra.adopt(f)
}

/// The fraction with both parts below √(p/2) that has this residue.
fn small_fraction(residue: u64, p: u64) -> Option<Rational> {
    let bound = (p / 2).isqrt() as i64;
    let (mut r, mut next_r, mut t, mut next_t) = (p as i64, residue as i64, 0, 1);
    while next_r > bound {
        (r, next_r, t, next_t) = (next_r, r % next_r, next_t, t - r / next_r * next_t);
    }
    (next_t.abs() <= bound).then(|| Rational::new(&next_r.into(), &next_t.into()))
}

impl Element {
    /// The annihilator of f^s, for a polynomial f over QQ in the x's of a Weyl algebra or in a commutative
    /// algebra. It is a left ideal of a new algebra in the x's, their derivations and `s`.
    pub fn annihilator(&self) -> Result<Submodule> {
        self.algebra().ideal([self])?.derive(|_| Hypersurface::new(self, true)?.annihilator())
    }

    /// The roots of the Bernstein–Sato polynomial: largest first, repeated by multiplicity.
    ///
    /// ```
    /// let cusp = spbw::families::weyl(2).build()?.parse("x1^2 + x2^3")?;
    /// let roots: Vec<String> = cusp.bfunction()?.iter().map(|r| r.to_string()).collect();
    /// assert_eq!(roots, ["-5/6", "-1", "-7/6"]);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn bfunction(&self) -> Result<Vec<BigRational>> {
        self.algebra().ideal([self])?.compute(|_| {
            let surface = Hypersurface::new(self, false)?;
            if surface.n() == 0 {
                return Ok(Vec::new());
            }
            let quick = || {
                within_budget(EXACT_WORK - 1, || surface.roots()).unwrap_or_else(|| surface.probable_roots())
            };
            let roots = match if control::proof_required() { None } else { quick()? } {
                Some(roots) => roots,
                None => surface.roots()?.expect("the roots of a b-function are rational (Kashiwara)"),
            };
            Ok(roots.into_iter().chain([(-1).into()]).sorted().rev().map(|root| root.to_big()).collect())
        })
    }
}
