"""``make bench``. Each chapter's module has ``run(record)``."""
