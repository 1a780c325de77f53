"""The logger plugin that hands Snakemake's events to a `Watch`."""

import logging
from types import ModuleType

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from chipmotif.cli.display.watch import Watch


def register(watch: Watch) -> str:
    """Return the name for --logger. An installed plugin would be imported by every Snakemake, and by each job."""

    class LogHandler(LogHandlerBase):
        writes_to_stream = watch.shows
        has_filter = True  # Snakemake's filter would hide failed jobs under --quiet
        writes_to_file = has_formatter = needs_rulegraph = False

        def emit(self, record: logging.LogRecord) -> None:
            watch.follow(record, self.format)

    registry, module = LoggerPluginRegistry(), ModuleType("chipmotif")
    vars(module).update(LogHandler=LogHandler)
    registry.register_plugin(registry.module_prefix + module.__name__, module)
    return module.__name__
