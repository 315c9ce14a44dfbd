//! The product of any σ-PBW extension, driven by its σ, δ, constants and tails.

use std::sync::{Arc, Mutex, PoisonError};

use hashbrown::HashMap;
use itertools::Itertools;
use num_bigint::BigInt;

use super::SkewPbw;
use crate::control::spend;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::monomial::weights::dot;
use crate::monomial::{Monomial, TermOrder};
use crate::ring::terms::{self, Accumulator, Poly, Terms};
use crate::ring::{Gsi, Invertibility, RingMap};
use crate::stack::deeper;

/// Terms kept in the table of products before it starts afresh.
const TABLE_TERMS: usize = 2_000_000;

/// How one variable passes a coefficient.
pub struct Twist<E> {
    pub has_sigma: bool,
    pub has_delta: bool,
    pub inverse: Option<RingMap<E>>,
    /// Whether a missing inverse is known not to exist.
    pub decided: bool,
}

/// x_j·x_i = constant·x_i·x_j + tail, for a pair that does not commute.
pub struct Rule<E> {
    pub constant: E,
    pub tail: Terms<E>,
}

struct Table<E> {
    products: HashMap<(Monomial, Monomial), Arc<Terms<E>>>,
    terms: usize,
}

pub struct Kernel<R: Gsi> {
    pub ring: R,
    pub names: Vec<String>,
    pub extension: Arc<dyn SkewPbw<Ring = R>>,
    pub twists: Vec<Twist<R::Element>>,
    /// For each j, the rules with earlier variables i.
    rules: Vec<Vec<(usize, Rule<R::Element>)>>,
    /// The variables j that have such rules.
    ruled: Vec<usize>,
    /// Whether the coefficients in the rules commute with everything.
    pub plain: bool,
    /// The variables, grouped into factors of a tensor product.
    pub factors: Vec<Vec<usize>>,
    pub factor_of: Vec<usize>,
    commutative_ring: bool,
    order: TermOrder,
    table: Mutex<Table<R::Element>>,
}

pub fn read_terms<E>(n: usize, terms: impl IntoIterator<Item = (E, Vec<u32>)>) -> Result<Terms<E>> {
    let read = |(c, exponents): (E, Vec<u32>)| {
        ensure!(exponents.len() == n, Invalid, "a term has {} exponents for {n} variables", exponents.len());
        let limit = limits::EXPONENT;
        ensure!(exponents.iter().all(|&e| e <= limit), Limit, "an exponent passes the limit of {limit}");
        Ok((Monomial::new(&exponents, 0), c))
    };
    terms.into_iter().map(read).collect()
}

impl<R: Gsi> Kernel<R> {
    pub fn new(extension: Arc<dyn SkewPbw<Ring = R>>, order: TermOrder) -> Result<Self> {
        let (ring, names) = (extension.ring(), extension.variables());
        let n = names.len();
        let generators = ring.generators();
        let twists: Vec<_> = (0..n).map(|i| twist(&extension, &generators, i)).try_collect()?;
        let mut rules: Vec<Vec<_>> = (0..n).map(|_| Vec::new()).collect();
        for [i, j] in (0..n).array_combinations() {
            let (constant, tail) = (extension.constant(i, j), read_terms(n, extension.tail(i, j))?);
            let tail = terms::collect(&ring, &order, tail);
            if !ring.is_one(&constant) || !tail.is_empty() {
                rules[j].push((i, Rule { constant, tail }));
            }
        }
        let commutative_ring = ring.is_commutative();
        let passes = |c: &R::Element| {
            let fixed = |(i, twist): (usize, &Twist<_>)| {
                (!twist.has_sigma || extension.sigma(i, c) == *c)
                    && (!twist.has_delta || ring.is_zero(&extension.delta(i, c)))
            };
            twists.iter().enumerate().all(fixed)
                && (commutative_ring || generators.iter().all(|(_, g)| ring.mul(c, g) == ring.mul(g, c)))
        };
        let all_rules = || rules.iter().flatten().map(|(_, rule)| rule);
        let plain =
            all_rules().all(|rule| passes(&rule.constant) && rule.tail.iter().all(|(_, c)| passes(c)));
        let mut label = if plain { (0..n).collect() } else { vec![0; n] };
        for (j, (i, rule)) in
            rules.iter().enumerate().flat_map(|(j, row)| row.iter().map(move |rule| (j, rule)))
        {
            for k in rule.tail.iter().flat_map(|(m, _)| m.support().map(|(k, _)| k)).chain([*i]) {
                let (from, to) = (label[k], label[j]);
                if from != to {
                    label.iter_mut().filter(|l| **l == from).for_each(|l| *l = to);
                }
            }
        }
        let labels = label.iter().copied().unique().collect_vec();
        let factors = labels.iter().map(|&l| label.iter().positions(|&k| k == l).collect()).collect();
        let factor_of = label.iter().filter_map(|l| labels.iter().position(|k| k == l)).collect();
        let ruled = rules.iter().positions(|row| !row.is_empty()).collect();
        let table = Mutex::new(Table { products: HashMap::new(), terms: 0 });
        Ok(Self {
            ring,
            names,
            extension,
            twists,
            rules,
            ruled,
            plain,
            factors,
            factor_of,
            commutative_ring,
            order,
            table,
        })
    }

    /// (i, j, rule) for each pair i < j that does not commute.
    pub fn rules(&self) -> impl Iterator<Item = (usize, usize, &Rule<R::Element>)> {
        self.rules.iter().enumerate().flat_map(|(j, row)| row.iter().map(move |(i, rule)| (*i, j, rule)))
    }

    pub fn rule(&self, i: usize, j: usize) -> Option<&Rule<R::Element>> {
        self.rules[j].binary_search_by_key(&i, |(k, _)| *k).ok().map(|at| &self.rules[j][at].1)
    }

    pub fn has_central_coefficients(&self) -> bool {
        self.commutative_ring && self.twists.iter().all(|t| !t.has_sigma && !t.has_delta)
    }

    /// For each term of each tail, the exponents of x_i·x_j less its own. Weights w fit the
    /// relations when w·row ≥ 0 for every row.
    pub fn inequalities(&self) -> Vec<Vec<i64>> {
        let n = self.names.len();
        let tails = self.rules().flat_map(|(i, j, rule)| rule.tail.iter().map(move |(m, _)| (i, j, m)));
        tails
            .map(|(i, j, m)| {
                (0..n).map(|k| i64::from(k == i || k == j) - i64::from(m.exponents[k])).collect()
            })
            .collect()
    }

    /// Whether the relations are homogeneous when the variables have these weights.
    pub fn is_graded(&self, weights: &[i64]) -> bool {
        self.twists.iter().all(|twist| !twist.has_delta)
            && self.inequalities().iter().all(|row| dot(row, weights) == 0)
    }

    /// f·g. At most one of the two is a vector.
    pub fn product(
        &self,
        order: &TermOrder,
        f: &[(Monomial, R::Element)],
        g: &[(Monomial, R::Element)],
    ) -> Poly<R> {
        // Charged in advance, so that a hopeless product meets its budget at once.
        spend(100 + 40 * f.len() as u64 * g.len() as u64 * (1 + self.names.len() as u64 / 8));
        let by_one_term = |f: &[_]| {
            let mut product = Vec::with_capacity(f.len() * g.len());
            self.emit_product(f, g, &mut |m, c| product.push((m, c)));
            terms::collect(&self.ring, order, product)
        };
        if g.len() == 1 {
            return by_one_term(f);
        }
        // Multiples by one term come out nearly sorted, and merging a few beats hashing.
        if f.len() <= 8 {
            return f
                .chunks(1)
                .map(by_one_term)
                .tree_reduce(|a, b| terms::add(&self.ring, order, a, b))
                .unwrap_or_default();
        }
        let mut product = Accumulator::new(&self.ring);
        self.emit_product(f, g, &mut |m, c| product.add(m, c));
        product.finish(order)
    }

    fn emit_product(
        &self,
        f: &[(Monomial, R::Element)],
        g: &[(Monomial, R::Element)],
        emit: &mut dyn FnMut(Monomial, R::Element),
    ) {
        for (left, a) in f {
            let twisted = left.support().any(|(i, _)| self.twists[i].has_sigma || self.twists[i].has_delta);
            for (right, b) in g {
                if twisted && !self.ring.is_one(b) {
                    for (middle, b) in self.past_coefficient(left, b) {
                        self.emit_monomials(self.ring.mul(a, &b), &middle, right, emit);
                    }
                } else {
                    self.emit_monomials(self.ring.mul(a, b), left, right, emit);
                }
            }
        }
    }

    /// x^α·r, with the coefficients moved to the left.
    pub fn past_coefficient(&self, alpha: &Monomial, r: &R::Element) -> Poly<R> {
        let mut sum =
            terms::single(&self.ring, Monomial::one(self.names.len()).at(alpha.position), r.clone());
        for (i, exponent) in alpha.support().rev() {
            if !self.twists[i].has_delta {
                sum.iter_mut()
                    .for_each(|(m, c)| (m.exponents[i], *c) = (exponent, self.sigma_power(i, exponent, c)));
                continue;
            }
            spend(500 * u64::from(exponent));
            for _ in 0..exponent {
                let terms = sum.into_iter().flat_map(|(m, c)| {
                    spend(1000);
                    let raised = m.clone().with(i, m.exponents[i] + 1);
                    [(raised, self.sigma_power(i, 1, &c)), (m, self.extension.delta(i, &c))]
                });
                sum = terms::collect(&self.ring, &self.order, terms.collect());
            }
        }
        sum
    }

    fn sigma_power(&self, i: usize, exponent: u32, r: &R::Element) -> R::Element {
        let mut value = r.clone();
        for done in (1..=exponent).take_while(|_| self.twists[i].has_sigma) {
            spend(500);
            value = self.extension.sigma(i, &value);
            if value == *r {
                return self.sigma_power(i, exponent % done, r);
            }
        }
        value
    }

    /// The leading coefficient of x^θ·(c·x^β).
    pub fn leading_coefficient(&self, theta: &Monomial, (beta, c): &(Monomial, R::Element)) -> R::Element {
        let c = theta.support().rev().fold(c.clone(), |c, (i, e)| self.sigma_power(i, e, &c));
        if self.plain {
            return self
                .inversions(theta, beta)
                .fold(c, |c, (_, rule, powers)| self.times_power(c, &rule.constant, powers));
        }
        let (lead, mut found) = (theta.times(beta), self.ring.zero());
        self.emit_monomials(c, theta, beta, &mut |m, c| {
            if m == lead {
                found = c;
            }
        });
        found
    }

    /// The rules that x^α·x^β needs, each with its later variable and the two exponents.
    fn inversions<'a>(
        &'a self,
        alpha: &'a Monomial,
        beta: &'a Monomial,
    ) -> impl Iterator<Item = (usize, &'a Rule<R::Element>, [u32; 2])> {
        self.ruled.iter().map(|&j| (j, alpha.exponents[j])).filter(|&(_, a)| a > 0).flat_map(move |(j, a)| {
            let met = self.rules[j].iter().filter(|(i, _)| beta.exponents[*i] > 0);
            met.map(move |(i, rule)| (j, rule, [a, beta.exponents[*i]]))
        })
    }

    fn times_power(&self, c: R::Element, base: &R::Element, [a, b]: [u32; 2]) -> R::Element {
        if self.ring.is_one(base) { c } else { self.ring.mul(&c, &self.ring.pow(&self.ring.pow(base, a), b)) }
    }

    /// Emits the terms of c·x^α·x^β.
    fn emit_monomials(
        &self,
        c: R::Element,
        alpha: &Monomial,
        beta: &Monomial,
        emit: &mut dyn FnMut(Monomial, R::Element),
    ) {
        if self.ruled.is_empty() || self.inversions(alpha, beta).next().is_none() {
            return emit(alpha.times(beta), c);
        }
        let needs_table = |rule: &Rule<_>| !self.plain || !rule.tail.is_empty();
        let hard = self.inversions(alpha, beta).filter(|(_, rule, _)| needs_table(rule));
        let hard: smallvec::SmallVec<[usize; 8]> =
            hard.map(|(j, ..)| self.factor_of[j]).fold(Default::default(), |mut all, k| {
                all.extend((!all.contains(&k)).then_some(k));
                all
            });
        let easy = self.inversions(alpha, beta).filter(|(j, ..)| !hard.contains(&self.factor_of[*j]));
        let c = easy.fold(c, |c, (_, rule, powers)| self.times_power(c, &rule.constant, powers));
        let mut outside = alpha.times(beta);
        let parts = hard.iter().map(|&k| {
            let variables = &self.factors[k];
            let mut key = (Monomial::one(self.names.len()), Monomial::one(self.names.len()));
            // A factor's first variable on the left and its last on the right are in place already.
            for &v in &variables[usize::from(self.plain)..] {
                key.0.exponents[v] = alpha.exponents[v];
            }
            for &v in &variables[..variables.len() - 1] {
                key.1.exponents[v] = beta.exponents[v];
            }
            variables.iter().for_each(|&v| outside.exponents[v] -= key.0.exponents[v] + key.1.exponents[v]);
            self.tabulated(key)
        });
        let parts: smallvec::SmallVec<[_; 4]> = parts.collect();
        self.emit_tensor(outside, c, &parts, emit);
    }

    fn emit_tensor(
        &self,
        m: Monomial,
        c: R::Element,
        parts: &[Arc<Poly<R>>],
        emit: &mut dyn FnMut(Monomial, R::Element),
    ) {
        let Some((first, rest)) = parts.split_first() else { return emit(m, c) };
        spend(200 + 100 * first.len() as u64);
        deeper(|| {
            first.iter().for_each(|(n, b)| self.emit_tensor(m.times(n), self.ring.mul(&c, b), rest, emit))
        });
    }

    fn tabulated(&self, key: (Monomial, Monomial)) -> Arc<Poly<R>> {
        let table = || self.table.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(product) = table().products.get(&key) {
            return product.clone();
        }
        let product = Arc::new(deeper(|| self.straighten(&key.0, &key.1)));
        let mut table = table();
        table.terms += product.len() * (1 + self.names.len() / 8);
        if table.terms > TABLE_TERMS {
            *table = Table { products: HashMap::new(), terms: 0 };
        }
        table.products.insert(key, product.clone());
        product
    }

    /// d^a·x^b = Σ k!·C(a, k)·C(b, k)·t^k·x^(b−k)·d^(a−k) when d·x = x·d + t. The numbers are found in ZZ,
    /// where their recurrence may divide.
    fn leibniz(&self, (d, a): (usize, u32), (x, b): (usize, u32), t: &R::Element) -> Poly<R> {
        spend(u64::from(a.min(b)).pow(2).saturating_mul(4));
        let (mut count, mut power, mut sum) = (BigInt::from(1), self.ring.one(), Vec::new());
        for k in 0..=a.min(b) {
            spend(200 + count.bits() / 8);
            let m = Monomial::power(self.names.len(), x, b - k).with(d, a - k);
            sum.extend(terms::single(&self.ring, m, self.ring.mul(&self.ring.integer(&count), &power)));
            (count, power) =
                (count * (u64::from(a - k) * u64::from(b - k)) / (k + 1), self.ring.mul(&power, t));
        }
        sum
    }

    /// x^α·x^β where they are out of order, by products that are smaller or nearer to standard.
    fn straighten(&self, alpha: &Monomial, beta: &Monomial) -> Poly<R> {
        let n = self.names.len();
        let (Some((j, a)), Some((i, b))) = (alpha.support().next_back(), beta.support().next()) else {
            unreachable!("only products with an inversion are tabulated")
        };
        let whole = |m: Monomial| vec![(m, self.ring.one())];
        let power = |v, e| whole(Monomial::power(n, v, e));
        let times = |f: &Poly<R>, g: &Poly<R>| self.product(&self.order, f, g);
        if alpha.support().count() > 1 {
            return times(&whole(alpha.clone().with(j, 0)), &times(&power(j, a), &whole(beta.clone())));
        }
        if beta.support().count() > 1 {
            return times(&times(&power(j, a), &power(i, b)), &whole(beta.clone().with(i, 0)));
        }
        if let Some(rule) = self.rule(i, j).filter(|rule| self.plain && self.ring.is_one(&rule.constant))
            && let Some(t) = terms::constant(&self.ring, &rule.tail)
        {
            return self.leibniz((j, a), (i, b), &t);
        }
        // The loops below make this many terms at least.
        spend(u64::from(a.min(b)).pow(2).saturating_mul(100));
        // Halving keeps the recursion shallow, and no step divides, so any characteristic will do.
        match (a, b, self.rule(i, j)) {
            (1, 1, Some(rule)) => {
                [vec![(Monomial::pair(n, i, j), rule.constant.clone())], rule.tail.clone()].concat()
            }
            (1, _, _) => times(&times(&power(j, 1), &power(i, b / 2)), &power(i, b - b / 2)),
            (_, 1, _) => times(&power(j, a / 2), &times(&power(j, a - a / 2), &power(i, 1))),
            _ if a <= b => (0..a).fold(power(i, b), |f, _| times(&power(j, 1), &f)),
            _ => (0..b).fold(power(j, a), |f, _| times(&f, &power(i, 1))),
        }
    }
}

fn twist<R: Gsi>(
    extension: &Arc<dyn SkewPbw<Ring = R>>,
    generators: &[(String, R::Element)],
    i: usize,
) -> Result<Twist<R::Element>> {
    let ring = extension.ring();
    let images = generators.iter().map(|(_, g)| extension.sigma(i, g)).collect_vec();
    let has_sigma = generators.iter().zip(&images).any(|((_, g), image)| g != image);
    let has_delta = generators.iter().any(|(_, g)| !ring.is_zero(&extension.delta(i, g)));
    let found = if !has_sigma {
        Invertibility::Unknown
    } else if extension.sigma_inverse(i, &generators[0].1).is_some() {
        let extension = extension.clone();
        let inverse = move |r: &R::Element| {
            extension.sigma_inverse(i, r).expect("σ⁻¹ is given for every r or for none")
        };
        Invertibility::Bijective(Arc::new(inverse))
    } else {
        ring.invert(&images)?
    };
    let decided = matches!(found, Invertibility::Injective);
    let inverse = match found {
        Invertibility::Bijective(inverse) => Some(inverse),
        Invertibility::NotInjective => {
            let moved = generators.iter().zip(&images).filter(|((_, g), image)| g != *image);
            let moved = moved.map(|((name, _), image)| format!("{name} ↦ {}", ring.format(image))).join(", ");
            return Err(error!(
                Invalid,
                "σ of {} is not injective: it sends {moved}",
                extension.variables()[i]
            ));
        }
        _ => None,
    };
    Ok(Twist { has_sigma, has_delta, inverse, decided })
}
