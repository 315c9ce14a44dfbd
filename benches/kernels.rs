//! The kernels on their own: products, and row reduction.

use divan::Bencher;
use spbw::{Algebra, families};

fn main() {
    divan::main();
}

fn algebra(name: &str) -> Algebra {
    let family = match name {
        "commutative" => families::commutative(4),
        "quantum" => families::multiplicative_weyl(&["2", "3", "5", "7", "11", "13"]),
        "weyl" => families::weyl(2),
        _ => families::gl(2),
    };
    family.coefficients("GF(32003)").build().unwrap()
}

/// The square of a dense element of degree 5 in four variables, with an empty table of products.
#[divan::bench(args = ["commutative", "quantum", "weyl", "gl2"], sample_count = 20)]
fn product(bencher: Bencher, name: &str) {
    let a = algebra(name);
    let expanded = a
        .parse(&format!("(1 + {})^5", a.variables().join(" + ")))
        .unwrap()
        .to_string();
    let element = || algebra(name).parse(&expanded).unwrap();
    bencher.with_inputs(element).bench_refs(|f| &*f * &*f);
}

/// The basis of 400 dense constant vectors of length 500, which is one reduced echelon form.
#[divan::bench(args = ["GF(32003)", "GF(2147483647)", "GF(2305843009213693951)"], sample_count = 10)]
fn row_reduction(bencher: Bencher, field: &str) {
    let (a, mut rng) = (
        spbw::Declaration::new()
            .coefficients(field)
            .build()
            .unwrap(),
        fastrand::Rng::with_seed(1),
    );
    let mut row = || {
        a.vector(
            (0..500)
                .map(|_| rng.u32(..).to_string())
                .collect::<Vec<_>>(),
        )
        .unwrap()
    };
    let rows: Vec<_> = (0..400).map(|_| row()).collect();
    bencher
        .with_inputs(|| a.submodule(500, &rows).unwrap())
        .bench_refs(|module| module.leading_monomials().unwrap());
}
