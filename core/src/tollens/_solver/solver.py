"""The `Solver` class, which Python users, SMT-LIB scripts and DIMACS files all go through."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

from tollens._budget import Budget
from tollens._encoding.cnf import Cnf
from tollens._errors import Interrupted, SortError, TollensError, UndecidedError
from tollens._models.check import flaw
from tollens._models.model import Model
from tollens._plugins.catalog import Catalog
from tollens._plugins.options import checked
from tollens._plugins.specs import resolve
from tollens._running import RUNNING
from tollens._solver.audience import Audience
from tollens._solver.pipeline import Outcome, Pipeline
from tollens._solver.problem import Problem
from tollens._solver.result import Result, sat, unknown, unsat
from tollens._solver.scope import Scope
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
        self._options = {name: option.default for name, option in self._catalog.options.items()}
        self._budget, self._is_nested = budget or Budget(), budget is not None
        self._stopwatch, self._audience = Stopwatch(), Audience(catalog, self._options)
        self._pipeline = Pipeline(
            catalog, self._options, self._budget, self._stopwatch, self._audience
        )
        self._model: Model | None = None
        self._core: list[Term] | None = None
        self._reason: str | None = None
        for name, value in options.items():
            self.set_option(name, value)

    def set_option(self, name: str, value: Any) -> None:
        """Change an option. Any but the limits makes the next check start a new search."""
        value = checked(self._catalog.option(name), value)
        if name == "combination" and value is not None:
            self._catalog.combination(value)
        if name == "strategy":
            self._catalog.strategy(value)
        if name not in ("timeout", "memory") and value != self._options[name]:
            self._pipeline.retire_search()
            self._audience.note_change(name, value)
        self._options[name] = value

    def reset(self) -> None:
        """Drop every assertion and scope. Options stay."""
        self._pipeline.reset()
        self._forget_answer()

    def add(self, *assertions: _Formulas | Cnf, tracked: bool = False) -> None:
        """Assert formulas, or iterables of them. Those `tracked` can appear in `unsat_core`."""
        cnfs, formulas = [], []
        for each in _flattened(assertions):
            if type(each) is Cnf:
                cnfs.append(each)
            else:
                formulas.append(self._formula(each))
        if cnfs and tracked:
            raise TollensError("a Cnf cannot be tracked")
        self._add_formulas(formulas, tracked)
        for cnf in cnfs:
            if cnf not in self._cnfs:
                self._pipeline.scopes[-1].cnfs.append(cnf)

    def _add_formulas(self, formulas: list[Term], tracked: bool) -> None:
        """For formulas whose sort and theories have been checked."""
        self._pipeline.expect_more()
        scope = self._pipeline.scopes[-1]
        (scope.tracked if tracked else scope.assertions).extend(formulas)
        self._forget_answer()

    @property
    def assertions(self) -> list[Term]:
        """The formulas in force, the outermost scope first."""
        return [
            each for scope in self._pipeline.scopes for each in (*scope.assertions, *scope.tracked)
        ]

    @property
    def depth(self) -> int:
        """How many scopes have been pushed and not popped."""
        return len(self._pipeline.scopes) - 1

    def push(self, count: int = 1) -> None:
        """Open scopes. `pop` takes back what is asserted in them."""
        if not 0 <= count <= _MOST_SCOPES - self.depth:
            raise TollensError(f"cannot push {count} scopes: at most {_MOST_SCOPES} can be open")
        self._pipeline.scopes += [Scope(guarded=True) for _ in range(count)]
        self._forget_answer()

    def pop(self, count: int = 1) -> None:
        if not 0 <= count <= self.depth:
            raise TollensError(f"cannot pop {count}: the number of open scopes is {self.depth}")
        for _ in range(count):
            self._pipeline.pop()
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
            self.interrupt()  # a check that has lent its budget to this one must end too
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
        seconds = self._stopwatch.seconds()
        return {
            **self._pipeline.statistics(),
            **{f"time.{phase}": round(seconds[phase], 3) for phase in seconds},
        }

    @property
    def _cnfs(self) -> list[Cnf]:
        return [cnf for scope in self._pipeline.scopes for cnf in scope.cnfs]

    def _formula(self, given: object) -> Term:
        formula = given if isinstance(given, Term) else convert(given, BOOL)
        if formula is None or formula.sort is not BOOL:
            found = repr(given) if formula is None else f"a term of sort {formula.sort}"
            raise SortError(f"expected a formula, of sort Bool, but got {found}")
        self._catalog.require(formula.theories)
        return formula

    def _forget_answer(self) -> None:
        self._model = self._core = self._reason = None

    def _decide(self, assumptions: list[Term]) -> Result:
        outcome = self._outcome(assumptions)
        if isinstance(outcome, Model):
            return self._confirm(outcome, assumptions)
        if isinstance(outcome, str):
            self._reason = outcome
            return unknown
        self._core = outcome
        return unsat

    def _outcome(self, assumptions: list[Term]) -> Outcome:
        strategy, audience = self._catalog.chosen_strategy(self._options), self._audience
        if strategy.run is not None:
            if audience.asked:
                raise TollensError(
                    f"the strategy {strategy.name} does not run one search, "
                    f"so the option {audience.asked[0]} cannot follow it"
                )
            self._stopwatch.switch("search")
            return resolve(strategy.run)(Problem(self, assumptions))
        if not audience.asked:
            return self._pipeline.outcome(assumptions)
        plain = len(self._cnfs) == 1 and not (self.depth or assumptions or self.assertions)
        if audience.expect(plain):
            self._pipeline.retire_search()
        try:
            return self._pipeline.outcome(assumptions)
        finally:
            audience.end_check()

    def _confirm(self, model: Model, assumptions: list[Term]) -> Result:
        self._stopwatch.switch("model_check")
        self._reason = flaw(model, self.assertions + assumptions, self._cnfs, self._budget)
        if self._reason is None:
            self._model = model
            return sat
        if (search := self._pipeline.search) and (culprit := search.blame(model)):
            self._reason += f"; {culprit}"
        return unknown
