"""`size` against trying every candidate with `check`."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tablegen.design.check import check
from tablegen.design.sizing import fails_other_side, find_sizes


def optional(low, high):
    return st.none() | st.integers(low, high)


@settings(max_examples=25)
@given(
    st.sampled_from([("s65", None, 10), ("s65", None, 20), ("pyramid", "51", 10.8), ("core", None, 15)]),
    st.fixed_dictionaries(
        {
            "load": st.integers(5, 900),
            "rotation": optional(0, 22),
            "rotation_length": optional(0, 8),
            "shear": optional(0, 6),
        }
    ),
    st.sampled_from([{}, {}, {"holes": 2, "hole": 15}]),
)
def test_what_is_returned_passes_and_nothing_smaller_does(series, actions, holes):
    name, variant, thickness = series
    given = {"variant": variant, "thickness": thickness, **actions, **holes}
    found = find_sizes(name, max_width=240, max_length=360, step=30, **given)
    plans = product(range(60, 241, 30), range(60, 361, 30))
    results = {(a, b): check(name, width=a, length=b, **given) for a, b in plans}
    passing = [plan for plan, result in results.items() if result.passed]
    sound = [plan for plan in passing if not fails_other_side(results[plan])]
    smallest = [
        min(group, key=lambda plan: (plan[0] * plan[1], max(plan), plan[0]))
        for group in (sound, passing)
        if group
    ]
    assert [(each.bearing.size.width, each.bearing.size.length) for each in found.options] == [
        *dict.fromkeys(smallest)
    ]


def test_the_datasheets_example_is_the_smallest_of_its_thickness(run_json):
    status, found = run_json("size s65 --load 826 --rotation 19 --shear 6,2 --max-width 200 --max-length 400")
    assert status == 0
    assert [found["options"][0][key] for key in ("width", "length", "thickness")] == [160, 370, 15]


def test_all_products_are_ranked_and_the_rest_explained(run_json):
    _, found = run_json("size --load 300")
    ranks = [
        ("other-axis-exceeded" in str(each["warnings"]), each["width"] * each["length"])
        for each in found["options"]
    ]
    assert ranks == sorted(ranks)
    assert {option["product"] for option in found["options"]} == {"s65", "core", "pyramid"}
    assert [omitted["product"] for omitted in found["omitted"]] == ["cibatur"]
    assert 5 not in {option["thickness"] for option in found["options"]}


def test_a_thickness_without_approval_is_tried_when_named(run):
    status, out, _ = run("size", "core", "--load", "300", "--thickness", "5")
    assert status == 0
    assert "100 × 100 × 5 mm" in out
    assert "without a building authority approval" in out


def test_a_pad_whose_other_side_fails_on_the_allowances_comes_last(run):
    # 90 × 350 has the least area, and 10 + 625 / 90 = 16.9 ‰ against 2500 / 350 = 7.1 ‰.
    options = find_sizes(load=500, rotation=10).options
    assert [(each.bearing.size.length, fails_other_side(each)) for each in options[-2:]] == [
        (350, True),
        (530, True),
    ]
    assert not any(map(fails_other_side, options[:-2]))
    assert (
        "no size that passes can take the allowances"
        in run("size", "pyramid", "--load", 500, "--rotation", 10)[1]
    )


def test_strips_and_round_pads():
    # The published strip table gives 1400 kN/m at 100 × 10. A round pad of 200 carries 14 · 200² / 2.
    assert find_sizes("s65", shape="strip", thickness=10, load=1400).options[0].bearing.size.width == 100
    assert find_sizes("s65", shape="round", thickness=10, load=280).options[0].bearing.size.width == 200


def test_cibatur_is_sized_for_a_stated_count_and_says_so(run):
    status, out, _ = run("size", "cibatur", "--load", "100", "--elements", "30", "--thickness", "30")
    assert status == 0
    assert "only if the bearing has 30 spring elements" in out


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("s65 --load 9000", 1, "No bearing passes"),
        ("core --load 100 --rotation 5", 1, "no formula is stated"),
        ("cibatur --load 100", 2, "--elements"),
        ("s65 --load 100 --thickness 12", 2, "10, 15, 20, 25 or 30"),
        ("--load 100 --thickness 12", 1, "no thickness 12"),
        ("s65 --load 100 --step 0,01", 2, "larger --step"),
        ("s65 --load 100 --max-width 5", 2, "smaller than the step"),
        ("s65 --load 100 --strip --round", 2, "one shape"),
        ("s65", 2, "--load"),
    ],
)
def test_no_result_has_its_reason(run, arguments, status, message):
    found, out, err = run("size", *arguments.split())
    assert found == status
    assert message in out + err
