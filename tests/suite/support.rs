//! Seeded random algebra, and small helpers.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use spbw::frontend::{Format, Session};
use spbw::{
    Algebra, Declaration, Element, Gsi, Method, Options, Outcome, Result, Ring, Submodule, Vector,
};

pub use crate::choices::{Choices, check};

pub fn declare(ring: &str, variables: &[&str], relations: &[&str]) -> Declaration {
    Declaration::new()
        .coefficients(ring)
        .variables(variables.iter().copied())
        .relations(relations.iter().copied())
}

pub fn family(call: &str) -> Declaration {
    Declaration::new().family(call)
}

/// What the last of some lines prints in a new session.
pub fn printed(algebra: &Algebra, lines: &[&str]) -> Result<String> {
    let mut session = Session::new(algebra.clone());
    let mut last = String::new();
    for line in lines {
        last = session.execute(line, Format::Text)?.text;
    }
    Ok(last.trim_end().to_owned())
}

pub fn general<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    Ok(Options::new()
        .method(Method::General)
        .proof(true)
        .run(work)?
        .value)
}

/// Runs `work`, and checks that the last algorithm that it tried for a task is the expected one.
/// `expected` is a line of `Options::on_strategy`, such as "basis: F4 modulo primes".
#[track_caller]
pub fn by_path<T: Send>(
    expected: &str,
    options: Options,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<Outcome<T>> {
    let lines = Arc::new(Mutex::new(Vec::new()));
    let record = lines.clone();
    let outcome = options
        .on_strategy(move |line| record.lock().unwrap().push(line.to_owned()))
        .run(work)?;

    let (task, lines) = (expected.split(':').next().unwrap(), lines.lock().unwrap());
    let last = lines.iter().rfind(|line| line.starts_with(task));
    assert!(
        last.is_some_and(|line| line.starts_with(expected)),
        "expected `{expected}` in {lines:?}"
    );
    Ok(outcome)
}

/// A sum of up to `terms` products of up to `degree` generators, with small whole coefficients.
pub fn sample<R: Ring>(ring: &R, choices: &mut Choices, terms: usize, degree: usize) -> R::Element {
    let generators = ring.generators();

    // Each term draws as many numbers whatever they are, so that shrinking one leaves the others alone.
    let mut sum = ring.zero();
    for _ in 0..terms {
        let is_included = choices.include();
        let coefficient = choices.number(1..=6) * [1, -1][choices.number(..2usize)];
        let length = choices.number(..=degree).max(choices.number(..=degree));
        let factors: Vec<_> = (0..degree)
            .map(|_| choices.number(..generators.len().max(1)))
            .collect();

        let mut term = ring.integer(&coefficient.into());
        for (_, generator) in factors[..length].iter().filter_map(|&k| generators.get(k)) {
            term = ring.mul(&term, generator);
        }
        if is_included {
            sum = ring.add(&sum, &term);
        }
    }
    sum
}

pub fn vectors<R: Gsi>(
    a: &Algebra<R>,
    choices: &mut Choices,
    [count, rank, terms, degree]: [usize; 4],
) -> Vec<Vector<R>> {
    (0..count)
        .map(|_| {
            a.vector(
                (0..rank)
                    .map(|_| sample(a, choices, terms, degree))
                    .collect::<Vec<_>>(),
            )
            .unwrap()
        })
        .collect()
}

/// Σ cofactors_i·generators_i.
pub fn combination<R: Gsi>(cofactors: &[Element<R>], module: &Submodule<R>) -> Vector<R> {
    assert_eq!(cofactors.len(), module.generators().len());
    let zero = module.algebra().vector(vec!["0"; module.rank()]).unwrap();
    cofactors
        .iter()
        .zip(module.generators())
        .fold(zero, |sum, (c, g)| sum + c * g)
}

/// The same generators, with no basis remembered.
pub fn afresh<R: Gsi>(module: &Submodule<R>) -> Submodule<R> {
    module
        .algebra()
        .submodule(module.rank(), module.generators())
        .unwrap()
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
