//! Exact arithmetic over a number field for F4.
//!
//! Every row is scaled so that its entries have whole coordinates in the
//! [power basis](crate::ring::power_basis), and so that its leading entry is a whole number. Elimination
//! then goes as it does [over QQ](super::exact): to clear an entry a with a pivot that leads with b, the
//! row is replaced by (b/g)·row − (a/g)·pivot, where g is the gcd of b and the coordinates of a. Only a
//! new pivot needs an inverse in the field.

use std::ops::Range;

use itertools::Itertools;

use super::elimination::{Elimination, Pivot, Row};
use super::exact::mul_each_by_power_paying;
use crate::context::Context;
use crate::error::Result;
use crate::modular::{Attempt, Export, Field, unlucky_unless};
use crate::number::{Integer, Rational};
use crate::ring::power_basis::{Fold, PowerBasis};
use crate::ring::{Coefficients, Scalar};

/// An element of the field, not always in lowest terms.
#[derive(Clone)]
pub struct Algebraic {
    numerators: Vec<Integer>,
    denominator: Integer,
}

impl Algebraic {
    fn is_rational(&self) -> bool {
        self.numerators[1..].iter().all(Integer::is_zero)
    }
}

/// A tower of algebraic extensions of QQ.
pub struct ExactExtension<'a> {
    ring: &'a Coefficients,
    /// The place of each basis monomial.
    places: Vec<usize>,
    /// The multiplication table, times `denominator`.
    folds: Vec<Fold<Integer>>,
    /// The common denominator of the table. It is 1 unless a modulus has fractions.
    denominator: Integer,
}

/// The work of the product of two numbers. Numbers of one word need no allocation.
fn work_of_product(a: &Integer, b: &Integer) -> u64 {
    match a.words() * b.words() {
        1 => 15,
        words => 100 + words,
    }
}

fn longest(numbers: &[Integer]) -> &Integer {
    let longest = numbers.iter().max_by_key(|n| n.bits());
    longest.expect("an element has a coordinate")
}

/// The positive gcd of `first`, which is not zero, and some numbers, with the work that it took.
fn common_factor<'n>(
    first: &Integer,
    numbers: impl IntoIterator<Item = &'n Integer>,
) -> (Integer, u64) {
    let (mut common, mut work) = (first.abs(), 0);
    for n in numbers {
        if common.is_one() {
            break;
        }
        let gcd = common.gcd(n);
        work += common.work_of_gcd(n, &gcd);
        common = gcd;
    }
    (common, work)
}

fn multiply(numbers: &mut [Integer], factor: &Integer) {
    if !factor.is_one() {
        for n in numbers.iter_mut().filter(|n| !n.is_zero()) {
            *n = &*n * factor;
        }
    }
}

fn divide(numbers: &mut [Integer], divisor: &Integer) {
    if !divisor.is_one() {
        for n in numbers {
            *n = n.div_exact(divisor);
        }
    }
}

impl<'a> ExactExtension<'a> {
    /// The arithmetic of a number field, or `None` for QQ itself.
    pub fn new(ring: &'a Coefficients, context: &Context) -> Result<Option<Self>> {
        if ring.top_moduli().next().is_none() {
            return Ok(None);
        }

        let PowerBasis { places, folds } = PowerBasis::new(ring, context)?;
        let terms = folds.iter().flat_map(|fold| &fold.terms);
        let (numerators, denominator) =
            Rational::common_denominator(terms.map(|(_, c)| c.number()));

        let mut numerators = numerators.into_iter();
        let whole = |fold: &Fold<Scalar>| Fold {
            place: fold.place,
            terms: (fold.terms.iter().map(|term| term.0))
                .zip(&mut numerators)
                .collect(),
        };
        Ok(Some(Self {
            ring,
            places,
            folds: folds.iter().map(whole).collect(),
            denominator,
        }))
    }

    fn degree(&self) -> usize {
        self.places.len()
    }

    fn empty_places(&self) -> Vec<Integer> {
        vec![Integer::ZERO; self.places.len() + self.folds.len()]
    }

    /// The coordinates of a sum over all places, times the table's denominator.
    fn fold(&self, mut sums: Vec<Integer>) -> Vec<Integer> {
        for &place in &self.places {
            multiply(&mut sums[place..=place], &self.denominator);
        }
        for fold in &self.folds {
            let excess = -&sums[fold.place];
            if !excess.is_zero() {
                for (place, c) in &fold.terms {
                    sums[*place].sub_mul(&excess, c);
                }
            }
        }
        self.places.iter().map(|&k| sums[k].clone()).collect()
    }

    /// The products of `a` with each basis monomial, one after the other, times the table's
    /// denominator.
    fn multiples(&self, a: &[Integer]) -> Vec<Integer> {
        let mut multiples = Vec::with_capacity(a.len() * a.len());
        for shift in &self.places {
            let mut sums = self.empty_places();
            for (place, c) in self.places.iter().zip(a) {
                sums[shift + place] = c.clone();
            }
            multiples.append(&mut self.fold(sums));
        }
        multiples
    }

    /// A whole element whose product with `a` is a rational number other than zero.
    ///
    /// It solves a·x = 1 up to a factor, by Bareiss's elimination, in which every division is exact.
    fn cofactor(&self, a: &Algebraic, context: &Context) -> Result<Algebraic> {
        let degree = self.degree();
        let mut a = a.numerators.clone();
        let (content, work) = common_factor(longest(&a), &a);
        context.spend(work)?;
        divide(&mut a, &content);

        let multiples = self.multiples(&a);
        let equation = |i: usize| {
            let left = multiples[i..].iter().step_by(degree).cloned();
            left.chain([i64::from(i == 0).into()]).collect_vec()
        };
        let mut rows = (0..degree).map(equation).collect_vec();

        let mut minor = Integer::ONE;
        for k in 0..degree {
            let found = (k..degree).find(|&i| !rows[i][k].is_zero());
            rows.swap(k, found.expect("a field has no zero divisors"));
            let (above, below) = rows.split_at_mut(k + 1);
            let pivot = &above[k];
            for row in below {
                for j in k + 1..=degree {
                    context.spend(4 * work_of_product(&row[j], &pivot[k]))?;
                    let mut entry = &row[j] * &pivot[k];
                    entry.sub_mul(&row[k], &pivot[j]);
                    row[j] = entry.div_exact(&minor);
                }
            }
            minor = pivot[k].clone();
        }

        // By Cramer's rule, the solution times the last minor is whole.
        let mut numerators = vec![Integer::ZERO; degree];
        for (k, row) in rows.iter().enumerate().rev() {
            context.spend(degree as u64 * work_of_product(&minor, &row[k]))?;
            let mut sum = &row[degree] * &minor;
            for j in k + 1..degree {
                sum.sub_mul(&row[j], &numerators[j]);
            }
            numerators[k] = sum.div_exact(&row[k]);
        }

        let (content, work) = common_factor(longest(&numerators), &numerators);
        context.spend(work)?;
        divide(&mut numerators, &content);
        Ok(Algebraic {
            numerators,
            denominator: Integer::ONE,
        })
    }

    /// Divides a row with whole coordinates by their gcd.
    fn remove_content(&self, entries: &mut [Algebraic], context: &Context) -> Result<()> {
        let mut content = longest(&entries[0].numerators).clone();
        for entry in entries.iter() {
            let (gcd, work) = common_factor(&content, &entry.numerators);
            context.spend(work)?;
            content = gcd;
        }

        for entry in entries {
            let work = work_of_product(longest(&entry.numerators), &content);
            context.spend(self.degree() as u64 * work)?;
            divide(&mut entry.numerators, &content);
        }
        Ok(())
    }
}

impl Field for ExactExtension<'_> {
    type Value = Algebraic;

    fn import(&self, scalars: &[&Scalar]) -> Attempt<Vec<Algebraic>> {
        let element = |a: &&Scalar| {
            let coordinates = self.ring.coordinates(a);
            let (numerators, denominator) =
                Rational::common_denominator(coordinates.iter().map(Scalar::number));
            Algebraic {
                numerators,
                denominator,
            }
        };
        Ok(scalars.iter().map(element).collect())
    }

    fn one(&self) -> Algebraic {
        let numerators = (0..self.degree()).map(|i| i64::from(i == 0).into());
        Algebraic {
            numerators: numerators.collect(),
            denominator: Integer::ONE,
        }
    }

    fn add(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let denominator = a.denominator.lcm(&b.denominator);
        let mut numerators = a.numerators.clone();
        multiply(&mut numerators, &denominator.div_exact(&a.denominator));

        let factor = -&denominator.div_exact(&b.denominator);
        for (sum, c) in numerators.iter_mut().zip(&b.numerators) {
            sum.sub_mul(&factor, c);
        }
        Algebraic {
            numerators,
            denominator,
        }
    }

    fn neg(&self, a: &Algebraic) -> Algebraic {
        Algebraic {
            numerators: a.numerators.iter().map(|c| -c).collect(),
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Algebraic, b: &Algebraic) -> Algebraic {
        let mut sums = self.empty_places();
        for (i, y) in self.places.iter().zip(&b.numerators) {
            if !y.is_zero() {
                let minus_y = -y;
                for (j, x) in self.places.iter().zip(&a.numerators) {
                    sums[i + j].sub_mul(x, &minus_y);
                }
            }
        }

        let mut numerators = self.fold(sums);
        let denominator = &(&a.denominator * &b.denominator) * &self.denominator;
        let (common, _) = common_factor(&denominator, &numerators);
        divide(&mut numerators, &common);
        Algebraic {
            numerators,
            denominator: denominator.div_exact(&common),
        }
    }

    /// Elimination does not use this, because it cannot be stopped.
    fn inverse(&self, a: &Algebraic) -> Attempt<Algebraic> {
        unlucky_unless(!longest(&a.numerators).is_zero())?;
        let mut inverse = self.cofactor(a, &Context::plain())?;

        let product = self.mul(a, &inverse);
        let scale = Rational::new(&product.denominator, &product.numerators[0]);
        multiply(&mut inverse.numerators, &scale.num);
        inverse.denominator = scale.den;
        Ok(inverse)
    }
}

/// A dense row with whole coordinates.
pub struct WholeRow {
    /// The coordinates of each column in turn.
    coordinates: Vec<Integer>,
    /// Every column that may be non-zero, so that scaling a sparse row is cheap. Repeats are allowed.
    touched: Vec<u32>,
}

impl ExactExtension<'_> {
    fn coordinates_of(&self, column: usize) -> Range<usize> {
        column * self.degree()..(column + 1) * self.degree()
    }

    fn is_occupied(&self, coordinates: &[Integer], column: usize) -> bool {
        !coordinates[self.coordinates_of(column)]
            .iter()
            .all(Integer::is_zero)
    }

    /// Multiplies a row by a number, and returns the work done.
    fn scale(&self, block: &mut WholeRow, factor: &Integer) -> u64 {
        let WholeRow {
            coordinates,
            touched,
        } = block;
        touched.retain(|&column| self.is_occupied(coordinates, column as usize));
        touched.sort_unstable();
        touched.dedup();

        let mut work = 0;
        for &column in touched.iter() {
            let entry = &mut coordinates[self.coordinates_of(column as usize)];
            work += entry.len() as u64 * work_of_product(longest(entry), factor);
            multiply(entry, factor);
        }
        work
    }
}

impl Elimination for ExactExtension<'_> {
    type Block = WholeRow;

    fn new_block(&self, column_count: usize) -> WholeRow {
        WholeRow {
            coordinates: vec![Integer::ZERO; column_count * self.degree()],
            touched: Vec::new(),
        }
    }

    fn load(&self, block: &mut WholeRow, _lane: usize, row: &Row<Algebraic>) {
        for (&column, entry) in row.indices.iter().zip(&*row.entries) {
            block.coordinates[self.coordinates_of(column as usize)]
                .clone_from_slice(&entry.numerators);
        }
        block.touched.clone_from(&row.indices);
    }

    fn eliminate(&self, block: &mut WholeRow, pivot: &Pivot<Algebraic>) -> u64 {
        let row = &pivot.row;
        let column = row.indices[0] as usize;
        if !self.is_occupied(&block.coordinates, column) {
            return 0;
        }
        let entry = &mut block.coordinates[self.coordinates_of(column)];
        let mut value = entry.to_vec();
        entry.fill(Integer::ZERO);

        // The gcd takes the sign of the lead, so that the row is scaled by a positive number.
        let lead = &row.entries[0].numerators[0];
        let (gcd, mut work) = common_factor(lead, &value);
        let gcd = if lead.is_negative() { -&gcd } else { gcd };
        divide(&mut value, &gcd);

        let mut multiples = self.multiples(&value);
        let (spare, _) = common_factor(&self.denominator, &multiples);
        divide(&mut multiples, &spare);
        let factor = &lead.div_exact(&gcd) * &self.denominator.div_exact(&spare);
        if !factor.is_one() {
            work += self.scale(block, &factor);
        }

        for (&column, entry) in row.indices.iter().zip(&*row.entries).skip(1) {
            if !self.is_occupied(&block.coordinates, column as usize) {
                block.touched.push(column);
            }
            let sums = &mut block.coordinates[self.coordinates_of(column as usize)];
            for (c, multiple) in entry.numerators.iter().zip(multiples.chunks(sums.len())) {
                for (sum, m) in sums.iter_mut().zip(multiple) {
                    if !c.is_zero() && !m.is_zero() {
                        work += work_of_product(m, c);
                        sum.sub_mul(m, c);
                    }
                }
            }
        }
        work + 200 * self.degree() as u64
    }

    fn first_lane(&self, block: &mut WholeRow, column: usize) -> Option<usize> {
        self.is_occupied(&block.coordinates, column).then_some(0)
    }

    fn entry(&self, block: &mut WholeRow, _lane: usize, column: usize) -> Option<Algebraic> {
        self.is_occupied(&block.coordinates, column)
            .then(|| Algebraic {
                numerators: block.coordinates[self.coordinates_of(column)].to_vec(),
                denominator: Integer::ONE,
            })
    }

    fn clear(&self, block: &mut WholeRow, columns: Range<usize>) {
        let degree = self.degree();
        block.coordinates[columns.start * degree..columns.end * degree].fill(Integer::ZERO);
    }

    /// The coefficients are their own images.
    fn require_unit(&self, _lead: &Algebraic) -> Attempt<()> {
        Ok(())
    }

    /// Elimination without fractions does not read the scales, so none are computed.
    fn pivot_scales(&self, leads: Vec<Algebraic>) -> Attempt<Vec<Algebraic>> {
        Ok(leads)
    }

    /// A multiple of a basis element gains only a short content from the relations, and it stays in.
    fn prepare_row(&self, entries: &mut [Algebraic], context: &Context) -> Result<()> {
        if !entries[0].is_rational() {
            let cofactor = self.cofactor(&entries[0], context)?;
            for entry in entries.iter_mut() {
                context.spend(self.product_work(entry, &cofactor))?;
                *entry = self.mul(entry, &cofactor);
            }
        }

        let mut common = Integer::ONE;
        for entry in entries.iter() {
            context.spend(common.work_of_gcd(&entry.denominator, &entry.denominator))?;
            common = common.lcm(&entry.denominator);
        }
        for entry in entries {
            let denominator = std::mem::replace(&mut entry.denominator, Integer::ONE);
            multiply(&mut entry.numerators, &common.div_exact(&denominator));
        }
        Ok(())
    }

    fn normalize_row(&self, entries: &mut [Algebraic], context: &Context) -> Attempt<()> {
        if !entries[0].is_rational() {
            self.remove_content(entries, context)?;
            self.prepare_row(entries, context)?;
        }
        Ok(self.remove_content(entries, context)?)
    }

    fn product_work(&self, a: &Algebraic, b: &Algebraic) -> u64 {
        let terms = b.numerators.iter().filter(|c| !c.is_zero()).count();
        let each = work_of_product(longest(&a.numerators), longest(&b.numerators));
        250 + (self.degree() * (terms + 1)) as u64 * each
    }

    /// [`Rational::over`] takes about one gcd for each numerator of a short row, and fewer after that.
    fn export_work(&self, entries: &[Algebraic]) -> u64 {
        let (denominator, count) = (&entries[0].numerators[0], entries.len() * self.degree());
        (count.min(16) + count / 16) as u64 * denominator.gcd_work(denominator)
    }

    fn mul_each_by_power_in(
        &self,
        values: &mut [Algebraic],
        bases: &[Algebraic],
        exponent: u32,
        context: &Context,
    ) -> Result<()> {
        mul_each_by_power_paying(self, values, bases, exponent, context)
    }
}

impl Export for ExactExtension<'_> {
    /// The entries of a prepared row, divided by the first.
    fn export(&self, row: &[Algebraic]) -> Vec<Scalar> {
        let numerators = row.iter().flat_map(|a| a.numerators.clone()).collect_vec();
        let fractions = Rational::over(&numerators, &numerators[0]);
        let coordinates = fractions.into_iter().map(Scalar::new).collect_vec();
        let elements = coordinates.chunks(self.degree());
        elements.map(|c| self.ring.with_coordinates(c)).collect()
    }
}
