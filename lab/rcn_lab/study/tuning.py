"""The module's settings that the simulator models too, by their words after `bgp rcn`."""

from dataclasses import dataclass, field

from ..base.waiting import LabError

MILLISECONDS = 0.001


@dataclass(frozen=True)
class Setting:
    default: tuple[int, ...]
    least: int
    most: int
    scale: float = 1  # to seconds


# A test holds these to the YANG model.
SETTINGS = {
    "hold-time": Setting((60,), 1, 3600),
    "cause-limit": Setting((2_000_000,), 0, 100_000_000),
    "notices rate": Setting((10,), 1, 1000),
    "notices limit": Setting((4096,), 0, 65535),
    "notices probe-timeout": Setting((2000,), 10, 60000, MILLISECONDS),
    "notices hop-limit": Setting((8,), 2, 32),
    "assertions hold-time": Setting((2,), 1, 3600),
    "assertions limit": Setting((1_000_000,), 0, 100_000_000),
    "batching max-wait": Setting((1000,), 1, 60000, MILLISECONDS),
    "mrai dynamic levels": Setting((0, 50, 150), 0, 60000, MILLISECONDS),
    "mrai dynamic thresholds": Setting((25, 250), 0, 60000, MILLISECONDS),
    "mrai degree threshold": Setting((3,), 0, 65535),
    "mrai degree intervals": Setting((250, 2000), 0, 60000, MILLISECONDS),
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
            setting, rest = SETTINGS[name], words[len(name.split()) :]
            values = tuple(int(word) if word.isdecimal() else -1 for word in rest)
            bounded = [setting.least, *values, setting.most]
            if len(values) != len(setting.default) or bounded != sorted(bounded):
                count = len(setting.default)
                wanted = "a number" if count == 1 else f"{count} numbers in rising order"
                raise LabError(f"{name} takes {wanted}, from {setting.least} to {setting.most}")
            changed[name] = values
        return cls(changed)

    def values(self, name: str) -> tuple[int, ...]:
        return self.changed.get(name, SETTINGS[name].default)

    def lines(self) -> list[str]:
        return [" ".join(["bgp rcn", name, *map(str, new)]) for name, new in self.changed.items()]
