//! The irreducible polynomials in x at which functions have zeros and poles.
//!
//! A shift σ permutes them. Each is named by its orbit and by its position there, so that σ adds 1 to the
//! position. For a derivation each is an orbit of its own, and so is x under a q-shift, which fixes it.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Line;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::quotient;
use crate::holonomic::integer_roots::within_reach;
use crate::holonomic::ore::{Law, logarithm};
use crate::ring::evaluate::raise;
use crate::ring::{Polynomial, Ring, Scalar};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub orbit: usize,
    pub position: i64,
}

impl Place {
    pub fn at(self, position: i64) -> Self {
        Self { position, ..self }
    }
}

/// A number for each of some places, which is 0 at the others.
pub type Orders = BTreeMap<Place, i64>;

#[derive(Clone)]
pub struct Places {
    pub line: Line,
    /// The polynomial at position 0 of each orbit.
    orbits: Vec<Polynomial>,
    /// Each is primitive, and has a positive leading coefficient.
    known: BTreeMap<Place, Polynomial>,
}

impl Places {
    pub fn new(line: &Line) -> Self {
        Self {
            line: line.clone(),
            orbits: Vec::new(),
            known: BTreeMap::new(),
        }
    }

    /// The multiplicity of each place in a polynomial that is not zero, and the factor that is free of x.
    pub fn factor(&mut self, f: &Polynomial, context: &Context) -> Result<(Orders, Polynomial)> {
        let line = self.line.clone();
        let (rest, counts) =
            line.ring()
                .divide_out(f.clone(), &self.known.values().collect_vec(), context)?;
        let mut orders: Orders = self
            .known
            .keys()
            .copied()
            .zip(counts.into_iter().map(i64::from))
            .filter(|&(_, count)| count > 0)
            .collect();
        if rest.degree_in(line.x()) == 0 {
            return Ok((orders, rest));
        }

        let (content, primitive) = line.ring().content_in(&rest, line.x(), context)?;
        for factor in line.ring().factor(&primitive, context)? {
            orders.insert(
                self.register(factor.polynomial, context)?,
                factor.multiplicity.into(),
            );
        }
        let is_negative = primitive.leading_coefficient().number().is_negative();
        Ok((
            orders,
            if is_negative {
                content.negated(&line.ring().base)
            } else {
                content
            },
        ))
    }

    /// The multiplicity of one place in a polynomial that is not zero, and the polynomial without it.
    pub fn order_at(
        &mut self,
        f: &Polynomial,
        place: Place,
        context: &Context,
    ) -> Result<(i64, Polynomial)> {
        let divisor = self.polynomial(place, context)?;
        let (rest, counts) = self
            .line
            .ring()
            .divide_out(f.clone(), &[&divisor], context)?;
        Ok((counts[0].into(), rest))
    }

    /// The place of x itself.
    pub fn origin(&mut self, context: &Context) -> Result<Place> {
        self.register(self.line.ring().variable(self.line.x()), context)
    }

    /// Whether the operator is a shift that moves the places of this orbit.
    pub fn is_moved(&self, orbit: usize) -> bool {
        match self.line.operator.law {
            Law::Derivation(_) => false,
            Law::Shift(_) => true,
            Law::QShift(_) => self.orbits[orbit].len() > 1,
        }
    }

    fn register(&mut self, irreducible: Polynomial, context: &Context) -> Result<Place> {
        let mut place = Place {
            orbit: self.orbits.len(),
            position: 0,
        };
        for (orbit, first) in self.orbits.iter().enumerate() {
            let distance = if *first == irreducible {
                Some(0)
            } else {
                self.distance(first, &irreducible, context)?
            };
            if let Some(position) = distance {
                place = Place { orbit, position };
                break;
            }
        }

        if place.orbit == self.orbits.len() {
            self.orbits.push(irreducible.clone());
        }
        self.known.insert(place, irreducible);
        Ok(place)
    }

    /// The m for which σ^m takes one irreducible polynomial to a multiple of another, if there is one. Two
    /// of their coefficients leave a single candidate.
    fn distance(
        &self,
        from: &Polynomial,
        to: &Polynomial,
        context: &Context,
    ) -> Result<Option<i64>> {
        let (line, field) = (&self.line, self.line.field());
        let degree = from.degree_in(line.x());
        if to.degree_in(line.x()) != degree {
            return Ok(None);
        }

        let monic_coefficient = |f: &Polynomial, exponent: u32| {
            let coefficients = line.ring().coefficients_in(f, line.x());
            let c = coefficients.get(&exponent).cloned().unwrap_or_default();
            line.over(
                &line.function(c),
                &line.function(coefficients[&degree].clone()),
                context,
            )
        };
        let times_degree = match &line.operator.law {
            Law::Shift(h) => {
                let difference = field.sub_in(
                    &monic_coefficient(to, degree - 1)?,
                    &monic_coefficient(from, degree - 1)?,
                    context,
                )?;
                field
                    .as_integer(&line.over(&difference, h, context)?)
                    .map(|steps| {
                        steps
                            .small()
                            .unwrap_or(i64::MAX - i64::MAX % i64::from(degree))
                    })
            }
            Law::QShift(q) if from.len() > 1 && to.len() > 1 => logarithm(
                field,
                q,
                &line.over(
                    &monic_coefficient(from, 0)?,
                    &monic_coefficient(to, 0)?,
                    context,
                )?,
                context,
            )?,
            Law::QShift(_) | Law::Derivation(_) => None,
        };

        let Some(steps) = times_degree
            .filter(|steps| steps % i64::from(degree) == 0)
            .map(|steps| steps / i64::from(degree))
        else {
            return Ok(None);
        };
        within_reach(steps.saturating_abs())?;
        Ok((self.shifted(from, steps, context)? == *to).then_some(steps))
    }

    fn shifted(&self, f: &Polynomial, steps: i64, context: &Context) -> Result<Polynomial> {
        let line = &self.line;
        let image =
            line.operator
                .shifted(line.field(), &line.function(f.clone()), steps, context)?;
        let (_, primitive) = line
            .ring()
            .content_in(&image.fraction().num, line.x(), context)?;
        Ok(line.ring().with_positive_lead(primitive))
    }

    pub fn polynomial(&mut self, place: Place, context: &Context) -> Result<Polynomial> {
        if !self.known.contains_key(&place) {
            let polynomial = self.shifted(&self.orbits[place.orbit], place.position, context)?;
            self.known.insert(place, polynomial);
        }
        Ok(self.known[&place].clone())
    }

    /// The function that has these orders, and no other factor.
    pub fn product(&mut self, orders: &Orders, context: &Context) -> Result<Scalar> {
        let line = self.line.clone();
        let (field, ring) = (line.field(), line.ring());

        let mut parts = [ring.one(), ring.one()];
        for (&place, &order) in orders.iter().filter(|(_, order)| **order != 0) {
            let power = raise(
                field,
                &line.function(self.polynomial(place, context)?),
                &order.abs().into(),
                context,
            )?;
            let part = &mut parts[usize::from(order < 0)];
            *part = ring.mul(part, &power.fraction().num, context)?;
        }

        let [num, den] = parts;
        line.fractions().coprime(num, den, context).map(Scalar::new)
    }

    /// U/σ(U), where U has these orders. Most of their factors cancel, and are never multiplied.
    pub fn over_its_shift(&mut self, orders: &Orders, context: &Context) -> Result<Scalar> {
        let line = self.line.clone();
        let field = line.field();

        let (mut difference, mut unit) = (orders.clone(), field.one());
        for (&place, &order) in orders {
            let next = place.at(place.position + i64::from(self.is_moved(place.orbit)));
            *difference.entry(next).or_default() -= order;

            let image = line.act(&line.function(self.polynomial(place, context)?), context)?;
            let ratio = quotient(
                field,
                &line.function(self.polynomial(next, context)?),
                &image,
                context,
            )?;
            unit = field.mul_in(
                &unit,
                &raise(field, &ratio, &order.into(), context)?,
                context,
            )?;
        }
        field.mul_in(&unit, &self.product(&difference, context)?, context)
    }
}
