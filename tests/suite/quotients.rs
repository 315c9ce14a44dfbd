//! Quotient algebras, inverses, and quotient rings as coefficients.

use spbw::{Algebra, Element, ErrorKind, Result, Ring, Submodule};

use crate::support::{
    afresh, check, combination, declare, family, general, printed, sample, vectors,
};

/// Quotients of every kind, over small rings so that random problems stay small.
pub fn quotients() -> Vec<Algebra> {
    let circle = "GF(101)[u, v]/(u^2 + v^2 - 1)";
    let declarations = [
        family("exterior(4)"),
        family("clifford(1, -1, 0)").module_order("pot"),
        family("clifford(1, 2)").coefficients("ZZ"),
        family("quaternions(-1, -3)"),
        family("quantum_torus(3)").coefficients("GF(7)"),
        family("uq_sl2(2)").coefficients("GF(101)"),
        family("oq_sl2(2)").coefficients("GF(101)"),
        family("generalized_weyl(h^2 - 3*h)").coefficients("GF(101)"),
        family("sl(2)")
            .coefficients("GF(3)")
            .modulo(["e^3", "f^3", "h^3 = h"]),
        declare("GF(101)[n]", &["S"], &["S*n = (n + 1)*S"]).invertible(["S"]),
        declare("GF(101)[t, 1/t]", &["d"], &["[d, t] = 1"]),
        declare("QQ[t]/(t^3)", &["w"], &["[w, t] = t"]),
        declare(circle, &["r"], &["[r, u] = -v", "[r, v] = u"]),
        declare("ZZ", &["x", "y"], &[]).modulo(["12", "2*x = y^2"]),
        declare("GF(5)[s, t]/(s*t)", &["x"], &["x*s = t*x", "x*t = s*x"]),
        declare("GF(7)(t)", &["d"], &["[d, t] = 1"]).modulo(["d^7"]),
    ];
    declarations
        .iter()
        .map(|declaration| declaration.build().unwrap())
        .collect()
}

fn for_each_quotient(
    cases: u32,
    property: impl Fn(&Algebra, &mut crate::support::Choices) -> Result<()>,
) {
    for algebra in quotients() {
        check(cases, |choices| property(&algebra, choices));
    }
}

#[test]
fn quotients_are_rings_whose_elements_read_back() {
    for_each_quotient(12, |a, choices| {
        let [f, g, h] = [(); 3].map(|()| sample(a, choices, 3, 3));
        assert_eq!((&f * &g) * &h, &f * (&g * &h));
        assert_eq!(&f * (&g - &h), &f * &g + -(&f * &h));
        assert_eq!(a.parse(&(&f * &g).to_string())?, &f * &g);
        Ok(())
    });
}

#[test]
fn bases_syzygies_and_cofactors_satisfy_their_identities() {
    for_each_quotient(6, |a, choices| {
        let rank = choices.number(1..=2);
        let module = a.submodule(rank, vectors(a, choices, [2, rank, 2, 2]))?;
        let basis = module.basis()?;
        assert_eq!(basis, general(|| afresh(&module).basis())?);
        assert!(module.reduced()?.is_basis()?);

        for syzygy in module.syzygies()?.generators() {
            assert!(!syzygy.is_zero() && combination(&syzygy.entries(), &module).is_zero());
        }
        for (g, cofactors) in basis.iter().zip(module.lift(&basis)?) {
            assert_eq!(&combination(&cofactors.entries(), &module), g);
        }

        let f = vectors(a, choices, [1, rank, 3, 3]).remove(0);
        let division = module.divide(&f)?;
        assert_eq!(
            combination(&division.quotients, &module) + &division.remainder,
            f
        );
        assert_eq!(
            module.normal_form(&f)?,
            module.normal_form(division.remainder)?
        );
        Ok(())
    });
}

/// Σ generators_i·cofactors_i.
fn right_combination(module: &Submodule, cofactors: Vec<Element>) -> Element {
    let products = module
        .generators()
        .into_iter()
        .zip(cofactors)
        .map(|(g, c)| &g.entries()[0] * c);
    products.fold(module.algebra().zero(), |sum, product| sum + product)
}

#[test]
fn right_modules_take_their_cofactors_on_the_right() {
    for_each_quotient(4, |a, choices| {
        let module = a.submodule(1, vectors(a, choices, [2, 1, 2, 2]))?.right()?;
        for syzygy in module.syzygies()?.generators() {
            assert!(right_combination(&module, syzygy.entries()).is_zero());
        }

        let member = right_combination(
            &module,
            vec![sample(a, choices, 2, 2), sample(a, choices, 2, 1)],
        );
        assert!(module.contains(&member)?);
        assert_eq!(
            right_combination(&module, module.lift([&member])?[0].entries()),
            member
        );
        Ok(())
    });
}

#[test]
fn the_first_maps_of_a_resolution_are_exact() {
    for_each_quotient(3, |a, choices| {
        let module = a.submodule(1, vectors(a, choices, [2, 1, 2, 2]))?;
        let maps = module.resolution_up_to(3)?;

        let mut expected = module;
        for map in &maps {
            assert!(map.equals(&expected)?);
            expected = map.syzygies()?;
        }
        assert!(maps.len() == 3 || expected.basis()?.is_empty());
        Ok(())
    });
}

/// Multiplication by f is linear, so its kernel and its image have dimensions that add up. This shows
/// that no syzygy is missing.
#[test]
fn syzygies_are_complete_in_finite_dimension() -> Result<()> {
    for (call, dimension) in [("exterior(4)", 16), ("clifford(1, 0, -1)", 8)] {
        let a = family(call).build()?;
        check(20, |choices| {
            let module = a.submodule(2, vectors(&a, choices, [3, 2, 3, 3]))?;
            let (cokernel, image) = (module.vdim()?.unwrap(), module.syzygies()?.vdim()?.unwrap());
            assert_eq!(cokernel + image, (2 * dimension).into());
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn a_quotient_agrees_with_its_ideal_in_the_cover() -> Result<()> {
    let cover = family("sl(2)").coefficients("GF(101)").build()?;
    let casimir = "4*e*f + h^2 - 2*h - 8";
    let (ideal, quotient) = (
        cover.ideal([casimir])?.two_sided()?,
        cover.modulo([casimir])?,
    );

    check(12, |choices| {
        let [f, g, h] = [(); 3].map(|()| sample(&cover, choices, 2, 3).to_string());
        let (above, below) = (
            cover.ideal([&f, &g])?.sum(&ideal)?,
            quotient.ideal([&f, &g])?,
        );
        assert_eq!(
            above.normal_form(&h)?.to_string(),
            below.normal_form(&h)?.to_string()
        );
        assert_eq!(above.hilbert_series()?, below.hilbert_series()?);
        Ok(())
    });
    Ok(())
}

#[test]
fn functions_on_quotients_have_their_known_values() -> Result<()> {
    let circle = declare("QQ", &["x", "y"], &[])
        .modulo(["x^2 + y^2 = 1"])
        .build()?;
    let laurent = declare("QQ", &["x", "y"], &[]).invertible(["x"]).build()?;
    let exterior = family("exterior(3)").build()?;
    let quantum = family("uq_sl2(2)").build()?;

    let known = [
        (&circle, "solve([5*x - 3])", "[[3/5, -4/5], [3/5, 4/5]]"),
        (&circle, "saturate([x*y], y)", "[x, y^2 - 1]"),
        (&circle, "radical_member(x, [y - 1])", "true"),
        (&circle, "projective_dimension([x, y - 1])", "1"),
        (
            &laurent,
            "solve([x^2 - 4, x*y - 1])",
            "[[-2, -1/2], [2, 1/2]]",
        ),
        (&laurent, "eliminate([x*y - 1, x^-2 - 4], [x])", "[y^2 - 4]"),
        (&laurent, "len(resolution([x + x^-1, y^2 - x^-1]))", "2"),
        (&laurent, "torsion([x^-1*y*(x - 1)]) == [1]", "true"),
        (&exterior, "gb([e1*e2 + e3])", "[e2*e3, e1*e3, e1*e2 + e3]"),
        (&exterior, "is_gb([e1*e2 + e3])", "false"),
        (&exterior, "hilbert_series([])", "1 + 3*t + 3*t^2 + t^3"),
        (
            &exterior,
            "(1 + e1 + e2*e3)^-1",
            "2*e1*e2*e3 - e2*e3 - e1 + 1",
        ),
        (
            &exterior,
            "[grade([e1, e2, e3]), vdim(ext([e1, e2, e3], 0)), vdim(ext([e1], 2))]",
            "[0, 1, 0]",
        ),
        (&exterior, "betti([(e1, 1), (e2, 0)], 2).total", "[1, 1, 1]"),
        (&quantum, "len(resolution([E, K - 4, F^3]))", "3"),
    ];
    for (algebra, expression, value) in known {
        assert_eq!(printed(algebra, &[expression])?, value, "{expression}");
    }
    Ok(())
}

#[test]
fn what_has_no_meaning_in_a_quotient_is_refused_with_the_reason() -> Result<()> {
    let cusp = declare("QQ", &["x", "y"], &[])
        .modulo(["x^2 = y^3"])
        .build()?;
    let refusals = [
        ("torsion([x])", ErrorKind::Undefined, "zero divisors"),
        ("bfunction(x)", ErrorKind::Undefined, "quotient"),
        ("implicitize([x], [x])", ErrorKind::Undefined, "quotient"),
        ("betti([x, y], 2)", ErrorKind::Undefined, "homogeneous"),
        ("1/x", ErrorKind::Undefined, "inverse"),
        ("resolution([x, y])", ErrorKind::Limit, "resolution(M, n)"),
        (
            "projective_dimension([x, y])",
            ErrorKind::Limit,
            "resolution(M, n)",
        ),
    ];
    for (expression, kind, reason) in refusals {
        let error = printed(&cusp, &[expression]).unwrap_err();
        assert!(
            error.kind() == kind && error.message().contains(reason),
            "{expression}: {error}"
        );
    }
    Ok(())
}

/// The opposite algebra lists the variables backwards, so an inverse changes its neighbours there.
#[test]
fn inverses_keep_their_variables_in_right_modules() -> Result<()> {
    let skew = ["K*x = 2*x*K", "K*y = 3*y*K"];
    let mut algebras = vec![declare("QQ[K, 1/K]", &["x", "y"], &["[x, K] = K"]).build()?];
    for variables in [["K", "x", "y"], ["x", "K", "y"], ["x", "y", "K"]] {
        algebras.push(declare("QQ", &variables, &skew).invertible(["K"]).build()?);
    }

    let known = [
        ("ext([x], 1)", "[(x,)]  # right module"),
        ("prune(right([y]))", "[y]  # right module"),
        ("prune(right([(K^-1, x)]))", "[(0,)]  # right module"),
        ("eliminate(right([K - 1]), [K])", "[]  # right module"),
        ("len(resolution(right([K^-1 - y])))", "1"),
        ("vdim(ext([(K^-1, x), (0, 1)], 1))", "0"),
    ];
    for a in algebras {
        for (expression, value) in known {
            assert_eq!(printed(&a, &[expression])?, value, "{expression} in {a:?}");
        }
    }
    Ok(())
}

#[test]
fn the_ext_of_one_regular_relation_is_its_right_ideal() {
    for_each_quotient(4, |a, choices| {
        let ideal = a.ideal([sample(a, choices, 2, 2)])?;
        if a.is_domain() && !ideal.basis()?.is_empty() {
            assert_eq!(ideal.ext(1)?.gkdim()?, ideal.right()?.gkdim()?);
        }
        Ok(())
    });
}
