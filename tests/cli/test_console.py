from planner.cli import console


def test_a_table_lines_up_wide_letters_and_leaves_markup_as_text():
    rows = [("胰岛素", "1,200"), ("[red]:pill:[/]", "7")]
    assert console.table(("Item", "Packs"), rows).splitlines() == [
        "Item            Packs",
        "胰岛素          1,200",
        "[red]:pill:[/]      7",
    ]
