//! A basis of a module, with the whole proof that `verify/basis.rs` asks for.
//!
//! Every list of vectors here starts with the moduli of the ring, and then the basis of the algebra's ideal at
//! each position. These are the *settled* vectors, which need no proof of their own.

use std::rc::Rc;

use itertools::Itertools;

use super::frame::Frame;
use super::relations::relations;
use super::tangled;
use crate::algebra::{Algebra, Side};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::Request;
use crate::groebner::general::Derivation;
use crate::groebner::general::division::{ALL, Multiples, normalized, numbered};
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Polynomial};
use crate::verify::format::{Basis, Division, Step};

/// A module whose basis is wanted.
#[derive(Clone, PartialEq)]
pub struct Span {
    /// `Right` puts the evidence into the opposite algebra.
    pub side: Side,
    pub is_two_sided: bool,
    pub rank: usize,
    /// The positions below this one outrank all others.
    pub boundary: usize,
    /// They belong to the user's algebra.
    pub generators: Vec<Polynomial>,
    /// Whether this is the algebra's own ideal, which is a module over its cover.
    pub is_defining: bool,
}

/// What is known of a module before anything is written.
struct Solved {
    span: Span,
    frame: Frame,
    /// The lemma for the algebra's ideal.
    ideal: Option<usize>,
    settled: Vec<Polynomial>,
    generators: Vec<Polynomial>,
    derivation: Derivation<Coefficients>,
    reduced: Vec<Polynomial>,
}

pub struct Lemma {
    pub number: usize,
    solved: Rc<Solved>,
    /// The monomials at which a tangled basis has vectors for the sake of remainders.
    further: Vec<Monomial>,
    /// The settled vectors, and then the lemma's own.
    vectors: Vec<Polynomial>,
}

impl Lemma {
    pub fn frame(&self) -> &Frame {
        &self.solved.frame
    }

    pub fn settled(&self) -> &[Polynomial] {
        &self.solved.settled
    }

    pub fn own(&self) -> &[Polynomial] {
        &self.vectors[self.settled().len()..]
    }

    /// The division of a vector of the frame by the basis.
    pub fn division(&self, f: Polynomial, context: &Context) -> Result<Division> {
        let quotients = self.frame().divide(f, &self.vectors, context)?.quotients;
        self.frame().write_division(quotients, context)
    }
}

/// The lemmas so far. Claims about one module share its lemma.
pub struct Library {
    algebra: Algebra,
    pub is_tangled: bool,
    lemmas: Vec<Rc<Lemma>>,
    pub written: Vec<Basis>,
}

impl Library {
    pub fn new(algebra: &Algebra, is_tangled: bool) -> Self {
        Self {
            algebra: algebra.clone(),
            is_tangled,
            lemmas: Vec::new(),
            written: Vec::new(),
        }
    }

    /// A basis by which the checker can tell that the remainders of `dividends` are final.
    pub fn lemma(
        &mut self,
        span: Span,
        dividends: &[Polynomial],
        context: &Context,
    ) -> Result<Rc<Lemma>> {
        let solved = match self.lemmas.iter().find(|lemma| lemma.solved.span == span) {
            Some(lemma) => lemma.solved.clone(),
            None => Rc::new(self.solve(span, context)?),
        };

        let mut further = Vec::new();
        for f in dividends.iter().filter(|_| self.is_tangled) {
            let divided =
                solved
                    .frame
                    .divide(solved.frame.carry(f, context)?, &solved.reduced, context)?;
            let is_affected = |m: &&Monomial| {
                solved
                    .reduced
                    .iter()
                    .any(|g| g.leading_monomial().divides(m))
            };
            further.extend(divided.remainder.monomials().filter(is_affected).cloned());
        }

        let serves = |lemma: &&Rc<Lemma>| {
            Rc::ptr_eq(&lemma.solved, &solved) && further.iter().all(|m| lemma.further.contains(m))
        };
        if let Some(lemma) = self.lemmas.iter().find(serves) {
            return Ok(lemma.clone());
        }

        let own = self.own_vectors(&solved, &further, context)?;
        let vectors = [&solved.settled[..], &own].concat();
        let lemma = Rc::new(Lemma {
            number: self.written.len(),
            solved,
            further,
            vectors,
        });
        self.written.push(self.write(&lemma, context)?);
        self.lemmas.push(lemma.clone());
        Ok(lemma)
    }

    fn solve(&mut self, span: Span, context: &Context) -> Result<Solved> {
        let frame = Frame::new(&self.algebra, span.side, span.rank, span.boundary, context)?;

        let (mut settled, mut ideal) = (frame.moduli.clone(), None);
        if self.algebra.is_quotient() && !span.is_defining {
            let generators = self.algebra.ideal_generators().to_vec();
            let defining = Span {
                side: span.side,
                is_two_sided: true,
                rank: 1,
                boundary: 0,
                generators,
                is_defining: true,
            };
            let lemma = self.lemma(defining, &[], context)?;

            for position in 0..span.rank {
                context.spend(100 * lemma.own().len() as u64)?;
                settled.extend(lemma.own().iter().map(|g| g.clone().at(position)));
            }
            ideal = Some(lemma.number);
        }

        // Giving e_i the degree of its generator keeps the pairs of a syzygy computation homogeneous.
        let generators = frame.carry_all(&span.generators, context)?;
        let mut request = Request {
            two_sided: span.is_two_sided,
            ..Request::default()
        };
        if span.boundary > 0 {
            let weights = frame.algebra.order().grading();
            let degree =
                |f: &Polynomial| f.monomials().map(|m| m.weight(&weights)).max().unwrap_or(0);
            request.shifts = vec![0; span.boundary];
            request.shifts.extend(generators.iter().map(degree));
        }

        let derivation = Derivation::new(
            &frame.algebra,
            [&settled[..], &generators].concat(),
            &request,
            context,
        )?;
        let reduced = derivation.reduced_basis(context)?;
        Ok(Solved {
            span,
            frame,
            ideal,
            settled,
            generators,
            derivation,
            reduced,
        })
    }

    /// The vectors that make the settled ones a basis, with their denominators cleared.
    fn own_vectors(
        &self,
        solved: &Solved,
        further: &[Monomial],
        context: &Context,
    ) -> Result<Vec<Polynomial>> {
        let (algebra, settled) = (&solved.frame.algebra, numbered(&solved.settled));
        let ring = algebra.coefficients();
        if self.is_tangled {
            return tangled::basis(
                algebra,
                &[&solved.settled[..], &solved.reduced].concat(),
                further,
                context,
            );
        }

        let mut own = Vec::new();
        for g in &solved.reduced {
            let multiples = Multiples::new(algebra, g.leading_monomial(), &settled, ALL, context)?;
            if multiples
                .reaching(ring, g.leading_coefficient(), context)?
                .is_none()
            {
                own.push(normalized(ring, g.clone(), context)?);
            }
        }
        Ok(own)
    }

    fn write(&self, lemma: &Lemma, context: &Context) -> Result<Basis> {
        let (solved, frame) = (&lemma.solved, lemma.frame());
        let algebra = &frame.algebra;

        let chain = solved.derivation.chain_to(lemma.own(), context)?;
        let mut steps = Vec::new();
        for step in chain.steps {
            steps.push(Step {
                value: frame.write_vector(&step.value, context)?,
                from: frame.write_division(step.combination, context)?,
                right: step.right.map(|factor| algebra.show(&factor)),
            });
        }

        let find = if self.is_tangled {
            tangled::all_relations
        } else {
            relations
        };
        let mut sums = Vec::new();
        for relation in find(algebra, &lemma.vectors, solved.settled.len(), context)? {
            sums.push(frame.write_division(relation, context)?.sum);
        }

        let mut inclusions = Vec::new();
        for generator in &solved.generators {
            inclusions.push(lemma.division(generator.clone(), context)?);
        }
        if solved.span.is_two_sided {
            for (b, factor) in lemma
                .own()
                .iter()
                .cartesian_product(&frame.generators(context)?)
            {
                inclusions.push(lemma.division(algebra.product(b, factor, context)?, context)?);
            }
        }

        let basis = chain
            .ends
            .iter()
            .map(|end| end - frame.moduli.len())
            .collect();
        Ok(Basis {
            ideal: solved.ideal,
            steps,
            basis,
            relations: sums,
            inclusions,
        })
    }
}
