"""The table of the paper's results agrees with the chapters."""

import json
import re
from pathlib import Path

NBS = Path(__file__).parents[1] / "nbs"
BLOCK = re.compile(r"\(the paper's (\w+ [\d.]+)\)\n:label: (\S+)")
IN_THE_PAPER = {
    *(f"Definition 4.{k}" for k in range(1, 6)),
    *(f"Lemma 4.{k}" for k in range(1, 13)),
    "Lemma 3.1",
    *(f"Theorem {k}" for k in (3.1, 3.2, 4.1, 4.2, 5.1, 5.2, 5.3, 5.4, 6.1)),
}


def stated():
    """For each label, the result's number and the text of its chapter from there on."""
    found = {}
    for path in (NBS / "theory").glob("*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        text = "\n".join("".join(cell["source"]) for cell in cells)
        found |= {block[2]: (block[1], text[block.end() :]) for block in BLOCK.finditer(text)}
    return found


def test_every_definition_and_result_is_stated_once():
    assert sorted(number for number, _ in stated().values()) == sorted(IN_THE_PAPER)


def test_the_table_names_a_function_or_check_that_follows_each():
    table = (NBS / "reference" / "results.md").read_text("utf-8")
    rows = dict(re.findall(r"(?m)^\| \{prf:ref\}`(\S+)` \|.*\| `(\w+)` \|$", table))
    assert rows.keys() == stated().keys()
    for label, (number, text) in stated().items():
        mark = "" if number.startswith("Definition") else r"@check\(.*\)\n"
        assert re.search(rf"{mark}def {rows[label]}\(", text), number
