"""Errors and warnings, in Python's words rather than those of a command line."""

from __future__ import annotations

import json
import re
import sys
import warnings
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from collections.abc import Mapping

    from ._comparison import Comparison
    from ._result import Result

_SWITCHES = "consistent|learn-all|rounds|stats|no-dominance|no-symmetry|no-sharing"
_VALUED = (
    "strategy|output|certificate|after|until|first|max-depth|threads|time-limit|memory-limit|"
    "checkpoint-interval|checkpoint|knowledge|sweep|optimal-up-to|measure|confidence|secret|seed|"
    "move-time"
)


class _Message:
    """The parts that errors and warnings share."""

    message: str = ""
    """What is wrong."""
    hint: str | None = None
    """What to do about it."""
    file: str | None = None
    """The input at fault."""
    line: int | None = None
    """The line in it, from 1."""
    column: int | None = None
    """The column in that line, from 1."""
    remedy: Mapping[str, str] = MappingProxyType({})
    """The parameters that the hint proposes, to be added to those that were given."""


class DeduceError(_Message, Exception):
    """The base of all errors."""

    kind: str = "usage"
    """A fixed name, as in the JSON of the program."""
    result: Result | Comparison | None = None
    """What was found, if only a file or a certificate has failed."""


class UsageError(DeduceError, ValueError):
    """An argument is wrong, or does not suit the game."""


class InputError(DeduceError):
    """A game or a file cannot be read or written, or is past a limit."""


class NoStrategyError(DeduceError):
    """The game has no code, is ill-formed or unsolvable, or no tree keeps to the restrictions."""


class RejectedError(DeduceError):
    """A strategy fails its replay, or is not shown to be optimal."""


class StoppedError(DeduceError):
    """A limit ended the work before it had a result."""


class DeduceWarning(_Message, UserWarning):
    """The input may have been misread, or a part of the work was left out."""


def pythonic(text: str) -> str:
    """Spells the program's commands and flags as calls and keywords."""

    def keyword(flag: re.Match[str]) -> str:
        name, value = flag["name"].replace("-", "_"), flag["value"]
        if re.fullmatch(_SWITCHES, flag["name"]):
            return f"{name}=True{' ' + value if value else ''}"
        if value is None or value.startswith("<"):
            return name
        return f"{name}={value if re.fullmatch(r'[0-9.]+', value) else repr(value)}"

    flag = rf"(?<![\w-])--(?P<name>{_SWITCHES}|{_VALUED})\b(?: (?P<value><[^']*>|[\w.-]+(?=`)))?"
    text = re.sub(flag, keyword, text)
    text = re.sub(r"`deduce (solve|check|play|verify) ?([^`]*)`", r"`\1(\2)`", text)
    text = text.replace("`-D header=false`", "`header=False`").replace("`-D ", "`")
    return text.replace("the -D settings", "the parameters")


_Filled = TypeVar("_Filled", DeduceError, DeduceWarning)


def _fill(kind: type[_Filled], parts: Mapping[str, Any]) -> _Filled:
    file, line, column = (parts.get(name) for name in ("file", "line", "column"))
    # A reader's message quotes its input, which must stay as it is.
    message = parts["message"] if file else pythonic(parts["message"])
    hint, remedy = parts.get("hint"), dict(parts.get("remedy") or ())
    if remedy:
        keywords = ", ".join(
            f"{name}={value!r}" if name.isidentifier() else "**" + repr({name: value})
            for name, value in remedy.items()
        )
        hint = f"{str(hint).rpartition(', add -D ')[0]}, add {keywords}"
    elif hint:
        hint = pythonic(hint)
    place = "".join(f"{part}:" for part in (file, line, column) if part is not None)
    made = kind(f"{place} {message}".lstrip() + (f"\nhint: {hint}" if hint else ""))
    made.message, made.hint, made.remedy = message, hint, remedy
    made.file, made.line, made.column = file, line, column
    return made


def error_of(text: str) -> DeduceError:
    """The exception for a failure of the engine. Warnings that may explain it are given first."""
    parts = json.loads(text)
    kind = parts["kind"]
    if kind in ("no-code", "ill-formed", "unsolvable", "no-tree"):
        base: type[DeduceError] = NoStrategyError
    else:
        by_exit = {1: RejectedError, 3: StoppedError}.get(parts["exit"], InputError)
        base = {"usage": UsageError, "internal": DeduceError}.get(kind, by_exit)
    error = _fill(base, parts)
    error.kind = kind
    for doubt in parts["warnings"]:
        warn(doubt)
    return error


def usage(message: str, hint: str | None = None) -> DeduceError:
    return _fill(UsageError, {"message": message, "hint": hint})


def warning_of(parts: str | Mapping[str, Any]) -> DeduceWarning:
    return _fill(DeduceWarning, {"message": parts} if isinstance(parts, str) else parts)


def warn(parts: str | Mapping[str, Any]) -> None:
    """Gives a warning at the line that called the package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning_of(parts), stacklevel=level)
