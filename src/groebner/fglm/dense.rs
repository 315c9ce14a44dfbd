//! The walk of FGLM on dense vectors: modulo one prime, or modulo eight on the way to QQ or
//! a number field.
//!
//! A vector is a list of *chunks* of eight lanes. Modulo one prime a chunk holds eight coordinates, and
//! modulo eight primes it holds one. Either way, one vector instruction works on a whole chunk.

use itertools::Itertools;

use super::sparse::all_hold;
use super::walk::{Relation, Space, has_every_row, walk};
use crate::context::Context;
use crate::error::Result;
use crate::modular::simd::{Entry, LANES, Lanes, Sums};
use crate::modular::{
    Attempt, EightPrimes, Export, Field, Image, Job, OnePrime, Source, UNTIL_LUCKY, Witness,
    unlucky_unless,
};
use crate::monomial::{Monomial, TermOrder};
use crate::number::random::Seed;
use crate::ring::{Coefficients, Polynomial, Scalar, Term};

const ZERO: Lanes = [0; LANES];

/// The chunks of a vector that are not zero, each with its place.
#[derive(Default)]
struct Chunks {
    places: Vec<u32>,
    lanes: Vec<Lanes>,
}

/// A row of the echelon form. Its first half is a vector with −1 at the `pivot` coordinate, and its
/// second half says which combination of the inserted vectors that is.
struct EchelonRow {
    pivot: usize,
    chunks: Chunks,
}

/// A space with `PER_CHUNK` coordinates in each chunk.
struct Dense<'a, const PER_CHUNK: usize> {
    field: &'a EightPrimes,
    matrices: Vec<Vec<Chunks>>,
    /// The number of chunks in a vector.
    length: usize,
    echelon: Vec<EchelonRow>,
}

impl<'a, const PER_CHUNK: usize> Dense<'a, PER_CHUNK> {
    /// Runs the walk in `field`, on matrices whose entries `importer` maps there.
    fn relations<F: Field<Value: Entry>>(
        field: &'a EightPrimes,
        importer: &F,
        matrices: &[&[Polynomial]],
        order: &TermOrder,
        context: &Context,
    ) -> Attempt<Vec<Relation<Lanes>>> {
        let row_counts = matrices.iter().map(|matrix| matrix.len()).collect_vec();
        // A dependence has one coefficient more than the dimension.
        let length = (row_counts[row_counts.len() - 1] + 1).div_ceil(PER_CHUNK);

        let mut space = Self {
            field,
            matrices: Vec::new(),
            length,
            echelon: Vec::new(),
        };
        for matrix in matrices {
            space.matrices.push(
                matrix
                    .iter()
                    .map(|row| Self::import(importer, row))
                    .try_collect()?,
            );
        }
        walk(&mut space, &row_counts, order, context)
    }

    fn import<F: Field<Value: Entry>>(importer: &F, row: &Polynomial) -> Attempt<Chunks> {
        let mut chunks = Chunks::default();
        for (term, value) in row
            .iter()
            .zip(importer.import(&row.coefficients().collect_vec())?)
        {
            let place = (term.position() / PER_CHUNK) as u32;
            if chunks.places.last() != Some(&place) {
                chunks.places.push(place);
                chunks.lanes.push(ZERO);
            }
            Self::set(
                &mut chunks.lanes[chunks.places.len() - 1],
                term.position(),
                value.spread(),
            );
        }
        Ok(chunks)
    }

    fn set(chunk: &mut Lanes, coordinate: usize, value: Lanes) {
        if PER_CHUNK == 1 {
            *chunk = value
        } else {
            chunk[coordinate % PER_CHUNK] = value[0]
        }
    }

    fn get(chunk: Lanes, coordinate: usize) -> Lanes {
        if PER_CHUNK == 1 {
            chunk
        } else {
            chunk[coordinate % PER_CHUNK].spread()
        }
    }

    fn add_multiple(
        &self,
        sums: &mut [Sums],
        factor: Lanes,
        row: &Chunks,
        context: &Context,
    ) -> Result<()> {
        if factor != ZERO {
            context.spend(row.lanes.len() as u64)?;
            self.field
                .moduli
                .add_multiple(sums, &factor, &row.places, &row.lanes);
        }
        Ok(())
    }

    fn reduced(&self, sums: &[Sums]) -> Vec<Lanes> {
        sums.iter()
            .map(|sums| self.field.moduli.reduce(sums))
            .collect()
    }
}

impl<const PER_CHUNK: usize> Space for Dense<'_, PER_CHUNK> {
    type Vector = Vec<Lanes>;
    type Coefficient = Lanes;

    fn one(&self) -> Vec<Lanes> {
        let mut vector = vec![ZERO; self.length];
        Self::set(&mut vector[0], 0, self.field.one());
        vector
    }

    fn apply(&self, matrix: usize, vector: &Vec<Lanes>, context: &Context) -> Result<Vec<Lanes>> {
        let mut sums = vec![Sums::default(); self.length];
        for (k, row) in self.matrices[matrix].iter().enumerate() {
            self.add_multiple(&mut sums, Self::get(vector[k / PER_CHUNK], k), row, context)?;
        }
        Ok(self.reduced(&sums))
    }

    fn insert(&mut self, vector: &Vec<Lanes>, context: &Context) -> Attempt<Option<Vec<Lanes>>> {
        let (field, rank) = (self.field, self.echelon.len());
        let half = self.length * PER_CHUNK;

        let mut sums = vec![Sums::default(); 2 * self.length];
        let given = Chunks {
            places: (0..self.length as u32).collect(),
            lanes: vector.clone(),
        };
        self.add_multiple(&mut sums, field.one(), &given, context)?;
        for EchelonRow { pivot, chunks } in &self.echelon {
            let factor = Self::get(field.moduli.reduce(&sums[pivot / PER_CHUNK]), *pivot);
            self.add_multiple(&mut sums, factor, chunks, context)?;
        }

        let mut row = self.reduced(&sums);
        Self::set(&mut row[(half + rank) / PER_CHUNK], rank, field.one());
        let coordinate = |k: usize| Self::get(row[k / PER_CHUNK], k);
        let Some(pivot) = (0..half).find(|&k| coordinate(k) != ZERO) else {
            return Ok(Some((half..=half + rank).map(coordinate).collect()));
        };

        let scale = field.neg(&field.inverse(&coordinate(pivot))?);
        let occupied = row.iter().zip(0u32..).filter(|(chunk, _)| **chunk != ZERO);
        let (lanes, places) = occupied
            .map(|(chunk, place)| (field.mul(chunk, &scale), place))
            .unzip();
        self.echelon.push(EchelonRow {
            pivot,
            chunks: Chunks { places, lanes },
        });
        Ok(None)
    }
}

fn modulo_one_prime(
    field: &OnePrime,
    matrices: &[&[Polynomial]],
    order: &TermOrder,
    context: &Context,
) -> Attempt<Vec<Relation<u32>>> {
    let lanes = EightPrimes::new(field.prime().spread());
    let found = Dense::<LANES>::relations(&lanes, field, matrices, order, context)?;

    let first_lane = |relation: Relation<Lanes>| Relation {
        monomials: relation.monomials,
        coefficients: relation.coefficients.iter().map(|c| c[0]).collect(),
    };
    Ok(found.into_iter().map(first_lane).collect())
}

pub fn over_prime_field(
    field: &OnePrime,
    matrices: &[&[Polynomial]],
    order: &TermOrder,
    context: &Context,
) -> Attempt<Vec<Polynomial>> {
    let mut found = Vec::new();
    for relation in modulo_one_prime(field, matrices, order, context)? {
        let terms = relation
            .monomials
            .into_iter()
            .zip(field.export(&relation.coefficients));
        found.push(
            terms
                .filter(|(_, c)| !c.is_zero())
                .map(|(monomial, c)| Term::new(monomial, c))
                .collect(),
        );
    }
    Ok(found)
}

/// The relations over QQ or a number field. There are none if the walk seems to need rows that are
/// missing, or if too few primes split.
pub fn from_images(
    ring: &Coefficients,
    matrices: &[&[Polynomial]],
    order: &TermOrder,
    context: &Context,
) -> Result<Option<Vec<Polynomial>>> {
    let attempts = if has_every_row(matrices) && ring.extension_degree() == 1 {
        UNTIL_LUCKY
    } else {
        1
    };

    let seed = Seed::of(&(matrices, order)).with(ring);
    let mut source = Source::new(ring, seed, Vec::new());
    source.solve(
        &FromImages {
            ring,
            matrices,
            order,
        },
        attempts,
        context,
    )
}

struct FromImages<'a> {
    ring: &'a Coefficients,
    matrices: &'a [&'a [Polynomial]],
    order: &'a TermOrder,
}

impl Job for FromImages<'_> {
    /// The monomials of each relation. Every image is a whole walk, so the first also serves as witness.
    type Shape = (Vec<Vec<Monomial>>, Witness);
    type Answer = Vec<Polynomial>;

    fn learn(&self, source: &mut Source, context: &Context) -> Attempt<Self::Shape> {
        let field = source.fresh_field(context)?;
        let found = modulo_one_prime(&field, self.matrices, self.order, context)?;

        let (monomials, coefficients) = found
            .into_iter()
            .map(|f| (f.monomials, f.coefficients))
            .unzip();
        Ok((
            monomials,
            Witness {
                field,
                coefficients,
            },
        ))
    }

    fn replay(
        &self,
        (monomials, _): &Self::Shape,
        field: &EightPrimes,
        context: &Context,
    ) -> Attempt<Image> {
        let found = Dense::<1>::relations(field, field, self.matrices, self.order, context)?;

        unlucky_unless(
            found
                .iter()
                .map(|f| &f.monomials[0])
                .eq(monomials.iter().map(|list| &list[0])),
        )?;
        Ok(found.into_iter().map(|f| f.coefficients).collect())
    }

    fn confirm(
        &self,
        (monomials, witness): Self::Shape,
        coefficients: Vec<Vec<Scalar>>,
        context: &Context,
    ) -> Attempt<Self::Answer> {
        witness.confirm(&coefficients, context)?;

        let relations = monomials.into_iter().zip(coefficients);
        let relations = relations
            .map(|(monomials, coefficients)| Relation {
                monomials,
                coefficients,
            })
            .collect_vec();

        // Vectors that are independent modulo a prime are so in the ring. Only the relations are in doubt.
        if context.needs_proof() {
            unlucky_unless(all_hold(self.ring, self.matrices, &relations, context)?)?;
        } else {
            context.mark_probabilistic_if(true);
        }
        Ok(relations
            .into_iter()
            .map(|relation| relation.into_polynomial(self.ring))
            .collect())
    }
}
