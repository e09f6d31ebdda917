package batsnet.internal.cli.option;

import batsnet.core.BadInputException;
import batsnet.internal.tunnel.port.StreamSettings;
import batsnet.internal.wire.Role;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.ITypeConverter;

/** What {@code send} reads from, or {@code receive} writes to. */
public sealed interface Operand {
  /** A file or a folder. */
  record File(Path path) implements Operand {}

  /** Standard input or output, written "-". */
  record Standard() implements Operand {}

  /** One end of a tunnel's stream, written as {@link StreamOperands} says. */
  record Stream(StreamSettings settings) implements Operand {}

  /** An operand of {@code send} that can only be a stream. */
  final class OnlyStream implements ITypeConverter<Operand> {
    @Override
    public Operand convert(String text) {
      return new Stream(StreamOperands.parse(text, Role.SOURCE));
    }
  }

  /** An operand of {@code receive}. */
  final class Output implements ITypeConverter<Operand> {
    @Override
    public Operand convert(String text) {
      return parse(text, Role.SINK);
    }
  }

  /** Reads an operand of {@code send}. */
  static Operand ofSource(String text) {
    try {
      return parse(text, Role.SOURCE);
    } catch (BadInputException e) {
      throw new BadInputException("PATH: " + e.getMessage());
    }
  }

  /** The streams among some operands. */
  static List<StreamSettings> streams(List<Operand> operands) {
    return operands.stream()
        .filter(Stream.class::isInstance)
        .map(each -> ((Stream) each).settings())
        .toList();
  }

  private static Operand parse(String text, Role end) {
    if (StreamOperands.isMeant(text)) {
      return new Stream(StreamOperands.parse(text, end));
    }
    return text.equals("-") ? new Standard() : new File(Converters.path(text));
  }
}
