//! The Weyl closure K(x…)·M ∩ A^m of a module of finite rank.
//!
//! Let the polynomial f vanish on the singular locus. Away from f the quotient N has no torsion, so the closure is
//! the kernel of the map from A^m to the localisation N\[1/f\]. With a new variable v for 1/f, that is the integral
//! over v of a holonomic module: add the relation f·v − 1, and replace each d_i by d_i − v²·∂f/∂x_i·d_v. The
//! generator of the integral stands for 1/f². Only the whole roots of one b-function are needed, so its other roots
//! may be irrational.
//!
//! Sources: H. Tsai, *Algorithms for associated primes, Weyl closure, and local cohomology of D-modules* (2002);
//! T. Oaku, N. Takayama and U. Walther, *A localization algorithm for D-modules* (2000).

use itertools::Itertools;

use super::Weyl;
use super::standard::{Standard, transported};
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::module::Submodule;
use crate::ring::Polynomial;
use crate::ring::multivariate::PolynomialRing;

impl Submodule {
    /// All vectors of which a multiple by a polynomial in the x's lies in this module, in a Weyl algebra. The
    /// module must have finite [`holonomic_rank`](Self::holonomic_rank). For an ideal the result is the whole
    /// annihilator of its solutions near a general point.
    pub fn weyl_closure(&self) -> Result<Self> {
        Context::enter(|context| self.weyl_closure_in(context))
    }

    pub(crate) fn weyl_closure_in(&self, context: &Context) -> Result<Self> {
        self.derive(context, |_| {
            let (weyl, module) = Weyl::of(self, "weyl_closure", context)?;
            let standard = &weyl.standard;

            let locus = standard.singular_locus(&module, context)?;
            ensure!(
                !locus.terms().is_empty(),
                Undefined,
                "weyl_closure needs a module of finite rank, and this one has infinite rank"
            );
            let f = squarefree(standard, &locus.terms()[0], context)?;
            weyl.export_module(
                &standard.kernel_of_localisation(&module, &f, context)?,
                &[],
                context,
            )
        })
    }
}

/// The ring in which the polynomials in the x's can be differentiated and divided.
fn polynomials(standard: &Standard) -> PolynomialRing {
    PolynomialRing::new(
        standard.field().clone(),
        standard.algebra.variables().to_vec(),
    )
}

fn squarefree(standard: &Standard, f: &Polynomial, context: &Context) -> Result<Polynomial> {
    let ring = polynomials(standard);
    let mut repeated = f.clone();
    for i in (0..standard.n).filter(|&i| f.degree_in(i) > 0) {
        repeated = ring
            .cancel(&repeated, &ring.derivative(f, i, context)?, context)?
            .gcd;
    }
    Ok(ring.cancel(f, &repeated, context)?.first)
}

impl Standard {
    fn kernel_of_localisation(
        &self,
        module: &Submodule,
        f: &Polynomial,
        context: &Context,
    ) -> Result<Submodule> {
        let (n, rank) = (self.n, module.rank());
        let larger = Self::new(self.field(), n + 1, context)?;
        let algebra = &larger.algebra;

        let mut images = (0..n)
            .map(|i| larger.x(i))
            .chain((0..n).map(|i| larger.d(i)))
            .collect_vec();
        let mut functions = vec![f.clone()];
        for i in 0..n {
            functions.push(polynomials(self).derivative(f, i, context)?);
        }
        let functions = transported(&functions, &images, algebra, context)?;
        let (f, gradient) = (&functions[0], &functions[1..]);

        let (v, d_v) = (larger.x(n), larger.d(n));
        let vector_field = algebra.product(&v, &algebra.product(&v, &d_v, context)?, context)?;
        for (i, slope) in gradient.iter().enumerate() {
            let correction = algebra.negated(&algebra.product(slope, &vector_field, context)?);
            images[n + i] = algebra.sum(larger.d(i), correction, context)?;
        }

        let mut generators = transported(module.terms(), &images, algebra, context)?;
        let inverts = algebra.sum(
            algebra.product(f, &v, context)?,
            algebra.negated(&algebra.basis_vector(0)),
            context,
        )?;
        generators.extend((0..rank).map(|k| inverts.clone().at(k)));

        let square = algebra.product(f, f, context)?;
        let basis_vectors = (0..rank).map(|k| square.clone().at(k)).collect_vec();
        let transformed = larger.fourier(&larger.module(rank, generators), &[n], context)?;
        let kernel =
            larger.relations_in_restriction(&transformed, &[n], &basis_vectors, context)?;

        let xs = (0..n).map(|i| self.x(i)).chain([Polynomial::zero()]);
        let back = xs.chain((0..n).map(|i| self.d(i))).collect_vec();
        Ok(self.module(
            rank,
            transported(kernel.terms(), &back, &self.algebra, context)?,
        ))
    }
}
