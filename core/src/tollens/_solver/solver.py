"""The `Solver` class, which Python users, SMT-LIB scripts and DIMACS files all go through."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._errors import Interrupted, SortError, TollensError, UndecidedError
from tollens._models.model import Model
from tollens._passes.preprocessor import Preprocessor
from tollens._plugins.catalog import Catalog
from tollens._plugins.options import checked
from tollens._plugins.specs import StrategySpec, resolve
from tollens._running import RUNNING
from tollens._solver.audience import Audience
from tollens._solver.problem import Outcome, Problem
from tollens._solver.result import Result, sat, unknown, unsat
from tollens._solver.scope import Scope
from tollens._solver.search import Pause, Search
from tollens._stopwatch import Stopwatch
from tollens._terms.boolean import BOOL, DISTINCT, OR
from tollens._terms.conversion import convert, value_term
from tollens._terms.term import Term
from tollens._terms.walk import subterms

_MOST_SCOPES = 1_000_000

_Formulas: TypeAlias = Term | bool | Iterable[Term | bool]


def _flattened(arguments: tuple[object, ...]) -> list[Any]:
    flat: list[Any] = []
    for each in arguments:
        if not isinstance(each, (Term, Cnf, str)) and isinstance(each, Iterable):
            flat += each
        else:
            flat.append(each)
    return flat


class Solver:
    """A stack of assertions, and the means to decide them.

    `theories` limits it to those named and what they need. `plugins` adds to the installed ones:
    each is a description such as a `TheorySpec`, or an object with hooks.
    Other keywords are options: `timeout` in seconds and `memory` in
    megabytes for each check, `seed`, and any other that `tollens --help` lists. A plugin
    that solves a subproblem passes the running `budget`, whose limits then take their place.
    """

    def __init__(
        self,
        theories: Iterable[str] | None = None,
        *,
        plugins: Iterable[object] = (),
        budget: Budget | None = None,
        **options: Any,
    ) -> None:
        self._set_up(Catalog(theories, plugins), budget, options)

    @staticmethod
    def _nested(catalog: Catalog, budget: Budget, **options: Any) -> "Solver":
        solver = Solver.__new__(Solver)
        solver._set_up(catalog, budget, options)
        return solver

    def _set_up(self, catalog: Catalog, budget: Budget | None, options: dict[str, Any]) -> None:
        self._catalog = catalog
        self._audience: Audience | None = None
        self._observed: list[str] = []  # the options that ask for a proof or an observer
        self._options = {name: option.default for name, option in self._catalog.options.items()}
        self._budget, self._is_nested = budget or Budget(), budget is not None
        self._stopwatch = Stopwatch()
        self._past: Counter[str] = Counter()  # the figures of searches that have been replaced
        self._preprocessor = Preprocessor(self._catalog, self._options, self._budget)
        self._search: Search | None = None
        self._model: Model | None = None
        self._core: list[Term] | None = None
        self._reason: str | None = None
        self.reset()
        for name, value in options.items():
            self.set_option(name, value)

    def set_option(self, name: str, value: Any) -> None:
        """Change an option. Any but the limits makes the next check start a new search."""
        value = checked(self._catalog.option(name), value)
        if name == "combination" and value is not None:
            self._catalog.combination(value)
        if name not in ("timeout", "memory") and value != self._options[name]:
            self._retire_search()
        if name == "strategy":
            self._catalog.strategy(value)
        observers = [spec for spec in self._catalog.observers.values() if name in spec.options]
        if (observers or name == "proof") and value != self._options[name]:
            self._audience = None
            self._observed = [each for each in self._observed if each != name]
            if value:
                self._observed.append(name)
                for spec in observers:
                    self._options.update(dict.fromkeys(spec.turns_off, False))
        self._options[name] = value

    def reset(self) -> None:
        """Drop every assertion and scope. Options stay."""
        self._scopes = [Scope(guarded=False)]
        self._never_checked = True
        self._start_over()
        self._forget_answer()

    def add(self, *assertions: _Formulas | Cnf, tracked: bool = False) -> None:
        """Assert formulas, or iterables of them. Those `tracked` can appear in `unsat_core`."""
        scope, cnfs, formulas = self._scopes[-1], [], []
        for each in _flattened(assertions):
            if type(each) is Cnf:
                cnfs.append(each)
            else:
                formulas.append(self._formula(each))
        if cnfs and tracked:
            raise TollensError("a Cnf cannot be tracked")
        if self._preprocessor.specialised:
            self._start_over()
        (scope.tracked if tracked else scope.assertions).extend(formulas)
        for cnf in cnfs:
            if not any(cnf in each.cnfs for each in self._scopes):
                scope.cnfs.append(cnf)
        self._forget_answer()

    @property
    def assertions(self) -> list[Term]:
        """The formulas in force, the outermost scope first."""
        return [each for scope in self._scopes for each in (*scope.assertions, *scope.tracked)]

    @property
    def depth(self) -> int:
        """How many scopes have been pushed and not popped."""
        return len(self._scopes) - 1

    def push(self, count: int = 1) -> None:
        """Open scopes. `pop` takes back what is asserted in them."""
        if not 0 <= count <= _MOST_SCOPES - self.depth:
            raise TollensError(f"cannot push {count} scopes: at most {_MOST_SCOPES} can be open")
        self._scopes += [Scope(guarded=True) for _ in range(count)]
        self._forget_answer()

    def pop(self, count: int = 1) -> None:
        if not 0 <= count <= self.depth:
            raise TollensError(f"cannot pop {count}: the number of open scopes is {self.depth}")
        for _ in range(count):
            scope = self._scopes.pop()
            if scope.start is not None:
                self._preprocessor.restore(scope.start)
            if self._search is not None:
                self._search.drop(scope)
        self._forget_answer()

    @contextmanager
    def scope(self) -> Iterator[None]:
        """`with solver.scope():` pushes, and pops at the end."""
        depth = self.depth
        self.push()
        try:
            yield
        finally:
            self.pop(max(0, self.depth - depth))

    def check(self, *assumptions: _Formulas) -> Result:
        """Whether the assertions and these formulas have a model.

        A limit, Ctrl-C or `interrupt` gives `unknown`, and the solver stays usable.
        """
        formulas = [self._formula(each) for each in _flattened(assumptions)]
        self._forget_answer()
        if not self._is_nested:
            self._budget.start(self._options["timeout"], self._options["memory"])
        outer = RUNNING.set(self._budget)
        try:
            return self._decide(formulas)
        except Interrupted as stop:
            self._reason = str(stop)
        except KeyboardInterrupt:
            self._reason = "interrupted"
        except MemoryError:
            self._reason = "memout"
        finally:
            RUNNING.reset(outer)
            self._stopwatch.switch(None)
        return unknown

    def interrupt(self) -> None:
        """From another thread: end the running check with `unknown`."""
        self._budget.stop("interrupted")

    def model(self) -> Model:
        if self._model is None:
            raise TollensError("there is no model: the last step was not a check that gave sat")
        return self._model

    def unsat_core(self) -> list[Term]:
        """Tracked assertions and assumptions that the other assertions contradict."""
        if self._core is None:
            raise TollensError("there is no core: the last step was not a check that gave unsat")
        return list(self._core)

    @property
    def reason_unknown(self) -> str | None:
        """Why the last check gave `unknown`: timeout, memout, interrupted, or a sentence."""
        return self._reason

    def models(self, *terms: Term | Iterable[Term]) -> Iterator[Model]:
        """Every model, once for each way to give values to these terms, or else to the constants.

        It works in a scope of its own, and raises UndecidedError if a check gives `unknown`.
        """
        shown = _flattened(terms)
        if not terms:
            shown = [term for term in subterms(self.assertions) if term.is_constant]
        with self.scope():
            while (result := self.check()) is sat:
                model = self.model()
                yield model
                self.add(
                    OR(*(DISTINCT(term, value_term(model[term], term.sort)) for term in shown))
                )
            if result is unknown:
                raise UndecidedError(f"cannot tell whether there are more models: {self._reason}")

    def statistics(self) -> dict[str, int | float]:
        """Counts and seconds, summed over every check so far."""
        figures = self._past.copy()
        figures.update(self._preprocessor.counters)
        figures.update(self._search.statistics() if self._search else {})
        seconds = self._stopwatch.seconds()
        return {**figures, **{f"time.{phase}": round(seconds[phase], 3) for phase in seconds}}

    def _formula(self, given: object) -> Term:
        formula = given if isinstance(given, Term) else convert(given, BOOL)
        if formula is None or formula.sort is not BOOL:
            found = repr(given) if formula is None else f"a term of sort {formula.sort}"
            raise SortError(f"expected a formula, of sort Bool, but got {found}")
        self._catalog.require(formula.theories)
        return formula

    def _forget_answer(self) -> None:
        self._model = self._core = self._reason = None

    def _start_over(self) -> None:
        """Go back to the assertions as they were given."""
        self._retire_search()
        self._past.update(self._preprocessor.counters)
        self._preprocessor = Preprocessor(self._catalog, self._options, self._budget)
        for scope in self._scopes:
            scope.forget_preparation()

    def _retire_search(self) -> Search | None:
        search, self._search = self._search, None
        if search is not None:
            self._past.update(search.statistics())
        return search

    def _strategy(self) -> StrategySpec:
        named = self._catalog.strategy(self._options["strategy"])
        for spec in self._catalog.strategies.values():
            if spec.implied and spec.implied(self._options):
                if named.name not in ("cdcl", spec.name):
                    raise TollensError(
                        f"the options ask for two strategies, {named.name} and {spec.name}"
                    )
                return spec
        return named

    def _decide(self, assumptions: list[Term]) -> Result:
        strategy = self._strategy()
        if strategy.run is not None:
            if self._observed:
                raise TollensError(
                    f"the strategy {strategy.name} does not run one search, "
                    f"so the option {self._observed[0]} cannot follow it"
                )
            self._stopwatch.switch("search")
            outcome = resolve(strategy.run)(Problem(self, assumptions))
        elif self._observed:
            outcome = self._observed_outcome(assumptions)
        else:
            outcome = self._search_outcome(assumptions)
        if isinstance(outcome, Model):
            return self._confirm(outcome, assumptions)
        if isinstance(outcome, str):
            self._reason = outcome
            return unknown
        self._core = outcome
        return unsat

    def _observed_outcome(self, assumptions: list[Term]) -> Outcome:
        if self._audience is None:
            specs = self._catalog.observers.values()
            wanted = [spec for spec in specs if set(spec.options) & set(self._observed)]
            self._audience = Audience(wanted, self._options)
        plain = len(self._scopes[0].cnfs) == 1 and not (
            self.depth or assumptions or self.assertions
        )
        if self._audience.expect(plain):
            self._retire_search()
        try:
            return self._search_outcome(assumptions)
        finally:
            self._audience.end_check()

    def _prepare(self, assumptions: list[Term]) -> list[Term]:
        """Run the passes on what is new. Gives the tracked assertions and these, rewritten."""
        self._stopwatch.switch("passes")
        if assumptions and self._preprocessor.specialised:
            self._start_over()
        whole = self._never_checked and not (self.depth or self._scopes[0].tracked or assumptions)
        self._never_checked = False
        try:
            for scope in self._scopes:
                scope.prepare(self._preprocessor, whole)
        except BaseException:
            if self._preprocessor.specialised:
                self._start_over()
            raise
        assumed = [formula for scope in self._scopes for formula in scope.prepared_tracked]
        return [*assumed, *map(self._preprocessor.rewrite, assumptions)]

    def _search_outcome(self, assumptions: list[Term], pause: Pause | None = None) -> Outcome:
        assumed = self._prepare(assumptions)
        dead_weight = self._search.dead_weight if self._search else 0
        search, answer = self._run(assumed, pause, bool(self._search and self._search.is_bloated()))
        if answer is None and dead_weight and self._budget.reason is None:
            search, answer = self._run(assumed, pause, anew=True)  # a dead atom may be too hard
        if answer is None:
            return search.reason or "unknown"
        if not answer:
            candidates = [each for scope in self._scopes for each in scope.tracked] + assumptions
            return [candidates[place] for place in search.failed]
        self._stopwatch.switch("model")
        try:
            return search.model(self._preprocessor.definitions)
        except BaseException:
            self._retire_search()
            raise

    def _run(
        self, assumed: list[Term], pause: Pause | None, anew: bool
    ) -> tuple[Search, bool | None]:
        self._stopwatch.switch("encoding")
        old = self._retire_search() if anew else None
        search = self._search or Search(
            self._catalog, self._options, self._budget, self._stopwatch, self._audience
        )
        self._search = search
        try:
            search.load(self._scopes)
            if old is not None:
                search.inherit(old)
            self._stopwatch.switch("search")
            return search, search.solve(assumed, pause)
        except BaseException:
            self._retire_search()  # it may have been stopped between two steps that belong together
            raise

    def _confirm(self, model: Model, assumptions: list[Term]) -> Result:
        """Answer `sat` only if the model satisfies the problem as it was given."""
        self._stopwatch.switch("model_check")
        evaluate, budget = model._evaluate, self._budget
        for formula in self.assertions + assumptions:
            if not formula.has_variables and evaluate(formula, budget) is not True:
                self._reason = f"a bug in Tollens or a plugin: the model falsifies {formula!s:.200}"
                if self._search and (culprit := self._search.blame(model)):
                    self._reason += f"; {culprit}"
                return unknown
        cnfs, values = [cnf for scope in self._scopes for cnf in scope.cnfs], model._assignments
        if not all(cnf in values and cnf._holds(values[cnf]) for cnf in cnfs):
            self._reason = "a bug in Tollens: the model falsifies a clause"
            return unknown
        self._model = model
        return sat
