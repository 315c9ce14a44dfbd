//! The product of a σ-PBW extension A, straight from its relations.
//!
//! A monomial multiplies by one variable at a time. A variable passes a coefficient by its σ and δ, and
//! passes an earlier variable by the relation of the two.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use serde_json::Value;

use super::failure::{Check, require};
use super::order::{Exponents, Monomial, Order, times, unit_vector};
use super::ring::{Coefficient, Ring};
use super::text::{self, Element};
use super::twist::Twist;

/// A rewriting that needs more rewritings inside one another than this is refused, to spare the stack.
const DEEPEST_REWRITING: usize = 520;

/// What is counted for each element that is kept, so that the limit on work also bounds the memory.
pub const KEEPING: u64 = 5000;

pub struct Algebra {
    pub ring: Rc<Ring>,
    /// The names and numbers of the variables, in the order in which a standard monomial has them.
    pub variables: Vec<(String, usize)>,
    pub order: Order,
    /// These two are listed by the number of the variable. `rules[j][&i]` is x_j·x_i in standard form,
    /// for an earlier x_i that does not commute with x_j.
    pub twists: Vec<Twist>,
    pub rules: Vec<BTreeMap<usize, Element>>,
    /// The products of a variable and a monomial that have been worked out so far.
    table: RefCell<HashMap<(usize, Exponents), Rc<Element>>>,
    depth: Cell<usize>,
}

impl Algebra {
    /// The algebra before it has any relation.
    pub fn new(ring: Rc<Ring>, variables: Vec<(String, usize)>, order: Order) -> Self {
        Self {
            twists: variables.iter().map(|_| Twist::default()).collect(),
            rules: vec![BTreeMap::new(); variables.len()],
            table: RefCell::default(),
            depth: Cell::new(0),
            ring,
            variables,
            order,
        }
    }

    pub fn is_commutative(&self) -> bool {
        self.rules.iter().all(BTreeMap::is_empty)
            && self.twists.iter().all(|twist| twist.moved.is_empty())
    }

    pub fn read(&self, text: &str) -> Check<Element> {
        text::element(&self.ring, &self.variables, text)
    }

    /// A vector is the array of its entries. In rank 1 it may also be its one entry.
    pub fn read_vector(&self, vector: &Value, rank: usize) -> Check<Element> {
        let entries = vector
            .as_array()
            .map_or(std::slice::from_ref(vector), Vec::as_slice);
        require!(
            entries.len() == rank,
            "a vector has {} entries in rank {rank}",
            entries.len()
        );

        let mut terms = Element::new();
        for (position, entry) in entries.iter().enumerate() {
            let entry = self.read(entry.as_str().ok_or("an element is no string")?)?;
            terms.extend(shifted(&entry, position));
        }
        Ok(terms)
    }

    pub fn term(&self, c: Coefficient, exponents: Exponents) -> Element {
        let monomial = Monomial {
            position: 0,
            exponents,
        };
        [(monomial, c)]
            .into_iter()
            .filter(|(_, c)| !c.is_zero())
            .collect()
    }

    pub fn constant(&self, c: Coefficient) -> Element {
        self.term(c, vec![0; self.variables.len()])
    }

    pub fn variable(&self, i: usize) -> Element {
        self.term(
            self.ring.integer(1),
            unit_vector(self.variables.len(), i, 1),
        )
    }

    /// The generators of the ring, and then the variables by their numbers.
    pub fn generators(&self) -> Check<Vec<Element>> {
        let mut generators = Vec::new();
        for generator in 0..self.ring.names.len() {
            generators.push(self.constant(self.ring.power_of_generator(generator, 1)?));
        }
        generators.extend((0..self.variables.len()).map(|i| self.variable(i)));
        Ok(generators)
    }

    /// sum += c·monomial.
    fn add_term(&self, sum: &mut Element, monomial: Monomial, mut c: Coefficient) -> Check {
        (self.ring.spend)(100 + 5 * self.variables.len() as u64)?;
        if let Some(before) = sum.remove(&monomial) {
            c = self.ring.sum(vec![before, c])?;
        }
        if !c.is_zero() {
            sum.insert(monomial, c);
        }
        Ok(())
    }

    /// sum += c·f, with the positions of f moved up by `shift`.
    fn add_multiple(&self, sum: &mut Element, c: &Coefficient, f: &Element, shift: usize) -> Check {
        for (monomial, d) in f {
            let monomial = Monomial {
                position: monomial.position + shift,
                ..monomial.clone()
            };
            self.add_term(sum, monomial, self.ring.multiply(c, d)?)?;
        }
        Ok(())
    }

    /// sum += f·g, where at most one of the two is a vector.
    pub fn add_product(&self, sum: &mut Element, f: &Element, g: &Element) -> Check {
        for (monomial, c) in f {
            let mut multiple = None;
            for &(_, i) in self
                .variables
                .iter()
                .rev()
                .filter(|(_, i)| monomial.exponents[*i] > 0)
            {
                multiple = Some(self.power_times(
                    i,
                    monomial.exponents[i],
                    multiple.as_ref().unwrap_or(g),
                )?);
            }
            self.add_multiple(sum, c, multiple.as_ref().unwrap_or(g), monomial.position)?;
        }
        Ok(())
    }

    pub fn product(&self, f: &Element, g: &Element) -> Check<Element> {
        let mut product = Element::new();
        self.add_product(&mut product, f, g)?;
        Ok(product)
    }

    pub fn difference(&self, mut f: Element, g: &Element) -> Check<Element> {
        self.add_multiple(&mut f, &self.ring.integer(-1), g, 0)?;
        Ok(f)
    }

    pub fn commute(&self, f: &Element, g: &Element) -> Check<bool> {
        Ok(self
            .difference(self.product(f, g)?, &self.product(g, f)?)?
            .is_empty())
    }

    /// x_i^exponent·f, for a positive exponent.
    fn power_times(&self, i: usize, exponent: u32, f: &Element) -> Check<Element> {
        let mut product = Element::new();
        if self.twists[i].moved.is_empty() && self.rules[i].is_empty() {
            // The variable commutes with all that it has to pass.
            let power = unit_vector(self.variables.len(), i, exponent);
            for (
                Monomial {
                    position,
                    exponents,
                },
                c,
            ) in f
            {
                (self.ring.spend)(self.ring.cost(c))?;
                let monomial = Monomial {
                    position: *position,
                    exponents: times(exponents, &power)?,
                };
                self.add_term(&mut product, monomial, c.clone())?;
            }
            return Ok(product);
        }

        product = self.variable_times(i, f)?;
        for _ in 1..exponent {
            (self.ring.spend)(100)?;
            product = self.variable_times(i, &product)?;
        }
        Ok(product)
    }

    /// x_i·c·X = σ(c)·(x_i·X) + δ(c)·X, for each term of f.
    fn variable_times(&self, i: usize, f: &Element) -> Check<Element> {
        let mut product = Element::new();
        for (monomial, c) in f {
            let standard = self.variable_times_monomial(i, &monomial.exponents)?;
            if self.twists[i].moved.is_empty() {
                self.add_multiple(&mut product, c, &standard, monomial.position)?;
            } else {
                let images = self.twists[i].apply(c, &self.ring)?;
                self.add_multiple(&mut product, &images.sigma, &standard, monomial.position)?;
                self.add_term(&mut product, monomial.clone(), images.delta)?;
            }
        }
        Ok(product)
    }

    /// If the monomial is x_j·X, with x_j its first variable, this is (x_i·x_j)·X by their relation.
    fn variable_times_monomial(&self, i: usize, exponents: &Exponents) -> Check<Rc<Element>> {
        let n = self.variables.len();
        let monomial = |exponents| self.term(self.ring.integer(1), exponents);
        if self.rules[i].keys().all(|&earlier| exponents[earlier] == 0) {
            return Ok(Rc::new(monomial(times(exponents, &unit_vector(n, i, 1))?)));
        }
        if let Some(known) = self.table.borrow().get(&(i, exponents.clone())) {
            return Ok(known.clone());
        }

        let first = self
            .variables
            .iter()
            .map(|&(_, j)| j)
            .find(|&j| exponents[j] > 0);
        let j = first.expect("a variable with a rule occurs");
        let commuted = monomial(times(&unit_vector(n, i, 1), &unit_vector(n, j, 1))?);
        let pair = self.rules[i].get(&j).unwrap_or(&commuted);

        // The lower powers of x_j come first. Each then finds the one before it in the table.
        require!(
            self.depth.get() < DEEPEST_REWRITING,
            "a product needs too deep a rewriting"
        );
        for power in 1..=exponents[j] {
            (self.ring.spend)(100 + 5 * n as u64)?;
            let (mut whole, mut rest) = (exponents.clone(), exponents.clone());
            (whole[j], rest[j]) = (power, power - 1);

            if !self.table.borrow().contains_key(&(i, whole.clone())) {
                (self.ring.spend)(KEEPING + 20 * n as u64)?;
                self.depth.update(|depth| depth + 1);
                let product = self.product(pair, &monomial(rest));
                self.depth.update(|depth| depth - 1);
                self.table
                    .borrow_mut()
                    .insert((i, whole), Rc::new(product?));
            }
        }
        Ok(self.table.borrow()[&(i, exponents.clone())].clone())
    }
}

/// The same terms, with their positions moved up by `shift`.
pub fn shifted(f: &Element, shift: usize) -> Element {
    let moved = |monomial: &Monomial| Monomial {
        position: monomial.position + shift,
        ..monomial.clone()
    };
    f.iter()
        .map(|(monomial, c)| (moved(monomial), c.clone()))
        .collect()
}
