"""The tests that every theory should pass, as a class for pytest to collect."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from random import Random
from typing import Any, ClassVar
from unittest import SkipTest

from tollens import BOOL, Function, Solver, Sort
from tollens.plugin import CombinationSpec, Operator, Signature, TheorySpec, installed, resolve
from tollens_kit.generator import Generator
from tollens_kit.grammar import Grammar, instances
from tollens_kit.problem import Step, script
from tollens_kit.shrink import shrink
from tollens_kit.trial import Fault, Trial

_DECIDED = ("sat", "unsat", "rewritten")
_AUDITED: dict[str, Any] = {"passes": False, "check_theories": True}


class Failure(AssertionError):
    """A theory has failed the suite. `script` is a short SMT-LIB script that shows it."""

    def __init__(self, theory: str, kind: str, details: str, script: str) -> None:
        super().__init__(f"{theory}: {kind}: {details}\n\n{script}")
        self.kind, self.script = kind, script


class Conformance:
    """Subclass it under a name that starts with `Test`, and set `theory`."""

    theory: ClassVar[str | TheorySpec]
    """The name of an installed theory, or the description of one that is not."""
    sorts: ClassVar[Sequence[Sort] | None] = None
    """The sorts of the constants. By default, small ones of this theory and those that it needs."""
    operators: ClassVar[Sequence[Operator]] = ()
    """Operators to use beside the signature's, such as declared functions."""
    without: ClassVar[Sequence[str]] = ()
    """The names of operators to leave out."""
    partners: ClassVar[Sequence[str] | None] = None
    """The theories to combine it with. By default, euf and all whose signatures have sorts."""
    options: ClassVar[Mapping[str, Any]] = {}
    """For each `Solver`. The default `timeout` is 2 seconds."""
    problems: ClassVar[int] = 60
    """How many each test generates."""
    seed: ClassVar[int] = 0

    def test_rewrites_keep_the_meaning(self) -> None:
        self._try(self._generator("rewrites"), self.problems, check=Trial.rewrites)

    def test_answers_agree_with_brute_force(self) -> None:
        self._try(self._generator("answers"), self.problems)

    def test_models_satisfy_the_evaluators(self) -> None:
        self._try(self._generator("models"), self.problems, planted=1, passes=False)

    def test_conflicts_explanations_and_lemmas_are_valid(self) -> None:
        self._try(self._generator("inferences"), self.problems, incremental=0.3, **_AUDITED)

    def test_pop_restores_the_state(self) -> None:
        self._try(self._generator("scopes"), self.problems, incremental=1)

    def test_it_combines_with_the_other_theories(self) -> None:
        methods = [spec.name for spec in installed(CombinationSpec)]
        if not methods or "euf" not in self._specs():
            raise SkipTest("combining needs tollens-euf and tollens-nelson-oppen")
        others = [name for name in self._specs() if self._signature(name).sorts]
        names = ["euf", *others] if self.partners is None else self.partners
        partners = [name for name in names if name == "euf" or name not in self._family(self._name)]
        count = max(2, 2 * self.problems // max(1, len(partners) * len(methods)))
        for partner in partners:
            generator = self._generator(f"with {partner}", partner)
            for method in methods:
                self._try(generator, count, incremental=0.3, demanding=False, combination=method)
            self._try(generator, count // 2, demanding=False, **_AUDITED)

    @property
    def _name(self) -> str:
        return self.theory if isinstance(self.theory, str) else self.theory.name

    def _given(self) -> list[TheorySpec]:
        return [] if isinstance(self.theory, str) else [self.theory]

    def _specs(self) -> dict[str, TheorySpec]:
        return {spec.name: spec for spec in (*installed(TheorySpec), *self._given())}

    def _family(self, name: str) -> list[str]:
        """A theory, and all that it needs."""
        if (spec := self._specs().get(name)) is None:
            raise AssertionError(f"the theory {name} is not installed: pip install its folder")
        needs = filter(None, (spec.extends, *spec.needs))
        return list(dict.fromkeys([name, *(each for n in needs for each in self._family(n))]))

    def _signature(self, name: str) -> Signature:
        return resolve(self._specs()[name].signature or Signature())

    def _sorts(self, theories: Iterable[str], arguments: Sequence[Sort]) -> Iterator[Sort]:
        for name in theories:
            for constructor in self._signature(name).sorts:
                yield from instances(constructor, arguments)

    def _generator(self, purpose: str, partner: str | None = None) -> Generator:
        theories = self._family(self._name)
        inner = list(self._sorts(theories, [BOOL]))
        sorts = inner[:] if self.sorts is None else list(self.sorts)
        inner = [
            sort for sort in inner if all(sort.constructor is not s.constructor for s in sorts)
        ]
        operators = list(self.operators)
        if partner is not None:
            own = sorts[0] if sorts else BOOL
            theirs = next(self._sorts([partner], [own]), own) if self._family(partner) else own
            ranks = [(own, theirs), (theirs, own), (own, own, own), (own, BOOL)]
            operators += [Function(f"f{place}", *rank) for place, rank in enumerate(ranks)]
            sorts.append(theirs)
            theories += [*self._family(partner), "euf"]
        operators += [op for name in theories for op in self._signature(name).operators]
        grammar = Grammar(sorts, inner, (op for op in operators if op.name not in self.without))
        if grammar.sorts == [BOOL] and not grammar.rules[BOOL]:
            raise AssertionError(f"{self._name} has no sort or operator to test: set `sorts`")
        allowed = {*theories, *(op.theory for op in self.operators if op.theory)}
        allowed.update(*(sort.theories for sort in sorts))
        return Generator(grammar, allowed, Random(f"{self.seed} {purpose}"))

    def _try(
        self,
        generator: Generator,
        count: int,
        *,
        check: Callable[[Trial, Sequence[Step]], Fault | None] = Trial.answers,
        incremental: float = 0,
        planted: float = 0.5,
        demanding: bool = True,
        **options: Any,
    ) -> None:
        """`incremental` and `planted` are the shares of the problems that are so."""
        __tracebackhide__ = True
        options = {"timeout": 2, **self.options, **options}
        outcomes, chance = Counter[str](), generator.random.random
        for _ in range(count):
            table = generator.restart()
            steps = generator.problem(table, chance() < incremental, chance() < planted)
            if options.get("check_theories"):
                steps.insert(0, Step("push"))  # or facts that hold for good would excuse much
            trial = Trial(partial(Solver, plugins=self._given(), **options), table)
            if fault := check(trial, steps):
                raise self._failure(partial(check, trial), steps, fault, options)
            outcomes += trial.outcomes
        decided = sum(outcomes[answer] for answer in _DECIDED)
        if demanding and 2 * decided < outcomes.total():
            raise AssertionError(
                f"{self._name} decided only {decided} of {outcomes.total()} checks, too few to "
                f"judge it by: narrow `sorts`, or set `without`. {outcomes.most_common(3)}"
            )

    def _failure(
        self,
        check: Callable[[Sequence[Step]], Fault | None],
        steps: list[Step],
        fault: Fault,
        options: Mapping[str, Any],
    ) -> Failure:
        faults = [fault]

        def fails(smaller: list[Step]) -> bool:
            if (found := check(smaller)) is None or found.kind != fault.kind:
                return False
            faults.append(found)
            return True

        text = script(shrink(steps, fails), options)
        return Failure(self._name, fault.kind, faults[-1].details, text)
