//! Families that are quotients of σ-PBW extensions, or have inverses.

use itertools::Itertools;

use super::arguments::Arguments;
use super::presentation::{Presentation, TailTerm, last_generators, named, numbered};
use super::quantum::{multiplicative_weyl, quantum_matrices, reciprocal};
use crate::context::Context;
use crate::error::{Result, ensure, error};
use crate::limits;
use crate::ring::{Coefficients, Ring, Scalar};

pub fn exterior(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let ring = arguments.ground_ring(&[])?;
    let squares = vec![ring.zero(); n];
    anticommuting(arguments, ring, numbered(&["e"], n), &squares)
}

pub fn clifford(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let squares = arguments.scalars(0, &ring, context)?;
    anticommuting(arguments, ring, numbered(&["e"], squares.len()), &squares)
}

pub fn quaternions(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let squares = arguments.scalars(0, &ring, context)?;
    anticommuting(arguments, ring, named(&["i", "j"]), &squares)
}

/// Variables that anticommute, and have these squares.
fn anticommuting(
    arguments: &Arguments,
    ring: Coefficients,
    variables: Vec<String>,
    squares: &[Scalar],
) -> Result<Presentation> {
    let mut algebra = Presentation::new(arguments, ring.clone(), variables)?;
    let minus_one = ring.neg(&ring.one());
    for [earlier, later] in (0..squares.len()).array_combinations() {
        algebra.add_q_commutation(earlier, later, &minus_one)?;
    }

    for (i, square) in squares.iter().enumerate() {
        algebra.add_modulus(&[(ring.one(), &[i, i]), (ring.neg(square), &[])]);
    }
    Ok(algebra)
}

pub fn quantum_torus(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let mut algebra = multiplicative_weyl(arguments, context)?;
    for variable in 0..algebra.variables.len() {
        algebra.add_inverse(variable);
    }
    Ok(algebra)
}

pub fn uq_sl2(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let q = &arguments.scalars(0, &ring, context)?[0];

    let mut algebra = Presentation::new(arguments, ring.clone(), named(&["E", "F", "K"]))?;
    let (e, f, k) = (0, 1, 2);
    let k_inverse = algebra.add_inverse(k);

    let caption = format!("[E, F] = (K - K^-1)/({0} - 1/{0})", algebra.shown(q));
    let q_inverse = reciprocal(&algebra, q, &caption, context)?;
    let Some(scale) = ring.inverse_in(&ring.sub_in(q, &q_inverse, context)?, context)? else {
        return arguments.items[0].read(|_| {
            Err(error!(
                Invalid,
                "q - 1/q must be invertible, so q cannot be 1 or -1"
            ))
        });
    };

    algebra.add_q_commutation(e, k, &ring.pow_in(q, 2, context)?)?;
    algebra.add_q_commutation(f, k, &ring.pow_in(&q_inverse, 2, context)?)?;
    let tail: [TailTerm; 2] = [(ring.neg(&scale), &[k]), (scale, &[k_inverse])];
    algebra.add_rule(e, f, ring.one(), &tail, caption)?;
    Ok(algebra)
}

pub fn oq_sl2(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let mut algebra = quantum_matrices(arguments, context)?;
    let ring = algebra.ring.clone();
    let q = &arguments.scalars(0, &ring, context)?[0];

    let caption = format!("a*d - 1/{}*b*c = 1", algebra.shown(q));
    let q_inverse = reciprocal(&algebra, q, &caption, context)?;

    let (a, b, c, d) = (0, 1, 2, 3);
    algebra.add_modulus(&[
        (ring.one(), &[a, d]),
        (ring.neg(&q_inverse), &[b, c]),
        (ring.neg(&ring.one()), &[]),
    ]);
    Ok(algebra)
}

pub fn generalized_weyl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let variables = named(&["x", "y", "h"]);
    let ring = arguments.ground_ring(&variables)?;
    let mut algebra = Presentation::new(arguments, ring.clone(), variables)?;
    let (x, y, h) = (0, 1, 2);

    let polynomials = ring.polynomials_in_new_variable("h");
    let a = &arguments.scalars(0, &polynomials, context)?[0];
    let degree = a
        .sparse()
        .first()
        .map_or(0, |term| term.monomial.degree() as usize);
    let limit = limits::MODULUS_DEGREE;
    ensure!(
        degree <= limit,
        Limit,
        "the degree of the polynomial passes the limit of {limit}"
    );

    let generators = last_generators(&polynomials, polynomials.generator_count());
    let mut images = generators.into_iter().map(|t| t.value).collect_vec();
    let last = images.len() - 1;
    images[last] = polynomials.sub_in(&images[last], &polynomials.one(), context)?;
    let shifted = polynomials.substitute(a, &polynomials, &images, context)?;
    let shifted = shifted.expect("the units of the ground ring are left alone");

    let highest_power = vec![h; degree];
    let in_h = |f: &Scalar| -> Vec<TailTerm> {
        let terms = f.sparse().iter();
        terms
            .map(|term| {
                (
                    term.coefficient.clone(),
                    &highest_power[..term.monomial.degree() as usize],
                )
            })
            .collect()
    };

    // The difference of y·x = a(h) and x·y = a(h − 1) is a commutation rule.
    let difference = polynomials.sub_in(a, &shifted, context)?;
    let caption = format!("[y, x] = {}", polynomials.format(&difference));
    algebra.add_rule(x, y, ring.one(), &in_h(&difference), caption)?;
    algebra.add_rule(
        x,
        h,
        ring.one(),
        &[(ring.one(), &[x])],
        "x*h = (h - 1)*x".into(),
    )?;
    algebra.add_rule(
        y,
        h,
        ring.one(),
        &[(ring.neg(&ring.one()), &[y])],
        "y*h = (h + 1)*y".into(),
    )?;

    let product = [x, y];
    let mut modulus = in_h(&shifted);
    modulus.push((ring.neg(&ring.one()), &product));
    algebra.add_modulus(&modulus);
    Ok(algebra)
}
