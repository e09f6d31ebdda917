package batsnet.internal.map;

import batsnet.internal.transport.BoundedTable;
import batsnet.internal.transport.NodeContext;
import batsnet.internal.wire.Hop;
import batsnet.internal.wire.NodeState;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The addresses that a node hears from, and which node each belongs to. */
final class Contacts {
  static final long FORGOTTEN_NS = 60_000_000_000L;

  /** A node that is left out of a hello answers it, which tells whether it is still there. */
  private static final long LISTED_NS = 5_000_000_000L;

  /** An address that has let so many greetings pass is shown by its address. */
  private static final int GREETINGS_TO_SHOW = 12;

  private static final class Contact {
    final InetSocketAddress address;
    final boolean onSameHost;

    /** 0 until it has given its number. */
    int node;

    int hop;
    long heardNs;
    int greetings;

    Contact(InetSocketAddress address, boolean onSameHost) {
      this.address = address;
      this.onSameHost = onSameHost;
    }

    /** A node has a port for each destination, so its host and its hop stand for it. */
    int number() {
      return node != 0 ? node : Objects.hash(address.getAddress(), hop) << 1;
    }
  }

  private final BoundedTable<Contact> contacts =
      new BoundedTable<>(2 * NodeState.MAX_ENTRIES, any -> true, any -> {});
  private final NodeContext context;

  Contacts(NodeContext context) {
    this.context = context;
  }

  /** Notes a message from a node. */
  void hear(int node, int hop, InetSocketAddress address) {
    Contact contact = findOrAdd(address);
    if (contact != null) {
      contact.node = node;
      contact.hop = hop;
      contact.heardNs = context.nowNs();
    }
  }

  /** Notes the other end of a flow's link, and returns its number. */
  int meet(StreamMeter meter) {
    Contact contact = findOrAdd(meter.address);
    if (contact == null) {
      return 0;
    }
    contact.hop = meter.hop;
    contact.heardNs = Math.max(contact.heardNs, meter.heardNs);
    return contact.number();
  }

  /** Where a node was last heard from. */
  Optional<InetSocketAddress> addressOf(int node) {
    return newestFirst().filter(each -> each.node == node).map(each -> each.address).findFirst();
  }

  /** The nodes that need not answer a hello. */
  List<Integer> listed() {
    return present().map(each -> each.node).distinct().limit(NodeState.MAX_ENTRIES).toList();
  }

  /** The addresses of the neighbours that take flows, as far as they have just been heard. */
  List<InetSocketAddress> receivers() {
    return present().filter(each -> each.hop != Hop.SOURCE).map(each -> each.address).toList();
  }

  boolean hasLaterHopThan(int hop) {
    return present().anyMatch(each -> each.hop > hop);
  }

  /** The number of the node at an address; 0 if it has given none. */
  int nodeAt(InetSocketAddress address) {
    return contacts.members().stream()
        .filter(each -> each.address.equals(address))
        .mapToInt(each -> each.node)
        .findAny()
        .orElse(0);
  }

  private Stream<Contact> present() {
    return newestFirst()
        .filter(each -> each.node != 0 && context.nowNs() - each.heardNs < LISTED_NS);
  }

  /**
   * Notes a greeting to the other end of a link, and returns how many copies that should have: none
   * if it has given its number or has gone, and one now and then if it seems to run an earlier
   * release.
   */
  int greet(StreamMeter meter) {
    Contact contact = findOrAdd(meter.address);
    if (contact == null || contact.node != 0 || context.nowNs() - meter.heardNs > LISTED_NS) {
      return 0;
    }
    if (++contact.greetings <= 2 * GREETINGS_TO_SHOW) {
      return 3;
    }
    return contact.greetings % GREETINGS_TO_SHOW == 0 ? 1 : 0;
  }

  List<NodeState.Peer> peers() {
    long nowNs = context.nowNs();
    contacts.removeIf(each -> nowNs - each.heardNs > FORGOTTEN_NS);
    Set<Integer> seen = new HashSet<>();
    return newestFirst()
        .filter(
            each ->
                (each.node != 0 || each.greetings > GREETINGS_TO_SHOW) && seen.add(each.number()))
        .limit(NodeState.MAX_ENTRIES)
        .map(
            each ->
                new NodeState.Peer(
                    each.number(),
                    each.node != 0 ? "" : NetUtil.toAddressString(each.address.getAddress()),
                    each.hop,
                    each.onSameHost,
                    (int) ((nowNs - each.heardNs) / 1_000_000)))
        .toList();
  }

  private Stream<Contact> newestFirst() {
    return contacts.members().stream().sorted(Comparator.comparingLong(each -> -each.heardNs));
  }

  private @Nullable Contact findOrAdd(InetSocketAddress address) {
    long key = (long) address.getAddress().hashCode() << Short.SIZE | address.getPort();
    Contact contact = contacts.hear(key, context.nowNs());
    if (contact == null && contacts.makeRoomFor(key, context.nowNs())) {
      contact = new Contact(address, context.host().hasAddress(address.getAddress()));
      contacts.add(key, contact, context.nowNs());
    }
    return contact;
  }
}
