"""From text to a syntax tree, and from text to tidy text.

- `parser.parse(text: str) -> tree.Script` always returns: `.statements`, with a `tree.Broken` for each that did not
  parse, and `.faults`, their diagnostics.
- `parser.is_incomplete(text: str) -> bool` tells a prompt to read another line.
- `lexer.tokenize(text: str) -> list[Token]` takes any text, for highlighting and completion.
- `encoding.decode(data: bytes) -> Decoded` reads a file as people save them.
- `formatter.format_text(text: str) -> str` is `ore fmt`.
"""
