//! The claim of each function, and its evidence, in the order in which `verify/claims.rs` uses it.

use std::rc::Rc;
use std::slice;

use itertools::Itertools;
use num_bigint::BigInt;
use serde_json::{Value, json};

use super::frame::write_vector;
use super::lemmas::{Lemma, Library, Span};
use crate::algebra::{Algebra, Side, Vector};
use crate::context::Context;
use crate::error::{Result, error};
use crate::module::Submodule;
use crate::ring::Polynomial;
use crate::verify::format::{Claim, Evidence};

/// A module, with the way in which its vectors are written.
pub struct Written {
    pub module: Submodule,
    /// Whether they are written as elements, and not as vectors of length 1.
    pub is_ideal: bool,
}

/// One vector, or a list of them.
pub struct Items {
    pub vectors: Vec<Vector>,
    pub is_list: bool,
}

/// A call of a function, with its result.
pub enum Statement {
    /// The module is the one of the result's side on the argument's generators, unless the argument is two-sided.
    Basis {
        function: &'static str,
        argument: Written,
        result: Written,
    },
    Syzygies {
        argument: Written,
        result: Written,
    },
    Member {
        vector: Vector,
        module: Written,
        result: bool,
    },
    /// The witness lies in just one of the two. There is none if they are equal.
    Equal {
        first: Written,
        second: Written,
        witness: Option<Polynomial>,
    },
    NormalForms {
        vectors: Items,
        module: Written,
        result: Vec<Vector>,
    },
    Cofactors {
        vectors: Items,
        module: Written,
        result: Vec<Vector>,
    },
    /// There is no result if the dimension is infinite.
    Dimension {
        function: &'static str,
        module: Written,
        result: Option<BigInt>,
    },
    Telescopers {
        ideal: Written,
        operator: String,
        telescopers: Written,
        certificates: Vec<Vector>,
    },
}

impl Statement {
    pub(super) fn algebra(&self) -> &Algebra {
        let (Self::Basis {
            argument: module, ..
        }
        | Self::Syzygies {
            argument: module, ..
        }
        | Self::Member { module, .. }
        | Self::Equal { first: module, .. }
        | Self::NormalForms { module, .. }
        | Self::Cofactors { module, .. }
        | Self::Dimension { module, .. }
        | Self::Telescopers { ideal: module, .. }) = self;
        module.module.algebra()
    }

    /// Whether the claim settles the whole result. That of `telescope` leaves open if there are more telescopers.
    /// In a tangled algebra a basis is not shown to be the reduced one.
    pub(super) fn is_complete(&self, is_tangled: bool) -> bool {
        match self {
            Self::Telescopers { .. } => false,
            Self::Basis { .. } | Self::Syzygies { .. } => !is_tangled,
            _ => true,
        }
    }

    pub(super) fn claim(
        &self,
        name: String,
        algebra: &Algebra,
        library: &mut Library,
        context: &Context,
    ) -> Result<Claim> {
        let mut draft = Draft {
            algebra,
            library,
            evidence: Evidence::default(),
            context,
        };

        let (function, (arguments, result)) = match self {
            Self::Basis {
                function,
                argument,
                result,
            } => (*function, draft.basis(argument, result)?),
            Self::Syzygies { argument, result } => ("syz", draft.syzygies(argument, result)?),
            Self::Member {
                vector,
                module,
                result,
            } => ("member", (draft.member(vector, module)?, json!(result))),
            Self::Equal {
                first,
                second,
                witness,
            } => (
                "equal",
                (
                    draft.equal(first, second, witness.as_slice())?,
                    json!(witness.is_none()),
                ),
            ),
            Self::NormalForms {
                vectors,
                module,
                result,
            } => ("nf", draft.normal_forms(vectors, module, result)?),
            Self::Cofactors {
                vectors,
                module,
                result,
            } => ("lift", draft.cofactors(vectors, module, result)?),
            Self::Dimension {
                function,
                module,
                result,
            } => (*function, draft.dimension(module, result.as_ref())?),
            Self::Telescopers {
                ideal,
                operator,
                telescopers,
                certificates,
            } => (
                "telescope",
                draft.telescopers(ideal, operator, telescopers, certificates)?,
            ),
        };
        Ok(Claim {
            name,
            algebra: None,
            function: function.into(),
            arguments,
            result,
            evidence: draft.evidence,
        })
    }
}

/// A claim while its evidence is gathered.
struct Draft<'a> {
    algebra: &'a Algebra,
    library: &'a mut Library,
    evidence: Evidence,
    context: &'a Context,
}

/// The arguments and the result, as they are written.
type Call = (Vec<Value>, Value);

/// A module in the certificate's algebra, on the side that the claim gives it.
struct Stated {
    side: Side,
    rank: usize,
    is_ideal: bool,
    generators: Vec<Polynomial>,
}

impl Stated {
    fn span(&self) -> Span {
        Span {
            side: if self.side == Side::Right {
                Side::Right
            } else {
                Side::Left
            },
            is_two_sided: self.side == Side::TwoSided,
            rank: self.rank,
            boundary: 0,
            generators: self.generators.clone(),
            is_defining: false,
        }
    }
}

impl Draft<'_> {
    /// Telescopers belong to a subalgebra, and are carried to the algebra of their ideal.
    fn terms(&self, from: &Algebra, vectors: &[Polynomial]) -> Result<Vec<Polynomial>> {
        vectors
            .iter()
            .map(|f| from.require_transfer(f, self.algebra))
            .collect()
    }

    fn vectors(&self, vectors: &[Vector]) -> Result<Vec<Polynomial>> {
        vectors
            .iter()
            .map(|f| self.terms(&f.algebra, slice::from_ref(&f.terms)))
            .flatten_ok()
            .collect()
    }

    fn stated(&self, Written { module, is_ideal }: &Written) -> Result<Stated> {
        let generators = self.terms(module.algebra(), module.terms())?;
        Ok(Stated {
            side: module.side(),
            rank: module.rank(),
            is_ideal: *is_ideal,
            generators,
        })
    }

    fn write_all(
        &self,
        vectors: &[Polynomial],
        rank: usize,
        is_element: bool,
    ) -> Result<Vec<Value>> {
        vectors
            .iter()
            .map(|f| write_vector(self.algebra, f, rank, is_element, self.context))
            .collect()
    }

    /// In rank 1 a single vector is written as an element, so that it is not taken for a list.
    fn write_items(&self, vectors: &[Polynomial], is_list: bool, m: &Stated) -> Result<Value> {
        let mut all = self.write_all(vectors, m.rank, m.is_ideal || m.rank == 1 && !is_list)?;
        Ok(if is_list {
            all.into()
        } else {
            all.swap_remove(0)
        })
    }

    fn write(&self, m: &Stated) -> Result<Value> {
        let side = match m.side {
            Side::Left => "left",
            Side::Right => "right",
            Side::TwoSided => "two-sided",
        };
        Ok(
            json!({"side": side, "rank": m.rank, "generators": self.write_all(&m.generators, m.rank, m.is_ideal)?}),
        )
    }

    fn lemma(&mut self, span: Span, dividends: &[Polynomial]) -> Result<Rc<Lemma>> {
        let lemma = self.library.lemma(span, dividends, self.context)?;
        self.evidence.bases.push(lemma.number);
        Ok(lemma)
    }

    /// Adds the division of a vector of the user's algebra.
    fn divide(&mut self, f: &Polynomial, lemma: &Lemma) -> Result<()> {
        let division = lemma.division(lemma.frame().carry(f, self.context)?, self.context)?;
        self.evidence.divisions.push(division);
        Ok(())
    }

    /// f − g in the cover, where nothing is reduced.
    fn difference(&self, f: &Polynomial, g: &Polynomial) -> Result<Polynomial> {
        self.algebra
            .cover()
            .sum(f.clone(), self.algebra.negated(g), self.context)
    }

    fn basis(&mut self, argument: &Written, result: &Written) -> Result<Call> {
        let (mut m, g) = (self.stated(argument)?, self.stated(result)?);
        if m.side != Side::TwoSided {
            m.side = g.side;
        }

        let lemma = self.lemma(
            Span {
                side: g.span().side,
                ..m.span()
            },
            &[],
        )?;
        self.compare_bases(&lemma, &g.generators, 0)?;
        Ok((vec![self.write(&m)?], self.write(&g)?))
    }

    fn syzygies(&mut self, argument: &Written, result: &Written) -> Result<Call> {
        let (m, s, cover) = (
            self.stated(argument)?,
            self.stated(result)?,
            self.algebra.cover(),
        );

        let pair = |(i, f): (usize, &Polynomial)| {
            cover.adopt(f.clone().followed_by(cover.basis_vector(m.rank + i)))
        };
        let generators = m.generators.iter().enumerate().map(pair).collect();
        let pairs = Span {
            is_two_sided: false,
            rank: m.rank + s.rank,
            boundary: m.rank,
            generators,
            ..m.span()
        };

        let lemma = self.lemma(pairs, &[])?;
        let moved = s
            .generators
            .iter()
            .map(|h| cover.moved(h, 0..s.rank, m.rank))
            .collect_vec();
        self.compare_bases(&lemma, &moved, m.rank)?;
        Ok((vec![self.write(&m)?], self.write(&s)?))
    }

    /// The evidence that `result` is a basis of the part of the lemma's module from position `boundary` on.
    fn compare_bases(
        &mut self,
        lemma: &Lemma,
        result: &[Polynomial],
        boundary: usize,
    ) -> Result<()> {
        for g in result {
            self.divide(g, lemma)?;
        }
        if !self.library.is_tangled {
            return Ok(());
        }

        let (frame, context) = (lemma.frame(), self.context);
        let divisors = [lemma.settled(), &frame.carry_all(result, context)?].concat();
        for b in lemma
            .own()
            .iter()
            .filter(|b| b.leading_term().position() >= boundary)
        {
            let quotients = frame.divide(b.clone(), &divisors, context)?.quotients;
            self.evidence
                .divisions
                .push(frame.write_division(quotients, context)?);
        }
        Ok(())
    }

    fn member(&mut self, vector: &Vector, module: &Written) -> Result<Vec<Value>> {
        let (f, m) = (self.vectors(slice::from_ref(vector))?, self.stated(module)?);
        let lemma = self.lemma(m.span(), &f)?;
        self.divide(&f[0], &lemma)?;
        Ok(vec![self.write_items(&f, false, &m)?, self.write(&m)?])
    }

    fn equal(
        &mut self,
        first: &Written,
        second: &Written,
        witness: &[Polynomial],
    ) -> Result<Vec<Value>> {
        let mut both = [self.stated(first)?, self.stated(second)?];

        // A left module meets a right one only where the sides make no difference.
        let side = if both.iter().any(|m| m.side == Side::Right) {
            Side::Right
        } else {
            Side::Left
        };
        for m in both.iter_mut().filter(|m| m.side == Side::Left) {
            m.side = side;
        }

        let witness = self.terms(first.module.algebra(), witness)?;
        let mut lemmas = Vec::new();
        for m in &both {
            lemmas.push(self.lemma(Span { side, ..m.span() }, &witness)?);
        }

        if let [f] = &witness[..] {
            self.evidence.witness = Some(self.write_items(&witness, false, &both[0])?);
            self.divide(f, &lemmas[0])?;
            self.divide(f, &lemmas[1])?;
        } else {
            for (inner, outer) in [(&lemmas[0], &lemmas[1]), (&lemmas[1], &lemmas[0])] {
                for b in inner.own() {
                    self.evidence
                        .divisions
                        .push(outer.division(b.clone(), self.context)?);
                }
            }
        }
        both.iter().map(|m| self.write(m)).collect()
    }

    fn normal_forms(&mut self, items: &Items, module: &Written, result: &[Vector]) -> Result<Call> {
        let (vectors, forms, m) = (
            self.vectors(&items.vectors)?,
            self.vectors(result)?,
            self.stated(module)?,
        );

        let lemma = self.lemma(m.span(), &vectors)?;
        for (f, form) in vectors.iter().zip(&forms) {
            self.divide(&self.difference(f, form)?, &lemma)?;
        }

        let results = self.write_all(&forms, m.rank, m.is_ideal)?;
        self.call_on_items(&vectors, items.is_list, &m, results)
    }

    fn cofactors(&mut self, items: &Items, module: &Written, result: &[Vector]) -> Result<Call> {
        let (vectors, cofactors, m) = (
            self.vectors(&items.vectors)?,
            self.vectors(result)?,
            self.stated(module)?,
        );
        let zero = self.lemma(
            Span {
                generators: Vec::new(),
                is_two_sided: false,
                ..m.span()
            },
            &[],
        )?;

        let (frame, context) = (zero.frame(), self.context);
        let (algebra, generators) = (&frame.algebra, frame.carry_all(&m.generators, context)?);
        for (f, h) in vectors.iter().zip(&cofactors) {
            let sum = algebra.combine(&frame.carry(h, context)?, &generators, context)?;
            let difference =
                algebra.sum(frame.carry(f, context)?, algebra.negated(&sum), context)?;
            self.evidence
                .divisions
                .push(zero.division(difference, context)?);
        }

        let results = self.write_all(&cofactors, generators.len(), false)?;
        self.call_on_items(&vectors, items.is_list, &m, results)
    }

    /// A call on one vector or on a list of them, with a result of the same shape.
    fn call_on_items(
        &self,
        vectors: &[Polynomial],
        is_list: bool,
        m: &Stated,
        mut results: Vec<Value>,
    ) -> Result<Call> {
        let arguments = vec![self.write_items(vectors, is_list, m)?, self.write(m)?];
        let result = if is_list {
            results.into()
        } else {
            results.swap_remove(0)
        };
        Ok((arguments, result))
    }

    fn dimension(&mut self, module: &Written, result: Option<&BigInt>) -> Result<Call> {
        let m = self.stated(module)?;

        let result = match result.map(i64::try_from) {
            None => json!("infinite"),
            Some(count) => json!(
                count.map_err(|_| error!(Limit, "the dimension is too large for a JSON number"))?
            ),
        };
        self.lemma(m.span(), &[])?;
        Ok((vec![self.write(&m)?], result))
    }

    fn telescopers(
        &mut self,
        ideal: &Written,
        operator: &str,
        telescopers: &Written,
        certificates: &[Vector],
    ) -> Result<Call> {
        let (i, t, certificates) = (
            self.stated(ideal)?,
            self.stated(telescopers)?,
            self.vectors(certificates)?,
        );
        let (algebra, context) = (self.algebra, self.context);

        let number = algebra
            .variables()
            .iter()
            .position(|name| name == operator)
            .expect("the operator is a variable");
        let mut delta = algebra.variable(number);
        if !algebra.kernel().twists[number].has_delta {
            delta = self.difference(&delta, &algebra.basis_vector(0))?;
        }

        let lemma = self.lemma(i.span(), &[])?;
        for (telescoper, certificate) in t.generators.iter().zip(&certificates) {
            let sum = algebra.sum(
                telescoper.clone(),
                algebra.product(&delta, certificate, context)?,
                context,
            )?;
            self.divide(&sum, &lemma)?;
        }

        let result = json!({"telescopers": self.write(&t)?, "certificates": self.write_all(&certificates, 1, true)?});
        Ok((vec![self.write(&i)?, operator.into()], result))
    }
}
