"""Start the command."""

import gc
import os

OBJECTS_BETWEEN_COLLECTIONS = 100_000


def main() -> None:
    """A run makes few cycles, and Python's usual search for them would take a sixth of its time."""
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    # No product of matrices here is large enough to repay starting threads for it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from n2post import cli

    try:
        cli.main()
    finally:
        gc.freeze()  # or it is all searched once more, on the way out


if __name__ == "__main__":
    main()
