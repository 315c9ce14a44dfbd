//! The main loop of F4, which reduces one matrix for each degree until nothing waits.
//!
//! Between rounds, the members of the basis and the waiting rows generate the module, and each pair
//! of members has been reduced, is waiting, or has been discarded by a criterion. So when nothing
//! waits, the members are a Gröbner basis by Buchberger's criterion.
//!
//! The degree of a pair or a row is its *sugar*: the degree that it would have if the input were
//! homogenised.

use super::basis::{Basis, Member, MemberId};
use super::catalogue::{Catalogue, Origin};
use super::guide::Guide;
use super::operators::{Operator, Operators};
use super::pace::Pace;
use super::pairs::Pairs;
use super::pattern::{Multiple, Purpose, RowId};
use super::store::CoefficientSide;
use super::symbolic::{Preprocessed, Preprocessor};
use super::table::{ONE, Table};
use super::trace::{Record, RecordedMatrix};
use crate::algebra::Algebra;
use crate::context::{Context, Progress};
use crate::error::Result;
use crate::groebner::Request;
use crate::groebner::grading::may_be_complete;
use crate::modular::Attempt;
use crate::number::random::Seed;
use crate::ring::{Polynomial, Ring};
use crate::sorting::Arrange;

/// The degree of a matrix that may use every reducer, whatever its ecart.
const ANY_DEGREE: i64 = i64::MAX;

/// How a run treats the rows of its matrices.
#[derive(Clone, Copy)]
pub enum Mode {
    /// Every row is reduced.
    Certain,
    /// Random combinations from this seed may stand in for the rows.
    Random(Seed),
    /// Every row is reduced, and the run is recorded for a [`Trace`](super::Trace).
    Learning,
}

/// A row that comes from no pair, and waits for the round of its degree.
struct WaitingRow {
    degree: i64,
    row: RowId,
    /// In a two-sided module, the variable by which `row` is first multiplied on the right.
    right_factor: Option<usize>,
}

/// The multiples with which the matrix of a round starts.
#[derive(Default)]
struct Selection {
    reducers: Vec<Multiple>,
    rows: Vec<Multiple>,
}

/// A computation in progress.
pub struct Engine<'a> {
    algebra: &'a Algebra,
    request: &'a Request<'a>,
    mode: Mode,
    store: &'a mut dyn CoefficientSide,
    catalogue: Catalogue,
    basis: Basis,
    pairs: Pairs,
    waiting: Vec<WaitingRow>,
    guide: Option<Guide>,
    pace: Pace,
    /// The [marks](Preprocessor::marks) of symbolic preprocessing, kept to save filling them again.
    marks: Vec<u32>,
    /// In learning mode, the matrices that gave something.
    matrices: Vec<RecordedMatrix>,
}

/// f with an extra first term, 1, so that reducing the tail of that row reduces all of f. The extra
/// term is scaled with the row, and so says by what the remainder has to be divided. The terms are
/// not in order, so the result is only fit to be an input of the engine.
pub fn as_tail(algebra: &Algebra, f: &Polynomial) -> Polynomial {
    algebra.basis_vector(0).followed_by(f.iter().cloned())
}

impl<'a> Engine<'a> {
    /// An engine with no input, which neither homogenises nor uses the product criterion.
    pub fn empty(
        algebra: &'a Algebra,
        request: &'a Request<'a>,
        mode: Mode,
        store: &'a mut dyn CoefficientSide,
        context: &Context,
    ) -> Result<Self> {
        let table = Table::new(request.grading(algebra, context)?)?;
        Ok(Self {
            algebra,
            request,
            mode,
            store,
            catalogue: Catalogue::new(table, Operators::new(algebra)),
            basis: Basis::new(false),
            pairs: Pairs::new(false),
            waiting: Vec::new(),
            guide: None,
            pace: Pace::default(),
            marks: Vec::new(),
            matrices: Vec::new(),
        })
    }

    /// Starts on the module that `known` and `generators` generate. The elements of `known` join
    /// the basis at once, so none of their leading monomials may divide another.
    pub fn start(
        &mut self,
        known: &[Polynomial],
        generators: &[Polynomial],
        context: &Context,
    ) -> Attempt<()> {
        if known.is_empty() && may_be_complete(self.algebra, generators) {
            if self.is_basis_as_it_stands(generators, context)? {
                return Ok(());
            }
            self.clear(context)?;
        }
        self.read_input(known, generators, context)
    }

    /// Takes the generators as the basis, and runs until that is proved or a new element appears.
    fn is_basis_as_it_stands(
        &mut self,
        generators: &[Polynomial],
        context: &Context,
    ) -> Attempt<bool> {
        self.read_input(generators, &[], context)?;
        while self.member_count() == generators.len() {
            let Some(degree) = self.next_degree() else {
                return Ok(true);
            };
            self.round(degree, context)?;
        }
        Ok(false)
    }

    /// Forgets the input and all that came of it.
    fn clear(&mut self, context: &Context) -> Result<()> {
        let table = Table::new(self.request.grading(self.algebra, context)?)?;
        self.catalogue = Catalogue::new(table, Operators::new(self.algebra));
        self.store.clear();
        self.waiting.clear();
        self.pace = Pace::default();
        self.matrices.clear();
        self.marks.clear();
        Ok(())
    }

    fn read_input(
        &mut self,
        known: &[Polynomial],
        generators: &[Polynomial],
        context: &Context,
    ) -> Attempt<()> {
        let is_ideal = known.iter().chain(generators).all(Polynomial::is_element);
        self.pairs = Pairs::new(is_ideal && self.algebra.is_commutative());
        let is_homogenised = known.is_empty() && self.catalogue.table.grading.can_homogenise;
        self.basis = Basis::new(is_homogenised);
        self.guide = self
            .request
            .series
            .filter(|_| is_homogenised)
            .map(Guide::new);

        for f in known {
            let row = self.add_input(f, context)?;
            self.add_to_basis(row, self.catalogue.top_degree(row), context)?;
        }
        for f in generators {
            let row = self.add_input(f, context)?;
            let degree = self.catalogue.top_degree(row);
            self.waiting.push(WaitingRow {
                degree,
                row,
                right_factor: None,
            });
        }
        Ok(())
    }

    /// Stores a polynomial that is not zero.
    pub fn add_input(&mut self, f: &Polynomial, context: &Context) -> Attempt<RowId> {
        self.catalogue.push_input(f, self.store, context)
    }

    /// Adds an element of a basis that is known to be complete and minimal, so that it needs no
    /// pairs.
    pub fn add_divisor(&mut self, f: &Polynomial, context: &Context) -> Attempt<()> {
        let row = self.add_input(f, context)?;
        let new = self.push_member(row, 0);
        self.basis.activate(&self.catalogue.table, new);
        Ok(())
    }

    /// The number of elements that have joined the basis.
    pub fn member_count(&self) -> usize {
        self.basis.members().len()
    }

    pub fn has_tail(&self, row: RowId) -> bool {
        self.catalogue.supports[row].len() > 1
    }

    fn push_member(&mut self, row: RowId, sugar: i64) -> MemberId {
        let table = &self.catalogue.table;
        let support = &self.catalogue.supports[row];
        let lead = support[0];
        let ecart = table
            .grading
            .ecart(sugar, table.degree(lead), self.catalogue.top_degree(row));
        self.basis.push(
            table,
            Member {
                row,
                lead,
                ecart,
                length: support.len(),
            },
        )
    }

    /// Makes a row a member of the basis, with its pairs and its right multiples.
    fn add_to_basis(&mut self, row: RowId, sugar: i64, context: &Context) -> Result<()> {
        let new = self.push_member(row, sugar);
        let table = &mut self.catalogue.table;

        if self.request.two_sided {
            let member = self.basis.member(new);
            let degree = table.degree(member.lead) + member.ecart;
            for (variable, weight) in table.grading.weights.iter().enumerate() {
                self.waiting.push(WaitingRow {
                    degree: degree + weight,
                    row,
                    right_factor: Some(variable),
                });
            }
        }

        if let Some(guide) = &mut self.guide {
            let member = self.basis.member(new);
            guide.add(table.monomial(member.lead), member.ecart, context)?;
        }

        self.pairs.add_pairs_of(new, &self.basis, table, context)?;
        self.basis.deactivate_multiples_of(table, new);
        self.basis.activate(table, new);
        Ok(())
    }

    /// The degree of the next round. There is none when the basis is complete.
    pub fn next_degree(&self) -> Option<i64> {
        self.waiting
            .iter()
            .map(|row| row.degree)
            .chain(self.pairs.lowest_degree())
            .min()
    }

    /// Reduces the pairs and the waiting rows of one degree, and adds what is left to the basis.
    pub fn round(&mut self, degree: i64, context: &Context) -> Attempt<()> {
        context.spend(5000)?;
        context.report_progress(Progress {
            degree: degree.max(0) as u64,
            pairs: self.pairs.len(),
            basis: self.basis.active_count(),
            ..Progress::default()
        });

        let selection = self.select(degree, context)?;
        if selection.rows.is_empty() {
            return Ok(());
        }

        let first_new = self.member_count();
        for row in self.reduce(Purpose::Echelon, &selection, degree, context)? {
            self.add_to_basis(row, degree, context)?;
        }

        let table = &self.catalogue.table;
        let is_lower = |member: &Member| table.degree(member.lead) + member.ecart < degree;
        let has_fallen = self.basis.members()[first_new..].iter().any(is_lower);
        self.pace.record(degree, selection.rows.len(), has_fallen);
        self.catalogue.end_round(self.store);
        Ok(())
    }

    /// Takes the waiting rows up to this degree, and as many of its pairs as are allowed.
    fn select(&mut self, degree: i64, context: &Context) -> Result<Selection> {
        let mut selection = Selection::default();
        let limit = self.pace.limit(degree, self.guide.as_ref());
        if limit == 0 {
            self.pairs.discard(degree);
        }

        let table = &self.catalogue.table;
        let mut pairs = self.pairs.select(degree, &self.basis, table, context)?;
        if pairs.len() > limit {
            // The pairs with the smallest lcms need the fewest reducers.
            let order = self.algebra.order();
            pairs.arrange_by(|a, b| order.cmp_raw(table.parts(a.lcm), table.parts(b.lcm)));
            self.pairs.put_back(pairs.drain(limit..));
        }
        pairs.arrange_by_key(|pair| pair.lcm);

        // Of all the multiples that lead with one lcm, the cheapest reduces the others.
        for group in pairs.chunk_by(|a, b| a.lcm == b.lcm) {
            let lcm = group[0].lcm;
            let mut members: Vec<MemberId> = group
                .iter()
                .flat_map(|pair| [pair.earlier, pair.later])
                .collect();
            members.sort_unstable();
            members.dedup();
            let cheapest = members
                .iter()
                .fold(members[0], |best, &k| self.basis.cheaper(best, k));

            for k in members {
                let multiple =
                    self.catalogue
                        .multiple_with_lead(self.basis.member(k), lcm, context)?;
                if k == cheapest {
                    selection.reducers.push(multiple);
                } else {
                    selection.rows.push(multiple);
                }
            }
        }

        for waiting in self.waiting.extract_if(.., |row| row.degree <= degree) {
            let row = match waiting.right_factor {
                Some(variable) => self
                    .catalogue
                    .push_product(Operator::Right(variable), waiting.row),
                None => waiting.row,
            };
            selection.rows.push(Multiple { shift: ONE, row });
        }
        Ok(selection)
    }

    /// Builds a matrix and reduces it. Returns the rows that come out, which are now stored.
    fn reduce(
        &mut self,
        purpose: Purpose,
        selection: &Selection,
        degree: i64,
        context: &Context,
    ) -> Attempt<Vec<RowId>> {
        let mut preprocessor = Preprocessor {
            order: self.algebra.order(),
            catalogue: &mut self.catalogue,
            basis: &mut self.basis,
            store: self.store,
            marks: &mut self.marks,
        };
        let Preprocessed {
            mut pattern,
            monomials,
        } = preprocessor.matrix(
            purpose,
            &selection.reducers,
            &selection.rows,
            degree,
            context,
        )?;

        let seed = match self.mode {
            Mode::Random(seed) => Some(seed.with(&self.catalogue.round)),
            Mode::Certain | Mode::Learning => None,
        };
        let first_result = self.catalogue.next_row();
        let results = self.store.reduce(
            self.catalogue.monomial_side(),
            &mut pattern,
            seed,
            first_result,
            context,
        )?;
        if matches!(self.mode, Mode::Learning) && !results.columns.is_empty() {
            self.matrices
                .push(RecordedMatrix::new(pattern, &results, first_result));
        }

        let mut rows = Vec::with_capacity(results.columns.len());
        for (k, mut support) in results.columns.into_iter().enumerate() {
            for index in &mut support {
                *index = monomials[*index as usize];
            }
            if purpose == Purpose::Tails {
                // The first entry was in the holding column, and gets its own monomial back.
                support[0] = self.catalogue.supports[selection.rows[k].row][0];
            }
            rows.push(self.catalogue.push(Origin::Matrix, support));
        }
        Ok(rows)
    }

    /// Reduces all but the first term of each row by the basis so far, and returns the new rows.
    pub fn reduce_tails(&mut self, rows: &[RowId], context: &Context) -> Attempt<Vec<RowId>> {
        let rows = rows
            .iter()
            .map(|&row| Multiple { shift: ONE, row })
            .collect();
        self.reduce(
            Purpose::Tails,
            &Selection {
                reducers: Vec::new(),
                rows,
            },
            ANY_DEGREE,
            context,
        )
    }

    /// Completes the basis. The result is its requested part, smallest leading monomial first.
    pub fn finish(mut self, context: &Context) -> Attempt<Record> {
        while let Some(degree) = self.next_degree() {
            self.round(degree, context)?;
        }

        let mut result = self.wanted_rows();
        if !self.request.leads_only {
            self.interreduce(&mut result, context)?;
        }
        Ok(self.into_record(result))
    }

    fn wanted_rows(&self) -> Vec<RowId> {
        let table = &self.catalogue.table;
        let mut members = self.basis.minimal(table);
        members.retain(|member| self.request.wants(&table.monomial(member.lead)));
        members.arrange_by(|a, b| {
            self.algebra
                .order()
                .cmp_raw(table.parts(a.lead), table.parts(b.lead))
        });
        members.iter().map(|member| member.row).collect()
    }

    /// Replaces each row by its reduced and normalised form, unless it has that form already.
    fn interreduce(&mut self, rows: &mut [RowId], context: &Context) -> Attempt<()> {
        let mut unfinished = Vec::new();
        for row in rows {
            let tail = &self.catalogue.supports[*row][1..];
            let reducers = self
                .basis
                .reducers(&self.catalogue.table, tail, ANY_DEGREE, context)?;
            let is_normalised = matches!(self.catalogue.origins[*row], Origin::Matrix);
            if reducers.iter().any(Option::is_some) || !is_normalised {
                unfinished.push(row);
            }
        }

        let before: Vec<RowId> = unfinished.iter().map(|row| **row).collect();
        for (row, reduced) in unfinished
            .into_iter()
            .zip(self.reduce_tails(&before, context)?)
        {
            *row = reduced;
        }
        Ok(())
    }

    /// Ends the run, with these rows as its result.
    pub fn into_record(self, result: Vec<RowId>) -> Record {
        Record {
            catalogue: self.catalogue,
            matrices: self.matrices,
            result,
        }
    }
}
