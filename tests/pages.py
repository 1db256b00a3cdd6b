"""Runs the examples of a page of the manual in the working directory."""

import re
import shlex
from pathlib import Path

from patchmend._cli import main
from patchmend._cli.arguments import parse

ROOT = Path(__file__).parent.parent


def run(page):
    text, names = page.read_text(encoding="utf-8"), {"__name__": __name__}
    for language, code in re.findall(r"```(python|sh)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(code, names)
        for line in re.findall(r"^patchmend (.*)", code, re.MULTILINE) * (language == "sh"):
            words = shlex.split(line, comments=True)
            if "--brush" in words:  # which would not end
                assert parse(words)[0].image.exists()
            else:
                assert main([*words, "--overwrite"]) == 0
