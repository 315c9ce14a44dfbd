//! The field QQ(t…) as the rational functions of one variable x, on which one operator acts.

use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::linear::{ScaledRow, quotient};
use crate::holonomic::ore::{Elementary, Law, Ore};
use crate::ring::evaluate::invert;
use crate::ring::fraction::FractionField;
use crate::ring::multivariate::PolynomialRing;
use crate::ring::univariate::{Dense, trimmed};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar};

#[derive(Clone)]
pub struct Line {
    pub ore: Ore,
    pub operator: Elementary,
    /// The field of the other variables.
    pub constants: Coefficients,
}

impl Line {
    pub fn new(ore: &Ore, operator: &Elementary, purpose: &str) -> Result<Self> {
        let field = ore.field();
        if field
            .base()
            .is_none_or(|base| *base.kind() != Kind::Rationals)
        {
            return Err(error!(
                Undefined,
                "{purpose} needs coefficients in QQ(t…), and not in {field}"
            ));
        }
        if let Law::QShift(q) = &operator.law {
            ensure!(
                *q != field.neg(&field.one()),
                Undefined,
                "{purpose} needs a q that is no root of unity"
            );
        }

        let constants = field.without(&[&field.own_names()[operator.variable]]);
        Ok(Self {
            ore: ore.clone(),
            operator: operator.clone(),
            constants,
        })
    }

    pub fn field(&self) -> &Coefficients {
        self.ore.field()
    }

    pub fn fractions(&self) -> &FractionField {
        let Kind::Fractions(field) = self.field().kind() else {
            unreachable!("an operator acts on a variable of this field");
        };
        field
    }

    /// The ring of the numerators and denominators, which is over ZZ.
    pub fn ring(&self) -> &PolynomialRing {
        &self.fractions().ring
    }

    /// The number of x among the variables of that ring.
    pub fn x(&self) -> usize {
        self.operator.variable
    }

    pub fn is_shift(&self) -> bool {
        !matches!(self.operator.law, Law::Derivation(_))
    }

    /// σ(f) or δ(f).
    pub fn act(&self, f: &Scalar, context: &Context) -> Result<Scalar> {
        self.ore.act(self.operator.operator, f, context)
    }

    /// df/dx, whatever the operator.
    pub fn derivative(&self, f: &Scalar, context: &Context) -> Result<Scalar> {
        self.fractions()
            .derivative(f.fraction(), self.x(), context)
            .map(Scalar::new)
    }

    pub fn function(&self, polynomial: Polynomial) -> Scalar {
        Scalar::new(self.fractions().polynomial(polynomial))
    }

    pub fn over(&self, a: &Scalar, b: &Scalar, context: &Context) -> Result<Scalar> {
        quotient(self.field(), a, b, context)
    }

    /// The degree in x of the numerator, less that of the denominator.
    pub fn degree(&self, f: &Scalar) -> i64 {
        i64::from(f.fraction().num.degree_in(self.x()))
            - i64::from(f.fraction().den.degree_in(self.x()))
    }

    /// A function that is free of x, as a constant.
    pub fn constant(&self, f: &Scalar) -> Scalar {
        self.field()
            .transfer(f, &self.constants)
            .expect("the function is free of x")
    }

    pub fn embed(&self, c: &Scalar) -> Scalar {
        self.constants
            .transfer(c, self.field())
            .expect("the constants are a subfield")
    }

    /// The coefficients of the powers of x in a function that is a polynomial in x.
    pub fn row(&self, f: &Scalar, context: &Context) -> Result<ScaledRow> {
        let as_constant = |c| self.constant(&self.function(c));
        let coefficients = self.ring().coefficients_in(&f.fraction().num, self.x());
        context.spend(100 * f.fraction().num.len() as u64)?;

        Ok(ScaledRow {
            scale: invert(
                &self.constants,
                &as_constant(f.fraction().den.clone()),
                context,
            )?,
            entries: coefficients
                .into_iter()
                .map(|(exponent, c)| (exponent as usize, as_constant(c)))
                .collect(),
        })
    }

    /// The same as a list, from the constant term up.
    pub fn dense(&self, f: &Scalar, context: &Context) -> Result<Dense> {
        let mut dense = vec![self.constants.zero(); self.degree(f) as usize + 1];
        for (exponent, c) in self
            .row(f, context)?
            .multiplied_out(&self.constants, context)?
        {
            dense[exponent] = c;
        }
        Ok(trimmed(dense))
    }

    /// The inverse of [`dense`](Self::dense).
    pub fn polynomial(&self, dense: &[Scalar], context: &Context) -> Result<Scalar> {
        let (field, x) = (self.field(), self.x());
        let non_zero = dense
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, c)| !c.is_zero());
        let row = ScaledRow::new(&self.constants, non_zero.collect(), context)?;

        let mut terms = Vec::new();
        for (exponent, c) in row.entries {
            for mut term in self.embed(&c).fraction().num.clone() {
                term.monomial.exponents[x] = exponent as u32;
                terms.push(term);
            }
        }
        field.mul_in(
            &self.function(Polynomial::sorted(&self.ring().order, terms)),
            &self.embed(&row.scale),
            context,
        )
    }
}
