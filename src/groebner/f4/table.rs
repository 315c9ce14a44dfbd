//! Interned monomials with 32-bit ids.
//!
//! Each monomial is kept twice: as plain exponents, and packed into words with a spare top bit in
//! every field. On packed words a product is an addition and a test of divisibility a subtraction.
//! A sum that overflows sets a spare bit and so matches nothing; inserting it widens all the fields.

use crate::control::stop;
use crate::error::error;
use crate::groebner::grading::Grading;
use crate::monomial::{Monomial, check_exponent};

pub type Id = u32;

pub const ABSENT: Id = Id::MAX;
/// The monomial 1 at position 0.
pub const ONE: Id = 0;

pub struct Table {
    /// The variables, then the position.
    fields: usize,
    plain: Vec<u32>,
    degrees: Vec<i64>,
    pub grading: Grading,
    pub bits: u32,
    pub words: usize,
    spare: u64,
    packed: Vec<u64>,
    slots: Vec<Id>,
}

#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> usize {
    let mixed = words.fold(0, |h: u64, word| {
        let product = u128::from(h ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    mixed as usize
}

/// Calls a method whose constant parameter is the number of words, so that its loops unroll. The
/// constant is 0 when there are too many words for that.
macro_rules! by_words {
    ($table:expr, $self:ident.$method:ident($($argument:expr),*)) => {
        match $table.words {
            1 => $self.$method::<1>($($argument),*),
            2 => $self.$method::<2>($($argument),*),
            3 => $self.$method::<3>($($argument),*),
            _ => $self.$method::<0>($($argument),*),
        }
    };
}
pub(super) use by_words;

/// The number of words, inside a method that `by_words!` called.
#[inline(always)]
pub fn words<const W: usize>(table: &Table) -> usize {
    if W == 0 { table.words } else { W }
}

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

    /// The slot that holds the monomial with these words, or the empty slot where it belongs.
    #[inline(always)]
    fn probe(&self, words: usize, word: impl Fn(usize) -> u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash((0..words).map(&word)) & mask;
        loop {
            let id = self.slots[slot];
            if id == ABSENT
                || self.packed(id, words).iter().enumerate().fold(0, |differ, (w, a)| differ | (a ^ word(w)))
                    == 0
            {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The products of `factor` with each monomial, with [`ABSENT`] for those not yet interned.
    pub fn find_products(&self, factor: Id, monomials: &[Id]) -> Vec<Id> {
        by_words!(self, self.find_products_in(factor, monomials))
    }

    fn find_products_in<const W: usize>(&self, factor: Id, monomials: &[Id]) -> Vec<Id> {
        let words = words::<W>(self);
        let (factor, mask) = (self.packed(factor, words), self.slots.len() - 1);
        // The first pass has no branch, so its cache misses overlap. The second confirms its guesses.
        let mut products = monomials.to_vec();
        for product in &mut products {
            let m = self.packed(*product, words);
            *product = self.slots[hash((0..words).map(|w| m[w] + factor[w])) & mask];
        }
        for (product, &m) in products.iter_mut().zip(monomials) {
            let m = self.packed(m, words);
            if *product != ABSENT
                && (0..words)
                    .fold(0, |differ, w| differ | (self.packed(*product, words)[w] ^ (m[w] + factor[w])))
                    != 0
            {
                *product = self.slots[self.probe(words, |w| m[w] + factor[w])];
            }
        }
        products
    }

    pub fn product(&mut self, a: Id, b: Id) -> Id {
        self.replace(a, ONE, b)
    }

    /// a/b at position 0, where b divides a.
    pub fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.replace(a, b, ONE)
    }

    /// m/old·new, where `old` divides m.
    pub fn replace(&mut self, m: Id, old: Id, new: Id) -> Id {
        by_words!(
            self,
            self.combine([m, old, new], |[m, old, new]| m - old + new, |_, [m, old, new]| m - old + new)
        )
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Id {
        by_words!(
            self,
            self.combine([a, b, ONE], |[a, b, _]| a.max(b), |table, [a, b, _]| b + table.excess(a, b))
        )
    }

    /// The part of `m` in the fields where `mask` is not zero.
    pub fn restrict(&mut self, m: Id, mask: Id) -> Id {
        let packed = |table: &Self, [m, mask, _]: [u64; 3]| m & ((mask << (table.bits - 1)) - mask);
        by_words!(self, self.combine([m, mask, ONE], |[e, keep, _]| e * keep, packed))
    }

    /// A mask for [`restrict`](Self::restrict) that keeps these variables.
    pub fn mask(&mut self, keep: impl Fn(usize) -> bool) -> Id {
        self.intern(&(0..self.fields).map(|i| u32::from(i + 1 < self.fields && keep(i))).collect::<Vec<_>>())
    }

    /// One operation on monomials, given for plain fields and for packed words.
    #[inline]
    fn combine<const W: usize>(
        &mut self,
        [a, b, c]: [Id; 3],
        plain: impl Fn([u32; 3]) -> u32,
        packed: impl Fn(&Self, [u64; 3]) -> u64,
    ) -> Id {
        let (words, fields) = (words::<W>(self), self.fields);
        let word = |table: &Self, w: usize| {
            packed(table, [table.packed(a, words)[w], table.packed(b, words)[w], table.packed(c, words)[w]])
        };
        let slot = self.probe(words, |w| word(self, w));
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        let start = self.plain.len();
        self.plain.extend_from_within(a as usize * fields..(a as usize + 1) * fields);
        let (old, new) = self.plain.split_at_mut(start);
        let (b, c) = (&old[b as usize * fields..], &old[c as usize * fields..]);
        new.iter_mut().zip(b).zip(c).for_each(|((a, &b), &c)| *a = plain([*a, b, c]));
        if (0..words).any(|w| word(self, w) & self.spare != 0) {
            let overflowing = self.plain.split_off(start);
            return self.intern(&overflowing);
        }
        (0..words).for_each(|w| self.packed.push(word(self, w)));
        self.register(slot)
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
        let key: smallvec::SmallVec<[u64; 4]> = self.pack(fields).collect();
        let slot = self.probe(self.words, |w| key[w]);
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        self.packed.extend(key);
        self.plain.extend(fields);
        self.register(slot)
    }

    /// Gives an id to the monomial whose two forms were just appended.
    fn register(&mut self, slot: usize) -> Id {
        if self.len() >= i32::MAX as usize {
            stop(error!(Limit, "the number of monomials passes the limit of {}", i32::MAX));
        }
        let id = self.len() as Id;
        let (exponents, position) = self.parts(id);
        self.degrees.push(self.grading.degree(exponents, position));
        self.slots[slot] = id;
        if 4 * self.len() > self.slots.len() {
            self.rehash(4 * self.slots.len());
        }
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
            let slot = self.probe(self.words, |w| self.packed(id, self.words)[w]);
            self.slots[slot] = id;
        }
    }
}
