"""A client of the package as it was released. A release may add to this, and nothing may change."""

import inspect
from decimal import Decimal

import deduce_games as dg
import pytest

TABLE = {
    "name": ["ant", "bee", "cat"],
    "legs": [6, 6, 4],
    "colour": [{"red", "tan"}, "gold", None],
}


@pytest.fixture
def game():
    return dg.load("mastermind", pegs=3, colors=3)


def examples(game):
    """An object of each class whose attributes are set one by one."""
    result, bounds = game.solve(), []
    dg.load("mastermind").solve(progress=bounds.append)
    return {
        "Advice": game.play().advise(),
        "Bounds": bounds[0],
        "Check": game.check(),
        "Comparison": game.compare("parts"),
        "Game": game,
        "Result": result,
        "Verification": game.verify(result),
    }


def test_names_and_signatures_stay(root, game):
    objects = examples(game)
    for line in (root / "tests/released/python.txt").read_text().splitlines():
        path, _, parameters = line.partition("(")
        name, _, member = path.partition(".")
        assert name in dg.__all__
        found = getattr(dg, name)
        if member:
            found = getattr(found if parameters else objects.get(name, found), member)
        if not parameters:
            continue
        released = inspect.signature(eval(f"lambda {parameters[:-1]}: None")).parameters
        now = inspect.signature(found).parameters
        for place, old in enumerate(released.values()):
            new = now[old.name]
            assert new.kind == old.kind and old.default in (..., new.default), line
            assert old.kind >= old.KEYWORD_ONLY or list(now)[place] == old.name, line
        assert all(now[new].default is not inspect.Parameter.empty for new in now.keys() - released)


def test_a_result_is_saved_walked_and_certified(game, folder):
    result = game.solve("optimal-average", first="AAB", max_depth=5, threads=1, time_limit=200)
    assert (result.total, result.proved, result.stopped) == (73, True, None)
    assert (result.first_move, result.codes, result.lower_bound) == (
        "guess AAB",
        27,
        73,
    )
    assert result.tree.experiment == "guess AAB" and result.tree["3 black"].answers == ["AAB"]
    assert result.tree.branches["3 black, 0 white"].is_leaf
    assert set(result.to_records()[0]) >= {
        "answer",
        "codes",
        "depth",
        "cost",
        "outcomes",
    }
    assert len(result.to_frame("pandas")) == len(result.to_frame("polars")) == 27
    result.save("tree.json")
    certificate = result.certify("tree.cert")
    assert game.read(folder / "tree.json").total == game.read(result.to_bytes()).total == 73
    assert (
        game.verify(result, certificate).optimal and game.verify("tree.json", "tree.cert").optimal
    )
    assert game.verify(result.to_bytes("json")).optimal is None


def test_games_are_made_in_four_ways():
    assert set(dg.games()["coins"]) >= {"description", "parameters", "source"}
    assert dg.parse(dg.games()["coins"]["source"], coins=7).solve().total == 38
    key = dg.table(TABLE, any=[None], cost={"legs": 1.5, "colour": 10}, title="pets").solve()
    assert (key.game, key.first_move, key.total) == ("pets", "legs", Decimal("24.5"))
    numbers = range(1, 8)
    guessing = dg.from_function(
        numbers,
        numbers,
        lambda x, guess: (x > guess) - (x < guess),
        final=lambda seen: seen == 0,
    )
    root = guessing.solve().tree
    assert (root.experiment, root[1].experiment, root[0].codes) == (4, 6, [4])


def test_rankings_comparisons_and_plays(game):
    def knuth(experiment, parts):
        assert all(part.weight == part.count == len(part.codes) for part in parts)
        return max(part.count for part in parts), not any(part.is_final for part in parts)

    assert game.solve(knuth, symmetric=True).total == game.solve("max-models").total
    sweep = dg.load("coins").compare("optimal-worst", sweep=("coins", range(3, 5)))
    assert [(row["coins"], row["worst"]) for row in sweep.to_records()] == [
        (3, 2),
        (4, 3),
    ]
    assert game.check(after={"AAB": "3 black"}).codes == 1
    play = game.play("max-models", secret="ABC", seed=1)
    assert play.record("AAA") == "1 black, 0 white" and play.codes == 12
    assert play.undo() and play.moves == [] and len(play.possibilities()) == 27
    while not play.ended:
        play.record(play.advise())
    assert (play.found, play.cost) == ("ABC", 2)


def test_errors_keep_their_classes_and_kinds(game):
    assert issubclass(dg.UsageError, ValueError) and issubclass(dg.DeduceWarning, UserWarning)
    for error, kind, call in [
        (dg.UsageError, "usage", lambda: game.solve("best")),
        (dg.InputError, "bad-input", lambda: dg.parse("secret")),
        (dg.NoStrategyError, "no-tree", lambda: game.solve(max_depth=1)),
        (
            dg.RejectedError,
            "another-game",
            lambda: dg.load("coins").verify(game.solve()),
        ),
        (dg.StoppedError, "stopped", lambda: game.solve(memory_limit="1M")),
    ]:
        with pytest.raises(error) as raised:
            call()
        assert isinstance(raised.value, dg.DeduceError) and raised.value.kind == kind
