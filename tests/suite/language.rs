//! What the operators of the expression language mean on lists, and which names hide which.

use spbw::Result;
use spbw::frontend::{Format, Problem, catalogue};

use crate::support::{declare, family, printed};

/// The functions that version 1 of the file format had.
const RELEASED: &str = "gb right_gb twosided_gb generators leading_monomials is_gb spoly divide top_divide nf \
    member equal lift syz presentation kernel image intersect quotient eliminate resolution betti ext \
    grade torsion gkdim vdim standard_monomials hilbert_function hilbert_series hilbert_polynomial \
    bfunction annihilator saturate radical_member implicitize solve isolate semigroup \
    semigroup_member apery apery_by_basis semigroup_factor toric_ideal len";

#[test]
fn a_users_name_hides_every_later_function() -> Result<()> {
    let functions = catalogue()
        .into_iter()
        .filter(|entry| !entry.is_family)
        .map(|entry| entry.name);
    let later: Vec<_> = functions
        .filter(|name| !RELEASED.split(' ').any(|old| old == *name))
        .collect();
    assert!(later.contains(&"degree"));

    for name in later.into_iter().chain(["ans"]) {
        let product = format!("{name}(x + 1) - {name}*x");
        let as_variable = declare("QQ", &[name, "x"], &[]).build()?;
        let as_parameter = declare(&format!("QQ({name})"), &["x"], &[]).build()?;
        assert_eq!(printed(&as_variable, &["7", &product])?, name);
        assert_eq!(printed(&as_parameter, &["7", &product])?, name);

        let file = format!(
            "[algebra]\nvariables = ['x']\n[input]\n{name} = '3'\n[compute]\nr = '{name}(x + 1)'"
        );
        let problem = Problem::from_reader(file.as_bytes(), "hidden.toml")?;
        assert_eq!(problem.answers(Format::Text)?[0].text, "r = 3*x + 3\n");
    }

    let weyl = family("weyl(1)").build()?;
    assert_eq!(printed(&weyl, &["len = 5", "len([x1])"])?, "1");
    Ok(())
}

#[test]
fn operators_on_lists_have_their_stated_meanings() -> Result<()> {
    let weyl = declare("QQ", &["x", "d"], &["[d, x] = 1"]).build()?;
    let known = [
        ("[x] + [d] + []", "[x, d]"),
        ("[(x, 0)] + [(0, d), (1, 1)]", "[(x, 0), (0, d), (1, 1)]"),
        ("(d, 1)*[x, x]", "x*d + x + 1"),
        ("d*[x, 1]", "[x*d + 1, d]"),
        ("[(d, 1)]*x", "[(x*d + 1, x)]"),
        ("x*right([d])", "[x*d]  # right module"),
        ("[[x, 1], [1, 0]]^-1", "[(0, 1), (1, -x)]"),
        ("[x]^0", "[1]"),
        ("[x]*right([d])", "[1]  # two-sided"),
        ("matrix_sum([(x, 0)], [(d, 1)])", "[(x + d, 1)]"),
        ("transpose([x, d])", "[(x, d)]"),
        ("syz([x, d])*[x, d]", "[0, 0]"),
        ("[x, d] == [1]", "true"),
        ("gb([2]) == [1]", "true"),
        (
            "[identical([x, d], [d, x]), identical([[x, d]], [(x, d)])]",
            "[false, true]",
        ),
        (
            "[(x, 0) == 0, vdim([x]) == 1, bfunction(x^2)[1] == -1/2]",
            "[false, false, true]",
        ),
    ];
    for (expression, value) in known {
        assert_eq!(printed(&weyl, &[expression])?, value, "{expression}");
    }

    // A number that was typed is an element, and a count is not.
    let binary = declare("GF(2)", &["x"], &[]).build()?;
    assert_eq!(
        printed(&binary, &["[3 == 1, degree(x^3) == 1]"])?,
        "[true, false]"
    );
    Ok(())
}

#[test]
fn what_has_two_readings_or_none_is_refused() -> Result<()> {
    let weyl = declare("QQ", &["x", "d"], &["[d, x] = 1"]).build()?;
    let refusals: [(_, &[_]); 10] = [
        ("[x] - [x]", &["matrix_sum(P, -Q)", "module_sum"]),
        ("[(x, 0)] + [(0, d)]", &["matrix_sum", "module_sum"]),
        ("[(x, 0)] == [(0, d)]", &["identical", "equal"]),
        ("[1, 2] == [1, 3]", &["identical", "equal"]),
        ("[x] + d", &["I + [f]"]),
        ("[x] == 0", &["[0]"]),
        ("right([x])*[d]", &["neither side"]),
        ("(1, 1)*right([x, d])", &["on the right"]),
        ("[(x, d)]^2", &["square"]),
        ("tor(gb([x]), 0, [1])", &["right module"]),
    ];
    for (expression, words) in refusals {
        let error = printed(&weyl, &[expression]).unwrap_err();
        assert!(
            words.iter().all(|word| error.message().contains(word)),
            "{expression}: {error}"
        );
    }
    Ok(())
}
