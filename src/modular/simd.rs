//! Arithmetic on eight residues at a time, each with its own odd modulus p below 2^31.
//!
//! A residue a is kept in Montgomery's form a·2^32 mod p. Reducing a product of two such values then
//! takes two multiplications and a shift, and no division (P. Montgomery, *Modular multiplication
//! without trial division*, 1985). The reduction accepts any number below p·2^32, so a long sum of
//! products is only kept below that bound, in [`Sums`], and is reduced once at the end.
//!
//! Each kernel exists twice: in portable code, and with AVX2 instructions, which are used when the
//! running CPU has them. Both give the same bits.

pub const LANES: usize = 8;

pub type Lanes = [u32; LANES];

/// Eight unreduced sums in one cache line. AVX2 multiplies the even lanes and the odd lanes
/// separately, so they are stored in this order:
///
/// ```text
/// word   0  1  2  3  4  5  6  7
/// lane   0  2  4  6  1  3  5  7
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Sums([u64; LANES]);

impl Sums {
    /// The sums that reduce to this value.
    #[inline]
    pub fn of(value: &Lanes) -> Self {
        Self(std::array::from_fn(|word| {
            u64::from(value[word % 4 * 2 + word / 4]) << 32
        }))
    }

    #[inline]
    pub fn is_clear(&self) -> bool {
        self.0.iter().fold(0, |all, s| all | s) == 0
    }

    #[inline]
    pub fn lane(&mut self, lane: usize) -> &mut u64 {
        &mut self.0[lane % 2 * 4 + lane / 2]
    }
}

/// A matrix entry: one residue that all lanes share, or one for each lane.
pub trait Entry: Copy + Default + PartialEq + Send + Sync {
    fn spread(self) -> Lanes;
}

impl Entry for u32 {
    #[inline(always)]
    fn spread(self) -> Lanes {
        [self; LANES]
    }
}

impl Entry for Lanes {
    #[inline(always)]
    fn spread(self) -> Lanes {
        self
    }
}

/// The number of values that [`Moduli::block_dot`] computes at once.
pub const BLOCK: usize = 8;

pub type Block = [Lanes; BLOCK];

/// A factor of a [`Block`]: one value for all its places, or one for each.
pub trait Factor {
    fn at(&self, place: usize) -> Lanes;
}

impl Factor for Lanes {
    #[inline(always)]
    fn at(&self, _: usize) -> Lanes {
        *self
    }
}

impl Factor for Block {
    #[inline(always)]
    fn at(&self, place: usize) -> Lanes {
        self[place]
    }
}

/// The eight moduli, with the constants that their arithmetic needs.
#[derive(Clone, Debug)]
pub struct Moduli {
    pub p: Lanes,
    /// −1/p modulo 2^32.
    factor: Lanes,
    /// 1 in Montgomery's form.
    pub one: Lanes,
    /// 2^32 in Montgomery's form. A product with it turns a residue into that form.
    pub radix: Lanes,
    avx2: bool,
}

/// Calls the version of a kernel that suits the CPU.
macro_rules! dispatch {
    ($self:ident.$kernel:ident($($argument:expr),*)) => {{
        #[cfg(target_arch = "x86_64")]
        if $self.avx2 {
            // SAFETY: `avx2` is set only when the running CPU reports the feature.
            return unsafe { avx2::$kernel($self, $($argument),*) };
        }
        portable::$kernel($self, $($argument),*)
    }};
}

impl Moduli {
    pub fn new(p: Lanes) -> Self {
        // An odd p is its own inverse modulo 8, and each step of Newton's method doubles the bits.
        let inverse = |p: u32| {
            (0..4).fold(p, |x, _| {
                x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x)))
            })
        };

        #[cfg(target_arch = "x86_64")]
        let avx2 = is_x86_feature_detected!("avx2");
        #[cfg(not(target_arch = "x86_64"))]
        let avx2 = false;

        let power = |bits: u32| p.map(|p| ((1u128 << bits) % u128::from(p)) as u32);
        Self {
            p,
            factor: p.map(|p| inverse(p).wrapping_neg()),
            one: power(32),
            radix: power(64),
            avx2,
        }
    }

    /// sum/2^32 modulo one lane's prime.
    #[inline(always)]
    pub fn reduce_lane(&self, lane: usize, sum: u64) -> u32 {
        let (p, q) = (self.p[lane], (sum as u32).wrapping_mul(self.factor[lane]));
        let r = ((sum + u64::from(q) * u64::from(p)) >> 32) as u32;
        r.min(r.wrapping_sub(p))
    }

    #[inline(always)]
    pub fn add(&self, a: Lanes, b: Lanes) -> Lanes {
        std::array::from_fn(|i| (a[i] + b[i]).min((a[i] + b[i]).wrapping_sub(self.p[i])))
    }

    #[inline]
    pub fn reduce(&self, sums: &Sums) -> Lanes {
        dispatch!(self.reduce(sums))
    }

    #[inline]
    pub fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        dispatch!(self.mul(a, b))
    }

    /// `row[k] *= factors[k]`.
    #[inline]
    pub fn mul_rows(&self, row: &mut [Lanes], factors: &[Lanes]) {
        dispatch!(self.mul_rows(row, factors))
    }

    /// `row[k] *= factor`.
    #[inline]
    pub fn scale(&self, row: &mut [Lanes], factor: &Lanes) {
        dispatch!(self.scale(row, factor))
    }

    /// `row[k] += factor·other[k]`.
    #[inline]
    pub fn add_scaled(&self, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
        dispatch!(self.add_scaled(row, factor, other))
    }

    /// `row[k] += factor·row[k − 1]`, with the old values on the right.
    #[inline]
    pub fn add_scaled_previous(&self, row: &mut [Lanes], factor: &Lanes) {
        dispatch!(self.add_scaled_previous(row, factor))
    }

    /// `first[k] = first[k]·points[k] + coefficient`, and then `second[k] = second[k]·points[k] + first[k]`.
    #[inline]
    pub fn double_horner_step(
        &self,
        first: &mut [Lanes],
        second: &mut [Lanes],
        points: &[Lanes],
        coefficient: &Lanes,
    ) {
        dispatch!(self.double_horner_step(first, second, points, coefficient))
    }

    /// `sums[k] += factor·row[k]`.
    #[inline]
    pub fn accumulate(&self, sums: &mut [Sums], factor: &Lanes, row: &[Lanes]) {
        dispatch!(self.accumulate(sums, factor, row))
    }

    /// `Σ a[k]·b[k]`.
    #[inline]
    pub fn dot(&self, a: &[Lanes], b: &[Lanes]) -> Lanes {
        dispatch!(self.dot(a, b))
    }

    /// `row[k] = row[k]·points[k] + constant`.
    #[inline]
    pub fn horner_step(&self, row: &mut [Lanes], points: &[Lanes], constant: &Lanes) {
        dispatch!(self.horner_step(row, points, constant))
    }

    /// `start + Σ factors[k]·blocks[k]`, in each place of a block.
    #[inline]
    pub fn block_dot<F: Factor>(&self, start: &Block, factors: &[F], blocks: &[Block]) -> Block {
        dispatch!(self.block_dot(start, factors, blocks))
    }

    /// `block[columns[k]] += multiplier·entries[k]`.
    #[inline]
    pub fn add_multiple<E: Entry>(
        &self,
        block: &mut [Sums],
        multiplier: &Lanes,
        columns: &[u32],
        entries: &[E],
    ) {
        dispatch!(self.add_multiple(block, multiplier, columns, entries))
    }
}

/// The kernels that are plain loops around `mul`. Each of the two modules below gets its own copy, so
/// that its `mul` is inlined and compiled with its instructions.
macro_rules! row_kernels {
    ($(#[$feature:meta])?) => {
        $(#[$feature])?
        pub fn mul_rows(moduli: &Moduli, row: &mut [Lanes], factors: &[Lanes]) {
            for (a, b) in row.iter_mut().zip(factors) {
                *a = mul(moduli, a, b);
            }
        }

        $(#[$feature])?
        pub fn double_horner_step(
            moduli: &Moduli,
            first: &mut [Lanes],
            second: &mut [Lanes],
            points: &[Lanes],
            coefficient: &Lanes,
        ) {
            for ((a, b), point) in first.iter_mut().zip(second).zip(points) {
                *a = moduli.add(mul(moduli, a, point), *coefficient);
                *b = moduli.add(mul(moduli, b, point), *a);
            }
        }

        $(#[$feature])?
        pub fn accumulate(moduli: &Moduli, sums: &mut [Sums], factor: &Lanes, row: &[Lanes]) {
            for (sum, entry) in sums.iter_mut().zip(row) {
                add_multiple(moduli, std::slice::from_mut(sum), factor, &[0], &[*entry]);
            }
        }

        $(#[$feature])?
        pub fn dot(moduli: &Moduli, a: &[Lanes], b: &[Lanes]) -> Lanes {
            let mut sum = [Sums::default()];
            for (a, b) in a.iter().zip(b) {
                add_multiple(moduli, &mut sum, a, &[0], &[*b]);
            }
            reduce(moduli, &sum[0])
        }

        $(#[$feature])?
        pub fn scale(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes) {
            for a in row {
                *a = mul(moduli, a, factor);
            }
        }

        $(#[$feature])?
        pub fn add_scaled(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes, other: &[Lanes]) {
            for (a, b) in row.iter_mut().zip(other) {
                *a = moduli.add(*a, mul(moduli, b, factor));
            }
        }

        $(#[$feature])?
        pub fn horner_step(moduli: &Moduli, row: &mut [Lanes], points: &[Lanes], constant: &Lanes) {
            for (a, point) in row.iter_mut().zip(points) {
                *a = moduli.add(mul(moduli, a, point), *constant);
            }
        }

        $(#[$feature])?
        pub fn add_scaled_previous(moduli: &Moduli, row: &mut [Lanes], factor: &Lanes) {
            for k in (1..row.len()).rev() {
                row[k] = moduli.add(row[k], mul(moduli, &row[k - 1], factor));
            }
        }
    };
}

mod portable {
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
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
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
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_versions_of_the_dot_product_agree() {
        let p = [
            3, 7, 32003, 65537, 1073741827, 1610612741, 2147483629, 2147483647,
        ];
        let fast = Moduli::new(p);
        let portable = Moduli {
            avx2: false,
            ..Moduli::new(p)
        };
        let rng = &mut fastrand::Rng::with_seed(4);
        let mut random = || p.map(|p| if rng.bool() { p - 1 } else { rng.u32(..p) });

        for length in 0..40 {
            let mut block = || -> Block { std::array::from_fn(|_| random()) };
            let start = block();
            let (a, b): (Vec<_>, Vec<_>) = (0..length).map(|_| (block(), block())).unzip();
            let shared: Vec<Lanes> = a.iter().map(|block| block[0]).collect();
            assert_eq!(
                fast.block_dot(&start, &a, &b),
                portable.block_dot(&start, &a, &b)
            );
            assert_eq!(
                fast.block_dot(&start, &shared, &b),
                portable.block_dot(&start, &shared, &b)
            );
        }
    }

    #[test]
    fn both_versions_agree_with_plain_remainders() {
        let p = [
            3, 32003, 65537, 1073741827, 2147483647, 2147483629, 7, 1610612741,
        ];
        let rng = &mut fastrand::Rng::with_seed(3);
        for moduli in [
            Moduli::new(p),
            Moduli {
                avx2: false,
                ..Moduli::new(p)
            },
        ] {
            let (mut block, mut expected) = ([Sums::default()], [0u64; LANES]);
            for _ in 0..2000 {
                let mut random = || p.map(|p| if rng.bool() { p - 1 } else { rng.u32(..p) });
                let (a, b, shared) = (random(), random(), random()[0]);
                moduli.add_multiple(&mut block, &a, &[0], &[b]);
                moduli.add_multiple(&mut block, &a, &[0], &[shared]);
                let mut product = [a];
                moduli.mul_rows(&mut product, &[b]);
                let (mut scaled, mut added) = ([a], [[0; LANES]]);
                moduli.scale(&mut scaled, &b);
                moduli.add_scaled(&mut added, &b, &[a]);
                let mut accumulated = [Sums::of(&b)];
                moduli.accumulate(&mut accumulated, &a, &[b]);
                let (mut first, mut second) = ([a], [[0; LANES]]);
                moduli.double_horner_step(&mut first, &mut second, &[b], &b);
                let plus_b = moduli.add(product[0], b);
                assert_eq!(
                    [first[0], second[0], moduli.reduce(&accumulated[0])],
                    [plus_b; 3]
                );
                let mut stepped = [a];
                moduli.horner_step(&mut stepped, &[b], &b);
                assert_eq!(stepped, [plus_b]);
                assert_eq!(moduli.dot(&[a, b], &[b, moduli.one]), plus_b);
                let mut pair = [a, [0; LANES]];
                moduli.add_scaled_previous(&mut pair, &b);
                assert_eq!([scaled, added, [pair[1]]], [product; 3]);
                let (sum, product) = (
                    moduli.mul(&moduli.reduce(&block[0]), &moduli.radix),
                    moduli.mul(&product[0], &moduli.radix),
                );
                for i in 0..LANES {
                    let [a, b, p] = [a[i], b[i], p[i]].map(u64::from);
                    expected[i] = (expected[i] + a * b + a * u64::from(shared)) % p;
                    assert_eq!(
                        (u64::from(sum[i]), u64::from(product[i])),
                        (expected[i], a * b % p)
                    );
                }
            }
        }
    }
}
