//! Commutative polynomials in several variables over a built-in ring.

use super::terms::{self, Accumulator, Terms};
use super::univariate::{Dense, Univariate};
use super::{Coefficients, Kind, Ring, Scalar};
use crate::control::spend;
use crate::monomial::{Monomial, TermOrder};

pub type Polynomial = Terms<Scalar>;

#[derive(Clone, PartialEq, Eq)]
pub struct PolynomialRing {
    pub base: Coefficients,
    pub names: Vec<String>,
    pub order: TermOrder,
}

impl PolynomialRing {
    pub fn new(base: Coefficients, names: Vec<String>) -> Self {
        Self { base, order: TermOrder::degrevlex(names.len()), names }
    }

    pub fn constant(&self, c: Scalar) -> Polynomial {
        terms::single(&self.base, Monomial::one(self.names.len()), c)
    }

    pub fn one(&self) -> Polynomial {
        self.constant(self.base.one())
    }

    pub fn variable(&self, index: usize) -> Polynomial {
        vec![(Monomial::power(self.names.len(), index, 1), self.base.one())]
    }

    pub fn add(&self, f: Polynomial, g: Polynomial) -> Polynomial {
        terms::add(&self.base, &self.order, f, g)
    }

    pub fn mul(&self, f: &Polynomial, g: &Polynomial) -> Polynomial {
        let (f, g) = if f.len() < g.len() { (g, f) } else { (f, g) };
        if let [(m, c)] = &g[..] {
            spend(30 * f.len() as u64);
            return terms::scale(&self.base, c, f.iter().map(|(n, a)| (n.times(m), a.clone())).collect());
        }
        if let (Some(f), Some(g)) = (self.compact(f), self.compact(g)) {
            return Univariate(&self.base).sparse(&Univariate(&self.base).mul(&f, &g));
        }
        let mut product = Accumulator::new(&self.base);
        for (m, a) in g {
            f.iter().for_each(|(n, b)| product.add(m.times(n), self.base.mul(a, b)));
        }
        product.finish(&self.order)
    }

    /// The coefficient list of a polynomial in the ring's only variable, unless most would be zero.
    pub fn compact(&self, f: &Polynomial) -> Option<Dense> {
        let degree = f.first().map_or(0, |(m, _)| m.degree());
        (self.names.len() == 1 && degree <= 8 * f.len() as u64 + 64).then(|| Univariate(&self.base).dense(f))
    }

    /// A unit is a unit of the base plus a nilpotent, so a finite geometric series inverts it.
    pub fn inverse(&self, f: &Polynomial) -> Option<Polynomial> {
        let ((_, c), rest) = f.split_last().filter(|((m, _), _)| m.is_constant())?;
        let unit = self.base.inverse(c)?;
        let index = if let Kind::Residues(n) = self.base.kind() { n.bits() as u32 } else { 1 };
        if !rest.iter().all(|(_, c)| self.base.pow(c, index).is_zero()) {
            return None;
        }
        let ratio = terms::scale(&self.base, &self.base.neg(&unit), rest.to_vec());
        let series = std::iter::successors(Some(self.constant(unit)), |term| Some(self.mul(term, &ratio)));
        series.take_while(|term| !term.is_empty()).reduce(|sum, term| self.add(sum, term))
    }

    pub fn format(&self, f: &Polynomial) -> String {
        terms::format(&self.base, &self.names, f)
    }
}
