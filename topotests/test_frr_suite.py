"""How the results of FRR's own topotests are counted."""

import pytest
from frr_suite import verdict


@pytest.mark.parametrize(
    "with_rcn, on_stock, expected",
    [
        ("passed", None, "passed"),
        ("failed", "passed", "failed"),
        ("failed", None, "failed"),
        ("failed", "skipped", "failed"),
        ("skipped", "passed", "failed"),
        ("skipped", "skipped", "skipped"),
        ("failed", "failed", "failed on stock too"),
    ],
)
def test_only_a_test_that_did_not_run_counts_as_skipped(with_rcn, on_stock, expected):
    assert verdict(with_rcn, on_stock) == expected
