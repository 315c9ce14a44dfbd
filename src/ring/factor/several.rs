//! The irreducible factors of a polynomial in any number of variables over ZZ.
//!
//! Take the variable x of least degree. The content with respect to x has fewer variables, and the rest
//! is made squarefree by a gcd with its derivative. Give the other variables small values at which it
//! stays squarefree. The image is factored, its factors are lifted to power series, and each true factor
//! is a product of some of those. By Hilbert's irreducibility theorem most values split nothing that is
//! irreducible, so it is mostly a single one. Every factor is found by an exact gcd, so the result is proved.

use itertools::Itertools;

use super::series::SeriesRing;
use super::zassenhaus;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;
use crate::monomial::Monomial;
use crate::number::random::Seed;
use crate::number::{Integer, Rational};
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Polynomial, Scalar, Term};

/// Of this many images, the one with the fewest factors is lifted.
const IMAGES: usize = 3;

pub struct Factor {
    /// It is primitive, and has a positive leading coefficient.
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

/// The base of the ring must be ZZ.
impl PolynomialRing {
    /// The irreducible factors of positive degree of a polynomial that is not zero.
    pub fn factor(&self, f: &Polynomial, context: &Context) -> Result<Vec<Factor>> {
        ensure!(
            f.leading_monomial().degree() <= limits::FRACTION_DEGREE.into(),
            Limit,
            "the degree of a polynomial that must be factored passes the limit of {}",
            limits::FRACTION_DEGREE
        );

        let mut factors = Vec::new();
        let mut rest = f.clone();
        loop {
            let variables = (0..self.names.len()).filter(|&x| rest.degree_in(x) > 0);
            let Some(x) = variables.min_by_key(|&x| rest.degree_in(x)) else {
                return Ok(factors);
            };

            let (content, primitive) = self.content_in(&rest, x, context)?;
            let split = self.cancel(
                &primitive,
                &self.derivative(&primitive, x, context)?,
                context,
            )?;
            let distinct = self.factor_squarefree(split.first, x, context)?;

            let (_, repeats) =
                self.divide_out(split.gcd, &distinct.iter().collect_vec(), context)?;
            for (factor, repeats) in distinct.into_iter().zip(repeats) {
                factors.push(Factor {
                    polynomial: self.with_positive_lead(factor),
                    multiplicity: repeats + 1,
                });
            }
            rest = content;
        }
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
        let mut coefficients = self.coefficients_in(f, x).into_values();
        let mut content = coefficients.next().expect("the polynomial is not zero");
        for coefficient in coefficients {
            content = self.cancel(&content, &coefficient, context)?.gcd;
        }

        let split = self.cancel(f, &content, context)?;
        Ok((split.gcd, split.first))
    }

    /// The factors of a polynomial that is primitive and squarefree in x.
    fn factor_squarefree(
        &self,
        f: Polynomial,
        x: usize,
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        if f.degree_in(x) == 1 {
            return Ok(vec![f]);
        }
        if f.monomials()
            .all(|m| m.degree() == u64::from(m.exponents[x]))
        {
            let in_x = |term: Term| {
                Term::new(
                    Monomial::power(self.names.len(), x, term.monomial.exponents[0]),
                    term.coefficient,
                )
            };
            let factors = zassenhaus::factors(&self.dense_in(&f, x), context)?;
            return Ok(factors
                .iter()
                .map(|factor| {
                    Univariate(&self.base)
                        .sparse(factor)
                        .into_iter()
                        .map(in_x)
                        .collect()
                })
                .collect());
        }

        let mut random = Seed::of(&f).random();
        let mut images = Vec::new();
        for bound in 2.. {
            let mut point = (0..self.names.len())
                .map(|_| random.between(-bound, bound))
                .collect_vec();
            point[x] = 0;

            match self.factors_at(&f, x, &point, context)? {
                Some(factors) if factors.len() == 1 => return Ok(vec![f]),
                Some(factors) => images.push((point, factors)),
                None => {}
            }
            if images.len() == IMAGES {
                break;
            }
        }

        let (point, factors) = images
            .into_iter()
            .min_by_key(|(_, factors)| factors.len())
            .expect("there are images");
        let moved = self.translated(&f, &point, &|_| true, context)?;
        let back = point.iter().map(|a| -a).collect_vec();
        let lifted = self.lift_factors(moved, x, &factors, context)?;
        lifted
            .iter()
            .map(|factor| self.translated(factor, &back, &|_| true, context))
            .collect()
    }

    /// `f` with each variable t replaced by t + a, or by a alone if it is not kept.
    fn translated(
        &self,
        f: &Polynomial,
        point: &[i64],
        is_kept: &dyn Fn(usize) -> bool,
        context: &Context,
    ) -> Result<Polynomial> {
        let mut images = Vec::new();
        for (t, &a) in point.iter().enumerate() {
            let variable = if is_kept(t) {
                self.variable(t)
            } else {
                Polynomial::zero()
            };
            images.push(Scalar::new(
                variable.followed_by(self.constant(Scalar::new(Integer::from(a)))),
            ));
        }

        let target = Coefficients::new(Kind::Polynomials(self.clone()));
        let value = self.base.evaluate(f, &target, &[], &images, context)?;
        Ok(value
            .expect("a polynomial over ZZ has no denominators")
            .sparse()
            .clone())
    }

    /// The monic factors over QQ of the image of `f` at a point, unless it loses its degree or gains a square.
    fn factors_at(
        &self,
        f: &Polynomial,
        x: usize,
        point: &[i64],
        context: &Context,
    ) -> Result<Option<Vec<Dense>>> {
        let image = self.translated(f, point, &|t| t == x, context)?;
        if image.degree_in(x) < f.degree_in(x) {
            return Ok(None);
        }

        let (_, image) = self.content_in(&image, x, context)?;
        if self
            .cancel(&image, &self.derivative(&image, x, context)?, context)?
            .gcd
            .degree_in(x)
            > 0
        {
            return Ok(None);
        }

        let rationals = Coefficients::rationals();
        let factors = zassenhaus::factors(&self.dense_in(&image, x), context)?;
        factors
            .iter()
            .map(|factor| Univariate(&rationals).monic(factor, context))
            .collect::<Result<_>>()
            .map(Some)
    }

    /// The factors of `f`, from the monic factors that it has where the other variables are 0.
    fn lift_factors(
        &self,
        mut f: Polynomial,
        x: usize,
        at_origin: &[Dense],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let over_rationals = Self::new(Coefficients::rationals(), self.names.clone());
        let degree = f
            .monomials()
            .map(|m| m.degree() - u64::from(m.exponents[x]))
            .max()
            .unwrap_or(0);
        let ring = SeriesRing {
            ring: &over_rationals,
            x,
            degree: degree as usize,
        };

        let (_, leading) = self
            .coefficients_in(&f, x)
            .pop_last()
            .expect("the polynomial is not zero");
        let leading = ring.series(&leading);
        let mut lifted = ring.lift(&ring.series(&f), &leading, at_origin, context)?;

        // With the leading coefficient, the series of a true factor multiply to a polynomial.
        let mut found = Vec::new();
        let mut count = 1;
        'search: while 2 * count <= lifted.len() {
            for subset in (0..lifted.len()).combinations(count) {
                let product = subset.iter().try_fold(leading.clone(), |a, &k| {
                    ring.product(&a, &lifted[k], context)
                })?;
                let candidate = without_denominators(Polynomial::sorted(
                    &self.order,
                    product.into_iter().flatten().collect(),
                ));

                let split = self.cancel(&f, &candidate, context)?;
                if split.gcd.degree_in(x) == candidate.degree_in(x) {
                    found.push(split.gcd);
                    f = split.first;
                    for &k in subset.iter().rev() {
                        lifted.remove(k);
                    }
                    continue 'search;
                }
            }
            count += 1;
        }

        found.push(f);
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ring::Ring;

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
