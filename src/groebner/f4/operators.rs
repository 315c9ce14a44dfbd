//! Multiplication by one variable, as a sparse linear map on the monomials of a [`Table`].
//!
//! The value of such a map on a monomial comes from the algebra's own product, and is computed when
//! it is first needed. Products refer to their coefficients by index into `constants`, so that one
//! product serves every prime. Index 0 is always the constant 1.

use hashbrown::HashMap;

use super::table::{ABSENT, Id, Table};
use crate::algebra::Algebra;
use crate::context::Context;
use crate::error::Result;
use crate::monomial::Monomial;
use crate::ring::{Ring, Scalar};

/// Multiplication by the variable with this number, on one side.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub enum Operator {
    Left(usize),
    Right(usize),
}

impl Operator {
    pub fn variable(self) -> usize {
        match self {
            Self::Left(variable) | Self::Right(variable) => variable,
        }
    }

    #[inline]
    fn index(self) -> usize {
        match self {
            Self::Left(variable) => 2 * variable,
            Self::Right(variable) => 2 * variable + 1,
        }
    }
}

/// An index into [`Operators::constants`].
pub type ConstantId = u32;

pub const CONSTANT_ONE: ConstantId = 0;

/// A term of the product of a variable and a monomial.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct ImageTerm {
    pub monomial: Id,
    pub constant: ConstantId,
}

/// The constant in a relation x_j·x_i = constant·x_i·x_j + tail, listed under the later variable
/// x_j.
#[derive(Clone)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Twist {
    pub earlier: usize,
    pub constant: ConstantId,
}

/// Where the terms of one product are. A product is never zero, so `end` is 0 only if it is
/// unknown.
#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
struct Span {
    start: u32,
    end: u32,
}

/// What is known about one operator.
#[derive(Clone)]
#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
struct LinearMap {
    /// For each monomial, where its image is.
    images: Vec<Span>,
    /// The mask of the variables that affect the rewriting, or [`ABSENT`] until it is needed.
    involved: Id,
}

#[cfg_attr(feature = "cluster", derive(serde::Serialize, serde::Deserialize))]
pub struct Operators {
    /// A replay only reads the known products, so the algebra does not travel with a trace.
    #[cfg_attr(feature = "cluster", serde(skip))]
    algebra: Option<Algebra>,
    /// Every coefficient that has occurred, once.
    #[cfg_attr(feature = "cluster", serde(with = "crate::ring::portable"))]
    pub constants: Vec<Scalar>,
    #[cfg_attr(feature = "cluster", serde(skip))]
    constant_ids: HashMap<Scalar, ConstantId>,
    /// For each variable, the constants other than 1 in its relations with earlier variables.
    pub twists: Vec<Vec<Twist>>,
    maps: Vec<LinearMap>,
    /// The terms of all the known products. The leading term of each comes first.
    terms: Vec<ImageTerm>,
}

impl Operators {
    pub fn new(algebra: &Algebra) -> Self {
        let n = algebra.variable_count();
        let mut operators = Self {
            algebra: Some(algebra.clone()),
            constants: Vec::new(),
            constant_ids: HashMap::new(),
            twists: vec![Vec::new(); n],
            maps: vec![
                LinearMap {
                    images: Vec::new(),
                    involved: ABSENT
                };
                2 * n
            ],
            terms: Vec::new(),
        };

        operators.constant_id(algebra.coefficients().one());
        for rule in algebra.kernel().rules() {
            if !rule.constant.is_one() {
                let constant = operators.constant_id(rule.constant.clone());
                operators.twists[rule.later].push(Twist {
                    earlier: rule.earlier,
                    constant,
                });
            }
        }
        operators
    }

    fn algebra(&self) -> &Algebra {
        self.algebra
            .as_ref()
            .expect("only a run learns new products")
    }

    fn constant_id(&mut self, constant: Scalar) -> ConstantId {
        *self
            .constant_ids
            .entry(constant)
            .or_insert_with_key(|constant| {
                self.constants.push(constant.clone());
                self.constants.len() as ConstantId - 1
            })
    }

    /// Whether some relation has a constant other than 1.
    pub fn has_twists(&self) -> bool {
        self.twists.iter().any(|twists| !twists.is_empty())
    }

    /// The mask of the variables that may make tails on the left of a row with these monomials, or
    /// of its multiples.
    ///
    /// A tail arises when the later variable of a relation passes the earlier one. So within one
    /// tensor factor of the algebra, none arises unless the row contains such an earlier variable.
    pub fn variables_with_tails(&self, table: &mut Table, monomials: &[Id]) -> Result<Id> {
        let kernel = self.algebra().kernel();
        let rules_with_tails = || kernel.rules().filter(|rule| !rule.tail.is_zero());

        let mut factor_has_tails = vec![false; kernel.factors.len()];
        for rule in rules_with_tails() {
            let has_tails = &mut factor_has_tails[kernel.factor_of[rule.earlier]];
            *has_tails = *has_tails || monomials.iter().any(|&m| table.fields(m)[rule.earlier] > 0);
        }

        let mut makes_tails = vec![false; self.algebra().variable_count()];
        for rule in rules_with_tails() {
            makes_tails[rule.later] = factor_has_tails[kernel.factor_of[rule.later]];
        }
        table.mask(&|variable| makes_tails[variable])
    }

    /// The image of a monomial that has been [prepared](Self::prepare).
    #[inline]
    pub fn image(&self, operator: Operator, m: Id) -> &[ImageTerm] {
        let Span { start, end } = self.maps[operator.index()].images[m as usize];
        &self.terms[start as usize..end as usize]
    }

    /// Computes the images of these monomials, where they are not yet known.
    pub fn prepare(
        &mut self,
        table: &mut Table,
        operator: Operator,
        monomials: &[Id],
        context: &Context,
    ) -> Result<()> {
        let index = operator.index();
        if self.maps[index].involved == ABSENT {
            self.maps[index].involved = self.involved_variables(table, operator)?;
        }

        self.maps[index].images.resize(table.len(), Span::default());

        // Only the involved part of m goes through the algebra's product. Many monomials share that
        // part, and the rest of m is multiplied into each term of its image.
        let mut derived = Vec::new();
        let mut replacements = Vec::new();
        for &m in monomials {
            if self.maps[index].images[m as usize].end != 0 {
                continue;
            }
            context.spend(100)?;

            let part = table.restrict(m, self.maps[index].involved)?;
            let known = self.direct_image(table, operator, part, context)?;
            if part != m {
                derived.push((m, part, known));
                let terms = &self.terms[known.start as usize..known.end as usize];
                replacements.extend(terms.iter().map(|term| [m, part, term.monomial]));
            }
        }

        table.warm_slots(&replacements);
        for (m, part, known) in derived {
            let start = self.terms.len() as u32;
            for k in known.start..known.end {
                let term = self.terms[k as usize];
                let monomial = table.replace(m, part, term.monomial)?;
                self.terms.push(ImageTerm { monomial, ..term });
            }
            self.maps[index].images[m as usize] = self.span_from(start);
        }
        Ok(())
    }

    /// The terms from `start` to the last.
    fn span_from(&self, start: u32) -> Span {
        let end = u32::try_from(self.terms.len()).expect("memory runs out before 2^32 products");
        Span { start, end }
    }

    /// The mask of the variables on which the rewriting of a product depends.
    ///
    /// The variables of other tensor factors commute with all that happens. The variable at the far
    /// end of the operator's own factor is already in its place, whatever the rest becomes.
    fn involved_variables(&self, table: &mut Table, operator: Operator) -> Result<Id> {
        let kernel = self.algebra().kernel();
        let factor = &kernel.factors[kernel.factor_of[operator.variable()]];
        let far_end = match operator {
            Operator::Left(_) => factor[factor.len() - 1],
            Operator::Right(_) => factor[0],
        };
        table.mask(&|variable| variable != far_end && factor.contains(&variable))
    }

    /// The image of a monomial in the involved variables, which is computed if it is not known.
    fn direct_image(
        &mut self,
        table: &mut Table,
        operator: Operator,
        m: Id,
        context: &Context,
    ) -> Result<Span> {
        let index = operator.index();
        self.maps[index].images.resize(table.len(), Span::default());

        if self.maps[index].images[m as usize].end == 0 {
            let start = self.terms.len() as u32;
            self.append_product(table, operator, m, context)?;
            self.maps[index].images[m as usize] = self.span_from(start);
        }
        Ok(self.maps[index].images[m as usize])
    }

    /// Appends the terms of the image of m, as the algebra computes it.
    fn append_product(
        &mut self,
        table: &mut Table,
        operator: Operator,
        m: Id,
        context: &Context,
    ) -> Result<()> {
        let algebra = self.algebra();
        let x = algebra.monomial(Monomial::power(
            algebra.variable_count(),
            operator.variable(),
            1,
        ));
        let m = algebra.monomial(table.monomial(m));
        let product = match operator {
            Operator::Left(_) => algebra.product(&x, &m, context)?,
            Operator::Right(_) => algebra.product(&m, &x, context)?,
        };

        for term in product {
            let monomial = table.insert(&term.monomial)?;
            let constant = self.constant_id(term.coefficient);
            self.terms.push(ImageTerm { monomial, constant });
        }
        Ok(())
    }
}
