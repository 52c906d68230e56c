"""What a station keeps on disk: settings, logs and the files that it sends or captures."""
