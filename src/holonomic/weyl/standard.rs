//! The Weyl algebra with the variables x_1, …, x_n, d_1, …, d_n, and maps out of it.

use hashbrown::HashMap;

use crate::algebra::{Algebra, Side, Tables};
use crate::context::Context;
use crate::error::Result;
use crate::module::Submodule;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Coefficients, Polynomial, Ring, Term};

pub struct Standard {
    /// It is in degrevlex.
    pub algebra: Algebra,
    pub n: usize,
}

impl Standard {
    pub fn new(field: &Coefficients, n: usize, context: &Context) -> Result<Self> {
        Ok(Self {
            algebra: with_commutator(field, n, Monomial::one(2 * n), context)?,
            n,
        })
    }

    pub fn field(&self) -> &Coefficients {
        self.algebra.coefficients()
    }

    pub fn x(&self, i: usize) -> Polynomial {
        self.algebra.variable(i)
    }

    pub fn d(&self, i: usize) -> Polynomial {
        self.algebra.variable(self.n + i)
    }

    pub fn module(&self, rank: usize, generators: Vec<Polynomial>) -> Submodule {
        Submodule::new(&self.algebra, rank, Side::Left, generators)
    }

    /// The algebra with a last, central variable h, in which d·x = x·d + h².
    pub fn homogenised(&self, context: &Context) -> Result<Algebra> {
        with_commutator(
            self.field(),
            self.n,
            Monomial::power(2 * self.n + 1, 2 * self.n, 2),
            context,
        )
    }

    /// The commutative ring of the symbols, with the same variables.
    pub fn symbols(&self, context: &Context) -> Result<Algebra> {
        Algebra::polynomial_ring(self.field(), self.algebra.variables().to_vec(), context)
    }

    /// The image of a module under x ↦ −d and d ↦ x, in the pairs with these numbers.
    pub fn fourier(
        &self,
        module: &Submodule,
        pairs: &[usize],
        context: &Context,
    ) -> Result<Submodule> {
        let mut images: Vec<_> = (0..2 * self.n).map(|i| self.algebra.variable(i)).collect();
        for &i in pairs {
            (images[i], images[self.n + i]) = (self.algebra.negated(&self.d(i)), self.x(i));
        }
        Ok(self.module(
            module.rank(),
            transported(module.terms(), &images, &self.algebra, context)?,
        ))
    }
}

/// The algebra in which d_i·x_i − x_i·d_i is this monomial, whose length gives the number of variables.
fn with_commutator(
    field: &Coefficients,
    n: usize,
    commutator: Monomial,
    context: &Context,
) -> Result<Algebra> {
    let count = commutator.exponents.len();
    let letters = std::iter::repeat_n("x", n)
        .chain(std::iter::repeat_n("d", n))
        .chain(["h"]);
    let names = letters
        .zip((1..=n).cycle().chain([0]))
        .take(count)
        .map(|(letter, i)| format!("{letter}{i}"));

    let mut tables = Tables::new(field.clone(), names.collect());
    for i in 0..n {
        tables.set_rule(
            i,
            n + i,
            field.one(),
            Term::new(commutator.clone(), field.one()).into(),
        );
    }
    Algebra::from_tables(tables, TermOrder::degrevlex(count), context)
}

/// Some vectors under the homomorphism that keeps the field and sends each variable to its image in `target`.
pub fn transported(
    vectors: &[Polynomial],
    images: &[Polynomial],
    target: &Algebra,
    context: &Context,
) -> Result<Vec<Polynomial>> {
    let mut powers: HashMap<(usize, u32), Polynomial> = HashMap::new();
    let mut results = Vec::new();

    for vector in vectors {
        let mut terms = Vec::new();
        for term in vector {
            let mut product = target.constant(term.coefficient.clone());
            for (i, exponent) in term.monomial.support() {
                if !powers.contains_key(&(i, exponent)) {
                    powers.insert(
                        (i, exponent),
                        target
                            .pow_in(&target.element(images[i].clone()), exponent, context)?
                            .terms,
                    );
                }
                product = target.product(&product, &powers[&(i, exponent)], context)?;
            }
            terms.extend(product.at(term.position()));
        }
        results.push(target.collect(terms, context)?);
    }
    Ok(results)
}

/// The terms of largest weight in a vector that is not zero, and that weight.
pub fn initial_form(f: &Polynomial, weights: &[i64]) -> (Polynomial, i64) {
    let top = f
        .monomials()
        .map(|m| m.weight(weights))
        .max()
        .expect("the vector is not zero");
    (
        f.iter()
            .filter(|term| term.monomial.weight(weights) == top)
            .cloned()
            .collect(),
        top,
    )
}
