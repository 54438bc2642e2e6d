"""`python -m clawbook` is the `clawbook` command."""

from clawbook.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
