"""Errors, threads, signals, types and notebooks."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
from html.parser import HTMLParser

import deduce_games as dg
import pytest

HOSTILE = ["</td><script>alert(1)</script>", '"><img src=x onerror=alert(1)>', "$a$ &amp;"]


@pytest.fixture
def endless(root):
    """It has a first tree at once, and no proof for hours."""
    return dg.load(root / "games/examples/battleship.deduce", side=9)


def test_an_error_keeps_its_place_and_hint():
    with pytest.raises(dg.InputError) as raised:
        dg.parse("secret n: 1..9\nexperiment ask(limit: 1..9) { answer above = n > limt }")
    for error in raised.value, pickle.loads(pickle.dumps(raised.value)):
        assert (error.kind, error.line, error.column) == ("bad-input", 2, 50)
        assert (error.message, error.hint) == ("`limt` is not declared", "did you mean `limit`?")
        assert str(error).startswith("rules.deduce:2:50: `limt`")


@pytest.mark.parametrize(
    "game, options, kind, message",
    [
        ("mastremind", {}, "bad-input", "did you mean `mastermind`"),
        ("wordle", {}, "bad-input", "give one with `answers=FILE`"),
        ("coins", {"strategy": "best"}, "usage", "invalid value 'best' for 'strategy'"),
        ("coins", {"time_limit": -1}, "usage", "for 'time_limit'"),
        ("coins", {"time_limit": float("nan")}, "usage", "a number of seconds"),
        ("coins", {"threads": 0}, "usage", "for 'threads'"),
        ("coins", {"first": "weigh 99"}, "usage", "^first `weigh 99`"),
        ("coins", {"max_depth": 0}, "no-tree", "within 0 experiments"),
        ("coins", {"output": "no/such/tree.json"}, "unwritable", "cannot write"),
        ("liar", {"strategy": "optimal-average"}, "usage", "give `max_depth`"),
        ("coins", {"memory_limit": "1M"}, "stopped", "the memory limit"),
    ],
)
def test_errors_have_the_kinds_of_the_json(game, options, kind, message):
    with pytest.raises(dg.DeduceError, match=message) as raised:
        dg.load(game).solve(**options)
    assert raised.value.kind == kind


def test_a_failed_certificate_does_not_cost_the_result():
    with pytest.raises(dg.InputError, match="no certificate") as raised:
        dg.load("coins", coins=15).solve(certificate="tree.cert")
    assert raised.value.result.proved


def test_a_limit_returns_the_best_tree(endless):
    result = endless.solve(time_limit=2)
    assert (result.stopped, result.proved) == ("time-limit", False)
    assert result.lower_bound < result.total == endless.verify(result).total


@pytest.mark.parametrize("limit, value", [("time_limit", 1), ("memory_limit", "30M")])
def test_a_limit_leaves_a_check_undecided(root, limit, value):
    report = dg.load(root / "tests/cases/growth/many-states.deduce").check(**{limit: value})
    assert (report.codes, report.solvable) == (2, None)
    assert report.stopped == limit.replace("_", "-")


def test_a_callback_gets_the_bounds_on_the_callers_thread():
    seen = []
    game = dg.load("mastermind", colors=5)
    result = game.solve(progress=lambda bounds: seen.append((bounds, threading.current_thread())))
    assert {thread for _, thread in seen} == {threading.current_thread()}
    assert all(bounds.lower <= result.total <= bounds.upper for bounds, _ in seen)
    assert seen[-1][0].lower == seen[-1][0].upper


@pytest.mark.parametrize("error", [StopIteration, KeyError])
def test_a_callback_may_end_the_search(endless, error):
    def progress(bounds):
        raise error

    try:
        result = endless.solve(progress=progress)
        assert error is StopIteration
    except KeyError as raised:
        result = raised.result
    assert result.stopped == "signal" and endless.verify(result).verified


def test_other_threads_run_and_ctrl_c_keeps_the_tree(endless):
    """Only a thread that runs during the search can send the signal that ends it."""
    has_tree = threading.Event()

    def interrupt():
        has_tree.wait()
        for _ in range(5):
            assert dg.load("coins", coins=3).solve().total == 12
        signal.raise_signal(signal.SIGINT)

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        endless.solve(progress=lambda bounds: has_tree.set(), time_limit=300)
    assert raised.value.result.stopped == "signal"


def test_ctrl_c_ends_a_ranking_that_hangs():
    released = threading.Event()

    def rank(experiment, parts):
        signal.raise_signal(signal.SIGINT)
        return released.wait(300)

    with pytest.raises(KeyboardInterrupt):
        dg.load("coins", coins=3).solve(rank)
    released.set()


def verified_total():
    game = dg.load("mastermind", colors=3)
    result = game.solve(threads=2, output="tree.json")
    assert game.play("tree.json").advise().experiment == result.first_move
    return game.verify(result.to_bytes("json"), result.certify()).total


if hasattr(os, "fork"):

    @pytest.mark.filterwarnings("ignore:.*fork")
    def test_a_forked_process_has_its_own_threads():
        total = verified_total()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply_async(verified_total).get(300) == total


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.text += text


def test_a_notebook_gets_users_text_as_text():
    game = dg.from_function(
        HOSTILE, HOSTILE[:1], lambda code, _: code, title=HOSTILE[1] + HOSTILE[2]
    )
    result, compared = game.solve(), game.compare()
    shown, plot = Page(result._repr_html_()), Page(compared._repr_html_())
    assert all(text in shown.text for text in HOSTILE) and HOSTILE[0] in plot.text
    for page, allowed in (shown, "iframe"), (plot, "img"):
        known = {"p", "b", "span", "table", "thead", "tbody", "tr", "th", "td"}
        assert [tag for tag, _ in page.tags if tag not in known] == [allowed]
    frame = dict(shown.tags)["iframe"]
    assert (frame["sandbox"], frame["srcdoc"]) == (
        "allow-scripts",
        result.to_bytes("html").decode(),
    )


def test_the_stubs_match_the_module():
    """This also checks that the whole package type-checks where it is installed."""
    command = [sys.executable, "-m", "mypy.stubtest", "deduce_games._engine"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_program_has_its_exit_codes(program):
    assert program("check", "coins", "-D", "coins=2", "--json", code=1)["solvable"] is False
    assert program("solve", "--no-such-flag", "--json", code=2)["kind"] == "usage"
