package batsnet.internal.testbed.medium;

import batsnet.internal.emulation.Topology;
import java.util.ArrayList;
import java.util.List;

/**
 * A steady stream of 1,500-byte IP packets along a row of hosts on a {@link WifiChannel}, in
 * virtual time. Each host passes on what it gets from the one before. {@code tools/wifi-n-flood.cc}
 * sends the same stream through ns-3, so that the two models can be compared.
 */
public record WifiFlood(WifiSettings settings, int hops, boolean unicast, long bitsPerSecond) {
  private static final int PACKET_BYTES = 1500;

  /**
   * What one run measured.
   *
   * @param megabits the rate of the IP packets that reached the last host
   * @param delayMs their median delay
   * @param tailDelayMs the delay that 95% of them stayed within
   * @param aggregate the mean number of packets in the first host's transmissions
   */
  public record Result(double megabits, double delayMs, double tailDelayMs, double aggregate) {}

  public Result run(int seconds, long seed) {
    return new Stream(seed).run(seconds);
  }

  private final class Stream {
    private final EventQueue events = new EventQueue();
    private final WifiChannel channel;
    private final List<Host> hosts = new ArrayList<>();
    private final List<Long> delaysNs = new ArrayList<>();

    Stream(long seed) {
      channel = new WifiChannel(events, (a, b) -> null, new Topology(hops - 1, 1), settings, seed);
      for (int site = 0; site <= hops; site++) {
        hosts.add(new Host(site, site));
        channel.attach(hosts.get(site));
      }
    }

    Result run(int seconds) {
      offer();
      events.runUntil(seconds * 1_000_000_000L);
      delaysNs.sort(null);
      return new Result(
          delaysNs.size() * PACKET_BYTES * 8.0 / seconds / 1e6,
          delayMs(50),
          delayMs(95),
          channel.framesPerTransmission(hosts.get(0)));
    }

    private double delayMs(int percentile) {
      return delaysNs.isEmpty()
          ? Double.NaN
          : delaysNs.get(delaysNs.size() * percentile / 100) / 1e6;
    }

    private void offer() {
      channel.send(new Packet(0, events.nowNs()));
      events.after(PACKET_BYTES * 8_000_000_000L / bitsPerSecond, this::offer);
    }

    private final class Packet implements LinkFrame {
      private final int site;
      private final long offeredNs;

      Packet(int site, long offeredNs) {
        this.site = site;
        this.offeredNs = offeredNs;
      }

      @Override
      public Host sender() {
        return hosts.get(site);
      }

      @Override
      public int wireBytes() {
        return PACKET_BYTES;
      }

      @Override
      public boolean isUnicast() {
        return unicast;
      }

      @Override
      public boolean isFor(Host host) {
        return host.site() == site + 1;
      }

      @Override
      public void arriveAt(Host host) {
        if (host.site() == hops) {
          delaysNs.add(events.nowNs() - offeredNs);
        } else {
          channel.send(new Packet(host.site(), offeredNs));
        }
      }
    }
  }
}
