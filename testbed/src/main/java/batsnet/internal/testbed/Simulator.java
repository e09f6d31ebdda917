package batsnet.internal.testbed;

import batsnet.core.Link;
import batsnet.core.PerLink;
import batsnet.internal.code.Codec;
import batsnet.internal.emulation.CutSetBound;
import batsnet.internal.emulation.LinkEmulator;
import batsnet.internal.gf.Kernels;
import batsnet.internal.relay.RelayNode;
import batsnet.internal.sink.SinkNode;
import batsnet.internal.sink.SinkObserver;
import batsnet.internal.sink.SinkSettings;
import batsnet.internal.sink.Store;
import batsnet.internal.source.SourceNode;
import batsnet.internal.source.SourceSettings;
import batsnet.internal.source.input.GeneratedInput;
import batsnet.internal.source.input.Input;
import batsnet.internal.testbed.medium.EventQueue;
import batsnet.internal.testbed.medium.Medium;
import batsnet.internal.testbed.medium.SlottedLines;
import batsnet.internal.wire.EndpointKey;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopKey;
import batsnet.relay.RelaySettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Runs the real source, relays and sinks in virtual time, with short payloads.
 *
 * @param packets F, the input packets of each run
 * @param omega the slots that one of the source's packets takes
 */
public record Simulator(
    Scenario scenario, long packets, double omega, FeedbackMode feedback, TuningMode tuning) {

  private static final int PAYLOAD_BYTES = 64;

  /** A run fails when the source has had no news for this many packet times, or for 30 s. */
  private static final int PATIENCE_PACKETS = 20_000;

  /** How often an oracle tells the relay the true losses, in slots. */
  private static final int ORACLE_SLOTS = 16;

  private static final Codec CODEC = new Codec(Kernels.best());

  /** Makes the runs, side by side on all cores, and calls {@code afterEach} from any of them. */
  public Estimate run(int runs, Runnable afterEach) {
    List<Long> seeds = new SplittableRandom(scenario.seed()).longs(runs).boxed().toList();
    List<Run> results =
        seeds.parallelStream()
            .map(
                seed -> {
                  Run run = new Trial(seed).run();
                  afterEach.run();
                  return run;
                })
            .toList();
    return Estimate.of(this, results);
  }

  /** One run. It notes how things stand whenever a block is solved, and keeps the last. */
  private final class Trial implements SinkObserver {
    private final Audit audit = new Audit();
    private final LinkEmulator emulator;
    private final VirtualNetwork network;
    private final List<VirtualEndpoint<RelayNode>> relays = new ArrayList<>();
    private final VirtualEndpoint<SourceNode> source;
    private long blockPackets;
    private long rank;
    private Run soFar = Run.failed("no block was decoded");

    Trial(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      emulator = new LinkEmulator(scenario.links(), scenario.topology(), random.nextLong());
      EventQueue events = new EventQueue();
      Medium medium =
          scenario.isSlotted()
              ? new SlottedLines(events, emulator::between)
              : scenario.newMedium(events, emulator::between, omega, random.nextLong());
      LinkLayer linkLayer = new LinkLayer(scenario.mtu(), feedback);
      network =
          new VirtualNetwork(events, scenario.topology(), medium, linkLayer, random.nextLong());
      if (scenario.addressing() == Addressing.FOUND) {
        network.findRoutes(scenario.mtu());
      }
      EndpointKey key = EndpointKey.throwaway(random);
      // The last packet has room for the envelope, so that F input packets make a block of F.
      Input input = audit.watch(new GeneratedInput((packets - 1) * PAYLOAD_BYTES + 1, seed));
      SourceSettings sending = sourceSettings();
      SinkSettings receiving =
          new SinkSettings(true, sending.timeout(), feedback == FeedbackMode.IDEAL);
      for (int index = 0; index < scenario.topology().sinks(); index++) {
        Store store = audit.watch(CopyStore.NOWHERE);
        network.startOn(
            network.newHost(scenario.topology().sinkSite(index)),
            key.hopKey(),
            context -> new SinkNode(store, receiving, this, key, CODEC, context));
      }
      for (int hop = Hop.FIRST_RELAY; hop <= scenario.topology().relays(); hop++) {
        startRelay(hop, key.hopKey());
      }
      source =
          network.start(
              key.hopKey(), context -> new SourceNode(input, sending, key, CODEC, context));
      if (scenario.addressing() == Addressing.UNICAST) {
        network.unicastHopByHop();
      }
    }

    private void startRelay(int hop, HopKey key) {
      RelaySettings settings = settingsAt(hop, 0);
      relays.add(
          network.start(key, context -> new RelayNode(settings, hop, Kernels.best(), context)));
    }

    Run run() {
      if (tuning == TuningMode.ORACLE) {
        tellTrueLosses();
      }
      network.runUntil(source.node().done()::isDone, Long.MAX_VALUE / 2);
      if (source.node().done().join() instanceof SourceNode.Failed failed) {
        return Run.failed(failed.message());
      }
      return audit.passes() ? soFar : Run.failed(Testbed.COPY_DIFFERS);
    }

    @Override
    public void solved(int packets, int rank, long agoNs) {
      this.blockPackets += packets;
      this.rank += rank;
      soFar =
          new Run(
              Math.max(soFar.durationNs(), network.nowNs() - agoNs),
              emulator
                  .replayedCapacity(new CutSetBound(scenario.topology(), scenario.medium(), omega))
                  .orElse(Double.NaN),
              (double) this.rank / blockPackets - 1,
              source.node().packetsSent(),
              relays.stream().mapToLong(relay -> relay.node().status().packetsSent()).sum(),
              null);
    }

    private void tellTrueLosses() {
      for (VirtualEndpoint<RelayNode> relay : relays) {
        RelaySettings truth = settingsAt(relay.node().hop(), network.nowNs());
        if (!truth.equals(relay.node().settings())) {
          relay.tell(node -> node.change(truth));
        }
      }
      network.after(ORACLE_SLOTS * scenario.slotNs(), this::tellTrueLosses);
    }
  }

  private SourceSettings sourceSettings() {
    long rate = scenario.sourceCap(omega);
    long patienceNs = (long) (PATIENCE_PACKETS * Math.max(1, omega) * scenario.slotNs());
    Duration timeout =
        Duration.ofNanos(Math.max(30_000_000_000L, patienceNs))
            .plus(scenario.links().delay().multipliedBy(4L * (scenario.topology().relays() + 1)));
    return new SourceSettings(
        scenario.batchSize(),
        scenario.mtu(),
        PAYLOAD_BYTES,
        rate,
        timeout,
        scenario.topology().sinks());
  }

  /** A relay's settings, with the losses of a moment pinned unless it is to measure them. */
  private RelaySettings settingsAt(int hop, long elapsedNs) {
    RelaySettings settings = scenario.relay();
    if (tuning != TuningMode.LIVE) {
      PerLink loss = scenario.links().lossAt(elapsedNs);
      for (Link link : Link.values()) {
        // A later relay's own source is the relay before it.
        Link actual = link == Link.SR && hop > Hop.FIRST_RELAY ? Link.RD : link;
        settings = settings.withPinnedLoss(link, loss.get(actual));
      }
    }
    return settings;
  }
}
