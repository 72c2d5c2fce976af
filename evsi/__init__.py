"""Life expectancy and disability-free life expectancy, kept up to date in a SQL registry.

import evsi

registry = evsi.open("evsi.db", create=True)
registry.load("deaths", "deaths.csv")
registry.series("life_expectancy", age=0)
"""

from typing import TYPE_CHECKING, Any

from evsi.shadowing import shadow_over

if _shadow := shadow_over("registry"):
    raise ImportError(_shadow)

from registry.domain.errors import EvsiError, InputError

if TYPE_CHECKING:
    from evsi.api import Registry, open
    from evsi.inspecting import inspect

__all__ = ["EvsiError", "InputError", "Registry", "inspect", "open"]


def __getattr__(name: str) -> Any:
    """The API is imported on first use, so that `evsi --help` need not wait for pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'evsi' has no attribute {name!r}")
    from evsi import api, inspecting

    return getattr(inspecting if name == "inspect" else api, name)
