"""Users' text tables and workbooks, as rows and columns. Nothing here knows of gears."""
