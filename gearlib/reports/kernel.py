"""A kernel that is this very Python, whatever kernels the user has installed."""

import os
import subprocess
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager


def own_kernel(**environment: str) -> type[AsyncKernelManager]:
    """A kernel manager for nbclient or papermill, whose kernel sees these environment variables."""

    class OwnKernel(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**{**options, "kernel_spec_manager": KernelSpecManager(kernel_dirs=[])})

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            # Errors reach the notebook; the kernel's own stream holds only a notice about unencrypted loopback ports.
            await super().start_kernel(**{**options, "env": os.environ | environment, "stderr": subprocess.DEVNULL})

    return OwnKernel
