package batsnet.core;

import java.io.IOException;

/** A transfer did not complete. The message is for the user, and {@link #reason} for programs. */
public final class TransferException extends IOException {
  private static final long serialVersionUID = 1;

  /** Why a transfer did not complete. Later releases may add reasons. */
  public enum Reason {
    /** This program cancelled it. */
    CANCELLED,
    /** No sink ever answered: it is off or out of reach, or has another key. */
    NO_ANSWER,
    /** A sink answered, and then the transfer made no progress until the timeout. */
    TIMED_OUT,
    /** The other end gave up or was restarted, and the transfer cannot go on. */
    ABANDONED,
    /** The sink takes no more transfers at present. */
    SINK_BUSY,
    /** The sink has no room for the content. */
    DISK_FULL,
    /** The sink cannot write its output. */
    CANNOT_WRITE,
    /** The source cannot read its input, or the input changed. */
    CANNOT_READ,
    /** The sink is too old for what is asked of it, or writes to a pipe and is sent a folder. */
    UNSUPPORTED,
    /** Something on the path keeps altering the data. */
    CORRUPT
  }

  private final Reason reason;

  public TransferException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
