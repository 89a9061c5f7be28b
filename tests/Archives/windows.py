"""Where Windows differs: its console, its paths, and files that are open elsewhere."""

import json
import os
import select
import subprocess
import time
from pathlib import Path

from everywhere import fetch, studio
from tool import PATIENCE

NAME = "Müller-µV-α-脳波"
TABLE = f"time,{NAME}\n0,1\n0.004,2\n0.008,3\n"
GRAPH = '{ "nodes": { "eeg": { "type": "source", "input": "sim:ssvep" } } }'


def writes_any_text_to_a_pipe(tool, _):
    Path(f"{NAME}.csv").write_text(TABLE, encoding="utf-8")
    assert NAME in tool.run("info", f"{NAME}.csv")


def writes_any_text_to_the_console(tool, _):
    if os.name == "nt":
        print("Skipped, because it reads the console through wine's pseudo-terminal.")
        return
    Path("a.csv").write_text(TABLE, encoding="utf-8")
    for stream, file in [("output", "a.csv"), ("error", f"{NAME}.edf")]:
        screen = on_screen(tool, NAME, "info", file)
        assert NAME in screen, f"Standard {stream} shows: {screen!r}"


def on_screen(tool, expected, *arguments):
    screen, console = os.openpty()
    shown = b""
    deadline = time.monotonic() + PATIENCE
    with tool.start(*arguments, stdin=console, stdout=console, stderr=console, start_new_session=True) as process:
        # The console's host may draw long after the program has ended.
        while time.monotonic() < deadline and (process.poll() is None or expected.encode() not in shown):
            if select.select([screen], [], [], 0.2)[0]:
                shown += os.read(screen, 4096)
    os.close(console)
    os.close(screen)
    return shown.decode(errors="replace")


def reads_files_that_are_open_for_writing(tool, _):
    graph = Path("graph.json")
    graph.write_text(GRAPH)
    Path("hold.cmd").write_text("@echo.\n@set /p line=\n")
    with tool.start_program("cmd", "/c", "hold.cmd >> graph.json", stdin=subprocess.PIPE) as writer:
        deadline = time.monotonic() + PATIENCE
        while graph.stat().st_size == len(GRAPH):
            assert time.monotonic() < deadline and writer.poll() is None, "The graph was not opened."
            time.sleep(0.1)
        tool.run("check", "graph.json")
        with studio(tool) as address:
            answer = fetch(address + "api/open", {"path": "graph.json"})
            assert "sim:ssvep" in answer, answer
        assert writer.poll() is None, "The graph was closed too soon."


def replaces_a_file_that_it_is_reading(tool, reference):
    Path("lsl_api.cfg").write_text("[multicast]\nResolveScope = machine\n")
    reference.run("convert", "sim:ssvep,trials=1,channels=2", "a.edf")
    with tool.start("replay", "a.edf", "--wait") as reader:
        assert "Waiting" in reader.stderr.readline()
        tool.run("convert", "sim:ssvep,trials=1,channels=3", "a.edf")
    assert len(json.loads(reference.run("info", "a.edf", "--json"))["channels"]) == 3


def takes_patterns_with_a_drive_and_backslashes(tool, reference):
    # By its code, "\" sorts after "0", and "/" before it. Windows does not hide a folder for its dot.
    for folder in ["s1", "s10", ".trash"]:
        Path(folder).mkdir()
        reference.run("convert", "sim:ssvep,trials=1", f"{folder}/a.edf")
    decisions = tool.decide("ssvep-cca", "--input", tool.path(Path.cwd()) + "\\*\\*.edf")
    assert [decision["recording"].split("\\")[-2] for decision in decisions] == ["s1", "s10"], decisions


def admits_the_studios_folder_in_any_case(tool, _):
    Path("graph.json").write_text(GRAPH)
    with studio(tool) as address:
        folder = json.loads(fetch(address + "api/start", {}))["folder"]
        for spelling in [folder[0].swapcase() + folder[1:], folder.upper()]:
            answer = json.loads(fetch(address + "api/open", {"path": f"{spelling}\\graph.json"}))
            assert answer.get("path") == "graph.json", answer
        assert "outside" in fetch(address + "api/open", {"path": f"{folder.upper()}2\\graph.json"})


CHECKS = [
    writes_any_text_to_a_pipe,
    writes_any_text_to_the_console,
    reads_files_that_are_open_for_writing,
    replaces_a_file_that_it_is_reading,
    takes_patterns_with_a_drive_and_backslashes,
    admits_the_studios_folder_in_any_case,
]
