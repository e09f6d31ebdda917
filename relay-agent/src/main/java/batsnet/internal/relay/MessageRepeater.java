package batsnet.internal.relay;

import batsnet.internal.wire.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Passes on one kind of a flow's messages unchanged, and repeats each until it is answered or its
 * tries are spent. Only the newest about each sink is kept, and they take turns on one timer, so
 * however many come, they take a bounded share of the link.
 */
final class MessageRepeater {
  private static final int MAX_MESSAGES = 2 * Limits.MAX_SINKS;

  /** In the long run, one message goes in the time of this many full packets. */
  private static final int SLOTS_PER_MESSAGE = 4;

  /** After a pause, this many may go at once. */
  private static final int BURST = 8;

  /** However slow the link, repeats end after this long, so that they die out along a chain. */
  private static final long REPEAT_NS = 1_000_000_000;

  private static final class Message {
    final long sink;
    byte[] body = {};
    int tries;
    long intervalNs;
    long dueNs;
    long takenNs;
    long sentNs;

    /** Whether the message has been sent since it last arrived. */
    boolean passedOn;

    Message(long sink) {
      this.sink = sink;
    }
  }

  /** The messages that wait, with the one that was sent longest ago first. */
  private final List<Message> messages = new ArrayList<>();

  private final long copyNs;
  private long freeNs = Long.MIN_VALUE / 2;

  /** The same message again, within {@code copyNs} of being sent, is taken for a mere copy. */
  MessageRepeater(long copyNs) {
    this.copyNs = copyNs;
  }

  /** Takes a message in place of any earlier one about its sink. */
  void add(long sink, byte[] body, int tries, long intervalNs, long nowNs) {
    Message message = find(sink);
    if (message == null) {
      if (messages.size() == MAX_MESSAGES) {
        messages.remove(Collections.min(messages, Comparator.comparingInt(each -> each.tries)));
      }
      message = new Message(sink);
      messages.add(0, message);
    } else if (Arrays.equals(body, message.body)
        && (!message.passedOn || nowNs - message.sentNs < copyNs)) {
      return;
    }
    message.body = body;
    message.tries = tries;
    message.intervalNs = intervalNs;
    message.takenNs = nowNs;
    message.dueNs = nowNs;
    message.passedOn = false;
  }

  /** Stops repeating the message about a sink, once it has been passed on. */
  void answered(long sink) {
    Message message = find(sink);
    if (message != null && message.passedOn) {
      message.tries = 0;
    }
  }

  /** When the next message should go; never, if none waits. */
  long dueNs() {
    long dueNs = Long.MAX_VALUE;
    for (int i = 0; i < messages.size(); i++) {
      dueNs = messages.get(i).tries > 0 ? Math.min(dueNs, messages.get(i).dueNs) : dueNs;
    }
    return Math.max(dueNs, freeNs);
  }

  /** The body of a message that is due, or null. A full packet takes {@code slotNs}. */
  byte @Nullable [] poll(long slotNs, long nowNs) {
    for (int i = 0; i < messages.size() && nowNs >= freeNs; i++) {
      Message message = messages.get(i);
      if (message.tries > 0 && message.dueNs <= nowNs) {
        message.tries = nowNs - message.takenNs < REPEAT_NS ? message.tries - 1 : 0;
        message.passedOn = true;
        message.sentNs = nowNs;
        message.dueNs = nowNs + message.intervalNs;
        messages.add(messages.remove(i));
        long costNs = SLOTS_PER_MESSAGE * slotNs;
        freeNs = Math.max(freeNs, nowNs - BURST * costNs) + costNs;
        return message.body;
      }
    }
    return null;
  }

  private @Nullable Message find(long sink) {
    for (Message message : messages) {
      if (message.sink == sink) {
        return message;
      }
    }
    return null;
  }
}
