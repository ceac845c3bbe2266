"""The engine's side of DPLL(T), against brute force.

The theory here is a set of clauses that the engine cannot see. It enforces each in a random one of
the ways that a `Port` offers, so it names variables that it has never watched.
"""

from array import array
from collections import Counter
from random import Random

import pytest
from clauses import mixed_clauses, models, new_engine, random_clause, satisfies

from tollens import PluginError
from tollens._sat.port import Port
from tollens.plugin import Theory, Verdict

VARIABLES = 15


def connect(engine, make, *args):
    port = Port(engine.theories, "toy")
    theory = make(port, *args)
    port._connect(theory, 0)
    return theory


class HiddenClauses(Theory):
    def __init__(self, context, rng, hidden, visible):
        super().__init__(context)
        self.rng, self.hidden, self.visible = rng, hidden, visible
        self.lemmas, self.watched, self.heard, self.marks = [], set(), [], []
        self.undone = []
        for variable in rng.sample(range(1, VARIABLES + 1), rng.choice((0, 2, 6))):
            self.watch(variable)

    def watch(self, literal):
        self.watched.add(abs(literal))
        self.context.watch(literal)

    def push(self):
        self.marks.append(len(self.heard))

    def pop(self, count):
        del self.heard[self.marks[-count] :]
        del self.marks[-count:]

    def propagate(self, literals):
        self.heard += literals
        self.undone += literals
        self.context.on_undo(lambda: [self.undone.pop() for _ in literals])
        assert self.heard == self.undone and all(map(self.context.truth, self.heard))
        for clause in self.hidden:
            open_literals = {each for each in clause if self.context.truth(each) is not False}
            eager = len(open_literals) < 2 and self.rng.random() < 0.5
            if eager and not satisfies(self.context.truth, [clause]):
                self.enforce(clause, open_literals.pop() if open_literals else clause[0])

    def explain(self, literal, token):
        if self.rng.random() < 0.1:
            self.context.new_literal(20)
        return token

    def phase(self, variable):
        return self.rng.choice((True, False, None))

    def final_check(self):
        truth = self.context.truth
        assert None not in map(truth, range(1, VARIABLES + 1))
        assert satisfies(truth, self.visible) and satisfies(truth, self.lemmas)
        assert {abs(each) for each in self.heard} == self.watched
        for clause in self.hidden:
            if not satisfies(truth, [clause]):
                before = [*map(truth, range(1, VARIABLES + 1))]
                self.enforce(clause, self.rng.choice(clause))
                assert before == [*map(truth, range(1, VARIABLES + 1))]
                return Verdict.MORE
        return Verdict.CONSISTENT

    def enforce(self, clause, literal):
        """Every other literal of the clause is false."""
        context, reasons = self.context, [-each for each in clause if each != literal]
        if self.rng.random() < 0.1:
            self.rng.choice((self.watch, context.choose_phase, context.prefer_phase))(literal)
        match self.rng.randrange(8):
            case 0:
                context.lemma(clause)
                self.lemmas.append(clause)
            case 1:
                context.lemma(clause, removable=True)
            case 2:
                link = context.new_literal()
                context.lemmas_from(array("i", [*clause[:1], link, 0, -link, *clause[1:], 0]))
                self.lemmas.append(clause)
            case 3 if context.truth(literal) is False:
                context.conflict(-each for each in clause)
            case 4:
                context.imply(literal, reasons)
            case _:
                context.imply_lazily(literal, reasons)


def incremental_run(seed, rules=None, **options):
    rng = Random(seed)
    visible = mixed_clauses(rng, VARIABLES, density=rng.uniform(0.2, 1))
    hidden = [[], []]
    engine = new_engine(VARIABLES, **options)
    engine.restrict(**rules or {})
    for clause in visible:
        engine.add_clause(clause)
    for clauses in hidden:
        connect(engine, HiddenClauses, rng, clauses, visible)
    possible = True
    while possible:
        for _ in range(rng.randint(1, 8)):
            rng.choice(hidden).append(random_clause(rng, VARIABLES, rng.choice((2, 3, 3, 3, 4))))
        possible = models(VARIABLES, visible + hidden[0] + hidden[1])
        assumptions = random_clause(rng, VARIABLES, rng.choice((0, 0, 1, 3)))
        answer = engine.solve(assumptions)
        assert answer == bool(models(VARIABLES, ([each] for each in assumptions), possible))
        if answer:
            assert satisfies(engine.truth, visible + hidden[0] + hidden[1])
        else:
            assert not models(VARIABLES, ([each] for each in engine.failed), possible)
        learned = [c for c in engine.learned_clauses() if all(abs(n) <= VARIABLES for n in c)]
        assert models(VARIABLES, learned, possible) == possible
    return engine.statistics()


def test_theories_agree_with_brute_force():
    for seed in range(150):
        incremental_run(seed)


def test_simplification_is_invisible_to_theories():
    figures = Counter()
    for seed in range(400):
        figures.update(incremental_run(seed, upkeep_interval=1 + seed % 2))
    for name in ("eliminated", "substituted", "restored"):
        assert figures[f"{name}_variables"] > 100


@pytest.mark.parametrize(
    "rule",
    ["learning", "theory_propagation", "partial_checks", "small_conflicts", "theory_backjumps"],
)
def test_the_search_is_right_without_a_rule(rule):
    for seed in range(60):
        other = Random(seed).choice(("partial_checks", "theory_propagation", "learning", rule))
        incremental_run(seed, {rule: False, other: False}, upkeep_interval=1 + 999 * (seed % 2))


def test_watched_and_assumed_variables_are_never_eliminated():
    engine = new_engine(4, [[1, 2], [3, 4]], upkeep_interval=1)
    context = connect(engine, Theory).context
    context.watch(1)
    context.choose_phase(2)
    assert engine.solve([3])
    assert engine.statistics()["eliminated_variables"] == 1


def test_a_free_eliminated_variable_takes_its_preferred_phase():
    engine = new_engine(2, upkeep_interval=1)
    connect(engine, Theory).context.prefer_phase(2)
    assert engine.solve()
    assert engine.statistics()["eliminated_variables"] == 2
    assert (engine.truth(1), engine.truth(2)) == (False, True)


@pytest.mark.parametrize(
    ("misdeed", "complaint"),
    [
        (lambda context: None, "without a new lemma"),
        (lambda context: context.lemma([1]), "already true"),
        (lambda context: context.conflict([-1]), "is not true"),
        (lambda context: context.lemma([9]), "not a literal"),
        (lambda context: context.lemmas_from(array("q", [1, 0])), "buffer of C ints"),
        (lambda context: context.lemmas_from(memoryview(array("i", [1, 0, 0]))[::2]), "contiguous"),
        (lambda context: context.lemmas_from(array("i", [1])), "must end with 0"),
    ],
)
def test_a_theory_that_breaks_the_contract_is_named(misdeed, complaint):
    class Broken(Theory):
        def final_check(self):
            misdeed(self.context)
            return Verdict.MORE

    engine = new_engine(1, [[1]])
    connect(engine, Broken)
    with pytest.raises(PluginError, match=f"plugin toy: .*{complaint}"):
        engine.solve()
