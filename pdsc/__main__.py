"""`python -m pdsc`."""

from pdsc.cli import main

if __name__ == "__main__":
    main()
