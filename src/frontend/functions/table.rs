//! The one table of functions, in the order in which `spbw list` shows them.

use super::arguments::Arguments;
use super::sort::Sort::{self, *};
use super::{
    bases, commutative, decomposition, dimensions, elements, holonomic, homology, lists, matrices,
    modules, operators, semigroups,
};
use crate::context::Context;
use crate::error::{Result, error};
use crate::frontend::value::Value;

pub struct Function {
    /// The call with its parameters. Those after a `;` may be left out.
    pub usage: &'static str,
    /// The sort of each parameter in `usage`.
    pub takes: &'static [Sort],
    pub gives: Sort,
    /// One line on what the function gives.
    pub summary: &'static str,
    /// It is called only with a number of arguments that `usage` allows.
    body: fn(&Arguments, &Context) -> Result<Value>,
}

impl Function {
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    pub fn is_called(&self, name: &str) -> bool {
        let parameters = self.usage.strip_prefix(name);
        parameters.is_some_and(|parameters| parameters.starts_with('('))
    }

    /// Whether its argument is a formula that it reads itself, and that has no value.
    pub fn reads_expression(&self) -> bool {
        self.takes == [Formula]
    }

    pub fn call(&self, arguments: &Arguments, context: &Context) -> Result<Value> {
        let usage = self.usage;
        let required = usage.split(';').next().unwrap_or_default();
        let fewest = required.split(',').count();
        let most = if usage.contains('…') {
            usize::MAX
        } else {
            usage.split([',', ';']).count()
        };

        let given = arguments.count();
        if given < fewest || given > most {
            let error = error!(
                Invalid,
                "wrong number of arguments: expected {usage}, found {given}"
            );
            return Err(error.settled());
        }

        (self.body)(arguments, context)
    }
}

pub const FUNCTIONS: &[Function] = &[
    Function {
        usage: "gb(M)",
        takes: &[Module],
        gives: Module,
        summary: "the reduced Gröbner basis, smallest leading monomial first",
        body: bases::gb,
    },
    Function {
        usage: "right_gb(M)",
        takes: &[Module],
        gives: Module,
        summary: "the reduced basis of the right module",
        body: bases::right_gb,
    },
    Function {
        usage: "twosided_gb(M)",
        takes: &[Module],
        gives: Module,
        summary: "the reduced left basis of the two-sided module",
        body: bases::twosided_gb,
    },
    Function {
        usage: "right(M)",
        takes: &[Module],
        gives: Module,
        summary: "the right module on M's own generators",
        body: bases::right,
    },
    Function {
        usage: "generators(M)",
        takes: &[Module],
        gives: List,
        summary: "the generators as a plain list, which belongs to no side",
        body: lists::generators,
    },
    Function {
        usage: "leading_monomials(M)",
        takes: &[Module],
        gives: List,
        summary: "the leading monomials of gb(M)",
        body: bases::leading_monomials,
    },
    Function {
        usage: "is_gb(F)",
        takes: &[Module],
        gives: Truth,
        summary: "whether F is a Gröbner basis",
        body: bases::is_gb,
    },
    Function {
        usage: "spoly(f, g)",
        takes: &[Item, Item],
        gives: Item,
        summary: "the S-element",
        body: elements::spoly,
    },
    Function {
        usage: "divide(f, F)",
        takes: &[Item, Module],
        gives: Record,
        summary: "{quotients, remainder}, with no reducible term left",
        body: bases::divide,
    },
    Function {
        usage: "top_divide(f, F)",
        takes: &[Item, Module],
        gives: Record,
        summary: "as divide, but stops at the first irreducible leading term",
        body: bases::top_divide,
    },
    Function {
        usage: "nf(f, M)",
        takes: &[Items, Module],
        gives: Items,
        summary: "the unique normal form of f, or of each item of a list",
        body: bases::nf,
    },
    Function {
        usage: "member(f, M)",
        takes: &[Item, Module],
        gives: Truth,
        summary: "whether f lies in M",
        body: bases::member,
    },
    Function {
        usage: "equal(M, N)",
        takes: &[Module, Module],
        gives: Truth,
        summary: "whether two lists generate the same module",
        body: bases::equal,
    },
    Function {
        usage: "lift(f, M)",
        takes: &[Items, Module],
        gives: Any,
        summary: "cofactors that write f, or each item of a list, in M's generators",
        body: bases::lift,
    },
    Function {
        usage: "syz(M)",
        takes: &[Module],
        gives: Module,
        summary: "the relations among M's generators",
        body: modules::syz,
    },
    Function {
        usage: "presentation(M; N)",
        takes: &[Module, Module],
        gives: Module,
        summary: "the relations among M's generators, in M or in M/N",
        body: modules::presentation,
    },
    Function {
        usage: "kernel(M, N, Phi)",
        takes: &[Module, Module, Matrix],
        gives: Module,
        summary: "the kernel of the map whose row i writes the image of M[i] in N's generators",
        body: modules::kernel,
    },
    Function {
        usage: "image(M, N, Phi)",
        takes: &[Module, Module, Matrix],
        gives: Module,
        summary: "the image of that map",
        body: modules::image,
    },
    Function {
        usage: "module_sum(M, N)",
        takes: &[Module, Module],
        gives: Module,
        summary: "the module that both generate together",
        body: modules::module_sum,
    },
    Function {
        usage: "intersect(M, N)",
        takes: &[Module, Module],
        gives: Module,
        summary: "the intersection",
        body: modules::intersect,
    },
    Function {
        usage: "quotient(M, f)",
        takes: &[Module, Items],
        gives: Module,
        summary: "the ideal of all a with a*f in M; for a list f in a commutative algebra, M : f",
        body: modules::quotient,
    },
    Function {
        usage: "eliminate(M, variables)",
        takes: &[Module, Variables],
        gives: Module,
        summary: "the part of M that is free of a list of variables",
        body: modules::eliminate,
    },
    Function {
        usage: "resolution(M; n)",
        takes: &[Module, Integer],
        gives: Modules,
        summary: "the maps of a free resolution of A^m/M, or the first n; minimal for graded input",
        body: homology::resolution,
    },
    Function {
        usage: "betti(M; n)",
        takes: &[Module, Integer],
        gives: Betti,
        summary: "the graded Betti numbers of A^m/M, or those of n maps: {total, table}",
        body: homology::betti,
    },
    Function {
        usage: "ext(M, i; N)",
        takes: &[Module, Integer, Module],
        gives: Module,
        summary: "a presentation of the right module Ext^i(A^m/M, A), or of Ext^i(A^m/M, A^n/N)",
        body: homology::ext,
    },
    Function {
        usage: "tor(M, i, N)",
        takes: &[Module, Integer, Module],
        gives: Module,
        summary: "a presentation of Tor_i(A^m/M, A^n/N), with M read as a right module",
        body: homology::tor,
    },
    Function {
        usage: "hom(M, N)",
        takes: &[Module, Module],
        gives: Matrices,
        summary: "a basis of the maps from A^m/M to A^n/N, when that has finite dimension",
        body: homology::hom,
    },
    Function {
        usage: "projective_dimension(M)",
        takes: &[Module],
        gives: Integer,
        summary: "the projective dimension of A^m/M; -1 for zero",
        body: homology::projective_dimension,
    },
    Function {
        usage: "is_projective(M)",
        takes: &[Module],
        gives: Truth,
        summary: "whether A^m/M is projective",
        body: homology::is_projective,
    },
    Function {
        usage: "prune(M)",
        takes: &[Module],
        gives: Module,
        summary: "a presentation of A^m/M without needless generators and relations",
        body: homology::prune,
    },
    Function {
        usage: "grade(M)",
        takes: &[Module],
        gives: Dimension,
        summary: "the least i for which ext(M, i) is not zero",
        body: homology::grade,
    },
    Function {
        usage: "torsion(M)",
        takes: &[Module],
        gives: Module,
        summary: "all v with a*v in M for some non-zero a",
        body: homology::torsion,
    },
    Function {
        usage: "gkdim(M)",
        takes: &[Module],
        gives: Integer,
        summary: "the Gelfand–Kirillov dimension of A^m/M; -1 for zero",
        body: dimensions::gkdim,
    },
    Function {
        usage: "vdim(M)",
        takes: &[Module],
        gives: Dimension,
        summary: "the dimension of A^m/M over the coefficient field",
        body: dimensions::vdim,
    },
    Function {
        usage: "standard_monomials(M)",
        takes: &[Module],
        gives: List,
        summary: "a basis of A^m/M over the coefficient field",
        body: dimensions::standard_monomials,
    },
    Function {
        usage: "hilbert_function(M, d)",
        takes: &[Module, Integer],
        gives: Integer,
        summary: "the number of standard monomials of degree d",
        body: dimensions::hilbert_function,
    },
    Function {
        usage: "hilbert_series(M)",
        takes: &[Module],
        gives: Formula,
        summary: "the Hilbert series, in t",
        body: dimensions::hilbert_series,
    },
    Function {
        usage: "hilbert_polynomial(M)",
        takes: &[Module],
        gives: Formula,
        summary: "the Hilbert polynomial, in n",
        body: dimensions::hilbert_polynomial,
    },
    Function {
        usage: "commutator(f, g)",
        takes: &[Element, Element],
        gives: Element,
        summary: "f*g - g*f",
        body: elements::commutator,
    },
    Function {
        usage: "lt(f)",
        takes: &[Item],
        gives: Item,
        summary: "the leading term",
        body: elements::lt,
    },
    Function {
        usage: "lm(f)",
        takes: &[Item],
        gives: Item,
        summary: "the leading monomial",
        body: elements::lm,
    },
    Function {
        usage: "lc(f)",
        takes: &[Item],
        gives: Element,
        summary: "the leading coefficient",
        body: elements::lc,
    },
    Function {
        usage: "terms(f)",
        takes: &[Item],
        gives: List,
        summary: "the list of the terms, largest first",
        body: elements::terms,
    },
    Function {
        usage: "coefficient(f, m)",
        takes: &[Item, Item],
        gives: Element,
        summary: "the coefficient of the standard monomial m",
        body: elements::coefficient,
    },
    Function {
        usage: "degree(f; x)",
        takes: &[Item, Variable],
        gives: Integer,
        summary: "the total degree, or the degree in the variable x; -1 for zero",
        body: elements::degree,
    },
    Function {
        usage: "substitute(f, variables, images)",
        takes: &[Items, Variables, Elements],
        gives: Items,
        summary: "f, or each item of a list, under the endomorphism with these images",
        body: elements::substitute,
    },
    Function {
        usage: "center(d)",
        takes: &[Integer],
        gives: Elements,
        summary: "a basis of the central elements of degree at most d",
        body: elements::center,
    },
    Function {
        usage: "centralizer(F, d)",
        takes: &[Elements, Integer],
        gives: Elements,
        summary: "a basis of the elements of degree at most d that commute with the list F",
        body: elements::centralizer,
    },
    Function {
        usage: "dependencies(F; M)",
        takes: &[Elements, Module],
        gives: Module,
        summary: "the polynomials p(y1, y2, …) with p(F) = 0, or with p(F) in M, for commuting F",
        body: elements::dependencies,
    },
    Function {
        usage: "identity(n)",
        takes: &[Integer],
        gives: Matrix,
        summary: "the identity matrix",
        body: matrices::identity,
    },
    Function {
        usage: "transpose(P)",
        takes: &[Matrix],
        gives: Matrix,
        summary: "the matrix whose rows are the columns of P",
        body: matrices::transpose,
    },
    Function {
        usage: "matrix_sum(P, Q)",
        takes: &[Matrix, Matrix],
        gives: Matrix,
        summary: "the sum, entry by entry",
        body: matrices::matrix_sum,
    },
    Function {
        usage: "left_inverse(P)",
        takes: &[Matrix],
        gives: Matrix,
        summary: "some Q for which Q*P is the identity",
        body: matrices::left_inverse,
    },
    Function {
        usage: "right_inverse(P)",
        takes: &[Matrix],
        gives: Matrix,
        summary: "some Q for which P*Q is the identity",
        body: matrices::right_inverse,
    },
    Function {
        usage: "apply(L, f)",
        takes: &[Element, Element],
        gives: Element,
        summary: "the operator L applied to a rational function, or in a Weyl algebra to a polynomial",
        body: operators::apply,
    },
    Function {
        usage: "lclm(L1; L2, …)",
        takes: &[Element, Element],
        gives: Element,
        summary: "the monic least common left multiple of operators in one variable",
        body: operators::lclm,
    },
    Function {
        usage: "gcrd(L1; L2, …)",
        takes: &[Element, Element],
        gives: Element,
        summary: "their monic greatest common right divisor",
        body: operators::gcrd,
    },
    Function {
        usage: "primitive(L)",
        takes: &[Items],
        gives: Items,
        summary: "L, or each item of a list, with polynomial coefficients and no content",
        body: operators::primitive,
    },
    Function {
        usage: "annihilator_of(expression)",
        takes: &[Formula],
        gives: Module,
        summary: "an ideal of finite rank that annihilates a formula such as binomial(n, k)*exp(x)",
        body: operators::annihilator_of,
    },
    Function {
        usage: "symmetric_product(I, J)",
        takes: &[Module, Module],
        gives: Module,
        summary: "the annihilator of all products of a solution of I and one of J",
        body: operators::symmetric_product,
    },
    Function {
        usage: "symmetric_power(I, n)",
        takes: &[Module, Integer],
        gives: Module,
        summary: "the annihilator of all products of n solutions",
        body: operators::symmetric_power,
    },
    Function {
        usage: "pfaffian(I)",
        takes: &[Module],
        gives: Record,
        summary: "{basis, matrices}: the standard monomials, and the matrix of each operator on them",
        body: operators::pfaffian,
    },
    Function {
        usage: "rational_solutions(I)",
        takes: &[Module],
        gives: Elements,
        summary: "a basis of the rational functions that I annihilates",
        body: operators::rational_solutions,
    },
    Function {
        usage: "sequence(L, initial, n)",
        takes: &[Items, Elements, Integer],
        gives: Elements,
        summary: "the first n terms of the solution of a recurrence with these first values",
        body: operators::sequence,
    },
    Function {
        usage: "telescope(I, S)",
        takes: &[Module, Variable],
        gives: Record,
        summary: "{telescopers, certificates}: the T free of S and its variable with T + (S - 1)*C, or T + D*C, in I",
        body: operators::telescope,
    },
    Function {
        usage: "holonomic_rank(M)",
        takes: &[Module],
        gives: Dimension,
        summary: "the dimension of A^m/M over the rational functions, in a Weyl algebra",
        body: holonomic::holonomic_rank,
    },
    Function {
        usage: "is_holonomic(M)",
        takes: &[Module],
        gives: Truth,
        summary: "whether gkdim(M) is at most the number of x's",
        body: holonomic::is_holonomic,
    },
    Function {
        usage: "initial_ideal(I, w)",
        takes: &[Module, Integers],
        gives: Module,
        summary: "the initial ideal for the weights -w on the x's and w on the d's",
        body: holonomic::initial_ideal,
    },
    Function {
        usage: "indicial(I, w)",
        takes: &[Module, Integers],
        gives: Element,
        summary: "the b-function of I for the weights w, in s",
        body: holonomic::indicial,
    },
    Function {
        usage: "restrict(I, variables)",
        takes: &[Module, Variables],
        gives: Module,
        summary: "the equations of the solutions where these x's are 0",
        body: holonomic::restrict,
    },
    Function {
        usage: "integrate(I, variables)",
        takes: &[Module, Variables],
        gives: Module,
        summary: "the equations of the integrals of the solutions over these x's",
        body: holonomic::integrate,
    },
    Function {
        usage: "weyl_closure(I)",
        takes: &[Module],
        gives: Module,
        summary: "all operators of which a multiple by a polynomial lies in I",
        body: holonomic::weyl_closure,
    },
    Function {
        usage: "singular_locus(I)",
        takes: &[Module],
        gives: Module,
        summary: "an ideal in the x's whose zeros are the singular locus",
        body: holonomic::singular_locus,
    },
    Function {
        usage: "gkz(A, beta)",
        takes: &[Matrix, Elements],
        gives: Module,
        summary: "the A-hypergeometric ideal",
        body: holonomic::gkz,
    },
    Function {
        usage: "bfunction(f)",
        takes: &[Element],
        gives: Rationals,
        summary: "the roots of the Bernstein–Sato polynomial, largest first",
        body: holonomic::bfunction,
    },
    Function {
        usage: "annihilator(f)",
        takes: &[Element],
        gives: Module,
        summary: "the annihilator of f^s, in the Weyl algebra with a new variable s",
        body: holonomic::annihilator,
    },
    Function {
        usage: "saturate(M, f)",
        takes: &[Module, Items],
        gives: Module,
        summary: "all v with f^k*v in M for some k, where f is an element or an ideal",
        body: commutative::saturate,
    },
    Function {
        usage: "radical_member(f, M)",
        takes: &[Element, Module],
        gives: Truth,
        summary: "whether a power of f lies in M",
        body: commutative::radical_member,
    },
    Function {
        usage: "factor(f)",
        takes: &[Element],
        gives: Record,
        summary: "{unit, factors, multiplicities}: the monic irreducible factors, over QQ or a finite field",
        body: decomposition::factor,
    },
    Function {
        usage: "radical(I)",
        takes: &[Module],
        gives: Module,
        summary: "the ideal of all elements that have a power in I",
        body: decomposition::radical,
    },
    Function {
        usage: "minimal_primes(I)",
        takes: &[Module],
        gives: Modules,
        summary: "the least primes that contain I, those of higher dimension first",
        body: decomposition::minimal_primes,
    },
    Function {
        usage: "associated_primes(I)",
        takes: &[Module],
        gives: Modules,
        summary: "the primes of a primary decomposition, embedded ones included",
        body: decomposition::associated_primes,
    },
    Function {
        usage: "primary_decomposition(I)",
        takes: &[Module],
        gives: Record,
        summary: "{components, primes}: I as an irredundant intersection of primary ideals",
        body: decomposition::primary_decomposition,
    },
    Function {
        usage: "is_prime(I)",
        takes: &[Module],
        gives: Truth,
        summary: "whether A/I is an integral domain",
        body: decomposition::is_prime,
    },
    Function {
        usage: "is_primary(I)",
        takes: &[Module],
        gives: Truth,
        summary: "whether I is proper, and every zero divisor of A/I is nilpotent",
        body: decomposition::is_primary,
    },
    Function {
        usage: "noether_normalization(I)",
        takes: &[Module],
        gives: Elements,
        summary: "gkdim(I) elements, independent modulo I, over which A/I is finite",
        body: decomposition::noether_normalization,
    },
    Function {
        usage: "implicitize(parameters, numerators; denominators)",
        takes: &[Variables, Elements, Elements],
        gives: Module,
        summary: "the equations of a parametrised set, in the other variables",
        body: commutative::implicitize,
    },
    Function {
        usage: "solve(M; digits)",
        takes: &[Module, Integer],
        gives: List,
        summary: "the real solutions over QQ, or the rational points over a finite field",
        body: commutative::solve,
    },
    Function {
        usage: "isolate(M; digits)",
        takes: &[Module, Integer],
        gives: List,
        summary: "the real solutions, each coordinate as a rational interval [low, high]",
        body: commutative::isolate,
    },
    Function {
        usage: "semigroup(S)",
        takes: &[Integers],
        gives: Record,
        summary: "{generators, multiplicity, frobenius, conductor, genus, type, \
                  pseudo_frobenius, gaps}",
        body: semigroups::semigroup,
    },
    Function {
        usage: "semigroup_member(S, b)",
        takes: &[Integers, Integer],
        gives: Truth,
        summary: "whether b is a sum of the numbers S",
        body: semigroups::semigroup_member,
    },
    Function {
        usage: "apery(S, b)",
        takes: &[Integers, Integer],
        gives: Integers,
        summary: "the Apéry set of the element b",
        body: semigroups::apery,
    },
    Function {
        usage: "apery_by_basis(S, b)",
        takes: &[Integers, Integer],
        gives: Integers,
        summary: "the Apéry set, from standard monomials",
        body: semigroups::apery_by_basis,
    },
    Function {
        usage: "semigroup_factor(S, b)",
        takes: &[Integers, Integer],
        gives: Record,
        summary: "{member, element, factorization}: the largest element up to b, by reducing t^b",
        body: semigroups::semigroup_factor,
    },
    Function {
        usage: "toric_ideal(S)",
        takes: &[Integers],
        gives: Module,
        summary: "the relations among the t^a for a in S, in new variables x1, x2, …",
        body: semigroups::toric_ideal,
    },
    Function {
        usage: "identical(P, Q)",
        takes: &[List, List],
        gives: Truth,
        summary: "whether two lists are equal item by item",
        body: lists::identical,
    },
    Function {
        usage: "len(L)",
        takes: &[List],
        gives: Integer,
        summary: "the length of a list or a vector",
        body: lists::len,
    },
];
