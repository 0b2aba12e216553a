"""Reports: one HTML file each, with its styles and charts inside it and no script."""
