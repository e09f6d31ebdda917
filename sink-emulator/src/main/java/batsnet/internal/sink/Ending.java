package batsnet.internal.sink;

import batsnet.internal.text.Units;
import java.time.Duration;

/** Why a {@link Session} is closed. */
enum Ending {
  FAREWELL,
  PAUSE,
  SILENCE,
  REPLACED,
  SINK_STOPS;

  /** The reason, for the log of a sink with this timeout. */
  String explain(Duration timeout) {
    return switch (this) {
      case FAREWELL, PAUSE -> "its source has stopped";
      case SILENCE -> "its source has been silent for " + Units.time(timeout);
      case REPLACED -> "its source has started again";
      case SINK_STOPS -> "this sink is stopping";
    };
  }
}
