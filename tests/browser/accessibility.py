from axe_playwright_python.sync_playwright import Axe

STANDARDS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]
AXE = Axe()


def faults_on(page):
    """What axe finds in light and in dark, and whether the page scrolls sideways."""
    faults = ["too wide"] if page.evaluate("document.documentElement.scrollWidth > innerWidth") else []
    found = AXE.run(page, options={"runOnly": STANDARDS, "resultTypes": ["violations"]}).response["violations"]
    page.emulate_media(color_scheme="dark")
    found += page.evaluate("axe.run({runOnly: ['color-contrast', 'link-in-text-block']})")["violations"]
    page.emulate_media(color_scheme="light")
    return faults + [(fault["id"], fault["nodes"][0]["html"][:120]) for fault in found]
