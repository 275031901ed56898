"""Reading a scan leaves nothing in the user's home folder, where onnxruntime would keep its device id."""

import os
import subprocess
import sys

from tests.pages.disguises import Sheet
from tests.pages.scanner import scan

# Runs in every process. It ends one that is about to start the runtime with its telemetry on.
GUARD = """
import os, sys

def guard(event, arguments):
    if event == "import" and arguments[0] == "onnxruntime":
        if os.environ.get("ORT_DISABLE_TELEMETRY") != "1":
            os._exit(99)
        open(os.path.join(os.path.dirname(__file__), f"{os.getpid()}.imported"), "w").close()

sys.addaudithook(guard)
"""
IN_A_WORKER = """
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from tablegen.read.reader import read_document

with ProcessPoolExecutor(1, get_context("spawn")) as pool:
    there = pool.submit(read_document, sys.argv[1])
    print(len(read_document(sys.argv[1]).cells), len(there.result().cells))
"""


def test_no_device_id_is_stored(ocr, tmp_path):
    home, hooks, picture = tmp_path / "home", tmp_path / "hooks", tmp_path / "a.png"
    home.mkdir()
    hooks.mkdir()
    (hooks / "sitecustomize.py").write_text(GUARD, encoding="utf-8")
    picture.write_bytes(scan(Sheet().make()))
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("ORT_", "XDG_"))}
    environment |= dict.fromkeys(("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA"), str(home))
    environment["PYTHONPATH"] = os.pathsep.join([str(hooks), *sys.path])
    command = [sys.executable, "-c", IN_A_WORKER, str(picture)]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout.split()) == (0, ["20", "20"])
    assert (len(list(hooks.glob("*.imported"))), list(home.rglob("*"))) == (2, [])
