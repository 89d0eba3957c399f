"""What each workbook format shows in a cell beyond its plain value."""
