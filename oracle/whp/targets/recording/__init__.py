"""Outputs that were recorded in a file, seen as a target.

Bytes become `lines`. Those become `rows` of labels, by way of `table` or `objects` if columns are
picked. `layout` sets aside what is not data, and `target` hands out the results, which `items`
or `values` makes of the labels. A kind says what its rows are, in one of the `forms`.
"""

from whp.targets.recording.columns import Columns
from whp.targets.recording.lines import opened
from whp.targets.recording.target import Block, Playback, Recording

__all__ = ["Block", "Columns", "Playback", "Recording", "opened"]
