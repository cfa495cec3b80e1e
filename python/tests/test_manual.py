import doctest
import re
from pathlib import Path

import miranda


def test_the_examples_of_the_manual_hold():
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), names)  # noqa: S102
    assert names["audit"].verified


def test_the_example_of_the_package_holds():
    assert tuple(doctest.testmod(miranda)) == (0, 3)
