//! The monomials that a computation has met, each known by a 32-bit number.
//!
//! A monomial is a list of *fields*: its exponents, then its position. The table keeps it twice, as
//! plain numbers and packed into 64-bit words. All packed fields have the same width, and the top
//! bit of each is a *guard bit*, which is zero. With three variables and 16 bits for each field:
//!
//! ```text
//!  63           48 47           32 31           16 15            0
//! ┌─┬─────────────┬─┬─────────────┬─┬─────────────┬─┬─────────────┐
//! │0│ power of x1 │0│ power of x2 │0│ power of x3 │0│  position   │
//! └─┴─────────────┴─┴─────────────┴─┴─────────────┴─┴─────────────┘
//! ```
//!
//! One operation on words then serves all their fields:
//!
//! - A product is a sum. A field that overflows sets its guard bit, so the sum equals no monomial
//!   of the table. When such a product is inserted, all the monomials are packed again in wider
//!   fields.
//! - To test whether a divides b, set the guard bits of b and subtract a. A field of b that is too
//!   small borrows its guard bit, so a divides b exactly when all the guard bits are still set.
//!
//! Monomials are found by their packed form, in a hash table with linear probing.

use smallvec::SmallVec;

use crate::error::{Result, ensure};
use crate::groebner::grading::Grading;
use crate::monomial::{Monomial, check_exponent};

/// The number of a monomial in its [`Table`].
pub type Id = u32;

/// Stands for "none" in lists of monomials, of columns and of other 32-bit numbers.
pub const ABSENT: Id = Id::MAX;
/// The monomial 1 at position 0.
pub const ONE: Id = 0;

const FIRST_SLOT_COUNT: usize = 256;
/// The hash table is kept at most a quarter full, so that the first slot tried is nearly always
/// right.
const SLOTS_PER_MONOMIAL: usize = 4;

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Table {
    pub grading: Grading,
    /// The number of variables, and one more for the position.
    field_count: usize,
    /// The fields of each monomial, one monomial after another.
    plain: Vec<u32>,
    degrees: Vec<i64>,

    /// The width of a packed field, with its guard bit.
    pub bits: u32,
    /// The number of words in a packed monomial.
    pub words: usize,
    /// The word in which only the guard bits are set.
    guards: u64,
    /// The words of each monomial, one monomial after another.
    packed: Vec<u64>,
    /// The hash table. Its length is a power of two.
    slots: Vec<Id>,
}

#[inline(always)]
fn hash(words: impl Iterator<Item = u64>) -> usize {
    let mixed = words.fold(0, |state: u64, word| {
        let product = u128::from(state ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    mixed as usize
}

/// Calls a method whose constant parameter is the number of words in a packed monomial, so that its
/// loops unroll. The constant is 0 when there are too many words for that.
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
    /// A table that holds only [`ONE`].
    pub fn new(grading: Grading) -> Result<Self> {
        let field_count = grading.weights.len() + 1;
        let mut table = Self {
            grading,
            field_count,
            plain: Vec::new(),
            degrees: Vec::new(),
            bits: 0,
            words: 0,
            guards: 0,
            packed: Vec::new(),
            slots: vec![ABSENT; FIRST_SLOT_COUNT],
        };
        table.widen(3);
        table.insert_fields(&vec![0; field_count])?;
        Ok(table)
    }

    pub fn len(&self) -> usize {
        self.degrees.len()
    }

    /// The exponents, then the position.
    #[inline]
    pub fn fields(&self, id: Id) -> &[u32] {
        &self.plain[id as usize * self.field_count..][..self.field_count]
    }

    #[inline]
    pub fn exponents(&self, id: Id) -> &[u32] {
        &self.fields(id)[..self.field_count - 1]
    }

    #[inline]
    pub fn position(&self, id: Id) -> u32 {
        self.fields(id)[self.field_count - 1]
    }

    /// The exponents and the position, as a term order takes them.
    #[inline]
    pub fn parts(&self, id: Id) -> (&[u32], u32) {
        (self.exponents(id), self.position(id))
    }

    pub fn monomial(&self, id: Id) -> Monomial {
        Monomial::new(self.exponents(id), self.position(id))
    }

    #[inline]
    pub fn degree(&self, id: Id) -> i64 {
        self.degrees[id as usize]
    }

    /// The packed form. The caller passes `self.words`, as a constant where it has one.
    #[inline(always)]
    pub fn packed(&self, id: Id, words: usize) -> &[u64] {
        &self.packed[id as usize * words..][..words]
    }

    /// Whether a divides b, for packed monomials at one position.
    #[inline(always)]
    pub fn divides_packed(&self, a: &[u64], b: &[u64]) -> bool {
        let guards = self.guards;
        a.iter()
            .zip(b)
            .fold(guards, |still_set, (a, b)| still_set & ((b | guards) - a))
            == guards
    }

    /// Whether a divides b, for monomials at one position.
    #[inline]
    pub fn divides(&self, a: Id, b: Id) -> bool {
        self.divides_packed(self.packed(a, self.words), self.packed(b, self.words))
    }

    /// max(a − b, 0) in each field of a word.
    #[inline(always)]
    pub fn excess(&self, a: u64, b: u64) -> u64 {
        let difference = (a | self.guards) - b;
        let still_set = difference & self.guards;

        // This turns each guard bit that is still set into ones in the rest of its field.
        difference & (still_set - (still_set >> (self.bits - 1)))
    }

    /// Whether a monomial of the table has these words. There is no branch for each word.
    #[inline(always)]
    fn has_words(&self, id: Id, words: usize, word: impl Fn(usize) -> u64) -> bool {
        let packed = self.packed(id, words);
        (0..words).fold(0, |differences, w| differences | (packed[w] ^ word(w))) == 0
    }

    /// The slot that holds the monomial with these words, or the empty slot where it belongs.
    #[inline(always)]
    fn probe(&self, words: usize, word: impl Fn(usize) -> u64) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash((0..words).map(&word)) & mask;
        loop {
            let id = self.slots[slot];
            if id == ABSENT || self.has_words(id, words, &word) {
                return slot;
            }
            slot = (slot + 1) & mask;
        }
    }

    /// The products of `factor` with each monomial, with [`ABSENT`] for those not yet in the table.
    pub fn find_products(&self, factor: Id, monomials: &[Id]) -> Vec<Id> {
        by_words!(self, self.find_packed_products(factor, monomials))
    }

    fn find_packed_products<const W: usize>(&self, factor: Id, monomials: &[Id]) -> Vec<Id> {
        let words = words::<W>(self);
        let factor = self.packed(factor, words);
        let mask = self.slots.len() - 1;

        // Guess that each product is in the first slot tried. This loop has no branch, so the
        // processor can wait for many of its memory reads at once.
        let mut products = monomials.to_vec();
        for product in &mut products {
            let m = self.packed(*product, words);
            *product = self.slots[hash((0..words).map(|w| m[w] + factor[w])) & mask];
        }

        // Correct the wrong guesses.
        for (product, &m) in products.iter_mut().zip(monomials) {
            let m = self.packed(m, words);
            if *product != ABSENT && !self.has_words(*product, words, |w| m[w] + factor[w]) {
                *product = self.slots[self.probe(words, |w| m[w] + factor[w])];
            }
        }
        products
    }

    /// Brings into the cache the slots that [`replace`](Self::replace) will read for these arguments.
    /// An insertion has to wait for its slot, while these reads all overlap.
    pub fn warm_slots(&self, arguments: &[[Id; 3]]) {
        by_words!(self, self.read_slots(arguments));
    }

    fn read_slots<const W: usize>(&self, arguments: &[[Id; 3]]) {
        let words = words::<W>(self);
        let mask = self.slots.len() - 1;

        let mut sum = 0;
        for triple in arguments {
            let [m, old, new] = triple.map(|id| self.packed(id, words));
            sum ^= self.slots[hash((0..words).map(|w| m[w] - old[w] + new[w])) & mask];
        }
        std::hint::black_box(sum);
    }

    /// The commutative product.
    pub fn product(&mut self, a: Id, b: Id) -> Result<Id> {
        self.replace(a, ONE, b)
    }

    /// a/b at position 0, where b divides a.
    pub fn quotient(&mut self, a: Id, b: Id) -> Result<Id> {
        self.replace(a, b, ONE)
    }

    /// m/old·new, where `old` divides m.
    pub fn replace(&mut self, m: Id, old: Id, new: Id) -> Result<Id> {
        let on_fields = |m, old, new| m - old + new;
        let on_words = |_: &Self, m, old, new| m - old + new;
        by_words!(self, self.combine(m, old, new, on_fields, on_words))
    }

    pub fn lcm(&mut self, a: Id, b: Id) -> Result<Id> {
        let on_fields = |a: u32, b, _| a.max(b);
        let on_words = |table: &Self, a, b, _| b + table.excess(a, b);
        by_words!(self, self.combine(a, b, ONE, on_fields, on_words))
    }

    /// The part of `m` in the variables of a [`mask`](Self::mask), at position 0.
    pub fn restrict(&mut self, m: Id, mask: Id) -> Result<Id> {
        let on_fields = |exponent, keep, _| exponent * keep;
        let on_words = |table: &Self, m: u64, mask: u64, _| m & ((mask << (table.bits - 1)) - mask);
        by_words!(self, self.combine(m, mask, ONE, on_fields, on_words))
    }

    /// A set of variables, written as their product.
    pub fn mask(&mut self, contains: &dyn Fn(usize) -> bool) -> Result<Id> {
        let mut fields = vec![0; self.field_count];
        for (variable, field) in fields[..self.field_count - 1].iter_mut().enumerate() {
            *field = u32::from(contains(variable));
        }
        self.insert_fields(&fields)
    }

    /// Finds or inserts the result of an operation on three monomials, which is given once for
    /// plain fields and once for packed words.
    #[inline]
    fn combine<const W: usize>(
        &mut self,
        a: Id,
        b: Id,
        c: Id,
        on_fields: impl Fn(u32, u32, u32) -> u32,
        on_words: impl Fn(&Self, u64, u64, u64) -> u64,
    ) -> Result<Id> {
        let words = words::<W>(self);
        let word = |table: &Self, w: usize| {
            on_words(
                table,
                table.packed(a, words)[w],
                table.packed(b, words)[w],
                table.packed(c, words)[w],
            )
        };
        let slot = self.probe(words, |w| word(self, w));
        if self.slots[slot] != ABSENT {
            return Ok(self.slots[slot]);
        }

        // The result is new. Its plain form starts as a copy of that of a.
        let count = self.field_count;
        let start = self.plain.len();
        self.plain
            .extend_from_within(a as usize * count..(a as usize + 1) * count);
        let (known, new) = self.plain.split_at_mut(start);
        let b_fields = &known[b as usize * count..];
        let c_fields = &known[c as usize * count..];
        for ((field, &b), &c) in new.iter_mut().zip(b_fields).zip(c_fields) {
            *field = on_fields(*field, b, c);
        }

        if (0..words).any(|w| word(self, w) & self.guards != 0) {
            let overflowing = self.plain.split_off(start);
            return self.insert_fields(&overflowing);
        }
        for w in 0..words {
            self.packed.push(word(self, w));
        }
        self.register(slot)
    }

    /// The number of a monomial, which is inserted if it is new.
    pub fn insert(&mut self, m: &Monomial) -> Result<Id> {
        let mut fields = SmallVec::<[u32; 32]>::from_slice(&m.exponents);
        fields.push(m.position);
        self.insert_fields(&fields)
    }

    fn insert_fields(&mut self, fields: &[u32]) -> Result<Id> {
        // This has as many bits as the largest field.
        let bound = fields.iter().fold(0, |all, field| all | field);
        if bound >> (self.bits - 1) != 0 {
            check_exponent(bound)?;
            self.widen(bound);
        }

        let key: SmallVec<[u64; 4]> = self.pack(fields).collect();
        let slot = self.probe(self.words, |w| key[w]);
        if self.slots[slot] != ABSENT {
            return Ok(self.slots[slot]);
        }

        self.packed.extend_from_slice(&key);
        self.plain.extend_from_slice(fields);
        self.register(slot)
    }

    /// Gives a number to the monomial whose two forms were just appended.
    fn register(&mut self, slot: usize) -> Result<Id> {
        ensure!(
            self.len() < i32::MAX as usize,
            Limit,
            "the number of monomials passes the limit of {}",
            i32::MAX
        );

        let id = self.len() as Id;
        self.degrees
            .push(self.grading.degree(self.exponents(id), self.position(id)));
        self.slots[slot] = id;
        if SLOTS_PER_MONOMIAL * self.len() > self.slots.len() {
            self.rehash(4 * self.slots.len());
        }
        Ok(id)
    }

    fn pack<'a>(&self, fields: &'a [u32]) -> impl Iterator<Item = u64> + use<'a> {
        let bits = self.bits;
        let word_of = move |fields: &[u32]| {
            fields
                .iter()
                .fold(0, |word, &field| word << bits | u64::from(field))
        };
        fields.chunks((64 / bits) as usize).map(word_of)
    }

    /// Packs every monomial again, in the fewest words whose fields can hold `largest`, and with
    /// the widest fields that fit into those words.
    fn widen(&mut self, largest: u32) {
        let least_bits = largest.ilog2() + 2;
        self.words = self.field_count.div_ceil((64 / least_bits) as usize);
        let fields_per_word = self.field_count.div_ceil(self.words) as u32;
        self.bits = (64 / fields_per_word).min(32);

        let guard = 1 << (self.bits - 1);
        self.guards = (0..64 / self.bits).fold(0, |word, _| word << self.bits | guard);

        let mut packed = Vec::with_capacity(self.len() * self.words);
        for fields in self.plain.chunks(self.field_count) {
            packed.extend(self.pack(fields));
        }
        self.packed = packed;
        self.rehash(self.slots.len());
    }

    fn rehash(&mut self, slot_count: usize) {
        self.slots = vec![ABSENT; slot_count];
        for id in 0..self.len() as Id {
            let slot = self.probe(self.words, |w| self.packed(id, self.words)[w]);
            self.slots[slot] = id;
        }
    }
}
