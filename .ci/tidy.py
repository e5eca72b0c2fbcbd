"""Runs clang-tidy on the units that the build compiles: each is the sources of one folder."""

import json
import re
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

PROJECT_INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
NAMESPACE_OR_TYPE = re.compile(r"^(namespace|struct|class|enum class) ([\w:]+) (?:final )?[:{]", re.MULTILINE)
FINDING_START = re.compile(r"^(?=\S.*:\d+:\d+: (?:error|warning): )", re.MULTILINE)


@dataclass(frozen=True)
class Unit:
    path: Path
    sources: frozenset[Path]
    flags: tuple[str, ...]  # GCC's warnings and precompiled headers are not for clang, and are left out.

    def covers(self, file: Path) -> bool:
        """A header is linted with the sources beside it."""
        return file in self.sources or (file.suffix == ".hpp" and file.parent == min(self.sources).parent)


def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def units_of(build: Path) -> list[Unit]:
    units = []
    for entry in json.loads(text_of(build / "compile_commands.json")):
        path = Path(entry["file"]).resolve()
        is_unity = path.parent.name == "Unity"
        if build in path.parents and not is_unity:
            continue  # Generated.
        names = PROJECT_INCLUDE.findall(text_of(path)) if is_unity else [path]
        members = [Path(name).resolve() for name in names]
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        flags = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std"))]
        if sources := frozenset(member for member in members if build not in member.parents):
            units.append(Unit(path, sources, tuple(flags)))
    return units


def findings_in(unit: Unit, root: Path) -> list[str]:
    result = subprocess.run(
        ["clang-tidy-16", "--quiet", f"--config-file={root / '.clang-tidy'}", str(unit.path), "--", "-w",
         "-DHWY_COMPILE_ONLY_STATIC", *unit.flags],
        capture_output=True, text=True, errors="replace")
    findings = [finding for finding in FINDING_START.split(result.stdout) if finding]
    return [] if result.returncode == 0 else findings or [result.stderr]


def types_defined_twice(headers: list[Path]) -> list[str]:
    """They break the one-definition rule, and a compiler that sees one header at a time cannot tell."""
    first: dict[str, Path] = {}
    findings = []
    for header in headers:
        namespace = ""
        for keyword, name in NAMESPACE_OR_TYPE.findall(text_of(header)):
            if keyword == "namespace":
                namespace = name
            elif (other := first.setdefault(f"{namespace}::{name}", header)) != header:
                findings.append(f"{header}: error: {namespace}::{name} is also defined in {other}\n")
    return findings


def passes(paths: list[Path], root: Path, build: Path, jobs: int) -> bool:
    if not paths:
        return True
    units = [unit for unit in units_of(build) if any(map(unit.covers, paths))]
    units.sort(key=lambda unit: -sum(source.stat().st_size for source in unit.sources))
    print(f"clang-tidy-16: {len(paths)} files in {len(units)} units", flush=True)
    findings = set(types_defined_twice([header for layer in ("engine", "optimizer", "service")
                                        for header in sorted((root / layer).rglob("*.hpp"))]))
    with ThreadPoolExecutor(jobs) as pool:
        findings.update(*pool.map(lambda unit: findings_in(unit, root), units))
    print("".join(sorted(findings)), end="", flush=True)
    return not findings
