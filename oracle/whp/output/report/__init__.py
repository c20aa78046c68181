"""Results as one HTML page. Only the modules of this package import the `report` extra."""

from collections.abc import Callable

from whp.errors import UsageError
from whp.results import Results


def html_writer() -> Callable[[Results], str]:
    """Called before a run, so that no time is spent on a page that cannot be made."""
    try:
        from whp.output.report.page import to_html
    except ImportError as error:
        raise UsageError(
            f"an HTML report needs whp's `report` extra ({error}); "
            "install it with `pip install '.[report]'` in a checkout of whp"
        ) from None

    def write(results: Results) -> str:
        try:
            return to_html(results)
        except Exception as error:
            raise UsageError(f"cannot make the HTML report: {error!r}") from error

    return write
