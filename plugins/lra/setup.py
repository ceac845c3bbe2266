"""Compile every .pyx under src/ as C++. TOLLENS_CHECKED=1 adds bounds checks and sanitizers."""

import os

from Cython.Build import cythonize
from setuptools import Extension, setup

CHECKED = os.environ.get("TOLLENS_CHECKED") == "1"
BUILD = "build/checked" if CHECKED else "build"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"] if CHECKED else []
TUNING = ["-O1", "-g1", "-fno-wrapv", "-D_GLIBCXX_ASSERTIONS"] if CHECKED else ["-O2", "-g0"]
KERNELS = Extension(
    "*",
    ["src/**/*.pyx"],
    language="c++",
    include_dirs=["src/tollens_lra"],
    depends=["src/tollens_lra/exact.h"],
    extra_compile_args=[
        "-std=c++17",
        "-fno-strict-aliasing",
        "-Wno-array-bounds",
        *TUNING,
        *SANITIZERS,
    ],
    extra_link_args=SANITIZERS,
)

if __name__ == "__main__":  # Cython's workers may import this file
    setup(
        ext_modules=cythonize(
            [KERNELS],
            build_dir=f"{BUILD}/cython",
            include_path=["src"],
            nthreads=os.cpu_count(),
            compiler_directives={
                "language_level": 3,
                "boundscheck": CHECKED,
                "wraparound": False,
                "cdivision": True,
                "binding": False,
                "auto_pickle": False,
            },
        ),
        options={"build": {"build_base": BUILD}, "build_ext": {"parallel": os.cpu_count()}},
    )
