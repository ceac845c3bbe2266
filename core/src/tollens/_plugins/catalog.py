"""What one solver may use: the plugins at hand, less the theories that were left out."""

from collections.abc import Iterable, Mapping
from typing import Any

from tollens._errors import MissingPluginError, TollensError, nearest
from tollens._plugins import standard
from tollens._plugins.discovery import inspect_plugin, installed_plugins
from tollens._plugins.options import CORE_OPTIONS
from tollens._plugins.specs import (
    CombinationSpec,
    CommandSpec,
    ObserverSpec,
    Option,
    PassSpec,
    StrategySpec,
    TheorySpec,
    resolve,
)
from tollens._terms.term import Term

_CORE_PASSES = [PassSpec("equalities", "tollens._passes.equalities:solve_equalities", order=20)]


def _not_installed(kind: str, name: str, known: Iterable[str]) -> MissingPluginError:
    advice = nearest(name, known) or f": install tollens-{name}"
    return MissingPluginError(f"the {kind} {name} is not installed{advice}")


class Catalog:
    def __init__(self, theories: Iterable[str] | None = None, extra: Iterable[object] = ()) -> None:
        given = [inspect_plugin(getattr(p, "__name__", type(p).__name__), p) for p in extra]
        for plugin in given:
            if not plugin.offers:
                raise TollensError(
                    f"{plugin.name} offers nothing: give a TheorySpec, or a module with hooks"
                )
        self.plugins = [*installed_plugins(), *given]
        self.theories: dict[str, TheorySpec] = self._offers("theory")
        self.combinations: dict[str, CombinationSpec] = self._offers("combination")
        self.commands: dict[str, CommandSpec] = self._offers("command")
        self.observers: dict[str, ObserverSpec] = self._offers("observer")
        self.strategies: dict[str, StrategySpec] = {"cdcl": StrategySpec("cdcl")}
        self.strategies.update(self._offers("strategy"))
        self.options: dict[str, Option] = {option.name: option for option in CORE_OPTIONS}
        for name, option in self._offers("option").items():
            self.options.setdefault(name, option)
        self.enabled = set(self.theories) if theories is None else self._with_needs(theories)
        passes: list[PassSpec] = [*_CORE_PASSES, *self._offers("pass").values()]
        self.passes = sorted(passes, key=lambda spec: spec.order)

    def _offers(self, kind: str) -> dict[str, Any]:
        return {spec.name: spec for plugin in self.plugins for spec in plugin.offers.get(kind, ())}

    def _with_needs(self, names: Iterable[str]) -> set[str]:
        chosen: set[str] = set()
        pending = [names] if isinstance(names, str) else list(names)
        while pending:
            if (name := pending.pop()) not in chosen:
                if name not in self.theories:
                    raise _not_installed("theory", name, self.theories)
                chosen.add(name)
                spec = self.theories[name]
                pending += filter(None, (spec.extends, *spec.needs))
        return chosen

    def missing(self, theory: str, subject: str = "this") -> MissingPluginError:
        if theory in self.theories:
            return MissingPluginError(
                f"{subject} needs the theory {theory}, which is installed (tollens-{theory}) but "
                f"left out by --theory: add {theory} to the list"
            )
        return MissingPluginError(f"{subject} needs the theory {theory}: install tollens-{theory}")

    def require(self, theories: frozenset[str]) -> None:
        if not theories <= self.enabled:
            absent = theories - self.enabled
            # An extension brings its base, so it is the one to name.
            bases = {self.theories[name].extends for name in absent if name in self.theories}
            raise self.missing(min(absent - bases or absent))

    def claimant(self, quantifier: Term) -> str:
        """The theory that decides a quantified formula."""
        specs = sorted(self.theories.values(), key=lambda spec: -spec.priority)
        willing = (spec.name for spec in specs if spec.claims and resolve(spec.claims)(quantifier))
        left_out = None
        for name in willing:
            if name in self.enabled:
                return name
            left_out = left_out or name
        if left_out:
            raise self.missing(left_out, "a quantifier")
        raise MissingPluginError(
            f"a quantifier needs a plugin: install {standard.QUANTIFIER_PROVIDERS}"
        )

    def combination(self, name: str | None, subject: str = "this") -> CombinationSpec:
        """The method of this name, or the default."""
        if name is None and not self.combinations:
            raise MissingPluginError(
                f"{subject} needs a combination method: install {standard.COMBINATION_PROVIDERS}"
            )
        if name is None:
            return max(self.combinations.values(), key=lambda spec: spec.priority)
        if name not in self.combinations:
            raise _not_installed("combination method", name, self.combinations)
        return self.combinations[name]

    def strategy(self, name: str) -> StrategySpec:
        if name not in self.strategies:
            more = "" if len(self.strategies) > 1 else ", or install tollens-strategies"
            advice = nearest(name, self.strategies) or f": use {', '.join(self.strategies)}{more}"
            raise MissingPluginError(f"there is no strategy {name}{advice}")
        return self.strategies[name]

    def chosen_strategy(self, options: Mapping[str, Any]) -> StrategySpec:
        """The one that is named, or else the one that other options imply."""
        chosen = self.strategy(options["strategy"])
        for spec in self.strategies.values():
            if spec.implied and spec.implied(options):
                if chosen.name not in ("cdcl", spec.name):
                    raise TollensError(
                        f"the options ask for two strategies, {chosen.name} and {spec.name}"
                    )
                chosen = spec
        return chosen

    def option(self, name: str) -> Option:
        if name not in self.options:
            raise TollensError(f"unknown option {name}" + nearest(name, self.options))
        return self.options[name]
