"""Wrong input gets an exception that says where and why, and slips get warnings."""

import math
import pickle

import numpy as np
import pytest

import rotula
from support import beam, command, fixed_beam

TEXT = """title = "Träger ✓"
nodes = { A = [0, 0], B = [4, 0] }
supports = { A = "fixed" }
sections.beam = { mp = 100 }
members.AB = { from = "A", to = "B", section = "beam" }
"""


class Quantity:
    """As another library's, whose `float` drops its unit."""

    def __float__(self):
        return 4000.0


def holding_itself():
    point = []
    point.extend([point, point])
    return point


def test_a_fault_in_text_has_its_line_hint_and_span():
    text = TEXT.replace('= "beam"', '= "baem"').replace("fixed", "fxed")
    with pytest.raises(rotula.InputError) as caught:
        rotula.loads(text, "mine")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert (error.file, error.line, len(error.diagnostics)) == ("mine", 3, 2)
        assert "`beam`" in error.diagnostics[1].hint and "mine:5:" in str(error)
        assert text[error.diagnostics[1].span] == '"baem"'


def test_an_analysis_points_into_the_text_too():
    with pytest.raises(rotula.InputError) as caught:
        rotula.elastic(rotula.loads(TEXT))
    assert caught.value.line == 4 and TEXT[caught.value.span] == "beam"


def test_the_builder_gives_the_message_of_the_command_line(tmp_path):
    (tmp_path / "a.toml").write_text(TEXT + 'loads = [{ member = "AB", udl = -1 }]', "utf-8")
    printed = command("collapse", tmp_path / "a.toml").stderr
    with pytest.raises(rotula.InputError) as caught:
        beam().load(member="AB", udl=-1).build()
    assert f"error: {caught.value.message}\n" in printed and caught.value.line is None
    assert caught.value.hint == "did you mean `wy`?" and caught.value.hint in printed


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: beam().node("A", 1, 1).build(), "node `A` is defined twice"),
        (lambda: beam().node("C", math.nan, 1).build(), "node `C`"),
        (lambda: beam().node("C", 10**400, 1).build(), "`nodes.C.0` is beyond"),
        (lambda: beam().node("C", Quantity(), 1).build(), "not a `Quantity`"),
        (lambda: beam().node("C", np.complex128(1j), 1).build(), "not a `complex`"),
        (lambda: beam().node("C", True, 1).build(), "not `true`"),
        (lambda: beam().node("C", holding_itself(), 1).build(), "nested too deeply"),
        (lambda: beam().node(1.5, 1, 1).build(), "the key 1.5"),
        (lambda: beam().node("\ud800", 1, 1).build(), "Unicode"),
        (lambda: beam().load(member={"AB"}, wy=-1).build(), "not a `set`"),
        (lambda: rotula.Builder(combinations="EN 1990").combination("U", {}), "given whole"),
        (lambda: rotula.Frame("portal.toml"), "rotula.load"),
        (lambda: rotula.Frame([]), "must be a table"),
        (lambda: rotula.load({}), "not by a `dict`"),
        (lambda: rotula.loads(None), "not a `NoneType`"),
        (lambda: rotula.new("porch"), '"portal"'),
        (lambda: rotula.new("portal", panels=2), "has no `panels`"),
        (lambda: rotula.collapse(beam()), "Builder.build"),
        (lambda: rotula.collapse(fixed_beam(1), solver="fast"), '"simplex"'),
        (lambda: rotula.collapse(fixed_beam(1), cancel=True), "Event"),
        (lambda: rotula.elastic(fixed_beam(1), stations=-1), "`stations`"),
        (lambda: rotula.elastic(fixed_beam(1), second_order="no"), "True or False"),
        (lambda: rotula.design(fixed_beam(1), time_limit=math.nan), "seconds"),
        (lambda: rotula.bounds(fixed_beam(1)), "either"),
        (lambda: rotula.bounds(fixed_beam(1), moments={"A": None}), "`A` must be a number"),
        (lambda: rotula.section(fixed_beam(1), steel="S275"), "goes with a profile"),
        (lambda: rotula.report(fixed_beam(1)).html("client"), '"checker"'),
        (lambda: fixed_beam(1).position("BA", 1), "no member `BA`"),
        (lambda: fixed_beam(1).write("absent/beam.toml"), "folder does not exist"),
    ],
)
def test_wrong_input_is_named(attempt, words):
    with pytest.raises(rotula.InputError) as caught:
        attempt()
    assert words in str(caught.value)


def test_a_mechanism_has_no_answer():
    with pytest.raises(rotula.NoAnswerError) as caught:
        rotula.collapse(beam("roller", "roller").load(node="B", fx=1).build())
    assert caught.value.buckled is None and not isinstance(caught.value, rotula.InputError)


def test_a_strut_that_buckles_gives_its_shape():
    strut = beam("pinned", "roller").load(node="B", fx=-400).build()
    with pytest.raises(rotula.NoAnswerError) as caught:
        rotula.elastic(strut, second_order=True)
    buckled = caught.value.buckled
    assert buckled.load_factor == pytest.approx(math.pi**2 * 1000 / 6**2 / 400, rel=2e-3)
    assert abs(buckled.displacement("AB", 1).uy) == pytest.approx(math.sin(math.pi / 6), rel=0.01)
    assert pickle.loads(pickle.dumps(caught.value)).buckled == buckled


def test_a_slip_is_warned_of_once_and_at_the_callers_line():
    with pytest.warns(rotula.RotulaWarning, match="`C`") as caught:
        result = rotula.collapse(beam().node("C", 9, 9).load(member="AB", wy=-1).build())
    assert [own.filename for own in caught] == [__file__]
    assert result.warnings == [str(caught[0].message)]


@pytest.mark.skipif(not hasattr(rotula._native, "_panic"), reason="only debug builds can panic")
@pytest.mark.parametrize("in_worker", [False, True])
def test_a_panic_is_an_ordinary_exception(in_worker):
    with pytest.raises(rotula.InternalError, match="on purpose"):
        rotula._native._panic(in_worker)
    assert rotula.collapse(fixed_beam(16)).load_factor == pytest.approx(1)
