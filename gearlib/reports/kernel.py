"""A kernel that is this very Python, whatever kernels and settings the user has."""

import asyncio
import contextlib
import os
import queue
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Self

from jupyter_client.asynchronous.client import AsyncKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import run_sync

from gearlib.display.kernel import OUTPUT

_USERS_SETTINGS = ("PYTHONSTARTUP", "MATPLOTLIBRC", "MPLBACKEND")
# Without the debugger, which is slow to load; and with gearlib loaded while the caller loads papermill.
_LAUNCH = """
import gc, sys
sys.modules["debugpy"] = None
from ipykernel.kernelapp import IPKernelApp
app = IPKernelApp.instance()
app.initialize()
import gearlib.views.note
gc.freeze()
app.start()
"""
LONGEST_START = 120  # s
_TRIES = 3


class _Client(AsyncKernelClient):
    async def wait_for_ready(self, timeout: float | None = None) -> None:
        """As the library's, but without its last wait for stray messages, which nbclient ignores anyway."""
        end = time.monotonic() + (timeout or LONGEST_START)
        while await self.is_alive() and time.monotonic() < end:
            with contextlib.suppress(queue.Empty):
                self.kernel_info()
                await self.get_shell_msg(timeout=1)
                await self.get_iopub_msg(timeout=0.05)
                return
        raise RuntimeError("it did not start")


class _Manager(AsyncKernelManager):
    """It remembers its clients, since nbclient leaves open those of a kernel that it does not own."""

    def __init__(self) -> None:
        super().__init__(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
        self.client_factory = _Client
        self.clients: list[Any] = []

    def format_kernel_cmd(self, extra_arguments: list[str] | None = None) -> list[str]:
        options = ["-f", str(Path(self.connection_file).resolve()), "--HistoryManager.hist_file=:memory:"]
        return [sys.executable, "-P", "-c", _LAUNCH, *options]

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
            if sys.platform == "win32":  # as papermill will; ZeroMQ cannot use the other kind of loop
                asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
            self._manager, self._is_used, folder = _Manager(), False, self._folder.name
            inherited = {name: value for name, value in os.environ.items() if name not in _USERS_SETTINGS}
            run_sync(self._manager.start_kernel)(
                cwd=folder,
                env=inherited | {"IPYTHONDIR": str(Path(folder, ".profile")), OUTPUT: self._output},
                # Errors reach the notebook; this stream holds only a notice about unencrypted loopback ports.
                stderr=subprocess.DEVNULL,
            )
        return self._manager

    def fresh(self) -> AsyncKernelManager:
        """For nbclient or papermill, without the names that an earlier notebook has left."""
        for _ in range(_TRIES - 1):
            try:
                return self._emptied()
            except (RuntimeError, OSError):  # as when another program takes a port between its choice and its use
                self.stop()
        return self._emptied()

    def _emptied(self) -> _Manager:
        manager = self.start()
        manager.close_clients()
        (client := manager.client()).start_channels(hb=False)
        run_sync(client.wait_for_ready)(LONGEST_START)
        if self._is_used:
            run_sync(client.execute_interactive)("get_ipython().reset()", silent=True, timeout=LONGEST_START)
        manager.close_clients()
        self._is_used = True
        return manager

    def stop(self) -> None:
        manager, self._manager = self._manager, None
        if manager is not None:
            manager.close_clients()
            if manager.has_kernel:
                run_sync(manager.shutdown_kernel)(now=True)
