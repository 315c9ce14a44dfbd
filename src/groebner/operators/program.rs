//! The elimination that leads from the rows to the wanted elements, as a program for other points.
//!
//! The search for the rows eliminates in the order of the monomials, and uses many rows that the answer
//! does not need. Here only the needed ones are kept. Any order of pivots gives the same answer, so the
//! next pivot is always in a shortest row and a sparsest column, which keeps the rows short
//! (H. Markowitz, *The elimination form of the inverse and its application to linear programming*, 1957).
//! Columns that neither hold a pivot nor occur in the answer are dropped.

use hashbrown::{HashMap, HashSet};
use itertools::{EitherOrBoth, Itertools};

use super::completion::Completion;
use super::echelon::Value;
use crate::context::Context;
use crate::modular::simd::{Lanes, Sums};
use crate::modular::{
    Attempt, EightPrimes, Evaluation, Failure, Field, Image, OnePrime, Point, unlucky_unless,
};

/// Where a step takes its row from.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
enum Origin {
    /// A row of the matrix: its columns, and for each the number of its entry in the evaluation.
    Matrix {
        columns: Vec<u32>,
        entries: Vec<u32>,
    },
    Step(usize),
}

/// Takes a row, adds multiples of the rows of earlier steps to clear their pivots, and keeps the result.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
struct Step {
    origin: Origin,
    reducers: Vec<usize>,
    pivot: u32,
    /// The other columns of the result.
    columns: Vec<u32>,
    /// Where the entries in those columns are kept.
    offset: usize,
}

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Program {
    entries: Evaluation,
    column_count: usize,
    steps: Vec<Step>,
    /// The step that ends in each wanted element.
    results: Vec<usize>,
}

/// A row at the point of the search while pivots are being chosen.
struct Working {
    origin: Origin,
    reducers: Vec<usize>,
    /// In the order of the monomials' numbers.
    values: Vec<Value>,
}

/// The elimination at the point of the search. Its columns are still the numbers of monomials.
struct Planner<'a> {
    field: &'a OnePrime,
    open: Vec<Option<Working>>,
    /// For each column, the open rows that have, or once had, an entry in it.
    rows_in: HashMap<u32, Vec<usize>>,
    steps: Vec<Step>,
    step_values: Vec<Vec<Value>>,
}

impl Program {
    /// The program for the elements with these leading monomials. It yields their tails.
    pub fn new(
        completion: &mut Completion,
        leads: &[u32],
        parameters: usize,
        context: &Context,
    ) -> Attempt<Self> {
        let mut multipliers = Vec::new();
        for &lead in leads {
            multipliers.extend(completion.echelon.ancestors(lead, context)?);
        }

        let mut planner = Planner {
            field: completion.field,
            open: Vec::new(),
            rows_in: HashMap::new(),
            steps: Vec::new(),
            step_values: Vec::new(),
        };
        for multiplier in multipliers.into_iter().unique() {
            let row = completion.rows.row(multiplier, context)?;
            let (columns, entries) = row
                .iter()
                .map(|entry| (entry.monomial, entry.coefficient))
                .unzip();
            planner.add_row(
                Origin::Matrix { columns, entries },
                completion.at_point(&row),
            );
        }

        // What is left once every other leading monomial is cleared is the span of the wanted elements.
        let is_wanted: HashSet<u32> = leads.iter().copied().collect();
        planner.eliminate(
            &|column| completion.echelon.is_leading(column) && !is_wanted.contains(&column),
            context,
        )?;
        let first_wanted = planner.steps.len();
        planner.eliminate(&|column| is_wanted.contains(&column), context)?;
        unlucky_unless(planner.steps.len() == first_wanted + leads.len())?;

        let step_of = planner.substitute_back(first_wanted, context)?;
        let results = leads.iter().map(|lead| step_of[lead]).collect_vec();
        for (&step, &lead) in results.iter().zip(leads) {
            planner.steps[step].columns = completion
                .echelon
                .tail(lead)
                .iter()
                .map(|&(monomial, _)| monomial)
                .collect();
        }
        Ok(Self::without_idle_columns(
            planner.steps,
            results,
            completion,
            parameters,
        ))
    }

    fn without_idle_columns(
        mut steps: Vec<Step>,
        results: Vec<usize>,
        completion: &Completion,
        parameters: usize,
    ) -> Self {
        let in_answer = results
            .iter()
            .flat_map(|&step| steps[step].columns.iter().copied());
        let numbers: HashMap<u32, u32> = steps
            .iter()
            .map(|step| step.pivot)
            .chain(in_answer)
            .unique()
            .zip(0..)
            .collect();

        let (mut scalars, mut entry_numbers, mut offset) = (Vec::new(), HashMap::new(), 0);
        for step in &mut steps {
            step.pivot = numbers[&step.pivot];
            step.columns = step
                .columns
                .iter()
                .filter_map(|column| numbers.get(column).copied())
                .collect();
            step.offset = offset;
            offset += step.columns.len();

            if let Origin::Matrix { columns, entries } = &mut step.origin {
                let kept = columns
                    .iter()
                    .zip(&*entries)
                    .filter_map(|(column, &entry)| {
                        let column = *numbers.get(column)?;
                        let entry = *entry_numbers.entry(entry).or_insert_with(|| {
                            scalars.push(completion.rows.coefficients.get(entry));
                            scalars.len() as u32 - 1
                        });
                        Some((column, entry))
                    });
                (*columns, *entries) = kept.unzip();
            }
        }
        Self {
            entries: Evaluation::new(parameters, &scalars),
            column_count: numbers.len(),
            steps,
            results,
        }
    }

    /// For each point, the tails of the wanted elements. It is unlucky if a pivot vanishes.
    pub fn run(
        &self,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        let storage = self
            .steps
            .last()
            .map_or(0, |step| step.offset + step.columns.len());
        let new_state = |entries| State {
            entries,
            rows: Vec::with_capacity(storage),
            pivots: Vec::new(),
            scales: Vec::new(),
        };
        let mut states = self
            .entries
            .at(field, points, context)?
            .into_iter()
            .map(new_state)
            .collect_vec();

        // All the points take each step together, so that one inversion serves all their pivots.
        let mut sums = vec![Sums::default(); self.column_count];
        for step in &self.steps {
            let work: usize = step
                .reducers
                .iter()
                .map(|&k| 10 + self.steps[k].columns.len())
                .sum();
            context.spend((points.len() * (work + 20)) as u64)?;

            let pivots = states
                .iter_mut()
                .map(|state| self.take_step(step, state, &mut sums, field))
                .collect();
            for (state, inverse) in states.iter_mut().zip(field.inverses(pivots)?) {
                state.scales.push(field.neg(&inverse));
            }
        }

        let tail = |state: &State, k: usize| {
            let mut tail = state.row_of(&self.steps[k]).to_vec();
            field.moduli.scale(&mut tail, &field.neg(&state.scales[k]));
            tail
        };
        Ok(states
            .iter()
            .map(|state| self.results.iter().map(|&k| tail(state, k)).collect())
            .collect())
    }

    /// Returns the entry at the step's pivot.
    fn take_step(
        &self,
        step: &Step,
        state: &mut State,
        sums: &mut [Sums],
        field: &EightPrimes,
    ) -> Lanes {
        let moduli = &field.moduli;

        // Entries that cancelled at the point of the search are never read, so only these are cleared.
        let pivots_to_clear = step.reducers.iter().map(|&k| &self.steps[k].pivot);
        for &column in step
            .columns
            .iter()
            .chain(pivots_to_clear)
            .chain([&step.pivot])
        {
            sums[column as usize] = Sums::default();
        }

        match &step.origin {
            Origin::Matrix { columns, entries } => {
                for (&column, &entry) in columns.iter().zip(entries) {
                    sums[column as usize] = Sums::of(&state.entries[entry as usize]);
                }
            }
            Origin::Step(k) => {
                let earlier = &self.steps[*k];
                sums[earlier.pivot as usize] = Sums::of(&state.pivots[*k]);
                for (&column, value) in earlier.columns.iter().zip(state.row_of(earlier)) {
                    sums[column as usize] = Sums::of(value);
                }
            }
        }

        for &k in &step.reducers {
            let reducer = &self.steps[k];
            let factor = field.mul(
                &moduli.reduce(&sums[reducer.pivot as usize]),
                &state.scales[k],
            );
            moduli.add_multiple(sums, &factor, &reducer.columns, state.row_of(reducer));
        }

        state.rows.extend(
            step.columns
                .iter()
                .map(|&column| moduli.reduce(&sums[column as usize])),
        );
        state.pivots.push(moduli.reduce(&sums[step.pivot as usize]));
        state.pivots[state.pivots.len() - 1]
    }
}

/// The run of a program at one point.
struct State {
    entries: Vec<Lanes>,
    /// The results of the steps so far, one after another.
    rows: Vec<Lanes>,
    /// For each step, the entry at its pivot, and −1 over that.
    pivots: Vec<Lanes>,
    scales: Vec<Lanes>,
}

impl State {
    fn row_of(&self, step: &Step) -> &[Lanes] {
        &self.rows[step.offset..][..step.columns.len()]
    }
}

impl Planner<'_> {
    fn add_row(&mut self, origin: Origin, mut values: Vec<Value>) {
        values.sort_unstable();
        for &(column, _) in &values {
            self.rows_in
                .entry(column)
                .or_default()
                .push(self.open.len());
        }
        self.open.push(Some(Working {
            origin,
            reducers: Vec::new(),
            values,
        }));
    }

    /// Takes pivots until no open row has an entry in an allowed column.
    fn eliminate(&mut self, is_allowed: &dyn Fn(u32) -> bool, context: &Context) -> Attempt<()> {
        let mut candidates = self.open.iter().positions(Option::is_some).collect_vec();
        loop {
            context.spend(2 * candidates.len() as u64)?;
            let length = |&k: &usize| self.open[k].as_ref().map_or(0, |row| row.values.len());
            let Some(place) = candidates.iter().position_min_by_key(length) else {
                return Ok(());
            };

            // A row without an allowed column can never gain one.
            let number = candidates.swap_remove(place);
            let columns = self.open[number]
                .iter()
                .flat_map(|row| &row.values)
                .map(|&(column, _)| column);
            let Some(pivot) = columns
                .filter(|&column| is_allowed(column))
                .min_by_key(|column| self.rows_in[column].len())
            else {
                continue;
            };

            let row = self.open[number].take().expect("a candidate is open");
            let step = self.finish(row, pivot);
            for other in self.rows_in.remove(&pivot).unwrap_or_default() {
                if let Some(mut row) = self.open[other].take() {
                    for column in self.clear_pivot(&mut row, step, context)? {
                        self.rows_in.entry(column).or_default().push(other);
                    }
                    self.open[other] = Some(row);
                }
            }
        }
    }

    /// Makes a row the next step.
    fn finish(&mut self, row: Working, pivot: u32) -> usize {
        let columns = row
            .values
            .iter()
            .map(|&(column, _)| column)
            .filter(|&column| column != pivot)
            .collect();
        self.steps.push(Step {
            origin: row.origin,
            reducers: row.reducers,
            pivot,
            columns,
            offset: 0,
        });
        self.step_values.push(row.values);
        self.steps.len() - 1
    }

    /// Clears a step's pivot in a row, and returns the columns that the row gains.
    fn clear_pivot(&self, row: &mut Working, step: usize, context: &Context) -> Attempt<Vec<u32>> {
        let (field, reducer, pivot) = (self.field, &self.step_values[step], self.steps[step].pivot);
        let at_pivot = |values: &[Value]| {
            values
                .binary_search_by_key(&pivot, |&(column, _)| column)
                .ok()
                .map(|k| values[k].1)
        };
        let Some(value) = at_pivot(&row.values) else {
            return Ok(Vec::new());
        };
        let factor = field.neg(&field.mul(
            &value,
            &field.inverse(&at_pivot(reducer).ok_or(Failure::Unlucky)?)?,
        ));
        context.spend(200 + 5 * (row.values.len() + reducer.len()) as u64)?;

        let (mut sum, mut gained) = (Vec::new(), Vec::new());
        for pair in row
            .values
            .iter()
            .merge_join_by(reducer, |a, b| a.0.cmp(&b.0))
        {
            sum.push(match pair {
                EitherOrBoth::Left(&own) => own,
                EitherOrBoth::Both((column, own), (_, other)) => {
                    (*column, field.add(own, &field.mul(&factor, other)))
                }
                EitherOrBoth::Right((column, other)) => {
                    gained.push(*column);
                    (*column, field.mul(&factor, other))
                }
            });
        }
        sum.retain(|&(_, value)| value != 0);

        row.values = sum;
        row.reducers.push(step);
        Ok(gained)
    }

    /// Clears the later pivots in the steps from `first` on. Returns the step that ends with each pivot.
    fn substitute_back(&mut self, first: usize, context: &Context) -> Attempt<HashMap<u32, usize>> {
        let mut step_of = HashMap::new();
        for step in (first..self.steps.len()).rev() {
            let mut row = Working {
                origin: Origin::Step(step),
                reducers: Vec::new(),
                values: self.step_values[step].clone(),
            };
            for column in &self.steps[step].columns {
                if let Some(&later) = step_of.get(column) {
                    self.clear_pivot(&mut row, later, context)?;
                }
            }

            let pivot = self.steps[step].pivot;
            step_of.insert(
                pivot,
                if row.reducers.is_empty() {
                    step
                } else {
                    self.finish(row, pivot)
                },
            );
        }
        Ok(step_of)
    }
}
