"""`python -m tablegen`, for when the command is not on the PATH."""

from tablegen.cli import main

if __name__ == "__main__":
    main()
