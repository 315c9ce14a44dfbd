//! Vectors with whole coefficients, and their products with monomials.
//!
//! A central variable only moves the monomials of a vector, and the product shares its
//! coefficients. The other variables are applied one power at a time, from the last to the first.
//! Integers are central, so each power is a linear map, whose values on monomials are computed once.

use std::sync::Arc;

use hashbrown::HashMap;

use super::digits::Numbers;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::f4::table::{ABSENT, Id, ONE, Table};
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::ring::{Polynomial, Term};

/// A vector that is not zero. Its leading term comes first, and the others are in any order.
#[derive(Clone)]
pub struct Vector {
    pub monomials: Vec<Id>,
    pub coefficients: Arc<[Integer]>,
    /// The coefficients again, as the rows of a matrix hold them.
    pub entries: Arc<Numbers>,
}

impl Vector {
    pub fn new(monomials: Vec<Id>, coefficients: Vec<Integer>) -> Self {
        Self {
            monomials,
            entries: Arc::new(Numbers::new(&coefficients)),
            coefficients: coefficients.into(),
        }
    }

    pub fn terms(&self) -> impl Iterator<Item = (Id, &Integer)> {
        self.monomials.iter().copied().zip(self.coefficients.iter())
    }
}

/// An algebra over ZZ or ZZ/n, with the monomials and the products that a run has met.
pub struct Multiplier<'a> {
    pub algebra: &'a Algebra,
    pub table: Table,
    /// The number n over ZZ/n, and 0 over ZZ.
    pub modulus: Integer,
    is_central: Vec<bool>,
    /// The terms of the product of a power of a variable and a monomial, the leading one first.
    products: HashMap<(Id, Id), Vec<(Id, Integer)>>,
    /// Multiples by monomials without central variables, by the number of the element.
    multiples: HashMap<(usize, Id), Vector>,
    /// The place of each monomial in the sum that is being made. Between sums all are absent.
    places: Vec<u32>,
}

impl<'a> Multiplier<'a> {
    pub fn new(algebra: &'a Algebra, table: Table, modulus: Integer) -> Self {
        let mut is_central = vec![true; algebra.variable_count()];
        for rule in algebra.kernel().rules() {
            is_central[rule.earlier] = false;
            is_central[rule.later] = false;
        }
        Self {
            algebra,
            table,
            modulus,
            is_central,
            products: HashMap::new(),
            multiples: HashMap::new(),
            places: Vec::new(),
        }
    }

    pub fn import(&mut self, f: &Polynomial) -> Result<Vector> {
        let (monomials, coefficients) = self.import_terms(f)?.into_iter().unzip();
        Ok(Vector::new(monomials, coefficients))
    }

    fn import_terms(&mut self, f: &Polynomial) -> Result<Vec<(Id, Integer)>> {
        let mut terms = Vec::with_capacity(f.len());
        for term in f.iter() {
            let coefficient = term.coefficient.number().num.clone();
            terms.push((self.table.insert(&term.monomial)?, coefficient));
        }
        Ok(terms)
    }

    pub fn export<'t>(&self, terms: impl Iterator<Item = (Id, &'t Integer)>) -> Polynomial {
        let ring = self.algebra.coefficients();
        self.algebra
            .adopt(terms.map(|(m, c)| Term::new(self.table.monomial(m), ring.whole(c))))
    }

    /// Must be called when an element has changed. It also frees memory.
    pub fn forget_multiples(&mut self) {
        self.multiples.clear();
    }

    /// The multiple of `g`, which is element `number`, that leads with the monomial `lead`. It is
    /// scaled by a unit so that it has the leading coefficient of `g`.
    pub fn multiple(
        &mut self,
        number: usize,
        g: &Vector,
        lead: Id,
        context: &Context,
    ) -> Result<Vector> {
        let n = self.is_central.len();
        let mut central = self.table.quotient(lead, g.monomials[0])?;
        let mut applied = ONE;

        for variable in (0..n).rev() {
            let exponent = self.table.exponents(central)[variable];
            if exponent == 0 || self.is_central[variable] {
                continue;
            }
            let power = self.table.insert(&Monomial::power(n, variable, exponent))?;
            let next = self.table.product(applied, power)?;
            if !self.multiples.contains_key(&(number, next)) {
                let known = self.multiples.get(&(number, applied)).unwrap_or(g).clone();
                let product = self.apply(power, &known, context)?;
                self.multiples.insert((number, next), product);
            }
            central = self.table.quotient(central, power)?;
            applied = next;
        }

        let known = self.multiples.get(&(number, applied)).unwrap_or(g);
        context.spend(100 + 10 * known.monomials.len() as u64)?;
        let mut monomials = self.table.find_products(central, &known.monomials);
        for (product, &m) in monomials.iter_mut().zip(&known.monomials) {
            if *product == ABSENT {
                *product = self.table.product(m, central)?;
            }
        }
        Ok(Vector {
            monomials,
            coefficients: known.coefficients.clone(),
            entries: known.entries.clone(),
        })
    }

    /// power·f, scaled by a unit so that it has the leading coefficient of f.
    fn apply(&mut self, power: Id, f: &Vector, context: &Context) -> Result<Vector> {
        for &m in &f.monomials {
            if !self.products.contains_key(&(power, m)) {
                let [left, right] =
                    [power, m].map(|m| self.algebra.monomial(self.table.monomial(m)));
                let terms = self.import_terms(&self.algebra.product(&left, &right, context)?)?;
                self.products.insert((power, m), terms);
            }
        }
        context.spend(60 * f.entries.digits.len() as u64)?;

        // The constants of the relations are units, and so is the leading coefficient of a product.
        let (_, unit) = &self.products[&(power, f.monomials[0])][0];
        let factor = if unit.is_one() {
            -unit
        } else {
            -&unit.bezout(&self.modulus).1
        };

        self.places.resize(self.table.len(), ABSENT);
        let mut sum: Vec<(Id, Integer)> = Vec::new();
        for (m, c) in f.terms() {
            let negated = c * &factor;
            for (product, constant) in &self.products[&(power, m)] {
                let place = &mut self.places[*product as usize];
                if *place == ABSENT {
                    *place = sum.len() as u32;
                    sum.push((*product, Integer::ZERO));
                }
                sum[*place as usize].1.sub_mul(&negated, constant);
            }
        }

        for (m, c) in &mut sum {
            self.places[*m as usize] = ABSENT;
            if !self.modulus.is_zero() {
                (_, *c) = c.div_mod(&self.modulus);
            }
        }
        let (monomials, coefficients) = sum.into_iter().filter(|(_, c)| !c.is_zero()).unzip();
        Ok(Vector::new(monomials, coefficients))
    }
}
