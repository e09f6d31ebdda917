package batsnet.internal.route;

import batsnet.internal.transport.Outbound;
import batsnet.internal.wire.Role;
import batsnet.internal.wire.RoutingMessage;
import batsnet.internal.wire.RoutingMessage.Answer;
import batsnet.internal.wire.RoutingMessage.Query;
import batsnet.internal.wire.RoutingPacket;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes messages across one link, and repeats each until it is acknowledged. */
final class Courier {
  static final int TRIES = 10;

  /**
   * The low bits of a serial count a message's tries, so an acknowledgement tells which it answers.
   */
  static final int TRY_BITS = 4;

  static final int MAX_WAITING = 256;

  private record Datagram(RoutingPacket packet, InetSocketAddress address) {}

  private static final class Letter {
    final Adjacency to;
    final RoutingPacket packet;
    final long[] triesNs = new long[TRIES];
    int tries;
    long dueNs;

    Letter(Adjacency to, RoutingPacket packet) {
      this.to = to;
      this.packet = packet;
    }
  }

  private final int node;
  private final Deque<Datagram> datagrams = new ArrayDeque<>();
  private final List<Letter> letters = new ArrayList<>();
  private int serial;

  /** {@code node} is the number of the node that it sends for. */
  Courier(int node) {
    this.node = node;
  }

  /** Sends a message once, ahead of all that are to be acknowledged. */
  void sendOnce(int to, int serial, RoutingMessage message, InetSocketAddress address) {
    if (datagrams.size() < MAX_WAITING) {
      datagrams.add(new Datagram(new RoutingPacket(0, node, to, serial, message), address));
    }
  }

  /** Sends a message in place of any on the same subject that still waits. */
  void sendUntilAcknowledged(Adjacency to, long transfer, RoutingMessage message) {
    letters.removeIf(
        each ->
            each.to == to
                && each.packet.transfer() == transfer
                && subject(each.packet.message()).equals(subject(message)));
    if (letters.size() == MAX_WAITING) {
      letters.remove(0);
    }
    letters.add(
        new Letter(to, new RoutingPacket(transfer, node, to.node, ++serial << TRY_BITS, message)));
  }

  /** Takes an acknowledgement, and returns the message that waited for it, if any. */
  @Nullable RoutingMessage acknowledge(Adjacency from, int answered, long nowNs) {
    for (Letter letter : letters) {
      int index = answered - letter.packet.serial();
      if (letter.to == from && index >= 0 && index < letter.tries) {
        from.timeAcknowledgement(nowNs - letter.triesNs[index]);
        letters.remove(letter);
        return letter.packet.message();
      }
    }
    return null;
  }

  /** When a repeat next falls due; never, if one is due already and only waits for its turn. */
  long wakeNs(long nowNs) {
    long wakeNs = Long.MAX_VALUE;
    for (int i = 0; i < letters.size(); i++) {
      wakeNs = Math.min(wakeNs, letters.get(i).dueNs);
    }
    return wakeNs > nowNs ? wakeNs : Long.MAX_VALUE;
  }

  /** Writes a packet if one is due. */
  boolean poll(Outbound out, Role sender, long nowNs) {
    Datagram next = datagrams.poll();
    for (int i = letters.size() - 1; i >= 0; i--) {
      if (letters.get(i).tries == TRIES && letters.get(i).dueNs <= nowNs) {
        letters.remove(i);
      }
    }
    for (int i = 0; i < letters.size() && next == null; i++) {
      next = letters.get(i).dueNs <= nowNs ? nextTry(letters.get(i), nowNs) : null;
    }
    if (next != null) {
      next.packet.write(out.packet(), sender);
      out.replyTo(next.address);
    }
    return next != null;
  }

  private Datagram nextTry(Letter letter, long nowNs) {
    RoutingPacket first = letter.packet;
    int index = letter.tries++;
    letter.triesNs[index] = nowNs;
    if (index > 0) {
      letter.to.backOff();
    }
    letter.dueNs = nowNs + letter.to.patienceNs();
    var packet =
        new RoutingPacket(
            first.transfer(), node, first.to(), first.serial() + index, first.message());
    return new Datagram(packet, letter.to.address());
  }

  private static List<?> subject(RoutingMessage message) {
    Query query =
        message instanceof Answer answer
            ? answer.query()
            : message instanceof Query asked ? asked : null;
    return query == null ? List.of(message.getClass()) : List.of(message.getClass(), query.path());
  }
}
