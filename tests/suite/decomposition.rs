//! Ideals that are built from known components are taken apart again.

use spbw::{Algebra, Element, ErrorKind, Options, Result, Submodule};

use crate::support::{Choices, check, declare, printed, sample};

/// Each field, with a polynomial in x that is irreducible over it.
const FIELDS: [(&str, &str); 5] = [
    ("QQ", "x^2 - 2"),
    ("GF(2)", "x^2 + x + 1"),
    ("GF(3)", "x^2 + 1"),
    ("GF(32003)", "x^2 + 1"),
    ("GF(2)[a]/(a^2 + a + 1)", "x^2 + x + a"),
];

fn ring(field: &str, variables: &[&str]) -> Algebra {
    declare(field, variables, &[]).build().unwrap()
}

fn intersection(a: &Algebra, ideals: &[Submodule]) -> Result<Submodule> {
    ideals
        .iter()
        .try_fold(a.ideal(["1"])?, |so_far, next| so_far.intersect(next))
}

fn sorted(ideals: &[Submodule]) -> Result<Vec<String>> {
    let mut texts = ideals
        .iter()
        .map(|ideal| Ok(ideal.reduced()?.to_string()))
        .collect::<Result<Vec<_>>>()?;
    texts.sort();
    texts.dedup();
    Ok(texts)
}

/// A prime and an ideal that is primary for it. Both are the images of plain ones under a triangular automorphism, and powers of
/// a regular sequence that generates a prime generate a primary ideal.
fn component(a: &Algebra, irreducible: &str, choices: &mut Choices) -> Result<[Submodule; 2]> {
    let mut names = ["x", "y", "z"];
    choices.shuffle(&mut names);

    let field = a.coefficients().to_string();
    let mut shifted = |k: usize| {
        format!(
            "({} + {})",
            names[k],
            sample(&ring(&field, &names[k + 1..]), choices, 2, 1)
        )
    };
    let [u, v, w] = [shifted(0), shifted(1), shifted(2)];

    let plain: [&[&str]; 7] = [
        &["U"],
        &["U*V - 1"],
        &["U", "V"],
        &["U", "V^2 - W^3"],
        &["U", "I"],
        &["U", "V", "W"],
        &["U - V*W", "I", "W"],
    ];
    let (mut prime, mut primary) = (Vec::new(), Vec::new());
    for text in plain[choices.number(..plain.len())] {
        let f = a.parse(
            &text
                .replace('I', &irreducible.replace('x', "V"))
                .replace('U', &u)
                .replace('V', &v)
                .replace('W', &w),
        )?;
        primary.push(f.pow([1, 1, 2][choices.number(..3usize)]));
        prime.push(f);
    }
    Ok([a.ideal(prime)?, a.ideal(primary)?])
}

/// The components of an irredundant decomposition that have these primes.
fn needed(a: &Algebra, mut parts: Vec<[Submodule; 2]>) -> Result<Vec<[Submodule; 2]>> {
    for k in (0..parts.len()).rev() {
        let others: Vec<_> = (0..parts.len())
            .filter(|&j| j != k)
            .map(|j| parts[j][1].clone())
            .collect();
        if parts[k][1].includes(&intersection(a, &others)?)? {
            parts.remove(k);
        }
    }
    Ok(parts)
}

/// Whether each variable satisfies a monic equation over the parameters, modulo the ideal.
fn is_finite_over(ideal: &Submodule, parameters: &[Element]) -> Result<bool> {
    let a = ideal.algebra();
    let (own, n) = (
        a.variables().iter().map(String::as_str),
        a.variables().len(),
    );
    if parameters.is_empty() {
        return Ok(ideal.vdim()?.is_some());
    }

    let names: Vec<&str> = own
        .chain(["p0", "p1", "p2"].into_iter().take(parameters.len()))
        .collect();
    let larger = declare(&a.coefficients().to_string(), &names, &[])
        .order(&format!("blocks({n}, {})", parameters.len()))
        .build()?;
    let graph = parameters
        .iter()
        .enumerate()
        .map(|(k, f)| format!("p{k} - ({f})"));
    let generators = ideal
        .generators()
        .into_iter()
        .map(|g| g.entries()[0].to_string());

    let leads = larger.ideal(generators.chain(graph))?.leading_monomials()?;
    let is_power_of = |v: usize| {
        leads
            .iter()
            .any(|lead| lead.terms().all(|(_, e, _)| e.iter().sum::<u32>() == e[v]))
    };
    Ok((0..n).all(is_power_of))
}

#[test]
fn known_components_are_recovered() {
    for (field, irreducible) in FIELDS {
        let a = ring(field, &["x", "y", "z"]);
        check(14, |choices| {
            let parts = (0..choices.number(1..=3))
                .map(|_| component(&a, irreducible, choices))
                .collect::<Result<_>>()?;
            let (primes, primaries): (Vec<_>, Vec<_>) =
                needed(&a, parts)?.into_iter().map(|[p, q]| (p, q)).unzip();
            let ideal = intersection(&a, &primaries)?;

            let found = ideal.primary_decomposition()?;
            assert_eq!(sorted(&found.primes)?, sorted(&primes)?, "{ideal}");
            assert_eq!(found.primes.len(), sorted(&primes)?.len());
            assert!(
                intersection(&a, &found.components)?.equals(&ideal)?,
                "{ideal}"
            );
            for (component, prime) in found.components.iter().zip(&found.primes) {
                assert!(
                    component.is_primary()?
                        && prime.is_prime()?
                        && component.radical()?.equals(prime)?,
                    "{component}"
                );
            }

            let mut minimal = Vec::new();
            for p in &primes {
                let is_above = |q: &Submodule| p.includes(q).unwrap() && !q.includes(p).unwrap();
                minimal.extend((!primes.iter().any(is_above)).then(|| p.clone()));
            }
            assert_eq!(
                sorted(&ideal.minimal_primes()?)?,
                sorted(&minimal)?,
                "{ideal}"
            );
            assert!(ideal.radical()?.equals(&intersection(&a, &primes)?)?);
            assert_eq!(ideal.is_primary()?, found.primes.len() == 1);
            assert_eq!(ideal.is_prime()?, ideal.equals(&primes[0])?);

            let parameters = ideal.noether_normalization()?;
            assert!(
                parameters.len() as i64 == ideal.gkdim()? && is_finite_over(&ideal, &parameters)?,
                "{ideal}: {parameters:?}"
            );
            Ok(())
        });
    }
}

#[test]
fn inseparable_components() -> Result<()> {
    for (field, generators, primes, is_prime) in [
        // Every variable has an irreducible minimal polynomial over GF(2)(z), and yet x + y is nilpotent.
        ("GF(2)", "[x^2 + z, y^2 + z]", "[[x + y, y^2 + z]]", false),
        // No single element generates this extension of GF(2)(z, w).
        (
            "GF(2)",
            "[x^2 + z^3 + z, y^2 + w^3 + w]",
            "[[w^3 + y^2 + w, z^3 + x^2 + z]]",
            true,
        ),
        (
            "GF(2)",
            "[x^2 + z^3 + z*w^4, y^2 + z^5 + z^3*w^4]",
            "[[x*z + y, z*w^4 + z^3 + x^2, y*w^4 + x^3 + y*z^2]]",
            false,
        ),
        (
            "GF(3)",
            "[x^3 - z^2 - w^4, y^3 - z^2 - w^4]",
            "[[x - y, w^4 - y^3 + z^2]]",
            false,
        ),
    ] {
        let a = ring(field, &["x", "y", "z", "w"]);
        let shown = |call: &str| printed(&a, &[&format!("{call}({generators})")]);
        assert_eq!(
            printed(
                &a,
                &[
                    &format!("P = minimal_primes({generators})"),
                    &format!("[len(P), equal(P[1], {primes}[1])]")
                ]
            )?,
            "[1, true]",
            "{generators}"
        );
        assert_eq!(shown("is_prime")?, is_prime.to_string());
        assert_eq!(shown("is_primary")?, "true");
    }
    Ok(())
}

#[test]
fn a_small_field_has_no_generic_linear_form() -> Result<()> {
    // These are the 16 points of the plane over GF(4). Four are rational, and the others come in conjugate pairs.
    let plane = ring("GF(2)", &["x", "y"]);
    let primes = plane.ideal(["x^4 + x", "y^4 + y"])?.minimal_primes()?;
    let degrees: Vec<_> = primes.iter().map(|p| p.vdim().unwrap().unwrap()).collect();
    assert_eq!(
        [1, 2].map(|d| degrees.iter().filter(|&e| *e == d.into()).count()),
        [4, 6]
    );

    // Every linear form vanishes on a component of these.
    let space = ring("GF(2)", &["x", "y", "z"]);
    for ideal in [
        plane.ideal(["x*y*(x + y)"])?,
        space.ideal(["x*y*(x + y)", "x*z*(x + z)", "y*z*(y + z)"])?,
    ] {
        let parameters = ideal.noether_normalization()?;
        assert!(
            parameters.len() == 1
                && parameters[0].degree() > Some(1)
                && is_finite_over(&ideal, &parameters)?
        );
    }

    // Here just one of the six lines through the origin is free.
    let five_lines = ring("GF(5)", &["x", "y"]).ideal(["x*y*(x + y)*(x + 2*y)*(x - y)"])?;
    assert_eq!(
        five_lines.noether_normalization()?[0].to_string(),
        "x - 2*y"
    );

    // The fibre of xy = 1 over x = 0 is empty, and yet y is not integral over x.
    let hyperbola = plane.ideal(["x*y - 1"])?;
    assert!(is_finite_over(
        &hyperbola,
        &hyperbola.noether_normalization()?
    )?);
    assert!(!is_finite_over(&hyperbola, &[plane.parse("x")?])?);
    Ok(())
}

#[test]
fn edge_cases_other_orders_and_quotients() -> Result<()> {
    let plain = || declare("QQ", &["x", "y"], &[]);
    for (declaration, call, expected) in [
        (
            plain(),
            "[minimal_primes([1]), associated_primes([1]), radical([2])]",
            "[[], [], [1]]",
        ),
        (
            plain(),
            "[is_prime([1]), is_primary([1]), is_prime([]), is_primary([0])]",
            "[false, false, true, true]",
        ),
        (
            plain(),
            "[minimal_primes([]), noether_normalization([])]",
            "[[[]], [x, y]]",
        ),
        (
            plain(),
            "associated_primes([x^3*y, x^2*y^2])",
            "[[y], [x], [y, x]]",
        ),
        (
            plain().order("lex"),
            "radical([(x - y^2)^2, y^3*(y - 1)])",
            "[y^2 - y, x - y]",
        ),
        (
            declare("QQ", &["x", "y", "z", "w"], &[]),
            "is_prime([3*y*z*w + z*w^2 + 4, 4*x*y*z^2 - 2*x*z + 5*z - 4])",
            "true",
        ),
        (plain().modulo(["x*y"]), "minimal_primes([])", "[[y], [x]]"),
        (
            plain().modulo(["x^2"]),
            "[radical([]), is_prime([x]), is_prime([])]",
            "[[x], true, false]",
        ),
        (
            plain().invertible(["x"]),
            "len(minimal_primes([x*y*(x - 1)]))",
            "2",
        ),
        (
            declare("QQ[t]", &["x"], &[]),
            "minimal_primes([x^2 - t^2])",
            "[[x + t], [x - t]]",
        ),
        (
            declare("QQ", &["x", "y"], &["y*x = -x*y"]).modulo(["x*y"]),
            "minimal_primes([])",
            "[[y], [x]]",
        ),
        (
            declare("QQ", &[], &[]),
            "[is_prime([]), minimal_primes([3])]",
            "[true, []]",
        ),
    ] {
        assert_eq!(printed(&declaration.build()?, &[call])?, expected, "{call}");
    }
    Ok(())
}

#[test]
fn what_is_not_covered_is_refused() {
    let calls = [
        "radical",
        "minimal_primes",
        "associated_primes",
        "primary_decomposition",
        "is_prime",
        "is_primary",
        "noether_normalization",
    ];
    for (declaration, argument, word) in [
        (
            declare("QQ", &["x", "d"], &["[d, x] = 1"]),
            "[x]",
            "commutative",
        ),
        (declare("ZZ", &["x"], &[]), "[x]", "not over ZZ"),
        (declare("QQ(q)", &["x"], &[]), "[x]", "not over QQ(q)"),
        (declare("QQ", &["x"], &[]), "[(x, 1)]", "needs an ideal"),
    ] {
        for call in calls {
            let error = printed(
                &declaration.build().unwrap(),
                &[&format!("{call}({argument})")],
            )
            .unwrap_err();
            assert!(
                error.kind() == ErrorKind::Undefined && error.message().contains(word),
                "{call}: {error}"
            );
        }
    }
    assert!(printed(&ring("QQ", &["x"]), &["noether_normalization([1])"]).is_err());
}

#[test]
fn a_result_is_marked_unless_it_is_proved() -> Result<()> {
    let a = ring("QQ", &["u", "v", "w", "x", "y", "z"]);
    let cyclic = |length: usize| {
        (0..6)
            .map(|k| {
                (k..k + length)
                    .map(|i| a.variables()[i % 6].clone())
                    .collect::<Vec<_>>()
                    .join("*")
            })
            .collect::<Vec<_>>()
            .join(" + ")
    };
    let ideal = || a.ideal((1..6).map(cyclic).chain(["u*v*w*x*y*z - 1".into()]));

    let fast = Options::new().run(|| ideal()?.minimal_primes())?;
    let proved = Options::proved().run(|| ideal()?.minimal_primes())?;
    assert!(
        fast.probabilistic
            && fast.value.iter().all(Submodule::is_probabilistic)
            && !proved.probabilistic
    );
    assert_eq!(
        (sorted(&fast.value)?, proved.value.len()),
        (sorted(&proved.value)?, 36)
    );
    Ok(())
}
