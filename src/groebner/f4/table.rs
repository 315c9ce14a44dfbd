//! Interned monomials with 32-bit ids.
//!
//! Each monomial is kept twice: as plain exponents, and packed into words with a spare top bit in
//! every field. On packed words a product is an addition and a test of divisibility a subtraction.
//! A sum that overflows sets a spare bit and so matches nothing; inserting it widens all the fields.

use crate::control::stop;
use crate::error::error;
use crate::monomial::{Monomial, check_exponent, weight};

pub type Id = u32;

pub const ABSENT: Id = Id::MAX;
/// The monomial 1 at position 0.
pub const ONE: Id = 0;

/// The degree that guides the choice of pairs.
#[derive(Clone, Debug)]
pub struct Grading {
    pub weights: Vec<i64>,
    /// The degrees of the basis vectors; those not listed have degree 0.
    pub shifts: Vec<i64>,
}

impl Grading {
    pub fn degree(&self, exponents: &[u32], position: u32) -> i64 {
        weight(exponents, &self.weights) + self.shifts.get(position as usize).unwrap_or(&0)
    }
}

pub struct Table {
    /// The variables, then the position.
    fields: usize,
    plain: Vec<u32>,
    degrees: Vec<i64>,
    pub grading: Grading,
    bits: u32,
    pub words: usize,
    spare: u64,
    packed: Vec<u64>,
    slots: Vec<Id>,
    scratch: Vec<u64>,
}

#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> usize {
    let mixed = words.fold(0, |h: u64, word| {
        let product = u128::from(h ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    mixed as usize
}

/// Calls `$body` with `$words` as a constant in the common cases, so that its loops unroll.
macro_rules! by_words {
    ($table:expr, |$words:ident| $body:expr) => {
        match $table.words {
            1 => {
                let $words = 1;
                $body
            }
            2 => {
                let $words = 2;
                $body
            }
            $words => $body,
        }
    };
}
pub(super) use by_words;

impl Table {
    pub fn new(grading: Grading) -> Self {
        let (fields, slots) = (grading.weights.len() + 1, vec![ABSENT; 256]);
        let mut table = Self {
            fields,
            plain: vec![],
            degrees: vec![],
            grading,
            bits: 0,
            words: 0,
            spare: 0,
            packed: vec![],
            slots,
            scratch: vec![],
        };
        table.widen(3);
        table.intern(&vec![0; fields]);
        table
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The exponents, then the position.
    #[inline]
    pub fn fields(&self, id: Id) -> &[u32] {
        &self.plain[id as usize * self.fields..][..self.fields]
    }

    #[inline]
    pub fn parts(&self, id: Id) -> (&[u32], u32) {
        let fields = self.fields(id);
        (&fields[..self.fields - 1], fields[self.fields - 1])
    }

    pub fn monomial(&self, id: Id) -> Monomial {
        let (exponents, position) = self.parts(id);
        Monomial::new(exponents, position)
    }

    #[inline]
    pub fn degree(&self, id: Id) -> i64 {
        self.degrees[id as usize]
    }

    #[inline(always)]
    pub fn packed(&self, id: Id, words: usize) -> &[u64] {
        &self.packed[id as usize * words..][..words]
    }

    /// Whether a divides b, for packed monomials at one position.
    #[inline(always)]
    pub fn divides_packed(&self, a: &[u64], b: &[u64]) -> bool {
        a.iter().zip(b).fold(self.spare, |all, (a, b)| all & ((b | self.spare) - a)) == self.spare
    }

    /// Whether a divides b, for monomials at one position.
    #[inline]
    pub fn divides(&self, a: Id, b: Id) -> bool {
        self.divides_packed(self.packed(a, self.words), self.packed(b, self.words))
    }

    /// max(a − b, 0) in each field of a word.
    #[inline(always)]
    pub fn excess(&self, a: u64, b: u64) -> u64 {
        let difference = (a | self.spare) - b;
        let kept = difference & self.spare;
        difference & (kept - (kept >> (self.bits - 1)))
    }

    /// The slot that holds these packed words, or the empty slot where they belong.
    #[inline(always)]
    fn probe(&self, key: impl Iterator<Item = u64> + Clone, words: usize) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash(key.clone()) & mask;
        while self.slots[slot] != ABSENT
            && !self.packed(self.slots[slot], words).iter().zip(key.clone()).all(|(a, b)| *a == b)
        {
            slot = (slot + 1) & mask;
        }
        slot
    }

    /// The products of `factor` with each monomial, with [`ABSENT`] for those not yet interned.
    pub fn find_products(&self, factor: Id, monomials: &[Id]) -> Vec<Id> {
        by_words!(self, |words| {
            let factor = self.packed(factor, words);
            let find = |&m: &Id| {
                self.slots[self.probe(self.packed(m, words).iter().zip(factor).map(|(a, b)| a + b), words)]
            };
            monomials.iter().map(find).collect()
        })
    }

    pub fn product(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |a, b| a + b, |_, a, b| a + b)
    }

    /// a/b at position 0, where b divides a.
    pub fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, |a, b| a - b, |_, a, b| a - b)
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Id {
        self.combine(a, b, u32::max, |table, a, b| b + table.excess(a, b))
    }

    #[inline]
    fn combine(
        &mut self,
        a: Id,
        b: Id,
        plain: impl Fn(u32, u32) -> u32,
        packed: impl Fn(&Self, u64, u64) -> u64,
    ) -> Id {
        let key = self
            .packed(a, self.words)
            .iter()
            .zip(self.packed(b, self.words))
            .map(|(&a, &b)| packed(self, a, b));
        match self.slots[self.probe(key, self.words)] {
            ABSENT => {
                let fields: smallvec::SmallVec<[u32; 32]> =
                    self.fields(a).iter().zip(self.fields(b)).map(|(&a, &b)| plain(a, b)).collect();
                self.intern(&fields)
            }
            id => id,
        }
    }

    /// The part of a monomial in the fields that `keep` selects.
    pub fn restrict(&mut self, id: Id, keep: &[bool]) -> Id {
        let fields: smallvec::SmallVec<[u32; 32]> =
            self.fields(id).iter().zip(keep).map(|(&e, &keep)| if keep { e } else { 0 }).collect();
        self.intern(&fields)
    }

    pub fn intern_monomial(&mut self, m: &Monomial) -> Id {
        self.intern(
            &m.exponents.iter().copied().chain([m.position]).collect::<smallvec::SmallVec<[u32; 32]>>(),
        )
    }

    pub fn intern(&mut self, fields: &[u32]) -> Id {
        let largest = fields.iter().fold(0, |all, e| all | e);
        if largest >> (self.bits - 1) != 0 {
            check_exponent(largest);
            self.widen(largest);
        }
        let mut key = std::mem::take(&mut self.scratch);
        key.clear();
        key.extend(self.pack(fields));
        let slot = self.probe(key.iter().copied(), self.words);
        let mut id = self.slots[slot];
        if id == ABSENT {
            if self.len() >= i32::MAX as usize {
                stop(error!(Limit, "the number of monomials passes the limit of {}", i32::MAX));
            }
            id = self.len() as Id;
            self.slots[slot] = id;
            self.packed.extend(&key);
            self.plain.extend(fields);
            self.degrees.push(self.grading.degree(&fields[..self.fields - 1], fields[self.fields - 1]));
            if 3 * self.len() > self.slots.len() {
                self.rehash(2 * self.slots.len());
            }
        }
        self.scratch = key;
        id
    }

    fn pack<'a>(&self, fields: &'a [u32]) -> impl Iterator<Item = u64> + use<'a> {
        let bits = self.bits;
        fields
            .chunks((64 / bits) as usize)
            .map(move |chunk| chunk.iter().fold(0, |word, &e| word << bits | u64::from(e)))
    }

    /// Takes the fewest words that hold `largest`, and then the widest fields that fit those words.
    fn widen(&mut self, largest: u32) {
        self.words = self.fields.div_ceil((64 / (largest.ilog2() + 2)) as usize);
        self.bits = (64 / self.fields.div_ceil(self.words) as u32).min(32);
        self.spare = (0..64 / self.bits).fold(0, |word, _| word << self.bits | 1 << (self.bits - 1));
        self.packed = self.plain.chunks(self.fields).flat_map(|fields| self.pack(fields)).collect();
        self.rehash(self.slots.len());
    }

    fn rehash(&mut self, slots: usize) {
        self.slots = vec![ABSENT; slots];
        for id in 0..self.len() as Id {
            let slot = self.probe(self.packed(id, self.words).iter().copied(), self.words);
            self.slots[slot] = id;
        }
    }
}
