//! The description of an algebra: its ring, its variables, its relations and its properties.
//!
//! Only what differs from a commutative polynomial ring is listed. The notation is that of a skew
//! PBW extension: x_i·r = σ_i(r)·x_i + δ_i(r), and x_j·x_i = c_ij·x_i·x_j + smaller terms,
//! where i < j. The relations of an inverse follow from those of its variable, and are left out.

use super::output::{Answer, Format, Formula, Label, Printer, Tree};
use super::value::Field;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::ring::{Polynomial, Ring, Scalar};

pub fn describe(algebra: &Algebra, format: Format, context: &Context) -> Result<Vec<Answer>> {
    // The relations are shown as they were given, before the ideal of a quotient rewrites them.
    let mut lists = Lists::new(algebra.cover(), format.printer());
    lists.add_actions_on_coefficients(context)?;
    lists.add_pairs_of_variables(context)?;

    let (mut variables, mut invertible) = (Vec::new(), Vec::new());
    for (i, name) in algebra.variables().iter().enumerate() {
        if !algebra.is_inverse(i) {
            variables.push(lists.name(name, context)?);
        }
        if !algebra.is_inverse(i) && algebra.partner(i).is_some() {
            invertible.push(lists.name(name, context)?);
        }
    }

    let mut ideal = Vec::new();
    for g in algebra.defining_basis(context)? {
        ideal.push(
            format
                .printer()
                .formula(Formula::Element(algebra, g), context)?,
        );
    }

    let answer = |name, tree, note| Answer::of_tree(Label::Name(name), tree, note, format, context);
    let ring = algebra.coefficients().to_string();
    let is_quasi_commutative = algebra.is_quasi_commutative();
    let mut answers = vec![
        answer("coefficients", Tree::Words(ring), "")?,
        answer("variables", Tree::list(variables), "")?,
        answer(
            "relations",
            Tree::list(lists.relations),
            "other pairs commute",
        )?,
        answer("sigma", Tree::list(lists.sigma), "otherwise the identity")?,
        answer("delta", Tree::list(lists.delta), "otherwise 0")?,
        answer("c", Tree::list(lists.constants), "otherwise 1")?,
    ];

    let mut kind = "a skew PBW extension";
    if algebra.is_quotient() {
        kind = "a quotient of a skew PBW extension";
        answers.push(answer("invertible", Tree::list(invertible), "")?);
        answers.push(answer(
            "modulo",
            Tree::list(ideal),
            "the reduced basis of the ideal",
        )?);
    }

    answers.extend([
        answer("consistent", Tree::Truth(true), kind)?,
        answer("bijective", Tree::Truth(algebra.is_bijective()), "")?,
        answer("quasi_commutative", Tree::Truth(is_quasi_commutative), "")?,
        answer("commutative", Tree::Truth(algebra.is_commutative()), "")?,
    ]);
    Ok(answers)
}

/// The lists in the description of an algebra, while they are being filled.
struct Lists<'a> {
    algebra: &'a Algebra,
    printer: Printer,
    relations: Vec<Tree>,
    sigma: Vec<Tree>,
    delta: Vec<Tree>,
    constants: Vec<Tree>,
}

impl<'a> Lists<'a> {
    fn new(algebra: &'a Algebra, printer: Printer) -> Self {
        Self {
            algebra,
            printer,
            relations: Vec::new(),
            sigma: Vec::new(),
            delta: Vec::new(),
            constants: Vec::new(),
        }
    }

    /// Lists σ_i(t), δ_i(t) and the product x_i·t, for each generator t of the coefficient ring
    /// that does not commute with x_i.
    fn add_actions_on_coefficients(&mut self, context: &Context) -> Result<()> {
        let algebra = self.algebra;
        let generators = algebra.coefficients().generators();

        for (i, variable) in algebra.variables().iter().enumerate() {
            if algebra.is_inverse(i) {
                continue;
            }
            for (name, t) in &generators {
                let sigma = algebra.kernel().sigma(i, t, context)?;
                let delta = algebra.kernel().delta(i, t, context)?;
                if sigma == *t && delta.is_zero() {
                    continue;
                }

                if sigma != *t {
                    self.sigma.push(self.image(variable, name, sigma, context)?);
                }
                if !delta.is_zero() {
                    self.delta.push(self.image(variable, name, delta, context)?);
                }

                let product =
                    algebra.product(&algebra.variable(i), &algebra.constant(t.clone()), context)?;
                self.add_relation(variable, name, &product, context)?;
            }
        }
        Ok(())
    }

    /// Lists c_ij and the product x_j·x_i, for each pair of variables that do not commute.
    fn add_pairs_of_variables(&mut self, context: &Context) -> Result<()> {
        let algebra = self.algebra;

        for rule in algebra.kernel().rules() {
            if algebra.is_inverse(rule.earlier) || algebra.is_inverse(rule.later) {
                continue;
            }
            let earlier = &algebra.variables()[rule.earlier];
            let later = &algebra.variables()[rule.later];

            if !rule.constant.is_one() {
                let pair = vec![self.name(earlier, context)?, self.name(later, context)?];
                self.constants.push(Tree::Record(vec![
                    Field::new("of", Tree::list(pair)),
                    Field::new("is", self.scalar(rule.constant.clone(), context)?),
                ]));
            }

            let product = algebra.product(
                &algebra.variable(rule.later),
                &algebra.variable(rule.earlier),
                context,
            )?;
            self.add_relation(later, earlier, &product, context)?;
        }
        Ok(())
    }

    fn add_relation(
        &mut self,
        left: &str,
        right: &str,
        product: &Polynomial,
        context: &Context,
    ) -> Result<()> {
        let relation = Formula::Relation {
            left,
            right,
            algebra: self.algebra,
            product,
        };
        self.relations
            .push(self.printer.formula(relation, context)?);
        Ok(())
    }

    /// The record which says that the σ or δ of a variable sends a generator to `image`.
    fn image(
        &self,
        variable: &str,
        generator: &str,
        image: Scalar,
        context: &Context,
    ) -> Result<Tree> {
        Ok(Tree::Record(vec![
            Field::new("of", self.name(variable, context)?),
            Field::new("at", self.name(generator, context)?),
            Field::new("is", self.scalar(image, context)?),
        ]))
    }

    fn name(&self, name: &str, context: &Context) -> Result<Tree> {
        self.printer.formula(Formula::Name(name), context)
    }

    fn scalar(&self, scalar: Scalar, context: &Context) -> Result<Tree> {
        self.printer.scalar(self.algebra, scalar, context)
    }
}
