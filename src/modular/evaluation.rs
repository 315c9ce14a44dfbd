//! The values of many fixed elements of QQ(q…) at many points.
//!
//! The elements share most of their monomials. At each point every monomial is computed once, as a
//! smaller one times a power of a parameter, and is then added into each polynomial that it occurs in.

use hashbrown::HashMap;

use super::simd::{Lanes, Sums};
use super::{Attempt, EightPrimes, Field, Point};
use crate::context::Context;
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::ring::{Polynomial, Scalar};

/// An earlier monomial times a power of a parameter, and where it occurs.
#[derive(Default)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
struct SharedMonomial {
    factor: usize,
    parameter: usize,
    exponent: u32,
    polynomials: Vec<u32>,
    coefficients: Vec<Integer>,
}

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Evaluation {
    /// The first is 1.
    monomials: Vec<SharedMonomial>,
    /// The polynomials are the numerators of this many elements, and then the denominators that are not 1.
    elements: usize,
    /// The element that each of those denominators belongs to.
    fractions: Vec<usize>,
}

impl Evaluation {
    pub fn new(parameters: usize, elements: &[&Scalar]) -> Self {
        let mut evaluation = Self {
            monomials: vec![SharedMonomial::default()],
            elements: elements.len(),
            fractions: Vec::new(),
        };
        let mut numbers = HashMap::from([(Monomial::one(parameters), 0)]);

        for (k, element) in elements.iter().enumerate() {
            let fraction = element.fraction();
            evaluation.add_polynomial(k, &fraction.num, &mut numbers);

            let is_polynomial = matches!(&fraction.den[..], [term] if term.monomial.is_constant() && term.coefficient.is_one());
            if !is_polynomial {
                evaluation.add_polynomial(
                    elements.len() + evaluation.fractions.len(),
                    &fraction.den,
                    &mut numbers,
                );
                evaluation.fractions.push(k);
            }
        }
        evaluation
    }

    fn add_polynomial(
        &mut self,
        number: usize,
        f: &Polynomial,
        numbers: &mut HashMap<Monomial, usize>,
    ) {
        // In ascending order, a monomial often finds itself lowered by one in the list already.
        for term in f.iter().rev() {
            let place = self.place_of(&term.monomial, numbers);
            self.monomials[place].polynomials.push(number as u32);
            self.monomials[place]
                .coefficients
                .push(term.coefficient.number().num.clone());
        }
    }

    fn place_of(&mut self, monomial: &Monomial, numbers: &mut HashMap<Monomial, usize>) -> usize {
        if let Some(&place) = numbers.get(monomial) {
            return place;
        }

        let lowered = monomial.support().find_map(|(parameter, exponent)| {
            Some((
                *numbers.get(&monomial.clone().with(parameter, exponent - 1))?,
                parameter,
                1,
            ))
        });
        let (factor, parameter, exponent) = lowered.unwrap_or_else(|| {
            let (parameter, exponent) =
                monomial.support().next().expect("the monomial 1 is listed");
            (
                self.place_of(&monomial.clone().with(parameter, 0), numbers),
                parameter,
                exponent,
            )
        });

        self.monomials.push(SharedMonomial {
            factor,
            parameter,
            exponent,
            ..SharedMonomial::default()
        });
        numbers.insert(monomial.clone(), self.monomials.len() - 1);
        self.monomials.len() - 1
    }

    /// For each point, the value of every element. It is unlucky at a pole.
    pub fn at(
        &self,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Vec<Lanes>>> {
        let images = |monomial: &SharedMonomial| {
            monomial
                .coefficients
                .iter()
                .map(|c| field.integer(c))
                .collect()
        };
        let coefficients: Vec<Vec<Lanes>> = self.monomials.iter().map(images).collect();
        let work = coefficients.iter().map(|list| 5 + list.len() as u64).sum();

        let mut all_values = Vec::new();
        let mut powers = vec![field.one(); self.monomials.len()];
        for point in points {
            context.spend(work)?;
            let mut sums = vec![Sums::default(); self.elements + self.fractions.len()];
            for (k, monomial) in self.monomials.iter().enumerate() {
                powers[k] = powers[monomial.factor];
                field.mul_each_by_power(
                    &mut powers[k..=k],
                    &point[monomial.parameter..],
                    monomial.exponent,
                );
                field.moduli.add_multiple(
                    &mut sums,
                    &powers[k],
                    &monomial.polynomials,
                    &coefficients[k],
                );
            }

            let mut values: Vec<Lanes> = sums.iter().map(|sum| field.moduli.reduce(sum)).collect();
            if !self.fractions.is_empty() {
                let inverses = field.inverses(values.split_off(self.elements))?;
                for (&k, inverse) in self.fractions.iter().zip(&inverses) {
                    values[k] = field.mul(&values[k], inverse);
                }
            }
            all_values.push(values);
        }
        Ok(all_values)
    }
}
