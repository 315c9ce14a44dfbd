//! What F4 asks of its coefficients, and the version for any prime below 2^63.

use std::ops::Range;
use std::sync::Arc;

use crate::number::prime;
use crate::number::random::Random;
use crate::ring::Scalar;

/// A sparse row. The first entry leads; the others are in no particular order. The indices are
/// monomials, or columns once the row is in a matrix.
#[derive(Clone)]
pub struct Row<C> {
    pub indices: Vec<u32>,
    pub entries: Arc<[C]>,
}

/// A row that clears its leading column, with −1 over its leading entry.
pub struct Pivot<C> {
    pub row: Row<C>,
    pub scale: C,
}

/// Arithmetic in a field, and elimination on a dense block of [`ROWS`](Self::ROWS) rows at once.
///
/// Rows matter only up to a factor. An operation returns `None` when a prime proves unfit.
pub trait Arithmetic: Sync {
    type C: Clone + Send + Sync;
    type Block: Send + Sync;
    const ROWS: usize = 1;

    fn import(&self, values: &[&Scalar]) -> Option<Vec<Self::C>>;
    fn one(&self) -> Self::C;
    fn add(&self, a: &Self::C, b: &Self::C) -> Self::C;
    fn neg(&self, a: &Self::C) -> Self::C;
    fn mul(&self, a: &Self::C, b: &Self::C) -> Self::C;
    fn inverse(&self, a: &Self::C) -> Option<Self::C>;

    /// `row[k] *= factors[k]`.
    fn mul_rows(&self, row: &mut [Self::C], factors: &[Self::C]) {
        row.iter_mut().zip(factors).for_each(|(a, b)| *a = self.mul(a, b));
    }

    /// Rescales a row that was just built, if elimination needs that.
    fn tidy(&self, _row: &mut [Self::C]) {}

    /// Rescales a row to the form that basis elements have.
    fn normalize(&self, row: &mut [Self::C]) -> Option<()> {
        let inverse = self.inverse(&row[0])?;
        self.mul_rows(row, &vec![inverse; row.len()]);
        Some(())
    }

    /// The scales of pivots with these leading entries.
    fn scales(&self, leads: Vec<Self::C>) -> Option<Vec<Self::C>> {
        Some(inverses(self, leads)?.iter().map(|inverse| self.neg(inverse)).collect())
    }

    /// A block of zeros.
    fn block(&self, columns: usize) -> Self::Block;
    /// Writes a row into an empty lane.
    fn load(&self, block: &mut Self::Block, lane: usize, row: &Row<Self::C>);
    /// Clears the pivot's leading column in every lane. Returns whether there was anything to clear.
    fn eliminate(&self, block: &mut Self::Block, pivot: &Pivot<Self::C>) -> bool;
    /// The first lane that is not zero in a column.
    fn first_lane(&self, block: &mut Self::Block, column: usize) -> Option<usize>;
    fn entry(&self, block: &mut Self::Block, lane: usize, column: usize) -> Option<Self::C>;
    /// Sets `columns` to zero. A block is empty again once all its occupied columns are cleared.
    fn clear(&self, block: &mut Self::Block, columns: Range<usize>);

    /// The number of elements of the field, if [`mix`](Self::mix) is available.
    fn order(&self) -> Option<u32> {
        None
    }

    /// Adds a random multiple of a row to each lane.
    fn mix(&self, _block: &mut Self::Block, _row: &Row<Self::C>, _random: &mut Random) {
        unreachable!("only asked for when `order` offers it")
    }
}

/// An arithmetic whose normalised rows can be read back into the field.
pub trait Export: Arithmetic {
    /// The entries divided by the first.
    fn export(&self, row: &[Self::C]) -> Vec<Scalar>;
}

/// `row[k] *= bases[k]^exponent`.
pub fn times_power<A: Arithmetic>(field: &A, row: &mut [A::C], bases: &[A::C], exponent: u32) {
    if exponent < 6 {
        return (0..exponent).for_each(|_| field.mul_rows(row, bases));
    }
    let mut squares = bases.to_vec();
    field.mul_rows(&mut squares, bases);
    times_power(field, row, &squares, exponent / 2);
    times_power(field, row, bases, exponent % 2);
}

/// All the inverses for the price of one (Montgomery's trick).
pub fn inverses<A: Arithmetic + ?Sized>(field: &A, mut values: Vec<A::C>) -> Option<Vec<A::C>> {
    let mut product = field.one();
    let mut before = Vec::with_capacity(values.len());
    for value in &values {
        let next = field.mul(&product, value);
        before.push(std::mem::replace(&mut product, next));
    }
    let mut inverse = field.inverse(&product)?;
    for (value, before) in values.iter_mut().zip(before).rev() {
        (*value, inverse) = (field.mul(&inverse, &before), field.mul(&inverse, value));
    }
    Some(values)
}

/// GF(p) for the primes that do not fit a vector lane: 2, and those past 2^31.
pub struct AnyPrime(pub u64);

impl Arithmetic for AnyPrime {
    type C = u64;
    /// Sums below p·2^64, so that only the high word ever needs correcting.
    type Block = Vec<u128>;

    fn import(&self, values: &[&Scalar]) -> Option<Vec<u64>> {
        Some(values.iter().map(|c| *c.word()).collect())
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        prime::add(*a, *b, self.0)
    }

    fn neg(&self, a: &u64) -> u64 {
        prime::neg(*a, self.0)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        prime::mul(*a, *b, self.0)
    }

    fn inverse(&self, a: &u64) -> Option<u64> {
        prime::inverse(*a, self.0)
    }

    fn block(&self, columns: usize) -> Vec<u128> {
        vec![0; columns]
    }

    fn load(&self, block: &mut Vec<u128>, _lane: usize, row: &Row<u64>) {
        row.indices.iter().zip(&*row.entries).for_each(|(&column, &c)| block[column as usize] = c.into());
    }

    fn eliminate(&self, block: &mut Vec<u128>, Pivot { row, scale }: &Pivot<u64>) -> bool {
        let lead = row.indices[0] as usize;
        let Some(value) = self.entry(block, 0, lead) else { return false };
        let multiplier = u128::from(self.mul(&value, scale));
        for (&column, &c) in row.indices.iter().zip(&*row.entries) {
            let sum = block[column as usize] + multiplier * u128::from(c);
            let high = (sum >> 64) as u64;
            block[column as usize] =
                u128::from(high.min(high.wrapping_sub(self.0))) << 64 | u128::from(sum as u64);
        }
        block[lead] = 0;
        true
    }

    fn first_lane(&self, block: &mut Vec<u128>, column: usize) -> Option<usize> {
        self.entry(block, 0, column).map(|_| 0)
    }

    fn entry(&self, block: &mut Vec<u128>, _lane: usize, column: usize) -> Option<u64> {
        let sum = Some(&mut block[column]).filter(|sum| **sum != 0)?;
        *sum %= u128::from(self.0);
        (*sum != 0).then_some(*sum as u64)
    }

    fn clear(&self, block: &mut Vec<u128>, columns: Range<usize>) {
        block[columns].fill(0);
    }
}

impl Export for AnyPrime {
    fn export(&self, row: &[u64]) -> Vec<Scalar> {
        row.iter().map(|&c| Scalar::new(c)).collect()
    }
}
