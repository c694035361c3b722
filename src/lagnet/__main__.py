"""The command line, as `python -m lagnet`."""

from lagnet.cli import main

if __name__ == "__main__":
    main()
