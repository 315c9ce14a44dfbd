//! Reads σ, δ, the constants and the tails off equations, however they are arranged.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::check::order_error;
use super::{Algebra, Stated, Tables};
use crate::control::spend;
use crate::error::{Result, abridged, ensure, error};
use crate::monomial::{Monomial, TermOrder};
use crate::number::Integer;
use crate::ring::evaluate::{Evaluator, checked_exponent, invert, raise, whole_number};
use crate::ring::linear::add_multiple;
use crate::ring::terms::{self, Terms};
use crate::ring::{Coefficients, Ring, Scalar};
use crate::syntax::{self, Expr, Interpreter, Node, Text};

/// Letters in the expansion of one relation.
const LETTER_LIMIT: usize = 1_000_000;

/// lead·x^e·r·x^e·r…: a product in which nothing has been commuted.
#[derive(Clone)]
struct Word {
    lead: Scalar,
    letters: Vec<(usize, u32, Scalar)>,
}

/// Powers of variables in the order written.
type Letters = Vec<(usize, u32)>;

/// Evaluates in the free product of the coefficients and the variables.
struct Free<'a> {
    ring: &'a Coefficients,
    scalars: Evaluator<Coefficients>,
    variables: &'a [String],
}

impl Free<'_> {
    fn scalar(&self, lead: Scalar) -> Vec<Word> {
        vec![Word { lead, letters: Vec::new() }]
    }

    fn as_scalar<'a>(&self, sum: &'a [Word]) -> Option<&'a Scalar> {
        sum.iter().exactly_one().ok().filter(|word| word.letters.is_empty()).map(|word| &word.lead)
    }
}

impl Interpreter for Free<'_> {
    type Value = Vec<Word>;

    fn number(&self, n: &Integer) -> Vec<Word> {
        self.scalar(self.ring.whole(n))
    }

    fn name(&self, name: &str) -> Result<Vec<Word>> {
        if let Some(i) = self.variables.iter().position(|v| v == name) {
            return Ok(vec![Word { lead: self.ring.one(), letters: vec![(i, 1, self.ring.one())] }]);
        }
        let known = || self.scalars.names().chain(self.variables.iter().map(String::as_str)).collect_vec();
        self.scalars
            .generator(name)
            .map(|g| self.scalar(g.clone()))
            .ok_or_else(|| syntax::unknown_name(name, &known()))
    }

    fn negative(&self, a: Vec<Word>) -> Result<Vec<Word>> {
        Ok(a.into_iter().map(|word| Word { lead: self.ring.neg(&word.lead), ..word }).collect())
    }

    fn add(&self, a: Vec<Word>, b: Vec<Word>) -> Result<Vec<Word>> {
        let sum = self.as_scalar(&a).zip(self.as_scalar(&b)).map(|(a, b)| self.scalar(self.ring.add(a, b)));
        Ok(sum.unwrap_or_else(|| a.into_iter().chain(b).collect()))
    }

    fn mul(&self, a: Vec<Word>, b: Vec<Word>) -> Result<Vec<Word>> {
        let letters = |sum: &[Word]| sum.iter().map(|word| word.letters.len() + 1).sum::<usize>();
        let size = letters(&a) * b.len() + letters(&b) * a.len();
        ensure!(
            size <= LETTER_LIMIT,
            Limit,
            "the expanded relation passes the limit of {LETTER_LIMIT} factors"
        );
        spend(200 * size as u64);
        let join = |(a, b): (&Word, &Word)| {
            let mut word = a.clone();
            let last = word.letters.last_mut().map_or(&mut word.lead, |(.., r)| r);
            *last = self.ring.mul(last, &b.lead);
            word.letters.extend(b.letters.iter().cloned());
            word
        };
        Ok(a.iter().cartesian_product(&b).map(join).collect())
    }

    fn div(&self, a: Vec<Word>, b: Vec<Word>) -> Result<Vec<Word>> {
        let divisor = self
            .as_scalar(&b)
            .ok_or_else(|| error!(Undefined, "only an invertible coefficient can be a divisor"))?;
        self.mul(a, self.scalar(invert(self.ring, divisor)?))
    }

    fn power(&self, base: Vec<Word>, exponent: &Expr) -> Result<Vec<Word>> {
        let exponent = whole_number(exponent)?;
        if let Some(c) = self.as_scalar(&base) {
            return Ok(self.scalar(raise(self.ring, c, &exponent)?));
        }
        ensure!(!exponent.is_negative(), Undefined, "only an invertible coefficient has negative powers");
        let exponent = checked_exponent(&exponent)?;
        if let [Word { lead, letters }] = &base[..]
            && let [(i, 1, r)] = &letters[..]
            && lead.is_one()
            && r.is_one()
            && exponent > 0
        {
            return Ok(vec![Word { lead: lead.clone(), letters: vec![(*i, exponent, r.clone())] }]);
        }
        (0..exponent).try_fold(self.number(&Integer::ONE), |power, _| self.mul(power, base.clone()))
    }

    fn structure(&self, expr: &Expr) -> Result<Vec<Word>> {
        match &expr.node {
            Node::List(items) if items.len() == 2 => {
                let (a, b) = (self.evaluate(&items[0])?, self.evaluate(&items[1])?);
                self.add(self.mul(a.clone(), b.clone())?, self.negative(self.mul(b, a)?)?)
            }
            _ => Err(error!(Invalid, "expected an element or a bracket [a, b]")),
        }
    }
}

/// Equations, each as a sum of words that must vanish.
pub struct Relations<'a>(Vec<(&'a Text, Vec<Word>)>);

impl<'a> Relations<'a> {
    pub fn parse(tables: &Tables, texts: &'a [Text]) -> Result<Self> {
        let free =
            Free { ring: &tables.ring, scalars: Evaluator::new(&tables.ring), variables: &tables.variables };
        let difference = |text: &str| {
            let (left, right) = syntax::parse_equation(text)?;
            free.add(free.evaluate(&left)?, free.negative(free.evaluate(&right)?)?)
        };
        texts.iter().map(|text| Ok((text, text.read(difference)?))).try_collect().map(Self)
    }

    /// Fills in `tables`. `stated` says which images of generators are given already.
    pub fn fill(&self, tables: &mut Tables, order: &TermOrder, mut stated: Stated) -> Result<()> {
        let is_linear =
            |words: &[Word]| words.iter().all(|word| matches!(word.letters[..], [] | [(_, 1, _)]));
        let (linear, quadratic): (Vec<_>, Vec<_>) = self.0.iter().partition(|(_, words)| is_linear(words));
        for (text, words) in linear {
            text.read(|_| read_twist(tables, words, &mut stated))?;
        }
        tables.follow_moduli(&stated)?;
        super::check::twists(tables)?;
        let bare = Algebra::unchecked(tables.clone(), order.clone())?;
        let mut rules: Vec<_> = quadratic
            .iter()
            .map(|(text, words)| text.read(|_| PairRule::read(&bare, text, words)))
            .try_collect()?;
        let n = bare.n();
        let tails =
            || rules.iter().flat_map(|rule| rule.tail.keys().map(move |letters| (rule, content(n, letters))));
        if let Some((rule, m)) = tails().find(|(rule, m)| order.cmp(m, &rule.lead).is_ge()) {
            let difference = |(rule, m): (&PairRule, Monomial)| {
                rule.lead
                    .exponents
                    .iter()
                    .zip(&m.exponents)
                    .map(|(&a, &b)| i64::from(a) - i64::from(b))
                    .collect()
            };
            let pair = format!("{}*{}", tables.variables[rule.pair.1], tables.variables[rule.pair.0]);
            let error =
                order_error(pair, bare.show(&bare.monomial(m)), &tails().map(difference).collect_vec(), n);
            return Err(rule.text.blame(error));
        }
        // A tail that is not in standard form needs only the rules of smaller pairs to become so.
        rules.sort_by(|a, b| order.cmp(&a.lead, &b.lead));
        for PairRule { text, pair: (i, j), constant, tail, .. } in rules {
            let standard = tail.keys().all(|letters| letters.is_sorted());
            let algebra =
                if standard { bare.clone() } else { Algebra::unchecked(tables.clone(), order.clone())? };
            let word = |(letters, lead): (Letters, Scalar)| Word {
                lead,
                letters: letters.into_iter().map(|(i, e)| (i, e, tables.ring.one())).collect(),
            };
            let tail = text.read(|_| value(&algebra, &tail.into_iter().map(word).collect_vec()))?;
            if tables.rules.insert((i, j), (constant, tail)).is_some() {
                let (x, y) = (&tables.variables[i], &tables.variables[j]);
                return Err(text.blame(error!(Invalid, "there are two relations for {x} and {y}")));
            }
        }
        Ok(())
    }

    /// Checks that the equations hold in the algebra that was read off them.
    pub fn verify(&self, algebra: &Algebra) -> Result<()> {
        self.0.iter().try_for_each(|(text, words)| {
            text.read(|_| {
                let rest = value(algebra, words)?;
                ensure!(
                    rest.is_empty(),
                    Invalid,
                    "this relation is no commutation rule: it would make {} zero",
                    abridged(&algebra.show(&rest), 200)
                );
                Ok(())
            })
        })
    }
}

fn value(algebra: &Algebra, words: &[Word]) -> Result<Terms<Scalar>> {
    let word = |word: &Word| {
        word.letters.iter().fold(algebra.constant(word.lead.clone()), |f, (i, e, r)| {
            let power = algebra.monomial(Monomial::power(algebra.n(), *i, *e));
            algebra.product(&algebra.product(&f, &power), &algebra.constant(r.clone()))
        })
    };
    syntax::bounded(|| {
        Ok(terms::collect(algebra.coefficients(), algebra.order(), words.iter().flat_map(word).collect()))
    })
}

/// The monomial that the letters make when they commute.
fn content(n: usize, letters: &Letters) -> Monomial {
    letters.iter().fold(Monomial::one(n), |m, &(i, e)| m.times(&Monomial::power(n, i, e)))
}

/// Solves Σ l·x·r + c = 0 for x·t, where each r is of degree at most 1 in the generator t.
fn read_twist(tables: &mut Tables, words: &[Word], stated: &mut Stated) -> Result<()> {
    let ring = tables.ring.clone();
    let shape = || {
        error!(
            Invalid,
            "expected a rule such as y*x = c*x*y + …, or x*t = σ(t)*x + δ(t) with σ(t) and δ(t) in the coefficients"
        )
    };
    let i = words
        .iter()
        .filter_map(|word| word.letters.first())
        .map(|(i, ..)| *i)
        .all_equal_value()
        .map_err(|_| shape())?;
    let (names, generators): (Vec<_>, Vec<_>) = ring.generators().into_iter().unzip();
    let at = |r: &Scalar, k: usize, value: Scalar| {
        let mut images = generators.clone();
        images[k] = value;
        ring.substitute(r, &ring, &images)
    };
    // The coefficients of x·t, x and 1.
    let solve = |k: usize| {
        let mut sums = [ring.zero(), ring.zero(), ring.zero()];
        for Word { lead, letters } in words {
            let parts = match letters.first() {
                None => [ring.zero(), ring.zero(), ring.one()],
                Some((.., r)) => {
                    let offset = at(r, k, ring.zero())?;
                    let slope = ring.sub(&at(r, k, ring.one())?, &offset);
                    (ring.add(&ring.mul(&slope, &generators[k]), &offset) == *r).then_some([
                        slope,
                        offset,
                        ring.zero(),
                    ])?
                }
            };
            sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum = ring.add(sum, &ring.mul(lead, &part)));
        }
        (!sums[0].is_zero()).then_some((k, sums))
    };
    // In t*x = x*q*t the generator that moves is the one on both sides of x.
    let on_the_left =
        |k: usize| words.iter().any(|word| at(&word.lead, k, ring.zero()).as_ref() != Some(&word.lead));
    let (k, [lead, linear, constant]) =
        (0..generators.len()).filter_map(solve).max_by_key(|(k, _)| on_the_left(*k)).ok_or_else(shape)?;
    let (x, t) = (&tables.variables[i], &names[k]);
    let scale = ring
        .inverse(&ring.neg(&lead))
        .ok_or_else(|| error!(Invalid, "the coefficient of {x}*{t} is not invertible"))?;
    let is_first = stated.sigma.insert((i, k)) && stated.delta.insert((i, k));
    ensure!(is_first, Invalid, "there are two relations for {x} and {t}");
    tables.set_sigma(i, k, ring.mul(&scale, &linear));
    tables.set_delta(i, k, ring.mul(&scale, &constant));
    Ok(())
}

/// x_j·x_i = constant·x_i·x_j + tail, with the tail's words as they were written.
struct PairRule<'a> {
    text: &'a Text,
    pair: (usize, usize),
    lead: Monomial,
    constant: Scalar,
    tail: BTreeMap<Letters, Scalar>,
}

impl<'a> PairRule<'a> {
    fn read(bare: &Algebra, text: &'a Text, words: &[Word]) -> Result<Self> {
        let (ring, n) = (bare.coefficients(), bare.n());
        let mut sum = BTreeMap::new();
        syntax::bounded(|| {
            words
                .iter()
                .for_each(|word| add_multiple(ring, &mut sum, &word.lead, &coefficients_first(bare, word)));
            Ok(())
        })?;
        let descents = sum.keys().filter_map(|letters| match letters[..] {
            [(j, 1), (i, 1)] if i < j => Some((i, j)),
            _ => None,
        });
        let ascends = |&(i, j): &(usize, usize)| sum.contains_key(&vec![(i, 1), (j, 1)]);
        let lead = |&(i, j): &(usize, usize)| Monomial::pair(n, i, j);
        let pair =
            descents.max_by(|a, b| ascends(a).cmp(&ascends(b)).then(bare.order().cmp(&lead(a), &lead(b))));
        let pair @ (i, j) = pair.ok_or_else(|| {
            error!(Invalid, "expected a rule with two variables in both orders, such as y*x = c*x*y + …")
        })?;
        let (x, y) = (&bare.variables()[i], &bare.variables()[j]);
        ensure!(
            ascends(&pair),
            Invalid,
            "in {y}*{x} = c*{x}*{y} + …, the constant c is 0, which is not invertible"
        );
        let scale = sum.remove(&vec![(j, 1), (i, 1)]).and_then(|c| ring.inverse(&ring.neg(&c)));
        let scale = scale.ok_or_else(|| error!(Invalid, "the coefficient of {y}*{x} is not invertible"))?;
        sum.values_mut().for_each(|c| *c = ring.mul(&scale, c));
        let constant = sum.remove(&vec![(i, 1), (j, 1)]).unwrap_or_else(|| ring.zero());
        Ok(Self { text, pair, lead: lead(&pair), constant, tail: sum })
    }
}

/// The word without its leading coefficient, with the inner coefficients moved to the left.
fn coefficients_first(bare: &Algebra, word: &Word) -> BTreeMap<Letters, Scalar> {
    let ring = bare.coefficients();
    word.letters.iter().rev().fold(BTreeMap::from([(Letters::new(), ring.one())]), |right, (i, e, r)| {
        let mut sum = BTreeMap::new();
        for (letters, c) in right {
            spend(10 * letters.len() as u64);
            for (m, c) in bare.kernel().past_coefficient(&Monomial::power(bare.n(), *i, *e), &ring.mul(r, &c))
            {
                let letters = m.support().chain(letters.iter().copied()).collect();
                add_multiple(ring, &mut sum, &c, &BTreeMap::from([(letters, ring.one())]));
            }
        }
        sum
    })
}
