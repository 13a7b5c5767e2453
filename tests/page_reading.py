"""Read what a page holds, without a browser."""

import html
import json
import re

from helpers import ROOT

STORED_LOG = ROOT / "tests" / "stored" / "log-1-rule-2.jsonl"


def page_data(text):
    return json.loads(re.search(r'id="data">(.*?)</script>', text, re.DOTALL)[1])


def plain(markup):
    """The words of some HTML, with single ordinary spaces."""
    spaced = re.sub(r"</(td|th|li|p)>", " ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", spaced)).split())


def said(step):
    return plain(" ".join(step[part] for part in ("sentence", "why", "detail", "sheet")))


def first_step(text, kind):
    return next(step for step in page_data(text)["steps"] if step["kind"] == kind)


def foreign_log(path, change=None):
    """The stored log as another program might write it: with no check lines and no causes.

    `change` may edit the list of records before they are written.
    """
    records = [json.loads(line) for line in STORED_LOG.read_text("utf-8").splitlines()]
    records = [record for record in records if "check" not in record]
    for record in records:
        record.pop("cause", None)
    if change is not None:
        change(records)
    path.write_text("".join(json.dumps(record) + "\n" for record in records), "utf-8")
    return path


def push_without_room(records):
    """The first push becomes one that Definition 4(3) forbids."""
    push = next(record for record in records if record.get("step") == "pushed")
    push.update(job="p1", source="s", destination="m3")
