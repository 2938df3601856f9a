import subprocess
import sys
from pathlib import Path

import pytest

from orelang.language.syntax import tables
from orelang.language.syntax.lexer import KEYWORDS, RING_WORDS


def test_the_lexer_knows_exactly_the_words_of_the_grammar():
    assert set(tables.tables().words) == KEYWORDS | RING_WORDS


def test_the_grammar_has_no_conflict(caplog):
    import lark

    with caplog.at_level("DEBUG", logger="lark"):
        lark.Lark(Path(tables.grammar_path()).read_text(encoding="utf-8"), start="line", parser="lalr", debug=True)
    assert "conflict" not in caplog.text


@pytest.fixture
def generated(monkeypatch):
    grammars, made = [], tables.tables()
    monkeypatch.setattr(tables, "generate", lambda grammar: grammars.append(grammar) or made)
    return grammars


def test_tables_are_made_again_only_for_a_new_grammar_or_a_damaged_cache(tmp_path, generated):
    grammar, folders = tmp_path / "g.lark", [str(tmp_path / "cache")]
    grammar.write_text("one")
    assert tables.load(str(grammar), folders) == tables.load(str(grammar), folders)
    next((tmp_path / "cache").iterdir()).write_text('[{"cut')
    tables.load(str(grammar), folders)
    grammar.write_text("two")
    tables.load(str(grammar), folders)
    assert generated == ["one", "one", "two"]


def test_a_folder_that_cannot_be_written_is_passed_over(tmp_path, generated):
    (tmp_path / "file").touch()
    for _ in range(2):
        tables.load(tables.grammar_path(), [str(tmp_path / "file" / "cache"), str(tmp_path / "cache")])
    assert len(generated) == 1


def test_parsing_does_not_import_lark_once_the_tables_are_kept():
    tables.tables()
    code = "import sys; from orelang.language.syntax.parser import parse; parse('1'); print('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
