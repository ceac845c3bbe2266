"""Finding plugins through entry points, and asking each what it offers."""

import warnings
from functools import cache
from typing import Any, NamedTuple

import pluggy
from importlib_metadata import EntryPoint, entry_points

from tollens._plugins import hooks
from tollens._plugins.specs import CombinationSpec, CommandSpec, Option, PassSpec, TheorySpec

_KINDS = {
    "tollens_theories": ("theory", TheorySpec),
    "tollens_combinations": ("combination", CombinationSpec),
    "tollens_passes": ("pass", PassSpec),
    "tollens_commands": ("command", CommandSpec),
    "tollens_options": ("option", Option),
}


class PluginWarning(UserWarning):
    """An installed plugin is broken, and has been left out."""


class Plugin(NamedTuple):
    name: str
    offers: dict[str, list[Any]]
    """Descriptions by kind, the most telling kind first."""
    entry_point: EntryPoint | None = None

    def summary(self) -> dict[str, Any]:
        distribution = self.entry_point.dist if self.entry_point else None
        solvers = [*self.offers.get("theory", ()), *self.offers.get("combination", ())]
        needs = [name for spec in solvers for name in (getattr(spec, "extends", None), *spec.needs)]
        return {
            "name": self.name,
            "kind": next(iter(self.offers), "empty"),
            "version": distribution.version if distribution else None,
            "distribution": distribution.name if distribution else None,
            "needs": sorted(set(filter(None, needs))),
        }


def _manager() -> pluggy.PluginManager:
    manager = pluggy.PluginManager("tollens")
    manager.add_hookspecs(hooks)
    return manager


def inspect_plugin(
    name: str, plugin: object, manager: pluggy.PluginManager | None = None
) -> Plugin:
    """Call one plugin's hooks alone, so that a failure is known to be its own."""
    manager = manager or _manager()
    offers: dict[str, list[Any]] = {}
    try:
        manager.register(plugin, name)
        for hook, (kind, expected) in _KINDS.items():
            for spec in (each for result in getattr(manager.hook, hook)() for each in result):
                if not isinstance(spec, expected):
                    raise TypeError(f"{hook} gave {spec!r} in place of a {expected.__name__}")
                offers.setdefault(kind, []).append(spec)
    finally:
        manager.unregister(name=name)
    return Plugin(name, offers)


@cache
def installed_plugins() -> tuple[Plugin, ...]:
    manager = _manager()
    plugins: list[Plugin] = []
    owners: dict[tuple[str, str], str] = {}
    for entry in sorted(entry_points(group="tollens"), key=lambda entry: (entry.name, entry.value)):
        try:
            plugin = inspect_plugin(entry.name, entry.load(), manager)
            names = [(kind, spec.name) for kind, specs in plugin.offers.items() for spec in specs]
            for kind, name in names:
                if (kind, name) in owners:
                    raise ValueError(f"{owners[kind, name]} gives the {kind} {name} too")
        except Exception as error:
            cause = f"{type(error).__name__}: {error}"
            message = f"the plugin {entry.name} ({entry.value}) is left out: {cause}"
            warnings.warn(message, PluginWarning, stacklevel=1)
        else:
            owners.update(dict.fromkeys(names, f"the plugin {entry.name}"))
            plugins.append(plugin._replace(entry_point=entry))
    return tuple(plugins)
