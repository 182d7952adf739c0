"""Runs the examples of a page, as plain text on standard input, in one shell.

A command follows "$ ", and goes on in the lines that are indented further. Any lines after it, at
the indent of the "$", are its output, apart from spacing. Exits with 77 if a program is missing.
With TERMINAL set, the output is that which a terminal shows, without the warnings.
"""
import os
import re
import shlex
import shutil
import subprocess
import sys

EXAMPLE = re.compile(r"^( +)\$ (.*\n(?:\1 +.*\n)*)((?:\n?\1(?!\$ )\S.*\n)*)", re.M)

examples = [(command, output) for _, command, output in EXAMPLE.findall(sys.stdin.read())]
shown = [f"SHELL=/bin/sh script -qec {shlex.quote('exec 2>&3; ' + command)} /dev/null 3>&2\n"
         if os.environ.get("TERMINAL") else command for command, _ in examples]
script = "".join(f"{{ {command}}} >{i}.printed\n" for i, command in enumerate(shown))
for program in "tshark", "tcpdump", "jq", "ns", "Rscript", "octave":
    if re.search(rf"\b{program} ", script) and not shutil.which(program):
        print(program, "is not installed")
        sys.exit(77)

os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]  # the Python with NumPy
subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], stdin=subprocess.DEVNULL, check=True)
for i, (command, output) in enumerate(examples):
    printed = open(f"{i}.printed").read()
    assert not output or printed.split() == output.split(), f"{command}printed\n{printed}"
print(len(examples), "examples")
