//! How elements and rings are read.
//!
//! An element must be in standard form, so reading it takes no product in the algebra:
//!
//! ```text
//! sum    = ["-"] term {("+" | "-") term}
//! term   = factor {("*" | "/") factor}        the coefficient first, then the variables in their order
//! factor = number | name ["^" ["-"] number] | "(" sum ")"            no variable stands in parentheses
//! ```
//!
//! The inverse of an invertible name `K` has the name `K^-1`, and `K^-3` is its cube.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::failure::{Check, Meter, quoted, require};
use super::order::{Monomial, is_one};
use super::ring::{Coefficient, Ring};

/// An element or a vector: the coefficient that stands on the left of each monomial. None is zero.
pub type Element = BTreeMap<Monomial, Coefficient>;

const MOST_NAMES: usize = 1000;
const DEEPEST_NESTING: usize = 210;

/// The variables, by name and by number, in the order in which a standard monomial has them.
pub type Variables = [(String, usize)];

pub fn element(ring: &Ring, variables: &Variables, text: &str) -> Check<Element> {
    let mut reader = Reader { ring, rest: text };
    let read = reader.sum(variables, 0).and_then(|sum| {
        require!(reader.rest.is_empty(), "there is more after its end");
        Ok(sum)
    });
    read.map_err(|reason| format!("{} cannot be read: {reason}", quoted(text)))
}

pub fn coefficient(ring: &Ring, text: &str) -> Check<Coefficient> {
    Ok(element(ring, &[], text)?
        .into_values()
        .next()
        .unwrap_or_default())
}

struct Reader<'a> {
    ring: &'a Ring,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn takes(&mut self, symbol: char) -> bool {
        self.rest = self.rest.trim_start_matches(' ');
        self.rest
            .strip_prefix(symbol)
            .inspect(|rest| self.rest = rest)
            .is_some()
    }

    /// The next name or number.
    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start_matches(' ');
        let word;
        (word, self.rest) = rest.split_at(rest.find(|c| !is_in_name(c)).unwrap_or(rest.len()));
        word
    }

    fn sum(&mut self, variables: &Variables, depth: usize) -> Check<Element> {
        require!(depth < DEEPEST_NESTING, "the parentheses are too deep");

        let mut summands: BTreeMap<Monomial, Vec<Coefficient>> = BTreeMap::new();
        let mut is_negative = self.takes('-');
        loop {
            let (monomial, c) = self.term(variables, depth)?;
            let signed = if is_negative {
                self.ring.negative(&c)
            } else {
                c
            };
            summands.entry(monomial).or_default().push(signed);

            is_negative = self.takes('-');
            if !is_negative && !self.takes('+') {
                break;
            }
        }

        let mut sum = Element::new();
        for (monomial, coefficients) in summands {
            sum.insert(monomial, self.ring.sum(coefficients)?);
        }
        sum.retain(|_, c| !c.is_zero());
        Ok(sum)
    }

    fn term(&mut self, variables: &Variables, depth: usize) -> Check<(Monomial, Coefficient)> {
        let ring = self.ring;
        let (mut c, mut exponents) = (ring.integer(1), vec![0; variables.len()]);
        let (mut still_allowed, mut divides) = (variables, false);

        loop {
            (ring.spend)(50 + 5 * (variables.len() + ring.names.len()) as u64)?;
            match self.factor(depth)? {
                Factor::Coefficient(factor) => {
                    require!(
                        still_allowed.len() == variables.len(),
                        "a coefficient follows a variable"
                    );
                    let factor = if divides {
                        ring.inverse(&factor)?
                    } else {
                        factor
                    };
                    c = ring.multiply(&c, &factor)?;
                }
                Factor::Variable(name, exponent) => {
                    let place = still_allowed.iter().position(|(known, _)| *known == name);
                    let place = place.filter(|_| !divides);
                    let place = place
                        .ok_or_else(|| format!("{} is unknown or out of place", quoted(&name)))?;
                    exponents[still_allowed[place].1] = exponent;
                    still_allowed = &still_allowed[place + 1..];
                }
            }

            divides = self.takes('/');
            if !divides && !self.takes('*') {
                return Ok((
                    Monomial {
                        position: 0,
                        exponents,
                    },
                    c,
                ));
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Check<Factor> {
        if self.takes('(') {
            let inside = self.sum(&[], depth + 1)?;
            require!(self.takes(')'), "a parenthesis is not closed");
            return Ok(Factor::Coefficient(
                inside.into_values().next().unwrap_or_default(),
            ));
        }

        let word = self.word();
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            return Ok(Factor::Coefficient(
                self.ring.integer(number(word, &self.ring.spend)?),
            ));
        }

        let (mut name, mut exponent) = (word.to_owned(), 1);
        if self.takes('^') {
            if self.takes('-') {
                name = inverse_of(word);
            }
            exponent = self
                .word()
                .parse()
                .map_err(|_| "an exponent is no number below 2^32")?;
        }
        Ok(
            match self.ring.names.iter().position(|known| *known == name) {
                Some(generator) => {
                    Factor::Coefficient(self.ring.power_of_generator(generator, exponent)?)
                }
                None => Factor::Variable(name, exponent),
            },
        )
    }
}

enum Factor {
    Coefficient(Coefficient),
    Variable(String, u32),
}

fn number(digits: &str, spend: &Meter) -> Check<BigInt> {
    spend((digits.len() as u64).saturating_pow(2) / 300)?;
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    digits
        .parse()
        .ok()
        .filter(|_| is_plain)
        .ok_or_else(|| format!("{} is no number", quoted(digits)))
}

/// Letters of any script count, with their accents. Invisible signs and superscripts do not.
fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '0'..='9' | '_' | '∂' | '∇' | '\u{300}'..='\u{34e}')
}

pub fn inverse_of(name: &str) -> String {
    format!("{name}^-1")
}

pub fn is_inverse(name: &str) -> bool {
    name.ends_with("^-1")
}

/// Checks that these are distinct names, and that each inverse comes right after its name.
pub fn check_names(names: &[String]) -> Check {
    require!(
        names.len() <= MOST_NAMES,
        "there are more than {MOST_NAMES} names"
    );
    require!(
        BTreeSet::from_iter(names).len() == names.len(),
        "a name is declared twice"
    );

    for (k, name) in names.iter().enumerate() {
        let is_plain =
            name.chars().all(is_in_name) && name.starts_with(|c: char| !c.is_ascii_digit());
        let follows_its_name =
            k > 0 && !is_inverse(&names[k - 1]) && *name == inverse_of(&names[k - 1]);
        require!(is_plain || follows_its_name, "{} is no name", quoted(name));
    }
    Ok(())
}

/// One layer of a ring: `(names)`, `[names]` or `[names]/(moduli)`.
struct Layer<'a> {
    is_fractions: bool,
    names: Vec<String>,
    moduli: Vec<&'a str>,
}

/// Reads a description such as `QQ(q)[t, 1/t]`. If it `ends_in_field`, every layer belongs to the scalars.
pub fn ring(description: &str, ends_in_field: bool, spend: Meter) -> Check<Ring> {
    let (mut ring, rest) = ground_ring(description, spend)?;
    let layers = layers(rest).ok_or_else(|| format!("{} is no ring", quoted(description)))?;
    ring.names = layers
        .iter()
        .flat_map(|layer| layer.names.clone())
        .collect();
    check_names(&ring.names)?;

    for (k, layer) in layers.iter().enumerate() {
        let (start, end) = (ring.scalars, ring.scalars + layer.names.len());

        let mut moduli = Vec::new();
        for text in &layer.moduli {
            let modulus = coefficient(&ring, text)?;
            let is_in_layer = modulus
                .numerator
                .iter()
                .all(|(exponents, _)| is_one(&exponents[end..]));
            require!(is_in_layer, "a modulus mentions a later generator");
            moduli.push(modulus);
        }
        for pair in layer.names.windows(2).filter(|pair| is_inverse(&pair[1])) {
            moduli.push(coefficient(&ring, &format!("{}*{} - 1", pair[0], pair[1]))?);
        }
        ring.divide_by(&moduli)?;

        if layer.is_fractions || ends_in_field || k + 1 < layers.len() {
            let is_simple = if layer.is_fractions {
                moduli.is_empty()
            } else {
                end == start + 1 && moduli.len() == 1
            };
            require!(
                ring.is_over_field && is_simple,
                "a layer of the scalars is no field extension"
            );
            ring.scalars = end;
        }
    }
    Ok(ring)
}

/// The lowest ring of a description, and the text that follows it.
fn ground_ring(description: &str, spend: Meter) -> Check<(Ring, &str)> {
    let (characteristic, is_over_field, rest) = if let Some(rest) = description.strip_prefix("GF(")
    {
        let (digits, rest) = rest.split_once(')').unwrap_or_default();
        let p = number(digits, &spend)?;
        require!(is_prime(&p), "GF(p) needs a prime below 2^64");
        (p, true, rest)
    } else if let Some(rest) = description.strip_prefix("ZZ/") {
        let (digits, rest) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        let n = number(digits, &spend)?;
        require!(
            n > BigInt::one() && n.bits() < 1 << 14,
            "ZZ/n needs an n from 2 to 2^16383"
        );
        (n, false, rest)
    } else {
        let (name, rest) = description.split_at_checked(2).unwrap_or_default();
        require!(
            name == "QQ" || name == "ZZ",
            "{} is no ring",
            quoted(description)
        );
        (BigInt::zero(), name == "QQ", rest)
    };

    let (names, moduli) = (Vec::new(), Vec::new());
    Ok((
        Ring {
            characteristic,
            is_over_field,
            names,
            scalars: 0,
            moduli,
            spend,
        },
        rest,
    ))
}

fn layers(mut rest: &str) -> Option<Vec<Layer<'_>>> {
    let mut layers = Vec::new();
    while !rest.is_empty() {
        let is_fractions = rest.starts_with('(');
        let names;
        (names, rest) = bracketed(rest)?;
        let name = |item: &str| item.strip_prefix("1/").map_or(item.to_owned(), inverse_of);

        let mut moduli = Vec::new();
        if let Some(after) = rest
            .strip_prefix('/')
            .filter(|after| after.starts_with('('))
        {
            (moduli, rest) = bracketed(after)?;
        }
        layers.push(Layer {
            is_fractions,
            names: names.into_iter().map(name).collect(),
            moduli,
        });
    }

    // An inverse that opened a layer would get no modulus.
    layers
        .iter()
        .all(|layer| !is_inverse(&layer.names[0]))
        .then_some(layers)
}

/// The items in the brackets that open `text`, and what follows those.
fn bracketed(text: &str) -> Option<(Vec<&str>, &str)> {
    let inside = text.strip_prefix(['(', '['])?;
    let mut depth = 1;
    let end = inside.find(|c| {
        depth += i64::from(c == '(') - i64::from(c == ')' || c == ']');
        depth == 0
    })?;

    let items = inside[..end].split(',').map(|item| item.trim_matches(' '));
    let rest = inside[end..].strip_prefix(if text.starts_with('(') { ')' } else { ']' })?;
    Some((items.collect(), rest))
}

/// The test of Miller and Rabin. These bases decide it below 2^64 (J. Sorenson and J. Webster, *Strong
/// pseudoprimes to twelve prime bases*, 2017).
fn is_prime(p: &BigInt) -> bool {
    let bases = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].map(BigInt::from);
    if *p <= bases[11] || p.bits() > 64 {
        return bases.contains(p);
    }

    let minus_one: BigInt = p - 1;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    bases.iter().all(|base| {
        let power = |halvings: u64| base.modpow(&(&minus_one >> halvings), p);
        power(twos).is_one() || (1..=twos).any(|halvings| power(halvings) == minus_one)
    })
}
