"""Values at points against closed forms, tables, and what a notebook shows."""

import array
import copy
import pickle
import sys

import numpy as np
import pytest
from pytest import approx

import rotula
from support import EI, MP, SPAN, beam, fixed_beam


def fixed_sag(w, x):
    return -w * (x * (SPAN - x)) ** 2 / (24 * EI)


def pinned_sag(w, x):
    return -w * x * (SPAN**3 - 2 * SPAN * x**2 + x**3) / (24 * EI)


def test_an_elastic_diagram_is_the_closed_form():
    state = rotula.elastic(fixed_beam(5)).combinations["default"]
    diagram = state.members["AB"].diagram(12)
    x = diagram.at
    assert isinstance(x, np.ndarray) and len(x) >= 13 and (x[0], x[-1]) == (0, SPAN)
    assert diagram.m == approx(5 * x * (SPAN - x) / 2 - 5 * SPAN**2 / 12)
    assert diagram.uy == approx(fixed_sag(5, x))
    assert list(diagram.to_pandas()) == ["at", "n", "v", "m", "ux", "uy"]
    assert state.reactions["A"] == approx([0, 15, 15]) and state.reactions["B"].mz == approx(-15)


def test_a_history_has_points_in_every_state():
    # The ends yield at w = 12 and the middle at 16. Between them the beam bends as if pinned.
    path = rotula.history(fixed_beam(14)).combinations["default"]
    first = fixed_sag(12, 2)
    for state, sag in [
        (path.events[0], first),
        (path.factored, first + pinned_sag(2, 2)),
        (path, first + pinned_sag(4, 2)),
        (path.residual, pinned_sag(4, 2) - fixed_sag(4, 2)),
    ]:
        assert state.members["AB"].at(2).uy == approx(sag, rel=1e-6)


def test_every_rigid_plastic_result_has_points():
    frame = fixed_beam(2)
    working = rotula.mechanisms(frame).combinations["default"]
    bound = rotula.bounds(frame, hinges=["A", "AB@3", "B"]).combinations["default"]
    nested = rotula.report(frame).collapse.combinations["default"]
    for state in [
        rotula.collapse(frame).combinations["default"],
        working,
        bound,
        bound.trial,
        nested,
    ]:
        assert state.members["AB"].at(1.5).m == approx(MP / 2, rel=1e-5)
    for mechanism in [working.independent[0], bound.trial.mechanism]:
        assert mechanism.displacement("AB", [1, 4]).uy == approx([-1, -2])
    shakedown = rotula.shakedown(frame)
    assert shakedown.displacement("AB", 1.5).uy == approx(-1 / 12, rel=1e-4)
    # Collapse at w = 16, less the elastic moment of 16 L²/12.
    assert shakedown.residual.members["AB"].at(1).m == approx(48 - MP, rel=1e-4)


def test_envelopes_have_points_and_both_sides_of_a_jump():
    builder = beam("pinned", "roller").load(member="AB", at=2, fy=-3)
    frame = builder.combination("down", {"default": 1}).combination("up", {"default": -2}).build()
    checked = rotula.check(frame)
    for result in [rotula.elastic(frame), checked]:
        point = result.envelopes["AB"].at(4)
        assert (point.m_least, point.m_greatest) == approx((-4, 2), rel=1e-3)
        assert result.envelopes["AB"].diagram().m_least.min() == approx(-8, rel=1e-3)
    assert checked.combinations["up"].factored.members["AB"].at(4).m == approx(-4, rel=1e-3)
    shears = rotula.elastic(frame).combinations["down"].members["AB"].diagram(2).v
    assert shears == approx([2, 2, -1, -1, -1])


def test_a_grillage_has_its_own_names():
    bent = rotula.Builder(kind="grillage").node("A", 0, 0).node("B", 3, 0).node("C", 3, 2)
    bent.support("A", "fixed").section("beam", mp=MP, tp=MP, ei=EI, gj=EI).load(node="C", fz=-1)
    frame = bent.member("AB", "A", "B", "beam").member("BC", "B", "C", "beam").build()
    state = rotula.elastic(frame).combinations["default"]
    assert state.displacements["C"].uz == approx(-(3**3 / 3 + 2**3 / 3 + 2**2 * 3) / EI)
    assert state.reactions.to_pandas().loc["A"].to_dict() == approx({"fz": 1, "mx": 2, "my": -3})
    point = state.members["AB"].at(3)
    assert (point.t, point.uz) == approx((-2, -(3**3) / 3 / EI))
    # The load does unit work.
    assert rotula.collapse(frame).combinations["default"].members["BC"].at(2).uz == approx(-1)


def test_a_point_must_be_on_its_member():
    member = rotula.collapse(fixed_beam(1)).combinations["default"].members["AB"]
    assert member.at(np.nextafter(SPAN, 7)).m == approx(-MP) and len(member.at([]).m) == 0
    for wrong in [-0.1, 6.1, np.nan, "3", [1, None]]:
        with pytest.raises(rotula.InputError):
            member.at(wrong)
    for wrong in [0, -1, 2.5]:
        with pytest.raises(rotula.InputError, match="parts"):
            member.diagram(wrong)


def test_a_design_gives_its_sized_frame():
    problem = fixed_beam(16).to_dict() | {"sections": {"beam": {}}}
    design = rotula.design(rotula.Frame(problem))
    assert design.frame.to_dict()["sections"]["beam"]["mp"] == approx(16 * SPAN**2 / 16, rel=1e-5)
    assert design.collapse.combinations["default"].members["AB"].at(3).m == approx(MP, rel=1e-5)


def test_tables_become_data_frames():
    result = rotula.collapse(fixed_beam(2))
    state = result.combinations["default"]
    assert list(state.hinges.to_pandas()["moment"]) == approx([-MP, MP, -MP])
    assert state.members.to_pandas().loc["AB", "m_end"] == approx(-MP)
    assert list(state.reactions.to_pandas()["fy"]) == approx([48, 48])
    assert result.combinations.to_pandas().loc["default", "load_factor"] == approx(8)
    assert list(result.to_pandas("hinges")["Moment (kNm)"]) == approx([-MP, MP, -MP])
    with pytest.raises(KeyError, match="'hinges'"):
        result.to_pandas("hinge")


def test_keys_are_listed_and_a_misspelt_one_is_named():
    result = rotula.collapse(fixed_beam(2))
    assert "governing" in dir(result) and result["governing"] == "default"
    assert result.formula is None and result.moving == [] and "formula" not in result
    with pytest.raises(AttributeError, match="did you mean 'load_factor'"):
        _ = result.loadfactor


def test_numpy_and_pandas_are_not_required(monkeypatch):
    monkeypatch.setitem(sys.modules, "numpy", None)
    monkeypatch.setitem(sys.modules, "pandas", None)
    state = rotula.collapse(fixed_beam(2)).combinations["default"]
    assert isinstance(state.members["AB"].diagram().m, array.array)
    with pytest.raises(ImportError, match="pip install pandas"):
        state.hinges.to_pandas()


def test_a_notebook_shows_the_report_and_the_picture_with_names_as_text():
    frame = beam().load(case="<b>", member="AB", wy=-2).combination("<b>", {"<b>": 1}).build()
    html = rotula.collapse(frame)._repr_html_()
    assert html.index("λ = 8") < html.index("<svg") < html.index("<table") and "<b>" not in html
    assert 'srcdoc="&lt;!DOCTYPE html&gt;' in rotula.report(frame)._repr_html_()


def test_a_pickled_result_keeps_its_numbers_and_a_copy_keeps_all():
    result = rotula.report(fixed_beam(2))
    state = result.collapse.combinations["default"]
    assert pickle.loads(pickle.dumps(state.reactions))["A"].fy == approx(48)
    back = pickle.loads(pickle.dumps(result))
    assert back == result and back.collapse.load_factor == approx(8)
    with pytest.raises(rotula.Error, match="pickled"):
        back.collapse.svg()
    assert copy.deepcopy(result).collapse.svg() == result.collapse.svg()
