//! The two uses of eight lanes: eight rows modulo one prime, and one row modulo eight primes.
//!
//! Either way a reducer's column indices are read once for eight multiply-adds on one cache line,
//! with no gather or scatter.

use std::ops::Range;

use super::arithmetic::{Arithmetic, Export, Pivot, Row, inverses, times_power};
use super::simd::{Entry, LANES, Lanes, Moduli, Sums};
use crate::number::Integer;
use crate::number::prime::{self, Primes};
use crate::number::random::Random;
use crate::ring::Scalar;
use crate::ring::terms::Terms;

#[inline]
fn eliminate<E: Entry>(moduli: &Moduli, block: &mut [Sums], Pivot { row, scale }: &Pivot<E>) -> bool {
    let lead = &mut block[row.indices[0] as usize];
    if lead.is_clear() {
        return false;
    }
    let value = moduli.reduce(&std::mem::take(lead));
    let present = value != [0; LANES];
    if present {
        moduli.add_multiple(
            block,
            &moduli.mul(&value, &scale.spread()),
            &row.indices[1..],
            &row.entries[1..],
        );
    }
    present
}

/// A column's residues, unless they are all zero; then the sums are cleared too.
#[inline]
fn column(moduli: &Moduli, sums: &mut Sums) -> Option<Lanes> {
    let value = Some(&*sums).filter(|sums| !sums.is_clear()).map(|sums| moduli.reduce(sums))?;
    if value == [0; LANES] {
        *sums = Sums::default();
        return None;
    }
    Some(value)
}

/// The images of rational numbers or, at a `point` with a value for each parameter, of rational functions.
fn import_fractions<A: Arithmetic>(
    field: &A,
    values: &[&Scalar],
    point: &[A::C],
    image: impl Fn(&Integer) -> A::C,
) -> Option<Vec<A::C>> {
    let evaluate = |f: &Terms<Scalar>| {
        f.iter().fold(image(&Integer::ZERO), |sum, (m, c)| {
            let mut term = [image(&c.number().num)];
            m.support().for_each(|(i, e)| times_power(field, &mut term, &point[i..=i], e));
            field.add(&sum, &term[0])
        })
    };
    let parts = |c: &&Scalar| match point {
        [] => (
            image(&c.number().num),
            if c.number().den.is_one() { field.one() } else { image(&c.number().den) },
        ),
        _ => (evaluate(&c.fraction().num), evaluate(&c.fraction().den)),
    };
    let (mut numerators, denominators): (Vec<_>, Vec<_>) = values.iter().map(parts).unzip();
    field.mul_rows(&mut numerators, &inverses(field, denominators)?);
    Some(numerators)
}

/// GF(p) for an odd p below 2^31, as the field itself or as an image of QQ or QQ(q…).
pub struct OnePrime {
    pub moduli: Moduli,
    rational: bool,
    /// The values of the parameters.
    point: Vec<u32>,
}

impl OnePrime {
    pub fn field(p: u64) -> Option<Self> {
        (p > 2 && p >> 31 == 0).then(|| Self {
            moduli: Moduli::new([p as u32; LANES]),
            rational: false,
            point: Vec::new(),
        })
    }

    /// An image of QQ or, with `parameters`, of QQ(q…) at a random point, modulo a new prime.
    pub fn image(primes: &mut Primes, parameters: usize) -> Self {
        let p = primes.draw();
        let point = (0..parameters).map(|_| primes.random.below(p)).collect();
        Self { moduli: Moduli::new([p; LANES]), rational: true, point }
    }

    pub fn prime(&self) -> u32 {
        self.moduli.p[0]
    }

    fn stored(&self, residue: u64) -> u32 {
        self.mul(&(residue as u32), &self.moduli.radix[0])
    }

    pub fn residue(&self, c: u32) -> u32 {
        self.moduli.reduce_lane(0, c.into())
    }
}

impl Arithmetic for OnePrime {
    type C = u32;
    type Block = Vec<Sums>;
    const ROWS: usize = LANES;

    fn import(&self, values: &[&Scalar]) -> Option<Vec<u32>> {
        if self.rational {
            return import_fractions(self, values, &self.point, |n| {
                self.stored(n.residue(self.prime().into()))
            });
        }
        Some(values.iter().map(|c| self.stored(*c.word())).collect())
    }

    fn one(&self) -> u32 {
        self.moduli.one[0]
    }

    #[inline]
    fn add(&self, a: &u32, b: &u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.prime()))
    }

    fn neg(&self, a: &u32) -> u32 {
        if *a == 0 { 0 } else { self.prime() - a }
    }

    #[inline]
    fn mul(&self, a: &u32, b: &u32) -> u32 {
        self.moduli.reduce_lane(0, u64::from(*a) * u64::from(*b))
    }

    fn inverse(&self, a: &u32) -> Option<u32> {
        prime::inverse(self.residue(*a).into(), self.prime().into()).map(|inverse| self.stored(inverse))
    }

    fn mul_rows(&self, row: &mut [u32], factors: &[u32]) {
        let ((whole, rest), (whole_factors, rest_factors)) = (row.as_chunks_mut(), factors.as_chunks());
        self.moduli.mul_rows(whole, whole_factors);
        rest.iter_mut().zip(rest_factors).for_each(|(a, b)| *a = self.mul(a, b));
    }

    fn block(&self, columns: usize) -> Vec<Sums> {
        vec![Sums::default(); columns]
    }

    fn load(&self, block: &mut Vec<Sums>, lane: usize, row: &Row<u32>) {
        row.indices
            .iter()
            .zip(&*row.entries)
            .for_each(|(&column, &c)| *block[column as usize].lane(lane) = u64::from(c) << 32);
    }

    #[inline]
    fn eliminate(&self, block: &mut Vec<Sums>, pivot: &Pivot<u32>) -> bool {
        eliminate(&self.moduli, block, pivot)
    }

    #[inline]
    fn first_lane(&self, block: &mut Vec<Sums>, index: usize) -> Option<usize> {
        column(&self.moduli, &mut block[index])?.iter().position(|&c| c != 0)
    }

    #[inline]
    fn entry(&self, block: &mut Vec<Sums>, lane: usize, column: usize) -> Option<u32> {
        Some(self.moduli.reduce_lane(0, *block[column].lane(lane))).filter(|&c| c != 0)
    }

    fn clear(&self, block: &mut Vec<Sums>, columns: Range<usize>) {
        block[columns].fill(Sums::default());
    }

    fn order(&self) -> Option<u32> {
        Some(self.prime())
    }

    fn mix(&self, block: &mut Vec<Sums>, row: &Row<u32>, random: &mut Random) {
        self.moduli.add_multiple(block, &self.moduli.p.map(|p| random.below(p)), &row.indices, &row.entries);
    }
}

impl Export for OnePrime {
    fn export(&self, row: &[u32]) -> Vec<Scalar> {
        row.iter().map(|&c| Scalar::new(u64::from(self.residue(c)))).collect()
    }
}

/// The images of QQ, or of QQ(q…) at a point, modulo eight primes below 2^31.
pub struct EightPrimes {
    pub moduli: Moduli,
    point: Vec<Lanes>,
}

impl EightPrimes {
    pub fn new(primes: Lanes) -> Self {
        Self { moduli: Moduli::new(primes), point: Vec::new() }
    }

    pub fn at(&self, point: Vec<Lanes>) -> Self {
        Self { moduli: self.moduli.clone(), point }
    }

    pub fn residues(&self, c: &Lanes) -> Lanes {
        self.moduli.mul(c, &[1; LANES])
    }
}

impl Arithmetic for EightPrimes {
    type C = Lanes;
    type Block = Vec<Sums>;

    fn import(&self, values: &[&Scalar]) -> Option<Vec<Lanes>> {
        // Horner's rule in base 2^32: a stored digit is the digit times `radix`, reduced once.
        let image = |n: &Integer| {
            let moduli = &self.moduli;
            let push = |value: Lanes, digit: u32| {
                moduli.add(moduli.mul(&value, &moduli.radix), moduli.mul(&[digit; LANES], &moduli.radix))
            };
            let magnitude = match n {
                Integer::Small(n) if n.unsigned_abs() >> 32 == 0 => {
                    moduli.mul(&[n.unsigned_abs() as u32; LANES], &moduli.radix)
                }
                Integer::Small(n) => [(n.unsigned_abs() >> 32) as u32, n.unsigned_abs() as u32]
                    .into_iter()
                    .fold([0; LANES], push),
                Integer::Big(n) => n.iter_u32_digits().rev().fold([0; LANES], push),
            };
            if n.is_negative() { self.neg(&magnitude) } else { magnitude }
        };
        import_fractions(self, values, &self.point, image)
    }

    fn one(&self) -> Lanes {
        self.moduli.one
    }

    #[inline]
    fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.moduli.add(*a, *b)
    }

    fn neg(&self, a: &Lanes) -> Lanes {
        self.moduli.add(std::array::from_fn(|i| self.moduli.p[i] - a[i]), [0; LANES])
    }

    #[inline]
    fn mul(&self, a: &Lanes, b: &Lanes) -> Lanes {
        self.moduli.mul(a, b)
    }

    /// By Fermat's theorem, so that all the lanes take the same steps.
    fn inverse(&self, a: &Lanes) -> Option<Lanes> {
        let step = |value: Lanes, bit: u32| {
            let factor = std::array::from_fn(|i| {
                if (self.moduli.p[i] - 2) >> bit & 1 == 1 { a[i] } else { self.moduli.one[i] }
            });
            self.mul(&self.mul(&value, &value), &factor)
        };
        (!a.contains(&0)).then(|| (0..31).rev().fold(self.one(), step))
    }

    fn mul_rows(&self, row: &mut [Lanes], factors: &[Lanes]) {
        self.moduli.mul_rows(row, factors);
    }

    fn block(&self, columns: usize) -> Vec<Sums> {
        vec![Sums::default(); columns]
    }

    fn load(&self, block: &mut Vec<Sums>, _lane: usize, row: &Row<Lanes>) {
        self.moduli.add_multiple(block, &self.moduli.one, &row.indices, &row.entries);
    }

    #[inline]
    fn eliminate(&self, block: &mut Vec<Sums>, pivot: &Pivot<Lanes>) -> bool {
        eliminate(&self.moduli, block, pivot)
    }

    #[inline]
    fn first_lane(&self, block: &mut Vec<Sums>, index: usize) -> Option<usize> {
        column(&self.moduli, &mut block[index]).map(|_| 0)
    }

    #[inline]
    fn entry(&self, block: &mut Vec<Sums>, _lane: usize, index: usize) -> Option<Lanes> {
        column(&self.moduli, &mut block[index])
    }

    fn clear(&self, block: &mut Vec<Sums>, columns: Range<usize>) {
        block[columns].fill(Sums::default());
    }
}
