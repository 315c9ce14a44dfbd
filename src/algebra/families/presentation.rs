//! What a family makes of its arguments: a ring, variables, and relations between them.
//!
//! The relations are values. Each also has a *caption*, which spells it as an equation. A caption
//! is never parsed. It is there for error messages to quote, because the user has not written the
//! relation anywhere.

use super::arguments::{Arguments, too_many_variables};
use crate::algebra::relations::{
    Equation, Inverses, PairRelation, Power, Relations, TwistRelation, Word, read_variables,
};
use crate::context::Context;
use crate::error::Result;
use crate::limits;
use crate::monomial::MonomialOrder;
use crate::ring::{Coefficients, Ring, Scalar};
use crate::syntax::Text;

pub struct Presentation {
    pub ring: Coefficients,
    pub variables: Vec<String>,
    pub relations: Relations,
    pub inverses: Inverses,
    /// Sums of words that generate the two-sided ideal by which the algebra is divided.
    pub modulo: Vec<Vec<Word>>,
    /// The order to use when the user gives none.
    pub default_order: MonomialOrder,
    call: Text,
}

/// A term of a tail: a coefficient, and the variables that follow it.
pub(super) type TailTerm<'a> = (Scalar, &'a [usize]);

impl Presentation {
    /// Variables that commute with each other and with the ring, until relations are added.
    pub(super) fn new(
        arguments: &Arguments,
        ring: Coefficients,
        variables: Vec<String>,
    ) -> Result<Self> {
        if variables.len() > limits::VARIABLES {
            return Err(too_many_variables());
        }

        let call = arguments.call.clone();
        let names: Vec<Text> = variables
            .into_iter()
            .map(|name| call.derive(name))
            .collect();
        let variables = read_variables(&names, &ring)?;
        Ok(Self {
            ring,
            inverses: Inverses::none(variables.len()),
            modulo: Vec::new(),
            variables,
            relations: Relations::default(),
            default_order: MonomialOrder::DegRevLex,
            call,
        })
    }

    /// A caption as text that errors can point at. In a file they point at the call.
    pub(super) fn caption(&self, equation: String) -> Text {
        self.call.derive(equation)
    }

    /// A parameter as a caption shows it.
    pub(super) fn shown(&self, parameter: &Scalar) -> String {
        format!("({})", self.ring.format(parameter))
    }

    /// Adds x·t = sigma·x + delta, for the variable x and the generator t with these numbers.
    pub(super) fn add_twist(
        &mut self,
        variable: usize,
        generator: usize,
        sigma: Scalar,
        delta: Scalar,
        caption: String,
    ) {
        let text = self.caption(caption);
        self.relations.twists.push(TwistRelation {
            text,
            variable,
            generator,
            sigma,
            delta,
        });
    }

    /// Adds x_later·x_earlier = constant·x_earlier·x_later + tail. The terms of the tail must have
    /// distinct monomials.
    pub(super) fn add_rule(
        &mut self,
        earlier: usize,
        later: usize,
        constant: Scalar,
        tail: &[TailTerm],
        caption: String,
    ) -> Result<()> {
        let text = self.caption(caption);
        if constant.is_zero() {
            let (x, y) = (&self.variables[earlier], &self.variables[later]);
            return Err(text.blame(PairRelation::zero_constant(x, y)));
        }

        let mut relation = PairRelation {
            text,
            earlier,
            later,
            constant,
            tail: Default::default(),
        };
        for (coefficient, variables) in tail {
            if !coefficient.is_zero() {
                relation.tail.insert(powers(variables), coefficient.clone());
            }
        }
        self.relations.pairs.push(relation);
        Ok(())
    }

    /// Adds x_later·x_earlier = q·x_earlier·x_later.
    pub(super) fn add_q_commutation(
        &mut self,
        earlier: usize,
        later: usize,
        q: &Scalar,
    ) -> Result<()> {
        let (x, y) = (&self.variables[earlier], &self.variables[later]);
        let caption = format!("{y}*{x} = {}*{x}*{y}", self.shown(q));
        self.add_rule(earlier, later, q.clone(), &[], caption)
    }

    /// Adds the equation Σ words = 0, which is solved like a user's relation.
    pub(super) fn add_equation(&mut self, words: Vec<Word>, caption: String) {
        let text = self.caption(caption);
        self.relations.equations.push(Equation { text, words });
    }

    /// Makes a variable invertible, and gives the number by which relations refer to its inverse.
    pub(super) fn add_inverse(&mut self, variable: usize) -> usize {
        self.inverses.add(variable, self.call.clone());
        self.variables.len() + variable
    }

    /// Divides the algebra by the two-sided ideal of a sum of terms.
    pub(super) fn add_modulus(&mut self, terms: &[TailTerm]) {
        let words = terms
            .iter()
            .map(|(c, variables)| self.word(c.clone(), variables));
        self.modulo.push(words.collect());
    }

    /// The coefficient times the variables with these numbers, in this order.
    pub(super) fn word(&self, coefficient: Scalar, variables: &[usize]) -> Word {
        Word::new(&self.ring, coefficient, &powers(variables))
    }
}

fn powers(variables: &[usize]) -> Vec<Power> {
    variables
        .iter()
        .map(|&variable| Power::first(variable))
        .collect()
}

/// The names x1, …, xn for each letter x in turn.
pub fn numbered(letters: &[&str], n: usize) -> Vec<String> {
    let mut names = Vec::new();
    for letter in letters {
        names.extend((1..=n).map(|i| format!("{letter}{i}")));
    }
    names
}

pub fn named(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

/// A generator of the coefficient ring.
pub struct Generator {
    /// Its place among all the generators.
    pub index: usize,
    pub name: String,
    pub value: Scalar,
}

/// The `count` generators that a family has adjoined to its ground ring.
pub fn last_generators(ring: &Coefficients, count: usize) -> Vec<Generator> {
    let all = ring.generators();
    let inherited = all.len() - count;
    let own = all.into_iter().enumerate().skip(inherited);
    own.map(|(index, (name, value))| Generator { index, name, value })
        .collect()
}

/// An element of the ground ring as one of `ring`, which has more generators after the same ones.
pub fn embedded(
    c: &Scalar,
    ground: &Coefficients,
    ring: &Coefficients,
    context: &Context,
) -> Result<Scalar> {
    let inherited = ring
        .generators()
        .into_iter()
        .take(ground.generators().len());
    let images: Vec<Scalar> = inherited.map(|(_, generator)| generator).collect();
    let image = ground.substitute(c, ring, &images, context)?;
    Ok(image.expect("a unit of the ground ring is a unit of the larger ring"))
}
