"""Run the named benchmarks, or all of them. The exit status is 1 if a target is missed."""

import argparse
import compileall
import importlib
import sys
from pathlib import Path

# Each module has a function measure() that yields its Figures.
BENCHMARKS = [
    "ring_command",
    "result_page",
    "blunder_search",
    "node_network",
    "least_squares",
    "planning",
    "plan_page",
    "readers",
    "pdf_report",
    "office_lists",
    "large_upload",
    "load",
]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or BENCHMARKS
    if unknown := [name for name in names if name not in BENCHMARKS]:
        parser.error(f'"{unknown[0]}" is not a benchmark; choose from {", ".join(BENCHMARKS)}')
    # As pip does when it installs. Where Python may not write bytecode, each process would compile the product anew.
    for package in ("surveyweb", "traverses"):
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    missed = False
    for name in names:
        module = importlib.import_module(f"tests.benchmarks.{name}")
        print(f"{name}: {module.__doc__.splitlines()[0]}", flush=True)
        for figure in module.measure():
            print(f"  {figure}", flush=True)
            missed |= not figure.meets_target
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
