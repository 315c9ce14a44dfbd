//! Universal enveloping algebras of Lie algebras.

use std::slice;

use hashbrown::HashMap;
use itertools::Itertools;

use super::arguments::Arguments;
use super::presentation::{Presentation, TailTerm, named, numbered};
use crate::algebra::relations::{FreeProduct, Inverses};
use crate::context::Context;
use crate::error::Result;
use crate::ring::Ring;

pub fn enveloping(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let basis = arguments.items[0].names()?;
    let ring = arguments.ground_ring(&basis)?;
    let mut algebra = Presentation::new(arguments, ring.clone(), basis.clone())?;

    // The values are the user's expressions in the basis. So each bracket is an equation, and is
    // solved like any other.
    let no_inverses = Inverses::none(basis.len());
    let free = FreeProduct::new(&ring, &basis, &no_inverses);
    for bracket in &arguments.items[1..] {
        let parts = bracket.list(3)?;
        let (a, b, value) = (&parts[0], &parts[1], &parts[2]);
        let caption = format!("[{}, {}] = ({})", a.name()?, b.name()?, value.spelling());

        let left = free.bracket(
            a.evaluate(&free, context)?,
            b.evaluate(&free, context)?,
            context,
        )?;
        let right = value.evaluate(&free, context)?;
        algebra.add_equation(free.subtract(left, right, context)?, caption);
    }
    Ok(algebra)
}

pub fn so3(arguments: &Arguments, _context: &Context) -> Result<Presentation> {
    let mut algebra = Presentation::new(
        arguments,
        arguments.ground_ring(&[])?,
        named(&["x", "y", "z"]),
    )?;

    let (x, y, z) = (0, 1, 2);
    for (a, b, value) in [(x, y, z), (y, z, x), (z, x, y)] {
        add_bracket(&mut algebra, a, b, &[Multiple::new(1, value)])?;
    }
    Ok(algebra)
}

pub fn gl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let units: Vec<Unit> = (0..n)
        .cartesian_product(0..n)
        .map(|(row, column)| Unit { row, column })
        .collect();
    let names = units.iter().map(|unit| unit.name(n)).collect();
    let mut algebra = Presentation::new(arguments, arguments.ground_ring(&[])?, names)?;

    let diagonal = |i: usize| i * n + i;
    let difference = |i, j| {
        vec![
            Multiple::new(1, diagonal(i)),
            Multiple::new(-1, diagonal(j)),
        ]
    };
    add_brackets_of_units(&mut algebra, &units, &difference)?;
    Ok(algebra)
}

/// The basis is the units above the diagonal, those below it, and h_k = e_kk − e_(k+1)(k+1).
pub fn sl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let above = (0..n)
        .array_combinations()
        .map(|[row, column]| Unit { row, column });
    let below = (0..n)
        .array_combinations()
        .map(|[column, row]| Unit { row, column });
    let units: Vec<Unit> = above.chain(below).collect();

    let names = if n == 2 {
        named(&["e", "f", "h"])
    } else {
        units
            .iter()
            .map(|unit| unit.name(n))
            .chain(numbered(&["h"], n - 1))
            .collect()
    };
    let mut algebra = Presentation::new(arguments, arguments.ground_ring(&[])?, names)?;

    let h = |k: usize| units.len() + k;
    let difference = |i, j| (i..j).map(|k| Multiple::new(1, h(k))).collect();
    add_brackets_of_units(&mut algebra, &units, &difference)?;

    // For a diagonal matrix h, the bracket [h, e_ij] is (h_ii − h_jj)·e_ij.
    for k in 0..n - 1 {
        let entry = |i: usize| i64::from(i == k) - i64::from(i == k + 1);
        for (e, unit) in units.iter().enumerate() {
            let weight = entry(unit.row) - entry(unit.column);
            if weight != 0 {
                add_bracket(&mut algebra, h(k), e, &[Multiple::new(weight, e)])?;
            }
        }
    }
    Ok(algebra)
}

/// The matrix whose only entry is a 1 in this row and column, which are counted from 0.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Unit {
    row: usize,
    column: usize,
}

impl Unit {
    /// The name of the unit among matrices of size n. Indices of two digits need a separator.
    fn name(self, n: usize) -> String {
        let separator = if n < 10 { "" } else { "_" };
        format!("e{}{separator}{}", self.row + 1, self.column + 1)
    }
}

/// Adds \[e_ij, e_kl\] = δ_jk·e_il − δ_li·e_kj for the units, which are the first variables.
///
/// `difference(i, j)` is e_ii − e_jj in terms of the variables. Each unit above the diagonal must
/// come before its transpose, so that it is asked only about i < j.
fn add_brackets_of_units(
    algebra: &mut Presentation,
    units: &[Unit],
    difference: &dyn Fn(usize, usize) -> Vec<Multiple>,
) -> Result<()> {
    let variable_of: HashMap<Unit, usize> = units.iter().copied().zip(0..).collect();
    let e = |row, column| variable_of[&Unit { row, column }];

    for [a, b] in (0..units.len()).array_combinations() {
        let Unit { row: i, column: j } = units[a];
        let Unit { row: k, column: l } = units[b];
        let value = match (j == k, l == i) {
            (true, true) => difference(i, j),
            (true, false) => vec![Multiple::new(1, e(i, l))],
            (false, true) => vec![Multiple::new(-1, e(k, j))],
            (false, false) => continue,
        };
        add_bracket(algebra, a, b, &value)?;
    }
    Ok(())
}

/// An integer times a variable.
struct Multiple {
    factor: i64,
    variable: usize,
}

impl Multiple {
    fn new(factor: i64, variable: usize) -> Self {
        Self { factor, variable }
    }
}

/// Adds \[x_a, x_b\] = Σ value.
fn add_bracket(algebra: &mut Presentation, a: usize, b: usize, value: &[Multiple]) -> Result<()> {
    // The tail of a rule is the bracket of the later variable with the earlier one.
    let sign = if a > b { 1 } else { -1 };
    let mut tail: Vec<TailTerm> = Vec::new();
    for Multiple { factor, variable } in value {
        tail.push((
            algebra.ring.integer(&(sign * factor).into()),
            slice::from_ref(variable),
        ));
    }

    let caption = bracket_caption(&algebra.variables, a, b, value);
    algebra.add_rule(a.min(b), a.max(b), algebra.ring.one(), &tail, caption)
}

fn bracket_caption(names: &[String], a: usize, b: usize, value: &[Multiple]) -> String {
    let shown = |&Multiple { factor, variable }: &Multiple| match factor {
        1 => names[variable].clone(),
        -1 => format!("-{}", names[variable]),
        _ => format!("{factor}*{}", names[variable]),
    };
    let sum = value.iter().map(shown).join(" + ").replace("+ -", "- ");
    format!("[{}, {}] = {sum}", names[a], names[b])
}
