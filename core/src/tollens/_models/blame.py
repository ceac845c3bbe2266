"""Finds the theory at fault when a model has failed its check."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tollens._errors import TollensError
from tollens._models.model import Model
from tollens._terms.boolean import BOOL, DISTINCT, EQ
from tollens._terms.walk import subterms

if TYPE_CHECKING:
    from tollens._theories.host import Host


def blame(host: Host, model: Model) -> str | None:
    """A sentence on the first atom whose arguments' values contradict its assignment."""
    for atom, literal in list(host.encoder.table.items()):
        if atom.sort is not BOOL or atom.has_variables or not atom.args:
            continue
        owner = atom.args[0].sort.theory if atom.op in (EQ, DISTINCT) else atom.op.theory
        assigned = host.engine.truth(literal)
        if owner is None or (atom.op is DISTINCT and not assigned):
            continue
        try:
            if model[atom] == assigned:
                continue
        except TollensError:
            continue
        constants = [part for part in subterms([atom]) if part.is_constant]
        values = ", ".join(f"{each} = {each.sort.show(model[each])}" for each in constants[:8])
        others = ", ".join(sorted(atom.theories - {owner}))
        return (
            f"plugin {owner}{f' (with {others})' if others else ''} broke a rule in value: values "
            f"must agree with the literals, but {atom!s:.200} was {BOOL.show(assigned)} in the "
            f"search, and is not with {values:.400}"
        )
    return None
