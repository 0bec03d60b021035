"""Frames mean what their files would."""

import io
import random
import warnings
from datetime import date
from decimal import Decimal

import deduce_games as dg
import numpy as np
import pandas as pd
import polars as pl
import pytest

ANIMALS = [
    {"species": "ant", "legs": 6, "colour": ["red", "black"], "flies": False},
    {"species": "bee", "legs": 6, "colour": ["yellow"], "flies": True},
    {"species": "cat", "legs": 4, "colour": ["black", "grey"], "flies": None},
    {"species": "eel", "legs": None, "colour": ["green"], "flies": False},
]
MAKERS = {
    "dicts": list,
    "columns": lambda rows: {name: [row[name] for row in rows] for name in rows[0]},
    "pandas": pd.DataFrame,
    "nullable": lambda rows: pd.DataFrame(rows).convert_dtypes(),
    "objects": lambda rows: pd.DataFrame(rows, dtype=object),
    "polars": pl.DataFrame,
    "lazy": pl.LazyFrame,
}


def figures(game):
    result = game.solve(learn_all=True)
    table = {**game.check().table, "format": None}
    return table, result.total, result.worst, result.to_records()


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_lists_and_missing_values_are_open_cells(make):
    tests = dg.table(make(ANIMALS), any=[None]).check().table["tests"]
    assert {test["name"]: test["open"] for test in tests} == {
        "legs": {"eel": ["6", "4"]},
        "colour": {"ant": ["red", "black"], "cat": ["black", "grey"]},
        "flies": {"cat": ["False", "True"]},
    }


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_a_missing_value_is_doubted(make):
    with pytest.warns(dg.DeduceWarning, match="add any='empty'") as given:
        game = dg.table(make(ANIMALS))
    assert given[0].filename == __file__
    assert "`legs` of record 4 is empty" in game.warnings[0].message
    assert dg.table(make(ANIMALS), **game.warnings[0].remedy).check().table["open_cells"] == 4


@pytest.mark.parametrize("seed", range(12))
def test_random_frames_equal_their_csv(seed):
    draw = random.Random(seed)
    kinds = [
        ["a", "B", " b ", "é", "?"],
        [1, 2, 30],
        [-1, 0, 700, None],
        [0.5, 1.25],
        [True, False],
        ["x/y", "x", None],
    ]
    columns = {f"t{at}": draw.choice(kinds) for at in range(4)}
    rows = [
        {"id": f"item {draw.randrange(6)}", "weight": draw.randrange(1, 99) / 100}
        | {name: draw.choice(values) for name, values in columns.items()}
        for _ in range(7)
    ]
    pd.DataFrame(rows, dtype=object).to_csv("table.csv", index=False)
    parameters = draw.choice([{}, {"any": ["?", None], "either": "/"}, {"ignore": ["t0", "t1"]}])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.DeduceWarning)
        wanted = figures(dg.load("table.csv", **parameters))
        for make in MAKERS.values():
            table, *rest = figures(dg.table(make(rows), **parameters))
            assert rest == list(wanted[1:])
            assert [test["outcomes"] for test in table["tests"]] == [
                test["outcomes"] for test in wanted[0]["tests"]
            ]


@pytest.mark.parametrize("missing", [None, "", float("nan"), pd.NA])
def test_any_takes_every_missing_value_from_any_iterable(missing):
    assert dg.table(ANIMALS, any=iter([missing])).settings == {"any": "empty"}


def test_sets_arrays_and_tuples():
    cells = [{"b", "a"}, np.array(["c", "d"]), ("a", "b"), frozenset("e")]
    frame = pd.DataFrame({"name": list("wxyz"), "test": cells})
    (test,) = dg.table(frame).check().table["tests"]
    assert test["open"] == {"w": ["a", "b"], "x": ["c", "d"]}
    assert "('a', 'b')" in test["outcomes"]


def test_many_objects_keep_their_places():
    draw = random.Random(1)
    shared = [f"v{at}" for at in range(600)] + [[f"v{at}"] for at in range(600)]
    cells = [draw.choice([draw.choice(shared), f"v{draw.randrange(600)}"]) for _ in range(3000)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.DeduceWarning)
        game = dg.table({"name": range(3000), "test": cells})
    tree = game.solve("parts", learn_all=True).tree
    shown = {int(item): seen for seen, leaf in tree.branches.items() for item in leaf.answers}
    assert shown == {item: "".join(cell) for item, cell in enumerate(cells)}


def test_a_frozen_set_is_open_though_it_can_be_hashed():
    frame = pd.DataFrame({"name": ["x", "y"], "test": [frozenset("ab"), frozenset("c")]})
    assert dg.table(frame).check().table["open_cells"] == 1


def test_types_of_columns():
    frame = pd.DataFrame(
        {
            "name": ["x", "y"],
            "small": np.array([0.1, 2], dtype="float32"),
            "kind": pd.Categorical(["u", "v"], categories=["w", "v", "u"]),
            7: [10**17 + 1, 10**17 + 2],
        }
    )
    plain = {"name": ["x", "y"], "small": [0.1, 2], "kind": ["u", "v"], "7": list(frame[7])}
    others = pl.DataFrame(
        plain, {"name": str, "small": pl.Float32, "kind": pl.Enum(["w", "v", "u"]), "7": int}
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.DeduceWarning)
        for one in frame, others:
            assert [test["outcomes"] for test in dg.table(one).check().table["tests"]] == [
                ["0.1", "2"],
                ["u", "v"],
                ["100000000000000001", "100000000000000002"],
            ]


def test_dates_keep_their_texts():
    days = [date(2025, 5, 31), date(2025, 6, 1)]
    plain = {"name": ["x", "y"], "seen": days}
    for frame in plain, pl.DataFrame(plain), pd.DataFrame(plain | {"seen": pd.to_datetime(days)}):
        (test,) = dg.table(frame).check().table["tests"]
        assert [outcome[:10] for outcome in test["outcomes"]] == ["2025-05-31", "2025-06-01"]


def test_an_index_names_the_items_and_is_never_a_test():
    frame = pd.DataFrame(
        {"id": ["p", "q", "r"], "who": ["x", "y", "z"], "a": list("uuv"), "b": list("uvu")}
    )

    def read(frame, **parameters):
        table = dg.table(frame, **parameters).check().table
        return table["items"], [test["name"] for test in table["tests"]]

    named = frame.drop(columns="id").set_index("who")
    assert read(named) == read(named, name="who") == (["x", "y", "z"], ["a", "b"])
    assert read(named.rename_axis(None)) == read(named)
    assert read(frame[["a", "b", "who"]].set_index("who", drop=False)) == read(named)
    assert read(frame.set_index("id"), name="who") == read(named)
    assert read(frame.set_index(["id", "who"])) == (["p, x", "q, y", "r, z"], ["a", "b"])
    assert read(frame.drop(columns="id")[::-1]) == (["z", "y", "x"], ["a", "b"])


def test_costs_by_column(root):
    path = root / "games/examples/washing-machine.csv"
    with_row = pd.read_csv(path, skiprows=2, keep_default_na=False)
    costs = with_row.iloc[0, 2:].astype(float)
    for game in dg.table(with_row), dg.table(with_row[1:], cost=costs), dg.load(path):
        assert game.solve().total == Decimal("842.5")
    with pytest.raises(dg.UsageError, match="`filtre`, which is no column"):
        dg.table(with_row[1:], cost={"filtre": 1})
    # A test that is not named keeps its cost, or 1.
    ones = {name: 8 if name == "filter" else 1 for name in costs.index}
    for frame, given, meant in (
        (with_row[1:], {"filter": 8}, ones),
        (with_row[1:], "filter:8", ones),
        (with_row, {"filter": 0.5}, {**costs, "filter": 0.5}),
    ):
        wanted = dg.table(with_row[1:], cost=meant).solve().total
        assert dg.table(frame, cost=given).solve().total == wanted
    assert dg.load(path, cost=ones).solve().total == dg.table(with_row, cost=ones).solve().total


def test_the_levels_of_a_header_are_joined():
    rows = "name,Leaf,Leaf,Seed\n,shape,size,shape\na,x,1,p\nb,x,5,q\nc,y,5,q\n"
    frame = pd.read_csv(io.StringIO(rows), header=[0, 1])
    game = dg.table(frame, thresholds=("Leaf", "size"), cost={("Seed", "shape"): 0.5})
    table = game.check().table
    assert table["names"] == "name"
    assert [test["name"] for test in table["tests"]] == [
        "Leaf shape",
        "Leaf size <= 1",
        "Seed shape",
    ]
    assert game.solve().total == Decimal("3.5")


def test_a_frame_may_hold_lists_or_the_long_form():
    lists = {"name": ["a", "b", "c"], "has": [["x"], ["x", "y"], ["z"]]}
    long = pd.DataFrame(lists).explode("has")
    for frame, layout in (lists, "lists"), (long, "long"):
        assert dg.table(frame, layout=layout, cost={"x": 9, "y": 2}).solve().total == 7


def test_a_remedy_for_one_column_can_be_passed_on():
    frame = {
        "name": list("abc"),
        "size": ["1/2", "3/8", "?"],
        "finish": ["tin/zinc", "tin", "zinc"],
    }
    with pytest.warns(dg.DeduceWarning) as given:
        doubts = dg.table(frame).warnings
    assert str(given[1].message).endswith("add **{'either.finish': '/'}")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", dg.DeduceWarning)
        table = dg.table(frame, **doubts[0].remedy, **doubts[1].remedy).check().table
    assert [test["outcomes"] for test in table["tests"]] == [["1/2", "3/8"], ["tin", "zinc"]]


@pytest.mark.parametrize(
    "frame, message",
    [
        ("animals.csv", "`load` reads a file"),
        ([[1, 2]], "a list of dicts"),
        ([], "no row"),
        (pd.DataFrame({"a": []}), "no row"),
        (pl.DataFrame(), "no row"),
        ({"a": [1], "b": [1, 2]}, "differ in length"),
        ([{"name": "x"}], "names no test"),
        (pd.DataFrame([["x", 1, 2]], columns=["name", "a", "a"]), "names `a`"),
        ([{"name": "x", "a": 1}, {"name": None, "a": 2}], "should name an item"),
        ([{"name": "x", "weight": -1, "a": 1}], "cannot be negative"),
    ],
)
def test_what_is_no_table(frame, message):
    with pytest.raises(dg.DeduceError, match=message):
        dg.table(frame)


def test_a_title_names_the_key():
    dg.table(ANIMALS, any=[None]).solve(title="Animals").save("key.md")
    with open("key.md", encoding="utf-8") as key:
        assert key.readline() == "# Animals\n"
