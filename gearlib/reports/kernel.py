"""A kernel that is this very Python, whatever kernels and settings the user has."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any, Self

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

_USERS_SETTINGS = ("PYTHONSTARTUP", "MATPLOTLIBRC", "MPLBACKEND")
_WARM_UP = "--IPKernelApp.exec_lines=__import__('gearlib.views.note')"
LONGEST_START = 120  # s


class _Manager(AsyncKernelManager):
    """It remembers its clients, since nbclient leaves open those of a kernel that it does not own."""

    def __init__(self) -> None:
        super().__init__(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        self.clients: list[Any] = []

    def client(self, **options: Any) -> Any:
        self.clients.append(super().client(**options))
        return self.clients[-1]

    def close_clients(self) -> None:
        while self.clients:
            self.clients.pop().stop_channels()


class Kernel:
    """Runs notebooks one after the other, in an empty folder, until its `with` block ends."""

    def __init__(self, output: str = "report") -> None:
        self._output = output
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._manager: _Manager | None = None
        self._is_used = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._folder.cleanup()

    def start(self) -> _Manager:
        """Without waiting for it, so that the caller can load its own modules meanwhile."""
        if self._manager is None:
            self._manager, self._is_used, folder = _Manager(), False, self._folder.name
            inherited = {name: value for name, value in os.environ.items() if name not in _USERS_SETTINGS}
            run_sync(self._manager.start_kernel)(
                cwd=folder,
                env=inherited | {"IPYTHONDIR": str(Path(folder, ".profile")), "GEARLIB_OUTPUT": self._output},
                extra_arguments=["--HistoryManager.hist_file=:memory:", _WARM_UP],
                # Errors reach the notebook; this stream holds only a notice about unencrypted loopback ports.
                stderr=subprocess.DEVNULL,
            )
        return self._manager

    def fresh(self) -> AsyncKernelManager:
        """For nbclient or papermill, without the names that an earlier notebook has left."""
        manager = self.start()
        if self._is_used:
            client = manager.clients[-1]
            try:
                run_sync(client.execute_interactive)("get_ipython().reset()", silent=True, timeout=LONGEST_START)
            except TimeoutError:
                self.stop()
                manager = self.start()
            manager.close_clients()
        self._is_used = True
        return manager

    def stop(self) -> None:
        manager, self._manager = self._manager, None
        if manager is not None:
            manager.close_clients()
            if manager.has_kernel:
                run_sync(manager.shutdown_kernel)(now=True)
