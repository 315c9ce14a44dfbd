//! Algebras and rings that a user defines by implementing the traits.

use spbw::{
    Algebra, BigInt, Coefficients, Element, Gsi, ModuleOrder, MonomialOrder, OppositeRing, Result,
    Ring, Scalar, SkewPbw, families,
};

use crate::support::{check, combination, declare, general, sample};

fn build<S: SkewPbw>(extension: S) -> Result<Algebra<S::Ring>> {
    Algebra::new(extension, &MonomialOrder::DegRevLex, ModuleOrder::TopRev)
}

/// R ⊗ U(sl2), or with another `weight` a table of brackets that breaks the Jacobi identity.
struct Enveloping<R> {
    ring: R,
    weight: i32,
}

impl<R: Gsi> SkewPbw for Enveloping<R> {
    type Ring = R;

    fn ring(&self) -> R {
        self.ring.clone()
    }

    fn variables(&self) -> Vec<String> {
        ["e", "f", "h"].map(String::from).into()
    }

    fn tail(&self, i: usize, j: usize) -> Vec<(R::Element, Vec<u32>)> {
        let (c, exponents) =
            [(-1, [0, 0, 1]), (self.weight, [1, 0, 0]), (-2, [0, 1, 0])][i + j - 1];
        vec![(self.ring.integer(&c.into()), exponents.into())]
    }
}

#[test]
fn an_algebra_from_the_trait_has_the_known_basis() -> Result<()> {
    let a = build(Enveloping {
        ring: Coefficients::rationals(),
        weight: 2,
    })?;
    let basis = a.ideal(["e^2", "f^2", "h^2 - 1"])?.reduced()?;
    assert_eq!(
        basis.to_string(),
        "[h^2 - 1, f*h - f, e*h + e, f^2, e*f - 1/2*h - 1/2, e^2]"
    );
    Ok(())
}

#[test]
fn an_inconsistent_implementation_is_refused_with_both_values() {
    let error = build(Enveloping {
        ring: Coefficients::rationals(),
        weight: 3,
    })
    .unwrap_err()
    .to_string();
    assert!(
        error.contains("(h*f)*e = ") && error.contains("h*(f*e) = "),
        "{error}"
    );

    struct Doubling;
    impl SkewPbw for Doubling {
        type Ring = Coefficients;
        fn ring(&self) -> Coefficients {
            Coefficients::rationals()
        }
        fn variables(&self) -> Vec<String> {
            vec!["x".into()]
        }
        fn sigma(&self, _: usize, r: &Scalar) -> Scalar {
            self.ring().add(r, r)
        }
    }
    assert!(
        build(Doubling)
            .unwrap_err()
            .message()
            .contains("endomorphism")
    );
}

#[test]
fn a_weyl_algebra_as_coefficients_agrees_with_the_flat_algebra() -> Result<()> {
    let nested = build(Enveloping {
        ring: families::weyl(1).coefficients("GF(101)").build()?,
        weight: 2,
    })?;
    // The flat order compares e, f, h first, as the nested algebra does.
    let relations = [
        "[d1, x1] = 1",
        "[e, f] = h",
        "[h, e] = 2*e",
        "[h, f] = -2*f",
    ];
    let flat = declare("GF(101)", &["e", "f", "h", "x1", "d1"], &relations)
        .order("blocks(3, 2)")
        .build()?;
    let flattened = |f: &dyn ToString| flat.vector(f.to_string());
    check(12, |choices| {
        let [f, g]: [Element<Algebra>; 2] = [(); 2].map(|()| sample(&nested, choices, 2, 2));
        assert_eq!(
            flattened(&(&f * &g))?,
            flat.parse(&f.to_string())? * flattened(&g)?
        );
        let (ours, theirs) = (
            nested.ideal([&f, &g])?,
            flat.ideal([f.to_string(), g.to_string()])?,
        );
        assert_eq!(
            ours.basis()?
                .iter()
                .map(|g| flattened(g))
                .collect::<Result<Vec<_>>>()?,
            theirs.basis()?
        );
        let syzygies = flat.submodule(
            2,
            ours.syzygies()?
                .generators()
                .iter()
                .map(ToString::to_string),
        )?;
        assert!(syzygies.equals(&theirs.syzygies()?)?);
        Ok(())
    });
    Ok(())
}

/// Checks right syzygies and right membership for two random elements.
fn check_right_ideals<R: Gsi>(a: &Algebra<R>) {
    check(8, |choices| {
        let [f, g, h] = [2, 1, 2].map(|degree| sample(a, choices, 2, degree));
        let ideal = a.ideal([&f, &g])?.right()?;
        assert!(ideal.contains(&f * &h + &g * &f)?);

        let syzygies = ideal.syzygies()?.generators();
        assert!(!syzygies.is_empty());
        for syzygy in syzygies {
            let cofactors = syzygy.entries();
            assert!((&f * &cofactors[0] + &g * &cofactors[1]).is_zero());
        }
        Ok(())
    });
}

#[test]
fn right_modules_work_over_an_algebra_of_coefficients() -> Result<()> {
    for ring in [families::weyl(1), families::exterior(2)] {
        let a = build(Enveloping {
            ring: ring.coefficients("GF(101)").build()?,
            weight: 2,
        })?;
        check_right_ideals(&a);
    }

    let a = build(Enveloping {
        ring: families::weyl(1).build()?,
        weight: 2,
    })?;
    let ideal = a.ideal(["x1*e"])?.right()?;
    assert!(ideal.contains("x1*e*d1*f")? && !ideal.contains("d1*x1*e")?);
    Ok(())
}

/// A user's noncommutative ring. It wraps the quaternions, and may offer their conjugation.
#[derive(Clone)]
struct Quaternions {
    inner: Algebra,
    has_opposite: bool,
}

impl Ring for Quaternions {
    type Element = Element;

    fn integer(&self, n: &BigInt) -> Element {
        self.inner.integer(n)
    }
    fn add(&self, a: &Element, b: &Element) -> Element {
        a + b
    }
    fn neg(&self, a: &Element) -> Element {
        -a
    }
    fn mul(&self, a: &Element, b: &Element) -> Element {
        a * b
    }
    fn inverse(&self, a: &Element) -> Option<Element> {
        self.inner.inverse(a)
    }
    fn generators(&self) -> Vec<(String, Element)> {
        self.inner.generators()
    }
    fn format(&self, a: &Element) -> String {
        a.to_string()
    }
}

impl Gsi for Quaternions {
    fn cofactors(&self, a: &Element, generators: &[Element]) -> Result<Option<Vec<Element>>> {
        self.inner.cofactors(a, generators)
    }

    fn syzygies(&self, generators: &[Element]) -> Result<Vec<Vec<Element>>> {
        self.inner.syzygies(generators)
    }

    fn opposite_ring(&self) -> Result<Option<OppositeRing<Self>>> {
        let conjugate = |a: &Element| {
            let real = a.coefficient("1").unwrap();
            &real + &real - a
        };
        Ok(self
            .has_opposite
            .then(|| OppositeRing::new(self.clone(), conjugate, conjugate)))
    }
}

#[test]
fn a_users_ring_gets_right_modules_from_its_opposite() -> Result<()> {
    let inner = spbw::Declaration::new()
        .family("quaternions(-1, -1)")
        .build()?;
    let over = |has_opposite| {
        build(Enveloping {
            ring: Quaternions {
                inner: inner.clone(),
                has_opposite,
            },
            weight: 2,
        })
    };

    check_right_ideals(&over(true)?);
    let error = over(false)?.ideal(["e"])?.right().unwrap_err();
    assert!(error.message().contains("opposite_ring"), "{error}");
    Ok(())
}

/// GF(3)[ε]/(ε²) with only the required methods, which search its nine elements.
#[derive(Clone)]
pub struct DualNumbers;

impl DualNumbers {
    fn vectors(length: usize) -> Vec<Vec<[u8; 2]>> {
        let digit = |n: usize, k: usize| (n / 3usize.pow(k as u32) % 3) as u8;
        (0..9usize.pow(length as u32))
            .map(|n| {
                (0..length)
                    .map(|k| [digit(n, 2 * k), digit(n, 2 * k + 1)])
                    .collect()
            })
            .collect()
    }

    fn dot(&self, a: &[[u8; 2]], b: &[[u8; 2]]) -> [u8; 2] {
        a.iter()
            .zip(b)
            .fold([0, 0], |sum, (a, b)| self.add(&sum, &self.mul(a, b)))
    }
}

impl Ring for DualNumbers {
    type Element = [u8; 2];

    fn integer(&self, n: &BigInt) -> [u8; 2] {
        [i8::try_from(n % 3).unwrap().rem_euclid(3) as u8, 0]
    }

    fn add(&self, a: &[u8; 2], b: &[u8; 2]) -> [u8; 2] {
        [(a[0] + b[0]) % 3, (a[1] + b[1]) % 3]
    }

    fn neg(&self, a: &[u8; 2]) -> [u8; 2] {
        self.add(a, a)
    }

    fn mul(&self, a: &[u8; 2], b: &[u8; 2]) -> [u8; 2] {
        [a[0] * b[0] % 3, (a[0] * b[1] + a[1] * b[0]) % 3]
    }

    fn inverse(&self, a: &[u8; 2]) -> Option<[u8; 2]> {
        (a[0] != 0).then(|| [a[0], 2 * a[1] % 3])
    }

    fn generators(&self) -> Vec<(String, [u8; 2])> {
        vec![("ε".into(), [0, 1])]
    }

    fn format(&self, a: &[u8; 2]) -> String {
        format!("{} + {}*ε", a[0], a[1])
    }
}

impl Gsi for DualNumbers {
    fn cofactors(&self, a: &[u8; 2], generators: &[[u8; 2]]) -> Result<Option<Vec<[u8; 2]>>> {
        // The ideals form a chain, so one generator is always enough.
        let single = |(k, b): (usize, Vec<[u8; 2]>)| {
            (0..generators.len())
                .map(|i| if i == k { b[0] } else { [0, 0] })
                .collect::<Vec<_>>()
        };
        let mut candidates = (0..=generators.len())
            .flat_map(|k| Self::vectors(1).into_iter().map(move |b| (k, b)))
            .map(single);
        Ok(candidates.find(|b| self.dot(b, generators) == *a))
    }

    fn syzygies(&self, generators: &[[u8; 2]]) -> Result<Vec<Vec<[u8; 2]>>> {
        let n = generators.len();
        let pairs = (0..n).flat_map(|j| {
            (0..=j).flat_map(move |i| Self::vectors(2).into_iter().map(move |b| (i, j, b)))
        });
        let spread = pairs.map(|(i, j, b)| {
            (0..n)
                .map(|k| {
                    if k == i {
                        b[0]
                    } else if k == j {
                        b[1]
                    } else {
                        [0, 0]
                    }
                })
                .collect::<Vec<_>>()
        });
        Ok(spread
            .filter(|b| self.dot(b, generators) == [0, 0])
            .collect())
    }
}

/// x·ε = −ε·x, with the inverse given or withheld.
struct Conjugation(bool);

impl SkewPbw for Conjugation {
    type Ring = DualNumbers;

    fn ring(&self) -> DualNumbers {
        DualNumbers
    }

    fn variables(&self) -> Vec<String> {
        vec!["x".into(), "y".into()]
    }

    fn sigma(&self, i: usize, r: &[u8; 2]) -> [u8; 2] {
        if i == 0 { [r[0], 2 * r[1] % 3] } else { *r }
    }

    fn sigma_inverse(&self, i: usize, r: &[u8; 2]) -> Option<[u8; 2]> {
        self.0.then(|| self.sigma(i, r))
    }
}

#[test]
fn a_ring_with_only_the_required_methods_gets_every_algorithm() -> Result<()> {
    let a = build(Conjugation(true))?;
    let builtin = declare("GF(3)", &["ε", "x", "y"], &["x*ε = -ε*x"]).build()?;
    check(20, |choices| {
        let generators = [(); 2].map(|()| sample(&a, choices, 3, 3));
        let ideal = a.ideal(&generators)?;
        let upstairs = |texts: Vec<String>| builtin.ideal(texts.into_iter().chain(["ε^2".into()]));
        let reference = upstairs(generators.iter().map(ToString::to_string).collect())?;
        assert!(reference.equals(&upstairs(
            ideal.basis()?.iter().map(ToString::to_string).collect()
        )?)?);
        for g in general(|| reference.basis())? {
            assert!(ideal.contains(g.to_string())?);
        }
        assert!(
            ideal
                .syzygies()?
                .generators()
                .iter()
                .all(|h| combination(&h.entries(), &ideal).is_zero())
        );
        Ok(())
    });
    assert!(a.ideal(["x*ε"])?.right()?.contains("ε*x*y")?);
    let error = build(Conjugation(false))?
        .ideal(["x"])?
        .basis()
        .unwrap_err();
    assert!(error.message().contains("no known inverse"), "{error}");
    Ok(())
}
