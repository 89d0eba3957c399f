"""From files to tables: finding each table on its sheet, and what its columns mean."""
