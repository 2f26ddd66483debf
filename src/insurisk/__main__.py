import sys

from insurisk.cli import main

sys.exit(main())
