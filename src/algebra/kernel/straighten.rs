//! The standard form of a product of two monomials that are out of order.
//!
//! The product is split into products of single powers x_j^a·x_i^b, and those into smaller powers,
//! until the rule for x_j·x_i applies. The recursion ends because every tail is smaller than its
//! pair in a monomial order. No step divides, so it works in any characteristic.
//!
//! Each result is kept in a table, as in V. Levandovskyy and H. Schönemann, *Plural: a computer
//! algebra system for noncommutative polynomial algebras* (2003).

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;
use num_bigint::BigInt;

use super::Kernel;
use crate::algebra::gsi::Gsi;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Term};
use crate::stack::deeper;

/// The table starts afresh when it holds this many terms, which bounds its memory. A term in many
/// variables counts as several.
const TABLE_TERMS: usize = 2_000_000;

/// The product left·right, before it is put in standard form.
#[derive(PartialEq, Eq, Hash)]
pub struct MonomialPair {
    pub left: Monomial,
    pub right: Monomial,
}

/// The products that have been straightened. All threads share it.
pub struct ProductTable<R: Gsi>(Mutex<Entries<R>>);

struct Entries<R: Gsi> {
    products: HashMap<MonomialPair, Arc<Polynomial<R>>>,
    terms: usize,
}

impl<R: Gsi> Entries<R> {
    fn new() -> Self {
        Self {
            products: HashMap::new(),
            terms: 0,
        }
    }
}

impl<R: Gsi> ProductTable<R> {
    pub fn new() -> Self {
        Self(Mutex::new(Entries::new()))
    }

    fn lock(&self) -> MutexGuard<'_, Entries<R>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// x_variable^exponent.
#[derive(Clone, Copy)]
struct Power {
    variable: usize,
    exponent: u32,
}

impl<R: Gsi> Kernel<R> {
    /// The standard form of a product that has an inversion, from the table if it is there.
    pub(super) fn tabulated(
        &self,
        pair: MonomialPair,
        context: &Context,
    ) -> Result<Arc<Polynomial<R>>> {
        if let Some(product) = self.table.lock().products.get(&pair) {
            return Ok(product.clone());
        }

        // The lock is not held meanwhile, because straightening looks up other products.
        let product = Arc::new(deeper(|| {
            self.straighten(&pair.left, &pair.right, context)
        })?);

        let mut table = self.table.lock();
        table.terms += product.len() * (1 + self.names.len() / 8);
        if table.terms > TABLE_TERMS {
            *table = Entries::new();
        }
        table.products.insert(pair, product.clone());
        Ok(product)
    }

    /// x^α·x^β, by way of the two powers that meet in the middle.
    fn straighten(
        &self,
        alpha: &Monomial,
        beta: &Monomial,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let (Some((j, a)), Some((i, b))) = (alpha.support().next_back(), beta.support().next())
        else {
            unreachable!("only products with an inversion are tabulated")
        };
        let times = |f: &[Term<R>], g: &[Term<R>]| self.product(&self.order, f, g, context);

        if alpha.support().count() > 1 {
            let right = times(&self.power(j, a), &self.monic(beta.clone()))?;
            return times(&self.monic(alpha.clone().with(j, 0)), &right);
        }
        if beta.support().count() > 1 {
            let left = times(&self.power(j, a), &self.power(i, b))?;
            return times(&left, &self.monic(beta.clone().with(i, 0)));
        }
        self.straighten_powers(
            Power {
                variable: j,
                exponent: a,
            },
            Power {
                variable: i,
                exponent: b,
            },
            context,
        )
    }

    /// x_j^a·x_i^b, for i < j.
    fn straighten_powers(
        &self,
        left: Power,
        right: Power,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let Power {
            variable: j,
            exponent: a,
        } = left;
        let Power {
            variable: i,
            exponent: b,
        } = right;
        let rule = self
            .rule(i, j)
            .expect("the two variables of an inversion have a rule");

        if self.has_central_rules
            && self.ring.is_one(&rule.constant)
            && let Some(t) = rule.tail.as_constant(&self.ring)
        {
            return self.leibniz(left, right, &t, context);
        }

        // The steps below make at least min(a, b)² terms.
        context.spend(u64::from(a.min(b)).pow(2).saturating_mul(100))?;
        let times = |f: &[Term<R>], g: &[Term<R>]| self.product(&self.order, f, g, context);

        match (a, b) {
            (1, 1) => {
                let leading = Term::new(
                    Monomial::pair(self.names.len(), i, j),
                    rule.constant.clone(),
                );
                Ok(Polynomial::from(leading).followed_by(rule.tail.clone()))
            }

            // Halving the one large exponent keeps the recursion shallow.
            (1, _) => {
                let half = times(&self.power(j, 1), &self.power(i, b / 2))?;
                times(&half, &self.power(i, b - b / 2))
            }
            (_, 1) => {
                let half = times(&self.power(j, a - a / 2), &self.power(i, 1))?;
                times(&self.power(j, a / 2), &half)
            }

            // The smaller power is multiplied in, one variable at a time.
            _ if a <= b => (0..a).try_fold(self.power(i, b), |f, _| times(&self.power(j, 1), &f)),
            _ => (0..b).try_fold(self.power(j, a), |f, _| times(&f, &self.power(i, 1))),
        }
    }

    /// Leibniz's formula for d·x = x·d + t, where t is central:
    ///
    /// d^a·x^b = Σ k!·C(a, k)·C(b, k)·t^k·x^(b−k)·d^(a−k).
    ///
    /// The integer factors are found in ZZ, because their recurrence divides.
    fn leibniz(
        &self,
        d: Power,
        x: Power,
        t: &R::Element,
        context: &Context,
    ) -> Result<Polynomial<R>> {
        let (a, b) = (d.exponent, x.exponent);
        context.spend(u64::from(a.min(b)).pow(2).saturating_mul(4))?;

        let mut terms = Vec::new();
        let mut count = BigInt::from(1);
        let mut power_of_t = self.ring.one();
        for k in 0..=a.min(b) {
            context.spend(200 + count.bits() / 8)?;
            let monomial =
                Monomial::power(self.names.len(), x.variable, b - k).with(d.variable, a - k);
            let coefficient = self
                .ring
                .mul_in(&self.ring.integer(&count), &power_of_t, context)?;
            if !self.ring.is_zero(&coefficient) {
                terms.push(Term::new(monomial, coefficient));
            }

            count = count * (u64::from(a - k) * u64::from(b - k)) / (k + 1);
            power_of_t = self.ring.mul_in(&power_of_t, t, context)?;
        }
        Ok(Polynomial::from_iter(terms))
    }

    fn monic(&self, monomial: Monomial) -> Polynomial<R> {
        Term::new(monomial, self.ring.one()).into()
    }

    fn power(&self, variable: usize, exponent: u32) -> Polynomial<R> {
        self.monic(Monomial::power(self.names.len(), variable, exponent))
    }
}
