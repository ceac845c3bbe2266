"""The theory. Each candidate model starts a round, which ends with new instances or an answer.

A quantifier that says that something exists gets a witness. One that speaks of all values is
instantiated by matching, and now and then, or when matching has nothing left, by checking a total
model. Only that check can lead to `sat`.
"""

from collections.abc import Hashable, Mapping, Sequence
from functools import cache

from tollens import Term
from tollens.plugin import FORALL, Context, ModelBuilder, Theory, Verdict, subterms
from tollens_euf import egraph_of
from tollens_quantifiers.axioms import Axiom, Binding, Definition, axioms_of
from tollens_quantifiers.checking import ModelChecker
from tollens_quantifiers.formulas import BINDERS
from tollens_quantifiers.ground import Ground, Heads
from tollens_quantifiers.instances import Instances
from tollens_quantifiers.matching import Match, Matcher
from tollens_quantifiers.relevancy import Relevancy
from tollens_quantifiers.signature import DEFINES
from tollens_quantifiers.termination import terminating
from tollens_quantifiers.triggers import choose_triggers
from tollens_quantifiers.universes import SmallUniverses, finite_sorts

_FAILURE = "no proof or model was found for the quantifiers: "
_MATCHING_EFFORT = 20_000  # rows, for one trigger in one round
_MOST_MATCHES = 500  # for one axiom in one round
_ROUND_SIZE = 1500
_MOST_INSTANCES = 100_000  # in one check
_MOST_UNFOLDINGS = 2000  # in one round
_FIRST_MODEL_ROUND = 4
_FAILURES_BEFORE_SMALL_UNIVERSES = 3


class QuantifierTheory(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._egraph, self._heads = egraph_of(context), Heads()
        self._quantifiers: set[Term] = set()
        self._instances, self._checker = Instances(context), ModelChecker(context)
        self._axioms = cache(lambda quantifier: axioms_of(quantifier, context))
        self._matchers = cache(self._compile)
        self._terminating = cache(lambda definitions: terminating(definitions, context))
        self._check = self._all_rounds = 0

    def register(self, term: Term) -> None:
        if term.op in BINDERS:
            self._quantifiers.add(term)
            # One witness is cheaper than all values.
            self.context.prefer_phase(self.context.literal(term) * (-1 if term.op is FORALL else 1))
        elif term.op is DEFINES:  # a definition that is denied, or that lies within a quantifier
            literal, equal = self.context.literal(term), self.context.equality(*term.args)
            self.context.lemma([-literal, equal])
            self.context.lemma([literal, -equal])

    def _begin_check(self) -> None:
        self._check = self.context.checks
        self._rounds = self._failures = 0
        self._model_round = _FIRST_MODEL_ROUND
        self._most_instances = self._instances.counts.total() + _MOST_INSTANCES
        self._universes = SmallUniverses(self.context)
        self._instances.note_assertions()

    def reconsider(self, refuted: list[int]) -> None:
        self._universes.give_up_size()

    def check_model(self, model: ModelBuilder) -> Verdict:
        if self._check != self.context.checks:
            self._begin_check()
        relevancy = Relevancy(model.value)
        axioms, unwitnessed = self._gather(relevancy, model)
        for quantifier in unwitnessed:
            self._instances.witness(quantifier)
        if unwitnessed:
            return Verdict.MORE
        if not axioms:
            return Verdict.CONSISTENT
        self._all_rounds += 1
        if self._rounds >= (most := self.context.options["quantifier_rounds"]):
            return self._give_up(f"{most} rounds of instances did not settle it", axioms)
        if self._instances.counts.total() > self._most_instances:
            return self._give_up(f"{_MOST_INSTANCES} instances did not settle it", axioms)
        return self._round(model, relevancy, axioms)

    def _gather(self, relevancy: Relevancy, model: ModelBuilder) -> tuple[list[Axiom], list[Term]]:
        """Find the relevant terms. Returns the axioms in force, and what still needs a witness."""
        axioms, unwitnessed = [], []
        for formula in self.context.assertions():
            relevancy.add(formula)
        for term in relevancy.terms:  # which grows meanwhile
            if term not in self._quantifiers:
                continue
            self.context.poll()
            if model.value(term) == (term.op is FORALL):
                axioms += self._axioms(term)
                for axiom in self._axioms(term):
                    for instance in axiom.instances.values():
                        relevancy.add(instance)
            elif term in self._instances.witnessed:
                relevancy.add(self._instances.witnessed[term])
            else:
                unwitnessed.append(term)
        return axioms, unwitnessed

    def _round(self, model: ModelBuilder, relevancy: Relevancy, axioms: list[Axiom]) -> Verdict:
        instances, options = self._instances, self.context.options
        constants = [t for t in model.unknowns() if t.is_constant and t not in instances.witnesses]
        derived = [t for t in instances.derived(self._egraph.applications) if t not in relevancy]
        terms = sorted(relevancy.terms + derived, key=instances.generations.__getitem__)
        terms += [constant for constant in constants if constant not in relevancy]
        if unbounded := self._universes.unbounded(terms):
            self._universes.bound(unbounded)
            return Verdict.MORE
        ground = Ground(terms, model, self._egraph, self._heads, self.context.poll)
        solved = self._terminating(tuple(each for each in axioms if isinstance(each, Definition)))
        others = [axiom for axiom in axioms if axiom not in solved]
        calls = [(each, call) for each in solved for call in self._new_calls(each, ground)]
        matches = self._matches(others, ground) if options["quantifier_matching"] else []
        busy = bool(calls or matches)
        found: list[tuple[Axiom, Binding]] | None = []
        if not others and not calls:
            found = self._checker.check(model, relevancy, terms, [], solved, 0)
        elif options["quantifier_models"] and (not busy or self._rounds >= self._model_round):
            self._model_round = self._rounds + 2 + self._rounds // 3
            found = self._checker.check(model, relevancy, terms, others, solved, 8 if busy else 40)
            self._failures += 1
        if found is None and not calls:
            return Verdict.CONSISTENT

        # Projection ends by itself, so rounds over arithmetic alone are not counted.
        self._rounds += busy or not all(axiom.is_arithmetic for axiom, _ in found or ())
        self._unfold(calls, solved)
        for match in matches:
            instances.add(match.axiom, match.binding, match.generation, "matched")
        for axiom, binding in found or ():
            instances.add(axiom, binding, instances.generation_after(axiom, binding), "from_models")
        if self._is_time_for_small_universes(busy) and (
            verdict := self._universes.start(finite_sorts(others), terms)
        ):
            return verdict
        if busy or found:
            return Verdict.MORE
        if not options["quantifier_models"]:
            return self._give_up("matching has ended, and models are not checked", axioms)
        return self._give_up(self._checker.obstacle or "no new instance refutes the model", axioms)

    def _is_time_for_small_universes(self, busy: bool) -> bool:
        """While matching has work, each size waits longer: refuting one can be dear."""
        if self._failures < _FAILURES_BEFORE_SMALL_UNIVERSES:
            return False
        return not busy or self._rounds >= 12 + 3 * self._universes.size**2

    def _give_up(self, cause: str, axioms: Sequence[Axiom]) -> Verdict:
        definitions = tuple(each for each in axioms if isinstance(each, Definition))
        if doubtful := [each for each in definitions if each not in self._terminating(definitions)]:
            cause += f"; {doubtful[0].call.name} could not be shown to terminate"
        return self.context.unknown(_FAILURE + cause.removeprefix(_FAILURE))  # a nested solver's

    def _compile(self, axiom: Axiom) -> list[Matcher]:
        triggers = choose_triggers(axiom, self.context)
        return [Matcher(axiom, trigger, self._heads) for trigger in triggers]

    def _matches(self, axioms: Sequence[Axiom], ground: Ground) -> list[Match]:
        """Those that the model falsifies, and the lowest generation of the rest."""
        matches = [match for axiom in axioms for match in self._matches_of(axiom, ground)]
        lowest = min((match.generation for match in matches if not match.is_false), default=0)
        chosen = [match for match in matches if match.is_false or match.generation <= lowest]
        chosen.sort(key=lambda match: (not match.is_false, match.generation))
        return chosen[:_ROUND_SIZE]

    def _matches_of(self, axiom: Axiom, ground: Ground) -> list[Match]:
        if not axiom.variables:
            return [] if axiom.instances else [Match(axiom, (), 0, True)]
        matches: list[Match] = []
        seen: set[Hashable] = set()

        def note(match: Match) -> bool:
            if not seen:
                seen.update(tuple(map(ground.key, binding)) for binding in axiom.instances)
            keys = tuple(map(ground.key, match.binding))
            if keys not in seen:
                seen.add(keys)
                if match.binding not in axiom.instances:
                    matches.append(match)
            return len(matches) < _MOST_MATCHES

        for matcher in self._matchers(axiom):
            self.context.poll()
            matcher.run(ground, self._instances.generations, note, _MATCHING_EFFORT)
        return matches

    def _new_calls(self, definition: Definition, ground: Ground) -> list[Term]:
        """Once there are none, the function's table agrees with its definition."""
        table = ground.table(self._heads[definition.call])
        done = {tuple(map(ground.key, binding)) for binding in definition.instances}
        return [row.term for keys, row in table.items() if keys not in done]

    def _unfold(
        self, calls: list[tuple[Definition, Term]], solved: Mapping[Definition, Term]
    ) -> None:
        """A call on values is followed to its end at once, not one level in each round."""
        definitions = {definition.call.op: definition for definition in solved}
        limit = len(calls) + _MOST_UNFOLDINGS
        for definition, call in calls:  # which grows meanwhile
            generation = self._instances.generations[call]
            if (
                self._instances.add(definition, call.args, generation, "unfolded")
                and len(calls) < limit
            ):
                symbolic: set[Term] = set()
                for part in subterms([definition.instances[call.args]]):
                    if part.op in definitions and symbolic.isdisjoint(part.args):
                        calls.append((definitions[part.op], part))
                    if part.is_constant or part.op.partial or not symbolic.isdisjoint(part.args):
                        symbolic.add(part)

    def statistics(self) -> Mapping[str, int]:
        checks = {"model_checks": self._checker.attempts, "queries": self._checker.queries}
        return {"rounds": self._all_rounds, **self._instances.counts, **checks}
