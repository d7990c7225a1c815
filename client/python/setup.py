"""Generates ringsynth.v1 from the .proto files while the wheel is built."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

PROTO = Path(__file__).resolve().parents[2] / "proto"


class BuildWithProtos(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        plugin = shutil.which("grpc_python_plugin")
        if plugin is None or shutil.which("protoc") is None:
            raise SystemExit("building needs protoc and grpc_python_plugin; "
                             "on Debian, install protobuf-compiler-grpc")
        outputs = [f"--{kind}_out={self.build_lib}" for kind in ("python", "pyi", "grpc")]
        subprocess.run(["protoc", f"-I{PROTO}", f"--plugin=protoc-gen-grpc={plugin}", *outputs,
                        *map(str, sorted(PROTO.rglob("*.proto")))], check=True)
        Path(self.build_lib, "ringsynth/v1/__init__.py").touch()


setup(cmdclass={"build_py": BuildWithProtos})
