//! Arithmetic on eight residues at a time, each with its own odd modulus p below 2^31.
//!
//! A residue a is kept in Montgomery's form a·2^32 mod p. Reducing a product of two such values then
//! takes two multiplications and a shift, and no division (P. Montgomery, *Modular multiplication
//! without trial division*, 1985). The reduction accepts any number below p·2^32, so a long sum of
//! products is only kept below that bound, in [`Sums`], and is reduced once at the end.
//!
//! Each kernel exists twice: in portable code, and with AVX2 instructions, which are used when the
//! running CPU has them. The kernel that F4 spends its time in also has a version for AVX-512, where
//! eight sums fill one register. All versions give the same bits.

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
    avx512: bool,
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
        let (avx2, avx512) = (
            is_x86_feature_detected!("avx2"),
            is_x86_feature_detected!("avx512f"),
        );
        #[cfg(not(target_arch = "x86_64"))]
        let (avx2, avx512) = (false, false);

        let power = |bits: u32| p.map(|p| ((1u128 << bits) % u128::from(p)) as u32);
        Self {
            p,
            factor: p.map(|p| inverse(p).wrapping_neg()),
            one: power(32),
            radix: power(64),
            avx2,
            avx512,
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
        #[cfg(target_arch = "x86_64")]
        if self.avx512 {
            // SAFETY: `avx512` is set only when the running CPU reports the feature.
            return unsafe { avx512::add_multiple(self, block, multiplier, columns, entries) };
        }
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

mod portable;

#[cfg(target_arch = "x86_64")]
mod avx2;

#[cfg(target_arch = "x86_64")]
mod avx512;

#[cfg(test)]
mod tests;
