//! Identities that hold in every algebra, over every kind of ring.

use spbw::{Algebra, Declaration, Options, Result, Ring, families};

use crate::rings::RINGS;
use crate::support::{Choices, afresh, check, combination, declare, general, sample, vectors};

/// Algebras in which σ and δ act on the coefficients, or that have awkward orders or tails.
pub fn twisted() -> Vec<Declaration> {
    vec![
        families::sl(2).module_order("pot"),
        families::so3().coefficients("GF(7)").order("deglex"),
        families::q_heisenberg(1, "3")
            .coefficients("GF(32003)")
            .order("lex")
            .module_order("top"),
        families::quantum_matrices("2").coefficients("GF(11)"),
        families::mixed("1")
            .coefficients("GF(101)")
            .module_order("potrev"),
        families::shift("1").coefficients("ZZ"),
        families::extended_weyl(1),
        families::skew_polynomials(2, 3),
        families::diffusion(&["2", "3"]).coefficients("GF(7)"),
        declare(
            "QQ[x1]",
            &["x2", "x3"],
            &["x2*x1 = 2*x1*x2", "x3*x1 = 1/2*x1*x3", "x3*x2 = 3*x2*x3"],
        ),
        declare("GF(5)[s, t]", &["x"], &["x*s = t*x", "x*t = s*x"]),
        declare("GF(101)[t]", &["y"], &["y*t = t*y + t^2"]),
        declare("GF(7)(t)", &["x", "y"], &["x*t = (t + 1)*x", "y*x = t*x*y"]),
        declare("QQ(q, t)", &["d"], &["d*t = q*t*d + 1"]),
        declare("ZZ/12", &["x", "y"], &["y*x = 5*x*y + 2"]),
        declare("GF(3)", &["x", "y", "z"], &["y*x = x*y + z^3"]).order("weighted(2, 2, 1)"),
    ]
}

fn for_all(cases: u32, property: impl Fn(&Algebra, &mut Choices) -> Result<()>) {
    let weyl = RINGS.map(|ring| declare(ring, &["x", "d"], &["d*x = x*d + 1"]));
    for declaration in twisted().into_iter().chain(weyl) {
        let algebra = declaration.build().unwrap();
        println!("{algebra:?} over {}", algebra.coefficients());
        check(cases, |choices| property(&algebra, choices));
    }
}

#[test]
fn products_are_associative_and_read_back() {
    for_all(10, |a, choices| {
        let [f, g, h] = [(); 3].map(|()| sample(a, choices, 3, 4));
        assert_eq!((&f * &g) * &h, &f * (&g * &h));
        assert_eq!(&f * (&g + &h), &f * &g + &f * &h);
        assert_eq!(a.parse(&(&f * &g).to_string())?, f * g);
        Ok(())
    });
}

#[test]
fn division_satisfies_its_identity() {
    for_all(8, |a, choices| {
        let (divisors, f) = (
            a.submodule(2, vectors(a, choices, [3, 2, 2, 2]))?,
            vectors(a, choices, [1, 2, 4, 4]).remove(0),
        );
        for division in [divisors.divide(&f)?, divisors.top_divide(&f)?] {
            assert_eq!(
                combination(&division.quotients, &divisors) + &division.remainder,
                f
            );
            assert_eq!(
                divisors.top_divide(&division.remainder)?.remainder,
                division.remainder
            );
        }
        Ok(())
    });
}

#[test]
fn the_reduced_basis_depends_on_neither_the_generators_nor_the_method() {
    for_all(6, |a, choices| {
        let rank = choices.number::<usize>(1..=2);
        let mut generators = vectors(a, choices, [rank + 1, rank, 2, 3 - rank]);
        let module = a.submodule(rank, &generators)?;
        generators[0] = &generators[0] + sample(a, choices, 1, 1) * &generators[1];
        choices.shuffle(&mut generators);
        assert_eq!(a.submodule(rank, &generators)?.basis()?, module.basis()?);
        assert_eq!(general(|| afresh(&module).basis())?, module.basis()?);
        let basis = afresh(&module.reduced()?);
        for member in &generators {
            assert!(
                basis
                    .top_divide(sample(a, choices, 2, 2) * member)?
                    .remainder
                    .is_zero()
            );
        }
        for (g, h) in basis
            .generators()
            .iter()
            .zip(module.lift(basis.generators())?)
        {
            assert_eq!(combination(&h.entries(), &module), *g);
        }
        let f = vectors(a, choices, [1, rank, 3, 3]).remove(0);
        assert_eq!(
            module.normal_form(&f + &generators[0])?,
            general(|| module.normal_form(&f))?
        );
        Ok(())
    });
}

#[test]
fn syzygies_vanish_and_include_the_planted_one() {
    for_all(5, |a, choices| {
        let pair = a.ideal(vectors(a, choices, [2, 1, 2, 1]))?;
        let cofactors = [sample(a, choices, 2, 1), sample(a, choices, 1, 1)];
        let ideal = a.ideal(
            pair.generators()
                .into_iter()
                .chain([combination(&cofactors, &pair)]),
        )?;
        let syzygies = ideal.syzygies()?;
        assert!(
            syzygies
                .generators()
                .iter()
                .all(|h| combination(&h.entries(), &ideal).is_zero())
        );
        assert!(syzygies.contains([&cofactors[0], &cofactors[1], &-a.one()])?);
        assert_eq!(
            general(|| ideal.syzygies())?.generators(),
            afresh(&syzygies).basis()?
        );
        Ok(())
    });
}

#[test]
fn specialising_q_commutes_with_taking_a_basis() -> Result<()> {
    let generic = families::q_heisenberg(1, "q").build()?;
    check(15, |choices| {
        let q = choices.number::<u32>(1000..1_000_000).to_string();
        let special = families::q_heisenberg(1, &q).build()?;
        let specialised = |module: &spbw::Submodule| {
            special.ideal(
                module
                    .generators()
                    .iter()
                    .map(|g| g.to_string().replace('q', &q)),
            )
        };
        let ideal = generic.ideal(vectors(&generic, choices, [2, 1, 3, 2]))?;
        let basis = Options::new().run(|| ideal.reduced())?.value;
        assert_eq!(
            specialised(&basis)?.generators(),
            specialised(&ideal)?.basis()?
        );
        Ok(())
    });
    Ok(())
}
