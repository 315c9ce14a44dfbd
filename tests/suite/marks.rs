//! Random choices depend on the whole problem, and what rests on them says so.

use std::time::Duration;

use spbw::frontend::{Format, Problem};
use spbw::{Options, Result, Submodule, families};

use crate::support::declare;

/// A basis that is large enough to come from images modulo primes.
fn large_basis(options: Options) -> Result<Submodule> {
    let ideal = families::sl(2).build()?.ideal(["e^30"])?;
    Ok(options.run(|| ideal.two_sided()?.reduced())?.value)
}

#[test]
fn a_relation_cannot_be_built_from_the_primes_that_will_be_drawn() -> Result<()> {
    let a = declare("QQ", &["x", "d"], &["[d, x] = 1985356279*1833684863"]).build()?;
    let ideal = a.ideal(["x^40", "d^40"])?;
    assert_eq!(Options::new().run(|| ideal.vdim())?.value, Some(0.into()));
    Ok(())
}

#[test]
fn the_mark_follows_generators_and_whatever_is_made_from_them() -> Result<()> {
    let marked = large_basis(Options::new())?;
    let a = marked.algebra();
    assert!(a.ideal(marked.generators())?.is_probabilistic());

    let entry = marked.generators()[0].entries().remove(0);
    let derived = &a.parse("f")? * &entry + a.parse("1")?;
    assert!(derived.is_probabilistic() && derived.pow(2).is_probabilistic());
    assert!(
        Options::proved()
            .run(|| a.ideal([&entry])?.gkdim())?
            .probabilistic
    );
    assert!(marked.normal_form("h^40")?.is_probabilistic());

    assert!(!a.ideal(["e"])?.reduced()?.is_probabilistic());
    Ok(())
}

#[test]
fn a_refusal_that_rests_on_a_marked_basis_is_marked() -> Result<()> {
    let mut session = Problem::from(families::sl(2)).session()?;
    Options::new().run(|| session.execute("G = twosided_gb([e^30])", Format::Text))?;

    let mut refusal = |line| {
        Options::new()
            .run(|| session.execute(line, Format::Text))
            .unwrap_err()
    };
    let doubtful = refusal("presentation(G, [1])");
    assert!(doubtful.is_probabilistic() && doubtful.to_string().contains("probabilistic"));
    assert!(!refusal("presentation([e], [1])").is_probabilistic());
    Ok(())
}

#[test]
fn proved_options_keep_their_proofs_when_a_time_out_is_added() -> Result<()> {
    let hour = Duration::from_secs(3600);
    assert!(!large_basis(Options::proved().timeout(hour))?.is_probabilistic());
    assert!(large_basis(Options::new().timeout(hour))?.is_probabilistic());
    Ok(())
}
