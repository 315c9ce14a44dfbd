//! Inverses of variables.
//!
//! A variable K can be inverted when K·A = A·K. Then K·a = φ(a)·K for an automorphism φ, and the
//! inverse L must satisfy a·L = L·φ(a). These equations make L one more variable of a σ-PBW
//! extension, in which K·L is central, and the localisation is the quotient by K·L − 1. See
//! J. C. McConnell and J. C. Robson, *Noncommutative Noetherian Rings*, sections 1.4 and 2.1.
//!
//! The user's relations may mention L, as those of U_q(sl2) do, so there need be no algebra without
//! it. φ is therefore read off rules that are not yet known to be consistent. That is safe, because
//! the finished algebra is checked, and K·L is checked to be central in it.

use super::words::{Letter, Power, Word};
use super::{Equation, Relations};
use crate::algebra::tables::Stated;
use crate::algebra::{Algebra, Inversion, Tables};
use crate::context::Context;
use crate::error::{Error, Result, abridged, ensure, error};
use crate::limits;
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Polynomial, Ring, Term};
use crate::syntax::{Text, inverse_name};

/// Which of the n declared variables are invertible.
///
/// Relations are first written with the number n + i for the inverse of variable i. In the algebra,
/// each inverse comes right after its variable.
pub struct Inverses {
    /// For each invertible variable, the text that makes it so.
    places: Vec<Option<Text>>,
}

/// An invertible variable, by its number in the algebra. Its inverse has the next number.
struct Invertible<'a> {
    variable: usize,
    place: &'a Text,
}

impl Inverses {
    pub fn none(variable_count: usize) -> Self {
        Self {
            places: vec![None; variable_count],
        }
    }

    pub fn add(&mut self, variable: usize, place: Text) {
        self.places[variable] = Some(place);
    }

    /// For each declared variable, whether it is invertible.
    pub fn flags(&self) -> Vec<bool> {
        self.places.iter().map(Option::is_some).collect()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.places.iter().all(Option::is_none)
    }

    /// The number under which relations refer to the inverse of a variable, if it has one.
    pub(super) fn of(&self, variable: usize) -> Option<usize> {
        let n = self.places.len();
        match variable.checked_sub(n) {
            Some(inverted) => Some(inverted),
            None => self.places[variable].as_ref().map(|_| n + variable),
        }
    }

    /// The names of the variables of the algebra.
    pub fn names(&self, declared: &[String]) -> Result<Vec<String>> {
        let mut names = Vec::new();
        for (name, place) in declared.iter().zip(&self.places) {
            names.push(name.clone());
            names.extend(place.as_ref().map(|_| inverse_name(name)));
        }

        let limit = limits::VARIABLES;
        ensure!(
            names.len() <= limit,
            Limit,
            "the variables and their inverses pass the limit of {limit}"
        );
        Ok(names)
    }

    /// The number in the algebra of a variable, or an inverse, that a relation refers to.
    fn number(&self, variable: usize) -> usize {
        match variable.checked_sub(self.places.len()) {
            Some(inverted) => self.number(inverted) + 1,
            None => variable + self.places[..variable].iter().flatten().count(),
        }
    }

    fn invertibles(&self) -> Vec<Invertible<'_>> {
        let places = self.places.iter().enumerate();
        places
            .filter_map(|(i, place)| {
                Some(Invertible {
                    place: place.as_ref()?,
                    variable: self.number(i),
                })
            })
            .collect()
    }

    /// A condition on the weights of all the variables as one on those of the declared variables,
    /// given that an inverse weighs as much as its variable.
    pub(super) fn on_declared_variables(&self, row: &[i64]) -> Vec<i64> {
        let mut entries = row.iter();
        let with_inverse =
            |place: &Option<Text>| entries.by_ref().take(1 + place.iter().count()).sum();
        self.places.iter().map(with_inverse).collect()
    }

    /// Brings relations to the numbering of the algebra, and frees equations of conjugations.
    pub(super) fn prepare(&self, relations: &mut Relations, ring: &Coefficients) {
        if self.is_empty() {
            return;
        }

        for twist in &mut relations.twists {
            twist.variable = self.number(twist.variable);
        }
        for pair in &mut relations.pairs {
            (pair.earlier, pair.later) = (self.number(pair.earlier), self.number(pair.later));
            for (mut powers, c) in std::mem::take(&mut pair.tail) {
                for power in &mut powers {
                    power.variable = self.number(power.variable);
                }
                pair.tail.insert(powers, c);
            }
        }

        for equation in &mut relations.equations {
            self.simplify(&mut equation.words, ring);
            self.renumber(&mut equation.words);
        }
    }

    pub fn renumber(&self, words: &mut [Word]) {
        for letter in words.iter_mut().flat_map(|word| &mut word.letters) {
            letter.power.variable = self.number(letter.power.variable);
        }
    }

    /// Cancels K against K⁻¹. An equation with a word K·a·K⁻¹ or K⁻¹·a·K is multiplied by K, so that
    /// it becomes a rule for K and a.
    fn simplify(&self, words: &mut [Word], ring: &Coefficients) {
        for word in words.iter_mut() {
            self.cancel(word, ring);
        }

        let ends = words.iter().find_map(|word| match &word.letters[..] {
            [first, .., last] if self.of(first.power.variable) == Some(last.power.variable) => {
                Some((first.power.variable, last.power.variable))
            }
            _ => None,
        });
        let Some((first, last)) = ends else { return };

        let power = Power::first(first.min(last));
        for word in words {
            if first < last {
                word.letters.push(Letter {
                    power,
                    coefficient: ring.one(),
                });
            } else {
                let coefficient = std::mem::replace(&mut word.lead, ring.one());
                word.letters.insert(0, Letter { power, coefficient });
            }
            self.cancel(word, ring);
        }
    }

    /// Removes each K·K⁻¹ and K⁻¹·K that has nothing but a sign in the middle.
    fn cancel(&self, word: &mut Word, ring: &Coefficients) {
        for letter in std::mem::take(&mut word.letters) {
            let is_cancelled = |last: &mut Letter| {
                self.of(last.power.variable) == Some(letter.power.variable)
                    && last.power.exponent == letter.power.exponent
                    && (last.coefficient.is_one() || ring.neg(&last.coefficient).is_one())
            };
            let before = word
                .letters
                .iter()
                .rev()
                .nth(1)
                .map_or(&word.lead, |before| &before.coefficient);

            // The coefficient after the pair must have somewhere to go without a product.
            if (letter.coefficient.is_one() || before.is_one())
                && let Some(last) = word.letters.pop_if(is_cancelled)
            {
                let before = word
                    .letters
                    .last_mut()
                    .map_or(&mut word.lead, |before| &mut before.coefficient);
                if !letter.coefficient.is_one() {
                    *before = letter.coefficient;
                }
                if !last.coefficient.is_one() {
                    *before = ring.neg(before);
                }
            } else {
                word.letters.push(letter);
            }
        }
    }

    /// Gives each inverse the map σ⁻¹ of its variable. `algebra` has the maps of the variables.
    pub(super) fn enter_maps(
        &self,
        algebra: &Algebra,
        tables: &mut Tables,
        stated: &Stated,
        context: &Context,
    ) -> Result<()> {
        for invertible in self.invertibles() {
            let k = invertible.variable;
            let (name, twist) = (&algebra.variables()[k], &algebra.kernel().twists[k]);
            if twist.has_delta {
                return Err(invertible.refusal(algebra, &format!("δ of {name} is not zero")));
            }
            if !twist.is_bijective() {
                return Err(invertible.refusal(algebra, &format!("σ of {name} is not surjective")));
            }

            if let Inversion::Bijective(inverse) = &twist.inversion {
                for (number, (_, t)) in algebra.coefficients().generators().iter().enumerate() {
                    if !stated.sigma.contains(&(k + 1, number)) {
                        tables.set_sigma(k + 1, number, inverse(t, context)?);
                    }
                }
            }
        }
        Ok(())
    }

    /// The equations for the pairs with an inverse that have no rule in `tables`. The `provisional`
    /// algebra has those tables.
    pub(super) fn equations(
        &self,
        provisional: &Algebra,
        tables: &Tables,
        context: &Context,
    ) -> Result<Vec<Equation>> {
        let ring = provisional.coefficients();
        let has_rule = |i: usize, j: usize| tables.has_rule(i.min(j), i.max(j));
        let word =
            |sign, variables: [usize; 2]| Word::new(ring, sign, &variables.map(Power::first));
        let (one, minus_one) = (ring.one(), ring.neg(&ring.one()));

        let mut equations = Vec::new();
        for invertible in self.invertibles() {
            let k = invertible.variable;
            let mut add = |words| {
                equations.push(Equation {
                    text: invertible.place.clone(),
                    words,
                })
            };

            for x in (0..provisional.variable_count()).filter(|&x| !provisional.is_inverse(x)) {
                let Some(rule) = provisional.kernel().rule(k.min(x), k.max(x)) else {
                    continue;
                };

                // x·L = L·φ(x).
                let image = invertible.conjugate(provisional, x, context)?;
                if !has_rule(x, k + 1) {
                    let mut words = vec![word(minus_one.clone(), [x, k + 1])];
                    words.extend(image.iter().map(|term| after_variable(k + 1, term, ring)));
                    add(words);
                }

                // For an invertible x, the inverse of x·K = c·K·x is L·x⁻¹·c = x⁻¹·L.
                if k < x && provisional.is_inverse(x + 1) && !has_rule(k + 1, x + 1) {
                    let mut in_order = word(one.clone(), [k + 1, x + 1]);
                    in_order.letters[1].coefficient = rule.constant.clone();
                    add(vec![in_order, word(minus_one.clone(), [x + 1, k + 1])]);
                }
            }
        }
        Ok(equations)
    }

    /// Checks that each K·K⁻¹ is central, so that setting it to 1 does nothing else.
    pub(super) fn check(&self, algebra: &Algebra, context: &Context) -> Result<()> {
        for invertible in self.invertibles() {
            let k = invertible.variable;
            let product = algebra.monomial(Monomial::pair(algebra.variable_count(), k, k + 1));

            let scalars = algebra.coefficients().generators().into_iter();
            let variables = (0..algebra.variable_count()).map(|i| algebra.variable(i));
            for f in scalars.map(|(_, t)| algebra.constant(t)).chain(variables) {
                if !algebra.commutator(&product, &f, context)?.is_zero() {
                    let (name, other) = (&algebra.variables()[k], algebra.show(&f));
                    return Err(invertible.place.blame(error!(
                        Invalid,
                        "the relations of {other} with {name} and with {name}^-1 disagree; state \
                         the one with {name}, and the other follows"
                    )));
                }
            }
        }
        Ok(())
    }
}

impl Invertible<'_> {
    fn refusal(&self, algebra: &Algebra, reason: &str) -> Error {
        let k = &algebra.variables()[self.variable];
        self.place.blame(error!(
            Invalid,
            "{k} cannot be made invertible, because {k}*A is not A*{k}: {reason}"
        ))
    }

    /// φ(x), with K·x = φ(x)·K, by dividing on the right.
    fn conjugate(&self, algebra: &Algebra, x: usize, context: &Context) -> Result<Polynomial> {
        let ring = algebra.coefficients();
        let k = algebra.variable(self.variable);
        let product = algebra.product(&k, &algebra.variable(x), context)?;

        let (mut rest, mut quotient) = (product.clone(), Vec::new());
        while let Some(lead) = rest.first() {
            let theta = lead.monomial.over(k.leading_monomial());
            let unit = algebra
                .kernel()
                .leading_coefficient(&theta, k.leading_term(), context)?;
            let inverse = ring.inverse_in(&unit, context)?;

            let Some(inverse) = inverse.filter(|_| k.leading_monomial().divides(&lead.monomial))
            else {
                let (k, x) = (&algebra.variables()[self.variable], &algebra.variables()[x]);
                let value = abridged(&algebra.show(&product), 200);
                let reason =
                    format!("{k}*{x} is not of the form a*{k} (its standard form is {value})");
                return Err(self.refusal(algebra, &reason));
            };

            let term = Term::new(theta, ring.mul_in(&lead.coefficient, &inverse, context)?);
            let multiple = algebra.product(std::slice::from_ref(&term), &k, context)?;
            rest = algebra.sum(rest, algebra.negated(&multiple), context)?;
            quotient.push(term);
        }
        Ok(quotient.into_iter().collect())
    }
}

/// The word that is a variable followed by a term.
fn after_variable(variable: usize, term: &Term, ring: &Coefficients) -> Word {
    let powers = term
        .monomial
        .support()
        .map(|(variable, exponent)| Power { variable, exponent });
    let powers: Vec<Power> = [Power::first(variable)].into_iter().chain(powers).collect();

    let mut word = Word::new(ring, ring.one(), &powers);
    word.letters[0].coefficient = term.coefficient.clone();
    word
}
