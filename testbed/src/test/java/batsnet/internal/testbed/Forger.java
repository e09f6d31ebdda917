package batsnet.internal.testbed;

import batsnet.internal.link.LinkCounts;
import batsnet.internal.wire.Authenticator;
import batsnet.internal.wire.Data;
import batsnet.internal.wire.HopKey;
import batsnet.internal.wire.Numbering;
import batsnet.internal.wire.Packet;
import batsnet.internal.wire.PacketType;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Makes bad packets, with the hop key where that makes them worse. */
final class Forger {
  private final Packet packet = new Packet();
  private final Authenticator authenticator;
  private final Numbering numbering;
  private final SplittableRandom random;
  private final InetSocketAddress address;

  Forger(HopKey key, SplittableRandom random, InetSocketAddress address) {
    this.authenticator = new Authenticator(key);
    this.numbering = new Numbering(random);
    this.random = random;
    this.address = address;
  }

  Datagram noise() {
    return datagram(bytes(random.nextInt(200)));
  }

  Datagram truncated(Datagram real) {
    return datagram(Arrays.copyOf(real.bytes, random.nextInt(real.bytes.length)));
  }

  Datagram replayed(Datagram real) {
    return datagram(real.bytes);
  }

  /** A well-signed packet with random fields, which are often within the format's limits. */
  Datagram absurd(long transfer) {
    int batchSize = 4 << random.nextInt(4);
    switch (random.nextInt(5)) {
      case 0 -> {
        PacketType type = PacketType.values()[random.nextInt(PacketType.values().length)];
        packet.wrap(type, transfer, bytes(random.nextBoolean() ? 25 : random.nextInt(90)));
      }
      case 1 -> {
        packet.version1Report().begin(transfer, small(), batchSize, random.nextInt(60));
        packet
            .version1Report()
            .setRelay(small(), small(), new LinkCounts(small(), small(), small()));
      }
      default -> data(transfer, batchSize);
    }
    (random.nextInt(4) == 0 ? new Numbering(random) : numbering).stamp(packet);
    authenticator.sign(packet);
    return datagram(Arrays.copyOf(packet.bytes(), packet.length()));
  }

  /** Numbers and signs any packet, as a node of release 0.1.0 does. */
  Datagram signed(Packet any) {
    numbering.stamp(any);
    authenticator.sign(any);
    return datagram(Arrays.copyOf(any.bytes(), any.length()));
  }

  /** Changes a data packet's payload in place, and signs it again. */
  void alter(Datagram real) {
    load(real);
    flip(real, packet.data().payloadOffset(), 1);
  }

  /** Flips some bits of one byte in place, and signs the packet again. */
  void flip(Datagram real, int offset, int bits) {
    load(real);
    packet.bytes()[offset] ^= (byte) bits;
    authenticator.sign(packet);
    System.arraycopy(packet.bytes(), 0, real.bytes, 0, real.bytes.length);
  }

  private void load(Datagram real) {
    packet.setLength(real.bytes.length);
    System.arraycopy(real.bytes, 0, packet.bytes(), 0, real.bytes.length);
  }

  private void data(long transfer, int batchSize) {
    Data data = packet.data();
    PacketType type = random.nextBoolean() ? PacketType.SOURCE_DATA : PacketType.RELAY_DATA;
    data.begin(type, transfer, batchSize, 32 << random.nextInt(2));
    data.label(small(), small(), random.nextBoolean() ? 4096 : small(), small());
    data.setIndex(random.nextInt(batchSize));
  }

  private int small() {
    return random.nextInt(8) == 0 ? random.nextInt() : random.nextInt(12);
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  /** The type serves only to route a packet, and these are handed to their target. */
  private Datagram datagram(byte[] bytes) {
    return new Datagram(PacketType.SOURCE_DATA, bytes, address, null);
  }
}
