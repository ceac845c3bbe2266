from tollens._sat.state import State
from tollens._sat.theories import Theories

class Analyzer:
    def __init__(self, state: State, theories: Theories) -> None: ...
