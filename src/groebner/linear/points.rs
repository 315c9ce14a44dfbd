//! Linear relations as a job for the modular driver: one elimination for each point.

use itertools::Itertools;

use super::{Row, ScaledRow};
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{LANES, Lanes};
use crate::modular::{
    Attempt, EightPrimes, Evaluation, Field, Image, Job, Point, Source, UNTIL_LUCKY, Witness,
    unlucky_unless,
};
use crate::number::random::Seed;
use crate::ring::{Coefficients, Ring, Scalar};

const ZERO: Lanes = [0; LANES];

/// The vectors, ready to be evaluated.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct AtPoints {
    /// The places of each vector's entries. Its values are its scale and then those entries.
    places: Vec<Vec<usize>>,
    values: Values,
    #[cfg_attr(feature = "cluster", serde(skip, default = "unused_seed"))]
    seed: Seed,
}

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
enum Values {
    Numbers(#[cfg_attr(feature = "cluster", serde(with = "crate::ring::portable"))] Vec<Scalar>),
    Functions(Evaluation),
}

/// A worker of a cluster is given its primes and points, and draws none.
#[cfg(feature = "cluster")]
fn unused_seed() -> Seed {
    Seed::of(&0u64)
}

/// A reduced vector that is 1 at its last place, and how it is made from the given ones.
struct Pivot {
    entries: Vec<Lanes>,
    combination: Vec<Lanes>,
}

/// For each vector that depends on earlier ones, the coordinates of its relation from some number on.
type Relations = Vec<Option<Vec<Lanes>>>;

impl AtPoints {
    pub fn new(field: &Coefficients, rows: &[ScaledRow], attempt: usize) -> Self {
        let places = rows
            .iter()
            .map(|row| row.entries.keys().copied().collect_vec())
            .collect_vec();
        let scalars = rows
            .iter()
            .flat_map(|row| [&row.scale].into_iter().chain(row.entries.values()))
            .collect_vec();
        let seed = Seed::of(&(&places, &scalars)).with(&attempt);

        let values = match field.own_names().len() {
            0 => Values::Numbers(scalars.into_iter().cloned().collect()),
            parameters => Values::Functions(Evaluation::new(parameters, &scalars)),
        };
        Self {
            places,
            values,
            seed,
        }
    }

    pub fn dependent_rows(&self, field: &Coefficients, context: &Context) -> Result<Vec<bool>> {
        let found = Source::new(field, self.seed, Vec::new()).retry(UNTIL_LUCKY, |source| {
            let image = source.fresh_field(context)?.in_every_lane();
            self.at_own_point(&image, self.places.len(), context)
        })?;
        Ok(found
            .into_iter()
            .flatten()
            .map(|relation| relation.is_some())
            .collect())
    }

    /// The relations of the dependent vectors, in the coordinates from `first` on. They agree with those
    /// at a fresh prime and point.
    pub fn relations(
        &self,
        field: &Coefficients,
        is_dependent: &[bool],
        first: usize,
        context: &Context,
    ) -> Result<Option<Vec<Row>>> {
        let job = Interpolation {
            vectors: self,
            field,
            is_dependent,
            first,
        };
        Source::new(field, self.seed.with(&first), Vec::new()).solve(&job, 1, context)
    }

    fn at_own_point(
        &self,
        field: &EightPrimes,
        first: usize,
        context: &Context,
    ) -> Attempt<Relations> {
        Ok(self
            .at(field, &[field.point().to_vec()], first, context)?
            .swap_remove(0))
    }

    fn at(
        &self,
        field: &EightPrimes,
        points: &[Point],
        first: usize,
        context: &Context,
    ) -> Attempt<Vec<Relations>> {
        let values = match &self.values {
            Values::Numbers(numbers) => vec![field.import(&numbers.iter().collect_vec())?],
            Values::Functions(functions) => functions.at(field, points, context)?,
        };
        values
            .iter()
            .map(|values| self.eliminate(field, values, first, context))
            .collect()
    }

    /// Reduces each vector by the pivots from its last place down, until it is zero or a new pivot.
    fn eliminate(
        &self,
        field: &EightPrimes,
        values: &[Lanes],
        first: usize,
        context: &Context,
    ) -> Attempt<Relations> {
        let width = self
            .places
            .iter()
            .flatten()
            .max()
            .map_or(0, |last| last + 1);
        let mut pivots: Vec<Option<Pivot>> = (0..width).map(|_| None).collect();
        let mut values = values.iter().copied();
        let (mut relations, mut scales) = (Vec::new(), Vec::new());

        for (number, places) in self.places.iter().enumerate() {
            let scale = values.next().expect("each vector has a scale");
            let mut entries = vec![ZERO; places.last().map_or(0, |last| last + 1)];
            for (&place, value) in places.iter().zip(&mut values) {
                entries[place] = value;
            }

            let mut combination = vec![ZERO; (number + 1).saturating_sub(first)];
            if let Some(own) = combination.last_mut() {
                *own = field.one();
                scales.push(scale);
            }

            while let Some(&last) = entries.last() {
                if last != ZERO {
                    let Some(pivot) = &pivots[entries.len() - 1] else {
                        break;
                    };
                    context.spend((entries.len() + combination.len()) as u64)?;
                    let factor = field.neg(&last);
                    field
                        .moduli
                        .add_scaled(&mut entries, &factor, &pivot.entries);
                    field.moduli.add_scaled(
                        &mut combination[..pivot.combination.len()],
                        &factor,
                        &pivot.combination,
                    );
                }
                entries.pop();
            }

            let Some(last) = entries.last() else {
                relations.push(Some(combination));
                continue;
            };
            let (inverse, place) = (field.inverse(last)?, entries.len() - 1);
            field.moduli.scale(&mut entries, &inverse);
            field.moduli.scale(&mut combination, &inverse);
            pivots[place] = Some(Pivot {
                entries,
                combination,
            });
            relations.push(None);
        }

        // These are relations among the vectors without their scales.
        let inverses = field.inverses(scales.clone())?;
        for relation in relations
            .iter_mut()
            .flatten()
            .filter(|relation| !relation.is_empty())
        {
            let length = relation.len();
            field.mul_each(relation, &inverses[..length]);
            field.moduli.scale(relation, &scales[length - 1]);
        }
        Ok(relations)
    }
}

struct Interpolation<'a> {
    vectors: &'a AtPoints,
    field: &'a Coefficients,
    is_dependent: &'a [bool],
    first: usize,
}

struct Shape {
    unknowns: Unknowns,
    witness: Witness,
}

/// Which entries of which relations are to be recovered.
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Unknowns {
    is_dependent: Vec<bool>,
    first: usize,
    /// For each relation, the coordinates that are not zero, counted from `first`. The last is its 1.
    supports: Vec<Vec<usize>>,
}

impl Unknowns {
    pub fn at(
        &self,
        vectors: &AtPoints,
        field: &EightPrimes,
        points: &[Point],
        context: &Context,
    ) -> Attempt<Vec<Image>> {
        let image = |relations| {
            Ok(unknowns(
                wanted(relations, &self.is_dependent, self.first)?,
                &self.supports,
            ))
        };
        vectors
            .at(field, points, self.first, context)?
            .into_iter()
            .map(image)
            .collect()
    }
}

/// The relations from number `first` on, if the same vectors are dependent as at the first point.
fn wanted(relations: Relations, is_dependent: &[bool], first: usize) -> Attempt<Vec<Vec<Lanes>>> {
    unlucky_unless(
        relations
            .iter()
            .map(Option::is_some)
            .eq(is_dependent.iter().copied()),
    )?;
    Ok(relations.into_iter().skip(first).flatten().collect())
}

/// The entries that have to be recovered. A last 1 is among them, so that there always is one.
fn unknowns(relations: Vec<Vec<Lanes>>, supports: &[Vec<usize>]) -> Image {
    let on_support = |(relation, support): (Vec<Lanes>, &Vec<usize>)| {
        support.iter().map(|&k| relation[k]).collect()
    };
    relations
        .into_iter()
        .zip(supports)
        .map(on_support)
        .collect()
}

impl Job for Interpolation<'_> {
    type Shape = Shape;
    type Answer = Vec<Row>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Shape> {
        let at_fresh_point = |source: &mut Source| -> Attempt<_> {
            let field = source.fresh_field(context)?;
            let relations =
                self.vectors
                    .at_own_point(&field.in_every_lane(), self.first, context)?;
            let relations = wanted(relations, self.is_dependent, self.first)?;
            let supports = relations
                .iter()
                .map(|relation| relation.iter().positions(|c| *c != ZERO).collect_vec())
                .collect_vec();
            Ok((field, relations, supports))
        };
        let (_, _, supports) = at_fresh_point(source)?;
        let (field, relations, same_supports) = at_fresh_point(source)?;
        unlucky_unless(supports == same_supports)?;

        let first_lane = |vector: Vec<Lanes>| vector.iter().map(|lanes| lanes[0]).collect();
        let coefficients = unknowns(relations, &supports)
            .into_iter()
            .map(first_lane)
            .collect();
        Ok(Shape {
            unknowns: Unknowns {
                is_dependent: self.is_dependent.to_vec(),
                first: self.first,
                supports,
            },
            witness: Witness {
                field,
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
        shape.unknowns.at(self.vectors, field, points, context)
    }

    #[cfg(feature = "cluster")]
    fn parcel(&self, shape: &Shape) -> Option<Vec<u8>> {
        Some(crate::groebner::portable::Outgoing::Relations(self.vectors, &shape.unknowns).packed())
    }

    fn confirm(
        &self,
        shape: Shape,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Vec<Row>> {
        shape.witness.confirm(&coefficients, context)?;
        unlucky_unless(
            coefficients
                .iter()
                .all(|relation| relation.last() == Some(&self.field.one())),
        )?;

        let relation = |(support, values): (Vec<usize>, Vec<Scalar>)| {
            support
                .into_iter()
                .map(|k| self.first + k)
                .zip(values)
                .collect()
        };
        Ok(shape
            .unknowns
            .supports
            .into_iter()
            .zip(coefficients)
            .map(relation)
            .collect())
    }
}
