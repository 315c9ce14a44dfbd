//! Polynomials with known monomials, at the points of a geometric progression.
//!
//! At the point (r_1^j, …, r_n^j) a monomial takes the j-th power of its *node*, which is its value at
//! (r_1, …, r_n). So the values of a polynomial at j = 1, …, T are a transposed Vandermonde matrix times
//! its T coefficients. If M vanishes at all the nodes, the coefficients of M(x)/(x − node) are, up to a
//! factor, one row of the inverse matrix. That solves the system in O(T²) steps and O(T) memory
//! (R. Zippel, *Interpolating polynomials from their values*, 1990).

use super::line::ZERO;
use super::simd::{Lanes, Sums};
use super::{Attempt, EightPrimes, Field};
use crate::context::Context;

/// For each list of coefficients, the values at the first `count` points.
pub fn values(
    field: &EightPrimes,
    nodes: &[Lanes],
    coefficients: &[Vec<Lanes>],
    count: usize,
    context: &Context,
) -> Attempt<Vec<Vec<Lanes>>> {
    let mut values = vec![Vec::with_capacity(count); coefficients.len()];
    let mut powers = nodes.to_vec();
    for _ in 0..count {
        context.spend((nodes.len() * (1 + coefficients.len())) as u64)?;
        for (values, coefficients) in values.iter_mut().zip(coefficients) {
            values.push(field.moduli.dot(coefficients, &powers));
        }
        field.mul_each(&mut powers, nodes);
    }
    Ok(values)
}

/// For each list of values at as many points as there are nodes, the coefficients. It is unlucky if two
/// nodes are equal.
pub fn coefficients(
    field: &EightPrimes,
    nodes: &[Lanes],
    values: &[Vec<Lanes>],
    context: &Context,
) -> Attempt<Vec<Vec<Lanes>>> {
    let moduli = &field.moduli;
    let master = vanishing_at(field, nodes, context)?;

    // Synthetic division by every x − node at once, from the top coefficient down. By Horner's rule on
    // those quotients, `derivatives` ends as M′(node).
    let mut quotients = vec![ZERO; nodes.len()];
    let mut derivatives = vec![ZERO; nodes.len()];
    let mut sums = vec![vec![Sums::default(); nodes.len()]; values.len()];
    for (coefficient, j) in master.iter().zip((0..nodes.len()).rev()) {
        context.spend((nodes.len() * (2 + values.len())) as u64)?;
        moduli.double_horner_step(&mut quotients, &mut derivatives, nodes, coefficient);
        for (sums, values) in sums.iter_mut().zip(values) {
            moduli.accumulate(sums, &values[j], &quotients);
        }
    }

    // The progression starts at the first power, hence one more factor of the node.
    field.mul_each(&mut derivatives, nodes);
    let scales = field.inverses(derivatives)?;
    let scaled = |sums: &Vec<Sums>| {
        sums.iter()
            .zip(&scales)
            .map(|(sum, scale)| field.mul(&moduli.reduce(sum), scale))
            .collect()
    };
    Ok(sums.iter().map(scaled).collect())
}

/// Π (x − node), from the top coefficient down.
fn vanishing_at(field: &EightPrimes, nodes: &[Lanes], context: &Context) -> Attempt<Vec<Lanes>> {
    let mut product = vec![field.one()];
    for node in nodes {
        context.spend(product.len() as u64)?;
        product.push(ZERO);
        field
            .moduli
            .add_scaled_previous(&mut product, &field.neg(node));
    }
    Ok(product)
}
