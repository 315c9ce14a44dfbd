//! Exact division of packed polynomials, and their contents.
//!
//! This is long division in running sums. The largest monomial that is left gives the next term of
//! the quotient, and only then is its sum carried. The degrees of an exact quotient are known in
//! advance, which ends most other divisions at once.

use std::collections::BinaryHeap;

use super::digits::{self, CARRY_WIDTH, MOST_SUMMANDS};
use super::table::{Grid, Hashed, add_spread};
use super::{Fitting, Key, Packed, PackedRing, Stop};
use crate::context::Context;
use crate::number::{Integer, prime};

/// What the largest monomial that is left means for a division.
enum Step {
    /// Its coefficient is zero.
    Nothing,
    /// The quotient has a new term with this monomial.
    Subtract(Key),
    End(Ending),
}

enum Ending {
    Exact,
    Remainder,
    /// A coefficient of the quotient needs more digits than were set aside.
    TooNarrow,
}

/// The quotient as it grows.
struct Quotient<'a> {
    ring: PackedRing<'a>,
    divisor: &'a Packed,
    /// The divisor's leading coefficient, or in characteristic p its inverse.
    lead: Integer,
    degrees: Key,
    terms: Vec<(Key, Integer)>,
    /// The digits of the last term, negated.
    negated: Vec<i64>,
    carried: Vec<i64>,
}

impl Quotient<'_> {
    fn step(&mut self, key: Key, sums: &[i128]) -> Step {
        let (c, remainder) = match (self.ring.modulus, &self.lead) {
            (Some(modulus), &Integer::Small(inverse)) => {
                let c = modulus.mul(modulus.of_sum(sums[0]), inverse as u64);
                (c.into(), Integer::ZERO)
            }
            (_, lead) => {
                digits::carry(sums.iter().copied(), &mut self.carried);
                let c = digits::to_integer(&self.carried);
                if lead.is_one() {
                    (c, Integer::ZERO)
                } else {
                    c.div_mod(lead)
                }
            }
        };
        if !remainder.is_zero() {
            return Step::End(Ending::Remainder);
        }
        if c.is_zero() {
            return Step::Nothing;
        }

        let lead = self.divisor.keys[0];
        if !self.ring.divides(lead, key) || !self.ring.divides(key - lead, self.degrees) {
            return Step::End(Ending::Remainder);
        }
        if self.ring.modulus.is_none() && digits::width_for(c.bits()) > self.negated.len() {
            return Step::End(Ending::TooNarrow);
        }

        digits::write(&c, &mut self.negated);
        self.negated.iter_mut().for_each(|digit| *digit = -*digit);
        self.terms.push((key - lead, c));
        Step::Subtract(key - lead)
    }

    fn divide(&mut self, f: &Packed, context: &Context) -> Fitting<Ending> {
        let g = self.divisor;
        let width = f.width.max(self.negated.len() + g.width - 1);
        self.carried = vec![0; width + CARRY_WIDTH];
        let term_work = (50 * f.width + g.size() * self.negated.len()) as u64;

        let pairs = f.len().saturating_mul(g.len()) / 2;
        if let Some(grid) = Grid::new(self.ring, f.degrees, width, pairs) {
            let mut sums = vec![0; grid.places * width];
            add_spread(&mut sums, 1, &grid.spread(f));
            let spread = grid.spread(g);

            for place in (0..grid.places).rev() {
                let own = &sums[place * width..][..width];
                if own.iter().all(|&sum| sum == 0) {
                    continue;
                }
                match self.step(grid.key(place), own) {
                    Step::Nothing => {}
                    Step::End(ending) => return Ok(ending),
                    Step::Subtract(key) => {
                        context.spend(term_work)?;
                        let digits = digits::significant(&self.negated);
                        for (start, &digit) in (grid.start(key)..).zip(digits) {
                            add_spread(&mut sums[start..], digit, &spread);
                        }
                    }
                }
            }
            return Ok(Ending::Exact);
        }

        // The monomials of `f` are in order already, so only the others need a heap.
        let mut table = Hashed::new(f.len() + g.len(), width);
        table.add_multiple(0, &[1], f);
        let mut own = f.keys.iter().copied().zip(0..).peekable();
        let mut others = BinaryHeap::new();

        while let Some((key, number)) = own
            .next_if(|next| others.peek().is_none_or(|other| next > other))
            .or_else(|| others.pop())
        {
            match self.step(key, table.sums(number)) {
                Step::Nothing => {}
                Step::End(ending) => return Ok(ending),
                Step::Subtract(key) => {
                    context.spend(term_work + 5 * g.len() as u64)?;
                    let known = table.keys.len();
                    table.add_multiple(key, &self.negated, g);
                    others.extend(table.keys[known..].iter().copied().zip(known..));
                }
            }
        }
        Ok(Ending::Exact)
    }
}

/// A polynomial as content·monomial·rest.
pub struct Parts {
    pub content: Integer,
    pub monomial: Key,
    /// It is monic, or over ZZ primitive with a positive leading coefficient. No variable divides it.
    pub rest: Packed,
}

impl PackedRing<'_> {
    /// f/g, if the division is exact. Neither may be zero.
    pub fn divide(&self, f: &Packed, g: &Packed, context: &Context) -> Fitting<Option<Packed>> {
        if g.is_one() {
            return Ok(Some(f.clone()));
        }
        if !self.divides(g.degrees, f.degrees)
            || !self.divides(g.keys[g.len() - 1], f.keys[f.len() - 1])
        {
            return Ok(None);
        }
        if g.size() >= MOST_SUMMANDS {
            return Err(Stop::DoesNotFit);
        }
        context.spend(200 + 10 * f.size() as u64)?;

        let lead = match self.modulus {
            Some(modulus) => modulus.inverse(g.digits[0] as u64).into(),
            None => g.leading_coefficient(),
        };
        let mut width = (f.width + 2).saturating_sub(g.width).clamp(1, f.width);
        loop {
            let mut quotient = Quotient {
                ring: *self,
                divisor: g,
                lead: lead.clone(),
                degrees: f.degrees - g.degrees,
                terms: Vec::new(),
                negated: vec![0; width],
                carried: Vec::new(),
            };
            match quotient.divide(f, context)? {
                Ending::Exact => return Ok(Some(self.with_terms(&quotient.terms))),
                Ending::Remainder => return Ok(None),
                Ending::TooNarrow => width *= 2,
            }
        }
    }

    /// The parts of a polynomial that is not zero.
    pub(super) fn parts(&self, f: Packed, context: &Context) -> Fitting<Parts> {
        context.spend(10 * f.size() as u64)?;
        let monomial = f.keys.iter().fold(f.degrees, |a, &b| self.common(a, b));
        let mut rest = f.over_monomial(monomial);

        let content = match self.modulus {
            Some(_) => rest.leading_coefficient(),
            None => content(&rest, context)?,
        };
        if !content.is_one() {
            rest = self.over_content(rest, &content, context)?;
        }
        Ok(Parts {
            content,
            monomial,
            rest,
        })
    }

    fn over_content(&self, mut f: Packed, content: &Integer, context: &Context) -> Fitting<Packed> {
        // Digits can be divided one by one if there is only one, or if that merely changes the sign.
        let can_negate = f.digits.iter().all(|&d| digits::is_one_digit((-d).into()));

        match (self.modulus, content.small()) {
            (Some(modulus), _) => {
                let inverse = modulus.inverse(f.digits[0] as u64);
                for digit in &mut f.digits {
                    *digit = modulus.mul(*digit as u64, inverse) as i64;
                }
                Ok(f)
            }
            (None, Some(content)) if can_negate && (f.width == 1 || content == -1) => {
                f.digits.iter_mut().for_each(|digit| *digit /= content);
                Ok(f)
            }
            (None, _) => {
                context.spend(100 * f.size() as u64)?;
                let divided = |(key, c)| (key, digits::to_integer(c).div_exact(content));
                Ok(self.with_terms(&f.terms().map(divided).collect::<Vec<_>>()))
            }
        }
    }

    /// −c, for a whole number or a residue.
    pub(super) fn negated_number(&self, c: &Integer) -> Integer {
        match self.modulus {
            Some(modulus) => prime::neg(c.residue(modulus.p), modulus.p).into(),
            None => -c,
        }
    }
}

/// The gcd of the coefficients, with the sign of the leading one.
fn content(f: &Packed, context: &Context) -> Fitting<Integer> {
    let lead = f.leading_coefficient();
    let mut content = lead.abs();
    for c in f.digits.chunks_exact(f.width).rev() {
        if content.is_one() {
            break;
        }
        let (_, remainder) = digits::to_integer(c).div_mod(&content);
        context.spend(20 * f.width as u64 + content.gcd_work(&remainder))?;
        content = content.gcd(&remainder);
    }
    Ok(if lead.is_negative() {
        -&content
    } else {
        content
    })
}
