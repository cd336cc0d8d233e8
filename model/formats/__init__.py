"""Reading and writing instances."""

from rftfl.model.errors import at
from rftfl.model.files import PathLike, display_name, read_text, write_atomically
from rftfl.model.formats import node_link
from rftfl.model.formats.raw import ReadOptions, build_instance
from rftfl.model.instance import Instance


def read_instance(path: PathLike, options: ReadOptions | None = None) -> Instance:
    with at(display_name(path)):
        return build_instance(node_link.parse(read_text(path)), options or ReadOptions())


def write_instance(instance: Instance, path: PathLike) -> None:
    write_atomically(path, node_link.write(instance))
