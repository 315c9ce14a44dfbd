//! What F4 asks of a field, beyond its arithmetic.

use std::ops::Range;
use std::sync::Arc;

use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, Field};
use crate::number::random::Random;

/// A sparse row. The first entry leads, and the others are in no particular order.
#[derive(Clone)]
pub struct Row<V> {
    /// The monomial of each entry, or its column once the row is in a matrix.
    pub indices: Vec<u32>,
    /// In a commutative algebra, all the multiples of an element share these.
    pub entries: Arc<[V]>,
}

/// A row that is used to clear its leading column in other rows.
pub struct Pivot<V> {
    pub row: Row<V>,
    /// −1 divided by the leading entry, in the fields whose elimination uses it.
    pub scale: V,
}

/// Gaussian elimination on a dense *block*, which holds one row in each of its *lanes*.
///
/// A row matters only up to a non-zero factor, so a field may rescale it at any time. The provided
/// methods suit a finite field. They charge nothing, because there the callers count the work by
/// terms. Over QQ it depends on the size of the numbers too.
pub trait Elimination: Field {
    type Block: Send + Sync;
    const ROWS_PER_BLOCK: usize = 1;

    /// A block of zeros.
    fn new_block(&self, column_count: usize) -> Self::Block;

    /// Writes a row into an empty lane.
    fn load(&self, block: &mut Self::Block, lane: usize, row: &Row<Self::Value>);

    /// Clears the pivot's leading column in every lane. Returns the work done, for the caller to
    /// spend. It is 0 if there was nothing to clear.
    fn eliminate(&self, block: &mut Self::Block, pivot: &Pivot<Self::Value>) -> u64;

    /// The first lane that is not zero in a column. Like [`entry`](Self::entry), this may reduce
    /// the sums that the block holds there.
    fn first_lane(&self, block: &mut Self::Block, column: usize) -> Option<usize>;

    /// An entry of the block, unless it is zero.
    fn entry(&self, block: &mut Self::Block, lane: usize, column: usize) -> Option<Self::Value>;

    /// Sets some columns to zero. A block can be used again once all its occupied columns are
    /// cleared.
    fn clear(&self, block: &mut Self::Block, columns: Range<usize>);

    /// Fails as unlucky if the image of a leading coefficient is not a unit.
    fn require_unit(&self, lead: &Self::Value) -> Attempt<()> {
        self.inverse(lead).map(drop)
    }

    /// The [`Pivot::scale`] for each of these leading entries.
    fn pivot_scales(&self, leads: Vec<Self::Value>) -> Attempt<Vec<Self::Value>> {
        let mut scales = self.inverses(leads)?;
        for scale in &mut scales {
            *scale = self.neg(scale);
        }
        Ok(scales)
    }

    /// Rescales a row that was just built to the form that elimination needs.
    fn prepare_row(&self, _entries: &mut [Self::Value], _context: &Context) -> Result<()> {
        Ok(())
    }

    /// Rescales a row to the form that basis elements have.
    fn normalize_row(&self, entries: &mut [Self::Value], _context: &Context) -> Attempt<()> {
        let inverse = self.inverse(&entries[0])?;
        self.mul_each(entries, &vec![inverse; entries.len()]);
        Ok(())
    }

    /// The number of elements of the field, if it offers
    /// [`add_random_multiples`](Self::add_random_multiples).
    fn size_for_random_combinations(&self) -> Option<u32> {
        None
    }

    /// Adds an independent, uniformly random multiple of a row to each lane.
    fn add_random_multiples(
        &self,
        _block: &mut Self::Block,
        _row: &Row<Self::Value>,
        _random: &mut Random,
    ) {
        unreachable!("this field does not offer random combinations")
    }

    /// The work of the product a·b, for the caller to spend.
    #[inline]
    fn product_work(&self, _a: &Self::Value, _b: &Self::Value) -> u64 {
        0
    }

    /// The work of exporting a row, for the caller to spend.
    fn export_work(&self, _entries: &[Self::Value]) -> u64 {
        0
    }

    /// [`Field::mul_each_by_power`], with the work of its products spent as it goes.
    fn mul_each_by_power_in(
        &self,
        values: &mut [Self::Value],
        bases: &[Self::Value],
        exponent: u32,
        _context: &Context,
    ) -> Result<()> {
        self.mul_each_by_power(values, bases, exponent);
        Ok(())
    }
}
