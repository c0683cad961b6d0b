"""The reducers that can race, and how to find them."""

import importlib.util
import json
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

BENCH = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Reducer:
    name: str
    command: list[str]
    module: str | None = None  # of a Python package, which reports the time of its own call
    max_bits: int | None = None  # the longest entry that it can hold

    def is_installed(self) -> bool:
        if self.module:
            return importlib.util.find_spec(self.module) is not None
        return shutil.which(self.command[0]) is not None


def library(name: str, module: str, max_bits: int | None = None) -> Reducer:
    command = [sys.executable, str(BENCH / "call_library.py"), name.lower()]
    return Reducer(name, command, module, max_bits)


PEERS = {
    peer.name.lower(): peer
    for peer in (
        Reducer("flatter", ["flatter"]),
        library("BLASter", "blaster", max_bits=63),
        Reducer("fplll", ["fplll"]),
        library("PARI", "cypari2"),
        library("FLINT", "flint"),
    )
}


def find_program(given: str | None, name: str, package: str) -> str:
    """The program given, or else a release build of this tree, or without cargo the one on PATH."""
    if given or not shutil.which("cargo"):
        return shutil.which(given or name) or sys.exit(f"cannot find {given or name}")
    options = ["--release", "--locked", "--message-format=json-render-diagnostics"]
    build = subprocess.run(
        ["cargo", "build", "--package", package, *options],
        cwd=BENCH,
        stdout=subprocess.PIPE,
        check=True,
    )
    programs = (json.loads(line).get("executable") for line in build.stdout.splitlines())
    return str(next(filter(None, programs)))
