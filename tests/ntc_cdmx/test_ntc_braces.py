"""Braces count wherever walls do: in the system, the shares of the shear, the symmetry and the centre of torsion."""

import pytest

from sismo_ntc_cdmx import torsion
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from sismo_ntc_cdmx.edition_2023 import Ntc2023
from tests.ntc_cdmx.helpers import SITE, applied, check
from tests.support import checked, findings, frame, statuses

BOTH_SIDES = [("A2", "A3"), ("D2", "D3")]


def braced(system, bays=BOTH_SIDES, side=0.15, material="steel"):
    """Crossed braces along y. Beside a frame of 7e5 kN/m, each bay's 2 E A cos² / L is 1.1e6 kN/m."""
    building = frame(2, system)
    building["materials"] |= {
        "steel": {"type": "steel", "fy": "345 MPa", "E": "200 GPa"},
        "brick": {"type": "masonry", "E": "3 GPa"},
    }
    building["sections"] |= {"bar": {"material": material, "b": side, "h": side}}
    pairs = [pair for bay in bays for pair in (bay, bay[::-1])]
    return building | {"braces": [{"section": "bar", "from": start, "to": end} for start, end in pairs]}


def in_2004(building, **more):
    return checked(building, "ntc_cdmx:2004", **{"zone": "II", "group": "B", "q": 2} | more)


@pytest.mark.parametrize(("side", "limit", "status"), [(0.15, 0.015, "needs_review"), (0.02, 0.030, "pass")])
def test_the_braces_of_a_declared_frame_lower_its_limit(side, limit, status):
    result = in_2004(braced("concrete_frame", side=side), q=3, appendix_a=True, ts=1)
    assert [way["drift_limit"] for way in result["directions"].values()] == [0.030, limit]
    assert statuses(result, "ntc_cdmx.system", direction="y") == {status}


def test_braces_with_no_moment_frame_are_questioned_as_a_dual_system():
    beams = [{"section": "beam", "releases": {"start": "pinned", "end": "pinned"}}]
    result = check(braced("steel_braced_frame") | {"beams": beams}, 2023)
    assert statuses(result, "ntc_cdmx.system", direction="y") == {"needs_review"}


def test_and_from_2017():
    result = check(braced("steel_moment_frame"), 2017, q=3)
    assert [way["drift_limit"] for way in result["directions"].values()] == [0.020, 0.015]


@pytest.mark.parametrize(("system", "fails"), [("steel_moment_frame", True), ("concrete_frame", False)])
def test_in_2004_concentric_braces_deny_q_4_to_steel_alone(system, fails):
    assert ("fail" in statuses(in_2004(braced(system), q=4), "ntc_cdmx.behaviour_factor", direction="y")) == fails


@pytest.mark.parametrize(("side", "status"), [(0.15, "needs_review"), (0.04, "pass")])
def test_for_q_4_the_frames_take_half_without_the_braces(side, status):
    result = in_2004(braced("steel_eccentric_frame", side=side), q=4)
    assert statuses(result, "ntc_cdmx.system", direction="y") == {status}


def test_a_braced_system_needs_its_braces():
    building = braced("steel_braced_frame")
    assert [statuses(in_2004(building), "ntc_cdmx.system", direction=way) for way in "xy"] == [
        {"needs_review"},
        {"pass"},
    ]
    assert list(applied(Ntc2023, building, **SITE).redundancy.values()) == [1.0, 1.25]


@pytest.mark.parametrize(("side", "flagged"), [(0.2, 4), (0.04, 0)])
def test_the_35_percent_rule_takes_a_bay_s_braces_together(side, flagged):
    found = findings(in_2004(braced("steel_braced_frame", side=side)), "ntc_cdmx.concentration", direction="y")
    assert len(found) == flagged


def test_braces_on_one_side_draw_the_centre_of_torsion():
    code = applied(Ntc2004, braced("steel_braced_frame", BOTH_SIDES[1:]), zone="II")
    forces = code.static_forces("y")
    by_members = torsion.member_centres(code.analysis, "y", forces)
    assert by_members == pytest.approx(code.analysis.centres_of_torsion("y", forces), abs=0.15)
    assert by_members.min() > 9 + 0.2 * 18
    assert {"1", "11", "strong"} <= set(code.irregularities())


def test_struts_of_masonry_are_infills():
    building = braced("concrete_frame", side=0.3, material="brick")
    building["structure"]["partitions"] = "separated"
    assert in_2004(building)["directions"]["y"]["drift_limit"] == 0.006
    assert in_2004(building, appendix_a=True, ts=1)["directions"]["y"]["drift_limit"] == 0.006
