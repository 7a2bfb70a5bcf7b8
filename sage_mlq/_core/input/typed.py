"""Rows of numbers as people type or paste them: from a prompt, from TeX, from a PDF."""

import re
import reprlib

SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"[\ufeff\u200b$]|\\(?:left|right|[bB]igg?[lr]?)(?![a-zA-Z])|\\!", ""),
        (r"\\[,;: ]|\\q?quad|~", " "),
        (r"[;\u2223\u2502\uff5c]|\\mid|\\vert", "|"),
        (r"[\u2205\u00d8\u2300]|\\emptyset|\\varnothing|set\(\)", "{}"),
        (r"\\([{}])", r"\1"),
    )
]
CLOSING = {"(": ")", "[": "]", "{": "}"}
FLAT = r"[^][(){}]*"
BRACKETED_ROW = re.compile(rf"\s*(?:\(({FLAT})\)|\[({FLAT})\]|\{{({FLAT})\}})\s*[,|]?")

Tokens = list[list[str]]


def plain(text: str) -> str:
    for pattern, replacement in SPELLINGS:
        text = pattern.sub(replacement, text)
    return text.strip()


def tokens(text: str, what: str) -> list[str]:
    found = text.replace(",", " ").split()
    for token in found:
        if not (token.isascii() and token.isdigit()):
            raise ValueError(f"{what} has the entry {reprlib.repr(token)}, which is not a positive integer in range")
    return found


def numbers(found: list[str], what: str) -> list[int]:
    for token in found:
        if len(token) > 30:
            raise ValueError(f"{what} has the entry {reprlib.repr(token)}, which is not a positive integer in range")
    return [int(token) for token in found]


def is_run_together(groups: Tokens) -> bool:
    """Whether typed groups such as ``134|25`` could as well be strings of one-digit numbers."""
    return all(len(group) <= 1 for group in groups) and any(len(group[0].lstrip("0")) > 1 for group in groups if group)


def _refuse_lines(lines: list[str]) -> None:
    upwards, drawn = (_shown(" | ".join(line.strip() for line in order)) for order in (lines, lines[::-1]))
    raise ValueError(
        f"rows on several lines with no bar are ambiguous. Write {upwards} if the first line is the bottom row, "
        f"or {drawn} if the lines are as drawn"
    )


def _shown(text: str) -> str:
    return f'"{text}"' if len(text) <= 100 else f'"{text[:60]} ..."'


def _bracketed(text: str) -> list[str] | None:
    """Split ``{1, 2}, {3}`` into the insides of its brackets."""
    rows = []
    place = 0
    while place < len(text):
        if not (found := BRACKETED_ROW.match(text, place)):
            return None
        rows.append(next(inside for inside in found.groups() if inside is not None))
        place = found.end()
    return rows


def read_rows(given: str, n: int | None) -> list[list[int]]:
    """Return the rows in the order in which they were typed."""
    text = plain(given)
    inside = text[1:-1].strip() if text and CLOSING.get(text[0]) == text[-1] else None
    if text in ("", "[]", "()"):
        return []
    if inside is not None and "|" in inside and re.fullmatch(FLAT, inside):
        text = inside
        inside = None
    rows = _bracketed(inside) if inside else None
    enclosed = rows is not None
    if not enclosed and (rows := _bracketed(text)) is not None and len(rows) == 1 and text[0] != "{":
        raise ValueError(f"{_shown(text)} could be one row or a list of rows; write one row as {_shown(inside or '')}")
    lines = [line for line in text.splitlines() if line.strip()]
    if len(lines) > 1 and not enclosed and "|" not in text and not (rows and re.search(r"[])}]\s*,", text)):
        _refuse_lines(lines)
    bare = rows is None
    if rows is None:
        rows = ["" if row.strip() == "{}" else row for row in text.split("|")]
    groups = [tokens(row, f"row {r}") for r, row in enumerate(rows, 1)]
    if bare and is_run_together(groups):
        if n is None:
            raise ValueError(
                f"the row word {_shown(text)} is ambiguous: put spaces between the columns, or give n; "
                "for n up to 9 each digit is then a column"
            )
        if n <= 9:
            groups = [list("".join(group)) for group in groups]
        elif any(len(token) > 30 or int(token) > n for group in groups for token in group):
            raise ValueError(f"the row word {_shown(text)} has a column past n = {n}; put spaces between the columns")
    return [numbers(group, f"row {r}") for r, group in enumerate(groups, 1)]


def read_word(given: str) -> list[int]:
    text = plain(given)
    groups = [tokens(group, "the word") for group in text.split("|")]
    if is_run_together(groups):
        raise ValueError(f"the word {_shown(text)} is ambiguous: put spaces between its letters")
    return [letter for group in groups for letter in numbers(group, "the word")]
