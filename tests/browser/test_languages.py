from openpyxl import load_workbook
from playwright.sync_api import expect

from planner import load, solve
from tests.browser.driver import SCREEN, Dashboard


def test_each_visitor_has_their_browsers_language_until_they_choose(browser, server, app, tmp_path):
    with browser.new_context(viewport=SCREEN, locale="fr-SN") as context:
        visitor = Dashboard(context.new_page(), server.url, tmp_path)
        page = visitor.page
        visitor.type("Budget, exactement", 20_000_000)
        expect(page.get_by_text("Budget mis à 20 000 000.")).to_be_visible()
        app.go("Orders")

        page.get_by_role("link", name="Español").click()
        expect(page.get_by_text("Faltan 6.003.621 en el presupuesto.").first).to_be_visible()
        assert "language" not in page.url
        # The script that remembers the choice can run just after the text is drawn.
        page.wait_for_function("() => document.cookie.includes('language=es')")
        visitor.refresh()
        visitor.button("Deshacer").hover()
        expect(page.get_by_text("Presupuesto fijado en 20.000.000").first).to_be_visible()

        visitor.click("Deshacer")
        with page.expect_download() as download:
            visitor.button("Descargar el plan").click()
        download.value.save_as(tmp_path / "plan.xlsx")
    assert load_workbook(tmp_path / "plan.xlsx").sheetnames[0] == "Resumen"
    assert round(solve(load(tmp_path / "plan.xlsx")).total_cost) == 26_463_352
