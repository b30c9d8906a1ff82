"""Count the linear extensions of each digraph6 line of standard input, with Sage."""

import sys
import time

from sage.all import DiGraph, Poset


def count(line: str) -> int:
    graph = DiGraph(line.removeprefix("&"), format="dig6")
    return int(Poset(graph).linear_extensions().cardinality())


def main() -> None:
    lines: list[str] = sys.stdin.read().split()
    count(lines[0])  # Sage imports some modules on first use
    start: float = time.perf_counter()
    for line in lines:
        print(count(line))
    print(f"{time.perf_counter() - start:.6f}", file=sys.stderr)


if __name__ == "__main__":
    main()
