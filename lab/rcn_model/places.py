"""Where the model is: at the top of a checkout, or beside this code in our Debian packages."""

from pathlib import Path

_LAB = Path(__file__).resolve().parents[1]
MODEL = (_LAB if (_LAB / "yang").exists() else _LAB.parent) / "yang/bgpd-rcn.yang"
