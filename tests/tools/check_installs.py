"""Install a wheel, an sdist and the committed tree by its git URL, and run the main job on each elsewhere."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def python(*arguments, cwd, path=""):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.check_output(command, cwd=cwd, env={**os.environ, "PYTHONPATH": str(path)}, text=True)


with tempfile.TemporaryDirectory() as folder:
    folder = Path(folder)
    python("-m", "build", "--quiet", "--outdir", folder, ROOT, cwd=folder)
    sources = {
        "wheel": next(folder.glob("*.whl")),
        "sdist": next(folder.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }
    for name, source in sources.items():
        target = folder / name
        python("-m", "pip", "install", "-q", "--no-cache-dir", "--target", target, source, cwd=folder)
        assert not (target / "sage").exists(), "a second Sage was installed"
        where = python("-c", "import sage_mlq; print(sage_mlq.__file__)", cwd=folder, path=target)
        assert where.startswith(str(target)), where
        print(f"{name}: {python('-m', 'sage_mlq', 'verify', '--degree', 3, cwd=folder, path=target).splitlines()[-1]}")
