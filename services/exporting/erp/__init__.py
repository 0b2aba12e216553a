"""A plan's reorder rules as workbooks that ERP systems import."""
