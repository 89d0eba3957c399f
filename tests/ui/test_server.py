"""A real server on 127.0.0.1, in which every outgoing call is noted and stopped."""

import os
import socket
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
WITHOUT_A_NETWORK = """
import runpy, sys
from streamlit import cli_util
from streamlit.web import skills

def stop_outgoing(event, details):
    is_lookup = event == "socket.getaddrinfo" and details[0] != "127.0.0.1"
    if is_lookup or event in ("socket.connect", "socket.sendto", "socket.gethostbyname"):
        print("Outgoing:", event, details, flush=True)
        raise OSError("No network.")

if sys.platform != "win32":  # There, the event loop connects to itself.
    sys.addaudithook(stop_outgoing)
cli_util.open_browser = lambda url: print("Opens", url, flush=True)
skills.update_global_skills = lambda: None
runpy.run_module("planner", run_name="__main__")
"""
NAMES = ["--name", "plan.test", "--name", "https://Second.test:8443/plans"]
AS_ON_A_DESKTOP = "--server.headless=false"
WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "c2l4dGVlbiBsZXR0ZXJzIQ==",
}


@pytest.fixture(scope="module")
def port(tmp_path_factory):
    """The server says where it runs and nothing else: no advertising, and no outgoing call."""
    folder = tmp_path_factory.mktemp("server")
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    with subprocess.Popen(
        [sys.executable, "-c", WITHOUT_A_NETWORK, f"--port={port}", *NAMES, AS_ON_A_DESKTOP],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "SUPPLY_PLANNER_DATA": str(folder)},
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            said = server.stdout.readline()
            yield port
        finally:
            server.kill()
        said += server.stdout.read()
    assert said.splitlines() == [
        f"Supply Planner is running at http://127.0.0.1:{port} (Ctrl-C stops it).",
        "It also answers to: plan.test, second.test, localhost, ::1",
        f"Opens http://127.0.0.1:{port}",
    ]


def status(port, path, **headers):
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


@pytest.mark.parametrize("path", ["/", "/_stcore/health", "/_stcore/host-config", "/favicon.png"])
def test_plain_routes_answer_only_to_known_names(port, path):
    for name in (f"127.0.0.1:{port}", "localhost", "plan.test", "second.test:8443"):
        assert status(port, path, Host=name) == 200
    assert status(port, path, Host="other.test") == 403


@pytest.mark.parametrize(
    ("host", "origin", "expected"),
    [
        ("localhost:8501", "http://localhost:8501", 101),
        ("second.test", "https://second.test", 101),
        ("127.0.0.1", "https://plan.test", 101),
        ("127.0.0.1", "https://second.test:8443", 101),
        ("127.0.0.1", "https://other.test", 403),
        ("127.0.0.1", "null", 403),
        ("127.0.0.1", "http://[", 403),
        ("other.test", "https://other.test", 403),
    ],
)
def test_websockets_are_only_for_pages_at_known_names(port, host, origin, expected):
    assert status(port, "/_stcore/stream", Host=host, Origin=origin, **WEBSOCKET) == expected
