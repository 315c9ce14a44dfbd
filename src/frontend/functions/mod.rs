//! The one table of functions. It feeds evaluation, help and completion.

mod arguments;

pub use arguments::Arguments;
use itertools::Itertools;

use super::value::{Module, Value};
use crate::algebra::Side;
use crate::applications::RealNumber;
use crate::error::{Error, Result, abridged, ensure, error, suggestion};
use crate::module::{Division, Submodule};
use crate::ring::Ring;
use crate::syntax::unknown_name;

/// Digits of a real solution.
const DIGITS_LIMIT: u64 = 10_000;

pub struct Function {
    /// The call with its parameters; those after a `;` may be left out.
    pub usage: &'static str,
    pub summary: &'static str,
    body: fn(&Arguments) -> Result<Value>,
}

impl Function {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    pub fn call(&self, arguments: &Arguments) -> Result<Value> {
        let count = |parameters: &str| parameters.split([',', ';']).count();
        let allowed = count(self.usage.split(';').next().unwrap_or_default())..=count(self.usage);
        let given = arguments.values.len();
        ensure!(
            allowed.contains(&given),
            Invalid,
            "wrong number of arguments: expected {}, found {given}",
            self.usage
        );
        (self.body)(arguments)
    }
}

pub fn find(name: &str) -> Option<&'static Function> {
    FUNCTIONS
        .iter()
        .find(|function| function.usage.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
}

pub fn unknown(name: &str, values: &[&str]) -> Error {
    let near = match name {
        "std" | "slimgb" | "groebner" => "; did you mean `gb`?".into(),
        "reduce" | "NF" => "; did you mean `nf`?".into(),
        "res" | "mres" => "; did you mean `resolution`?".into(),
        _ => suggestion(name, FUNCTIONS.iter().map(Function::name)),
    };
    let as_product = unknown_name(name, values);
    if near.is_empty() && as_product.message().contains("for a product") {
        return as_product;
    }
    error!(
        Invalid,
        "unknown function `{}`{}",
        abridged(name, 60),
        if near.is_empty() { "; `spbw list` shows them all" } else { &near }
    )
}

const fn function(
    usage: &'static str,
    summary: &'static str,
    body: fn(&Arguments) -> Result<Value>,
) -> Function {
    Function { usage, summary, body }
}

pub const FUNCTIONS: &[Function] = &[
    function("gb(M)", "the reduced Gröbner basis, smallest leading monomial first", |a| {
        within(a, Submodule::reduced)
    }),
    function("right_gb(M)", "the reduced basis of the right module", right_gb),
    function("twosided_gb(M)", "the reduced left basis of the two-sided module", |a| {
        within(a, Submodule::two_sided)
    }),
    function("generators(M)", "the generators as a plain list, which belongs to no side", |a| {
        Value::list(a.values[0].items()?)
    }),
    function("leading_monomials(M)", "the leading monomials of gb(M)", |a| {
        a.module(0).and_then(|m| m.items(m.inner.leading_monomials()?))
    }),
    function("is_gb(F)", "whether F is a Gröbner basis", |a| a.submodule(0)?.is_basis().map(Value::Truth)),
    function("spoly(f, g)", "the S-element", |a| {
        let s = a.vector(0)?.s_element(&a.vector(1)?)?;
        Ok(if let Value::Vector(_) = a.values[0] { s.into() } else { s.algebra.element(s.terms).into() })
    }),
    function("divide(f, F)", "{quotients, remainder}, with no reducible term left", |a| {
        divide(a, |m, f| m.divide(f))
    }),
    function("top_divide(f, F)", "as divide, but stops at the first irreducible leading term", |a| {
        divide(a, |m, f| m.top_divide(f))
    }),
    function("nf(f, M)", "the unique normal form of f, or of each item of a list", |a| {
        let m = a.module(1)?;
        let reduce = |f| Ok(m.item(m.inner.normal_form(f)?));
        if a.values[0].is_list() {
            Value::list(a.vectors(0)?.into_iter().map(reduce).try_collect()?)
        } else {
            reduce(a.member(0, &m)?)
        }
    }),
    function("member(f, M)", "whether f lies in M", |a| {
        a.module(1).and_then(|m| m.inner.contains(a.member(0, &m)?)).map(Value::Truth)
    }),
    function("equal(M, N)", "whether two lists generate the same module", |a| {
        a.submodule(0)?.equals(&a.submodule(1)?).map(Value::Truth)
    }),
    function("lift(f, M)", "cofactors that write f, or each item of a list, in M's generators", |a| {
        let m = a.module(1)?;
        if a.values[0].is_list() {
            return Value::list(m.inner.lift(a.vectors(0)?)?.into_iter().map(Value::from).collect());
        }
        Ok(m.inner.lift([a.member(0, &m)?])?.swap_remove(0).into())
    }),
    function("syz(M)", "the relations among M's generators", |a| {
        a.submodule(0)?.syzygies().map(Value::vectors)
    }),
    function("presentation(M; N)", "the relations among M's generators, in M or in M/N", |a| {
        let m = a.submodule(0)?;
        if a.values.len() == 1 { m.syzygies() } else { m.presentation(&a.submodule(1)?) }.map(Value::vectors)
    }),
    function(
        "kernel(M, N, Phi)",
        "the kernel of the map whose row i writes the image of M[i] in N's generators",
        |a| Ok(a.module(0)?.like(a.homomorphism()?.kernel()?)),
    ),
    function("image(M, N, Phi)", "the image of that map", |a| {
        Ok(a.module(1)?.like(a.homomorphism()?.image()))
    }),
    function("intersect(M, N)", "the intersection", |a| within(a, |m| m.intersect(&a.submodule(1)?))),
    function("quotient(M, f)", "the ideal of all a with a*f in M", |a| {
        a.module(0).and_then(|m| m.inner.quotient(a.member(1, &m)?)).map(Value::ideal)
    }),
    function("eliminate(M, variables)", "the part of M that is free of a list of variables", |a| {
        within(a, |m| m.eliminate(a.names(1)?))
    }),
    function("resolution(M)", "the maps of a free resolution of A^m/M, minimal for graded input", |a| {
        let m = a.module(0)?;
        Value::list(
            m.inner
                .resolution()?
                .into_iter()
                .enumerate()
                .map(|(k, inner)| Value::Module(Module { inner, ideal: m.ideal && k == 0 }))
                .collect(),
        )
    }),
    function("betti(M)", "the graded Betti numbers of A^m/M: {total, table}", |a| {
        Ok(Value::Betti(a.submodule(0)?.betti()?.into()))
    }),
    function("ext(M, i)", "a presentation of the right module Ext^i(A^m/M, A)", |a| {
        a.submodule(0)?.ext(usize::try_from(a.natural(1)?).unwrap_or(usize::MAX)).map(Value::vectors)
    }),
    function("grade(M)", "the least i for which ext(M, i) is not zero", |a| {
        Ok(a.submodule(0)?.grade()?.map_or(Value::Infinite, Value::count))
    }),
    function("torsion(M)", "all v with a*v in M for some non-zero a", |a| within(a, Submodule::torsion)),
    function("gkdim(M)", "the Gelfand–Kirillov dimension of A^m/M; -1 for zero", |a| {
        a.submodule(0)?.gkdim().map(Value::count)
    }),
    function("vdim(M)", "the dimension of A^m/M over the coefficient field", |a| {
        Ok(a.submodule(0)?.vdim()?.map_or(Value::Infinite, Value::count))
    }),
    function("standard_monomials(M)", "a basis of A^m/M over the coefficient field", |a| {
        a.module(0).and_then(|m| m.items(m.inner.standard_monomials()?))
    }),
    function("hilbert_function(M, d)", "the number of standard monomials of degree d", |a| {
        let degree = if a.integer(1)?.is_negative() { None } else { Some(a.natural(1)?) };
        let m = a.submodule(0)?;
        degree.map_or(Ok(0.into()), |degree| m.hilbert_function(degree)).map(Value::count)
    }),
    function("hilbert_series(M)", "the Hilbert series, in t", |a| {
        Ok(Value::Formula(a.submodule(0)?.hilbert_series()?.to_string()))
    }),
    function("hilbert_polynomial(M)", "the Hilbert polynomial, in n", |a| {
        Ok(Value::Formula(a.submodule(0)?.hilbert_polynomial()?.to_string()))
    }),
    function("bfunction(f)", "the roots of the Bernstein–Sato polynomial, largest first", |a| {
        formulas(a.element(0)?.bfunction()?)
    }),
    function("annihilator(f)", "the annihilator of f^s, in the Weyl algebra with a new variable s", |a| {
        a.element(0)?.annihilator().map(Value::ideal)
    }),
    function("saturate(M, f)", "all v with f^k*v in M for some k", |a| {
        within(a, |m| m.saturate(a.element(1)?))
    }),
    function("radical_member(f, M)", "whether a power of f lies in M", |a| {
        a.submodule(1)?.radical_contains(a.element(0)?).map(Value::Truth)
    }),
    function(
        "implicitize(parameters, numerators; denominators)",
        "the equations of a parametrised set, in the other variables",
        |a| {
            let (names, denominators) =
                (a.names(0)?, if a.values.len() > 2 { a.elements(2)? } else { Vec::new() });
            a.algebra()
                .implicitize(&names.iter().map(String::as_str).collect_vec(), &a.elements(1)?, &denominators)
                .map(Value::ideal)
        },
    ),
    function(
        "solve(M; digits)",
        "the real solutions over QQ, or the rational points over a finite field",
        solve,
    ),
    function(
        "isolate(M; digits)",
        "the real solutions, each coordinate as a rational interval [low, high]",
        |a| {
            let bits = digits(a)? as u32 * 10 / 3 + 1;
            real_points(a, |x| formulas(<[_; 2]>::from(x.interval(bits))))
        },
    ),
    function(
        "semigroup(S)",
        "{generators, multiplicity, frobenius, conductor, genus, type, pseudo_frobenius, gaps}",
        |a| a.semigroup(0).map(Value::Semigroup),
    ),
    function("semigroup_member(S, b)", "whether b is a sum of the numbers S", |a| {
        let (semigroup, b) = (a.semigroup(0)?, a.integer(1)?);
        Ok(Value::Truth(!b.is_negative() && b.small().is_none_or(|b| semigroup.contains(b as u64))))
    }),
    function("apery(S, b)", "the Apéry set of the element b", |a| {
        Value::counts(a.semigroup(0)?.apery(a.natural(1)?)?)
    }),
    function("apery_by_basis(S, b)", "the Apéry set, from standard monomials", |a| {
        Value::counts(a.semigroup(0)?.apery_by_basis(a.natural(1)?)?)
    }),
    function(
        "semigroup_factor(S, b)",
        "{member, element, factorization}: the largest element up to b, by reducing t^b",
        |a| {
            let (b, found) = (a.natural(1)?, a.semigroup(0)?.factorize(a.natural(1)?)?);
            let fields =
                [("member", Value::Truth(found.element == b)), ("element", Value::count(found.element))];
            Ok(Value::record(
                fields.into_iter().chain([("factorization", Value::counts(found.multiplicities)?)]).collect(),
            ))
        },
    ),
    function("toric_ideal(S)", "the relations among the t^a for a in S, in new variables x1, x2, …", |a| {
        a.semigroup(0)?.toric_ideal().map(Value::ideal)
    }),
    function("len(L)", "the length of a list or a vector", |a| a.values[0].len().map(Value::count)),
];

/// An operation on the first argument whose result lies in the same free module.
fn within(arguments: &Arguments, operation: impl FnOnce(&Submodule) -> Result<Submodule>) -> Result<Value> {
    let module = arguments.module(0)?;
    Ok(module.like(operation(&module.inner)?))
}

fn right_gb(arguments: &Arguments) -> Result<Value> {
    if let Value::Module(Module { inner, .. }) = &arguments.values[0] {
        let mixes = inner.side() == Side::Left && !inner.algebra().is_commutative();
        ensure!(
            !mixes,
            Invalid,
            "this is a left module; for the right module with the same generators, write right_gb(generators(…))"
        );
    }
    within(arguments, |module| module.right()?.reduced())
}

fn divide(
    arguments: &Arguments,
    division: fn(&Submodule, crate::Vector) -> Result<Division>,
) -> Result<Value> {
    let module = arguments.module(1)?;
    let Division { quotients, remainder } = division(&module.inner, arguments.member(0, &module)?)?;
    let quotients = Value::list(quotients.into_iter().map(Value::from).collect())?;
    Ok(Value::record(vec![("quotients", quotients), ("remainder", module.item(remainder))]))
}

fn formulas(items: impl IntoIterator<Item: ToString>) -> Result<Value> {
    Value::list(items.into_iter().map(|item| Value::Formula(item.to_string())).collect())
}

fn digits(arguments: &Arguments) -> Result<usize> {
    let digits = if arguments.values.len() > 1 { arguments.natural(1)? } else { 15 };
    ensure!(digits > 0, Invalid, "expected at least one digit");
    ensure!(digits <= DIGITS_LIMIT, Limit, "the number of digits passes the limit of {DIGITS_LIMIT}");
    Ok(digits as usize)
}

fn real_points(arguments: &Arguments, coordinate: impl Fn(&RealNumber) -> Result<Value>) -> Result<Value> {
    let points = arguments.submodule(0)?.real_solutions()?;
    Value::list(
        points.iter().map(|point| Value::list(point.iter().map(&coordinate).try_collect()?)).try_collect()?,
    )
}

fn solve(arguments: &Arguments) -> Result<Value> {
    let (algebra, digits) = (arguments.algebra(), digits(arguments)?);
    if algebra.coefficients().order().is_none() {
        // A rational coordinate is an element, so that it can be computed with.
        let exact = |x: &RealNumber| algebra.parse(&x.to_string()).map(Value::from);
        return real_points(arguments, |x| {
            if x.exact().is_some() { exact(x) } else { Ok(Value::Formula(format!("{x:.digits$}"))) }
        });
    }
    let point = |point: Vec<_>| Value::list(point.into_iter().map(|c| algebra.scalar(c).into()).collect());
    Value::list(arguments.submodule(0)?.rational_points()?.into_iter().map(point).try_collect()?)
}
