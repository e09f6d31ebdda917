package batsnet.internal.cli.web;

import batsnet.internal.http.Access;
import batsnet.internal.map.view.NetworkView;
import java.util.List;
import java.util.Map;

/**
 * The fields of {@code GET /status} that every node has. A release before 0.3.0 has none but {@code
 * access} and {@code goodputBps}.
 *
 * @param goodputBps what the sinks have got in the last seconds, of the flows that cross this node
 */
public record Overview(
    String name,
    List<String> roles,
    Access access,
    long goodputBps,
    Map<String, Long> droppedPackets,
    NetworkView network) {}
