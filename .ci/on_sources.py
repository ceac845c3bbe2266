"""Run a tool on the src/ folder of every distribution, with nothing built or installed.

The folders are its arguments, or with --importable its PYTHONPATH.
"""

import os
import subprocess
import sys
from pathlib import Path

root = Path(__file__).resolve().parent.parent
folders = [str(folder) for folder in (root / "core/src", *sorted(root.glob("plugins/*/src")))]
if sys.argv[1] == "--importable":
    os.environ["PYTHONPATH"] = os.pathsep.join(folders)
    sys.exit(subprocess.call(sys.argv[2:]))
sys.exit(subprocess.call([*sys.argv[1:], *folders]))
