//! Deep inputs within the limits, on a thread with very little stack.

use spbw::{Coefficients, Declaration, ErrorKind, Result, Ring, families};

fn on_a_small_stack(work: fn() -> Result<()>) {
    let thread = std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work);
    thread.unwrap().join().unwrap().unwrap();
}

#[test]
fn a_product_may_straighten_through_hundreds_of_variables() {
    on_a_small_stack(|| {
        let names: Vec<_> = (1..=498).map(|i| format!("x{i}")).collect();
        let relations = (1..498).map(|i| format!("[x{}, x{i}] = 1", i + 1));
        let a = Declaration::new()
            .variables(&names)
            .relations(relations)
            .build()?;

        let product = a.parse(&names.join("*"))?;
        let basis = a.ideal([product, a.parse("x498^2")?])?.reduced()?;
        assert!(basis.contains("x1*x498^2")?);
        Ok(())
    });
}

#[test]
fn expressions_may_nest_up_to_the_limit() {
    on_a_small_stack(|| {
        let a = families::weyl(1).build()?;
        let nested =
            |opening: &str, depth| format!("{}x1{}", opening.repeat(depth), ")".repeat(depth));

        assert_eq!(a.parse(&nested("(1 + ", 190))?, a.parse("x1 + 190")?);
        assert_eq!(a.parse(&nested("2(", 90))?, a.parse("2^90*x1")?);
        assert_eq!(
            a.parse(&nested("2(", 100_000)).unwrap_err().kind(),
            ErrorKind::Limit
        );
        Ok(())
    });
}

#[test]
fn a_tower_of_rings_may_be_as_high_as_the_limit() {
    on_a_small_stack(|| {
        let levels: String = (1..=98).map(|i| format!("[a{i}]/(a{i} - {i})")).collect();
        let field: Coefficients = format!("GF(1009){levels}").parse()?;
        assert_eq!(field.format(&field.parse("a2*a98 - 1/a1")?), "195");
        Ok(())
    });
}
