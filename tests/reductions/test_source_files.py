from fractions import Fraction

import pytest

import rftfl
from rftfl import Source

from public_data import DATA, MALAPERT, malapert_records, needs_data


def read(tmp_path, text, problem=None, **options):
    (tmp_path / "items.txt").write_text(text)
    return rftfl.read_sources(problem, tmp_path / "items.txt", **options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("8\n[3, 5,7]\n[3, 5]", [Source("subset-sum", [3, 5, 7], 8)]),
        ("8\n[3, 5, 7]\n", [Source("subset-sum", [3, 5, 7], 8)]),
        ("3\n5\n\n7 # odd\n", [Source("partition", [3, 5, 7])]),
        ("3 0.5 7", [Source("partition", [3, Fraction(1, 2), 7])]),
        ("\n2\n8\n\n3 3\n5 5\n", [Source("subset-sum", [3, 5], 8)]),
        (
            '{"weights": [1, 2]}\n\n{"items": [4], "target": 4}\n',
            [Source("partition", [1, 2]), Source("subset-sum", [4], 4)],
        ),
    ],
)
def test_forms(tmp_path, text, expected):
    assert read(tmp_path, text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff1500\r\n2.5\r\n7\r\n",
        "Weights\n1500\n2.5\n7\n",
        "1500; 2,5; 7;;\n",
        "1.500;2,5;7",
        '"1,500"\n"2.5"\n"7"\n',
        "1500, 2.5, 7",
        "[1500,2.5,7]",
        "item,Weight (kg)\nanvil,1500\nbook,2.5\ncat,7\n",
        '// exported\n{"items": [1500, 2.5, 7]}\n',
        '{\n "Items": [1500, "5/2", 7]\n}\n',
    ],
)
def test_a_list_as_people_save_it(tmp_path, text):
    assert read(tmp_path, text) == [Source("partition", [1500, "2.5", 7])]


@pytest.mark.parametrize(
    ("text", "options", "items", "target"),
    [
        ("7,234", {"delimiter": "comma"}, [7, 234], None),
        ("1,234\n50\n", {"decimal": "point"}, [1234, 50], None),
        ("1,5\n2,5\n", {"decimal": "comma"}, ["1.5", "2.5"], None),
        ("1 234\n50\n60\n", {"decimal": "point"}, [1234, 50, 60], None),
        ("3\n4\n5\n6\n", {"first": "count"}, [4, 5, 6], None),
        ("3\n4\n5\n6\n", {"first": "item"}, [3, 4, 5, 6], None),
        ("9\n4 5 6\n", {"first": "target"}, [4, 5, 6], 9),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(tmp_path, text, options, items, target):
    ((flag, value),) = options.items()
    with pytest.raises(rftfl.InputError, match=f"line 1: .*--{flag} {value}"):
        read(tmp_path, text)
    problem = "partition" if target is None else "subset-sum"
    assert read(tmp_path, text, **options) == [Source(problem, items, target)]


def test_a_target_given_by_hand_replaces_the_files_with_a_note(tmp_path):
    with pytest.warns(rftfl.InputNote, match="own target"):
        assert read(tmp_path, "8\n[3, 5]", target=2) == [Source("subset-sum", [3, 5], 2)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# none\n", "no items"),
        ("name,weight\na,2\nb,3\nTotal:,5\n", "line 4: .*looks like a total"),
        pytest.param("7 " * 2_000_001, "more than 2,000,000 numbers", id="many numbers"),
        ("1\n2\n-3\n", "line 3: item.* is negative"),
        ("3\n8\n3 3\n5 5\n", "line 1: 3 items announced but 2 follow"),
        ("2\n8\n3 3\n5 4\n", "line 4: profit and weight differ"),
        ('{"weights": [1]}\n{"weights": [1,}\n', "line 2"),
        ('{"weights": [1]}\n{"weights": ["x"]}\n', "line 2: item 1"),
    ],
)
def test_bad_files(tmp_path, text, message):
    with pytest.raises(rftfl.InputError, match=rf"items\.txt: .*{message}"):
        read(tmp_path, text)


@needs_data
def test_published_yes_instances():
    files = [*DATA.glob("burkardt_*/*.txt"), *DATA.glob("kplib_subset_sum/*.kp")]
    assert len(files) == 16
    for file in files:
        (source,) = rftfl.read_sources(None, file)
        assert source.is_witness(rftfl.solve_source(source).subset)


@needs_data
def test_malapert_least_differences():
    misses = [rftfl.solve_source(s).miss for s in rftfl.read_sources("partition", MALAPERT)]
    assert [2 * miss for miss in misses] == [r["published_optimum"] for r in malapert_records()]
