//! The low graded pieces of a quotient A^rank/M over a quasi-commutative algebra, and the action of
//! the variables on them.
//!
//! A variable z that occurs in no leading monomial sends standard monomials to standard monomials.
//! So it is no zero divisor on the quotient, and setting it to zero changes no Betti number. The
//! other variables are *kept*, and are numbered here in an order of their own.

use hashbrown::HashMap;
use itertools::Itertools;

use super::degrees::ModuleGrading;
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::groebner;
use crate::monomial::Monomial;
use crate::ring::Polynomial;

/// A set of kept variables, with one bit for each.
pub type Variables = u64;

/// The variables that occur in the leading monomials, by their numbers in the algebra. Those with a
/// low power among the leading monomials come first, which keeps the Koszul complex small.
pub fn kept_variables(leads: &[Monomial]) -> Vec<usize> {
    let occurring = leads.iter().flat_map(|m| m.support().map(|(i, _)| i));
    let least_power = |i: usize| {
        let powers = leads.iter().filter_map(|m| m.support().exactly_one().ok());
        let exponents = powers.filter(|&(j, _)| j == i).map(|(_, e)| e);
        exponents.min().unwrap_or(u32::MAX)
    };
    let kept = occurring.unique();
    kept.sorted_by_cached_key(|&i| (least_power(i), i))
        .collect()
}

/// What is known of a standard monomial m in the kept variables.
pub struct Standard {
    pub degree: i64,
    /// The last variable of m. A basis vector has none.
    pub last_variable: Option<usize>,
    /// The number of m divided by its last variable.
    pub parent: u32,
    /// The variables x for which x·m is not standard.
    pub walls: Variables,
    /// The normal form of x·m for each variable x. It is left empty if its degree is too high.
    pub products: Vec<Vec<PieceTerm>>,
}

/// A term of a normal form, by the numbers of its standard monomial and of its coefficient.
#[derive(Clone, Copy)]
pub struct PieceTerm {
    pub monomial: u32,
    pub coefficient: u32,
}

pub struct Pieces<R: Gsi> {
    pub monomials: Vec<Standard>,
    pub coefficients: Vec<R::Element>,
}

/// A quotient, as it is given.
pub struct Quotient<'a, R: Gsi> {
    pub algebra: &'a Algebra<R>,
    pub basis: &'a [Polynomial<R>],
    pub grading: &'a ModuleGrading,
    /// The kept variables, of which there are no more than [`Variables`] has bits.
    pub kept: Vec<usize>,
}

impl<R: Gsi> Quotient<'_, R> {
    /// The degree of a kept variable.
    pub fn weight(&self, variable: usize) -> i64 {
        self.grading.weights[self.kept[variable]]
    }

    /// The pieces up to `top_degree`, unless their dimensions add up to more than `limit`.
    pub fn pieces(
        &self,
        top_degree: i64,
        limit: usize,
        context: &Context,
    ) -> Result<Option<Pieces<R>>> {
        let Some((monomials, mut known)) = self.standard_monomials(top_degree, limit, context)?
        else {
            return Ok(None);
        };

        let mut places = Vec::new();
        let mut products = Vec::new();
        for (k, m) in monomials.iter().enumerate() {
            let m = self.algebra.monomial(m.clone());
            for (variable, &i) in self.kept.iter().enumerate() {
                if known[k].degree + self.weight(variable) <= top_degree {
                    places.push((k, variable));
                    products.push(
                        self.algebra
                            .product(&self.algebra.variable(i), &m, context)?,
                    );
                }
            }
        }
        let forms = groebner::normal_forms(self.algebra, self.basis, &products, context)?;

        // A monomial that has no number has a variable that is set to zero.
        let number_of: HashMap<&Monomial, u32> = monomials.iter().zip(0..).collect();
        let mut coefficients = Vec::new();
        for ((k, variable), form) in places.into_iter().zip(forms) {
            context.spend(50 * form.len() as u64)?;
            for term in form {
                if let Some(&monomial) = number_of.get(&term.monomial) {
                    known[k].products[variable].push(PieceTerm {
                        monomial,
                        coefficient: coefficients.len() as u32,
                    });
                    coefficients.push(term.coefficient);
                }
            }
        }
        Ok(Some(Pieces {
            monomials: known,
            coefficients,
        }))
    }

    /// The standard monomials, and all that is known of them but their products.
    fn standard_monomials(
        &self,
        top_degree: i64,
        limit: usize,
        context: &Context,
    ) -> Result<Option<(Vec<Monomial>, Vec<Standard>)>> {
        let mut leads = vec![Vec::new(); self.grading.shifts.len()];
        for lead in self.basis.iter().map(Polynomial::leading_monomial) {
            leads[lead.position as usize].push(lead);
        }
        let is_standard = |m: &Monomial| !leads[m.position as usize].iter().any(|l| l.divides(m));
        let standard = |degree, last_variable, parent| Standard {
            degree,
            last_variable,
            parent,
            walls: 0,
            products: vec![Vec::new(); self.kept.len()],
        };

        let (mut monomials, mut known) = (Vec::new(), Vec::new());
        for (&shift, position) in self.grading.shifts.iter().zip(0..) {
            let basis_vector = Monomial::one(self.algebra.variable_count()).at(position);
            if shift <= top_degree && is_standard(&basis_vector) {
                monomials.push(basis_vector);
                known.push(standard(shift, None, 0));
            }
        }

        let mut k = 0;
        while let Some(m) = monomials.get(k).cloned() {
            if monomials.len() > limit {
                return Ok(None);
            }
            let tests = self.kept.len() * leads[m.position as usize].len();
            context.spend(200 + 5 * tests as u64)?;

            for (variable, &i) in self.kept.iter().enumerate() {
                let multiple = m.clone().with(i, m.exponents[i] + 1);
                let degree = known[k].degree + self.weight(variable);
                if !is_standard(&multiple) {
                    known[k].walls |= 1 << variable;
                } else if Some(variable) >= known[k].last_variable && degree <= top_degree {
                    monomials.push(multiple);
                    known.push(standard(degree, Some(variable), k as u32));
                }
            }
            k += 1;
        }
        Ok(Some((monomials, known)))
    }
}
