"""Confirm a result. Exit 0: verified, 1: rejected, 2: bad input, 3: undecided."""

import argparse
import gc
import os
import sys

from pebblepush_verifier.check import TIMEOUT, read_instance, read_result, verify
from pebblepush_verifier.documents import InputError
from pebblepush_verifier.export import smtlib


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m pebblepush_verifier", description=__doc__)
    parser.add_argument("instance", metavar="INSTANCE.json")
    parser.add_argument("result", metavar="RESULT.json")
    parser.add_argument("--timeout", type=float, default=TIMEOUT, metavar="SECONDS")
    parser.add_argument("--smtlib", action="store_true", help="print the claims, not the verdict")
    options = parser.parse_args(arguments)
    try:
        instance, result = read_instance(options.instance), read_result(options.result)
        verdict = verify(instance, result, options.timeout)
        line = str(verdict).encode("ascii", "backslashreplace").decode()
        print(smtlib(instance, result) if options.smtlib else line, flush=True)
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt, MemoryError:
        print("UNDECIDED: interrupted, or out of memory", file=sys.stderr)
        return 3
    return verdict.exit_code


if __name__ == "__main__":
    gc.disable()  # millions of objects and no cycles among them
    os._exit(main())  # output is flushed, and a closed pipe must not be flushed again
