//! Summation and integration by parts, in the space with the basis γ, ∂γ, …, ∂^(r−1)γ and L(γ) = 0.
//!
//! Let L = Σ l_i·∂^i be monic. To find C = Σ c_i·∂^i·γ with u + Δ·C = 0, compare the coefficients of each ∂^i·γ.
//! They give every c_i in terms of one function g, and leave one equation for it:
//!
//! ```text
//! shift        g = σ(c_(r−1))    c_i = σ(c_(i−1)) − l_i·g + u_i      Σ σ^(r−i)(l_i·g) = Σ σ^(r−i)(u_i)
//! derivation   g = c_(r−1)       c_(i−1) = l_i·g − u_i − δ(c_i)      Σ (−δ)^i(l_i·g) = Σ (−δ)^i(u_i)
//! ```
//!
//! The left side of the last column is L*(g), and the right side is the rational function of u.

use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::Row;
use crate::holonomic::rational::Line;
use crate::ring::{Ring, Scalar};

pub struct Adjoint<'a> {
    line: &'a Line,
    /// The l_i.
    equation: Vec<Scalar>,
}

impl<'a> Adjoint<'a> {
    pub fn new(line: &'a Line, equation: Vec<Scalar>) -> Self {
        Self { line, equation }
    }

    fn order(&self) -> usize {
        self.equation.len() - 1
    }

    fn entry(&self, vector: &Row, i: usize) -> Scalar {
        vector
            .get(&i)
            .cloned()
            .unwrap_or_else(|| self.line.field().zero())
    }

    /// The coefficients of L* as an operator in ∂, from the lowest up.
    pub fn coefficients(&self, context: &Context) -> Result<Vec<Scalar>> {
        let (line, field) = (self.line, self.line.field());
        if line.is_shift() {
            let shifted = |(steps, l): (usize, &Scalar)| {
                (0..steps).try_fold(l.clone(), |l, _| line.act(&l, context))
            };
            return self
                .equation
                .iter()
                .rev()
                .enumerate()
                .map(shifted)
                .collect();
        }

        // This is Horner's rule for operators.
        let mut operator: Vec<Scalar> = Vec::new();
        for l in self.equation.iter().rev() {
            let mut next = vec![l.clone()];
            next.extend(operator.iter().map(|c| field.neg(c)));
            for (sum, c) in next.iter_mut().zip(&operator) {
                *sum = field.sub_in(sum, &line.act(c, context)?, context)?;
            }
            operator = next;
        }
        Ok(operator)
    }

    pub fn function_of(&self, vector: &Row, context: &Context) -> Result<Scalar> {
        let (line, field) = (self.line, self.line.field());
        let mut sum = field.zero();

        for k in 0..self.order() {
            sum = if line.is_shift() {
                line.act(
                    &field.add_in(&sum, &self.entry(vector, k), context)?,
                    context,
                )?
            } else {
                field.sub_in(
                    &self.entry(vector, self.order() - 1 - k),
                    &line.act(&sum, context)?,
                    context,
                )?
            };
        }
        Ok(sum)
    }

    /// The c_i, for a vector whose rational function is L*(g).
    pub fn certificate(&self, vector: &Row, g: &Scalar, context: &Context) -> Result<Vec<Scalar>> {
        let (line, field, r) = (self.line, self.line.field(), self.order());
        let excess = |i: usize| {
            field.sub_in(
                &field.mul_in(&self.equation[i], g, context)?,
                &self.entry(vector, i),
                context,
            )
        };

        // A derivation moves no variable, so for it this is g itself.
        let mut coordinates = vec![field.zero(); r];
        coordinates[r - 1] = line.operator.shifted(field, g, -1, context)?;
        if line.is_shift() {
            let mut previous = field.zero();
            for (i, c) in coordinates[..r - 1].iter_mut().enumerate() {
                *c = field.sub_in(&line.act(&previous, context)?, &excess(i)?, context)?;
                previous = c.clone();
            }
        } else {
            for i in (1..r).rev() {
                coordinates[i - 1] =
                    field.sub_in(&excess(i)?, &line.act(&coordinates[i], context)?, context)?;
            }
        }
        Ok(coordinates)
    }
}
