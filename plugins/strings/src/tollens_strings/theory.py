"""The theory: arithmetic proposes the lengths, and a layout of cells tests them.

The e-graph holds the equalities, and the simplex the lengths and positions. At a final check the
strings are laid out at those lengths. Either characters can be chosen for all the cells, which is
the model, or what stands in the way becomes a lemma that holds at any length.
"""

from collections import Counter, deque
from collections.abc import Mapping
from typing import Any

from tollens import Term
from tollens.plugin import EQ, ITE, Context, ModelBuilder, Theory, Verdict, subterms
from tollens_euf import egraph_of
from tollens_lia import INT
from tollens_strings.absences import occurrences, refute_occurrences
from tollens_strings.bounds import LengthBounds
from tollens_strings.clashes import refute_clashes
from tollens_strings.constraints import Constraints
from tollens_strings.equations import Equations
from tollens_strings.languages import Answers, Languages
from tollens_strings.layout import MOST_CELLS, Layout
from tollens_strings.memberships import Memberships
from tollens_strings.operators import LENGTH, regex_of
from tollens_strings.reductions import Reductions
from tollens_strings.splitting import Splitter
from tollens_strings.sums import Integers, Sum
from tollens_strings.unfolding import LONGEST_NUMERAL, Unfolding
from tollens_strings.values import REGLAN, STRING


class StringTheory(Theory):
    handles_ite = True  # by merging: a false atom for the other branch would be a disequality

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph = egraph_of(context)
        # Every application is checked against the values themselves, so coincidences are harmless.
        self._egraph.check_values("strings", lambda key: None)
        self._integers = integers = Integers(context)
        self._constraints = constraints = Constraints(context, integers)
        self._reductions = Reductions(context, integers, constraints)
        self._unfolding = Unfolding(context, integers, constraints)
        self._bounds = LengthBounds(context, integers)
        self._equations = Equations(context)
        self._splitter = Splitter(self._reductions.require_membership)
        self._answers = Answers()
        self._layout = Layout(context, integers, constraints)
        self._unreduced: deque[Term] = deque()
        self._numbers: dict[Term, Sum] = {}  # Int applications other than lengths
        self._compared: dict[Term, None] = {}  # strings that other theories' operators take
        self._scanned = 0
        self._has_unknown_language = False
        self._has_words = False  # or else the final check has given up, and any value will do
        self._rounds = 0  # since the last layout that held
        self._counts = Counter[str]()

    def register(self, term: Term) -> None:
        # Reductions wait, since arithmetic hears of an Int application only after this theory.
        self._unreduced.append(term)
        self.context.wake()

    def propagate(self, literals: list[int]) -> None:
        while self._unreduced:
            self.context.poll()
            self._reduce(self._unreduced[0])
            self._unreduced.popleft()
        for literal in literals:
            for left, right in self._reductions.merges.get(literal, ()):
                if not self._egraph.merge(left, right, [literal]):
                    return

    def _reduce(self, term: Term) -> None:
        self._reductions.reduce(term)
        self._unfolding.register(term)
        if term.sort is INT:
            self._integers.leave_in_place(term)
        is_own = term.op.theory == "strings"
        if term.sort is INT and is_own and term.op is not LENGTH:
            self._numbers[term] = self._integers.of(term)
        elif not (is_own or term.is_value or term.op is ITE):
            if term.sort is STRING:
                self._bounds.lengths.append(self._constraints.lengths[term])
            elif term.sort is REGLAN or (term.op is EQ and term.args[0].sort is REGLAN):
                self._has_unknown_language |= term.op is not EQ or not all(map(regex_of, term.args))

    def final_check(self) -> Verdict:
        context, self._has_words = self.context, False
        if not self._integers.read_solution():
            return context.unknown("arithmetic found no whole numbers for the lengths of strings")
        if self._apply_congruence():
            return Verdict.MORE
        lengths = {
            term: self._integers.value(length)
            for term, length in self._constraints.lengths.items()
            if self._egraph.find(term) is term
        }
        excess = self._excess(sum(lengths.values()))
        if bounds := self._bounds.to_suppose(urgent=excess is not None):
            return context.suppose(bounds)
        self._layout = Layout(context, self._integers, self._constraints)
        memberships = self._constraints.in_force(self._constraints.memberships)
        languages = Languages(self._layout, self._answers, memberships) if memberships else None
        if languages and languages.refute_empty():
            self._counts["empty_languages"] += 1
            return Verdict.MORE
        if excess:
            self._rounds = 0
            return context.unknown(excess)
        self._rounds += 1
        if not self._lay_out(lengths, languages):
            return Verdict.MORE
        self._rounds, self._has_words = 0, True
        if self._has_unknown_language:
            return context.unknown("a regular language is unknown, and no equation defines it")
        return Verdict.CONSISTENT

    def reconsider(self, refuted: list[int]) -> None:
        self._counts["refuted_bounds"] += 1
        self._bounds.widen(refuted)

    def _excess(self, cells: int) -> str | None:
        """The limit that this candidate solution passes, if any."""
        if self._rounds >= self.context.options["strings_rounds"]:
            return (
                f"{self._rounds} candidate solutions for the strings failed, and no argument rules "
                "out the rest: raise --strings-rounds to go on"
            )
        if cells > MOST_CELLS:
            return f"the strings would need more than {MOST_CELLS} characters in all"
        if self._unfolding.longest_numeral() > LONGEST_NUMERAL:
            return f"a string read as a number would need more than {LONGEST_NUMERAL} digits"
        return None

    def _apply_congruence(self) -> bool:
        """Give arithmetic the equalities that the e-graph has found and its solution breaks."""
        integers, egraph, broken = self._integers, self._egraph, False
        for numbers in self._constraints.lengths, self._numbers:
            firsts: dict[Term, Term] = {}
            for term, number in numbers.items():
                first = firsts.setdefault(egraph.find(term), term)
                if first is not term and integers.value(number) != integers.value(numbers[first]):
                    equal = integers.equal(number, numbers[first])
                    integers.require(egraph.explain(first, term), *equal)
                    broken = True
        return broken

    def _lay_out(self, lengths: dict[Term, int], languages: Languages | None) -> bool:
        """Choose every character. False after adding lemmas."""
        layout, constraints, counts = self._layout, self._constraints, self._counts
        layout.fill_in(lengths)
        counts["layouts"] += 1
        if crossed := refute_clashes(layout):
            counts["clashes"] += 1
            counts["refuted_equations"] += self._equations.refute(layout, crossed)
            return False
        absences = constraints.in_force(constraints.absences)
        layout.spell()
        found = refute_occurrences(layout, absences)
        if languages and not found:
            filler = Memberships(layout, languages, self._answers, self._splitter.blame)
            if not filler.satisfy(constraints.in_force(constraints.memberships), absences):
                counts["failed_memberships"] += 1
                return False
            layout.spell()
            found = refute_occurrences(layout, absences)
        counts["occurrences"] += found
        unfolding = self._unfolding
        if found or unfolding.spell_numbers() or unfolding.refine(layout):
            return False
        if self._compare_arguments():
            return False
        if not (unfolding.pending or self._compared):
            layout.spell(varied=False)  # a plainer model, where that will do
            if occurrences(layout, absences):
                layout.spell()
        return True

    def _compare_arguments(self) -> bool:
        """Other theories take different classes for different strings: split where they are not."""
        egraph, context = self._egraph, self.context
        for parent in egraph.applications[self._scanned :]:
            if parent.op.theory != "strings" and parent.op is not ITE:
                self._compared.update({arg: None for arg in parent.args if arg.sort is STRING})
                self._has_unknown_language |= any(arg.sort is REGLAN for arg in parent.args)
        self._scanned = len(egraph.applications)
        self._compared.update({term: None for term in egraph.shared if term.sort is STRING})
        firsts: dict[str, Term] = {}
        for term in self._compared:
            first = firsts.setdefault(self._layout.word(term), term)
            if not egraph.are_equal(first, term):
                context.prefer_phase(context.equality(first, term))
        return bool(self._unreduced)

    def begin_model(self, model: ModelBuilder) -> None:
        self._valued: set[Term] = set()

    def value(self, term: Term, model: ModelBuilder) -> Any:
        if term.sort is STRING:
            return self._layout.word(term) if self._has_words else ""
        for part in subterms([term], self._valued)[:-1]:  # from the leaves up, to spare the stack
            if part.sort is REGLAN and part in model:
                model.value(part)
        if term.op is ITE:
            return model.value(term.args[1 if model.value(term.args[0]) else 2])
        if term.op.evaluate is None:  # the final check has answered unknown
            return next(REGLAN.values())
        return term.op.evaluate(term, *map(model.value, term.args))

    def statistics(self) -> Mapping[str, int]:
        return self._counts
