//! Buchberger's algorithm for submodules over any GSI ring. It is the reference for the fast paths.

use itertools::Itertools;

use super::Goal;
use super::division::{Depth, Multiples, divide, expand, normalized, pseudo_remainder};
use super::grading::{Grading, may_be_complete};
use super::history::History;
use super::leading::{self, Syzygy};
use super::lift::Lifted;
use super::steps::{definition, element_letter, letter, shown};
use crate::algebra::Algebra;
use crate::control::{self, Progress, spend, step};
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::terms::{self, Poly};
use crate::ring::{Gsi, Ring};

enum Task<R: Gsi> {
    /// A vector, and its node in the history.
    Vector(Poly<R>, usize),
    Syzygy(Syzygy<R>),
}

impl<R: Gsi> Task<R> {
    fn lead(&self) -> &Monomial {
        match self {
            Self::Vector(f, _) => &f[0].0,
            Self::Syzygy(syzygy) => &syzygy.lcm,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Keep elements as they arise, and reduce only leading terms.
    Textbook,
    /// Take the generators as they stand, and give up at the first remainder.
    Checking,
    Homogenised,
}

struct Completion<'a, R: Gsi> {
    algebra: &'a Algebra<R>,
    grading: Grading,
    /// What a two-sided module must be closed under on the right.
    right_factors: Vec<Poly<R>>,
    style: Style,
    letter: String,
    product_criterion: bool,
    elements: Vec<Poly<R>>,
    ecarts: Vec<i64>,
    /// The elements whose leading term is no multiple of a later one, best reducer first.
    active: Vec<usize>,
    tasks: Vec<(i64, Task<R>)>,
    /// Vectors to be written in the generators. The history is kept only when there are some.
    targets: Vec<Target<R>>,
    history: History<R>,
    /// The node of each element in the history.
    nodes: Vec<usize>,
}

/// A vector that is `reached` + `rest`, where `reached` is a combination of nodes of the history.
struct Target<R: Gsi> {
    reached: Poly<R>,
    rest: Poly<R>,
}

/// A basis, neither minimal nor reduced.
pub fn complete<R: Gsi>(algebra: &Algebra<R>, generators: &[Poly<R>], goal: &Goal) -> Result<Vec<Poly<R>>> {
    let mut state = completed(algebra, generators, goal, &[])?;
    Ok(state.active.iter().map(|&k| std::mem::take(&mut state.elements[k])).collect())
}

/// Writes the targets in the generators, with no more of a basis than they need.
pub fn lift<R: Gsi>(algebra: &Algebra<R>, generators: &[Poly<R>], targets: &[Poly<R>]) -> Result<Lifted<R>> {
    let mut state = completed(algebra, generators, &Goal::default(), targets)?;
    if let Some(k) = state.reduce_targets()? {
        return Ok(Lifted::Outside(k));
    }
    let cofactors =
        state.targets.into_iter().map(|target| state.history.in_generators(algebra, target.reached));
    Ok(Lifted::Cofactors(cofactors.collect()))
}

fn completed<'a, R: Gsi>(
    algebra: &'a Algebra<R>,
    generators: &[Poly<R>],
    goal: &Goal,
    targets: &[Poly<R>],
) -> Result<Completion<'a, R>> {
    let first = if control::showing_steps() {
        Style::Textbook
    } else if may_be_complete(algebra, generators) {
        Style::Checking
    } else {
        Style::Homogenised
    };
    match run(algebra, generators, goal, targets, first)? {
        Some(state) => Ok(state),
        None => {
            Ok(run(algebra, generators, goal, targets, Style::Homogenised)?.expect("only checking gives up"))
        }
    }
}

/// None only when checking finds that the generators are no basis.
fn run<'a, R: Gsi>(
    algebra: &'a Algebra<R>,
    generators: &[Poly<R>],
    goal: &Goal,
    targets: &[Poly<R>],
    style: Style,
) -> Result<Option<Completion<'a, R>>> {
    let (textbook, ideal) =
        (style == Style::Textbook, generators.iter().flatten().all(|(m, _)| m.position == 0));
    let mut state = Completion {
        algebra,
        grading: goal.grading(algebra),
        right_factors: algebra
            .generators()
            .into_iter()
            .filter(|_| goal.two_sided)
            .map(|(_, g)| g.terms)
            .collect(),
        style,
        letter: if textbook { letter(algebra, generators) } else { String::new() },
        product_criterion: ideal
            && !textbook
            && algebra.coefficients().is_field()
            && algebra.is_commutative(),
        elements: Vec::new(),
        ecarts: Vec::new(),
        active: Vec::new(),
        tasks: Vec::new(),
        targets: targets.iter().map(|f| Target { reached: Vec::new(), rest: f.clone() }).collect(),
        history: History::new(generators.len()),
        nodes: Vec::new(),
    };
    step(|| "Buchberger's algorithm starts from".into());
    for (node, f) in generators.iter().cloned().enumerate() {
        if style == Style::Homogenised { state.postpone(f, node, 0) } else { state.insert(f, node, 0)? }
    }
    // Under an order that is not graded, an incomplete basis can raise degrees enormously, so the
    // targets wait until the end.
    let worth_trying =
        targets.iter().map(|f| state.sugar(f, 0)).max().filter(|_| algebra.order().is_graded() && !textbook);
    let mut tried_with = 0;
    while let Some((sugar, task)) = state.next_task() {
        if worth_trying.is_some_and(|degree| sugar > degree || tried_with > 0)
            && state.elements.len() > tried_with
        {
            tried_with = state.elements.len();
            if state.reduce_targets()?.is_none() {
                return Ok(Some(state));
            }
        }
        control::report(Progress {
            degree: sugar.max(0) as u64,
            pairs: state.tasks.len(),
            basis: state.active.len(),
            primes: 0,
        });
        let (f, origin) = match task {
            Task::Vector(f, node) => {
                step(|| format!("Right multiple {}", shown(algebra, &f, &state.letter)));
                (f, algebra.unit(node))
            }
            Task::Syzygy(syzygy) => state.s_element(syzygy),
        };
        let (remainder, node) = if targets.is_empty() {
            (state.reduce(f, sugar)?, 0)
        } else {
            state.reduce_and_record(f, origin, sugar)?
        };
        if remainder.is_empty() {
            step(|| "  Nothing is left, so nothing joins the basis.".into());
        } else if style == Style::Checking {
            return Ok(None);
        } else {
            step(|| "  No leading term cancels any more, so this joins the basis:".into());
            state.insert_strongly(remainder, node, sugar)?;
        }
    }
    step(|| {
        format!(
            "No pair is left: {{{}}} is a Gröbner basis.",
            (1..=state.elements.len()).map(|k| format!("{}{k}", element_letter(algebra))).join(", ")
        )
    });
    Ok(Some(state))
}

impl<R: Gsi> Completion<'_, R> {
    fn degree(&self, m: &Monomial) -> i64 {
        self.grading.degree(&m.exponents, m.position)
    }

    fn sugar(&self, f: &Poly<R>, at_least: i64) -> i64 {
        f.iter().map(|(m, _)| self.degree(m)).fold(at_least, i64::max)
    }

    fn postpone(&mut self, f: Poly<R>, node: usize, sugar: i64) {
        if !f.is_empty() {
            self.tasks.push((self.sugar(&f, sugar), Task::Vector(f, node)));
        }
    }

    fn numbered(&self, numbers: impl IntoIterator<Item = usize>) -> Vec<(usize, &Poly<R>)> {
        numbers.into_iter().map(|k| (k, &self.elements[k])).collect()
    }

    fn next_task(&mut self) -> Option<(i64, Task<R>)> {
        spend(20 * self.tasks.len() as u64);
        let first = self.tasks.iter().position_min_by(|a, b| {
            a.0.cmp(&b.0).then_with(|| self.algebra.order().cmp(a.1.lead(), b.1.lead()))
        })?;
        Some(self.tasks.swap_remove(first))
    }

    /// A combination of elements as one of nodes of the history.
    fn in_nodes(&self, mut combination: Poly<R>) -> Poly<R> {
        combination.iter_mut().for_each(|(m, _)| m.position = self.nodes[m.position as usize] as u32);
        combination
    }

    /// Reduces what is left of each target, and returns the first that is not yet zero.
    fn reduce_targets(&mut self) -> Result<Option<usize>> {
        let mut targets = std::mem::take(&mut self.targets);
        let active = self.numbered(self.active.iter().copied());
        for target in &mut targets {
            let (quotients, rest) =
                divide(self.algebra, std::mem::take(&mut target.rest), &|_| &active, Depth::Top)?;
            target.reached.extend(self.in_nodes(quotients));
            target.rest = rest;
        }
        self.targets = targets;
        Ok(self.targets.iter().position(|target| !target.rest.is_empty()))
    }

    /// Like [`reduce`](Self::reduce) for an `f` with a known origin. It also gives the remainder's node.
    fn reduce_and_record(&mut self, f: Poly<R>, origin: Poly<R>, degree: i64) -> Result<(Poly<R>, usize)> {
        let (algebra, ring, textbook) =
            (self.algebra, self.algebra.coefficients(), self.style == Style::Textbook);

        // Most vectors reduce to zero, and that is found much faster without fractions or quotients.
        let mut wanted_lead = None;
        if ring.is_field() && !textbook {
            let Some((_, lead)) = self.reduce(f.clone(), degree)?.into_iter().next() else {
                return Ok((Vec::new(), 0));
            };
            wanted_lead = Some(lead);
        }

        let active = if textbook {
            self.numbered(0..self.elements.len())
        } else {
            self.numbered(self.active.iter().copied())
        };
        let usable = |m: &Monomial| if textbook { &active[..] } else { &active[..self.usable(m, degree)] };
        let (quotients, remainder) =
            divide(algebra, f, &usable, if textbook { Depth::Top } else { Depth::Canonical })?;
        let Some((_, lead)) = remainder.first() else { return Ok((remainder, 0)) };

        let unit = match wanted_lead.zip(ring.inverse(lead)) {
            Some((wanted, inverse)) => ring.mul(&wanted, &inverse),
            None if textbook => ring.one(),
            None => {
                let mut scaled = [lead.clone(), ring.one()];
                ring.normalize(&mut scaled);
                scaled[1].clone()
            }
        };
        let combination = [origin, algebra.negated(&self.in_nodes(quotients))].concat();
        let node = self.history.record(terms::scale(ring, &unit, combination));
        Ok((terms::scale(ring, &unit, remainder), node))
    }

    /// The S-element, and the combination of nodes that it is.
    fn s_element(&self, Syzygy { lcm, terms, .. }: Syzygy<R>) -> (Poly<R>, Poly<R>) {
        let algebra = self.algebra;
        let terms =
            if self.style == Style::Textbook { terms } else { normalized(algebra.coefficients(), terms) };
        let s = expand(algebra, &terms, &self.numbered(terms.iter().map(|(m, _)| m.position as usize)));
        step(|| {
            let names = terms
                .iter()
                .map(|(m, _)| format!("{}{}", element_letter(algebra), m.position + 1))
                .join(", ");
            let lcm = shown(algebra, &algebra.monomial(lcm), &self.letter);
            format!(
                "{{{names}}} has the lcm {lcm}\n  S = {} = {}",
                shown(algebra, &terms, &element_letter(algebra)),
                shown(algebra, &s, &self.letter)
            )
        });
        (s, self.in_nodes(terms))
    }

    /// How many of the active elements may reduce a monomial of an element of this degree.
    fn usable(&self, m: &Monomial, degree: i64) -> usize {
        self.active.partition_point(|&k| self.ecarts[k] <= (degree - self.degree(m)).max(0))
    }

    fn reduce(&self, f: Poly<R>, degree: i64) -> Result<Poly<R>> {
        let algebra = self.algebra;
        if self.style == Style::Textbook {
            let all = self.numbered(0..self.elements.len());
            return Ok(divide(algebra, f, &|_| &all, Depth::Top)?.1);
        }
        let active = self.numbered(self.active.iter().copied());
        let usable = |m: &Monomial| &active[..self.usable(m, degree)];
        if algebra.coefficients().is_field() {
            return Ok(pseudo_remainder(algebra, f, &usable, 0));
        }
        Ok(normalized(algebra.coefficients(), divide(algebra, f, &usable, Depth::Canonical)?.1))
    }

    /// Over a principal ideal ring, inserts the combination whose leading coefficient is the gcd of all
    /// that are available. Without that, coefficients explode.
    fn insert_strongly(&mut self, f: Poly<R>, node: usize, degree: i64) -> Result<()> {
        let (algebra, ring) = (self.algebra, self.algebra.coefficients());
        if ring.is_principal() && !ring.is_field() && self.style != Style::Textbook {
            let active = self.numbered(self.active.iter().copied());
            let divisors = [&active[..self.usable(&f[0].0, degree)], &[(self.elements.len(), &f)]].concat();
            let multiples = Multiples::new(algebra, &f[0].0, &divisors, usize::MAX);
            if let [gcd] = &ring.ideal_basis(&multiples.coefficients)?[..]
                && ring.cofactors(gcd, std::slice::from_ref(&f[0].1))?.is_none()
                && let Some(combination) = multiples.reaching(ring, gcd)?
            {
                let mut stronger = expand(algebra, &combination, &divisors);
                let (quotients, tail) = divide(
                    algebra,
                    stronger.split_off(1),
                    &|m| &active[..self.usable(m, degree)],
                    Depth::Canonical,
                )?;
                let mut stronger_node = 0;
                if !self.targets.is_empty() {
                    self.nodes.push(node);
                    let origin = self.in_nodes([combination, algebra.negated(&quotients)].concat());
                    self.nodes.pop();
                    stronger_node = self.history.record(origin);
                }
                self.postpone(f, node, degree);
                return self.insert([stronger, tail].concat(), stronger_node, degree);
            }
        }
        self.insert(f, node, degree)
    }

    fn insert(&mut self, f: Poly<R>, node: usize, degree: i64) -> Result<()> {
        let (algebra, ring, k, lead) =
            (self.algebra, self.algebra.coefficients(), self.elements.len(), f[0].0.clone());
        let homogenised = self.grading.fits && self.style == Style::Homogenised;
        let ecart =
            if homogenised { self.grading.ecart(degree, self.degree(&lead), self.sugar(&f, 0)) } else { 0 };
        step(|| definition(algebra, k, &f, &self.letter));
        for product in self.right_factors.iter().map(|x| algebra.product(&f, x)).collect_vec() {
            self.postpone(product, 0, 0);
        }
        self.elements.push(f);
        self.nodes.push(node);
        self.ecarts.push(ecart);
        let head = |term: &(Monomial, R::Element)| {
            (&self.elements[term.0.position as usize][0].0, self.ecarts[term.0.position as usize])
        };
        if ring.is_field() && self.style != Style::Textbook {
            let smaller =
                |s: &Syzygy<R>, (m, e): (&Monomial, i64)| m.lcm(&lead) != s.lcm || e.max(ecart) < s.ecart;
            let chained = |s: &Syzygy<R>| {
                lead.divides(&s.lcm) && ecart <= s.ecart && s.terms.iter().all(|term| smaller(s, head(term)))
            };
            self.tasks.retain(|(_, task)| !matches!(task, Task::Syzygy(syzygy) if chained(syzygy)));
        }
        for syzygy in
            leading::syzygies(algebra, &self.numbered(self.active.iter().copied().chain([k])), |j| {
                self.ecarts[j]
            })?
        {
            let (other, other_ecart) = head(&syzygy.terms[0]);
            if !(self.product_criterion && other.gcd(&lead).is_constant() && other_ecart.min(ecart) == 0) {
                self.tasks.push((self.degree(&syzygy.lcm) + syzygy.ecart, Task::Syzygy(syzygy)));
            }
        }
        let mut active = vec![k];
        for &j in &self.active {
            let (m, c) = &self.elements[j][0];
            if ecart > self.ecarts[j]
                || Multiples::new(algebra, m, &self.numbered([k]), 1).reaching(ring, c)?.is_none()
            {
                active.push(j);
            }
        }
        active.sort_by_cached_key(|&j| {
            (
                self.ecarts[j],
                if self.style == Style::Textbook { 0 } else { terms::size(ring, &self.elements[j]) },
                j,
            )
        });
        self.active = active;
        Ok(())
    }
}
