import sys

from whp.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
