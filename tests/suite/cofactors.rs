//! `lift` gives short cofactors, and does not wait for syzygies that are far out of reach.

use spbw::{Coefficients, Gsi, Options, Result, Ring, Submodule, families};

use crate::support::{afresh, combination, declare};

fn katsura(field: &str, n: i32) -> Result<Submodule> {
    let a = families::commutative(n as usize + 1)
        .coefficients(field)
        .build()?;
    let u = |i: i32| {
        if i.abs() <= n {
            format!("x{}", i.abs() + 1)
        } else {
            "0".to_owned()
        }
    };

    let linear = (-n..=n).map(u).collect::<Vec<_>>().join(" + ") + " - 1";
    let quadric = |m: i32| {
        let products: Vec<_> = (-n..=n).map(|i| format!("{}*{}", u(i), u(m - i))).collect();
        format!("{} - {}", products.join(" + "), u(m))
    };
    a.ideal((0..n).map(quadric).chain([linear]))
}

/// The cofactors of the last element of the basis multiply out to it.
fn last_element_lifts(module: &Submodule) -> Result<()> {
    let target = afresh(module).basis()?.pop().unwrap();
    let cofactors = module.lift([&target])?.remove(0);
    assert_eq!(combination(&cofactors.entries(), module), target);
    Ok(())
}

#[test]
fn cofactors_multiply_out_over_each_kind_of_field() -> Result<()> {
    for field in ["GF(32003)", "GF(2305843009213693951)", "QQ"] {
        let ideal = katsura(field, 5)?;
        last_element_lifts(&ideal)?;
        assert!(ideal.lift(["x1^3"]).is_err());
    }
    Ok(())
}

#[test]
fn cofactors_multiply_out_in_noncommutative_algebras() -> Result<()> {
    let weights: String = (-4..=4).map(|k| format!("(h + {})", 2 * k)).collect();
    last_element_lifts(&families::sl(2).build()?.ideal(["e^9", "f^9", &weights])?)?;

    let quantum = families::multiplicative_weyl(&["q"; 6]).build()?;
    let ideal = quantum.ideal([
        "x1^2 + 2*x2*x3 - x3*x4 + x4^2 + x1*x2",
        "x2^2 - x1*x3 + 3*x1*x4 + x3^2",
    ])?;
    let target = Options::new()
        .run(|| afresh(&ideal).basis())?
        .value
        .swap_remove(4);
    let cofactors = ideal.lift([quantum.vector(target.to_string())?])?.remove(0);
    assert_eq!(combination(&cofactors.entries(), &ideal), target);
    Ok(())
}

#[test]
fn a_generator_is_its_own_lift() -> Result<()> {
    let ideal = katsura("QQ", 14)?;
    let cofactors = ideal.lift([&ideal.generators()[3]])?.remove(0);
    assert_eq!(
        combination(&cofactors.entries(), &ideal),
        ideal.generators()[3]
    );
    Ok(())
}

#[test]
fn cofactors_in_a_polynomial_ring_are_reduced_modulo_the_syzygies() -> Result<()> {
    // The leading coefficients of one division in the thesis's Example 3.3.1.
    let ring: Coefficients = "QQ[x1]".parse()?;
    let generators = [
        ring.parse("-16*x1^2 + 4")?,
        ring.parse("-128*x1^3 - 32*x1^2 + 16*x1")?,
    ];
    let member = ring.parse("-2048*x1^3 - 768*x1^2 + 128*x1")?;

    let cofactors = ring.cofactors(&member, &generators)?;
    assert_eq!(
        cofactors,
        Some(vec![ring.parse("-64*x1")?, ring.parse("24")?])
    );
    Ok(())
}

#[test]
fn cofactors_over_the_integers_stay_short() -> Result<()> {
    let weyl = declare("ZZ[t]", &["d"], &["d*t = t*d + 1"])
        .order("deglex")
        .module_order("pot")
        .build()?;
    let generators = [
        ["2", "2 + 5*t"],
        ["5*d^2 + 6*t", "t + 5"],
        ["t + 2", "d^2 + 6*t^2"],
    ];
    let module = weyl.submodule(2, generators)?;
    let target = weyl.vector(["10", "0"])?;

    // The cofactors that the history alone gives take 25 MB.
    let cofactors = module.lift([&target])?.remove(0);
    assert!(cofactors.to_string().len() < 10_000);
    assert_eq!(combination(&cofactors.entries(), &module), target);
    Ok(())
}
