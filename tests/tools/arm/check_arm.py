"""
Compile the engine's kernels for 64-bit ARM with GCC and with clang, and run them in qemu.

An emulator gives no times, so this counts the instructions that one more term of a sum of products takes. The NEON path
must need at most half as many as the portable one.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
KERNELS = HERE.parents[2] / "sage_mlq" / "_kernels" / "modular"
COMPILERS = {"GCC": ["aarch64-linux-gnu-g++"], "clang": ["clang++", "--target=aarch64-linux-gnu"]}
FLAGS = ["-std=c++17", "-O3", "-pthread", "-static", "-Wall", "-Werror", f"-I{HERE}", f"-I{KERNELS}"]
FEW, MANY = 32, 96


def instructions(program, *arguments):
    """With one instruction in each block, qemu logs a line for each that runs."""
    usage = subprocess.run(["qemu-aarch64", "-h"], capture_output=True, text=True, check=False).stdout
    single = "-one-insn-per-tb" if "-one-insn-per-tb" in usage else "-singlestep"
    command = ["qemu-aarch64", single, "-d", "exec,nochain", program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stderr.count("Trace ")


def for_one_term(program, source, path):
    return (instructions(program, source, path, MANY) - instructions(program, source, path, FEW)) / (MANY - FEW)


with tempfile.TemporaryDirectory() as folder:
    for name, compiler in COMPILERS.items():
        program = Path(folder) / name
        subprocess.run([*compiler, *FLAGS, HERE / "neon.cpp", "-o", program], check=True)
        subprocess.run(["qemu-aarch64", program], check=True)
        for source in ("circuit", "interpolation"):
            portable, neon = (for_one_term(program, source, path) for path in ("portable", "neon"))
            print(f"{name}, {source}: {portable:.1f} instructions for a term, and {neon:.1f} with NEON")
            if not 0 < neon <= portable / 2:
                sys.exit("The NEON path takes more than half the instructions of the portable one.")
