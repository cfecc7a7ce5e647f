"""The measurements behind docs/performance.md, one module for each part."""
