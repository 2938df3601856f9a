"""Values written out: `text` as source that reads back, `latex` typeset, `terminal` made safe to show."""
