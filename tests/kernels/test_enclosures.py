from pathlib import Path
from runpy import run_path


def test_the_kernels_enclose_what_fractions_give():
    run_path(str(Path(__file__).parents[1] / "tools" / "exercise_enclosures.py"))["enclosures"]()
