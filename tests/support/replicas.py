"""Cubes and clause sharing within one process, where thousands of checks are cheap.

Each function takes the place of `Race.run`. Problems and replies are pickled as they are for real.
"""

import pickle
from collections import Counter
from random import Random

from generate import generated
from judge import judge

from tollens_parallel import sharing
from tollens_parallel.crew import Crew
from tollens_parallel.cubes import conquer
from tollens_parallel.worker import Worker

COUNTS = Counter()


class ShuffledCrew(Crew):
    """A random worker takes a random request, and mostly has no time for it but to split it."""

    def __init__(self, rng):
        super().__init__(3)
        self._rng, self._requests, self._hurried = rng, [], rng.choice([4, 12, 30])
        self._mailboxes = sharing.connect(self.size)

    def load(self, parcel):
        self._workers = [Worker(parcel, mailbox) for mailbox in self._mailboxes]

    def send(self, request):
        self._requests.append(request)

    def receive(self):
        rng = self._rng
        request = self._requests.pop(rng.randrange(len(self._requests)))
        self._hurried -= 1
        seconds = rng.choice([0, 0, 0, 0.0002, 0.002]) if request.cube else 0
        seconds = seconds if self._hurried > 0 else request.seconds
        reply = rng.choice(self._workers).answer(request._replace(seconds=seconds))
        return request, pickle.loads(pickle.dumps(reply))

    def close(self):
        sharing.disconnect(self._mailboxes)


def by_cubes(race, crew):
    problem = race._problem
    try:
        crew.load(pickle.dumps(problem.pack()))
        answer = conquer(race, crew)
    finally:
        crew.close()
    COUNTS.update(race.counts)
    return "a cube stayed open" if answer is None else problem.unpack(answer)


def by_sharing(race, rng):
    """The solver's own search and a replica take turns, and either of them gives the answer."""
    problem, answers, mail = race._problem, [], []
    replica = pickle.loads(pickle.dumps(problem.pack())).open(seed=rng.randrange(1000))

    def own_pause():
        mail.extend(problem.take_clauses())
        if not answers and rng.random() < 0.3:
            answers.extend(each for each in [replica.solve((), their_pause)] if each is not None)
        COUNTS["clauses_from_workers"] += problem.give_clauses(replica.take_clauses())
        return 0

    def their_pause(stops=0.03):
        COUNTS["clauses_to_workers"] += replica.give_clauses(mail)
        mail.clear()
        return None if rng.random() < stops else 0

    outcome = problem.search(own_pause)
    if rng.random() < 0.5:
        return outcome
    return problem.unpack(answers[0] if answers else replica.solve((), lambda: their_pause(0)))


def check_against_oracles(logic, **options):
    """Answers, models and cores of a few of the fuzzer's scripts."""
    for seed in range(6):
        commands = generated(Random(seed), logic)
        outcome = judge(commands, {"timeout": 20, **options}, cores=seed % 3 == 0)
        assert outcome.fault is None
