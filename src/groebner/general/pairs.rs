//! The work that waits in Buchberger's algorithm, and the criteria that spare some of it.
//!
//! Work is taken by least sugar, the degree that it would have after homogenising, and then by
//! least leading monomial. Only syzygies that generate all the others need to be reduced. Two
//! criteria drop more, and both treat the ecart as the exponent of one more variable.
//!
//! **The chain criterion**, over a field. Let the leading monomial of a new element h divide the
//! lcm of a waiting pair (f, g). The syzygy of (f, g) is then a combination of multiples of those
//! of (f, h) and (g, h), so it can be dropped. The argument uses only leading terms, so it holds in
//! every σ-PBW extension. Both other lcms must be proper divisors of the first, or two pairs could
//! each be dropped on account of the other. Among the new pairs, and over any ring,
//! `leading_syzygies` applies the same idea.
//!
//! **The product criterion**, for ideals of a commutative algebra over a field. If the leading
//! monomials of f and g are coprime, their S-element is tail(f)·g − tail(g)·f up to a unit, and
//! every term of those products lies below the lcm. This rests on f·g = g·f, so it is false for
//! vectors and for variables that do not commute.
//!
//! Source: R. Gebauer and H. M. Möller, On an installation of Buchberger's algorithm (1988).

use itertools::Itertools;

use super::history::Node;
use super::leading_syzygies::{Syzygy, leading_syzygies};
use super::partial_basis::PartialBasis;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Ring};

/// A vector of the module, and the node that stands for it if a history is kept.
pub struct Candidate<R: Gsi> {
    pub vector: Polynomial<R>,
    pub node: Option<Node>,
}

/// Something that must reduce to zero before the elements are a basis.
pub enum Work<R: Gsi> {
    Vector(Candidate<R>),
    Syzygy(Syzygy<R>),
}

pub struct Task<R: Gsi> {
    pub sugar: i64,
    pub work: Work<R>,
}

impl<R: Gsi> Task<R> {
    fn monomial(&self) -> &Monomial {
        match &self.work {
            Work::Vector(candidate) => candidate.vector.leading_monomial(),
            Work::Syzygy(syzygy) => &syzygy.lcm,
        }
    }
}

/// Which criteria are applied.
#[derive(Clone, Copy)]
pub struct Criteria {
    chain: bool,
    product: bool,
}

impl Criteria {
    pub const NONE: Self = Self {
        chain: false,
        product: false,
    };

    /// Those that hold for the module of these generators.
    pub fn valid_for<R: Gsi>(algebra: &Algebra<R>, generators: &[Polynomial<R>]) -> Self {
        let is_field = algebra.coefficients().is_field();
        let is_ideal = generators.iter().all(Polynomial::is_element);
        Self {
            chain: is_field,
            product: is_field && is_ideal && algebra.is_commutative(),
        }
    }
}

pub struct Queue<R: Gsi> {
    criteria: Criteria,
    tasks: Vec<Task<R>>,
}

impl<R: Gsi> Queue<R> {
    pub fn new(criteria: Criteria) -> Self {
        Self {
            criteria,
            tasks: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.tasks.len()
    }

    /// Takes the task of least sugar, and among those the one with the least monomial.
    pub fn pop(&mut self, algebra: &Algebra<R>, context: &Context) -> Result<Option<Task<R>>> {
        context.spend(20 * self.tasks.len() as u64)?;

        let first = self.tasks.iter().position_min_by(|a, b| {
            let by_monomial = || algebra.order().cmp(a.monomial(), b.monomial());
            a.sugar.cmp(&b.sugar).then_with(by_monomial)
        });
        Ok(first.map(|place| self.tasks.swap_remove(place)))
    }

    /// Adds a vector, with at least this sugar, unless it is zero.
    pub fn push_vector(&mut self, basis: &PartialBasis<R>, candidate: Candidate<R>, sugar: i64) {
        if !candidate.vector.is_zero() {
            let sugar = basis.sugar(&candidate.vector, sugar);
            self.tasks.push(Task {
                sugar,
                work: Work::Vector(candidate),
            });
        }
    }

    /// Adds the syzygies of a new element with the active ones, and drops those that it spares.
    pub fn update(
        &mut self,
        algebra: &Algebra<R>,
        basis: &PartialBasis<R>,
        new: usize,
        context: &Context,
    ) -> Result<()> {
        if self.criteria.chain {
            self.tasks.retain(|task| match &task.work {
                Work::Vector(_) => true,
                Work::Syzygy(pair) => !is_chained_through(basis, pair, new),
            });
        }

        let mut elements = basis.active();
        elements.push(basis.element(new));
        for syzygy in leading_syzygies(algebra, &elements, &|number| basis.ecart(number), context)?
        {
            if self.criteria.product && are_coprime(basis, syzygy.terms[0].position(), new) {
                continue;
            }
            let sugar = basis.degree(&syzygy.lcm) + syzygy.ecart;
            self.tasks.push(Task {
                sugar,
                work: Work::Syzygy(syzygy),
            });
        }
        Ok(())
    }
}

/// Whether the chain criterion drops `pair` on account of element `new`.
fn is_chained_through<R: Gsi>(basis: &PartialBasis<R>, pair: &Syzygy<R>, new: usize) -> bool {
    let lead = basis.element(new).leading_monomial();
    let ecart = basis.ecart(new);
    if !lead.divides(&pair.lcm) || ecart > pair.ecart {
        return false;
    }

    pair.terms.iter().all(|term| {
        let member = basis.element(term.position());
        let has_smaller_lcm = member.leading_monomial().lcm(lead) != pair.lcm;
        has_smaller_lcm || basis.ecart(member.number).max(ecart) < pair.ecart
    })
}

/// Whether the homogenised leading monomials of two elements have no variable in common.
fn are_coprime<R: Gsi>(basis: &PartialBasis<R>, first: usize, second: usize) -> bool {
    let lead = |number| basis.element(number).leading_monomial();
    lead(first).gcd(lead(second)).is_constant() && basis.ecart(first).min(basis.ecart(second)) == 0
}
