"""The Sphinx extension that sets how the book's notebooks are executed."""

import os
import tempfile
from pathlib import Path

from jupyter_client import AsyncKernelManager
from nbclient import NotebookClient

KERNEL_SETTINGS = """
c.InlineBackend.figure_formats = {"retina"}
c.HistoryManager.enabled = False
c.IPKernelApp.log_level = "ERROR"
"""


class LocalKernel(AsyncKernelManager):
    """A kernel that opens no network port, and that is stopped without delay."""

    def __init__(self, **options):
        self.folder = tempfile.TemporaryDirectory()
        super().__init__(transport="ipc", ip=f"{self.folder.name}/kernel", **options)

    async def shutdown_kernel(self, now=False, restart=False):
        # Asked politely, a kernel often lingers for seconds, and its work is done.
        await super().shutdown_kernel(now=True, restart=restart)
        self.folder.cleanup()


def sharpen_figures(app):
    """Have the kernels draw at twice the resolution, and ignore the user's IPython profile."""
    folder = Path(app.outdir).parent / "ipython"
    profile = folder / "profile_default"
    profile.mkdir(parents=True, exist_ok=True)
    (profile / "ipython_kernel_config.py").write_text(KERNEL_SETTINGS)
    os.environ["IPYTHONDIR"] = str(folder)


def setup(app):
    app.connect("builder-inited", sharpen_figures)
    if os.name == "posix":  # Jupyter Book has no setting for this
        NotebookClient._kernel_manager_class_default.func = lambda _client: LocalKernel
