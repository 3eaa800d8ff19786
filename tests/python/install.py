"""Makes a wheel of a build, and installs it in BUILD/venv, which also sees the system's NumPy."""

import os
import sys
import tempfile
import venv
from pathlib import Path

from tests.package.consumer import ROOT, run

if __name__ == "__main__":
    build = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as wheels:
        run(sys.executable, "-m", "pip", "wheel", "--no-index", "-w", wheels, ROOT,
            env={**os.environ, "XEVAL_BUILD": str(build)})
        venv.create(build / "venv", system_site_packages=True, clear=True, symlinks=True)
        run(build / "venv/bin/python", "-m", "pip", "install", "--no-index", "--ignore-installed",
            *Path(wheels).glob("*.whl"))
