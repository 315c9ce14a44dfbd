//! The FGLM walk on dense vectors in SIMD lanes: modulo one prime, or modulo eight on the way to QQ.

use itertools::Itertools;

use super::{Operator, Space, walk};
use crate::control::spend;
use crate::groebner::f4::simd::{Entry, LANES, Lanes, Sums};
use crate::groebner::f4::{Arithmetic, EightPrimes, Export, OnePrime};
use crate::groebner::reconstruct::{confirm, lift};
use crate::monomial::TermOrder;
use crate::number::prime::Primes;
use crate::number::random::Seed;
use crate::ring::Scalar;
use crate::ring::terms::Terms;

/// Chunks of lanes, each with its place.
#[derive(Default)]
struct Chunks {
    places: Vec<u32>,
    lanes: Vec<Lanes>,
}

/// With one prime, the lanes of a chunk are `PER` = 8 coordinates; with eight primes, `PER` = 1.
struct Dense<'a, const PER: usize> {
    field: &'a EightPrimes,
    operators: Vec<Vec<Chunks>>,
    /// Chunks in a vector. An echelon row has as many again for its combination.
    length: usize,
    /// Each row with its pivot coordinate, where it is −1.
    echelon: Vec<(usize, Chunks)>,
}

impl<'a, const PER: usize> Dense<'a, PER> {
    fn new<A: Arithmetic<C: Entry>>(
        field: &'a EightPrimes,
        importer: &A,
        operators: &[Operator<Scalar>],
    ) -> Option<Self> {
        let row = |entries: &crate::ring::linear::Entries<usize, Scalar>| {
            let mut row = Chunks::default();
            for (&k, c) in entries.keys().zip(importer.import(&entries.values().collect_vec())?) {
                if row.places.last() != Some(&((k / PER) as u32)) {
                    row.places.push((k / PER) as u32);
                    row.lanes.push([0; LANES]);
                }
                Self::set(row.lanes.last_mut()?, k, c.spread());
            }
            Some(row)
        };
        let length = (operators[operators.len() - 1].len() + 1).div_ceil(PER);
        let operators = operators.iter().map(|rows| rows.iter().map(row).collect()).collect::<Option<_>>()?;
        Some(Self { field, operators, length, echelon: Vec::new() })
    }

    fn set(chunk: &mut Lanes, coordinate: usize, value: Lanes) {
        if PER == 1 { *chunk = value } else { chunk[coordinate % PER] = value[0] }
    }

    fn get(chunk: Lanes, coordinate: usize) -> Lanes {
        if PER == 1 { chunk } else { chunk[coordinate % PER].spread() }
    }

    fn add_multiple(&self, sums: &mut [Sums], c: Lanes, row: &Chunks) {
        if c != [0; LANES] {
            spend(row.lanes.len() as u64);
            self.field.moduli.add_multiple(sums, &c, &row.places, &row.lanes);
        }
    }

    fn reduced(&self, sums: &[Sums]) -> Vec<Lanes> {
        sums.iter().map(|sums| self.field.moduli.reduce(sums)).collect()
    }
}

impl<const PER: usize> Space for Dense<'_, PER> {
    type Vector = Vec<Lanes>;
    type Coefficient = Lanes;

    fn one(&self) -> Vec<Lanes> {
        let mut vector = vec![[0; LANES]; self.length];
        Self::set(&mut vector[0], 0, self.field.one());
        vector
    }

    fn apply(&self, operator: usize, vector: &Vec<Lanes>) -> Vec<Lanes> {
        let mut sums = vec![Sums::default(); self.length];
        self.operators[operator]
            .iter()
            .enumerate()
            .for_each(|(k, row)| self.add_multiple(&mut sums, Self::get(vector[k / PER], k), row));
        self.reduced(&sums)
    }

    fn insert(&mut self, vector: &Vec<Lanes>) -> Option<Option<Vec<Lanes>>> {
        let (field, rank, length) = (self.field, self.echelon.len(), self.length);
        let mut sums = vec![Sums::default(); 2 * length];
        self.add_multiple(
            &mut sums,
            field.one(),
            &Chunks { places: (0..length as u32).collect(), lanes: vector.clone() },
        );
        for (pivot, row) in &self.echelon {
            let c = Self::get(field.moduli.reduce(&sums[pivot / PER]), *pivot);
            self.add_multiple(&mut sums, c, row);
        }
        let mut row = self.reduced(&sums);
        Self::set(&mut row[length + rank / PER], rank, field.one());
        let at = |k: usize| Self::get(row[k / PER], k);
        let Some(pivot) = (0..length * PER).find(|&k| at(k) != [0; LANES]) else {
            return Some(Some((0..=rank).map(|k| at(length * PER + k)).collect()));
        };
        let scale = field.neg(&field.inverse(&at(pivot))?);
        let present = row.iter().zip(0u32..).filter(|(chunk, _)| **chunk != [0; LANES]);
        let (lanes, places) = present.map(|(chunk, place)| (field.mul(chunk, &scale), place)).unzip();
        self.echelon.push((pivot, Chunks { places, lanes }));
        Some(None)
    }
}

fn with_one_prime(
    field: &OnePrime,
    operators: &[Operator<Scalar>],
    order: &TermOrder,
) -> Option<Vec<Terms<u32>>> {
    let lanes = EightPrimes::new(field.prime().spread());
    let found = walk(&mut Dense::<LANES>::new(&lanes, field, operators)?, operators, order)?;
    Some(found.into_iter().map(|f| f.into_iter().map(|(m, c)| (m, c[0])).collect()).collect())
}

pub fn modulo(
    field: &OnePrime,
    operators: &[Operator<Scalar>],
    order: &TermOrder,
) -> Option<Vec<Terms<Scalar>>> {
    let export = |f: Terms<u32>| {
        let (monomials, entries): (Vec<_>, Vec<_>) = f.into_iter().unzip();
        monomials.into_iter().zip(field.export(&entries)).collect()
    };
    Some(with_one_prime(field, operators, order)?.into_iter().map(export).collect())
}

/// The relations over QQ, confirmed by a fresh prime. `round` varies the primes.
pub fn over_rationals(
    operators: &[Operator<Scalar>],
    order: &TermOrder,
    round: u64,
) -> Option<Vec<Terms<Scalar>>> {
    let mut primes = Primes::new(Seed::of(&((operators, order), round)));
    let fresh = OnePrime::image(&mut primes, 0);
    let witness = with_one_prime(&fresh, operators, order)?;
    let lifted = lift(&mut primes, |field| {
        let found = walk(&mut Dense::<1>::new(field, field, operators)?, operators, order)?;
        let same_shape = found.iter().map(|f| &f[0].0).eq(witness.iter().map(|f| &f[0].0));
        same_shape.then(|| found.iter().map(|f| f.iter().map(|(_, c)| field.residues(c)).collect()).collect())
    })?;
    let (monomials, expected): (Vec<Vec<_>>, Vec<Vec<_>>) =
        witness.into_iter().map(|f| f.into_iter().unzip()).unzip();
    let confirmed = confirm(&lifted, &fresh, expected.iter().map(Vec::as_slice));
    confirmed.then(|| {
        monomials
            .into_iter()
            .zip(lifted)
            .map(|(monomials, c)| monomials.into_iter().zip(c).collect())
            .collect()
    })
}
