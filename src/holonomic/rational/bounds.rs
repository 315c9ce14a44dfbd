//! Bounds for the rational solutions g of Σ p_i·∂^i(g) = f, from those for f. Here ∂ is the shift or d/dx.
//!
//! - At a place that ∂ keeps, and at infinity, the operator takes a function of order λ to one whose order
//!   differs by a fixed amount, unless λ is a root of the *indicial polynomial*.
//! - Along an orbit of a shift, the equation writes g in its later shifts, and also in its earlier ones. So a
//!   pole of g must be caused by a zero of p_0 or a pole of f on one side, and by a zero of p_r or a pole of f
//!   on the other.
//!
//! Sources: S. Abramov, *Rational solutions of linear difference and q-difference equations with polynomial
//! coefficients* (1995); M. van Hoeij, *Rational solutions of linear difference equations* (1998).

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Line, Orders, Place, Places};
use crate::context::Context;
use crate::error::Result;
use crate::holonomic::integer_roots::{integer_roots, within_reach};
use crate::holonomic::ore::{Law, logarithm};
use crate::monomial::staircase::binomial;
use crate::ring::evaluate::raise;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Polynomial, Ring, Scalar};

/// What the operator does to the order of a pole at one place, or to the degree.
#[derive(Clone, Copy)]
struct Local {
    /// That of the image, less that of the function.
    change: i64,
    /// The largest at which the leading term of the image can vanish.
    exceptional: Option<i64>,
}

impl Local {
    /// The bound for g, if f has this bound or is zero.
    fn bound(self, of_image: Option<i64>) -> Option<i64> {
        of_image
            .map(|order| order - self.change)
            .max(self.exceptional)
    }
}

pub struct Bounds {
    /// The order r.
    order: i64,
    /// The zeros of p_0, which only a shift needs, and of p_r.
    trailing: Orders,
    leading: Orders,
    /// The places that the operator keeps, and at which it is singular.
    singular: BTreeMap<Place, Local>,
    at_infinity: Local,
}

impl Bounds {
    /// The coefficients are polynomials, from p_0 up. The last is not zero, nor for a shift is the first.
    pub fn new(coefficients: &[Scalar], places: &mut Places, context: &Context) -> Result<Self> {
        let line = places.line.clone();
        let numerator = |i: usize| &coefficients[i].fraction().num;
        let (leading, _) = places.factor(numerator(coefficients.len() - 1), context)?;
        let trailing = if line.is_shift() {
            places.factor(numerator(0), context)?.0
        } else {
            Orders::new()
        };

        let mut singular = BTreeMap::new();
        let at_infinity = match &line.operator.law {
            Law::Derivation(_) => {
                for &place in leading.keys() {
                    singular.insert(place, at_singularity(coefficients, place, places, context)?);
                }
                at_infinity(&line, coefficients, context)?
            }
            Law::Shift(h) => at_infinity(
                &line,
                &in_differences(&line, coefficients, h, context)?,
                context,
            )?,
            Law::QShift(q) => {
                singular.insert(
                    places.origin(context)?,
                    of_q_shift(&line, coefficients, q, -1, context)?,
                );
                of_q_shift(&line, coefficients, q, 1, context)?
            }
        };
        Ok(Self {
            order: coefficients.len() as i64 - 1,
            trailing,
            leading,
            singular,
            at_infinity,
        })
    }

    /// The largest degree that g can have, unless it must be zero. There is no degree of f if f is zero.
    pub fn degree(&self, of_right_side: Option<i64>) -> Option<i64> {
        self.at_infinity.bound(of_right_side)
    }

    /// The largest orders that the poles of g can have.
    pub fn poles(
        &self,
        of_right_side: &Orders,
        places: &Places,
        context: &Context,
    ) -> Result<Orders> {
        let ordinary = Local {
            change: self.order,
            exceptional: None,
        };
        let all = of_right_side
            .keys()
            .chain(self.singular.keys())
            .chain(self.leading.keys())
            .chain(self.trailing.keys());
        let mut by_orbit: BTreeMap<usize, Vec<Place>> = BTreeMap::new();
        for &place in all {
            by_orbit.entry(place.orbit).or_default().push(place);
        }

        let mut poles = Orders::new();
        for (orbit, members) in by_orbit {
            if places.is_moved(orbit) {
                poles.extend(self.along_orbit(&members, of_right_side, context)?);
            } else {
                let local = self.singular.get(&members[0]).unwrap_or(&ordinary);
                let of_image = of_right_side.get(&members[0]).copied().unwrap_or(0);
                poles.insert(
                    members[0],
                    within_reach(local.bound(Some(of_image)).unwrap_or(0))?,
                );
            }
        }
        poles.retain(|_, order| *order > 0);
        Ok(poles)
    }

    fn along_orbit(
        &self,
        members: &[Place],
        of_right_side: &Orders,
        context: &Context,
    ) -> Result<Orders> {
        let (r, orbit) = (self.order, members[0]);
        let (first, last) = members
            .iter()
            .map(|place| place.position)
            .minmax()
            .into_option()
            .unwrap_or((0, 0));
        context.spend(100 * ((last - first + r) * r) as u64)?;
        let at = |orders: &Orders, position| orders.get(&orbit.at(position)).copied().unwrap_or(0);

        // At position j, the term p_i·σ^i(g) has the pole that g has at j − i, less the zero of p_i.
        let worst = |poles: &Orders, j: i64, others: std::ops::Range<i64>| {
            let zero_of = |i| {
                if i == 0 {
                    at(&self.trailing, j)
                } else if i == r {
                    at(&self.leading, j)
                } else {
                    0
                }
            };
            others
                .map(|i| at(poles, j - i) - zero_of(i))
                .fold(at(of_right_side, j), i64::max)
        };

        let (mut from_left, mut from_right) = (Orders::new(), Orders::new());
        for j in first..=last {
            from_left.insert(
                orbit.at(j),
                at(&self.trailing, j) + worst(&from_left, j, 1..r + 1),
            );
        }
        for j in (first..=last).rev() {
            let bound = at(&self.leading, j) + worst(&from_right, j, 0..r);
            from_right.insert(orbit.at(j - r), bound.min(at(&from_left, j - r)));
        }
        Ok(from_right)
    }
}

/// Of some candidates, each a change of order with what causes it, those that have the largest change.
fn dominant<T>(candidates: Vec<(i64, T)>) -> (i64, Vec<T>) {
    let change = candidates
        .iter()
        .map(|&(change, _)| change)
        .max()
        .expect("the operator is not zero");
    (
        change,
        candidates
            .into_iter()
            .filter(|&(own, _)| own == change)
            .map(|(_, cause)| cause)
            .collect(),
    )
}

fn non_zero(coefficients: &[Scalar]) -> impl Iterator<Item = (usize, &Scalar)> {
    coefficients
        .iter()
        .enumerate()
        .filter(|(_, p)| !p.is_zero())
}

/// The whole λ for which Σ c_i·λ·(λ − 1)·…·(λ − i + 1) is zero. The pairs (i, c_i) ascend, and are constants.
fn indicial_roots(line: &Line, terms: &[(usize, Scalar)], context: &Context) -> Result<Vec<i64>> {
    let (field, ring) = (&line.constants, Univariate(&line.constants));

    let (mut sum, mut falling) = (Dense::new(), vec![field.one()]);
    for (i, c) in terms {
        while falling.len() <= *i {
            let factor = [field.whole(&(1 - falling.len() as i64).into()), field.one()];
            falling = ring.mul(&falling, &factor, context)?;
        }
        sum = ring.add(&sum, &ring.scale(c, &falling, context)?, context)?;
    }
    integer_roots(field, &sum, context)
}

/// For an operator in d/dx or in the difference quotient, which both take x^λ to λ·x^(λ−1) and lower terms.
fn at_infinity(line: &Line, coefficients: &[Scalar], context: &Context) -> Result<Local> {
    let mut candidates = Vec::new();
    for (i, p) in non_zero(coefficients) {
        let leading = line
            .dense(p, context)?
            .pop()
            .expect("the coefficient is not zero");
        candidates.push((line.degree(p) - i as i64, (i, leading)));
    }

    let (change, terms) = dominant(candidates);
    Ok(Local {
        change,
        exceptional: indicial_roots(line, &terms, context)?.into_iter().max(),
    })
}

/// The coefficients of an operator in σ as one in (σ − 1)/h.
fn in_differences(
    line: &Line,
    coefficients: &[Scalar],
    h: &Scalar,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let field = line.field();
    let mut result = Vec::new();
    for j in 0..coefficients.len() {
        let mut sum = field.zero();
        for (i, p) in coefficients.iter().enumerate().skip(j) {
            sum = field.add_in(
                &sum,
                &field.mul_in(&field.integer(&binomial(&i.into(), j)), p, context)?,
                context,
            )?;
        }
        result.push(field.mul_in(&sum, &field.pow_in(h, j as u32, context)?, context)?);
    }
    Ok(result)
}

/// For d/dx at the zeros of an irreducible π. It takes π^λ to λ·π′·π^(λ−1).
fn at_singularity(
    coefficients: &[Scalar],
    place: Place,
    places: &mut Places,
    context: &Context,
) -> Result<Local> {
    let line = places.line.clone();
    let (field, ring) = (line.field(), Univariate(&line.constants));

    let mut candidates = Vec::new();
    for (i, p) in non_zero(coefficients) {
        let (order, rest) = places.order_at(&p.fraction().num, place, context)?;
        candidates.push((i as i64 - order, (i, rest)));
    }
    let (change, causes) = dominant(candidates);

    let irreducible = line.function(places.polynomial(place, context)?);
    let (modulus, slope) = (
        line.dense(&irreducible, context)?,
        line.derivative(&irreducible, context)?,
    );
    let lowest = causes[0].0;
    let mut residues = Vec::new();
    for (i, rest) in causes {
        let value = field.mul_in(
            &line.function(rest),
            &field.pow_in(&slope, (i - lowest) as u32, context)?,
            context,
        )?;
        residues.push((
            i,
            ring.remainder(&line.dense(&value, context)?, &modulus, context)?,
        ));
    }

    // A whole root must be one of each coordinate of the residues.
    let mut roots: Option<Vec<i64>> = None;
    for k in 0..modulus.len() - 1 {
        let coordinate = |(i, residue): &(usize, Dense)| {
            Some((*i, residue.get(k).filter(|c| !c.is_zero())?.clone()))
        };
        let terms = residues.iter().filter_map(coordinate).collect_vec();
        if !terms.is_empty()
            && roots
                .as_ref()
                .is_none_or(|roots| roots.iter().any(|&root| root < 0))
        {
            let mut own = indicial_roots(&line, &terms, context)?;
            own.retain(|root| roots.as_ref().is_none_or(|earlier| earlier.contains(root)));
            roots = Some(own);
        }
    }

    let poles = roots.into_iter().flatten().map(|root| -root);
    Ok(Local {
        change,
        exceptional: poles.filter(|&order| order > 0).max(),
    })
}

/// For a q-shift, which takes x^λ to q^λ·x^λ. The direction is 1 for infinity, and −1 for the origin.
fn of_q_shift(
    line: &Line,
    coefficients: &[Scalar],
    q: &Scalar,
    direction: i64,
    context: &Context,
) -> Result<Local> {
    let (field, ring, x) = (line.field(), line.ring(), line.x());

    let mut candidates = Vec::new();
    for (i, p) in non_zero(coefficients) {
        for (exponent, c) in ring.coefficients_in(&p.fraction().num, x) {
            candidates.push((direction * i64::from(exponent), (i, c)));
        }
    }
    let (change, causes) = dominant(candidates);

    // The indicial polynomial is written in x, which stands for q^λ here.
    let mut indicial = Polynomial::zero();
    for (i, c) in causes {
        let power = raise(field, &line.operator.x, &(i as i64).into(), context)?;
        indicial = ring.add(
            indicial,
            ring.mul(&c, &power.fraction().num, context)?,
            context,
        )?;
    }

    let mut exceptional = None;
    for factor in ring.factor(&ring.content_in(&indicial, x, context)?.1, context)? {
        if let [constant, slope] = &line.dense(&line.function(factor.polynomial), context)?[..]
            && !constant.is_zero()
        {
            let root = field.neg(&line.over(&line.embed(constant), &line.embed(slope), context)?);
            exceptional = exceptional
                .max(logarithm(field, q, &root, context)?.map(|exponent| direction * exponent));
        }
    }
    Ok(Local {
        change,
        exceptional,
    })
}
