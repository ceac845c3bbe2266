"""Compile every .pyx under src/ as C++. TOLLENS_CHECKED=1 turns Cython's bounds checks on."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("TOLLENS_CHECKED") == "1"
KERNELS = Extension(
    "*",
    ["src/**/*.pyx"],
    language="c++",
    include_dirs=["src/tollens_lra"],
    depends=["src/tollens_lra/exact.h"],
    extra_compile_args=["-std=c++17", "-O2", "-g0", "-fno-strict-aliasing", "-Wno-array-bounds"],
)

setup(
    ext_modules=cythonize(
        [KERNELS],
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
