//! Bases of operators over QQ(t…), on which σ and δ act, without eliminating over fractions.
//!
//! Exact work swells in the gcds of its fractions even when the answer is small. But every element of the
//! answer is a combination, over QQ(t…), of rows x^α·f for the generators f, and those rows have small
//! polynomial entries. At a point modulo a prime they are a matrix of numbers. So one elimination at a
//! random point finds out which rows matter, the same elimination at many other points gives the values of
//! the wanted coefficients, and the modular driver interpolates them. A whole separate search at a fresh
//! prime and point confirms the result, which is marked as probabilistic.
//!
//! Relations among Feynman integrals are found in this way: see T. Peraro, *FiniteFlow: multivariate
//! functional reconstruction using finite fields and dataflow graphs* (2019).
//!
//! | File | Job |
//! |---|---|
//! | `rows` | The rows x^α·f, with exact entries |
//! | `echelon` | Their echelon form at one point |
//! | `completion` | Which rows are needed, and why those are enough |
//! | `program` | The shortest elimination, and its replay at other points |

mod completion;
mod echelon;
pub(super) mod program;
mod rows;

use itertools::Itertools;

use super::Request;
use super::general::division::normalized;
use super::images::{seed, source};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{
    Attempt, EightPrimes, Image, Job, OnePrime, Point, Source, Witness, unlucky_unless,
};
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Ring, Scalar, Term};
use completion::Completion;
use program::Program;

/// Interpolation also fails when degrees are too high for it, so it is tried only this often.
const ATTEMPTS: usize = 3;

/// The requested part of the reduced left basis. It declines a two-sided module, and a basis whose
/// degrees in the t's are too high.
pub fn basis(
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    // A multiple on the right by a coefficient would need σ and δ of the unknown fractions.
    if request.two_sided {
        return Ok(None);
    }

    let field = algebra.coefficients();
    let generators: Vec<_> = generators
        .iter()
        .map(|f| normalized(field, f.clone(), context))
        .try_collect()?;
    let mut source = source(
        algebra,
        generators.iter(),
        seed(algebra, &generators, request, context)?,
    );
    let problem = Problem {
        algebra,
        generators: &generators,
        request,
    };

    if !request.leads_only {
        return source.solve(&problem, ATTEMPTS, context);
    }

    let leads_in = |field: &OnePrime, _, context: &Context| {
        let (completion, leads) = problem.search(field, context)?;
        Ok(leads
            .iter()
            .map(|&lead| completion.rows.monomials.get(lead).clone())
            .collect_vec())
    };
    let leads = source.agreed(ATTEMPTS, &leads_in, context)?;
    Ok(leads.map(|leads| {
        leads
            .into_iter()
            .map(|lead| algebra.monomial(lead))
            .collect()
    }))
}

struct Problem<'a> {
    algebra: &'a Algebra,
    generators: &'a [Polynomial],
    request: &'a Request<'a>,
}

struct Shape {
    program: Program,
    /// The monomials of each wanted element, in descending order.
    monomials: Vec<Vec<Monomial>>,
    witness: Witness,
}

impl Problem<'_> {
    /// The completion at one point, and the leading monomials of the wanted elements in it.
    fn search<'a>(
        &'a self,
        field: &'a OnePrime,
        context: &Context,
    ) -> Attempt<(Completion<'a>, Vec<u32>)> {
        let completion =
            Completion::run(field, self.algebra, self.generators, self.request, context)?;
        let leads = completion.wanted_leads(self.request);
        Ok((completion, leads))
    }
}

fn monomials_of(completion: &Completion, leads: &[u32]) -> Vec<Vec<Monomial>> {
    let element = |&lead: &u32| {
        let tail = completion
            .echelon
            .tail(lead)
            .iter()
            .map(|&(monomial, _)| monomial);
        [lead]
            .into_iter()
            .chain(tail)
            .map(|number| completion.rows.monomials.get(number).clone())
            .collect()
    };
    leads.iter().map(element).collect()
}

impl Job for Problem<'_> {
    type Shape = Shape;
    type Answer = Vec<Polynomial>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Shape> {
        let (first, fresh) = (source.fresh_field(context)?, source.fresh_field(context)?);
        let parameters = self.algebra.coefficients().own_names().len();

        let plan = |context: &Context| -> Attempt<_> {
            let (mut completion, leads) = self.search(&first, context)?;
            Ok((
                monomials_of(&completion, &leads),
                Program::new(&mut completion, &leads, parameters, context)?,
            ))
        };
        let check = |context: &Context| -> Attempt<_> {
            let (completion, leads) = self.search(&fresh, context)?;
            let tail = |&lead: &u32| {
                completion
                    .echelon
                    .tail(lead)
                    .iter()
                    .map(|&(_, value)| value)
                    .collect()
            };
            Ok((
                monomials_of(&completion, &leads),
                leads.iter().map(tail).collect(),
            ))
        };
        let ((monomials, program), (expected_monomials, coefficients)) =
            context.join(plan, check)?;

        unlucky_unless(monomials == expected_monomials)?;
        Ok(Shape {
            program,
            monomials,
            witness: Witness {
                field: fresh,
                coefficients,
            },
        })
    }

    fn replay(&self, shape: &Shape, field: &EightPrimes, context: &Context) -> Attempt<Image> {
        Ok(self
            .replay_at(shape, field, &[field.point().to_vec()], context)?
            .swap_remove(0))
    }

    fn replay_at(
        &self,
        shape: &Shape,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        shape.program.run(field, points, context)
    }

    #[cfg(feature = "cluster")]
    fn parcel(&self, shape: &Shape) -> Option<Vec<u8>> {
        Some(super::portable::Outgoing::Operators(&shape.program).packed())
    }

    fn confirm(
        &self,
        shape: Shape,
        tails: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Self::Answer> {
        shape.witness.confirm(&tails, context)?;
        context.mark_probabilistic_if(true);

        let monic = |(monomials, tail): (Vec<Monomial>, Vec<Scalar>)| {
            let coefficients = [self.algebra.coefficients().one()].into_iter().chain(tail);
            monomials
                .into_iter()
                .zip(coefficients)
                .map(|(monomial, c)| Term::new(monomial, c))
                .collect()
        };
        Ok(shape.monomials.into_iter().zip(tails).map(monic).collect())
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::Declaration;
    use crate::groebner::general;
    use crate::modular::if_lucky;

    /// Derivations, shifts, q-shifts, a σ that makes poles, one that is not surjective, and a tail.
    const ALGEBRAS: [(&str, &[&str]); 7] = [
        ("QQ(x, y)", &["[d, x] = 1", "[e, y] = 1"]),
        ("QQ(x, y)", &["d*x = (x + 1)*d", "e*y = (y + 1)*e"]),
        ("QQ(x, y)", &["[d, x] = x", "e*y = (y + 1)*e"]),
        ("QQ(q, x)", &["d*x = q*x*d + 1"]),
        ("QQ(x)", &["d*x = 1/(x + 1)*d"]),
        ("QQ(x, y)", &["d*x = x^2*d", "[e, y] = 1"]),
        ("QQ(x)", &["[d, x] = 1", "[e, x] = x", "[d, e] = d"]),
    ];

    /// Two random left multiples of one operator. They generate a proper ideal, but are no basis of it.
    fn random_generators(algebra: &Algebra, rng: &mut Rng) -> Result<Vec<Polynomial>> {
        let names = algebra.coefficients().own_names();
        let mut coefficient = || {
            let name = &names[rng.usize(..names.len())];
            format!("({}*{name} + {})", rng.i32(1..3), rng.i32(-2..3))
        };

        let common = format!("({}*d + {}*e + 1)", coefficient(), coefficient());
        let texts = [
            format!("({}*d*e + {}*e)*{common}", coefficient(), coefficient()),
            format!("(e^2 + {}*e)*{common}", coefficient()),
        ];
        texts
            .iter()
            .map(|text| Ok(algebra.parse(text)?.terms))
            .collect()
    }

    #[test]
    fn the_basis_and_its_leading_monomials_are_buchbergers() -> Result<()> {
        let (context, mut rng) = (&Context::plain(), Rng::with_seed(1));
        for ((ring, relations), order) in
            ALGEBRAS.into_iter().cartesian_product(["degrevlex", "lex"])
        {
            let declaration = Declaration::new().coefficients(ring).variables(["d", "e"]);
            let algebra = &declaration
                .relations(relations.iter().copied())
                .order(order)
                .build()?;

            for leads_only in [false, false, false, true] {
                let generators = random_generators(algebra, &mut rng)?;
                let request = &Request {
                    leads_only,
                    ..Request::default()
                };
                let expected = general::basis(algebra, &generators, request, context)?;

                let found = context.observe(|| basis(algebra, &generators, request, context))?;
                assert!(found.probabilistic);
                assert!(found.value == Some(expected), "{relations:?} in {order}");
            }
        }
        Ok(())
    }

    #[test]
    fn a_point_is_refused_if_the_answer_has_a_pole_there_and_is_right_elsewhere() -> Result<()> {
        let context = &Context::plain();
        let declaration = Declaration::new()
            .coefficients("QQ(q, x)")
            .variables(["s", "z"]);
        let algebra = &declaration.relations(["s*x = q*x*s"]).build()?;

        // The leading coefficient vanishes at x = 5, and where q is a square root of unity.
        let generators = ["(q^2 - 1)*(x - 5)*s - x", "z^2"];
        let generators: Vec<_> = generators
            .iter()
            .map(|text| algebra.parse(text).map(|f| f.terms))
            .try_collect()?;
        let request = &Request::default();
        let problem = Problem {
            algebra,
            generators: &generators,
            request,
        };
        let mut source = source(
            algebra,
            generators.iter(),
            seed(algebra, &generators, request, context)?,
        );
        let shape = if_lucky(problem.learn(&mut source, context))?.expect("the point is random");

        let field = EightPrimes::new([2_147_483_647; 8]);
        let number = |n: i64| field.integer(&n.into());
        let replay =
            |q, x| if_lucky(problem.replay(&shape, &field.at(vec![number(q), number(x)]), context));

        assert_eq!(replay(2, 5)?, None);
        assert_eq!(replay(-1, 6)?, None);
        assert_eq!(replay(2, 6)?, Some(vec![vec![number(-2)], vec![]]));
        Ok(())
    }
}
