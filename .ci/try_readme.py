"""Run the Python samples in the README of a distribution's folder, to try its installed wheel."""

import re
import sys
from pathlib import Path

text = Path(sys.argv[1], "README.md").read_text("utf-8")
if not (samples := re.findall(r"^```python\n(.*?)^```", text, re.MULTILINE | re.DOTALL)):
    sys.exit("the README has no Python sample")
exec("\n".join(samples), {})
