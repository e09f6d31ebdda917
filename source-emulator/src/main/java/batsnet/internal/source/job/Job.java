package batsnet.internal.source.job;

import batsnet.core.TransferException;
import batsnet.source.Sent;
import java.io.Closeable;
import java.io.IOException;
import java.util.OptionalLong;

/** All that one source has to do. */
public interface Job extends Closeable {
  /** What to call it in logs. */
  String name();

  default OptionalLong totalBytes() {
    return OptionalLong.empty();
  }

  /** How much has arrived, given how much of the latest transfer has. Any thread may ask. */
  long deliveredBytes(long arrivedBytes);

  Sent run(Carrier carrier) throws TransferException;

  @Override
  default void close() throws IOException {}
}
