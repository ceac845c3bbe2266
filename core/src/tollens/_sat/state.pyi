from collections.abc import Mapping
from typing import Any

class State:
    def __init__(self, options: Mapping[str, Any]) -> None: ...
