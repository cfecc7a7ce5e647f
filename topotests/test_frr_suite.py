"""How the results of FRR's own topotests are counted."""

import pytest
from frr_suite import EXPLAINED, verdict


@pytest.mark.parametrize(
    "test, with_rcn, on_stock, expected",
    [
        ("any", "passed", None, "passed"),
        ("any", "failed", "passed", "failed"),
        ("any", "failed", None, "failed"),
        ("any", "failed", "skipped", "failed"),
        ("any", "skipped", "passed", "failed"),
        ("any", "skipped", "skipped", "skipped"),
        ("any", "failed", "failed", "failed on stock too"),
        (next(iter(EXPLAINED)), "failed", "passed", "differ by design"),
    ],
)
def test_only_a_test_that_did_not_run_counts_as_skipped(test, with_rcn, on_stock, expected):
    assert verdict(f"bgp_x.test_y::{test}", with_rcn, on_stock) == expected
