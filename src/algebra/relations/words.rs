//! The free product of the coefficient ring and the variables, in which nothing commutes.
//!
//! An element is a sum of words. Like words are not collected, because a word's coefficients are
//! spread between its variables and cannot move until σ and δ are known.

use super::Inverses;
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::monomial::Monomial;
use crate::number::Integer;
use crate::ring::evaluate::{Evaluator, checked_exponent, invert, raise, whole_number};
use crate::ring::{Coefficients, Polynomial, Ring, Scalar};
use crate::syntax::{self, Expr, Interpreter, Node};

/// x_variable^exponent.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Power {
    pub variable: usize,
    pub exponent: u32,
}

impl Power {
    /// The variable itself.
    pub fn first(variable: usize) -> Self {
        Self {
            variable,
            exponent: 1,
        }
    }

    /// The power as a monomial in `n` variables.
    pub fn monomial(self, n: usize) -> Monomial {
        Monomial::power(n, self.variable, self.exponent)
    }
}

/// A power of a variable, and the coefficient that stands on its right.
#[derive(Clone)]
pub struct Letter {
    pub power: Power,
    pub coefficient: Scalar,
}

/// The product lead·x^a·r·y^b·s…, in which x^a·r and y^b·s are letters.
#[derive(Clone)]
pub struct Word {
    pub lead: Scalar,
    pub letters: Vec<Letter>,
}

impl Word {
    /// `lead` times the powers, with no coefficient between them.
    pub fn new(ring: &Coefficients, lead: Scalar, powers: &[Power]) -> Self {
        let letters = powers
            .iter()
            .map(|&power| Letter {
                power,
                coefficient: ring.one(),
            })
            .collect();
        Self { lead, letters }
    }

    /// Whether the word has degree at most 1 in the variables.
    pub fn is_linear(&self) -> bool {
        match &self.letters[..] {
            [] => true,
            [letter] => letter.power.exponent == 1,
            _ => false,
        }
    }

    /// The variable that the word is, if it is nothing more.
    fn as_variable(&self) -> Option<usize> {
        let [letter] = &self.letters[..] else {
            return None;
        };
        let is_bare =
            self.lead.is_one() && letter.power.exponent == 1 && letter.coefficient.is_one();
        is_bare.then_some(letter.power.variable)
    }

    fn times(&self, other: &Self, ring: &Coefficients, context: &Context) -> Result<Self> {
        let mut product = self.clone();
        let last_coefficient = match product.letters.last_mut() {
            Some(letter) => &mut letter.coefficient,
            None => &mut product.lead,
        };
        *last_coefficient = ring.mul_in(last_coefficient, &other.lead, context)?;

        product.letters.extend_from_slice(&other.letters);
        Ok(product)
    }
}

/// The value of a sum of words in an algebra.
pub fn value(algebra: &Algebra, words: &[Word], context: &Context) -> Result<Polynomial> {
    syntax::bounded(context, || {
        let mut terms = Vec::new();
        for word in words {
            let mut product = algebra.constant(word.lead.clone());
            for letter in &word.letters {
                let power = algebra.monomial(letter.power.monomial(algebra.variable_count()));
                product = algebra.product(&product, &power, context)?;
                product = algebra.product(
                    &product,
                    &algebra.constant(letter.coefficient.clone()),
                    context,
                )?;
            }
            terms.extend(product);
        }
        algebra.collect(terms, context)
    })
}

/// Evaluates expressions to sums of words.
pub struct FreeProduct<'a> {
    ring: &'a Coefficients,
    scalars: Evaluator<Coefficients>,
    variables: &'a [String],
    inverses: &'a Inverses,
}

impl<'a> FreeProduct<'a> {
    pub fn new(ring: &'a Coefficients, variables: &'a [String], inverses: &'a Inverses) -> Self {
        Self {
            ring,
            scalars: Evaluator::new(ring),
            variables,
            inverses,
        }
    }

    /// a − b.
    pub fn subtract(&self, a: Vec<Word>, b: Vec<Word>, context: &Context) -> Result<Vec<Word>> {
        self.add(a, self.negative(b, context)?, context)
    }

    /// a·b − b·a.
    pub fn bracket(&self, a: Vec<Word>, b: Vec<Word>, context: &Context) -> Result<Vec<Word>> {
        let forwards = self.mul(a.clone(), b.clone(), context)?;
        let backwards = self.mul(b, a, context)?;
        self.subtract(forwards, backwards, context)
    }

    /// The inverse of a coefficient, or of a product of invertible variables and coefficients.
    fn inverse(&self, sum: &[Word], context: &Context) -> Result<Vec<Word>> {
        let refusal = || {
            error!(
                Undefined,
                "only an invertible coefficient can be a divisor or have negative powers, or a \
                 variable that is listed under `invertible`"
            )
        };
        let [word] = sum else { return Err(refusal()) };

        let mut inverse = scalar(invert(self.ring, &word.lead, context)?);
        for Letter { power, coefficient } in &word.letters {
            let variable = self.inverses.of(power.variable).ok_or_else(refusal)?;
            inverse = self.mul(
                self.variable_power(Power { variable, ..*power }),
                inverse,
                context,
            )?;
            inverse = self.mul(
                scalar(invert(self.ring, coefficient, context)?),
                inverse,
                context,
            )?;
        }
        Ok(inverse)
    }

    fn variable_power(&self, power: Power) -> Vec<Word> {
        vec![Word::new(self.ring, self.ring.one(), &[power])]
    }
}

fn scalar(lead: Scalar) -> Vec<Word> {
    vec![Word {
        lead,
        letters: Vec::new(),
    }]
}

fn as_scalar(sum: &[Word]) -> Option<&Scalar> {
    match sum {
        [word] if word.letters.is_empty() => Some(&word.lead),
        _ => None,
    }
}

impl Interpreter for FreeProduct<'_> {
    type Value = Vec<Word>;

    fn number(&self, n: &Integer) -> Vec<Word> {
        scalar(self.ring.whole(n))
    }

    fn name(&self, name: &str, _context: &Context) -> Result<Vec<Word>> {
        if let Some(variable) = self.variables.iter().position(|known| known == name) {
            return Ok(self.variable_power(Power::first(variable)));
        }
        if let Some(generator) = self.scalars.generator(name) {
            return Ok(scalar(generator.clone()));
        }

        let known: Vec<&str> = self
            .scalars
            .names()
            .chain(self.variables.iter().map(String::as_str))
            .collect();
        Err(syntax::unknown_name(name, &known))
    }

    fn negative(&self, mut a: Vec<Word>, _context: &Context) -> Result<Vec<Word>> {
        for word in &mut a {
            word.lead = self.ring.neg(&word.lead);
        }
        Ok(a)
    }

    fn add(&self, mut a: Vec<Word>, b: Vec<Word>, context: &Context) -> Result<Vec<Word>> {
        // A sum of coefficients stays one word, so that it can be a divisor.
        if let (Some(a), Some(b)) = (as_scalar(&a), as_scalar(&b)) {
            return Ok(scalar(self.ring.add_in(a, b, context)?));
        }
        a.extend(b);
        Ok(a)
    }

    fn mul(&self, a: Vec<Word>, b: Vec<Word>, context: &Context) -> Result<Vec<Word>> {
        let factors = |sum: &[Word]| sum.iter().map(|word| word.letters.len() + 1).sum::<usize>();
        let size = factors(&a) * b.len() + factors(&b) * a.len();
        let limit = limits::RELATION_FACTORS;
        ensure!(
            size <= limit,
            Limit,
            "the expanded relation passes the limit of {limit} factors"
        );
        context.spend(200 * size as u64)?;

        let mut product = Vec::with_capacity(a.len() * b.len());
        for left in &a {
            for right in &b {
                product.push(left.times(right, self.ring, context)?);
            }
        }
        Ok(product)
    }

    fn div(&self, a: Vec<Word>, b: Vec<Word>, context: &Context) -> Result<Vec<Word>> {
        self.mul(a, self.inverse(&b, context)?, context)
    }

    fn power(&self, mut base: Vec<Word>, exponent: &Expr, context: &Context) -> Result<Vec<Word>> {
        let exponent = whole_number(exponent, context)?;
        if let Some(c) = as_scalar(&base) {
            return Ok(scalar(raise(self.ring, c, &exponent, context)?));
        }

        if exponent.is_negative() {
            base = self.inverse(&base, context)?;
        }
        let exponent = checked_exponent(&exponent.abs())?;
        if let [word] = &base[..]
            && let Some(variable) = word.as_variable()
            && exponent > 0
        {
            return Ok(self.variable_power(Power { variable, exponent }));
        }

        let mut power = self.number(&Integer::ONE);
        for _ in 0..exponent {
            power = self.mul(power, base.clone(), context)?;
        }
        Ok(power)
    }

    fn structure(&self, expr: &Expr, context: &Context) -> Result<Vec<Word>> {
        if let Node::List(items) = &expr.node
            && let [a, b] = &items[..]
        {
            return self.bracket(
                self.evaluate(a, context)?,
                self.evaluate(b, context)?,
                context,
            );
        }
        Err(error!(Invalid, "expected an element or a bracket [a, b]"))
    }
}
