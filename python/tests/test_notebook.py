"""The tutorial runs, and a notebook shows formulas, pictures and progress."""

import nbformat
from nbclient import NotebookClient

from conftest import ROOT


def outputs(notebook):
    return [output for cell in notebook.cells for output in cell.get("outputs", [])]


def texts(notebook):
    return [output["data"]["text/plain"] for output in outputs(notebook) if output.output_type == "execute_result"]


def test_the_tutorial_gives_the_results_that_it_shows():
    stored, fresh = (nbformat.read(ROOT / "python/tutorial.ipynb", as_version=4) for _ in range(2))
    NotebookClient(fresh, timeout=600, kernel_name="python3").execute()

    kinds = [kind for output in outputs(fresh) for kind in output.get("data", {})]
    assert texts(fresh) == texts(stored)
    assert kinds.count("image/png") == 2 and "text/latex" in kinds


def test_a_long_call_shows_its_progress_and_then_wipes_it():
    code = """import spbw
try:
    with spbw.options(timeout=2):
        spbw.family("sl(2)").ideal("e^3000").twosided_gb()
except spbw.TimedOut:
    pass"""
    lines = []

    class Watching(NotebookClient):
        def process_message(self, message, *rest):
            if message["msg_type"] == "update_display_data":
                lines.append(message["content"]["data"]["text/plain"])
            return super().process_message(message, *rest)

    Watching(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), kernel_name="python3").execute()
    assert " s" in lines[0] and lines[-1] == ""
