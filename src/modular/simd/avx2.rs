//! The kernels with AVX2 instructions.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{BLOCK, Block, Entry, Factor, Lanes, Moduli, Sums};

/// The even lanes and the odd lanes, each in the low halves of four 64-bit fields.
#[inline]
#[target_feature(enable = "avx2")]
fn halves(lanes: Lanes) -> [__m256i; 2] {
    [cast(lanes), _mm256_srli_epi64::<32>(cast(lanes))]
}

#[inline]
#[target_feature(enable = "avx2")]
fn montgomery(moduli: &Moduli, sums: [__m256i; 2]) -> Lanes {
    let (p, factor) = (halves(moduli.p), halves(moduli.factor));
    let exact = |i: usize| {
        _mm256_add_epi64(
            sums[i],
            _mm256_mul_epu32(_mm256_mul_epu32(sums[i], factor[i]), p[i]),
        )
    };
    let r = _mm256_blend_epi32::<0b1010_1010>(_mm256_srli_epi64::<32>(exact(0)), exact(1));
    cast(_mm256_min_epu32(r, _mm256_sub_epi32(r, p[0])))
}

#[target_feature(enable = "avx2")]
pub fn reduce(moduli: &Moduli, sums: &Sums) -> Lanes {
    montgomery(moduli, cast(sums.0))
}

#[inline]
#[target_feature(enable = "avx2")]
pub fn mul(moduli: &Moduli, a: &Lanes, b: &Lanes) -> Lanes {
    let (a, b) = (halves(*a), halves(*b));
    montgomery(
        moduli,
        [_mm256_mul_epu32(a[0], b[0]), _mm256_mul_epu32(a[1], b[1])],
    )
}

row_kernels!(#[target_feature(enable = "avx2")]);

#[inline]
#[target_feature(enable = "avx2")]
pub fn block_dot<F: Factor>(
    moduli: &Moduli,
    start: &Block,
    factors: &[F],
    blocks: &[Block],
) -> Block {
    /// The sums of this many places stay in registers.
    const PLACES: usize = 4;

    let shifted = |lanes: Lanes| halves(lanes).map(|half| _mm256_slli_epi64::<32>(half));
    let bound = shifted(moduli.p);
    let (factor_pairs, last_factor) = factors.as_chunks::<2>();
    let (block_pairs, last_block) = blocks[..factors.len()].as_chunks::<2>();

    let mut result = *start;
    for first in (0..BLOCK).step_by(PLACES) {
        let mut sums = [[_mm256_setzero_si256(); 2]; PLACES];
        for k in 0..PLACES {
            sums[k] = shifted(start[first + k]);
        }

        // Two products are together below p·2^32, so one subtraction serves for both.
        for (a, b) in factor_pairs.iter().zip(block_pairs) {
            for (k, sum) in sums.iter_mut().enumerate() {
                add_product(sum, a[0].at(first + k), b[0][first + k]);
                add_product(sum, a[1].at(first + k), b[1][first + k]);
                keep_below(sum, bound);
            }
        }
        for (a, b) in last_factor.iter().zip(last_block) {
            for (k, sum) in sums.iter_mut().enumerate() {
                add_product(sum, a.at(first + k), b[first + k]);
                keep_below(sum, bound);
            }
        }

        for k in 0..PLACES {
            result[first + k] = montgomery(moduli, sums[k]);
        }
    }
    result
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_product(sum: &mut [__m256i; 2], a: Lanes, b: Lanes) {
    let (a, b) = (halves(a), halves(b));
    for i in 0..2 {
        sum[i] = _mm256_add_epi64(sum[i], _mm256_mul_epu32(a[i], b[i]));
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn keep_below(sum: &mut [__m256i; 2], bound: [__m256i; 2]) {
    for i in 0..2 {
        sum[i] = _mm256_min_epu32(sum[i], _mm256_sub_epi32(sum[i], bound[i]));
    }
}

#[target_feature(enable = "avx2")]
pub fn add_multiple<E: Entry>(
    moduli: &Moduli,
    block: &mut [Sums],
    multiplier: &Lanes,
    columns: &[u32],
    entries: &[E],
) {
    let (multiplier, p) = (halves(*multiplier), halves(moduli.p));
    let bound = [_mm256_slli_epi64::<32>(p[0]), _mm256_slli_epi64::<32>(p[1])];
    for (&column, entry) in columns.iter().zip(entries) {
        let slot = &mut block[column as usize].0;
        let (sums, entry): ([__m256i; 2], _) = (cast(*slot), entry.spread());
        // A shared residue is already in place for the odd lanes.
        let entry = if size_of::<E>() == 4 {
            [cast(entry); 2]
        } else {
            halves(entry)
        };
        // Subtracting p·2^32 touches only the high half, so a 32-bit minimum does the comparison.
        let updated = |i: usize| {
            let sum = _mm256_add_epi64(sums[i], _mm256_mul_epu32(multiplier[i], entry[i]));
            _mm256_min_epu32(sum, _mm256_sub_epi32(sum, bound[i]))
        };
        *slot = cast([updated(0), updated(1)]);
    }
}
