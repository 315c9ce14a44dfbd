//! The algebra of a declaration, and why its relations define a σ-PBW extension.
//!
//! The relations rewrite x·r and x_j·x_i. Rewriting ends, because each tail is smaller than its pair. By
//! the diamond lemma, the standard monomials are then a basis over R if each word in which two relations
//! overlap has one value (G. Bergman, *The diamond lemma for ring theory*, 1978). Those words are x·r·s,
//! x_j·x_i·r and x_k·x_j·x_i, and for r and s it is enough to take generators.
//!
//! An invertible K brings a further variable K⁻¹. If K·K⁻¹ is central, then setting it to 1 makes K⁻¹ the
//! inverse of K and does nothing else.

use std::rc::Rc;

use num_bigint::BigInt;

use super::algebra::Algebra;
use super::failure::{Check, Meter, quoted, require};
use super::format::{Declaration, Structure, Table};
use super::order::{Order, divides, times, unit_vector};
use super::ring::{Coefficient, Ring};
use super::text::{self, Element, inverse_of, is_inverse};
use super::twist::Images;

/// The algebra A/I that the claims are about.
pub struct Quotient {
    pub cover: Algebra,
    /// They generate I as a two-sided ideal.
    pub ideal: Vec<Element>,
    /// If every σ is bijective, its inverse at each generator of the ring.
    pub preimages: Option<Vec<Vec<Coefficient>>>,
}

pub fn checked(declaration: &Declaration, structure: &Structure, spend: Meter) -> Check<Quotient> {
    let ring = Rc::new(text::ring(
        &declaration.coefficients,
        structure.ends_in_field,
        spend,
    )?);
    let mut cover = without_relations(declaration, ring)?;

    set_twists(&mut cover, declaration, structure)?;
    check_twists(&cover)?;
    let preimages = check_preimages(&cover, &structure.preimages)?;

    for relation in &declaration.relations {
        set_rule(&mut cover, relation, false, structure)?;
    }
    for relation in &structure.relations {
        set_rule(&mut cover, relation, true, structure)?;
    }
    check_overlaps(&cover)?;

    let mut ideal = Vec::new();
    for name in &declaration.invertible {
        let relation = cover.read(&format!("{name}*{} - 1", inverse_of(name)))?;
        for generator in cover.generators()? {
            require!(
                cover.commute(&relation, &generator)?,
                "the relations of {name}^-1 are not those of an inverse"
            );
        }
        ideal.push(relation);
    }
    for element in &declaration.modulo {
        ideal.push(cover.read(element)?);
    }
    Ok(Quotient {
        cover,
        ideal,
        preimages,
    })
}

fn without_relations(declaration: &Declaration, ring: Rc<Ring>) -> Check<Algebra> {
    text::check_names(&declaration.variables)?;
    require!(
        !declaration.variables.iter().any(|name| is_inverse(name)),
        "an inverse is declared as a variable"
    );
    let is_declared = |name| declaration.variables.contains(name);
    require!(
        declaration.invertible.iter().all(is_declared),
        "an invertible name is no variable"
    );

    let (mut names, mut declared) = (Vec::new(), Vec::new());
    for (k, name) in declaration.variables.iter().enumerate() {
        names.push(name.clone());
        names.extend(
            declaration
                .invertible
                .contains(name)
                .then(|| inverse_of(name)),
        );
        declared.resize(names.len(), k);
    }
    text::check_names(&[&ring.names[..], &names].concat())?;

    let order = Order::read(&declaration.order, &declaration.module_order, &declared)?;
    Ok(Algebra::new(
        ring,
        names.into_iter().zip(0..).collect(),
        order,
    ))
}

fn entry<'a, T>(table: &'a Table<T>, variable: &str, generator: &str) -> Option<&'a T> {
    table.get(variable)?.get(generator)
}

/// Each entry of a table, as its variable, its generator and its value.
fn entries(table: &Table) -> impl Iterator<Item = (&String, &String, &String)> {
    table
        .iter()
        .flat_map(|(x, row)| row.iter().map(move |(t, value)| (x, t, value)))
}

/// The declaration says all about the declared names. The evidence may speak only of inverses.
fn set_twists(algebra: &mut Algebra, declaration: &Declaration, structure: &Structure) -> Check {
    let ring = algebra.ring.clone();
    let tables = [
        [&declaration.sigma, &declaration.delta],
        [&structure.sigma, &structure.delta],
    ];

    for (pair, is_for_inverses) in tables.into_iter().zip([false, true]) {
        for (x, t, _) in pair.into_iter().flat_map(entries) {
            let is_known =
                algebra.variables.iter().any(|(name, _)| name == x) && ring.names.contains(t);
            let is_in_place = (is_inverse(x) || is_inverse(t)) == is_for_inverses;
            require!(
                is_known && is_in_place,
                "σ or δ of {} at {} is out of place",
                quoted(x),
                quoted(t)
            );
        }
    }

    for (x, i) in &algebra.variables {
        for (generator, t) in ring.names.iter().enumerate() {
            let [sigma, delta] =
                tables[usize::from(is_inverse(x) || is_inverse(t))].map(|table| entry(table, x, t));
            if sigma.is_some() || delta.is_some() {
                let images = Images {
                    itself: ring.power_of_generator(generator, 1)?,
                    sigma: text::coefficient(&ring, sigma.unwrap_or(t))?,
                    delta: text::coefficient(&ring, delta.map_or("0", String::as_str))?,
                };
                algebra.twists[*i].set(generator, images, &ring)?;
            }
        }
    }
    Ok(())
}

/// σ and δ extend from the generators to R if they respect its relations: commutativity and the moduli.
fn check_twists(algebra: &Algebra) -> Check {
    let ring = &algebra.ring;
    for ((x, _), twist) in algebra.variables.iter().zip(&algebra.twists) {
        for (&generator, a) in &twist.moved {
            require!(
                generator >= ring.scalars || ring.is_scalar(&a.sigma),
                "σ of {x} does not keep the scalars"
            );
            for other in 0..ring.names.len() {
                let fixed = Images::fixed(ring.power_of_generator(other, 1)?);
                let b = twist.moved.get(&other).unwrap_or(&fixed);
                let agree = ring.equal(&a.times(b, ring)?.delta, &b.times(a, ring)?.delta)?;
                require!(agree, "δ of {x} is no σ-derivation");
            }
        }

        for modulus in ring.moduli.iter().filter(|_| !twist.moved.is_empty()) {
            let a = twist.apply(&ring.term(modulus.lead.clone(), BigInt::from(1)), ring)?;
            let b = twist.apply(&modulus.replacement, ring)?;
            let agree = ring.equal(&a.sigma, &b.sigma)? && ring.equal(&a.delta, &b.delta)?;
            require!(agree, "σ or δ of {x} does not respect a modulus");
        }
    }
    Ok(())
}

/// If each generator of K is integral over the image of K, then σ keeps the transcendence degree. So it sends
/// no denominator to zero, and is defined on all of R. If each generator lies in the image, then σ is
/// surjective, and as R is Noetherian it is bijective.
fn check_preimages(
    algebra: &Algebra,
    table: &Table<Vec<String>>,
) -> Check<Option<Vec<Vec<Coefficient>>>> {
    let ring = &algebra.ring;
    let (mut preimages, mut is_bijective) = (Vec::new(), true);

    for ((x, _), twist) in algebra.variables.iter().zip(&algebra.twists) {
        let mut row = Vec::new();
        for (generator, t) in ring.names.iter().enumerate() {
            let list = entry(table, x, t).map_or(std::slice::from_ref(t), Vec::as_slice);
            let list = list
                .iter()
                .map(|c| text::coefficient(ring, c))
                .collect::<Check<Vec<_>>>()?;

            let mut summands = Vec::new();
            for (c, k) in list.iter().zip(0..) {
                summands.push(ring.multiply(
                    &twist.apply(c, ring)?.sigma,
                    &ring.power_of_generator(generator, k)?,
                )?);
            }
            let power = ring.power_of_generator(generator, list.len() as u32)?;
            let holds = ring.equal(&ring.sum(summands)?, &power)?;
            require!(
                holds && list.iter().all(|c| ring.is_scalar(c)) || generator >= ring.scalars,
                "σ of {x} is not shown to be injective"
            );

            is_bijective &= holds && list.len() == 1;
            row.extend(list.into_iter().next());
        }
        preimages.push(row);
    }

    Ok(is_bijective.then_some(preimages))
}

/// Reads x_j·x_i = c·x_i·x_j + tail, where c must be a unit and the tail must be smaller than x_i·x_j.
fn set_rule(
    algebra: &mut Algebra,
    relation: &str,
    is_for_inverses: bool,
    structure: &Structure,
) -> Check {
    let shown = quoted(relation);
    let number = |name: &str| {
        algebra
            .variables
            .iter()
            .position(|(known, _)| known == name.trim_matches(' '))
    };
    let parts = relation.split_once('=').and_then(|(pair, value)| {
        let (later, earlier) = pair.split_once('*')?;
        Some((number(later)?, number(earlier)?, value))
    });
    let (j, i, value) = parts
        .filter(|(j, i, _)| i < j)
        .ok_or_else(|| format!("{shown} is no rule for two variables"))?;

    let has_inverse = [i, j].iter().any(|&k| is_inverse(&algebra.variables[k].0));
    require!(has_inverse == is_for_inverses, "{shown} is out of place");

    let (ring, n, value) = (&algebra.ring, algebra.variables.len(), algebra.read(value)?);
    (ring.spend)(value.len() as u64 * algebra.order.cost())?;
    let pair = times(&unit_vector(n, i, 1), &unit_vector(n, j, 1))?;
    let leading = value
        .iter()
        .max_by(|(a, _), (b, _)| algebra.order.compare(a, b));
    let (_, c) = leading
        .filter(|(lead, _)| lead.exponents == pair)
        .ok_or_else(|| format!("the order does not fit {shown}"))?;

    let mut is_unit = ring.is_unit(c)?;
    for inverse in &structure.units {
        is_unit |= ring.equal(
            &ring.multiply(c, &text::coefficient(ring, inverse)?)?,
            &ring.integer(1),
        )?;
    }
    require!(is_unit, "the constant in {shown} is no unit");
    require!(
        algebra.rules[j].insert(i, value).is_none(),
        "two relations have the pair of {shown}"
    );
    Ok(())
}

fn check_overlaps(algebra: &Algebra) -> Check {
    let (generators, count) = (algebra.generators()?, algebra.ring.names.len());
    let names: Vec<&String> = algebra
        .ring
        .names
        .iter()
        .chain(algebra.variables.iter().map(|(x, _)| x))
        .collect();

    // Where the three letters commute with each other, both ways give the same monomial.
    let has_rule = |j: usize, letter: usize| match letter.checked_sub(count) {
        Some(i) => algebra.rules[j].contains_key(&i),
        None => algebra.twists[j].moved.contains_key(&letter),
    };

    for k in 0..algebra.variables.len() {
        for j in 0..k {
            let (x, y) = (&generators[count + k], &generators[count + j]);
            let is_affected =
                |&i: &usize| has_rule(k, count + j) || has_rule(k, i) || has_rule(j, i);
            (algebra.ring.spend)(2 * (count + j) as u64)?;

            for i in (0..count + j).filter(is_affected) {
                let left_first = algebra.product(&algebra.product(x, y)?, &generators[i])?;
                let right_first = algebra.product(x, &algebra.product(y, &generators[i])?)?;
                let agree = algebra.difference(left_first, &right_first)?.is_empty();
                require!(
                    agree,
                    "the relations give {}*{}*{} two values",
                    names[count + k],
                    names[count + j],
                    names[i]
                );
            }
        }
    }
    Ok(())
}

/// Whether leading terms multiply even when the polynomial variables t count as variables: each σ(t)
/// is a unit times t plus smaller terms, and the constants of the relations are scalars.
pub fn is_untangled(algebra: &Algebra) -> Check<bool> {
    let (ring, mut holds) = (&algebra.ring, true);

    for (&generator, images) in algebra
        .twists
        .iter()
        .flat_map(|twist| twist.moved.range(ring.scalars..))
    {
        // A variable that a modulus replaces occurs in no element.
        let t = unit_vector(ring.names.len(), generator, 1);
        if !ring.moduli.iter().any(|modulus| divides(&modulus.lead, &t)) {
            let (lead, scalar) = ring
                .terms(&images.sigma)
                .into_iter()
                .next()
                .unwrap_or_default();
            holds &= lead == t && ring.is_unit(&scalar)?;
        }
    }

    for value in algebra.rules.iter().flat_map(|rules| rules.values()) {
        let leading = value
            .iter()
            .max_by(|(a, _), (b, _)| algebra.order.compare(a, b));
        holds &= leading.is_some_and(|(_, c)| ring.is_scalar(c));
    }
    Ok(holds)
}

/// A declaration that has been checked, as a reader would want it stated.
pub fn in_words(declaration: &Declaration, structure: &Structure) -> String {
    let Declaration {
        coefficients,
        variables,
        invertible,
        modulo,
        order,
        module_order,
        ..
    } = declaration;
    let mut lines = vec![
        format!("coefficients: {coefficients}"),
        format!("variables: {}", variables.join(", ")),
    ];

    lines.extend(
        invertible
            .iter()
            .map(|x| format!("{x} has the inverse {x}^-1")),
    );
    lines.extend(
        declaration
            .relations
            .iter()
            .chain(&structure.relations)
            .cloned(),
    );
    for (map, tables) in [
        ("σ", [&declaration.sigma, &structure.sigma]),
        ("δ", [&declaration.delta, &structure.delta]),
    ] {
        lines.extend(
            tables
                .into_iter()
                .flat_map(entries)
                .map(|(x, t, value)| format!("{map}_{x}({t}) = {value}")),
        );
    }
    lines.push("all other generators commute".into());
    lines.extend(modulo.iter().map(|f| format!("{f} = 0")));
    lines.push(format!("order: {order}, and {module_order} on vectors"));

    format!(
        "The relations of the algebra A are consistent.\n  {}\n",
        lines.join("\n  ")
    )
}
