//! Sharing a list of rows among threads.

use std::ops::Range;

use crate::context::Context;
use crate::error::Result;

/// Below this many terms, a second thread costs more than it saves.
const PARALLEL_TERMS: usize = 20_000;
/// The terms that a thread takes at one time.
const CHUNK_TERMS: usize = PARALLEL_TERMS / 4;

/// Gives the results for the items that have these numbers.
type ChunkMap<'a, T> = dyn Fn(Range<usize>, &Context) -> Result<Vec<T>> + Sync + 'a;

/// Maps `count` items that have about `terms` terms in all, on every thread if the terms are many.
pub fn map_in_chunks<T: Send>(
    count: usize,
    terms: usize,
    map: &ChunkMap<T>,
    context: &Context,
) -> Result<Vec<T>> {
    if terms < PARALLEL_TERMS {
        return map(0..count, context);
    }

    let chunks = ranges(count, (count * CHUNK_TERMS).div_ceil(terms));
    let mut results = Vec::with_capacity(count);
    for mut chunk in context.map_in_parallel(chunks, true, map)? {
        results.append(&mut chunk);
    }
    Ok(results)
}

/// Cuts `0..count` into ranges of the given length. The last may be shorter.
fn ranges(count: usize, length: usize) -> Vec<Range<usize>> {
    (0..count)
        .step_by(length)
        .map(|start| start..count.min(start + length))
        .collect()
}
