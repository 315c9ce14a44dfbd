//! The primes of a zero-dimensional ideal J over a field F, which is QQ, a finite field, or the rational functions of one.
//!
//! Take an element of B = F\[x…\]/J, and factor its minimal polynomial. If that is reducible, each factor gives a larger ideal,
//! and the primes of those are the primes of J. If it is irreducible and its degree is the dimension of B, then B is a field.
//! The variables are tried first, since they keep the numbers small. When each has an irreducible separable polynomial, B is a
//! product of separable fields, and most random elements decide. A finite field may have no linear form that does, so there
//! they are taken from all of B. Chance affects only the time.
//!
//! Over an imperfect field B may have nilpotents that no minimal polynomial shows, or be a field that no element generates. But
//! a p-power of each variable is separable. Those powers generate a product of separable fields that has as many primes as B,
//! and the random elements are taken from there. If that is one field, J is primary, though it need not be prime.
//!
//! Sources: P. Gianni, B. Trager and G. Zacharias, *Gröbner bases and primary decomposition of polynomial ideals* (1988);
//! A. Steel, *Conquering inseparability: primary decomposition and multivariate factorization over algebraic function fields
//! of positive characteristic* (2005).

use itertools::Itertools;

use super::ideals::{Ideal, basis, is_unit};
use crate::algebra::Algebra;
use crate::commutative::system::minimal_polynomial;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::groebner::{self, fglm};
use crate::limits;
use crate::monomial::staircase::Staircase;
use crate::monomial::{Monomial, TermOrder};
use crate::number::random::{Random, Seed};
use crate::ring::factor::numbered_element;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};
use crate::stack::deeper;

/// A factor with fewer coefficients than this is always cheap to add to an ideal.
const LONG_FACTOR: usize = 16;

/// An ideal that has only one prime.
pub struct Point {
    pub ideal: Ideal,
    /// If not, it is only known to be primary.
    pub is_prime: bool,
}

/// What is known of the elements that have irreducible minimal polynomials. It holds for every larger proper ideal too.
#[derive(Clone)]
struct Known {
    /// For each such variable, its least power that is separable.
    separable_powers: Vec<Option<u32>>,
    /// The highest degree of such an element.
    degree: usize,
}

/// One ideal for each prime of a proper zero-dimensional ideal.
pub fn points(algebra: &Algebra, ideal: Ideal, context: &Context) -> Result<Vec<Point>> {
    let known = Known {
        separable_powers: vec![None; algebra.variable_count()],
        degree: 1,
    };
    Search {
        algebra,
        ideal,
        known,
    }
    .run(context)
}

/// The dimension of the quotient by a zero-dimensional ideal.
pub fn dimension(variables: usize, ideal: &[Polynomial], context: &Context) -> Result<usize> {
    let dimension = staircase(variables, ideal, context)?.degree(context)?;
    ensure!(
        dimension <= limits::LISTED.into(),
        Limit,
        "the degree of the ideal passes the limit of {}",
        limits::LISTED
    );
    Ok(usize::try_from(dimension).expect("it is within the limit"))
}

fn staircase(variables: usize, ideal: &[Polynomial], context: &Context) -> Result<Staircase> {
    Staircase::new(
        variables,
        1,
        ideal.iter().map(|g| g.leading_monomial().clone()),
        context,
    )
}

/// f(element), or something that differs from it by a member of the ideal.
pub fn value_at(
    algebra: &Algebra,
    ideal: &Ideal,
    f: &[Scalar],
    element: &Polynomial,
    context: &Context,
) -> Result<Polynomial> {
    // A basis is slow to take in a polynomial of high degree, so the value is kept near the degree of the ideal.
    let degree = |g: &Polynomial| g.monomials().next().map_or(0, Monomial::degree);
    let highest = ideal.iter().map(degree).max().unwrap_or(0) + 1;

    let mut value = Polynomial::zero();
    for c in f.iter().rev() {
        value = algebra.sum(
            algebra.product(&value, element, context)?,
            algebra.constant(c.clone()),
            context,
        )?;
        if degree(&value) > highest {
            value = groebner::normal_forms(algebra, ideal, &[value], context)?.swap_remove(0);
        }
    }
    Ok(value)
}

struct Search<'a> {
    algebra: &'a Algebra,
    ideal: Ideal,
    known: Known,
}

impl Search<'_> {
    fn run(mut self, context: &Context) -> Result<Vec<Point>> {
        let (algebra, n) = (self.algebra, self.algebra.variable_count());
        let ring = Univariate(algebra.coefficients());
        let whole = dimension(n, &self.ideal, context)?;

        // A variable that leads an element of the basis is a combination of the others.
        let is_needed = |&v: &usize| {
            self.ideal
                .iter()
                .all(|g| *g.leading_monomial() != Monomial::power(n, v, 1))
        };
        let variables = (0..n).rev().filter(is_needed).collect_vec();

        for &v in &variables {
            if self.known.degree < whole && self.known.separable_powers[v].is_none() {
                let x = algebra.variable(v);
                let factors = ring.factors(
                    &minimal_polynomial(algebra, &self.ideal, &x, context)?,
                    context,
                )?;
                let [(irreducible, 1)] = &factors[..] else {
                    return self.branch(&x, Some(v), factors, context);
                };
                self.known
                    .learn(irreducible, Some(v), algebra.coefficients());
            }
        }
        if self.known.degree == whole {
            return Ok(vec![Point {
                ideal: self.ideal,
                is_prime: true,
            }]);
        }

        let power = |&v: &usize| {
            Monomial::power(
                n,
                v,
                self.known.separable_powers[v].expect("each variable has been tried"),
            )
        };
        let generators = variables
            .iter()
            .map(power)
            .map(|m| algebra.monomial(m))
            .collect_vec();
        let mut separable = whole;
        if generators.iter().any(|g| g.leading_monomial().degree() > 1) {
            let relations = fglm::relations(
                algebra,
                &self.ideal,
                &generators,
                &TermOrder::degrevlex(generators.len()),
                context,
            )?;
            separable = dimension(generators.len(), &relations, context)?;
        }

        let (mut random, mut attempt) = (Seed::of(&self.ideal).random(), 0);
        loop {
            let element = self.random_element(&generators, attempt, &mut random, context)?;
            let factors = ring.factors(
                &minimal_polynomial(algebra, &self.ideal, &element, context)?,
                context,
            )?;
            match &factors[..] {
                [(irreducible, 1)] if irreducible.len() - 1 == separable => {
                    return Ok(vec![Point {
                        ideal: self.ideal,
                        is_prime: separable == whole,
                    }]);
                }
                [(_, 1)] => attempt += 1,
                _ => return self.branch(&element, None, factors, context),
            }
        }
    }

    /// Goes on with one larger ideal for each factor of the minimal polynomial of an element.
    fn branch(
        &self,
        element: &Polynomial,
        variable: Option<usize>,
        factors: Vec<(Dense, u32)>,
        context: &Context,
    ) -> Result<Vec<Point>> {
        let algebra = self.algebra;
        let ring = Univariate(algebra.coefficients());
        let all = factors
            .iter()
            .flat_map(|(g, multiplicity)| std::iter::repeat_n(g, *multiplicity as usize));
        let degree: usize = all.clone().map(|g| g.len() - 1).sum();

        let of_factor = |(factor, multiplicity): &(Dense, u32), context: &Context| {
            // For a simple factor p with the cofactor q, J + (p) is J : q. That is far cheaper if q is much the smaller.
            let ideal = if *multiplicity == 1 && factor.len() > LONG_FACTOR.max(3 * degree / 4) {
                let cofactor = all
                    .clone()
                    .filter(|g| *g != factor)
                    .try_fold(vec![ring.0.one()], |product, g| {
                        ring.mul(&product, g, context)
                    })?;
                let value = value_at(algebra, &self.ideal, &cofactor, element, context)?;
                groebner::relations(algebra, 1, &[value], &self.ideal, context)?
            } else {
                let value = value_at(algebra, &self.ideal, factor, element, context)?;
                basis(algebra, [&self.ideal[..], &[value]].concat(), context)?
            };

            // Only an unproved step can have given a factor that is a unit.
            if is_unit(&ideal) {
                return Ok(Vec::new());
            }

            let mut known = self.known.clone();
            known.learn(factor, variable, algebra.coefficients());
            deeper(|| {
                Search {
                    algebra,
                    ideal,
                    known,
                }
                .run(context)
            })
        };

        let is_large = self.ideal.iter().map(|g| g.len()).sum::<usize>() > 40;
        Ok(context
            .map_in_parallel(factors.iter().collect(), is_large, of_factor)?
            .into_iter()
            .flatten()
            .collect())
    }

    fn random_element(
        &self,
        generators: &[Polynomial],
        attempt: u32,
        random: &mut Random,
        context: &Context,
    ) -> Result<Polynomial> {
        let (algebra, field) = (self.algebra, self.algebra.coefficients());
        let monomials = match field.order() {
            Some(_) if attempt > 1 => {
                staircase(algebra.variable_count(), &self.ideal, context)?.monomials(context)?
            }
            _ => generators
                .iter()
                .map(|g| g.leading_monomial().clone())
                .collect(),
        };

        let mut terms = Vec::new();
        for monomial in monomials {
            terms.push(Term::new(
                monomial,
                random_scalar(field, attempt, random, context)?,
            ));
        }
        algebra.collect(terms, context)
    }
}

impl Known {
    fn learn(&mut self, irreducible: &[Scalar], variable: Option<usize>, field: &Coefficients) {
        self.degree = self.degree.max(irreducible.len() - 1);
        let Some(v) = variable else { return };

        // The polynomial is g(x^q) for a separable g, where q is the highest power of p that divides every exponent.
        let ground = field.tower().last().and_then(Coefficients::order);
        let p = ground
            .and_then(|p| usize::try_from(p).ok())
            .filter(|&p| p < irreducible.len());
        let divides_all = |q: &usize| {
            irreducible
                .iter()
                .positions(|c| !c.is_zero())
                .all(|e| e % q == 0)
        };
        let powers = std::iter::successors(Some(1), |q| Some(q * p?));
        self.separable_powers[v] = powers.take_while(divides_all).last().map(|q| q as u32);
    }
}

/// A small element of a field, from a set that grows with the attempt unless the field is finite.
pub fn random_scalar(
    field: &Coefficients,
    attempt: u32,
    random: &mut Random,
    context: &Context,
) -> Result<Scalar> {
    match field.kind() {
        Kind::Fractions(fractions) if fractions.base.order().is_some() => {
            let (_, t) = field.generators().pop().expect("there is a parameter");
            let mut sum = field.zero();
            for _ in 0..=attempt / 2 {
                let c = field.embed(random_scalar(&fractions.base, attempt, random, context)?);
                sum = field.add_in(&field.mul_in(&sum, &t, context)?, &c, context)?;
            }
            Ok(sum)
        }
        _ if field.order().is_some() => Ok(numbered_element(field, &random.word().into())),
        _ => {
            let bound = 3 + 4 * i64::from(attempt);
            Ok(field.whole(&random.between(-bound, bound).into()))
        }
    }
}
