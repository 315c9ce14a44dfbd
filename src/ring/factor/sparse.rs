//! The lifting of factors from one variable x to all the variables, at a cost that follows their numbers of terms.
//!
//! The variables come back one at a time. When y comes back, the factors are known at its value, and they most likely
//! have the same monomials in the earlier variables for every value. So if no power of x has more than T monomials, the
//! earlier variables are put at T points of a geometric progression. At each, a lifting in x and y alone gives the
//! factors, and a Vandermonde system then gives their coefficients.
//!
//! A lifted series is monic. Times the leading coefficient of f it is a polynomial, whose primitive part is the factor up
//! to a constant, and the known value of the factor fixes that. So no leading coefficient has to be found in advance.
//!
//! An unlucky point can give wrong factors, so the caller has to divide by them.
//!
//! Sources: R. Zippel, *Newton's iteration and the sparse Hensel algorithm* (1981); T. Chen and M. Monagan, *A new black
//! box factorization algorithm: the non-monic case* (2023).

use itertools::Itertools;

use super::random_unit;
use super::series::Series;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::number::random::Random;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, Univariate, trimmed};
use crate::ring::{Polynomial, Ring, Scalar, Term};

/// How many progressions are tried for one variable.
const PROGRESSIONS: usize = 3;

/// The base is a finite field, or the residues modulo a power of a large prime.
pub struct Lifting<'a> {
    pub ring: &'a PolynomialRing,
    pub f: &'a Polynomial,
    pub x: usize,
    pub point: &'a [Scalar],
}

impl PolynomialRing {
    /// The value of each monomial of `f`, when the chosen variables have their `values` and the others are 1.
    pub(super) fn monomial_values(
        &self,
        f: &Polynomial,
        values: &[Scalar],
        is_chosen: &dyn Fn(usize) -> bool,
        context: &Context,
    ) -> Result<Vec<Scalar>> {
        let mut products = vec![self.base.one(); f.len()];
        for v in (0..self.names.len()).filter(|&v| is_chosen(v)) {
            context.spend(20 * (f.len() as u64 + u64::from(f.degree_in(v))))?;
            let mut powers = vec![self.base.one()];
            for e in 0..f.degree_in(v) as usize {
                powers.push(self.base.mul_in(&powers[e], &values[v], context)?);
            }

            for (product, monomial) in products.iter_mut().zip(f.monomials()) {
                *product =
                    self.base
                        .mul_in(product, &powers[monomial.exponents[v] as usize], context)?;
            }
        }
        Ok(products)
    }

    /// The polynomial in x that `f` becomes when the other variables have these values.
    pub(super) fn image_at(
        &self,
        f: &Polynomial,
        x: usize,
        point: &[Scalar],
        context: &Context,
    ) -> Result<Dense> {
        let mut image = vec![self.base.zero(); f.degree_in(x) as usize + 1];
        for (term, value) in f
            .iter()
            .zip(self.monomial_values(f, point, &|v| v != x, context)?)
        {
            let sum = &mut image[term.monomial.exponents[x] as usize];
            self.base
                .sub_mul(sum, &self.base.neg(&term.coefficient), &value, context)?;
        }
        Ok(trimmed(image))
    }

    /// A polynomial in x alone.
    pub(super) fn in_variable(&self, f: &[Scalar], x: usize) -> Polynomial {
        Univariate(&self.base).in_variable(f, x, self.names.len())
    }
}

impl Lifting<'_> {
    /// The factors of f that have these images at the point, up to constants.
    pub fn factors(
        &self,
        images: &[Dense],
        random: &mut Random,
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let mut factors = images
            .iter()
            .map(|image| self.ring.in_variable(image, self.x))
            .collect_vec();

        let mut is_back = vec![false; self.point.len()];
        for y in (0..self.point.len()).filter(|&y| y != self.x && self.f.degree_in(y) > 0) {
            let mut attempts = (0..PROGRESSIONS).map(|_| {
                let ratios = self
                    .point
                    .iter()
                    .map(|_| random_unit(&self.ring.base, random))
                    .collect_vec();
                self.with_variable(y, &factors, &is_back, &ratios, context)
            });
            let Some(larger) = attempts.find_map(Result::transpose) else {
                return Ok(None);
            };
            factors = larger?;
            is_back[y] = true;
        }
        Ok(Some(factors))
    }

    /// The factors after y has come back. The variables that are back already run through the powers of their `ratios`.
    fn with_variable(
        &self,
        y: usize,
        factors: &[Polynomial],
        is_back: &[bool],
        ratios: &[Scalar],
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let (ring, x) = (self.ring, self.x);
        let powers_of_x = |g: &Polynomial| {
            g.monomials()
                .map(|m| m.exponents[x])
                .counts()
                .into_values()
                .max()
        };
        let count = factors.iter().filter_map(powers_of_x).max().unwrap_or(0);

        let planes = |g: &Polynomial| self.along_progression(g, y, is_back, ratios, count, context);
        let known: Vec<Vec<Series>> = factors.iter().map(planes).try_collect()?;
        let at_point = |(k, plane): (usize, Series), context: &Context| {
            let images = known.iter().map(|planes| {
                Univariate(&ring.base)
                    .transposed(&planes[k])
                    .into_iter()
                    .next()
                    .unwrap_or_default()
            });
            self.in_plane(plane, &images.collect_vec(), &self.point[y], context)
        };

        let points = planes(self.f)?.into_iter().enumerate().collect();
        let is_large = self.f.degree_in(x) * self.f.degree_in(y) > 200;
        let Some(values) = context
            .map_in_parallel(points, is_large, at_point)?
            .into_iter()
            .collect::<Option<Vec<_>>>()
        else {
            return Ok(None);
        };

        let mut larger = Vec::new();
        for (i, g) in factors.iter().enumerate() {
            let nodes = ring.monomial_values(g, ratios, &|v| is_back[v], context)?;
            let by_power = g
                .monomials()
                .zip(nodes)
                .into_group_map_by(|(monomial, _)| monomial.exponents[x] as usize);

            let mut terms = Vec::new();
            for (power, group) in by_power {
                let samples = values
                    .iter()
                    .map(|factors| factors[i].get(power).map_or(&[][..], Vec::as_slice))
                    .collect_vec();
                let (monomials, nodes): (Vec<&Monomial>, Vec<Scalar>) = group.into_iter().unzip();
                let Some(coefficients) =
                    solve_vandermonde(Univariate(&ring.base), &nodes, &samples, context)?
                else {
                    return Ok(None);
                };

                for (monomial, in_y) in monomials.into_iter().zip(coefficients) {
                    let non_zero = in_y.into_iter().zip(0..).filter(|(c, _)| !c.is_zero());
                    terms.extend(non_zero.map(|(c, e)| Term::new(monomial.clone().with(y, e), c)));
                }
            }
            larger.push(Polynomial::sorted(&ring.order, terms));
        }
        Ok(Some(larger))
    }

    /// At each of `count` points, the coefficient of each power of x in `g`, as a polynomial in y.
    fn along_progression(
        &self,
        g: &Polynomial,
        y: usize,
        is_back: &[bool],
        ratios: &[Scalar],
        count: usize,
        context: &Context,
    ) -> Result<Vec<Series>> {
        let (ring, field, x) = (self.ring, &self.ring.base, self.x);
        let steps = ring.monomial_values(g, ratios, &|v| is_back[v], context)?;
        let mut values =
            ring.monomial_values(g, self.point, &|v| !is_back[v] && v != x && v != y, context)?;
        for (value, c) in values.iter_mut().zip(g.coefficients()) {
            *value = field.mul_in(value, c, context)?;
        }

        let mut planes = Vec::new();
        for _ in 0..count {
            context.spend(30 * g.len() as u64)?;
            let mut plane =
                vec![vec![field.zero(); g.degree_in(y) as usize + 1]; g.degree_in(x) as usize + 1];
            for ((value, step), monomial) in values.iter_mut().zip(&steps).zip(g.monomials()) {
                *value = field.mul_in(value, step, context)?;
                let sum =
                    &mut plane[monomial.exponents[x] as usize][monomial.exponents[y] as usize];
                *sum = field.add_in(sum, value, context)?;
            }
            planes.push(plane.into_iter().map(trimmed).collect());
        }
        Ok(planes)
    }

    /// The factors of a polynomial in x and y that have these images at y = a. All are listed by the powers of x.
    fn in_plane(
        &self,
        f: Series,
        images: &[Dense],
        a: &Scalar,
        context: &Context,
    ) -> Result<Option<Vec<Series>>> {
        let (field, ring) = (&self.ring.base, Univariate(&self.ring.base));
        let translated = |f: Series, a: &Scalar| {
            f.into_iter()
                .map(|c| ring.translated(c, a, context))
                .collect::<Result<Series>>()
        };

        let length = f.len();
        let f = ring.transposed(&translated(f, a)?);
        if f.is_empty() || f[0].len() < length || images.iter().any(|image| image.len() < 2) {
            return Ok(None);
        }

        let monic: Vec<Dense> = images
            .iter()
            .map(|image| ring.monic(image, context))
            .try_collect()?;
        let Some(lifted) = ring.lifted(&f, &monic, f.len() + 1, context)? else {
            return Ok(None);
        };

        let (leading, mut factors) = (ring.leading_series(&f), Vec::new());
        for (series, image) in lifted.iter().zip(images) {
            let multiple: Series = (0..=f.len())
                .map(|k| ring.part_of_product(&leading, series, k, context))
                .try_collect()?;
            if !multiple[f.len()].is_empty() {
                return Ok(None);
            }

            let multiple = ring.transposed(&multiple);
            let content = multiple
                .iter()
                .try_fold(Dense::new(), |gcd, c| ring.gcd(c, &gcd, context))?;

            // The content is scaled so that the quotient has the leading coefficient of the image at y = a.
            let wanted = field.mul_in(&image[image.len() - 1], &content[0], context)?;
            let Some(inverse) = field.inverse_in(&wanted, context)? else {
                return Ok(None);
            };
            let divisor = ring.scale(
                &field.mul_in(&inverse, &leading[0][0], context)?,
                &content,
                context,
            )?;
            let primitive = multiple
                .iter()
                .map(|c| ring.quotient(c, &divisor, context))
                .try_collect()?;
            factors.push(translated(primitive, &field.neg(a))?);
        }
        Ok(Some(factors))
    }
}

/// The c_j with Σ c_j·node_j^k = samples[k − 1] for k = 1, 2, …, unless two nodes are equal. Each is a polynomial in y.
///
/// If M vanishes at all the nodes, the coefficients of M/(z − node_j) are, up to a factor, row j of the inverse matrix.
fn solve_vandermonde(
    ring: Univariate,
    nodes: &[Scalar],
    samples: &[&[Scalar]],
    context: &Context,
) -> Result<Option<Vec<Dense>>> {
    let field = ring.0;
    let linear = |node: &Scalar| [field.neg(node), field.one()];
    let master = nodes.iter().try_fold(vec![field.one()], |product, node| {
        ring.mul(&linear(node), &product, context)
    })?;

    let mut solution = Vec::with_capacity(nodes.len());
    for node in nodes {
        let row = ring.quotient(&master, &linear(node), context)?;
        let value = ring
            .remainder(&row, &linear(node), context)?
            .pop()
            .unwrap_or_else(|| field.zero());
        let Some(inverse) = field.inverse_in(&field.mul_in(&value, node, context)?, context)?
        else {
            return Ok(None);
        };

        let mut sum = Dense::new();
        for (entry, sample) in row.iter().zip(samples) {
            ring.add_product(&mut sum, std::slice::from_ref(entry), sample, context)?;
        }
        solution.push(ring.scale(&inverse, &sum, context)?);
    }
    Ok(Some(solution))
}
