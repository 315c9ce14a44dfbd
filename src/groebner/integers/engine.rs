//! The main loop, and the step from its basis to the reduced one.
//!
//! The work goes degree by degree, as [`grading`](crate::groebner::grading) explains. After each
//! round, the tails of the older elements are reduced by the new ones. That changes no leading term,
//! but a tail that kept its large coefficients would pass them on to every row that it reduces.

use itertools::Itertools;

use super::basis::{Basis, Element, Lead};
use super::digits::Rounding;
use super::matrix::{Matrix, VectorSum};
use super::multiples::{Multiplier, Vector};
use super::pairs::Pairs;
use crate::algebra::Algebra;
use crate::context::{Context, Progress};
use crate::error::Result;
use crate::groebner::Request;
use crate::groebner::f4::table::Table;
use crate::number::Integer;
use crate::ring::{Polynomial, Ring};
use crate::sorting::Arrange;

/// The degree of a matrix in which every element may be used, whatever its ecart.
const ANY_DEGREE: i64 = i64::MAX;

pub struct Engine<'a> {
    request: &'a Request<'a>,
    multiplier: Multiplier<'a>,
    basis: Basis,
    pairs: Pairs,
    /// Vectors of the module that have not been in a matrix yet, with their degrees.
    waiting: Vec<(i64, Vector)>,
}

impl<'a> Engine<'a> {
    pub fn new(
        algebra: &'a Algebra,
        generators: &[Polynomial],
        request: &'a Request,
        context: &Context,
    ) -> Result<Self> {
        let table = Table::new(request.grading(algebra, context)?)?;
        let is_ideal = generators.iter().all(Polynomial::is_element);
        Ok(Self {
            request,
            multiplier: Multiplier::new(algebra, table, algebra.coefficients().integer_modulus()),
            basis: Basis::default(),
            pairs: Pairs::new(is_ideal && algebra.is_commutative()),
            waiting: Vec::new(),
        })
    }

    /// Finds a strong basis of the module of `generators`.
    pub fn complete(&mut self, generators: &[Polynomial], context: &Context) -> Result<()> {
        for f in generators {
            self.enqueue(f)?;
        }

        while let Some((degree, matrix)) = self.next_matrix(context)? {
            let first_new = self.basis.elements.len();
            for vector in matrix.new_pivots(context)? {
                if self.request.two_sided {
                    self.enqueue_right_multiples(&vector, context)?;
                }
                self.insert(self.ecart(&vector, degree), vector, context)?;
            }
            self.reduce_older_tails(first_new, context)?;
        }
        Ok(())
    }

    /// Takes the generators as they stand, and says whether they are a strong basis of a left module.
    pub fn accepts_as_basis(
        &mut self,
        generators: &[Polynomial],
        context: &Context,
    ) -> Result<bool> {
        let (ring, modulus) = (
            self.multiplier.algebra.coefficients(),
            self.multiplier.modulus.clone(),
        );
        for f in generators {
            let vector = self.multiplier.import(f)?;
            let (annihilator, remainder) = modulus.div_mod(&vector.coefficients[0]);
            if vector.coefficients[0].is_negative() || !remainder.is_zero() {
                return Ok(false);
            }

            let mut shorter = f.clone().scaled(&ring.whole(&annihilator), ring, context)?;
            shorter.retain(|term| !term.coefficient.is_zero());
            self.enqueue(&shorter)?;
            self.insert(0, vector, context)?;
        }

        while let Some((_, matrix)) = self.next_matrix(context)? {
            if !matrix.reduces_to_zero(context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn enqueue(&mut self, f: &Polynomial) -> Result<()> {
        if !f.is_zero() {
            let vector = self.multiplier.import(f)?;
            self.waiting.push((self.highest_degree(&vector), vector));
        }
        Ok(())
    }

    /// A left module that holds these products for each of its elements is two-sided.
    fn enqueue_right_multiples(&mut self, vector: &Vector, context: &Context) -> Result<()> {
        let algebra = self.multiplier.algebra;
        let f = self.multiplier.export(vector.terms());
        for i in 0..algebra.variable_count() {
            self.enqueue(&algebra.product(&f, &algebra.variable(i), context)?)?;
        }
        Ok(())
    }

    fn highest_degree(&self, vector: &Vector) -> i64 {
        let degrees = vector
            .monomials
            .iter()
            .map(|&m| self.multiplier.table.degree(m));
        degrees.max().expect("a vector is not zero")
    }

    /// The ecart of an element that has arisen in a matrix of this degree.
    fn ecart(&self, vector: &Vector, degree: i64) -> i64 {
        let table = &self.multiplier.table;
        if !table.grading.can_homogenise {
            return 0;
        }
        table.grading.ecart(
            degree,
            table.degree(vector.monomials[0]),
            self.highest_degree(vector),
        )
    }

    /// The least degree in which something waits, and the matrix of all that waits there.
    fn next_matrix(&mut self, context: &Context) -> Result<Option<(i64, Matrix)>> {
        let table = &self.multiplier.table;
        let degrees = self.waiting.iter().map(|&(degree, _)| degree);
        let Some(degree) = degrees.chain(self.pairs.least_degree(table)).min() else {
            return Ok(None);
        };
        context.report_progress(Progress {
            degree: degree.max(0) as u64,
            pairs: self.pairs.len(),
            basis: self.basis.active.len(),
            ..Progress::default()
        });

        let due = self.waiting.extract_if(.., |(own, _)| *own == degree);
        let mut sums = due.map(|(_, vector)| alone(vector)).collect_vec();
        for (pair, factors) in self.pairs.take(degree, &self.basis, table, context)? {
            let mut sum = Vec::new();
            for (number, factor) in pair.members.into_iter().zip(factors) {
                let g = &self.basis.elements[number].vector;
                sum.push((
                    factor,
                    self.multiplier
                        .multiple(number, g, pair.term.monomial, context)?,
                ));
            }
            sums.push(sum);
        }

        let matrix = Matrix::new(sums, degree, &self.basis, &mut self.multiplier, context)?;
        Ok(Some((degree, matrix)))
    }

    /// Adds an element to the basis, and its pairs to those that wait.
    fn insert(&mut self, ecart: i64, vector: Vector, context: &Context) -> Result<()> {
        let table = &mut self.multiplier.table;
        let lead = Lead {
            monomial: vector.monomials[0],
            ecart,
            coefficient: vector.coefficients[0].clone(),
        };
        let divisor = self.basis.divisor_of(&lead, table);
        let new = self.basis.elements.len();
        self.basis.elements.push(Element { lead, vector });

        if let Some(divisor) = divisor {
            self.pairs.add_redundant(new, divisor, &self.basis);
        } else {
            self.pairs.update(new, &self.basis, table, context)?;
            self.basis.activate(new, table);
        }
        Ok(())
    }

    /// Reduces the tails that the elements from `first_new` on can make smaller.
    fn reduce_older_tails(&mut self, first_new: usize, context: &Context) -> Result<()> {
        let (basis, table) = (&self.basis, &self.multiplier.table);
        let new = basis.active.iter().filter(|&&number| number >= first_new);
        let new = new.map(|&number| basis.lead(number)).collect_vec();
        let Some(lowest) = new.iter().map(|lead| lead.degree(table)).min() else {
            return Ok(());
        };

        let mut stale = Vec::new();
        for &number in &basis.active {
            let Element { lead, vector } = &basis.elements[number];
            let degree = lead.degree(table);
            if degree < lowest {
                continue;
            }

            context.spend(2 * (vector.monomials.len() * new.len()) as u64)?;
            let is_stale = vector.terms().skip(1).any(|(m, c)| {
                let reducer = new.iter().find(|lead| lead.reaches(m, degree, table));
                reducer.is_some_and(|lead| c.bits() >= lead.coefficient.bits())
            });
            if is_stale {
                stale.push((degree, number));
            }
        }

        stale.sort_unstable();
        for group in stale.chunk_by(|a, b| a.0 == b.0) {
            let numbers = group.iter().map(|&(_, number)| number).collect_vec();
            self.reduce_tails(&numbers, group[0].0, Rounding::Nearest, context)?;
        }
        Ok(())
    }

    fn reduce_tails(
        &mut self,
        numbers: &[usize],
        degree: i64,
        rounding: Rounding,
        context: &Context,
    ) -> Result<()> {
        let vectors = numbers
            .iter()
            .map(|&number| self.basis.elements[number].vector.clone());
        let sums = vectors.map(alone).collect();
        let matrix = Matrix::new(sums, degree, &self.basis, &mut self.multiplier, context)?;

        for (&number, vector) in numbers
            .iter()
            .zip(matrix.with_reduced_tails(rounding, context)?)
        {
            self.basis.elements[number].vector = vector;
        }
        Ok(())
    }

    /// The requested part of the reduced basis, from a strong one.
    pub fn into_reduced_basis(mut self, context: &Context) -> Result<Vec<Polynomial>> {
        let (order, table) = (self.multiplier.algebra.order(), &self.multiplier.table);
        let mut ascending = self.basis.active.clone();
        ascending.arrange_by(|&a, &b| {
            let [a, b] = [a, b].map(|number| table.parts(self.basis.lead(number).monomial));
            order.cmp_raw(a, b)
        });

        // The sort is stable, so at one monomial the least coefficient comes first.
        let mut minimal: Vec<usize> = Vec::new();
        for number in ascending {
            context.spend(3 * minimal.len() as u64)?;
            let lead = self.basis.lead(number);
            if !minimal
                .iter()
                .any(|&k| self.basis.lead(k).divides_without_ecart(lead, table))
            {
                minimal.push(number);
            }
        }
        self.basis.active.retain(|number| minimal.contains(number));

        let mut wanted = minimal;
        wanted.retain(|&number| {
            self.request
                .wants(&table.monomial(self.basis.lead(number).monomial))
        });
        let length = if self.request.leads_only {
            1
        } else {
            self.reduce_tails(&wanted, ANY_DEGREE, Rounding::Down, context)?;
            usize::MAX
        };

        let vectors = wanted
            .iter()
            .map(|&number| &self.basis.elements[number].vector);
        Ok(vectors
            .map(|vector| self.multiplier.export(vector.terms().take(length)))
            .collect())
    }
}

fn alone(vector: Vector) -> VectorSum {
    vec![(Integer::ONE, vector)]
}
