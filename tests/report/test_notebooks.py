import json
import sys

import nbformat
import pytest
from likelynet.core.errors import UserError
from likelynet.report.paper.notebooks import execute
from likelynet.study.stages import paper
from nbformat.v4 import new_code_cell, new_notebook

pytestmark = pytest.mark.slow


@pytest.fixture
def template(tmp_path):
    cells = [
        new_code_cell('word = "default"', metadata={"tags": ["parameters"]}),
        new_code_cell("import sys\nprint(sys.executable)\nprint(word)"),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(
        new_notebook(cells=cells, metadata={"kernelspec": kernel}), tmp_path / "in.ipynb"
    )
    return tmp_path / "in.ipynb"


def test_the_kernel_is_this_python_whatever_the_user_has_installed(template, tmp_path, monkeypatch):
    for name in "python3", "likelynet":
        kernel = tmp_path / "jupyter" / "kernels" / name
        kernel.mkdir(parents=True)
        other = {"argv": [str(tmp_path / "gone")], "display_name": name, "language": "python"}
        (kernel / "kernel.json").write_text(json.dumps(other))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    executed, word = tmp_path / "a {b}; c" / "out.ipynb", 'it\'s "{odd}" \\ 海豚 🐬'

    execute(template, executed, {"word": word})

    printed = "".join(output.text for output in nbformat.read(executed, 4).cells[-1].outputs)
    assert printed.splitlines() == [sys.executable, word]


def test_an_unknown_parameter_is_an_error(template, tmp_path):
    with pytest.raises(UserError, match=r"no parameter 'wrod'. Did you mean 'word'"):
        execute(template, tmp_path / "out.ipynb", {"wrod": "x"})


def test_a_missing_analysis_is_named_and_leaves_no_notebook(tmp_path):
    with pytest.raises(UserError, match=r"two_types.* does not exist"):
        paper.figure(1, tmp_path)
    assert not list(tmp_path.rglob("*.ipynb"))
