"""`snakemake --logger likelynet`, as `./run` calls it. Snakemake finds the plugin by this name."""

import sys
from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):
    writes_to_stream = True
    writes_to_file = has_formatter = needs_rulegraph = False

    def __post_init__(self) -> None:
        # Imported late, as every Snakemake in this environment loads the plugin.
        from likelynet.study import terminal

        asked = self.common_settings
        # What these options are for is Snakemake's own account.
        own_account = asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet
        self.display = None if own_account else terminal.open_display()

    @property
    def has_filter(self) -> bool:
        return self.display is not None

    def emit(self, record: LogRecord) -> None:
        if self.display:
            self.display.hear(record)
        elif (text := self.format(record)) not in ("", "None"):
            print(text, file=sys.stdout if self.common_settings.stdout else sys.stderr)

    def close(self) -> None:
        if self.display:
            self.display.close()
        super().close()
