"""How pip builds xeval: with CMake, and then into one wheel that has the package and the command.

It needs no other Python package, so it works without a network. $XEVAL_BUILD names a folder that is configured
already; by default it builds in build-wheel/.
"""

import base64
import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r'XEVAL_VERSION "(.*)"', (ROOT / "engine/include/xeval/version.hpp").read_text())[0]
NAME = f"xeval-{VERSION}"
SOURCES = ["CHANGELOG.md", "CMakeLists.txt", "LICENSE", "NOTICES.md", "README.md", "api", "c_api", "cli", "cmake",
           "engine", "grammars", "pyproject.toml", "python", "tables"]


def metadata() -> bytes:
    fields = {"Metadata-Version": "2.1", "Name": "xeval", "Version": VERSION, "Summary": PROJECT["description"],
              "License": PROJECT["license"]["text"], "Requires-Python": PROJECT["requires-python"],
              "Description-Content-Type": "text/markdown"}
    head = "".join(f"{key}: {value}\n" for key, value in fields.items())
    return head.encode() + b"\n" + Path(ROOT, PROJECT["readme"]).read_bytes()


def compile_targets() -> Path:
    """Answers the folder that they are built in."""
    folder = Path(os.environ.get("XEVAL_BUILD") or ROOT / "build-wheel")
    if not os.environ.get("XEVAL_BUILD"):
        generator = ["-G", "Ninja"] if shutil.which("ninja") else []
        subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *generator, "-DCMAKE_BUILD_TYPE=Release",
                        "-DXEVAL_TESTS=OFF", "-DXEVAL_PIC_CLI=ON", f"-DXEVAL_PYTHON={sys.executable}"], check=True)
    jobs = os.environ.get("JOBS") or str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", folder, "--target", "xeval", "xeval_python", "--parallel", jobs], check=True)
    return folder


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    built = compile_targets()
    tag = "cp311-abi3-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"{NAME}.dist-info"
    command = f"{NAME}.data/scripts/xeval"
    paths = {f"xeval/{file.name}": file for file in sorted((ROOT / "python/xeval").glob("*.*"))}
    paths |= {"xeval/_native.abi3.so": built / "python/_native.abi3.so", command: built / "xeval"}
    for notice in [ROOT / "LICENSE", ROOT / "NOTICES.md", *sorted((built / "notices").iterdir())]:
        paths[f"{info}/licenses/{notice.name}"] = notice
    files = {name: path.read_bytes() for name, path in paths.items()}
    files[f"{info}/METADATA"] = metadata()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: xeval\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()

    record = ""
    for name, data in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(data)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    wheel = Path(wheel_directory) / f"{NAME}-{tag}.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == command else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    description = Path(sdist_directory) / "PKG-INFO"
    description.write_bytes(metadata())
    with tarfile.open(Path(sdist_directory) / f"{NAME}.tar.gz", "w:gz") as archive:
        for path in [description, *(ROOT / name for name in SOURCES)]:
            archive.add(path, f"{NAME}/{path.name}", filter=lambda file: None if "__pycache__" in file.name else file)
    description.unlink()
    return f"{NAME}.tar.gz"
