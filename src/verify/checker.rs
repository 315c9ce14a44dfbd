//! What the claims about one algebra have in common: the algebra, its opposite, and the bases proved so far.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::algebra::Algebra;
use super::axioms::{self, Quotient};
use super::basis::{Module, Proved};
use super::failure::{Check, Meter, require};
use super::format::{Basis, Declaration, Structure};
use super::opposite::{opposite, reflected};
use super::text::Element;

/// An algebra that has been checked, and the bases that have been checked in it so far.
pub struct Checker {
    pub(super) cover: Rc<Algebra>,
    ideal: Vec<Element>,
    /// There is none unless every σ is bijective. A commutative algebra is its own.
    pub(super) opposite: Option<Rc<Algebra>>,
    is_tangled: bool,
    /// The ring K that dimensions are over, as the declaration has it.
    pub(super) scalars: String,
    /// By their numbers among the lemmas.
    proved: BTreeMap<usize, Rc<Proved>>,
}

impl Checker {
    pub fn new(declaration: &Declaration, structure: &Structure, spend: Meter) -> Check<Self> {
        let Quotient {
            cover,
            ideal,
            preimages,
        } = axioms::checked(declaration, structure, spend)?;
        let cover = Rc::new(cover);
        let opposite = match preimages {
            Some(_) if cover.is_commutative() => Some(cover.clone()),
            Some(preimages) => Some(Rc::new(opposite(&cover, &preimages)?)),
            None => None,
        };

        let has_polynomials = cover.ring.scalars < cover.ring.names.len();
        require!(
            has_polynomials || !structure.is_tangled,
            "an algebra without polynomial coefficients is not tangled"
        );
        for algebra in [&cover]
            .into_iter()
            .chain(&opposite)
            .filter(|_| !structure.is_tangled)
        {
            require!(
                axioms::is_untangled(algebra)?,
                "the leading terms of polynomial coefficients do not multiply"
            );
        }

        let description = &declaration.coefficients;
        let end = description
            .rfind('[')
            .filter(|_| has_polynomials)
            .unwrap_or(description.len());
        let scalars = description[..end].to_owned();
        Ok(Self {
            cover,
            ideal,
            opposite,
            is_tangled: structure.is_tangled,
            scalars,
            proved: BTreeMap::new(),
        })
    }

    /// Basis `number` of the lemmas, as one of this module. It is checked only once.
    pub(super) fn basis(
        &mut self,
        algebra: &Rc<Algebra>,
        module: Module,
        number: usize,
        lemmas: &[Basis],
        over_quotient: bool,
    ) -> Check<Rc<Proved>> {
        let evidence = lemmas.get(number).ok_or("a basis is missing")?;
        let is_field = algebra.ring.scalars == algebra.ring.names.len();
        require!(
            is_field || self.opposite.is_some(),
            "a basis over polynomial coefficients needs every σ to be bijective"
        );

        let mut of_ideal = None;
        if over_quotient && !self.ideal.is_empty() {
            let generators = self
                .ideal
                .iter()
                .map(|f| self.carried(f, algebra))
                .collect::<Check<_>>()?;
            let ideal = Module {
                rank: 1,
                is_two_sided: true,
                generators,
                order: algebra.order.clone(),
            };
            let number = evidence
                .ideal
                .ok_or("the basis of the algebra's ideal is missing")?;
            of_ideal = Some(self.basis(algebra, ideal, number, lemmas, false)?);
        }
        let of_ideal = of_ideal.as_ref().map_or(&[][..], |basis| &basis.vectors);

        if let Some(known) = self.proved.get(&number)
            && Rc::ptr_eq(&known.algebra, algebra)
            && (&known.module, known.settled) == (&module, of_ideal.len() * module.rank)
        {
            return Ok(known.clone());
        }

        let proved = Rc::new(Proved::new(
            algebra.clone(),
            self.is_tangled,
            module,
            of_ideal,
            evidence,
        )?);
        self.proved.insert(number, proved.clone());
        Ok(proved)
    }

    /// An element or a vector of A in the algebra that the evidence is written in.
    pub(super) fn carried(&self, f: &Element, algebra: &Rc<Algebra>) -> Check<Element> {
        if Rc::ptr_eq(algebra, &self.cover) {
            Ok(f.clone())
        } else {
            reflected(algebra, f)
        }
    }
}
