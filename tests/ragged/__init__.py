"""An invented country, handed over in ragged ways, and an oracle that judges its figures.

The oracle follows the manual. It imports nothing from the product, which it reaches only through
the public methods of a registry that it is given.
"""
