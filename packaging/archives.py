#!/usr/bin/env python3
"""Builds archives of the tool that run without .NET, into artifacts/archives."""

import argparse
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
PLATFORMS = ["win-x64", "linux-x64", "linux-arm64", "osx-arm64"]
PLUGINS = ["SignalFlow.Onnx", "SignalFlow.BrainFlow"]
PAGE_LICENCES = ROOT / "src/SignalFlow.Studio/web/dist/licences.txt"
# These packages state their terms only by a link, which leads to the MIT licence with this notice.
MIT_BY_LINK = {"DotNet.Glob": "Copyright (c) 2016 Darrell"}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("platforms", nargs="*", metavar="PLATFORM", help=f"of {', '.join(PLATFORMS)}; all by default")
    parser.add_argument("--output", type=Path, default=ROOT / "artifacts/archives")
    parser.add_argument("--configuration", default="Release")
    parser.add_argument("--keep-page", action="store_true", help="takes the studio's page as it was last built")
    options = parser.parse_args()
    for platform in set(options.platforms) - set(PLATFORMS):
        parser.error(f"There is no platform {platform}. Choose from {', '.join(PLATFORMS)}.")

    options.output.mkdir(parents=True, exist_ok=True)
    for number, platform in enumerate(options.platforms or PLATFORMS):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch) / f"signalflow-{version()}-{platform}"
            target = ["--runtime", platform, "--configuration", options.configuration]
            builds_page = number == 0 and not options.keep_page
            publish("SignalFlow.Cli", folder, *target, "--self-contained", f"-p:BuildPage={builds_page}")
            if not PAGE_LICENCES.exists():
                sys.exit("The studio's page is not built. Install Node.js 20.19 or later, and leave out --keep-page.")
            for plugin in PLUGINS:
                publish(plugin, folder / "plugins" / plugin, *target)
            complete(folder, platform)
            archive = compress(folder, platform)
            print(shutil.move(archive, options.output / archive.name))


def version():
    return ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version")


def publish(project, folder, *options):
    command = ["dotnet", "publish", f"src/{project}", "--output", folder, "--verbosity", "quiet", *options]
    if subprocess.run(command, cwd=ROOT).returncode != 0:
        sys.exit(f"Publishing {project} failed, for the reasons above.")


def complete(folder, platform):
    # The launcher holds the assembly's name, so it starts under any name of its own. A signature survives that too.
    extension = ".exe" if platform.startswith("win") else ""
    (folder / f"SignalFlow.Cli{extension}").rename(folder / f"signalflow{extension}")
    for documentation in folder.glob("SignalFlow.*.xml"):
        documentation.unlink()
    for name in ("LICENSE", "README.md", "CONTRIBUTING.md"):
        shutil.copy(ROOT / name, folder)
    shutil.copytree(ROOT / "docs", folder / "docs")
    (folder / "THIRD-PARTY-NOTICES.txt").write_text(notices(folder), encoding="utf-8")


def notices(folder):
    """The terms of every package that the publish took files from, and of those in the studio's page."""
    assets = json.loads(read(ROOT / "artifacts/obj/SignalFlow.Cli/project.assets.json"))
    titles_by_text = {}
    for name in packages(folder):
        package = next(path for cache in assets["packageFolders"] if (path := Path(cache, name.lower())).exists())
        for text in terms(package, name.split("/")[0]):
            titles_by_text.setdefault(text, []).append(name.replace("/", " "))
    titles_by_text[read(PAGE_LICENCES)] = ["The studio's page"]
    titles_by_text["Its licence and notices are in plugins/SignalFlow.Onnx/onnxruntime-notices."] = ["ONNX Runtime"]
    rule = "=" * 80
    return "\n".join(f"{rule}\n{', '.join(titles)}\n{rule}\n\n{text}\n" for text, titles in titles_by_text.items())


def packages(folder):
    """Each as NAME/VERSION."""
    libraries = json.loads(read(folder / "SignalFlow.Cli.deps.json"))["libraries"]
    return [name.removeprefix("runtimepack.") for name, details in libraries.items() if details["type"] != "project"]


def terms(package, name):
    files = sorted(package.iterdir())
    licences = [read(file) for file in files if file.name.lower().startswith("licen")]
    passed_on = [read(file) for file in files if "notice" in file.name.lower()]
    return (licences or [mit_licence(package, name)]) + passed_on


def mit_licence(package, name):
    metadata = ElementTree.parse(next(package.glob("*.nuspec")))
    if name in MIT_BY_LINK:
        notice = MIT_BY_LINK[name]
    elif metadata.findtext(".//{*}license") == "MIT":
        notice = metadata.findtext(".//{*}copyright") or metadata.findtext(".//{*}authors")
    else:
        sys.exit(f"{name} carries no licence file and does not state MIT. Add its terms to {Path(__file__).name}.")
    ours = read(ROOT / "LICENSE")
    return f"MIT License\n\n{notice}\n\n{ours[ours.index('Permission is hereby granted'):]}"


def read(path):
    return path.read_text(encoding="utf-8-sig").strip()


def compress(folder, platform):
    if platform.startswith("win"):
        archive = folder.with_name(f"{folder.name}.zip")
        with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as packed:
            for path in sorted(folder.rglob("*")):
                packed.write(path, path.relative_to(folder.parent))
        return archive
    archive = folder.with_name(f"{folder.name}.tar.gz")
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(folder, folder.name, filter=with_plain_rights)
    return archive


def with_plain_rights(entry):
    """The same owner and modes wherever it is packed; Windows has no mode for an executable."""
    is_program = Path(entry.name).name in ("signalflow", "createdump")
    entry.mode = 0o755 if entry.isdir() or is_program else 0o644
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


if __name__ == "__main__":
    main()
