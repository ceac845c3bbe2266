"""Adding instances, and keeping the generation of every term.

A term of the problem has generation 0, and one that an instance brings has the next after the terms
that it matched. Taking the lowest generation first is what keeps a matching loop from starving the
rest.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import filterfalse

from tollens import FreshConst, Term, substitute
from tollens.plugin import AND, EXISTS, ITE, OR, Context, Operator, binding, subterms
from tollens_quantifiers.axioms import Axiom, Binding, Definition
from tollens_quantifiers.formulas import callers_in, negation


class Instances:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._seen: set[Term] = set()
        self._derived: list[Term] = []
        self._scanned = 0
        self.generations: defaultdict[Term, int] = defaultdict(int)
        self.witnessed: dict[Term, Term] = {}
        """For a true `exists` or a false `forall`, its instance at new constants."""
        self.witnesses: set[Term] = set()
        self.counts = Counter[str]({"matched": 0, "from_models": 0, "unfolded": 0, "witnesses": 0})

    def note_assertions(self) -> None:
        subterms(self._context.assertions(), self._seen)

    def derived(self, applications: Sequence[Term]) -> list[Term]:
        """What other theories have built, such as the reads at which two arrays differ."""
        for term in applications[self._scanned :]:
            if term not in self._seen and term.op.evaluate is not None:
                self._derived.append(term)
                self.generations[term] = max(self.generations[arg] for arg in term.args)
        self._scanned = len(applications)
        return self._derived

    def witness(self, quantifier: Term) -> None:
        variables, body, _ = binding(quantifier)
        constants = {each: FreshConst(each.sort, "witness") for each in variables}
        self.witnesses.update(constants.values())
        self.counts["witnesses"] += 1
        guard, instance = self._context.literal(quantifier), substitute(body, constants)
        if quantifier.op is not EXISTS:
            guard, instance = -guard, negation(instance)
        self.witnessed[quantifier] = self._require(guard, instance, self.generations[quantifier])

    def add(self, axiom: Axiom, terms: Binding, generation: int, kind: str) -> bool:
        if terms in axiom.instances:
            return False
        self._context.poll()
        self.counts[kind] += 1
        instance = substitute(axiom.body, dict(zip(axiom.variables, terms, strict=True)))
        axiom.instances[terms] = self._require(axiom.guard, instance, generation)
        if isinstance(axiom, Definition):
            self._prefer_base_cases(axiom.instances[terms], axiom.call.op)
        return True

    def generation_after(self, axiom: Axiom, terms: Binding) -> int:
        return 1 + max(self.generations[term] for term in (axiom.source, *terms))

    def _require(self, guard: int, instance: Term, generation: int) -> Term:
        context = self._context
        formula = context.rewrite(instance)
        for term in subterms([formula], self._seen):
            self.generations[term] = generation
        literals = formula.args if formula.op is OR else [formula]
        context.lemma([-guard, *map(context.literal, literals)])
        return formula

    def _prefer_base_cases(self, instance: Term, function: Operator) -> None:
        """Or the search could choose to recur for ever."""
        context, calling = self._context, callers_in(instance, [function])
        for term in calling:
            if term.has_variables:
                continue
            if term.op is ITE and (term.args[1] in calling) != (term.args[2] in calling):
                sign = -1 if term.args[1] in calling else 1
                context.prefer_phase(sign * context.literal(term.args[0]))
            elif term.op is AND or term.op is OR:
                for arg in filterfalse(calling.__contains__, term.args):
                    context.prefer_phase(context.literal(arg) * (1 if term.op is OR else -1))
