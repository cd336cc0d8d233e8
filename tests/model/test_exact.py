from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from rftfl import InputError
from rftfl.model.exact import common_denominator, exact, readable, to_json


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("0.1", Fraction(1, 10)),
        (0.1, Fraction(1, 10)),
        (np.float32(0.5), Fraction(1, 2)),
        (np.int64(7), 7),
        (Decimal("2.50"), Fraction(5, 2)),
        (" 17 / 4 ", Fraction(17, 4)),
        ("8/4", 2),
        ("1e30", 10**30),
        ("-.5", Fraction(-1, 2)),
    ],
)
def test_numbers_are_read_exactly(given, expected):
    assert exact(given) == expected
    assert type(exact(given)) is type(expected)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("1/0", "divides by zero"),
        (float("nan"), "not a finite number"),
        ("inf", "not a finite number"),
        ("1_000", "not a finite number"),
        ("", "not a finite number"),
        (True, "not a number"),
        (None, "not a number"),
        ("1e999999999", "more than 1000 digits"),
        ("1e-1000", "more than 1000 digits"),
        pytest.param("9" * 5000, "more than 1000 digits", id="long text"),
        pytest.param(10**5000, "more than 1000 digits", id="long int"),
    ],
)
def test_what_is_not_a_usable_number_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        exact(given)


def test_the_common_denominator_is_limited():
    assert common_denominator([Fraction(1, 4), Fraction(1, 6), 5]) == 12
    with pytest.raises(InputError, match="common denominator"):
        common_denominator([Fraction(1, 2**2000), Fraction(1, 3**1500)])


def test_json_holds_as_numbers_only_what_a_double_can():
    values = [2**53, 2**53 + 1, Fraction(17, 4)]
    assert [to_json(value) for value in values] == [2**53, "9007199254740993", "17/4"]


def test_decimals_are_shown_with_every_digit():
    assert readable(10**40 + Fraction(1, 8)) == "1" + "0" * 40 + ".125"
