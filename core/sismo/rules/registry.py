"""Finds the installed codes, through pluggy and the entry-point group `sismo`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import field
from functools import cache
from importlib.metadata import EntryPoint, distributions, entry_points
from itertools import chain
from typing import Any

import pluggy

from sismo.frozen import frozen
from sismo.rules.code import Code

hookimpl = pluggy.HookimplMarker("sismo")
_hookspec = pluggy.HookspecMarker("sismo")


class Hooks:
    @_hookspec
    def sismo_codes(self) -> Iterable[type[Code[Any]]]:
        """The editions that the plugin offers."""
        raise NotImplementedError


@frozen
class Registry:
    """`codes` by `id:edition`; `broken` holds the error of each plugin that did not load, by its entry point's name."""

    codes: dict[str, type[Code[Any]]] = field(default_factory=dict)
    broken: dict[str, Exception] = field(default_factory=dict)

    def add(self, name: str, plugin: object) -> None:
        offered = {code.key(): code for code in _offered(name, plugin)}
        if taken := sorted(offered.keys() & self.codes.keys()):
            raise ValueError(f"another plugin already offers {', '.join(taken)}")
        self.codes.update(offered)


@cache
def installed() -> Registry:
    registry, own = Registry(), {point.value for point in _own_points()}
    # The built-in plugins first, so that no other can take their place.
    for point in sorted(entry_points(group="sismo"), key=lambda point: (point.value not in own, point.name)):
        try:
            registry.add(point.name, point.load())
        except Exception as error:
            registry.broken[point.name] = error
    return registry


@cache
def built_in(key: str) -> type[Code[Any]] | None:
    """One of sismo's own editions, found without importing any other plugin or any later edition."""
    for point in _own_points():
        if point.name == key.partition(":")[0]:
            with suppress(Exception):  # `installed` meets the same fault, and keeps it.
                return next((code for code in _offered(point.name, point.load()) if code.key() == key), None)
    return None


@cache
def _own_points() -> list[EntryPoint]:
    own = next(iter(distributions(name="sismo")), None)
    return list(own.entry_points.select(group="sismo")) if own else []


def _offered(name: str, plugin: object) -> Iterator[type[Code[Any]]]:
    # A manager each, so that one plugin's fault is never blamed on the next.
    manager = pluggy.PluginManager("sismo")
    manager.add_hookspecs(Hooks)
    manager.register(plugin, name)
    manager.check_pending()
    return chain.from_iterable(manager.hook.sismo_codes())
