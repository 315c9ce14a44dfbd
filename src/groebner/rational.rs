//! Bases over QQ and QQ(q…): exactly when that is cheap, and otherwise from their images modulo primes.

use itertools::Itertools;

use super::f4::{Arithmetic, EightPrimes, Engine, Exact, Export, Mode, OnePrime, Trace};
use super::reconstruct::{confirm, lift};
use super::{Goal, interpolate};
use crate::algebra::Algebra;
use crate::control::{self, within_budget};
use crate::number::prime::Primes;
use crate::ring::fraction::FractionField;
use crate::ring::terms::Terms;
use crate::ring::{Kind, Scalar};

/// A few milliseconds: what is small enough to be exact without anyone noticing.
pub const EXACT_WORK: u64 = 6_000_000;

type Basis = Vec<Terms<Scalar>>;

pub fn basis(algebra: &Algebra, generators: &[Terms<Scalar>], goal: &Goal) -> Basis {
    if let Some(basis) = within_budget(EXACT_WORK, || exact(algebra, goal, &[], generators)) {
        return basis;
    }
    let mut primes = Primes::new(goal.seed(algebra, generators));
    let attempt = if control::proof_required() { proved } else { probable };
    // An attempt fails when its primes disagree. Only finitely many are unlucky, so new ones outvote them.
    loop {
        if let Some(basis) = attempt(algebra, generators, goal, &mut primes) {
            return basis;
        }
    }
}

/// The number of parameters, if the coefficients are QQ(q…) and central.
pub fn parameters(algebra: &Algebra) -> Option<usize> {
    let ring = algebra.coefficients();
    let over_rationals =
        matches!(ring.kind(), Kind::Fractions(field) if *field.base.kind() == Kind::Rationals);
    (over_rationals && algebra.kernel().has_central_coefficients()).then(|| ring.own_names().len())
}

/// A probable basis over QQ(q…), by evaluation and interpolation. None if its degrees are too high for that.
pub fn interpolated_basis(algebra: &Algebra, generators: &[Terms<Scalar>], goal: &Goal) -> Option<Basis> {
    let mut primes = Primes::new(goal.seed(algebra, generators));
    (0..3).find_map(|_| probable(algebra, generators, goal, &mut primes))
}

/// A random image of the coefficients in which no coefficient of the relations or of the generators
/// vanishes or has a pole. Any other image would be that of a visibly different problem.
pub fn faithful_image(algebra: &Algebra, generators: &[Terms<Scalar>], primes: &mut Primes) -> OnePrime {
    let rules = || algebra.kernel().rules().map(|(.., rule)| rule);
    let terms = generators.iter().chain(rules().map(|rule| &rule.tail)).flatten();
    let coefficients = terms.map(|(_, c)| c).chain(rules().map(|rule| &rule.constant)).collect_vec();

    loop {
        control::spend(10 * coefficients.len() as u64);
        let field = OnePrime::image(primes, parameters(algebra).unwrap_or(0));
        if field.import(&coefficients).is_some_and(|images| !images.contains(&0)) {
            return field;
        }
    }
}

fn exact(algebra: &Algebra, goal: &Goal, known: &[Terms<Scalar>], generators: &[Terms<Scalar>]) -> Basis {
    Engine::run(&Exact, algebra, goal, Mode::Certain, known, generators)
        .expect("exact arithmetic has no unfit prime")
        .export()
}

fn assemble(trace: &Trace, coefficients: Vec<Vec<Scalar>>) -> Basis {
    trace
        .supports()
        .zip(coefficients)
        .map(|(support, coefficients)| support.zip(coefficients).collect())
        .collect()
}

fn replay_and_lift(
    trace: &Trace,
    generators: &[Terms<Scalar>],
    primes: &mut Primes,
) -> Option<Vec<Vec<Scalar>>> {
    lift(primes, |field| {
        let rows = trace.replay(field, generators, false)?;
        Some(rows.iter().map(|row| row.iter().map(|c| field.residues(c)).collect()).collect())
    })
}

fn replay_and_interpolate(
    field: &FractionField,
    trace: &Trace,
    generators: &[Terms<Scalar>],
    primes: &mut Primes,
) -> Option<Vec<Vec<Scalar>>> {
    let mut found = interpolate::functions(field, primes, |at: &EightPrimes| {
        Some(trace.replay(at, generators, false)?.concat())
    })?
    .into_iter();
    Some(trace.supports().map(|support| found.by_ref().take(support.len()).collect()).collect())
}

/// Learns a trace modulo one prime and replays it modulo many. A replay would repeat any row that the
/// first prime lost, so the result is checked against a whole separate run modulo a fresh prime.
fn probable(
    algebra: &Algebra,
    generators: &[Terms<Scalar>],
    goal: &Goal,
    primes: &mut Primes,
) -> Option<Basis> {
    let [first, fresh] = [(); 2].map(|()| faithful_image(algebra, generators, primes));
    let seed = primes.random.seed();
    let run = |field, mode| Engine::run(field, algebra, goal, mode, &[], generators);
    let random = |field: &OnePrime| Mode::Random(seed.with(&field.prime()));
    let (learned, witness) = control::join(
        || run(&first, if goal.leads_only { random(&first) } else { Mode::Learning }),
        || run(&fresh, random(&fresh)),
    );
    let (learned, witness) = (learned?, witness?);
    if !learned.supports().flatten().eq(witness.supports().flatten())
        || !learned.entries().map(<[_]>::len).eq(witness.entries().map(<[_]>::len))
    {
        return None;
    }
    if goal.leads_only {
        control::doubt(true);
        return Some(witness.export());
    }
    let expected = witness.entries().map(<[_]>::to_vec).collect_vec();
    drop(witness);
    let trace = learned.into_trace();
    let coefficients = match algebra.coefficients().kind() {
        Kind::Fractions(field) => replay_and_interpolate(field, &trace, generators, primes),
        _ => replay_and_lift(&trace, generators, primes),
    }?;
    let confirmed = confirm(&coefficients, &fresh, expected.iter().map(Vec::as_slice));
    control::doubt(confirmed);
    confirmed.then(|| assemble(&trace, coefficients))
}

/// Finds a candidate G and then runs exact F4 on G and the generators, which only has to confirm that
/// everything reduces to zero. That proves the module lies in ⟨G⟩; the converse comes from how G was found.
fn proved(
    algebra: &Algebra,
    generators: &[Terms<Scalar>],
    goal: &Goal,
    primes: &mut Primes,
) -> Option<Basis> {
    let whole = Goal { keep: None, leads_only: false, ..goal.clone() };
    let field = faithful_image(algebra, generators, primes);
    let trace = Engine::run(&field, algebra, &whole, Mode::Learning, &[], generators)?.into_trace();
    let grading = goal.grading(algebra);
    let is_homogeneous =
        |f: &Terms<Scalar>| f.iter().map(|(m, _)| grading.degree(&m.exponents, m.position)).all_equal();
    if !algebra.kernel().is_graded(&grading.weights) || !generators.iter().all(is_homogeneous) {
        // An exact replay makes each element of G from the generators.
        let candidate = assemble(
            &trace,
            trace.replay(&Exact, generators, true)?.iter().map(|row| Exact.export(row)).collect(),
        );
        return Some(exact(algebra, goal, &candidate, generators));
    }
    // In each degree the module is at least as large over QQ as modulo p. So if ⟨G⟩ contains it and has
    // the leading monomials found modulo p, the two are equal (Arnold, 2003).
    let candidate = assemble(&trace, replay_and_lift(&trace, generators, primes)?);
    let leads = Goal { leads_only: true, ..whole };
    if !exact(algebra, &leads, &candidate, generators)
        .iter()
        .map(|g| &g[0].0)
        .eq(candidate.iter().map(|g| &g[0].0))
    {
        return None;
    }
    Some(goal.select(candidate))
}
