"""The load combinations, on four equal columns under one floor of 1600 kN dead and 400 kN live."""

import pytest

from sismo.text import render
from sismo_ntc_cdmx.edition_1987 import Ntc1987
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from sismo_ntc_cdmx.edition_2017 import Ntc2017
from sismo_ntc_cdmx.edition_2023 import Ntc2023
from tests.ntc_cdmx.helpers import SITE, applied
from tests.support import frame


def portal(count=1):
    return frame(count, dead=1600.0, live=400.0) | {"grid": {"x": {"A": 0, "B": 6}, "y": {"1": 0, "2": 6}}}


@pytest.mark.parametrize(
    ("edition", "parameters", "dead", "live"),
    [
        (Ntc1987, {"zone": "II"}, 1.4, 1.4),
        (Ntc2004, {"zone": "II", "group": "A"}, 1.5, 1.5),
        (Ntc2017, SITE | {"zone": "III", "group": "A2"}, 1.5, 1.7),
        (Ntc2023, SITE, 1.3, 1.5),
    ],
)
def test_factors(edition, parameters, dead, live):
    found = applied(edition, portal(), **parameters, live_share=0.7).load_combinations()
    assert [item.dead for item in found] == [dead, 1.1, 0.9, 1.1, 0.9]
    assert [found[0].live, found[1].live[0], found[2].live] == pytest.approx([live, 0.77, 0])


def test_a_column_takes_the_torsion_of_both_directions():
    """V = 0.32 / 2 × 2000. Square frames resist a torque V 0.1 b with V / 40 a column, less the columns' own twist."""
    code = applied(Ntc2004, portal(), zone="II", method="static", period="empirical")
    columns = code.forces.columns
    envelope = columns.combined(code.load_combinations())
    along_x = envelope.earthquake.shear_minor[1, columns.first]
    assert along_x == pytest.approx([1.1 * 320e3 * (1 / 4 + 1.3 / 40)] * 4, rel=0.03)
    assert along_x.min() > 1.1 * 320e3 * (1 / 4 + 1 / 40)


def test_the_minimum_shear_scales_the_members_forces():
    code = applied(Ntc2017, portal(), **SITE | {"a0": 0.02, "c": 0.08, "zone": "III"})
    assert code.load_combinations()[1].earthquake.base_shear == pytest.approx(1.1 * 0.05 * 2000e3)


def test_each_level_has_its_own():
    rarer = {key: value for key, value in SITE.items() if key != "ts"}
    code = applied(Ntc2023, portal(), **SITE, group="A2", infrequent=rarer)
    names = [render(item.name) for item in code.load_combinations()]
    assert [sum(name.startswith(level) for name in names) for level in ("Immediate", "Life")] == [4, 4]


def test_a_weak_storey_adds_the_forces_with_no_ductility():
    code = applied(Ntc2017, portal(2), **SITE, zone="III", irregularities=["weak_storey"])
    assert sum(render(item.name).startswith("Q' = 1") for item in code.load_combinations()) == 4
