//! Polynomial rings, and algebras of differential, difference and Frobenius operators.

use super::arguments::{Argument, Arguments};
use super::presentation::{Generator, Presentation, embedded, last_generators, named, numbered};
use crate::algebra::relations::{FreeProduct, Inverses};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::number::prime;
use crate::ring::evaluate::whole_number;
use crate::ring::factor::FiniteField;
use crate::ring::univariate::{Dense, Univariate};
use crate::ring::{Coefficients, Kind, Ring, Scalar};
use crate::syntax::{self, Interpreter};

pub fn commutative(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let variables = match &arguments.items[..] {
        [size] if !size.is_name() => numbered(&["x"], size.size(context)?),
        names => names.iter().map(Argument::name).collect::<Result<_>>()?,
    };
    Presentation::new(arguments, arguments.ground_ring(&variables)?, variables)
}

pub fn weyl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let ring = arguments.ground_ring(&[])?;

    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["x", "d"], n))?;
    for i in 0..n {
        let caption = format!("[d{0}, x{0}] = 1", i + 1);
        algebra.add_rule(i, n + i, ring.one(), &[(ring.one(), &[])], caption)?;
    }
    Ok(algebra)
}

pub fn extended_weyl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let ring = arguments.ground_ring(&[])?.fractions(numbered(&["x"], n))?;

    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["d"], n))?;
    for (i, x) in last_generators(&ring, n).iter().enumerate() {
        add_derivation(&mut algebra, i, x);
    }
    Ok(algebra)
}

pub fn shift(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    shift_algebra(arguments, &["s"], context)
}

pub fn mixed(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    shift_algebra(arguments, &["d", "s"], context)
}

/// Operators on K\[t\]. The last is the shift t ↦ t − h, and any before it is the derivation.
fn shift_algebra(
    arguments: &Arguments,
    variables: &[&str],
    context: &Context,
) -> Result<Presentation> {
    let ground = arguments.ground_ring(&[])?;
    let h = &arguments.scalars(0, &ground, context)?[0];
    let ring = ground.polynomials(named(&["t"]), context)?;
    let t = &last_generators(&ring, 1)[0];

    let mut algebra = Presentation::new(arguments, ring.clone(), named(variables))?;
    let s = variables.len() - 1;
    for d in 0..s {
        add_derivation(&mut algebra, d, t);
    }

    let h = embedded(h, &ground, &ring, context)?;
    let caption = format!("s*t = (t - {})*s", algebra.shown(&h));
    algebra.add_twist(
        s,
        t.index,
        ring.sub_in(&t.value, &h, context)?,
        ring.zero(),
        caption,
    );
    Ok(algebra)
}

pub fn discrete(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let ring = arguments
        .ground_ring(&[])?
        .polynomials(numbered(&["t"], n), context)?;

    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["s"], n))?;
    for (i, t) in last_generators(&ring, n).iter().enumerate() {
        let shifted = ring.add_in(&t.value, &ring.one(), context)?;
        let caption = format!("s{0}*t{0} = (t{0} + 1)*s{0}", i + 1);
        algebra.add_twist(i, t.index, shifted, ring.zero(), caption);
    }
    Ok(algebra)
}

/// What the first letter of an operator's name makes it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    Derivation,
    Shift,
    Euler,
    QShift,
}

/// The action of an operator such as `Dx`, and the name of the variable that it acts on.
fn read_operator(argument: &Argument) -> Result<(Action, String)> {
    let name = argument.name()?;
    let mut letters = name.chars();
    let action = match letters.next() {
        Some('D') => Some(Action::Derivation),
        Some('S') => Some(Action::Shift),
        Some('T') => Some(Action::Euler),
        Some('Q') => Some(Action::QShift),
        _ => None,
    };

    let variable = letters.as_str();
    argument.read(|_| match action {
        Some(action) if syntax::is_name(variable) => Ok((action, variable.to_owned())),
        _ => Err(error!(
            Invalid,
            "expected D, S, T or Q followed by a variable, as in Dx (derivation), Sn (shift), \
             Ty (y*d/dy) or Qz (q-shift)"
        )),
    })
}

pub fn operators(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let mut operators: Vec<(Action, String)> = Vec::new();
    for argument in &arguments.items {
        let (action, t) = read_operator(argument)?;
        argument.read(|_| {
            let is_first = operators.iter().all(|(_, other)| *other != t);
            ensure!(
                is_first,
                Invalid,
                "two operators act on {t}; keep one, or write the relations out"
            );
            Ok(())
        })?;
        operators.push((action, t));
    }

    let has_q_shift = operators
        .iter()
        .any(|(action, _)| *action == Action::QShift);
    let mut wanted: Vec<String> = operators.iter().map(|(_, t)| t.clone()).collect();
    if has_q_shift {
        ensure!(
            !wanted.contains(&"q".into()),
            Invalid,
            "q is the constant of the q-shifts, so no operator can act on it"
        );
        wanted.insert(0, "q".into());
    }

    let mut ring = arguments.ground_ring(&arguments.names)?;
    let known = ring.generators();
    wanted.retain(|name| known.iter().all(|(known, _)| known != name));
    if !wanted.is_empty() {
        ring = ring.fractions(wanted)?;
    }
    let generators = last_generators(&ring, ring.generator_count());
    let generator = |name: &str| {
        generators
            .iter()
            .find(|t| t.name == name)
            .expect("it has been adjoined")
    };

    let names = arguments
        .items
        .iter()
        .map(Argument::name)
        .collect::<Result<_>>()?;
    let mut algebra = Presentation::new(arguments, ring.clone(), names)?;
    for (i, (action, t)) in operators.iter().enumerate() {
        let t = generator(t);
        let (sigma, delta) = match action {
            Action::Derivation => (t.value.clone(), ring.one()),
            Action::Shift => (ring.add_in(&t.value, &ring.one(), context)?, ring.zero()),
            Action::Euler => (t.value.clone(), t.value.clone()),
            Action::QShift => (
                ring.mul_in(&generator("q").value, &t.value, context)?,
                ring.zero(),
            ),
        };

        let x = &algebra.variables[i];
        let caption = format!(
            "{x}*{} = {}*{x} + {}",
            t.name,
            algebra.shown(&sigma),
            algebra.shown(&delta)
        );
        algebra.add_twist(i, t.index, sigma, delta, caption);
    }
    Ok(algebra)
}

/// One operator of `ore`, with its images of the generators.
struct OreOperator<'a> {
    sigma: Vec<Argument<'a>>,
    delta: Vec<Argument<'a>>,
}

pub fn ore(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let generators = arguments.items[0].names()?;
    ensure!(
        !generators.is_empty(),
        Invalid,
        "an Ore algebra needs a generator, as in ore([t], [d, [t], [1]])"
    );

    let mut variables = Vec::new();
    let mut operators = Vec::new();
    for operator in &arguments.items[1..] {
        let parts = operator.list(3)?;
        variables.push(parts[0].name()?);
        operators.push(OreOperator {
            sigma: parts[1].list(generators.len())?,
            delta: parts[2].list(generators.len())?,
        });
    }

    let declared = [&generators[..], &variables].concat();
    let ring = arguments
        .ground_ring(&declared)?
        .polynomials(generators.clone(), context)?;
    let mut algebra = Presentation::new(arguments, ring.clone(), variables.clone())?;

    // The images are the user's expressions, in which variables may occur too. So each relation
    // x·t = σ·x + δ is an equation, and is solved like any other.
    let inverses = Inverses::none(variables.len());
    let free = FreeProduct::new(&ring, &variables, &inverses);
    for (x, operator) in variables.iter().zip(&operators) {
        for (t, sigma, delta) in itertools::izip!(&generators, &operator.sigma, &operator.delta) {
            let left = free.mul(free.name(x, context)?, free.name(t, context)?, context)?;
            let twisted = free.mul(
                sigma.evaluate(&free, context)?,
                free.name(x, context)?,
                context,
            )?;
            let right = free.add(twisted, delta.evaluate(&free, context)?, context)?;

            let caption = format!(
                "{x}*{t} = ({})*{x} + ({})",
                sigma.spelling(),
                delta.spelling()
            );
            algebra.add_equation(free.subtract(left, right, context)?, caption);
        }
    }
    Ok(algebra)
}

pub fn skew_polynomials(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    ensure!(
        arguments.ground_ring.is_none(),
        Invalid,
        "skew_polynomials(p, k) makes its own field; leave `coefficients` out"
    );
    let p = arguments.items[0].read(|expr| {
        let small = whole_number(expr, context)?
            .small()
            .and_then(|p| u64::try_from(p).ok());
        small
            .filter(|&p| prime::is_prime(p))
            .ok_or_else(|| error!(Invalid, "expected a prime below 2^63"))
    })?;
    let k = arguments.items[1].size(context)?;

    let base = Coefficients::new(Kind::PrimeField(p));
    let polynomials = Univariate(&base);
    let modulus = syntax::bounded(context, || first_irreducible(&base, p, k, context))?;
    let frobenius = polynomials.pow_mod(&polynomials.x(), &p.into(), &modulus, context)?;

    let field = Coefficients::new(Kind::Extension {
        base: base.clone(),
        name: "a".into(),
        modulus,
    });
    let mut algebra = Presentation::new(arguments, field.clone(), named(&["x"]))?;
    if k > 1 {
        let caption = format!("x*a = ({})*x", polynomials.format(&frobenius, "a"));
        algebra.add_twist(0, 0, Scalar::new(frobenius), field.zero(), caption);
    }
    Ok(algebra)
}

/// A monic irreducible polynomial of this degree over GF(p).
///
/// The lower coefficients of a candidate are the digits of a number in some radix. Small radixes
/// come first, so that the result is the familiar modulus and the search is short for any p.
fn first_irreducible(
    field: &Coefficients,
    p: u64,
    degree: usize,
    context: &Context,
) -> Result<Dense> {
    let finite = FiniteField {
        field,
        order: p.into(),
    };

    for radix in 2..=p {
        for number in 1..radix.saturating_pow(degree as u32) {
            let mut candidate = Vec::with_capacity(degree + 1);
            let mut rest = number;
            for _ in 0..degree {
                candidate.push(Scalar::new(rest % radix));
                rest /= radix;
            }
            candidate.push(field.one());

            if finite.is_irreducible(&candidate, context)? {
                return Ok(candidate);
            }
        }
    }
    unreachable!("there is an irreducible polynomial of every degree")
}

/// Makes a variable the derivation with respect to t.
fn add_derivation(algebra: &mut Presentation, variable: usize, t: &Generator) {
    let caption = format!("[{}, {}] = 1", algebra.variables[variable], t.name);
    algebra.add_twist(
        variable,
        t.index,
        t.value.clone(),
        algebra.ring.one(),
        caption,
    );
}
