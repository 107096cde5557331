"""Figures, Markdown and panels, made from declarations. Nothing here knows a subject of gearing."""
