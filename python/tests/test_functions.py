"""Every function of the expression language is a method, with types and a docstring."""

import doctest
import json
import re
import runpy
import signal
import subprocess
import sys
import sysconfig
from decimal import Decimal
from pathlib import Path

import pytest

import spbw
from conftest import ROOT

COMMAND = str(Path(sysconfig.get_path("scripts")) / "spbw")


def command(*words):
    return subprocess.run([COMMAND, *map(str, words)], capture_output=True, encoding="utf-8", check=False)


def test_each_function_of_the_manual_is_a_method():
    page = (ROOT / "docs/functions.md").read_text(encoding="utf-8")
    first_cells = [line.split("|")[1] for line in page.splitlines() if line.startswith("| `")]
    names = {name for cell in first_cells for name in re.findall(r"`(\w+)\(", cell)}

    assert names == {name for name, *_ in spbw._native.functions()}
    for name in names:
        assert f"`{name}(" in getattr(spbw.Algebra, name).__doc__


def test_the_generated_methods_are_up_to_date():
    source = runpy.run_path(str(ROOT / "python/generate.py"))["source"](spbw._native.functions())
    assert source == Path(spbw._functions.__file__).read_text(encoding="utf-8"), "run python/generate.py"


def test_no_method_written_by_hand_hides_a_function():
    names = {name for name, *_ in spbw._native.functions()}
    for cls in [spbw.Algebra, spbw.Element, spbw.Vector, spbw.Matrix, spbw.Module]:
        for name in names & set(dir(cls)):
            assert getattr(cls, name).__module__ == "spbw._functions"


def test_the_package_declares_its_types():
    folder = Path(spbw.__file__).parent
    assert (folder / "py.typed").exists()

    stub = (folder / "_native.pyi").read_text()
    for cls in [spbw._native, spbw._native.Algebra, spbw._native.Value, spbw._native.Job]:
        for name in (name for name in vars(cls) if not name.startswith("_")):
            assert re.search(rf"\b{name}[(:]", stub), name


def as_json(value):
    """A Python result in the form that `--format json` gives."""
    if isinstance(value, spbw.Betti):
        return {"total": value.total, "table": value.table}
    if isinstance(value, spbw.Record):
        return {name: as_json(field) for name, field in value.items()}
    if isinstance(value, list | spbw.Vector | spbw.Matrix | spbw.Module):
        return [as_json(item) for item in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    return value if isinstance(value, int) else "infinite" if isinstance(value, float) else str(value)


@pytest.mark.filterwarnings("ignore::spbw.Note")
@pytest.mark.parametrize("path", sorted((ROOT / "algebras").rglob("*.toml")), ids=lambda path: path.stem)
def test_a_ready_file_gives_the_results_of_the_command(path):
    printed = json.loads(command("run", path, "--proof", "--format", "json").stdout)["results"]
    assert {name: as_json(value) for name, value in spbw.run(path).items()} == printed


def test_the_command_has_its_exit_codes():
    assert command("eval", "weyl(1)", "d1*x1").stdout == "x1*d1 + 1\n"
    assert command("eval", "weyl(1)", "y").returncode == 2
    assert command("eval", "sl(2)", "twosided_gb([e^3000])", "--timeout", "0.2").returncode == 3
    assert command("--version").stdout.split() == ["spbw", spbw.__version__]


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_the_command_stops_on_ctrl_c():
    words = [COMMAND, "eval", "sl(2)", "f*e", "twosided_gb([e^3000])"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "e*f - h\n"
        child.send_signal(signal.SIGINT)
        assert child.wait(60) == 130


def test_the_examples_in_the_docstrings():
    runner = doctest.DocTestRunner()
    for documented in [spbw, spbw.Algebra]:
        names = {"Algebra": spbw.Algebra}
        runner.run(doctest.DocTestParser().get_doctest(documented.__doc__, names, documented.__name__, None, 0))
    assert runner.failures == 0 < runner.tries


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    examples = "".join(re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL))

    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    runner.run(doctest.DocTestParser().get_doctest(examples, {}, page, None, 0))
    assert runner.failures == 0 < runner.tries


def test_factors_and_components_are_objects_of_the_algebra():
    A = spbw.Algebra("QQ", ["x", "y"])
    x, y = A.gens()
    found = (2 * x**2 - 2 * y**2).factor()
    assert (found.unit, found.factors, found.multiplicities) == (2, [x + y, x - y], [1, 1])

    I = A.ideal(x**2, x * y)
    first, second = I.primary_decomposition().components
    assert first.intersect(second) == I and second.is_primary()
    assert I.minimal_primes() == [I.radical()] == [A.ideal(x)]
