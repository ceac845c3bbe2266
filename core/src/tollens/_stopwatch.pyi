from collections.abc import Callable
from typing import ParamSpec, TypeVar

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

class Stopwatch:
    def switch(self, phase: str | None) -> None:
        """Charge the time from now on to this phase, or to none."""
    def timed(
        self, phase: str, function: Callable[_Parameters, _Result]
    ) -> Callable[_Parameters, _Result]:
        """The function, with its calls charged to a phase in place of the running one."""
    def seconds(self) -> dict[str, float]: ...
