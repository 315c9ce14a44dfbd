//! The built-in rings are GSI rings, and so is every algebra with a Gröbner engine.

use std::cell::RefCell;
use std::sync::{Arc, PoisonError};

use itertools::Itertools;

use super::augmented::Augmented;
use super::lift::{Lifted, lift};
use super::{Goal, basis, normal_forms};
use crate::algebra::{Algebra, Element, Side, View};
use crate::control::{Outcome, auxiliary, doubt, guard, observe};
use crate::error::Result;
use crate::number::{Integer, Rational};
use crate::ring::polynomial::PolynomialRing;
use crate::ring::terms::{self, Poly};
use crate::ring::{Coefficients, Gsi, Invertibility, Kind, Ring, Scalar};

/// Ideals whose bases one algebra remembers.
const CACHED_IDEALS: usize = 4096;

impl<R: Gsi> Algebra<R> {
    /// Runs an operation on the generators of a left ideal, in the view.
    fn with_ideal<T>(
        &self,
        generators: &[Element<R>],
        operation: impl FnOnce(&View<R>, &Vec<Poly<R>>) -> Result<T>,
    ) -> Result<Outcome<T>> {
        generators.iter().try_for_each(|g| self.require_same(&g.algebra))?;
        observe(|| {
            doubt(generators.iter().any(Element::is_probabilistic));
            auxiliary(|| {
                let view = View::new(self, Side::Left)?;
                operation(&view, &generators.iter().map(|g| view.to(&g.terms)).collect())
            })
        })
    }

    /// The reduced basis of an ideal of the view. Division asks about the same few ideals many times.
    fn remembered_basis(&self, view: &View<R>, generators: &Vec<Poly<R>>) -> Result<Arc<Vec<Poly<R>>>> {
        let cache = || self.ideal_cache().lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = cache().get(generators) {
            return Ok(known.clone());
        }
        let found = Arc::new(basis(&view.algebra, generators.clone(), &Goal::default())?);
        if cache().len() >= CACHED_IDEALS {
            cache().clear();
        }
        cache().insert(generators.clone(), found.clone());
        Ok(found)
    }
}

impl<R: Gsi> Gsi for Algebra<R> {
    fn cofactors(&self, a: &Element<R>, generators: &[Element<R>]) -> Result<Option<Vec<Element<R>>>> {
        if !self.remainder(a, generators)?.is_zero() {
            return Ok(None);
        }
        let Outcome { value, probabilistic } = self.with_ideal(generators, |view, ideal| {
            Ok(match lift(&view.algebra, ideal, &[view.to(&a.terms)])? {
                Lifted::Cofactors(found) => view.back_all(found).pop(),
                Lifted::Outside(_) => None,
            })
        })?;
        Ok(value
            .map(|h| self.vector_of(generators.len(), h).marked(probabilistic || a.probabilistic).entries()))
    }

    fn syzygies(&self, generators: &[Element<R>]) -> Result<Vec<Vec<Element<R>>>> {
        let Outcome { value, probabilistic } = self.with_ideal(generators, |view, ideal| {
            Ok(view.back_all(Augmented::new(&view.algebra, 1).relations(ideal, &[])?))
        })?;
        Ok(value
            .into_iter()
            .map(|h| self.vector_of(generators.len(), h).marked(probabilistic).entries())
            .collect())
    }

    fn remainder(&self, a: &Element<R>, generators: &[Element<R>]) -> Result<Element<R>> {
        self.require_same(&a.algebra)?;
        let Outcome { value, probabilistic } = self.with_ideal(generators, |view, ideal| {
            let basis = self.remembered_basis(view, ideal)?;
            Ok(view.back(normal_forms(&view.algebra, &basis, &vec![view.to(&a.terms)])?.swap_remove(0)))
        })?;
        Ok(self.element(value).marked(probabilistic || a.probabilistic))
    }

    fn ideal_basis(&self, generators: &[Element<R>]) -> Result<Vec<Element<R>>> {
        let Outcome { value, probabilistic } = self.with_ideal(generators, |view, ideal| {
            Ok(view.back_all(self.remembered_basis(view, ideal)?.to_vec()))
        })?;
        Ok(value.into_iter().map(|g| self.element(g).marked(probabilistic)).collect())
    }
}

/// A polynomial ring as the commutative algebra that it is.
struct AsAlgebra(Algebra);

impl AsAlgebra {
    fn new(ring: &PolynomialRing) -> Result<Self> {
        thread_local! {
            /// Kept between calls for the sake of their remembered ideals.
            static RECENT: RefCell<Vec<Algebra>> = const { RefCell::new(Vec::new()) };
        }
        let same = |a: &&Algebra| *a.coefficients() == ring.base && a.variables() == ring.names;
        if let Some(algebra) = RECENT.with_borrow(|recent| recent.iter().find(same).cloned()) {
            return Ok(Self(algebra));
        }
        let algebra = Algebra::polynomial_ring(&ring.base, ring.names.clone())?;
        RECENT.with_borrow_mut(|recent| {
            recent.insert(0, algebra.clone());
            recent.truncate(4);
        });
        Ok(Self(algebra))
    }

    fn one(&self, a: &Scalar) -> Element {
        self.0.element(a.sparse().clone())
    }

    fn all(&self, values: &[Scalar]) -> Vec<Element> {
        values.iter().map(|a| self.one(a)).collect()
    }
}

fn scalars(elements: Vec<Element>) -> Vec<Scalar> {
    elements.into_iter().map(|f| Scalar::new(f.terms)).collect()
}

/// A unimodular matrix whose first row takes `values` to their gcd, and whose other rows take them to 0.
fn unimodular(values: &[Integer]) -> (Integer, Vec<Vec<Integer>>) {
    let n = values.len();
    let mut rows =
        (0..n).map(|i| (0..n).map(|j| Integer::from(i64::from(i == j))).collect_vec()).collect_vec();
    let mut gcd = values[0].clone();
    for (k, value) in values.iter().enumerate().skip(1).filter(|(_, value)| !value.is_zero()) {
        let divides = !gcd.is_zero() && value.div_mod(&gcd).1.is_zero();
        let (g, u, v) = if divides { (gcd.clone(), Integer::ONE, Integer::ZERO) } else { gcd.bezout(value) };
        let mix = |a: &Integer, b: &Integer| {
            rows[0].iter().zip(&rows[k]).map(|(x, y)| &(a * x) + &(b * y)).collect_vec()
        };
        (rows[0], rows[k]) = (mix(&u, &v), mix(&value.div_exact(&g), &-&gcd.div_exact(&g)));
        gcd = g;
    }
    (gcd, rows)
}

impl Coefficients {
    /// Generators of an ideal of ZZ or ZZ/n as integers, followed by n (0 for ZZ).
    fn lifted(&self, generators: &[Scalar]) -> Vec<Integer> {
        let modulus = if let Kind::Residues(n) = self.kind() { n.clone() } else { Integer::ZERO };
        generators.iter().map(|g| g.number().num.clone()).chain([modulus]).collect()
    }

    fn lifted_gcd(&self, generators: &[Scalar]) -> Integer {
        self.lifted(generators).iter().fold(Integer::ZERO, |gcd, g| gcd.gcd(g))
    }

    /// The place and the inverse of the first generator that is a unit.
    fn first_unit(&self, generators: &[Scalar]) -> Option<(usize, Scalar)> {
        generators.iter().enumerate().find_map(|(i, g)| Some((i, self.inverse(g)?)))
    }

    fn sparse_vector(
        &self,
        length: usize,
        entries: impl IntoIterator<Item = (usize, Scalar)>,
    ) -> Vec<Scalar> {
        let mut vector = vec![self.zero(); length];
        entries.into_iter().for_each(|(i, c)| vector[i] = c);
        vector
    }
}

impl Gsi for Coefficients {
    fn cofactors(&self, a: &Scalar, generators: &[Scalar]) -> Result<Option<Vec<Scalar>>> {
        let n = generators.len();
        if let Some((i, inverse)) = self.first_unit(generators) {
            return Ok(Some(self.sparse_vector(n, [(i, self.mul(a, &inverse))])));
        }
        Ok(match self.kind() {
            _ if a.is_zero() => Some(vec![self.zero(); n]),
            _ if generators.iter().all(Scalar::is_zero) => None,
            Kind::Polynomials(ring) => {
                let algebra = AsAlgebra::new(ring)?;
                algebra.0.cofactors(&algebra.one(a), &algebra.all(generators))?.map(scalars)
            }
            _ => {
                let (gcd, rows) = unimodular(&self.lifted(generators));
                let (quotient, remainder) = a.number().num.div_mod(&gcd);
                remainder
                    .is_zero()
                    .then(|| rows[0][..n].iter().map(|u| self.whole(&(u * &quotient))).collect())
            }
        })
    }

    fn syzygies(&self, generators: &[Scalar]) -> Result<Vec<Vec<Scalar>>> {
        let n = generators.len();
        Ok(match (self.kind(), generators) {
            (_, [a]) if self.is_domain() && !a.is_zero() => Vec::new(),
            // The familiar (b, −a)/gcd, as a textbook has it.
            (Kind::Polynomials(ring), [a, b]) if ring.base.is_field() && !a.is_zero() && !b.is_zero() => {
                let (a, b) = (a.sparse(), b.sparse());
                let [gcd, a, b] = ring.cancel(a, b);
                let scaled = |f| Scalar::new(terms::scale(&ring.base, &gcd[0].1, f));
                vec![vec![scaled(b), self.neg(&scaled(a))]]
            }
            (Kind::Polynomials(ring), _) => {
                let algebra = AsAlgebra::new(ring)?;
                algebra.0.syzygies(&algebra.all(generators))?.into_iter().map(scalars).collect()
            }
            (Kind::Integers | Kind::Residues(_), _) => {
                let (gcd, rows) = unimodular(&self.lifted(generators));
                let rows = rows[usize::from(!gcd.is_zero())..]
                    .iter()
                    .map(|row| row[..n].iter().map(|u| self.whole(u)).collect_vec());
                rows.filter(|row| !row.iter().all(Scalar::is_zero)).collect()
            }
            _ => {
                let first = self.first_unit(generators);
                let syzygy = |j: usize| match (&first, self.inverse(&generators[j])) {
                    (Some((i, _)), _) if *i == j => None,
                    (Some((i, u)), Some(v)) => {
                        Some(self.sparse_vector(n, [(*i, u.clone()), (j, self.neg(&v))]))
                    }
                    _ => Some(self.sparse_vector(n, [(j, self.one())])),
                };
                (0..n).filter_map(syzygy).collect()
            }
        })
    }

    fn remainder(&self, a: &Scalar, generators: &[Scalar]) -> Result<Scalar> {
        Ok(match self.kind() {
            _ if generators.iter().all(Scalar::is_zero) => a.clone(),
            _ if self.is_field() || self.first_unit(generators).is_some() => self.zero(),
            Kind::Polynomials(ring) => {
                let algebra = AsAlgebra::new(ring)?;
                Scalar::new(algebra.0.remainder(&algebra.one(a), &algebra.all(generators))?.terms)
            }
            _ => Scalar::new(a.number().num.div_mod(&self.lifted_gcd(generators)).1),
        })
    }

    fn ideal_basis(&self, generators: &[Scalar]) -> Result<Vec<Scalar>> {
        Ok(match self.kind() {
            _ if generators.iter().all(Scalar::is_zero) => Vec::new(),
            _ if self.first_unit(generators).is_some() => vec![self.one()],
            Kind::Polynomials(ring) => {
                let algebra = AsAlgebra::new(ring)?;
                scalars(algebra.0.ideal_basis(&algebra.all(generators))?)
            }
            _ => vec![self.whole(&self.lifted_gcd(generators))],
        })
    }

    fn is_principal(&self) -> bool {
        !matches!(self.kind(), Kind::Polynomials(ring) if ring.names.len() > 1 || !ring.base.is_field())
    }

    fn normalize(&self, coefficients: &mut [Scalar]) {
        let Some(first) = coefficients.first().filter(|first| !first.is_zero()) else { return };
        let unit = match self.kind() {
            Kind::Fractions(field) if !coefficients.iter().any(Scalar::is_zero) => {
                return field.make_primitive(coefficients);
            }
            Kind::Rationals => {
                let mut values = coefficients.iter().map(|c| c.number().clone()).collect_vec();
                Rational::make_primitive(&mut values);
                return coefficients.iter_mut().zip(values).for_each(|(c, value)| *c = Scalar::new(value));
            }
            Kind::Integers => first.number().is_negative().then(|| self.neg(&self.one())),
            Kind::Polynomials(ring) => ring.base.inverse(&first.sparse()[0].1).map(|unit| self.embed(unit)),
            _ => self.inverse(first),
        };
        if let Some(unit) = unit {
            coefficients.iter_mut().for_each(|c| *c = self.mul(&unit, c));
        }
    }

    fn invert(&self, images: &[Scalar]) -> Result<Invertibility<Scalar>> {
        guard(|| auxiliary(|| super::invert::invert(self, images)))
    }
}
