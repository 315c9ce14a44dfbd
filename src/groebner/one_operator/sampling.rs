//! A vector of polynomials modulo primes, from the values that the Sylvester matrix gives at points.
//!
//! The variables are recovered one at a time. A *sample* for the first is the vector at one point. A
//! sample for a later one is the list of all coefficients in the earlier variables, at one value of
//! its own. A sample that fails is passed over, and each line chooses its points for itself.

use itertools::Itertools;

use super::euclid::{self, SPARE_POINTS};
use super::is_one_prime;
use super::lagrange::{Nodes, evaluate};
use super::operators::Operators;
use super::sylvester::{Sylvester, Wanted};
use super::table::Table;
use crate::context::Context;
use crate::modular::simd::{BLOCK, Block, LANES, Lanes};
use crate::modular::{Attempt, EightPrimes, Failure, Field, OnePrime, if_lucky, unlucky_unless};
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::number::random::Seed;
use crate::ring::{Polynomial, Term};
use crate::sorting::Arrange;

/// The number of samples with which the search for unknown degrees starts.
const FIRST_SAMPLES: usize = 8;

/// From this much work on, it pays to share the points of a line among threads.
const WORK_WORTH_THREADS: u64 = 500_000;

/// Dense polynomials, each with a coefficient for every monomial in a box. The exponent of the last
/// variable changes fastest.
pub struct Boxed<T> {
    /// For each variable, one more than its highest exponent.
    pub lengths: Vec<usize>,
    pub entries: Vec<Vec<T>>,
}

impl<T> Boxed<T> {
    pub fn map<U>(&self, map: impl Fn(&T) -> U) -> Boxed<U> {
        let entries = self.entries.iter();
        Boxed {
            lengths: self.lengths.clone(),
            entries: entries.map(|f| f.iter().map(&map).collect()).collect(),
        }
    }

    /// The monomials of the box with their places, in the order of the coefficient ring.
    pub fn monomials(&self, operators: &Operators, variables: &[usize]) -> Vec<(usize, Monomial)> {
        let monomial_at = |mut place: usize| {
            let mut monomial = Monomial::one(operators.generators());
            for (&variable, length) in variables.iter().zip(&self.lengths).rev() {
                monomial.exponents[variable] = (place % length) as u32;
                place /= length;
            }
            monomial
        };
        let places = (0..self.lengths.iter().product()).rev();
        let mut monomials = places.map(|k| (k, monomial_at(k))).collect_vec();
        monomials.arrange_by(|a, b| operators.field.ring.order.cmp(&b.1, &a.1));
        monomials
    }
}

impl Boxed<Integer> {
    pub fn polynomials(&self, operators: &Operators, variables: &[usize]) -> Vec<Polynomial> {
        let monomials = self.monomials(operators, variables);
        let entries = self.entries.iter();
        entries
            .map(|f| quotient(operators, f, &Integer::ONE, &monomials))
            .collect()
    }
}

/// A dense polynomial divided by a factor of all its coefficients, as a polynomial of the ring.
pub fn quotient(
    operators: &Operators,
    f: &[Integer],
    divisor: &Integer,
    monomials: &[(usize, Monomial)],
) -> Polynomial {
    let present = monomials.iter().filter(|(place, _)| !f[*place].is_zero());
    let term = |(place, monomial): &(usize, Monomial)| {
        let coefficient = operators.scalar(f[*place].div_exact(divisor));
        Term::new(monomial.clone(), coefficient)
    };
    present.map(term).collect()
}

#[derive(Clone)]
pub enum Method {
    /// The values are those of the minors, and as many are taken as the bounds on degree require.
    Minors,
    /// Only the ratios of the values count. The result has no common factor, and its first entry is
    /// monic for a lexicographic order. The degrees in each variable are learned from the first
    /// samples, and all later ones must agree with them.
    Ratios(Vec<Degrees>),
}

/// The degrees of a vector in one variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Degrees {
    highest: usize,
    /// The degree of the entry that is made monic.
    leading: usize,
}

/// The image of the wanted vector. `table` holds the entries of the matrix.
pub fn image(
    matrix: &Sylvester,
    table: &Table,
    wanted: Wanted,
    method: &mut Method,
    field: &EightPrimes,
    seed: Seed,
    context: &Context,
) -> Attempt<Boxed<Lanes>> {
    let mut random = seed.random();
    let sampler = Sampler {
        reduced: table.reduce(field, context)?,
        starts: matrix
            .variables
            .iter()
            .map(|_| random.word() >> 1)
            .collect(),
        seed: random.seed(),
        matrix,
        table,
        wanted,
        field,
    };
    let coefficients = sampler.polynomials(&[], method, context)?;

    let lengths: Vec<usize> = match method {
        Method::Minors => matrix
            .minor_degrees
            .iter()
            .map(|&d| d as usize + 1)
            .collect(),
        Method::Ratios(degrees) => degrees.iter().map(|d| d.highest + 1).collect(),
    };
    let entries = coefficients.chunks(lengths.iter().product());
    let entries = entries.map(<[_]>::to_vec).collect();
    Ok(Boxed { lengths, entries })
}

struct Sampler<'a> {
    matrix: &'a Sylvester<'a>,
    table: &'a Table,
    wanted: Wanted,
    field: &'a EightPrimes,
    reduced: Vec<Lanes>,
    /// The values of each variable are consecutive, from a random start.
    starts: Vec<u64>,
    seed: Seed,
}

/// The samples for one variable, while those after it have fixed values.
struct Samples<'a> {
    variable: usize,
    later: &'a [Lanes],
    /// The matrix on the line, if the variable is the first.
    line: Vec<Lanes>,
    tried: usize,
    points: Vec<Lanes>,
    vectors: Vec<Vec<Lanes>>,
}

impl Sampler<'_> {
    /// All the coefficients of the vector, when the last variables have the values `later`.
    fn polynomials(
        &self,
        later: &[Lanes],
        method: &mut Method,
        context: &Context,
    ) -> Attempt<Vec<Lanes>> {
        let variable = self.starts.len() - 1 - later.len();
        let line = match variable {
            0 => self
                .table
                .on_line(&self.reduced, later, self.field, context)?,
            _ => Vec::new(),
        };
        let mut samples = Samples {
            variable,
            later,
            line,
            tried: 0,
            points: Vec::new(),
            vectors: Vec::new(),
        };

        let count = match method {
            Method::Minors => {
                let count = self.matrix.minor_degrees[variable] as usize + 1;
                self.collect(&mut samples, count, method, context)?;
                count
            }
            Method::Ratios(_) => self.collect_ratios(&mut samples, method, context)?,
        };
        let nodes = Nodes::new(&samples.points[..count], self.field, context)?;
        Ok(nodes
            .interpolate(&samples.vectors[..count], context)?
            .concat())
    }

    /// Collects samples until their common denominator is known, and multiplies them by it. Gives the
    /// number of samples that now determine the polynomials.
    fn collect_ratios(
        &self,
        samples: &mut Samples,
        method: &mut Method,
        context: &Context,
    ) -> Attempt<usize> {
        let known = method.degrees().get(samples.variable).copied();
        let enough = 2 * self.matrix.minor_degrees[samples.variable] as usize + 1 + SPARE_POINTS;
        let mut count = known.map_or(FIRST_SAMPLES.min(enough), |degrees| {
            degrees.highest + degrees.leading + 1 + SPARE_POINTS
        });

        loop {
            self.collect(samples, count, method, context)?;
            let lead = method.lead(samples.variable);
            let leads = samples.vectors[..count].iter().map(|v| v[lead]).collect();
            let inverses = self.field.inverses(leads)?;

            if let Some((degrees, denominator)) = self.denominator(samples, &inverses, context)? {
                unlucky_unless(known.is_none_or(|known| known == degrees))?;
                if let (Method::Ratios(learned), None) = (method, known) {
                    learned.push(degrees);
                }

                let points = &samples.points[..=degrees.highest];
                let mut scales = evaluate(&denominator, points, self.field, context)?;
                self.field.mul_each(&mut scales, &inverses);
                for (vector, scale) in samples.vectors.iter_mut().zip(&scales) {
                    self.field.moduli.scale(vector, scale);
                }
                return Ok(points.len());
            }

            unlucky_unless(known.is_none() && count < enough)?;
            count = (count + count / 2).min(enough);
        }
    }

    /// The denominator of a random combination of the ratios, which is most likely common to them all.
    /// `inverses` has the inverse of the leading entry of each sample that is to be used.
    fn denominator(
        &self,
        samples: &Samples,
        inverses: &[Lanes],
        context: &Context,
    ) -> Attempt<Option<(Degrees, Vec<Lanes>)>> {
        let (field, mut random) = (self.field, self.seed.random());
        let smallest = field.moduli.p.into_iter().fold(u32::MAX, u32::min);
        let weights = (0..samples.vectors[0].len())
            .map(|_| [1 + random.below(smallest - 1); LANES])
            .collect_vec();

        context.spend((5 * weights.len() * inverses.len()) as u64)?;
        let combination = |(vector, inverse): (&Vec<Lanes>, &Lanes)| {
            let products = vector.iter().zip(&weights).map(|(a, b)| field.mul(a, b));
            let sum = products.fold([0; LANES], |sum, product| field.add(&sum, &product));
            vec![field.mul(&sum, inverse)]
        };
        let values = samples
            .vectors
            .iter()
            .zip(inverses)
            .map(combination)
            .collect_vec();
        let nodes = Nodes::new(&samples.points[..values.len()], field, context)?;
        let interpolant = nodes.interpolate(&values, context)?.concat();

        let mut ratios = Vec::new();
        for lane in 0..if is_one_prime(field) { 1 } else { LANES } {
            let prime = OnePrime::field(field.moduli.p[lane].into()).expect("it fits a lane");
            let [f, modulus] = [&interpolant, &nodes.product].map(|f| f.iter().map(|c| c[lane]));
            match euclid::reconstruct(f.collect(), modulus.collect(), &prime, context)? {
                Some(ratio) => ratios.push(ratio),
                None => return Ok(None),
            }
        }

        let degrees = ratios.iter().map(|ratio| Degrees {
            highest: ratio.numerator_degree.max(ratio.denominator.len() - 1),
            leading: ratio.denominator.len() - 1,
        });
        let degrees = degrees
            .dedup()
            .exactly_one()
            .map_err(|_| Failure::Unlucky)?;
        let coefficient =
            |k| std::array::from_fn(|lane| ratios[lane % ratios.len()].denominator[k]);
        Ok(Some((
            degrees,
            (0..=degrees.leading).map(coefficient).collect(),
        )))
    }

    /// Takes samples until there are at least `count`.
    fn collect(
        &self,
        samples: &mut Samples,
        count: usize,
        method: &mut Method,
        context: &Context,
    ) -> Attempt<()> {
        /// When this many more samples fail than the successes explain, the shape must be wrong.
        const FORGIVEN: usize = 8;

        while samples.points.len() < count {
            let has_hope = samples.tried <= FORGIVEN + 4 * samples.points.len();
            unlucky_unless(has_hope && samples.tried < self.distinct_points())?;

            let found = if samples.variable == 0 {
                self.on_line(samples, count - samples.points.len(), context)?
            } else {
                let point = self.point(samples.variable, samples.tried);
                samples.tried += 1;
                let later = [&[point], samples.later].concat();
                let vector = if_lucky(self.polynomials(&later, method, context))?;
                Vec::from_iter(vector.map(|vector| (point, vector)))
            };

            for (point, vector) in found {
                let lead = &vector[method.lead(samples.variable)];
                if matches!(method, Method::Minors) || !lead.contains(&0) {
                    samples.points.push(point);
                    samples.vectors.push(vector);
                }
            }
        }
        Ok(())
    }

    /// Tries at least `count` more values of the first variable, and gives the good ones.
    fn on_line(
        &self,
        samples: &mut Samples,
        count: usize,
        context: &Context,
    ) -> Attempt<Vec<(Lanes, Vec<Lanes>)>> {
        let per_block = points_per_block(self.field);
        let blocks = count.div_ceil(per_block);
        let firsts = (0..blocks).map(|k| samples.tried + k * per_block).collect();
        samples.tried += blocks * per_block;

        let work = self.table.work() + self.matrix.work();
        let is_large = is_one_prime(self.field) && work * blocks as u64 > WORK_WORTH_THREADS;
        let found = context.map_in_parallel(firsts, is_large, |first, context| {
            context.spend(work)?;
            self.in_block(&samples.line, first)
        })?;
        Ok(found.into_iter().flatten().collect())
    }

    /// The good samples in the block of points that begins with number `first`.
    fn in_block(&self, line: &[Lanes], first: usize) -> Attempt<Vec<(Lanes, Vec<Lanes>)>> {
        let points = block_of_points(self.starts[0] + first as u64, self.field);
        let entries = self.table.values(line, &points, self.field);
        let values = self.matrix.solve(entries, self.wanted, self.field)?;

        let count = points_per_block(self.field).min(self.distinct_points().saturating_sub(first));
        let sample = |pick: &dyn Fn(&Block) -> Lanes| {
            (pick(&points), values.entries.iter().map(pick).collect())
        };
        Ok(if is_one_prime(self.field) {
            (0..count)
                .filter(|&k| !values.is_bad.as_flattened()[k])
                .map(|k| sample(&|block| [block.as_flattened()[k]; LANES]))
                .collect()
        } else {
            (0..count)
                .filter(|&k| !values.is_bad[k].contains(&true))
                .map(|k| sample(&|block| block[k]))
                .collect()
        })
    }

    fn point(&self, variable: usize, number: usize) -> Lanes {
        point(self.starts[variable] + number as u64, self.field)
    }

    fn distinct_points(&self) -> usize {
        self.field.moduli.p.into_iter().fold(u32::MAX, u32::min) as usize
    }
}

impl Method {
    fn degrees(&self) -> &[Degrees] {
        match self {
            Self::Minors => &[],
            Self::Ratios(degrees) => degrees,
        }
    }

    /// The place, in a sample for this variable, of the leading coefficient of the first entry.
    fn lead(&self, variable: usize) -> usize {
        let earlier = self.degrees().iter().take(variable);
        earlier.fold(0, |place, d| place * (d.highest + 1) + d.leading)
    }
}

/// The point with this number. Fewer than p consecutive numbers give distinct points.
pub fn point(number: u64, field: &EightPrimes) -> Lanes {
    field.moduli.p.map(|p| (number % u64::from(p)) as u32)
}

/// With only one prime, each lane has a point of its own.
pub fn points_per_block(field: &EightPrimes) -> usize {
    if is_one_prime(field) {
        BLOCK * LANES
    } else {
        BLOCK
    }
}

/// The points with consecutive numbers from `first`.
pub fn block_of_points(first: u64, field: &EightPrimes) -> Block {
    let p = u64::from(field.moduli.p[0]);
    let spread =
        |k: usize| std::array::from_fn(|lane| ((first + (k * LANES + lane) as u64) % p) as u32);
    if is_one_prime(field) {
        std::array::from_fn(spread)
    } else {
        std::array::from_fn(|k| point(first + k as u64, field))
    }
}
