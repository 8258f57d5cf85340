"""The ways to a frame, and what can be read of it."""

import array
import copy
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from types import MappingProxyType
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import rotula
from support import MP, SPAN, assert_typed, beam, fixed_beam

CANTILEVER = {
    "nodes": {"A": [0, 0], "B": [4, 0]},
    "supports": {"A": "fixed"},
    "sections": {"beam": {"mp": 100}},
    "members": {"AB": {"from": "A", "to": "B", "section": "beam"}},
    "loads": [{"node": "B", "fy": -5}],
}


def with_tip(point):
    return rotula.Frame(CANTILEVER | {"nodes": {"A": (0, 0), "B": point}})


@pytest.mark.parametrize(
    "point",
    [
        ["4000 mm", 0],
        np.array([4, 0]),
        np.array([4, 0], dtype=np.longdouble),
        (np.float32(4), np.int8(0)),
        [np.array(4.0), np.str_("0 m")],
        pd.Series({"x": 4.0, "y": 0.0}),
        array.array("d", [4, 0]),
        (Fraction(8, 2), Decimal(0)),
        range(4, -1, -4),
    ],
)
def test_any_usual_number_or_array_is_taken(point):
    assert rotula.collapse(with_tip(point)).load_factor == pytest.approx(100 / (5 * 4))


def test_nodes_may_be_numbered_by_numpy():
    builder = rotula.Builder().section("beam", mp=np.float64(100)).support(0, ["x", "y", "rz"])
    for number, point in zip(np.arange(2), np.array([[0, 0], [4, 0]]), strict=True):
        builder.node(number, *point)
    frame = builder.member(7, *np.arange(2), "beam").load(node=np.array([1]), fy=-5).build()
    assert frame.members[7].from_ == "0" and frame.nodes[np.int64(1)].x == 4
    assert rotula.collapse(frame).load_factor == pytest.approx(5)


def test_the_builder_writes_the_keys_of_the_file():
    builder = rotula.Builder(title="Beam", spacing=None).node("A", 0, 0).node("B", 6, 0)
    builder.support("A", "fixed").support("B", spring={"y": 500}).case("snow", kind="snow")
    builder.section("beam", profile="IPE 300", steel="S275")
    builder.member("AB", "A", "B", "beam", release="end", haunch=None)
    intensity = np.array([-1, -2])
    builder.load(case="snow", member="AB", wy=intensity)
    intensity *= 10
    builder.combination("S", {"snow": 1}, limit="service").limit(member="AB", deflection="L/300")
    assert builder.restraint("AB", face="top", every=2).build().to_dict() == {
        "title": "Beam",
        "nodes": {"A": [0, 0], "B": [6, 0]},
        "supports": {"A": {"hold": "fixed"}, "B": {"spring": {"y": 500}}},
        "cases": {"snow": {"kind": "snow"}},
        "sections": {"beam": {"profile": "IPE 300", "steel": "S275"}},
        "members": {"AB": {"from": "A", "to": "B", "section": "beam", "release": "end"}},
        "loads": [{"case": "snow", "member": "AB", "wy": [-1, -2]}],
        "combinations": {"S": {"factors": {"snow": 1}, "limit": "service"}},
        "limits": [{"member": "AB", "deflection": "L/300"}],
        "restraints": [{"member": "AB", "face": "top", "every": 2}],
    }


def test_a_frame_is_read_in_its_own_units():
    frame = beam().load(member="AB", wy=["-2000 N/m", -3], over=[0, "L/2"]).build()
    assert frame.units.force == "kN" and frame.members["AB"].length == SPAN
    assert frame.sections["beam"].mp.negative == MP and frame.supports["B"].rz.spring is None
    assert (frame.loads[0].wy, frame.loads[0].over.end, frame.loads[0].fy) == ([-2, -3], 3, None)
    assert frame.position("AB", 2).x == 2 and list(frame.position("AB", [1, 5]).x) == [1, 5]
    assert frame.nodes.to_pandas().loc["B", "x"] == SPAN


def test_a_frame_refuses_changes_that_it_would_never_see():
    frame = fixed_beam(1)
    with pytest.raises(AttributeError, match="read-only"):
        frame.nodes["B"].x = 7
    with pytest.raises(TypeError):
        frame.nodes["C"] = [1, 1]
    with pytest.raises(TypeError, match="read-only"):
        frame.loads.append({"node": "B", "fy": -1})


@pytest.mark.filterwarnings("ignore::rotula.RotulaWarning")
def test_every_example_survives_each_round_trip(tmp_path):
    paths = list(Path("problems").glob("*.toml"))
    assert len(paths) >= 20
    for path in paths:
        frame = rotula.load(path)
        assert_typed(frame.model)
        frame.write(tmp_path / "copy.json")
        for other in [
            rotula.Frame(MappingProxyType(frame.to_dict())),
            rotula.loads(frame.to_toml()),
            rotula.load(tmp_path / "copy.json"),
            pickle.loads(pickle.dumps(frame)),
            copy.copy(frame),
        ]:
            assert other.model == frame.model, path


def test_a_notebook_shows_the_drawing():
    drawing = ElementTree.fromstring(rotula.load("problems/portal.toml")._repr_svg_())
    assert "Frame and loads" in "".join(drawing.itertext())
