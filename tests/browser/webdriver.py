"""Headless Chromium over the W3C WebDriver protocol, with the standard library alone."""

import base64
import http.client
import json
import os
import re
import shutil
import subprocess
import time
from pathlib import Path
from typing import Any, Callable

ELEMENT = "element-6066-11e4-a52e-4f735466cecf"
PATIENCE_S = 30
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage",
         # Keeps sandboxed frames in the page's process, so that their console messages reach its log.
         "--disable-features=IsolateSandboxedIframes"]


def wait_for(what: str, probe: Callable[[], Any]) -> Any:
    deadline = time.monotonic() + PATIENCE_S
    while not (found := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return found


class Program:
    """A child process that picks a free port on loopback, and prints it."""

    def __init__(self, command: list[str], log: Path, port_pattern: str) -> None:
        with log.open("wb") as output:
            self.process = subprocess.Popen(command, stdout=output, stderr=output)

        def announced() -> re.Match[str] | None:
            if self.process.poll() is not None:
                raise RuntimeError(f"{command[0]} ended: {log.read_text()}")
            return re.search(port_pattern, log.read_text())

        try:
            self.port = int(wait_for(f"the port of {command[0]}", announced)[1])
        except TimeoutError:
            self.stop()
            raise

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait()


class Browser:
    """Elements are named by CSS selectors, and are waited for."""

    def __init__(self, folder: Path) -> None:
        self.downloads = folder / "downloads"
        self.driver = Program(["chromedriver", "--port=0"], folder / "driver.log",
                              r"successfully on port (\d+)")
        flags = [*FLAGS, f"--user-data-dir={folder / 'profile'}"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium will not start as root otherwise.
        options = {"binary": os.environ.get("LOADLINE_CHROMIUM") or shutil.which("chromium"), "args": flags,
                   "prefs": {"download.default_directory": str(self.downloads),
                             "profile.default_content_setting_values.automatic_downloads": 1}}
        wanted = {"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "ALL"}}
        self.session = "/session"
        try:
            self.session += "/" + self.call("", {"capabilities": {"alwaysMatch": wanted}})["sessionId"]
        except Exception:
            self.driver.stop()
            raise

    def close(self) -> None:
        try:
            self.call("", None, "DELETE")
        finally:
            self.driver.stop()

    def call(self, path: str, body: dict[str, Any] | None, method: str = "POST") -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.driver.port, timeout=2 * PATIENCE_S)
        try:
            connection.request(method, self.session + path, None if body is None else json.dumps(body))
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        if response.status != 200:
            raise RuntimeError(f"{path}: {value['message']}")
        return value

    def script(self, source: str, *arguments: object) -> Any:
        return self.call("/execute/sync", {"script": source, "args": arguments})

    def visit(self, url: str) -> None:
        self.call("/url", {"url": url})

    def resize(self, width: int, height: int) -> None:
        size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.call("/goog/cdp/execute", {"cmd": "Emulation.setDeviceMetricsOverride", "params": size})

    def find(self, selector: str, text: str = "") -> str:
        """The first element that is shown and holds the text."""
        source = """return [...document.querySelectorAll(arguments[0])]
                      .find((found) => found.checkVisibility() && found.textContent.includes(arguments[1]))"""
        return str(wait_for(f"{selector} {text}", lambda: self.script(source, selector, text))[ELEMENT])

    def count(self, selector: str) -> int:
        return int(self.script("return document.querySelectorAll(arguments[0]).length", selector))

    def text(self, selector: str, text: str = "") -> str:
        return str(self.call(f"/element/{self.find(selector, text)}/text", None, "GET"))

    def click(self, selector: str, text: str = "") -> None:
        self.call(f"/element/{self.find(selector, text)}/click", {})

    def keys(self, selector: str, text: str) -> None:
        self.call(f"/element/{self.find(selector)}/value", {"text": text})

    def type(self, text: str) -> None:
        """At the caret, over whatever is selected."""
        self.call("/goog/cdp/execute", {"cmd": "Input.insertText", "params": {"text": text}})

    def fill(self, selector: str, text: str) -> None:
        self.call(f"/element/{self.find(selector)}/clear", {})
        self.keys(selector, text)

    def enter_frame(self, selector: str | None) -> None:
        self.call("/frame", {"id": selector and {ELEMENT: self.find(selector)}})

    def downloaded(self, name: str) -> Path:
        path = self.downloads / name
        wait_for(name, lambda: path.exists() and path.stat().st_size)
        return path

    def console_errors(self) -> list[str]:
        """Those since the last call."""
        entries = self.call("/se/log", {"type": "browser"})
        return [entry["message"] for entry in entries if entry["level"] == "SEVERE"]

    def screenshot(self, path: Path) -> None:
        path.write_bytes(base64.b64decode(self.call("/screenshot", None, "GET")))
