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

mod expansion;

pub(crate) use expansion::{FAMILIES, expand};
use itertools::Itertools;

use super::Declaration;

fn declare(call: String) -> Declaration {
    Declaration::new().family(&call)
}

/// The polynomial ring K\[x1, …, xn\].
pub fn commutative(n: usize) -> Declaration {
    declare(format!("commutative({n})"))
}

/// The Weyl algebra A_n in x1, …, xn, d1, …, dn, with d_i·x_i = x_i·d_i + 1.
pub fn weyl(n: usize) -> Declaration {
    declare(format!("weyl({n})"))
}

/// The extended Weyl algebra B_n: d1, …, dn over K(x1, …, xn).
pub fn extended_weyl(n: usize) -> Declaration {
    declare(format!("extended_weyl({n})"))
}

/// The Ore algebra over K\[`generators`\]. Each operator is its name, then σ and δ of each generator.
///
/// ```
/// let a = spbw::families::ore(&["t"], &[("d", &["t"], &["1"]), ("s", &["t + 1"], &["0"])]).build()?;
/// assert_eq!(a.parse("d*s*t")?.to_string(), "(t + 1)*d*s + s");
/// # Ok::<(), spbw::Error>(())
/// ```
pub fn ore(generators: &[&str], operators: &[(&str, &[&str], &[&str])]) -> Declaration {
    let operator = |(name, sigma, delta): &(&str, &[&str], &[&str])| {
        format!(", [{name}, [{}], [{}]]", sigma.join(", "), delta.join(", "))
    };
    declare(format!("ore([{}]{})", generators.join(", "), operators.iter().map(operator).join("")))
}

/// The shift algebra S_h: s over K\[t\], with s·t = (t − h)·s.
pub fn shift(h: &str) -> Declaration {
    declare(format!("shift({h})"))
}

/// The mixed algebra D_h: the derivation d and the shift s over K\[t\].
pub fn mixed(h: &str) -> Declaration {
    declare(format!("mixed({h})"))
}

/// Discrete multidimensional systems: s1, …, sn over K\[t1, …, tn\], with s_i·t_i = (t_i + 1)·s_i.
pub fn discrete(n: usize) -> Declaration {
    declare(format!("discrete({n})"))
}

/// The additive analogue of the Weyl algebra in x1, …, xn, y1, …, yn, with y_i·x_i = q_i·x_i·y_i + 1.
pub fn additive_weyl(q: &[&str]) -> Declaration {
    declare(format!("additive_weyl({})", q.join(", ")))
}

/// The multiplicative analogue in x1, …, xn, with x_j·x_i = λ_ji·x_i·x_j; the list is λ21, λ31, λ32, ….
pub fn multiplicative_weyl(lambda: &[&str]) -> Declaration {
    declare(format!("multiplicative_weyl({})", lambda.join(", ")))
}

/// The q-Heisenberg algebra h_n(q) in x1, …, y1, …, z1, ….
pub fn q_heisenberg(n: usize, q: &str) -> Declaration {
    declare(format!("q_heisenberg({n}, {q})"))
}

/// The enveloping algebra of the Lie algebra with this basis. `(a, b, c)` says \[a, b\] = c, and
/// other brackets are zero.
pub fn enveloping(basis: &[&str], brackets: &[(&str, &str, &str)]) -> Declaration {
    declare(format!(
        "enveloping([{}]{})",
        basis.join(", "),
        brackets.iter().map(|(a, b, c)| format!(", [{a}, {b}, {c}]")).join("")
    ))
}

/// U(sl_n) in e12, e13, …, h1, …; for n = 2, in e, f, h.
pub fn sl(n: usize) -> Declaration {
    declare(format!("sl({n})"))
}

/// U(gl_n) in the matrix units e11, e12, ….
pub fn gl(n: usize) -> Declaration {
    declare(format!("gl({n})"))
}

/// U(so_3) in x, y, z, with \[x, y\] = z and its cyclic permutations.
pub fn so3() -> Declaration {
    declare("so3()".into())
}

/// Quantum 2×2 matrices in a, b, c, d. The default order is deglex, because degrevlex does not fit.
pub fn quantum_matrices(q: &str) -> Declaration {
    declare(format!("quantum_matrices({q})"))
}

/// Skew polynomials in x over GF(p^k) = GF(p)\[a\]/(m), with x·a = a^p·x.
pub fn skew_polynomials(p: u64, k: usize) -> Declaration {
    declare(format!("skew_polynomials({p}, {k})"))
}

/// The diffusion algebra D1, …, Dn over K\[x1, …, xn\], with
/// c_ij·D_i·D_j − c_ji·D_j·D_i = x_j·D_i − x_i·D_j. The list is the c_ij with i ≠ j, row by row.
pub fn diffusion(c: &[&str]) -> Declaration {
    declare(format!("diffusion({})", c.join(", ")))
}
