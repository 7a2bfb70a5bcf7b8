"""Execute a notebook on the Sage kernel, and check what it shows. A second argument saves the executed copy."""

import sys
import tempfile

import nbformat
from nbclient import NotebookClient

notebook = nbformat.read(sys.argv[1], as_version=4)
notebook.cells += map(
    nbformat.v4.new_code_cell,
    ["%display latex", "M", "M.collapse()", "MultilineQueue([range(1, 10^5)])", "%display default"],
)
with tempfile.TemporaryDirectory() as folder:
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": folder}}).execute()
if sys.argv[2:]:
    nbformat.write(notebook, sys.argv[2])

shown = [
    [output["data"] for output in cell.outputs if "data" in output] for cell in notebook.cells if "outputs" in cell
]
_, [queue], [pair], [huge], _ = shown[-5:]
everything = [data for cell in shown for data in cell]
assert sum(data.get("image/svg+xml", "").startswith("<svg") for data in everything) >= 8, (
    "a queue did not show as a picture"
)
assert any("<table" in data.get("text/html", "") for data in everything), "the report is no table"
assert not any(data["text/plain"] == "False" for data in everything), "a claim of the notebook is false"
assert "image/svg+xml" in queue and "array" in pair["text/html"] and "tikz" not in pair["text/html"]
assert list(huge) == ["text/plain"] and len(huge["text/plain"]) < 100
print(f"{sys.argv[1]}: {len(shown)} cells ran")
