//! The minimal primes of an ideal, from the irreducible pieces of its zero set.
//!
//! The pieces are taken by increasing codimension. A piece is needless if the generators of an earlier prime vanish on it,
//! which a substitution shows. Only the others have their ideals computed, by saturating their equations by the denominators.

use itertools::Itertools;

use super::cases::{Piece, Splitting};
use super::ideals::{Ideal, Space};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Polynomial;

impl Space {
    pub fn minimal_primes(
        &self,
        generators: &[Polynomial],
        context: &Context,
    ) -> Result<Vec<Ideal>> {
        let mut pieces = Vec::new();
        for piece in Splitting::pieces(self, generators, context)? {
            pieces.push((
                piece.solved.len() + self.codimension(&piece.prime, context)?,
                piece,
            ));
        }
        pieces.sort_by_key(|(codimension, _)| *codimension);

        let mut primes: Vec<Ideal> = Vec::new();
        for level in pieces.chunk_by(|a, b| a.0 == b.0) {
            let if_minimal = |(_, piece): &(usize, Piece), context: &Context| {
                for prime in &primes {
                    if self.vanishes_on(prime, piece, context)? {
                        return Ok(None);
                    }
                }
                self.ideal_of(piece, context).map(Some)
            };

            let found: Result<Vec<_>> =
                context.map_in_parallel(level.iter().collect(), pieces.len() > 8, if_minimal);
            primes.extend(found?.into_iter().flatten().unique());
        }
        Ok(primes)
    }

    fn vanishes_on(&self, ideal: &Ideal, piece: &Piece, context: &Context) -> Result<bool> {
        for g in ideal {
            let mut changed = None;
            for solved in &piece.solved {
                changed = solved
                    .substituted(changed.as_ref().unwrap_or(g), self, context)?
                    .or(changed);
            }

            let value = changed.as_ref().unwrap_or(g);
            if !value.is_zero()
                && !self.contains(&piece.prime, std::slice::from_ref(value), context)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn ideal_of(&self, piece: &Piece, context: &Context) -> Result<Ideal> {
        if piece.solved.is_empty() {
            return Ok(piece.prime.clone());
        }

        let equations = piece
            .solved
            .iter()
            .map(|solved| Polynomial::clone(&solved.equation));
        let denominators = piece.solved.iter().flat_map(|solved| &solved.denominators);
        let denominators = denominators.map(|a| Polynomial::clone(a)).collect_vec();
        self.saturation(
            equations.chain(piece.prime.iter().cloned()).collect(),
            &denominators,
            context,
        )
    }
}
