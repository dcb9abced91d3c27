#!/usr/bin/python3
"""Finds source files and headers that lack an #include.

usage: check_includes.py BUILD_FOLDER [--all]

A folder's files are compiled as one, so a file may get by on what an earlier one includes. Compiling each file alone shows that, but
takes a quarter of an hour of processor time; --all does so. Otherwise only those files are compiled which use a name that none
of their headers seems to declare.
"""
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FOLDERS = ("planner", "sim", "scenarios", "reports", "tools")
COMMENT_OR_LITERAL = re.compile(r"""//.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|^#.*""", re.M)
# clang-format begins a line with each declaration that is not a member. Its name stands before the first of these signs.
DECLARED = re.compile(r"^(?=\w)(?!namespace|template).*?\b(\w+)(?:\(| =| ?\{| : )", re.M)
# These may also be members or local: a type, a constant or variable, or a function with its type in front.
DECLARED_ANYWHERE = re.compile(r"\b(?:struct|class|enum class|enum|using) (\w+)|\b(\w+) = |(?<!return)(?<!throw)(?<!else)(?<![ -]>)(?<!&&)(?<! \*)(?<=[\w>&*]) (\w+)[({]")
# An object's member or a name of the standard library may be spelt like one of the project's, and is left out.
USED_TYPE_CONSTANT_OR_FUNCTION = re.compile(r"(?<![\w.])(?<!->)(?<!std::)(?<!ranges::)(k?[A-Z]\w*|\w+(?=\())")
USED_FROM_STD = re.compile(r"\bstd::(?:ranges::)?(\w+)")


@cache
def code_of(file: Path) -> str:
    return COMMENT_OR_LITERAL.sub("", file.read_text())


@cache
def with_its_headers(file: Path) -> frozenset[Path]:
    """The file, and the project's headers that it includes, directly or not."""
    named = re.findall(r'^#include "(.*)"', file.read_text(), re.M)
    return frozenset([file]).union(*(with_its_headers(ROOT / name) for name in named))


@cache
def declared_in(file: Path) -> frozenset[str]:
    anywhere = (name for names in DECLARED_ANYWHERE.findall(code_of(file)) for name in names)
    return frozenset([*DECLARED.findall(code_of(file)), *anywhere])


@cache
def standard_headers_in(file: Path) -> frozenset[str]:
    return frozenset(re.findall(r"^#include <(\w+)>", file.read_text(), re.M))


@cache
def offered_by(standard_header: str, compiler: str) -> frozenset[str]:
    """The words in a standard header that could be names of its own. The name of another header counts only if it includes that."""
    command = [compiler, "-std=c++20", "-E", "-x", "c++", "-"]
    text = subprocess.run(command, input=f"#include <{standard_header}>", capture_output=True, text=True, check=True).stdout
    included = {Path(name) for name in re.findall(r'^# 1 "(/.*/\w+)" 1', text, re.M)}
    other_headers = {file.name for header in included for file in header.parent.iterdir()} - {header.name for header in included}
    return frozenset(re.findall(r"\w+", text)) - other_headers


def is_suspect(file: Path, offered_by_headers: frozenset[str], compiler: str) -> bool:
    seen = with_its_headers(file)
    used = offered_by_headers.intersection(USED_TYPE_CONSTANT_OR_FUNCTION.findall(code_of(file)))
    used_from_std = set(USED_FROM_STD.findall(code_of(file)))
    standard = {header for one in seen for header in standard_headers_in(one)}
    return bool(used.difference(*map(declared_in, seen)) or used_from_std.difference(*(offered_by(one, compiler) for one in standard)))


def compiler_with_all_paths(build: Path) -> list[str]:
    """The compiler, with the include paths and definitions of all targets together."""
    commands = [shlex.split(entry["command"].replace("-isystem ", "-isystem")) for entry in json.loads((build / "compile_commands.json").read_text())]
    flags = dict.fromkeys(word for command in commands for word in command if word.startswith(("-I", "-isystem", "-D", "-std=")))
    return [commands[0][0], *flags]


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--all"]):
        sys.exit(__doc__)
    compiler = compiler_with_all_paths(Path(sys.argv[1]))
    files = sorted(file for folder in FOLDERS for file in (ROOT / folder).rglob("*.[ch]pp") if "node_modules" not in file.parts)
    offered = frozenset(name for file in files if file.suffix == ".hpp" for name in DECLARED.findall(code_of(file)))
    chosen = [file for file in files if "--all" in sys.argv or is_suspect(file, offered, compiler[0])]

    def compiles_alone(file: Path) -> bool:
        return subprocess.run([*compiler, "-fsyntax-only", "-w", "-fmax-errors=3", "-x", "c++", str(file)]).returncode == 0

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        failed = [str(file.relative_to(ROOT)) for file, passed in zip(chosen, pool.map(compiles_alone, chosen)) if not passed]
    if failed:
        sys.exit(f"These files do not compile alone; add the #include that each lacks: {', '.join(failed)}")


if __name__ == "__main__":
    main()
