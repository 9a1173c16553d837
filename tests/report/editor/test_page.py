"""The editor, driven with the mouse in a real browser."""

import time
import unicodedata
from fractions import Fraction

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

import relalg as ra
from relalg.limits import checkpoint

S, A, B, T = (-200, 0), (0, -120), (0, 120), (200, 0)
BRIDGE = "R=2p5-5p4+2p3+2p2"


class Page:
    """Points are in pixels from the middle of the canvas."""

    def __init__(self, browser, url):
        self.browser = browser
        browser.get(url)
        self.until(lambda: browser.title == "start \N{EN DASH} relalg")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)"
        return self.browser.execute_script(script, selector)

    def until(self, condition):
        return WebDriverWait(self.browser, 60, 0.03).until(lambda _: condition())

    def at(self, point):
        return ActionChains(self.browser, 0).move_to_element_with_offset(
            self.find("#canvas"), *point
        )

    def click(self, *points):
        for point in points:
            self.at(point).click().perform()

    def drag(self, start, end):
        offset = end[0] - start[0], end[1] - start[1]
        self.at(start).click_and_hold().move_by_offset(*offset).release().perform()

    def tool(self, name):
        self.find(f"button[data-tool={name}]").click()

    def type(self, selector, text):
        self.find(selector).send_keys(Keys.CONTROL, "a", Keys.NULL, text, Keys.TAB)

    def choose(self, selector, value):
        Select(self.find(selector)).select_by_value(value)

    def result(self, selector="#polynomial"):
        self.until(lambda: self.find("#status").get_attribute("class") == "done")
        return unicodedata.normalize("NFKC", self.texts(selector)[0]).replace("\N{MINUS SIGN}", "-")

    def downloaded(self, button, file):
        behaviour = {"behavior": "allow", "downloadPath": str(file.parent)}
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior", behaviour)
        self.find(button).click()
        self.until(lambda: file.exists() and file.stat().st_size)
        return file


@pytest.fixture
def page(browser, editor):
    return lambda system=None: Page(browser, editor(system).url)


def test_drawing_the_bridge_shows_its_polynomial(page):
    page = page()
    page.click(S, A, B)
    for ends in [(S, A), (S, B), (A, B), (A, T), (B, T)]:  # The fourth link makes its own node.
        page.drag(*ends)
    assert page.result() == "R=4p5-11p4+8p3"
    page.tool("terminal")
    page.click(S, T)
    assert page.result() == BRIDGE
    assert (page.result("#reliability"), page.result("#unreliability")) == ("0.97848", "0.02152")

    # The bridge is its own dual, so its curve passes through the middle of the frame.
    points = page.find("#curve .trace").get_attribute("points").split()
    first, middle, last = (complex(*map(float, points[i].split(","))) for i in (0, 120, -1))
    assert middle == pytest.approx((first + last) / 2)
    page.choose("#form", "pq")
    assert page.result() == "R=p5+5p4q+8p3q2+2p2q3"
    page.choose("#form", "p")

    page.tool("draw")
    page.click((0, 40))
    page.type("#part [name=p]", "0")
    assert (page.result(), page.result("#reliability")) == (BRIDGE, "0.9639")
    page.type("#part [name=p]", "1.5")
    page.until(lambda: "not between 0 and 1" in page.find("#status.error, #status").text)
    assert not page.find("#results").is_displayed()
    page.find("#part [name=perfect]").click()
    assert (page.result(), page.result("#reliability")) == ("R=p4-4p3+4p2", "0.9801")


def test_moving_erasing_and_undoing(page):
    page = page()
    page.click(S)
    page.drag(S, A)
    page.drag(A, T)
    page.drag(T, S)
    assert page.result() == "R=-2p3+3p2"

    def place():
        return page.find(".node:nth-child(2)").get_attribute("transform")

    before = place()
    page.tool("move")
    page.drag(A, B)
    assert place() != before
    page.tool("erase")
    page.click((0, 0))
    assert page.result() == "R=p2"
    page.click(B)
    assert page.result() == "R=0"
    ActionChains(page.browser).key_down(Keys.CONTROL).send_keys("zzz").key_up(
        Keys.CONTROL
    ).perform()
    assert (page.result(), place()) == ("R=-2p3+3p2", before)
    page.find("#redo").click()
    page.find("#redo").click()
    assert page.result() == "R=p2"


def test_files_come_and_go_with_their_names_as_text(page, odd_network, odd_names, tmp_path):
    ra.write(odd_network, tmp_path / "odd.graphml")
    page = page()
    page.find("#file").send_keys(str(tmp_path / "odd.graphml"))
    page.until(lambda: page.texts(".node text") == odd_names)
    assert page.result() == "R=-p5+p4+p3"

    page.find(".node:nth-child(2) .shape").click()
    page.type("#part [name=name]", "<img src=x>")
    page.type("#part [name=p]", "1/3")
    assert page.texts("body script, body img") == []
    copy = ra.read(page.downloaded("#download", tmp_path / "odd.json"))
    assert copy.components == (odd_names[0], "<img src=x>", *odd_names[2:])
    assert copy.terminals == odd_network.terminals
    assert dict(copy.probabilities) == {"<img src=x>": Fraction(1, 3)}

    (tmp_path / "bad.csv").write_text("from,to,p\na,b,7\n")
    page.find("#file").send_keys(str(tmp_path / "bad.csv"))
    page.until(lambda: page.find("#notice").text.startswith("bad.csv, line 2: "))
    assert len(page.texts(".node")) == 5


def test_the_report_downloads_and_opens(page, bridge, tmp_path):
    page = page(bridge)
    assert "0.97848" in page.downloaded("#report", tmp_path / "start.html").read_text("utf-8")
    browser, home = page.browser, page.browser.current_window_handle
    page.find("#notice a").click()
    browser.switch_to.window(page.until(lambda: set(browser.window_handles) - {home}).pop())
    page.until(lambda: page.texts("#check h2") == ["Cross-check"])
    browser.close()
    browser.switch_to.window(home)


def test_a_long_run_can_be_cancelled(browser, editor, bridge, monkeypatch):
    def endless(_):
        while True:
            checkpoint("waiting")
            time.sleep(0.01)

    monkeypatch.setattr("relalg.report.editor.actions.polynomial", endless)
    server = editor(bridge)
    page = Page(browser, server.url)
    page.until(lambda: server.turn.locked() and page.find("#cancel").is_displayed())
    page.find("#cancel").click()
    page.until(lambda: page.find("#status").text == "Cancelled." and not server.turn.locked())
    monkeypatch.undo()
    page.find("#again").click()
    assert page.result() == BRIDGE
