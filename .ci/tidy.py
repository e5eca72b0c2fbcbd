"""Runs clang-tidy on groups of files.

Most of clang-tidy's time goes to parsing and matching the system headers, so each group is linted as one
generated unit that includes its files. Two files may use the same private name. The unit renames it with a
macro, or where that is not safe the files go to different groups. Names are found by pattern, so a clash
can be missed: that group does not compile, and is split until it does or until a file fails by itself.
"""

import functools
import json
import re
import shlex
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

MOST_FILES_IN_A_GROUP = 40

# clang-format leaves namespaces unindented, so a declaration at namespace scope starts its line.
DECLARATION = re.compile(
    r"^(?:(?:struct|class|enum class|enum|using|concept) (?!enum |namespace )(\w+)\b(?!::)"
    r"|(?!namespace|template|using)[A-Za-z\[][^=(\n]*?[ &*](\w+) ?[({=;\[])", re.MULTILINE)
PROJECT_INCLUDE = re.compile(r'^#include "(.+)"', re.MULTILINE)
ANY_INCLUDE = re.compile(r'^#include [<"].+[>"]', re.MULTILINE)
USING = re.compile(r"^using (?:enum|namespace) ([\w:]+);", re.MULTILINE)
ENUMERATION = re.compile(r"^enum class (\w+)[^{;]*\{([^}]*)\}", re.MULTILINE)
COMMENT = re.compile(r"//.*")
MEMBER = re.compile(r"(?:\.|->|::)(\w+)")
MACRO = re.compile(r"^#\s*(?:define|undef)\b", re.MULTILINE)
COMPILE_ERROR = re.compile(r"^(.+?):\d+:\d+: error: .*\[clang-diagnostic-error\]$", re.MULTILINE)
NAMESPACE_OR_TYPE = re.compile(r"^(namespace|struct|class|enum class) ([\w:]+) (?:final )?[:{]", re.MULTILINE)
FINDING_START = re.compile(r"^(?=\S.*:\d+:\d+: (?:error|warning): )", re.MULTILINE)


@dataclass(frozen=True)
class File:
    path: Path
    headers: frozenset[Path]  # The project's own, included directly or not.
    private_names: frozenset[str]
    fixed_names: frozenset[str]  # Those of `private_names` that a macro cannot rename.
    header_names: frozenset[str]
    opened: frozenset[str]  # Enumerations and namespaces whose names stay in scope for the files after it.
    defines_macros: bool  # They would change the headers of the files after it.

    def names(self) -> frozenset[str]:
        return self.private_names | self.header_names

    def clashes_with(self, other: "File") -> bool:
        return (self.defines_macros or other.defines_macros
                or bool(self.opened and other.opened and self.opened != other.opened)
                or bool(self.fixed_names & (other.fixed_names | other.header_names))
                or bool(other.fixed_names & self.header_names))


@functools.cache
def text_of(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


@functools.cache
def names_in(path: Path) -> frozenset[str]:
    return frozenset(type_name or name for type_name, name in DECLARATION.findall(text_of(path)))


@functools.cache
def words_in(path: Path) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", COMMENT.sub("", text_of(path))))


def describe(path: Path, root: Path) -> File:
    headers: set[Path] = set()
    waiting = [path]
    while waiting:
        included = {root / name for name in PROJECT_INCLUDE.findall(text_of(waiting.pop()))}
        found = {header for header in included - headers if header.is_file()}
        headers |= found
        waiting += found
    public = frozenset(name for file in (*headers, path) if file.suffix == ".hpp" for name in names_in(file))
    private = names_in(path) - public
    # A macro would also rename a member, or something from a header, that is spelled the same.
    taken = {"main", *MEMBER.findall(text_of(path))}.union(*map(words_in, headers))
    opened = frozenset(USING.findall(text_of(path)))
    enumerators = {word for file in (*headers, path) for name, body in ENUMERATION.findall(text_of(file))
                   if name in opened for word in re.findall(r"\w+", COMMENT.sub("", body))}
    return File(path, frozenset(headers), private, private & taken, public | enumerators, opened,
                bool(MACRO.search(text_of(path))))


def group(files: list[File]) -> list[list[File]]:
    """Puts each file in the first group that has room and no clash."""
    groups: list[list[File]] = []
    for file in files:
        for members in groups:
            if len(members) < MOST_FILES_IN_A_GROUP and not any(map(file.clashes_with, members)):
                members.append(file)
                break
        else:
            groups.append([file])
    return groups


def compiler_flags(build: Path) -> dict[Path, list[str]]:
    """Each source's macros and include paths. GCC's warnings and precompiled headers are not for clang."""
    flags: dict[Path, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"].replace(" -isystem ", " -isystem"))
        kept = [word for word in words if word.startswith(("-D", "-I", "-isystem", "-std"))]
        unit = Path(entry["file"])
        members = PROJECT_INCLUDE.findall(text_of(unit)) if unit.parent.name == "Unity" else []
        for source in map(Path, members or [str(unit)]):
            flags[source.resolve()] = [word for word in kept if word != "-DNDEBUG"]
    return flags


def unit_of(files: list[File]) -> str:
    """Every header comes first, out of the reach of the macros that rename."""
    includes = [line for file in files if len(files) > 1 for line in ANY_INCLUDE.findall(text_of(file.path))]
    lines = list(dict.fromkeys(includes))
    for index, file in enumerate(files):
        elsewhere = {name for other in files if other is not file for name in other.names()}
        renamed = sorted((file.private_names - file.fixed_names) & elsewhere)
        lines += [f"#define {name} {name}_{index}" for name in renamed]
        lines += [f'#include "{file.path}"  // NOLINT(bugprone-suspicious-include)']
        lines += [f"#undef {name}" for name in renamed]
    return "\n".join(lines) + "\n"


def lint(files: list[File], root: Path, flags: dict[Path, list[str]]) -> list[str]:
    """The findings in one group."""
    # A header has no command of its own, and takes the flags of every source.
    lists = [flags[file.path] for file in files if file.path in flags]
    chosen = lists if len(lists) == len(files) else list(flags.values())
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", encoding="utf-8") as unit:
        unit.write(unit_of(files))
        unit.flush()
        result = subprocess.run(
            ["clang-tidy-16", "--quiet", f"--config-file={root / '.clang-tidy'}", unit.name, "--", "-w",
             "-ferror-limit=0", "-DHWY_COMPILE_ONLY_STATIC",
             *dict.fromkeys(flag for listed in chosen for flag in listed)],
            capture_output=True, text=True, errors="replace")
    findings = [finding for finding in FINDING_START.split(result.stdout) if finding]
    broken = {Path(name) for name in COMPILE_ERROR.findall(result.stdout)}
    if broken and len(files) > 1:
        print(f"clang-tidy-16: splitting a group that does not compile, at {min(broken)}", flush=True)
        apart = [file for file in files if file.path in broken]
        if len(apart) in (0, len(files)):
            apart = files[::2]
        return lint(apart, root, flags) + lint([file for file in files if file not in apart], root, flags)
    return [] if result.returncode == 0 else findings or [result.stderr]


def types_defined_twice(headers: set[Path]) -> list[str]:
    """They break the one-definition rule, and a compiler that sees one header at a time cannot tell."""
    first: dict[str, Path] = {}
    findings = []
    for header in sorted(headers):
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
    files = [describe(path, root) for path in sorted(set(paths))]
    # A header is linted with the sources that include it, and by itself only where none does.
    included = {header for file in files if file.path.suffix == ".cpp" for header in file.headers}
    if clashes := types_defined_twice(included | {path for path in paths if path.suffix == ".hpp"}):
        print("".join(clashes), end="", flush=True)
        return False
    groups = group([file for file in files if file.path.suffix == ".cpp" or file.path not in included])
    print(f"clang-tidy-16: {len(files)} files in {len(groups)} groups", flush=True)
    with ThreadPoolExecutor(jobs) as pool:
        results = pool.map(functools.partial(lint, root=root, flags=compiler_flags(build)),
                           sorted(groups, key=len, reverse=True))
        findings = sorted({finding for result in results for finding in result})
    print("".join(findings), end="", flush=True)
    return not findings
