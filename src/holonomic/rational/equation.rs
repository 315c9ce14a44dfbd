//! The equation M(g) = Σ c_j·f_j, for an unknown rational function g and unknown constants c_j.
//!
//! The [bounds](super::bounds) give a multiple U of the denominator of g, and the degree of its numerator y.
//! Then M(y/U) = N(y)/U for an operator N with small coefficients, and N(y) = Σ c_j·U·f_j is an equation between
//! polynomials once its denominators are cleared. So the solutions are the linear relations among the
//! N(1), N(x), N(x²), … and the U·f_j, and none is missed.

use num_bigint::BigInt;

use super::bounds::Bounds;
use super::{Line, Orders, Places};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::{Row, ScaledRow};
use crate::holonomic::integer_roots::within_reach;
use crate::holonomic::ore::Law;
use crate::ring::evaluate::invert;
use crate::ring::{Polynomial, Ring, Scalar};

pub struct Equation {
    places: Places,
    /// The coefficients of M, in σ or in d/dx, from the lowest up. They have been made polynomials.
    coefficients: Vec<Scalar>,
    /// The factor that did so, by which each right side is multiplied too.
    multiplier: Scalar,
    bounds: Bounds,
    right_sides: Vec<RightSide>,
}

/// A function f, as a polynomial over a product of places and a constant.
struct RightSide {
    numerator: Polynomial,
    poles: Orders,
    /// The inverse of that constant.
    scale: Scalar,
    degree: Option<i64>,
    /// The last multiple of the numerator that was needed, with the orders of its cofactor. The next is
    /// nearly always a small multiple of that one.
    expanded: (Orders, Polynomial),
}

/// The form that a solution must have.
pub struct Ansatz {
    /// The orders of the denominator U.
    poles: Orders,
    /// The number of coefficients in the numerator.
    pub unknowns: usize,
    places: Places,
}

impl Ansatz {
    /// The g with M(g) = Σ c_j·f_j, where the c_j are the coordinates of a relation after the unknowns.
    pub fn solution(&self, relation: &Row, context: &Context) -> Result<Scalar> {
        let line = &self.places.line;
        let mut numerator = vec![line.constants.zero(); self.unknowns];
        for (&k, c) in relation.range(..self.unknowns) {
            numerator[k] = line.constants.neg(c);
        }

        let denominator = self.places.clone().product(&self.poles, context)?;
        line.over(
            &line.polynomial(&numerator, context)?,
            &denominator,
            context,
        )
    }
}

impl Equation {
    /// The equation for M = Σ coefficients_i·∂^i, where ∂ is the line's operator.
    pub fn new(line: &Line, mut coefficients: Vec<Scalar>, context: &Context) -> Result<Self> {
        let field = line.field();
        if let Law::Derivation(u) = &line.operator.law {
            coefficients = in_plain_derivatives(line, &coefficients, u, &field.zero(), context)?;
        }

        let non_zero = coefficients
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, p)| !p.is_zero());
        let cleared = ScaledRow::new(field, non_zero.collect(), context)?;
        for (i, p) in cleared.entries {
            coefficients[i] = p;
        }

        let mut places = Places::new(line);
        let bounds = Bounds::new(&coefficients, &mut places, context)?;
        Ok(Self {
            places,
            coefficients,
            multiplier: invert(field, &cleared.scale, context)?,
            bounds,
            right_sides: Vec::new(),
        })
    }

    pub fn forget_right_sides(&mut self) {
        self.right_sides.clear();
    }

    pub fn add_right_side(&mut self, f: &Scalar, context: &Context) -> Result<()> {
        let line = self.places.line.clone();
        let f = line.field().mul_in(f, &self.multiplier, context)?;
        let (poles, constant) = self.places.factor(&f.fraction().den, context)?;

        self.right_sides.push(RightSide {
            numerator: f.fraction().num.clone(),
            poles,
            scale: invert(
                &line.constants,
                &line.constant(&line.function(constant)),
                context,
            )?,
            degree: (!f.is_zero()).then(|| line.degree(&f)),
            expanded: (Orders::new(), f.fraction().num.clone()),
        });
        Ok(())
    }

    /// The vectors whose relations are the solutions: one for each unknown, and then one for each right side.
    pub fn rows(&mut self, context: &Context) -> Result<(Ansatz, Vec<ScaledRow>)> {
        let line = self.places.line.clone();
        let field = line.field();

        let mut of_right_sides = Orders::new();
        for f in &self.right_sides {
            raise_to(&mut of_right_sides, &f.poles);
        }
        let poles = self.bounds.poles(&of_right_sides, &self.places, context)?;
        let mut of_denominator = 0;
        for (&place, order) in &poles {
            of_denominator +=
                order * i64::from(self.places.polynomial(place, context)?.degree_in(line.x()));
        }
        let degree = self
            .bounds
            .degree(self.right_sides.iter().filter_map(|f| f.degree).max());
        let unknowns =
            within_reach(degree.map_or(0, |degree| degree + of_denominator + 1))?.max(0) as usize;

        // This clears the denominators of N and of each U·f_j.
        let operator = self.on_numerators(&poles, context)?;
        let mut clearing = combined(&of_right_sides, &poles, -1);
        clearing.retain(|_, order| *order > 0);
        for coefficient in &operator {
            raise_to(
                &mut clearing,
                &self.places.factor(&coefficient.fraction().den, context)?.0,
            );
        }

        let factor = self.places.product(&clearing, context)?;
        let operator: Vec<_> = operator
            .iter()
            .map(|c| field.mul_in(c, &factor, context))
            .collect::<Result<_>>()?;
        let mut rows = images_of_powers(&line, operator, unknowns, context)?;

        let common = combined(&poles, &clearing, 1);
        for f in &mut self.right_sides {
            rows.push(f.times(&common, &mut self.places, context)?);
        }
        Ok((
            Ansatz {
                poles,
                unknowns,
                places: self.places.clone(),
            },
            rows,
        ))
    }

    /// The coefficients of N = U·M·U⁻¹.
    fn on_numerators(&mut self, poles: &Orders, context: &Context) -> Result<Vec<Scalar>> {
        let line = self.places.line.clone();
        let field = line.field();

        if line.is_shift() {
            let (mut step, mut ratio) = (self.places.over_its_shift(poles, context)?, field.one());
            let mut operator = vec![self.coefficients[0].clone()];
            for p in &self.coefficients[1..] {
                ratio = field.mul_in(&ratio, &step, context)?;
                operator.push(field.mul_in(p, &ratio, context)?);
                step = line.act(&step, context)?;
            }
            return Ok(operator);
        }

        let mut logarithmic_derivative = field.zero();
        for (&place, &order) in poles {
            let irreducible = line.function(self.places.polynomial(place, context)?);
            let part = line.over(
                &line.derivative(&irreducible, context)?,
                &irreducible,
                context,
            )?;
            logarithmic_derivative = field.add_in(
                &logarithmic_derivative,
                &field.mul_in(&field.whole(&order.into()), &part, context)?,
                context,
            )?;
        }
        in_plain_derivatives(
            &line,
            &self.coefficients,
            &field.one(),
            &field.neg(&logarithmic_derivative),
            context,
        )
    }
}

impl RightSide {
    /// The coefficients of the function times a product of places that clears its poles.
    fn times(
        &mut self,
        common: &Orders,
        places: &mut Places,
        context: &Context,
    ) -> Result<ScaledRow> {
        let line = places.line.clone();
        let wanted = combined(common, &self.poles, -1);
        if combined(&wanted, &self.expanded.0, -1)
            .values()
            .any(|&order| order < 0)
        {
            self.expanded = (Orders::new(), self.numerator.clone());
        }

        let missing = places.product(&combined(&wanted, &self.expanded.0, -1), context)?;
        self.expanded = (
            wanted,
            line.ring()
                .mul(&self.expanded.1, &missing.fraction().num, context)?,
        );
        line.row(&line.function(self.expanded.1.clone()), context)?
            .times(&line.constants, &self.scale, context)
    }
}

/// Raises each order to at least the one in `other`.
fn raise_to(orders: &mut Orders, other: &Orders) {
    for (&place, &order) in other {
        let own = orders.entry(place).or_default();
        *own = order.max(*own);
    }
}

/// a + sign·b.
fn combined(a: &Orders, b: &Orders, sign: i64) -> Orders {
    let mut sum = a.clone();
    for (&place, order) in b {
        *sum.entry(place).or_default() += sign * order;
    }
    sum
}

/// Σ coefficients_i·(u·d/dx + v)^i, as an operator in d/dx.
fn in_plain_derivatives(
    line: &Line,
    coefficients: &[Scalar],
    u: &Scalar,
    v: &Scalar,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let field = line.field();
    let mut sum = vec![field.zero(); coefficients.len()];
    let mut power = vec![field.one()];

    for (i, p) in coefficients.iter().enumerate() {
        if i > 0 {
            let mut next = vec![field.zero(); i + 1];
            for (k, c) in power.iter().enumerate() {
                let own = field.add_in(
                    &field.mul_in(u, &line.derivative(c, context)?, context)?,
                    &field.mul_in(v, c, context)?,
                    context,
                )?;
                next[k] = field.add_in(&next[k], &own, context)?;
                next[k + 1] = field.mul_in(u, c, context)?;
            }
            power = next;
        }
        for (total, c) in sum.iter_mut().zip(&power) {
            *total = field.add_in(total, &field.mul_in(p, c, context)?, context)?;
        }
    }
    Ok(sum)
}

/// The images of 1, x, x², … under an operator whose coefficients are polynomials in x.
fn images_of_powers(
    line: &Line,
    mut summands: Vec<Scalar>,
    count: usize,
    context: &Context,
) -> Result<Vec<ScaledRow>> {
    let (field, x) = (line.field(), &line.operator.x);
    let shifts_of_x: Vec<_> = (0..summands.len())
        .map(|i| line.operator.moved(field, x, i as i64, context))
        .collect::<Result<_>>()?;

    // For a shift, summand i is p_i·σ^i(x)^e. For d/dx it is p_i·x^(e−i), and it waits until e = i.
    let mut rows = Vec::new();
    for e in 0..count {
        let mut image = field.zero();
        for (i, summand) in summands
            .iter_mut()
            .enumerate()
            .filter(|(i, _)| line.is_shift() || *i <= e)
        {
            let mut term = summand.clone();
            if !line.is_shift() {
                let falling: BigInt = (e - i + 1..=e).map(BigInt::from).product();
                term = field.mul_in(&field.integer(&falling), &term, context)?;
            }
            image = field.add_in(&image, &term, context)?;
            *summand = field.mul_in(summand, &shifts_of_x[i], context)?;
        }
        rows.push(line.row(&image, context)?);
    }
    Ok(rows)
}
