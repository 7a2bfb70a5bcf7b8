"""Compile the kernels. All other metadata is in pyproject.toml."""

import contextlib
import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# The sanitizers to build with, such as "address,undefined" or "thread".
SANITIZE = os.environ.get("SAGE_MLQ_SANITIZE")
SANITIZERS = [f"-fsanitize={SANITIZE}", "-fno-sanitize-recover=all"]
# -fno-wrapv undoes a flag of Python's that would hide signed overflow from UBSan.
CHECKED = ["-O1", "-g", "-fno-wrapv", "-D_GLIBCXX_ASSERTIONS", *SANITIZERS]


class BuildKernels(build_ext):
    """Leave a copy of each kernel in the checkout, which shadows the installed package when Sage starts there."""

    def run(self):
        super().run()
        if not (self.inplace or SANITIZE or os.environ.get("SAGE_MLQ_ELSEWHERE")):
            with contextlib.suppress(OSError):
                self.copy_extensions_to_source()


kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        depends=[header.as_posix() for header in source.parent.glob("*.hpp")],
        include_dirs=[source.parent.as_posix()],
        extra_compile_args=["-std=c++17", "-pthread", *(CHECKED if SANITIZE else ["-O3", "-g0"])],
        extra_link_args=["-pthread", *(SANITIZERS if SANITIZE else [])],
    )
    for source in sorted(Path("sage_mlq/_kernels").rglob("*.pyx"))
    # Only the engine has threads.
    if SANITIZE != "thread" or source.parent.name == "modular"
]

setup(
    ext_modules=cythonize(
        kernels,
        build_dir="build/cython",
        compiler_directives={"language_level": 3, "auto_pickle": False, "cdivision": True},
    ),
    cmdclass={"build_ext": BuildKernels},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
