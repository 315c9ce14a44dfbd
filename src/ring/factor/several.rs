//! The irreducible factors of a polynomial in any number of variables, over ZZ or a finite field.
//!
//! Take the variable x of least degree whose derivative is not zero, split off some factors in which it occurs, and go on
//! with the rest. If there is no such variable, the polynomial is a p-th power. In degree 1 a gcd is enough, in one
//! variable `zassenhaus` or the finite field gives the factors, and otherwise `images` does.

use itertools::Itertools;

use super::images::{self, Split};
use super::{FiniteField, zassenhaus};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::Monomial;
use crate::number::Rational;
use crate::ring::gcd::{divided_by, monomial_factor};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::Univariate;
use crate::ring::{Kind, Polynomial, Ring, Scalar, Term};

pub struct Factor {
    /// Over ZZ it is primitive with a positive leading coefficient, and over a field it is monic.
    pub polynomial: Polynomial,
    pub multiplicity: u32,
}

/// A polynomial over QQ times the least common denominator of its coefficients.
pub fn without_denominators(mut f: Polynomial) -> Polynomial {
    let (numerators, _) = Rational::common_denominator(f.coefficients().map(Scalar::number));
    for (term, numerator) in f.iter_mut().zip(numerators) {
        term.coefficient = Scalar::new(numerator);
    }
    f
}

/// The base of the ring must be ZZ or a finite field.
impl PolynomialRing {
    /// The irreducible factors of positive degree of a polynomial that is not zero.
    pub fn factor(&self, f: &Polynomial, context: &Context) -> Result<Vec<Factor>> {
        context.spend(50 * f.len() as u64)?;
        let monomial = monomial_factor(f);
        let of_variable = |(x, multiplicity)| Factor {
            polynomial: self.variable(x),
            multiplicity,
        };
        let mut factors = monomial.support().map(of_variable).collect_vec();

        let (mut rest, mut power) = (divided_by(f, &monomial), 1);
        while rest.len() > 1 {
            let Some(x) = self.main_variable(&rest) else {
                let finite = FiniteField::new(&self.base)
                    .expect("only in characteristic p are all derivatives zero");
                let p = u32::try_from(finite.characteristic()).expect("it divides an exponent");
                rest = finite.root_of_power(rest, p, context)?;
                power *= p;
                continue;
            };

            let split = self.split(&rest, x, context)?;
            factors.extend(split.factors.into_iter().map(|factor| Factor {
                multiplicity: factor.multiplicity * power,
                ..factor
            }));
            rest = split.rest;
        }
        Ok(factors)
    }

    fn main_variable(&self, f: &Polynomial) -> Option<usize> {
        let has_derivative = |&x: &usize| {
            let mut exponents = f.monomials().map(|m| u64::from(m.exponents[x]));
            exponents.any(|e| e > 0 && !self.base.whole(&e.into()).is_zero())
        };
        (0..self.names.len())
            .filter(has_derivative)
            .min_by_key(|&x| f.degree_in(x))
    }

    fn split(&self, f: &Polynomial, x: usize, context: &Context) -> Result<Split> {
        if f.degree_in(x) == 1 {
            return self.split_off_content(f, x, context);
        }

        // The images are dense, in x and one more variable.
        let other = f
            .monomials()
            .map(|m| m.degree() - u64::from(m.exponents[x]))
            .max()
            .unwrap_or(0);
        let limit = limits::FRACTION_DEGREE;
        ensure!(
            u64::from(f.degree_in(x)).saturating_mul(other.max(1)) <= limit.into(),
            Limit,
            "the degrees of a polynomial that must be factored pass the limit of {limit}"
        );

        match other {
            0 => self.split_in_one_variable(f, x, context),
            _ if f.monomials().map(Monomial::degree).all_equal() => self.split_form(f, x, context),
            _ => images::split(self, f, x, context),
        }
    }

    /// A homogeneous polynomial that no variable divides has the same factors when one variable is set to 1.
    fn split_form(&self, f: &Polynomial, x: usize, context: &Context) -> Result<Split> {
        let others = (0..self.names.len()).filter(|&v| v != x);
        let y = others
            .max_by_key(|&v| f.degree_in(v))
            .expect("another variable occurs");
        let with_exponents = |g: &Polynomial, exponent: &dyn Fn(&Monomial) -> u32| {
            let moved = |term: &Term| {
                Term::new(
                    term.monomial.clone().with(y, exponent(&term.monomial)),
                    term.coefficient.clone(),
                )
            };
            Polynomial::sorted(&self.order, g.iter().map(moved).collect())
        };

        let mut factors = self.factor(&with_exponents(f, &|_| 0), context)?;
        for Factor { polynomial, .. } in &mut factors {
            let degree = polynomial.leading_monomial().degree();
            let form = with_exponents(polynomial, &|m| (degree - m.degree()) as u32);
            *polynomial = self.normal_associate(form, context)?;
        }
        Ok(Split {
            factors,
            rest: self.one(),
        })
    }

    /// For a polynomial whose primitive part in x is known to be irreducible.
    pub(super) fn split_off_content(
        &self,
        f: &Polynomial,
        x: usize,
        context: &Context,
    ) -> Result<Split> {
        let (rest, primitive) = self.content_in(f, x, context)?;
        let polynomial = self.normal_associate(primitive, context)?;
        Ok(Split {
            factors: vec![Factor {
                polynomial,
                multiplicity: 1,
            }],
            rest,
        })
    }

    /// Takes out each factor whose multiplicity the characteristic does not divide. Only x may occur.
    pub(super) fn split_in_one_variable(
        &self,
        f: &Polynomial,
        x: usize,
        context: &Context,
    ) -> Result<Split> {
        let derivative = self.derivative(f, x, context)?;
        if derivative.is_zero() {
            return Ok(Split {
                factors: Vec::new(),
                rest: f.clone(),
            });
        }

        let repeated = self.cancel(f, &derivative, context)?;
        let squarefree = self.dense_in(&self.normal_associate(repeated.first, context)?, x);
        let dense = match FiniteField::new(&self.base) {
            Some(finite) => finite.factors(
                &Univariate(&self.base).monic(&squarefree, context)?,
                context,
            )?,
            None => zassenhaus::factors(&squarefree, context)?,
        };

        let distinct: Vec<_> = dense
            .iter()
            .map(|g| self.normal_associate(self.in_variable(g, x), context))
            .try_collect()?;
        let (rest, repeats) =
            self.divide_out(repeated.gcd, &distinct.iter().collect_vec(), context)?;
        let factor = |(polynomial, repeats): (_, u32)| Factor {
            polynomial,
            multiplicity: repeats + 1,
        };
        Ok(Split {
            factors: distinct.into_iter().zip(repeats).map(factor).collect(),
            rest,
        })
    }

    /// Over ZZ the primitive multiple with a positive leading coefficient, and otherwise the monic one.
    pub fn normal_associate(&self, mut f: Polynomial, context: &Context) -> Result<Polynomial> {
        if *self.base.kind() != Kind::Integers {
            let unit = self.base.inverse_in(f.leading_coefficient(), context)?;
            return f.scaled(
                &unit.unwrap_or_else(|| self.base.one()),
                &self.base,
                context,
            );
        }

        let mut numbers = f.coefficients().map(|c| c.number().clone()).collect_vec();
        Rational::make_primitive(&mut numbers, context)?;
        for (Term { coefficient, .. }, number) in f.iter_mut().zip(numbers) {
            *coefficient = Scalar::new(number);
        }
        Ok(self.with_positive_lead(f))
    }

    pub fn with_positive_lead(&self, f: Polynomial) -> Polynomial {
        if f.leading_coefficient().number().is_negative() {
            f.negated(&self.base)
        } else {
            f
        }
    }

    /// The gcd of the coefficients of `f` as a polynomial in x, and `f` divided by it.
    pub fn content_in(
        &self,
        f: &Polynomial,
        x: usize,
        context: &Context,
    ) -> Result<(Polynomial, Polynomial)> {
        // The shortest coefficients come first, since they most quickly leave nothing.
        let mut coefficients = self
            .coefficients_in(f, x)
            .into_values()
            .sorted_by_key(|c| c.len());
        let mut content = coefficients.next().expect("the polynomial is not zero");
        for coefficient in coefficients {
            content = self.cancel(&content, &coefficient, context)?.gcd;
        }

        let split = self.cancel(f, &content, context)?;
        Ok((split.gcd, split.first))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Coefficients;

    #[test]
    fn products_of_known_irreducibles_are_taken_apart() -> Result<()> {
        let polynomials: Coefficients = "ZZ[x, y, z]".parse()?;
        let Kind::Polynomials(ring) = polynomials.kind() else {
            unreachable!("it is a polynomial ring");
        };
        let irreducibles = [
            "x",
            "y - 3",
            "2*x + 1",
            "x^4 + 1",
            "x^4 - 10*x^2 + 1",
            "x^2 + y^2",
            "x*y*z - 1",
            "y^2*x^2 - x - z^3",
            "3*x^3 - 5*x*y^2 + 1000000007*y - 2",
            "x^2*y^2 + z^2",
            "x^2 - 7*y^2",
        ];

        let mut rng = fastrand::Rng::with_seed(17);
        for _ in 0..40 {
            let chosen = rng
                .choose_multiple(irreducibles, 4)
                .into_iter()
                .map(|text| (text, rng.u32(1..3)))
                .collect_vec();
            let product = chosen
                .iter()
                .map(|(text, power)| format!("({text})^{power}"))
                .join("*");
            let factors = ring.factor(
                polynomials.parse(&format!("-6*{product}"))?.sparse(),
                &Context::plain(),
            )?;

            assert_eq!(factors.len(), chosen.len(), "{product}");
            for (text, power) in chosen {
                let expected = polynomials.parse(text)?;
                assert!(
                    factors
                        .iter()
                        .any(|f| f.polynomial == *expected.sparse() && f.multiplicity == power),
                    "{text} in {product}"
                );
            }
        }
        Ok(())
    }
}
