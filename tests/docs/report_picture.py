"""Makes docs/report.png from the reports of three examples: `python -m tests.docs.report_picture`.

It needs Chromium, and Pillow, which comes with the `benchmark` extra.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from tests.render.browser import browse, frame

ROOT = Path(__file__).parents[2]
WIDTH, HEIGHT, COLOURS = 1280, 1010, 128
# Each example with the size of its window, the top left corner of that in the picture, and its scale.
PANES = [
    ("ward", 1268, 670, 5, 5, 1),
    ("workshop", 1200, 432, 5, 690, 0.725),
    ("deliveries", 860, 702, 890, 690, 0.445),
]


def report_of(name, folder):
    path = folder / f"{name}.html"
    solve = ["solve", ROOT / "models" / f"{name}.esol", "--threads", "1", "--time-limit", "10", "--report", path]
    subprocess.run([sys.executable, "-m", "esol", *solve], check=True, stdout=subprocess.DEVNULL)
    return path.read_text("utf-8")


def main():
    with tempfile.TemporaryDirectory() as temporary:
        folder, page = Path(temporary), "<meta charset=utf-8>"
        for name, width, height, left, top, scale in PANES:
            place = f"position:absolute;left:{left}px;top:{top}px;transform-origin:0 0;transform:scale({scale})"
            page += frame(report_of(name, folder), width, height, f"{place};border:1px solid #bbb;border-radius:8px")
        browse(page, folder, f"--window-size={WIDTH},{HEIGHT}", f"--screenshot={folder / 'whole.png'}")
        picture = Image.open(folder / "whole.png").convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
    picture.save(ROOT / "docs" / "report.png", optimize=True)


if __name__ == "__main__":
    main()
