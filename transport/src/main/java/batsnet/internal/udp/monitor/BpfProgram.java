package batsnet.internal.udp.monitor;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * Assembles classic BPF, the language of Linux's socket filters. The machine has an accumulator A
 * and an index X, loads big-endian numbers, and jumps only forward. A load beyond the end of a
 * packet drops it.
 */
final class BpfProgram {
  /** The instructions in use, with their codes from linux/filter.h. K is the operand. */
  enum Op {
    /** A = K. */
    CONSTANT(0x00),
    // A = the 4, 2 or 1 bytes at X + K.
    WORD(0x40),
    HALF(0x48),
    BYTE(0x50),
    ADD(0x04),
    AND(0x54),
    SHIFT_LEFT(0x64),
    ADD_X(0x0C),
    /** Between the scratch word K and the registers. */
    STORE(0x02),
    RECALL_X(0x61),
    A_TO_X(0x07),
    X_TO_A(0x87),
    /** Passes the packet's first K bytes, which drops it if K is 0. */
    RETURN(0x06),
    RETURN_A(0x16);

    private final int code;

    Op(int code) {
      this.code = code;
    }
  }

  /** A place to jump to, at most 255 instructions ahead. */
  static final class Label {
    private int index;
  }

  /** Stands for the instruction that follows a jump. */
  static final Label NEXT = new Label();

  private static final int JUMP_IF_EQUAL = 0x15;
  private static final int JUMP_IF_ANY_BIT = 0x45;
  private static final int INSTRUCTION_BYTES = 8;

  private record Instruction(int code, int operand, Label ifTrue, Label ifFalse) {}

  private final List<Instruction> instructions = new ArrayList<>();

  BpfProgram add(Op op) {
    return add(op, 0);
  }

  BpfProgram add(Op op, int operand) {
    return append(op.code, operand, NEXT, NEXT);
  }

  BpfProgram ifEqual(int value, Label then, Label otherwise) {
    return append(JUMP_IF_EQUAL, value, then, otherwise);
  }

  BpfProgram ifAnyBit(int mask, Label then, Label otherwise) {
    return append(JUMP_IF_ANY_BIT, mask, then, otherwise);
  }

  BpfProgram jump(Label target) {
    return ifEqual(0, target, target);
  }

  BpfProgram mark(Label label) {
    label.index = instructions.size();
    return this;
  }

  /** An array of {@code struct sock_filter}, outside the heap. */
  ByteBuffer assemble() {
    ByteBuffer out = ByteBuffer.allocateDirect(INSTRUCTION_BYTES * instructions.size());
    out.order(ByteOrder.nativeOrder());
    for (int i = 0; i < instructions.size(); i++) {
      Instruction each = instructions.get(i);
      out.putShort((short) each.code);
      out.put(skipped(i, each.ifTrue)).put(skipped(i, each.ifFalse)).putInt(each.operand);
    }
    return out.flip();
  }

  private BpfProgram append(int code, int operand, Label ifTrue, Label ifFalse) {
    instructions.add(new Instruction(code, operand, ifTrue, ifFalse));
    return this;
  }

  private static byte skipped(int from, Label target) {
    int count = target.equals(NEXT) ? 0 : target.index - from - 1;
    if (count >>> Byte.SIZE != 0) {
      throw new IllegalStateException("a jump of " + count + " instructions");
    }
    return (byte) count;
  }
}
