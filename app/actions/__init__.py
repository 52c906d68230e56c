"""Everything that the operator can ask of the workstation. A new file of actions is named here."""

from app.actions import files, keyboard, logbook, looks, panes, station  # noqa: F401
