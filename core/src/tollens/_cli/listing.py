"""`--list-plugins`."""

import json

from tollens._plugins.catalog import Catalog


def plugin_listing(catalog: Catalog, as_json: bool) -> str:
    summaries = [plugin.summary() for plugin in catalog.plugins]
    if as_json:
        return json.dumps(summaries, indent=2)
    rows = [["name", "kind", "version", "distribution", "needs"]]
    for summary in summaries:
        summary["needs"] = ", ".join(summary["needs"])
        rows.append([summary[column] or "-" for column in rows[0]])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
