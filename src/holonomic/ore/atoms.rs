//! The special functions that an expression is built from, and how the operators act on them.
//!
//! An *atom* is one such function at a rational argument. It is treated as a free symbol, of which only
//! its derivatives and shifts are known. A *term* is an atom whose image under each operator is a rational
//! multiple of a single atom, and only a term can be divided by.

use super::{Law, Ore, logarithm};
use crate::context::Context;
use crate::error::{Error, Result, abridged, error};
use crate::groebner::linear::quotient;
use crate::holonomic::integer_roots::within_reach;
use crate::ring::evaluate::{invert, raise};
use crate::ring::{Ring, Scalar};

#[derive(Clone, PartialEq)]
pub enum Atom {
    Exp(Scalar),
    /// A base to an exponent that is no whole number.
    Power(Scalar, Scalar),
    Gamma(Scalar),
    /// The infinite product (1 − a)·(1 − a·q)·(1 − a·q²)·….
    QProduct(Scalar),
    /// A constant that stands for the infinite product at a = q^−m, which is 0. Divided by the product at
    /// a·q^n it gives (a; q)_n, which is not.
    VanishingQProduct(Scalar),
    Sin(Scalar),
    Cos(Scalar),
    Log(Scalar),
}

/// A combination of atoms, in which `None` stands for the function 1.
pub type Combination = Vec<(Scalar, Option<Atom>)>;

impl Atom {
    pub fn is_term(&self) -> bool {
        !matches!(self, Self::Sin(_) | Self::Cos(_) | Self::Log(_))
    }

    /// The derivative or the shift of the atom.
    pub fn image(&self, ore: &Ore, operator: usize, context: &Context) -> Result<Combination> {
        let image = if ore.is_shift(operator) {
            self.shift(ore, operator, context)?
        } else {
            self.derivative(ore, operator, context)?
        };
        image.ok_or_else(|| self.not_holonomic(ore, operator))
    }

    fn times(&self, factor: Scalar) -> Option<Combination> {
        Some(vec![(factor, Some(self.clone()))])
    }

    fn derivative(
        &self,
        ore: &Ore,
        operator: usize,
        context: &Context,
    ) -> Result<Option<Combination>> {
        let field = ore.field();
        let derivative = |a| ore.act(operator, a, context);

        Ok(match self {
            Self::Exp(a) => self.times(derivative(a)?),
            Self::Power(base, exponent) if derivative(exponent)?.is_zero() => {
                self.times(field.mul_in(exponent, &ore.ratio(operator, base, context)?, context)?)
            }
            Self::Gamma(a) | Self::QProduct(a) if derivative(a)?.is_zero() => Some(Vec::new()),
            Self::VanishingQProduct(_) => Some(Vec::new()),
            Self::Power(..) | Self::Gamma(_) | Self::QProduct(_) => None,
            Self::Sin(a) => Self::Cos(a.clone()).times(derivative(a)?),
            Self::Cos(a) => Self::Sin(a.clone()).times(field.neg(&derivative(a)?)),
            Self::Log(a) => Some(vec![(ore.ratio(operator, a, context)?, None)]),
        })
    }

    fn shift(&self, ore: &Ore, operator: usize, context: &Context) -> Result<Option<Combination>> {
        let field = ore.field();

        // An argument that moves by a fraction comes back, after some shifts, to a whole distance.
        let moved = |a: &Scalar| -> Result<Option<Scalar>> {
            let image = ore.act(operator, a, context)?;
            let step = field.sub_in(&image, a, context)?;
            Ok(field.as_rational(&step).map(|_| image))
        };

        Ok(match self {
            Self::Power(base, exponent) => match moved(exponent)? {
                Some(exponent) if ore.fixes(operator, base, context)? => {
                    Self::Power(base.clone(), exponent).times(field.one())
                }
                _ => None,
            },
            Self::Exp(a)
            | Self::Gamma(a)
            | Self::QProduct(a)
            | Self::Sin(a)
            | Self::Cos(a)
            | Self::Log(a)
                if ore.fixes(operator, a, context)? =>
            {
                self.times(field.one())
            }
            Self::VanishingQProduct(_) => self.times(field.one()),
            Self::Gamma(a) => moved(a)?.and_then(|a| Self::Gamma(a).times(field.one())),
            Self::QProduct(a) => Self::QProduct(ore.act(operator, a, context)?)
                .over(self, ore, context)?
                .and_then(|ratio| self.times(ratio)),
            Self::Log(a) => {
                let ratio = ore.ratio(operator, a, context)?;
                let is_constant = ore.is_constant(&ratio, context)?;
                is_constant.then(|| {
                    vec![
                        (field.one(), Some(self.clone())),
                        (field.one(), Some(Self::Log(ratio))),
                    ]
                })
            }
            Self::Exp(_) | Self::Sin(_) | Self::Cos(_) => None,
        })
    }

    /// self/other, if the two differ in a way that makes this a rational function.
    pub fn over(&self, other: &Self, ore: &Ore, context: &Context) -> Result<Option<Scalar>> {
        let field = ore.field();
        let whole_difference =
            |a, b| -> Result<_> { Ok(field.as_integer(&field.sub_in(a, b, context)?)) };

        match (self, other) {
            _ if self == other => Ok(Some(field.one())),
            (Self::Gamma(a), Self::Gamma(b)) => match whole_difference(a, b)? {
                Some(steps) => {
                    rising_factorial(ore, b, steps.small().unwrap_or(i64::MAX), context).map(Some)
                }
                None => Ok(None),
            },
            (Self::Power(a, m), Self::Power(b, n)) if a == b => whole_difference(m, n)?
                .map(|steps| raise(field, a, &steps, context))
                .transpose(),
            (Self::QProduct(a), Self::QProduct(b)) => {
                let q = ore.base_q(context)?;
                let Some(steps) = logarithm(field, &q, &quotient(field, b, a, context)?, context)?
                else {
                    return Ok(None);
                };
                let factor = |k: i64| {
                    field.sub_in(
                        &field.one(),
                        &field.mul_in(a, &raise(field, &q, &k.into(), context)?, context)?,
                        context,
                    )
                };
                product_up_to(ore, steps, &factor, context).map(Some)
            }
            _ => Ok(None),
        }
    }

    fn not_holonomic(&self, ore: &Ore, operator: usize) -> Error {
        let shown = |a| abridged(&ore.field().format(a), 60);
        let function = match self {
            Self::Exp(a) => format!("exp({})", shown(a)),
            Self::Power(base, exponent) => format!("({})^({})", shown(base), shown(exponent)),
            Self::Gamma(a) => format!("gamma({})", shown(a)),
            Self::QProduct(a) | Self::VanishingQProduct(a) => {
                format!("the q-product at {}", shown(a))
            }
            Self::Sin(a) => format!("sin({})", shown(a)),
            Self::Cos(a) => format!("cos({})", shown(a)),
            Self::Log(a) => format!("log({})", shown(a)),
        };
        let advice = match self {
            Self::Exp(_) | Self::Power(..) => {
                "; if only a constant such as log(2) or exp(1) is missing, declare a parameter for it, as in \
                 exp(c*x) or z^n"
            }
            _ => "",
        };
        error!(
            Undefined,
            "the expression is not holonomic over {} as it is written: {} takes {function} to no combination of \
             such functions{advice}",
            ore.field(),
            ore.name(operator)
        )
    }
}

/// a·(a + 1)·…·(a + count − 1), which is Γ(a + count)/Γ(a) for a negative count too.
pub fn rising_factorial(ore: &Ore, a: &Scalar, count: i64, context: &Context) -> Result<Scalar> {
    let field = ore.field();
    product_up_to(
        ore,
        count,
        &|k| field.add_in(a, &field.whole(&k.into()), context),
        context,
    )
}

/// The product of the factors from 0 to count − 1, or the inverse of that from count to −1.
fn product_up_to(
    ore: &Ore,
    count: i64,
    factor: &dyn Fn(i64) -> Result<Scalar>,
    context: &Context,
) -> Result<Scalar> {
    let field = ore.field();
    within_reach(count.saturating_abs())?;

    let product = (count.min(0)..count.max(0)).try_fold(field.one(), |product, k| {
        field.mul_in(&product, &factor(k)?, context)
    })?;
    if count < 0 {
        invert(field, &product, context)
    } else {
        Ok(product)
    }
}

impl Ore {
    /// The q of the q-shifts, which must all have the same.
    pub fn base_q(&self, context: &Context) -> Result<Scalar> {
        let mut bases = Vec::new();
        for operator in self.elementary("a q-product", context)? {
            if let Law::QShift(q) = operator.law {
                bases.push(q);
            }
        }

        bases.dedup();
        match &bases[..] {
            [q] => Ok(q.clone()),
            _ => Err(error!(
                Undefined,
                "qpochhammer and qbinomial need q-shifts that all have the same q, as in operators(Qx, Qy)"
            )),
        }
    }
}
