//! An algebra as its user writes it: the keys of an `[algebra]` table.

use std::str::FromStr;

use itertools::Itertools;

use super::relations::Relations;
use super::{Algebra, Stated, Tables, families};
use crate::control::guard;
use crate::error::{Error, Result, abridged, ensure, error, suggestion};
use crate::limits;
use crate::monomial::{ModuleOrder, MonomialOrder, TermOrder};
use crate::ring::evaluate::{Evaluator, whole_number};
use crate::ring::{Coefficients, Ring, check_names};
use crate::syntax::{self, Expr, Interpreter, Node, Text};

/// A description of an algebra over a built-in ring. The methods are the keys of a problem file's
/// `[algebra]` table; nothing is read until [`build`](Self::build).
///
/// ```
/// let a = spbw::Declaration::new()
///     .coefficients("QQ[t]")
///     .variables(["d", "s"])
///     .relations(["[d, t] = 1"])
///     .sigma("s", "t", "t - 1")
///     .build()?;
/// assert_eq!(a.parse("d*s*t")?.to_string(), "(t - 1)*d*s + s");
/// # Ok::<(), spbw::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Declaration {
    pub(crate) coefficients: Option<Text>,
    pub(crate) family: Option<Text>,
    pub(crate) variables: Vec<Text>,
    pub(crate) relations: Vec<Text>,
    /// Each entry is a variable, a generator and the image.
    pub(crate) sigma: Vec<[Text; 3]>,
    pub(crate) delta: Vec<[Text; 3]>,
    pub(crate) order: Option<Text>,
    pub(crate) module_order: Option<Text>,
    /// The table itself, blamed for faults that belong to no single key.
    pub(crate) origin: Option<Text>,
}

impl Declaration {
    /// QQ with no variables.
    pub fn new() -> Self {
        Self::default()
    }

    /// The coefficient ring, as [`Coefficients`] describes it. For a family, its ground ring.
    pub fn coefficients(self, description: &str) -> Self {
        Self { coefficients: Some(Text::new(description)), ..self }
    }

    /// A built-in algebra such as `"weyl(2)"`, in place of variables and relations.
    pub fn family(self, call: &str) -> Self {
        Self { family: Some(Text::new(call)), ..self }
    }

    /// Adds variables, largest first.
    pub fn variables(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.variables.extend(names.into_iter().map(Text::new));
        self
    }

    /// Adds equations for pairs that do not commute, either way round or as `[a, b] = …`.
    pub fn relations(mut self, equations: impl IntoIterator<Item: Into<String>>) -> Self {
        self.relations.extend(equations.into_iter().map(Text::new));
        self
    }

    /// Sets σ of `variable` at a generator of the coefficient ring.
    pub fn sigma(mut self, variable: &str, generator: &str, image: &str) -> Self {
        self.sigma.push([variable, generator, image].map(Text::new));
        self
    }

    /// Sets δ of `variable` at a generator of the coefficient ring.
    pub fn delta(mut self, variable: &str, generator: &str, image: &str) -> Self {
        self.delta.push([variable, generator, image].map(Text::new));
        self
    }

    /// The monomial order, such as `"deglex"` or `"blocks(1, 2)"`.
    pub fn order(self, order: &str) -> Self {
        Self { order: Some(Text::new(order)), ..self }
    }

    /// The module order: `"top"`, `"pot"`, `"toprev"` or `"potrev"`.
    pub fn module_order(self, order: &str) -> Self {
        Self { module_order: Some(Text::new(order)), ..self }
    }

    /// Reads the description and checks that it defines a σ-PBW extension.
    pub fn build(&self) -> Result<Algebra> {
        let built = guard(|| {
            let ring = self.coefficients.as_ref().map(|text| text.read(Coefficients::read)).transpose()?;
            let Some(family) = &self.family else {
                return self.assemble(ring.unwrap_or_else(Coefficients::rationals));
            };
            let alone = self.variables.is_empty() && self.relations.is_empty();
            let expansion = family.read(|call| {
                ensure!(
                    alone,
                    Invalid,
                    "a family takes the place of `variables` and `relations`; give one or the other"
                );
                families::expand(call, ring)
            })?;
            let derived = |texts: Vec<String>| texts.into_iter().map(|text| family.derive(text)).collect();
            Self {
                variables: derived(expansion.variables),
                relations: derived(expansion.relations),
                order: self.order.clone().or_else(|| Some(Text::new(expansion.order))),
                ..self.clone()
            }
            .assemble(expansion.ring)
        });
        built.map_err(|e| if let Some(origin) = &self.origin { origin.blame(e) } else { e })
    }

    fn assemble(&self, ring: Coefficients) -> Result<Algebra> {
        let generators = ring.generators().into_iter().map(|(name, _)| name).collect_vec();
        let mut variables = Vec::new();
        for text in &self.variables {
            variables.push(syntax::canonical_name(&text.text));
            text.read(|_| check_names(generators.iter().chain(&variables)))?;
        }
        let n = variables.len();
        let module_order =
            self.module_order.as_ref().map_or(Ok(ModuleOrder::default()), |text| text.read(str::parse))?;
        let read_order = |text: &str| {
            read_order(text).and_then(|order| TermOrder::new(&order, module_order, n).map(|_| order))
        };
        let order = self.order.as_ref().map_or(Ok(MonomialOrder::default()), |text| text.read(read_order))?;
        let (evaluator, mut tables, mut stated) =
            (Evaluator::new(&ring), Tables::new(ring, variables), Stated::default());
        for (entries, set, seen) in [
            (&self.sigma, Tables::set_sigma as fn(&mut Tables, _, _, _), &mut stated.sigma),
            (&self.delta, Tables::set_delta, &mut stated.delta),
        ] {
            for [variable, generator, image] in entries {
                let (i, k) =
                    (index_among(variable, &tables.variables)?, index_among(generator, &generators)?);
                if !seen.insert((i, k)) {
                    return Err(generator.blame(error!(Invalid, "this image is given twice")));
                }
                set(&mut tables, i, k, image.read(|text| evaluator.evaluate(&syntax::parse(text)?))?);
            }
        }
        let relations = Relations::parse(&tables, &self.relations)?;
        relations.fill(&mut tables, &TermOrder::new(&order, module_order, n)?, stated)?;
        let algebra = Algebra::new(tables, &order, module_order)?;
        relations.verify(&algebra)?;
        Ok(algebra)
    }
}

fn index_among(name: &Text, names: &[String]) -> Result<usize> {
    name.read(|name| {
        let position = names.iter().position(|known| *known == syntax::canonical_name(name));
        position.ok_or_else(|| syntax::unknown_name(name, &names.iter().map(String::as_str).collect_vec()))
    })
}

fn numbers<T: TryFrom<i64>>(items: &[Expr]) -> Result<Vec<T>> {
    let number = |item: &Expr| {
        let n = whole_number(item)?
            .small()
            .ok_or_else(|| error!(Limit, "a weight passes the limit of {}", limits::WEIGHT).at(&item.span))?;
        T::try_from(n).map_err(|_| error!(Invalid, "expected a positive number").at(&item.span))
    };
    items.iter().map(number).collect()
}

fn read_order(text: &str) -> Result<MonomialOrder> {
    let expr = syntax::parse(text)?;
    let row = |row: &Expr| match &row.node {
        Node::List(weights) => numbers(weights),
        _ => Err(error!(Invalid, "expected a row such as [1, 1, 0]").at(&row.span)),
    };
    let (name, arguments) = match &expr.node {
        Node::Name(name) => (&**name, None),
        Node::Call(name, arguments) => (&**name, Some(arguments)),
        _ => (text, None),
    };
    match (name, arguments) {
        ("lex", None) => Ok(MonomialOrder::Lex),
        ("deglex", None) => Ok(MonomialOrder::DegLex),
        ("degrevlex", None) => Ok(MonomialOrder::DegRevLex),
        ("weighted", Some(weights)) => numbers(weights).map(MonomialOrder::Weighted),
        ("blocks", Some(sizes)) => numbers(sizes).map(MonomialOrder::Blocks),
        ("matrix", Some(rows)) => rows.iter().map(row).try_collect().map(MonomialOrder::Matrix),
        _ => Err(error!(
            Invalid,
            "unknown order `{}`: expected lex, deglex, degrevlex, weighted(w1, …), blocks(k1, …) or matrix([…], …){}",
            abridged(text, 60),
            match name {
                "grevlex" | "dp" => "; did you mean `degrevlex`?".into(),
                "grlex" | "Dp" => "; did you mean `deglex`?".into(),
                _ => suggestion(
                    name,
                    ["lex", "deglex", "degrevlex", "weighted", "blocks", "matrix"]
                        .into_iter()
                        .filter(|&n| n != name)
                ),
            }
        )),
    }
}

impl FromStr for MonomialOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Text::new(text).read(read_order)
    }
}

impl FromStr for ModuleOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let orders =
            [("top", Self::Top), ("pot", Self::Pot), ("toprev", Self::TopRev), ("potrev", Self::PotRev)];
        let found = orders.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
        found.map(|&(_, order)| order).ok_or_else(|| {
            let near = suggestion(text, orders.map(|(name, _)| name));
            error!(
                Invalid,
                "unknown module order `{}`: expected top, pot, toprev or potrev{near}",
                abridged(text, 60)
            )
        })
    }
}
