"""The six-parameter spectrum, typed or read from SASID's table, and its reductions."""

import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sismo
from sismo_ntc_cdmx.edition_2017 import Ntc2017, Ntc2020
from sismo_ntc_cdmx.edition_2023 import Ntc2023
from tests.ntc_cdmx.helpers import SITE, applied
from tests.support import checked, stick

GALS = 980.665
HEADER = "Periodo\tEPU\tElástico\tED(Q=1.0)"


def table(tmp_path, header=HEADER, last=5.0, power=2, scale=1.0):
    """a0 = 150, c = 600 cm/s², Ta = 0.72 s, Tb = 1.63 s and k = 0.6, as SASID prints them."""
    T = np.append(0.0, np.arange(0.1, last + 0.01, 0.05))
    ratio = (1.63 / np.maximum(T, 1.63)) ** power
    ordinates = np.minimum(150 + 450 * T / 0.72, 600 * (0.6 + 0.4 * ratio) * ratio).round(1) * scale
    rows = [f"{period:.3f}\t99.0\t{a:.6g}\t50.0" for period, a in zip(T, ordinates, strict=True)]
    (tmp_path / "site.txt").write_bytes("\r\n".join([header, *rows]).encode())
    return str(tmp_path / "site.txt")


@pytest.mark.parametrize("name", ["Copilco.txt", "EspectrosDis145.txt"])
@pytest.mark.parametrize("edition", [Ntc2017, Ntc2020, Ntc2023])
def test_the_samples_are_reproduced(name, edition):
    if "SISMO_SAMPLES" not in os.environ:
        pytest.skip("SISMO_SAMPLES names no folder")
    file = Path(os.environ["SISMO_SAMPLES"]) / "sasid" / name
    periods, _hazard, elastic, *designs = np.loadtxt(file, skiprows=1, encoding="utf-8").T
    for q, design in zip((1, 1.5, 2, 3, 4), designs, strict=True):
        code = applied(edition, stick(), sasid=str(file), q=q, k1=0.8)
        assert [GALS * code.elastic_spectrum(T) for T in periods] == pytest.approx(elastic, abs=0.1)
        assert [GALS * code.design_spectrum("x", T) for T in periods] == pytest.approx(design, abs=0.1)


@pytest.mark.parametrize("scale", [1, 1 / GALS])
def test_the_parameters_are_recovered_from_the_elastic_column(tmp_path, scale):
    site = applied(Ntc2017, stick(), sasid=table(tmp_path, scale=scale)).spectrum
    found = [GALS * site.a_0, GALS * site.c, site.T_a, site.T_b, site.k]
    assert found == pytest.approx([150, 600, 0.72, 1.63, 0.6], rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"header": f"{HEADER}\r\nESPECTROS DE PELIGRO UNIFORME POR FAMILIA Y EPOCA\r\nT | ACT"}, "hazard table"),
        ({"header": "Periodo\tEPU\tA\tB"}, "no column"),
        ({"last": 1.5}, "whole spectrum"),
        ({"power": 0.7}, "shape"),
    ],
)
def test_other_tables_are_refused(tmp_path, changes, words):
    with pytest.raises(sismo.InputError, match=words):
        checked(stick(), "ntc_cdmx:2017", group="B", q=2, sasid=table(tmp_path, **changes))


def test_the_infrequent_spectrum_may_be_a_file(tmp_path):
    for infrequent in (table(tmp_path), {"sasid": table(tmp_path)}):
        code = applied(Ntc2023, stick(), **SITE, group="A2", infrequent=infrequent)
        assert code.elastic_spectrum(1.0) == pytest.approx(600 / GALS)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"ts": 2.0}, "do not follow from ts"),
        (SITE | {"c": 800}, "cannot be in g"),
        (SITE | {"a0": 0.9}, "greater than c"),
        (SITE | {"ta": 3}, "greater than tb"),
        (SITE | {"sasid": "absent.txt"}, "absent.txt"),
        (SITE | {"zone": "C"}, "not an option"),
        (SITE | {"method": "simplified"}, "not an option"),
        (SITE | {"damping": 0.1, "ts": 4.5}, "up to 4 s"),
    ],
)
def test_bad_parameters(parameters, words):
    with pytest.raises(sismo.InputError, match=words):
        checked(stick(), "ntc_cdmx:2017", group="B", q=2, **parameters)


def test_the_descending_branch_is_c_p_times_the_square():
    # At 2 Tb, p = 0.25 + 0.75 / 4.
    assert applied(Ntc2017, stick(), **SITE).elastic_spectrum(4.0) == pytest.approx(0.8 * 0.4375 / 4)


def test_k_may_exceed_1():
    assert applied(Ntc2017, stick(), **SITE | {"k": 1.5}).elastic_spectrum(4.0) == pytest.approx(0.8 * 1.375 / 4)


def test_the_period_is_outside_the_root_of_q_and_inside_that_of_k2():
    # At Ta / 4: Q' = 1 + 3 × 2 / 4 and R = 2 + 0.5 × (1 - 0.5).
    assert applied(Ntc2017, stick(), **SITE, q=4, k1=1).reduction("x", 0.25) == pytest.approx(2.5 * 2.25)


def test_q_prime_may_exceed_q_and_the_design_spectrum_has_no_floor():
    code = applied(Ntc2020, stick(), **SITE, q=4, k1=1)
    assert code.reduction("x", 1.5) == pytest.approx(7 * 2)
    assert code.design_spectrum("x", 8.0) < 0.002


@pytest.mark.parametrize(("group", "factor"), [("A1", 1.5), ("A", 1.5), ("a2", 1.3), ("B2", 1.0)])
def test_only_2017_has_a_factor_of_importance(group, factor):
    assert applied(Ntc2017, stick(), **SITE, group=group).elastic_spectrum(1.5) == pytest.approx(0.8 * factor)
    assert applied(Ntc2023, stick(), **SITE, group=group).elastic_spectrum(1.5) == pytest.approx(0.8)


def test_damping():
    # Ts = 2 s: λ = 0.5 and ε = 1.2, so B = 0.5 at 20 %.
    code = applied(Ntc2017, stick(), **SITE, damping=0.2, k1=1)
    assert code.elastic_spectrum(0.5) == pytest.approx(0.2 + (0.75 * 0.8 - 0.2) / 2)
    assert code.elastic_spectrum(1.5) == pytest.approx(0.4)
    assert code.elastic_spectrum(4.0) == pytest.approx((1 - 0.5 * 0.5**1.2) * 0.8 * 0.4375 / 4)
    assert code.reduction("x", 1.5) == pytest.approx((1 + 2**0.5) * 1.75)


@given(st.sampled_from([Ntc2017, Ntc2023]), st.floats(0.2, 2), st.floats(0.02, 0.3), st.floats(0.3, 4))
def test_the_spectrum_and_its_reduction_are_continuous(edition, k, damping, ts):
    code = applied(edition, stick(), **SITE | {"k": k, "ts": ts}, damping=damping, q=3)
    for corner in (1.0, 2.0, 5.0):
        assert code.elastic_spectrum(corner - 1e-9) == pytest.approx(code.elastic_spectrum(corner + 1e-9))
        assert code.reduction("x", corner - 1e-9) == pytest.approx(code.reduction("x", corner + 1e-9))


def test_the_columns_are_found_by_name(tmp_path):
    file = Path(table(tmp_path))
    lines = file.read_text(encoding="utf-8").splitlines()
    file.write_text("\n".join("\t".join(line.split("\t")[::-1]) for line in lines), encoding="utf-8")
    assert applied(Ntc2017, stick(), sasid=str(file)).spectrum.T_b == pytest.approx(1.63, rel=1e-3)
