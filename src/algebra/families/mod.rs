//! The built-in algebras.
//!
//! Each function gives a [`Declaration`], on which the ground ring K and the orders can still be
//! set. Parameters are expressions in K. When K is not set it is QQ, with any names in the
//! parameters adjoined as transcendentals.
//!
//! ```
//! let a = spbw::families::q_heisenberg(1, "q").build()?;
//! assert_eq!(a.coefficients().to_string(), "QQ(q)");
//! assert_eq!(a.parse("z1*x1")?.to_string(), "1/q*x1*z1 + y1");
//! # Ok::<(), spbw::Error>(())
//! ```

// `catalogue` lists the families, and `call` finds the one that is asked for. `arguments` reads its
// parameters. The family then writes its ring, variables and relations into a `presentation`. The
// families themselves are in `operators`, `quantum`, `lie` and `quotients`.
mod arguments;
mod call;
mod catalogue;
mod lie;
mod operators;
mod presentation;
mod quantum;
mod quotients;

pub(crate) use call::FamilyCall;
use call::Given;
pub(crate) use catalogue::FAMILIES;

use super::Declaration;

fn declare(name: &'static str, arguments: Vec<Given>) -> Declaration {
    Declaration {
        family: Some(FamilyCall::Constructed { name, arguments }),
        ..Declaration::new()
    }
}

fn size(n: usize) -> Given {
    Given::Number(n as u64)
}

fn texts(texts: &[&str]) -> Vec<Given> {
    texts.iter().map(|text| Given::text(text)).collect()
}

/// The polynomial ring K\[x1, …, xn\].
pub fn commutative(n: usize) -> Declaration {
    declare("commutative", vec![size(n)])
}

/// The Weyl algebra A_n in x1, …, xn, d1, …, dn, with d_i·x_i = x_i·d_i + 1.
pub fn weyl(n: usize) -> Declaration {
    declare("weyl", vec![size(n)])
}

/// The extended Weyl algebra B_n: d1, …, dn over K(x1, …, xn).
pub fn extended_weyl(n: usize) -> Declaration {
    declare("extended_weyl", vec![size(n)])
}

/// The Ore algebra over K\[`generators`\]. Each operator is its name, then σ and δ of each
/// generator.
///
/// ```
/// let ore = spbw::families::ore(&["t"], &[("d", &["t"], &["1"]), ("s", &["t + 1"], &["0"])]);
/// let a = ore.build()?;
/// assert_eq!(a.parse("d*s*t")?.to_string(), "(t + 1)*d*s + s");
/// # Ok::<(), spbw::Error>(())
/// ```
pub fn ore(generators: &[&str], operators: &[(&str, &[&str], &[&str])]) -> Declaration {
    let mut arguments = vec![Given::List(texts(generators))];
    for (name, sigma, delta) in operators {
        let parts = vec![
            Given::text(name),
            Given::List(texts(sigma)),
            Given::List(texts(delta)),
        ];
        arguments.push(Given::List(parts));
    }
    declare("ore", arguments)
}

/// The shift algebra S_h: s over K\[t\], with s·t = (t − h)·s.
pub fn shift(h: &str) -> Declaration {
    declare("shift", texts(&[h]))
}

/// The mixed algebra D_h: the derivation d and the shift s over K\[t\].
pub fn mixed(h: &str) -> Declaration {
    declare("mixed", texts(&[h]))
}

/// Discrete multidimensional systems: s1, …, sn over K\[t1, …, tn\], with s_i·t_i = (t_i + 1)·s_i.
pub fn discrete(n: usize) -> Declaration {
    declare("discrete", vec![size(n)])
}

/// The additive analogue of the Weyl algebra in x1, …, xn, y1, …, yn, with
/// y_i·x_i = q_i·x_i·y_i + 1.
pub fn additive_weyl(q: &[&str]) -> Declaration {
    declare("additive_weyl", texts(q))
}

/// The multiplicative analogue in x1, …, xn, with x_j·x_i = λ_ji·x_i·x_j. The list is
/// λ21, λ31, λ32, ….
pub fn multiplicative_weyl(lambda: &[&str]) -> Declaration {
    declare("multiplicative_weyl", texts(lambda))
}

/// The q-Heisenberg algebra h_n(q) in x1, …, y1, …, z1, …, with y_i·x_i = q·x_i·y_i,
/// z_i·y_i = q·y_i·z_i and z_i·x_i = q⁻¹·x_i·z_i + y_i.
pub fn q_heisenberg(n: usize, q: &str) -> Declaration {
    declare("q_heisenberg", vec![size(n), Given::text(q)])
}

/// The enveloping algebra of the Lie algebra with this basis. `(a, b, c)` says \[a, b\] = c, and
/// other brackets are zero.
pub fn enveloping(basis: &[&str], brackets: &[(&str, &str, &str)]) -> Declaration {
    let mut arguments = vec![Given::List(texts(basis))];
    for (a, b, c) in brackets {
        arguments.push(Given::List(texts(&[a, b, c])));
    }
    declare("enveloping", arguments)
}

/// U(sl_n) in e12, e13, …, h1, …; for n = 2, in e, f, h.
pub fn sl(n: usize) -> Declaration {
    declare("sl", vec![size(n)])
}

/// U(gl_n) in the matrix units e11, e12, …, with \[e_ij, e_kl\] = δ_jk·e_il − δ_li·e_kj.
pub fn gl(n: usize) -> Declaration {
    declare("gl", vec![size(n)])
}

/// U(so_3) in x, y, z, with \[x, y\] = z and its cyclic permutations.
pub fn so3() -> Declaration {
    declare("so3", Vec::new())
}

/// Quantum 2×2 matrices in a, b, c, d. The default order is deglex, because degrevlex does not
/// fit.
pub fn quantum_matrices(q: &str) -> Declaration {
    declare("quantum_matrices", texts(&[q]))
}

/// Skew polynomials in x over GF(p^k) = GF(p)\[a\]/(m), with x·a = a^p·x.
pub fn skew_polynomials(p: u64, k: usize) -> Declaration {
    declare("skew_polynomials", vec![Given::Number(p), size(k)])
}

/// The diffusion algebra D1, …, Dn over K\[x1, …, xn\], with
/// c_ij·D_i·D_j − c_ji·D_j·D_i = x_j·D_i − x_i·D_j. The list is the c_ij with i ≠ j, row by row.
pub fn diffusion(c: &[&str]) -> Declaration {
    declare("diffusion", texts(c))
}

/// The exterior algebra in e1, …, en, with e_j·e_i = −e_i·e_j and e_i² = 0.
pub fn exterior(n: usize) -> Declaration {
    declare("exterior", vec![size(n)])
}

/// The Clifford algebra in e1, …, en, with e_j·e_i = −e_i·e_j, and with these squares e_i².
pub fn clifford(squares: &[&str]) -> Declaration {
    declare("clifford", texts(squares))
}

/// The quaternion algebra in i and j, with j·i = −i·j, i² = a and j² = b.
///
/// ```
/// let hamilton = spbw::families::quaternions("-1", "-1").build()?;
/// assert_eq!(hamilton.parse("1/(1 + i*j)")?.to_string(), "-1/2*i*j + 1/2");
/// # Ok::<(), spbw::Error>(())
/// ```
pub fn quaternions(a: &str, b: &str) -> Declaration {
    declare("quaternions", texts(&[a, b]))
}

/// The quantum torus, which is [`multiplicative_weyl`] with every variable invertible.
pub fn quantum_torus(lambda: &[&str]) -> Declaration {
    declare("quantum_torus", texts(lambda))
}

/// U_q(sl2) in E, F and the invertible K, with K·E = q²·E·K, K·F = q⁻²·F·K and
/// \[E, F\] = (K − K⁻¹)/(q − q⁻¹).
pub fn uq_sl2(q: &str) -> Declaration {
    declare("uq_sl2", texts(&[q]))
}

/// O_q(SL2), which is [`quantum_matrices`] with a·d − q⁻¹·b·c = 1.
pub fn oq_sl2(q: &str) -> Declaration {
    declare("oq_sl2", texts(&[q]))
}

/// The generalized Weyl algebra of a polynomial a in h. It has the variables x, y and h, with
/// x·h = (h − 1)·x, y·h = (h + 1)·y, y·x = a(h) and x·y = a(h − 1).
pub fn generalized_weyl(a: &str) -> Declaration {
    declare("generalized_weyl", texts(&[a]))
}

/// Operators over rational functions. The first letter of a name says how it acts on the variable
/// that the rest names: `Dx` is d/dx, `Sn` is n ↦ n + 1, `Ty` is y·d/dy, and `Qz` is z ↦ q·z.
pub fn operators(names: &[&str]) -> Declaration {
    declare("operators", texts(names))
}
