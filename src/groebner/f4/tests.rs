//! The fields, the replay and the cofactors, checked against each other.

use super::{Derivation, Exact, Membership, Mode, Run, normal_forms};
use crate::algebra::{Algebra, Declaration, families};
use crate::context::Context;
use crate::groebner::Request;
use crate::modular::{Attempt, EightPrimes, Export, Field};
use crate::ring::{Polynomial, Term};

struct Problem {
    algebra: Algebra,
    generators: Vec<Polynomial>,
}

/// One problem whose relations are trivial, one with tails, and one with constants too.
fn problems(context: &Context) -> Attempt<Vec<Problem>> {
    let problem = |declaration: Declaration, texts: &[&str]| -> Attempt<Problem> {
        let algebra = declaration.build_in(context)?;
        let mut generators = Vec::new();
        for text in texts {
            generators.push(algebra.parse_in(text, context)?.terms);
        }
        Ok(Problem {
            algebra,
            generators,
        })
    };
    Ok(vec![
        problem(
            families::commutative(3),
            &["x1^2 + 2*x2*x3 - 1", "3*x1*x2 + x3^2", "x2^3 - x1/5"],
        )?,
        problem(
            families::weyl(2),
            &["2*x1*d1 + 3*x2*d2 + 6", "3*x1^2*d2 + 2*x2*d1"],
        )?,
        problem(
            families::additive_weyl(&["2", "3"]),
            &["x1^2*y2 + x2*y1", "x1*y1^2 - x2*y2"],
        )?,
    ])
}

#[test]
fn a_trace_replays_to_a_basis_of_the_generators() {
    assert!(check_replay(&Context::plain()).is_ok());
}

fn check_replay(context: &Context) -> Attempt<()> {
    for Problem {
        algebra,
        generators,
    } in problems(context)?
    {
        let run = Run::new(
            &Exact,
            &algebra,
            &Request::default(),
            Mode::Learning,
            &[],
            &generators,
            context,
        )?;
        let basis = run.export(context)?;
        let remainders = normal_forms(&Exact, &algebra, &basis, &generators, context)?;
        assert!(remainders.iter().all(Polynomial::is_zero));

        let trace = run.into_trace();
        let rows = trace.replay(&Exact, &generators, true, context)?;
        for ((g, monomials), row) in basis.iter().zip(trace.supports()).zip(&rows) {
            let terms = monomials
                .zip(Exact.export(row))
                .map(|(m, c)| Term::new(m, c));
            assert_eq!(*g, terms.collect());
        }

        let field = eight_primes();
        for (g, row) in basis
            .iter()
            .zip(trace.replay(&field, &generators, false, context)?)
        {
            assert_eq!(
                field.import(&g.coefficients().collect::<Vec<_>>())?,
                &row[..]
            );
        }
    }
    Ok(())
}

#[test]
fn the_cofactors_of_a_combination_multiply_out() {
    assert!(check_cofactors(&Context::plain()).is_ok());
}

fn check_cofactors(context: &Context) -> Attempt<()> {
    let field = eight_primes();
    for Problem {
        algebra,
        generators,
    } in problems(context)?
    {
        let basis = Run::new(
            &Exact,
            &algebra,
            &Request::default(),
            Mode::Certain,
            &[],
            &generators,
            context,
        )?
        .export(context)?;
        let Membership::Inside(derivation) =
            Derivation::learn(&field, &algebra, &generators, &basis, context)?
        else {
            panic!("the basis lies in the module");
        };

        // Subtracting each c·x^α·generator from the target must leave zero modulo the primes.
        for (target, h) in basis.iter().zip(derivation.cofactors(&field, context)?) {
            let mut difference = hashbrown::HashMap::new();
            let mut add = |factor, f: &Polynomial| -> Attempt<()> {
                let values = field.import(&f.coefficients().collect::<Vec<_>>())?;
                for (m, value) in f.monomials().zip(values) {
                    let sum = difference.entry(m.clone()).or_default();
                    *sum = field.add(sum, &field.mul(&factor, &value));
                }
                Ok(())
            };

            add(field.one(), target)?;
            for (m, c) in h.monomials.into_iter().zip(h.values) {
                let generator = &generators[m.position as usize];
                add(
                    field.neg(&c),
                    &algebra.product(&algebra.monomial(m.at(0)), generator, context)?,
                )?;
            }
            assert!(difference.values().all(|sum| *sum == [0; 8]));
        }
    }
    Ok(())
}

fn eight_primes() -> EightPrimes {
    EightPrimes::new([
        2147483647, 2147483629, 2147483587, 2147483579, 2147483563, 2147483549, 2147483543,
        2147483497,
    ])
}
