package batsnet.internal.testbed;

import static batsnet.internal.testbed.TestNetwork.MBIT;
import static batsnet.internal.testbed.TestNetwork.MS;
import static batsnet.internal.testbed.TestNetwork.PAPER;
import static batsnet.internal.testbed.TestNetwork.SECOND;
import static batsnet.internal.testbed.TestNetwork.losing;
import static batsnet.internal.testbed.TestNetwork.over;

import batsnet.core.Link;
import batsnet.internal.emulation.LinkSettings;
import batsnet.internal.testbed.ScoredPath.FileSource;
import batsnet.internal.testbed.ScoredPath.Score;
import batsnet.internal.testbed.medium.Host;
import batsnet.internal.testbed.medium.WifiSettings;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;

/**
 * The kinds of path that the {@link Scorecard} measures. Unless a row's name says otherwise, it has
 * one relay, the losses 20 / 20 / 80%, and no given rate.
 */
final class ScorecardRows {
  private static final LinkSettings CLEAN = losing(0, 0, 1);

  private final Map<String, LongFunction<Score>> rows = new LinkedHashMap<>();

  private ScorecardRows() {}

  /** Each row's run for a seed, by name. */
  static Map<String, LongFunction<Score>> all() {
    ScorecardRows all = new ScorecardRows();
    all.lines();
    all.givenRates();
    all.bottlenecks();
    all.unsteadyLines();
    all.sharedChannels();
    all.wifi();
    all.tunnels();
    all.tunnelsBesideFiles();
    all.rows.putAll(RouteRows.all());
    return all.rows;
  }

  private void lines() {
    add("lines 300k", () -> over(PAPER).lines(300_000), path -> path.file(1500));
    add("lines 10M", () -> lines(PAPER, 10), path -> path.file(12_000));
    add("lines 100M", () -> lines(PAPER, 100), path -> path.file(40_000));
    add("lines 10M, no loss", () -> lines(CLEAN, 10), path -> path.file(12_000));
    // So short a transfer is mostly luck, so each seed stands for ten.
    rows.put(
        "lines 10M, 100 kB",
        seed ->
            Score.mean(
                LongStream.range(10 * seed, 10 * seed + 10)
                    .mapToObj(each -> new ScoredPath(lines(PAPER, 10), each).file(71))
                    .toList()));
    add("lines 10M, no relay, loss 80%", () -> lines(losing(0.8, 0, 1), 10).relays(0), file(3000));
    add("lines 10M, 4 relays", () -> lines(PAPER, 10).relays(4), file(8000));
    add("lines 10M, 8 sinks", () -> lines(PAPER, 10).sinks(8), file(8000));
    add("lines 10M, 50 ms", () -> lines(delayed(50), 10), file(12_000));
    add("lines 100M, 300 ms", () -> lines(delayed(300), 100), file(100_000));
    add("lines 10M, 2 files", () -> lines(PAPER, 10), path -> path.files(2, 6000));
    add("lines 10M, 4 files", () -> lines(PAPER, 10), path -> path.files(4, 3000));
    add("lines 10M, relay 1M", () -> lines(PAPER, 10), file(3000, slowRelay(MBIT)));
    add("lines 10M, relay 100k", () -> lines(PAPER, 10), file(2000, slowRelay(100_000)));
    add("lines 10M, beside TCP", () -> lines(CLEAN, 10), file(8000, tcpAfter(SECOND)));
    add("lines 10M, after TCP", () -> lines(CLEAN, 10), file(8000, tcpAfter(0)));
  }

  private void givenRates() {
    add("given 20M", () -> over(PAPER), given(20, 20_000));
    add("given 20M, 8 relays", () -> over(PAPER).relays(8), given(20, 8000));
    add("given 20M, 8 sinks", () -> over(PAPER).sinks(8), given(20, 8000));
    add("given 20M, bursts of 50", () -> over(PAPER.withBurst(50)), given(20, 60_000));
    add("given 100M, 300 ms", () -> over(delayed(300)), given(100, 100_000));
    add("given 10M, lines 10M", () -> lines(PAPER, 10), given(10, 12_000));
    add("given 10M, lines 4M", () -> lines(PAPER, 4), given(10, 6000));
    add(
        "given 8M, jitter 50 ms",
        () -> lines(CLEAN, 8).relays(0),
        path -> path.capped(8 * MBIT).with(ScorecardRows::jitter).file(8000));
  }

  private void bottlenecks() {
    for (int queueMs : new int[] {3, 10, 200}) {
      add(
          "bottleneck 10M, queue " + queueMs + " ms",
          () -> lines(PAPER, 1000),
          file(12_000, eachSender((net, host) -> net.bottleneck(host, 10 * MBIT, queueMs * MS))));
    }
    add("policer 10M", () -> lines(PAPER, 1000), file(12_000, policer(10 * MBIT)));
    add("policer 300k", () -> lines(PAPER, 1000), file(1500, policer(300_000)));
  }

  private void unsteadyLines() {
    add("lines 10M, then 3M", () -> lines(PAPER, 10), file(6000, rateAfter(4, 3 * MBIT)));
    add("lines 3M, then 30M", () -> lines(PAPER, 3), file(12_000, rateAfter(4, 30 * MBIT)));
    add("lines 10M, loss rises to 50%", () -> lines(PAPER, 10), file(8000, lossAfter(4, 0.5)));
    add("lines 20M, bursts of 8", () -> lines(PAPER.withBurst(8), 20), file(30_000));
    add("lines 20M, bursts of 50", () -> lines(PAPER.withBurst(50), 20), file(60_000));
    add(
        "lines 8M, jitter 50 ms",
        () -> lines(CLEAN, 8).relays(0),
        file(8000, ScorecardRows::jitter));
    add("lines 10M, busy hosts", () -> lines(PAPER, 10), file(8000, ScorecardRows::busyHosts));
  }

  private void sharedChannels() {
    add("shared 12M", () -> shared(PAPER, 12), file(6000));
    add("shared 12M, relay unicasts", () -> shared(PAPER, 12), file(6000, relayUnicasts()));
    add(
        "shared 12M, 20/20/50",
        () -> shared(losing(0.2, 0.2, 0.5), 12),
        file(8000, relayUnicasts()));
    add(
        "shared 12M, 10/40/70",
        () -> shared(losing(0.1, 0.4, 0.7), 12),
        file(6000, relayUnicasts()));
    add("shared 12M, no loss", () -> shared(CLEAN, 12), file(8000, relayUnicasts()));
    add("shared 12M, ping", () -> shared(PAPER, 12), file(6000, ScoredPath::ping));
    add("shared 1M", () -> shared(PAPER, 1), file(1500));
    add("shared 54M", () -> shared(PAPER, 54), file(16_000));
    add("shared 12M, 3 relays", () -> shared(PAPER, 12).relays(3), file(4000));
    add("shared 12M, 4 sinks", () -> shared(PAPER, 12).sinks(4), file(5000));
    add("shared 12M, no relay, 4 sinks", () -> shared(PAPER, 12).relays(0).sinks(4), file(8000));
    add("shared 12M, hidden nodes", () -> shared(losing(0, 0, 0), 12).relays(2), file(4000));
    add("shared 12M, 2 files", () -> shared(PAPER, 12), path -> path.files(2, 3000));
    add("shared 12M, beside TCP", () -> shared(PAPER, 12), file(4000, tcpAfter(SECOND)));
    add("shared 12M, given 10M", () -> shared(PAPER, 12), given(10, 6000));
  }

  /** The ratios in dB are those of each hop, and of two hops. */
  private void wifi() {

    add("wifi 28 dB, 1 hop, ping", () -> wifi(28, 0).relays(0), file(50_000, unicastWithPing()));
    add("wifi 18 dB, 1 hop, ping", () -> wifi(18, 0).relays(0), file(40_000, unicastWithPing()));
    add("wifi 9 dB, 1 hop, ping", () -> wifi(9, 0).relays(0), file(16_000, unicastWithPing()));
    add("wifi 28/18 dB, 2 hops", () -> wifi(28, 18), file(30_000, unicast()));
    add("wifi 18/8 dB, 2 hops", () -> wifi(18, 8), file(20_000, unicast()));
    add("wifi 9/0 dB, 2 hops", () -> wifi(9, 0), file(8000, unicast()));
    add("wifi 14/2 dB, 4 hops", () -> wifi(14, 2).relays(3), file(7000, unicast()));
    add("wifi 18/8 dB, broadcast", () -> wifi(18, 8), file(6000));
    add(
        "tunnel 6M, wifi 18/8 dB",
        () -> wifi(18, 8),
        path -> path.with(unicast()).stream(6 * MBIT, 100, 15));
  }

  private void tunnels() {
    add("tunnel 6M, 50 ms", () -> lines(PAPER, 10), stream(6 * MBIT, 50));
    add("tunnel 4M, no loss", () -> lines(CLEAN, 10), stream(4 * MBIT, 50));
    add("tunnel 4M, 3 relays", () -> lines(PAPER, 10).relays(3), stream(4 * MBIT, 100));
    add("tunnel 4M, 4 sinks", () -> lines(PAPER, 10).sinks(4), stream(4 * MBIT, 100));
    add("tunnel 4M, bursts of 8", () -> lines(PAPER.withBurst(8), 10), stream(4 * MBIT, 100));
    add("tunnel 12M, lines 10M", () -> lines(PAPER, 10), stream(12 * MBIT, 100));
    add(
        "tunnel 12M, relay 2M",
        () -> lines(PAPER, 10),
        path -> path.with(slowRelay(2 * MBIT)).stream(12 * MBIT, 100, 8));
    add("tunnel 4M, shared 24M", () -> shared(PAPER, 24), stream(4 * MBIT, 100));
    add("tunnel 1.4M, shared 6M", () -> shared(PAPER, 6), stream(1_400_000, 100));
    add("tunnel 3M, shared 6M", () -> shared(PAPER, 6), stream(3 * MBIT, 100));
    add(
        "tunnel 80k, shared 1M, 3 sinks",
        () -> shared(PAPER, 1).sinks(3),
        path -> path.stream(80_000, 200, 40));
    add(
        "tunnel 2M, shared 24M, beside TCP",
        () -> shared(PAPER, 24),
        path -> path.with(tcpAfter(0)).stream(2 * MBIT, 300, 8));
  }

  /** At each rate, one stream takes about half of the channel, and one would need all and more. */
  private void tunnelsBesideFiles() {
    beside("2M, shared 12M", 12, 2 * MBIT, 100, 8);
    beside("6M, shared 12M", 12, 6 * MBIT, 100, 8);
    beside("1M, shared 6M", 6, MBIT, 100, 8);
    beside("150k, shared 1M", 1, 150_000, 400, 60);
    beside("600k, shared 1M", 1, 600_000, 400, 60);
  }

  private void beside(String name, int channelMbit, long stream, int deadlineMs, int seconds) {
    for (FileSource where : new FileSource[] {FileSource.OWN_HOST, FileSource.TUNNELS_HOST}) {
      String hosts = where == FileSource.OWN_HOST ? ", two hosts" : ", one host";
      for (int part = 0; part < 2; part++) {
        int which = part;
        add(
            "both " + name + hosts + (part == 0 ? ": tunnel" : ": file"),
            () -> shared(PAPER, channelMbit),
            path -> path.streamBesideFile(stream, deadlineMs, seconds, where).get(which));
      }
    }
  }

  private void add(String name, Supplier<NetworkBuilder> plan, Function<ScoredPath, Score> run) {
    rows.put(name, seed -> run.apply(new ScoredPath(plan.get(), seed)));
  }

  private static NetworkBuilder lines(LinkSettings links, int mbit) {
    return over(links).lines(mbit * MBIT);
  }

  private static NetworkBuilder shared(LinkSettings links, int mbit) {
    return over(links).shared(mbit * MBIT);
  }

  private static NetworkBuilder wifi(double hopDb, double twoHopsDb) {
    return TestNetwork.overWifi(WifiSettings.of(hopDb, hopDb, twoHopsDb));
  }

  private static Consumer<ScoredPath> unicast() {
    return path -> path.net.network.unicastHopByHop();
  }

  private static Consumer<ScoredPath> unicastWithPing() {
    return unicast().andThen(ScoredPath::ping);
  }

  private static LinkSettings delayed(int ms) {
    return PAPER.withDelay(Duration.ofMillis(ms));
  }

  private static Function<ScoredPath, Score> file(int packets) {
    return path -> path.file(packets);
  }

  private static Function<ScoredPath, Score> file(int packets, Consumer<ScoredPath> setUp) {
    return path -> path.with(setUp).file(packets);
  }

  private static Function<ScoredPath, Score> given(int mbit, int packets) {
    return path -> path.capped(mbit * MBIT).file(packets);
  }

  private static Function<ScoredPath, Score> stream(long bitsPerSecond, int deadlineMs) {
    return path -> path.stream(bitsPerSecond, deadlineMs, 8);
  }

  private static Consumer<ScoredPath> eachSender(BiConsumer<TestNetwork, Host> change) {
    return path -> path.senders().forEach(host -> change.accept(path.net, host));
  }

  private static Consumer<ScoredPath> policer(long rate) {
    return eachSender((net, host) -> net.policer(host, rate, 10 * ScoredPath.MTU));
  }

  private static Consumer<ScoredPath> rateAfter(int seconds, long rate) {
    return eachSender(
        (net, host) -> net.network.after(seconds * SECOND, () -> net.line(host).setRate(rate)));
  }

  private static Consumer<ScoredPath> lossAfter(int seconds, double loss) {
    return path ->
        path.net.network.after(seconds * SECOND, () -> path.net.emulator.setLoss(Link.SR, loss));
  }

  private static Consumer<ScoredPath> slowRelay(long rate) {
    return path -> path.net.line(path.relays.get(0).host()).setRate(rate);
  }

  private static Consumer<ScoredPath> relayUnicasts() {
    return path -> path.relays.get(0).unicastTo(path.sinks.get(0));
  }

  private static Consumer<ScoredPath> tcpAfter(long delayNs) {
    return path ->
        path.net.network.after(delayNs, () -> new TcpFlow(path.net.network, path.route()));
  }

  private static void jitter(ScoredPath path) {
    path.net.jitter(path.sources.get(0).host(), 50 * MS);
  }

  private static void busyHosts(ScoredPath path) {
    path.sources.forEach(path.net::keepPreempting);
    path.relays.forEach(path.net::keepPreempting);
    path.sinks.forEach(path.net::keepPreempting);
  }
}
