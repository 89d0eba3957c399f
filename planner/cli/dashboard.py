"""The `dashboard` command."""

import argparse
import os
import runpy
import sys
from urllib.parse import urlsplit

from planner.cli import arguments, console
from planner.samples import HOSPITAL
from planner.words import say
from planner.words.languages import LANGUAGE_VARIABLE

_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_EVERY_ADDRESS = ("0.0.0.0", "::")
_STREAMLIT_SECTIONS = ("--server.", "--browser.", "--client.", "--logger.", "--theme.", "--global.")


def add_commands(commands: arguments.Commands) -> None:
    parser = arguments.add_command(commands, "dashboard", say("Open the dashboard."), _dashboard)
    parser.epilog = say(
        "Streamlit's own options, such as --server.baseUrlPath, are passed on to it."
    )
    parser.set_defaults(streamlit_options=[])
    parser.add_argument(
        "--port",
        type=arguments.whole_number(1, 65535),
        help=say("the port to listen on (default: the first free one from 8501)"),
    )
    parser.add_argument("--no-browser", action="store_true", help=say("do not open a browser"))
    parser.add_argument(
        "--host",
        metavar="ADDRESS",
        help=say("the address to listen on, to serve a team (default: this computer only)"),
    )
    parser.add_argument(
        "--name",
        action="append",
        type=_host_name,
        default=[],
        help=say("a host name or address that colleagues type to reach it; may be repeated"),
    )


def is_streamlit_option(argument: str) -> bool:
    return argument.startswith(_STREAMLIT_SECTIONS)


def _host_name(text: str) -> str:
    """People paste a whole address too, and only its host is ever compared."""
    is_bare_ipv6 = text.count(":") > 1 and not set(text) & set("/[")
    try:
        name = text if is_bare_ipv6 else urlsplit(text if "//" in text else f"//{text}").hostname
    except ValueError:
        name = None
    if not name:
        raise argparse.ArgumentTypeError(
            say("{text} is not a host name, such as plan.example.org", text=repr(text))
        )
    return name


def _in_url(name: str) -> str:
    return f"[{name}]" if ":" in name else name


def _dashboard(options: argparse.Namespace) -> None:

    if options.language:
        os.environ[LANGUAGE_VARIABLE] = options.language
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
                say(
                    "With --host {host}, add --name with the host name or address that colleagues "
                    "will type. The dashboard answers to no other.",
                    host=options.host,
                )
            )
    if names:
        # A proxy may pass on a Host of its own, and then only the Origin has the typed name.
        first, *others = map(_in_url, names)
        settings.append(f"--browser.serverAddress={first}")
        settings += [f"--server.corsAllowedOrigins=https://{name}" for name in others]
        allowed = dict.fromkeys([*names, *_THIS_COMPUTER])
        settings += [f"--server.allowedHosts={name}" for name in allowed]
    return settings
