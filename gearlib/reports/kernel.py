"""A kernel that is this very Python, whatever kernels and settings the user has."""

import os
import subprocess
import tempfile
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager

_USERS_SETTINGS = ("PYTHONSTARTUP", "MATPLOTLIBRC", "MPLBACKEND")


def own_kernel(**environment: str) -> type[AsyncKernelManager]:
    """A kernel manager for nbclient or papermill, whose kernel sees these environment variables."""

    class OwnKernel(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**{**options, "kernel_spec_manager": KernelSpecManager(kernel_dirs=[])})
            self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            inherited = {name: value for name, value in os.environ.items() if name not in _USERS_SETTINGS}
            options["env"] = inherited | {"IPYTHONDIR": self._profile.name} | environment
            # Errors reach the notebook; the kernel's own stream holds only a notice about unencrypted loopback ports.
            await super().start_kernel(**options | {"stderr": subprocess.DEVNULL})

        async def cleanup_resources(self, restart: bool = False) -> None:  # type: ignore[override]
            await super().cleanup_resources(restart)
            self._profile.cleanup()

    return OwnKernel
