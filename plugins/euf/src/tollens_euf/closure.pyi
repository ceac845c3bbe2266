from collections.abc import Callable

class Closure:
    def __init__(self, imply: Callable[[int, int], bool]) -> None: ...
