"""Every table, in the template's order."""

from services.files.tables.detail_tables import ASSIGNMENTS, DELAY_TIERS, LINKS, MODES
from services.files.tables.project_tables import ACTIVITIES, NEEDS, PROJECT_TYPES, RESOURCES
from services.files.tables.settings_table import SETTINGS
from services.files.tables.supply_tables import INPUTS, MATERIALS

TABLES = (
    *(SETTINGS, PROJECT_TYPES, MATERIALS, INPUTS, ACTIVITIES, NEEDS, RESOURCES),
    *(MODES, DELAY_TIERS, LINKS, ASSIGNMENTS),
)
GUIDE_TITLE = "Guide"
