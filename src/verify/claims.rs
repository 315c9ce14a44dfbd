//! What each function claims, in words and as a check.
//!
//! Arguments and results are written in A. The evidence for a right module is written in the opposite algebra,
//! where it is a left module.

use std::rc::Rc;
use std::slice::Iter;

use serde::Deserialize;
use serde_json::Value;

use super::algebra::{Algebra, shifted};
use super::axioms;
use super::basis::{Module, Proved};
use super::checker::Checker;
use super::dimension::size;
use super::failure::{Check, quoted, require};
use super::format::{self, Basis, Claim, Division, Side, Telescoping};
use super::reduced::{check_reduced, check_tangled};
use super::text::Element;
use super::words::{list_in_words, span_in_words, sum_in_words, vector_in_words};

const HIGHEST_RANK: usize = 1_000_000;

impl Checker {
    /// Checks a claim, and says in full what has been proved.
    pub fn check(&mut self, claim: &Claim, lemmas: &[Basis]) -> Check<String> {
        let (evidence, result) = (&claim.evidence, &claim.result);
        let mut proof = Proof {
            algebra: self.cover.clone(),
            checker: self,
            lemmas,
            bases: evidence.bases.iter(),
            divisions: evidence.divisions.iter(),
        };

        let lines = match (claim.function.as_str(), &claim.arguments[..]) {
            (function @ ("gb" | "right_gb" | "twosided_gb"), [m]) => {
                proof.gb(function, &module(m)?, &module(result)?)
            }
            ("syz", [m]) => proof.syz(&module(m)?, &module(result)?),
            ("member", [f, m]) => proof.member(f, &module(m)?, result),
            ("equal", [m, n]) => {
                proof.equal(&module(m)?, &module(n)?, result, evidence.witness.as_ref())
            }
            ("nf", [f, m]) => proof.nf(f, &module(m)?, result),
            ("lift", [f, m]) => proof.lift(f, &module(m)?, result),
            (function @ ("vdim" | "gkdim"), [m]) => proof.dimension(function, &module(m)?, result),
            ("telescope", [ideal, Value::String(operator)]) => {
                proof.telescope(&module(ideal)?, operator, result)
            }
            (function, _) => Err(format!(
                "{} with these arguments is no claim",
                quoted(function)
            )),
        }?;
        Ok(format!("  {}\n", lines.join("\n  ")))
    }
}

/// The check of one claim, with the evidence that it has not used yet.
struct Proof<'a> {
    checker: &'a mut Checker,
    /// A, or its opposite.
    algebra: Rc<Algebra>,
    lemmas: &'a [Basis],
    bases: Iter<'a, usize>,
    divisions: Iter<'a, Division>,
}

/// The lines that state a claim.
type Statement = Check<Vec<String>>;

/// Reading the arguments.
impl Proof<'_> {
    /// Passes to the opposite algebra if this is a right module. This comes before anything is read.
    fn take_side_of(&mut self, m: &format::Module) -> Check {
        if m.side == Side::Right {
            self.algebra = self
                .checker
                .opposite
                .clone()
                .ok_or("a right module needs every σ to be bijective")?;
        }
        Ok(())
    }

    fn vector(&self, f: &Value, rank: usize) -> Check<Element> {
        self.checker
            .carried(&self.checker.cover.read_vector(f, rank)?, &self.algebra)
    }

    fn vectors(&self, list: &[Value], rank: usize) -> Check<Vec<Element>> {
        list.iter().map(|f| self.vector(f, rank)).collect()
    }

    fn span(&self, m: &format::Module) -> Check<Module> {
        let generators = self.vectors(&m.generators, m.rank)?;
        Ok(Module {
            rank: m.rank,
            is_two_sided: m.side == Side::TwoSided,
            generators,
            order: self.algebra.order.clone(),
        })
    }

    fn next_basis(&mut self, module: Module) -> Check<Rc<Proved>> {
        let number = *self.bases.next().ok_or("a basis is missing")?;
        self.checker
            .basis(&self.algebra, module, number, self.lemmas, true)
    }

    fn basis_of(&mut self, m: &format::Module) -> Check<Rc<Proved>> {
        self.take_side_of(m)?;
        self.next_basis(self.span(m)?)
    }

    fn require_member(&mut self, basis: &Proved, f: &Element, what: &str) -> Check {
        require!(
            basis.leaves_nothing(f, self.divisions.next())?,
            "{what} is not shown to lie in the module"
        );
        Ok(())
    }
}

/// The claims.
impl Proof<'_> {
    fn gb(&mut self, function: &str, m: &format::Module, g: &format::Module) -> Statement {
        let side = match function {
            "gb" => m.side,
            "right_gb" => Side::Right,
            _ => Side::TwoSided,
        };
        let fits = m.side == side || function == "right_gb" && m.side == Side::TwoSided;
        require!(
            fits && (g.side, g.rank) == (side, m.rank),
            "the sides or the ranks do not match"
        );

        self.take_side_of(g)?;
        let basis = self.basis_of(m)?;
        let kind = self.check_basis(&basis, g, 0)?;
        let reading = match (m.side, g.side) {
            (Side::TwoSided, Side::Right) => ", as a right module,",
            (Side::TwoSided, _) => ", as a left module,",
            _ => "",
        };
        Ok(vec![
            span_in_words("M", m),
            format!("{kind} of M{reading} is {}.", list_in_words(&g.generators)),
        ])
    }

    /// The pairs (f_i, e_i) generate all pairs (Σ h_i·f_i, h). Under an order that ranks the first part above
    /// the second, the vectors (0, h) of a basis are therefore a basis of the syzygies.
    fn syz(&mut self, m: &format::Module, s: &format::Module) -> Statement {
        let side = if m.side == Side::Right {
            Side::Right
        } else {
            Side::Left
        };
        require!(
            (s.side, s.rank) == (side, m.generators.len()),
            "the sides or the ranks do not match"
        );

        self.take_side_of(m)?;
        let mut pairs = self.span(m)?;
        let one = self.algebra.constant(self.algebra.ring.integer(1));
        for (i, generator) in pairs.generators.iter_mut().enumerate() {
            generator.extend(shifted(&one, m.rank + i));
        }
        (pairs.rank, pairs.order.boundary, pairs.is_two_sided) = (m.rank + s.rank, m.rank, false);

        let basis = self.next_basis(pairs)?;
        let (kind, sum) = (self.check_basis(&basis, s, m.rank)?, sum_in_words(m));
        Ok(vec![
            format!("F = {}.", list_in_words(&m.generators)),
            format!(
                "{kind} of all h with {sum} = 0 is {}.",
                list_in_words(&s.generators)
            ),
        ])
    }

    /// Checks that the generators of `g`, with their positions moved up, are the basis. It says what kind of one.
    fn check_basis(
        &mut self,
        known: &Proved,
        g: &format::Module,
        shift: usize,
    ) -> Check<&'static str> {
        let (mut written, mut carried) = (Vec::new(), Vec::new());
        for generator in &g.generators {
            let vector = shifted(&self.checker.cover.read_vector(generator, g.rank)?, shift);
            carried.push(self.checker.carried(&vector, &self.algebra)?);
            self.require_member(known, &carried[written.len()], "a vector of the result")?;
            written.push(vector);
        }

        if known.is_tangled {
            check_tangled(known, &carried, &mut self.divisions)?;
            return Ok("A Gröbner basis");
        }

        // Reflection keeps leading monomials, so the terms can be examined as they are written.
        check_reduced(known, &written)?;
        Ok("The reduced Gröbner basis")
    }

    fn member(&mut self, f: &Value, m: &format::Module, result: &Value) -> Statement {
        let basis = self.basis_of(m)?;
        let is_member = basis.contains(&self.vector(f, m.rank)?, self.divisions.next())?;
        require!(
            *result == is_member,
            "the evidence shows that the answer is {is_member}"
        );

        let verb = if is_member { "lies" } else { "does not lie" };
        Ok(vec![
            span_in_words("M", m),
            format!("{} {verb} in M.", vector_in_words(f)),
        ])
    }

    fn equal(
        &mut self,
        m: &format::Module,
        n: &format::Module,
        result: &Value,
        witness: Option<&Value>,
    ) -> Statement {
        let is_mixed =
            [m.side, n.side].contains(&Side::Left) && [m.side, n.side].contains(&Side::Right);
        require!(
            m.rank == n.rank && !is_mixed,
            "the sides or the ranks do not match"
        );

        self.take_side_of(n)?;
        let (first, second) = (self.basis_of(m)?, self.basis_of(n)?);
        require!(
            *result == witness.is_none(),
            "the evidence is for the other answer"
        );

        if let Some(witness) = witness {
            let f = self.vector(witness, m.rank)?;
            let in_first = first.contains(&f, self.divisions.next())?;
            require!(
                in_first != second.contains(&f, self.divisions.next())?,
                "the witness does not tell the modules apart"
            );
        } else {
            for (inner, outer) in [(&first, &second), (&second, &first)] {
                for b in &inner.vectors[inner.settled..] {
                    self.require_member(outer, b, "a vector of the other module")?;
                }
            }
        }

        let sign = if witness.is_none() { "=" } else { "≠" };
        Ok(vec![
            span_in_words("M", m),
            span_in_words("N", n),
            format!("M {sign} N."),
        ])
    }

    fn nf(&mut self, argument: &Value, m: &format::Module, result: &Value) -> Statement {
        let basis = self.basis_of(m)?;

        let mut lines = vec![span_in_words("M", m)];

        // These normal forms differ from those of an algebra that is not tangled, so it must really be so.
        if basis.is_tangled && !Rc::ptr_eq(&self.algebra, &self.checker.cover) {
            require!(
                !axioms::is_untangled(&self.checker.cover)?,
                "the algebra is not tangled"
            );
            lines.push(
                "A normal form is meant with its coefficients on the right of the monomials."
                    .into(),
            );
        }

        for (f, r) in side_by_side(argument, m.rank, result)? {
            let form = self.vector(r, m.rank)?;
            let difference = self.algebra.difference(self.vector(f, m.rank)?, &form)?;
            self.require_member(&basis, &difference, "the difference from the normal form")?;

            let examined = if basis.is_tangled {
                form
            } else {
                self.checker.cover.read_vector(r, m.rank)?
            };
            basis.check_normal(&examined, None)?;
            lines.push(format!(
                "The normal form of {} modulo M is {}.",
                vector_in_words(f),
                vector_in_words(r)
            ));
        }
        Ok(lines)
    }

    /// The basis is that of the zero module, which is needed to compare vectors over a quotient.
    fn lift(&mut self, argument: &Value, m: &format::Module, result: &Value) -> Statement {
        self.take_side_of(m)?;
        let mut zero = self.span(m)?;
        let generators = std::mem::take(&mut zero.generators);
        let zero = self.next_basis(Module {
            is_two_sided: false,
            ..zero
        })?;

        let mut lines = vec![format!("F = {}.", list_in_words(&m.generators))];
        for (f, h) in side_by_side(argument, m.rank, result)? {
            let cofactors = h.as_array().filter(|h| h.len() == generators.len());
            let cofactors = self.vectors(
                cofactors.ok_or("there is not one cofactor for each generator")?,
                1,
            )?;

            let mut sum = Element::new();
            for (cofactor, generator) in cofactors.iter().zip(&generators) {
                self.algebra.add_product(&mut sum, cofactor, generator)?;
            }
            let difference = self.algebra.difference(self.vector(f, m.rank)?, &sum)?;
            require!(
                zero.leaves_nothing(&difference, self.divisions.next())?,
                "the cofactors give another vector"
            );
            lines.push(format!(
                "{} = {} for h = {}.",
                vector_in_words(f),
                sum_in_words(m),
                vector_in_words(h)
            ));
        }
        Ok(lines)
    }

    fn dimension(&mut self, function: &str, m: &format::Module, result: &Value) -> Statement {
        let basis = self.basis_of(m)?;
        let growth = size(&basis, true)?.growth;

        let (kind, found) = match function {
            "gkdim" => ("Gelfand–Kirillov dimension", growth.to_string()),
            _ if growth > 0 => ("dimension", "\"infinite\"".to_owned()),
            _ => ("dimension", size(&basis, false)?.count.to_string()),
        };
        let stated = result.to_string();
        require!(stated == found, "the {kind} is {found}");

        let (rank, scalars, found) = (m.rank, &self.checker.scalars, found.trim_matches('"'));
        Ok(vec![
            span_in_words("M", m),
            format!("The {kind} of A^{rank}/M over {scalars} is {found}."),
        ])
    }

    fn telescope(&mut self, ideal: &format::Module, operator: &str, result: &Value) -> Statement {
        let Telescoping {
            telescopers,
            certificates,
        } = shape(result)?;
        let is_left_ideal = |m: &format::Module| m.rank == 1 && m.side != Side::Right;
        require!(
            is_left_ideal(ideal) && is_left_ideal(&telescopers),
            "telescoping needs left ideals"
        );
        require!(
            telescopers.generators.len() == certificates.len(),
            "there is not one certificate for each telescoper"
        );

        let (basis, algebra) = (self.basis_of(ideal)?, self.algebra.clone());
        let number = algebra
            .variables
            .iter()
            .position(|(name, _)| name == operator)
            .ok_or("the operator is no variable")?;
        let is_derivation = algebra.twists[number]
            .moved
            .values()
            .any(|images| !images.delta.is_zero());
        let delta = if is_derivation {
            operator.to_owned()
        } else {
            format!("{operator} - 1")
        };

        let mut lines = vec![span_in_words("I", ideal)];
        for (t, c) in telescopers.generators.iter().zip(&certificates) {
            let mut sum = self.vector(t, 1)?;
            algebra.add_product(&mut sum, &algebra.read(&delta)?, &algebra.read(c)?)?;
            self.require_member(&basis, &sum, "a telescoper with its certificate")?;
            lines.push(format!(
                "T + ({delta})*C lies in I for T = {} and C = {c}.",
                vector_in_words(t)
            ));
        }
        lines.push(
            "Only that is claimed, and not that these are all the telescopers, or the least."
                .into(),
        );
        Ok(lines)
    }
}

fn shape<'a, T: Deserialize<'a>>(value: &'a Value) -> Check<T> {
    T::deserialize(value).map_err(|error| {
        format!(
            "an argument or the result has the fault {}",
            quoted(&error.to_string())
        )
    })
}

fn module(value: &Value) -> Check<format::Module> {
    let m: format::Module = shape(value)?;
    require!(m.rank <= HIGHEST_RANK, "a rank is above {HIGHEST_RANK}");
    Ok(m)
}

/// An argument that is one vector or a list of them, with the result for each. In rank 1 an array is a list.
fn side_by_side<'a>(
    argument: &'a Value,
    rank: usize,
    result: &'a Value,
) -> Check<Vec<(&'a Value, &'a Value)>> {
    let Some(list) = argument
        .as_array()
        .filter(|items| rank == 1 || items.iter().all(Value::is_array))
    else {
        return Ok(vec![(argument, result)]);
    };
    let results = result
        .as_array()
        .filter(|results| results.len() == list.len());
    Ok(list
        .iter()
        .zip(results.ok_or("there is not one result for each vector")?)
        .collect())
}
