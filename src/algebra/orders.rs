//! Monomial orders and module orders, read from their names.

use std::str::FromStr;

use super::relations::Inverses;
use crate::context::Context;
use crate::error::{Error, Result, abridged, error, suggestion};
use crate::limits;
use crate::monomial::{ModuleOrder, MonomialOrder, TermOrder};
use crate::ring::evaluate::whole_number;
use crate::syntax::{self, Expr, Node, Text};

const MONOMIAL_ORDERS: [&str; 6] = ["lex", "deglex", "degrevlex", "weighted", "blocks", "matrix"];

pub const MODULE_ORDERS: [(&str, ModuleOrder); 4] = [
    ("top", ModuleOrder::Top),
    ("pot", ModuleOrder::Pot),
    ("toprev", ModuleOrder::TopRev),
    ("potrev", ModuleOrder::PotRev),
];

/// The two orders of a declaration.
pub struct Orders {
    /// It is an order on the declared variables, without their inverses.
    pub monomials: MonomialOrder,
    /// Whether the user has named it. If not, it gives way to one that fits the relations.
    pub is_stated: bool,
    pub positions: ModuleOrder,
}

impl Orders {
    /// The order on the terms of the algebra, with these `monomials` in place of the declared order.
    pub fn term_order(
        &self,
        monomials: &MonomialOrder,
        inverses: &Inverses,
        context: &Context,
    ) -> Result<TermOrder> {
        let flags = inverses.flags();
        let n = flags.len() + flags.iter().filter(|&&flag| flag).count();
        TermOrder::new(&monomials.with_inverses(&flags), self.positions, n, context)
    }
}

/// Reads an order such as `deglex` or `blocks(1, 2)`.
pub fn read_order(text: &str, context: &Context) -> Result<MonomialOrder> {
    let expr = syntax::parse(text)?;
    let (name, arguments) = match &expr.node {
        Node::Name(name) => (&**name, None),
        Node::Call(name, arguments) => (&**name, Some(arguments)),
        _ => (text, None),
    };

    Ok(match (name, arguments) {
        ("lex", None) => MonomialOrder::Lex,
        ("deglex", None) => MonomialOrder::DegLex,
        ("degrevlex", None) => MonomialOrder::DegRevLex,
        ("weighted", Some(weights)) => MonomialOrder::Weighted(numbers(weights, context)?),
        ("blocks", Some(sizes)) => MonomialOrder::Blocks(numbers(sizes, context)?),
        ("matrix", Some(rows)) => MonomialOrder::Matrix(matrix(rows, context)?),
        _ => return Err(unknown_order(text, name)),
    })
}

fn numbers<T: TryFrom<i64>>(items: &[Expr], context: &Context) -> Result<Vec<T>> {
    let mut numbers = Vec::new();
    for item in items {
        let Some(small) = whole_number(item, context)?.small() else {
            return Err(
                error!(Limit, "a weight passes the limit of {}", limits::WEIGHT).at(&item.span),
            );
        };
        let Ok(number) = T::try_from(small) else {
            return Err(error!(Invalid, "expected a positive number").at(&item.span));
        };
        numbers.push(number);
    }
    Ok(numbers)
}

fn matrix(rows: &[Expr], context: &Context) -> Result<Vec<Vec<i64>>> {
    let mut matrix = Vec::new();
    for row in rows {
        let Node::List(weights) = &row.node else {
            return Err(error!(Invalid, "expected a row such as [1, 1, 0]").at(&row.span));
        };
        matrix.push(numbers(weights, context)?);
    }
    Ok(matrix)
}

fn unknown_order(text: &str, name: &str) -> Error {
    // Other systems use these names for the same orders.
    let advice = match name {
        "grevlex" | "dp" => "; did you mean `degrevlex`?".into(),
        "grlex" | "Dp" => "; did you mean `deglex`?".into(),
        _ => suggestion(
            name,
            MONOMIAL_ORDERS.into_iter().filter(|&known| known != name),
        ),
    };
    error!(
        Invalid,
        "unknown order `{}`: expected lex, deglex, degrevlex, weighted(w1, …), blocks(k1, …) or \
         matrix([…], …){advice}",
        abridged(text, 60)
    )
}

impl FromStr for MonomialOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Context::enter(|context| Text::new(text).read(|text| read_order(text, context)))
    }
}

impl FromStr for ModuleOrder {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        for (name, order) in MODULE_ORDERS {
            if name.eq_ignore_ascii_case(text.trim()) {
                return Ok(order);
            }
        }

        let advice = suggestion(text, MODULE_ORDERS.map(|(name, _)| name));
        Err(error!(
            Invalid,
            "unknown module order `{}`: expected top, pot, toprev or potrev{advice}",
            abridged(text, 60)
        ))
    }
}
