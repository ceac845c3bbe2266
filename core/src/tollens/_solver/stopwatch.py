"""Where the time goes."""

from collections import defaultdict
from time import perf_counter


class Stopwatch:
    """Charges time to one phase after another."""

    def __init__(self) -> None:
        self.seconds: defaultdict[str, float] = defaultdict(float)
        self._phase: str | None = None
        self._since = 0.0

    def switch(self, phase: str | None) -> None:
        now = perf_counter()
        if self._phase is not None:
            self.seconds[self._phase] += now - self._since
        self._phase, self._since = phase, now

    def statistics(self) -> dict[str, float]:
        return {f"time.{phase}": round(seconds, 3) for phase, seconds in self.seconds.items()}
