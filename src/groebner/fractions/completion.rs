//! Buchberger's algorithm with monic elements and remembered multiples.
//!
//! The algorithm and its criteria are those of `general`. What differs is the order of the work. A
//! remainder does not join the elements at once, but waits as a *candidate* until every pair of its
//! degree has been reduced. Then the candidate with the smallest coefficients goes first, like a
//! good pivot, because its leading coefficient will be in every later denominator. The idea of
//! choosing by size is that of M. Brickenstein, *Slimgb: Gröbner bases with slim polynomials* (2010).
//!
//! **Invariant.** The elements and the candidates generate the module. The S-element of a pair that
//! has been taken is a combination of candidates and of multiples of elements, all below the lcm.

use itertools::Itertools;

use super::reducers::Reducers;
use super::vectors::Vector;
use crate::algebra::Algebra;
use crate::context::{Context, Progress};
use crate::groebner::Request;
use crate::groebner::grading::{Grading, may_be_complete};
use crate::monomial::Monomial;
use crate::ring::packed::Fitting;
use crate::ring::{Polynomial, Ring};
use crate::sorting::{Arrange, Arranged};

/// Two elements whose S-element has to be reduced.
struct Pair {
    members: [usize; 2],
    lcm: Monomial,
    /// The highest degree that a term of the S-element can have.
    degree: i64,
}

/// A vector of the module that is not zero and has not joined the elements.
struct Candidate {
    vector: Vector,
    /// The highest degree of a term.
    degree: i64,
    size: usize,
}

pub struct Completion<'a> {
    algebra: &'a Algebra,
    request: &'a Request<'a>,
    grading: Grading,
    reducers: Reducers<'a>,
    /// By how much the highest degree in each element exceeds that of its leading monomial.
    ecarts: Vec<i64>,
    pairs: Vec<Pair>,
    candidates: Vec<Candidate>,
    has_product_criterion: bool,
}

impl<'a> Completion<'a> {
    pub fn new(
        algebra: &'a Algebra,
        generators: &[Polynomial],
        request: &'a Request<'a>,
        context: &Context,
    ) -> Fitting<Self> {
        let mut completion = Self {
            algebra,
            request,
            grading: request.grading(algebra, context)?,
            reducers: Reducers::new(algebra, context)?,
            ecarts: Vec::new(),
            pairs: Vec::new(),
            candidates: Vec::new(),
            has_product_criterion: algebra.is_commutative()
                && generators.iter().all(Polynomial::is_element),
        };

        // Generators that may be a basis already are given the chance to show it.
        let starts_with_all = may_be_complete(algebra, generators);
        for f in generators {
            let vector = completion.reducers.vectors.import(f, context)?;
            if starts_with_all {
                completion.insert(vector, context)?;
            } else {
                completion.push(vector);
            }
        }
        Ok(completion)
    }

    fn degree(&self, monomial: &Monomial) -> i64 {
        self.grading.degree(&monomial.exponents, monomial.position)
    }

    /// Lets a vector wait, unless it is zero.
    fn push(&mut self, vector: Vector) {
        if let Some(degree) = self.highest_degree(&vector) {
            self.candidates.push(Candidate {
                size: self.reducers.vectors.size(&vector),
                vector,
                degree,
            });
        }
    }

    fn highest_degree(&self, vector: &Vector) -> Option<i64> {
        vector.iter().map(|(m, _)| self.degree(m)).max()
    }

    pub fn run(&mut self, context: &Context) -> Fitting<()> {
        loop {
            context.spend(20 * (self.pairs.len() + self.candidates.len()) as u64)?;
            let lowest = self.candidates.iter().map(|c| c.degree).min();

            if let Some(pair) = self.take_pair(lowest.unwrap_or(i64::MAX)) {
                context.report_progress(Progress {
                    degree: pair.degree.max(0) as u64,
                    pairs: self.pairs.len(),
                    basis: self.reducers.active.len(),
                    ..Progress::default()
                });
                let vector = self.s_element(&pair, context)?;
                self.push(vector);
                continue;
            }

            let Some(degree) = lowest else {
                return Ok(());
            };
            let vector = self.take_candidate(degree);
            if vector.iter().any(|(m, _)| self.reducers.is_reducible(m)) {
                let vector = self.reducers.normal_form(&vector, context)?;
                self.push(vector);
            } else if !self.splits_into_monomials(&vector, degree, context)? {
                self.insert(vector, context)?;
            }
        }
    }

    /// The least pair, if its degree is at most `highest`.
    fn take_pair(&mut self, highest: i64) -> Option<Pair> {
        let order = self.algebra.order();
        let place = self.pairs.iter().position_min_by(|a, b| {
            let by_lcm = || order.cmp(&a.lcm, &b.lcm);
            a.degree.cmp(&b.degree).then_with(by_lcm)
        })?;
        (self.pairs[place].degree <= highest).then(|| self.pairs.swap_remove(place))
    }

    /// The smallest of the candidates of a degree.
    fn take_candidate(&mut self, degree: i64) -> Vector {
        let order = self.algebra.order();
        let of_degree = self
            .candidates
            .iter()
            .enumerate()
            .filter(|(_, c)| c.degree == degree);
        let smallest = of_degree.min_by(|(_, a), (_, b)| {
            let by_lead = || order.cmp(&a.vector[0].0, &b.vector[0].0);
            a.size.cmp(&b.size).then_with(by_lead)
        });
        let (place, _) = smallest.expect("a candidate has this degree");
        self.candidates.swap_remove(place).vector
    }

    /// Whether `vector` and the candidates of its degree are seen to span all their monomials. If
    /// so, those take their place. This spares an elimination whose last steps are the largest of
    /// all, although its result has no coefficients.
    fn splits_into_monomials(
        &mut self,
        vector: &Vector,
        degree: i64,
        context: &Context,
    ) -> Fitting<bool> {
        let others = self.candidates.iter().filter(|c| c.degree == degree);
        let vectors: Vec<_> = others.map(|c| &c.vector).chain([vector]).collect();
        if vector.len() == 1 || vectors.iter().any(|f| f.len() > vectors.len()) {
            return Ok(false);
        }

        let entries = vectors.iter().copied().flatten();
        let monomials: Vec<_> = entries.map(|(m, _)| m).unique().cloned().sorted().collect();
        if monomials.len() > vectors.len() {
            return Ok(false);
        }

        let column = |m| monomials.partition_point(|other| other < m);
        let rows: Vec<Vec<_>> = vectors
            .iter()
            .map(|f| f.iter().map(|(m, c)| (column(m), c)).collect())
            .collect();
        let factors = &self.reducers.vectors.factors;
        if !factors.surely_span(&rows, monomials.len(), context)? {
            return Ok(false);
        }

        let one = factors.one();
        self.candidates.retain(|c| c.degree != degree);
        for monomial in monomials {
            self.push(vec![(monomial, one.clone())]);
        }
        Ok(true)
    }

    /// The reduced S-element of a pair.
    fn s_element(&mut self, pair: &Pair, context: &Context) -> Fitting<Vector> {
        let mut sum = self.reducers.vectors.pending();
        let mut sign = self.reducers.vectors.factors.one();
        for g in pair.members {
            sum.add_multiple(&sign, &self.reducers.tail(g, &pair.lcm, context)?);
            sign = self.reducers.vectors.factors.negated(&sign);
        }
        self.reducers.reduce(sum, context)
    }

    /// Adds a vector whose leading monomial is not reducible, and the work that it brings.
    fn insert(&mut self, vector: Vector, context: &Context) -> Fitting<()> {
        // Closure under 1/p(t) follows. The f·r for polynomials r span a left space of finite
        // dimension. Multiplication by p on the right is linear and injective there, and so onto.
        if self.request.two_sided {
            let f = self.reducers.vectors.export(&vector, context)?;
            for (_, generator) in self.algebra.generators() {
                let product = self.algebra.product(&f, &generator.terms, context)?;
                let product = self.reducers.vectors.import(&product, context)?;
                self.push(product);
            }
        }

        let lead = &vector[0].0;
        let highest = self
            .highest_degree(&vector)
            .expect("the vector is not zero");
        self.ecarts.push(highest - self.degree(lead));
        self.update_pairs(lead, context)?;
        self.reducers.insert(vector, context)
    }

    /// Adds the pairs of the next element, which has this leading monomial, and drops those that the
    /// criteria of `general::pairs` spare.
    fn update_pairs(&mut self, lead: &Monomial, context: &Context) -> Fitting<()> {
        let Reducers { leads, active, .. } = &self.reducers;
        let new = leads.len();
        context.spend(20 * (self.pairs.len() + active.len() * active.len()) as u64)?;

        self.pairs.retain(|Pair { members, lcm, .. }| {
            !lead.divides(lcm) || members.iter().any(|&g| leads[g].lcm(lead) == *lcm)
        });

        let is_spared = |g: usize| self.has_product_criterion && leads[g].gcd(lead).is_constant();
        let partners = active
            .iter()
            .filter(|&&g| leads[g].position == lead.position);
        let by_degree = partners
            .map(|&g| (leads[g].lcm(lead), g))
            .arranged_by_key(|(lcm, g)| (lcm.degree(), !is_spared(*g)));

        let mut minimal: Vec<Monomial> = Vec::new();
        for (lcm, g) in by_degree {
            if minimal.iter().any(|earlier| earlier.divides(&lcm)) {
                continue;
            }
            minimal.push(lcm.clone());
            if !is_spared(g) {
                self.pairs.push(Pair {
                    members: [g, new],
                    degree: self.degree(&lcm) + self.ecarts[g].max(self.ecarts[new]),
                    lcm,
                });
            }
        }
        Ok(())
    }

    /// The wanted part of the reduced basis, smallest leading monomial first.
    pub fn into_basis(mut self, context: &Context) -> Fitting<Vec<Polynomial>> {
        let mut wanted = self.reducers.active.clone();
        let leads = self.reducers.leads.clone();
        wanted.retain(|&g| self.request.wants(&leads[g]));
        wanted.arrange_by(|&f, &g| self.algebra.order().cmp(&leads[f], &leads[g]));

        let mut basis = Vec::with_capacity(wanted.len());
        for g in wanted {
            let mut element = self.algebra.monomial(leads[g].clone());
            if !self.request.leads_only {
                let tail = self.reducers.tail(g, &leads[g], context)?;
                element = element.followed_by(self.reducers.vectors.export(&tail, context)?);
            }
            basis.push(element);
        }
        Ok(basis)
    }
}
