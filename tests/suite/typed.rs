//! What another language builds on: typed values, calls without text, previews, declarations and the pulse.

use std::sync::{Arc, Mutex};
use std::thread::current;

use spbw::frontend::{Format, Operation, Problem, Session, Value, View, catalogue};
use spbw::{BigInt, Cancel, ErrorKind, Options, Result, Ring, Side};

use crate::support::{check, family, files, sample};

#[test]
fn the_results_of_a_file_have_their_types() -> Result<()> {
    let file = "[algebra]\nfamily = 'weyl(1)'\n[compute]
        G = 'gb([x1*d1 - 1, d1^3])'
        dimension = 'gkdim(G)'
        size = 'vdim(G)'
        division = 'divide(d1^2 + 1, G)'
        two = 2";
    let results = Problem::from_reader(file.as_bytes(), "typed.toml")?.results()?;
    let [basis, dimension, size, division, two] = [0, 1, 2, 3, 4].map(|k| &results[k].1);

    assert!(matches!(basis.view(), View::Ideal(ideal) if ideal.contains("d1^2")?));
    assert!(matches!(dimension.view(), View::Count(n) if n == 1.into()));
    assert!(matches!(size.view(), View::Infinite));
    assert!(matches!(two.view(), View::Element(f) if f.to_string() == "2"));

    assert_eq!(division.field_names()?, ["quotients", "remainder"]);
    assert!(
        matches!(division.field("remainder")?.view(), View::Element(f) if f.to_string() == "1")
    );
    Ok(())
}

#[test]
fn calls_and_operators_pass_the_mark_on() -> Result<()> {
    let session = Session::new(family("weyl(1)").build()?);
    let (x, d) = (session.evaluate("x1")?, session.evaluate("d1")?.marked());

    let product = session.operate(Operation::Multiply, &d, &x)?;
    assert_eq!(session.show(&product)?, "x1*d1 + 1");

    let degree = session.call("degree", &[product])?;
    assert!(degree.is_probabilistic() && !x.is_probabilistic());

    let square = session.operate(Operation::Power, &x, &Value::from(BigInt::from(2)))?;
    assert_eq!(session.show(&square)?, "x1^2");
    Ok(())
}

#[test]
fn the_catalogue_has_a_sort_for_each_parameter() {
    for entry in catalogue().iter().filter(|entry| !entry.is_family) {
        let parameters = entry.usage.split([',', ';']);
        let count = parameters.filter(|name| !name.contains('…')).count();
        assert_eq!(entry.takes.len(), count, "{}", entry.usage);
    }
}

#[test]
fn a_preview_is_whole_if_there_is_room_and_short_if_not() -> Result<()> {
    let session = Session::new(family("weyl(2)").build()?);
    let value = session.evaluate("[(x1 + x2 + d1 + d2)^8, x1]")?;

    let whole = session.preview(&value, Format::Text, usize::MAX)?;
    assert_eq!(whole, format!("[{}, x1]", session.show(&value.item(0)?)?));

    let short = session.preview(&value, Format::Text, 60)?;
    let beginning = short.strip_suffix(" + …, …]").unwrap();
    assert!(whole.starts_with(beginning) && (40..100).contains(&beginning.len()));
    Ok(())
}

#[test]
fn a_written_declaration_builds_the_same_algebra() -> Result<()> {
    for path in files("algebras", "toml") {
        let algebra = Problem::read(&path)?.declaration().build()?;
        let twin = algebra.declaration()?.build()?;

        check(4, |choices| {
            let [f, g] = [(); 2].map(|()| sample(&algebra, choices, 2, 2));
            let there = twin.mul(&twin.parse(&f.to_string())?, &g.in_algebra(&twin)?);
            assert_eq!(there.to_string(), algebra.mul(&f, &g).to_string());
            Ok(())
        });
    }
    Ok(())
}

#[test]
fn only_a_two_sided_module_is_taken_as_one() -> Result<()> {
    let algebra = family("sl(2)").build()?;
    let closed = algebra.ideal(["e", "f", "e"])?.as_two_sided()?;

    assert_eq!(
        (closed.side(), closed.generators().len()),
        (Side::TwoSided, 3)
    );
    assert!(algebra.ideal(["e"])?.as_two_sided().is_err());
    Ok(())
}

#[test]
fn a_long_list_of_standard_monomials_is_whole_and_in_order() -> Result<()> {
    let plane = family("commutative(2)").order("lex").build()?;
    let monomials = plane.ideal(["x1^300", "x2^300"])?.standard_monomials()?;

    let exponents = monomials
        .iter()
        .map(|m| m.terms().next().unwrap().1.to_vec());
    assert!(exponents.eq((0..300 * 300).map(|k| vec![k / 300, k % 300])));
    Ok(())
}

#[test]
fn the_pulse_comes_on_the_calling_thread_and_can_stop_the_run() -> Result<()> {
    let endless = family("sl(2)").build()?.ideal(["e^3000"])?;

    for threads in [0, 1, 3] {
        let (cancel, beats) = (Cancel::new(), Arc::new(Mutex::new(Vec::new())));
        let (stop, record) = (cancel.clone(), beats.clone());
        let options = Options::new().threads(threads).cancel(&cancel);

        let outcome = options
            .on_pulse(move |_| {
                let mut beats = record.lock().unwrap();
                beats.push(current().id());
                if beats.len() == 3 {
                    stop.cancel();
                }
            })
            .run(|| endless.two_sided());

        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        assert!(beats.lock().unwrap().iter().all(|&id| id == current().id()));
    }
    Ok(())
}
