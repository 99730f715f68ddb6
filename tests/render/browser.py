"""Runs Chromium on a local page, with no network."""

import html
import json
import os
import re
import shutil
import subprocess

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync", "--hide-scrollbars"),
    *("--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"),
]


def browse(page, folder, *flags):
    """Returns what Chromium prints."""
    path = folder / "page.html"
    path.write_text(page, "utf-8")
    as_root = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # it will not start otherwise
    command = [CHROMIUM, *_FLAGS, *as_root, f"--user-data-dir={folder / 'profile'}", *flags, path.as_uri()]
    buses = dict.fromkeys(["DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"], "disabled:")
    done = subprocess.run(command, env=os.environ | buses, capture_output=True, encoding="utf-8", timeout=180)
    assert done.returncode == 0, done.stderr
    return done.stdout


def frame(page, width, height, style=""):
    return f'<iframe width="{width}" height="{height}" style="{style}" srcdoc="{html.escape(page)}"></iframe>'


def measured(frames, folder):
    """The value of each (page, width, expression), from one run of the browser.

    A report allows no script, so it is measured from a page around it. An expression can use `page`, which is its
    document, `all(selector)` and `box(element)`.
    """
    readers = ", ".join(f"(page, all, box) => ({expression})" for _, _, expression in frames)
    script = f"""const measure = (read, at) => {{
        const page = frames[at].document;
        return read(page, (query) => [...page.querySelectorAll(query)], (one) => one.getBoundingClientRect());
    }};
    onload = () => document.querySelector("pre").textContent = JSON.stringify([{readers}].map(measure));"""
    around = "".join(frame(page, width, 800) for page, width, _ in frames)
    printed = browse(f"<meta charset=utf-8>{around}<pre></pre><script>{script}</script>", folder, "--dump-dom")
    return json.loads(html.unescape(re.findall(r"</iframe><pre>(.*?)</pre>", printed, re.S)[-1]))
