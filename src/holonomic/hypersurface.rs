//! A polynomial f in x_1, …, x_n, and the algebras of differential operators that act on f^s.
//!
//! The variables of those algebras are numbered like this:
//!
//! ```text
//!  0  …  n − 1 | n  …  2n − 1 | 2n | 2n + 1
//! x_1 …  x_n   | d_1 …  d_n   | s  | ∂t
//! └─────────── D[s] ───────────────┘
//! └─────────── D⟨s, ∂t⟩ ───────────────────┘
//! ```
//!
//! The relations are d_i·x_i = x_i·d_i + 1 and ∂t·s = (s − 1)·∂t. All other pairs commute.

use itertools::Itertools;

use super::weyl::derivations;
use crate::algebra::{Algebra, Element, LeftModel, Side, Tables};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::monomial::{Monomial, TermOrder};
use crate::ring::{Coefficients, Kind, Polynomial, Ring, Scalar, Term};
use crate::syntax::fresh_name;

/// Which variables of the user's algebra become the x's. Its derivations never do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coordinates {
    All,
    ThoseInF,
}

/// A polynomial that is not zero, over QQ or over a prime field.
pub struct Hypersurface {
    pub field: Coefficients,
    /// The terms of f in the x's. They stand in the order of the user's algebra.
    pub f: Polynomial,
    /// The names of the variables of D\[s\].
    names: Vec<String>,
}

impl Hypersurface {
    /// Reads a polynomial over QQ in a commutative algebra, or in the x's of a Weyl algebra.
    pub fn new(f: &Element, coordinates: Coordinates, context: &Context) -> Result<Self> {
        let model = LeftModel::flat(f.algebra(), Side::Left, context)?;
        let algebra = &model.algebra;
        algebra.require_extension("a Bernstein–Sato polynomial")?;
        let mut f = model.to_model(&f.terms, context)?;

        let field = algebra.coefficients().clone();
        ensure!(
            *field.kind() == Kind::Rationals,
            Undefined,
            "Bernstein–Sato polynomials need rational coefficients, not {field}"
        );
        ensure!(
            !f.is_zero(),
            Undefined,
            "zero has no Bernstein–Sato polynomial"
        );

        let derivation_of = derivations(algebra).ok_or_else(|| {
            error!(
                Undefined,
                "Bernstein–Sato polynomials are defined in a Weyl algebra or a commutative one"
            )
        })?;
        let mut xs = Vec::new();
        for (i, name) in algebra.variables().iter().enumerate() {
            let occurs = f.monomials().any(|monomial| monomial.exponents[i] > 0);
            if derivation_of.contains(&Some(i)) {
                ensure!(
                    !occurs,
                    Undefined,
                    "f must be a polynomial in the x's, but it involves {name}"
                );
            } else if occurs || coordinates == Coordinates::All {
                xs.push(i);
            }
        }

        for term in f.iter_mut() {
            term.monomial.exponents = xs.iter().map(|&i| term.monomial.exponents[i]).collect();
        }
        let names = operator_names(algebra.variables(), &xs, &derivation_of);
        Ok(Self { field, f, names })
    }

    /// The image modulo a prime, unless the prime divides a numerator or a denominator.
    pub fn modulo(&self, p: u64) -> Option<Self> {
        let mut f = self.f.clone();
        for term in f.iter_mut() {
            let residue = term
                .coefficient
                .number()
                .residue(p)
                .filter(|&residue| residue != 0)?;
            term.coefficient = Scalar::new(residue);
        }
        Some(Self {
            field: Coefficients::new(Kind::PrimeField(p)),
            f,
            names: self.names.clone(),
        })
    }

    /// The number of x's.
    pub fn dimension(&self) -> usize {
        self.names.len() / 2
    }

    /// The number of the variable that differentiates by x number `i`.
    pub fn derivation(&self, i: usize) -> usize {
        self.dimension() + i
    }

    /// The number of the variable s.
    pub fn s(&self) -> usize {
        2 * self.dimension()
    }

    /// The number of the variable ∂t.
    pub fn shift(&self) -> usize {
        self.s() + 1
    }

    /// D\[s\].
    pub fn operators(&self, context: &Context) -> Result<Algebra> {
        let tables = self.weyl_tables(self.names.clone());
        Algebra::from_tables(tables, self.order(self.names.len()), context)
    }

    /// D⟨s, ∂t⟩.
    pub fn operators_with_shift(&self, context: &Context) -> Result<Algebra> {
        let mut names = self.names.clone();
        names.push(fresh_name("∂t", &self.names));
        let count = names.len();

        let mut tables = self.weyl_tables(names);
        let minus_shift = Term::new(
            Monomial::power(count, self.shift(), 1),
            self.field.neg(&self.field.one()),
        );
        tables.set_rule(self.s(), self.shift(), self.field.one(), minus_shift.into());
        Algebra::from_tables(tables, self.order(count), context)
    }

    /// The relations d_i·x_i = x_i·d_i + 1 among these variables.
    fn weyl_tables(&self, names: Vec<String>) -> Tables {
        let one = Term::new(Monomial::one(names.len()), self.field.one());
        let mut tables = Tables::new(self.field.clone(), names);
        for i in 0..self.dimension() {
            tables.set_rule(i, self.derivation(i), self.field.one(), one.clone().into());
        }
        tables
    }

    /// The degree in s, and then degrevlex. The bases for the annihilator and for the b-function
    /// are both found many times faster in this order than in degrevlex alone.
    fn order(&self, variable_count: usize) -> TermOrder {
        let mut degree_in_s = vec![0; variable_count];
        degree_in_s[self.s()] = 1;
        TermOrder::degrevlex(variable_count).refining(&degree_in_s)
    }

    /// f as an element of one of the two algebras of operators.
    pub fn f_in(&self, operators: &Algebra) -> Polynomial {
        moved_into(operators, &self.f)
    }

    /// ∂f/∂x_1, …, ∂f/∂x_n in one of the two algebras, each as the commutator d_i·f − f·d_i.
    pub fn gradient_in(&self, operators: &Algebra, context: &Context) -> Result<Vec<Polynomial>> {
        let f = self.f_in(operators);
        let mut gradient = Vec::new();
        for i in 0..self.dimension() {
            let d = operators.variable(self.derivation(i));
            let d_times_f = operators.product(&d, &f, context)?;
            let f_times_d = operators.product(&f, &d, context)?;
            gradient.push(operators.sum(d_times_f, operators.negated(&f_times_d), context)?);
        }
        Ok(gradient)
    }
}

/// The same polynomial in an algebra that has more or fewer variables at the end, none of which it
/// involves.
pub fn moved_into(algebra: &Algebra, f: &Polynomial) -> Polynomial {
    let mut f = f.clone();
    for term in f.iter_mut() {
        term.monomial.exponents.resize(algebra.variable_count(), 0);
    }
    algebra.adopt(f)
}

/// The names of the `xs`, of their derivations, and of s. The user's names are kept where they
/// exist.
fn operator_names(
    declared: &[String],
    xs: &[usize],
    derivation_of: &[Option<usize>],
) -> Vec<String> {
    let mut taken = declared.to_vec();
    let mut invent = |wanted: &str| {
        let name = fresh_name(wanted, &taken);
        taken.push(name.clone());
        name
    };

    let mut names = xs.iter().map(|&x| declared[x].clone()).collect_vec();
    for &x in xs {
        names.push(match derivation_of[x] {
            Some(d) => declared[d].clone(),
            None => invent(&format!("d{}", declared[x])),
        });
    }
    names.push(invent("s"));
    names
}
