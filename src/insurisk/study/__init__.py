"""The validated configuration of a study."""

from insurisk.study.load import load_study, locate_study
from insurisk.study.schema import FORMAT, PanelSettings, Study

__all__ = ["FORMAT", "PanelSettings", "Study", "load_study", "locate_study"]
