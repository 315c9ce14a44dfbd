//! What concerns single operators: common multiples and divisors, their action, and their sequences.

use itertools::Itertools;

use super::{Elementary, Law, Ore};
use crate::algebra::{Algebra, Element, Gsi, ToVector, Vector};
use crate::context::Context;
use crate::error::{Result, abridged, ensure, error};
use crate::groebner::linear::quotient;
use crate::holonomic::weyl::Weyl;
use crate::limits;
use crate::module::Submodule;
use crate::monomial::Monomial;
use crate::ring::{Coefficients, Polynomial, Ring, Scalar};

impl<R: Gsi> Algebra<R> {
    /// The monic least common left multiple of operators in one variable over a field.
    pub fn lclm(&self, operators: impl IntoIterator<Item: ToVector<R>>) -> Result<Element<R>> {
        let operators = self.read_elements(operators)?;
        Context::enter(|context| self.lclm_in(&operators, context))
    }

    pub(crate) fn lclm_in(
        &self,
        operators: &[Element<R>],
        context: &Context,
    ) -> Result<Element<R>> {
        self.require_one_operator(operators, "lclm")?;
        let principal = |f: &Element<R>| self.submodule_in(1, vec![f.clone().into()], context);

        let mut multiples = principal(operators.first().unwrap_or(&self.one()))?;
        for f in operators.iter().skip(1) {
            multiples = multiples.intersect_in(&principal(f)?, context)?;
        }
        generator_of(&multiples, context)
    }

    /// The monic greatest common right divisor of operators in one variable over a field.
    pub fn gcrd(&self, operators: impl IntoIterator<Item: ToVector<R>>) -> Result<Element<R>> {
        let operators = self.read_elements(operators)?;
        Context::enter(|context| self.gcrd_in(&operators, context))
    }

    pub(crate) fn gcrd_in(
        &self,
        operators: &[Element<R>],
        context: &Context,
    ) -> Result<Element<R>> {
        self.require_one_operator(operators, "gcrd")?;
        generator_of(
            &self.submodule_in(1, operators.iter().cloned().map_into().collect(), context)?,
            context,
        )
    }

    fn require_one_operator(&self, operators: &[Element<R>], purpose: &str) -> Result<()> {
        self.require_extension(purpose)?;
        ensure!(
            self.coefficients().is_field(),
            Undefined,
            "{purpose} needs coefficients in a field, such as QQ(x), where one operator generates each ideal"
        );

        let powers = operators
            .iter()
            .flat_map(|f| f.terms.monomials())
            .flat_map(Monomial::support);
        let names = powers
            .map(|(i, _)| &self.variables()[i])
            .unique()
            .collect_vec();
        ensure!(
            names.len() <= 1,
            Undefined,
            "{purpose} needs operators in one variable, and these have {}; for several, use `intersect` and `gb`",
            names.iter().join(", ")
        );
        Ok(())
    }
}

/// The monic generator of a principal ideal.
fn generator_of<R: Gsi>(ideal: &Submodule<R>, context: &Context) -> Result<Element<R>> {
    let reduced = ideal.reduced_in(context)?;
    let terms = reduced.terms().first().cloned().unwrap_or_default();
    Ok(ideal
        .algebra()
        .element(terms)
        .marked_if(reduced.is_probabilistic()))
}

impl Vector {
    /// The multiple that has polynomial coefficients, no content and a positive leading number.
    pub fn primitive(&self) -> Result<Self> {
        Context::enter(|context| self.primitive_in(context))
    }

    pub(crate) fn primitive_in(&self, context: &Context) -> Result<Self> {
        let field = self.algebra.coefficients();
        ensure!(
            field.is_field(),
            Undefined,
            "primitive divides by the content, so it needs coefficients in a field, and {field} is none"
        );
        context.mark_probabilistic_if(self.probabilistic);

        let mut primitive = self.clone();
        let mut coefficients = self.terms.coefficients().cloned().collect_vec();
        field.normalize_in(&mut coefficients, context)?;
        for (term, c) in primitive.terms.iter_mut().zip(coefficients) {
            term.coefficient = c;
        }
        Ok(primitive)
    }
}

impl Element {
    /// As [`Vector::primitive`].
    pub fn primitive(&self) -> Result<Self> {
        let vector = Vector::from(self.clone()).primitive()?;
        Ok(Self {
            terms: vector.terms,
            ..self.clone()
        })
    }

    /// This operator applied to a function: a coefficient, or in a Weyl algebra a polynomial in the x's.
    pub fn apply(&self, function: impl ToVector<Coefficients>) -> Result<Self> {
        let function = self.algebra.read_element(function)?;
        Context::enter(|context| self.apply_in(&function, context))
    }

    pub(crate) fn apply_in(&self, function: &Self, context: &Context) -> Result<Self> {
        let algebra = &self.algebra;
        let probabilistic = self.probabilistic || function.probabilistic;
        context.mark_probabilistic_if(probabilistic);

        let value = match Ore::over_any_ring(algebra, "apply") {
            Ok(ore) => {
                let f = function.as_scalar().ok_or_else(|| {
                    error!(Invalid, "expected a function to act on, found an operator")
                })?;
                algebra.constant(ore.apply(&self.terms, &f, context)?)
            }
            Err(refusal) => Weyl::new(algebra, "apply", context)
                .map_err(|_| refusal)?
                .apply(&self.terms, &function.terms, context)?,
        };
        Ok(algebra.element(value).marked_if(probabilistic))
    }

    /// The first `count` terms, from index 0, of the solution of this recurrence that has these first
    /// values. For a q-shift the variable is q^n at index n.
    ///
    /// As many values are needed as the order. More may be given, to pass an index at which the leading
    /// coefficient vanishes, and they must then satisfy the recurrence.
    pub fn sequence(
        &self,
        initial: impl IntoIterator<Item: ToVector<Coefficients>>,
        count: usize,
    ) -> Result<Vec<Self>> {
        let initial = self.algebra.read_elements(initial)?;
        Context::enter(|context| self.sequence_in(&initial, count, context))
    }

    pub(crate) fn sequence_in(
        &self,
        initial: &[Self],
        count: usize,
        context: &Context,
    ) -> Result<Vec<Self>> {
        ensure!(
            count <= limits::LISTED,
            Limit,
            "the sequence passes the limit of {} terms",
            limits::LISTED
        );
        let probabilistic = self.probabilistic || initial.iter().any(Self::is_probabilistic);
        context.mark_probabilistic_if(probabilistic);

        let recurrence = Recurrence::new(self, context)?;
        let mut values = Vec::new();
        for value in initial {
            match value.as_scalar() {
                Some(c)
                    if recurrence
                        .ore
                        .fixes(recurrence.shift.operator, &c, context)? =>
                {
                    values.push(c)
                }
                _ => {
                    return Err(error!(
                        Invalid,
                        "a first value must be free of the index and the operators, and {} is not",
                        abridged(&value.to_string(), 60)
                    ));
                }
            }
        }
        ensure!(
            values.len() >= recurrence.order,
            Invalid,
            "a recurrence of order {} needs that many first values, and not {}",
            recurrence.order,
            values.len()
        );

        for index in recurrence.order..count.max(values.len()) {
            recurrence.step(&mut values, index, context)?;
        }
        let element = |c| {
            self.algebra
                .element(self.algebra.constant(c))
                .marked_if(probabilistic)
        };
        Ok(values.into_iter().take(count).map(element).collect())
    }
}

impl Ore {
    /// An operator applied to a coefficient.
    pub fn apply(&self, operator: &Polynomial, f: &Scalar, context: &Context) -> Result<Scalar> {
        let field = self.field();
        let mut sum = field.zero();
        for term in operator {
            let mut value = f.clone();
            for (i, exponent) in term.monomial.support() {
                for _ in 0..exponent {
                    context.spend(100)?;
                    value = self.act(i, &value, context)?;
                }
            }
            sum = field.add_in(
                &sum,
                &field.mul_in(&term.coefficient, &value, context)?,
                context,
            )?;
        }
        Ok(sum)
    }
}

struct Recurrence {
    ore: Ore,
    shift: Elementary,
    order: usize,
    /// Each power of the shift with its coefficient, which has no denominator. The highest is the first.
    terms: Vec<(usize, Scalar)>,
}

impl Recurrence {
    fn new(operator: &Element, context: &Context) -> Result<Self> {
        let ore = Ore::over_any_ring(&operator.algebra, "sequence")?;
        let occurring = operator
            .terms
            .monomials()
            .flat_map(Monomial::support)
            .map(|(i, _)| i)
            .unique();
        let only_variable = (ore.operator_count() == 1 && !operator.is_zero()).then_some(0);
        let Some(i) = occurring
            .at_most_one()
            .ok()
            .and_then(|i| i.or(only_variable))
            .filter(|&i| ore.is_shift(i))
        else {
            return Err(error!(
                Undefined,
                "sequence needs a recurrence, which is an operator in one shift or q-shift"
            ));
        };

        // A common factor of the coefficients stays, because the recurrence says nothing where it vanishes.
        let mut coefficients = [ore.field().one()]
            .into_iter()
            .chain(operator.terms.coefficients().cloned())
            .collect_vec();
        ore.field().normalize_in(&mut coefficients, context)?;
        let powers = operator.terms.monomials().map(|m| m.exponents[i] as usize);
        let terms = powers.zip(coefficients.into_iter().skip(1)).collect_vec();

        Ok(Self {
            shift: ore.elementary_at(i, "sequence", context)?,
            order: terms[0].0,
            terms,
            ore,
        })
    }

    /// Finds the term with this index from those before it, or checks it if it is given.
    fn step(&self, values: &mut Vec<Scalar>, index: usize, context: &Context) -> Result<()> {
        let (field, n) = (self.ore.field(), index - self.order);
        let start = if let Law::QShift(_) = self.shift.law {
            field.one()
        } else {
            field.zero()
        };
        let point = self.shift.moved(field, &start, n as i64, context)?;
        let at_point = |c| -> Result<_> {
            Ok(self
                .shift
                .at(field, c, point.clone(), context)?
                .expect("a polynomial has no pole"))
        };

        let leading = at_point(&self.terms[0].1)?;
        let mut rest = field.zero();
        for (power, c) in &self.terms[1..] {
            rest = field.sub_in(
                &rest,
                &field.mul_in(&at_point(c)?, &values[n + power], context)?,
                context,
            )?;
        }

        if let Some(given) = values.get(index) {
            ensure!(
                field.mul_in(&leading, given, context)? == rest,
                Undefined,
                "the given values break the recurrence at index {n}"
            );
            return Ok(());
        }
        ensure!(
            !leading.is_zero(),
            Undefined,
            "the leading coefficient vanishes at index {n}, so the recurrence does not determine term {index}"
        );
        values.push(quotient(field, &rest, &leading, context)?);
        Ok(())
    }
}
