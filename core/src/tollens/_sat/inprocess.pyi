from tollens._budget import Budget
from tollens._sat.state import State

class Inprocessor:
    def __init__(self, state: State, budget: Budget) -> None: ...
