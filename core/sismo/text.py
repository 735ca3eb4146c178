"""Text for users. It stays untranslated, with its numbers in SI, until a writer knows the language and the units."""

from __future__ import annotations

import gettext
import inspect
import io
import math
import re
from collections.abc import Mapping
from dataclasses import field
from functools import cache
from pathlib import Path
from typing import Any

from sismo.frozen import frozen

LANGUAGES = ("en", "es")

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


@frozen
class Text:
    """A message and the values for its `{placeholders}`."""

    message: str
    catalogues: Path
    arguments: Mapping[str, object] = field(default_factory=dict, hash=False)

    def render(self, lang: str = "en", units: Any = None) -> str:
        # gettext answers an empty message with the catalogue's header.
        template = self.message and _catalogue(self.catalogues, lang).gettext(self.message)
        if not self.arguments:
            return template
        return template.format_map({name: render(value, lang, units) for name, value in self.arguments.items()})

    def __str__(self) -> str:
        return self.render()


@frozen
class Translator:
    """The `_` of a package whose gettext catalogues are `locale/LANG.po` beside the given file."""

    file: str

    def __call__(self, message: str, /, **arguments: object) -> Text:
        return Text(message, _locale_folder(self.file), arguments)


_ = Translator(__file__)


def sentences(*parts: Text | str) -> Text:
    """Several messages as one, leaving out the empty ones."""
    kept = {f"part{index}": part for index, part in enumerate(parts) if part}
    return Text(" ".join(f"{{{name}}}" for name in kept), _locale_folder(__file__), kept)


def render(value: object, lang: str = "en", units: Any = None) -> str:
    """Anything that can stand in a message: text, an amount, a number, or a list of them."""
    if type(value) is str:
        return value
    if hasattr(value, "render"):
        return str(value.render(lang, units))
    if isinstance(value, float):
        return number(value)
    if isinstance(value, list | tuple):
        return ", ".join(render(item, lang, units) for item in value)
    return "" if value is None else str(value)


def plain(text: str) -> str:
    """On one line, with control characters spelt out, so that a user's text cannot steer a terminal."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), re.sub(r"[\n\t]+", " ", text))


def number(value: float, digits: int = 4) -> str:
    """Significant digits, without an exponent in the range that buildings have."""
    if not math.isfinite(value):
        return str(value).replace("inf", "∞")
    value = float(f"{value:.10g}")  # Else rounding noise decides which way an exact half goes.
    if 10 ** (digits - 1) <= abs(value) < 1e12:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def unwrap(docstring: str) -> str:
    """A docstring as a message: one line per paragraph."""
    return re.sub(r"(?<!\n)\n(?!\n)", " ", inspect.cleandoc(docstring))


def docstring_text(function: Any) -> Text:
    """A function's docstring, translated by the nearest catalogue above its module."""
    return Translator(inspect.getfile(function))(unwrap(function.__doc__ or ""))


@cache
def _locale_folder(file: str) -> Path:
    folder = Path(file).parent
    while not (folder / "locale").is_dir() and (folder.parent / "__init__.py").exists():
        folder = folder.parent
    return folder / "locale"


@cache
def _catalogue(folder: Path, lang: str) -> gettext.NullTranslations:
    source = folder / f"{lang}.po"
    if not source.is_file():
        return gettext.NullTranslations()
    import polib  # Compiling the catalogue here spares every plugin a build step.

    return gettext.GNUTranslations(io.BytesIO(polib.pofile(source.read_text(encoding="utf-8")).to_binary()))
