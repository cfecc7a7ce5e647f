"""Stock and RCN side by side."""

from dataclasses import dataclass
from statistics import median, median_low

from ..output.terminal import print_rows
from .experiment import Outcome


@dataclass(frozen=True)
class Comparison:
    title: str
    stock: list[Outcome]
    rcn: list[Outcome]

    @property
    def same_routes(self) -> bool:
        return all(run.routes == self.stock[0].routes for run in self.stock + self.rcn)

    def cells(self) -> list[str]:
        both = self.stock, self.rcn
        stock_s, rcn_s = (median(run.seconds for run in runs) for runs in both)
        stock_n, rcn_n = (median_low(run.updates for run in runs) for runs in both)
        return [
            self.title,
            f"{stock_s:.3f} s",
            f"{rcn_s:.3f} s",
            f"{stock_s / rcn_s:.1f}x",
            f"{stock_n:,}",
            f"{rcn_n:,}",
            f"{stock_n / rcn_n:.1f}x",
            "same" if self.same_routes else "DIFFER",
        ]


def print_table(comparisons: list[Comparison]) -> None:
    print_rows(
        [
            ["", "Time", "", "", "UPDATEs", "", "", "Final"],
            ["", "stock", "RCN", "faster", "stock", "RCN", "fewer", "routes"],
            *(comparison.cells() for comparison in comparisons),
        ]
    )
