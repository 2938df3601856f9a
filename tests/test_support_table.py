from tests.scripting import ROOT
from tests.support_table import page


def test_the_table_is_current():
    """To renew it: python -m tests.support_table > docs/support.md"""
    assert (ROOT / "docs" / "support.md").read_text(encoding="utf-8") == page() + "\n"
