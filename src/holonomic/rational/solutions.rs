//! The rational solutions of an ideal I of finite rank.
//!
//! A solution is a linear map from A/I to the field that respects the operators, and its value is the image of 1.
//! The operators are taken one at a time. For the first, a cyclic vector gives one equation, whose solutions
//! are maps y_1, …, y_s. Together they send A/I onto a space of dimension s, through which every solution of I
//! factors. There the first operator acts trivially, so the matrices of the others are free of its variable, and
//! so is all that the later steps do. In the last space every coordinate is a solution.
//!
//! Source: F. Chyzak, *Fonctions holonomes en calcul formel* (1998).

use itertools::Itertools;

use super::echelon::echelon_basis;
use super::{Cyclic, Equation, Line};
use crate::algebra::Element;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::linear::{Row, ScaledRow, all_relations, coordinates_in};
use crate::holonomic::ore::Action;
use crate::module::Submodule;
use crate::ring::linear::add_multiple;
use crate::ring::{Ring, Scalar};

impl Submodule {
    /// A basis, over the constants, of the rational functions that an ideal of finite rank annihilates.
    /// Over their common denominator, the numerators are in reduced echelon form.
    ///
    /// ```
    /// let a = spbw::families::operators(&["Dx"]).build()?;
    /// let solutions = a.ideal([a.lclm(["x*Dx + 2", "Dx - 1"])?])?.rational_solutions()?;
    /// assert_eq!(solutions, [a.parse("1/x^2")?]);
    /// # Ok::<(), spbw::Error>(())
    /// ```
    pub fn rational_solutions(&self) -> Result<Vec<Element>> {
        Context::enter(|context| self.rational_solutions_in(context))
    }

    pub(crate) fn rational_solutions_in(&self, context: &Context) -> Result<Vec<Element>> {
        let found = self.observed(context, |_| {
            solutions(self.action("rational_solutions", context)?.0, context)
        })?;

        let algebra = self.algebra();
        Ok(found
            .value
            .into_iter()
            .map(|f| {
                algebra
                    .element(algebra.constant(f))
                    .marked_if(found.probabilistic)
            })
            .collect())
    }
}

fn solutions(mut action: Action, context: &Context) -> Result<Vec<Scalar>> {
    let ore = action.ore.clone();
    let field = ore.field();

    let mut vector = action.generator();
    let operators = ore.elementary("rational_solutions", context)?;
    let mut shifts = Vec::new();
    for operator in &operators {
        let line = Line::new(&ore, operator, "rational_solutions")?;
        let cyclic = Cyclic::new(&line, &action, &vector, context)?;
        if cyclic.basis.is_empty() {
            return Ok(Vec::new());
        }

        let mut equation = Equation::new(&line, cyclic.equation(&line), context)?;
        let (ansatz, rows) = equation.rows(context)?;
        let relations = all_relations(&line.constants, &rows, context)?;
        let of_cyclic_vector = relations
            .iter()
            .map(|relation| ansatz.solution(relation, context))
            .try_collect()?;

        (action, vector) = image_under(of_cyclic_vector, &cyclic, &line, context)?;
        shifts.push((operator, cyclic.shifts as i64));
    }

    let mut solutions = Vec::new();
    for (_, mut f) in vector.multiplied_out(field, context)? {
        for (operator, steps) in &shifts {
            f = operator.shifted(field, &f, -steps, context)?;
        }
        solutions.push(f);
    }

    if operators.is_empty() {
        return Ok(solutions);
    }
    let variables = operators.iter().map(|d| d.variable).collect_vec();
    echelon_basis(field, &variables, solutions, context)
}

/// The image of the space, and of its vector, under the maps that take the cyclic vector to these functions.
fn image_under(
    mut functions: Vec<Scalar>,
    cyclic: &Cyclic,
    line: &Line,
    context: &Context,
) -> Result<(Action, ScaledRow)> {
    let (ore, field, count) = (&line.ore, line.field(), functions.len());
    let as_row = |values: &[Scalar]| -> Row {
        values
            .iter()
            .cloned()
            .enumerate()
            .filter(|(_, f)| !f.is_zero())
            .collect()
    };

    let mut of_basis = Vec::new();
    for _ in &cyclic.basis {
        of_basis.push(as_row(&functions));
        functions = functions
            .iter()
            .map(|f| line.act(f, context))
            .try_collect()?;
    }
    let combination = |cofactors: &Row, rows: &[Row]| -> Result<Row> {
        let mut sum = Row::new();
        for (&k, c) in cofactors {
            add_multiple(field, &mut sum, c, &rows[k], context)?;
        }
        Ok(sum)
    };

    // The first images W are a basis, because a Wronskian does not vanish. The new matrix M solves
    // σ(W)·M = R or δ(W) + W·M = R, where R holds the images of the first rows of the old one.
    let units = (0..count).map(|k| ScaledRow::unit(field, k)).collect_vec();
    let mut matrices = Vec::new();
    for (operator, old) in cyclic.action.matrices.iter().enumerate() {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for (w, row) in of_basis.iter().zip(old).take(count) {
            let mut acted: Row = w
                .iter()
                .map(|(&k, f)| Ok((k, ore.act(operator, f, context)?)))
                .collect::<Result<_>>()?;
            acted.retain(|_, f| !f.is_zero());

            let mut image = combination(row, &of_basis)?;
            if !ore.is_shift(operator) {
                add_multiple(field, &mut image, &field.neg(&field.one()), &acted, context)?;
                acted = w.clone();
            }
            left.push(ScaledRow::new(field, acted, context)?);
            right.push(image);
        }

        let inverse = coordinates_in(field, &left, &units, context)?;
        matrices.push(
            inverse
                .iter()
                .map(|row| combination(row, &right))
                .try_collect()?,
        );
    }

    let vector = combination(&cyclic.vector.multiplied_out(field, context)?, &of_basis)?;
    Ok((
        Action::new(ore, count, matrices, context)?,
        ScaledRow::new(field, vector, context)?,
    ))
}
