//! Seeded random algebra, and small helpers.

use std::path::{Path, PathBuf};

use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use spbw::{Algebra, Declaration, Element, Gsi, Method, Options, Result, Ring, Submodule, Vector};

/// Runs a property on `cases` seeded generators. A failure prints the seed.
pub fn check(cases: u32, property: impl Fn(&mut Rng) -> Result<()>) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(2010),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&proptest::num::u64::ANY, |seed| {
        property(&mut Rng::with_seed(seed)).unwrap();
        Ok(())
    });
    outcome.unwrap();
}

pub fn declare(ring: &str, variables: &[&str], relations: &[&str]) -> Declaration {
    Declaration::new()
        .coefficients(ring)
        .variables(variables.iter().copied())
        .relations(relations.iter().copied())
}

pub fn general<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    Ok(Options::new().method(Method::General).proof(true).run(work)?.value)
}

/// A sum of up to `terms` products of up to `degree` generators, with small whole coefficients.
pub fn sample<R: Ring>(ring: &R, rng: &mut Rng, terms: usize, degree: usize) -> R::Element {
    let generators = ring.generators();
    (0..terms).fold(ring.zero(), |sum, _| {
        let c = ring.integer(&(rng.i32(1..=6) * if rng.bool() { 1 } else { -1 }).into());
        let factors = if generators.is_empty() { 0 } else { rng.usize(..=degree).max(rng.usize(..=degree)) };
        ring.add(
            &sum,
            &(0..factors)
                .fold(c, |product, _| ring.mul(&product, &generators[rng.usize(..generators.len())].1)),
        )
    })
}

pub fn vectors<R: Gsi>(
    a: &Algebra<R>,
    rng: &mut Rng,
    [count, rank, terms, degree]: [usize; 4],
) -> Vec<Vector<R>> {
    (0..count)
        .map(|_| a.vector((0..rank).map(|_| sample(a, rng, terms, degree)).collect::<Vec<_>>()).unwrap())
        .collect()
}

/// Σ cofactors_i·generators_i.
pub fn combination<R: Gsi>(cofactors: &[Element<R>], module: &Submodule<R>) -> Vector<R> {
    assert_eq!(cofactors.len(), module.generators().len());
    let zero = module.algebra().vector(vec!["0"; module.rank()]).unwrap();
    cofactors.iter().zip(module.generators()).fold(zero, |sum, (c, g)| sum + c * g)
}

/// The same generators, with no basis remembered.
pub fn afresh<R: Gsi>(module: &Submodule<R>) -> Submodule<R> {
    module.algebra().submodule(module.rank(), module.generators()).unwrap()
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files with an extension under a folder of the project, sorted.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let (mut waiting, mut found) = (vec![root().join(folder)], Vec::new());
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|e| e == extension) {
            found.push(path);
        }
    }
    assert!(!found.is_empty(), "no files in {folder}");
    found.sort();
    found
}
