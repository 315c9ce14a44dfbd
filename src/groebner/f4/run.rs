//! The entry points of F4: a basis, or normal forms, in a given field.

use super::elimination::Elimination;
use super::engine::{Engine, Mode, as_tail};
use super::pattern::RowId;
use super::store::{CoefficientSide, Store};
use super::table::Id;
use super::trace::{Record, Trace};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::Request;
use crate::modular::{Attempt, Export};
use crate::monomial::Monomial;
use crate::ring::{Polynomial, Ring, Scalar, Term};

/// Up to this many terms, a result is exported on one thread.
const PARALLEL_TERMS: usize = 2000;

/// A finished run of F4, whose result is still in the field that it was computed in.
pub struct Run<'a, F: Elimination> {
    store: Store<'a, F>,
    outcome: Outcome<'a>,
}

/// The part of a finished run that does not depend on the field.
struct Outcome<'a> {
    algebra: &'a Algebra,
    record: Record,
    leads_only: bool,
}

/// Gives the coefficients of a stored row.
type RowExport<'a> = dyn Fn(RowId, &Context) -> Result<Vec<Scalar>> + Sync + 'a;

impl<'a, F: Elimination> Run<'a, F> {
    /// Computes the reduced basis of the module that `known` and `generators` generate, none of
    /// which is zero. No leading monomial of `known` may divide another. Its pairs are checked like
    /// any others, so it need not be a basis.
    pub fn new(
        field: &'a F,
        algebra: &'a Algebra,
        request: &Request,
        mode: Mode,
        known: &[Polynomial],
        generators: &[Polynomial],
        context: &Context,
    ) -> Attempt<Self> {
        let mut store = Store::new(field);
        let mut engine = Engine::empty(algebra, request, mode, &mut store, context)?;
        engine.start(known, generators, context)?;
        let record = engine.finish(context)?;
        Ok(Self {
            store,
            outcome: Outcome {
                algebra,
                record,
                leads_only: request.leads_only,
            },
        })
    }

    /// The monomials of each element of the result, in descending order.
    pub fn supports(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = Monomial>> {
        self.outcome
            .record
            .result
            .iter()
            .map(|&row| self.outcome.monomials(row))
    }

    /// The entries of each element of the result. They include the tails even if only the leading
    /// terms were requested, and those tails are not reduced.
    pub fn entries(&self) -> impl Iterator<Item = &[F::Value]> {
        self.outcome
            .record
            .result
            .iter()
            .map(|&row| &self.store.entries(row)[..])
    }

    /// The trace of a run in [`Mode::Learning`].
    pub fn into_trace(self) -> Trace {
        Trace::new(self.outcome.record)
    }
}

impl<F: Elimination + Export> Run<'_, F> {
    /// The result, with leading coefficients 1.
    pub fn export(&self, context: &Context) -> Result<Vec<Polynomial>> {
        let field = self.store.field;
        let export_row = |row: RowId, context: &Context| {
            let entries = self.store.entries(row);
            context.spend(field.export_work(entries))?;
            Ok(field.export(entries))
        };
        self.outcome.polynomials(&export_row, context)
    }
}

impl Outcome<'_> {
    /// The requested part of the support of a row.
    fn support(&self, row: RowId) -> &[Id] {
        let support = &self.record.catalogue.supports[row];
        if self.leads_only {
            &support[..1]
        } else {
            support
        }
    }

    fn monomials(&self, row: RowId) -> impl ExactSizeIterator<Item = Monomial> {
        self.support(row)
            .iter()
            .map(|&m| self.record.catalogue.table.monomial(m))
    }

    fn polynomials(&self, export_row: &RowExport, context: &Context) -> Result<Vec<Polynomial>> {
        let polynomial = |row: RowId, context: &Context| {
            let coefficients = if self.leads_only {
                vec![self.algebra.coefficients().one()]
            } else {
                export_row(row, context)?
            };
            Ok(self
                .monomials(row)
                .zip(coefficients)
                .map(|(m, c)| Term::new(m, c))
                .collect())
        };

        let rows = self.record.result.clone();
        let terms: usize = rows.iter().map(|&row| self.support(row).len()).sum();
        context.map_in_parallel(rows, terms > PARALLEL_TERMS, polynomial)
    }
}

/// The normal forms of `vectors` with respect to a minimal basis.
pub fn normal_forms<F: Elimination + Export>(
    field: &F,
    algebra: &Algebra,
    basis: &[Polynomial],
    vectors: &[Polynomial],
    context: &Context,
) -> Attempt<Vec<Polynomial>> {
    let mut store = Store::new(field);
    let record = reduce_as_tails(&mut store, algebra, basis, vectors, context)?;
    let run = Run {
        store,
        outcome: Outcome {
            algebra,
            record,
            leads_only: false,
        },
    };

    let mut remainders = run.export(context)?;
    for f in &mut remainders {
        *f = f.split_off_tail();
    }
    Ok(remainders)
}

fn reduce_as_tails(
    store: &mut dyn CoefficientSide,
    algebra: &Algebra,
    basis: &[Polynomial],
    vectors: &[Polynomial],
    context: &Context,
) -> Attempt<Record> {
    let request = Request::default();
    let mut engine = Engine::empty(algebra, &request, Mode::Certain, store, context)?;
    for g in basis {
        engine.add_divisor(g, context)?;
    }

    let mut rows = Vec::with_capacity(vectors.len());
    for f in vectors {
        rows.push(engine.add_input(&as_tail(algebra, f), context)?);
    }
    let reduced = engine.reduce_tails(&rows, context)?;
    Ok(engine.into_record(reduced))
}
