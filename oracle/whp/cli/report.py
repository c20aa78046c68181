"""`whp report`."""

import sys
from argparse import Namespace

from whp.errors import UsageError
from whp.output.files import check_writable, replace_file
from whp.output.report import html_writer
from whp.output.results_reader import read_results
from whp.verdict.wording import printable


def run(args: Namespace) -> int:
    results = read_results(args.results)
    page = args.html or args.results.with_suffix(".html")
    if page.exists() and page.samefile(args.results):
        raise UsageError(f"the page would overwrite {args.results}; name another with --html FILE")
    check_writable(page)
    replace_file(page, html_writer()(results))
    print(printable(f"whp: wrote {page}"), file=sys.stderr)
    return 0
