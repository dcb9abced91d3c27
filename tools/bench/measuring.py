"""What the benchmarks share: running the programs, and printing tables as they stand in the docs."""
import json
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Sequence

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SHOPTWIN_BUILD", ROOT / "build"))


@dataclass
class Measured:
    output: str
    seconds: float
    megabytes: float

    def json(self) -> Any:
        return json.loads(self.output)


def measure(*command: object) -> Measured:
    """Runs a whole process in an empty folder, and gives its wall time and its peak memory."""
    with tempfile.TemporaryDirectory() as folder:
        peak = Path(folder, "peak")
        with open(Path(folder, "output"), "w+", encoding="utf-8") as output:
            begun = time.perf_counter()
            done = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", peak, *map(str, command)],
                                  cwd=folder, stdout=output, stderr=subprocess.PIPE, text=True, check=False)
            seconds = time.perf_counter() - begun
            if done.returncode != 0:
                raise SystemExit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
            output.seek(0)
            return Measured(output.read(), seconds, int(peak.read_text()) * 1024 / 1e6)


def shoptwin(*arguments: object) -> Measured:
    return measure(BUILD / "shoptwin", *arguments)


def probe(*arguments: object) -> list[Any]:
    return [json.loads(line) for line in measure(BUILD / "shoptwin-probe", *arguments).output.splitlines()]


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print("| " + " | ".join(headers) + " |")
    print("|" + "---|" * len(headers))
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
