"""Print the table of docs/performance.md. Name groups to run only those."""

import sys

import folders
import page
import peers
import process
import solver
from measure import HEADER

GROUPS = {
    "process": process.lines,
    "folders": folders.lines,
    "page": page.lines,
    "solver": solver.lines,
    "streng": peers.streng_lines,
    "opensees": peers.opensees_lines,
}

if __name__ == "__main__":
    print(HEADER)
    for name in sys.argv[1:] or GROUPS:
        try:
            for line in GROUPS[name]():
                print(line, flush=True)
        except ImportError as error:
            print(f"Skipped {name}: {error}", file=sys.stderr)
