"""The largest input that is accepted."""

MEGABYTE = 1024 * 1024
FILE_BYTES = 20 * MEGABYTE
TEXT_BYTES = 200 * MEGABYTE
UNPACKED_BYTES = 200 * MEGABYTE
ITEMS = 20_000
SITES = 2_000
PERIODS = 104
ROWS = 1_000_000
# A history in Parquet or CSV, with one row an item, site and period.
HISTORY_ROWS = 20_000_000
HISTORY_BYTES = 1_000 * MEGABYTE
COLUMNS = 2_000
CELLS = 20_000_000
# Above this, a float no longer holds money to the cent.
LARGEST_NUMBER = 1e13
