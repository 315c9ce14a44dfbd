//! The consistency check accepts exactly the data that define an algebra.

use std::collections::BTreeMap;

use fastrand::Rng;
use itertools::Itertools;
use spbw::{Algebra, Coefficients, ModuleOrder, MonomialOrder, Result, Ring, Scalar, SkewPbw};

use crate::support::declare;

const NAMES: [&str; 4] = ["x", "y", "z", "w"];

/// A product of variables, by their numbers.
type Word = Vec<usize>;

/// For each word x_j·x_i with i < j, the terms that replace it. Coefficients are taken modulo 3.
type Rules = BTreeMap<Word, Vec<(u32, Word)>>;

/// Rewrites a word at one place, and then always as far to the left as possible.
fn rewritten(rules: &Rules, word: Word, first_place: usize) -> BTreeMap<Word, u32> {
    let mut sum = BTreeMap::new();
    let mut open = vec![(1, word, Some(first_place))];

    while let Some((c, word, place)) = open.pop() {
        let Some(place) = place else {
            *sum.entry(word).or_insert(0) += c;
            continue;
        };
        for (d, middle) in &rules[&word[place..place + 2]] {
            let next = [&word[..place], middle, &word[place + 2..]].concat();
            let descent = next.windows(2).position(|pair| pair[0] > pair[1]);
            open.push((c * d % 3, next, descent));
        }
    }

    sum.into_iter()
        .map(|(word, c)| (word, c % 3))
        .filter(|(_, c)| *c != 0)
        .collect()
}

/// Most pairs commute, so that both outcomes are common and every shortcut of the check is taken.
fn random_rules(rng: &mut Rng) -> Rules {
    let mut rules = Rules::new();
    for [i, j] in (0..4).array_combinations() {
        let mut terms = vec![(if rng.u32(..8) == 0 { 2 } else { 1 }, vec![i, j])];
        if rng.u32(..5) < 2 {
            let tail = match rng.usize(..6) {
                4 => vec![],
                5 => vec![3, 3],
                variable => vec![variable],
            };
            terms.push((rng.u32(1..3), tail));
        }
        rules.insert(vec![j, i], terms);
    }
    rules
}

#[test]
fn relations_are_accepted_exactly_when_rewriting_words_is_confluent() {
    let product = |word: &Word| word.iter().map(|&k| NAMES[k]).join("*");
    let term = |(c, word): &(u32, Word)| {
        format!("{c}*{}", product(word))
            .trim_end_matches('*')
            .to_owned()
    };

    let (mut rng, mut accepted) = (Rng::with_seed(1), 0);
    for _ in 0..2000 {
        let rules = random_rules(&mut rng);
        let is_confluent = (0..4).array_combinations().all(|[i, j, k]| {
            rewritten(&rules, vec![k, j, i], 0) == rewritten(&rules, vec![k, j, i], 1)
        });

        let relation = |(word, terms): (&Word, &Vec<_>)| {
            format!("{} = {}", product(word), terms.iter().map(term).join(" + "))
        };
        let relations = rules.iter().map(relation).collect_vec();
        let built = declare("GF(3)", &NAMES, &[])
            .relations(relations.iter().map(String::as_str))
            .build();

        assert_eq!(built.is_ok(), is_confluent, "{relations:?}");
        accepted += usize::from(is_confluent);
    }
    assert!((200..1800).contains(&accepted), "{accepted}");
}

#[test]
fn the_actions_on_a_coefficient_must_obey_the_relation_of_their_variables() {
    let cases: [(&[&str], bool); 7] = [
        (&["[x, t] = 1", "[y, t] = t"], false),
        (&["[x, t] = 1", "[y, t] = t", "[x, y] = x"], true),
        (&["x*t = 2*t*x", "y*t = (t + 1)*y"], false),
        (&["x*t = 2*t*x", "[y, x] = 1"], false),
        (&["[y, t] = 1", "y*x = 2*x*y"], false),
        (&["[z, t] = 1", "[y, x] = z"], false),
        (&["[z, t] = 1", "[y, x] = 1"], true),
    ];
    for (relations, is_consistent) in cases {
        let error = declare("QQ[t]", &NAMES[..3], relations).build().err();
        assert_eq!(error.is_none(), is_consistent, "{relations:?}");
        assert!(error.is_none_or(|error| error.message().contains("two values")));
    }
}

/// A map of QQ\[t\], as an expression in its argument r.
type Formula = &'static str;

struct Maps {
    ring: Coefficients,
    sigma: Formula,
    delta: Formula,
    inverse: Formula,
}

impl Maps {
    fn apply(&self, formula: Formula, r: &Scalar) -> Scalar {
        let r = format!("({})", self.ring.format(r));
        let text = formula
            .replace("r(2t)", &r.replace('t', "(2*t)"))
            .replace("r(t/2)", &r.replace('t', "(t/2)"))
            .replace('r', &r);
        self.ring.parse(&text).unwrap()
    }
}

impl SkewPbw for Maps {
    type Ring = Coefficients;

    fn ring(&self) -> Coefficients {
        self.ring.clone()
    }

    fn variables(&self) -> Vec<String> {
        vec!["x".into()]
    }

    fn sigma(&self, _: usize, r: &Scalar) -> Scalar {
        self.apply(self.sigma, r)
    }

    fn delta(&self, _: usize, r: &Scalar) -> Scalar {
        self.apply(self.delta, r)
    }

    fn sigma_inverse(&self, _: usize, r: &Scalar) -> Option<Scalar> {
        Some(self.apply(self.inverse, r))
    }
}

#[test]
fn maps_that_break_a_law_are_refused_with_its_name() -> Result<()> {
    let ring: Coefficients = "QQ[t]".parse()?;
    let build = |sigma, delta, inverse| {
        let maps = Maps {
            ring: ring.clone(),
            sigma,
            delta,
            inverse,
        };
        Algebra::new(maps, &MonomialOrder::DegRevLex, ModuleOrder::TopRev)
    };
    build("r(2t)", "r(2t) - r", "r(t/2)")?;

    let cases = [
        (
            "2*r",
            "0",
            "r/2",
            "σ of x is no endomorphism: it sends 1 to 2",
        ),
        ("r^2", "0", "r", "σ(a + b) = "),
        ("r", "r^2 - r", "r", "δ of x is not a σ-derivation"),
        (
            "r(2t)",
            "0",
            "r",
            "the given inverse of σ of x does not undo it",
        ),
    ];
    for (sigma, delta, inverse, expected) in cases {
        let error = build(sigma, delta, inverse).unwrap_err();
        assert!(error.message().contains(expected), "{error}");
    }
    Ok(())
}

#[test]
fn a_map_from_the_trait_is_held_to_the_modulus() -> Result<()> {
    let maps = Maps {
        ring: "QQ[t]/(t^2 - 3)".parse()?,
        sigma: "r(2t)",
        delta: "0",
        inverse: "r(t/2)",
    };
    let error = Algebra::new(maps, &MonomialOrder::DegRevLex, ModuleOrder::TopRev).unwrap_err();
    assert!(error.message().contains("t^2 - 3"), "{error}");
    Ok(())
}
