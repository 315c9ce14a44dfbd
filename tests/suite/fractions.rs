//! Exact work over K(t…): the packed arithmetic, and bases on factored fractions.

use spbw::{Coefficients, Options, Result, Ring};

use crate::support::{afresh, by_path, check, declare, general, sample, vectors};

const FACTORED: &str = "basis: Buchberger's algorithm on factored fractions";

/// In the small fields nearly every point is unlucky.
const BASES: [&str; 5] = ["QQ", "GF(2)", "GF(7)", "GF(32003)", "GF(1099511627791)"];

/// An extension of degree 1 is the same field, but its polynomials have no packed form.
#[test]
fn packed_fractions_agree_with_unpacked_ones() -> Result<()> {
    for base in BASES {
        let packed: Coefficients = format!("{base}(r, s, t)").parse()?;
        let unpacked: Coefficients = format!("{base}[a]/(a - 1)(r, s, t)").parse()?;

        // The second scale is the prime at which images are taken, and the third has several digits.
        for scale in ["1", "2147483647", "(3^90 + 2)"] {
            check(8, |choices| {
                let [f, g, h, k] = [(); 4].map(|_| packed.format(&sample(&packed, choices, 3, 2)));
                let common = format!("({scale}*r*s*({h}) + t^3 + {k})");
                let text = format!("({common}^2*({f}))/({common}*(s^3 + {g})) + 1/{common}");

                let found = packed.parse(&text)?;
                assert_eq!(
                    found,
                    packed.parse(&format!("{common}*({f})/(s^3 + {g}) + 1/{common}"))?
                );
                if scale == "1" {
                    let expected = unpacked.parse(&text)?;
                    assert_eq!(unpacked.parse(&packed.format(&found))?, expected);
                }
                Ok(())
            });
        }
    }
    Ok(())
}

#[test]
fn bases_and_normal_forms_are_those_of_the_general_algorithm() -> Result<()> {
    let relations: [&[&str]; 8] = [
        &[],
        &["y*x = s*x*y + t"],
        &["x*s = s*x + 1", "y*t = t*y + 1"],
        &["x*s = s*x + s^2", "y*t = t*y + y"],
        &["x*t = s*t*x", "y*t = t*y/s"],
        &["x*s = s*x + x + 1"],
        &["x*s = t*x", "x*t = s*x"],
        &["x*s = s^2*x"],
    ];
    for base in BASES {
        for relations in relations {
            let a = declare(&format!("{base}(s, t)"), &["x", "y"], relations).build()?;
            check(4, |choices| {
                let rank = choices.number::<usize>(1..=2);
                let module = a.submodule(rank, vectors(&a, choices, [2, rank, 4 - rank, 2]))?;
                let vector = vectors(&a, choices, [1, rank, 3, 4]).remove(0);

                let fast = by_path(FACTORED, Options::proved(), || {
                    Ok((module.basis()?, module.normal_form(&vector)?))
                })?;
                let module = afresh(&module);
                let expected = general(|| Ok((module.basis()?, module.normal_form(&vector)?)))?;
                assert_eq!(fast.value, expected);
                Ok(())
            });
        }
    }
    Ok(())
}

#[test]
fn denominators_that_share_parts_are_split() -> Result<()> {
    let generators = [
        "(s^2 - t^2)*x^2 + (s + t)*y + (s - t)^2",
        "(s + t)^2*(s*t + 1)*y^2 + (s^2*t^2 - 1)*x + s^3 + t^3",
    ];
    for base in BASES {
        for relations in [&[][..], &["x*s = s*x + x", "y*t = t*y + 1"]] {
            let a = declare(&format!("{base}(s, t)"), &["x", "y"], relations).build()?;
            let ideal = a.ideal([
                generators[0],
                &format!("x*({})", generators[0]),
                "(s - t)*x^2*y",
            ])?;
            let fast = by_path(FACTORED, Options::proved(), || ideal.basis())?;
            assert_eq!(fast.value, general(|| afresh(&ideal).basis())?);
        }

        let a = declare(&format!("{base}(s, t)"), &["x", "y"], &[]).build()?;
        let ideal = a.ideal(generators)?;
        let fast = by_path(FACTORED, Options::proved(), || ideal.basis())?;
        assert_eq!(fast.value, general(|| afresh(&ideal).basis())?);
    }
    Ok(())
}

#[test]
fn a_degree_beyond_the_packed_form_goes_to_the_general_algorithm() -> Result<()> {
    let a = declare("QQ(t)", &["x", "y"], &[]).build()?;
    let ideal = a.ideal(["x - t^20000*y", "x^2 - 1"])?;
    let path = "basis: Buchberger's algorithm over the coefficient ring";
    let found = by_path(path, Options::proved(), || ideal.basis())?;
    assert_eq!(
        found.value,
        a.ideal(["x - t^20000*y", "y^2 - 1/t^40000"])?.basis()?
    );
    Ok(())
}
