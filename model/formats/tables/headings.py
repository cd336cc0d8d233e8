"""What a heading says, and the messages that name columns."""

import re
from collections.abc import Collection, Mapping, Sequence

from rftfl.model.errors import InputError, quoted

# A column under one of these names only numbers the rows.
INDEX_WORDS = frozenset(
    (
        "id",
        "fid",
        "oid",
        "gid",
        "objectid",
        "osmid",
        "index",
        "idx",
        "no",
        "nr",
        "number",
        "row",
        "key",
    )
)
_MOST_SHOWN = 12


def plain_name(name: str) -> str:
    """A heading without case, spacing, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]+", "", _without_unit(name).casefold())


def words_of(name: str) -> list[str]:
    """
    >>> words_of("fromNodeID"), words_of("stop2 (km)")
    (['from', 'node', 'id'], ['stop', '2'])
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", _without_unit(name[:200]))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def column_of(header: Sequence[str], synonyms: Sequence[str], flag: str) -> int | None:
    """The column called by the first synonym, or else by exactly one of the others."""
    names = [plain_name(name) for name in header]
    for wanted in (synonyms[:1], synonyms):
        if matches := [k for k, name in enumerate(names) if name in wanted]:
            return only_one(header, matches, synonyms[0], flag)
    return None


def only_one(header: Sequence[str], matches: Sequence[int], role: str, flag: str) -> int:
    if len(matches) > 1:
        both = " and ".join(quoted(header[k]) for k in matches[:2])
        raise InputError(f"both {both} could be the {role}; choose with {flag}")
    return matches[0]


def has_word(name: str, words: Collection[str]) -> bool:
    return plain_name(name) in words or any(word in words for word in words_of(name))


def listed(names: Sequence[str]) -> str:
    more = ", ..." if len(names) > _MOST_SHOWN else ""
    return ", ".join(map(quoted, names[:_MOST_SHOWN])) + more


def described(names: Sequence[str], roles: Mapping[str, int]) -> str:
    return ", ".join(f"{quoted(names[k])} is the {role}" for role, k in roles.items())


def _without_unit(name: str) -> str:
    return re.sub(r"(?<=.)[(\[][^(\[]*$", "", name)
