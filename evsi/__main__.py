"""`python -m evsi`."""

from evsi.cli import main

main()
