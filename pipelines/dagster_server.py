"""Dagster's web server and daemon, as one process that can be started, asked and stopped."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from typing import Any

import psutil

from fleetlife.schemas.errors import FleetlifeError

HOST = "127.0.0.1"
_SECONDS_TO_STOP = 80
_SECONDS_TO_ANSWER = 120


class DagsterServer:
    """`dagster dev` runs both, and stops them together on any system."""

    def __init__(self, home: Path, workspace: Path, port: int) -> None:
        self.home, self._workspace, self._port = home, workspace, port
        self.address = f"http://{HOST}:{port}"
        self._process: subprocess.Popen[bytes] | None = None
        self._children: list[psutil.Process] = []

    @property
    def is_running(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        """Returns once the UI listens."""
        command = [sys.executable, "-P", "-W", "ignore", "-m", "dagster", "dev"]
        command += ["--workspace", str(self._workspace), "--host", HOST, "--port", str(self._port)]
        command += ["--log-level", "warning", "--code-server-log-level", "warning"]
        environment = {**os.environ, "DAGSTER_HOME": str(self.home)}
        self._process = subprocess.Popen(command, env=environment, cwd=self.home)
        while self.is_running and not is_listening(self._port):
            time.sleep(0.5)
        if not self.is_running:
            raise FleetlifeError("Dagster did not start. Its own message is above.")
        self._children = psutil.Process(self._process.pid).children()

    def let_ctrl_c_work(self) -> None:
        """Ctrl+C has reached Dagster too, and on Windows it is the only orderly way to stop it."""
        if self._process and os.name == "nt":
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(_SECONDS_TO_STOP)

    def stop(self) -> None:
        if not self._process:
            return
        self._process.terminate()
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_SECONDS_TO_STOP)
        self._process.kill()
        self._process.wait()
        # If it was killed, its web server still holds the port and its daemon still schedules.
        for child in self._children:
            with suppress(psutil.Error):
                child.kill()
        psutil.wait_procs(self._children, timeout=5)

    def ask(self, query: str, **variables: Any) -> dict[str, Any]:
        """The answer to a GraphQL query. It is empty if the web server gives none."""
        request = urllib.request.Request(
            f"{self.address}/graphql",
            json.dumps({"query": query, "variables": variables}).encode(),
            {"Content-Type": "application/json"},
        )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with (
            suppress(OSError, HTTPException, ValueError),
            direct.open(request, timeout=_SECONDS_TO_ANSWER) as answer,
        ):
            return json.load(answer).get("data") or {}
        return {}


def is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0
