//! The least sum of some generators in each class modulo m.
//!
//! Take the classes for vertices, and join c to c + a by an edge of length a for each generator a.
//! The least sums are the lengths of the shortest paths from 0. The generators are taken in
//! ascending order, and after each one the table is right for those taken so far. The edges of one
//! generator form cycles, so bringing the table up to date is a walk around each cycle. That takes
//! O(m) steps.
//!
//! Source: the round-robin algorithm of S. Böcker and Zs. Lipták, *A fast and simple algorithm for
//! the money changing problem*, 2007.

use num_integer::Integer as _;

use crate::context::Context;
use crate::error::{Result, ensure};
use crate::limits;

/// The entry of a class that no sum has reached yet.
const UNREACHED: u64 = u64::MAX;

pub struct ShortestPaths {
    /// The least sum in each class.
    pub least: Vec<u64>,
    /// The generators, ascending, that are not sums of smaller ones and the modulus.
    pub needed: Vec<u64>,
}

pub fn shortest_paths(
    generators: &[u64],
    modulus: u64,
    context: &Context,
) -> Result<ShortestPaths> {
    ensure!(
        modulus <= limits::LISTED as u64,
        Limit,
        "an Apéry set of {modulus} elements passes the limit of {}",
        limits::LISTED
    );

    let mut ascending = generators.to_vec();
    ascending.sort_unstable();

    let mut least = vec![UNREACHED; modulus as usize];
    least[0] = 0;
    let mut needed = Vec::new();
    for generator in ascending {
        if generator < least[(generator % modulus) as usize] {
            context.spend(4 * modulus)?;
            add_generator(&mut least, generator);
            needed.push(generator);
        }
    }
    Ok(ShortestPaths { least, needed })
}

/// Lowers each entry that a sum with the new generator improves on.
fn add_generator(least: &mut [u64], generator: u64) {
    let modulus = least.len();
    let step = (generator % modulus as u64) as usize;
    let cycle_count = step.gcd(&modulus);
    let cycle_length = modulus / cycle_count;

    // The least entry of a cycle cannot be lowered, and one turn from there settles all the others.
    // Two turns from any start include that turn.
    for start in 0..cycle_count {
        let mut class = start;
        let mut sum = least[start];
        for _ in 0..2 * cycle_length {
            class += step;
            if class >= modulus {
                class -= modulus;
            }
            sum = sum.saturating_add(generator).min(least[class]);
            least[class] = sum;
        }
    }
}
