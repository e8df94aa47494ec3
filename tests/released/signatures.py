"""Describes a package's public interface as plain data, and finds what a later one breaks."""

import inspect
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

Entry = dict[str, Any]

# The package makes these for its users, out of private types.
NO_PUBLIC_CONSTRUCTOR = {"DeviceArray", "Sweep"}


def describe_function(function: Callable[..., Any]) -> Entry:
    """Each parameter is "name" or "name=default", in order, under its kind."""
    entry: Entry = {"kind": "function"}
    for parameter in inspect.signature(function).parameters.values():
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        entry.setdefault(parameter.kind.name.lower(), []).append(parameter.name + default)
    return entry


def describe_class(name: str, cls: type) -> Iterator[tuple[str, Entry]]:
    package = cls.__module__.partition(".")[0]
    own = [base for base in cls.__mro__ if base.__module__.partition(".")[0] == package]
    entry: Entry = {"kind": "class", "bases": [base.__name__ for base in cls.__mro__ if base not in own]}
    if hasattr(cls, "_fields"):
        yield name, entry | {"fields": list(cls._fields)}
        return
    yield name, entry
    for member in sorted({member for base in own for member in vars(base)}):
        value = getattr(cls, member)
        special = member.endswith("__") and inspect.isfunction(value)
        if member.startswith("_") and not special or member == "__init__" and name in NO_PUBLIC_CONSTRUCTOR:
            continue
        yield f"{name}.{member}", describe_function(value) if callable(value) else {"kind": "value"}


def describe(package: ModuleType) -> dict[str, Entry]:
    """By dotted name. A property is a "value"."""
    entries: dict[str, Entry] = {}
    for name in ["__version__", *package.__all__]:
        value = getattr(package, name)
        if inspect.isclass(value):
            entries.update(describe_class(name, value))
        else:
            entries[name] = describe_function(value) if callable(value) else {"kind": "value"}
    return entries


def continues(old: str, new: str) -> bool:
    """A parameter keeps its name and its default, though one that had none may gain one."""
    return old in (new, new.partition("=")[0])


def breaks(old: Entry, new: Entry | None) -> Iterator[str]:
    """Each reason why a program written against `old` may fail against `new`."""
    if new is None or new["kind"] != old["kind"]:
        yield f"it is no longer a {old['kind']}"
        return
    if lost := set(old.get("bases", [])) - set(new.get("bases", [])):
        yield f"it no longer derives from {sorted(lost)}"
    if old.get("fields") != new.get("fields"):
        yield "its fields changed, which breaks unpacking"
    for kind in ("var_positional", "var_keyword"):
        if kind in old and kind not in new:
            yield f"it no longer takes {old[kind][0]}"
    for kind in ("positional_only", "positional_or_keyword", "keyword_only"):
        before, now = old.get(kind, []), new.get(kind, [])
        kept = [later for later in now if any(continues(earlier, later) for earlier in before)]
        # A new keyword may stand anywhere, and a new positional parameter only at the end.
        matched = kept if kind == "keyword_only" else now[: len(before)]
        if len(matched) != len(before) or not all(map(continues, before, matched)):
            yield f"its {kind} parameters were {before}, and are {now}"
        elif required := [later for later in now if later not in kept and "=" not in later]:
            yield f"it now requires {required}"
