package batsnet.internal.relay.batch;

import batsnet.core.Link;
import batsnet.internal.code.Recoder;
import batsnet.internal.code.Subspace;
import batsnet.internal.hop.Coverage;
import batsnet.internal.hop.Deficit;
import batsnet.internal.hop.NextHops;
import batsnet.internal.relay.tuning.MeasuredHop;
import batsnet.internal.wire.BatchEntries;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import batsnet.relay.Policy;
import batsnet.relay.RelaySettings;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** One place in a {@link BatchBuffer}: a batch's packets, and what each next hop lacks of them. */
final class HeldBatch {
  /** However it is reported on, a batch is sent no more often than this, in units of M. */
  private static final int MAX_SENDS = 32;

  final int place;

  private final int batchSize;
  private final Recoder recoder;
  private final @Nullable Deficit[] deficits = new Deficit[NextHops.MAX];

  /** The span of the packets that came from other nodes than the nearest earlier hop. */
  private final Subspace overheard;

  private int id;
  private int block;
  private int blockPackets;
  private int degree;
  private long serial;
  private double dither;
  private boolean ended;
  private int sent;

  /** The rows that have been repeated, or have gone into a combination. */
  private int rowsPassedOn;

  private long changedNs;
  private long overheardNs;

  HeldBatch(int place, Recoder recoder, int batchSize) {
    this.place = place;
    this.recoder = recoder;
    this.batchSize = batchSize;
    this.overheard = new Subspace(batchSize);
  }

  /** Forgets the batch that was here, for the one that {@code data} belongs to. */
  void start(Data data, long serial, double dither) {
    recoder.clear();
    overheard.setUnits(0);
    // A slot that is vacant now may pass to the next hop of a new route.
    for (Deficit each : deficits) {
      if (each != null) {
        each.clear();
      }
    }
    id = data.batch();
    block = data.block();
    blockPackets = data.packets();
    degree = data.degree();
    this.serial = serial;
    this.dither = dither;
    ended = false;
    sent = 0;
    rowsPassedOn = 0;
  }

  /** Starts to follow a node that has just reported for the first time. */
  void welcome(MeasuredHop hop, boolean wanted, RelaySettings settings) {
    Deficit deficit = deficit(hop);
    deficit.clear();
    for (int row = 0; row < recoder.rank(); row++) {
      deficit.received(0, hop.loss(Link.SD, settings));
    }
    if (!wanted) {
      deficit.close();
    }
  }

  /** Takes a packet of this batch, and tells whether it raised the rank. */
  boolean add(
      Packet packet,
      boolean fromNearest,
      List<MeasuredHop> nextHops,
      RelaySettings settings,
      long nowNs) {
    Data data = packet.data();
    byte[] bytes = packet.bytes();
    changedNs = nowNs;
    boolean innovative;
    if (packet.type() == PacketType.SOURCE_DATA) {
      int index = data.index();
      innovative = recoder.add(index, bytes, data.payloadOffset());
      overheard.addUnit(index);
    } else {
      innovative = recoder.addRecoded(bytes, Data.COEFFICIENTS, data.payloadOffset());
      if (innovative && !fromNearest) {
        overheard.add(bytes, Data.COEFFICIENTS);
        overheardNs = nowNs;
      }
    }
    for (int i = 0; innovative && i < nextHops.size(); i++) {
      MeasuredHop hop = nextHops.get(i);
      if (fromNearest) {
        deficit(hop).received(nowNs, hop.loss(Link.SD, settings));
      } else {
        deficit(hop).receivedFromAfar(nowNs);
      }
    }
    return innovative;
  }

  /** Fills in a packet that has been begun, and will be sent under the number {@code sequence}. */
  void send(
      Packet packet,
      int sequence,
      List<MeasuredHop> nextHops,
      RelaySettings settings,
      RandomGenerator random) {
    Data data = packet.data();
    data.label(block, id, blockPackets, degree);
    if (settings.policy() == Policy.FORWARD && hasRowsToPassOn()) {
      recoder.repeat(rowsPassedOn++, packet.bytes(), Data.COEFFICIENTS, data.payloadOffset());
    } else {
      recoder.recode(random, packet.bytes(), Data.COEFFICIENTS, data.payloadOffset());
      rowsPassedOn = recoder.rank();
    }
    sent++;
    for (int i = 0; i < nextHops.size(); i++) {
      deficit(nextHops.get(i)).sent(sequence, nextHops.get(i).loss(Link.RD, settings));
    }
  }

  /** Takes a next hop's entry on this batch. */
  void hear(MeasuredHop hop, BatchEntries entry, long nowNs) {
    Deficit deficit = deficit(hop);
    int known = deficit.overheard().rank();
    boolean wanted = deficit.isWanted();
    deficit.hear(entry.rank());
    entry.addTo(deficit.overheard());
    overheardNs = deficit.overheard().rank() > known ? nowNs : overheardNs;
    changedNs = deficit.isWanted() != wanted ? nowNs : Math.max(changedNs, overheardNs);
  }

  /** Brings a next hop's deficit up to date with its latest report. */
  void update(MeasuredHop hop, Coverage coverage, Subspace work, RelaySettings settings) {
    deficit(hop)
        .update(coverage, recoder, work, hop.loss(Link.SD, settings), hop.loss(Link.RD, settings));
  }

  /**
   * Tells the hop before what it need not send again, if that has changed: what this relay holds,
   * and what a sole next hop has overheard beyond that.
   */
  void list(BatchEntries entries, long sinceNs, List<MeasuredHop> served, Subspace work) {
    if (changedNs < sinceNs) {
      return;
    }
    int rank = recoder.rank();
    Subspace elsewhere = overheard;
    if (served.size() == 1 && rank < batchSize) {
      Subspace beyond = deficit(served.get(0)).overheard();
      work.set(beyond);
      recoder.addRowsTo(work, rank);
      if (work.rank() > rank) {
        rank = work.rank();
        work.set(beyond);
        work.addAll(overheard);
        elsewhere = work;
      }
    }
    boolean wanted = isWantedBy(served);
    boolean withMixed = wanted && rank < batchSize && overheardNs >= sinceNs;
    entries.append(id, wanted ? rank : BatchEntries.UNWANTED, elsewhere, withMixed);
  }

  Deficit deficit(MeasuredHop hop) {
    Deficit deficit = deficits[hop.slot];
    if (deficit == null) {
      deficit = new Deficit(batchSize);
      deficits[hop.slot] = deficit;
    }
    return deficit;
  }

  boolean isWantedBy(List<MeasuredHop> hops) {
    for (int i = 0; i < hops.size(); i++) {
      if (deficit(hops.get(i)).isWanted()) {
        return true;
      }
    }
    return false;
  }

  boolean agreesWith(Data data) {
    return block == data.block() && blockPackets == data.packets() && degree == data.degree();
  }

  /** Says whether the hop before has finished with the batch, for now. */
  void setEnded(boolean ended) {
    this.ended = ended;
  }

  boolean hasEnded() {
    return ended;
  }

  boolean hasRowsToPassOn() {
    return rowsPassedOn < recoder.rank();
  }

  /** Whether another packet can be made of it. */
  boolean canSend() {
    return recoder.rank() > 0 && sent < MAX_SENDS * batchSize;
  }

  /** Whether a budget, whose fraction is a probability, leaves a packet after {@code spent}. */
  boolean isWithin(double budget, int spent) {
    return (int) (budget + dither) > spent;
  }

  int id() {
    return id;
  }

  int block() {
    return block;
  }

  /** K: the size of the batch's block. */
  int blockPackets() {
    return blockPackets;
  }

  /** The order of arrival, which unlike the id neither wraps nor comes from the network. */
  long serial() {
    return serial;
  }

  int rank() {
    return recoder.rank();
  }

  int sent() {
    return sent;
  }
}
