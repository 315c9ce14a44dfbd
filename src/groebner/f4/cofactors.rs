//! Cofactors from a trace, by walking it back from the rows that are wanted.
//!
//! A learning run stops as soon as its targets reduce to zero. A replay then shows, for every row r
//! that came out of a matrix, which combination Σ c·x^α·g of the matrix's rows it is. Each g is an
//! earlier stored row. So the cofactor h of r can be replaced by the cofactors h·c·x^α of those g.
//! Going through the stored rows from the last to the first leaves only cofactors of the
//! generators.

use hashbrown::HashMap;

use super::catalogue::Origin;
use super::elimination::{Elimination, Row};
use super::engine::{Engine, Mode, as_tail};
use super::operators::{Operator, Operators};
use super::pattern::RowId;
use super::replay::Combinations;
use super::rows::{Multiplier, Places, import_new_constants};
use super::store::{CoefficientSide, Store};
use super::table::{ABSENT, Id, Table};
use super::trace::Trace;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::Request;
use crate::modular::{Attempt, Failure};
use crate::monomial::Monomial;
use crate::ring::Polynomial;
use crate::sorting::Arrange;

/// Whether some targets lie in a module.
pub enum Membership {
    Inside(Box<Derivation>),
    /// The number of the first target that does not reduce to zero.
    Outside(usize),
}

/// The trace of a run in which some targets reduced to zero.
pub struct Derivation {
    algebra: Algebra,
    trace: Trace,
    /// The generators, then the targets. Each target is [the tail of a row](as_tail).
    inputs: Vec<Polynomial>,
    generator_count: usize,
}

/// The non-zero terms of the vector h with target = Σ h_i·generator_i.
pub struct Cofactors<V> {
    /// The position of a monomial is the number of its generator. They ascend in the derived order
    /// of [`Monomial`], which is not the term order.
    pub monomials: Vec<Monomial>,
    pub values: Vec<V>,
}

impl Derivation {
    /// Runs F4 until the targets reduce to zero or the basis is complete.
    pub fn learn<F: Elimination>(
        field: &F,
        algebra: &Algebra,
        generators: &[Polynomial],
        targets: &[Polynomial],
        context: &Context,
    ) -> Attempt<Membership> {
        Self::learn_with(
            &mut Store::new(field),
            algebra,
            generators,
            targets,
            context,
        )
    }

    fn learn_with(
        store: &mut dyn CoefficientSide,
        algebra: &Algebra,
        generators: &[Polynomial],
        targets: &[Polynomial],
        context: &Context,
    ) -> Attempt<Membership> {
        let request = Request::default();
        let grading = request.grading(algebra, context)?;
        let degrees = targets
            .iter()
            .flatten()
            .map(|term| grading.degree(&term.monomial.exponents, term.monomial.position));

        // The targets are tried whenever the basis grows, once it has reached their degree. Under
        // an order that is not graded, an incomplete basis can raise degrees enormously, so they
        // wait until the end.
        let mut first_degree_to_try = degrees.max().filter(|_| algebra.order().is_graded());
        let mut targets = Targets {
            inputs: targets.iter().map(|f| as_tail(algebra, f)).collect(),
            rows: Vec::new(),
        };

        let mut engine = Engine::empty(algebra, &request, Mode::Learning, store, context)?;
        engine.start(&[], generators, context)?;
        loop {
            let Some(degree) = engine.next_degree() else {
                match targets.reduce(&mut engine, context)? {
                    Some(number) => return Ok(Membership::Outside(number)),
                    None => break,
                }
            };

            let count_before = engine.member_count();
            engine.round(degree, context)?;
            let has_grown = engine.member_count() > count_before;
            if has_grown && first_degree_to_try.is_some_and(|first| degree >= first) {
                first_degree_to_try = Some(0);
                if targets.reduce(&mut engine, context)?.is_none() {
                    break;
                }
            }
        }

        Ok(Membership::Inside(Box::new(Self {
            algebra: algebra.clone(),
            trace: Trace::new(engine.into_record(targets.rows)),
            inputs: [generators, &targets.inputs].concat(),
            generator_count: generators.len(),
        })))
    }

    /// The cofactors of each target, in a finite field. The default of its values must be zero.
    pub fn cofactors<F>(&self, field: &F, context: &Context) -> Attempt<Vec<Cofactors<F::Value>>>
    where
        F: Elimination<Value: Default + PartialEq>,
    {
        let mut matrices = self.trace.combinations(field, &self.inputs, context)?;
        let n = self.algebra.variable_count();
        let mut walk = Walk::new(field, &self.algebra, &self.trace, context)?;

        // Apart from its extra term, each result is 0 = target − Σ h_i·generator_i. Hence the sign.
        for (target, &row) in self.trace.result.iter().enumerate() {
            let one = walk.table.insert(&Monomial::one(n).at(target as u32))?;
            let minus_one = Row {
                indices: vec![one],
                entries: [field.neg(&field.one())].into(),
            };
            walk.add(row, &minus_one, context)?;
        }

        let mut terms = Vec::new();
        let mut values = Vec::new();
        for (row, origin) in self.trace.origins.iter().enumerate().rev() {
            while walk.has_cofactor(row) {
                match *origin {
                    // The matrices after the one that made this row have no cofactors left, and
                    // pass quickly.
                    Origin::Matrix => {
                        walk.through_matrix(&matrices.pop().ok_or(Failure::Unlucky)?, context)?
                    }
                    Origin::Product { operator, parent } => {
                        let h = walk.take(row);
                        let x = Monomial::power(n, operator.variable(), 1);
                        let product = walk.times(h, &x.exponents, context)?;
                        walk.add(parent, &product, context)?;
                    }
                    Origin::Input(generator) => {
                        let h = walk.take(row);
                        if generator < self.generator_count {
                            let first_value = values.len();
                            terms.append(&mut FoundTerm::list(
                                &walk.table,
                                generator,
                                &h.indices,
                                first_value,
                            ));
                            values.extend_from_slice(&h.entries);
                        }
                    }
                }
            }
        }

        let mut cofactors = Vec::new();
        cofactors.resize_with(self.trace.result.len(), || Cofactors {
            monomials: Vec::new(),
            values: Vec::new(),
        });
        for term in FoundTerm::sorted(terms) {
            cofactors[term.target].monomials.push(term.monomial);
            cofactors[term.target]
                .values
                .push(values[term.value_index].clone());
        }
        Ok(cofactors)
    }
}

/// The targets of a learning run.
struct Targets {
    inputs: Vec<Polynomial>,
    /// Their latest remainders. There are none before the first reduction.
    rows: Vec<RowId>,
}

impl Targets {
    /// Reduces them further by the basis so far. Returns the number of the first that is not yet
    /// zero.
    fn reduce(&mut self, engine: &mut Engine, context: &Context) -> Attempt<Option<usize>> {
        if self.rows.is_empty() {
            for f in &self.inputs {
                self.rows.push(engine.add_input(f, context)?);
            }
        }
        self.rows = engine.reduce_tails(&self.rows, context)?;
        Ok(self.rows.iter().position(|&row| engine.has_tail(row)))
    }
}

/// A term of the answer. Its value is kept apart, so that the sorting is the same for all fields.
struct FoundTerm {
    target: usize,
    /// Its position is the number of the generator.
    monomial: Monomial,
    value_index: usize,
}

impl FoundTerm {
    /// The terms of the cofactor of one generator, whose values are listed from `first_value` on.
    fn list(table: &Table, generator: usize, monomials: &[Id], first_value: usize) -> Vec<Self> {
        let term = |(&m, value_index): (&Id, usize)| Self {
            target: table.position(m) as usize,
            monomial: Monomial::new(table.exponents(m), generator as u32),
            value_index,
        };
        monomials.iter().zip(first_value..).map(term).collect()
    }

    fn sorted(mut terms: Vec<Self>) -> Vec<Self> {
        terms.arrange_by(|a, b| a.monomial.cmp(&b.monomial));
        terms
    }
}

/// A summand factor·cofactor.
#[derive(Clone)]
struct Summand<'a, V> {
    factor: &'a V,
    cofactor: &'a Row<V>,
}

/// The state of the backward walk. It serves all the targets at once, and the position of a
/// monomial in a cofactor is the number of its target.
struct Walk<'a, F: Elimination> {
    field: &'a F,
    trace: &'a Trace,
    /// The monomials of the cofactors. The table of the trace is shared, and so cannot take new
    /// ones.
    table: Table,
    operators: Operators,
    /// The images of the operators' constants.
    constants: Vec<F::Value>,
    /// For each variable, whether it commutes with all later ones. Multiplying by it on the right
    /// then only raises an exponent.
    commutes_with_later: Vec<bool>,
    /// For each stored row that is still to be substituted, its cofactor.
    cofactors: Vec<Option<HashMap<Id, F::Value>>>,
    places: Places,
}

impl<'a, F: Elimination<Value: Default + PartialEq>> Walk<'a, F> {
    fn new(field: &'a F, algebra: &Algebra, trace: &'a Trace, context: &Context) -> Result<Self> {
        let mut commutes_with_later = vec![true; algebra.variable_count()];
        for rule in algebra.kernel().rules() {
            commutes_with_later[rule.earlier] = false;
        }

        Ok(Self {
            field,
            trace,
            table: Table::new(Request::default().grading(algebra, context)?)?,
            operators: Operators::new(algebra),
            constants: Vec::new(),
            commutes_with_later,
            cofactors: trace.origins.iter().map(|_| None).collect(),
            places: Places::default(),
        })
    }

    fn has_cofactor(&self, row: RowId) -> bool {
        self.cofactors[row].is_some()
    }

    /// Adds h to the cofactor of a stored row.
    fn add(&mut self, row: RowId, h: &Row<F::Value>, context: &Context) -> Result<()> {
        context.spend(20 * h.indices.len() as u64)?;
        let cofactor = self.cofactors[row].get_or_insert_default();
        for (&m, value) in h.indices.iter().zip(&*h.entries) {
            let sum = cofactor.entry(m).or_default();
            *sum = self.field.add(sum, value);
        }
        Ok(())
    }

    /// Removes the cofactor of a stored row, and returns its non-zero terms.
    fn take(&mut self, row: RowId) -> Row<F::Value> {
        let mut indices = Vec::new();
        let mut entries = Vec::new();
        if let Some(cofactor) = self.cofactors[row].take() {
            for (m, value) in cofactor {
                if value != F::Value::default() {
                    indices.push(m);
                    entries.push(value);
                }
            }
        }
        Row {
            indices,
            entries: entries.into(),
        }
    }

    /// Moves the cofactors of a matrix's results to the stored rows whose multiples went into it.
    fn through_matrix(
        &mut self,
        combinations: &Combinations<F::Value>,
        context: &Context,
    ) -> Attempt<()> {
        let Combinations {
            matrix,
            coefficients,
        } = combinations;
        let cofactors: Vec<_> = (0..coefficients.len())
            .map(|k| self.take(matrix.first_result + k))
            .collect();

        // For each row that went in, the summands of its cofactor.
        let mut summands = vec![Vec::new(); matrix.pattern.multiples().count()];
        for (cofactor, combination) in cofactors.iter().zip(coefficients) {
            if !cofactor.indices.is_empty() {
                for (&number, factor) in combination.indices.iter().zip(&*combination.entries) {
                    summands[number as usize].push(Summand { factor, cofactor });
                }
            }
        }

        for (multiple, summands) in matrix.pattern.multiples().zip(summands) {
            if !summands.is_empty() {
                let h = self.sum(&summands, context)?;
                let product = self.times(h, self.trace.table.exponents(multiple.shift), context)?;
                self.add(multiple.row, &product, context)?;
            }
        }
        Ok(())
    }

    fn sum(&mut self, summands: &[Summand<F::Value>], context: &Context) -> Result<Row<F::Value>> {
        let place_of = self.places.for_table(&self.table);
        let mut indices = Vec::new();
        let mut entries = Vec::new();
        for Summand { factor, cofactor } in summands {
            context.spend(4 * cofactor.indices.len() as u64)?;
            for (&m, value) in cofactor.indices.iter().zip(&*cofactor.entries) {
                let place = &mut place_of[m as usize];
                if *place == ABSENT {
                    *place = indices.len() as u32;
                    indices.push(m);
                    entries.push(F::Value::default());
                }
                let sum = &mut entries[*place as usize];
                *sum = self.field.add(sum, &self.field.mul(factor, value));
            }
        }

        self.places.reset(&indices);
        Ok(Row {
            indices,
            entries: entries.into(),
        })
    }

    /// h·x^α, one variable after another. A run of variables that need no rewriting is applied at
    /// once.
    fn times(
        &mut self,
        mut h: Row<F::Value>,
        alpha: &[u32],
        context: &Context,
    ) -> Attempt<Row<F::Value>> {
        let mut postponed = Monomial::one(alpha.len());
        for (variable, &exponent) in alpha.iter().enumerate() {
            if exponent == 0 {
                continue;
            }
            if self.commutes_with_later[variable] {
                postponed.exponents[variable] = exponent;
                continue;
            }

            multiply_monomials(&mut self.table, &mut h.indices, &postponed)?;
            postponed.exponents.fill(0);
            for _ in 0..exponent {
                h = self.times_variable(&h, variable, context)?;
            }
        }
        multiply_monomials(&mut self.table, &mut h.indices, &postponed)?;
        Ok(h)
    }

    fn times_variable(
        &mut self,
        h: &Row<F::Value>,
        variable: usize,
        context: &Context,
    ) -> Attempt<Row<F::Value>> {
        let operator = Operator::Right(variable);
        self.operators
            .prepare(&mut self.table, operator, &h.indices, context)?;
        import_new_constants(self.field, &self.operators, &mut self.constants)?;

        let multiplier = Multiplier {
            field: self.field,
            table: &self.table,
            operators: &self.operators,
            constants: &self.constants,
        };
        Ok(multiplier.apply(operator, &h.indices, &h.entries, &mut self.places, context)?)
    }
}

/// Replaces each monomial by its commutative product with `factor`.
fn multiply_monomials(table: &mut Table, monomials: &mut [Id], factor: &Monomial) -> Result<()> {
    if !factor.is_constant() {
        let factor = table.insert(factor)?;
        for m in monomials {
            *m = table.product(*m, factor)?;
        }
    }
    Ok(())
}
