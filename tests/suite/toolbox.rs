//! The identities of matrices, products of ideals, centres, substitutions and homology.

use spbw::{Algebra, BigInt, Element, Matrix, Result, Ring, Submodule};

use crate::support::{Choices, check, declare, family, printed, sample, vectors};

fn algebras() -> Vec<Algebra> {
    let declarations = [
        family("weyl(1)").coefficients("GF(101)"),
        family("sl(2)").coefficients("GF(5)"),
        family("multiplicative_weyl(2)").coefficients("GF(7)"),
        family("shift(1)").coefficients("GF(3)"),
        family("exterior(3)"),
        family("quantum_torus(2)").coefficients("GF(7)"),
        declare("GF(101)", &["x", "y"], &[]),
    ];
    declarations
        .iter()
        .map(|declaration| declaration.build().unwrap())
        .collect()
}

fn for_each_algebra(cases: u32, property: impl Fn(&Algebra, &mut Choices) -> Result<()>) {
    for algebra in algebras() {
        check(cases, |choices| property(&algebra, choices));
    }
}

/// A product of elementary matrices of size 3, which has an inverse.
fn invertible(a: &Algebra, choices: &mut Choices) -> Result<Matrix> {
    let mut product = a.identity(3)?;
    for (i, j) in [(0, 1), (1, 2), (2, 0)] {
        let mut rows: Vec<_> = a
            .identity(3)?
            .rows()
            .iter()
            .map(|row| row.entries())
            .collect();
        rows[i][j] = sample(a, choices, 2, 1);
        product = product.product(&a.matrix(3, rows)?)?;
    }
    Ok(product)
}

#[test]
fn inverses_of_matrices_multiply_to_the_identity() {
    for_each_algebra(4, |a, choices| {
        let square = invertible(a, choices)?;
        let wide = a.matrix(3, &square.rows()[..2])?;
        let tall = a.matrix(3, &square.transpose().rows()[..2])?.transpose();

        assert_eq!(
            wide.product(&wide.right_inverse()?.unwrap())?,
            a.identity(2)?
        );
        assert_eq!(
            tall.left_inverse()?.unwrap().product(&tall)?,
            a.identity(2)?
        );
        assert!(wide.left_inverse()?.is_none() && tall.right_inverse()?.is_none());
        assert_eq!(square.left_inverse()?, square.right_inverse()?);
        assert_eq!(square.pow(3)?, square.product(&square.product(&square)?)?);

        // The rows of an invertible matrix split off, and what is left is free.
        let presentation = wide.row_module();
        assert!(presentation.is_projective()?);
        assert_eq!(presentation.projective_dimension()?, 0);
        Ok(())
    });
}

fn principal(a: &Algebra, choices: &mut Choices) -> Result<Submodule> {
    a.ideal([sample(a, choices, 2, 2)])
}

#[test]
fn products_of_ideals_hold_all_products_and_are_associative() {
    for_each_algebra(4, |a, choices| {
        let (i, j, k) = (
            principal(a, choices)?,
            principal(a, choices)?,
            principal(a, choices)?,
        );
        let [f, g] = [&i, &j].map(|ideal| ideal.generators()[0].entries().remove(0));
        let [r, s] = [(); 2].map(|()| sample(a, choices, 2, 2));

        let product = i.product(&j)?;
        assert!(product.contains(&r * &f * &s * &g)? && j.includes(&product)?);
        assert!(i.two_sided()?.includes(&product)?);
        assert!(product.product(&k)?.equals(&i.product(&j.product(&k)?)?)?);
        assert!(
            i.product(&j.sum(&k)?)?
                .equals(&product.sum(&i.product(&k)?)?)?
        );
        assert!(i.pow(3)?.equals(&i.product(&i)?.product(&i)?)?);

        let on_right = i.right()?.product(&j.right()?)?;
        assert!(on_right.contains(&f * &r * &g * &s)? && i.right()?.includes(&on_right)?);
        assert!(
            i.right()?
                .pow(2)?
                .equals(&i.right()?.product(&i.right()?)?)?
        );
        Ok(())
    });
}

#[test]
fn central_elements_commute() {
    for a in algebras() {
        let centre = a.center(5).unwrap();
        assert!(a.is_one(&centre[0]));

        check(4, |choices| {
            let f = sample(&a, choices, 3, 2);
            assert!(centre.iter().all(|z| z.commutator(&f).is_zero()));

            let centralizer = a.centralizer([&f], 5)?;
            assert!(centralizer.len() >= centre.len());
            assert!(centralizer.iter().all(|z| z.commutator(&f).is_zero()));
            Ok(())
        });
    }
}

#[test]
fn substitutions_are_homomorphisms() -> Result<()> {
    let maps: [(_, &[_]); 5] = [
        (family("weyl(1)"), &[("x1", "-d1"), ("d1", "x1 + d1^2")]),
        (
            declare("QQ[x]", &["d"], &["[d, x] = 1"]),
            &[("x", "-d"), ("d", "x")],
        ),
        (family("operators(Dx)"), &[("x", "1/x"), ("Dx", "-x^2*Dx")]),
        (
            family("uq_sl2(2)"),
            &[("E", "F"), ("F", "E"), ("K", "K^-1")],
        ),
        (
            declare("QQ[i]/(i^2 + 1)", &["x", "y"], &[]),
            &[("i", "-i"), ("x", "i*y")],
        ),
    ];

    for (declaration, images) in maps {
        let a = declaration.build()?;
        let map = a.substitution(images.iter().copied())?;
        let image = |f: &Element| Ok::<_, spbw::Error>(map.apply(f)?.entries().remove(0));

        assert_eq!(map.apply(images[0].0)?, a.vector(images[0].1)?);
        check(8, |choices| {
            let [f, g] = [(); 2].map(|()| sample(&a, choices, 3, 3));
            assert_eq!(
                image(&(&f * &g + &f))?,
                image(&f)? * image(&g)? + image(&f)?
            );
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn a_substitution_that_is_no_map_names_what_it_breaks() -> Result<()> {
    let refusals = [
        (
            declare("QQ(q)[t]", &["x"], &["x*t = t^2*x"]),
            ("q", "1"),
            "denominator",
        ),
        (family("weyl(1)"), ("x1", "2*x1"), "d1*x1 = x1*d1 + 1"),
        (family("operators(Sn)"), ("n", "2*n"), "Sn*n = (n + 1)*Sn"),
        (family("quaternions(-1, -1)"), ("i", "2*i"), "i^2 + 1 = 0"),
        (family("quantum_torus(2)"), ("x1", "x1 + 1"), "inverse"),
        (
            family("commutative(1)").coefficients("QQ(q)"),
            ("q", "2"),
            "denominator",
        ),
        (
            family("commutative(1)").coefficients("QQ[a]/(a^2 - 2)"),
            ("a", "a + 1"),
            "a^2 - 2",
        ),
    ];
    for (declaration, image, reason) in refusals {
        let error = declaration.build()?.substitution([image]).unwrap_err();
        assert!(error.message().contains(reason), "{error}");
    }
    Ok(())
}

#[test]
fn an_element_is_the_sum_of_its_parts() {
    for_each_algebra(6, |a, choices| {
        let f = sample(a, choices, 4, 3);
        let mut sum = a.zero();
        for term in f.summands() {
            let monomial = term.leading_monomial();
            assert_eq!(f.coefficient(&monomial)?, term.leading_coefficient());
            assert!(term.degree() <= f.degree());
            sum = sum + term.leading_coefficient() * monomial;
        }
        assert_eq!(sum, f);
        assert_eq!(f.summands().first().unwrap_or(&f), &f.leading_term());
        Ok(())
    });
}

fn dimension(module: Result<Submodule>) -> Result<BigInt> {
    Ok(module?.vdim()?.expect("the dimension is finite"))
}

/// An ideal that holds a power of each variable, and one more random element without a constant term.
fn artinian(a: &Algebra, choices: &mut Choices) -> Result<Submodule> {
    let f = a.parse("x")? * sample(a, choices, 2, 1) + a.parse("y")? * sample(a, choices, 2, 1);
    a.ideal([a.parse("x^3")?, a.parse("y^2")?, f])
}

/// In the plane and in the quantum plane the Euler characteristic of two modules of finite length is 0.
/// The first is computed over the algebra, and the second over the field.
#[test]
fn ext_and_tor_have_euler_characteristic_zero_and_begin_with_hom() -> Result<()> {
    for relations in [&[][..], &["y*x = 3*x*y"]] {
        let a = declare("GF(101)", &["x", "y"], relations).build()?;
        check(8, |choices| {
            let (m, n) = (artinian(&a, choices)?, artinian(&a, choices)?);
            let ext = |i| dimension(m.ext_into(i, &n));
            let tor = |i| dimension(m.right()?.tor(i, &n));
            assert_eq!((ext(0)? + ext(2)?, ext(3)?), (ext(1)?, 0.into()));
            assert_eq!((tor(0)? + tor(2)?, tor(3)?), (tor(1)?, 0.into()));

            let maps = m.hom(&n)?;
            assert_eq!(ext(0)?, maps.len().into());
            for map in maps {
                assert!(n.includes(&m.matrix().product(&map)?.row_module())?);
            }
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn pruning_keeps_the_quotient_and_leaves_no_needless_relation() {
    for_each_algebra(4, |a, choices| {
        let mut rows = vectors(a, choices, [2, 2, 2, 2]);
        rows.push(a.vector([sample(a, choices, 2, 1), a.one()])?);
        rows.push(sample(a, choices, 2, 1) * &rows[0] + &rows[1]);

        let module = a.submodule(2, rows)?;
        let pruned = module.prune()?;
        assert_eq!(
            (pruned.rank(), pruned.gkdim()?, pruned.vdim()?),
            (1, module.gkdim()?, module.vdim()?)
        );

        let relations = pruned.generators();
        for (k, relation) in relations.iter().enumerate().filter(|(_, f)| !f.is_zero()) {
            let others = relations[..k].iter().chain(&relations[k + 1..]);
            assert!(!a.submodule(1, others)?.contains(relation)?);
        }
        Ok(())
    });
}

#[test]
fn the_toolbox_has_its_known_values() -> Result<()> {
    let known = [
        ("weyl(1)", "[x1]*[x1] == [x1]", "true"),
        ("weyl(1)", "dependencies([x1*d1], [d1^2])", "[y1^2 - y1]"),
        ("weyl(1)", "projective_dimension([(x1, d1), (0, 0)])", "0"),
        ("weyl(1)", "projective_dimension([1])", "-1"),
        ("sl(2)", "dependencies([h], [e, h - 2, f^3])", "[y1 - 2]"),
        ("sl(2)", "dependencies([f], [e, h - 2, f^3])", "[y1^3]"),
        ("sl(2)", "vdim(ext([e, f, h], 3, [e, f, h]))", "1"),
        ("uq_sl2(q)", "dependencies([K, K^-1])", "[y1*y2 - 1]"),
        (
            "uq_sl2(q)",
            "[degree(E*K^-2), degree(E*K^-2, K^-1)]",
            "[3, 2]",
        ),
        ("operators(Dx)", "dependencies([Dx], [x*Dx - 3])", "[y1^4]"),
        (
            "operators(Dx)",
            "dependencies([Dx^2, Dx^3])",
            "[y1^3 - y2^2]",
        ),
        (
            "operators(Sn)",
            "dependencies([Sn], [n*Sn - 2*n - 2])",
            "[y1^2 - 4*y1 + 4]",
        ),
        (
            "shift(1)",
            "[lc(t^2*s + 1), degree(t^2*s), degree(t^2*s, t)]",
            "[t^2, 1, 2]",
        ),
        ("exterior(2)", "vdim(tor([e1, e2], 3, [e1, e2]))", "4"),
        ("exterior(2)", "is_projective([e1])", "false"),
        ("clifford(1, 1)", "projective_dimension([e1 - 1])", "0"),
        ("commutative(x, y)", "tor([x], 1, [x*y])", "[(x,)]"),
        (
            "commutative(x, y)",
            "betti([x^2, x*y, y^2], 1).total",
            "[1, 3]",
        ),
        (
            "commutative(x, y)",
            "resolution([x, y, x + y], 1)",
            "[[y, x]]",
        ),
    ];
    for (call, expression, value) in known {
        assert_eq!(
            printed(&family(call).build()?, &[expression])?,
            value,
            "{expression}"
        );
    }

    let residues = declare("ZZ/6", &["x"], &[]).build()?;
    assert_eq!(
        printed(
            &residues,
            &["[projective_dimension([2]), projective_dimension([2, x])]"]
        )?,
        "[0, 1]"
    );
    Ok(())
}
