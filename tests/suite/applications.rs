//! Bernstein–Sato polynomials, polynomial systems and numerical semigroups.

use spbw::frontend::Problem;
use spbw::{
    Algebra, BigRational, Element, NumericalSemigroup, Options, RealNumber, Result, Ring,
    Submodule, families,
};

use crate::support::{check, declare, root, sample};

/// A range that holds f's values on the box of a point's intervals.
fn range(f: &Element, point: &[RealNumber]) -> (BigRational, BigRational) {
    let intervals: Vec<_> = point.iter().map(|x| x.interval(120)).collect();
    f.terms()
        .fold(Default::default(), |(low, high), (c, exponents)| {
            let c = f.algebra().coefficients().to_rational(c).unwrap();
            let factors = exponents
                .iter()
                .zip(&intervals)
                .flat_map(|(&e, interval)| std::iter::repeat_n(interval, e as usize));
            let (a, b) = factors.fold((c.clone(), c), |(a, b), (x, y)| {
                let mut ends = [&a * x, &a * y, &b * x, &b * y];
                ends.sort();
                (ends[0].clone(), ends[3].clone())
            });
            (low + a, high + b)
        })
}

fn solved(system: &Submodule) -> Result<Vec<Vec<RealNumber>>> {
    let points = system.real_solutions()?;
    let (zero, tiny) = (
        BigRational::default(),
        BigRational::new(1.into(), 10u64.pow(18).into()),
    );
    for (point, f) in points
        .iter()
        .flat_map(|point| system.generators().into_iter().map(move |f| (point, f)))
    {
        let (low, high) = range(&f.entries()[0], point);
        assert!(
            low <= zero && zero <= high && high - low < tiny,
            "{point:?} does not solve {f}"
        );
    }
    Ok(points)
}

fn katsura(a: &Algebra) -> Result<Submodule> {
    let n = a.variables().len() as i32 - 1;
    let x = |i: i32| {
        if i.abs() <= n {
            format!("x{}", i.abs() + 1)
        } else {
            "0".into()
        }
    };
    let quadric = |m: i32| {
        (-n..=n)
            .map(|i| format!("{}*{} + ", x(i), x(m - i)))
            .collect::<String>()
            + "-"
            + &x(m)
    };
    a.ideal(
        (0..n)
            .map(quadric)
            .chain([(-n..=n).map(|i| x(i) + " + ").collect::<String>() + "-1"]),
    )
}

#[test]
fn real_solutions_satisfy_their_systems() -> Result<()> {
    let system = katsura(&families::commutative(5).build()?)?;
    assert_eq!(Options::new().run(|| solved(&system))?.value.len(), 12);
    assert_eq!(solved(&system)?.len(), 12);
    let a = declare("QQ", &["x", "y"], &[]).order("lex").build()?;
    let shown = |system: &[&str]| {
        Ok::<_, spbw::Error>(
            solved(&a.ideal(system)?)?
                .iter()
                .map(|p| format!("{:.5} {:.5}", p[0], p[1]))
                .collect::<Vec<_>>(),
        )
    };
    assert_eq!(
        shown(&["(x^2 - 2)^2*(3*x - 4)", "(y - x)^3*(y^2 + 1)"])?,
        ["-1.4142 -1.4142", "4/3 4/3", "1.4142 1.4142"]
    );
    assert_eq!(
        shown(&["x^2 - 2/10^20", "y - 10^15*x"])?,
        ["-0.00000000014142 -141421.4", "0.00000000014142 141421.4"]
    );
    assert_eq!(
        shown(&["(x^2 - 2)*(x^2 - 2 - 1/10^60)", "y^2 - y"])?.len(),
        8
    );
    assert!(
        a.ideal(["x*y"])?
            .real_solutions()
            .unwrap_err()
            .message()
            .contains("dimension 1")
    );
    Ok(())
}

#[test]
fn the_gps_example_finds_its_receiver() -> Result<()> {
    let answers = Problem::read(root().join("algebras/applications/gps.toml"))?
        .answers(spbw::frontend::Format::Json)?;
    let points: Vec<Vec<String>> = serde_json::from_str(&answers[0].text).unwrap();
    let near = |point: &Vec<String>| {
        point
            .iter()
            .zip([4201.2, 168.3, 4780.1, 0.0031])
            .all(|(x, truth)| (x.parse::<f64>().unwrap() / truth - 1.0).abs() < 1e-5)
    };
    assert_eq!(
        (
            points.len(),
            points.iter().filter(|point| near(point)).count()
        ),
        (2, 1)
    );
    Ok(())
}

#[test]
fn rational_points_agree_with_trying_every_point() -> Result<()> {
    for (field, elements) in [
        ("GF(5)", &["0", "1", "2", "3", "4"][..]),
        ("GF(2)[a]/(a^2 + a + 1)", &["0", "1", "a", "a + 1"]),
    ] {
        let a = declare(field, &["x", "y"], &[]).build()?;
        let ring = a.coefficients();
        check(20, |choices| {
            let system: Vec<_> = (0..choices.number::<usize>(1..=2))
                .map(|_| sample(&a, choices, 4, 3))
                .collect();
            let vanishes = |f: &Element, x: &str, y: &str| {
                ring.is_zero(
                    &ring
                        .parse(
                            &f.to_string()
                                .replace('x', &format!("({x})"))
                                .replace('y', &format!("({y})")),
                        )
                        .unwrap(),
                )
            };
            let all = elements
                .iter()
                .flat_map(|x| elements.iter().map(move |y| [x, y]))
                .filter(|[x, y]| system.iter().all(|f| vanishes(f, x, y)));
            assert_eq!(
                a.ideal(&system)?.rational_points()?,
                all.map(|point| point.map(|c| ring.parse(c).unwrap()))
                    .collect::<Vec<_>>()
            );
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn implicitisation_and_saturation_have_their_known_values() -> Result<()> {
    let a = declare("QQ", &["u", "v", "x", "y", "z"], &[]).build()?;
    // Without saturation, the base point u = v = 0 would fill all of space.
    assert_eq!(
        a.implicitize(&["u", "v"], &["u^2", "v^2", "u"], &["v", "u", "1"])?
            .to_string(),
        "[x^2*y - z^3]"
    );
    assert_eq!(
        a.implicitize(&["u", "v"], &["u*v", "u", "v^2"], &[])?
            .to_string(),
        "[y^2*z - x^2]"
    );
    let over_integers = declare("ZZ[t]", &["x"], &[])
        .build()?
        .submodule(2, ["(4*t*x, 8*t)"])?;
    assert_eq!(over_integers.saturate("2*t")?.to_string(), "[(x, 2)]");
    assert!(
        families::weyl(1)
            .build()?
            .ideal(["x1"])?
            .saturate("x1")
            .is_err()
    );
    Ok(())
}

#[test]
fn bernstein_sato_roots_are_the_known_ones() -> Result<()> {
    let a = families::weyl(3).build()?;
    let known = [
        ("7", ""),
        ("x1^3", "-1/3 -2/3 -1"),
        ("x1*x2*x3", "-1 -1 -1"),
        ("x1^2 + x2^2 + x3^2", "-1 -3/2"),
        ("x1*x2*(x1 + x2)", "-2/3 -1 -1 -4/3"),
        (
            "x1^4 + x2^5 + x1*x2^4",
            "-9/20 -11/20 -13/20 -7/10 -17/20 -9/10 -19/20 -1 -21/20 -11/10 -23/20 -13/10 -27/20",
        ),
    ];
    for ((f, roots), proof) in known
        .into_iter()
        .flat_map(|case| [(case, false), (case, true)])
    {
        let found = Options::new()
            .proof(proof)
            .run(|| a.parse(f)?.bfunction())?;
        assert_eq!(
            found
                .value
                .iter()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(" "),
            roots
        );
        assert!(!(proof && found.probabilistic));
    }
    let annihilator = a.parse("x1^2 + x2^3")?.annihilator()?;
    assert!(annihilator.equals(&annihilator.algebra().ideal([
        "3*x1*d1 + 2*x2*d2 - 6*s",
        "3*x2^2*d1 - 2*x1*d2",
        "d3"
    ])?)?);
    assert!(a.parse("x1*d1")?.bfunction().is_err() && a.parse("0")?.bfunction().is_err());
    Ok(())
}

#[test]
fn semigroups_agree_between_a_sieve_shortest_paths_and_bases() {
    check(25, |choices| {
        let first = choices.number::<u64>(2..14);
        let generators = [
            first,
            choices.number::<u64>(2..30),
            first * choices.number::<u64>(1..3) + 1,
            choices.number::<u64>(2..30),
        ];
        let (semigroup, mut sieve) = (NumericalSemigroup::new(&generators)?, vec![true]);
        (1..600).for_each(|b: usize| {
            sieve.push(
                generators
                    .iter()
                    .any(|&a| b.checked_sub(a as usize).is_some_and(|rest| sieve[rest])),
            )
        });
        let gaps: Vec<u64> = (0..600).filter(|&b| !sieve[b as usize]).collect();
        assert_eq!(
            (semigroup.genus(), semigroup.frobenius(), &semigroup.gaps()?),
            (gaps.len() as u64, gaps[gaps.len() - 1] as i64, &gaps)
        );
        let pseudo = gaps
            .iter()
            .filter(|&&gap| generators.iter().all(|a| sieve[(gap + a) as usize]))
            .map(|&gap| gap as i64);
        assert_eq!(semigroup.pseudo_frobenius(), pseudo.collect::<Vec<_>>());
        let irreducible = (1..30)
            .filter(|&b| sieve[b] && !(1..b).any(|a| sieve[a] && sieve[b - a]))
            .map(|b| b as u64);
        assert_eq!(
            semigroup.minimal_generators(),
            irreducible.collect::<Vec<_>>()
        );
        let b = choices.number::<u64>(..80);
        let found = semigroup.factorize(b)?;
        assert_eq!(Some(found.element), (0..=b).rfind(|&b| sieve[b as usize]));
        assert_eq!(
            found
                .multiplicities
                .iter()
                .zip(generators)
                .map(|(k, a)| k * a)
                .sum::<u64>(),
            found.element
        );
        assert_eq!(
            semigroup.apery(found.element + first)?,
            semigroup.apery_by_basis(found.element + first)?
        );
        assert!(semigroup.apery(gaps[0]).is_err());
        Ok(())
    });
    let naturals = NumericalSemigroup::new(&[1, 5]).unwrap();
    assert_eq!(
        (
            naturals.frobenius(),
            naturals.genus(),
            naturals.minimal_generators()
        ),
        (-1, 0, &[1][..])
    );
}

#[test]
fn printed_decimals_are_correctly_rounded() -> Result<()> {
    let a = families::commutative(1).build()?;
    let known = [
        ("0.92", 2, "0.96"),
        ("0.9991", 2, "1.0"),
        ("0.9991", 4, "0.9995"),
        ("99.99", 3, "10.0"),
        ("0.009999", 2, "0.10"),
        ("0.0000092", 2, "0.0030"),
        ("2", 1, "1.4"),
        ("9999990", 2, "3162.3"),
    ];
    for (square, digits, root) in known {
        let solutions = a.ideal([format!("x1^2 - {square}")])?.real_solutions()?;
        let printed: Vec<_> = solutions
            .iter()
            .map(|point| format!("{:.digits$}", point[0]))
            .collect();
        assert_eq!(
            printed,
            [format!("-{root}"), root.to_owned()],
            "√{square} to {digits} digits"
        );
    }
    Ok(())
}
