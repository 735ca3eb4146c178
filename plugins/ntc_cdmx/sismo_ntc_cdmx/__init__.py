"""Mexico City's Normas Técnicas Complementarias para Diseño por Sismo."""

from collections.abc import Iterator
from typing import Any

from sismo.plugin import Code, hookimpl


@hookimpl
def sismo_codes() -> Iterator[type[Code[Any]]]:
    """A check stops at the edition that it wants, and imports no later one."""
    from sismo_ntc_cdmx.edition_1987 import Ntc1987

    yield Ntc1987
    from sismo_ntc_cdmx.edition_2004 import Ntc2004

    yield Ntc2004
    from sismo_ntc_cdmx.edition_2017 import Ntc2017, Ntc2020

    yield from (Ntc2017, Ntc2020)
    from sismo_ntc_cdmx.edition_2023 import Ntc2023

    yield Ntc2023
