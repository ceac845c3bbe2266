"""Model-based instantiation: the candidate becomes a total model, or yields instances."""

from collections.abc import Mapping, Sequence
from functools import cache

from tollens import FreshConst, Sort, Term
from tollens.plugin import Context, ModelBuilder, Operator, is_declared
from tollens_quantifiers.axioms import Axiom, Binding, Definition
from tollens_quantifiers.counterexamples import Counterexamples, Undecided
from tollens_quantifiers.hints import hints_of
from tollens_quantifiers.interpretation import Interpretation
from tollens_quantifiers.relevancy import Relevancy
from tollens_quantifiers.universes import elements_in, finite_sorts, first_element, hide_arrays


class ModelChecker:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._hints_of = cache(hints_of)
        self._any_term = cache(lambda sort: FreshConst(sort, "some"))
        self._last_checked: dict[Axiom, int] = {}
        self.attempts = self.queries = 0
        self.obstacle: str | None = None
        """Why the last attempt could not check some axiom."""

    def check(
        self,
        model: ModelBuilder,
        relevancy: Relevancy,
        terms: Sequence[Term],
        axioms: Sequence[Axiom],
        solved: Mapping[Definition, Term],
        most: int,
    ) -> list[tuple[Axiom, Binding]] | None:
        """New instances, from at most `most` axioms; or None, once the model has been completed.

        `terms` are those whose values the model keeps. `solved` definitions hold by themselves.
        """
        self.attempts += 1
        self.obstacle = None
        recursive = {definition.call.op for definition in solved}
        leaves = dict.fromkeys(part for axiom in axioms for part in axiom.parts if not part.args)
        # A constant that is relevant nowhere else still has a value, which a universe must hold.
        constants = [leaf for leaf in leaves if leaf.is_constant and leaf in model]
        terms = [*(leaf for leaf in leaves if leaf.is_value), *terms, *constants]
        universes = self._universes(model, terms, axioms)
        search = Counterexamples(self._context, model, terms, self._any_term)
        queue = sorted(axioms, key=lambda axiom: self._last_checked.get(axiom, 0))
        instances: list[tuple[Axiom, Binding]] = []
        for hints in self._choices_of_hints(axioms, recursive):
            interpretation = Interpretation(
                model, relevancy, universes, recursive, self._context.poll
            )
            interpretation.follow(hints)
            if self._holds(queue, interpretation, search, instances, most):
                _complete(model, interpretation, solved)
                return None
        return instances

    def _universes(
        self, model: ModelBuilder, terms: Sequence[Term], axioms: Sequence[Axiom]
    ) -> dict[Sort, dict[Term, None]]:
        if not (sorts := finite_sorts(axioms)) or hide_arrays(terms, model):
            return {}
        found = elements_in(terms, model)
        return {sort: {**found.get(sort, {}), first_element(sort): None} for sort in sorts}

    def _choices_of_hints(
        self, axioms: Sequence[Axiom], recursive: set[Operator]
    ) -> list[dict[Operator, tuple[Term, Term]]]:
        """The first hint for each function, at every other attempt; and then none."""
        offers: dict[Operator, list[tuple[Term, Term]]] = {}
        for axiom in axioms:
            for hint in self._hints_of(axiom):
                if hint[0].op not in recursive:
                    offers.setdefault(hint[0].op, []).append(hint)
        turn = 0 if self.attempts % 2 else self.attempts // 2
        hints = {function: own[turn % len(own)] for function, own in offers.items()}
        return [hints, {}] if hints else [{}]

    def _holds(
        self,
        axioms: Sequence[Axiom],
        interpretation: Interpretation,
        search: Counterexamples,
        instances: list[tuple[Axiom, Binding]],
        most: int,
    ) -> bool:
        holds, enough = True, len(instances) + most
        for axiom in axioms:
            self.queries += 1
            self._last_checked[axiom] = self.queries
            try:
                binding = search.find(axiom, interpretation)
            except Undecided as obstacle:
                holds, self.obstacle = False, str(obstacle)
                continue
            if binding is not None:
                holds = False
                if binding not in axiom.instances:
                    instances.append((axiom, binding))
            if len(instances) >= enough:
                break
        return holds


def _complete(
    model: ModelBuilder, interpretation: Interpretation, solved: Mapping[Definition, Term]
) -> None:
    """Irrelevant applications must not bring elements from outside the universes."""
    recursive = {definition.call.op for definition in solved}
    for term in model.unknowns():
        if interpretation.universes and is_declared(term.op) and term.op not in recursive:
            interpretation.function(term.op)
    for function, formula in interpretation.functions.items():
        model.interpret(function, *formula)
    for definition, result in solved.items():
        model.interpret(definition.call.op, definition.variables, result)
