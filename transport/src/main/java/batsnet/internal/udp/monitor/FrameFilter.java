package batsnet.internal.udp.monitor;

import static batsnet.internal.udp.monitor.BpfProgram.NEXT;
import static batsnet.internal.udp.monitor.FrameLayout.DATA;
import static batsnet.internal.udp.monitor.FrameLayout.DESTINATION_PORT;
import static batsnet.internal.udp.monitor.FrameLayout.ETHER_TYPE;
import static batsnet.internal.udp.monitor.FrameLayout.FLAGS;
import static batsnet.internal.udp.monitor.FrameLayout.FRAGMENT_MASK;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4_FRAGMENT;
import static batsnet.internal.udp.monitor.FrameLayout.IPV4_PROTOCOL;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.IPV6_NEXT_HEADER;
import static batsnet.internal.udp.monitor.FrameLayout.KIND;
import static batsnet.internal.udp.monitor.FrameLayout.KIND_MASK;
import static batsnet.internal.udp.monitor.FrameLayout.MOST_EXTRA_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.PROTECTED;
import static batsnet.internal.udp.monitor.FrameLayout.RADIOTAP_LENGTH;
import static batsnet.internal.udp.monitor.FrameLayout.RECEIVER;
import static batsnet.internal.udp.monitor.FrameLayout.SHORTEST_HEADER_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.SNAP;
import static batsnet.internal.udp.monitor.FrameLayout.SNAP_BYTES;
import static batsnet.internal.udp.monitor.FrameLayout.TRANSMITTER;
import static batsnet.internal.udp.monitor.FrameLayout.UDP;
import static batsnet.internal.udp.monitor.FrameLayout.UDP_BYTES;

import batsnet.internal.udp.monitor.BpfProgram.Label;
import batsnet.internal.udp.monitor.BpfProgram.Op;
import batsnet.internal.wire.Packet;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Has the kernel pass only batsnet's frames between other hosts. Broadcasts and this host's own
 * frames reach the UDP sockets anyway, and other people's traffic never leaves the kernel. An
 * A-MSDU is judged by its first packet.
 *
 * @param port the UDP port that a packet must be for
 * @param ownAddresses this host's MAC addresses, of which the first {@link #MAX_ADDRESSES} count
 * @param showsEncryption whether to pass the first two bytes of this host's encrypted frames too
 */
public record FrameFilter(int port, List<Long> ownAddresses, boolean showsEncryption) {
  /** With more, a jump would be too long. */
  static final int MAX_ADDRESSES = 12;

  private static final int GROUP_BIT = 0x01;

  ByteBuffer compile() {
    Label own = new Label();
    Label drop = new Label();
    BpfProgram program = new BpfProgram();
    skipRadiotap(program);
    program.add(Op.BYTE, KIND).add(Op.AND, KIND_MASK).ifEqual(DATA, NEXT, drop);
    ownAddresses.stream().limit(MAX_ADDRESSES).forEach(each -> findAddress(program, each, own));
    program.add(Op.BYTE, RECEIVER).ifAnyBit(GROUP_BIT, drop, NEXT);
    program.add(Op.BYTE, FLAGS).ifAnyBit(PROTECTED, drop, NEXT);
    skipToSnap(program, drop);
    skipToUdp(program, drop);
    program.add(Op.HALF, DESTINATION_PORT).ifEqual(port, NEXT, drop);
    program.add(Op.BYTE, UDP_BYTES).add(Op.AND, 0xF0).ifEqual(Packet.MARK, NEXT, drop);
    program.add(Op.RETURN, Integer.MAX_VALUE);

    program.mark(own);
    if (showsEncryption) {
      program.add(Op.BYTE, FLAGS).ifAnyBit(PROTECTED, NEXT, drop);
      program.add(Op.X_TO_A).add(Op.ADD, FLAGS + 1).add(Op.RETURN_A);
    }
    return program.mark(drop).add(Op.RETURN, 0).assemble();
  }

  /** Leaves X, which starts at 0, at the 802.11 header. */
  private static void skipRadiotap(BpfProgram program) {
    program.add(Op.BYTE, RADIOTAP_LENGTH + 1).add(Op.SHIFT_LEFT, Byte.SIZE).add(Op.STORE);
    program.add(Op.BYTE, RADIOTAP_LENGTH).add(Op.RECALL_X).add(Op.ADD_X).add(Op.A_TO_X);
  }

  private static void findAddress(BpfProgram program, long address, Label found) {
    for (int field : new int[] {RECEIVER, TRANSMITTER}) {
      Label other = new Label();
      program.add(Op.WORD, field).ifEqual((int) (address >>> Short.SIZE), NEXT, other);
      program.add(Op.HALF, field + Integer.BYTES).ifEqual((int) address & 0xFFFF, found, NEXT);
      program.mark(other);
    }
  }

  private static void skipToSnap(BpfProgram program, Label drop) {
    Label found = new Label();
    for (int extra = 0; extra <= MOST_EXTRA_BYTES; extra += 2) {
      Label further = new Label();
      program.add(Op.WORD, SHORTEST_HEADER_BYTES + extra).ifEqual(SNAP, NEXT, further);
      program.add(Op.CONSTANT, SHORTEST_HEADER_BYTES + extra).jump(found).mark(further);
    }
    program.jump(drop).mark(found).add(Op.ADD_X).add(Op.A_TO_X);
  }

  private static void skipToUdp(BpfProgram program, Label drop) {
    Label ipv6 = new Label();
    Label measured = new Label();
    program.add(Op.HALF, ETHER_TYPE).ifEqual(IPV6, ipv6, NEXT).ifEqual(IPV4, NEXT, drop);
    program.add(Op.BYTE, SNAP_BYTES + IPV4_PROTOCOL).ifEqual(UDP, NEXT, drop);
    program.add(Op.HALF, SNAP_BYTES + IPV4_FRAGMENT).ifAnyBit(FRAGMENT_MASK, drop, NEXT);
    program.add(Op.BYTE, SNAP_BYTES).add(Op.AND, 0x0F).add(Op.SHIFT_LEFT, 2).jump(measured);

    program.mark(ipv6).add(Op.BYTE, SNAP_BYTES + IPV6_NEXT_HEADER).ifEqual(UDP, NEXT, drop);
    program.add(Op.CONSTANT, IPV6_BYTES);
    program.mark(measured).add(Op.ADD, SNAP_BYTES).add(Op.ADD_X).add(Op.A_TO_X);
  }
}
