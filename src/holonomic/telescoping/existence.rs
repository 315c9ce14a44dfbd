//! Whether one hypergeometric term H has telescopers of finite rank.
//!
//! They have finite rank exactly when there is one in each other operator alone. For such an operator, call a
//! place *good* if some power of the operator keeps it in its orbit, as for a·n + b·k + c with whole a and b.
//! By the theorem of Ore and Sato, H = R·G for a rational R and a term G whose quotient σ(G)/G has only good
//! places. Modulo differences, the poles of R in each other orbit can be moved to one place. There is a
//! telescoper exactly when they all cancel there.
//!
//! Sources: S. Abramov, *When does Zeilberger's algorithm succeed?* (2003); W. Chen, Q.-H. Hou and Y.-P. Mu,
//! *Applicability of the q-analogue of Zeilberger's algorithm* (2005); S. Chen, F. Chyzak, R. Feng, G. Fu and
//! Z. Li, *On the existence of telescopers for mixed hypergeometric terms* (2015).

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::context::Context;
use crate::error::{Result, abridged, error};
use crate::holonomic::ore::{Elementary, Law};
use crate::holonomic::rational::{Line, Orders, Place, Places};
use crate::ring::univariate::Univariate;
use crate::ring::{Polynomial, Ring, Scalar};

/// Fails if the term with σ(H)/H = `quotient` has no telescoper in one of the other operators.
pub fn require_telescopers(
    line: &Line,
    quotient: &Scalar,
    operators: &[Elementary],
    context: &Context,
) -> Result<()> {
    let mut places = Places::new(line);
    let (mut orders, _) = places.factor(&quotient.fraction().num, context)?;
    orders.extend(
        places
            .factor(&quotient.fraction().den, context)?
            .0
            .into_iter()
            .map(|(place, order)| (place, -order)),
    );

    for other in operators
        .iter()
        .filter(|other| other.operator != line.operator.operator)
    {
        let Some(place) = lasting_pole(quotient, &orders, other, &mut places, context)? else {
            continue;
        };

        let factor = abridged(
            &line.ring().format(&places.polynomial(place, context)?),
            100,
        );
        let scope = match operators.len() {
            2 => String::new(),
            _ => format!(
                " in {} alone, so the telescopers have infinite rank",
                line.ore.name(other.operator)
            ),
        };
        return Err(error!(
            Undefined,
            "there is no telescoper{scope}: the term has a pole at a shift of {factor}, which no difference removes, \
             and which {} never brings back to one of its shifts",
            line.ore.name(other.operator)
        ));
    }
    Ok(())
}

/// A place that is not good and at which a pole is left, if there is one. `orders` are those of the quotient.
fn lasting_pole(
    quotient: &Scalar,
    orders: &Orders,
    other: &Elementary,
    places: &mut Places,
    context: &Context,
) -> Result<Option<Place>> {
    let line = places.line.clone();
    let field = line.field();

    let mut bad_orbits: BTreeMap<usize, Vec<Place>> = BTreeMap::new();
    for &place in orders.keys() {
        if !is_good(&line, &places.polynomial(place, context)?, other, context)? {
            bad_orbits.entry(place.orbit).or_default().push(place);
        }
    }

    // The order of σ(R)/R at a place is that of R at the place before, less its own.
    let mut of_rational_part = Orders::new();
    for members in bad_orbits.values() {
        let mut order = 0;
        for position in members[0].position..members[members.len() - 1].position {
            order -= orders.get(&members[0].at(position)).unwrap_or(&0);
            of_rational_part.insert(members[0].at(position), order);
        }
    }

    // These are R and σ(G)/G.
    let mut rational_part = places.product(&of_rational_part, context)?;
    let of_term = field.mul_in(
        quotient,
        &places.over_its_shift(&of_rational_part, context)?,
        context,
    )?;

    // P·G and σ(P)·σ(G) differ by a difference, so each polar part P moves one place on.
    for members in bad_orbits.values() {
        let last = members[members.len() - 1];
        for position in members[0].position..last.position {
            let polar = polar_part(&rational_part, last.at(position), places, context)?;
            let moved = field.mul_in(&line.act(&polar, context)?, &of_term, context)?;
            rational_part = field.add_in(
                &field.sub_in(&rational_part, &polar, context)?,
                &moved,
                context,
            )?;
        }
        if places
            .order_at(&rational_part.fraction().den, last, context)?
            .0
            > 0
        {
            return Ok(Some(last));
        }
    }
    Ok(None)
}

/// The partial fraction of `f` at one place.
fn polar_part(f: &Scalar, place: Place, places: &mut Places, context: &Context) -> Result<Scalar> {
    let line = places.line.clone();
    let (order, rest) = places.order_at(&f.fraction().den, place, context)?;
    if order == 0 {
        return Ok(line.field().zero());
    }

    let ring = Univariate(&line.constants);
    let dense = |f: Polynomial| line.dense(&line.function(f), context);
    let power = places.product(&Orders::from([(place, order)]), context)?;
    let modulus = line.dense(&power, context)?;

    let inverse = ring.inverse_mod(
        &ring.remainder(&dense(rest)?, &modulus, context)?,
        &modulus,
        context,
    )?;
    let numerator = ring.mul_mod(
        &dense(f.fraction().num.clone())?,
        &inverse.expect("the rest is coprime to the place"),
        &modulus,
        context,
    )?;
    line.over(&line.polynomial(&numerator, context)?, &power, context)
}

/// Whether some power of the other operator takes an irreducible polynomial to one of its shifts. Where that is
/// not known the answer is yes, which claims nothing and leaves the question to the search.
fn is_good(
    line: &Line,
    irreducible: &Polynomial,
    other: &Elementary,
    context: &Context,
) -> Result<bool> {
    let (field, ring, x, t) = (line.field(), line.ring(), line.x(), other.variable);
    if irreducible.degree_in(t) == 0 {
        return Ok(true);
    }

    match (&line.operator.law, &other.law) {
        // It must be a polynomial in a·x/h + b·t/k, for the steps h and k.
        (Law::Shift(h), Law::Shift(k)) => {
            let slope = |variable, step| {
                field.mul_in(
                    &line.function(ring.derivative(irreducible, variable, context)?),
                    step,
                    context,
                )
            };
            Ok(field
                .as_rational(&line.over(&slope(t, k)?, &slope(x, h)?, context)?)
                .is_some())
        }
        // It must be a monomial times a polynomial in x^a·t^b. With two unrelated q's that is not enough.
        (Law::QShift(_), Law::QShift(_)) => {
            let exponents = irreducible
                .monomials()
                .map(|m| [i64::from(m.exponents[x]), i64::from(m.exponents[t])])
                .unique()
                .collect_vec();
            let steps = exponents[1..]
                .iter()
                .map(|[a, b]| [a - exponents[0][0], b - exponents[0][1]])
                .collect_vec();
            Ok(steps
                .iter()
                .all(|[a, b]| a * steps[0][1] == b * steps[0][0]))
        }
        _ => Ok(false),
    }
}
