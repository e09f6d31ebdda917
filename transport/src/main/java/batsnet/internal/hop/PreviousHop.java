package batsnet.internal.hop;

import batsnet.internal.link.ArrivalLog;
import batsnet.internal.link.Arrivals;
import batsnet.internal.link.LinkCounts;
import batsnet.internal.link.SequenceWindow;
import batsnet.internal.transport.Inbound;
import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.HopReport;
import batsnet.internal.wire.Limits;
import batsnet.internal.wire.ReportSpacing;
import batsnet.internal.wire.Role;
import java.net.InetSocketAddress;

/** One earlier node whose packets of a flow arrive here, and when a report to it is due. */
public final class PreviousHop {
  /** A report follows at least this many packets and this many bytes, times the spacing. */
  private static final int REPORT_PACKETS = 16;

  private static final int REPORT_BYTES = 18_000;

  // On a slow link it follows fewer: once their number times the time they took reaches this.
  private static final int FEWEST_PACKETS = 4;
  private static final long PACKET_NS = 2_000_000_000;

  // A sender that falls quiet for this many of its usual gaps gets a report on its last packets.
  private static final int QUIET_GAPS = 8;
  private static final long MIN_QUIET_NS = 5_000_000;
  private static final long MAX_QUIET_NS = 1_000_000_000;

  // The usual gap is a mean over this many, of which the first few are taken as they come.
  private static final int MEAN_GAPS = 64;
  private static final int FIRST_GAPS = 8;

  /** Probes come in copies, and draw no more than one report in this time. */
  private static final long PROBE_REPORT_NS = 250_000_000;

  /** A relay that stands by, or is silent, needs only to hear that it still may. */
  private static final int STANDBY_SPACING = 8;

  // A sender is silent once others have gone on for this long and this many packets without it.
  private static final long SILENT_NS = 500_000_000;
  private static final int SILENT_PACKETS = 48;
  private static final long LONGEST_COUNTED_GAP_NS = 100_000_000;

  /** A change is listed in this many reports on a clean link, and in more as the loss rises. */
  private static final int FEWEST_LISTINGS = 3;

  private static final int MOST_LISTINGS = 16;

  /** Over a link that fades, it is listed while this many batches pass, as a relay keeps them. */
  private static final int LISTED_BATCHES = 64;

  // The loss is a mean over this many packets, and starts as if a few had all arrived.
  private static final int MEAN_PACKETS = 128;
  private static final int PRESUMED_ARRIVALS = 8;

  /** The usual run of losses is a mean over this many. */
  private static final int MEAN_RUNS = 16;

  /** A link that loses less than this is seldom in a run, and gets fewer repeats in proportion. */
  private static final double COMMON_LOSS = 0.1;

  private static final double USUAL_ARRIVALS = 0.65;
  private static final double MISSED_CHANGES = 0.01;

  private final long sender;
  private final int hop;
  private final boolean readsReports;

  /** Whether the flow is a tunnel, which asks for each report itself, at its deadline's pace. */
  private final boolean tunnel;

  private final boolean wayBack;
  private final long[] reportsNs = new long[LISTED_BATCHES + 1];
  private InetSocketAddress address;
  private SequenceWindow window;
  private ArrivalLog arrivals;

  private long heardNs;
  private double gapNs;
  private int gaps;
  private double lossShare;
  private int weighedPackets = PRESUMED_ARRIVALS;
  private double lossRun;
  private int runs;
  private long passedOverNs;
  private int passedOverPackets;

  private int spacing = 1;
  private int reports;

  /** How many reports a pause draws: enough to outlast a usual run of losses. */
  private int repeats;

  private int ownPackets;
  private int overheardPackets;
  private int packetBytes;
  private boolean standby;
  private boolean saidStandby;
  private boolean urgent;

  PreviousHop(Inbound first, long nowNs) {
    sender = first.packet().sender();
    hop = first.packet().hop();
    readsReports = first.packet().declaresHop();
    tunnel = first.packet().type().isTunnelData();
    wayBack = !first.packet().type().towardSink();
    address = first.address();
    window = first.window();
    arrivals = first.arrivals();
    heardNs = nowNs;
  }

  public long sender() {
    return sender;
  }

  /** The sender's {@link Hop}. */
  public int hop() {
    return hop;
  }

  /** False for release 0.1.0, which knows no {@link HopReport}. */
  public boolean readsReports() {
    return readsReports;
  }

  /** Where its newest packet came from, so that a peer may change its address. */
  public InetSocketAddress address() {
    return address;
  }

  public SequenceWindow window() {
    return window;
  }

  /** The share of its packets that has lately been lost; a rough figure. */
  public double loss() {
    return lossShare;
  }

  /** The share of the usual wait to leave between replies. Over a bad link, more must be sent. */
  public double replyShare() {
    return Math.min(1, (1 - lossShare) / USUAL_ARRIVALS);
  }

  /** The {@link ReportSpacing} that it has asked for. */
  public int spacing() {
    return spacing;
  }

  /** Takes this sender's newest packet, and returns how many packets that stands for. */
  int hear(Inbound in, long nowNs) {
    address = in.address();
    window = in.window();
    arrivals = in.arrivals();
    int packets = Math.max(1, Math.min(REPORT_PACKETS, arrivals.lastStep()));
    measureGap(nowNs - heardNs);
    weighedPackets = Math.min(MEAN_PACKETS, weighedPackets + packets);
    lossShare += ((packets - 1) - packets * lossShare) / weighedPackets;
    if (packets > 1) {
      runs = Math.min(MEAN_RUNS, runs + 1);
      lossRun += (Math.min(arrivals.lastStep() - 1, 4 * REPORT_PACKETS) - lossRun) / runs;
    }
    heardNs = nowNs;
    boolean probe = in.packet().type().isProbe();
    repeats = (int) (lossRun * Math.min(1, lossSoFar() / COMMON_LOSS));
    ownPackets += probe && reports > 0 && nowNs - reportedNs() < PROBE_REPORT_NS ? 0 : packets;
    packetBytes = in.packet().type().isData() ? in.wireBytes() : packetBytes;
    passedOverNs = 0;
    passedOverPackets = 0;
    return packets;
  }

  /** Notes another sender's packet, which came {@code gapNs} after the flow's last. */
  void passOver(int packets, boolean fromEarlierHop, long gapNs) {
    passedOverNs += Math.min(gapNs, LONGEST_COUNTED_GAP_NS);
    passedOverPackets = Math.min(Short.MAX_VALUE, passedOverPackets + packets);
    overheardPackets = Math.min(Short.MAX_VALUE, overheardPackets + (fromEarlierHop ? packets : 0));
  }

  boolean isSilent() {
    return passedOverNs > SILENT_NS && passedOverPackets >= SILENT_PACKETS;
  }

  /** Whether another relay at the same hop, whose packet has just come, should take over. */
  boolean givesWay(long nowNs) {
    return nowNs - heardNs > SILENT_NS + (tunnel ? 0 : 2 * QUIET_GAPS * gapNs);
  }

  /** Whether it has been silent for far longer than a relay with nothing to say would be. */
  boolean isGone() {
    return passedOverNs > 10 * SILENT_NS && passedOverPackets >= 20 * SILENT_PACKETS;
  }

  long heardNs() {
    return heardNs;
  }

  void setSpacing(int spacing) {
    this.spacing = spacing;
  }

  void setStandby(boolean standby) {
    urgent |= standby != this.standby;
    this.standby = standby;
  }

  void requestReport() {
    urgent = true;
  }

  /** When the next report is due, unless more packets come. */
  long dueNs(long nowNs) {
    if (tunnel) {
      return urgent || (standby && ownPackets > 0) ? nowNs : Long.MAX_VALUE;
    }
    int packets = Math.max(ownPackets, overheardPackets);
    int factor = spacing * (saidStandby || isSilent() ? STANDBY_SPACING : 1);
    long sinceNs = nowNs - reportedNs();
    if (urgent
        || packets >= interval() * factor
        || (packets >= FEWEST_PACKETS * factor
            && sinceNs >= PACKET_NS / packets * factor * factor)) {
      return nowNs;
    }
    boolean owed = ownPackets > 0 || repeats > 1;
    return owed ? heardNs + Math.min(MAX_QUIET_NS, quietNs() * factor) : Long.MAX_VALUE;
  }

  /** Writes a report, and addresses it. */
  void report(
      Outbound out, Role role, long transfer, LinkCounts overheard, Holdings holdings, long nowNs) {
    saidStandby = standby || holdings.standsBy();
    LinkCounts counts = window.finalCounts();
    Arrivals seen =
        tunnel
            ? arrivals.describeBriefly(sender, counts, nowNs)
            : arrivals.describe(sender, counts, nowNs);
    HopReport report = new HopReport(seen, overheard, holdings.onward(), saidStandby, spacing);
    if (wayBack) {
      report.writeForWayBack(out.packet(), role, transfer);
    } else {
      report.write(out.packet(), role, transfer);
      out.replyTo(address);
    }
    reports++;
    Holdings.Batches batches = holdings.batches();
    if ((tunnel || hop != Hop.SOURCE) && batches != null) {
      int listings = listings(batches.batchSize());
      BatchEntries entries = out.packet().entries();
      entries.begin(batches.newest(), batches.batchSize(), reports, listings);
      batches.list(entries, reportsNs[Math.floorMod(reports - listings, reportsNs.length)]);
    }
    reportsNs[Math.floorMod(reports, reportsNs.length)] = nowNs;
    ownPackets = 0;
    overheardPackets = 0;
    repeats = Math.max(0, repeats - 1);
    urgent = false;
  }

  /** The share of all its packets that has been lost. */
  public double lossSoFar() {
    LinkCounts counts = window.counts();
    return Integer.toUnsignedLong(counts.lost())
        / (double) Math.max(1, Integer.toUnsignedLong(counts.sent()));
  }

  private long quietNs() {
    return Math.max(MIN_QUIET_NS, (long) (QUIET_GAPS * gapNs));
  }

  private long reportedNs() {
    return reportsNs[Math.floorMod(reports, reportsNs.length)];
  }

  /** Long gaps raise the mean only slowly, so a sender that is held back gets an answer to each. */
  private void measureGap(long sampleNs) {
    gaps = Math.min(MEAN_GAPS, gaps + 1);
    double boundNs =
        gaps <= FIRST_GAPS ? MAX_QUIET_NS / (double) QUIET_GAPS : 4 * gapNs + MIN_QUIET_NS;
    gapNs += (Math.min((double) sampleNs, boundNs) - gapNs) / gaps;
  }

  /** Whether losses come in runs that are long enough to take several reports in a row. */
  private boolean fades() {
    return lossRun >= REPORT_PACKETS;
  }

  /** In how many reports to list a change, taking the way back to be as lossy as the way here. */
  private int listings(int batchSize) {
    double needed = Math.ceil(Math.log(MISSED_CHANGES) / Math.log(Math.min(0.9, lossShare)));
    int usual = (int) Math.max(FEWEST_LISTINGS, Math.min(MOST_LISTINGS, needed));
    if (tunnel || !fades()) {
      return usual;
    }
    int reportsOnThose = LISTED_BATCHES * batchSize / (interval() * spacing);
    return Math.max(usual, Math.min(LISTED_BATCHES, reportsOnThose));
  }

  /**
   * The first reports come sooner, since the sender knows nothing yet. A source needs only its rate
   * from them, and not what is missing, so it gets half as many, unless fades could take so many in
   * a row that it stops.
   */
  private int interval() {
    int usual = Math.max(REPORT_PACKETS, REPORT_BYTES / Math.max(Limits.MIN_MTU, packetBytes));
    usual = Math.max(FEWEST_PACKETS, (int) (usual * replyShare()));
    return Math.min(
        hop == Hop.SOURCE && !fades() ? 2 * usual : usual,
        reports >>> 3 == 0 ? 1 << reports : Integer.MAX_VALUE);
  }
}
