//! Finds rows x^α·f whose span V, over the coefficient field, contains the reduced basis.
//!
//! Let G be the elements of V with minimal leading monomials. Suppose that V contains the multiples x^γ·g
//! that make up the S-elements of G, and a multiple x^γ·g to cancel each reducible monomial that occurs in
//! the generators or in any of those multiples. Then dividing an S-element or a generator by G never leaves
//! V. The remainder is zero, since otherwise its leading monomial would be a new one in V. So G is a
//! Gröbner basis, by Buchberger's criterion. The same is asked for the monomials of each g itself, so its
//! normal form lies in V too, and is its row in the reduced echelon form.
//!
//! All this is decided at one point. It holds over QQ(t…) if the point is lucky, which means that the ranks
//! and the monomials there are those over QQ(t…).
//!
//! The elements of G are known only at one point, where σ and δ cannot be applied to them. But if
//! g = Σ c_k·r_k for rows r_k, then x·g = Σ σ(c_k)·x·r_k + δ(c_k)·r_k, whatever the c_k are. So x·g lies in V
//! as soon as the rows x·r_k do, and its monomials can be bounded in the same way. The algorithm adds such
//! rows, lowest degree first, until none is missing.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use itertools::Itertools;

use super::echelon::{Echelon, Value};
use super::rows::{Entry, Rows};
use crate::algebra::Algebra;
use crate::context::{Context, Progress};
use crate::groebner::Request;
use crate::groebner::grading::Grading;
use crate::modular::{Attempt, Field, OnePrime};
use crate::monomial::Monomial;
use crate::ring::Polynomial;
use crate::sorting::{Arrange, Arranged};

/// What is known of a multiple x^γ·g.
struct Multiple {
    /// The multipliers of rows whose span contains it.
    ancestors: Vec<u32>,
    /// The monomials that may occur in it.
    monomials: Vec<u32>,
}

/// An element of G.
struct Member {
    lead: Monomial,
    lead_number: u32,
    /// The highest degree among its ancestors.
    sugar: i64,
    ancestor_count: usize,
    /// By their leading monomials. The element itself is always among them.
    multiples: HashMap<Monomial, Arc<Multiple>>,
    /// The leading monomials of the multiples that are known to lie in V.
    in_span: HashSet<Monomial>,
}

/// The demand that the multiple of a member with this leading monomial lie in V.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Demand {
    sugar: i64,
    member: usize,
    lead: Monomial,
}

pub struct Completion<'a> {
    algebra: &'a Algebra,
    pub field: &'a OnePrime,
    grading: Grading,
    pub rows: Rows<'a>,
    pub echelon: Echelon<'a>,
    /// The value at the point of each numbered coefficient.
    values: Vec<u32>,
    /// The highest degree in each generator, and the monomials of all of them.
    generator_degrees: Vec<i64>,
    generator_monomials: Vec<u32>,
    /// The multipliers of the rows that span V.
    included: HashSet<u32>,
    members: Vec<Member>,
}

impl<'a> Completion<'a> {
    /// Completes generators whose coefficients have no denominators.
    pub fn run(
        field: &'a OnePrime,
        algebra: &'a Algebra,
        generators: &[Polynomial],
        request: &Request,
        context: &Context,
    ) -> Attempt<Self> {
        let grading = request.grading(algebra, context)?;
        let degree = |f: &Polynomial| {
            f.monomials()
                .map(|m| grading.degree(&m.exponents, m.position))
                .max()
                .unwrap_or(0)
        };
        let mut rows = Rows::new(algebra, generators, context)?;
        let monomials = generators.iter().flat_map(Polynomial::monomials);
        let generator_monomials = monomials
            .map(|m| rows.monomials.number_of(m.clone()))
            .collect();

        let mut missing = (0..generators.len())
            .map(|i| rows.multiplier_of_generator(i))
            .collect_vec();
        let mut completion = Self {
            algebra,
            field,
            generator_degrees: generators.iter().map(degree).collect(),
            generator_monomials,
            grading,
            rows,
            echelon: Echelon::new(field),
            values: Vec::new(),
            included: missing.iter().copied().collect(),
            members: Vec::new(),
        };

        while !missing.is_empty() {
            let new_leads = completion.add_rows(missing, context)?;
            completion.update_members(new_leads, context)?;
            missing = completion.missing_rows(context)?;
        }
        Ok(completion)
    }

    /// The leading monomials of the requested elements of the basis, by number, smallest first.
    pub fn wanted_leads(&self, request: &Request) -> Vec<u32> {
        let wanted = self
            .members
            .iter()
            .filter(|member| request.wants(&member.lead));
        wanted
            .map(|member| member.lead_number)
            .arranged_by_key(|&lead| Reverse(self.echelon.place(lead)))
            .collect()
    }

    /// A row at the point, without the entries that vanish there.
    pub fn at_point(&self, row: &[Entry]) -> Vec<Value> {
        let values = row
            .iter()
            .map(|entry| (entry.monomial, self.values[entry.coefficient as usize]));
        values.filter(|&(_, value)| value != 0).collect()
    }

    fn row_degree(&self, multiplier: u32) -> i64 {
        let multiplier = self.rows.monomials.get(multiplier);
        multiplier.weight(&self.grading.weights)
            + self.generator_degrees[multiplier.position as usize]
    }

    /// Adds rows to V, and returns the new leading monomials.
    fn add_rows(&mut self, multipliers: Vec<u32>, context: &Context) -> Attempt<Vec<u32>> {
        let mut rows = Vec::new();
        for multiplier in multipliers {
            rows.push((multiplier, self.rows.row(multiplier, context)?));
        }
        let new_coefficients = self.rows.coefficients.all()[self.values.len()..]
            .iter()
            .collect_vec();
        self.values.extend(self.field.import(&new_coefficients)?);
        self.echelon
            .widen(&self.rows.monomials, self.algebra.order(), context)?;

        // The rows that come first become the pivots, so those should be low and short.
        rows.arrange_by_key(|(multiplier, row)| {
            let lead = row
                .iter()
                .map(|entry| self.echelon.place(entry.monomial))
                .min();
            (self.row_degree(*multiplier), Reverse(lead), row.len())
        });
        let mut new_leads = Vec::new();
        for (multiplier, row) in rows {
            new_leads.extend(
                self.echelon
                    .insert(multiplier, &self.at_point(&row), context)?,
            );
        }

        self.echelon.interreduce(context)?;
        Ok(new_leads)
    }

    fn update_members(&mut self, mut new_leads: Vec<u32>, context: &Context) -> Attempt<()> {
        new_leads.arrange_by_key(|&lead| Reverse(self.echelon.place(lead)));
        for lead_number in new_leads {
            context.spend(5 * self.members.len() as u64)?;
            let lead = self.rows.monomials.get(lead_number).clone();
            if self.members.iter().any(|member| member.lead.divides(&lead)) {
                continue;
            }

            let ancestors = self.echelon.ancestors(lead_number, context)?;
            let tail = self
                .echelon
                .tail(lead_number)
                .iter()
                .map(|&(monomial, _)| monomial);
            let itself = Multiple {
                monomials: tail.chain([lead_number]).collect(),
                ancestors,
            };

            self.members.retain(|member| !lead.divides(&member.lead));
            self.members.push(Member {
                lead_number,
                sugar: itself
                    .ancestors
                    .iter()
                    .map(|&row| self.row_degree(row))
                    .max()
                    .unwrap_or(0),
                ancestor_count: itself.ancestors.len(),
                multiples: HashMap::from([(lead.clone(), Arc::new(itself))]),
                in_span: HashSet::new(),
                lead,
            });
        }
        Ok(())
    }

    fn demand(&self, member: usize, lead: Monomial) -> Demand {
        let own = &self.members[member];
        let sugar =
            own.sugar + lead.weight(&self.grading.weights) - own.lead.weight(&self.grading.weights);
        Demand {
            sugar,
            member,
            lead,
        }
    }

    /// The demands of the S-elements. For each member, the pairs with earlier ones whose lcms are minimal
    /// generate all the syzygies of the leading monomials.
    fn demands_of_pairs(&self, context: &Context) -> Attempt<Vec<Demand>> {
        let mut demands = Vec::new();
        for (j, member) in self.members.iter().enumerate() {
            context.spend(50 * j as u64)?;
            let partners =
                (0..j).filter(|&i| self.members[i].lead.position == member.lead.position);
            let mut lcms = partners
                .map(|i| self.demand(i, member.lead.lcm(&self.members[i].lead)))
                .collect_vec();
            lcms.arrange_by_key(|partner| (partner.lead.degree(), partner.sugar));

            let mut minimal: Vec<Demand> = Vec::new();
            for partner in lcms {
                if !minimal.iter().any(|kept| kept.lead.divides(&partner.lead)) {
                    demands.push(self.demand(j, partner.lead.clone()));
                    minimal.push(partner);
                }
            }
            demands.extend(minimal);
            demands.push(self.demand(j, member.lead.clone()));
        }
        Ok(demands)
    }

    /// The cheapest multiple that cancels a monomial, if it is reducible.
    fn demand_of_monomial(&self, number: u32) -> Option<Demand> {
        let monomial = self.rows.monomials.get(number);
        let cost = |member: &Member| {
            (
                member.sugar - member.lead.weight(&self.grading.weights),
                member.ancestor_count,
            )
        };
        let dividing = self
            .members
            .iter()
            .enumerate()
            .filter(|(_, member)| member.lead.divides(monomial));
        let (cheapest, _) = dividing.min_by_key(|(_, member)| cost(member))?;
        Some(self.demand(cheapest, monomial.clone()))
    }

    /// The rows that the unmet demands of the lowest degree need. They count as included from now on.
    fn missing_rows(&mut self, context: &Context) -> Attempt<Vec<u32>> {
        let mut demands: BinaryHeap<_> = self
            .demands_of_pairs(context)?
            .into_iter()
            .map(Reverse)
            .collect();
        let mut seen = HashSet::new();
        let mut meet = |this: &Self, monomials: &[u32], demands: &mut BinaryHeap<_>| {
            let unseen = monomials.iter().filter(|&&monomial| seen.insert(monomial));
            demands.extend(
                unseen
                    .filter_map(|&monomial| this.demand_of_monomial(monomial))
                    .map(Reverse),
            );
        };
        meet(self, &self.generator_monomials, &mut demands);

        let (mut missing, mut degree) = (Vec::new(), None);
        while let Some(Reverse(demand)) = demands
            .pop()
            .filter(|next| degree.is_none_or(|degree| next.0.sugar <= degree))
        {
            let multiple = self.multiple(demand.member, &demand.lead, context)?;
            context.spend(200 + 10 * multiple.monomials.len() as u64)?;
            meet(self, &multiple.monomials, &mut demands);

            if self.members[demand.member].in_span.insert(demand.lead) {
                missing.extend(
                    multiple
                        .ancestors
                        .iter()
                        .filter(|&&row| self.included.insert(row)),
                );
            }
            if !missing.is_empty() {
                degree.get_or_insert(demand.sugar);
            }
        }

        let degree = degree.unwrap_or(0).max(0) as u64;
        context.report_progress(Progress {
            degree,
            pairs: demands.len(),
            basis: self.members.len(),
            ..Progress::default()
        });
        Ok(missing)
    }

    /// The multiple of a member with this leading monomial, built one variable at a time.
    fn multiple(
        &mut self,
        member: usize,
        lead: &Monomial,
        context: &Context,
    ) -> Attempt<Arc<Multiple>> {
        let member = &mut self.members[member];
        let (mut steps, mut known) = (Vec::new(), lead.clone());
        while !member.multiples.contains_key(&known) {
            let (variable, _) = known
                .over(&member.lead)
                .support()
                .next()
                .expect("the member itself is known");
            let lower = known.clone().with(variable, known.exponents[variable] - 1);
            steps.push((variable, std::mem::replace(&mut known, lower)));
        }

        let mut multiple = member.multiples[&known].clone();
        for (variable, lead) in steps.into_iter().rev() {
            multiple = Arc::new(Multiple {
                ancestors: self.rows.spread(variable, &multiple.ancestors, context)?,
                monomials: self.rows.spread(variable, &multiple.monomials, context)?,
            });
            member.multiples.insert(lead, multiple.clone());
        }
        Ok(multiple)
    }
}
