//! The list of families.

use super::arguments::Arguments;
use super::presentation::Presentation;
use super::{lie, operators, quantum, quotients};
use crate::context::Context;
use crate::error::Result;

type Present = fn(&Arguments, &Context) -> Result<Presentation>;

pub struct Family {
    pub usage: &'static str,
    pub summary: &'static str,
    arity: Arity,
    pub(super) present: Present,
}

/// The number of arguments that a family takes.
enum Arity {
    Exactly(usize),
    AtLeastOne,
}

impl Family {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    pub(super) fn takes(&self, argument_count: usize) -> bool {
        match self.arity {
            Arity::Exactly(count) => argument_count == count,
            Arity::AtLeastOne => argument_count > 0,
        }
    }
}

pub const FAMILIES: &[Family] = &[
    Family {
        usage: "commutative(n)",
        summary: "polynomials in x1…xn, or in the names given",
        arity: Arity::AtLeastOne,
        present: operators::commutative,
    },
    Family {
        usage: "weyl(n)",
        summary: "the Weyl algebra A_n in x1…xn, d1…dn",
        arity: Arity::Exactly(1),
        present: operators::weyl,
    },
    Family {
        usage: "extended_weyl(n)",
        summary: "B_n: d1…dn over K(x1…xn)",
        arity: Arity::Exactly(1),
        present: operators::extended_weyl,
    },
    Family {
        usage: "ore([t…], [x, [σ(t)…], [δ(t)…]], …)",
        summary: "an Ore algebra over K[t…]",
        arity: Arity::AtLeastOne,
        present: operators::ore,
    },
    Family {
        usage: "shift(h)",
        summary: "S_h: s over K[t], with s*t = (t - h)*s",
        arity: Arity::Exactly(1),
        present: operators::shift,
    },
    Family {
        usage: "mixed(h)",
        summary: "D_h: the derivation d and the shift s over K[t]",
        arity: Arity::Exactly(1),
        present: operators::mixed,
    },
    Family {
        usage: "discrete(n)",
        summary: "shifts s1…sn over K[t1…tn]",
        arity: Arity::Exactly(1),
        present: operators::discrete,
    },
    Family {
        usage: "additive_weyl(q1, …)",
        summary: "x1…xn, y1…yn, with yi*xi = qi*xi*yi + 1",
        arity: Arity::AtLeastOne,
        present: quantum::additive_weyl,
    },
    Family {
        usage: "multiplicative_weyl(λ21, λ31, λ32, …)",
        summary: "x1…xn, with xj*xi = λji*xi*xj",
        arity: Arity::AtLeastOne,
        present: quantum::multiplicative_weyl,
    },
    Family {
        usage: "q_heisenberg(n, q)",
        summary: "h_n(q) in x1…, y1…, z1…",
        arity: Arity::Exactly(2),
        present: quantum::q_heisenberg,
    },
    Family {
        usage: "enveloping([a…], [a, b, c], …)",
        summary: "U(g) from its basis and brackets [a, b] = c",
        arity: Arity::AtLeastOne,
        present: lie::enveloping,
    },
    Family {
        usage: "sl(n)",
        summary: "U(sl_n) in e12, e13, …, h1, …; sl(2) is in e, f, h",
        arity: Arity::Exactly(1),
        present: lie::sl,
    },
    Family {
        usage: "gl(n)",
        summary: "U(gl_n) in e11, e12, …",
        arity: Arity::Exactly(1),
        present: lie::gl,
    },
    Family {
        usage: "so3()",
        summary: "U(so_3) in x, y, z",
        arity: Arity::Exactly(0),
        present: lie::so3,
    },
    Family {
        usage: "quantum_matrices(q)",
        summary: "quantum 2×2 matrices in a, b, c, d",
        arity: Arity::Exactly(1),
        present: quantum::quantum_matrices,
    },
    Family {
        usage: "skew_polynomials(p, k)",
        summary: "x over GF(p^k), twisted by Frobenius",
        arity: Arity::Exactly(2),
        present: operators::skew_polynomials,
    },
    Family {
        usage: "diffusion(c12, c21, …)",
        summary: "a diffusion algebra: D1…Dn over K[x1…xn]",
        arity: Arity::AtLeastOne,
        present: quantum::diffusion,
    },
    Family {
        usage: "exterior(n)",
        summary: "e1…en, which anticommute and have the square 0",
        arity: Arity::Exactly(1),
        present: quotients::exterior,
    },
    Family {
        usage: "clifford(a1, …)",
        summary: "e1…en, which anticommute, with ei^2 = ai",
        arity: Arity::AtLeastOne,
        present: quotients::clifford,
    },
    Family {
        usage: "quaternions(a, b)",
        summary: "i and j, with j*i = -i*j, i^2 = a and j^2 = b",
        arity: Arity::Exactly(2),
        present: quotients::quaternions,
    },
    Family {
        usage: "quantum_torus(λ21, λ31, λ32, …)",
        summary: "invertible x1…xn, with xj*xi = λji*xi*xj",
        arity: Arity::AtLeastOne,
        present: quotients::quantum_torus,
    },
    Family {
        usage: "uq_sl2(q)",
        summary: "U_q(sl_2) in E, F and the invertible K",
        arity: Arity::Exactly(1),
        present: quotients::uq_sl2,
    },
    Family {
        usage: "oq_sl2(q)",
        summary: "quantum 2×2 matrices with a*d - 1/q*b*c = 1",
        arity: Arity::Exactly(1),
        present: quotients::oq_sl2,
    },
    Family {
        usage: "generalized_weyl(a)",
        summary: "x, y, h, with y*x = a(h) and x*y = a(h - 1)",
        arity: Arity::Exactly(1),
        present: quotients::generalized_weyl,
    },
    Family {
        usage: "operators(Dx, Sn, Ty, Qz, …)",
        summary: "d/dx, n → n + 1, y*d/dy and z → q*z, over rational functions",
        arity: Arity::AtLeastOne,
        present: operators::operators,
    },
];
