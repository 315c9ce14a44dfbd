//! Operators over QQ(t…) at points modulo primes, on systems that are large enough to take that path.
//! Its unit tests hold it against Buchberger's algorithm in many small algebras.

use spbw::{Options, Result};

use crate::support::{afresh, by_path, declare};

const MATRICES: &str = "basis: Macaulay matrices";

#[test]
fn a_sum_of_two_appell_functions_has_the_sum_of_their_ranks() -> Result<()> {
    let a = declare("QQ(x, y)", &["d", "e"], &["[d, x] = 1", "[e, y] = 1"]).build()?;
    let second_kind = a.ideal([
        "d*(x*d - 2/3) - (x*d + y*e + 5/7)*(x*d + 1/5)",
        "e*(y*e - 1/4) - (x*d + y*e + 5/7)*(y*e + 3/8)",
    ])?;
    let fourth_kind = a.ideal([
        "d*(x*d - 2/9) - (x*d + y*e + 1/3)*(x*d + y*e + 4/5)",
        "e*(y*e + 1/6) - (x*d + y*e + 1/3)*(x*d + y*e + 4/5)",
    ])?;

    let work = || afresh(&second_kind).intersect(&afresh(&fourth_kind));
    let parallel = by_path(MATRICES, Options::new().threads(3), work)?;
    let serial = by_path(MATRICES, Options::new().threads(1), work)?;
    let proved = Options::proved().run(work)?;

    assert!(parallel.probabilistic && serial.probabilistic && !proved.probabilistic);
    assert_eq!(parallel.value.generators(), proved.value.generators());
    assert_eq!(serial.value.generators(), proved.value.generators());

    assert!(second_kind.includes(&proved.value)? && fourth_kind.includes(&proved.value)?);
    assert_eq!(proved.value.vdim()?, Some(8.into()));
    Ok(())
}
