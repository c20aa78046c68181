"""Judging recorded outputs, in the way that their kind's `Recorded` says."""

from whp.judging.recording.judge import check_recording

__all__ = ["check_recording"]
