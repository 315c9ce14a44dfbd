//! Vectors whose coefficients are factored fractions, and their products with a variable.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::rc::Rc;

use hashbrown::HashMap;

use crate::algebra::Algebra;
use crate::context::Context;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::packed::factored::{Derivation, Endomorphism, Factored, Factors, Product};
use crate::ring::packed::{Fitting, Stop, if_it_fits};
use crate::ring::{Kind, Polynomial, Ring, Scalar, Term};

pub type Entry = (Monomial, Factored);

/// Terms with distinct monomials, the largest first.
pub type Vector = Vec<Entry>;

/// A vector whose coefficients are still sums of products. Each is worked out only once, when all
/// its summands are known.
pub struct Pending<'a> {
    order: &'a TermOrder,
    products: BTreeMap<Ranked<'a>, Vec<Product>>,
}

impl Pending<'_> {
    pub fn add(&mut self, monomial: Monomial, product: Product) {
        let place = self.products.entry(Ranked(monomial, self.order));
        place.or_default().push(product);
    }

    /// Adds c·terms.
    pub fn add_multiple(&mut self, c: &Factored, terms: &[Entry]) {
        for (monomial, a) in terms {
            self.add(monomial.clone(), (c.clone(), a.clone()));
        }
    }

    /// Removes the largest term that is not zero.
    pub fn pop(&mut self, factors: &mut Factors, context: &Context) -> Fitting<Option<Entry>> {
        while let Some((Ranked(monomial, _), products)) = self.products.pop_last() {
            if let Some(c) = factors.sum(products, context)? {
                return Ok(Some((monomial, c)));
            }
        }
        Ok(None)
    }
}

/// A monomial that compares by a term order.
struct Ranked<'a>(Monomial, &'a TermOrder);

impl Ord for Ranked<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.cmp(&self.0, &other.0)
    }
}

impl PartialOrd for Ranked<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Ranked<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for Ranked<'_> {}

/// How a variable passes a coefficient.
enum Action {
    Commutes,
    Substitutes(Endomorphism),
    Derives(Derivation),
    /// The algebra's own σ and δ are applied to the coefficient multiplied out.
    General,
}

/// The arithmetic of the vectors over one algebra.
pub struct Vectors<'a> {
    pub algebra: &'a Algebra,
    pub factors: Factors<'a>,
    one: Scalar,
    actions: Vec<Action>,
    /// The products of a variable and a monomial that have been met.
    products: HashMap<(usize, Monomial), Rc<Vector>>,
}

impl<'a> Vectors<'a> {
    pub fn new(algebra: &'a Algebra, context: &Context) -> Fitting<Self> {
        let Kind::Fractions(field) = algebra.coefficients().kind() else {
            return Err(Stop::DoesNotFit);
        };
        let factors = Factors::new(field)?;

        let mut actions = Vec::new();
        for i in 0..algebra.variable_count() {
            let action = if_it_fits(|| Self::action(algebra, &factors, i, context))?;
            actions.push(action.unwrap_or(Action::General));
        }
        Ok(Self {
            algebra,
            factors,
            one: algebra.coefficients().one(),
            actions,
            products: HashMap::new(),
        })
    }

    fn action(
        algebra: &Algebra,
        factors: &Factors,
        i: usize,
        context: &Context,
    ) -> Fitting<Action> {
        let kernel = algebra.kernel();
        let twist = &kernel.twists[i];
        if twist.is_trivial() {
            return Ok(Action::Commutes);
        }
        if twist.has_sigma && twist.has_delta {
            return Ok(Action::General);
        }

        let mut values = Vec::new();
        for (v, (_, t)) in algebra.coefficients().generators().iter().enumerate() {
            let (sigma, delta) = (kernel.sigma(i, t, context)?, kernel.delta(i, t, context)?);
            if sigma != *t {
                values.push((v, sigma));
            } else if !delta.is_zero() {
                values.push((v, delta));
            }
        }

        let values: Vec<_> = values.iter().map(|(v, a)| (*v, a.fraction())).collect();
        Ok(if twist.has_sigma {
            Action::Substitutes(Endomorphism::new(factors, &values)?)
        } else {
            Action::Derives(Derivation::new(factors, &values)?)
        })
    }

    pub fn pending(&self) -> Pending<'a> {
        Pending {
            order: self.algebra.order(),
            products: BTreeMap::new(),
        }
    }

    pub fn import(&mut self, f: &Polynomial, context: &Context) -> Fitting<Vector> {
        let entry = |term: &Term| {
            let c = self.factors.import(&term.coefficient, context)?;
            Ok((term.monomial.clone(), c))
        };
        f.iter().map(entry).collect()
    }

    pub fn export(&mut self, f: &[Entry], context: &Context) -> Fitting<Polynomial> {
        let term = |(monomial, c): &Entry| {
            Ok(Term::new(
                monomial.clone(),
                self.factors.export(c, context)?,
            ))
        };
        f.iter().map(term).collect()
    }

    pub fn size(&self, f: &[Entry]) -> usize {
        f.iter().map(|(_, c)| self.factors.size(c)).sum()
    }

    /// terms/c.
    pub fn divided(&mut self, terms: Vector, c: &Factored, context: &Context) -> Fitting<Vector> {
        if terms.is_empty() || c.is_one() {
            return Ok(terms);
        }
        let inverse = self.factors.inverse(c, context)?;
        let entry = |(monomial, a): Entry| {
            let quotient = self.factors.mul(&inverse, &a, context)?;
            Ok((monomial, self.factors.cancelled(quotient, context)?))
        };
        terms.into_iter().map(entry).collect()
    }

    pub fn product_of_monomials(
        &mut self,
        a: &Monomial,
        b: &Monomial,
        context: &Context,
    ) -> Fitting<Vector> {
        let [a, b] = [a, b].map(|m| [Term::new(m.clone(), self.one.clone())]);
        let product = self.algebra.product(&a, &b, context)?;
        self.import(&product, context)
    }

    /// x_i·monomial, which is remembered.
    pub fn times_monomial(
        &mut self,
        i: usize,
        monomial: &Monomial,
        context: &Context,
    ) -> Fitting<Rc<Vector>> {
        let key = (i, monomial.clone());
        if let Some(product) = self.products.get(&key) {
            return Ok(product.clone());
        }

        let variable = Monomial::power(monomial.exponents.len(), i, 1);
        let product = Rc::new(self.product_of_monomials(&variable, monomial, context)?);
        self.products.insert(key, product.clone());
        Ok(product)
    }

    /// Adds x_i·terms to `sum`, by x_i·c·m = σ(c)·x_i·m + δ(c)·m.
    pub fn add_product(
        &mut self,
        sum: &mut Pending,
        i: usize,
        terms: &[Entry],
        context: &Context,
    ) -> Fitting<()> {
        for (monomial, c) in terms {
            let factors = &mut self.factors;
            let sigma = match &mut self.actions[i] {
                Action::Commutes => c.clone(),
                Action::Substitutes(sigma) => sigma.apply(factors, c, context)?,
                Action::Derives(delta) => {
                    for product in delta.apply(factors, c, context)? {
                        sum.add(monomial.clone(), product);
                    }
                    c.clone()
                }
                Action::General => {
                    let kernel = self.algebra.kernel();
                    let c = factors.export(c, context)?;
                    let delta = kernel.delta(i, &c, context)?;
                    if !delta.is_zero() {
                        sum.add(
                            monomial.clone(),
                            (factors.import(&delta, context)?, factors.one()),
                        );
                    }
                    factors.import(&kernel.sigma(i, &c, context)?, context)?
                }
            };
            sum.add_multiple(&sigma, &self.times_monomial(i, monomial, context)?);
        }
        Ok(())
    }
}
