//! The list of factors, and how they are taken out of a polynomial.
//!
//! **Invariant.** The factors that have not been split are pairwise coprime, and each has no content
//! in any of its variables. So every divisor of a factor contains all its variables, and a single
//! image in one variable can prove that a polynomial is coprime to it.

use std::rc::Rc;

use super::{Factored, Factors, Powers, times_power};
use crate::context::Context;
use crate::ring::packed::image::{Images, Line};
use crate::ring::packed::{Fitting, Packed, PackedRing};
use crate::sorting::Arrange;
use crate::stack::deeper;

pub struct Factor {
    pub polynomial: Rc<Packed>,
    /// A variable, and the monic image for it. There is none if every image loses its degree.
    image: Option<(usize, Line)>,
    /// The product of later factors that has taken this one's place.
    pieces: Option<Powers>,
}

impl Factor {
    pub fn new(ring: &PackedRing, f: Packed) -> Self {
        let mut images = Images::new(ring, &f);
        let mut variables: Vec<_> = ring.support(f.degrees).collect();
        variables.arrange_by_key(|&v| ring.exponent(f.degrees, v));

        let image = variables.into_iter().find_map(|v| {
            let line = images.line(ring, &f, v);
            let keeps_degree = line.len() > ring.exponent(f.degrees, v);
            keeps_degree.then(|| (v, ring.test_modulus().monic(line.clone())))
        });
        Self {
            polynomial: Rc::new(f),
            image,
            pieces: None,
        }
    }
}

impl Factors<'_> {
    /// The same product, without the factors that have been split.
    pub(super) fn refined(&self, mut powers: Powers) -> Fitting<Powers> {
        let pieces_of = |k: usize| self.list[k].pieces.as_ref();
        while let Some((place, pieces)) =
            (0..powers.len()).find_map(|place| Some((place, pieces_of(powers[place].0)?)))
        {
            let (_, exponent) = powers.remove(place);
            powers = times_power(&powers, pieces, exponent)?;
        }
        Ok(powers)
    }

    /// `a` in lowest terms.
    pub fn cancelled(&mut self, mut a: Factored, context: &Context) -> Fitting<Factored> {
        a.powers = self.refined(a.powers)?;
        let is_below = |&&(k, e): &&(usize, i64)| e < 0 && k >= self.ring.variables;
        let below = a.powers.iter().filter(is_below).map(|&(k, _)| k).collect();

        let (rest, found) = self.take_out(a.rest, below, context)?;
        Ok(Factored {
            unit: a.unit,
            rest,
            powers: self.refined(times_power(&a.powers, &found, 1)?)?,
        })
    }

    /// The `rest` of a fraction as a product of factors, of which some may be new. It must be
    /// coprime to those before number `first`.
    pub(super) fn factorise(
        &mut self,
        f: Rc<Packed>,
        first: usize,
        context: &Context,
    ) -> Fitting<Powers> {
        if f.is_constant() {
            return Ok(Vec::new());
        }
        let whole = (first..self.list.len()).filter(|&k| self.list[k].pieces.is_none());
        let (rest, known) = self.take_out(f, whole.collect(), context)?;
        if rest.is_constant() {
            return Ok(known);
        }

        let new = match self.easy_split(&rest, context)? {
            Some(halves) => self.factorise_both(halves, context)?,
            None => {
                self.list
                    .push(Factor::new(&self.ring, Rc::unwrap_or_clone(rest)));
                vec![(self.list.len() - 1, 1)]
            }
        };
        times_power(&known, &new, 1)
    }

    /// The product of two polynomials that are coprime to every factor, as a product of new ones.
    fn factorise_both(&mut self, halves: [Packed; 2], context: &Context) -> Fitting<Powers> {
        let first = self.list.len();
        let mut product = Vec::new();
        for half in halves {
            let powers = deeper(|| self.factorise(Rc::new(half), first, context))?;
            product = times_power(&product, &powers, 1)?;
        }
        Ok(product)
    }

    /// Two proper divisors whose product is `f`, if it has a content or a repeated factor.
    fn easy_split(&self, f: &Packed, context: &Context) -> Fitting<Option<[Packed; 2]>> {
        let ring = &self.ring;
        for v in ring.support(f.degrees) {
            let content = ring.gcd_of_coefficients(&[f], ring.mask(v), context)?;
            if !content.is_constant() {
                let rest = ring.divide(f, &content, context)?;
                return Ok(Some([content, rest.expect("a content divides")]));
            }
        }

        let variable = ring
            .support(f.degrees)
            .min_by_key(|&v| ring.exponent(f.degrees, v));
        let derivative = ring.derivative(f, variable.expect("a factor is not constant"));
        if derivative.is_zero() {
            return Ok(None);
        }
        let repeated = ring.cancel_primitive(f, &ring.parts(derivative, context)?.rest, context)?;
        Ok((!repeated.gcd.is_constant()).then_some([repeated.first, repeated.gcd]))
    }

    /// Divides `f` until it is coprime to the `waiting` factors, and gives the quotient and the
    /// divisor. A factor of which only a part divides is split.
    fn take_out(
        &mut self,
        f: Rc<Packed>,
        mut waiting: Vec<usize>,
        context: &Context,
    ) -> Fitting<(Rc<Packed>, Powers)> {
        let (ring, modulus) = (self.ring, self.ring.test_modulus());
        let mut found = Vec::new();

        // The images of `f` are multiples of those of its quotients, so they serve throughout.
        let mut images = None;
        let mut rest = f.clone();

        while let Some(k) = waiting.pop() {
            let factor = self.list[k].polynomial.clone();
            let may_share = |rest: &Packed| {
                let mut variables = ring.support(factor.degrees);
                variables.all(|v| ring.exponent(rest.degrees, v) > 0)
            };
            if !may_share(&rest) {
                continue;
            }

            if images.is_none() {
                context.spend((f.size() * (5 + 3 * ring.variables)) as u64)?;
            }
            let images = images.get_or_insert_with(|| Images::new(&ring, &f));
            let image = self.list[k].image.as_ref();
            let mut lines = image.map(|(v, own)| (images.line(&ring, &f, *v).clone(), own));

            let mut halves = None;
            while may_share(&rest) {
                let mut may_divide = true;
                if let Some((line, own)) = &lines {
                    let shared = modulus.gcd(line, own, context)?.len();
                    if shared == 1 {
                        break;
                    }
                    may_divide = shared == own.len();
                }

                if may_divide && let Some(quotient) = ring.divide(&rest, &factor, context)? {
                    rest = Rc::new(quotient);
                    found = times_power(&found, &[(k, 1)], 1)?;
                    if let Some((line, own)) = lines.as_mut().filter(|(line, _)| !line.is_empty()) {
                        *line = modulus.quotient(std::mem::take(line), own);
                    }
                    continue;
                }

                let shared = ring.cancel_primitive(&rest, &factor, context)?;
                if !shared.gcd.is_constant() {
                    halves = Some([shared.gcd, shared.second]);
                }
                break;
            }

            if let Some(halves) = halves {
                let pieces = self.factorise_both(halves, context)?;
                let pieces = self.refined(pieces)?;
                waiting.extend(pieces.iter().map(|&(piece, _)| piece));
                self.list[k].pieces = Some(pieces);
            }
        }
        Ok((rest, found))
    }
}
