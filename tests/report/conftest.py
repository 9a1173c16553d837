import os
import shutil
import subprocess
import threading
from contextlib import ExitStack

import pytest

import relalg as ra
from relalg.report.editor.actions import Actions
from relalg.report.editor.server import EditorServer


@pytest.fixture
def bridge():
    return ra.Network([("s", "a"), ("s", "b"), ("a", "b"), ("a", "t"), ("b", "t")], ["s", "t"])


@pytest.fixture
def odd_names():
    """Names that are syntax in HTML, in a spreadsheet, in LaTeX and in matplotlib."""
    return ["<script>", "=1+1", r"a_b%\c", r"$\frac$", "_x|y"]


@pytest.fixture
def odd_network(odd_names):
    """A ring in which the oddly named nodes are the components."""
    edges = zip(odd_names, [*odd_names[1:], odd_names[0]], strict=True)
    return ra.Network(list(edges), odd_names[:3:2], failing="nodes")


@pytest.fixture(scope="session")
def chromium():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs chromium and chromium-driver")
    from selenium import webdriver

    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.unhandled_prompt_behavior = "accept"
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    for argument in (
        "--headless",
        "--no-sandbox",  # Chromium refuses to sandbox itself as root.
        "--disable-dev-shm-usage",
        "--disable-gpu",
        "--window-size=1280,900",
        "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ):
        options.add_argument(argument)
    # Given the driver's path, selenium downloads nothing.
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def browser(chromium):
    """Fails the test if a script throws, or if the page tries to load what its policy forbids."""
    yield chromium
    faults = [entry for entry in chromium.get_log("browser") if entry["source"] != "network"]
    chromium.get("about:blank")
    assert faults == []


@pytest.fixture
def editor():
    """Starts a server, from a system or with an empty page."""
    with ExitStack() as stack:

        def start(system=None, **options):
            server = stack.enter_context(EditorServer(Actions(system, "start.csv"), **options))
            threading.Thread(target=server.serve_forever, args=[0.01]).start()
            stack.callback(server.shutdown)
            return server

        yield start


@pytest.fixture
def pdflatex(tmp_path):
    """Compiles a document, and returns the log."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")

    def compiled(source):
        (tmp_path / "page.tex").write_text(source, "utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "page.tex"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, timeout=120)
        log = result.stdout.decode(errors="replace")
        assert result.returncode == 0, log
        return log

    return compiled
