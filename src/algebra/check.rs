//! The consistency check: whether σ, δ, the constants and the tails define a σ-PBW extension.

use itertools::Itertools;

use super::{Algebra, SkewPbw};
use crate::error::{Error, Result, abridged, ensure, error};
use crate::monomial::{Monomial, MonomialOrder, weights};
use crate::ring::terms::Poly;
use crate::ring::{Coefficients, Gsi, Ring, Scalar, cast};

/// Each σ and δ must preserve the moduli of a built-in ring.
fn moduli<S: SkewPbw>(extension: &S) -> Result<()> {
    let ring = extension.ring();
    let Some(tower) = cast::<_, Coefficients>(&ring) else { return Ok(()) };
    let generators = ring.generators().into_iter().map(|(_, g)| g).collect_vec();

    for modulus in tower.moduli() {
        for (i, x) in extension.variables().iter().enumerate() {
            let sigma = generators.iter().map(|g| extension.sigma(i, g)).collect_vec();
            let delta = generators.iter().map(|g| extension.delta(i, g)).collect_vec();
            if let Some((sigma, delta)) = cast::<_, Vec<Scalar>>(&sigma).zip(cast::<_, Vec<Scalar>>(&delta)) {
                modulus.check(&format!(" of {x}"), sigma, delta)?;
            }
        }
    }
    Ok(())
}

/// Each σ must be an endomorphism and each δ a σ-derivation.
pub fn twists<S: SkewPbw>(extension: &S) -> Result<()> {
    let ring = extension.ring();
    moduli(extension)?;
    let (one, relations) = (ring.one(), ring.relation_witnesses());
    let witnesses = ring.generators().into_iter().map(|(_, g)| g).collect_vec();
    let mixed = witnesses.iter().take(3).fold(ring.integer(&2.into()), |sum, g| ring.add(&sum, g));
    let shown = |r: &_| abridged(&ring.format(r), 200);
    for (i, x) in extension.variables().iter().enumerate() {
        let (sigma, delta) = (|r: &_| extension.sigma(i, r), |r: &_| extension.delta(i, r));
        ensure!(
            sigma(&one) == one,
            Invalid,
            "σ of {x} is no endomorphism: it sends 1 to {}",
            shown(&sigma(&one))
        );
        let moved = witnesses.iter().filter(|r| sigma(r) != **r || !ring.is_zero(&delta(r)));
        let pairs = moved.cartesian_product(&witnesses).flat_map(|(a, b)| [(a, b), (b, a)]);
        let pairs = pairs.chain(relations.iter().map(|[a, b]| (a, b)));
        for (a, b) in pairs.chain([(&one, &one), (&mixed, &mixed), (&mixed, &one)]) {
            let (sum, product) = (ring.add(a, b), ring.mul(a, b));
            let leibniz = ring.add(&ring.mul(&sigma(a), &delta(b)), &ring.mul(&delta(a), b));
            let laws = [
                (
                    "σ",
                    "an endomorphism",
                    "σ(a*b)",
                    sigma(&product),
                    "σ(a)*σ(b)",
                    ring.mul(&sigma(a), &sigma(b)),
                ),
                (
                    "σ",
                    "an endomorphism",
                    "σ(a + b)",
                    sigma(&sum),
                    "σ(a) + σ(b)",
                    ring.add(&sigma(a), &sigma(b)),
                ),
                ("δ", "a σ-derivation", "δ(a*b)", delta(&product), "σ(a)*δ(b) + δ(a)*b", leibniz),
                (
                    "δ",
                    "a σ-derivation",
                    "δ(a + b)",
                    delta(&sum),
                    "δ(a) + δ(b)",
                    ring.add(&delta(a), &delta(b)),
                ),
            ];
            if let Some((map, kind, left, l, right, r)) = laws.into_iter().find(|law| law.3 != law.5) {
                let [a, b, l, r] = [a, b, &l, &r].map(shown);
                return Err(error!(
                    Invalid,
                    "{map} of {x} is not {kind}: for a = {a} and b = {b},\n  {left} = {l}\n  {right} = {r}"
                ));
            }
        }
        for r in &witnesses {
            if let Some(inverse) = extension.sigma_inverse(i, r) {
                let undone =
                    sigma(&inverse) == *r && extension.sigma_inverse(i, &sigma(r)).as_ref() == Some(r);
                ensure!(undone, Invalid, "the given inverse of σ of {x} does not undo it at {}", shown(r));
            }
        }
    }
    Ok(())
}

/// The error for a tail that outranks its pair. `inequalities` are those of the kernel.
pub fn order_error(pair: String, term: String, inequalities: &[Vec<i64>], n: usize) -> Error {
    let advice = match weights::find(inequalities, 1, &vec![true; n]) {
        Some(w) if w.iter().all(|&w| w == 1) => "order = \"degrevlex\" fits".to_owned(),
        Some(w) => format!("order = \"{}\" fits", MonomialOrder::Weighted(w)),
        None => "no monomial order fits these relations".to_owned(),
    };
    error!(
        Invalid,
        "the order does not fit the relations: the tail of {pair} has the larger term {term}; {advice}"
    )
}

/// The constants must be units, the tails small, and every overlap must have one value.
pub fn relations<R: Gsi>(algebra: &Algebra<R>) -> Result<()> {
    let (kernel, ring, names, n) =
        (algebra.kernel(), algebra.coefficients(), algebra.variables(), algebra.n());
    for (i, j, rule) in kernel.rules() {
        let (x, y, c) = (&names[i], &names[j], abridged(&ring.format(&rule.constant), 60));
        let invertible = ring.inverse(&rule.constant).is_some();
        ensure!(invertible, Invalid, "in {y}*{x} = c*{x}*{y} + …, the constant c = {c} is not invertible");
        if let Some((m, _)) =
            rule.tail.first().filter(|(m, _)| algebra.order().cmp(m, &Monomial::pair(n, i, j)).is_ge())
        {
            return Err(order_error(
                format!("{y}*{x}"),
                algebra.show(&algebra.monomial(m.clone())),
                &kernel.inequalities(),
                n,
            ));
        }
    }
    let overlap = |k: usize, j: usize, last: &Poly<R>, name: &str| {
        let (z, y) = (algebra.variable(k), algebra.variable(j));
        let (first, second) = (
            algebra.product(&algebra.product(&z, &y), last),
            algebra.product(&z, &algebra.product(&y, last)),
        );
        let (z, y, shown) = (&names[k], &names[j], |f: &Poly<R>| abridged(&algebra.show(f), 400));
        ensure!(
            first == second,
            Invalid,
            "the relations are not consistent: an overlap has two values\n  ({z}*{y})*{name} = {}\n  {z}*({y}*{name}) = {}",
            shown(&first),
            shown(&second)
        );
        Ok(())
    };
    for (name, t) in ring.generators() {
        let passes =
            |i: usize| kernel.extension.sigma(i, &t) == t && ring.is_zero(&kernel.extension.delta(i, &t));
        let passes = (0..n).map(passes).collect_vec();
        for [i, j] in (0..n)
            .array_combinations()
            .filter(|&[i, j]| !passes[i] || !passes[j] || kernel.rule(i, j).is_some())
        {
            overlap(j, i, &algebra.constant(t.clone()), &name)?;
        }
    }
    // Without a tail, and with constants that commute with everything, an overlap cannot fail.
    let matters = |i, j| kernel.rule(i, j).is_some_and(|rule| !kernel.plain || !rule.tail.is_empty());
    // Nor can it when one variable commutes with everything in the other two's relation.
    let bystander = |i: usize, j: usize, k: usize| {
        let tail = kernel
            .rule(i, j)
            .into_iter()
            .flat_map(|rule| &rule.tail)
            .flat_map(|(m, _)| m.support().map(|(v, _)| v));
        kernel.plain && [i, j].into_iter().chain(tail).all(|v| kernel.rule(v.min(k), v.max(k)).is_none())
    };
    for factor in
        kernel.factors.iter().filter(|f| f.iter().array_combinations().any(|[&i, &j]| matters(i, j)))
    {
        for [&i, &j, &k] in factor.iter().array_combinations() {
            if (matters(i, j) || matters(i, k) || matters(j, k))
                && !(bystander(i, j, k) || bystander(i, k, j) || bystander(j, k, i))
            {
                overlap(k, j, &algebra.variable(i), &names[i])?;
            }
        }
    }
    Ok(())
}
