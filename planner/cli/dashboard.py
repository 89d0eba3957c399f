"""The `dashboard` command."""

import argparse
import runpy
import sys

from planner.cli import arguments, console
from planner.samples import HOSPITAL

_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_EVERY_ADDRESS = ("0.0.0.0", "::")
_STREAMLIT_SECTIONS = ("--server.", "--browser.", "--client.", "--logger.", "--theme.", "--global.")


def add_commands(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "dashboard", "Open the dashboard.", _dashboard)
    parser.epilog = "Streamlit's own options, such as --server.baseUrlPath, are passed on to it."
    parser.set_defaults(streamlit_options=[])
    parser.add_argument(
        "--port",
        type=arguments.whole_number(1, 65535),
        help="the port to listen on (default: the first free one from 8501)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument(
        "--host",
        metavar="ADDRESS",
        help="the address to listen on, to serve a team (default: this computer only)",
    )
    parser.add_argument(
        "--name",
        action="append",
        default=[],
        help="a host name or address that colleagues type to reach it; may be repeated",
    )


def is_streamlit_option(argument: str) -> bool:
    return argument.startswith(_STREAMLIT_SECTIONS)


def _dashboard(options: argparse.Namespace) -> None:
    # In a checkout and in a wheel alike, the app lies beside the folder of samples.
    app = HOSPITAL.path.parents[1] / "app.py"
    sys.argv = ["streamlit", "run", str(app), *_settings(options), *options.streamlit_options]
    # In this process, so that stopping the command stops the server on every system.
    runpy.run_module("streamlit", run_name="__main__")


def _settings(options: argparse.Namespace) -> list[str]:
    settings = []
    if options.port:
        settings.append(f"--server.port={options.port}")
    if options.no_browser:
        settings.append("--server.headless=true")
    names = list(options.name)
    if options.host:
        settings.append(f"--server.address={options.host}")
        if options.host not in _EVERY_ADDRESS:
            names.append(options.host)
        elif not names:
            raise console.UsageError(
                f"With --host {options.host}, add --name with the host name or address that "
                "colleagues will type. The dashboard answers to no other."
            )
    if names:
        # Without an address to show, Streamlit would ask a site on the internet for one.
        settings.append(f"--browser.serverAddress={names[0]}")
        allowed = dict.fromkeys([*names, *_THIS_COMPUTER])
        settings += [f"--server.allowedHosts={name}" for name in allowed]
    return settings
