package batsnet.internal.source.job;

import batsnet.source.Sent;
import batsnet.source.SinkResult;
import java.time.Duration;
import java.util.List;

/** What a job has done, as the API shows it. */
record Confirmed(
    long bytes,
    long files,
    long unreadable,
    long skipped,
    long resumedBytes,
    long unchanged,
    long removed,
    List<SinkResult> sinks,
    List<String> path,
    Duration duration)
    implements Sent {}
