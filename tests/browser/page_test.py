"""The web page, in headless Chromium, against `loadline serve` on loopback.

Usage: page_test.py PROGRAM [unittest's arguments]. LOADLINE_SCREENSHOTS names a folder for pictures.
"""

import csv
import io
import os
import secrets
import sys
import tempfile
import unittest
import zipfile
from pathlib import Path
from typing import ClassVar

from webdriver import Browser, Program, wait_for

TUTORIAL = (Path(__file__).resolve().parents[2] / "scenarios/tutorial/scenario.yaml").read_text()
TROUT_MARGIN = '[aria-label="Endpoint 3"] [name=margin]'
LAPTOP = (1366, 768)
PHONE = (375, 740)


class PageTest(unittest.TestCase):
    program: ClassVar[str]
    folder: ClassVar[Path]
    browser: ClassVar[Browser]
    url: ClassVar[str]

    @classmethod
    def setUpClass(cls) -> None:
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = Path(scratch.name)
        os.environ.pop("LOADLINE_TOKEN", None)
        cls.url = cls.serve("open")
        cls.browser = Browser(cls.folder)
        cls.addClassCleanup(cls.browser.close)

    @classmethod
    def serve(cls, name: str, *options: str) -> str:
        command = [cls.program, "serve", "--port", "0", "--data", str(cls.folder / name), *options]
        server = Program(command, cls.folder / f"{name}.log", r"http://127\.0\.0\.1:(\d+)\D")
        cls.addClassCleanup(server.stop)
        return f"http://127.0.0.1:{server.port}/"

    def setUp(self) -> None:
        self.browser.resize(*LAPTOP)
        self.browser.visit(self.url)
        self.browser.find("#examples button")

    def tearDown(self) -> None:
        self.assertEqual(self.browser.console_errors(), [])
        self.assertEqual(self.browser.count("#alert[hidden]"), 1)

    def look(self, name: str, selector: str) -> None:
        """Nothing may spill sideways, on a phone or a laptop."""
        for width, height in (PHONE, LAPTOP):
            self.browser.resize(width, height)
            self.assertLessEqual(self.browser.script("return document.documentElement.scrollWidth"), width)
            if pictures := os.environ.get("LOADLINE_SCREENSHOTS"):
                self.browser.script("document.querySelector(arguments[0]).scrollIntoView()", selector)
                self.browser.screenshot(Path(pictures) / f"{name}-{width}.png")

    def choose_tutorial(self) -> None:
        self.browser.click("#examples [value=tutorial]")
        self.browser.find("#checked", "Ready to run")

    def upload(self, path: Path, picker: str = "#pick-files") -> None:
        self.browser.keys(picker, str(path))

    def run_job(self, state: str = "Done") -> None:
        earlier = self.browser.script("return location.hash")
        self.browser.click("#run")
        wait_for("a new job", lambda: self.browser.script("return location.hash") != earlier)
        self.browser.find("#outcome > *")
        self.assertEqual(self.browser.text("#job-state"), state, self.browser.text("#outcome"))

    def outlet_limit_mg_l(self) -> float:
        self.browser.click("#everything")
        path = self.browser.downloaded("allocate-results.zip")
        with zipfile.ZipFile(path) as results:
            rows = list(csv.DictReader(io.StringIO(results.read("allocations.csv").decode("utf-8-sig"))))
        path.unlink()
        return next(float(row["allocated (mg/L)"]) for row in rows if row["source"] == "outlet-001")

    def read_report(self) -> str:
        """Its text, once it has drawn a figure and followed a link to one of its sections."""
        self.browser.script("document.querySelector('iframe').scrollIntoView()")
        self.browser.enter_frame("iframe")
        try:
            self.browser.find("svg, canvas")
            self.browser.click('a[href^="#"]', "Mass budget")
            wait_for("the report to follow its own link", lambda: self.browser.script("return scrollY"))
            return self.browser.text("body")
        finally:
            self.browser.enter_frame(None)

    def test_an_example_gives_a_report_and_a_workbook(self) -> None:
        self.choose_tutorial()
        self.look("example", "header")
        self.run_job()
        self.assertIn("Every endpoint is met", self.browser.text("#answer"))
        self.assertIn("Tutorial", self.read_report())
        self.look("result", "#job")
        self.browser.click("#workbook")
        with zipfile.ZipFile(self.browser.downloaded("tmdl.xlsx")) as workbook:
            self.assertIn("xl/workbook.xml", workbook.namelist())

    def test_a_changed_margin_changes_the_allocation(self) -> None:
        # By hand, as in docs/tutorial.md: Main Creek may carry 0.5 mg/L x (1 - margin) x 400 L/s. The other
        # sources bring 136 mg/s at their floors, and the outlet's 20 L/s may bring the rest.
        self.choose_tutorial()
        self.run_job()
        self.assertAlmostEqual(self.outlet_limit_mg_l(), (160 - 136) / 20, places=3)
        self.browser.fill(TROUT_MARGIN, "wide")
        self.run_job("Failed")
        self.assertIn("endpoint 3", self.browser.text("#outcome .error", "'wide'"))
        self.browser.fill(TROUT_MARGIN, "10%")
        self.look("endpoints", "#settings")
        self.run_job()
        self.assertAlmostEqual(self.outlet_limit_mg_l(), (180 - 136) / 20, places=3)

    def test_a_zip_can_be_changed_until_its_endpoints_cannot_be_met(self) -> None:
        path = self.folder / "creek.zip"
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("creek/study.yaml", TUTORIAL)
        self.upload(path)
        self.browser.fill(TROUT_MARGIN, "50%")  # 100 mg/s, which is under the floors' 136.
        self.run_job("Endpoints not met")

    def test_a_mistake_is_shown_with_its_line_and_can_be_put_right(self) -> None:
        path = self.folder / "mistaken/scenario.yaml"
        path.parent.mkdir()
        path.write_text(TUTORIAL.replace("length: 2 km", "length: -2 km"))
        line = TUTORIAL[:TUTORIAL.index("length: 2 km")].count("\n") + 1
        self.upload(path.parent, "#pick-folder")
        self.assertIn("length: -2 km", self.browser.text("#mistakes .error"))
        self.look("mistake", "header")
        self.browser.click("#mistakes button", f"scenario.yaml, line {line}")
        self.browser.find("#editor-text")
        self.look("editor", "header")
        self.browser.type("  length: 2 km")  # Over the line, which is selected.
        self.browser.click("#editor-apply")
        self.browser.find("#checked", "Ready to run")

    def test_a_ph_study_goes_to_its_own_command(self) -> None:
        self.browser.click("#examples [value=beech-creek]")
        self.browser.find("#run", "ph-tmdl")
        self.run_job()
        self.assertIn("Beech Creek", self.browser.text("#outcome"))

    def test_dropped_files_run_and_published_criteria_take_a_margin(self) -> None:
        # West Virginia's trout criterion for iron was 0.5 mg/L in 1999, so the sums are as above.
        head, tail = TUTORIAL.split("  - {pollutant: fe, max: 0.5 mg/L, margin: 20%, reaches: [trout]}\n")
        criteria = "criteria: [{name: wv-1999-trout, reaches: [trout], allow_exceedances: false}]\n"
        self.browser.script("""const dataTransfer = new DataTransfer();
                               dataTransfer.items.add(new File([arguments[0]], "creek.yml"));
                               window.dispatchEvent(new DragEvent("drop", {dataTransfer}))""",
                            head + criteria + tail)
        self.browser.fill('[aria-label="Criteria 1"] [name=margin]', "15%")
        self.look("criteria", "#settings")
        self.run_job()
        self.assertAlmostEqual(self.outlet_limit_mg_l(), (170 - 136) / 20, places=2)

    def test_names_stay_text(self) -> None:
        name = "<script>console.error(1)</script><img src=x>"
        path = self.folder / "<img src=x>.yaml"
        path.write_text(TUTORIAL.replace("name: Tutorial", f"name: '{name}'"))
        self.upload(path)
        self.run_job()
        self.assertIn(path.name, self.browser.text("#files"))
        self.assertIn(name, self.browser.text("#answer"))
        self.assertIn(name, self.read_report())
        self.assertEqual(self.browser.count("main script, main img"), 0)

    def test_a_job_can_be_cancelled_found_again_and_deleted(self) -> None:
        self.browser.click("#examples [value=paint-creek]")
        self.browser.click("#commands [value=design]")
        self.browser.fill("[name=flow-error]", "30%")  # Slow enough to be caught running.
        self.browser.click("#run")
        self.browser.find("#progress")
        self.browser.click("#cancel")
        self.browser.find("#job-state", "Cancelled")
        self.browser.visit(self.url)
        self.browser.click("#jobs button", "design")
        self.browser.find("#outcome", "cancelled")
        self.look("jobs", "#job")
        self.browser.click('#jobs [aria-label*="design"]', "Delete")
        self.browser.call("/alert/accept", {})
        wait_for("the job to go", lambda: self.browser.count('#jobs [aria-label*="design"]') == 0)

    def test_the_token_is_asked_for(self) -> None:
        token = secrets.token_hex(16)
        (self.folder / "token").write_text(token)
        self.browser.visit(self.serve("guarded", "--token-file", str(self.folder / "token")))
        self.browser.fill("#token", "mistyped")
        self.browser.click("#use-token")
        self.browser.find("#sign-in-note", "refused")
        self.look("token", "header")
        self.browser.fill("#token", token)
        self.browser.click("#use-token")
        self.choose_tutorial()
        self.run_job()
        self.assertIn("Tutorial", self.read_report())
        errors = self.browser.console_errors()
        self.assertEqual([error for error in errors if "status of 401" not in error], [])


if __name__ == "__main__":
    PageTest.program = sys.argv.pop(1)
    unittest.main()
