"""Every table, in the template's order."""

from services.importing.tables.detail_tables import ASSIGNMENTS, DELAY_TIERS, LINKS, MODES
from services.importing.tables.project_tables import ACTIVITIES, NEEDS, PROJECT_TYPES, RESOURCES
from services.importing.tables.settings_table import SETTINGS
from services.importing.tables.supply_tables import SUPPLY_TABLES

TABLES = (
    *(SETTINGS, PROJECT_TYPES, *SUPPLY_TABLES, ACTIVITIES, NEEDS, RESOURCES),
    *(MODES, DELAY_TIERS, LINKS, ASSIGNMENTS),
)
GUIDE_TITLE = "Guide"
GUIDE_HEADER = ("Table", "Column", GUIDE_TITLE)
RESULT_SHEET = "Result"
"""In a guide's first column: the sheet named beside it holds results, and is not imported."""
