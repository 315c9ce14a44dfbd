//! Turns a call such as `weyl(2)` into a ring, variables and relations.

use itertools::Itertools;

use crate::error::{Result, abridged, ensure, error, suggestion};
use crate::limits;
use crate::number::prime;
use crate::ring::evaluate::{Evaluator, whole_number};
use crate::ring::factor::FiniteField;
use crate::ring::univariate::Univariate;
use crate::ring::{Coefficients, Kind, Ring};
use crate::syntax::{self, Expr, Interpreter, Node};

pub struct Expansion {
    pub ring: Coefficients,
    pub variables: Vec<String>,
    pub relations: Vec<String>,
    /// The order to use when the user gives none.
    pub order: &'static str,
}

pub struct Family {
    pub usage: &'static str,
    pub summary: &'static str,
    /// The number of arguments, if it is fixed.
    arity: Option<usize>,
    expand: fn(&Call) -> Result<Expansion>,
}

impl Family {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }
}

const fn family(
    usage: &'static str,
    arity: Option<usize>,
    expand: fn(&Call) -> Result<Expansion>,
    summary: &'static str,
) -> Family {
    Family { usage, summary, arity, expand }
}

pub const FAMILIES: &[Family] = &[
    family("commutative(n)", None, commutative, "polynomials in x1…xn, or in the names given"),
    family("weyl(n)", Some(1), weyl, "the Weyl algebra A_n in x1…xn, d1…dn"),
    family("extended_weyl(n)", Some(1), extended_weyl, "B_n: d1…dn over K(x1…xn)"),
    family("ore([t…], [x, [σ(t)…], [δ(t)…]], …)", None, ore, "an Ore algebra over K[t…]"),
    family("shift(h)", Some(1), |call| shifts(call, &[]), "S_h: s over K[t], with s*t = (t - h)*s"),
    family(
        "mixed(h)",
        Some(1),
        |call| shifts(call, &["d"]),
        "D_h: the derivation d and the shift s over K[t]",
    ),
    family("discrete(n)", Some(1), discrete, "shifts s1…sn over K[t1…tn]"),
    family("additive_weyl(q1, …)", None, additive_weyl, "x1…xn, y1…yn, with yi*xi = qi*xi*yi + 1"),
    family(
        "multiplicative_weyl(λ21, λ31, λ32, …)",
        None,
        multiplicative_weyl,
        "x1…xn, with xj*xi = λji*xi*xj",
    ),
    family("q_heisenberg(n, q)", Some(2), q_heisenberg, "h_n(q) in x1…, y1…, z1…"),
    family("enveloping([a…], [a, b, c], …)", None, enveloping, "U(g) from its basis and brackets [a, b] = c"),
    family("sl(n)", Some(1), sl, "U(sl_n) in e12, e13, …, h1, …; sl(2) is in e, f, h"),
    family("gl(n)", Some(1), gl, "U(gl_n) in e11, e12, …"),
    family("so3()", Some(0), so3, "U(so_3) in x, y, z"),
    family("quantum_matrices(q)", Some(1), quantum_matrices, "quantum 2×2 matrices in a, b, c, d"),
    family("skew_polynomials(p, k)", Some(2), skew_polynomials, "x over GF(p^k), twisted by Frobenius"),
    family("diffusion(c12, c21, …)", None, diffusion, "a diffusion algebra: D1…Dn over K[x1…xn]"),
];

pub fn expand(text: &str, ring: Option<Coefficients>) -> Result<Expansion> {
    let (name, arguments) = match syntax::parse(text)?.node {
        Node::Call(name, arguments) => (name, arguments),
        Node::Name(name) => (name, Vec::new()),
        _ => return Err(error!(Invalid, "expected a family such as weyl(2)")),
    };
    let family = FAMILIES.iter().find(|family| family.name() == &*name).ok_or_else(|| {
        let (names, name) = (|| FAMILIES.iter().map(Family::name), abridged(&name, 60));
        let near = Some(suggestion(&name, names())).filter(|near| !near.is_empty());
        error!(
            Invalid,
            "unknown family `{name}`{}",
            near.unwrap_or_else(|| format!("; expected one of {}", names().join(", ")))
        )
    })?;
    let fits = family.arity.map_or(!arguments.is_empty(), |arity| arity == arguments.len());
    ensure!(fits, Invalid, "wrong number of parameters: expected {}", family.usage);
    (family.expand)(&Call { text, arguments, ring })
}

struct Call<'a> {
    text: &'a str,
    arguments: Vec<Expr>,
    ring: Option<Coefficients>,
}

impl Call<'_> {
    fn count(&self, index: usize) -> Result<usize> {
        let (expr, limit) = (&self.arguments[index], limits::VARIABLES as i64);
        match whole_number(expr)? {
            n if n.is_negative() || n.is_zero() => Err(error!(Invalid, "expected a positive number")),
            n => n.small().filter(|&n| n <= limit).map(|n| n as usize).ok_or_else(too_many),
        }
        .map_err(|e| e.at(&expr.span))
    }

    fn source(&self, expr: &Expr) -> String {
        format!("({})", &self.text[expr.span.clone()])
    }

    /// The ground ring: the given one, or QQ with the call's names other than `own` adjoined.
    fn ground(&self, own: &[String]) -> Result<Coefficients> {
        let free =
            syntax::names_in(self.text).skip(1).filter(|name| !own.contains(name)).unique().collect_vec();
        match &self.ring {
            Some(ring) => Ok(ring.clone()),
            None if free.is_empty() => Ok(Coefficients::rationals()),
            None => Coefficients::rationals().fractions(free),
        }
    }

    /// The ground ring, and the arguments from `first` on as elements of it.
    fn parameters(&self, first: usize) -> Result<(Coefficients, Vec<String>)> {
        let ring = self.ground(&[])?;
        let evaluator = Evaluator::new(&ring);
        let value = |expr| Ok(format!("({})", ring.format(&evaluator.evaluate(expr)?)));
        let values = self.arguments[first..].iter().map(value).collect::<Result<_>>()?;
        Ok((ring, values))
    }
}

fn too_many() -> crate::Error {
    error!(Limit, "the number of variables passes the limit of {}", limits::VARIABLES)
}

fn list(expr: &Expr, length: Option<usize>) -> Result<&[Expr]> {
    match &expr.node {
        Node::List(items) if length.is_none_or(|length| items.len() == length) => Ok(items),
        _ => Err(error!(
            Invalid,
            "expected a list{}",
            length.map(|n| format!(" of length {n}")).unwrap_or_default()
        )
        .at(&expr.span)),
    }
}

fn name(expr: &Expr) -> Result<String> {
    if let Node::Name(name) = &expr.node {
        Ok(name.to_string())
    } else {
        Err(error!(Invalid, "expected a name").at(&expr.span))
    }
}

fn numbered(letters: &[&str], n: usize) -> Vec<String> {
    letters.iter().flat_map(|letter| (1..=n).map(move |i| format!("{letter}{i}"))).collect()
}

fn done(
    ring: Coefficients,
    variables: impl IntoIterator<Item: ToString>,
    relations: impl IntoIterator<Item: ToString>,
) -> Result<Expansion> {
    let variables = variables.into_iter().map(|v| v.to_string()).collect_vec();
    if variables.len() > limits::VARIABLES {
        return Err(too_many());
    }
    Ok(Expansion {
        order: "degrevlex",
        ring,
        variables,
        relations: relations.into_iter().map(|r| r.to_string()).collect(),
    })
}

fn commutative(call: &Call) -> Result<Expansion> {
    let variables = match &call.arguments[..] {
        [count] if name(count).is_err() => numbered(&["x"], call.count(0)?),
        names => names.iter().map(name).try_collect()?,
    };
    done(call.ground(&variables)?, variables, [""; 0])
}

fn derivations(n: usize) -> impl Iterator<Item = String> {
    (1..=n).map(|i| format!("[d{i}, x{i}] = 1"))
}

fn weyl(call: &Call) -> Result<Expansion> {
    let n = call.count(0)?;
    done(call.ground(&[])?, numbered(&["x", "d"], n), derivations(n))
}

fn extended_weyl(call: &Call) -> Result<Expansion> {
    let n = call.count(0)?;
    done(call.ground(&[])?.fractions(numbered(&["x"], n))?, numbered(&["d"], n), derivations(n))
}

fn ore(call: &Call) -> Result<Expansion> {
    let generators: Vec<_> = list(&call.arguments[0], None)?.iter().map(name).try_collect()?;
    ensure!(
        !generators.is_empty(),
        Invalid,
        "an Ore algebra needs a generator, as in ore([t], [d, [t], [1]])"
    );
    let (mut variables, mut relations) = (Vec::new(), Vec::new());
    for operator in &call.arguments[1..] {
        let parts = list(operator, Some(3))?;
        let (x, length) = (name(&parts[0])?, Some(generators.len()));
        for (t, sigma, delta) in
            itertools::izip!(&generators, list(&parts[1], length)?, list(&parts[2], length)?)
        {
            relations.push(format!("{x}*{t} = {}*{x} + {}", call.source(sigma), call.source(delta)));
        }
        variables.push(x);
    }
    done(call.ground(&[&generators[..], &variables].concat())?.polynomials(generators)?, variables, relations)
}

fn shifts(call: &Call, derivations: &[&str]) -> Result<Expansion> {
    let (ring, h) = call.parameters(0)?;
    let relations =
        derivations.iter().map(|d| format!("[{d}, t] = 1")).chain([format!("s*t = (t - {})*s", h[0])]);
    done(ring.polynomials(vec!["t".into()])?, derivations.iter().chain(&["s"]), relations)
}

fn discrete(call: &Call) -> Result<Expansion> {
    let n = call.count(0)?;
    let relations = (1..=n).map(|i| format!("s{i}*t{i} = (t{i} + 1)*s{i}"));
    done(call.ground(&[])?.polynomials(numbered(&["t"], n))?, numbered(&["s"], n), relations)
}

fn additive_weyl(call: &Call) -> Result<Expansion> {
    let (ring, q) = call.parameters(0)?;
    done(
        ring,
        numbered(&["x", "y"], q.len()),
        q.iter().zip(1..).map(|(q, i)| format!("y{i}*x{i} = {q}*x{i}*y{i} + 1")),
    )
}

/// The n for which there are `per_pair`·n(n − 1)/2 parameters.
fn size_for(parameters: usize, per_pair: usize) -> Result<usize> {
    let counts = || (2..).map(|n| (n, per_pair * n * (n - 1) / 2));
    let n = counts().take_while(|&(_, count)| count <= parameters).find(|&(_, count)| count == parameters);
    let expected = || counts().take(4).map(|(_, count)| count).join(", ");
    n.map(|(n, _)| n)
        .ok_or_else(|| error!(Invalid, "expected {}, … parameters, found {parameters}", expected()))
}

fn multiplicative_weyl(call: &Call) -> Result<Expansion> {
    let (ring, lambda) = call.parameters(0)?;
    let n = size_for(lambda.len(), 1)?;
    let pairs = (1..=n).flat_map(|j| (1..j).map(move |i| (i, j)));
    done(
        ring,
        numbered(&["x"], n),
        pairs.zip(lambda).map(|((i, j), lambda)| format!("x{j}*x{i} = {lambda}*x{i}*x{j}")),
    )
}

fn q_heisenberg(call: &Call) -> Result<Expansion> {
    let (n, (ring, q)) = (call.count(0)?, call.parameters(1)?);
    let q = &q[0];
    let relations = |i| {
        [
            format!("y{i}*x{i} = {q}*x{i}*y{i}"),
            format!("z{i}*y{i} = {q}*y{i}*z{i}"),
            format!("z{i}*x{i} = 1/{q}*x{i}*z{i} + y{i}"),
        ]
    };
    done(ring, numbered(&["x", "y", "z"], n), (1..=n).flat_map(relations))
}

fn enveloping(call: &Call) -> Result<Expansion> {
    let basis: Vec<_> = list(&call.arguments[0], None)?.iter().map(name).try_collect()?;
    let bracket = |expr| {
        let parts = list(expr, Some(3))?;
        Ok(format!("[{}, {}] = {}", name(&parts[0])?, name(&parts[1])?, call.source(&parts[2])))
    };
    done(call.ground(&basis)?, &basis, call.arguments[1..].iter().map(bracket).collect::<Result<Vec<_>>>()?)
}

/// The matrix units' names, and [e_ij, e_kl] = δ_jk·e_il − δ_li·e_kj for those among `units`.
/// `difference(i, j)` spells e_ii − e_jj.
fn matrix_units(
    n: usize,
    units: &[(usize, usize)],
    difference: impl Fn(usize, usize) -> String,
) -> Result<(Vec<String>, Vec<String>)> {
    if units.len() > limits::VARIABLES {
        return Err(too_many());
    }
    let e = |(i, j): (usize, usize)| if n < 10 { format!("e{i}{j}") } else { format!("e{i}_{j}") };
    let bracket = |[&a @ (i, j), &b @ (k, l)]: [&(usize, usize); 2]| {
        let value = match (j == k, l == i) {
            (true, true) => difference(i, j),
            (true, false) => e((i, l)),
            (false, true) => format!("-{}", e((k, j))),
            (false, false) => return None,
        };
        Some(format!("[{}, {}] = {value}", e(a), e(b)))
    };
    Ok((
        units.iter().copied().map(e).collect(),
        units.iter().array_combinations().filter_map(bracket).collect(),
    ))
}

fn gl(call: &Call) -> Result<Expansion> {
    let n = call.count(0)?;
    let gap = if n < 10 { "" } else { "_" };
    let units = (1..=n).cartesian_product(1..=n).collect_vec();
    let (variables, relations) = matrix_units(n, &units, |i, j| format!("e{i}{gap}{i} - e{j}{gap}{j}"))?;
    done(call.ground(&[])?, variables, relations)
}

fn sl(call: &Call) -> Result<Expansion> {
    let (n, ring) = (call.count(0)?, call.ground(&[])?);
    if n == 2 {
        return done(ring, ["e", "f", "h"], ["[e, f] = h", "[h, e] = 2*e", "[h, f] = -2*f"]);
    }
    let upper = (1..=n).array_combinations().map(|[i, j]| (i, j));
    let units = upper.clone().chain(upper.map(|(i, j)| (j, i))).collect_vec();
    // Upper units come first, so i < j here; h_k = e_kk − e_(k+1)(k+1).
    let (names, mut relations) = matrix_units(n, &units, |i, j| (i..j).map(|k| format!("h{k}")).join(" + "))?;
    for (k, (&(i, j), e)) in (1..n).cartesian_product(units.iter().zip(&names)) {
        let entry = |i: usize| i32::from(i == k) - i32::from(i == k + 1);
        relations.push(format!("[h{k}, {e}] = {}*{e}", entry(i) - entry(j)));
    }
    done(ring, [names, numbered(&["h"], n - 1)].concat(), relations)
}

fn so3(call: &Call) -> Result<Expansion> {
    done(call.ground(&[])?, ["x", "y", "z"], ["[x, y] = z", "[y, z] = x", "[z, x] = y"])
}

fn quantum_matrices(call: &Call) -> Result<Expansion> {
    let (ring, q) = call.parameters(0)?;
    let q = &q[0];
    let scaled =
        [("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")].map(|(x, y)| format!("{y}*{x} = {q}*{x}*{y}"));
    let expansion = done(
        ring,
        ["a", "b", "c", "d"],
        scaled.into_iter().chain([format!("d*a = a*d + ({q} - 1/{q})*b*c")]),
    )?;
    // In degrevlex the tail b*c would outrank a*d.
    Ok(Expansion { order: "deglex", ..expansion })
}

fn skew_polynomials(call: &Call) -> Result<Expansion> {
    ensure!(
        call.ring.is_none(),
        Invalid,
        "skew_polynomials(p, k) makes its own field; leave `coefficients` out"
    );
    let p = whole_number(&call.arguments[0])?
        .small()
        .and_then(|p| u64::try_from(p).ok())
        .filter(|&p| prime::is_prime(p));
    let (p, k) = (
        p.ok_or_else(|| error!(Invalid, "expected a prime below 2^63").at(&call.arguments[0].span))?,
        call.count(1)?,
    );
    let base = Coefficients::new(Kind::PrimeField(p));
    let finite = FiniteField { field: &base, order: p.into() };
    // Small digits first, so that the modulus is the familiar one and the search is short for any p.
    let candidates = (2..=p).flat_map(|radix| {
        let count = radix.saturating_pow(k as u32);
        let digits = move |index| {
            std::iter::successors(Some(index), move |rest| Some(rest / radix)).map(move |rest| rest % radix)
        };
        (1..count)
            .map(move |index| digits(index).take(k).chain([1]).map(crate::ring::Scalar::new).collect_vec())
    });
    let irreducible = |m: &Vec<_>| finite.distinct_degree(m).next().is_some_and(|(degree, _)| degree == k);
    let modulus = syntax::bounded(|| {
        Ok(candidates.into_iter().find(irreducible).expect("every degree has an irreducible"))
    })?;
    let image = Univariate(&base)
        .format(&Univariate(&base).pow_mod(&Univariate(&base).x(), &p.into(), &modulus), "a");
    let relations = (k > 1).then(|| format!("x*a = ({image})*x"));
    done(
        Coefficients::new(Kind::Extension { base: base.clone(), name: "a".into(), modulus }),
        ["x"],
        relations,
    )
}

fn diffusion(call: &Call) -> Result<Expansion> {
    let (ring, c) = call.parameters(0)?;
    let n = size_for(c.len(), 2)?;
    let c = |i: usize, j: usize| &c[(i - 1) * (n - 1) + j - 1 - usize::from(j > i)];
    let relation =
        |[i, j]: [usize; 2]| format!("{}*D{i}*D{j} - {}*D{j}*D{i} = x{j}*D{i} - x{i}*D{j}", c(i, j), c(j, i));
    done(
        ring.polynomials(numbered(&["x"], n))?,
        numbered(&["D"], n),
        (1..=n).array_combinations().map(relation),
    )
}
