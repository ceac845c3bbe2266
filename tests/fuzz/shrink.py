"""Making a failing script small, by dropping commands and then replacing terms by their parts."""

from itertools import islice
from time import monotonic

from sexpr import places, replaced


def _smaller(commands, at):
    if commands[at][0] == "push":  # it goes only together with a pop
        for later in range(at + 1, len(commands)):
            if commands[later][0] == "pop":
                yield commands[:at] + commands[later + 1 :]
                yield commands[:at] + commands[at + 1 : later] + commands[later + 1 :]
    if at < len(commands) - 1:
        yield commands[:at] + commands[at + 1 :]
    if commands[at][0] == "assert":
        for path, part in places(commands[at]):
            if isinstance(part, list):
                for new in [*(inner for _, inner in islice(places(part), 8)), "true", "false"]:
                    yield replaced(commands, (at, *path), new)


def shrink(commands, still_fails, seconds=20):
    deadline, progress = monotonic() + seconds, True
    while progress:
        progress = False
        for at in reversed(range(len(commands))):
            for candidate in _smaller(commands, min(at, len(commands) - 1)):
                if monotonic() > deadline:
                    return commands
                if still_fails(candidate):
                    commands, progress = candidate, True
                    break
    return commands
