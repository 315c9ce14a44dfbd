//! Reduced bases and normal forms, by the algorithms that the strategy names.

use super::f4::{self, Elimination, Exact, ExactExtension, Mode, Run};
use super::strategy::{Algorithm, Strategy, Task, built_in};
use super::{
    Request, fglm, fractions, general, images, integers, one_operator, operators, quotient,
};
use crate::algebra::{Algebra, Gsi};
use crate::context::Context;
use crate::error::Result;
use crate::modular::{AnyPrime, Attempt, Export, Extension, OnePrime, if_lucky};
use crate::ring::{Polynomial, Ring};

/// The reduced basis of the left module that `generators` generate, smallest leading monomial first.
pub fn basis<R: Gsi>(
    algebra: &Algebra<R>,
    mut generators: Vec<Polynomial<R>>,
    request: &Request,
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    if algebra.is_quotient() {
        return quotient::basis(algebra, generators, request, context);
    }

    require_noetherian(algebra)?;
    if request.two_sided {
        algebra.require_bijective("a two-sided basis")?;
    }

    let request = &Request {
        two_sided: request.two_sided && !algebra.is_commutative(),
        ..request.clone()
    };
    generators.retain(|f| !f.is_zero());
    let may_change_order = request.series.is_none()
        && (fglm::may_help(algebra, &generators, context)?
            || fglm::series_may_help(algebra, &generators, request, context)?);
    let task = if may_change_order {
        Task::BasisInHardOrder
    } else {
        Task::Basis
    };

    let attempt = &mut |algorithm| match algorithm {
        Algorithm::General => general::basis(algebra, &generators, request, context).map(Some),
        Algorithm::ChangeOfOrder => {
            fglm::by_change_of_order(algebra, &generators, request, context)
        }
        Algorithm::Sylvester => {
            let ring = built_in::<R>();
            let generators = (ring.polynomials)(&generators);
            let whole = one_operator::basis((ring.algebra)(algebra), generators, context)?;
            Ok(whole.map(|basis| request.select(ring.polynomials_back(basis))))
        }
        Algorithm::PrimeField(_)
        | Algorithm::FiniteField(_)
        | Algorithm::WholeNumbers
        | Algorithm::Fractions
        | Algorithm::HermiteForms
        | Algorithm::Images
        | Algorithm::Operators => {
            let ring = built_in::<R>();
            let found = fast_basis(
                algorithm,
                (ring.algebra)(algebra),
                (ring.polynomials)(&generators),
                request,
                context,
            )?;
            Ok(found.map(|basis| ring.polynomials_back(basis)))
        }
    };
    let strategy = if !request.two_sided && generators.iter().all(Polynomial::is_element) {
        Strategy::choose_for_ideals(task, algebra, context)
    } else {
        Strategy::choose(task, algebra, context)
    };
    strategy.run(attempt, context)
}

/// Over a ring that is not a field, a basis may be infinite unless every σ is bijective.
pub(super) fn require_noetherian<R: Gsi>(algebra: &Algebra<R>) -> Result<()> {
    if algebra.coefficients().is_field() {
        return Ok(());
    }
    algebra.require_bijective("a basis over a ring that is not a field")
}

fn fast_basis(
    algorithm: Algorithm,
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    fn by_f4<F: Elimination + Export>(
        field: &F,
        mode: Mode,
        algebra: &Algebra,
        generators: &[Polynomial],
        request: &Request,
        context: &Context,
    ) -> Attempt<Vec<Polynomial>> {
        Ok(Run::new(field, algebra, request, mode, &[], generators, context)?.export(context)?)
    }

    let finite_mode = || -> Result<Mode> {
        if context.needs_proof() {
            return Ok(Mode::Certain);
        }
        images::seed(algebra, generators, request, context).map(Mode::Random)
    };
    match algorithm {
        Algorithm::PrimeField(p) => {
            let mode = finite_mode()?;
            if_lucky(match OnePrime::field(p) {
                Some(field) => by_f4(&field, mode, algebra, generators, request, context),
                None => by_f4(&AnyPrime(p), mode, algebra, generators, request, context),
            })
        }
        Algorithm::FiniteField(p) => {
            let field = Extension::field(algebra.coefficients(), p, context)?;
            if_lucky(by_f4(
                &field,
                finite_mode()?,
                algebra,
                generators,
                request,
                context,
            ))
        }
        Algorithm::WholeNumbers => {
            let mode = Mode::Certain;
            if_lucky(
                match ExactExtension::new(algebra.coefficients(), context)? {
                    Some(field) => by_f4(&field, mode, algebra, generators, request, context),
                    None => by_f4(&Exact, mode, algebra, generators, request, context),
                },
            )
        }
        Algorithm::Fractions => fractions::basis(algebra, generators, request, context),
        Algorithm::Images => images::basis(algebra, generators, request, context),
        Algorithm::HermiteForms => integers::basis(algebra, generators, request, context).map(Some),
        Algorithm::Operators => operators::basis(algebra, generators, request, context),
        Algorithm::General | Algorithm::ChangeOfOrder | Algorithm::Sylvester => Ok(None),
    }
}

/// The unique normal forms of `vectors` with respect to a reduced basis.
pub fn normal_forms<R: Gsi>(
    algebra: &Algebra<R>,
    basis: &[Polynomial<R>],
    vectors: &[Polynomial<R>],
    context: &Context,
) -> Result<Vec<Polynomial<R>>> {
    if algebra.is_quotient() {
        return quotient::normal_forms(algebra, basis, vectors, context);
    }

    let attempt = &mut |algorithm| {
        if algorithm == Algorithm::General {
            return general::normal_forms(algebra, basis, vectors, context).map(Some);
        }

        let ring = built_in::<R>();
        let found = fast_normal_forms(
            algorithm,
            (ring.algebra)(algebra),
            (ring.polynomials)(basis),
            (ring.polynomials)(vectors),
            context,
        )?;
        Ok(found.map(|forms| ring.polynomials_back(forms)))
    };
    Strategy::choose(Task::NormalForms, algebra, context).run(attempt, context)
}

fn fast_normal_forms(
    algorithm: Algorithm,
    algebra: &Algebra,
    basis: &[Polynomial],
    vectors: &[Polynomial],
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    match algorithm {
        Algorithm::PrimeField(p) => if_lucky(match OnePrime::field(p) {
            Some(field) => f4::normal_forms(&field, algebra, basis, vectors, context),
            None => f4::normal_forms(&AnyPrime(p), algebra, basis, vectors, context),
        }),
        Algorithm::FiniteField(p) => {
            let field = Extension::field(algebra.coefficients(), p, context)?;
            if_lucky(f4::normal_forms(&field, algebra, basis, vectors, context))
        }
        Algorithm::WholeNumbers => if_lucky(
            match ExactExtension::new(algebra.coefficients(), context)? {
                Some(field) => f4::normal_forms(&field, algebra, basis, vectors, context),
                None => f4::normal_forms(&Exact, algebra, basis, vectors, context),
            },
        ),
        Algorithm::Fractions => fractions::normal_forms(algebra, basis, vectors, context),
        _ => Ok(None),
    }
}
