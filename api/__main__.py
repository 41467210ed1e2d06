"""`python -m z4codes` is the command `z4codes`."""

from .cli.main import main

if __name__ == "__main__":
    main()
