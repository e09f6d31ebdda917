package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;
import static batsnet.internal.testbed.TestNetwork.overWifi;

import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.testbed.ScoredPath.Score;
import batsnet.internal.testbed.medium.WifiRate;
import batsnet.internal.testbed.medium.WifiSettings;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/**
 * The rows of the {@link Scorecard} in which the nodes find their route. Most have a twin on the
 * best route that can be given by hand. Files take about 25 s.
 */
final class RouteRows {
  private final Map<String, LongFunction<Score>> rows = new LinkedHashMap<>();

  private RouteRows() {}

  static Map<String, LongFunction<Score>> all() {
    RouteRows all = new RouteRows();
    all.wifi("28/18 dB", 28, 18, 1, 0, 60_000);
    all.wifi("18/12 dB", 18, 12, 1, 0, 32_000);
    all.wifi("18/8 dB", 18, 8, 1, 1, 28_000);
    all.wifi("9/0 dB", 9, 0, 1, 1, 11_000);
    all.wifi("14/2 dB, 3 relays", 14, 2, 3, 3, 8000);
    all.wifi("28/8 dB, 3 relays", 28, 8, 3, 3, 24_000);
    all.fixedRate("20/20/50", losing(0.2, 0.2, 0.5), 1, 11_000);
    all.fixedRate("20/20/80", PAPER, 1, 9000);
    all.fixedRate("10/40/70", losing(0.1, 0.4, 0.7), 1, 8000);
    all.fixedRate("20/20/80, 3 relays", PAPER, 3, 5000);
    all.add("lines 10M: by hand", () -> over(PAPER).lines(10 * MBIT), path -> path.file(17_000));
    all.add(
        "lines 10M: found", () -> over(PAPER).lines(10 * MBIT), path -> path.found().file(17_000));
    all.stars();
    all.walks();
    all.tunnels();
    return all.rows;
  }

  private void stars() {
    add(
        "wifi star: by hand",
        Star::plan,
        path -> Star.shape(path).with(RouteRows::unicast).file(12_000));
    add("wifi star: found", Star::plan, path -> Star.shape(path).found().file(12_000));
    add(
        "wifi star: overheard",
        Star::plan,
        path -> overhearing(Star.shape(path)).found().file(18_000));
    add(
        "wifi star, tunnel 4M: by hand",
        Star::plan,
        path -> Star.shape(path).with(RouteRows::unicast).stream(4 * MBIT, 200, 15));
    add(
        "wifi star, tunnel 4M: found",
        Star::plan,
        path -> Star.shape(path).found().stream(4 * MBIT, 200, 15));
    add(
        "wifi star, tunnel 4M: overheard",
        Star::plan,
        path -> overhearing(Star.shape(path)).found().stream(4 * MBIT, 200, 15));
  }

  private void walks() {
    add("wifi walk: found", () -> wifi(14, 2).relays(2), path -> walking(path).file(45_000));
    add(
        "wifi sink's walk: found",
        () -> wifi(14, 2).relays(2),
        path -> sinkWalking(path).file(45_000));
    add(
        "wifi sink's walk, tunnel 2M: found",
        () -> wifi(14, 2).relays(2),
        path -> sinkWalking(path).stream(2 * MBIT, 200, 40));
    add(
        "wifi walk, tunnel 2M: found",
        () -> wifi(14, 2).relays(2),
        path -> walking(path).stream(2 * MBIT, 200, 40));
    add(
        "wifi walk: overheard",
        () -> wifi(14, 2).relays(2),
        path -> walking(overhearing(path)).file(45_000));
    add(
        "wifi walk, tunnel 2M: overheard",
        () -> wifi(14, 2).relays(2),
        path -> walking(overhearing(path)).stream(2 * MBIT, 200, 40));
  }

  private void tunnels() {
    add(
        "wifi 18/8 dB, tunnel 6M: by hand",
        () -> wifi(18, 8),
        path -> path.with(RouteRows::unicast).stream(6 * MBIT, 100, 15));
    add(
        "wifi 18/8 dB, tunnel 6M: found",
        () -> wifi(18, 8),
        path -> path.found().stream(6 * MBIT, 100, 15));
    for (int mbit : new int[] {10, 16}) {
      add(
          "wifi 18/8 dB, tunnel " + mbit + "M: by hand",
          () -> wifi(18, 8),
          path -> path.with(RouteRows::unicast).stream(mbit * MBIT, 200, 15));
      add(
          "wifi 18/8 dB, tunnel " + mbit + "M: found",
          () -> wifi(18, 8),
          path -> path.found().stream(mbit * MBIT, 200, 15));
    }
    add(
        "shared 24M, tunnel 4M: found",
        () -> over(PAPER).shared(24 * MBIT),
        path -> path.found().stream(4 * MBIT, 100, 15));
  }

  private void wifi(
      String name, double hopDb, double twoHopsDb, int relays, int relaysUsed, int packets) {
    double usedDb = relaysUsed == relays ? hopDb : twoHopsDb;
    WifiSettings slowBroadcasts =
        WifiSettings.of(hopDb, hopDb, twoHopsDb).withBroadcastRate(WifiRate.DSSS_1);
    add(
        "wifi " + name + ": by hand",
        () -> wifi(usedDb, twoHopsDb).relays(relaysUsed),
        path -> path.with(RouteRows::unicast).file(packets));
    add(
        "wifi " + name + ": found",
        () -> wifi(hopDb, twoHopsDb).relays(relays),
        path -> path.found().file(packets));
    add(
        "wifi " + name + ": overheard",
        () -> wifi(hopDb, twoHopsDb).relays(relays),
        path -> overhearing(path).found().file(packets));
    add(
        "wifi " + name + ", 1M: found",
        () -> overWifi(slowBroadcasts).relays(relays),
        path -> path.found().file(packets));
  }

  private void fixedRate(String name, LinkSettings links, int relays, int packets) {
    Supplier<NetworkBuilder> plan = () -> over(links).shared(12 * MBIT).relays(relays);
    add("12M " + name + ": by hand", plan, path -> path.file(packets));
    add("12M " + name + ": found", plan, path -> path.found().file(packets));
  }

  private void add(String name, Supplier<NetworkBuilder> plan, Function<ScoredPath, Score> run) {
    rows.put("route " + name, seed -> run.apply(new ScoredPath(plan.get(), seed)));
  }

  private static NetworkBuilder wifi(double hopDb, double twoHopsDb) {
    return overWifi(WifiSettings.of(hopDb, hopDb, twoHopsDb));
  }

  private static void unicast(ScoredPath path) {
    path.net.network.unicastHopByHop();
  }

  private static ScoredPath walking(ScoredPath path) {
    Walk.start(path.net, 40 * SECOND);
    return path.found();
  }

  private static ScoredPath sinkWalking(ScoredPath path) {
    Walk.startSink(path.net, 40 * SECOND);
    return path.found();
  }

  private static ScoredPath overhearing(ScoredPath path) {
    path.net.network.setOverhearing(true);
    return path;
  }
}
