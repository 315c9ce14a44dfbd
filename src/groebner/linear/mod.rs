//! The linear relations among vectors over a field, such as QQ(t…), without eliminating over fractions.
//!
//! At a point modulo a prime the vectors are numbers. One elimination there shows which of them depend on
//! those before. Where it finds independence, that is a proof. The relations themselves are interpolated
//! from eliminations at many points. They are then checked exactly, or else at a fresh prime and point, in
//! which case they are marked as probabilistic.
//!
//! - `scaled` holds a vector as a multiple of one with polynomial entries.
//! - `points` is the job for the modular driver.

pub(super) mod points;
mod scaled;

use itertools::Itertools;

pub use scaled::{Row, ScaledRow, quotient};

use super::SMALL_WORK;
use crate::context::Context;
use crate::error::Result;
use crate::ring::linear::{Span, add_multiple, relations_among};
use crate::ring::{Coefficients, Reduction, Ring};
use points::AtPoints;

/// Up to this many machine words, exact elimination is quicker than setting up the primes.
const TINY: u64 = 150;

/// Up to this many, all of each relation is recovered even if less is wanted, so that it can be proved.
const SMALL: u64 = 1500;

/// After this many unlucky points, the fault is taken to lie with the interpolation.
const ATTEMPTS: usize = 3;

/// Some vectors, and what is known of the relations among them.
pub struct LinearSystem {
    field: Coefficients,
    rows: Vec<ScaledRow>,
    /// Whether each vector is a combination of those before it. Where it is false it is certain, provided
    /// that it is right before that place.
    pub is_dependent: Vec<bool>,
    at_points: Option<AtPoints>,
    size: u64,
}

impl LinearSystem {
    /// `attempt` counts the times that [`relations`](Self::relations) has failed for this problem.
    pub fn new(
        field: &Coefficients,
        rows: Vec<ScaledRow>,
        attempt: usize,
        context: &Context,
    ) -> Result<Self> {
        let size = rows
            .iter()
            .flat_map(|row| row.entries.values())
            .map(|c| field.size(c))
            .sum();
        let has_images = matches!(
            field.capabilities().reduction,
            Reduction::ModuloPrimes | Reduction::AtPoints { .. }
        );
        let is_narrow = rows
            .iter()
            .flat_map(|row| row.entries.keys())
            .unique()
            .count()
            <= 1;

        let mut system = Self {
            field: field.clone(),
            rows,
            is_dependent: Vec::new(),
            at_points: None,
            size,
        };
        if has_images
            && size > TINY
            && !is_narrow
            && attempt < ATTEMPTS
            && !context.wants_general_method()
        {
            let at_points = AtPoints::new(field, &system.rows, attempt);
            system.is_dependent = at_points.dependent_rows(field, context)?;
            system.at_points = Some(at_points);
        } else {
            let mut span = Span::new(field, false);
            for row in &system.rows {
                system
                    .is_dependent
                    .push(span.insert(row.entries.clone(), context)?.is_some());
            }
        }
        Ok(system)
    }

    /// For each dependent vector from number `first` on, the relation that has 1 there and 0 at the other
    /// dependent ones. Its coordinates before `first` are left out. There is none if the point was unlucky.
    pub fn relations(&self, first: usize, context: &Context) -> Result<Option<Vec<Row>>> {
        let found = match &self.at_points {
            Some(at_points) => self.interpolated(at_points, first, context)?,
            None => Some(self.exact(context)?),
        };

        let wanted_part =
            |mut relation: Row| Some(relation.split_off(&first)).filter(|part| !part.is_empty());
        Ok(found.map(|relations| relations.into_iter().filter_map(wanted_part).collect()))
    }

    pub fn into_rows(self) -> Vec<ScaledRow> {
        self.rows
    }

    fn exact(&self, context: &Context) -> Result<Vec<Row>> {
        context.announce_strategy(|| "linear relations: in exact arithmetic".into());
        let field = &self.field;
        let mut relations = relations_among(
            field,
            self.rows.iter().map(|row| row.entries.clone()).collect(),
            context,
        )?;

        for relation in &mut relations {
            let (&last, _) = relation.last_key_value().expect("a relation is not zero");
            for (&k, c) in relation.iter_mut() {
                let ratio =
                    scaled::quotient(field, &self.rows[last].scale, &self.rows[k].scale, context)?;
                *c = field.mul_in(c, &ratio, context)?;
            }
        }
        Ok(relations)
    }

    fn interpolated(
        &self,
        at_points: &AtPoints,
        first: usize,
        context: &Context,
    ) -> Result<Option<Vec<Row>>> {
        context.announce_strategy(|| "linear relations: at points modulo primes".into());
        let first = if context.needs_proof() || self.size <= SMALL {
            0
        } else {
            first
        };
        let Some(relations) =
            at_points.relations(&self.field, &self.is_dependent, first, context)?
        else {
            return Ok(None);
        };

        let check = || self.all_hold(&relations, context);
        let verdict = match first {
            _ if context.needs_proof() => Some(check()?),
            0 if self.size <= SMALL => context.within_budget(SMALL_WORK, check)?,
            _ => None,
        };
        context.mark_probabilistic_if(verdict.is_none());
        Ok((verdict != Some(false)).then_some(relations))
    }

    /// Checks whole relations, in polynomial arithmetic.
    fn all_hold(&self, relations: &[Row], context: &Context) -> Result<bool> {
        let field = &self.field;
        for relation in relations {
            let scaled = relation
                .iter()
                .map(|(&k, c)| Ok((k, field.mul_in(c, &self.rows[k].scale, context)?)));
            let cofactors = ScaledRow::new(field, scaled.collect::<Result<_>>()?, context)?;

            let mut sum = Row::new();
            for (&k, c) in &cofactors.entries {
                add_multiple(field, &mut sum, c, &self.rows[k].entries, context)?;
            }
            if !sum.is_empty() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The whole relations among some vectors, in reduced echelon form.
pub fn all_relations(
    field: &Coefficients,
    rows: &[ScaledRow],
    context: &Context,
) -> Result<Vec<Row>> {
    for attempt in 0.. {
        let system = LinearSystem::new(field, rows.to_vec(), attempt, context)?;
        if !system.is_dependent.contains(&true) {
            break;
        }
        if let Some(relations) = system.relations(0, context)? {
            return Ok(relations);
        }
    }
    Ok(Vec::new())
}

/// The coordinates of each target in a basis of a space that holds them all.
pub fn coordinates_in(
    field: &Coefficients,
    basis: &[ScaledRow],
    targets: &[ScaledRow],
    context: &Context,
) -> Result<Vec<Row>> {
    let mut relations = all_relations(field, &[basis, targets].concat(), context)?;
    for relation in &mut relations {
        relation.pop_last();
        relation.values_mut().for_each(|c| *c = field.neg(c));
    }
    Ok(relations)
}
