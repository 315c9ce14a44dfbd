//! The algebra as a certificate states it, and the facts about it that the checker is given.

use itertools::Itertools;

use crate::algebra::{Algebra, Inversion, LeftModel, Side};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::integral_equations;
use crate::ring::{Coefficients, Kind, Ring, Scalar};
use crate::syntax::inverted_name;
use crate::verify::format::{Declaration, Structure, Table};

pub fn describe(algebra: &Algebra, context: &Context) -> Result<(Declaration, Structure)> {
    let (ring, cover) = (algebra.coefficients(), algebra.cover());
    let written = algebra.written(context)?;

    let table = |images: &[[String; 3]]| {
        let mut table = Table::new();
        for [variable, generator, image] in images {
            enter(&mut table, variable, generator, image.clone());
        }
        table
    };
    let declaration = Declaration {
        coefficients: ring
            .as_quotient()
            .map_or(ring.to_string(), |ring| ring.description_by_basis()),
        variables: written.variables.clone(),
        invertible: written.invertible.clone(),
        relations: written.relations.clone(),
        sigma: table(&written.sigma),
        delta: table(&written.delta),
        modulo: written.modulo.clone(),
        order: written.order.clone(),
        module_order: written.module_order.into(),
    };

    let has_polynomials = ring.capabilities().flattening.is_some();
    let mut structure = Structure {
        ends_in_field: matches!(ring.kind(), Kind::Extension { .. }),
        is_tangled: has_polynomials
            && LeftModel::flat(cover, Side::Left, context)?.algebra == *cover,
        ..Structure::default()
    };

    for rule in algebra.kernel().rules() {
        if algebra.is_inverse(rule.earlier) || algebra.is_inverse(rule.later) {
            structure
                .relations
                .push(algebra.written_rule(rule, context)?);
        }
        if has_polynomials && !rule.constant.sparse().leading_monomial().is_constant() {
            let inverse = ring.inverse_in(&rule.constant, context)?;
            structure
                .units
                .extend(inverse.map(|unit| ring.format(&unit)));
        }
    }
    for i in 0..algebra.variable_count() {
        describe_twist(algebra, i, &mut structure, context)?;
    }
    Ok((declaration, structure))
}

/// The values of σ_i and δ_i that the declaration leaves out, and the preimages under σ_i.
fn describe_twist(
    algebra: &Algebra,
    i: usize,
    structure: &mut Structure,
    context: &Context,
) -> Result<()> {
    let (ring, kernel, x) = (
        algebra.coefficients(),
        algebra.kernel(),
        &algebra.variables()[i],
    );
    let twist = &kernel.twists[i];
    if twist.is_trivial() {
        return Ok(());
    }

    let (generators, mut images) = (generators_with_inverses(ring, context)?, Vec::new());
    for (name, t) in &generators {
        let (sigma, delta) = (kernel.sigma(i, t, context)?, kernel.delta(i, t, context)?);
        let is_undeclared = algebra.is_inverse(i) || inverted_name(name).is_some();
        if is_undeclared && sigma != *t {
            enter(&mut structure.sigma, x, name, ring.format(&sigma));
        }
        if is_undeclared && !delta.is_zero() {
            enter(&mut structure.delta, x, name, ring.format(&delta));
        }
        images.push(sigma);
    }

    let equations = match &twist.inversion {
        Inversion::Bijective(inverse) => generators
            .iter()
            .map(|(_, t)| inverse(t, context).map(|s| vec![s]))
            .try_collect()?,
        Inversion::Injective if twist.has_sigma && ring.is_field() => {
            integral_equations(ring, &images, context)?
        }
        Inversion::Injective | Inversion::NotInjective | Inversion::Unknown => Vec::new(),
    };
    for ((name, t), equation) in generators.iter().zip(equations) {
        if equation != [t.clone()] {
            enter(
                &mut structure.preimages,
                x,
                name,
                equation.iter().map(|c| ring.format(c)).collect(),
            );
        }
    }
    Ok(())
}

fn enter<T>(table: &mut Table<T>, variable: &str, generator: &str, value: T) {
    table
        .entry(variable.into())
        .or_default()
        .insert(generator.into(), value);
}

/// The generators as the checker lists them, with `t^-1` after an invertible t.
pub fn generators_with_inverses(
    ring: &Coefficients,
    context: &Context,
) -> Result<Vec<(String, Scalar)>> {
    let mut generators = ring.generators();
    if let Some(quotient) = ring.as_quotient() {
        generators.truncate(quotient.polynomials().base.generator_count());
        for (k, name) in quotient.polynomials().names.iter().enumerate() {
            let t = Scalar::new(quotient.polynomials().variable(k));
            generators.push((name.clone(), quotient.reduced(t, context)?));
        }
    }
    Ok(generators)
}
