"""One short module per study: a case goes in, a sheet of results comes out."""
