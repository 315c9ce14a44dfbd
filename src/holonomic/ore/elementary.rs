//! Operators that act on a single variable x of K(t…), in one of the usual ways.

use itertools::Itertools;

use super::Ore;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::linear::quotient;
use crate::number::Integer;
use crate::ring::evaluate::raise;
use crate::ring::{Coefficients, Kind, Ring, Scalar};

#[derive(Clone)]
pub enum Law {
    /// u·d/dx, where u is 1 or x, or any other function of x and the constants.
    Derivation(Scalar),
    /// x ↦ x + h, for a constant h.
    Shift(Scalar),
    /// x ↦ q·x, for a constant q.
    QShift(Scalar),
}

#[derive(Clone)]
pub struct Elementary {
    /// The number of the operator among the variables of the algebra.
    pub operator: usize,
    /// The number of x among the names that the top of the coefficients' tower adds.
    pub variable: usize,
    pub x: Scalar,
    pub law: Law,
}

impl Ore {
    /// Each operator, which must act on a variable of its own.
    pub fn elementary(&self, purpose: &str, context: &Context) -> Result<Vec<Elementary>> {
        let operators: Vec<_> = (0..self.operator_count())
            .map(|i| self.elementary_at(i, purpose, context))
            .try_collect()?;

        for [a, b] in operators.iter().array_combinations() {
            ensure!(
                a.variable != b.variable,
                Undefined,
                "{purpose} needs a variable for each operator, but {} and {} both act on {}",
                self.name(a.operator),
                self.name(b.operator),
                self.field().own_names()[a.variable]
            );
        }
        Ok(operators)
    }

    pub fn elementary_at(
        &self,
        operator: usize,
        purpose: &str,
        context: &Context,
    ) -> Result<Elementary> {
        let field = self.field();
        let refusal = || {
            error!(
                Undefined,
                "{purpose} needs {} to act on one variable x alone, as a derivation, as x → x + h or as x → q*x",
                self.name(operator)
            )
        };

        let generators = field.generators();
        let mut moved = Vec::new();
        for (k, (_, t)) in generators.iter().enumerate() {
            if !self.fixes(operator, t, context)? {
                moved.push(k);
            }
        }
        let is_free = matches!(field.kind(), Kind::Fractions(_) | Kind::Polynomials(_));
        let inherited = generators.len() - field.own_names().len();
        let (&[k], true) = (&moved[..], is_free && moved[0] >= inherited) else {
            return Err(refusal());
        };

        let x = generators[k].1.clone();
        let image = self.act(operator, &x, context)?;
        let step = field.sub_in(&image, &x, context)?;
        let law = if !self.is_shift(operator) {
            Law::Derivation(image)
        } else if self.is_constant(&step, context)? {
            Law::Shift(step)
        } else if field.is_field()
            && self.is_constant(&quotient(field, &image, &x, context)?, context)?
        {
            Law::QShift(quotient(field, &image, &x, context)?)
        } else {
            return Err(refusal());
        };
        Ok(Elementary {
            operator,
            variable: k - inherited,
            x,
            law,
        })
    }
}

impl Elementary {
    /// Where this many shifts take `start`. The number may be negative.
    pub fn moved(
        &self,
        field: &Coefficients,
        start: &Scalar,
        steps: i64,
        context: &Context,
    ) -> Result<Scalar> {
        let steps = Integer::from(steps);
        match &self.law {
            Law::Shift(h) => field.add_in(
                start,
                &field.mul_in(h, &field.whole(&steps), context)?,
                context,
            ),
            Law::QShift(q) => field.mul_in(start, &raise(field, q, &steps, context)?, context),
            Law::Derivation(_) => Ok(start.clone()),
        }
    }

    /// `f` with `value` in the place of x, unless that is a pole.
    pub fn at(
        &self,
        field: &Coefficients,
        f: &Scalar,
        value: Scalar,
        context: &Context,
    ) -> Result<Option<Scalar>> {
        let mut images = field.generators().into_iter().map(|(_, t)| t).collect_vec();
        let inherited = images.len() - field.own_names().len();
        images[inherited + self.variable] = value;
        field.substitute(f, field, &images, context)
    }

    /// σ^steps(f).
    pub fn shifted(
        &self,
        field: &Coefficients,
        f: &Scalar,
        steps: i64,
        context: &Context,
    ) -> Result<Scalar> {
        let image = self.at(
            field,
            f,
            self.moved(field, &self.x, steps, context)?,
            context,
        )?;
        Ok(image.expect("an automorphism sends no denominator to 0"))
    }
}

/// The whole number m with q^m = `power`, if there is one. The base q must be a rational number other than
/// ±1, or have a variable in it; for any other base only the power 1 is recognised.
pub fn logarithm(
    field: &Coefficients,
    q: &Scalar,
    power: &Scalar,
    context: &Context,
) -> Result<Option<i64>> {
    // Both kinds of size multiply by |m| in the m-th power.
    let size = |a: &Scalar| match (field.as_rational(q), field.as_rational(a)) {
        (Some(_), Some(a)) => Some(log2(&a.num.abs().max(a.den))),
        (None, _) if matches!(field.kind(), Kind::Fractions(_)) => {
            let parts = [&a.fraction().num, &a.fraction().den];
            parts
                .iter()
                .filter_map(|f| f.monomials().next())
                .map(|m| m.degree())
                .max()
                .map(|degree| degree as f64)
        }
        _ => None,
    };
    let magnitude = match (size(power), size(q)) {
        (Some(of_power), Some(of_q)) if of_q > 0.0 => (of_power / of_q).round() as i64,
        _ => 0,
    };

    for m in [magnitude, -magnitude] {
        if raise(field, q, &m.into(), context)? == *power {
            return Ok(Some(m));
        }
    }
    Ok(None)
}

fn log2(n: &Integer) -> f64 {
    let dropped = n.bits().saturating_sub(53);
    let leading = Integer::from(&*n.big() >> dropped).small().unwrap_or(1);
    (leading as f64).log2() + dropped as f64
}
