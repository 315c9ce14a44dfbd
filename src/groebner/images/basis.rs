//! A reduced basis over QQ, QQ(q…) or a number field from its images.
//!
//! F4 runs once modulo a prime and leaves a trace. Replays of the trace give the basis modulo other
//! primes, and reconstruction gives a candidate G. What remains is to believe it.
//!
//! It is not enough that G is a basis and that the generators reduce to zero by it, since {1} passes
//! both tests. They show that the module M lies in ⟨G⟩, and something else must show the converse:
//!
//! - Without a proof, G is compared with a whole separate run modulo a fresh prime. A replay would not
//!   do, because it repeats the loss of any row that the first prime lost.
//! - For homogeneous input, each graded piece of M is at least as large over QQ as modulo a prime. So
//!   if ⟨G⟩ contains M and has the leading monomials that were found modulo the prime, the two are equal
//!   (E. Arnold, *Modular algorithms for computing Gröbner bases*, 2003).
//! - For other input the trace is replayed over QQ itself, which makes G out of the generators.
//!
//! All of this holds for a number field in place of QQ. Its image at a root modulo a prime is a
//! homomorphism on a subring that holds the input, and so it too can only lower the rank of a matrix.

use itertools::Itertools;

use super::{seed, source};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::Request;
use crate::groebner::f4::{Elimination, Exact, ExactExtension, Mode, Run, Trace};
#[cfg(feature = "cluster")]
use crate::groebner::portable::Outgoing;
use crate::modular::{
    Attempt, EightPrimes, Export, Extension, Image, Job, OnePrime, Packed, Source, UNTIL_LUCKY,
    Witness, unlucky_unless,
};
use crate::monomial::Monomial;
use crate::number::random::Seed;
use crate::ring::{Polynomial, Reduction, Ring, Scalar, Term};

/// Interpolation also fails when degrees are too high for it, so it is tried only this often.
const INTERPOLATION_ATTEMPTS: usize = 3;

/// The requested part of the reduced basis, unless its degrees in the parameters are too high.
pub fn basis(
    algebra: &Algebra,
    generators: &[Polynomial],
    request: &Request,
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let mut source = source(
        algebra,
        generators.iter(),
        seed(algebra, generators, request, context)?,
    );
    let problem = Problem {
        algebra,
        generators,
        request,
    };
    let attempts = match algebra.coefficients().capabilities().reduction {
        Reduction::AtPoints { .. } => INTERPOLATION_ATTEMPTS,
        _ => UNTIL_LUCKY,
    };

    if !context.needs_proof() {
        if request.leads_only {
            return problem.probable_leading_terms(&mut source, attempts, context);
        }
        return source.solve(&Probable(problem), attempts, context);
    }

    // A proof needs all of the basis, however little of it is wanted.
    let whole = Problem {
        request: &Request {
            keep: None,
            leads_only: false,
            ..request.clone()
        },
        ..problem
    };
    if problem.is_homogeneous(context)? {
        let found = source.solve(&Homogeneous(whole), attempts, context)?;
        return Ok(found.map(|basis| request.select(basis)));
    }
    source.retry(attempts, |source| {
        let trace = whole.learn(&source.fresh_field(context)?, context)?;
        let coefficients = match ExactExtension::new(algebra.coefficients(), context)? {
            Some(field) => whole.replay_exactly(&trace, &field, context)?,
            None => whole.replay_exactly(&trace, &Exact, context)?,
        };
        problem.complete_exactly(&assemble(&trace, coefficients), context)
    })
}

/// The elements of a basis modulo one prime.
struct BasisImage {
    monomials: Vec<Vec<Monomial>>,
    coefficients: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct Problem<'a> {
    algebra: &'a Algebra,
    generators: &'a [Polynomial],
    request: &'a Request<'a>,
}

impl Problem<'_> {
    fn learn(&self, field: &OnePrime, context: &Context) -> Attempt<Trace> {
        Ok(Run::new(
            field,
            self.algebra,
            self.request,
            Mode::Learning,
            &[],
            self.generators,
            context,
        )?
        .into_trace())
    }

    fn replay<F: Elimination>(
        &self,
        trace: &Trace,
        field: &F,
        context: &Context,
    ) -> Attempt<Vec<Vec<F::Value>>> {
        trace.coefficients_in(field, self.generators, context)
    }

    fn replay_exactly<F: Elimination + Export>(
        &self,
        trace: &Trace,
        field: &F,
        context: &Context,
    ) -> Attempt<Vec<Vec<Scalar>>> {
        let mut coefficients = Vec::new();
        for row in trace.replay(field, self.generators, true, context)? {
            context.spend(field.export_work(&row))?;
            coefficients.push(field.export(&row));
        }
        Ok(coefficients)
    }

    /// The monomials and the coefficients of the basis in one image, by the fastest unproved run.
    fn image(&self, field: &OnePrime, seed: Seed, context: &Context) -> Attempt<BasisImage> {
        let run = Run::new(
            field,
            self.algebra,
            self.request,
            Mode::Random(seed),
            &[],
            self.generators,
            context,
        )?;
        Ok(BasisImage {
            monomials: run.supports().map(Iterator::collect).collect(),
            coefficients: run.entries().map(<[u32]>::to_vec).collect(),
        })
    }

    fn probable_leading_terms(
        &self,
        source: &mut Source,
        attempts: usize,
        context: &Context,
    ) -> Result<Option<Vec<Polynomial>>> {
        let leads = source.agreed(
            attempts,
            &|field, seed, context| Ok(self.image(field, seed, context)?.monomials),
            context,
        )?;

        let monic = |monomial| Term::new(monomial, self.algebra.coefficients().one()).into();
        Ok(leads.map(|leads| leads.into_iter().flatten().map(monic).collect()))
    }

    /// The reduced basis of the generators together with a candidate basis, by exact F4. If the
    /// candidate is right, every row of that run reduces to zero.
    fn complete_exactly(
        &self,
        candidate: &[Polynomial],
        context: &Context,
    ) -> Attempt<Vec<Polynomial>> {
        match ExactExtension::new(self.algebra.coefficients(), context)? {
            Some(field) => self.complete_in(&field, candidate, context),
            None => self.complete_in(&Exact, candidate, context),
        }
    }

    fn complete_in<F: Elimination + Export>(
        &self,
        field: &F,
        candidate: &[Polynomial],
        context: &Context,
    ) -> Attempt<Vec<Polynomial>> {
        let run = Run::new(
            field,
            self.algebra,
            self.request,
            Mode::Certain,
            candidate,
            self.generators,
            context,
        )?;
        Ok(run.export(context)?)
    }

    fn is_homogeneous(&self, context: &Context) -> Result<bool> {
        let grading = self.request.grading(self.algebra, context)?;
        let has_one_degree = |f: &Polynomial| {
            f.monomials()
                .map(|m| grading.degree(&m.exponents, m.position))
                .all_equal()
        };
        Ok(self.algebra.kernel().is_graded(&grading.weights)
            && self.generators.iter().all(has_one_degree))
    }
}

/// The elements that a trace ends in, from their coefficients.
fn assemble(trace: &Trace, coefficients: Vec<Vec<Scalar>>) -> Vec<Polynomial> {
    let mut basis = Vec::new();
    for (monomials, coefficients) in trace.supports().zip(coefficients) {
        basis.push(
            monomials
                .zip(coefficients)
                .map(|(monomial, c)| Term::new(monomial, c))
                .collect(),
        );
    }
    basis
}

/// The basis, confirmed by a separate run.
struct Probable<'a>(Problem<'a>);

impl Job for Probable<'_> {
    type Shape = (Trace, Witness);
    type Answer = Vec<Polynomial>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Self::Shape> {
        let (first, fresh) = (source.fresh_field(context)?, source.fresh_field(context)?);
        let seed = source.fresh_seed();
        let (
            trace,
            BasisImage {
                monomials,
                coefficients,
            },
        ) = context.join(
            |context| self.0.learn(&first, context),
            |context| self.0.image(&fresh, seed, context),
        )?;

        unlucky_unless(trace.supports().map(Itertools::collect_vec).eq(monomials))?;
        Ok((
            trace,
            Witness {
                field: fresh,
                coefficients,
            },
        ))
    }

    fn replay(
        &self,
        (trace, _): &Self::Shape,
        field: &EightPrimes,
        context: &Context,
    ) -> Attempt<Image> {
        self.0.replay(trace, field, context)
    }

    fn replay_in_extension(
        &self,
        (trace, _): &Self::Shape,
        field: &Extension,
        context: &Context,
    ) -> Attempt<Vec<Vec<Packed>>> {
        self.0.replay(trace, field, context)
    }

    #[cfg(feature = "cluster")]
    fn parcel(&self, (trace, _): &Self::Shape) -> Option<Vec<u8>> {
        Some(Outgoing::basis(trace, self.0.generators).packed())
    }

    fn confirm(
        &self,
        (trace, witness): Self::Shape,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Self::Answer> {
        witness.confirm(&coefficients, context)?;
        context.mark_probabilistic_if(true);
        Ok(assemble(&trace, coefficients))
    }
}

/// The basis of homogeneous input, proved by Arnold's criterion.
struct Homogeneous<'a>(Problem<'a>);

impl Job for Homogeneous<'_> {
    type Shape = Trace;
    type Answer = Vec<Polynomial>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Trace> {
        self.0.learn(&source.fresh_field(context)?, context)
    }

    fn replay(&self, trace: &Trace, field: &EightPrimes, context: &Context) -> Attempt<Image> {
        self.0.replay(trace, field, context)
    }

    fn replay_in_extension(
        &self,
        trace: &Trace,
        field: &Extension,
        context: &Context,
    ) -> Attempt<Vec<Vec<Packed>>> {
        self.0.replay(trace, field, context)
    }

    #[cfg(feature = "cluster")]
    fn parcel(&self, trace: &Trace) -> Option<Vec<u8>> {
        Some(Outgoing::basis(trace, self.0.generators).packed())
    }

    fn confirm(
        &self,
        trace: Trace,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Self::Answer> {
        let candidate = assemble(&trace, coefficients);
        let leads = Problem {
            request: &Request {
                leads_only: true,
                ..self.0.request.clone()
            },
            ..self.0
        };
        let completed = leads.complete_exactly(&candidate, context)?;

        let found = completed.iter().map(Polynomial::leading_monomial);
        unlucky_unless(found.eq(candidate.iter().map(Polynomial::leading_monomial)))?;
        Ok(candidate)
    }
}
