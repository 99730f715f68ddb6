"""The result of every run, kept in a file of JSON lines so that an interrupted benchmark can go on."""

import json
from contextlib import suppress
from pathlib import Path


class NotStored(Exception):
    """A run is needed, the file lacks it, and nothing may be measured."""


class Results:
    """A key is a tuple of plain values that tells one run from all others. Without a path nothing is kept."""

    def __init__(self, path=None, measures=True):
        self.path, self.measures, self.values = path and Path(path), measures, {}
        text = self.path.read_text("utf-8") if path and self.path.exists() else ""
        self._is_cut = bool(text) and not text.endswith("\n")
        for line in text.splitlines():
            with suppress(json.JSONDecodeError):  # an interruption can leave half a line
                record = json.loads(line)
                self.values[tuple(record["key"])] = record["value"]

    def add(self, key, value):
        self.values[key] = value
        if self.path:
            with self.path.open("a", encoding="utf-8") as file:
                file.write("\n" * self._is_cut + json.dumps({"key": key, "value": value}) + "\n")
            self._is_cut = False

    def recall(self, key, measure):
        if key not in self.values:
            if not self.measures:
                raise NotStored(key)
            self.add(key, measure())
        return self.values[key]
