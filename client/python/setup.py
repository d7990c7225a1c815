"""Generates ringsynth.v1 while the package is built.

The source is api.binpb, the .proto files as a descriptor set, so that this folder builds
wherever it is copied.
"""

import re
import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
API = HERE / "api.binpb"


class BuildWithProtos(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        plugin = shutil.which("grpc_python_plugin")
        if plugin is None or shutil.which("protoc") is None:
            raise SystemExit("building needs protoc and grpc_python_plugin; "
                             "on Debian, install protobuf-compiler-grpc")
        # An editable install imports from this folder.
        target = HERE if self.editable_mode else Path(self.build_lib)
        files = set(re.findall(r"ringsynth/v1/\w+\.proto", API.read_text("latin-1")))
        outputs = [f"--{kind}_out=." for kind in ("python", "pyi", "grpc")]
        # By way of stdin and the working folder, since protoc splits a path at its colons.
        subprocess.run(["protoc", "--descriptor_set_in=/dev/stdin",
                        f"--plugin=protoc-gen-grpc={plugin}", *outputs, *sorted(files)],
                       input=API.read_bytes(), cwd=target, check=True)
        (target / "ringsynth/v1/__init__.py").touch()


setup(cmdclass={"build_py": BuildWithProtos})
