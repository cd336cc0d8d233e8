"""What the readers of XML formats share. It is expat, which leaves numbers as they are written."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping
from xml.parsers import expat

from rftfl.model.errors import InputError
from rftfl.model.limits import MAX_NESTING

Attributes = Mapping[str, str]


class XmlReader(ABC):
    """`open` holds the elements that have started and not ended, without their namespaces."""

    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.open: list[tuple[str, Attributes]] = []
        self.text: list[str] = []

    @abstractmethod
    def start(self, tag: str, given: Attributes) -> None: ...

    @abstractmethod
    def end(self, tag: str, given: Attributes, text: str) -> None: ...

    @property
    def place(self) -> str:
        return f"line {self.parser.CurrentLineNumber}"

    def walk(self, text: str) -> None:
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self.parser.CharacterDataHandler = self.text.append
        self.parser.EntityDeclHandler = self.parser.AttlistDeclHandler = self._refuse_declarations
        self.parser.SkippedEntityHandler = self._refuse_declarations
        blank = text[: len(text) - len(text.lstrip())]
        try:
            # XML allows no space before its declaration, but people leave some there.
            self.parser.Parse(re.sub(r"^\s*<\?xml[^>]*>", blank, text, count=1), True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise InputError(f"line {error.lineno}: not valid XML: {cause}") from None
        except InputError as error:
            raise InputError(f"line {self.parser.CurrentLineNumber}: {error}") from None

    def _refuse_declarations(self, *_: object) -> None:
        raise InputError(
            "XML entities and declared defaults are refused, as they can expand without limit"
        )

    def _start(self, qualified: str, given: Attributes) -> None:
        inside_data = any(tag == "data" for tag, _ in self.open)
        tag = "foreign" if inside_data else qualified.rpartition(":")[2]
        self.open.append((tag, given))
        if len(self.open) > MAX_NESTING:
            raise InputError(f"nested more than {MAX_NESTING} deep, the limit")
        if not inside_data:
            self.text.clear()
        self.start(tag, given)

    def _end(self, _: str) -> None:
        tag, given = self.open.pop()
        if self.open and tag != "foreign":
            self.end(tag, given, "".join(self.text))
            self.text.clear()


def required(given: Attributes, name: str, tag: str) -> str:
    if name not in given:
        raise InputError(f"<{tag}> has no {name}")
    return given[name]
