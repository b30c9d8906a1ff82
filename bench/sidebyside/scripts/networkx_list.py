"""Generate the linear extensions of a 0/1 matrix with networkx, and print their number."""

import sys
import time

import networkx


def read(path: str) -> networkx.DiGraph:
    graph = networkx.DiGraph()
    with open(path, encoding="ascii") as rows:
        for lower, row in enumerate(rows):
            graph.add_node(lower)
            graph.add_edges_from((lower, upper) for upper, cell in enumerate(row.split()) if cell == "1")
    return graph


def main() -> None:
    graph: networkx.DiGraph = read(sys.argv[1])
    start: float = time.perf_counter()
    print(sum(1 for _ in networkx.all_topological_sorts(graph)))
    print(f"{time.perf_counter() - start:.6f}", file=sys.stderr)


if __name__ == "__main__":
    main()
