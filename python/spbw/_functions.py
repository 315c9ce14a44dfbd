"""The functions of the expression language as methods. `python/generate.py` writes this file."""

# mypy: disable-error-code="no-any-return"
# fmt: off

from __future__ import annotations

from typing import TYPE_CHECKING, Any, SupportsIndex

if TYPE_CHECKING:
    from fractions import Fraction

    from distributed import Client
    from typing_extensions import Self

    from ._results import Betti, HilbertPolynomial, HilbertSeries, Record
    from ._types import ElementLike, ElementsLike, IntegersLike, ItemLike, MatrixLike, ModuleLike
    from ._values import Element, Matrix, Module


class Functions:
    __slots__ = ()

    def _call(self, name: str, client: Client | None, *arguments: object) -> Any:
        raise NotImplementedError


class OfElement(Functions):
    __slots__ = ()

    def commutator(self, g: ElementLike, *, client: Client | None = None) -> Element:
        """f*g - g*f.

        This is `commutator(f, g)`, with `self` for f.
        """
        return self._call("commutator", client, g)

    def apply(self, f: ElementLike, *, client: Client | None = None) -> Element:
        """The operator L applied to a rational function, or in a Weyl algebra to a polynomial.

        This is `apply(L, f)`, with `self` for L.
        """
        return self._call("apply", client, f)

    def lclm(self, *others: ElementLike, client: Client | None = None) -> Element:
        """The monic least common left multiple of operators in one variable.

        This is `lclm(L1; L2, …)`, with `self` for L1.
        """
        return self._call("lclm", client, *others)

    def gcrd(self, *others: ElementLike, client: Client | None = None) -> Element:
        """Their monic greatest common right divisor.

        This is `gcrd(L1; L2, …)`, with `self` for L1.
        """
        return self._call("gcrd", client, *others)

    def bfunction(self, *, client: Client | None = None) -> list[Fraction]:
        """The roots of the Bernstein–Sato polynomial, largest first.

        This is `bfunction(f)`, with `self` for f.
        """
        return self._call("bfunction", client)

    def annihilator(self, *, client: Client | None = None) -> Module:
        """The annihilator of f^s, in the Weyl algebra with a new variable s.

        This is `annihilator(f)`, with `self` for f.
        """
        return self._call("annihilator", client)

    def radical_member(self, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether a power of f lies in M.

        This is `radical_member(f, M)`, with `self` for f.
        """
        return self._call("radical_member", client, M)

    def factor(self, *, client: Client | None = None) -> Record:
        """{unit, factors, multiplicities}: the monic irreducible factors, over QQ or a finite field.

        This is `factor(f)`, with `self` for f.
        """
        return self._call("factor", client)


class OfElements(Functions):
    __slots__ = ()

    def centralizer(self, d: SupportsIndex, *, client: Client | None = None) -> list[Element]:
        """A basis of the elements of degree at most d that commute with the list F.

        This is `centralizer(F, d)`, with `self` for F.
        """
        return self._call("centralizer", client, d)

    def dependencies(self, M: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """The polynomials p(y1, y2, …) with p(F) = 0, or with p(F) in M, for commuting F.

        This is `dependencies(F; M)`, with `self` for F.
        """
        return self._call("dependencies", client, M)


class OfItem(Functions):
    __slots__ = ()

    def spoly(self, g: ItemLike, *, client: Client | None = None) -> Self:
        """The S-element.

        This is `spoly(f, g)`, with `self` for f.
        """
        return self._call("spoly", client, g)

    def divide(self, F: ModuleLike, *, client: Client | None = None) -> Record:
        """{quotients, remainder}, with no reducible term left.

        This is `divide(f, F)`, with `self` for f.
        """
        return self._call("divide", client, F)

    def top_divide(self, F: ModuleLike, *, client: Client | None = None) -> Record:
        """As divide, but stops at the first irreducible leading term.

        This is `top_divide(f, F)`, with `self` for f.
        """
        return self._call("top_divide", client, F)

    def member(self, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether f lies in M.

        This is `member(f, M)`, with `self` for f.
        """
        return self._call("member", client, M)

    def lt(self, *, client: Client | None = None) -> Self:
        """The leading term.

        This is `lt(f)`, with `self` for f.
        """
        return self._call("lt", client)

    def lm(self, *, client: Client | None = None) -> Self:
        """The leading monomial.

        This is `lm(f)`, with `self` for f.
        """
        return self._call("lm", client)

    def lc(self, *, client: Client | None = None) -> Element:
        """The leading coefficient.

        This is `lc(f)`, with `self` for f.
        """
        return self._call("lc", client)

    def terms(self, *, client: Client | None = None) -> list[Any]:
        """The list of the terms, largest first.

        This is `terms(f)`, with `self` for f.
        """
        return self._call("terms", client)

    def coefficient(self, m: ItemLike, *, client: Client | None = None) -> Element:
        """The coefficient of the standard monomial m.

        This is `coefficient(f, m)`, with `self` for f.
        """
        return self._call("coefficient", client, m)

    def degree(self, x: Element | str | None = None, *, client: Client | None = None) -> int:
        """The total degree, or the degree in the variable x; -1 for zero.

        This is `degree(f; x)`, with `self` for f.
        """
        return self._call("degree", client, x)


class OfItems(Functions):
    __slots__ = ()

    def nf(self, M: ModuleLike, *, client: Client | None = None) -> Any:
        """The unique normal form of f, or of each item of a list.

        This is `nf(f, M)`, with `self` for f.
        """
        return self._call("nf", client, M)

    def lift(self, M: ModuleLike, *, client: Client | None = None) -> Any:
        """Cofactors that write f, or each item of a list, in M's generators.

        This is `lift(f, M)`, with `self` for f.
        """
        return self._call("lift", client, M)

    def substitute(self, variables: ElementsLike, images: ElementsLike, *, client: Client | None = None) -> Any:
        """f, or each item of a list, under the endomorphism with these images.

        This is `substitute(f, variables, images)`, with `self` for f.
        """
        return self._call("substitute", client, variables, images)

    def primitive(self, *, client: Client | None = None) -> Any:
        """L, or each item of a list, with polynomial coefficients and no content.

        This is `primitive(L)`, with `self` for L.
        """
        return self._call("primitive", client)

    def sequence(self, initial: ElementsLike, n: SupportsIndex, *, client: Client | None = None) -> list[Element]:
        """The first n terms of the solution of a recurrence with these first values.

        This is `sequence(L, initial, n)`, with `self` for L.
        """
        return self._call("sequence", client, initial, n)


class OfModule(Functions):
    __slots__ = ()

    def gb(self, *, client: Client | None = None) -> Module:
        """The reduced Gröbner basis, smallest leading monomial first.

        This is `gb(M)`, with `self` for M.
        """
        return self._call("gb", client)

    def right_gb(self, *, client: Client | None = None) -> Module:
        """The reduced basis of the right module.

        This is `right_gb(M)`, with `self` for M.
        """
        return self._call("right_gb", client)

    def twosided_gb(self, *, client: Client | None = None) -> Module:
        """The reduced left basis of the two-sided module.

        This is `twosided_gb(M)`, with `self` for M.
        """
        return self._call("twosided_gb", client)

    def right(self, *, client: Client | None = None) -> Module:
        """The right module on M's own generators.

        This is `right(M)`, with `self` for M.
        """
        return self._call("right", client)

    def generators(self, *, client: Client | None = None) -> list[Any]:
        """The generators as a plain list, which belongs to no side.

        This is `generators(M)`, with `self` for M.
        """
        return self._call("generators", client)

    def leading_monomials(self, *, client: Client | None = None) -> list[Any]:
        """The leading monomials of gb(M).

        This is `leading_monomials(M)`, with `self` for M.
        """
        return self._call("leading_monomials", client)

    def is_gb(self, *, client: Client | None = None) -> bool:
        """Whether F is a Gröbner basis.

        This is `is_gb(F)`, with `self` for F.
        """
        return self._call("is_gb", client)

    def equal(self, N: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether two lists generate the same module.

        This is `equal(M, N)`, with `self` for M.
        """
        return self._call("equal", client, N)

    def syz(self, *, client: Client | None = None) -> Module:
        """The relations among M's generators.

        This is `syz(M)`, with `self` for M.
        """
        return self._call("syz", client)

    def presentation(self, N: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """The relations among M's generators, in M or in M/N.

        This is `presentation(M; N)`, with `self` for M.
        """
        return self._call("presentation", client, N)

    def kernel(self, N: ModuleLike, Phi: MatrixLike, *, client: Client | None = None) -> Module:
        """The kernel of the map whose row i writes the image of M[i] in N's generators.

        This is `kernel(M, N, Phi)`, with `self` for M.
        """
        return self._call("kernel", client, N, Phi)

    def image(self, N: ModuleLike, Phi: MatrixLike, *, client: Client | None = None) -> Module:
        """The image of that map.

        This is `image(M, N, Phi)`, with `self` for M.
        """
        return self._call("image", client, N, Phi)

    def module_sum(self, N: ModuleLike, *, client: Client | None = None) -> Module:
        """The module that both generate together.

        This is `module_sum(M, N)`, with `self` for M.
        """
        return self._call("module_sum", client, N)

    def intersect(self, N: ModuleLike, *, client: Client | None = None) -> Module:
        """The intersection.

        This is `intersect(M, N)`, with `self` for M.
        """
        return self._call("intersect", client, N)

    def quotient(self, f: ItemLike | ModuleLike, *, client: Client | None = None) -> Module:
        """The ideal of all a with a*f in M; for a list f in a commutative algebra, M : f.

        This is `quotient(M, f)`, with `self` for M.
        """
        return self._call("quotient", client, f)

    def eliminate(self, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The part of M that is free of a list of variables.

        This is `eliminate(M, variables)`, with `self` for M.
        """
        return self._call("eliminate", client, variables)

    def resolution(self, n: SupportsIndex | None = None, *, client: Client | None = None) -> list[Module]:
        """The maps of a free resolution of A^m/M, or the first n; minimal for graded input.

        This is `resolution(M; n)`, with `self` for M.
        """
        return self._call("resolution", client, n)

    def betti(self, n: SupportsIndex | None = None, *, client: Client | None = None) -> Betti:
        """The graded Betti numbers of A^m/M, or those of n maps: {total, table}.

        This is `betti(M; n)`, with `self` for M.
        """
        return self._call("betti", client, n)

    def ext(self, i: SupportsIndex, N: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """A presentation of the right module Ext^i(A^m/M, A), or of Ext^i(A^m/M, A^n/N).

        This is `ext(M, i; N)`, with `self` for M.
        """
        return self._call("ext", client, i, N)

    def tor(self, i: SupportsIndex, N: ModuleLike, *, client: Client | None = None) -> Module:
        """A presentation of Tor_i(A^m/M, A^n/N), with M read as a right module.

        This is `tor(M, i, N)`, with `self` for M.
        """
        return self._call("tor", client, i, N)

    def hom(self, N: ModuleLike, *, client: Client | None = None) -> list[Matrix]:
        """A basis of the maps from A^m/M to A^n/N, when that has finite dimension.

        This is `hom(M, N)`, with `self` for M.
        """
        return self._call("hom", client, N)

    def projective_dimension(self, *, client: Client | None = None) -> int:
        """The projective dimension of A^m/M; -1 for zero.

        This is `projective_dimension(M)`, with `self` for M.
        """
        return self._call("projective_dimension", client)

    def is_projective(self, *, client: Client | None = None) -> bool:
        """Whether A^m/M is projective.

        This is `is_projective(M)`, with `self` for M.
        """
        return self._call("is_projective", client)

    def prune(self, *, client: Client | None = None) -> Module:
        """A presentation of A^m/M without needless generators and relations.

        This is `prune(M)`, with `self` for M.
        """
        return self._call("prune", client)

    def grade(self, *, client: Client | None = None) -> int | float:
        """The least i for which ext(M, i) is not zero.

        This is `grade(M)`, with `self` for M.
        """
        return self._call("grade", client)

    def torsion(self, *, client: Client | None = None) -> Module:
        """All v with a*v in M for some non-zero a.

        This is `torsion(M)`, with `self` for M.
        """
        return self._call("torsion", client)

    def gkdim(self, *, client: Client | None = None) -> int:
        """The Gelfand–Kirillov dimension of A^m/M; -1 for zero.

        This is `gkdim(M)`, with `self` for M.
        """
        return self._call("gkdim", client)

    def vdim(self, *, client: Client | None = None) -> int | float:
        """The dimension of A^m/M over the coefficient field.

        This is `vdim(M)`, with `self` for M.
        """
        return self._call("vdim", client)

    def standard_monomials(self, *, client: Client | None = None) -> list[Any]:
        """A basis of A^m/M over the coefficient field.

        This is `standard_monomials(M)`, with `self` for M.
        """
        return self._call("standard_monomials", client)

    def hilbert_function(self, d: SupportsIndex, *, client: Client | None = None) -> int:
        """The number of standard monomials of degree d.

        This is `hilbert_function(M, d)`, with `self` for M.
        """
        return self._call("hilbert_function", client, d)

    def hilbert_series(self, *, client: Client | None = None) -> HilbertSeries:
        """The Hilbert series, in t.

        This is `hilbert_series(M)`, with `self` for M.
        """
        return self._call("hilbert_series", client)

    def hilbert_polynomial(self, *, client: Client | None = None) -> HilbertPolynomial:
        """The Hilbert polynomial, in n.

        This is `hilbert_polynomial(M)`, with `self` for M.
        """
        return self._call("hilbert_polynomial", client)

    def symmetric_product(self, J: ModuleLike, *, client: Client | None = None) -> Module:
        """The annihilator of all products of a solution of I and one of J.

        This is `symmetric_product(I, J)`, with `self` for I.
        """
        return self._call("symmetric_product", client, J)

    def symmetric_power(self, n: SupportsIndex, *, client: Client | None = None) -> Module:
        """The annihilator of all products of n solutions.

        This is `symmetric_power(I, n)`, with `self` for I.
        """
        return self._call("symmetric_power", client, n)

    def pfaffian(self, *, client: Client | None = None) -> Record:
        """{basis, matrices}: the standard monomials, and the matrix of each operator on them.

        This is `pfaffian(I)`, with `self` for I.
        """
        return self._call("pfaffian", client)

    def rational_solutions(self, *, client: Client | None = None) -> list[Element]:
        """A basis of the rational functions that I annihilates.

        This is `rational_solutions(I)`, with `self` for I.
        """
        return self._call("rational_solutions", client)

    def telescope(self, S: Element | str, *, client: Client | None = None) -> Record:
        """{telescopers, certificates}: the T free of S and its variable with T + (S - 1)*C, or T + D*C, in I.

        This is `telescope(I, S)`, with `self` for I.
        """
        return self._call("telescope", client, S)

    def holonomic_rank(self, *, client: Client | None = None) -> int | float:
        """The dimension of A^m/M over the rational functions, in a Weyl algebra.

        This is `holonomic_rank(M)`, with `self` for M.
        """
        return self._call("holonomic_rank", client)

    def is_holonomic(self, *, client: Client | None = None) -> bool:
        """Whether gkdim(M) is at most the number of x's.

        This is `is_holonomic(M)`, with `self` for M.
        """
        return self._call("is_holonomic", client)

    def initial_ideal(self, w: IntegersLike, *, client: Client | None = None) -> Module:
        """The initial ideal for the weights -w on the x's and w on the d's.

        This is `initial_ideal(I, w)`, with `self` for I.
        """
        return self._call("initial_ideal", client, w)

    def indicial(self, w: IntegersLike, *, client: Client | None = None) -> Element:
        """The b-function of I for the weights w, in s.

        This is `indicial(I, w)`, with `self` for I.
        """
        return self._call("indicial", client, w)

    def restrict(self, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The equations of the solutions where these x's are 0.

        This is `restrict(I, variables)`, with `self` for I.
        """
        return self._call("restrict", client, variables)

    def integrate(self, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The equations of the integrals of the solutions over these x's.

        This is `integrate(I, variables)`, with `self` for I.
        """
        return self._call("integrate", client, variables)

    def weyl_closure(self, *, client: Client | None = None) -> Module:
        """All operators of which a multiple by a polynomial lies in I.

        This is `weyl_closure(I)`, with `self` for I.
        """
        return self._call("weyl_closure", client)

    def singular_locus(self, *, client: Client | None = None) -> Module:
        """An ideal in the x's whose zeros are the singular locus.

        This is `singular_locus(I)`, with `self` for I.
        """
        return self._call("singular_locus", client)

    def saturate(self, f: ItemLike | ModuleLike, *, client: Client | None = None) -> Module:
        """All v with f^k*v in M for some k, where f is an element or an ideal.

        This is `saturate(M, f)`, with `self` for M.
        """
        return self._call("saturate", client, f)

    def radical(self, *, client: Client | None = None) -> Module:
        """The ideal of all elements that have a power in I.

        This is `radical(I)`, with `self` for I.
        """
        return self._call("radical", client)

    def minimal_primes(self, *, client: Client | None = None) -> list[Module]:
        """The least primes that contain I, those of higher dimension first.

        This is `minimal_primes(I)`, with `self` for I.
        """
        return self._call("minimal_primes", client)

    def associated_primes(self, *, client: Client | None = None) -> list[Module]:
        """The primes of a primary decomposition, embedded ones included.

        This is `associated_primes(I)`, with `self` for I.
        """
        return self._call("associated_primes", client)

    def primary_decomposition(self, *, client: Client | None = None) -> Record:
        """{components, primes}: I as an irredundant intersection of primary ideals.

        This is `primary_decomposition(I)`, with `self` for I.
        """
        return self._call("primary_decomposition", client)

    def is_prime(self, *, client: Client | None = None) -> bool:
        """Whether A/I is an integral domain.

        This is `is_prime(I)`, with `self` for I.
        """
        return self._call("is_prime", client)

    def is_primary(self, *, client: Client | None = None) -> bool:
        """Whether I is proper, and every zero divisor of A/I is nilpotent.

        This is `is_primary(I)`, with `self` for I.
        """
        return self._call("is_primary", client)

    def noether_normalization(self, *, client: Client | None = None) -> list[Element]:
        """gkdim(I) elements, independent modulo I, over which A/I is finite.

        This is `noether_normalization(I)`, with `self` for I.
        """
        return self._call("noether_normalization", client)

    def solve(self, digits: SupportsIndex | None = None, *, client: Client | None = None) -> list[Any]:
        """The real solutions over QQ, or the rational points over a finite field.

        This is `solve(M; digits)`, with `self` for M.
        """
        return self._call("solve", client, digits)

    def isolate(self, digits: SupportsIndex | None = None, *, client: Client | None = None) -> list[Any]:
        """The real solutions, each coordinate as a rational interval [low, high].

        This is `isolate(M; digits)`, with `self` for M.
        """
        return self._call("isolate", client, digits)


class OfMatrix(Functions):
    __slots__ = ()

    def transpose(self, *, client: Client | None = None) -> Matrix:
        """The matrix whose rows are the columns of P.

        This is `transpose(P)`, with `self` for P.
        """
        return self._call("transpose", client)

    def matrix_sum(self, Q: MatrixLike, *, client: Client | None = None) -> Matrix:
        """The sum, entry by entry.

        This is `matrix_sum(P, Q)`, with `self` for P.
        """
        return self._call("matrix_sum", client, Q)

    def left_inverse(self, *, client: Client | None = None) -> Matrix:
        """Some Q for which Q*P is the identity.

        This is `left_inverse(P)`, with `self` for P.
        """
        return self._call("left_inverse", client)

    def right_inverse(self, *, client: Client | None = None) -> Matrix:
        """Some Q for which P*Q is the identity.

        This is `right_inverse(P)`, with `self` for P.
        """
        return self._call("right_inverse", client)

    def gkz(self, beta: ElementsLike, *, client: Client | None = None) -> Module:
        """The A-hypergeometric ideal.

        This is `gkz(A, beta)`, with `self` for A.
        """
        return self._call("gkz", client, beta)


class OfList(Functions):
    __slots__ = ()

    def identical(self, Q: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether two lists are equal item by item.

        This is `identical(P, Q)`, with `self` for P.
        """
        return self._call("identical", client, Q)

    def len(self, *, client: Client | None = None) -> int:
        """The length of a list or a vector.

        This is `len(L)`, with `self` for L.
        """
        return self._call("len", client)


class OfAlgebra(Functions):
    __slots__ = ()

    def gb(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """The reduced Gröbner basis, smallest leading monomial first.

        This is `gb(M)`.
        """
        return self._call("gb", client, M)

    def right_gb(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """The reduced basis of the right module.

        This is `right_gb(M)`.
        """
        return self._call("right_gb", client, M)

    def twosided_gb(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """The reduced left basis of the two-sided module.

        This is `twosided_gb(M)`.
        """
        return self._call("twosided_gb", client, M)

    def right(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """The right module on M's own generators.

        This is `right(M)`.
        """
        return self._call("right", client, M)

    def generators(self, M: ModuleLike, *, client: Client | None = None) -> list[Any]:
        """The generators as a plain list, which belongs to no side.

        This is `generators(M)`.
        """
        return self._call("generators", client, M)

    def leading_monomials(self, M: ModuleLike, *, client: Client | None = None) -> list[Any]:
        """The leading monomials of gb(M).

        This is `leading_monomials(M)`.
        """
        return self._call("leading_monomials", client, M)

    def is_gb(self, F: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether F is a Gröbner basis.

        This is `is_gb(F)`.
        """
        return self._call("is_gb", client, F)

    def spoly(self, f: ItemLike, g: ItemLike, *, client: Client | None = None) -> Any:
        """The S-element.

        This is `spoly(f, g)`.
        """
        return self._call("spoly", client, f, g)

    def divide(self, f: ItemLike, F: ModuleLike, *, client: Client | None = None) -> Record:
        """{quotients, remainder}, with no reducible term left.

        This is `divide(f, F)`.
        """
        return self._call("divide", client, f, F)

    def top_divide(self, f: ItemLike, F: ModuleLike, *, client: Client | None = None) -> Record:
        """As divide, but stops at the first irreducible leading term.

        This is `top_divide(f, F)`.
        """
        return self._call("top_divide", client, f, F)

    def nf(self, f: ItemLike | ModuleLike, M: ModuleLike, *, client: Client | None = None) -> Any:
        """The unique normal form of f, or of each item of a list.

        This is `nf(f, M)`.
        """
        return self._call("nf", client, f, M)

    def member(self, f: ItemLike, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether f lies in M.

        This is `member(f, M)`.
        """
        return self._call("member", client, f, M)

    def equal(self, M: ModuleLike, N: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether two lists generate the same module.

        This is `equal(M, N)`.
        """
        return self._call("equal", client, M, N)

    def lift(self, f: ItemLike | ModuleLike, M: ModuleLike, *, client: Client | None = None) -> Any:
        """Cofactors that write f, or each item of a list, in M's generators.

        This is `lift(f, M)`.
        """
        return self._call("lift", client, f, M)

    def syz(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """The relations among M's generators.

        This is `syz(M)`.
        """
        return self._call("syz", client, M)

    def presentation(self, M: ModuleLike, N: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """The relations among M's generators, in M or in M/N.

        This is `presentation(M; N)`.
        """
        return self._call("presentation", client, M, N)

    def kernel(self, M: ModuleLike, N: ModuleLike, Phi: MatrixLike, *, client: Client | None = None) -> Module:
        """The kernel of the map whose row i writes the image of M[i] in N's generators.

        This is `kernel(M, N, Phi)`.
        """
        return self._call("kernel", client, M, N, Phi)

    def image(self, M: ModuleLike, N: ModuleLike, Phi: MatrixLike, *, client: Client | None = None) -> Module:
        """The image of that map.

        This is `image(M, N, Phi)`.
        """
        return self._call("image", client, M, N, Phi)

    def module_sum(self, M: ModuleLike, N: ModuleLike, *, client: Client | None = None) -> Module:
        """The module that both generate together.

        This is `module_sum(M, N)`.
        """
        return self._call("module_sum", client, M, N)

    def intersect(self, M: ModuleLike, N: ModuleLike, *, client: Client | None = None) -> Module:
        """The intersection.

        This is `intersect(M, N)`.
        """
        return self._call("intersect", client, M, N)

    def quotient(self, M: ModuleLike, f: ItemLike | ModuleLike, *, client: Client | None = None) -> Module:
        """The ideal of all a with a*f in M; for a list f in a commutative algebra, M : f.

        This is `quotient(M, f)`.
        """
        return self._call("quotient", client, M, f)

    def eliminate(self, M: ModuleLike, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The part of M that is free of a list of variables.

        This is `eliminate(M, variables)`.
        """
        return self._call("eliminate", client, M, variables)

    def resolution(self, M: ModuleLike, n: SupportsIndex | None = None, *, client: Client | None = None) -> list[Module]:
        """The maps of a free resolution of A^m/M, or the first n; minimal for graded input.

        This is `resolution(M; n)`.
        """
        return self._call("resolution", client, M, n)

    def betti(self, M: ModuleLike, n: SupportsIndex | None = None, *, client: Client | None = None) -> Betti:
        """The graded Betti numbers of A^m/M, or those of n maps: {total, table}.

        This is `betti(M; n)`.
        """
        return self._call("betti", client, M, n)

    def ext(self, M: ModuleLike, i: SupportsIndex, N: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """A presentation of the right module Ext^i(A^m/M, A), or of Ext^i(A^m/M, A^n/N).

        This is `ext(M, i; N)`.
        """
        return self._call("ext", client, M, i, N)

    def tor(self, M: ModuleLike, i: SupportsIndex, N: ModuleLike, *, client: Client | None = None) -> Module:
        """A presentation of Tor_i(A^m/M, A^n/N), with M read as a right module.

        This is `tor(M, i, N)`.
        """
        return self._call("tor", client, M, i, N)

    def hom(self, M: ModuleLike, N: ModuleLike, *, client: Client | None = None) -> list[Matrix]:
        """A basis of the maps from A^m/M to A^n/N, when that has finite dimension.

        This is `hom(M, N)`.
        """
        return self._call("hom", client, M, N)

    def projective_dimension(self, M: ModuleLike, *, client: Client | None = None) -> int:
        """The projective dimension of A^m/M; -1 for zero.

        This is `projective_dimension(M)`.
        """
        return self._call("projective_dimension", client, M)

    def is_projective(self, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether A^m/M is projective.

        This is `is_projective(M)`.
        """
        return self._call("is_projective", client, M)

    def prune(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """A presentation of A^m/M without needless generators and relations.

        This is `prune(M)`.
        """
        return self._call("prune", client, M)

    def grade(self, M: ModuleLike, *, client: Client | None = None) -> int | float:
        """The least i for which ext(M, i) is not zero.

        This is `grade(M)`.
        """
        return self._call("grade", client, M)

    def torsion(self, M: ModuleLike, *, client: Client | None = None) -> Module:
        """All v with a*v in M for some non-zero a.

        This is `torsion(M)`.
        """
        return self._call("torsion", client, M)

    def gkdim(self, M: ModuleLike, *, client: Client | None = None) -> int:
        """The Gelfand–Kirillov dimension of A^m/M; -1 for zero.

        This is `gkdim(M)`.
        """
        return self._call("gkdim", client, M)

    def vdim(self, M: ModuleLike, *, client: Client | None = None) -> int | float:
        """The dimension of A^m/M over the coefficient field.

        This is `vdim(M)`.
        """
        return self._call("vdim", client, M)

    def standard_monomials(self, M: ModuleLike, *, client: Client | None = None) -> list[Any]:
        """A basis of A^m/M over the coefficient field.

        This is `standard_monomials(M)`.
        """
        return self._call("standard_monomials", client, M)

    def hilbert_function(self, M: ModuleLike, d: SupportsIndex, *, client: Client | None = None) -> int:
        """The number of standard monomials of degree d.

        This is `hilbert_function(M, d)`.
        """
        return self._call("hilbert_function", client, M, d)

    def hilbert_series(self, M: ModuleLike, *, client: Client | None = None) -> HilbertSeries:
        """The Hilbert series, in t.

        This is `hilbert_series(M)`.
        """
        return self._call("hilbert_series", client, M)

    def hilbert_polynomial(self, M: ModuleLike, *, client: Client | None = None) -> HilbertPolynomial:
        """The Hilbert polynomial, in n.

        This is `hilbert_polynomial(M)`.
        """
        return self._call("hilbert_polynomial", client, M)

    def commutator(self, f: ElementLike, g: ElementLike, *, client: Client | None = None) -> Element:
        """f*g - g*f.

        This is `commutator(f, g)`.
        """
        return self._call("commutator", client, f, g)

    def lt(self, f: ItemLike, *, client: Client | None = None) -> Any:
        """The leading term.

        This is `lt(f)`.
        """
        return self._call("lt", client, f)

    def lm(self, f: ItemLike, *, client: Client | None = None) -> Any:
        """The leading monomial.

        This is `lm(f)`.
        """
        return self._call("lm", client, f)

    def lc(self, f: ItemLike, *, client: Client | None = None) -> Element:
        """The leading coefficient.

        This is `lc(f)`.
        """
        return self._call("lc", client, f)

    def terms(self, f: ItemLike, *, client: Client | None = None) -> list[Any]:
        """The list of the terms, largest first.

        This is `terms(f)`.
        """
        return self._call("terms", client, f)

    def coefficient(self, f: ItemLike, m: ItemLike, *, client: Client | None = None) -> Element:
        """The coefficient of the standard monomial m.

        This is `coefficient(f, m)`.
        """
        return self._call("coefficient", client, f, m)

    def degree(self, f: ItemLike, x: Element | str | None = None, *, client: Client | None = None) -> int:
        """The total degree, or the degree in the variable x; -1 for zero.

        This is `degree(f; x)`.
        """
        return self._call("degree", client, f, x)

    def substitute(self, f: ItemLike | ModuleLike, variables: ElementsLike, images: ElementsLike, *, client: Client | None = None) -> Any:
        """f, or each item of a list, under the endomorphism with these images.

        This is `substitute(f, variables, images)`.
        """
        return self._call("substitute", client, f, variables, images)

    def center(self, d: SupportsIndex, *, client: Client | None = None) -> list[Element]:
        """A basis of the central elements of degree at most d.

        This is `center(d)`.
        """
        return self._call("center", client, d)

    def centralizer(self, F: ElementsLike, d: SupportsIndex, *, client: Client | None = None) -> list[Element]:
        """A basis of the elements of degree at most d that commute with the list F.

        This is `centralizer(F, d)`.
        """
        return self._call("centralizer", client, F, d)

    def dependencies(self, F: ElementsLike, M: ModuleLike | None = None, *, client: Client | None = None) -> Module:
        """The polynomials p(y1, y2, …) with p(F) = 0, or with p(F) in M, for commuting F.

        This is `dependencies(F; M)`.
        """
        return self._call("dependencies", client, F, M)

    def identity(self, n: SupportsIndex, *, client: Client | None = None) -> Matrix:
        """The identity matrix.

        This is `identity(n)`.
        """
        return self._call("identity", client, n)

    def transpose(self, P: MatrixLike, *, client: Client | None = None) -> Matrix:
        """The matrix whose rows are the columns of P.

        This is `transpose(P)`.
        """
        return self._call("transpose", client, P)

    def matrix_sum(self, P: MatrixLike, Q: MatrixLike, *, client: Client | None = None) -> Matrix:
        """The sum, entry by entry.

        This is `matrix_sum(P, Q)`.
        """
        return self._call("matrix_sum", client, P, Q)

    def left_inverse(self, P: MatrixLike, *, client: Client | None = None) -> Matrix:
        """Some Q for which Q*P is the identity.

        This is `left_inverse(P)`.
        """
        return self._call("left_inverse", client, P)

    def right_inverse(self, P: MatrixLike, *, client: Client | None = None) -> Matrix:
        """Some Q for which P*Q is the identity.

        This is `right_inverse(P)`.
        """
        return self._call("right_inverse", client, P)

    def apply(self, L: ElementLike, f: ElementLike, *, client: Client | None = None) -> Element:
        """The operator L applied to a rational function, or in a Weyl algebra to a polynomial.

        This is `apply(L, f)`.
        """
        return self._call("apply", client, L, f)

    def lclm(self, L1: ElementLike, *others: ElementLike, client: Client | None = None) -> Element:
        """The monic least common left multiple of operators in one variable.

        This is `lclm(L1; L2, …)`.
        """
        return self._call("lclm", client, L1, *others)

    def gcrd(self, L1: ElementLike, *others: ElementLike, client: Client | None = None) -> Element:
        """Their monic greatest common right divisor.

        This is `gcrd(L1; L2, …)`.
        """
        return self._call("gcrd", client, L1, *others)

    def primitive(self, L: ItemLike | ModuleLike, *, client: Client | None = None) -> Any:
        """L, or each item of a list, with polynomial coefficients and no content.

        This is `primitive(L)`.
        """
        return self._call("primitive", client, L)

    def annihilator_of(self, expression: object, *, client: Client | None = None) -> Module:
        """An ideal of finite rank that annihilates a formula such as binomial(n, k)*exp(x).

        This is `annihilator_of(expression)`.
        """
        return self._call("annihilator_of", client, expression)

    def symmetric_product(self, I: ModuleLike, J: ModuleLike, *, client: Client | None = None) -> Module:
        """The annihilator of all products of a solution of I and one of J.

        This is `symmetric_product(I, J)`.
        """
        return self._call("symmetric_product", client, I, J)

    def symmetric_power(self, I: ModuleLike, n: SupportsIndex, *, client: Client | None = None) -> Module:
        """The annihilator of all products of n solutions.

        This is `symmetric_power(I, n)`.
        """
        return self._call("symmetric_power", client, I, n)

    def pfaffian(self, I: ModuleLike, *, client: Client | None = None) -> Record:
        """{basis, matrices}: the standard monomials, and the matrix of each operator on them.

        This is `pfaffian(I)`.
        """
        return self._call("pfaffian", client, I)

    def rational_solutions(self, I: ModuleLike, *, client: Client | None = None) -> list[Element]:
        """A basis of the rational functions that I annihilates.

        This is `rational_solutions(I)`.
        """
        return self._call("rational_solutions", client, I)

    def sequence(self, L: ItemLike | ModuleLike, initial: ElementsLike, n: SupportsIndex, *, client: Client | None = None) -> list[Element]:
        """The first n terms of the solution of a recurrence with these first values.

        This is `sequence(L, initial, n)`.
        """
        return self._call("sequence", client, L, initial, n)

    def telescope(self, I: ModuleLike, S: Element | str, *, client: Client | None = None) -> Record:
        """{telescopers, certificates}: the T free of S and its variable with T + (S - 1)*C, or T + D*C, in I.

        This is `telescope(I, S)`.
        """
        return self._call("telescope", client, I, S)

    def holonomic_rank(self, M: ModuleLike, *, client: Client | None = None) -> int | float:
        """The dimension of A^m/M over the rational functions, in a Weyl algebra.

        This is `holonomic_rank(M)`.
        """
        return self._call("holonomic_rank", client, M)

    def is_holonomic(self, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether gkdim(M) is at most the number of x's.

        This is `is_holonomic(M)`.
        """
        return self._call("is_holonomic", client, M)

    def initial_ideal(self, I: ModuleLike, w: IntegersLike, *, client: Client | None = None) -> Module:
        """The initial ideal for the weights -w on the x's and w on the d's.

        This is `initial_ideal(I, w)`.
        """
        return self._call("initial_ideal", client, I, w)

    def indicial(self, I: ModuleLike, w: IntegersLike, *, client: Client | None = None) -> Element:
        """The b-function of I for the weights w, in s.

        This is `indicial(I, w)`.
        """
        return self._call("indicial", client, I, w)

    def restrict(self, I: ModuleLike, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The equations of the solutions where these x's are 0.

        This is `restrict(I, variables)`.
        """
        return self._call("restrict", client, I, variables)

    def integrate(self, I: ModuleLike, variables: ElementsLike, *, client: Client | None = None) -> Module:
        """The equations of the integrals of the solutions over these x's.

        This is `integrate(I, variables)`.
        """
        return self._call("integrate", client, I, variables)

    def weyl_closure(self, I: ModuleLike, *, client: Client | None = None) -> Module:
        """All operators of which a multiple by a polynomial lies in I.

        This is `weyl_closure(I)`.
        """
        return self._call("weyl_closure", client, I)

    def singular_locus(self, I: ModuleLike, *, client: Client | None = None) -> Module:
        """An ideal in the x's whose zeros are the singular locus.

        This is `singular_locus(I)`.
        """
        return self._call("singular_locus", client, I)

    def gkz(self, A: MatrixLike, beta: ElementsLike, *, client: Client | None = None) -> Module:
        """The A-hypergeometric ideal.

        This is `gkz(A, beta)`.
        """
        return self._call("gkz", client, A, beta)

    def bfunction(self, f: ElementLike, *, client: Client | None = None) -> list[Fraction]:
        """The roots of the Bernstein–Sato polynomial, largest first.

        This is `bfunction(f)`.
        """
        return self._call("bfunction", client, f)

    def annihilator(self, f: ElementLike, *, client: Client | None = None) -> Module:
        """The annihilator of f^s, in the Weyl algebra with a new variable s.

        This is `annihilator(f)`.
        """
        return self._call("annihilator", client, f)

    def saturate(self, M: ModuleLike, f: ItemLike | ModuleLike, *, client: Client | None = None) -> Module:
        """All v with f^k*v in M for some k, where f is an element or an ideal.

        This is `saturate(M, f)`.
        """
        return self._call("saturate", client, M, f)

    def radical_member(self, f: ElementLike, M: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether a power of f lies in M.

        This is `radical_member(f, M)`.
        """
        return self._call("radical_member", client, f, M)

    def factor(self, f: ElementLike, *, client: Client | None = None) -> Record:
        """{unit, factors, multiplicities}: the monic irreducible factors, over QQ or a finite field.

        This is `factor(f)`.
        """
        return self._call("factor", client, f)

    def radical(self, I: ModuleLike, *, client: Client | None = None) -> Module:
        """The ideal of all elements that have a power in I.

        This is `radical(I)`.
        """
        return self._call("radical", client, I)

    def minimal_primes(self, I: ModuleLike, *, client: Client | None = None) -> list[Module]:
        """The least primes that contain I, those of higher dimension first.

        This is `minimal_primes(I)`.
        """
        return self._call("minimal_primes", client, I)

    def associated_primes(self, I: ModuleLike, *, client: Client | None = None) -> list[Module]:
        """The primes of a primary decomposition, embedded ones included.

        This is `associated_primes(I)`.
        """
        return self._call("associated_primes", client, I)

    def primary_decomposition(self, I: ModuleLike, *, client: Client | None = None) -> Record:
        """{components, primes}: I as an irredundant intersection of primary ideals.

        This is `primary_decomposition(I)`.
        """
        return self._call("primary_decomposition", client, I)

    def is_prime(self, I: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether A/I is an integral domain.

        This is `is_prime(I)`.
        """
        return self._call("is_prime", client, I)

    def is_primary(self, I: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether I is proper, and every zero divisor of A/I is nilpotent.

        This is `is_primary(I)`.
        """
        return self._call("is_primary", client, I)

    def noether_normalization(self, I: ModuleLike, *, client: Client | None = None) -> list[Element]:
        """gkdim(I) elements, independent modulo I, over which A/I is finite.

        This is `noether_normalization(I)`.
        """
        return self._call("noether_normalization", client, I)

    def implicitize(self, parameters: ElementsLike, numerators: ElementsLike, denominators: ElementsLike | None = None, *, client: Client | None = None) -> Module:
        """The equations of a parametrised set, in the other variables.

        This is `implicitize(parameters, numerators; denominators)`.
        """
        return self._call("implicitize", client, parameters, numerators, denominators)

    def solve(self, M: ModuleLike, digits: SupportsIndex | None = None, *, client: Client | None = None) -> list[Any]:
        """The real solutions over QQ, or the rational points over a finite field.

        This is `solve(M; digits)`.
        """
        return self._call("solve", client, M, digits)

    def isolate(self, M: ModuleLike, digits: SupportsIndex | None = None, *, client: Client | None = None) -> list[Any]:
        """The real solutions, each coordinate as a rational interval [low, high].

        This is `isolate(M; digits)`.
        """
        return self._call("isolate", client, M, digits)

    def semigroup(self, S: IntegersLike, *, client: Client | None = None) -> Record:
        """{generators, multiplicity, frobenius, conductor, genus, type, pseudo_frobenius, gaps}.

        This is `semigroup(S)`.
        """
        return self._call("semigroup", client, S)

    def semigroup_member(self, S: IntegersLike, b: SupportsIndex, *, client: Client | None = None) -> bool:
        """Whether b is a sum of the numbers S.

        This is `semigroup_member(S, b)`.
        """
        return self._call("semigroup_member", client, S, b)

    def apery(self, S: IntegersLike, b: SupportsIndex, *, client: Client | None = None) -> list[int]:
        """The Apéry set of the element b.

        This is `apery(S, b)`.
        """
        return self._call("apery", client, S, b)

    def apery_by_basis(self, S: IntegersLike, b: SupportsIndex, *, client: Client | None = None) -> list[int]:
        """The Apéry set, from standard monomials.

        This is `apery_by_basis(S, b)`.
        """
        return self._call("apery_by_basis", client, S, b)

    def semigroup_factor(self, S: IntegersLike, b: SupportsIndex, *, client: Client | None = None) -> Record:
        """{member, element, factorization}: the largest element up to b, by reducing t^b.

        This is `semigroup_factor(S, b)`.
        """
        return self._call("semigroup_factor", client, S, b)

    def toric_ideal(self, S: IntegersLike, *, client: Client | None = None) -> Module:
        """The relations among the t^a for a in S, in new variables x1, x2, ….

        This is `toric_ideal(S)`.
        """
        return self._call("toric_ideal", client, S)

    def identical(self, P: ModuleLike, Q: ModuleLike, *, client: Client | None = None) -> bool:
        """Whether two lists are equal item by item.

        This is `identical(P, Q)`.
        """
        return self._call("identical", client, P, Q)

    def len(self, L: ModuleLike, *, client: Client | None = None) -> int:
        """The length of a list or a vector.

        This is `len(L)`.
        """
        return self._call("len", client, L)
