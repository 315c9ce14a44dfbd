//! The kernel of F4 with AVX-512 instructions.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Entry, Lanes, Moduli, Sums};

/// The lanes in the order of [`Sums`], each in the low half of a 64-bit field.
#[inline]
#[target_feature(enable = "avx512f")]
fn widened(lanes: Lanes) -> __m512i {
    let order = _mm512_setr_epi64(0, 2, 4, 6, 1, 3, 5, 7);
    _mm512_permutexvar_epi32(order, _mm512_zextsi256_si512(cast(lanes)))
}

#[target_feature(enable = "avx512f")]
pub fn add_multiple<E: Entry>(
    moduli: &Moduli,
    block: &mut [Sums],
    multiplier: &Lanes,
    columns: &[u32],
    entries: &[E],
) {
    let multiplier = widened(*multiplier);
    let bound = _mm512_slli_epi64::<32>(widened(moduli.p));
    for (&column, entry) in columns.iter().zip(entries) {
        let slot = &mut block[column as usize].0;
        let entry = if size_of::<E>() == 4 {
            _mm512_set1_epi32(entry.spread()[0] as i32)
        } else {
            widened(entry.spread())
        };

        let sum = _mm512_add_epi64(cast(*slot), _mm512_mul_epu32(multiplier, entry));
        *slot = cast(_mm512_min_epu32(sum, _mm512_sub_epi32(sum, bound)));
    }
}
