"""What commands build their tables from."""

from relalg.report.tables import Cell, Math, latex_table, latex_text, printable, text_table

__all__ = ["Cell", "Math", "latex_table", "latex_text", "printable", "text_table"]
