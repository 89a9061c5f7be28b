#!/usr/bin/env python3
"""
Unpacks an archive of packaging/archives.py and compares its tool with the one that `dotnet build` made here.
On Linux x64 it runs Windows under wine and ARM under qemu, in a network namespace that has only loopback.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from contextlib import nullcontext
from pathlib import Path

import everywhere
import macos
import windows
from tool import Tool, this_platform, under_qemu, under_wine

ROOT = Path(__file__).resolve().parent.parent.parent
ARM_OPENSSL = ROOT / "artifacts/arm64/usr/lib/aarch64-linux-gnu"
ISOLATED = "SIGNALFLOW_ISOLATED"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("archive", type=Path)
    parser.add_argument("names", nargs="*", metavar="CHECK", help="runs only the checks with one of these in the name")
    options = parser.parse_args()
    platform = re.search(r"(win|linux|osx)-(x64|arm64)", options.archive.name)[0]
    if platform != this_platform() and platform != "osx-arm64":
        isolate()

    checks = everywhere.CHECKS + (windows.CHECKS if platform == "win-x64" else [])
    chosen = [check for check in checks if any(name in check.__name__ for name in options.names or [""])]
    with tempfile.TemporaryDirectory(prefix="signalflow-", ignore_cleanup_errors=True) as name:
        scratch = Path(name).resolve()
        program = unpack(options.archive, scratch / "Program Files é")
        if platform == "osx-arm64":
            for binary in [program, *program.parent.rglob("*.dylib")]:
                macos.assert_signed(binary)
            if this_platform() != platform:
                print(f"{platform}: its files and signatures are in order. Skipped running it, which needs a Mac.")
                return
        with launch(program, platform, scratch) as tool:
            passed = sum(passes(check, tool, platform, scratch) for check in chosen)
    print(f"{passed} passed, {len(chosen) - passed} failed")
    sys.exit(0 if chosen and passed == len(chosen) else 1)


def isolate():
    """Starts this script again where nothing can reach a network."""
    if ISOLATED not in os.environ:
        as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
        os.execvpe("unshare", ["unshare", "--net", *as_root, sys.executable, *sys.argv], os.environ | {ISOLATED: "1"})
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)


def unpack(archive, target):
    shutil.unpack_archive(archive, target)
    (folder,) = target.iterdir()
    assert "MIT License" in (folder / "LICENSE").read_text(encoding="utf-8")
    for page in re.findall(r"\]\((docs/[^)#]+)", (folder / "README.md").read_text(encoding="utf-8")):
        assert (folder / page).exists(), f"The README links to {page}, which the archive lacks."
    notices = (folder / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    for name in ["Microsoft.NETCore.App", "Microsoft.AspNetCore.App", "MathNet.Numerics", "react-dom"]:
        assert name in notices, f"The notices lack {name}."
    for plugin in ["SignalFlow.Onnx", "SignalFlow.BrainFlow"]:
        assert (folder / "plugins" / plugin / f"{plugin}.dll").exists(), f"The archive lacks {plugin}."
    graphs = [sorted(path.relative_to(root) for path in root.glob("graphs/**/*.json")) for root in (ROOT, folder)]
    assert graphs[0] == graphs[1], "The example graphs differ."
    return folder / ("signalflow.exe" if archive.suffix == ".zip" else "signalflow")


def launch(program, platform, scratch):
    if platform == this_platform():
        return nullcontext(Tool(program))
    if platform == "win-x64":
        return under_wine(program, scratch)
    if platform != "linux-arm64":
        sys.exit(f"This machine cannot run {platform}.")
    if not ARM_OPENSSL.exists():
        sys.exit("Running ARM needs its OpenSSL. Run .ci/install first.")
    return nullcontext(under_qemu(program, ARM_OPENSSL))


def passes(check, tool, platform, scratch):
    reference = Tool(ROOT / "artifacts/bin/SignalFlow.Cli/debug/SignalFlow.Cli.dll", ["dotnet"])
    folder = scratch / check.__name__
    folder.mkdir()
    os.chdir(folder)
    start = time.monotonic()
    try:
        check(tool, reference)
        verdict = "ok"
    except Exception:
        traceback.print_exc()
        verdict = "FAILED"
    os.chdir(ROOT)
    print(f"{platform} {check.__name__.replace('_', ' ')}: {verdict}, {time.monotonic() - start:.0f} s", flush=True)
    return verdict == "ok"


if __name__ == "__main__":
    main()
