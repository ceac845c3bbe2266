"""The solver's own search against a crew of workers: the first answer wins.

The search keeps what it has learned from one check to the next. Only if it runs long does a thread
hire the crew and direct it. That thread ends the search, through the budget, when it has an answer.
"""

import os
import pickle
import sys
from collections import Counter
from collections.abc import Callable
from math import inf
from threading import Event, Lock, Thread
from time import monotonic, sleep
from typing import Any

from tollens import TollensError
from tollens.plugin import Interrupted, Outcome, Problem
from tollens_parallel import sharing
from tollens_parallel.crew import Crew, Dismissed, LocalCrew
from tollens_parallel.worker import Reply, Request

HEAD_START = 0.1
"""Seconds for which the solver's own search runs alone, on a small problem."""

_DECIDED = "the race is decided"
_POLL_SECONDS = 0.002


def cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


class Race:
    def __init__(self, problem: Problem, workers: int | None) -> None:
        """With no number of workers, there is one for each core, or each thread of the cluster."""
        self.options = dict(problem.options)
        self.counts: Counter[str] = Counter()
        self._problem, self._workers = problem, workers
        self._called, self._lock, self._is_over = Event(), Lock(), False
        self._is_directing = False
        self._crew: Crew | None = None
        self._started, self._due, self._resume_at = monotonic(), inf, 0.0
        self._answer: Any = None
        self._error: Exception | None = None

    def run(self, direct: Callable[["Race", Crew], Any]) -> Outcome:
        """`direct` runs in the thread. It gives a packed model or core, or else None."""
        problem, budget = self._problem, self._problem.budget
        if (address := self.options["scheduler"]) is not None:
            from tollens_parallel.cluster import check_address

            check_address(address)
            self._started = monotonic()
        problem.pack()
        try:
            Thread(target=self._direct, args=[direct], name="tollens-race", daemon=True).start()
            outcome = problem.search(self._pause)
            if isinstance(outcome, str):  # it has given up, but a worker may yet do better
                self._wait_while(lambda: self._is_directing)
                outcome = budget.reason or outcome
        except Interrupted as stop:
            outcome = str(stop)
        finally:
            self._end()
        if self._error is not None:
            raise self._error
        has_lost = isinstance(outcome, str) and self._answer is not None
        counts = {"workers": 0, "workers_won": int(has_lost), **self.counts}
        for name, count in counts.items():
            problem.count(f"parallel.{name}", count)
        return problem.unpack(self._answer) if has_lost else outcome

    def receive(self, crew: Crew) -> tuple[Request, Reply | None]:
        request, reply = crew.receive()
        self.counts["workers_lost"] += reply is None
        self.counts["clauses_to_workers"] += reply.imported if reply else 0
        return request, reply

    def stand_by(self, seconds: float) -> None:
        """Hold the solver's own search for this long from now, which frees its core."""
        self._resume_at = monotonic() + seconds

    def _pause(self) -> float:
        now = monotonic()
        if self._due == inf:  # what took long to encode takes long to send
            self._due = now + HEAD_START + (now - self._started) / 2
            return HEAD_START
        if now >= self._due:
            self._call_crew()
        self._wait_while(lambda: self._is_directing and monotonic() < self._resume_at)
        if self._crew is not None and self._crew.mailbox is not None:
            self.counts["clauses_from_workers"] += self._crew.mailbox.exchange(self._problem)
        return sharing.INTERVAL

    def _call_crew(self) -> None:
        with self._lock:
            if not self._called.is_set():
                self._is_directing = True
                self.stand_by(inf)  # beside a running search, the thread waits long for each turn
                self._called.set()

    def _wait_while(self, condition: Callable[[], bool]) -> None:
        while condition() and not self._problem.budget.exhausted():
            sleep(_POLL_SECONDS)

    def _direct(self, direct: Callable[["Race", Crew], Any]) -> None:
        """Nobody waits for this thread, so it starts and changes nothing once the race is over."""
        # A search that is busy in a theory makes no pause, and so cannot call for the crew.
        self._called.wait(4 * HEAD_START + 2 * (monotonic() - self._started))
        self._call_crew()
        try:
            crew = self._hire()
            self.counts["workers"] = crew.size
            crew.load(self._pickled())
            self.stand_by(0)
            self._decide(direct(self, crew), None)
        except Dismissed:
            pass
        except Exception as error:
            self._decide(None, error)
        finally:
            self._is_directing = False

    def _hire(self) -> Crew:
        crew: Crew | None = None
        if self.options["scheduler"] is not None and not self._is_over:
            from tollens_parallel.cluster import ClusterCrew

            crew = ClusterCrew(self.options["scheduler"], self._workers)  # too slow for the lock
        with self._lock:
            if not self._is_over:
                try:
                    self._crew = crew or LocalCrew(self._workers or cores())
                except OSError as error:
                    raise TollensError(f"cannot start the workers: {error.strerror}") from error
                return self._crew
        if crew is not None:
            crew.close()
        raise Dismissed

    def _pickled(self) -> bytes:
        try:
            return pickle.dumps(self._problem.pack())
        except (pickle.PicklingError, TypeError, AttributeError) as error:
            raise TollensError(f"this problem cannot go to another process: {error}") from error

    def _decide(self, answer: Any, error: Exception | None) -> None:
        with self._lock:
            if not self._is_over and (answer is not None or error is not None):
                self._answer, self._error = answer, error
                if self._problem.budget.reason is None:
                    self._problem.budget.stop(_DECIDED)

    def _end(self) -> None:
        with self._lock:
            self._is_over = True
        self._called.set()
        if self._problem.budget.reason == _DECIDED:
            self._problem.budget.stop(None)  # the model is yet to be checked
        if self._crew is not None:
            self._crew.close()
