"""A measured figure with its target, and the cost of a whole process."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


@dataclass(frozen=True)
class Figure:
    title: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None
    decimals: int = 2

    @property
    def meets_target(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        too_low = self.at_least is not None and self.value < self.at_least
        return not (too_high or too_low)

    def __str__(self) -> str:
        line = f"{self.title:<46}{self.value:>9.{self.decimals}f} {self.unit:<4}"
        for words, target in (("at most", self.at_most), ("at least", self.at_least)):
            if target is not None:
                line += f"  target {words} {target:g} {self.unit}: {'met' if self.meets_target else 'MISSED'}"
        return line.rstrip()


class Process(NamedTuple):
    seconds: float
    megabytes: float
    output: bytes
    cpu_seconds: float = 0.0


def run_surveyweb(*arguments: object, repeats: int = 5) -> Process:
    """Run the command several times. Return the median wall time, the highest peak memory and what it printed."""
    runs = [run_process(sys.executable, "-m", "surveyweb", *arguments) for _ in range(repeats)]
    seconds, megabytes, outputs, cpu_seconds = zip(*runs, strict=True)
    return Process(statistics.median(seconds), max(megabytes), outputs[0], statistics.median(cpu_seconds))


def run_process(*command: object) -> Process:
    """Measure a command from its start to its exit. Needs Linux or macOS."""
    with tempfile.NamedTemporaryFile() as output:
        # On Linux a child's peak memory starts from its parent's, so a small go-between starts the command.
        go_between = [sys.executable, "-I", __file__, output.name, *map(str, command)]
        seconds, megabytes, cpu = subprocess.run(go_between, stdout=subprocess.PIPE, check=True).stdout.split()
        return Process(float(seconds), float(megabytes), Path(output.name).read_bytes(), float(cpu))


def _time_child(output_file: str, *command: str) -> int:
    with open(output_file, "wb") as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    print(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, usage.ru_utime + usage.ru_stime)
    return child.returncode


if __name__ == "__main__":
    sys.exit(_time_child(*sys.argv[1:]))
