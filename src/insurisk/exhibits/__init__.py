"""Styles and writers for tables, figures and the site."""
