"""`python -m evsi`, which unlike the `evsi` command looks for modules in the current folder."""

from evsi.shadowing import shadow_over

if shadow := shadow_over("reports"):
    raise SystemExit(shadow)

from evsi.cli import main

main()
