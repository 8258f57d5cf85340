"""Arches, from the builder to their lines of thrust."""

import math

import pytest

import rotula
from support import assert_typed

RADIUS = 5


def semicircle(depth, **masonry):
    arch = rotula.Builder().node("A", 0, 0).node("B", 2 * RADIUS, 0)
    arch.support("A", "fixed").support("B", "fixed").load(self_weight=True, case="dead")
    arch.section("stone", masonry={"depth": depth, "unit_weight": 20, **masonry})
    return arch.member("AB", "A", "B", "stone", rise=RADIUS, blocks=60)


def test_a_semicircle_needs_the_depth_that_milankovitch_found():
    state = rotula.thrust(semicircle(0.75).build()).combinations["default"]
    assert state.least_depth["stone"] / RADIUS == pytest.approx(0.1075, abs=1e-4)
    assert state.limiting_line.to_pandas()["face"].count() == 5
    with pytest.raises(rotula.NoAnswerError, match=r"a depth of 0\.537"):
        rotula.thrust(semicircle(0.5).build())


def test_an_arch_is_read_whole():
    arch = semicircle(1, friction=0.6).load(member="AB", fill={"level": 6, "unit_weight": 18})
    frame = arch.load(member="AB", wy=-2, axes="projected").build()
    assert_typed(frame.model)
    assert (list(frame.nodes), list(frame.members)) == (["A", "B"], ["AB"])
    assert frame.members["AB"].length == pytest.approx(math.pi * RADIUS)
    assert frame.position("AB", math.pi * RADIUS / 2).y == pytest.approx(RADIUS)
    assert frame.sections["stone"].masonry.friction == 0.6
    assert (frame.loads[1].level, frame.loads[2].axes) == (6, "projected")


def test_sliding_is_warned_of():
    arch = semicircle(1, friction=0.35).load(member="AB", at=7, fy=-10, case="live")
    frame = arch.combination("c", {"dead": 1, "live": 1}, constant="dead").build()
    with pytest.warns(rotula.RotulaWarning, match="not proved safe"):
        result = rotula.collapse(frame)
    assert result.combinations["c"].sliding
    assert_typed(result)
