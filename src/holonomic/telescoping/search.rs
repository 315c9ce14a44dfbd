//! The search for the telescopers, and the certificates that are later read from it.

use itertools::Itertools;

use super::adjoint::Adjoint;
use super::existence;
use crate::algebra::Side;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::groebner::linear::{Row, ScaledRow, all_relations};
use crate::holonomic::ore::{Action, Images, Kernel, walk};
use crate::holonomic::rational::{Ansatz, Cyclic, Equation, Line};
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::linear::add_multiple;
use crate::ring::{Polynomial, Ring, Scalar};

/// What is left of the search for the telescopers.
pub struct Search {
    pub line: Line,
    /// The action on A/I, with its standard monomials.
    action: Action,
    standard: Vec<Monomial>,
    cyclic: Cyclic,
    /// The form of the rational solutions in the last linear system of the walk, and that system's kernel.
    /// Each certificate is read from the two. There is no system if nothing of A/I is left in `cyclic`.
    system: Option<(Ansatz, Kernel)>,
}

impl Search {
    pub fn run(ideal: &Submodule, operator: usize, context: &Context) -> Result<(Self, Submodule)> {
        let (action, standard) = ideal.action("telescope", context)?;
        let ore = action.ore.clone();
        let operators = ore.elementary("telescope", context)?;
        let line = Line::new(&ore, &operators[operator], "telescope")?;
        let remaining = ore.algebra.without(
            &[ore.name(operator), &ore.field().own_names()[line.x()]],
            context,
        )?;

        let cyclic = Cyclic::new(&line, &action, &action.generator(), context)?;
        let (mut basis, mut system) = (vec![remaining.basis_vector(0)], None);

        if !cyclic.basis.is_empty() {
            let adjoint = Adjoint::new(&line, cyclic.equation(&line));
            if line.is_shift() && cyclic.basis.len() == 1 {
                let quotient = line.field().neg(&cyclic.equation(&line)[0]);
                existence::require_telescopers(&line, &quotient, &operators, context)?;
            }

            let mut equation = Equation::new(&line, adjoint.coefficients(context)?, context)?;
            let others = (0..operators.len()).filter(|&i| i != operator).collect();
            let mut images = Images::new(&cyclic.action, others, cyclic.vector.clone());
            let (mut listed, mut ansatz) = (Vec::new(), None);

            // The walk asks for ever longer lists of monomials. Each new one adds a right side to the equation,
            // which can raise its bounds, so only the ansatz of the last call fits the kernel.
            let mut rows_for = |monomials: &[Monomial]| {
                // After an unlucky point the walk starts again, and may take another way.
                if !monomials.starts_with(&listed) {
                    listed.clear();
                    equation.forget_right_sides();
                }
                for monomial in &monomials[listed.len()..] {
                    let vector = images
                        .under(monomial, context)?
                        .multiplied_out(line.field(), context)?;
                    equation.add_right_side(&adjoint.function_of(&vector, context)?, context)?;
                }
                listed = monomials.to_vec();

                let (form, rows) = equation.rows(context)?;
                ansatz = Some(form);
                Ok(rows)
            };
            let mut kernel = walk(&remaining, &mut rows_for, context)?;

            basis = std::mem::take(&mut kernel.basis);
            system = ansatz.map(|ansatz| (ansatz, kernel));
        }

        if basis.is_empty() {
            let kind = if line.is_shift() { "sum" } else { "integral" };
            return Err(error!(
                Undefined,
                "there is no telescoper: the indefinite {kind} cannot be written as an operator applied to the function"
            ));
        }
        let telescopers = Submodule::new(&remaining, 1, Side::Left, basis).known_reduced();
        Ok((
            Self {
                line,
                action,
                standard,
                cyclic,
                system,
            },
            telescopers,
        ))
    }

    /// A certificate for each telescoper, in normal form.
    pub fn certificates(
        &self,
        telescopers: &Submodule,
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let (line, field) = (&self.line, self.line.field());
        let operator = line.operator.operator;
        let others = (0..line.ore.operator_count())
            .filter(|&i| i != operator)
            .collect_vec();
        let mut in_cyclic_basis = Images::new(
            &self.cyclic.action,
            others.clone(),
            self.cyclic.vector.clone(),
        );
        let mut in_standard_basis = Images::new(&self.action, others, self.action.generator());

        let solutions = match &self.system {
            Some(system) => solutions(line, system, telescopers, context)?,
            None => Vec::new(),
        };

        let mut certificates = Vec::new();
        for (number, telescoper) in telescopers.terms().iter().enumerate() {
            let mut sum = Row::new();
            if let Some(g) = solutions.get(number) {
                let vector = applied(telescoper, &mut in_cyclic_basis, line, context)?;
                let coordinates = Adjoint::new(line, self.cyclic.equation(line))
                    .certificate(&vector, g, context)?;
                for (c, b) in coordinates
                    .iter()
                    .zip(&self.cyclic.basis)
                    .filter(|(c, _)| !c.is_zero())
                {
                    add_multiple(
                        field,
                        &mut sum,
                        &field.mul_in(c, &b.scale, context)?,
                        &b.entries,
                        context,
                    )?;
                }
            }

            // That is a certificate for T·S^m, which exceeds T by (S − 1)·(1 + S + … + S^(m−1))·T.
            if self.cyclic.shifts > 0 {
                let mut shifted = ScaledRow::new(
                    field,
                    applied(telescoper, &mut in_standard_basis, line, context)?,
                    context,
                )?;
                for _ in 0..self.cyclic.shifts {
                    add_multiple(field, &mut sum, &shifted.scale, &shifted.entries, context)?;
                    shifted = self.action.apply(operator, &shifted, context)?;
                }
            }
            certificates.push(Action::element(&self.standard, sum));
        }
        Ok(certificates)
    }
}

/// For each telescoper, the g for which L*(g) is its rational function.
fn solutions(
    line: &Line,
    (ansatz, kernel): &(Ansatz, Kernel),
    telescopers: &Submodule,
    context: &Context,
) -> Result<Vec<Scalar>> {
    let mut relations = all_relations(&line.constants, &kernel.rows, context)?;
    relations.retain(|relation| relation.range(ansatz.unknowns..).next().is_some());

    let as_operator = |relation: &Row| {
        Action::element(
            &kernel.monomials,
            relation
                .range(ansatz.unknowns..)
                .map(|(k, c)| (k - ansatz.unknowns, c.clone()))
                .collect(),
        )
    };
    ensure!(
        relations.iter().map(as_operator).collect_vec() == telescopers.terms(),
        Undefined,
        "the telescopers have no certificates, so a random point was unlucky; compute them with proofs"
    );
    relations
        .iter()
        .map(|relation| ansatz.solution(relation, context))
        .collect()
}

/// A telescoper applied to the vector that `images` starts from.
fn applied(
    telescoper: &Polynomial,
    images: &mut Images,
    line: &Line,
    context: &Context,
) -> Result<Row> {
    let field = line.field();
    let mut sum = Row::new();
    for term in telescoper {
        let image = images.under(&term.monomial, context)?;
        add_multiple(
            field,
            &mut sum,
            &field.mul_in(&line.embed(&term.coefficient), &image.scale, context)?,
            &image.entries,
            context,
        )?;
    }
    Ok(sum)
}
