"""Runs the `>>>` examples in the given pages and source files against the installed package."""

import doctest
import re
import sys
from pathlib import Path

import primeroll


def main(paths: list[str]) -> int:
    runner = doctest.DocTestRunner()
    for path in paths:
        text = re.sub(r"(?m)^ *//[/!] ?", "", Path(path).read_text("utf-8").replace("\n#[", "\n\n#["))
        text = text.replace("```", "\n").replace('"""', "\n")
        runner.run(doctest.DocTestParser().get_doctest(text, {"primeroll": primeroll}, path, None, 0))
    failed, attempted = runner.summarize()
    print(f"{attempted - failed} of {attempted} released examples print what they showed")
    return int(failed > 0 or attempted == 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
