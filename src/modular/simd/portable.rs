//! The kernels in plain Rust. They run everywhere, and the others are tested against them.

use super::{Block, Entry, Factor, LANES, Lanes, Moduli, Sums};

pub fn reduce(moduli: &Moduli, sums: &Sums) -> Lanes {
    std::array::from_fn(|i| moduli.reduce_lane(i, *sums.clone().lane(i)))
}

pub fn mul(moduli: &Moduli, a: &Lanes, b: &Lanes) -> Lanes {
    std::array::from_fn(|i| moduli.reduce_lane(i, u64::from(a[i]) * u64::from(b[i])))
}

row_kernels!();

pub fn block_dot<F: Factor>(
    moduli: &Moduli,
    start: &Block,
    factors: &[F],
    blocks: &[Block],
) -> Block {
    let mut sums = *start;
    for (factor, block) in factors.iter().zip(blocks) {
        for (place, sum) in sums.iter_mut().enumerate() {
            *sum = moduli.add(*sum, mul(moduli, &factor.at(place), &block[place]));
        }
    }
    sums
}

pub fn add_multiple<E: Entry>(
    moduli: &Moduli,
    block: &mut [Sums],
    multiplier: &Lanes,
    columns: &[u32],
    entries: &[E],
) {
    for (&column, entry) in columns.iter().zip(entries) {
        let (sums, entry) = (&mut block[column as usize], entry.spread());
        for i in 0..LANES {
            let sum = *sums.lane(i) + u64::from(multiplier[i]) * u64::from(entry[i]);
            *sums.lane(i) = sum.min(sum.wrapping_sub(u64::from(moduli.p[i]) << 32));
        }
    }
}
