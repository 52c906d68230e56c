"""Install the last commit in each way that the manual names, and run it away from the checkout.

    python -m scripts.check_install

It needs git, tmux, uv and the package index, and takes a few minutes.
"""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
PATIENCE_SECONDS = 600  # the first start compiles
# Keys, and what they bring up: the style sheets, the receivers, the guide and the themes are there.
TOUR = [
    ((), "cmd:"),
    (("C ECHO", "Enter"), "CONNECTED to ECHO"),
    (("C-p", "theme", "Enter"), "Amber"),
    (("Enter", "F1"), "turns a sound card into"),
]


def run(*command: object, **env: str) -> str:
    words = list(map(str, command))
    done = subprocess.run(words, env=os.environ | env, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{shlex.join(words)} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def with_pip(source: str, folder: Path) -> Path:
    run(sys.executable, "-m", "venv", folder)
    run(folder / "bin/pip", "install", source)
    return folder / "bin/allmode"


def with_uv(source: str, folder: Path) -> Path:
    places = {"UV_TOOL_DIR": str(folder), "UV_TOOL_BIN_DIR": str(folder / "bin")}
    run("uv", "tool", "install", "--python", sys.executable, source, **places)
    return folder / "bin/allmode"


def tour(program: Path, folder: Path) -> None:
    tmux = ("tmux", "-f", os.devnull, "-S", folder / "tmux")
    options = ("--practice", "--mycall", "N0CALL", "--home", folder / "home")
    window = ("new-session", "-d", "-x", 80, "-y", 24, "-c", folder, program, *options)
    run(*tmux, *window, ";", "set-option", "remain-on-exit", "on", PYTHONPATH="")
    try:
        for keys, words in TOUR:
            run(*tmux, "send-keys", *keys)
            deadline = time.monotonic() + PATIENCE_SECONDS
            while words not in (screen := run(*tmux, "capture-pane", "-p")):
                if "Pane is dead" in screen or time.monotonic() > deadline:
                    sys.exit(f"No {words!r} on the screen:\n{screen}")
                time.sleep(0.5)
    finally:
        run(*tmux, "kill-server")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        os.chdir(scratch := Path(name))
        run("git", "clone", ROOT, clone := scratch / "clone")
        run("uv", "build", "--wheel", "--python", sys.executable, "--out-dir", scratch, clone)
        sources = {"wheel": str(next(scratch.glob("*.whl"))), "git": f"git+{clone.as_uri()}"}
        for kind, source in sources.items():
            for install in (with_pip, with_uv):
                folder = scratch / f"{kind}_{install.__name__}"
                tour(install(source, folder), folder)
                print(f"{folder.name.replace('_', ' ')}: the workstation runs", flush=True)


if __name__ == "__main__":
    main()
