"""Outputs that were recorded in a file, seen as a target.

Bytes become `lines`, lines become `rows` of labels, `layout` sets aside what is not data,
`population` numbers the labels, and `target` hands out the numbered rows.
"""

from whp.targets.recording.layout import Given
from whp.targets.recording.lines import opened
from whp.targets.recording.target import Recording

__all__ = ["Given", "Recording", "opened"]
