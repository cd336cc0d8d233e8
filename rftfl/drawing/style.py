"""Colours, and figures out as files. No global state of matplotlib is changed."""

import io
import warnings
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from rftfl.drawing import PICTURE_FORMATS
from rftfl.model.errors import at, choose
from rftfl.model.formats.files import PathLike, write_atomically

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PINK = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, VERMILION = "#56B4E9", "#D55E00"
INK, GREY = "#222222", "#888888"


def figure_bytes(figure: Figure, kind: str) -> bytes:
    metadata = choose(PICTURE_FORMATS, kind, "picture format")
    buffer = io.BytesIO()
    with (
        matplotlib.rc_context({"svg.hashsalt": "rftfl", "svg.fonttype": "none"}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(buffer, format=kind, dpi=150, metadata=metadata, facecolor="white")
    return buffer.getvalue()


def save_figure(figure: Figure, path: PathLike) -> None:
    with at(str(path)):
        content = figure_bytes(figure, Path(path).suffix.lower().removeprefix("."))
    write_atomically(path, content)
