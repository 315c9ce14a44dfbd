//! Families whose variables commute up to parameters.

use super::arguments::Arguments;
use super::presentation::{Presentation, embedded, last_generators, named, numbered};
use crate::context::Context;
use crate::error::Result;
use crate::monomial::MonomialOrder;
use crate::ring::evaluate::invert;
use crate::ring::{Ring, Scalar};

pub fn additive_weyl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let parameters = arguments.scalars(0, &ring, context)?;
    let n = parameters.len();

    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["x", "y"], n))?;
    for (i, q) in parameters.into_iter().enumerate() {
        let caption = format!("y{0}*x{0} = {1}*x{0}*y{0} + 1", i + 1, algebra.shown(&q));
        algebra.add_rule(i, n + i, q, &[(ring.one(), &[])], caption)?;
    }
    Ok(algebra)
}

pub fn multiplicative_weyl(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let parameters = arguments.scalars(0, &ring, context)?;
    let n = arguments.variables_for_pairs(1)?;

    let mut algebra = Presentation::new(arguments, ring, numbered(&["x"], n))?;
    let pairs = (0..n).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    for ((earlier, later), lambda) in pairs.zip(&parameters) {
        algebra.add_q_commutation(earlier, later, lambda)?;
    }
    Ok(algebra)
}

pub fn q_heisenberg(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let n = arguments.items[0].size(context)?;
    let ring = arguments.ground_ring(&[])?;
    let q = &arguments.scalars(1, &ring, context)?[0];

    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["x", "y", "z"], n))?;
    let shown = algebra.shown(q);
    for i in 0..n {
        let (x, y, z) = (i, n + i, 2 * n + i);
        let caption = format!("z{0}*x{0} = 1/{shown}*x{0}*z{0} + y{0}", i + 1);
        let inverse = reciprocal(&algebra, q, &caption, context)?;

        algebra.add_q_commutation(x, y, q)?;
        algebra.add_q_commutation(y, z, q)?;
        algebra.add_rule(x, z, inverse, &[(ring.one(), &[y])], caption)?;
    }
    Ok(algebra)
}

pub fn quantum_matrices(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ring = arguments.ground_ring(&[])?;
    let q = &arguments.scalars(0, &ring, context)?[0];

    let mut algebra = Presentation::new(arguments, ring.clone(), named(&["a", "b", "c", "d"]))?;
    let caption = format!("d*a = a*d + ({0} - 1/{0})*b*c", algebra.shown(q));
    let difference = ring.sub_in(q, &reciprocal(&algebra, q, &caption, context)?, context)?;

    let (a, b, c, d) = (0, 1, 2, 3);
    for (earlier, later) in [(a, b), (a, c), (b, d), (c, d)] {
        algebra.add_q_commutation(earlier, later, q)?;
    }
    algebra.add_rule(a, d, ring.one(), &[(difference, &[b, c])], caption)?;

    // In degrevlex the tail b·c would be larger than a·d.
    algebra.default_order = MonomialOrder::DegLex;
    Ok(algebra)
}

/// 1/q. If q is not a unit, the error points at the divisor in the caption of the relation.
pub fn reciprocal(
    algebra: &Presentation,
    q: &Scalar,
    caption: &str,
    context: &Context,
) -> Result<Scalar> {
    invert(&algebra.ring, q, context).map_err(|error| {
        let divisor = algebra.shown(q);
        let start = caption.rfind(&divisor).unwrap_or(0);
        algebra
            .caption(caption.to_owned())
            .blame(error.at(&(start..start + divisor.len())))
    })
}

pub fn diffusion(arguments: &Arguments, context: &Context) -> Result<Presentation> {
    let ground = arguments.ground_ring(&[])?;
    let parameters = arguments.scalars(0, &ground, context)?;
    let n = arguments.variables_for_pairs(2)?;
    let ring = ground.polynomials(numbered(&["x"], n), context)?;
    let x = last_generators(&ring, n);

    // The parameters are a matrix without its diagonal, row by row.
    let c = |i: usize, j: usize| {
        let column = if j > i { j - 1 } else { j };
        embedded(&parameters[i * (n - 1) + column], &ground, &ring, context)
    };

    // The relations are not solved for D_j·D_i, so they are given as equations.
    let mut algebra = Presentation::new(arguments, ring.clone(), numbered(&["D"], n))?;
    for i in 0..n {
        for j in i + 1..n {
            let (c_ij, c_ji) = (c(i, j)?, c(j, i)?);
            let caption = format!(
                "{2}*D{0}*D{1} - {3}*D{1}*D{0} = x{1}*D{0} - x{0}*D{1}",
                i + 1,
                j + 1,
                algebra.shown(&c_ij),
                algebra.shown(&c_ji)
            );
            let words = vec![
                algebra.word(c_ij, &[i, j]),
                algebra.word(ring.neg(&c_ji), &[j, i]),
                algebra.word(ring.neg(&x[j].value), &[i]),
                algebra.word(x[i].value.clone(), &[j]),
            ];
            algebra.add_equation(words, caption);
        }
    }
    Ok(algebra)
}
