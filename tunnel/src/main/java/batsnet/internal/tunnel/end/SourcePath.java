package batsnet.internal.tunnel.end;

import batsnet.internal.pathcheck.PathCheck;
import batsnet.internal.route.SourceRouter;
import batsnet.internal.transport.LogThrottle;

/**
 * What the streams of a source share: the route, the check of the path, and the warnings about
 * both.
 */
record SourcePath(SourceRouter router, PathCheck check, LogThrottle warnings) {}
