"""The search for an integer point: which technique to try when the relaxation has a fraction.

Branch and bound is the default, with the SAT engine making the branches. Work on the lattice costs
far more than a branch, so it is earned: each round of it is paid for by the branches that follow.
"""

from collections import Counter
from math import ceil, floor
from random import Random

from tollens.plugin import Context
from tollens_lia.cube import round_from_cube
from tollens_lia.equations import proof_sum, tightening_sums, unsolvable_sum
from tollens_lia.lattice import Lattice, is_whole, value_of
from tollens_lia.recession import confined_variables
from tollens_lia.reduction import reduce_basis
from tollens_lia.rows import gcd_conflict, gomory_cut
from tollens_lra import LraTheory

_FIRST_CREDIT = 3000
_CREDIT_PER_BRANCH = 200
_CREDIT_PER_PIVOT = 10
_COST_PER_VARIABLE = 4  # the least that a round costs, which must be in hand before it starts
_CUT_PERIOD = 8
_PROOF_PERIOD = 4
_ROWS_TESTED = 2
_LARGEST_BASIS = 60


class Branching:
    def __init__(self, context: Context, arithmetic: LraTheory) -> None:
        self._context, self._arithmetic, self._simplex = context, arithmetic, arithmetic.simplex
        self._random = Random(context.options["seed"])
        self._thin: list[int] = []  # variables for the confined coordinates, the thinnest first
        self._checks = self._rounds = self._spent = 0
        self.counts: Counter[str] = Counter()

    def step(self) -> bool:
        """True if the values are now whole. Otherwise the engine has been given more to do."""
        simplex = self._simplex
        fractional = [each for each in simplex.fractional() if not self._patch(each)]
        if not fractional:
            return True
        self._checks += 1
        sample = self._random.sample(fractional, min(len(fractional), _ROWS_TESTED))
        if self._refute_by_gcd(sample):
            return False
        credit = _CREDIT_PER_BRANCH * self._checks + _CREDIT_PER_PIVOT * simplex.pivots
        if _FIRST_CREDIT + credit > self._spent + _COST_PER_VARIABLE * len(simplex):
            lattice, pivots = Lattice(simplex, self._context.poll), simplex.pivots
            acted = self._study(lattice)
            self._spent += lattice.work + 3 * _CREDIT_PER_PIVOT * (simplex.pivots - pivots)
            if not (fractional := simplex.fractional()):
                return True
            if acted:
                return False
            sample = [self._random.choice(fractional)]
        if self._checks % _CUT_PERIOD or not self._cut(sample):
            self._branch(self._choose(fractional), "branches")
        return False

    def _patch(self, unknown: int) -> bool:
        """Round one unknown, if no other need move."""
        real, _ = self._simplex.value(unknown)
        return any(self._simplex.assign({unknown: (each, 0)}) for each in (floor(real), ceil(real)))

    def _refute_by_gcd(self, basics: list[int]) -> bool:
        for basic in basics:
            if (reasons := gcd_conflict(self._simplex, basic)) is not None:
                self.counts["gcd_conflicts"] += 1
                self._context.conflict(reasons)
                return True
        return False

    def _cut(self, basics: list[int]) -> bool:
        before = self.counts["gomory_cuts"]
        for basic in basics:
            if cut := gomory_cut(self._simplex, basic):
                below = self._arithmetic.at_most(cut.coefficients, cut.bound, strict=True)
                if self._context.truth(below) is not False:
                    self._context.lemma([-below, *(-reason for reason in cut.reasons)])
                    self.counts["gomory_cuts"] += 1
        return self.counts["gomory_cuts"] > before

    def _study(self, lattice: Lattice) -> bool:
        """True if it has branched."""
        self._rounds += 1
        if unsolvable := unsolvable_sum(lattice):
            self._branch(unsolvable, "unsolvable_equations")
            return True
        if tightenings := tightening_sums(lattice):
            for each in tightenings:
                self._branch(each, "tightenings")
            return True
        if self._rounds % _PROOF_PERIOD == 0:
            if proof := proof_sum(lattice):
                self._branch(proof, "proof_cuts")
            return bool(proof)
        if round_from_cube(lattice):
            self.counts["cubes"] += 1
            return False
        confined = confined_variables(lattice)
        basis = [each for each in map(lattice.hold, confined) if each is not None]
        if 1 < len(basis) <= _LARGEST_BASIS:
            self.counts["reductions"] += 1
            reduce_basis(lattice, basis, confined)
            basis.reverse()
        self._thin = [self._simplex.define(lattice.coordinates[each]) for each in basis]
        if all(is_whole(self._simplex.value(each)) for each in self._thin):
            self.counts["cubes"] += round_from_cube(lattice, basis)
        return False

    def _choose(self, fractional: list[int]) -> dict[int, int]:
        for variable in self._thin:
            if not is_whole(self._simplex.value(variable)):
                return self._simplex.definition(variable)
        return {self._random.choice(fractional): 1}

    def _branch(self, coefficients: dict[int, int], kind: str) -> None:
        """Give the engine an atom that excludes a sum's present value either way."""
        real, delta = value_of(self._simplex, coefficients)
        self._arithmetic.at_most(coefficients, real, strict=delta < 0)
        self.counts[kind] += 1
