"""YAML as values that know their lines. PyYAML's own composer has no limits."""

from collections.abc import Iterator
from typing import Any, Union

import yaml

from .limits import DEEPEST, MOST_YAML_VALUES, TOO_DEEP
from .text import BadLine, line_at

LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
NOTHING = "", "~", "null"


class Word(str):
    line = 1


class Items(list["Value"]):
    line = 1


class Members(dict[str, "Value"]):
    line = 1


Value = Union[Word, Items, Members]


class _Composer:
    def __init__(self, events: Iterator[Any]) -> None:
        self._events, self._count = events, 0
        self._anchors: dict[str, tuple[Value, int]] = {}

    def _children(self, depth: int) -> Iterator[Value]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self.value(event, depth + 1)

    def _mapping(self, depth: int) -> Members:
        own, merged, children = Members(), Members(), self._children(depth)
        for key, value in zip(children, children):
            if key != "<<":
                own[word(key)] = value
                continue
            for source in reversed(value) if isinstance(value, Items) else [value]:
                merged.update(members(source))
        merged.update(own)
        return merged

    def value(self, event: Any, depth: int) -> Value:
        line, before, size = event.start_mark.line + 1, self._count, 1
        result: Value
        if depth > DEEPEST:
            raise BadLine(line, TOO_DEEP)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self._anchors:
                raise BadLine(line, f"not valid YAML: nothing before it is &{event.anchor}")
            result, size = self._anchors[event.anchor]
        else:
            if isinstance(event, yaml.ScalarEvent):
                result = Word(event.value)
            elif isinstance(event, yaml.SequenceStartEvent):
                result = Items(self._children(depth))
            else:
                result = self._mapping(depth)
            result.line = line
            if event.anchor:
                self._anchors[event.anchor] = result, self._count + 1 - before
        self._count += size
        if self._count > MOST_YAML_VALUES:
            cause = f"with its aliases, it has more than {MOST_YAML_VALUES:,} values, the limit"
            raise BadLine(line, cause)
        return result


def parse(text: str) -> Members:
    """The first document."""
    try:
        events = yaml.parse(text, LOADER)
        first = next((each for each in events if isinstance(each, yaml.NodeEvent)), None)
        return members(first and _Composer(events).value(first, 0))
    except yaml.MarkedYAMLError as fault:
        raise BadLine(fault.problem_mark.line + 1, f"not valid YAML: {fault.problem}") from None
    except yaml.reader.ReaderError as fault:
        raise BadLine(line_at(text, fault.position), f"not valid YAML: {fault.reason}") from None


def members(value: Value | None) -> Members:
    if value is None or value in NOTHING:
        return Members()
    if not isinstance(value, Members):
        raise BadLine(value.line, "expected names with colons here")
    return value


def items(value: Value | None) -> Items:
    if value is None or value in NOTHING:
        return Items()
    if not isinstance(value, Items):
        raise BadLine(value.line, "expected a list here")
    return value


def word(value: Value | None) -> Word:
    if value is not None and not isinstance(value, Word):
        raise BadLine(value.line, "expected a name here")
    return Word() if value is None else value


def is_true(value: Value | None) -> bool:
    return word(value).lower() in ("true", "yes", "on", "1")
