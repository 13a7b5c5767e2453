"""Audits as a JUnit report: a suite for each output, and a case for each question."""

from collections.abc import Sequence
from xml.etree import ElementTree

from pebblepush.submissions.records import NO_OUTPUT, Record
from pebblepush.support.wording import printable

TAGS = {"refuted": "failure", "confirmed": "system-out"}
"""Whatever else happens is an error."""


def junit_text(records: Sequence[Record]) -> str:
    root = ElementTree.Element("testsuites", name="pebblepush audit")
    for record in records:
        name = printable(record.name)
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        outcomes = {"output": (record.status, record.complaint or NO_OUTPUT)}
        if record.report is not None:
            outcomes = {key: (x.status, x.reason) for key, x in record.report.findings.items()}
        for question, (status, reason) in outcomes.items():
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=question)
            detail = ElementTree.SubElement(case, TAGS.get(status, "error"))
            detail.text = printable(reason)
            if status != "confirmed":
                detail.attrib |= {"type": status, "message": detail.text}
    for element in root, *root:
        for key, tag in ("tests", "testcase"), ("failures", "failure"), ("errors", "error"):
            element.set(key, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
