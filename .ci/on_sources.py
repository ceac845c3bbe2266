"""Run a tool on the src/ folder of every distribution."""

import subprocess
import sys
from pathlib import Path

root = Path(__file__).resolve().parent.parent
sys.exit(subprocess.call([*sys.argv[1:], root / "core/src", *sorted(root.glob("plugins/*/src"))]))
