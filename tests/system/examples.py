"""Runs the examples of a page, as plain text on standard input, in one shell.

A command follows "$ ", and goes on after a bar or a backslash, or within quotes. Any lines after it
that are indented as far are what a terminal shows, apart from spacing. That is without the messages,
unless MESSAGES is set. Exits with 77 if a program is missing.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys

EXAMPLE = re.compile(r"^( +)\$ ((?:'[^']*'|[|\\]\n|[^'\n])*\n)((?:\n?\1(?!\$ ).+\n)*)", re.M)
PROGRESS = re.compile(r"\r[^\r\n]*\x1b\[K")


def on_terminal(command):
    start = "set -o pipefail; " + ("" if os.environ.get("MESSAGES") else "exec 2>&3; ")
    return f"SHELL=$BASH script -qec {shlex.quote(start + command)} /dev/null 3>&2\n"


examples = [(command, output) for _, command, output in EXAMPLE.findall(sys.stdin.read())]
script = "".join(f"{{ {on_terminal(command) if output else command}}} >{i}.printed\n"
                 for i, (command, output) in enumerate(examples))
for program in "tshark", "tcpdump", "jq", "ns", "Rscript", "octave":
    if re.search(rf"\b{program} ", script) and not shutil.which(program):
        print(program, "is not installed")
        sys.exit(77)

os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]  # the Python with NumPy
subprocess.run(["bash", "-ae", "-o", "pipefail", "-c", script], stdin=subprocess.DEVNULL, check=True)
for i, (command, output) in enumerate(examples):
    printed = PROGRESS.sub("", open(f"{i}.printed", newline="").read())
    assert not output or printed.split() == output.split(), f"{command}printed\n{printed}"
print(len(examples), "examples")
