//! The worked examples of Jiménez Tafur (2010), on the default path and on the general algorithm.

use std::sync::{Arc, Mutex};

use spbw::{Algebra, Homomorphism, Options, Result, Submodule};

use crate::support::{combination, declare, general};

const M: [[&str; 2]; 2] = [["x1^2*x2^2", "x2*x3"], ["2*x1*x2*x3", "x2"]];
const N: [[&str; 2]; 2] = [
    ["(2*x1 + 1)*x2^2", "x2*x3"],
    ["(4*x1^2 + x1)*x2^3", "x1*x2^2*x3"],
];
/// The generators of Syz(H) that the thesis prints.
const PRINTED: [[&str; 3]; 2] = [
    [
        "2*x1^2 - 1/2*x1 + x1^2*x2 - 1/2*x1*x2",
        "-2*x1 + 1/2 - 2*x1^2*x2 + x1*x2",
        "4*x1^2 - 3*x1 + 1/2",
    ],
    [
        "1/2*x1 + 2*x1^2*x2 + 1/2*x1*x2 + x1^2*x2^2",
        "-1/2 - 2*x1^2*x2^2 - 3/2*x1*x2",
        "4*x1^2*x2 - 1/2*x1*x2 + x1 - 1/2",
    ],
];

fn o3() -> Result<Algebra> {
    declare(
        "QQ[x1]",
        &["x2", "x3"],
        &["x2*x1 = 2*x1*x2", "x3*x1 = 1/2*x1*x3", "x3*x2 = 3*x2*x3"],
    )
    .order("deglex")
    .build()
}

fn both_ways(example: impl Fn(&Algebra) -> Result<()> + Sync) -> Result<()> {
    example(&o3()?)?;
    general(|| example(&o3()?))
}

fn map(a: &Algebra) -> Result<(Submodule, Homomorphism)> {
    let m = a.submodule(2, M)?;
    Ok((
        m.clone(),
        Homomorphism::new(&m, &a.submodule(2, N)?, [["1", "2"], ["x1", "1"]])?,
    ))
}

#[test]
fn example_2_2_1() -> Result<()> {
    both_ways(|_| {
        let a = declare(
            "QQ",
            &["x", "y", "z"],
            &["y*x = 2*x*y", "z*y = 2*y*z", "z*x = 1/2*x*z + y"],
        )
        .order("deglex")
        .build()?;
        let division = a
            .submodule(3, ["(x*y, z, z)", "(x*z, y, x)"])?
            .top_divide("(x^2*y*z + x*z, y^2*z, z^2)")?;
        assert_eq!(division.quotients, [a.parse("x*z - 1/2*y")?, a.parse("0")?]);
        assert_eq!(
            division.remainder,
            a.vector("(x*z, y^2*z - x*z^2 + 1/2*y*z, z^2 - x*z^2 + 1/2*y*z)")?
        );
        Ok(())
    })
}

#[test]
fn example_2_3_1() -> Result<()> {
    both_ways(|a| {
        let (m, third) = (a.submodule(2, M)?, ["0", "12*x2*x3^2 - 9/4*x1*x2^2"]);
        assert_eq!(
            a.vector(M[0])?.s_element(&a.vector(M[1])?)?,
            a.vector(third)?
        );
        let printed = a.submodule(2, [M[0], M[1], third])?;
        assert!(!m.is_basis()? && printed.is_basis()? && m.equals(&printed)?);
        assert_eq!(
            m.reduced()?.to_string(),
            "[(x1*x2*x3, 1/2*x2), (x1^2*x2^2, x2*x3), (0, x2*x3^2 - 3/16*x1*x2^2)]"
        );
        Ok(())
    })
}

#[test]
fn the_steps_of_example_2_3_1_are_the_thesis_s() -> Result<()> {
    let (lines, a) = (Arc::new(Mutex::new(String::new())), o3()?);
    let shared = lines.clone();
    Options::new()
        .on_step(move |line| shared.lock().unwrap().push_str(line))
        .run(|| a.submodule(2, M)?.basis())?;
    let lines = lines.lock().unwrap();
    assert!(
        lines.contains("S = 4*x3*f1 - 9/4*x1*x2*f2 = (12*x2*x3^2 - 9/4*x1*x2^2)*e2"),
        "{lines}"
    );
    assert!(
        lines.ends_with("{f1, f2, f3} is a Gröbner basis."),
        "{lines}"
    );
    Ok(())
}

#[test]
fn example_2_3_2() -> Result<()> {
    both_ways(|a| {
        let n = a.submodule(2, N)?;
        assert!(n.is_basis()?);
        assert_eq!(n.basis()?, [a.vector("((x1 + 1/2)*x2^2, 1/2*x2*x3)")?]);
        Ok(())
    })
}

#[test]
fn example_3_1_1() -> Result<()> {
    both_ways(|a| {
        assert_eq!(a.submodule(2, M)?.syzygies()?.generators(), []);
        Ok(())
    })
}

#[test]
fn example_3_1_2() -> Result<()> {
    both_ways(|a| {
        assert_eq!(
            a.submodule(2, N)?.syzygies()?.generators(),
            [a.vector("(x1*x2, -1)")?]
        );
        Ok(())
    })
}

#[test]
fn example_3_3_1() -> Result<()> {
    both_ways(|a| {
        let ((m, phi), n) = (map(a)?, a.submodule(2, N)?.generators());
        let printed = PRINTED.map(|h| combination(&a.vector(&h[..2]).unwrap().entries(), &m));
        assert!(phi.kernel()?.equals(&a.submodule(2, printed)?)?);
        assert_eq!(
            phi.image().generators(),
            [
                &n[0] + a.parse("2")? * &n[1],
                a.parse("x1")? * &n[0] + &n[1]
            ]
        );
        Ok(())
    })
}

#[test]
fn appendix_a() -> Result<()> {
    both_ways(|a| {
        let h = ["(1, 2)", "(x1, 1)", "(x1*x2, -1)"];
        let syzygies = a.submodule(2, h)?.syzygies()?;
        assert!(
            syzygies.equals(&a.submodule(3, PRINTED)?)?
                && !syzygies.equals(&a.submodule(3, &PRINTED[..1])?)?
        );
        let basis = a.submodule(
            2,
            [h, ["(0, 2*x1 - 1)", "(0, 2*x1*x2 + 1)", "(0, -2*x1 + 1/2)"]].concat(),
        )?;
        let division = basis.divide("(0, 1)")?;
        assert!(basis.is_basis()? && division.remainder.is_zero());
        assert_eq!(
            division.quotients.iter().filter(|q| !q.is_zero()).count(),
            2,
            "e2 needs two leading coefficients at once"
        );
        Ok(())
    })
}

#[test]
fn appendix_b() -> Result<()> {
    both_ways(|a| {
        let (m, phi) = map(a)?;
        for h in PRINTED {
            let cofactors = a.vector(&h[..2])?.entries();
            assert!(
                combination(&cofactors, &phi.image()).is_zero()
                    && !combination(&cofactors, &m).is_zero()
            );
        }
        Ok(())
    })
}
