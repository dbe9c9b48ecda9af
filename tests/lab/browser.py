"""Headless Chromium that talks to nobody."""

import os

from selenium.webdriver.chrome.options import Options
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.chrome.webdriver import WebDriver

from .paths import program


def open_browser() -> WebDriver:
    options = Options()
    options.binary_location = str(program("chromium"))
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking"
    flags += " disable-component-update disable-sync disable-dev-shm-usage window-size=1200,800"
    flags += " no-sandbox" if os.geteuid() == 0 else ""
    options.arguments.extend(f"--{flag}" for flag in flags.split())
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    return WebDriver(service=Service(str(program("chromedriver"))), options=options)
