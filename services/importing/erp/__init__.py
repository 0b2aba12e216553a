"""The shapes in which ERP systems write items, bills and suppliers."""
