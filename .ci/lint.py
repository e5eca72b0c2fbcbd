"""Runs the format check and the linters. Use it as `./run lint [FILES]`."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import tidy

ROOT = Path(__file__).resolve().parent.parent


def project_files() -> list[Path]:
    """Every file that is in git or could be added to it."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    names = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    return sorted({ROOT / name for name in names.split("\0") if (ROOT / name).is_file()})


def is_shell_script(path: Path) -> bool:
    with path.open("rb") as file:
        first_line = file.readline(80).rstrip()
    return path.suffix == ".sh" or (first_line.startswith(b"#!") and first_line.endswith(b"sh"))


def passes(command: list[str], files: list[Path]) -> bool:
    if not files:
        return True
    print(f"{command[0]}: {len(files)} files", flush=True)
    return subprocess.run([*command, *map(str, files)], cwd=ROOT).returncode == 0


def python_types_pass(scripts: list[Path], build: Path) -> bool:
    """A folder at a time, since scripts in different folders share names."""
    mypy = ["mypy", "--strict", "--no-error-summary", f"--cache-dir={build / 'mypy'}"]
    folders = sorted({script.parent for script in scripts})
    return all([passes(mypy, [script for script in scripts if script.parent == one]) for one in folders])


def scripts_pass(scripts: list[Path]) -> bool:
    """The scripts of one folder make one page and share their names, so their types are checked together."""
    tsc = ["tsc", "--allowJs", "--checkJs", "--strict", "--noEmit", "--skipLibCheck", "--target", "es2020"]
    # A Node.js that is not Debian's does not look where Debian keeps ESLint's modules.
    os.environ["NODE_PATH"] = "/usr/share/nodejs"
    results = [passes(["eslint", "--format=unix", "--max-warnings=0"], scripts)]
    for folder in sorted({script.parent for script in scripts}):
        results.append(passes(tsc, sorted([*folder.glob("*.js"), *folder.glob("*.d.ts")])))
    return all(results)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./run lint", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="the folder of compile_commands.json")
    parser.add_argument("files", nargs="*", help="files or folders; the whole project by default")
    arguments = parser.parse_args()
    build: Path = arguments.build.resolve()

    files = [] if arguments.files else project_files()
    for path in (Path(name).resolve() for name in arguments.files):
        if not path.exists():
            parser.error(f"{path} does not exist")
        files += [file for file in project_files() if path in file.parents] if path.is_dir() else [path]
    cpp = [file for file in files if file.suffix in (".cpp", ".hpp")]
    python = [file for file in files if file.suffix == ".py"]

    results = [
        passes(["clang-format-14", "--dry-run", "--Werror"], cpp),
        passes(["shellcheck"], [file for file in files if is_shell_script(file)]),
        passes(["flake8", "--max-line-length=110"], python),
        python_types_pass(python, build),
        scripts_pass([file for file in files if file.suffix == ".js"]),
        tidy.passes(cpp, ROOT, build, jobs=len(os.sched_getaffinity(0))),
    ]
    print("lint: clean" if all(results) else "lint: FAILED")
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
