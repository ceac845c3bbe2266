"""Finding plugins through entry points, and asking each what it offers."""

import warnings
from functools import cache
from typing import Any, NamedTuple, TypeVar

import pluggy

from tollens._errors import PluginError
from tollens._plugins import hooks
from tollens._plugins.entries import Entry, entries
from tollens._plugins.specs import (
    CombinationSpec,
    CommandSpec,
    ObserverSpec,
    Option,
    PassSpec,
    StrategySpec,
    TheorySpec,
)

INTERFACE_VERSION = 1
"""Of all that `tollens.plugin` offers. Additions keep it; any other change raises it."""

_T = TypeVar("_T")

_KINDS = {
    "tollens_theories": ("theory", TheorySpec),
    "tollens_combinations": ("combination", CombinationSpec),
    "tollens_passes": ("pass", PassSpec),
    "tollens_commands": ("command", CommandSpec),
    "tollens_observers": ("observer", ObserverSpec),
    "tollens_strategies": ("strategy", StrategySpec),
    "tollens_options": ("option", Option),
}


class PluginWarning(UserWarning):
    """An installed plugin is broken, and has been left out."""


class Plugin(NamedTuple):
    name: str
    offers: dict[str, list[Any]]
    """Descriptions by kind, the most telling kind first."""
    entry_point: Entry | None = None

    def summary(self) -> dict[str, Any]:
        distribution = self.entry_point.distribution() if self.entry_point else None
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
    if (version := getattr(plugin, "TOLLENS_INTERFACE", 1)) != INTERFACE_VERSION:
        older = isinstance(version, int) and version < INTERFACE_VERSION
        raise PluginError(
            f"{name} is built for version {version!r} of the plugin interface, and this Tollens "
            f"has version {INTERFACE_VERSION}: upgrade {'the plugin' if older else 'tollens'}"
        )
    for kind, expected in _KINDS.values():
        if isinstance(plugin, expected):
            return Plugin(name, {kind: [plugin]})
    manager = manager or _manager()
    offers: dict[str, list[Any]] = {}
    try:
        manager.register(plugin, name)
        manager.check_pending()  # a misspelt hook would otherwise be silently ignored
        for hook, (kind, expected) in _KINDS.items():
            for spec in (each for result in getattr(manager.hook, hook)() for each in result):
                if not isinstance(spec, expected):
                    raise TypeError(f"{hook} gave {spec!r} in place of a {expected.__name__}")
                offers.setdefault(kind, []).append(spec)
    finally:
        manager.unregister(name=name)
    return Plugin(name, offers)


def _cause(error: Exception) -> str:
    if isinstance(error, PluginError):
        return str(error)
    cause = f"{type(error).__name__}: {error}"
    if isinstance(error, ImportError) and (error.name or "").partition(".")[0] == "tollens":
        cause += f"; it may be built for a plugin interface other than version {INTERFACE_VERSION}"
    return cause


def installed(kind: type[_T]) -> list[_T]:
    """What the installed plugins offer of one kind, such as `TheorySpec`."""
    groups = (specs for plugin in installed_plugins() for specs in plugin.offers.values())
    return [spec for specs in groups for spec in specs if isinstance(spec, kind)]


@cache
def installed_plugins() -> tuple[Plugin, ...]:
    manager = _manager()
    plugins: list[Plugin] = []
    owners: dict[tuple[str, str], str] = {}
    for entry in entries():
        try:
            plugin = inspect_plugin(entry.name, entry.load(), manager)
            names = [(kind, spec.name) for kind, specs in plugin.offers.items() for spec in specs]
            for kind, name in names:
                if (kind, name) in owners:
                    raise ValueError(f"{owners[kind, name]} gives the {kind} {name} too")
        except Exception as error:
            cause = _cause(error)
            message = f"the plugin {entry.name} ({entry.value}) is left out: {cause}"
            warnings.warn(message, PluginWarning, stacklevel=1)
        else:
            owners.update(dict.fromkeys(names, f"the plugin {entry.name}"))
            plugins.append(plugin._replace(entry_point=entry))
    return tuple(plugins)
