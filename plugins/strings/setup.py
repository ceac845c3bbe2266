"""Compile every .pyx under src/ as C++. TOLLENS_CHECKED=1 turns Cython's bounds checks on."""

import os
import sys

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("TOLLENS_CHECKED") == "1"
FLAGS = [] if sys.platform == "win32" else ["-O2", "-g0", "-fno-strict-aliasing"]

setup(
    ext_modules=cythonize(
        [Extension("*", ["src/**/*.pyx"], language="c++", extra_compile_args=FLAGS)],
        build_dir="build/checked" if CHECKED else "build/cython",
        include_path=["src"],
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
            "binding": False,
            "auto_pickle": False,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
