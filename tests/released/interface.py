"""Describe the public interface. `python tests/released/interface.py` prints it as JSON."""

import importlib
import inspect
import json

from mclearn import explore

MODULES = [
    "mclearn",
    "mclearn.exercises",
    "mclearn.exercises.homework",
    "mclearn.explore",
    "mclearn.explore.plots",
    "mclearn.models.markets",
    "mclearn.models.options",
    "mclearn.models.turbine",
]
KIT = ["Explorer", "Picture", "choice", "slider"]


def parameters(thing):
    """Each parameter as "name kind default". A constant has none."""
    if not callable(thing) or (inspect.isclass(thing) and issubclass(thing, Exception)):
        return []
    return [
        f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" {p.default!r}")
        for p in inspect.signature(thing).parameters.values()
    ]


def options(control):
    return [option if isinstance(option, str) else option[1] for option in control.options]


def describe():
    names = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__ + (KIT if module is explore else []):
            names[f"{module.__name__}.{name}"] = parameters(getattr(module, name))
    controls = {
        name: {key: options(c) for key, c in getattr(explore, name)(rng=0).controls.items()}
        for name in explore.__all__
    }
    return {"names": names, "controls": controls}


if __name__ == "__main__":
    parts = [
        f"{json.dumps(part)}: {{\n"
        + ",\n".join(
            f" {json.dumps(k)}: {json.dumps(v, default=float)}" for k, v in rows.items()
        )
        + "\n}"
        for part, rows in describe().items()
    ]
    print("{" + ",\n".join(parts) + "}")
