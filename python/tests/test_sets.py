import math
import pickle

import pytest

import miranda


def test_a_curve_comes_as_patches():
    result = miranda.solve("x^2 + y^2 = 1", (-2, 2), resolution=0.1)
    assert result.verified and result.exists and not result.complete
    assert result.roots == () and result.gaps == ()
    assert any(0.6 in patch.box[0] and 0.8 in patch.box[1] for patch in result.patches)
    for patch in result.patches:
        (free,) = patch.free
        other = patch.box[1 - result.variables.index(free)]
        assert patch.location == "inside" and other.upper - other.lower <= 0.1
    assert repr(result).startswith("PARTIAL: a curve of solutions")
    assert pickle.loads(pickle.dumps(result)).patches == result.patches


def test_a_region_has_gaps_along_its_border():
    result = miranda.solve("x^2 + y^2 < 1", (-2, 2), resolution=0.1)
    (gap, *_) = (gap for gap in result.gaps if 0.6 in gap.box[0] and 0.8 in gap.box[1])
    assert gap.reason == "border"
    assert {patch.free for patch in result.patches} == {("x", "y")}
    assert "resolution=" in repr(result) and "--resolution" not in repr(result)


def test_existence_has_three_answers():
    found = miranda.solve("x^2 = 4", (0, 3))
    assert found.exists is True and found.witness == found.roots[0]
    none = miranda.solve(["x^2 + y^2 < 1", "x + y > 2"])
    assert none.exists is False and none.witness is None
    assert miranda.solve("cos(x) = x", (0, 1), timeout=0).exists is None


def test_the_first_roots_and_then_more():
    three = miranda.solve("sin(x) = 0", (1, None), first=3)
    five = miranda.solve("sin(x) = 0", (1, None), first=5, resume=three.certificate)
    for result, count in [(three, 3), (five, 5)]:
        assert (result.points().ravel() / math.pi).round(9).tolist() == [*range(1, count + 1)]
        assert [region.reason for region in result.undecided] == ["not searched"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"first": 0}, "first must be"),
        ({"resolution": -1}, "resolution must be"),
        ({"first": 1}, "first= needs"),
    ],
)
def test_what_cannot_work_is_refused_by_name(options, words):
    with pytest.raises(miranda.InputError, match=words):
        miranda.solve("x^2 + y^2 = 1", (-2, 2), **options)
