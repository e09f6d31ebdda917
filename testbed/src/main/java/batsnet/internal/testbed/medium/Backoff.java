package batsnet.internal.testbed.medium;

import java.util.random.RandomGenerator;

/**
 * Decides when a radio gets its turn under 802.11's distributed coordination function: after a
 * random number of slots, which are counted only while the channel is quiet.
 */
final class Backoff {
  /** The radio that waits for a turn. */
  interface Contender {
    /** Whether the radio is free, and senses nothing on the channel. */
    boolean isQuiet();

    boolean hasFrames();

    void takeTurn();
  }

  private final EventQueue events;
  private final long slotNs;
  private final RandomGenerator random;
  private final Contender radio;
  private int slots;

  /** When the countdown starts or resumes, if the channel stays quiet. */
  private long countdownNs;

  /** Numbers the countdowns, so that the timer of one that was interrupted does nothing. */
  private long countdowns;

  Backoff(EventQueue events, long slotNs, RandomGenerator random, Contender radio) {
    this.events = events;
    this.slotNs = slotNs;
    this.random = random;
    this.radio = radio;
  }

  /** Asks for a turn for a frame that found the queue empty. On a quiet channel it waits a gap. */
  void request(long gapNs) {
    pause();
    if (slots == 0 && radio.isQuiet()) {
      deferFor(gapNs);
    } else if (slots == 0) {
      draw(0);
    }
    resume();
  }

  /** Draws a new number of slots, from a window that doubles with each failure in a row. */
  void draw(int failures) {
    int window = WifiTiming.MIN_WINDOW + 1;
    for (int i = 0; i < failures && window <= WifiTiming.MAX_WINDOW; i++) {
      window *= 2;
    }
    slots = random.nextInt(window);
  }

  /** Lets no slot count until this long from now. */
  void deferFor(long waitNs) {
    countdownNs = Math.max(countdownNs, events.nowNs() + waitNs);
  }

  /** Takes off the slots that have passed, and cancels the timer. Call it before quiet ends. */
  void pause() {
    countdowns++;
    if (radio.isQuiet() && events.nowNs() > countdownNs) {
      long passed = Math.min(slots, (events.nowNs() - countdownNs) / slotNs);
      slots -= (int) passed;
      countdownNs += passed * slotNs;
    }
  }

  /** Sets the timer, if the channel is quiet and there is something to send. */
  void resume() {
    if (radio.isQuiet() && radio.hasFrames()) {
      long countdown = ++countdowns;
      events.after(
          countdownNs + slots * slotNs - events.nowNs(),
          () -> {
            if (countdown == countdowns) {
              slots = 0;
              radio.takeTurn();
            }
          });
    }
  }
}
