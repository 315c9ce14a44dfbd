//! One suite of axioms that every ring runs, and facts about particular rings.

use spbw::{Coefficients, Gsi, Result, Ring, families};

use crate::support::{check, declare, sample};

pub const RINGS: [&str; 19] = [
    "QQ",
    "ZZ",
    "GF(2)",
    "GF(32003)",
    "GF(9223372036854775783)",
    "ZZ/360",
    "QQ[t]",
    "GF(3)[s, t]",
    "ZZ[t]",
    "ZZ/4[t]",
    "QQ(q)",
    "QQ(p, q, t)",
    "GF(2)(s, t)",
    "GF(101)(q)",
    "QQ(q)[t]",
    "QQ[i]/(i^2 + 1)",
    "GF(2)[a]/(a^4 + a + 1)",
    "QQ[i]/(i^2 + 1)(t)",
    "QQ(q)[r]/(r^2 - q)",
];

fn dot<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> R::Element {
    assert_eq!(a.len(), b.len());
    a.iter()
        .zip(b)
        .fold(ring.zero(), |sum, (a, b)| ring.add(&sum, &ring.mul(a, b)))
}

/// Whether `target` is a left combination of `rows`, by clearing one coordinate at a time.
fn generates<R: Gsi>(
    ring: &R,
    mut rows: Vec<Vec<R::Element>>,
    mut target: Vec<R::Element>,
) -> Result<bool> {
    for k in 0..target.len() {
        let column = |j: usize| rows.iter().map(|row| row[j].clone()).collect::<Vec<_>>();
        let combine = |b: &[R::Element]| {
            (0..target.len())
                .map(|j| dot(ring, b, &column(j)))
                .collect::<Vec<_>>()
        };
        let Some(b) = ring.cofactors(&target[k], &column(k))? else {
            return Ok(false);
        };
        let rest = target
            .iter()
            .zip(combine(&b))
            .map(|(t, c)| ring.sub(t, &c))
            .collect();
        (rows, target) = (
            ring.syzygies(&column(k))?
                .iter()
                .map(|b| combine(b))
                .collect(),
            rest,
        );
    }
    Ok(true)
}

fn axioms<R: Gsi>(ring: &R, degree: usize) {
    check(12, |choices| {
        let mut element = || {
            let (a, b) = (
                sample(ring, choices, 2, degree),
                sample(ring, choices, 2, 1),
            );
            ring.inverse(&b)
                .map_or(a.clone(), |inverse| ring.mul(&a, &inverse))
        };
        let [a, b, c, d] = [(); 4].map(|()| element());
        assert_eq!(
            ring.add(&ring.add(&a, &b), &c),
            ring.add(&a, &ring.add(&c, &b))
        );
        assert_eq!(
            ring.mul(&ring.mul(&a, &b), &c),
            ring.mul(&a, &ring.mul(&b, &c))
        );
        assert_eq!(
            ring.mul(&a, &ring.add(&b, &c)),
            ring.add(&ring.mul(&a, &b), &ring.mul(&a, &c))
        );
        assert_eq!(
            ring.mul(&ring.add(&b, &c), &a),
            ring.add(&ring.mul(&b, &a), &ring.mul(&c, &a))
        );
        assert_eq!(
            ring.pow(&a, 3),
            ring.mul(&a, &ring.mul(&ring.mul(&a, &ring.one()), &a))
        );
        assert!(ring.is_zero(&ring.add(&a, &ring.neg(&a))));
        assert_eq!(ring.parse(&ring.format(&a))?, a);
        match ring.inverse(&a) {
            Some(inverse) => assert!(ring.is_one(&ring.mul(&a, &inverse))),
            None => assert!(!ring.is_field() || ring.is_zero(&a)),
        }

        let member = dot(ring, &[c.clone(), d.clone()], &[a.clone(), b.clone()]);
        let ideal = [a.clone(), b.clone()];
        assert_eq!(
            dot(
                ring,
                &ring
                    .cofactors(&member, &ideal)?
                    .expect("a combination is a member"),
                &ideal
            ),
            member
        );
        let remainder = ring.remainder(&c, &ideal)?;
        assert!(ring.cofactors(&ring.sub(&c, &remainder), &ideal)?.is_some());
        assert_eq!(ring.remainder(&ring.add(&c, &member), &ideal)?, remainder);
        assert_eq!(
            ring.cofactors(&c, &ideal)?.is_some(),
            ring.is_zero(&remainder)
        );
        assert_eq!(
            ring.ideal_basis(&[member.clone(), b.clone(), a.clone()])?,
            ring.ideal_basis(&ideal)?
        );

        let generators = [a, b, member];
        let syzygies = ring.syzygies(&generators)?;
        assert!(
            syzygies
                .iter()
                .all(|h| ring.is_zero(&dot(ring, h, &generators)))
        );
        if ring.is_commutative() {
            assert!(generates(
                ring,
                syzygies.clone(),
                vec![generators[1].clone(), ring.neg(&generators[0]), ring.zero()]
            )?);
        }
        assert!(generates(
            ring,
            syzygies,
            vec![c, d, ring.neg(&ring.one())]
        )?);
        Ok(())
    });
}

#[test]
fn the_built_in_rings_satisfy_the_axioms() -> Result<()> {
    for description in RINGS {
        let ring: Coefficients = description.parse()?;
        assert_eq!(ring.to_string(), description);
        axioms(&ring, 2);
    }
    Ok(())
}

#[test]
fn an_algebra_satisfies_the_axioms_as_a_ring() -> Result<()> {
    axioms(&families::weyl(1).build()?, 1);
    Ok(())
}

#[test]
fn fractions_cancel_their_common_factor() -> Result<()> {
    for description in [
        "QQ(x)",
        "QQ(x, y, z)",
        "GF(2)(x, y, z)",
        "GF(32003)(x, y)",
        "QQ[w]/(w^2 + w + 1)(x, y)",
    ] {
        let field: Coefficients = description.parse()?;
        check(25, |choices| {
            let [f, g, common] = [(); 3].map(|()| sample(&field, choices, 4, 4));
            let over = |a: &_, b: &_| field.inverse(b).map(|inverse| field.mul(a, &inverse));
            if !field.is_zero(&common) {
                assert_eq!(
                    over(&field.mul(&f, &common), &field.mul(&g, &common)),
                    over(&f, &g)
                );
            }
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn a_modulus_gives_a_field_exactly_when_it_is_irreducible() {
    let fields = [
        "QQ[a]/(a^4 + 1)",
        "QQ[a]/(a^8 - 40*a^6 + 352*a^4 - 960*a^2 + 576)",
        "QQ[a]/(a^4 + 3^102)",
        "QQ[a]/(3*a^5 - 2/7)",
        "QQ[a]/(a^2 - 2)[b]/(b^2 - 3)",
        "GF(2)[a]/(a^2 + a + 1)[b]/(b^2 + b + a)",
        "GF(3)(t)[a]/(a^2 - t)",
    ];
    for description in fields {
        assert!(
            description
                .parse::<Coefficients>()
                .is_ok_and(|ring| ring.is_field()),
            "{description}"
        );
    }
    let others = [
        "QQ[a]/(a^4 + 4)",
        "QQ[a]/((a^4 + 1)*(a^4 - 10*a^2 + 1))",
        "QQ[a]/((2*a^2 + 1)*(3*a^2 - 5))",
        "QQ[a]/(a^2)",
        "QQ[a]/(a^2 - 2)[b]/(b^2 - 8)",
        "GF(2)[a]/(a^4 + a^2 + 1)",
        "GF(2)[a]/(a^2 + a + 1)[b]/(b^2 + b + 1)",
    ];
    for description in others {
        let ring: Coefficients = description.parse().unwrap();
        assert!(!ring.is_field() && !ring.is_domain(), "{description}");
    }
}

#[test]
fn bijectivity_is_decided() {
    let twisted = |ring, relations: &[&str]| {
        declare(ring, &["x"], relations)
            .build()
            .map(|a| a.is_bijective())
            .ok()
    };
    assert_eq!(
        twisted("QQ[s, t]", &["x*s = (s + t^2)*x", "x*t = (1 - t)*x"]),
        Some(true)
    );
    assert_eq!(twisted("QQ[s, t]", &["x*s = s*t*x"]), Some(false));
    assert_eq!(twisted("QQ(s, t)", &["x*s = s*t*x"]), Some(true));
    assert_eq!(twisted("QQ(t)", &["x*t = (2*t + 1)/(t - 3)*x"]), Some(true));
    assert_eq!(
        twisted("QQ(q)[t]", &["x*t = q*t*x", "x*q = 1/q*x"]),
        Some(true)
    );
    assert_eq!(
        twisted("QQ[i]/(i^2 + 1)(t)", &["x*i = -i*x", "x*t = i*t*x"]),
        Some(true)
    );
    assert_eq!(twisted("ZZ[t]", &["x*t = 2*t*x"]), Some(false));
    assert_eq!(twisted("GF(2)(t)", &["x*t = t^2*x"]), Some(false));
    assert_eq!(twisted("ZZ/4[t]", &["x*t = (t + 2*t^2)*x"]), Some(true));
    assert_eq!(twisted("ZZ/4[t]", &["x*t = 2*t*x"]), None);
    assert_eq!(twisted("QQ(s, t)", &["x*s = t^2*x"]), None);
    assert_eq!(twisted("QQ(q)[t]", &["x*q = t*x", "x*t = q*x"]), None);
}

#[test]
fn every_family_has_its_relation() -> Result<()> {
    let facts = [
        (families::commutative(2), "x2*x1", "x1*x2"),
        (families::weyl(2), "d2*x2^2", "x2^2*d2 + 2*x2"),
        (families::extended_weyl(1), "d1*(1/x1)", "1/x1*d1 - 1/x1^2"),
        (families::shift("h"), "s*t", "(t - h)*s"),
        (families::mixed("2"), "s*d*t", "(t - 2)*d*s + s"),
        (families::discrete(2), "s1*t1*t2", "(t1*t2 + t2)*s1"),
        (families::additive_weyl(&["2", "3"]), "y2*x2", "3*x2*y2 + 1"),
        (
            families::multiplicative_weyl(&["2", "3", "5"]),
            "x3*x1",
            "3*x1*x3",
        ),
        (
            families::q_heisenberg(2, "2"),
            "z2*x2*y1",
            "1/2*x2*y1*z2 + y1*y2",
        ),
        (
            families::enveloping(&["a", "b"], &[("a", "b", "b")]),
            "b*a",
            "a*b - b",
        ),
        (families::sl(3), "e13*e31 - e31*e13", "h1 + h2"),
        (families::gl(2), "e21*e12", "e12*e21 - e11 + e22"),
        (families::so3(), "z*x", "x*z + y"),
        (families::quantum_matrices("2"), "d*a", "a*d + 3/2*b*c"),
        (families::skew_polynomials(3, 2), "x*a", "-a*x"),
        (
            families::diffusion(&["2", "1"]),
            "D2*D1",
            "2*D1*D2 - x2*D1 + x1*D2",
        ),
    ];
    for (family, product, expected) in facts {
        assert_eq!(family.build()?.parse(product)?.to_string(), expected);
    }
    Ok(())
}

#[test]
fn relations_are_read_however_they_are_arranged() -> Result<()> {
    let forms = [
        "s*t = (t + 1)*s",
        "t*s = s*(t - 1)",
        "[s, t] = s",
        "2*s*t - 2*t*s - 2*s = 0",
    ];
    for relation in forms {
        assert_eq!(
            declare("QQ[t]", &["s"], &[relation])
                .build()?
                .parse("s*t")?
                .to_string(),
            "(t + 1)*s",
            "{relation}"
        );
    }
    let unsorted_tail = declare(
        "QQ",
        &["x", "y", "z", "w"],
        &[
            "y*x = x*y + w*z",
            "w*z = 2*z*w",
            "x*z = 2*z*x",
            "w*x = 2*x*w",
        ],
    );
    assert_eq!(
        unsorted_tail.build()?.parse("y*x")?.to_string(),
        "x*y + 2*z*w"
    );
    let error = declare("QQ", &["x", "y", "z"], &["y*x = x*y + z^3"])
        .order("degrevlex")
        .build()
        .unwrap_err();
    let proposal = error.message().split('"').nth(1).unwrap();
    assert!(
        declare("QQ", &["x", "y", "z"], &["y*x = x*y + z^3"])
            .order(proposal)
            .build()
            .is_ok(),
        "{error}"
    );
    Ok(())
}
