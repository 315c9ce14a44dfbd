//! Every version of each kernel against the portable one, or against plain remainders.

use super::*;

#[test]
fn both_versions_of_the_dot_product_agree() {
    let p = [
        3, 7, 32003, 65537, 1073741827, 1610612741, 2147483629, 2147483647,
    ];
    let fast = Moduli::new(p);
    let portable = Moduli {
        avx2: false,
        ..Moduli::new(p)
    };
    let rng = &mut fastrand::Rng::with_seed(4);
    let mut random = || p.map(|p| if rng.bool() { p - 1 } else { rng.u32(..p) });

    for length in 0..40 {
        let mut block = || -> Block { std::array::from_fn(|_| random()) };
        let start = block();
        let (a, b): (Vec<_>, Vec<_>) = (0..length).map(|_| (block(), block())).unzip();
        let shared: Vec<Lanes> = a.iter().map(|block| block[0]).collect();
        assert_eq!(
            fast.block_dot(&start, &a, &b),
            portable.block_dot(&start, &a, &b)
        );
        assert_eq!(
            fast.block_dot(&start, &shared, &b),
            portable.block_dot(&start, &shared, &b)
        );
    }
}

#[test]
fn all_versions_agree_with_plain_remainders() {
    let p = [
        3, 32003, 65537, 1073741827, 2147483647, 2147483629, 7, 1610612741,
    ];
    let rng = &mut fastrand::Rng::with_seed(3);
    for moduli in [
        Moduli::new(p),
        Moduli {
            avx512: false,
            ..Moduli::new(p)
        },
        Moduli {
            avx2: false,
            avx512: false,
            ..Moduli::new(p)
        },
    ] {
        let (mut block, mut expected) = ([Sums::default()], [0u64; LANES]);
        for _ in 0..2000 {
            let mut random = || p.map(|p| if rng.bool() { p - 1 } else { rng.u32(..p) });
            let (a, b, shared) = (random(), random(), random()[0]);
            moduli.add_multiple(&mut block, &a, &[0], &[b]);
            moduli.add_multiple(&mut block, &a, &[0], &[shared]);
            let mut product = [a];
            moduli.mul_rows(&mut product, &[b]);
            let (mut scaled, mut added) = ([a], [[0; LANES]]);
            moduli.scale(&mut scaled, &b);
            moduli.add_scaled(&mut added, &b, &[a]);
            let mut accumulated = [Sums::of(&b)];
            moduli.accumulate(&mut accumulated, &a, &[b]);
            let (mut first, mut second) = ([a], [[0; LANES]]);
            moduli.double_horner_step(&mut first, &mut second, &[b], &b);
            let plus_b = moduli.add(product[0], b);
            assert_eq!(
                [first[0], second[0], moduli.reduce(&accumulated[0])],
                [plus_b; 3]
            );
            let mut stepped = [a];
            moduli.horner_step(&mut stepped, &[b], &b);
            assert_eq!(stepped, [plus_b]);
            assert_eq!(moduli.dot(&[a, b], &[b, moduli.one]), plus_b);
            let mut pair = [a, [0; LANES]];
            moduli.add_scaled_previous(&mut pair, &b);
            assert_eq!([scaled, added, [pair[1]]], [product; 3]);
            let (sum, product) = (
                moduli.mul(&moduli.reduce(&block[0]), &moduli.radix),
                moduli.mul(&product[0], &moduli.radix),
            );
            for i in 0..LANES {
                let [a, b, p] = [a[i], b[i], p[i]].map(u64::from);
                expected[i] = (expected[i] + a * b + a * u64::from(shared)) % p;
                assert_eq!(
                    (u64::from(sum[i]), u64::from(product[i])),
                    (expected[i], a * b % p)
                );
            }
        }
    }
}
