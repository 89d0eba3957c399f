"""The dashboard in a process of its own, and an installed browser to visit it with."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import Any
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import Browser, Error, Playwright

APP = Path(__file__).resolve().parents[2] / "app.py"


class Server:
    """It runs from `folder`, and keeps its saved plans and its log there."""

    def __init__(self, folder: Path, **environment: str) -> None:
        self.folder = folder
        self.environment = {"SUPPLY_PLANNER_DATA": str(self.folder / "data"), **environment}
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.folder / "server.log"

    def __enter__(self) -> "Server":
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.kill()

    def start(self) -> None:
        options = [f"--server.port={self.port}", "--server.headless=true"]
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "streamlit", "run", str(APP), *options],
                cwd=self.folder,
                env=os.environ | self.environment,
                stdout=log,
                stderr=log,
            )
        direct = build_opener(ProxyHandler({}))
        deadline = time.monotonic() + 90
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
            except OSError:
                time.sleep(0.1)
            else:
                return
        self.kill()
        raise RuntimeError(f"The dashboard did not start:\n{self.log.read_text()}")

    def kill(self) -> None:
        if sys.platform == "win32":
            # There, a virtual environment's python.exe only starts the real one.
            command = ["taskkill", "/F", "/T", "/PID", str(self.process.pid)]
            subprocess.run(command, capture_output=True, check=False)
        self.process.kill()
        self.process.wait()


def launch_browser(playwright: Playwright) -> Browser | None:
    """Chromium, Chrome or Edge, whichever is installed; None if none is."""
    paths = filter(None, map(shutil.which, ("chromium", "chromium-browser")))
    ways: list[dict[str, Any]] = [{"executable_path": path} for path in paths]
    for way in [*ways, {"channel": "chrome"}, {"channel": "msedge"}, {}]:
        try:
            return playwright.chromium.launch(**way, args=["--disable-gpu"])
        except Error:
            continue
    return None
