import pytest

from planner.ui.language import language_for


@pytest.mark.parametrize(
    ("chosen", "accepted", "expected"),
    [
        ("", "", "en"),
        ("", "pt-BR,pt;q=0.9", "en"),
        ("", "ht,fr-HT;q=0.9,en;q=0.8", "fr-HT"),
        ("", "es-419, es;q=0.9", "es-419"),
        ("", "fr-ZZ", "fr"),
        ("", "*", "en"),
        ("en", "fr-FR", "en"),
        ("es", "en-US,es-MX;q=0.8", "es-MX"),
        ("</script>", "fr", "fr"),
    ],
)
def test_a_choice_comes_before_the_browsers_languages(chosen, accepted, expected):
    assert language_for(chosen, accepted) == expected
