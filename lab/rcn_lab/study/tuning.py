"""The module's settings that the simulator models too, by their words after `bgp rcn`."""

from dataclasses import dataclass, field

from rcn_model import settings
from rcn_model.places import MODEL

from ..base.waiting import LabError

NOT_SIMULATED = (
    *("capability-code", "attribute-type", "event-limit", "history-limit"),
    *("batching limit", "stream"),
)

SETTINGS = {
    name: setting.leaves
    for setting in settings.read(MODEL)
    if setting.leaves[0].kind is settings.Kind.NUMBER
    and not (name := " ".join(setting.words)).startswith(NOT_SIMULATED)
}


@dataclass(frozen=True)
class Tuning:
    changed: dict[str, tuple[int, ...]] = field(default_factory=dict)

    @classmethod
    def parse(cls, *lines: str) -> "Tuning":
        changed = {}
        for line in lines:
            words = line.strip().removeprefix("bgp rcn").split()
            name = " ".join(word for word in words if word[0].isalpha())
            if name not in SETTINGS:
                raise LabError(f"cannot tune {line!r}; the settings are: {', '.join(SETTINGS)}")
            count, rest = len(SETTINGS[name]), words[len(name.split()) :]
            setting = SETTINGS[name][0]
            values = tuple(int(word) if word.isdecimal() else -1 for word in rest)
            bounded = [setting.least, *values, setting.most]
            if len(values) != count or bounded != sorted(bounded):
                wanted = "a number" if count == 1 else f"{count} numbers in rising order"
                raise LabError(f"{name} takes {wanted}, from {setting.least} to {setting.most}")
            changed[name] = values
        return cls(changed)

    def values(self, name: str) -> tuple[int, ...]:
        return self.changed.get(name, tuple(leaf.default for leaf in SETTINGS[name]))

    def lines(self) -> list[str]:
        return [" ".join(["bgp rcn", name, *map(str, new)]) for name, new in self.changed.items()]
