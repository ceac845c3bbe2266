"""A portfolio: configurations race on one problem. The first is the solver's own search."""

from collections.abc import Mapping
from typing import Any

from tollens import TollensError
from tollens.plugin import Outcome, Problem
from tollens_parallel.crew import Crew
from tollens_parallel.race import Race
from tollens_parallel.worker import Request

# Each takes over the user's options, with another seed.
_CONFIGURATIONS: tuple[dict[str, Any], ...] = (
    {"search_mode": "focused"},
    {"search_mode": "stable"},
    {"restarts": "geometric", "variable_elimination": False, "lra_row_propagation": False},
    {},
    {"search_mode": "stable", "target_phases": False, "euf_transitivity": False},
    {"search_mode": "focused", "restarts": "luby", "vivification": False},
)


def configuration(options: Mapping[str, Any], place: int) -> dict[str, Any]:
    """The options that a rival changes. The first rival's place is 1."""
    changes = _CONFIGURATIONS[(place - 1) % len(_CONFIGURATIONS)]
    own = {name: value for name, value in changes.items() if name in options}
    return {**own, "seed": options["seed"] + place}


def solve(problem: Problem) -> Outcome:
    jobs = problem.options["jobs"]
    if problem.options["scheduler"] is None and (jobs or 1) == 1:
        raise TollensError("the portfolio needs --jobs, above 1, or --scheduler")
    if jobs == 1:
        raise TollensError("--jobs 1 leaves no work for the cluster: raise it, or leave it out")
    return Race(problem, jobs and jobs - 1).run(first_answer)


def first_answer(race: Race, crew: Crew) -> Any:
    """A rival that dies or gives up is only lost."""
    for place in range(1, crew.size + 1):
        crew.send(Request(configuration(race.options, place)))
    for _ in range(crew.size):
        _, reply = race.receive(crew)
        if reply is not None and not isinstance(reply.outcome, str):
            return reply.outcome
    return None
