"""Line charts, described without matplotlib, which is slow to load."""

from dataclasses import dataclass, field

Points = list[tuple[float, float]]


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    lines: dict[str, Points]
    logarithmic: bool = False
    # A paper's own figures for some of the lines.
    published: dict[str, Points] = field(default_factory=dict)
