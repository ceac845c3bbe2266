"""A portfolio: configurations race on one problem, and the first answer wins.

The first is the solver's own search, which keeps what it has learned from one check to the next.
Only if that runs long does a thread start the rivals, and stop it when one of them answers.
"""

import pickle
import sys
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path
from threading import Event, Lock, Thread
from time import sleep
from typing import Any

from tollens import TollensError
from tollens.plugin import Interrupted, Outcome, Problem

HEAD_START = 0.25
"""Seconds for which the solver's own search runs alone."""

# Each takes over the user's options, with another seed.
_CONFIGURATIONS: tuple[dict[str, Any], ...] = (
    {"search_mode": "stable"},
    {"search_mode": "focused", "passes": False},
    {"restarts": "geometric", "variable_elimination": False, "lra_row_propagation": False},
    {"search_mode": "stable", "target_phases": False, "euf_transitivity": False},
    {"search_mode": "focused", "restarts": "luby", "vivification": False},
    {},
)
_ALONE = {"jobs": None, "scheduler": None, "strategy": "cdcl"}
_DECIDED = "the race is decided"
_POLL_SECONDS = 0.01


def configuration(options: Mapping[str, Any], place: int) -> dict[str, Any]:
    """The options that a rival changes. The first rival's place is 1."""
    changes = _CONFIGURATIONS[(place - 1) % len(_CONFIGURATIONS)]
    own = {name: value for name, value in changes.items() if name in options}
    return {**own, **_ALONE, "seed": options["seed"] + place}


def race(problem: Problem) -> Outcome:
    if problem.options["scheduler"] is None and (problem.options["jobs"] or 1) == 1:
        raise TollensError("the portfolio needs --jobs, above 1, or --scheduler")
    rivals, budget = _Rivals(problem), problem.budget
    Thread(target=rivals.start, name="tollens-portfolio", daemon=True).start()
    try:
        outcome = problem.search()
        # Where its own search has given up, a rival may yet do better.
        while isinstance(outcome, str) and rivals.running and not budget.exhausted():
            sleep(_POLL_SECONDS)
        if isinstance(outcome, str):
            outcome = budget.reason or outcome
    except Interrupted as stop:
        outcome = str(stop)
    finally:
        rivals.stop()
    if budget.reason == _DECIDED:
        budget.stop(None)  # the model is yet to be checked
    if rivals.error is not None:
        raise rivals.error
    has_won = isinstance(outcome, str) and rivals.answer is not None
    problem.count("portfolio.rivals", rivals.started)
    problem.count("portfolio.rivals_lost", rivals.lost)
    problem.count("portfolio.rivals_won", has_won)
    return problem.unpack(rivals.answer) if has_won else outcome


class _Rivals:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._options = problem, dict(problem.options)
        self._over, self._lock = Event(), Lock()
        self._pool: Any = None
        self.started = self.running = self.lost = 0
        self.answer: Any = None
        self.error: Exception | None = None

    def start(self) -> None:
        """In a thread that nobody waits for, so it starts nothing once the race is over."""
        if self._over.wait(HEAD_START):
            return
        try:
            self._launch()
        except Exception as error:
            with self._lock:
                if not self._over.is_set():
                    self.error = error
                    self._problem.budget.stop(_DECIDED)

    def _launch(self) -> None:
        from tollens_parallel.pools import Cluster, Processes

        try:
            parcel = pickle.dumps(self._problem.pack())
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise TollensError(f"this problem cannot go to another process: {error}") from error
        jobs, address = self._options["jobs"], self._options["scheduler"]
        pool = Processes(jobs - 1) if address is None else Cluster(address)
        futures = []
        with self._lock:
            if not self._over.is_set():
                self._pool = pool
                self.started = self.running = pool.size if jobs is None else jobs - 1
                for place in range(1, self.started + 1):
                    task = partial(_solve, parcel, configuration(self._options, place))
                    futures.append(pool.submit(pickle.dumps(task)))
        if self._pool is None:
            pool.close()
        for future in futures:
            future.add_done_callback(self._hear)

    def _hear(self, future: Future[Any]) -> None:
        """A rival that fails is only lost: the solver's own search goes on."""
        answer = None
        if not (self._over.is_set() or future.cancelled() or future.exception()):
            ended = future.result()
            with suppress(Exception):
                answer = pickle.loads(ended.output) if ended.status == 0 else None
        with self._lock:
            if self._over.is_set():
                return
            self.lost += answer is None
            if answer is not None and not isinstance(answer, str) and self.answer is None:
                self.answer = answer
                self._problem.budget.stop(_DECIDED)
            self.running -= 1

    def stop(self) -> None:
        with self._lock:
            self._over.set()
        if self._pool is not None:
            self._pool.close()


def _solve(parcel: bytes, changes: dict[str, Any], scratch: Path) -> None:
    sys.set_int_max_str_digits(0)
    output, sys.stdout = sys.stdout, sys.stderr  # a plugin's prints must not spoil the answer
    pickle.dump(pickle.loads(parcel).solve(**changes), output.buffer)
    output.flush()
